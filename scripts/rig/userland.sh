# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The guest's programs: Debian's own mtd-utils and fw_setenv, BusyBox, and ours.

GUEST_PACKAGES=(busybox-static libc6 libgcc-s1 zlib1g mtd-utils libubootenv-tool libubootenv0.1)
GUEST_CC=arm-linux-gnueabihf-gcc

# pack DIR: print DIR as an initramfs archive.
pack() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

# Makes $BUILD/guest/debian.cpio.
provide_debian_userland() {
	local dir=$BUILD/guest/debian

	[ -f "$dir.cpio" ] && return
	say "fetching the guest's programs"
	unpack_packages stable "$dir" "${GUEST_PACKAGES[@]}"
	rm -rf "${dir:?}"/{usr/share,usr/lib/*/gconv,etc/*}
	mkdir -p "$dir"/{dev,proc,sys,tmp,mnt,var/lock}
	pack "$dir" >"$dir.tmp"
	mv "$dir.tmp" "$dir.cpio"
}

# add_programs ROOT. They are static, since the host's C library may be newer than the guest's.
add_programs() {
	local out=$BUILD/guest/programs

	quietly "$BUILD/log/tools" env LDFLAGS=-static BUILD="$BUILD" \
		"$TOP/scripts/tools.sh" "$out" $GUEST_CC
	quietly "$BUILD/log/tools" make -C "$TOP/tools" OUT="$out" CC=$GUEST_CC "$out/board-check"
	install -D -t "$1/usr/bin" "$out"/{mxnor,board-check} "$TOP/tools/mxsim"
	install -D "$TOP/scripts/rig/init" "$1/init"
}
