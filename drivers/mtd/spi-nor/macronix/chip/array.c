// SPDX-License-Identifier: GPL-2.0
/* Reading, programming and erasing, and finding out whether a change took place. */

#include "chip.h"

int mx_read(struct mx_chip *chip, const struct mx_read *read, struct mx_range range, u8 *buf)
{
	struct mx_range piece;
	int ret;

	while (range.len) {
		piece = range;
		ret = mx_read_piece(chip, read, &piece, buf);
		if (ret)
			return ret;

		range.start += piece.len;
		range.len -= piece.len;
		buf += piece.len;
	}

	return 0;
}

/*
 * Check a program of @data, or an erase if that is NULL, by reading back.
 * Programming only clears bits, so those that were already clear may stay so.
 */
int mx_read_back(struct mx_chip *chip, const struct mx_read *read, struct mx_range range,
		 const u8 *data)
{
	struct spi_nor *nor = chip->plan.nor;
	u8 *back = nor->bouncebuf;
	struct mx_range piece;
	u32 done, i;
	int ret;

	for (done = 0; done < range.len; done += piece.len) {
		piece.start = range.start + done;
		piece.len = min_t(u32, range.len - done, nor->bouncebuf_size);
		ret = mx_read(chip, read, piece, back);
		if (ret)
			return ret;

		for (i = 0; i < piece.len; i++)
			if (data ? back[i] & ~data[done + i] : back[i] != 0xff)
				return mx_fail(chip, -EIO, "%s failed: %#x reads back as %02Xh\n",
					       data ? "program" : "erase", piece.start + i,
					       back[i]);
	}

	return 0;
}

/* What precedes a program or erase command. */
static int mx_enable_change(struct mx_chip *chip)
{
	int ret;

	ret = mx_write_enable(chip);
	if (ret)
		return ret;
	if (chip->factory_mode)
		return mx_send(chip, MX_CMD_FACTORY_MODE);

	return 0;
}

/* A single read is enough to see the flag clear; that it is set must be confirmed. */
static int mx_read_fail_flag(struct mx_chip *chip, u8 flag, bool *set)
{
	u8 security;
	int ret;

	ret = mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security);
	if (!ret && security & flag)
		ret = mx_read_security(chip, &security);
	*set = security & flag;

	return ret;
}

/**
 * mx_check_change() - did the chip do the program or erase that just ended?
 * @chip: the chip
 * @status: its status register since then
 * @range: what should have changed
 * @data: what was programmed, or NULL for an erase
 *
 * Return: 0 if it did.
 */
static int mx_check_change(struct mx_chip *chip, u8 status, struct mx_range range, const u8 *data)
{
	bool failed;
	int ret;

	if (mx_has(chip, MX_HAS_SECURITY)) {
		/* The flag for the other kind of operation may be stale. */
		ret = mx_read_fail_flag(chip, data ? MX_SCUR_P_FAIL : MX_SCUR_E_FAIL, &failed);
		if (ret)
			return ret;
		if (failed) {
			mx_doubt(chip);
			return mx_fail(chip, -EIO, "%s failed at %#x: the chip set its fail flag\n",
				       data ? "program" : "erase", range.start);
		}
		if (!(status & SR_WEL))
			return 0;
	}

	/* No flags, or WEL is still set as after a command that the chip missed. */
	if (status & SR_WEL) {
		ret = mx_send(chip, MX_CMD_WRITE_DISABLE);
		if (ret)
			return ret;
	}

	return mx_read_back(chip, &chip->plan.reads.main, range, data);
}

static u32 mx_page_us(const struct mx_chip *chip)
{
	const struct mx_part *part = chip->plan.part;

	return chip->factory_mode ? part->factory_page_us : part->page.typ_us;
}

/* When to look first at a program of @len bytes, and the longest that it may take. */
static struct mx_time mx_program_time(const struct mx_chip *chip, u32 len)
{
	const struct mx_part *part = chip->plan.part;
	u32 page_us = mx_page_us(chip);
	struct mx_time time = { .max_us = part->page.max_us };

	if (len == MX_PAGE_SIZE)
		time.typ_us = page_us - min(chip->early_us, page_us / 2);
	else
		time.typ_us = part->byte_us +
			      (page_us - part->byte_us) * (len - 1) / (MX_PAGE_SIZE - 1);

