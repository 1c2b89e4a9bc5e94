# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Which machines can run the guests, and where they find Debian's packages.

# this_host: print "ID VERSION ARCHITECTURE". A test can fake the host with OS_RELEASE.
this_host() (
	ID=unknown VERSION_ID=unknown
	# shellcheck disable=SC1090
	[ ! -r "${OS_RELEASE:=/etc/os-release}" ] || . "$OS_RELEASE"
	echo "$ID $VERSION_ID $(uname -m)"
)

check_host() {
	case $(this_host) in
	'debian 12 x86_64' | 'debian 13 x86_64' | 'ubuntu 24.04 x86_64') ;;
	*)
		[ "${ANY_HOST:-n}" = y ] ||
			die "this target needs Debian 12, Debian 13 or Ubuntu 24.04 on x86-64," \
				"and this is $(this_host). Nothing was installed." \
				"Use scripts/Containerfile, or pass ANY_HOST=y to try with apt-get anyway."
		;;
	esac
}

# host_mirror LABEL: print the address of that Debian archive, if the host's apt uses it.
host_mirror() {
	apt-get indextargets --format "\$(REPO_URI)" "Label: $1" 'Created-By: Packages' | sed -n 1p
}

debian_mirror() {
	local mirror=${DEBIAN_MIRROR:-$(host_mirror Debian)}

	if [ -z "$mirror" ]; then
		need_packages debootstrap
		mirror=$(sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' /usr/sbin/debootstrap)
	fi
	[ -n "$mirror" ] || die "found no Debian mirror; name one with DEBIAN_MIRROR="
	echo "${mirror%/}"
}

# Mirrors keep the security archive beside the main one, as debian-security.
debian_security_mirror() {
	local mirror=${DEBIAN_SECURITY_MIRROR:-}

	[ -n "$mirror${DEBIAN_MIRROR:-}" ] || mirror=$(host_mirror Debian-Security)
	[ -n "$mirror" ] || mirror=$(debian_mirror)-security
	echo "${mirror%/}"
}

# debian_sources RELEASE...: print a source list, whatever release this machine runs.
debian_sources() {
	local release mirror

	for release; do
		case $release in
		*-security) mirror=$(debian_security_mirror) || exit ;;
		*) mirror=$(debian_mirror) || exit ;;
		esac
		echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $release main"
	done
}
