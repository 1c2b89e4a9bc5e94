# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Fetches Debian packages for the guest, leaving the host's dpkg set-up alone.

. "$TOP/scripts/rig/host.sh"

# Every script of the rig sources this file, so an unknown host is refused before any install.
check_host

# The guests run Debian 12 on every host.
GUEST_RELEASES=(bookworm bookworm-updates bookworm-security)

# guest_apt SUITE APT-PROGRAM ARG...: SUITE is one of
#   stable, stable-arm64  the guests' release, for armhf and for arm64
#   stable-sources        its source packages, for the MIPS guest and the older U-Boot
#   backports             trixie-backports, for the newest kernel's source
#   backports-sources     its source packages, for Linux 6.18
#   host-backports        bookworm-backports, for programs that run on a Debian 12 host
#   sources               trixie's source packages, for QEMU and the newer U-Boot
guest_apt() {
	local dir=$BUILD/apt/$1 suite=$1 program=$2 arch=armhf releases=("${GUEST_RELEASES[@]}")
	local mirrors="${DEBIAN_MIRROR:-} ${DEBIAN_SECURITY_MIRROR:-}" options kind=deb

	shift 2
	case $suite in
	stable-arm64) arch=arm64 ;;
	stable-sources) releases=(bookworm) kind=deb-src ;;
	backports-sources) releases=(trixie-backports) kind=deb-src ;;
	backports) releases=(trixie-backports) ;;
	sources) releases=(trixie) kind=deb-src ;;
	host-backports) releases=(bookworm-backports) arch=$(dpkg --print-architecture) ;;
	esac
	options=("-oAPT::Architecture=$arch" "-oAPT::Architectures=$arch"
		"-oDir::Etc::SourceList=$dir/sources.list" -oDir::Etc::SourceParts=/dev/null
		-oDir::Etc::Preferences=/dev/null -oDir::Etc::PreferencesParts=/dev/null
		-oAPT::Default-Release= "-oDir::State::Lists=$dir/lists"
		-oDir::State::status=/dev/null "-oDir::Cache=$dir/cache" -oAcquire::Retries=3)
	# A mirror drops superseded versions, so lists older than a day are renewed.
	if [ -z "$(find "$dir/updated" -mtime -1 2>/dev/null)" ] ||
		[ "$(cat "$dir/updated")" != "$mirrors" ]; then
		need_packages debian-archive-keyring
		mkdir -p "$dir/lists/partial" "$dir/cache"
		debian_sources "${releases[@]}" | sed "s/^deb /$kind /" >"$dir/sources.list"
		quietly "$BUILD/log/apt-$suite" apt-get "${options[@]}" --error-on=any update
		echo "$mirrors" >"$dir/updated"
	fi
	"$program" "${options[@]}" "$@"
}

# unpack_packages SUITE DIR NAME...
unpack_packages() {
	local suite=$1 dir=$2 deb
	shift 2

	rm -rf "$dir"
	mkdir -p "$dir/debs"
	(cd "$dir/debs" && quietly "$BUILD/log/download" guest_apt "$suite" apt-get download "$@")
	for deb in "$dir"/debs/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$dir/debs"
}

# backported_qemu PACKAGE PROGRAM: print the path of that program of QEMU 10, on Debian 12.
# The package is only unpacked; it needs no library beyond those of the installed QEMU.
backported_qemu() {
	local dir=$BUILD/qemu-10-${1##*-}

	[[ $(this_host) == 'debian 12 '* ]] ||
		die "this host's $2 is too old for this target; use scripts/Containerfile"
	if [ ! -d "$dir" ]; then
		say "fetching QEMU 10"
		unpack_packages host-backports "$dir.tmp" "$1"
		mv "$dir.tmp" "$dir"
	fi
	echo "$dir/usr/bin/$2"
}

# upstream_source SUITE NAME DIR: unpack the release that Debian's source package is made from.
upstream_source() {
	local suite=$1 name=$2 dir=$3

	[ -d "$dir" ] && return
	say "fetching the source of $name"
	rm -rf "$dir.tmp"
	mkdir -p "$dir.tmp/source"
	(cd "$dir.tmp" && quietly "$BUILD/log/download" guest_apt "$suite" apt-get source --tar-only "$name")
	tar -C "$dir.tmp/source" --strip-components=1 \
		-xf "$(find "$dir.tmp" -name '*.orig.tar.*' ! -name '*.asc')"
	mv "$dir.tmp/source" "$dir"
	rm -r "$dir.tmp"
}

# Debian has no linux-source package of 6.18 any more, only the source packages of past uploads.
linux_6_18_source() {
	local version

	version=$(guest_apt backports-sources apt-cache showsrc --only-source linux |
		sed -n 's/^Version: \(6[.]18[.]\)/\1/p' | sort -V | tail -n 1)
	[ -n "$version" ] || die "this Debian mirror has no source package of Linux 6.18"
	upstream_source backports-sources "linux=$version" "$BUILD/linux-6.18"
}

# kernel_source VERSION: unpack Debian's source to $BUILD/linux-VERSION.
kernel_source() {
	local tree=$BUILD/linux-$1 suite=stable

	[ -d "$tree" ] && return
	case $1 in
	6.1 | 6.12) ;;
	6.18)
		linux_6_18_source
		return
		;;
	7.3) suite=backports ;;
	*) die "KERNEL=$1 is not packaged; choose 6.1, 6.12, 6.18 or 7.3" ;;
	esac
	say "fetching the source of Linux $1"
	unpack_packages $suite "$tree.tmp" "linux-source-$1"
	tar -C "$tree.tmp" -I 'xz -T0' -xf "$tree.tmp/usr/src/linux-source-$1.tar.xz"
	mv "$tree.tmp/linux-source-$1" "$tree"
	rm -r "$tree.tmp"
}