	return time;
}

/*
 * Sleep through most of a program. A page is over too soon to poll all along,
 * so chip->early_us follows this chip's pace and this system's wake-up latency:
 * it grows while the first poll finds the chip done, and shrinks otherwise.
 */
static int mx_wait_program(struct mx_chip *chip, u32 len, u8 *status)
{
	int ret;

	mx_sleep(chip->job.time.typ_us);
	if (len < MX_PAGE_SIZE)
		return mx_wait(chip, status);

	ret = mx_poll(chip, status);
	if (ret)
		return ret;
	if (!(*status & SR_WIP)) {
		chip->early_us = min(chip->early_us + 1, mx_page_us(chip) / 2);
		return 0;
	}
	chip->early_us -= min(chip->early_us, 4U);

	return mx_wait(chip, status);
}

/* Program within one page. @range is cut down to what the controller took. */
int mx_program_page(struct mx_chip *chip, struct mx_range *range, const u8 *data)
{
	u8 status;
	int ret;

	ret = mx_enable_change(chip);
	if (ret)
		return ret;

	ret = mx_send_page(chip, MX_CMD_PROGRAM, range, data);
	mx_start_job(chip, mx_program_time(chip, range->len));
	if (ret)
		return ret;

	ret = mx_wait_program(chip, range->len, &status);
	if (ret)
		return ret;

	return mx_check_change(chip, status, *range, data);
}

static const enum mx_cmd mx_erase_cmds[MX_ERASE_KINDS] = {
	[MX_ERASE_4K] = MX_CMD_ERASE_4K,
	[MX_ERASE_32K] = MX_CMD_ERASE_32K,
	[MX_ERASE_64K] = MX_CMD_ERASE_64K,
	[MX_ERASE_CHIP] = MX_CMD_ERASE_CHIP,
};

static struct mx_time mx_erase_time(const struct mx_chip *chip, enum mx_erase_kind kind)
{
	struct mx_time time = chip->plan.part->erase[kind];

	if (chip->factory_mode)
		time.typ_us = chip->plan.part->factory_erase_us[kind];

	return time;
}

/*
 * The command to start @rest with. The sizes nest, so it is the largest one
 * that fits and is no slower than the best way to do its block in pieces.
 */
enum mx_erase_kind mx_best_erase(const struct mx_chip *chip, struct mx_range rest,
				 enum mx_erase_kind largest)
{
	enum mx_erase_kind kind, best = MX_ERASE_4K;

	for (kind = MX_ERASE_32K; kind <= largest; kind++) {
		u32 size = mx_erase_size(chip->plan.part, kind);
		u64 pieces = size / mx_erase_size(chip->plan.part, best);

		if (!chip->plan.commands[mx_erase_cmds[kind]] ||
		    !IS_ALIGNED(rest.start, size) || size > rest.len || pieces == 1)
			continue;
		if (mx_erase_time(chip, kind).typ_us <= pieces * mx_erase_time(chip, best).typ_us)
			best = kind;
	}

	return best;
}

/*
 * Under WPSEL the BP bits protect nothing, but may still stop a chip erase; and
 * one that a low WP# makes skip every block may flag nothing.
 */
int mx_largest_erase(struct mx_chip *chip, enum mx_erase_kind *largest)
{
	const struct mx_fields *fields = mx_fields(chip);
	u8 status;
	int ret;

	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;

	if (status & fields->bp || (chip->wpsel && !(status & fields->qe)))
		*largest = MX_ERASE_64K;
	else
		*largest = MX_ERASE_CHIP;

	return 0;
}

int mx_start_erase(struct mx_chip *chip, enum mx_erase_kind kind, u32 addr)
{
	int ret;

	ret = mx_enable_change(chip);
	if (ret)
		return ret;

	ret = mx_send_with(chip, mx_erase_cmds[kind], addr, NULL);
	mx_start_job(chip, mx_erase_time(chip, kind));

	return ret;
}

/* Did the erase of @block take place? It has just ended with @status. */
int mx_check_erase(struct mx_chip *chip, u8 status, struct mx_range block)
{
	return mx_check_change(chip, status, block, NULL);
}
