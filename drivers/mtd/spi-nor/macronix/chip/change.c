// SPDX-License-Identifier: GPL-2.0
/* One program or erase of the array, and the verdict on it. */

#include "chip.h"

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
 * mx_check_change() - what does the chip say of the program or erase that just ended?
 * @chip: the chip
 * @status: its status register since then
 * @flag: the fail flag for that kind of operation; the other may be stale
 * @addr: where it was
 * @read_back: set if the chip's word is not enough
 *
 * A reset in mid-operation leaves no flag, so only reading back shows it.
 *
 * Return: 0 unless it has failed.
 */
static int mx_check_change(struct mx_chip *chip, u8 status, u8 flag, u32 addr, bool *read_back)
{
	bool failed;
	int ret;

	if (mx_has(chip, MX_HAS_SECURITY)) {
		ret = mx_read_fail_flag(chip, flag, &failed);
		if (ret)
			return ret;
		if (failed) {
			bool program = flag == MX_SCUR_P_FAIL;

			mx_doubt(chip);
			mx_count(chip, program ? MX_PROGRAM_FAILURE : MX_ERASE_FAILURE);
			return mx_fail(chip, -EIO, "%s failed at %#x: the chip set its fail flag\n",
				       program ? "program" : "erase", addr);
		}
	}

	/* WEL is still set after a command that the chip missed. */
	*read_back = chip->plan.board.read_back || status & SR_WEL;
	if (status & SR_WEL)
		return mx_send(chip, MX_CMD_WRITE_DISABLE);

	return 0;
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

	time.typ_us = page_us;
	if (len < MX_PAGE_SIZE)
		time.typ_us = part->byte_us +
			      (page_us - part->byte_us) * (len - 1) / (MX_PAGE_SIZE - 1);
	time.typ_us -= min(chip->early_us, time.typ_us / 2);

	return time;
}

/*
 * Sleep through most of a program. A page is over too soon to poll all along,
 * so chip->early_us follows this chip's pace and this system's wake-up latency:
 * it grows while the first poll finds the chip done, and shrinks otherwise.
 */
static int mx_wait_program(struct mx_chip *chip, ktime_t sent, u8 *status)
{
	int ret;

	/* A controller that took this long to send it may have waited for the chip too. */
	if (ktime_us_delta(chip->job.started, sent) > chip->job.time.typ_us / 2) {
		ret = mx_poll(chip, status);
		if (ret)
			return ret;
		if (!(*status & SR_WIP))
			return 0;
	}

	mx_sleep(chip->job.time.typ_us);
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
	bool read_back;
	ktime_t sent;
	u8 status;
	int ret;

	ret = mx_enable_change(chip);
	if (ret)
		return ret;

	sent = ktime_get();
	ret = mx_send_page(chip, MX_CMD_PROGRAM, range, data);
	mx_start_job(chip, mx_program_time(chip, range->len));
	if (ret)
		return ret;

	ret = mx_wait_program(chip, sent, &status);
	if (ret)
		return ret;

	mx_note_time(chip, &chip->health.program, range->start, mx_page_us(chip));

	ret = mx_check_change(chip, status, MX_SCUR_P_FAIL, range->start, &read_back);
	if (ret)
		return ret;
	if (!read_back)
		return 0;

	return mx_read_back(chip, &chip->plan.reads.main, *range, data);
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

/* The erase of @block has just ended with @status. The caller does any @read_back. */
int mx_check_erase(struct mx_chip *chip, u8 status, struct mx_range block, bool *read_back)
{
	int ret;

	mx_note_time(chip, &chip->health.erase, block.start, chip->job.time.typ_us);

	ret = mx_check_change(chip, status, MX_SCUR_E_FAIL, block.start, read_back);
	if (ret)
		return ret;

	/* WP# is the one protection that the driver cannot see beforehand. */
	if (mx_family(chip)->quiet_erase_refusal && chip->wpsel && !(status & mx_fields(chip)->qe))
		*read_back = true;

	return 0;
}
