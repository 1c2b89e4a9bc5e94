// SPDX-License-Identifier: GPL-2.0
/* Leaving the chip to a boot ROM, or to another driver. */

#include "bringup.h"

/* How often the driver tries a recovery, the preparation for sleep, or the hand-back. */
#define MX_TRIES		3
/* There is no further try once the earlier ones have taken this long. */
#define MX_TRIES_US		2000000
/* No idle part takes longer to recover from a reset. */
#define MX_RESET_US		400

bool mx_may_try_again(const struct mx_chip *chip, unsigned int tries, u64 start)
{
	return tries < MX_TRIES && mx_us_since(chip, start) < MX_TRIES_US;
}

/* Another master may have used the chip since the last request, so nothing is assumed. */
static int mx_restore_for_boot(struct mx_chip *chip)
{
	struct mx_regs regs;
	int ret;

	ret = mx_take_back(chip, &regs);
	if (ret)
		return ret;

	/* If SRWD and WP# refuse the write, only a reset can bring the default modes back. */
	ret = mx_write_boot_modes(chip);

	return ret == -EROFS ? 0 : ret;
}

static void mx_reset(struct mx_chip *chip)
{
	if (!mx_send(chip, MX_CMD_ENABLE_RESET) && !mx_send(chip, MX_CMD_RESET))
		mx_port_sleep(chip->port, MX_RESET_US);
}

/*
 * End all use of the chip, and leave it readable for a boot ROM, even if its locks cannot be put
 * in place. With @reset the chip is then reset, as the stock driver does, unless that would end
 * a freeze of the SPBs.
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
