# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Builds U-Boot for the emulated board. UBOOT chooses the source: 2025.01 or 2023.01, which
# are Debian's newest and oldest, or the path of a clean tree, which is only read.

. "$TOP/scripts/rig/debian.sh"
. "$TOP/scripts/u-boot-hooks.sh"

U_BOOT_TOOLS=(gcc make gcc-arm-linux-gnueabihf flex bison bc bzip2 xz-utils libssl-dev python3)

# u_boot_source VERSION|TREE: sets U_BOOT_DIR, and provides the source as $U_BOOT_DIR/source.
u_boot_source() {
	U_BOOT_DIR=$BUILD/u-boot-$1
	case $1 in
	2023.01) upstream_source stable-sources u-boot "$U_BOOT_DIR/source" ;;
	2025.01) upstream_source sources u-boot "$U_BOOT_DIR/source" ;;
	*)
		check_u_boot "$1"
		U_BOOT_DIR=$BUILD/u-boot-own-$(realpath "$1" | cksum | cut -d ' ' -f 1)
		mkdir -p "$U_BOOT_DIR"
		ln -sfn "$(realpath "$1")" "$U_BOOT_DIR/source"
		;;
	esac
}

# Keeps $U_BOOT_DIR/tree at the source plus the driver; with STOCK_U_BOOT=y, without the driver.
patch_u_boot() {
	local stage=$U_BOOT_DIR/stage source=$U_BOOT_DIR/source

	[ -d "$U_BOOT_DIR/tree" ] || cp -r "$source/." "$U_BOOT_DIR/tree"
	rm -rf "$stage"
	mkdir "$stage"
	(cd "$source" && cp --parents "${U_BOOT_HOOKED[@]}" "$stage")
	install -D -t "$stage/arch/arm/dts" "$TOP/scripts/board/u-boot-otp.dtsi"
	if [ "${STOCK_U_BOOT:-n}" != y ]; then
		add_u_boot_files "$source" "$stage"
		hook_u_boot "$stage"
	fi
	copy_changed "$stage" "$U_BOOT_DIR/tree"
}

# Makes $U_BOOT_DIR/obj/u-boot-with-spl.bin. After the first time, only what has changed is rebuilt.
provide_u_boot() {
	local obj make

	need_packages "${U_BOOT_TOOLS[@]}"
	u_boot_source "${UBOOT:-2025.01}"
	patch_u_boot

	obj=$U_BOOT_DIR/obj
	# With a fixed date, an unchanged source gives an unchanged image.
	make=(env SOURCE_DATE_EPOCH=1736121600 make -C "$U_BOOT_DIR/tree" O="$obj"
		CROSS_COMPILE=arm-linux-gnueabihf- KCFLAGS=-g0)
	say "building U-Boot"
	mkdir -p "$obj"
	cat "$U_BOOT_DIR/source/configs/evb-ast2600_defconfig" "$TOP/scripts/rig/config/u-boot.config" \
		>"$obj/.config"
	quietly "$U_BOOT_DIR/config.log" "${make[@]}" olddefconfig
	quietly "$U_BOOT_DIR/build.log" "${make[@]}" -j"$JOBS" u-boot-with-spl.bin
}
