#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Run the host's suites, print their KTAP, and count the results.
# The environment's SUITE, CASE and SEED narrow or vary the run. With GDB=y, it
# is made under the debugger, which stops at the first failed check.

# shellcheck source=tests/host/program.sh
. "$(dirname "$0")/program.sh"

out=$BUILD/host

build_host "$out"
if [ -n "${GDB:-}" ]; then
	need_packages gdb
	exec gdb -q -ex 'break fail' -ex run --args "$out/mxtest-host" "${CASE:-}"
fi
run_host "$out"
cat "$out"/*.ktap
count "$out"/*.ktap
