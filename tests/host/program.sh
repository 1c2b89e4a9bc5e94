# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Building and running the host's test program.

. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib.sh"
. "$TOP/tests/report.sh"

export TWIN_SFDP=${TWIN_SFDP:-$TOP/../shared/sfdp}
export MACRONIX_MODEL=${MACRONIX_MODEL:-$TOP/../shared/macronix-model}

# build_host OUT [MAKE-ARG...]
build_host() {
	need_packages gcc make libc6-dev libcmocka-dev libjson-c-dev nettle-dev libconfig-dev libfdt-dev \
		device-tree-compiler
	quietly "$1/log" make -C "$TOP/tests/host" -j"$JOBS" OUT="$1" "${@:2}"
}

# run_share OUT NUMBER: print the KTAP of one of $JOBS shares of the cases.
run_share() {
	local log=$1/share-$2 start=$SECONDS

	# cmocka 1.1.5 marks a skip as "not ok", and ends with the verdict on all.
	{ SHARE=$2/$JOBS CMOCKA_MESSAGE_OUTPUT=TAP "$1/mxtest-host" "${CASE:-}" 2>&1 || true; } |
		sed -E 's/^(not )?ok ([0-9]+) # SKIP (.*)/ok \2 \3 # SKIP/; s/^((not )?ok [0-9]+) -/\1/
			s/^# (not )?ok - host$/# the guest ended cleanly/' >"$log"
	echo "KTAP version 1"
	judge "$log" "host, share $(($2 + 1)) of $JOBS" $((SECONDS - start))
}

# run_host OUT: leaves OUT/*.ktap.
run_host() {
	local number

	rm -f "$1"/*.ktap
	for ((number = 0; number < JOBS; number++)); do
		run_share "$1" $number >"$1/share-$number.ktap" &
	done
	wait
}
