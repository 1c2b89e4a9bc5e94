# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Fetches Debian packages for the guest, leaving the host's dpkg set-up alone.

. "$TOP/scripts/rig/host.sh"

# Whatever uses the rig comes through here before it installs anything.
check_host

# The guests run Debian 12 on every host.
GUEST_RELEASES=(bookworm bookworm-updates bookworm-security)

# guest_apt SUITE APT-PROGRAM ARG...: SUITE is one of
#   stable, stable-arm64  the guests' release, for armhf and for arm64
#   backports             trixie-backports, for the newest kernel's source
#   host-backports        bookworm-backports, for programs that run on a Debian 12 host
#   sources               trixie's source packages, for QEMU and U-Boot
guest_apt() {
	local dir=$BUILD/apt/$1 suite=$1 program=$2 arch=armhf releases=("${GUEST_RELEASES[@]}")
	local mirrors="${DEBIAN_MIRROR:-} ${DEBIAN_SECURITY_MIRROR:-}" options kind=deb

	shift 2
	case $suite in
	stable-arm64) arch=arm64 ;;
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

# upstream_source NAME DIR: unpack the release that Debian's source package is made from.
upstream_source() {
	[ -d "$2" ] && return
	say "fetching the source of $1"
	rm -rf "$2.tmp"
	mkdir -p "$2.tmp/source"
	(cd "$2.tmp" && quietly "$BUILD/log/download" guest_apt sources apt-get source --tar-only "$1")
	tar -C "$2.tmp/source" --strip-components=1 -xf "$(find "$2.tmp" -name '*.orig.tar.*' ! -name '*.asc')"
	mv "$2.tmp/source" "$2"
	rm -r "$2.tmp"
}

# kernel_source VERSION: unpack Debian's source to $BUILD/linux-VERSION.
kernel_source() {
	local tree=$BUILD/linux-$1 suite=stable

	[ -d "$tree" ] && return
	case $1 in
	6.1 | 6.12) ;;
	7.3) suite=backports ;;
	*) die "KERNEL=$1 is not packaged; choose 6.1, 6.12 or 7.3" ;;
	esac
	say "fetching the source of Linux $1"
	unpack_packages $suite "$tree.tmp" "linux-source-$1"
	tar -C "$tree.tmp" -I 'xz -T0' -xf "$tree.tmp/usr/src/linux-source-$1.tar.xz"
	mv "$tree.tmp/linux-source-$1" "$tree"
	rm -r "$tree.tmp"
}
