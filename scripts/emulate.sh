#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Start the emulated board.
# usage: emulate.sh demo
#        IMAGE=FILE PART=NAME [BOOT=y] [SETTINGS=...] emulate.sh rehearse
#        BOARD=FILE [DTB=FILE] [IMAGE=FILE] [SETTINGS=...] emulate.sh rehearse

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/rig/board.sh"

rehearsal=$BUILD/rehearsal

# Check BOARD, and copy it and its images to the same paths under $rehearsal/files. Sets PART.
take_board_file() {
	local board plan image options

	board=$(realpath "$BOARD")
	"$TOP/scripts/tools.sh" "$BUILD/tools" gcc
	plan=$("$BUILD/tools/mxnor" check --board="$board" ${DTB:+"--dtb=$DTB"})
	PART=$(sed -n '1s/.*(\(.*\)).*/\1/p' <<<"$plan")

	sed -n 's/^@.*: image \(.*\), [0-9]* bytes$/\1/p' <<<"$plan" | while read -r image; do
		mkdir -p "$rehearsal/files/$(dirname "$image")"
		cp "$image" "$rehearsal/files/$image"
	done
	mkdir -p "$rehearsal/files/$(dirname "$board")"
	sed -E 's|(image *[=:] *")/|\1/rehearsal/|g' "$board" >"$rehearsal/files/$board"

	options="--board='/rehearsal$board'"
	[ -z "${DTB:-}" ] || { cp "$DTB" "$rehearsal/files/board.dtb" && options+=" --dtb=/rehearsal/board.dtb"; }
	printf 'To see the plan, run this with your --serial= and --set:\n  mxnor provision spi1 %s\n' \
		"$options" >"$rehearsal/files/hint"

	[ -z "${IMAGE:-}" ] || return 0
	IMAGE=$rehearsal/new-chip.img
	echo "version = 1; part = \"$PART\"; seal = \"none\"; partitions = ({ range = \"0+4K\"; });" |
		"$BUILD/tools/mxnor" image --board=- --output="$IMAGE" >/dev/null
}

if [ "$1" = rehearse ]; then
	[[ -f ${BOARD:-} || -f ${IMAGE:-} ]] ||
		die "name a board file, or a copy of your flash: make rehearse BOARD=... or IMAGE=... PART=..."
	rm -rf "$rehearsal"
	mkdir -p "$rehearsal/files"
	[ -z "${BOARD:-}" ] || take_board_file
	echo "${PART,,}" >"$rehearsal/files/part"
	export IMAGE PART REHEARSAL_FILES=$rehearsal/files
fi
provide_board
exec python3 "$BOARD_FILES/$1.py"
