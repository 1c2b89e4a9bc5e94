// SPDX-License-Identifier: GPL-2.0
/*
 * MEMUNLOCK and MEMLOCK. Tools such as fw_setenv unlock a range, write it, lock it
 * again and ignore any error. So an unlock notes what it opens in chip->was_locked,
 * and a lock that cannot be granted in full still brings that back.
 */

#include "chip.h"

static int mx_note_locked(struct mx_chip *chip, struct mx_range range)
{
	struct mx_range locked, sector = { range.start, MX_SECTOR_SIZE };
	int ret;

	if (!chip->wpsel) {
		ret = mx_bp_get(chip, &locked);
		if (ret)
			return ret;

		mx_sectors_assign(chip->was_locked, mx_common(range, locked), true);

		return 0;
	}

	for (; sector.start < mx_end(range); sector.start += sector.len)
		if (!mx_should_be_open(chip, sector.start) || mx_sectors_any(chip->guarded, sector))
			mx_sectors_assign(chip->was_locked, sector, true);

	return 0;
}

int mx_unlock(struct mx_chip *chip, struct mx_range range)
{
	int ret;

	/* There, what somebody has opened on purpose must stay open after the next tool. */
	if (chip->plan.board.no_memlock)
		mx_sectors_assign(chip->was_locked, mx_whole_sectors(range), false);

	ret = mx_note_locked(chip, mx_whole_sectors(range));
	if (ret)
		return ret;

	return mx_set_locked(chip, range, false);
}

static int mx_lock_as_before(struct mx_chip *chip, struct mx_range range)
{
	struct mx_range run, rest = mx_whole_sectors(range);
	int ret;

	for (;;) {
		run = mx_sectors_first_run(chip->was_locked, rest);
		if (!run.len)
			return 0;

		ret = mx_set_locked(chip, run, true);
		if (ret)
			return ret;

		rest = mx_between(mx_end(run), mx_end(rest));
	}
}

/* The boot loader cannot unlock, but it has lived with the locks that were there. */
static int mx_lock_no_more(struct mx_chip *chip, struct mx_range range)
{
	int ret;

	ret = mx_lock_as_before(chip, range);
	if (ret)
		return ret;

	if (!mx_is_whole_sectors(range) || !mx_sectors_all(chip->was_locked, range))
		return mx_refuse(chip, -EOPNOTSUPP,
				 "locking is turned off by macronix,no-memlock\n");

	return 0;
}

int mx_lock(struct mx_chip *chip, struct mx_range range)
{
	int ret;

	if (chip->plan.board.no_memlock)
		return mx_lock_no_more(chip, range);

	ret = mx_set_locked(chip, range, true);
	if (!ret)
		mx_sectors_assign(chip->was_locked, range, false);
	if (ret != -EINVAL)
		return ret;

	/* If all of it was locked before, that is the request that has just been refused. */
	if (mx_is_whole_sectors(range) && mx_sectors_all(chip->was_locked, range))
		return -EINVAL;

	ret = mx_lock_as_before(chip, range);

	return ret ? ret : -EINVAL;
}
