// SPDX-License-Identifier: GPL-2.0
/*
 * Making the chip ready for a request, and checking afterwards that it stayed so. Both recover
 * the chip if a failure, a reset or another master may have left it in an unknown state.
 */

#include "core.h"

/* After this long without a request, another master may have had the chip. */
#define MX_IDLE_NS		((u64)NSEC_PER_SEC)

/* Note that a request is under way, and say whether the chip must be recovered for it. */
static bool mx_must_recover(struct mx_chip *chip)
{
	u64 now = mx_now(chip);

	if (now - chip->last_request >= MX_IDLE_NS)
		mx_need_recovery(chip);
	chip->last_request = now;

	return mx_may_misread(chip);
}

static int mx_recover_now(struct mx_chip *chip)
{
	int ret = mx_recover(chip);

	chip->last_request = mx_now(chip);

	return ret == -EAGAIN ? -EIO : ret;
}

/* Make the chip ready for a read. During an erase only the eraser may recover the chip. */
int mx_make_readable(struct mx_chip *chip)
{
	int ret;

	if (chip->array.phase != MX_NO_ERASE || !mx_must_recover(chip))
		return 0;

	ret = mx_recover_now(chip);
	/*
	 * Restore a lost freeze or lock right away. If that fails, the read goes on all the
	 * same.
	 */
	if (!ret && mx_restore_locks(chip, true) && mx_may_misread(chip))
		ret = mx_recover_now(chip);

	return ret;
}

static int mx_try_make_ready(struct mx_chip *chip)
{
	bool recover = mx_must_recover(chip);
	int ret;

	ret = recover ? mx_recover_now(chip) : mx_watch_modes(chip);
	if (ret)
		return ret;

	ret = mx_restore_locks(chip, recover);
	if (ret)
		return ret;

	/* The check of the read modes, or that of the locks, may have found a reset. */
	return mx_may_misread(chip) ? mx_recover_now(chip) : 0;
}

/*
 * Make the chip idle, with all its settings and locks in place. One bad transfer must not leave
 * the chip in OTP mode, or with its SPBs thawed, so a failed try is repeated.
 */
int mx_make_ready(struct mx_chip *chip)
{
	u64 start = mx_now(chip);
	unsigned int tries = 0;
	int ret;

	do {
		ret = mx_try_make_ready(chip);
	} while (ret == -EIO && mx_may_try_again(chip, ++tries, start));

	return ret;
}

static u32 mx_resets(const struct mx_chip *chip)
{
	return chip->bus.health.counts[MX_RESET];
}

/* Begin a request that needs an idle chip. If this fails, mx_end_exclusive() must not be called. */
int mx_begin_exclusive(struct mx_chip *chip)
{
	int ret = mx_make_ready(chip);

	chip->resets = mx_resets(chip);

	return ret;
}

/*
 * End the request, and return its result. That is @result, unless the chip has been reset
 * during the request, or has stopped answering so that a reset cannot be ruled out. The chip is
 * recovered at once, since a watchdog reset may come before the next request does.
 */
int mx_end_exclusive(struct mx_chip *chip, int result)
{
	int ret;

	chip->last_request = mx_now(chip);
	ret = mx_make_ready(chip);

	if (mx_resets(chip) != chip->resets)
		return mx_fail(chip, -EIO, "the chip was reset during the request\n");
	if (result)
		ret = result;

	return ret == -EAGAIN ? -EIO : ret;
}
