// SPDX-License-Identifier: GPL-2.0
/*
 * A read of the array. One that meets an erase suspends it, reads and resumes in
 * one hold of the bus, or else waits for the erase command to end.
 */

#include "request.h"

/* Bus time granted to reads per suspend; it bounds how far an erase slows. */
#define MX_SUSPEND_READ_US	500
#define MX_SUSPEND_READ_MIN	64U
#define MX_SUSPEND_READ_MAX	65536U
/* Some controllers get a wide read of a few bytes wrong, so no such rest is left over. */
#define MX_SHORTEST_REST	16U
/* How often a read is repeated whose data could not be trusted. */
#define MX_READ_RETRIES		2

/* How much of @len to read now, if @limit is about the most. */
static u32 mx_cut_to(u32 len, u32 limit)
{
	return limit && len < limit + MX_SHORTEST_REST ? len : limit;
}

/*
 * Read for as long as a suspend may last, and cut @range down to that. Controllers
 * can be far slower than their clock, so each piece is sized by the pace so far.
 */
static int mx_read_in_budget(struct mx_chip *chip, const struct mx_read *read,
			     struct mx_range *range, u8 *buf)
{
	struct mx_range piece = { range->start, mx_cut_to(range->len, MX_SUSPEND_READ_MIN) };
	ktime_t start = ktime_get();
	u32 done = 0, more;
	s64 spent_us;
	int ret;

	while (piece.len) {
		ret = mx_read(chip, read, piece, buf + done);
		if (ret)
			return ret;
		done += piece.len;

		spent_us = ktime_us_delta(ktime_get(), start) + 1;
		if (spent_us >= MX_SUSPEND_READ_US)
			break;

		more = done * (u32)(MX_SUSPEND_READ_US - spent_us) / (u32)spent_us;
		piece.start = range->start + done;
		piece.len = mx_cut_to(range->len - done, round_down(more, MX_SUSPEND_READ_MIN));
	}
	range->len = done;

	return 0;
}

/* Read the start of @range in one suspend. It is left empty if the erase would not stop. */
static int mx_read_suspended(struct mx_nor *mx, const struct mx_read *read,
			     struct mx_range *range, u8 *buf)
{
	struct mx_chip *chip = &mx->chip;
	int ret;

	ret = mx_suspend_erase(chip);
	if (ret == -ETIMEDOUT) {
		mx->erase.phase = MX_ERASE_EXCLUSIVE;
		range->len = 0;
		ret = 0;
	} else if (!ret) {
		ret = mx_read_in_budget(chip, read, range, buf);
	}
	mx_resume_erase(chip);

	return ret;
}

/* Read the start of @range. It is cut down to what was read, which may be nothing. */
static int mx_read_during_erase(struct mx_nor *mx, struct mx_range *range, u8 *buf)
{
	const struct mx_reads *reads = &mx->chip.plan.reads;
	const struct mx_read *read = &reads->high;

	range->len = mx_cut_to(range->len, MX_SUSPEND_READ_MAX);
	if (range->start < SZ_16M && reads->low.usable) {
		read = &reads->low;
		range->len = min_t(u32, range->len, SZ_16M - range->start);
	}

	if (mx->erase.phase == MX_ERASE_SHARED && read->usable && !mx_may_misread(&mx->chip) &&
	    !mx_overlap(*range, mx->erase.block))
		return mx_read_suspended(mx, read, range, buf);

	range->len = 0;

	return mx_park(mx);
}

static int mx_read_all(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done)
{
	struct mx_chip *chip = &mx->chip;
	unsigned int retries = 0;
	struct mx_range piece;
	int ret;

	for (;;) {
		piece = (struct mx_range){ range.start + *done, range.len - *done };
		if (mx->erase.phase == MX_NO_ERASE)
			ret = mx_read(chip, &chip->plan.reads.main, piece, buf + *done);
		else
			ret = mx_read_during_erase(mx, &piece, buf + *done);

		if (ret == -EAGAIN) {
			if (retries++ == MX_READ_RETRIES)
				return mx_fail(chip, -EIO, "cannot get a sound read of %#x\n",
					       piece.start);
		} else if (ret) {
			return ret;
		} else if (piece.len) {
			*done += piece.len;
			if (*done == range.len)
				return 0;
			/* Between two suspends, the eraser and other readers get their turn. */
			mx_pass_bus(mx);
		}

		ret = mx_ready_to_read(mx);
		if (ret)
			return ret;
	}
}

/* @done says how much was read, after an error too. */
int mx_request_read(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done)
{
	struct mx_chip *chip = &mx->chip;
	unsigned int resets;
	int ret;

	*done = 0;
	if (!range.len)
		return 0;

	ret = mx_begin_read(mx);
	if (ret)
		return ret;

	resets = mx_resets(chip);
	ret = mx_read_all(mx, range, buf, done);

	if (!ret)
		mx_offer_sample(mx, range, buf);

	/*
	 * Repair at once: a watchdog reset may come before the next request does,
	 * and a lost freeze should not wait for one. Neither affects the result.
	 */
	if (ret != -EINTR && mx_may_misread(chip))
		mx_ready_to_read(mx);
	if (!ret && mx_resets(chip) != resets && mx->erase.phase == MX_NO_ERASE)
		mx_repair(chip);
	mx_end_read(mx);

	return ret;
}
