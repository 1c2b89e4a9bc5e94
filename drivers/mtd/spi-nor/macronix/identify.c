// SPDX-License-Identifier: GPL-2.0
/* Telling our parts from the others that share their JEDEC IDs. */

#include "internal.h"

#define MX_SFDP_SIGNATURE	0x50444653
/*
 * One bad transfer must not hand our part to the stock entry, which may send it
 * 34h or 35h. The third try covers a fault in the second after OTP mode ended.
 */
#define MX_SFDP_TRIES		3

/* Read SFDP up to the end of @part's last table into nor->bouncebuf. */
static int mx_read_sfdp(struct spi_nor *nor, const struct mx_part *part)
{
	unsigned int i, done = 0, len = 0;

	for (i = 0; i < ARRAY_SIZE(part->sfdp); i++)
		len = max(len, part->sfdp[i].offset + 4U * part->sfdp[i].n_dwords);

	while (done < len) {
		struct spi_mem_op op =
			SPI_MEM_OP(SPI_MEM_OP_CMD(SPINOR_OP_RDSFDP, 1),
				   SPI_MEM_OP_ADDR(3, done, 1),
				   SPI_MEM_OP_DUMMY(1, 1),
				   SPI_MEM_OP_DATA_IN(len - done, nor->bouncebuf + done, 1));
		int ret;

		ret = spi_mem_adjust_op_size(nor->spimem, &op) ?:
		      spi_mem_exec_op(nor->spimem, &op);
		if (ret)
			return ret;
		done += op.data.nbytes;
	}

	return 0;
}

static bool mx_sfdp_matches(const struct mx_part *part, const __le32 *sfdp)
{
	const struct mx_sfdp_table *table;
	unsigned int i;

	for (table = part->sfdp; table < part->sfdp + ARRAY_SIZE(part->sfdp); table++) {
		for (i = 0; i < table->n_dwords; i++) {
			u32 diff = le32_to_cpu(sfdp[table->offset / 4 + i]) ^ table->dwords[i];

			if (diff & ~(table->ignore ? table->ignore[i] : 0))
				return false;
		}
	}

	return true;
}

/* Some controllers, such as Intel's, pass only a fixed list of opcodes. */
static bool mx_controller_suits(struct spi_nor *nor, const struct mx_part *part)
{
	const struct {
		u32 feature;
		u8 opcode;
	} registers[] = { { MX_HAS_SCUR, MX_OP_RDSCUR }, { MX_HAS_CR, MX_OP_RDCR } };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(registers); i++) {
		struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(registers[i].opcode, 1),
						  SPI_MEM_OP_NO_ADDR, SPI_MEM_OP_NO_DUMMY,
						  SPI_MEM_OP_DATA_IN(1, nor->bouncebuf, 1));

		if (part->features & registers[i].feature &&
		    !spi_mem_supports_op(nor->spimem, &op)) {
			dev_info(nor->dev,
				 "the controller cannot send %02Xh, using the generic entry\n",
				 op.cmd.opcode);
			return false;
		}
	}

	return true;
}

/*
 * The part that the chip is, or NULL. Call it straight after the core has
 * matched @stock. Another chip hears nothing but 5Ah and, if it has the ID of a
 * part that hides SFDP in OTP mode and shows none, C1h.
 */
const struct mx_part *mx_identify(struct spi_nor *nor, const struct flash_info *stock)
{
	const __le32 *sfdp = (const __le32 *)nor->bouncebuf;
	const struct mx_part *part = mx_part_by_id(mx_info_id(stock));
	bool left_otp = false;
	int i, ret = 0;

	if (!part)
		return NULL;

	for (i = 0; i < MX_SFDP_TRIES; i++) {
		ret = mx_read_sfdp(nor, part);
		if (ret)
			continue;
		if (mx_sfdp_matches(part, sfdp)) {
			if (left_otp)
				dev_info(nor->dev, "found in OTP mode\n");
			return mx_controller_suits(nor, part) ? part : NULL;
		}
		if (part->features & MX_OTP_HIDES_SFDP && !left_otp &&
		    le32_to_cpu(sfdp[0]) != MX_SFDP_SIGNATURE)
			left_otp = !mx_transfer(nor, &(struct mx_cmd){ .opcode = MX_OP_EXSO });
	}
	if (ret)
		dev_info(nor->dev, "cannot read SFDP (%d), using the generic entry\n", ret);

	return NULL;
}
