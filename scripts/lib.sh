# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths and helpers that every script shares.

set -euo pipefail

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=${BUILD:-$TOP/build}
# Yocto runs these scripts with a short list of host tools, which lacks nproc.
JOBS=${JOBS:-$(nproc 2>/dev/null || echo 1)}

# A parent make must not leak its variables into the kernel's own make.
unset MAKEFLAGS MFLAGS MAKELEVEL

say() {
	printf '  %s\n' "$*" >&2
}

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# quietly LOG COMMAND...: show the command's output only if it fails.
quietly() {
	local log=$1
	shift
	mkdir -p "$(dirname "$log")"
	"$@" >"$log" 2>&1 || {
		tail -n 40 "$log" >&2
		die "'$1' failed; the whole output is in $log"
	}
}

# copy_changed FROM TO: copy a folder, but leave unchanged files alone, so that make does not
# rebuild them.
copy_changed() {
	local file

	(cd "$1" && find . -type f) | while read -r file; do
		cmp -s "$1/$file" "$2/$file" || install -D -m 644 "$1/$file" "$2/$file"
	done
}

# insert FILE before|after|instead PATTERN TEXT: add TEXT to a file of Linux or U-Boot.
# PATTERN must match exactly one line, so that a hook never lands in the wrong place.
insert() {
	local file=$1 count text

	count=$(grep -cE -- "$3" "$file" || true)
	[ "$count" = 1 ] ||
		die "cannot hook into ${file##*/}: '$3' matches $count lines, not one." \
			"This tree differs from the supported releases, or has the driver already."
	# printf -v keeps an empty last line of TEXT, which "$(...)" would drop.
	printf -v text '%b' "$4"
	WHERE=$2 PATTERN=$3 TEXT=$text awk '
		ENVIRON["WHERE"] == "instead" && match($0, ENVIRON["PATTERN"]) {
			$0 = substr($0, 1, RSTART - 1) ENVIRON["TEXT"] substr($0, RSTART + RLENGTH)
		}
		ENVIRON["WHERE"] == "before" && $0 ~ ENVIRON["PATTERN"] { print ENVIRON["TEXT"] }
		{ print }
		ENVIRON["WHERE"] == "after" && $0 ~ ENVIRON["PATTERN"] { print ENVIRON["TEXT"] }
	' "$file" >"$file.new"
	mv "$file.new" "$file"
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# need_packages NAME...: install those of the Debian packages that are missing.
need_packages() {
	local name missing=()

	command -v dpkg-query >/dev/null || die "this target needs a host with apt-get"
	for name; do
		[ "$(dpkg-query -Wf '${db:Status-Status}' "$name" 2>/dev/null)" = installed ] ||
			missing+=("$name")
	done
	[ ${#missing[@]} = 0 ] && return
	say "installing ${missing[*]}"
	quietly "$BUILD/log/apt-update" as_root apt-get update
	quietly "$BUILD/log/apt-install" as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
}
