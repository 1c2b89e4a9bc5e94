// SPDX-License-Identifier: GPL-2.0
/*
 * The two power modes of the MX25R parts. The driver never changes the mode, but clock limits
 * and times depend on it. The mode is volatile. A reset brings back the default of the chip's
 * order code, which need not be the mode that a boot loader has chosen.
 */

#include "../chip.h"

/* The typical times decide when the chip is polled, and which erase sizes are the quickest. */
static void mx_use_typical_times(struct mx_chip *chip)
{
	struct mx_part *part = &chip->own.part;
	const struct mx_typical *typical = chip->part->low_power;
	unsigned int kind;

	mx_copy_part(&chip->own, chip->part == part ? chip->own.original : chip->part);
	chip->part = part;
	if (chip->modes.high_performance)
		return;

	part->byte_us = typical->byte_us;
	part->page.typ_us = typical->page_us;
	for (kind = 0; kind < MX_ERASE_KINDS; kind++)
		part->erase[kind].typ_us = typical->erase_us[kind];
}

/* Before a recovery: until the mode has been read again, only the lower limits are safe. */
void mx_forget_power_mode(struct mx_chip *chip)
{
	if (!chip->modes.high_performance)
		return;

	chip->modes.high_performance = false;
	mx_use_command_clock(chip);
}

int mx_learn_power_mode(struct mx_chip *chip)
{
	u8 config[2];
	int ret;

	if (!mx_has(chip, MX_HAS_POWER_MODES))
		return 0;

	ret = mx_read_checked(chip, MX_CMD_READ_POWER_MODE, 0, config);
	if (ret)
		return ret;
	chip->modes.high_performance = config[1] & MX_CONFIG_2_HIGH_PERFORMANCE;
	mx_use_typical_times(chip);

	if (!chip->modes.reads.main.usable)
		return 0;
	if (mx_read_clock_is_legal(chip))
		mx_use_read_clock(chip);
	else if (!mx_is_stale(chip, MX_MODES))
		mx_note_reset(chip);

	return 0;
}

/* Has a reset ended high performance mode? */
int mx_watch_power_mode(struct mx_chip *chip)
{
	u8 config[2];
	int ret;

	if (!chip->modes.high_performance)
		return 0;

	ret = mx_read_checked(chip, MX_CMD_READ_POWER_MODE, 0, config);
	if (!ret && !(config[1] & MX_CONFIG_2_HIGH_PERFORMANCE))
		mx_note_reset(chip);

	return ret;
}
