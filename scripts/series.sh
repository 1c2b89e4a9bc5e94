# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Helpers for writing a "git am" series. The changes are committed in a scratch repository,
# $SERIES, which holds only the files that they touch.

# The author of the series is whoever makes it.
AUTHOR=$(git -C "$TOP" config user.name || echo "Macronix NOR driver maintainers")
AUTHOR_EMAIL=$(git -C "$TOP" config user.email || echo "linux-mtd@lists.infradead.org")

in_tree() {
	git -C "$SERIES" -c user.name="$AUTHOR" -c user.email="$AUTHOR_EMAIL" \
		-c commit.gpgsign=false "$@"
}

# commit <MESSAGE: make the next patch from all that has changed.
commit() {
	local sign=()

	[ "${SIGNOFF:-n}" != y ] || sign=(-s)
	in_tree add -A -f
	# Yocto wants an Upstream-Status line in every patch.
	printf '%s\n\nUpstream-Status: Pending\n' "$(cat)" |
		in_tree commit -q "${sign[@]}" --no-verify -F -
}

# begin_series SOURCE SCRATCH FILE...: start from those files of SOURCE. Sets SERIES.
begin_series() {
	SERIES=$2
	rm -rf "$SERIES"
	mkdir -p "$SERIES"
	(cd "$1" && cp --parents --no-preserve=mode "${@:3}" "$SERIES")
	in_tree init -q
	commit <<<"The tree as it is"
	in_tree branch stock
}

# write_patches DIR: write out what was committed, and go back to the unchanged files.
write_patches() {
	in_tree format-patch -q --no-signature -o "$1" stock
	in_tree reset -q --hard stock
}
