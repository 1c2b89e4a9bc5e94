# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Finds the source that a kernel build directory was made from.

USE_PATCHES="Use 'make patches' and rebuild the kernel instead."

# built_version KDIR
built_version() {
	awk '$2 ~ /^LINUX_VERSION_(MAJOR|PATCHLEVEL|SUBLEVEL)$/ { v = v s $3; s = "." }
		END { print v }' "$1/include/generated/uapi/linux/version.h"
}

# source_version SOURCE
source_version() {
	awk '$1 ~ /^(VERSION|PATCHLEVEL|SUBLEVEL)$/ && $2 == "=" { v = v s $3; s = "." }
		END { print v }' "$1/Makefile"
}

check_kdir() {
	if [ ! -r "$1/include/config/auto.conf" ] ||
		[ ! -r "$1/include/generated/uapi/linux/version.h" ]; then
		die "KDIR=$1 is not a configured kernel build directory." \
			"Install the kernel's headers, or run 'make modules_prepare' there."
	fi
	case $(sed -n 's/^CONFIG_MTD_SPI_NOR=//p' "$1/include/config/auto.conf") in
	m) ;;
	y) die "spi-nor is built into this kernel, so no module can replace it. $USE_PATCHES" ;;
	*) die "this kernel is configured without CONFIG_MTD_SPI_NOR" ;;
	esac
}

# find_source KDIR KSRC SCRATCH: print the source tree. KSRC is a directory, a tarball, or
# empty for a search. Of a tarball, only the few folders that we need are unpacked, to SCRATCH.
find_source() {
	local kdir=$1 source=$2 scratch=$3 version candidate

	version=$(built_version "$kdir")
	[ -n "$source" ] ||
		for candidate in "$kdir" "$kdir/source" "$kdir/../source" \
			"/usr/src/linux-source-${version%.*}"{,.tar.xz}; do
			if [ -f "$candidate" ] || [ -r "$candidate/$NOR/core.c" ]; then
				source=$candidate
				break
			fi
		done
	[ -n "$source" ] ||
		die "found no source for Linux $version, and headers lack $NOR." \
			"Pass KSRC=, or install linux-source-${version%.*}. Failing that: $USE_PATCHES"

	if [ -f "$source" ]; then
		rm -rf "$scratch"
		mkdir -p "$scratch"
		tar -C "$scratch" -xf "$source" --strip-components=1 --wildcards \
			--no-wildcards-match-slash '*/Makefile' "*/$NOR" '*/include/linux/spi' \
			'*/include/linux/mtd' '*/drivers/spi' ||
			die "$source is not a tarball of the kernel's source"
		source=$scratch
	fi
	[ -r "$source/$NOR/core.c" ] || die "KSRC=$source has no $NOR/core.c"
	[ "$(source_version "$source")" = "$version" ] ||
		die "the source is Linux $(source_version "$source"), but KDIR was built from" \
			"$version. Get the matching source. Failing that: $USE_PATCHES"
	echo "$source"
}
