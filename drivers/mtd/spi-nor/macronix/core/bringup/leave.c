// SPDX-License-Identifier: GPL-2.0
/* Leaving the chip to a boot ROM, or to another driver. */

#include "bringup.h"

/* How often a recovery, the way into sleep, or the hand-back is tried. */
#define MX_TRIES		3
/* But not for a chip that has been silent or busy for this long. */
#define MX_TRIES_US		2000000
/* No idle part takes longer to recover from a reset. */
#define MX_RESET_US		400

bool mx_may_try_again(const struct mx_chip *chip, unsigned int tries, u64 start)
{
	return tries < MX_TRIES && mx_us_since(chip, start) < MX_TRIES_US;
}

/* The chip may have been left in any state since our last request, so nothing is assumed. */
static int mx_restore_for_boot(struct mx_chip *chip)
{
	struct mx_regs regs;
	int ret;

	ret = mx_take_back(chip, &regs);
	if (ret)
		return ret;

	/* Where SRWD keeps us out, only the reset brings the defaults back. */
	ret = mx_write_boot_modes(chip);

	return ret == -EROFS ? 0 : ret;
}

static void mx_reset(struct mx_chip *chip)
{
	if (!mx_send(chip, MX_CMD_ENABLE_RESET) && !mx_send(chip, MX_CMD_RESET))
		mx_port_sleep(chip->port, MX_RESET_US);
}

/*
 * End all use of the chip. Locks that cannot be put in place do not keep it from being
 * made readable. With @reset it is then reset, as on stock, unless that would end a freeze.
 */
void mx_hand_back(struct mx_chip *chip, bool reset)
{
	int ret, locks = 0, freeze = -EIO;
	u64 start = mx_now(chip);
	unsigned int tries = 0;
	bool may_reset = false;

	do {
		ret = mx_restore_for_boot(chip);
		if (ret)
			continue;

		locks = mx_leave_locks(chip);
		freeze = mx_leave_freeze(chip, &may_reset);
	} while ((ret || locks || freeze) && mx_may_try_again(chip, ++tries, start));

	if (ret)
		mx_fail(chip, ret, "cannot restore the chip (%d); it may not boot\n", ret);
	else if (locks)
		mx_fail(chip, locks, "cannot lock again what was opened for single sectors\n");

	if (reset && !ret && !freeze && may_reset && mx_has(chip, MX_HAS_RESET))
		mx_reset(chip);
}
