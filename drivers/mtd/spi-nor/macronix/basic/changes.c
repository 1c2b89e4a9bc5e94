// SPDX-License-Identifier: GPL-2.0
/* Writes and erases at the basic level: waiting for them asleep, and reading them back. */

#include "basic.h"

/* Bounds on the time between polls of an erase, and of anything else that takes long. */
#define MX_ERASE_POLL_MIN_US	2000
#define MX_POLL_MAX_US		50000
/* Some controllers are slow, or wrong, with reads that are not aligned to this. */
#define MX_READ_ALIGN		16

static void mx_basic_note_time(struct mx_basic *basic, u32 us)
{
	struct mx_health *health = &basic->health;
	struct mx_slowest *slowest = basic->work == MX_ERASING ? &health->erase : &health->program;

	if (basic->work == MX_WRITING_PAGES)
		basic->page_us = us;
	if (basic->work >= MX_WRITING_PAGES && us > slowest->us)
		*slowest = (struct mx_slowest){ .us = us, .addr = basic->addr };
}

/* No times are known, so each pause is a share of the time so far, or of the last page's. */
static u32 mx_basic_pause_us(const struct mx_basic *basic, u32 busy_us)
{
	if (basic->work == MX_ERASING)
		return clamp_t(u32, busy_us / 16, MX_ERASE_POLL_MIN_US, MX_POLL_MAX_US);
	if (basic->work == MX_WRITING_PAGES && !busy_us)
		return min_t(u32, basic->page_us / 4 * 3, MX_POLL_MAX_US);

	return min_t(u32, busy_us / 32, MX_POLL_MAX_US);
}

/* Returns 1 if the chip is ready, 0 if it is busy, or an error. */
static int mx_basic_poll(struct spi_nor *nor)
{
	struct mx_basic *basic = to_basic(nor);
	bool heard, writing = basic->work == MX_WRITING_BYTES || basic->work == MX_WRITING_PAGES;
	u8 status;
	int ret;

	ret = spi_nor_read_sr(nor, nor->bouncebuf);
	if (ret)
		return ret;
	status = nor->bouncebuf[0];

	/*
	 * Undriven lines read as FFh, which passes for busy, or as 00h, which passes for ready.
	 * After a program the read-back finds out the second case, which saves asking here.
	 */
	if (status == 0xff || (!status && !writing)) {
		ret = mx_hear_status(basic->chip, &status, &heard);
		if (ret)
			return ret;
		if (!heard)
			return mx_fail_silent(basic->chip);
	}

	return !(status & MX_SR_WIP);
}

/* The SPI NOR core calls this in a tight loop until the chip is ready. */
int mx_basic_ready(struct spi_nor *nor)
{
	struct mx_basic *basic = to_basic(nor);
	int ready = mx_basic_poll(nor);
	ktime_t now = ktime_get();
	u32 busy_us = basic->busy_since ? ktime_us_delta(now, basic->busy_since) : 0;

	if (ready) {
		basic->busy_since = 0;
		mx_basic_note_time(basic, busy_us);
		return ready;
	}

	if (!basic->busy_since)
		basic->busy_since = now;
	mx_sleep_us(mx_basic_pause_us(basic, busy_us));

	return 0;
}

/* Check a program of @data, or an erase if that is NULL. @good is set to how much is right. */
static int mx_basic_read_back(struct spi_nor *nor, struct mx_range range, const u8 *data, u32 *good)
{
	struct mx_basic *basic = to_basic(nor);
	struct mx_range aligned, piece;
	const u8 *back, *wrong;
	size_t got;
	int ret;

	for (*good = 0; *good < range.len; *good += piece.len) {
		aligned = mx_between(round_down(range.start + *good, MX_READ_ALIGN),
				     round_up(mx_end(range), MX_READ_ALIGN));
		aligned.len = min(aligned.len, MX_BUFFER_SIZE);
		piece = mx_intersection(aligned, range);
		back = basic->buf + (piece.start - aligned.start);

		got = 0;
		ret = mx_basic_read(&nor->mtd, aligned.start, aligned.len, &got, basic->buf);
		if (ret)
			return ret;

		wrong = mx_find_wrong_byte(back, data ? data + *good : NULL, piece.len);
		if (wrong) {
			*good += wrong - back;
			basic->health.counts[data ? MX_PROGRAM_FAILURE : MX_ERASE_FAILURE]++;
			dev_err_ratelimited(nor->dev, "%s failed: %#x reads back as %02Xh\n",
					    data ? "program" : "erase", range.start + *good, *wrong);
			return -EIO;
		}
	}

	return 0;
}

static void mx_basic_begin(struct mx_basic *basic, enum mx_work work, u32 addr)
{
	mutex_lock(&basic->lock);
	basic->work = work;
	basic->addr = addr;
	basic->busy_since = 0;
}

