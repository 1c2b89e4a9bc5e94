# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Puts a guest together, and boots it.

. "$TOP/scripts/rig/debian.sh"
. "$TOP/scripts/rig/kernel.sh"
. "$TOP/scripts/rig/userland.sh"

GUEST_TOOLS=(qemu-system-arm libc6-dev-armhf-cross cpio device-tree-compiler)
# These arguments turn off work at boot that costs emulated time and has no bearing on a flash.
QUICK_BOOT="cryptomgr.notests initcall_blacklist=jent_mod_init,load_system_certificate_list \
init_on_alloc=0 psi=0 cgroup_disable=memory lsm=capability"
NO_DEBUG_INFO=KCFLAGS=-g0
# An unused address on the Aspeed board, through which the suites control our chip in QEMU.
HATCH=0x1e7ff000

# add_module FILE NAME
add_module() {
	case $1 in
	*.xz) xz -dc "$1" ;;
	*) cat "$1" ;;
	esac >"$GUEST/root/modules/$2.ko"
	# This also removes the module's signature. The kernel then is tainted, but loads it.
	"${KERNEL_MAKE[1]#*=}strip" --strip-debug "$GUEST/root/modules/$2.ko"
}

kernel_modprobe() {
	PATH=$PATH:/sbin modprobe -d "$KERNEL_DIR/root" -C /dev/null \
		-S "$(cat "$KERNEL_DIR/obj/include/config/kernel.release")" "$@"
}

# add_kernel_modules NAME...: have the guest load those of the modules that are not built in.
add_kernel_modules() {
	local file name

	kernel_modprobe --show-depends -a "$@" | awk '$1 == "insmod" { print $2 }' |
		while read -r file; do
			name=$(basename "${file%.ko*}")
			[ -e "$GUEST/root/modules/$name.ko" ] && continue
			add_module "$file" "$name"
			echo "$name" >>"$GUEST/root/modules/order"
		done
}

# build_driver NAME [MAKE-ARG...]: build our spi-nor.ko, and put it into the guest as NAME.ko.
build_driver() {
	local name=$1
	shift

	quietly "$GUEST/modules.log" "$TOP/scripts/modules.sh" "$KERNEL_DIR/obj" "" \
		"$GUEST/modules" "${KERNEL_MAKE[@]}" "$NO_DEBUG_INFO" "$@"
	add_module "$GUEST/modules/drivers/mtd/spi-nor/spi-nor.ko" "$name"
}

# begin_guest NAME VERSION FLAVOUR [MAKE-ARG...]: sets GUEST, and fills $GUEST/root.
begin_guest() {
	GUEST=$BUILD/guest/$1-$2-$3

	need_packages "${KERNEL_TOOLS[@]}" "${GUEST_TOOLS[@]}"
	provide_kernel "$2" "$3"
	provide_userland
	shift 3

	say "building the modules"
	rm -rf "$GUEST/root"
	mkdir -p "$GUEST/root/modules"
	touch "$GUEST/root/modules/order"
	add_programs "$GUEST/root"
	add_kernel_modules configfs ofpart
	if on_arm64; then
		provide_versal_qemu
		add_kernel_modules spi-cadence-quadspi
		dtc -q -o "$GUEST/versal.dtb" "$TOP/dts/test-versal.dts"
	elif [[ $KERNEL_DIR == *-debian ]]; then
		add_kernel_modules spi-aspeed-smc
	fi
	build_driver ours "$@"
	add_module "$GUEST/modules/drivers/spi/mxsim/mxsim.ko" mxsim
	dtc -q -o "$GUEST/ast2600.dtb" "$TOP/dts/test-ast2600.dts"
}

finish_guest() {
	pack "$GUEST/root" | cat "$USERLAND.cpio" - >"$GUEST/initrd"
}

# arm_command BOARD: sets the array QEMU, up to the kernel. BOARD is one of
#   virt                 one core, with time counted in instructions
#   virt-live, virt-smp  one or two cores in real time
#   ast2600:FMC:SPI      with those two m25p80 models; FMC may be our mxsim-PART
arm_command() {
	# Little RAM, since loading a module flushes the TLB page by page across all of it.
	local virt=(-M 'virt,highmem=off' -cpu cortex-a15 -m "${GUEST_MIB:-128}")
	local fmc spi

	QEMU=(qemu-system-arm)
	case $1 in
	virt) QEMU+=("${virt[@]}" -icount 'shift=1,sleep=off') ;;
	virt-live) QEMU+=("${virt[@]}") ;;
	virt-smp) QEMU+=("${virt[@]}" -smp 2) ;;
	ast2600:*)
		IFS=: read -r _ fmc spi <<<"$1"
		[[ $fmc != mxsim-* ]] || QEMU=("$BOARD_QEMU" -global "mxsim.hatch=$HATCH")
		QEMU+=(-M "ast2600-evb,fmc-model=$fmc,spi-model=$spi" -m 256 -dtb "$GUEST/ast2600.dtb")
		;;
	esac
	QEMU+=(-kernel "$KERNEL_DIR/${1%%[-:]*}.uImage")
}

# machine_command BOARD: sets the array QEMU, up to the kernel, for the guest's processor.
machine_command() {
	if on_arm64; then
		arm64_command "$1"
	elif on_mips; then
		mips_command "$1"
	else
		arm_command "$1"
	fi
}

# qemu_command BOARD "KERNEL-ARG...": sets the array QEMU.
qemu_command() {
	local console=ttyAMA0 quick=$QUICK_BOOT

	machine_command "$1"
	if on_mips; then
		console=ttyS0 quick=''
		# QEMU cuts Malta's command line at 256 characters, which would drop suites unnoticed.
		[ ${#2} -le 165 ] || die "the kernel's command line is too long for MIPS: $2"
	fi
	# Each of Aspeed's controllers maps 256 MiB, which needs more vmalloc space than the default.
	[[ $1 != ast2600:* ]] || console="ttyS0 vmalloc=600M"
	[[ $1 != *:mxsim-* ]] || console+=" HATCH=$HATCH"
	QEMU+=(-nic none -display none -monitor none -no-reboot
		-append "console=$console loglevel=1 oops=panic panic=-1 $quick $2")
	[ ! -f "$GUEST/initrd" ] || QEMU+=(-initrd "$GUEST/initrd")
}

# boot SECONDS BOARD "KERNEL-ARG..." [QEMU-ARG...]: print the guest's console.
boot() {
	local console qemu

	qemu_command "$2" "$3"
	exec {console}< <(exec timeout --kill-after=5 "$1" "${QEMU[@]}" -serial stdio "${@:4}" </dev/null 2>&1)
	qemu=$!
	# The ast2600 test board has no way to reset itself, so QEMU is ended here.
	sed -u -E 's/\r$//; /warning: nic .* has no peer/d; /reboot: Restarting system/Q; /Reboot failed/Q' \
		<&"$console"
	kill "$qemu" 2>/dev/null || true
	exec {console}<&-
}
