#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Write the driver as a "git am" series for one kernel tree, which is only read.
# usage: [DTR=y] [SIGNOFF=y] patches.sh KSRC OUT

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/hooks.sh"

source=$1 out=$(realpath -m "$2") tree=$(realpath -m "$2.tree")
touched=("$NOR"/{core.c,Makefile,Kconfig} 'Documentation/devicetree/bindings/mtd/jedec,spi-nor.yaml'
	Documentation/driver-api/mtd/index.rst Documentation/userspace-api/ioctl/ioctl-number.rst
	drivers/spi/spi-mem.c MAINTAINERS)

[ -r "$source/$NOR/core.c" ] || die "name the kernel's source tree: make patches KSRC=..."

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

rm -rf "$tree" "$out"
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

copy "$NOR/macronix/hooks.h"
hook_core "$tree"
commit <<'EOF'
mtd: spi-nor: core: add hooks for the Macronix driver

The core matches on the JEDEC ID alone, which several Macronix parts with
different registers share, and runs no manufacturer code before the ID is
read or after the MTD methods are set.

Add calls to wake a chip whose ID is not recognised, to replace its entry,
to take over its MTD methods and read command, to add interfaces once the
MTD device is registered, and to restore the chip at unbind.
They are empty until the next patch, and no structure changes.
EOF

copy "$NOR/macronix" include/{trace/events,uapi/mtd}/mxnor.h
write_features "$source" >"$tree/$NOR/macronix/features.h"
hook_makefile "$tree"
hook_kconfig "$tree"
add_ioctl_range "$tree"
add_maintainer "$tree" "$name <$email>"
commit <<'EOF'
mtd: spi-nor: macronix: add full support for eleven parts

MX25L512E, MX25L25835E, KH25L25645G, MX25L51245G and MX66L1G45G have no
working locks and no OTP with the generic entries, and a write that the
chip refuses is reported as a success.

Identify these parts by their whole SFDP tables, so that others with the
same IDs are left alone. Add block and individual protection, OTP, checks
of the fail flags, read modes chosen by the clock, DTR, erase suspend,
recovery from states left by other masters, and a character device for the
settings that MTD ioctls cannot express.

Six more parts, of 4 to 32 MiB, are taken only if the board names them.

This has been tested on QEMU and a simulator only, not on real chips.
EOF

copy Documentation/ABI
cp "$TOP/Documentation/design.rst" "$tree/Documentation/driver-api/mtd/macronix-nor.rst"
insert "$tree/Documentation/driver-api/mtd/index.rst" after '^   spi-nor' '   macronix-nor'
commit <<'EOF'
Documentation: mtd: describe the Macronix SPI NOR driver

Describe how the driver hooks into the core and why, and document its sysfs
files, its character device and its module parameter.
EOF

if [ "${DTR:-n}" = y ] && ! grep -q SHORT_DTR_OPCODE "$tree/$NOR/macronix/features.h"; then
	allow_short_dtr_opcode "$tree"
	echo '#define MX_HAVE_SHORT_DTR_OPCODE 1' >>"$tree/$NOR/macronix/features.h"
	commit <<'EOF'
spi: spi-mem: allow a single-rate opcode before DTR phases

Every DTR operation must have a two-byte opcode, which is right only for
octal DTR. The quad DTR reads of Macronix flash send one opcode byte at
single rate, so ask for two only if the opcode is itself sent at double
rate.
EOF
fi

in_tree format-patch -q --no-signature -o "$out" "$(in_tree rev-list --max-parents=0 HEAD)"
rm -rf "$tree"
ls "$out"/*.patch
