# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The big-endian MIPS guest, which is the kernel flavour "mips" on QEMU's Malta board.
#
# Debian no longer has binaries for big-endian MIPS. The guest's programs, and the libraries
# that mxnor links, are therefore built from Debian's source packages.

MIPS=mips-linux-gnu
MIPS_DIR=$BUILD/mips
# The static libraries and their headers.
MIPS_SYSROOT=$MIPS_DIR/sysroot

on_mips() {
	[[ ${KERNEL_DIR:-} == *-mips ]]
}

need_mips_tools() {
	need_packages gcc-$MIPS libc6-dev-mips-cross qemu-system-mips autoconf automake libtool \
		pkgconf cmake bzip2
	# QEMU 7.2 spins for ever in the MIPS timer when it counts time in instructions.
	QEMU_MIPS=qemu-system-mips
	[[ $($QEMU_MIPS --version) != *'version 7.'* ]] ||
		QEMU_MIPS=$(backported_qemu qemu-system-mips $QEMU_MIPS)
}

# Each of the mips_PACKAGE functions runs in the source of that package.

mips_busybox() {
	make CROSS_COMPILE=$MIPS- defconfig
	sed -i 's/^# CONFIG_STATIC is not set/CONFIG_STATIC=y/' .config
	make CROSS_COMPILE=$MIPS- -j"$JOBS" busybox
	install -D -t "$MIPS_DIR/root/bin" busybox
}

mips_mtd-utils() {
	autoreconf --install
	./configure --host=$MIPS --prefix=/usr CFLAGS=-O1 --disable-tests \
		--without-{jffs,ubifs,lsmtd,lzo,zstd,xattr,crypto}
	make -j"$JOBS" DESTDIR="$MIPS_DIR/root" install-exec
}

mips_zlib() {
	CHOST=$MIPS CFLAGS=-O1 ./configure --static --prefix="$MIPS_SYSROOT"
	make -j"$JOBS" install
}

mips_json-c() {
	cmake -B obj -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER=$MIPS-gcc \
		-DCMAKE_INSTALL_PREFIX="$MIPS_SYSROOT" -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF
	make -C obj -j"$JOBS" install
}

mips_nettle() {
	./configure --host=$MIPS --prefix="$MIPS_SYSROOT" CFLAGS=-O1 \
		--disable-{shared,public-key,documentation,openssl}
	make -j"$JOBS" install-static install-headers
}

mips_libconfig() {
	./configure --host=$MIPS --prefix="$MIPS_SYSROOT" --disable-{shared,cxx,examples}
	make -C lib install
}

# Of this package, mxnor needs only libfdt.
mips_device-tree-compiler() {
	$MIPS-gcc -O1 -Ilibfdt -c libfdt/*.c
	$MIPS-ar rc libfdt.a ./*.o
	install -m 644 -t "$MIPS_SYSROOT/lib" libfdt.a
	install -m 644 -t "$MIPS_SYSROOT/include" libfdt/{fdt,libfdt,libfdt_env}.h
}

# build_for_mips SUITE PACKAGE: build and install it, unless that has been done.
build_for_mips() {
	local source=$MIPS_DIR/$2

	[ ! -f "$source.done" ] || return 0
	upstream_source "$1" "$2" "$source"
	say "building $2 for MIPS"
	# A new shell, because "set -e" has no effect in a function that quietly() calls.
	# shellcheck disable=SC2016
	BUILD=$BUILD quietly "$source.log" env -C "$source" bash -c \
		'. "$1/scripts/lib.sh"; . "$TOP/scripts/rig/mips.sh"; "mips_$2"' - "$TOP" "$2"
	touch "$source.done"
}

# make_mips_userland DIR: fill DIR with BusyBox, mtd-utils and the C library.
make_mips_userland() {
	local name

	for name in busybox mtd-utils zlib json-c nettle libconfig; do
		build_for_mips stable-sources $name
	done
	build_for_mips sources device-tree-compiler
	rm -rf "$1"
	cp -a "$MIPS_DIR/root" "$1"
	install -D -t "$1/lib" /usr/$MIPS/lib/{ld.so.1,libc.so.6}
	mkdir "$1/etc"
}

# mips_command BOARD: sets the array QEMU. The boards are the virt ones of arm_command,
# but Malta has only one core.
mips_command() {
	QEMU=("$QEMU_MIPS" -M malta -cpu 24Kf -vga none -audio none -m "${GUEST_MIB:-128}"
		-kernel "$KERNEL_DIR/obj/vmlinux")
	# The kernel measures the processor's clock against the RTC, so both must count instructions.
	[ "$1" != virt ] || QEMU+=(-icount 'shift=1,sleep=off' -rtc clock=vm)
}
