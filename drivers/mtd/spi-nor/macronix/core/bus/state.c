// SPDX-License-Identifier: GPL-2.0
/*
 * How much the driver knows of the chip's state.
 *
 * After a failure the clean-up can fail too. So error paths only note what is in doubt,
 * and no request gets to the chip until mx_recover() has succeeded.
 */

#include "../chip.h"

/* The longest that any part must be left alone once it is told to power down. */
#define MX_POWER_DOWN_US	40

void mx_doubt(struct mx_chip *chip)
{
	chip->bus.in_doubt = true;
}

void mx_end_doubt(struct mx_chip *chip)
{
	chip->bus.in_doubt = false;
	chip->bus.asleep = false;
}

void mx_mark_stale(struct mx_chip *chip, unsigned int settings)
{
	chip->bus.stale |= settings;
}

void mx_mark_in_place(struct mx_chip *chip, unsigned int settings)
{
	chip->bus.stale &= ~settings;
}

/* One volatile setting is not as we left it, so none of them can be relied on. */
void mx_note_reset(struct mx_chip *chip)
{
	mx_warn(chip, "the chip has been reset, or used by another master; restoring its settings\n");
	mx_count(chip, MX_RESET);
	mx_mark_stale(chip, MX_MODES | MX_LOCKS);
}

/* In system sleep, firmware may cut the chip's power, or put it into deep power-down. */
void mx_assume_power_loss(struct mx_chip *chip)
{
	mx_doubt(chip);
	chip->bus.asleep = true;
	mx_mark_stale(chip, MX_MODES | MX_LOCKS);
}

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
