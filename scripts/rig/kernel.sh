# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides the kernels that guests boot and that modules are built against.
#
# A kernel lives in $BUILD/kernel-VERSION-FLAVOUR:
#   obj/          its build directory, the KDIR for modules
#   BOARD.uImage  what QEMU boots
#   root/         its own modules, as installed
# The flavours "debian" and "arm64-debian" are Debian's binaries and need no build.
# Any other flavour is built from config/mini.config, plus the fragment with the flavour's name.

. "$TOP/scripts/rig/arm64.sh"
. "$TOP/scripts/rig/mips.sh"

# The make arguments for the kernel that provide_kernel last chose.
KERNEL_MAKE=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
KERNEL_TOOLS=(gcc make gcc-arm-linux-gnueabihf flex bison bc libssl-dev libelf-dev
	xz-utils kmod perl u-boot-tools)
# KASAN and UBSAN instrument only drivers/ and the locking code, which holds pointers into our
# modules. A kernel that is instrumented throughout takes far longer to build and to run.
# shellcheck disable=SC2016
SANITIZED='$(if $(filter drivers/% kernel/locking,$(obj)),,n)'

# configure_kernel SOURCE OBJ "FRAGMENT..." MAKE-ARG...
configure_kernel() {
	local source=$1 obj=$2 fragments=$3 name
	shift 3

	mkdir -p "$obj"
	for name in $fragments; do
		cat "$TOP/scripts/rig/config/$name.config"
	done >"$obj/wanted.config"
	quietly "$obj/config.log" make -C "$source" O="$obj" "$@" \
		KCONFIG_ALLCONFIG="$obj/wanted.config" allnoconfig
}

# wrap_image IMAGE DIR: a kernel takes longer to unpack itself under QEMU than to
# boot, so QEMU gets it unpacked, with an address 0x208000 into each board's RAM.
wrap_image() {
	mkimage -A arm -O linux -T kernel -C none -a 0x40208000 -d "$1" "$2/virt.uImage" >/dev/null
	mkimage -A arm -O linux -T kernel -C none -a 0x80208000 -d "$1" "$2/ast2600.uImage" >/dev/null
}

# unpack_zimage FILE: print the unpacked kernel. Its xz stream starts at the last magic number
# in FILE; the decompressor's code, which comes first, contains that number too.
unpack_zimage() {
	local offset

	offset=$(LC_ALL=C grep -aboP '\xfd7zXZ\x00' "$1" | LC_ALL=C sed -n '$s/:.*//p')
	xz -dc --single-stream <(tail -c +$((offset + 1)) "$1")
}

# fetch_kernel_packages SUITE VERSION DEBIAN-FLAVOUR DIR
fetch_kernel_packages() {
	local suite=$1 version=$2 meta=linux-image-$2-$3 dir=$4 release

	release=$(guest_apt "$suite" apt-cache depends "$meta" |
		sed -n 's/.*Depends: linux-image-//p')
	[ -n "$release" ] || die "Debian has no $meta here"
	say "fetching Debian's kernel $release"
	unpack_packages "$suite" "$dir/root" "linux-image-$release" "linux-headers-$release"
	PATH=$PATH:/sbin depmod -b "$dir/root" "$release"

	# The host's linux-kbuild cannot build 32-bit modules, so prepare the source.
	mkdir -p "$dir/obj"
	cp "$dir/root/usr/src/linux-headers-$release"/{.config,Module.symvers} "$dir/obj"
	quietly "$dir/build.log" make -C "$BUILD/linux-$version" O="$dir/obj" "${KERNEL_MAKE[@]}" \
		-j"$JOBS" KERNELRELEASE="$release" olddefconfig modules_prepare
	echo "$release" >"$dir/obj/include/config/kernel.release"
}

# fetch_debian_kernel VERSION DIR
fetch_debian_kernel() {
	fetch_kernel_packages stable "$1" armmp "$2"
	unpack_zimage "$2"/root/boot/vmlinuz-* >"$2/Image"
	wrap_image "$2/Image" "$2"
}

# build_kernel SOURCE DIR "FRAGMENT..."
build_kernel() {
	local source=$1 dir=$2 image=Image

	! on_mips || image=vmlinux
	say "building $(basename "$dir"), which takes some minutes"
	configure_kernel "$source" "$dir/obj" "$3" "${KERNEL_MAKE[@]}"
	KASAN_SANITIZE=$SANITIZED UBSAN_SANITIZE=$SANITIZED \
		quietly "$dir/build.log" make -C "$dir/obj" "${KERNEL_MAKE[@]}" -j"$JOBS" $image modules
	quietly "$dir/install.log" make -C "$dir/obj" "${KERNEL_MAKE[@]}" \
		INSTALL_MOD_PATH="$dir/root" modules_install
	on_mips || wrap_image "$dir/obj/arch/arm/boot/Image" "$dir"
}

# own_kernel TREE: print the VERSION under which the rig knows that source tree.
own_kernel() {
	local tree version

	[ -r "$1/drivers/mtd/spi-nor/core.c" ] || die "KSRC=$1 is not the source tree of a kernel"
	[ ! -e "$1/.config" ] ||
		die "KSRC=$1 has been built in; name a clean checkout, which is only read"
	tree=$(realpath "$1")
	version=own-$(cksum <<<"$tree" | cut -d ' ' -f 1)
	mkdir -p "$BUILD"
	ln -sfn "$tree" "$BUILD/linux-$version"
	echo "$version"
}

# provide_kernel VERSION FLAVOUR: sets KERNEL_DIR.
provide_kernel() {
	local version=$1 flavour=$2 fragments=mini wanted=debian

	KERNEL_DIR=$BUILD/kernel-$version-$flavour
	need_packages "${KERNEL_TOOLS[@]}"
	kernel_source "$version"
	if on_mips; then
		need_mips_tools
		KERNEL_MAKE=(ARCH=mips "CROSS_COMPILE=$MIPS-")
	fi
	if on_arm64; then
		need_arm64_tools
		KERNEL_MAKE=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
	elif [ "$flavour" != debian ]; then
		[ "$flavour" = mini ] || fragments+=" $flavour"
		wanted=$(cat "$TOP"/scripts/rig/config/{mini,"$flavour"}.config | cksum)
	fi
	# A user's own tree may have changed since the last build, so make always runs on it.
	[[ $version != own-* && $(cat "$KERNEL_DIR/done" 2>/dev/null) == "$wanted" ]] && return
	if on_arm64; then
		fetch_arm64_kernel "$version" "$KERNEL_DIR"
	elif [ "$flavour" = debian ]; then
		fetch_debian_kernel "$version" "$KERNEL_DIR"
	else
		build_kernel "$BUILD/linux-$version" "$KERNEL_DIR" "$fragments"
	fi
	echo "$wanted" >"$KERNEL_DIR/done"
}
