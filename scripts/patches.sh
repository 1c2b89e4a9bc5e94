#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Write the driver as a "git am" series for one kernel tree, which is only read.
# usage: [DTR=y] [SIGNOFF=y] patches.sh KSRC OUT

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/hooks.sh"

source=$1 out=$(realpath -m "$2") tree=$(realpath -m "$2.tree") steps=$(realpath -m "$2.steps")
touched=("$NOR"/{core.c,Makefile,Kconfig} 'Documentation/devicetree/bindings/mtd/jedec,spi-nor.yaml'
	Documentation/driver-api/mtd/index.rst Documentation/userspace-api/ioctl/ioctl-number.rst
	drivers/spi/spi-mem.c MAINTAINERS)

[ -r "$source/$NOR/core.c" ] || die "name the kernel's source tree: make patches KSRC=..."
command -v python3 >/dev/null || die "this target needs python3; 'make apply' does without"

# The author of the series is whoever makes it.
name=$(git -C "$TOP" config user.name || echo "Macronix NOR driver maintainers")
email=$(git -C "$TOP" config user.email || echo "linux-mtd@lists.infradead.org")

in_tree() {
	git -C "$tree" -c user.name="$name" -c user.email="$email" -c commit.gpgsign=false "$@"
}

# commit <MESSAGE
commit() {
	local sign=()

	[ "${SIGNOFF:-n}" != y ] || sign=(-s)
	in_tree add -A -f
	# Yocto wants that line in every patch.
	printf '%s\n\nUpstream-Status: Pending\n' "$(cat)" |
		in_tree commit -q "${sign[@]}" --no-verify -F -
}

# copy FILE...: from our tree to the same place in the kernel's.
copy() {
	(cd "$TOP" && cp -r --parents "$@" "$tree")
}

# take_step DIR: the driver as it stands in DIR/tree, and what the kernel needs for that.
take_step() {
	local driver=$tree/$NOR/macronix hook header

	for header in include/{uapi/mtd,trace/events}/mxnor.h; do
		[ ! -f "$1/tree/$header" ] || [ -f "$tree/$header" ] || maintain_too "$tree" "$header"
	done
	[ ! -f "$1/tree/$NOR/macronix/front/ioctls.c" ] || [ -f "$driver/front/ioctls.c" ] ||
		add_ioctl_range "$tree"

	cp -r "$1/tree/." "$tree"
	[ ! -f "$driver/compat.h" ] || write_features "$source" >"$driver/features.h"
	for hook in "${HOOKS[@]}"; do
		if grep -qsw "$hook" "$driver/hooks.h" && ! grep -qw "$hook" "$tree/$NOR/core.c"; then
			add_hook "$tree" "$hook"
		fi
	done
}

rm -rf "$tree" "$steps" "$out"
mkdir -p "$tree"
(cd "$source" && cp --parents --no-preserve=mode "${touched[@]}" "$tree")
in_tree init -q
commit <<<"The kernel as it is"

copy "$NOR"/lifetime.[ch]
fix_lifetime "$tree"
commit <<'EOF'
mtd: spi-nor: core: keep the MTD device alive while it is in use

struct spi_nor holds the mtd_info and is allocated with devm, so unbinding
frees it under whoever has the device open or is waiting inside a method.
The next read or close then oopses.

Count its users and free it with the last. At unbind, wait for running
methods, and make later ones fail with ENODEV.
EOF

add_binding "$tree"
commit <<'EOF'
dt-bindings: mtd: spi-nor: add Macronix properties

Changed dummy cycles and deep power-down make a Macronix chip unreadable
to a boot ROM after a watchdog reset, and DTR reads depend on more than a
controller's claim. Only the board can say whether they are safe, so add
properties for these, and for the drive strength. Add the parts that are
driven in full only when the node names them.
EOF

python3 -B "$TOP/scripts/series/series.py" "$steps"
hook_makefile "$tree"
hook_kconfig "$tree"
add_maintainer "$tree" "$name <$email>"
for step in "$steps"/*; do
	take_step "$step"
	commit <"$step/message"
done

copy Documentation/ABI
cp "$TOP/Documentation/design.rst" "$tree/Documentation/driver-api/mtd/macronix-nor.rst"
insert "$tree/Documentation/driver-api/mtd/index.rst" after '^   spi-nor' '   macronix-nor'
commit <<'EOF'
Documentation: mtd: describe the Macronix SPI NOR driver

Describe how the driver hooks into the core and why, and document its sysfs
files, its character device and its module parameter.
EOF

if [ "${DTR:-n}" = y ] && lacks_short_dtr_opcode "$tree"; then
	allow_short_dtr_opcode "$tree"
	commit <<'EOF'
spi: spi-mem: allow a single-rate opcode before DTR phases

Every DTR operation must have a two-byte opcode, which is right only for
octal DTR. The quad DTR reads of Macronix flash send one opcode byte at
single rate, so ask for two only if the opcode is itself sent at double
rate.
EOF
fi

in_tree format-patch -q --no-signature -o "$out" "$(in_tree rev-list --max-parents=0 HEAD)"
rm -rf "$tree" "$steps"
ls "$out"/*.patch