static int mx_basic_end(struct mx_basic *basic, int result)
{
	if (result == -ETIMEDOUT)
		basic->health.counts[MX_TIMEOUT]++;
	basic->work = MX_OTHER_WORK;
	mutex_unlock(&basic->lock);

	return result;
}

static int mx_basic_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			  const u8 *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	struct mx_basic *basic = to_basic(nor);
	u32 good;
	int ret;

	mx_basic_begin(basic, len >= MX_PAGE_SIZE ? MX_WRITING_PAGES : MX_WRITING_BYTES, to);
	ret = basic->write(mtd, to, len, retlen, buf);
	if (!ret && basic->read_back) {
		ret = mx_basic_read_back(nor, (struct mx_range){ to, len }, buf, &good);
		*retlen = good;
	}

	return mx_basic_end(basic, ret);
}

/* Erase the 64 KiB at @addr with one command. */
static int mx_basic_erase_block(struct spi_nor *nor, u32 addr)
{
	u8 sector_opcode = nor->erase_opcode;
	int ret;

	ret = mx_take_nor_lock(nor);
	if (ret)
		return ret;

	nor->erase_opcode = to_basic(nor)->block_opcode;
	ret = spi_nor_write_enable(nor);
	if (!ret)
		ret = spi_nor_erase_sector(nor, addr);
	nor->erase_opcode = sector_opcode;
	if (!ret)
		ret = spi_nor_wait_till_ready(nor);
	if (!ret)
		ret = spi_nor_write_disable(nor);
	spi_nor_unlock_and_unprep(nor);

	return ret;
}

/* Erase the start of @rest: a block, or what the SPI NOR core is to do. @piece says how much. */
static int mx_basic_erase_piece(struct spi_nor *nor, struct mx_range rest, struct mx_range *piece)
{
	struct mx_basic *basic = to_basic(nor);
	struct erase_info instr;

	/* For the whole chip, the SPI NOR core has a single command. */
	*piece = rest;
	if (basic->block_opcode && rest.len != nor->mtd.size) {
		piece->len = min(rest.len, SZ_64K - rest.start % SZ_64K);
		if (piece->len == SZ_64K)
			return mx_basic_erase_block(nor, piece->start);
	}

	instr = (struct erase_info){ .addr = piece->start, .len = piece->len };

	return basic->erase(&nor->mtd, &instr);
}

static int mx_basic_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mx_range piece, rest = { instr->addr, instr->len };
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	struct mx_basic *basic = to_basic(nor);
	int ret = 0;
	u32 good;

	/* The SPI NOR core checks only the length, and would erase cells before the range. */
	if (!mtd->numeraseregions && (rest.start | rest.len) % mx_smallest_erase(mtd))
		return mx_refuse(basic->chip, -EINVAL, "erase of %#x+%#x is not aligned to %#x\n",
				 rest.start, rest.len, mx_smallest_erase(mtd));

	/* Other changes get in between two pieces. */
	for (; !ret && rest.len; rest = mx_between(mx_end(piece), mx_end(rest))) {
		good = 0;
		mx_basic_begin(basic, MX_ERASING, rest.start);
		ret = mx_basic_erase_piece(nor, rest, &piece);
		if (!ret && basic->read_back)
			ret = mx_basic_read_back(nor, piece, NULL, &good);
		if (mx_basic_end(basic, ret))
			instr->fail_addr = piece.start + min(good, piece.len - 1);
	}

	return ret;
}

/*
 * The SPI NOR core keeps one erase size, and with 4 KiB it takes about twice as long as the
 * chip needs. Returns the opcode for 64 KiB if the entry or SFDP lists one, or else 0.
 */
static u8 mx_find_block_opcode(struct spi_nor *nor)
{
	const struct spi_nor_erase_type *types = nor->params->erase_map.erase_type;
	bool opcodes_4b = nor->erase_opcode == SPINOR_OP_BE_4K_4B;
	struct mx_op op = {
		.opcode = opcodes_4b ? SPINOR_OP_SE_4B : SPINOR_OP_SE,
		.opcode_wires = 1, .addr_bytes = nor->addr_nbytes, .addr_wires = 1,
	};
	unsigned int i;

	if (nor->mtd.numeraseregions || (!opcodes_4b && nor->erase_opcode != SPINOR_OP_BE_4K))
		return 0;

	for (i = 0; i < SNOR_ERASE_TYPE_MAX; i++)
		if (types[i].size == SZ_64K &&
		    (types[i].opcode == SPINOR_OP_SE || types[i].opcode == op.opcode))
			return mx_port_accepts(to_basic(nor)->chip->port, &op) ? op.opcode : 0;

	return 0;
}

void mx_basic_attach_changes(struct spi_nor *nor)
{
	struct mx_basic *basic = to_basic(nor);
	struct mtd_info *mtd = &nor->mtd;

	basic->block_opcode = mx_find_block_opcode(nor);
	basic->write = mtd->_write;
	basic->erase = mtd->_erase;
	mtd->_write = mx_basic_write;
	if (basic->erase)
		mtd->_erase = mx_basic_erase;
}
