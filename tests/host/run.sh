#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Run the host's suites, print their KTAP, and count the results.
# The environment's SUITE, CASE and SEED narrow or vary the run. With GDB=y, it
# is made under the debugger, which stops at the first failed check. With FAST=y,
# the program is optimised and has no sanitizers.

# shellcheck source=tests/host/program.sh
. "$(dirname "$0")/program.sh"

out=$BUILD/host flags=()

[ -z "${FAST:-}" ] || out=$BUILD/host-fast flags=(CFLAGS=-O2)
build_host "$out" "${flags[@]}"
if [ -n "${GDB:-}" ]; then
	need_packages gdb
	exec gdb -q -ex 'break fail' -ex run --args "$out/mxtest-host" "${CASE:-}"
fi
run_host "$out"
cat "$out"/*.ktap
count "$out"/*.ktap
