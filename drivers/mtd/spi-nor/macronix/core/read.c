// SPDX-License-Identifier: GPL-2.0
/* The two requests that can be served during an erase: a read, and a query of the state. */

#include "core.h"

/* How often a read is repeated if its data may not have come from the chip. */
#define MX_READ_RETRIES		2

static int mx_try_read(struct mx_chip *chip, struct mx_range *range, u8 *buf)
{
	int ret;

	ret = mx_make_readable(chip);
	if (ret)
		return ret;
	if (chip->array.phase != MX_NO_ERASE)
		return mx_read_during_erase(chip, range, buf);

	ret = mx_read_array(chip, &chip->modes.reads.main, *range, buf);
	chip->last_request = mx_now(chip);
	if (!ret)
		mx_prove_reads(chip, *range, buf);

	return ret;
}

/**
 * mx_read() - read as much of the array as can be read now
 * @chip: the chip
 * @range: what to read, which is not empty; cut down to what was read
 * @buf: receives the data
 *
 * During an erase, this reads only as much as one suspend allows. If that is nothing, the
 * caller must try again once the erase command has ended.
 *
 * Return: 0 or an error.
 */
int mx_read(struct mx_chip *chip, struct mx_range *range, u8 *buf)
{
	struct mx_range asked = *range;
	int tries, ret = -EAGAIN;

	for (tries = 0; ret == -EAGAIN && tries <= MX_READ_RETRIES; tries++) {
		*range = asked;
		ret = mx_try_read(chip, range, buf);
	}
	if (ret == -EAGAIN)
		ret = mx_fail(chip, -EIO, "cannot get a sound read of %#x\n", range->start);

	/* Recover now, since a watchdog reset may come before the next request does. */
	if (mx_may_misread(chip))
		mx_make_readable(chip);

	return ret;
}

/* Get the MXNOR_STATE_* bits. This works even if the chip's locks cannot be restored. */
int mx_get_state(struct mx_chip *chip, u32 *state)
{
	int ret;

	if (chip->array.phase != MX_NO_ERASE) {
		*state = chip->array.state;
		return 0;
	}

	if (mx_make_ready(chip)) {
		ret = mx_make_readable(chip);
		if (ret)
			return ret;
	}

	return mx_read_state(chip, state);
}
