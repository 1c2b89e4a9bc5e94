// SPDX-License-Identifier: GPL-2.0
/* Programming the array, and finding out whether a change took place. */

#include "internal.h"

/* What precedes a program or erase command that may take up to @max_us. */
int mx_start_change(struct mx_nor *mx, u32 max_us)
{
	int ret = mx_write_enable(mx);

	mx->busy_max_us = max_us;

	return !ret && mx->factory_mode ? mx_command(mx, MX_OP_FMEN) : ret;
}

/**
 * mx_check_change() - did the chip do the program or erase that just ended?
 * @mx: the chip
 * @sr: its status register since then
 * @fail_flag: the flag for that kind of operation; the other may be stale
 * @range: what should have changed
 * @data: what was programmed, or NULL for an erase
 *
 * Return: 0 if it did.
 */
int mx_check_change(struct mx_nor *mx, u8 sr, u8 fail_flag, struct mx_range range,
		    const u8 *data)
{
	int scur;

	if (mx_has(mx, MX_HAS_SCUR)) {
		scur = mx_peek(mx, MX_OP_RDSCUR);
		if (scur > 0 && scur & fail_flag)
			scur = mx_read_reg(mx, MX_OP_RDSCUR);
		if (scur < 0)
			return scur;
		if (scur & fail_flag) {
			mx_need(mx, MX_REPAIR_SETTLE);
			return mx_fail(mx, -EIO, "%s failed at %#x: the chip set its fail flag\n",
				       data ? "program" : "erase", range.start);
		}
		if (!(sr & SR_WEL))
			return 0;
	}

	/* No flags, or WEL is still set as after a command that the chip missed. */
	return (sr & SR_WEL ? mx_command(mx, SPINOR_OP_WRDI) : 0) ?:
	       mx_verify(mx, NULL, range.start, range.len, data);
}

/*
 * Sleep through most of a program. A page is over too soon to poll all along,
 * so mx->early_us follows this chip's pace and this system's wake-up latency:
 * it grows while the first poll finds the chip done, and shrinks otherwise.
 */
static int mx_wait_program(struct mx_nor *mx, u32 len)
{
	const struct mx_part *part = mx->part;
	u32 page_us = mx->factory_mode ? part->factory_page_us : part->page.typ_us;
	u32 rest_us = (page_us - part->byte_us) * (len - 1) / (MX_PAGE_SIZE - 1);
	struct mx_time time = { part->byte_us + rest_us, part->page.max_us };
	ktime_t start = ktime_get();
	int sr;

	if (len < MX_PAGE_SIZE) {
		mx_sleep(time.typ_us);
		return mx_wait_since(mx, &time, start);
	}

	time.typ_us -= min(mx->early_us, page_us / 2);
	mx_sleep(time.typ_us);
	sr = mx_peek(mx, SPINOR_OP_RDSR);
	if (sr < 0 || !(sr & SR_WIP)) {
		mx->early_us = min(mx->early_us + 1, page_us / 2);
		return sr;
	}
	mx->early_us -= min(mx->early_us, 4U);

	return mx_wait_since(mx, &time, start);
}

/* Program within one page. Returns how much the controller took. */
static int mx_program(struct mx_nor *mx, u32 addr, u32 len, const u8 *data)
{
	ssize_t sent;
	int ret;

	ret = mx_start_change(mx, mx->part->page.max_us);
	if (ret)
		return ret;

	sent = spi_nor_write_data(mx->nor, addr, len, data);
	if (sent <= 0)
		return mx_bus_error(mx, mx->nor->program_opcode, sent ?: -EIO);

	ret = mx_wait_program(mx, sent);
	if (ret < 0)
		return ret;

	return mx_check_change(mx, ret, MX_SCUR_P_FAIL, (struct mx_range){ addr, sent }, data) ?:
	       sent;
}

int mx_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct mx_nor *mx = to_mx(mtd_to_spi_nor(mtd));
	size_t done = 0;
	int ret;

	ret = mx_lock(mx);
	if (ret)
		return ret;

	ret = mx_check_writable(mx, (struct mx_range){ to, len });
	while (ret >= 0 && done < len) {
		u32 addr = to + done;
		u32 n = min_t(size_t, len - done, MX_PAGE_SIZE - addr % MX_PAGE_SIZE);

		/* Programming FFh changes nothing. */
		if (memchr_inv(buf + done, 0xff, n))
			ret = (done ? mx_yield(mx) : 0) ?: mx_program(mx, addr, n, buf + done);
		else
			ret = n;
		done += max(ret, 0);
	}
	mx_unlock(mx);
	*retlen += done;

	return min(ret, 0);
}
