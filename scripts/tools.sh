#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build mxnor, after providing the libraries that the compiler lacks.
# usage: [CPPFLAGS= CFLAGS= LDFLAGS=] tools.sh OUT CC

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

out=$1 cc=$2
packages=(libjson-c-dev nettle-dev libconfig-dev libfdt-dev)

has_libraries() {
	# shellcheck disable=SC2086
	printf '#include <%s.h>\n' json-c/json nettle/hmac libconfig libfdt | cat - <(echo 'int main(void) {}') |
		$cc ${CPPFLAGS:-} ${LDFLAGS:-} -x c - -o "$out/probe" -ljson-c -lnettle -lconfig -lfdt 2>/dev/null
}

# use_debian_libraries SUITE TRIPLET: they are linked statically, so the board needs none of them.
use_debian_libraries() {
	local dir=$BUILD/tools-libraries/$2

	if [ ! -f "$dir/usr/lib/$2/libfdt.a" ]; then
		. "$TOP/scripts/rig/debian.sh"
		say "fetching the libraries of mxnor for $2"
		unpack_packages "$1" "$dir.tmp" "${packages[@]}"
		rm "$dir.tmp/usr/lib/$2"/*.so
		rm -rf "$dir"
		mv "$dir.tmp" "$dir"
	fi
	export CPPFLAGS="${CPPFLAGS:-} -isystem $dir/usr/include -isystem $dir/usr/include/$2"
	export LDFLAGS="${LDFLAGS:-} -L$dir/usr/lib/$2"
}

triplet=$($cc -dumpmachine)
mkdir -p "$out"
if ! has_libraries; then
	case $(command -v apt-get >/dev/null && echo "$triplet") in
	"$(gcc -dumpmachine 2>/dev/null || echo none)") need_packages "${packages[@]}" ;;
	arm-linux-gnueabihf) use_debian_libraries stable "$triplet" ;;
	aarch64-linux-gnu) use_debian_libraries stable-arm64 "$triplet" ;;
	*) die "mxnor needs json-c, Nettle, libconfig and libfdt for $triplet;" \
		"install their development files, or name them in CPPFLAGS= and LDFLAGS=" ;;
	esac
fi
rm -f "$out/probe"
make -s -j"$JOBS" -C "$TOP/tools" OUT="$out" CC="$cc" "$out/mxnor"
