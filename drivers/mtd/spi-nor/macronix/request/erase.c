// SPDX-License-Identifier: GPL-2.0
/*
 * An erase, in the quickest commands that cover it. A block that reads blank is
 * erased all the same: an interrupted erase can look like that.
 *
 * The eraser keeps mx->change, which shuts out every other change, and drops the
 * bus while it sleeps.
 */

#include <linux/sched/signal.h>

#include "request.h"

#define MX_ERASE_TRIES	2

/* Wait for the erase of @block that was just sent. @status is the one after it. */
static int mx_await_erase(struct mx_nor *mx, enum mx_erase_kind kind, struct mx_range block,
			  u8 *status)
{
	struct mx_erase *erase = &mx->erase;
	struct mx_chip *chip = &mx->chip;
	u32 delay;
	int ret;

	erase->block = block;
	if (mx_has(chip, MX_HAS_SUSPEND) && kind != MX_ERASE_CHIP && !chip->factory_mode)
		erase->phase = MX_ERASE_SHARED;
	else
		erase->phase = MX_ERASE_EXCLUSIVE;

	do {
		delay = mx_poll_delay(chip);
		mutex_unlock(&chip->bus);
		mx_sleep(delay);
		mx_take_bus(mx, MX_UNKILLABLE);
		ret = mx_poll_erase(chip, status);
	} while (!ret && *status & SR_WIP);

	erase->phase = MX_NO_ERASE;
	WRITE_ONCE(erase->abandoned, ret == -EINTR);
	WRITE_ONCE(erase->done, erase->done + 1);
	wake_up_all(&mx->wait);

	return ret;
}

/* Piece by piece, with room for readers in between. */
static int mx_check_blank(struct mx_nor *mx, struct mx_range block)
{
	struct mx_chip *chip = &mx->chip;
	struct mx_range piece;
	int ret;

	for (piece.start = block.start; piece.start < mx_end(block); piece.start += piece.len) {
		piece.len = min_t(u32, mx_end(block) - piece.start, chip->plan.nor->bouncebuf_size);
		if (mx_job_killed(chip))
			return -EINTR;

		ret = mx_yield(mx);
		if (ret)
			return ret;
		ret = mx_read_back(chip, &chip->plan.reads.main, piece, NULL);
		if (ret)
			return ret;
	}

	return 0;
}

static int mx_erase_block(struct mx_nor *mx, enum mx_erase_kind kind, struct mx_range block)
{
	bool read_back;
	int tries, ret;
	u8 status;

	/* A command that was missed leaves WEL set, and perhaps a block that only looks blank. */
	for (tries = 0; tries < MX_ERASE_TRIES; tries++) {
		ret = mx_yield(mx);
		if (ret)
			return ret;
		ret = mx_start_erase(&mx->chip, kind, block.start);
		if (ret)
			return ret;
		ret = mx_await_erase(mx, kind, block, &status);
		if (ret)
			return ret;

		ret = mx_check_erase(&mx->chip, status, block, &read_back);
		if (ret)
			return ret;
		if (!(status & SR_WEL))
			break;
	}
	if (!read_back)
		return 0;

	return mx_check_blank(mx, block);
}

/* File systems erase no more than this, and so it is not cut short by a signal. */
static bool mx_is_one_erase_block(const struct mx_nor *mx, struct mx_range range)
{
	return range.len <= mx->chip.plan.nor->mtd.erasesize;
}

static int mx_erase_all(struct mx_nor *mx, struct mx_range rest, u64 *fail_addr)
{
	bool may_stop = !mx_is_one_erase_block(mx, rest);
	struct mx_chip *chip = &mx->chip;
	enum mx_erase_kind kind, largest;
	struct mx_range block;
	int ret;

	lockdep_assert_held(&mx->change);

	ret = mx_make_writable(chip, rest);
	if (ret)
		return ret;
	ret = mx_read_state(chip, &mx->erase.state);
	if (ret)
		return ret;
	ret = mx_largest_erase(chip, &largest);
	if (ret)
		return ret;

	while (rest.len) {
		kind = mx_best_erase(chip, rest, largest);
		block = (struct mx_range){ rest.start, mx_erase_size(chip->plan.part, kind) };
		ret = mx_erase_block(mx, kind, block);
		if (ret) {
			*fail_addr = block.start;
			return ret;
		}

		rest.start += block.len;
		rest.len -= block.len;
		if (rest.len && may_stop && fatal_signal_pending(current))
			return -EINTR;
	}

	return 0;
}

/* @fail_addr is set if one command fails. */
int mx_request_erase(struct mx_nor *mx, struct mx_range range, u64 *fail_addr)
{
	int ret;

	ret = mx_is_one_erase_block(mx, range) ? mx_begin_write(mx) : mx_begin_change(mx);
	if (ret)
		return ret;
	ret = mx_erase_all(mx, range, fail_addr);

	return mx_end_change(mx, ret);
}
