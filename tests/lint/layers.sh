#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Check that the files of a module depend on each other in one direction only.
# usage: layers.sh SOURCES OBJECTS [LAYER...]
#
# Fails on a cycle between the object files under OBJECTS. With LAYERs, which
# are the folders of SOURCES from the top down, it also fails on a reference that
# goes up. The files of SOURCES itself are above them all, or where "." is named.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

sources=$1 objects=$2 layers=("${@:3}") status=0

# files PATTERN: those under SOURCES, by their path within it.
files() {
	find "$sources" -name "$1" ! -name '*.mod.c' -printf '%P\n' | sort
}

# Prints "USER OWNER SYMBOL" for each symbol that one C file takes from another.
references() {
	local file

	for file in $(files '*.c'); do
		"${NM:-nm}" --extern-only --portability "$objects/${file%.c}.o" |
			sed "s|^|$file |" || die "$file has not been built"
	done | awk '
		$3 ~ /^[Uvw]$/ { used[$1, $2]; next }
		{ owner[$2] = $1 }
		END {
			for (pair in used) {
				split(pair, use, SUBSEP)
				if (use[2] in owner)
					print use[1], owner[use[2]], use[2]
			}
		}' | sort
}

# Reads such lines, and fails on those that go up.
only_down() {
	awk -v layers="${layers[*]}" '
		function depth(file,    path) {
			if (split(file, path, "/") == 1)
				return place["."]
			if (!(path[1] in place)) {
				print path[1] "/ is not a known layer"
				bad = 1
			}
			return place[path[1]]
		}
		BEGIN {
			count = split(layers, names)
			for (i = 1; i <= count; i++)
				place[names[i]] = i
		}
		depth($1) > depth($2) { print $1 " goes up to " $2 ": " $3; bad = 1 }
		END { exit bad }'
}

edges=$(references)
[ -n "$edges" ] || die "no file under $sources refers to another"
cut -d ' ' -f 1,2 <<<"$edges" | tsort >/dev/null || status=1
if [ ${#layers[@]} != 0 ]; then
	only_down <<<"$edges" || status=1
fi
exit $status
