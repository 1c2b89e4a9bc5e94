// SPDX-License-Identifier: GPL-2.0
/* A look at the chip-wide state. It waits for no change, however long that takes. */

#include "request.h"

static int mx_look(struct mx_nor *mx, u32 *state)
{
	struct mx_chip *chip = &mx->chip;
	int ret;

	if (mx->erase.phase != MX_NO_ERASE) {
		*state = mx->erase.state;
		return 0;
	}

	/* Show what the chip has, even if its locks cannot be restored. */
	if (mx_repair(chip)) {
		ret = mx_ready_to_read(mx);
		if (ret)
			return ret;
	}

	return mx_read_state(chip, state);
}

/* Gives the MXNOR_STATE_* bits. */
int mx_request_state(struct mx_nor *mx, u32 *state)
{
	int ret;

	/* Whoever has the bus now may be waiting out that erase. */
	if (READ_ONCE(mx->erase.abandoned)) {
		*state = READ_ONCE(mx->erase.state);
		return 0;
	}

	ret = mx_begin_read(mx);
	if (ret)
		return ret;

	ret = mx_look(mx, state);
	if (ret)
		mx_ready_to_read(mx);
	mx_end_read(mx);

	return ret;
}
