#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Run each libFuzzer target of this folder, under ASan and UBSan. Prints KTAP.
# The environment's RUNS and SEED lengthen or vary the run, and CASE names one target.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/report.sh"

out=$BUILD/fuzz

# The corpus starts afresh from the seeds, so that a run can be repeated.
fuzz() {
	make -s -C "$TOP/tests/fuzz" OUT="$out" "$out/$1"
	rm -rf "$out/$1-corpus"
	mkdir "$out/$1-corpus"
	"$out/$1" -seed="${SEED:-1}" -runs="${RUNS:-30000}" -max_len=2048 -timeout=20 \
		-close_fd_mask=3 -artifact_prefix="$out/$1-" "$out/$1-corpus" "$TOP/tests/fuzz/$1-seeds"
}

run_targets() {
	local source

	echo "KTAP version 1"
	for source in "$TOP"/tests/fuzz/*.c; do
		check "fuzz.$(basename "$source" .c)" fuzz "$(basename "$source" .c)"
	done
	echo "1..${CASES:-0}"
}

need_packages clang libclang-rt-dev make libjson-c-dev nettle-dev libconfig-dev libfdt-dev
mkdir -p "$out"
run_targets | tee "$out/ktap"
count "$out/ktap"
