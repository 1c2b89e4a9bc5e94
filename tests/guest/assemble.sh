# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The guest that the suites run in. It holds these builds of spi-nor:
#   ours, stock          as the kernel is configured
#   ours-64k, stock-64k  without MTD_SPI_NOR_USE_4K_SECTORS, which UBIFS needs;
#                        on OpenWrt's kernels, with MTD_SPI_NOR_USE_VARIABLE_ERASE
#   ours-keep            with MTD_SPI_NOR_SWP_KEEP
#   ours-unlock          with MTD_SPI_NOR_SWP_DISABLE
. "$TOP/scripts/rig/guest.sh"

# core_with OPTION-OFF [OPTION-ON]: print the make argument that builds the core
# with MTD_SPI_NOR_ options other than the kernel's.
core_with() {
	local header=$GUEST/without-$1-${2:-}.h

	[ -f "$header" ] || {
		echo "#undef CONFIG_MTD_SPI_NOR_$1"
		[ -z "${2:-}" ] || echo "#define CONFIG_MTD_SPI_NOR_$2 1"
	} >"$header"
	echo "CFLAGS_core.o=-include $header"
}

# add_test_programs SOURCE: mxtest, and the modules that it loads beside ours.
add_test_programs() {
	local dir=$GUEST/test-modules name
	local modules=(cmdlinepart mtd_call ospi_dummy mtd_readtest mtd_stresstest mtd_speedtest)

	quietly "$BUILD/log/mxtest" make -C "$TOP/tests/guest" -j"$JOBS" OUT="$PROGRAMS" CC="$GUEST_CC"
	install -t "$GUEST/root" "$PROGRAMS/mxtest" "$TOP/tests/guest/in-guest" \
		"$TOP/tools/mxnor/example.board"
	cat "$TOP"/Documentation/{provisioning,board-file,updating,repair,spidev}.md >"$GUEST/root/guide.md"

	mkdir -p "$dir/spi-nor"
	cp -p "$TOP"/tests/guest/modules/* "$1"/drivers/mtd/{tests/*.[ch],parsers/cmdlinepart.c} "$dir"
	cp -p "$1"/drivers/mtd/spi-nor/*.[ch] "$dir/spi-nor"
	grep -v controllers/ "$1/drivers/mtd/spi-nor/Makefile" >"$dir/spi-nor/Makefile"
	if [[ $KERNEL_DIR == *-debian ]] && ! grep -q '^CONFIG_PSTORE=' "$KERNEL_DIR/obj/.config"; then
		cp -p "$1"/fs/pstore/{inode.c,platform.c,zone.c,blk.c,internal.h} \
			"$1/drivers/mtd/mtdpstore.c" "$dir"
		modules+=(pstore pstore_zone pstore_blk mtdpstore panic_at)
	fi
	quietly "$dir.log" make -C "$KERNEL_DIR/obj" M="$dir" -j"$JOBS" "${KERNEL_MAKE[@]}" \
		"$NO_DEBUG_INFO" "$(core_with USE_4K_SECTORS USE_VARIABLE_ERASE)" modules

	for name in "${modules[@]}"; do
		add_module "$dir/$name.ko" "$name"
	done
	add_module "$dir/spi-nor/spi-nor.ko" stock-64k
	add_module "$(kernel_modprobe --show-depends spi-nor | awk 'END { print $2 }')" stock
}

# add_fixed_modules SOURCE: stock's spi-nor and UBIFS, each with only its own patch of fixes.sh.
add_fixed_modules() {
	local dir=$GUEST/fixed nor=drivers/mtd/spi-nor

	"$TOP/scripts/fixes.sh" "$1" "$dir.patches"
	mkdir -p "$dir/$nor" "$dir/fs"
	cp -p "$1/$nor"/*.[ch] "$dir/$nor"
	grep -v controllers/ "$1/$nor/Makefile" >"$dir/$nor/Makefile"
	cp -rp "$1/fs/ubifs" "$dir/fs"
	echo "obj-m += $nor/ fs/ubifs/" >"$dir/Kbuild"
	cat "$dir.patches"/*{failed-program,torn-page}*.patch | patch -s -p1 -F0 -d "$dir"
	quietly "$dir.log" make -C "$KERNEL_DIR/obj" M="$dir" -j"$JOBS" "${KERNEL_MAKE[@]}" \
		"$NO_DEBUG_INFO" modules
	add_module "$dir/$nor/spi-nor.ko" stock-fixed
	[ ! -f "$dir/fs/ubifs/ubifs.ko" ] || add_module "$dir/fs/ubifs/ubifs.ko" ubifs-fixed
}

# The 64-bit mxtest and mxnor, which in-guest prefers unless BITS=32.
add_64_bit_programs() {
	local out=$BUILD/guest/programs-64 make=(make -j"$JOBS" CC=aarch64-linux-gnu-gcc)

	quietly "$BUILD/log/mxtest" "${make[@]}" -C "$TOP/tests/guest" OUT="$out"
	quietly "$BUILD/log/tools" env LDFLAGS=-static BUILD="$BUILD" \
		"$TOP/scripts/tools.sh" "$out" aarch64-linux-gnu-gcc
	install -D -t "$GUEST/root/64" "$out"/{mxtest,mxnor}
}

# Writes $GUEST/virt.dtb: QEMU's own tree, with each example under a node of its name.
make_device_tree() {
	local example name

	machine_command virt-live
	"${QEMU[@]}" -M "dumpdtb=$GUEST/virt.dtb" -nic none -display none 2>/dev/null
	dtc -q -O dts -o "$GUEST/virt.dts" "$GUEST/virt.dtb"
	for example in "$TOP"/{,tests/guest/}dts/*.dtsi; do
		name=$(basename "$example" .dtsi)
		echo "/ { ${name//-/_}: $name { #address-cells = <1>; #size-cells = <0>; }; };"
		cpp -P -nostdinc -undef -x assembler-with-cpp "$example" |
			sed -E "s/&spi\b/\&${name//-/_}/; s/(&?die[01])( \{|:)/\1_${name//-/_}\2/"
	done >>"$GUEST/virt.dts"
	dtc -q -o "$GUEST/virt.dtb" "$GUEST/virt.dts"
}

# test_guest NAME VERSION FLAVOUR [MAKE-ARG...]
test_guest() {
	local version=$2 twins=${TWIN_SFDP:-$TOP/../shared/sfdp} programs name

	begin_guest "$@"
	shift 3
	build_driver ours-64k "$@" "$(core_with USE_4K_SECTORS USE_VARIABLE_ERASE)"
	# Each variant recompiles one file, which leaves the other cores free.
	add_test_programs "$BUILD/linux-$version" &
	programs=$!
	build_driver ours-keep "$@" "$(core_with SWP_DISABLE_ON_VOLATILE SWP_KEEP)"
	build_driver ours-unlock "$@" "$(core_with SWP_DISABLE_ON_VOLATILE SWP_DISABLE)"
	wait $programs
	[ "${WITH_FIXES:-n}" != y ] || add_fixed_modules "$BUILD/linux-$version"
	! on_arm64 || add_64_bit_programs
	# UBIFS asks for its compressors by name, so modprobe does not list them.
	[[ $KERNEL_DIR != *-debian ]] || add_kernel_modules lzo deflate zstd
	add_kernel_modules ubifs jffs2
	# One example in dts/ waits for its fixed regulator, whose driver is a module on arm64.
	! on_arm64 || add_kernel_modules fixed
	# One case loads these by itself: they would slow every probe down.
	if [[ $KERNEL_DIR == *-debian ]]; then
		for name in mtd_blkdevs mtdblock squashfs loop overlay; do
			add_module "$(kernel_modprobe --show-depends $name | awk 'END { print $2 }')" $name
		done
		# For the benchmark. It is not compressed, so that the flash is what takes the time.
		need_packages squashfs-tools
		mksquashfs "$BUILD/linux-$version"/drivers/mtd/spi-nor/{core,sfdp}.c \
			"$GUEST/root/sample.squashfs" -noI -noD -noF -all-root -quiet -no-progress
	fi

	[ ! -d "$twins" ] || install -D -m 644 -t "$GUEST/root/twins" "$twins"/*.hex
	cp "$GUEST/modules/drivers/mtd/spi-nor/macronix/features.h" "$GUEST/root"
	on_mips || make_device_tree
	finish_guest
}
