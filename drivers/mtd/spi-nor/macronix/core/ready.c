// SPDX-License-Identifier: GPL-2.0
/* The way in and out of every request, with the recoveries that go with it. */

#include "core.h"

/* After this long without a request, another master may have had the chip. */
#define MX_IDLE_NS		((u64)NSEC_PER_SEC)

/* Note that a request is under way, and say whether the chip must be recovered for it. */
static bool mx_needs_recovery(struct mx_chip *chip)
{
	u64 now = mx_now(chip);

	if (now - chip->last_request >= MX_IDLE_NS)
		mx_doubt(chip);
	chip->last_request = now;

	return mx_may_misread(chip);
}

static int mx_recover_now(struct mx_chip *chip)
{
	int ret = mx_recover(chip);

	chip->last_request = mx_now(chip);

	return ret == -EAGAIN ? -EIO : ret;
}

/* During an erase the chip belongs to the eraser, which recovers it afterwards. */
int mx_make_readable(struct mx_chip *chip)
{
	int ret;

	if (chip->array.phase != MX_NO_ERASE || !mx_needs_recovery(chip))
		return 0;

	ret = mx_recover_now(chip);
	/* A lost freeze should not wait for the next change, but must not fail a read. */
	if (!ret && mx_restore_locks(chip, true) && mx_may_misread(chip))
		ret = mx_recover_now(chip);

	return ret;
}

static int mx_try_make_changeable(struct mx_chip *chip)
{
	bool recover = mx_needs_recovery(chip);
	int ret;

	ret = recover ? mx_recover_now(chip) : mx_watch_modes(chip);
	if (ret)
		return ret;

	ret = mx_restore_locks(chip, recover);
	if (ret)
		return ret;

	/* The look at the modes, or that at the locks, may have found a reset. */
	return mx_may_misread(chip) ? mx_recover_now(chip) : 0;
}

/*
 * Have the chip idle, with all its settings and locks in place. One bad transfer must
 * not leave it in OTP mode, or with its SPBs thawed, so a failed try is repeated.
 */
int mx_make_changeable(struct mx_chip *chip)
{
	u64 start = mx_now(chip);
	unsigned int tries = 0;
	int ret;

	do {
		ret = mx_try_make_changeable(chip);
	} while (ret == -EIO && mx_may_try_again(chip, ++tries, start));

	return ret;
}

static u32 mx_resets(const struct mx_chip *chip)
{
	return chip->bus.health.counts[MX_RESET];
}

/* If this fails, mx_end_change() must not be called. */
int mx_begin_change(struct mx_chip *chip)
{
	int ret = mx_make_changeable(chip);

	chip->resets = mx_resets(chip);

	return ret;
}

/*
 * Returns the result of the change: @result, unless the chip has been reset in the
 * meantime, or can no longer show that it was not. The chip is recovered at once, since a
 * watchdog reset may come before the next request does.
 */
int mx_end_change(struct mx_chip *chip, int result)
{
	int ret;

	chip->last_request = mx_now(chip);
	ret = mx_make_changeable(chip);

	if (mx_resets(chip) != chip->resets)
		return mx_fail(chip, -EIO, "the chip was reset during the request\n");
	if (result)
		ret = result;

	return ret == -EAGAIN ? -EIO : ret;
}

/* Let readers use the idle chip. No other change can run meanwhile. */
int mx_let_readers_in(struct mx_chip *chip)
{
	chip->last_request = mx_now(chip);
	mx_port_share(chip->port, 0);

	return mx_may_misread(chip) ? mx_make_readable(chip) : 0;
}

/**
 * mx_yield() - let readers and other changes in, between two commands of a change
 * @chip: the chip
 * @rest: what the caller has yet to write or erase
 * @pause: zeroed at the start of the change, and updated here
 *
 * The SPBs are frozen here if that is due, so that no long change can keep them open.
 *
 * Return: 0 if the chip is ready for the next command, or an error.
 */
int mx_yield(struct mx_chip *chip, struct mx_range rest, struct mx_pause *pause)
{
	u64 now = mx_now(chip), freeze_at = chip->protect.freeze_at;
	u32 resets = chip->resets;
	bool others_ran;

	/* Otherwise the timer would raise the BP level that the next command must lower again. */
	if (mx_overlap(rest, chip->protect.bp.around))
		mx_bp_put_off_raise(chip);

	chip->last_request = now;
	others_ran = mx_port_yield(chip->port);
	pause->others_ran |= others_ran;
	pause->stop = mx_port_share(chip->port, 0);
	/* Another change has set this for itself. A reset in the pause fails the caller's too. */
	chip->resets = resets;

	if (others_ran || (freeze_at && now >= freeze_at))
		return mx_make_changeable(chip);

	return mx_may_misread(chip) ? mx_make_readable(chip) : 0;
}

/* Set the SPBs of @range, which is whole units. */
int mx_set_spbs(struct mx_chip *chip, struct mx_range range)
{
	struct mx_pause pause = {};
	struct mx_range unit;
	int ret;

	mx_for_each_unit(chip->part, unit, range) {
		ret = mx_yield(chip, (struct mx_range){}, &pause);
		if (ret)
			return ret;
		ret = mx_spb_set(chip, unit.start);
		if (ret)
			return ret;
	}

	return 0;
}
