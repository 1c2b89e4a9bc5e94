#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Write the small patches that a stock kernel could take without the driver, leaving out
# those that it already has. Each applies alone. The kernel's tree is only read.
# usage: [SIGNOFF=y] fixes.sh KSRC OUT

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/hooks.sh"
. "$TOP/scripts/series.sh"

source=$1 out=$(realpath -m "$2")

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

# note_last_change CORE: have the SPI NOR core record whether it has sent a program or an erase.
note_last_change() {
	local set='\tnor->params->last_change = SNOR_CHANGE'

	sed -i -E -e "/^ssize_t spi_nor_write_data\(/,/^\{/s/^\{/{\n${set}_PROGRAM;\n/" \
		-e "/^(static )?int spi_nor_erase_(sector|chip|die)\(/,/^\$/s/^\$/\n${set}_ERASE;\n/" "$1"
	[ "$(grep -c last_change "$1")" = 3 ] || die "cannot find the programs and erases in $1"
}

# check_fail_flags DIR: DIR is the kernel's drivers/mtd/spi-nor.
check_fail_flags() {
	local id='nor->info->id' type=void end=''

	# Both changed after Linux 6.1.
	! grep -q 'define SNOR_ID(' "$1/core.h" || id+='->bytes'
	! grep -q 'int (\*post_sfdp)' "$1/core.h" || type=int end='\n\n\treturn 0;'

	note_last_change "$1/core.c"
	insert "$1/core.h" before '^struct spi_nor_read_command [{]' 'enum spi_nor_change {
\tSNOR_CHANGE_NONE,
\tSNOR_CHANGE_PROGRAM,
\tSNOR_CHANGE_ERASE,
};\n'
	insert "$1/core.h" before '^ [*] @locking_ops:' \
		' * @last_change:\tthe program or erase whose result @ready has yet to check.'
	insert "$1/core.h" before 'struct spi_nor_locking_ops [*]locking_ops;' \
		'\tenum spi_nor_change last_change;'
	insert "$1/macronix.c" after '^static const struct spi_nor_fixups macronix_nor_fixups =' \
		'\t.post_sfdp = macronix_nor_post_sfdp,'
	insert "$1/macronix.c" before '^static const struct spi_nor_fixups macronix_nor_fixups =' \
		"#define MACRONIX_NOR_OP_RDSCUR\t\t0x2b\t/* Read security register */
#define MACRONIX_NOR_SCUR_P_FAIL\tBIT(5)
#define MACRONIX_NOR_SCUR_E_FAIL\tBIT(6)

/*
 * A fail flag stays set until the next success of its own kind, so only the
 * flag of the operation that has just ended counts.
 */
static int macronix_nor_ready(struct spi_nor *nor)
{
\tenum spi_nor_change change = nor->params->last_change;
\tbool erase = change == SNOR_CHANGE_ERASE;
\tu8 flag = erase ? MACRONIX_NOR_SCUR_E_FAIL : MACRONIX_NOR_SCUR_P_FAIL;
\tstruct spi_mem_op op =
\t\tSPI_MEM_OP(SPI_MEM_OP_CMD(MACRONIX_NOR_OP_RDSCUR, 0),
\t\t\t   SPI_MEM_OP_NO_ADDR, SPI_MEM_OP_NO_DUMMY,
\t\t\t   SPI_MEM_OP_DATA_IN(1, nor->bouncebuf, 0));
\tint ret;

\tret = spi_nor_sr_ready(nor);
\tif (ret <= 0 || change == SNOR_CHANGE_NONE)
\t\treturn ret;
\tnor->params->last_change = SNOR_CHANGE_NONE;

\tspi_nor_spimem_setup_op(nor, &op, nor->reg_proto);
\tif (!spi_mem_supports_op(nor->spimem, &op))
\t\treturn 1;
\tret = spi_mem_exec_op(nor->spimem, &op);
\tif (ret)
\t\treturn ret;
\tif (!(nor->bouncebuf[0] & flag))
\t\treturn 1;

\tdev_err(nor->dev, \"%s failed, or the range is protected\\\\n\",
\t\terase ? \"erase\" : \"program\");

\treturn spi_nor_write_disable(nor) ?: -EIO;
}

/*
 * The 3 V parts from 32 to 128 MiB have such flags if their SFDP shows 4-byte
 * opcodes. That leaves out MX25L25635E, which is of an older design.
 */
static $type macronix_nor_post_sfdp(struct spi_nor *nor)
{
\tconst u8 *id = $id;

\tif (nor->spimem && nor->flags & SNOR_F_4B_OPCODES &&
\t    id[1] == 0x20 && id[2] >= 0x19 && id[2] <= 0x1b)
\t\tnor->params->ready = macronix_nor_ready;$end
}\n"
}

# allow_torn_page FILE: FILE is fs/ubifs/recovery.c.
allow_torn_page() {
	local length

	for length in 1 UBIFS_CH_SZ dlen; do
		insert "$1" instead "ALIGN[(]offs [+] $length, c->max_write_size[)]" \
			"torn_write_end(c, offs + $length)"
	done
	insert "$1" after '^#include "ubifs[.]h"' '
/**
 * torn_write_end - find how far the damage of an interrupted write can reach.
 * @c: UBIFS file-system description object
 * @offs: LEB offset up to which the write is known to have reached
 *
 * The flash programs in units of @c->max_write_size, counted from the start of
 * the PEB. On NOR flash the LEB usually starts in the middle of such a unit.
 */
static int torn_write_end(const struct ubifs_info *c, int offs)
{
\tint in_peb = ALIGN(c->leb_start + offs, c->max_write_size);

\treturn max(ALIGN(offs, c->max_write_size), in_peb - c->leb_start);
}'
}

rm -rf "$out"
begin_series "$source" "$out.tree" "$NOR"/{core.c,core.h,macronix.c} fs/ubifs/recovery.c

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

check_fail_flags "$SERIES/$NOR"
commit <<'EOF'
mtd: spi-nor: macronix: report a failed program or erase

A Macronix chip that fails a program or an erase, or refuses it because
the range is protected, just becomes ready again. Only P_FAIL and E_FAIL in
the security register show it, so the caller sees success and the data is
lost.

Check the flag of the operation that has just ended, on the parts whose
datasheets describe these flags: MX25L25635F, KH25L25645G, MX25L51245G and
MX66L1G45G. This has been tested against a model of the chips, not on real
ones.
EOF

allow_torn_page "$SERIES/fs/ubifs/recovery.c"
commit <<'EOF'
ubifs: recover from a torn page when the LEB starts inside a page

Recovery accepts corruption only if it ends at the next multiple of
max_write_size, counted from the start of the LEB. But the flash tears a
whole page, counted from the start of the PEB. On SPI NOR, UBI starts the
LEB 128 bytes into a page of 256 by default. A power cut while a node
crosses the middle of a page, as the fourth reference node of the log does,
then leaves a file system that does not mount.

Accept corruption up to the end of the flash's page as well.
EOF

write_patches "$out"
rm -rf "$SERIES"
