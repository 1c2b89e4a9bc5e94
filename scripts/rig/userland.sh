# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The guest's programs: Debian's own mtd-utils and fw_setenv, BusyBox, and ours.

GUEST_PACKAGES=(busybox-static libc6 libgcc-s1 zlib1g mtd-utils libubootenv-tool libubootenv0.1)
GUEST_CC=arm-linux-gnueabihf-gcc

# pack DIR: print DIR as an initramfs archive.
pack() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

# Sets USERLAND, and makes that folder and $USERLAND.cpio.
provide_userland() {
	USERLAND=$BUILD/guest/debian
	! on_mips || USERLAND=$BUILD/guest/mips
	[ -f "$USERLAND.cpio" ] && return

	if on_mips; then
		make_mips_userland "$USERLAND"
	else
		say "fetching the guest's programs"
		unpack_packages stable "$USERLAND" "${GUEST_PACKAGES[@]}"
	fi
	rm -rf "${USERLAND:?}"/{usr/share,usr/lib/*/gconv,etc/*}
	mkdir -p "$USERLAND"/{dev,proc,sys,tmp,mnt,var/lock}
	pack "$USERLAND" >"$USERLAND.tmp"
	mv "$USERLAND.tmp" "$USERLAND.cpio"
}

# add_programs ROOT: sets PROGRAMS, where they are built, and GUEST_CC.
# They are linked statically, since the host's C library may be newer than the guest's.
add_programs() {
	local flags=(LDFLAGS=-static)

	PROGRAMS=$BUILD/guest/programs
	if on_mips; then
		PROGRAMS+=-mips GUEST_CC=$MIPS-gcc
		flags=("CPPFLAGS=-isystem $MIPS_SYSROOT/include" "LDFLAGS=-static -L$MIPS_SYSROOT/lib")
	fi
	quietly "$BUILD/log/tools" env "${flags[@]}" BUILD="$BUILD" \
		"$TOP/scripts/tools.sh" "$PROGRAMS" "$GUEST_CC"
	quietly "$BUILD/log/tools" make -C "$TOP/tools" OUT="$PROGRAMS" CC="$GUEST_CC" "$PROGRAMS/board-check"
	install -D -t "$1/usr/bin" "$PROGRAMS"/{mxnor,board-check} "$TOP/tools/mxsim"
	install -D "$TOP/scripts/rig/init" "$1/init"
}
