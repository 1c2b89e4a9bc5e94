#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The stories of the emulated board, and then the suites of plans/board on its chip.
# STORY or SUITE runs only that. SHORT=y is for CI.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/scripts/rig/board.sh"
. "$TOP/tests/guest/assemble.sh"
. "$TOP/tests/report.sh"

# A program that breaks off before it can count is a failure too.
run_stories() {
	python3 "$TOP/tests/board/story.py" "${STORY:-}" || echo "not ok 0 board: the stories broke off"
}

run_suites() {
	local log=$BOARD_DIR/suites.log

	[ "${SHORT:-n}" != y ] || export SUITE=${SUITE:-otp}
	"$TOP/tests/guest/run.sh" debian "$TOP/tests/guest/plans/board" >"$log" || grep -q '^not ok ' "$log" ||
		echo "not ok 0 board: the suites broke off" >>"$log"
	grep -vE '^FAILED: | skipped$' "$log"
}

provide_board
# The story of panics brings these onto the board by itself.
add_test_programs "$BUILD/linux-6.12"
add_kernel_modules mtdoops
export TEST_MODULES=$GUEST/root/modules HOST_MXNOR=$BUILD/tools/mxnor
[ "${SHORT:-n}" = y ] || "$TOP/scripts/tools.sh" "$BUILD/tools" gcc
{
	[ -n "${SUITE:-}" ] || run_stories
	[ -n "${STORY:-}" ] || run_suites
} | tee "$BOARD_DIR/ktap"
count "$BOARD_DIR/ktap"
