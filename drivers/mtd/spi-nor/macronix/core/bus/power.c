// SPDX-License-Identifier: GPL-2.0
/* Entering and leaving deep power-down. */

#include "../chip.h"

/* The longest that any part must be left alone once it is told to power down. */
#define MX_POWER_DOWN_US	40

int mx_power_down(struct mx_chip *chip)
{
	int ret;

	if (!mx_has(chip, MX_HAS_POWER_DOWN))
		return 0;

	/* First, since the chip may hear a command that the controller reports as failed. */
	mx_doubt(chip);
	chip->bus.asleep = true;
	ret = mx_send(chip, MX_CMD_POWER_DOWN);
	mx_port_sleep(chip->port, MX_POWER_DOWN_US);

	return ret;
}

/*
 * End deep power-down. With @fast_boot, a chip that has lost power answers its first command
 * with boot data, of which the datasheet wants a whole byte read. So the command is longer.
 */
int mx_wake(struct mx_chip *chip, bool fast_boot)
{
	u8 legacy_id;
	int ret = 0;

	if (fast_boot && mx_has(chip, MX_HAS_LONG_WAKE))
		ret = mx_receive(chip, MX_CMD_LONG_WAKE, 0, &legacy_id);
	else if (mx_has(chip, MX_HAS_POWER_DOWN))
		ret = mx_send(chip, MX_CMD_WAKE);
	mx_port_sleep(chip->port, mx_family(chip)->wake_us);
	if (!ret)
		chip->bus.asleep = false;

	return ret;
}
