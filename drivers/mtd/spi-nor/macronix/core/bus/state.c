// SPDX-License-Identifier: GPL-2.0
/*
 * How much the driver knows of the chip's state.
 *
 * After a failed transfer, the commands that would clean up can fail too. So an error path sends
 * nothing. It only notes that the chip needs a recovery, and no further request reaches the chip
 * until mx_recover() has succeeded.
 */

#include "../chip.h"

void mx_need_recovery(struct mx_chip *chip)
{
	chip->bus.needs_recovery = true;
}

void mx_mark_recovered(struct mx_chip *chip)
{
	chip->bus.needs_recovery = false;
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

/* One volatile setting is not as the driver left it, so all of them must be written again. */
void mx_note_reset(struct mx_chip *chip)
{
	mx_warn(chip, "the chip has been reset, or used by another master; restoring its settings\n");
	mx_count(chip, MX_RESET);
	mx_mark_stale(chip, MX_MODES | MX_LOCKS);
}

/* In system sleep, firmware may cut the chip's power, or put it into deep power-down. */
void mx_assume_power_loss(struct mx_chip *chip)
{
	mx_need_recovery(chip);
	chip->bus.asleep = true;
	mx_mark_stale(chip, MX_MODES | MX_LOCKS);
}
