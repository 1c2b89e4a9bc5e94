// SPDX-License-Identifier: GPL-2.0
/* The pauses in a long request, in which other callers get to use the chip. */

#include "core.h"

/* Let readers use the idle chip. No other exclusive request can run meanwhile. */
int mx_let_readers_in(struct mx_chip *chip)
{
	chip->last_request = mx_now(chip);
	mx_port_share(chip->port, 0);

	return mx_may_misread(chip) ? mx_make_readable(chip) : 0;
}

/**
 * mx_yield() - let other requests in, between two commands of a long request
 * @chip: the chip
 * @rest: what the caller has yet to write or erase
 * @pause: zeroed at the start of the request, and updated here
 *
 * The SPBs are frozen here if that is due, so that no long request can keep them open.
 *
 * Return: 0 if the chip is ready for the next command, or an error.
 */
int mx_yield(struct mx_chip *chip, struct mx_range rest, struct mx_pause *pause)
{
	u64 now = mx_now(chip), freeze_at = chip->protect.freeze_at;
	u32 resets = chip->resets;
	bool others_ran;

	/* Otherwise the timer would raise the BP level that the next command must lower again. */
	if (mx_overlaps(rest, chip->protect.bp.around))
		mx_bp_put_off_raise(chip);

	chip->last_request = now;
	others_ran = mx_port_yield(chip->port);
	pause->others_ran |= others_ran;
	pause->stop = mx_port_share(chip->port, 0);
	/* The other request has overwritten this count. A reset in the pause fails both. */
	chip->resets = resets;

	if (others_ran || (freeze_at && now >= freeze_at))
		return mx_make_ready(chip);

	return mx_may_misread(chip) ? mx_make_readable(chip) : 0;
}
