#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Write the driver as a "git am" series for one kernel tree, which is only read.
# OUT/fixes gets the small patches of fixes.sh, which are for a kernel without the driver.
# usage: [DTR=y] [SIGNOFF=y] patches.sh KSRC OUT

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/hooks.sh"
. "$TOP/scripts/series.sh"

source=$1 out=$(realpath -m "$2")
touched=("$NOR"/{core.c,Makefile,Kconfig} 'Documentation/devicetree/bindings/mtd/jedec,spi-nor.yaml'
	Documentation/driver-api/mtd/index.rst Documentation/userspace-api/ioctl/ioctl-number.rst
	drivers/spi/spi-mem.c MAINTAINERS)

[ -r "$source/$NOR/core.c" ] || die "name the kernel's source tree: make patches KSRC=..."
check_supported "$source"

# copy FILE...: from our tree to the same place in the kernel's.
copy() {
	(cd "$TOP" && cp -r --parents "$@" "$SERIES")
}

rm -rf "$out"
begin_series "$source" "$out.tree" "${touched[@]}"

copy "$NOR"/lifetime.[ch]
fix_lifetime "$SERIES"
commit <<'EOF'
mtd: spi-nor: core: keep the MTD device alive while it is in use

struct spi_nor holds the mtd_info and is allocated with devm, so unbinding
frees it under whoever has the device open or is waiting inside a method.
The next read or close then oopses.

Count its users and free it with the last. At unbind, wait for running
methods, and make later ones fail with ENODEV.
EOF

copy "${DRIVER_FILES[@]}"
write_features "$source" >"$SERIES/$NOR/macronix/features.h"
add_maintainer "$SERIES" "$AUTHOR <$AUTHOR_EMAIL>"
commit <<'EOF'
mtd: spi-nor: macronix: drive some parts by their datasheets

Several Macronix parts share JEDEC IDs, and differ in ways that SFDP does
not show. With the generic entries, a write that the chip refused succeeds,
locks and the OTP area are missing, and a chip that a boot loader left
asleep or busy is not found.

Add a driver that tells these parts from their twins, and gives them all of
that. Any other Macronix chip gets its writes verified. The next patch
builds the driver. It has been tested on QEMU and against a model of the
chips, not on real ones.
EOF

hook_core "$SERIES"
hook_makefile "$SERIES"
hook_kconfig "$SERIES"
commit <<'EOF'
mtd: spi-nor: core: call the Macronix driver

The fixups of a flash_info come too late to wake a chip or to choose
between parts with one ID, and cannot replace the MTD methods. Call the
Macronix driver at those points, at removal and for system sleep. Every
call leaves other makers' chips as they were.
EOF

copy Documentation/ABI
add_binding "$SERIES"
add_ioctl_range "$SERIES"
cp "$TOP/Documentation/design.rst" "$SERIES/Documentation/driver-api/mtd/macronix-nor.rst"
insert "$SERIES/Documentation/driver-api/mtd/index.rst" after '^   spi-nor' '   macronix-nor'
commit <<'EOF'
Documentation: mtd: describe the Macronix SPI NOR driver

Describe the driver's design, its device tree properties, its sysfs files,
its character device and its module parameters.
EOF

if [ "${DTR:-n}" = y ] && lacks_short_dtr_opcode "$SERIES"; then
	allow_short_dtr_opcode "$SERIES"
	commit <<'EOF'
spi: spi-mem: allow a single-rate opcode before DTR phases

Every DTR operation must have a two-byte opcode, which is right only for
octal DTR. The quad DTR reads of Macronix flash send one opcode byte at
single rate, so ask for two only if the opcode is itself sent at double
rate.
EOF
fi

write_patches "$out"
rm -rf "$SERIES"

"$TOP/scripts/fixes.sh" "$source" "$out/fixes"
find "$out" -name '*.patch' | sort
