# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Builds U-Boot 2025.01 for the emulated board, from Debian's source.

. "$TOP/scripts/rig/debian.sh"

U_BOOT_DIR=$BUILD/u-boot
U_BOOT_TOOLS=(gcc make gcc-arm-linux-gnueabihf flex bison bc bzip2 patch libssl-dev python3)

# Keeps $U_BOOT_DIR/tree at the source plus our patches; with STOCK_U_BOOT=y, without them.
patch_u_boot() {
	local stage=$U_BOOT_DIR/stage file

	[ -d "$U_BOOT_DIR/tree" ] || cp -r --link "$U_BOOT_DIR/source" "$U_BOOT_DIR/tree"
	rm -rf "$stage"
	mkdir "$stage"
	sed -n 's|^--- a/||p' "$TOP"/u-boot/*.patch | while read -r file; do
		[ ! -f "$U_BOOT_DIR/source/$file" ] || install -D "$U_BOOT_DIR/source/$file" "$stage/$file"
	done
	[ "${STOCK_U_BOOT:-n}" = y ] || cat "$TOP"/u-boot/*.patch | patch -s -p1 -F0 -d "$stage"
	copy_changed "$stage" "$U_BOOT_DIR/tree"
}

# Makes $U_BOOT_DIR/obj/u-boot-with-spl.bin. After the first time, only what has changed is rebuilt.
provide_u_boot() {
	local obj=$U_BOOT_DIR/obj
	# With a fixed date, an unchanged source gives an unchanged image.
	local make=(env SOURCE_DATE_EPOCH=1736121600 make -C "$U_BOOT_DIR/tree" O="$obj"
		CROSS_COMPILE=arm-linux-gnueabihf- KCFLAGS=-g0)

	need_packages "${U_BOOT_TOOLS[@]}"
	upstream_source u-boot "$U_BOOT_DIR/source"
	patch_u_boot
	say "building U-Boot"
	mkdir -p "$obj"
	cat "$U_BOOT_DIR/source/configs/evb-ast2600_defconfig" "$TOP/scripts/rig/config/u-boot.config" \
		>"$obj/.config"
	quietly "$U_BOOT_DIR/config.log" "${make[@]}" olddefconfig
	quietly "$U_BOOT_DIR/build.log" "${make[@]}" -j"$JOBS" u-boot-with-spl.bin
}
