#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Start the emulated board.
# usage: emulate.sh demo | IMAGE=FILE PART=NAME [BOOT=y] [SETTINGS=...] emulate.sh rehearse

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/rig/board.sh"

[[ $1 != rehearse || -f ${IMAGE:-} ]] ||
	die "name a copy of your flash's contents: make rehearse IMAGE=... PART=..."
provide_board
exec python3 "$BOARD_FILES/$1.py"
