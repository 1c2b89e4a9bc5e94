#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Write the driver as a "git am" series for one kernel tree, which is only read.
# OUT/fixes gets the repairs of stock's Macronix entries that this kernel lacks.
# usage: [DTR=y] [SIGNOFF=y] patches.sh KSRC OUT

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/hooks.sh"
. "$TOP/scripts/series.sh"

source=$1 out=$(realpath -m "$2")
touched=("$NOR"/{core.c,macronix.c,Makefile,Kconfig} 'Documentation/devicetree/bindings/mtd/jedec,spi-nor.yaml'
	Documentation/driver-api/mtd/index.rst Documentation/userspace-api/ioctl/ioctl-number.rst
	drivers/spi/spi-mem.c MAINTAINERS)

[ -r "$source/$NOR/core.c" ] || die "name the kernel's source tree: make patches KSRC=..."

# copy FILE...: from our tree to the same place in the kernel's.
copy() {
	(cd "$TOP" && cp -r --parents "$@" "$SERIES")
}

# drop_34h FILE: take the fixup off the IDs C2 20 19, C2 20 1A and C2 20 1B.
drop_34h() {
	sed -i -E -e '/ mx25l25635_fixups = /,/^};/{/qpp4b/d}' \
		-e '/SNOR_ID\(0xc2, 0x20, 0x1[ab]\)/,/^\t}/{/qpp4b/d}' "$1"
}

# drop_35h FILE. Newer kernels skip default_init for a part that only SFDP describes.
drop_35h() {
	local where='params->quad_enable = spi_nor_sr1_bit6_quad_enable;' side=after text

	text='\t/* 35h enters QPI mode, and the second byte of a WRSR has one-time bits. */
\tnor->flags |= SNOR_F_NO_READ_CR;
\tnor->flags &= ~SNOR_F_HAS_16BIT_SR;'
	if grep -q macronix_nor_late_init "$1"; then
		where='if [(]!nor->params->set_4byte_addr_mode[)]' side=before
		text+='\n\tif (nor->params->quad_enable == spi_nor_sr2_bit1_quad_enable)
\t\tnor->params->quad_enable = spi_nor_sr1_bit6_quad_enable;\n'
	fi
	insert "$1" $side "$where" "$text"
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

drop_34h "$SERIES/$NOR/macronix.c"
in_tree diff --quiet || commit <<'EOF'
mtd: spi-nor: macronix: do not force 34h on three IDs

The 1-1-4 page program is added for every part with the ID C2 20 19,
C2 20 1A or C2 20 1B. The datasheets of KH25L25645G, MX25L51245G and
MX66L1G45G do not list it, and their SFDP denies it. A chip that ignores it
loses every write without an error, on any controller that has four data
lines but sends addresses on one.

Let SFDP decide.
EOF

if ! grep -q SNOR_F_NO_READ_CR "$SERIES/$NOR/macronix.c"; then
	drop_35h "$SERIES/$NOR/macronix.c"
	commit <<'EOF'
mtd: spi-nor: macronix: do not send 35h

The core reads the configuration register with 35h, and writes the answer
back as the second byte of a WRSR. On Macronix parts 35h enters QPI mode,
or is undefined. Nothing drives the data line, so locking a block can write
FFh to that register, and set its one-time TB bit.

QE and the BP bits are in the first byte, so write that alone.
EOF
fi
write_patches "$out/fixes"

rm -rf "$SERIES"
find "$out" -name '*.patch' | sort
