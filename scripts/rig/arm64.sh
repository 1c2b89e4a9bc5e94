# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the kernel flavour "arm64-debian" needs: Debian's arm64 binary, and QEMU 10.

on_arm64() {
	[[ ${KERNEL_DIR:-} == *-arm64-debian ]]
}

# Without pahole, Kconfig would turn BTF off. That changes struct module, so our modules
# would not load into Debian's kernel.
need_arm64_tools() {
	need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross pahole zlib1g-dev
}

# fetch_arm64_kernel VERSION DIR
fetch_arm64_kernel() {
	fetch_kernel_packages stable-arm64 "$1" arm64 "$2"
	cp "$2"/root/boot/vmlinuz-* "$2/Image"
}

# Sets QEMU_VERSAL, to a QEMU that can choose the flash on Versal. Debian 12's own cannot.
provide_versal_qemu() {
	QEMU_VERSAL=qemu-system-aarch64
	[[ $($QEMU_VERSAL -M xlnx-versal-virt,help) == *ospi-flash* ]] ||
		QEMU_VERSAL=$(backported_qemu qemu-system-arm $QEMU_VERSAL)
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
		QEMU=("$QEMU_VERSAL" -M "xlnx-versal-virt,ospi-flash=${1#*:}"
			-audio none -m 512 -dtb "$GUEST/versal.dtb")
		;;
	esac
	QEMU+=(-kernel "$KERNEL_DIR/Image")
}
