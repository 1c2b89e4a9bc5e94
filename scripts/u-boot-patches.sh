#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Write the driver as a "git am" series for one U-Boot tree, which is only read.
# usage: [SIGNOFF=y] u-boot-patches.sh TREE OUT

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/u-boot-hooks.sh"
. "$TOP/scripts/series.sh"

source=$1 out=$(realpath -m "$2")
check_u_boot "$source"

rm -rf "$out"
begin_series "$source" "$out.tree" "${U_BOOT_HOOKED[@]}"

add_u_boot_files "$source" "$SERIES"
commit <<'EOF'
mtd: spi-nor: macronix: add a driver that follows the datasheets

A Macronix chip that refuses a program or an erase just becomes ready
again, so "sf write" and "saveenv" say OK. With four data wires, pages are
programmed with a command that the chips do not have. Some large parts are
left in 4-byte mode, in which a boot ROM cannot read them. A chip whose
one-time WPSEL bit is set cannot be written at all.

Add a driver that mends these, and offers exact locks and the OTP area.
Its core, with the tables of parts, is that of the Linux driver. It has
been tested on QEMU and against a model of the chips, not on real ones.
The next patch builds it.
EOF

hook_u_boot "$SERIES"
commit <<'EOF'
mtd: spi-nor: call the Macronix driver

Call it when a flash is scanned, for "sf otpread", and after the
environment has been loaded, where it can fill in serial# and ethaddr.
SPL does not change, and neither does the handling of other makers' chips.
EOF

write_patches "$out"
rm -rf "$SERIES"
find "$out" -name '*.patch' | sort
