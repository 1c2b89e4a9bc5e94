// SPDX-License-Identifier: GPL-2.0
/*
 * For a Macronix chip that U-Boot's own code programs and erases. A chip that refuses a
 * change just becomes ready again, which U-Boot takes for success. So read each change back.
 */

#include "flash.h"

/* Check a program of @data, or an erase if that is NULL. @good is set to how much is right. */
static int mx_read_back_stock(struct mx_flash *flash, u32 start, u32 len, const u8 *data, u32 *good)
{
	struct mtd_info *mtd = &flash->port.nor->mtd;
	const u8 *wrong;
	size_t got = 0;
	u32 piece;
	int ret;

	for (*good = 0; *good < len; *good += piece) {
		piece = min(len - *good, MX_BUFFER_SIZE);
		ret = mtd->_read(mtd, start + *good, piece, &got, flash->buf);
		if (ret)
			return ret;

		wrong = mx_find_wrong_byte(flash->buf, data ? data + *good : NULL, piece);
		if (wrong) {
			*good += wrong - flash->buf;
			return mx_fail(&flash->loader.chip, -EIO,
				       "%s failed at %#x, or the range is locked\n",
				       data ? "program" : "erase", start + *good);
		}
		mx_port_sleep(&flash->port, 0);
	}

	return 0;
}

static int mx_checked_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			    const u8 *buf)
{
	struct mx_flash *flash = to_mx_flash(mtd->priv);
	u32 good;
	int ret;

	ret = flash->stock_write(mtd, to, len, retlen, buf);
	if (ret)
		return ret;

	ret = mx_read_back_stock(flash, to, len, buf, &good);
	*retlen = good;

	return ret;
}

static int mx_checked_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mx_flash *flash = to_mx_flash(mtd->priv);
	u32 good;
	int ret;

	ret = flash->stock_erase(mtd, instr);
	if (ret)
		return ret;

	ret = mx_read_back_stock(flash, instr->addr, instr->len, NULL, &good);
	if (ret) {
		instr->fail_addr = instr->addr + good;
		instr->state = MTD_ERASE_FAILED;
	}

	return ret;
}

void mx_check_stock_changes(struct mx_flash *flash)
{
	struct mtd_info *mtd = &flash->port.nor->mtd;

	flash->stock_write = mtd->_write;
	flash->stock_erase = mtd->_erase;
	mtd->_write = mx_checked_write;
	mtd->_erase = mx_checked_erase;
}
