# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Builds QEMU 10.0 from Debian's source, with Aspeed's boards and our chip.

. "$TOP/scripts/rig/debian.sh"

QEMU_DIR=$BUILD/qemu
BOARD_QEMU=$QEMU_DIR/obj/qemu-system-arm
QEMU_TOOLS=(gcc make xz-utils ninja-build pkgconf python3-venv libglib2.0-dev libfdt-dev zlib1g-dev)

# The device and the chip model go to hw/block/mxsim.
add_chip_to_qemu() {
	local block=$QEMU_DIR/source/hw/block stage=$QEMU_DIR/stage

	rm -rf "$stage"
	mkdir -p "$stage/include"
	cp -r "$TOP"/qemu/* "$TOP/drivers/spi/mxsim/chip" "$stage"
	cp -r "$TOP/include/portable" "$stage/include"
	find "$stage" -name '*.c' ! -name board.c ! -name device.c -printf '%P\n' | sort >"$stage/model-sources"
	copy_changed "$stage" "$block/mxsim"
	grep -q mxsim "$block/meson.build" || echo "subdir('mxsim')" >>"$block/meson.build"
}

configure_qemu() {
	# QEMU aborts at start unless A15MPCORE is built in, which ASPEED_SOC does not select.
	printf 'CONFIG_%s=y\n' ASPEED_SOC A15MPCORE GENERIC_LOADER \
		>"$QEMU_DIR/source/configs/devices/arm-softmmu/aspeed.mak"
	# SPL runs in place and loads eight bytes at once, which the flash window would refuse.
	sed -i '/ aspeed_smc_flash_ops = /,/^};/s/max_access_size = 4/max_access_size = 8/' \
		"$QEMU_DIR/source/hw/ssi/aspeed_smc.c"
	# Debian 12's own meson is too old.
	unpack_packages host-backports "$QEMU_DIR/meson" meson
	# Debian's tarball lacks the firmware binaries, and what QEMU's own tests need.
	sed -i -E "/^subdir\('(pc-bios|tests)'\)/d" "$QEMU_DIR/source/meson.build"
	sed -i '/^pycotap/d' "$QEMU_DIR/source/pythondeps.toml"

	rm -rf "$QEMU_DIR/obj"
	mkdir "$QEMU_DIR/obj"
	(cd "$QEMU_DIR/obj" && quietly "$QEMU_DIR/configure.log" ../source/configure \
		--python=/usr/bin/python3 --target-list=arm-softmmu --with-devices-arm=aspeed \
		--without-default-features --without-default-devices --enable-fdt=system \
		--disable-download --disable-install-blobs --disable-debug-info --disable-werror \
		--disable-qom-cast-debug --enable-trace-backends=nop -Doptimization=1)
	touch "$QEMU_DIR/configured"
}

# Makes $BOARD_QEMU. After the first time, only what has changed is rebuilt.
provide_qemu() {
	local -x PYTHONPATH=$QEMU_DIR/meson/usr/lib/python3/dist-packages

	need_packages "${QEMU_TOOLS[@]}"
	upstream_source sources qemu "$QEMU_DIR/source"
	add_chip_to_qemu
	[ -x "$BOARD_QEMU" ] || say "building QEMU, which takes some minutes"
	[ -f "$QEMU_DIR/configured" ] || configure_qemu
	quietly "$QEMU_DIR/build.log" ninja -C "$QEMU_DIR/obj" -j"$JOBS" qemu-system-arm
}
