// SPDX-License-Identifier: GPL-2.0
/* Entering and leaving deep power-down. */

#include "../chip.h"

/* The longest time that any part needs between the power-down command and the next one. */
#define MX_POWER_DOWN_US	40

int mx_power_down(struct mx_chip *chip)
{
	int ret;

	if (!mx_has(chip, MX_HAS_POWER_DOWN))
		return 0;

	/*
	 * Note this before sending: the chip may hear a command that the controller reports as
	 * failed.
	 */
	mx_need_recovery(chip);
	chip->bus.asleep = true;
	ret = mx_send(chip, MX_CMD_POWER_DOWN);
	mx_port_sleep(chip->port, MX_POWER_DOWN_US);

	return ret;
}

/*
 * End deep power-down. If @fast_boot is on and the chip has lost power meanwhile, it answers its
 * first command with boot data, and at least one byte of that must be read (MX25L51245G rev.
 * 1.6, 9-26). So the longer form of the command is sent then.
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
