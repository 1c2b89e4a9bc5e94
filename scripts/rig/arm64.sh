# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the kernel flavour "arm64-debian" needs: Debian's arm64 binary, and QEMU 10.

QEMU_10=$BUILD/qemu-10

on_arm64() {
	[[ ${KERNEL_DIR:-} == *-arm64-debian ]]
}

# Without pahole the configuration would lose BTF, which changes struct module.
need_arm64_tools() {
	need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross pahole zlib1g-dev
}

# fetch_arm64_kernel VERSION DIR
fetch_arm64_kernel() {
	fetch_kernel_packages stable-arm64 "$1" arm64 "$2"
	cp "$2"/root/boot/vmlinuz-* "$2/Image"
}

# Debian 12's own QEMU cannot choose the flash on Versal. The backport is only
# unpacked; it needs no library beyond those of the QEMU that is installed.
provide_qemu_10() {
	[ -x "$QEMU_10/usr/bin/qemu-system-aarch64" ] && return
	say "fetching QEMU 10"
	unpack_packages host-backports "$QEMU_10.tmp" qemu-system-arm
	mv "$QEMU_10.tmp" "$QEMU_10"
}

# arm64_command BOARD: sets the array QEMU, up to the kernel. The boards are the
# virt ones of arm_command, and versal:FLASH, with that m25p80 model.
arm64_command() {
	local virt=(qemu-system-aarch64 -M virt -cpu cortex-a57 -m "${GUEST_MIB:-512}")

	case $1 in
	virt) QEMU=("${virt[@]}" -icount 'shift=1,sleep=off') ;;
	virt-live) QEMU=("${virt[@]}") ;;
	virt-smp) QEMU=("${virt[@]}" -smp 2) ;;
	versal:*)
		QEMU=("$QEMU_10/usr/bin/qemu-system-aarch64" -M "xlnx-versal-virt,ospi-flash=${1#*:}"
			-audio none -m 512 -dtb "$GUEST/versal.dtb")
		;;
	esac
	QEMU+=(-kernel "$KERNEL_DIR/Image")
}
