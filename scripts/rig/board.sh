# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Builds the emulated board, which boots from our chip, for the programs in scripts/board.

. "$TOP/scripts/rig/guest.sh"
. "$TOP/scripts/rig/qemu.sh"
. "$TOP/scripts/rig/u-boot.sh"

BOARD_FILES=$TOP/scripts/board BOARD_DIR=$BUILD/board

make_kernel_image() {
	local early=$BOARD_DIR/early

	rm -rf "$early"
	mkdir -p "$early"/{bin,dev,proc,root}
	cp -r "$GUEST/root/modules" "$early"
	rm "$early/modules/mxsim.ko"
	cp "$BOARD_DIR/root/bin/busybox" "$early/bin"
	install "$BOARD_FILES/early-init" "$early/init"
	pack "$early" | lz4 -l -9 >"$BOARD_DIR/initramfs.lz4"

	[ "$BOARD_DIR/Image.lz4" -nt "$KERNEL_DIR/Image" ] || lz4 -qf -9 "$KERNEL_DIR/Image" "$BOARD_DIR/Image.lz4"
	dtc -q -o "$BOARD_DIR/board.dtb" "$TOP/dts/board-ast2600.dts"
	cp "$BOARD_FILES/kernel.its" "$BOARD_DIR"
	mkimage -q -f "$BOARD_DIR/kernel.its" "$BOARD_DIR/kernel.img" >/dev/null
}

make_root_image() {
	local root=$BOARD_DIR/root

	rm -rf "$root"
	mkdir -p "$root"/{var/lib/mxnor,factory}
	cpio --quiet -idm -D "$root" <"$USERLAND.cpio"
	cp -r "$GUEST/root/usr" "$root"
	install "$BOARD_FILES/init" "$root"
	ln -s busybox "$root/bin/sh"
	echo '/dev/flash/env 0 0x10000 0x10000' >"$root/etc/fw_env.config"
	cp "$BOARD_DIR/boot.img" "$BOARD_FILES/evb.board" "$root/factory"
	# A second boot loader for the update tests. SPL has no checksum, so we can just edit its banner.
	perl -0777 -pe 's/U-Boot SPL 20\d\d[.]\d\d/U-Boot SPL updated/' "$BOARD_DIR/boot.img" >"$root/factory/new.img"
	[ -z "${REHEARSAL_FILES:-}" ] || cp -r "$REHEARSAL_FILES" "$root/rehearsal"
	mksquashfs "$root" "$BOARD_DIR/root.img" -noappend -all-root -comp lz4 -b 16K -quiet -no-progress
}

# place NAME: write $BOARD_DIR/NAME.img to the partition of that name.
place() {
	local flash=/spi@1e620000/flash@0/partitions node offset size

	for node in $(fdtget -l "$BOARD_DIR/board.dtb" $flash); do
		[ "$(fdtget "$BOARD_DIR/board.dtb" "$flash/$node" label)" = "$1" ] || continue
		read -r offset size < <(fdtget "$BOARD_DIR/board.dtb" "$flash/$node" reg)
		[ "$(stat -c %s "$BOARD_DIR/$1.img")" -le "$size" ] || die "$1.img outgrew its partition"
		dd if="$BOARD_DIR/$1.img" of="$BOARD_DIR/flash.img" bs=64K seek=$((offset >> 16)) conv=notrunc status=none
	done
}

# Makes $BOARD_DIR/flash.img, of 32 MiB. On a larger chip the rest is blank.
make_flash_image() {
	local name

	need_packages lz4 squashfs-tools python3
	# Using the name "test" reuses the modules that "make test" has built.
	begin_guest test 6.12 debian
	add_kernel_modules mtdblock squashfs jffs2
	add_module "$(kernel_modprobe --show-depends spi-nor | awk 'END { print $2 }')" stock

	mkdir -p "$BOARD_DIR"
	cp "$U_BOOT_DIR/obj/u-boot-with-spl.bin" "$BOARD_DIR/boot.img"
	make_root_image
	make_kernel_image
	head -c 32M /dev/zero | tr '\0' '\377' >"$BOARD_DIR/flash.img"
	for name in boot kernel root; do
		place $name
	done
}

provide_board() {
	provide_qemu
	provide_u_boot
	make_flash_image
	export BOARD_QEMU BOARD_DIR PYTHONPATH=$BOARD_FILES PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1
}
