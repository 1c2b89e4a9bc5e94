// SPDX-License-Identifier: GPL-2.0
/* A look at the chip's state that changes none of its registers, for sysfs, which anybody reads. */

#include "core.h"

/*
 * Gives the MXNOR_STATE_* bits as the chip has them now. Unlike mx_get_state(), this does not
 * restore the settings that a reset has undone; the next request does that.
 */
int mx_peek_state(struct mx_chip *chip, u32 *state)
{
	u8 security;
	int ret;

	/* A busy chip cannot tell, so these are the bits from before the erase. */
	if (chip->array.phase != MX_NO_ERASE)
		return mx_get_state(chip, state);

	/* The chip may be asleep, or another master may have left it in OTP mode. */
	ret = mx_get_idle(chip, &security);

	return ret ? ret : mx_read_state(chip, state);
}
