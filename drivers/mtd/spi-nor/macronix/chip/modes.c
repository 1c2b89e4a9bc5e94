// SPDX-License-Identifier: GPL-2.0
/* The settings that reads depend on: QE, dummy cycles and drive strength. */

#include "chip.h"

/* QE is only ever set, never cleared. */
static int mx_write_config(struct mx_chip *chip, u8 qe, u8 config)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_regs mask = { qe, fields->dc | fields->preamble | fields->ods };
	struct mx_regs bits = { qe, config };

	return mx_update_regs(chip, mask, bits);
}

/* Put chip->modes into the chip. */
int mx_write_modes(struct mx_chip *chip)
{
	return mx_write_config(chip, chip->modes.status, chip->modes.config);
}

/* Look for a reset, if the modes are not those that one would bring. */
int mx_watch_modes(struct mx_chip *chip)
{
	const struct mx_fields *fields = mx_fields(chip);
	const struct mx_modes *modes = &chip->modes;
	u8 config, mask = fields->dc | fields->ods;
	int ret;

	if (modes->config == modes->boot_config || chip->lost & MX_LOST_MODES)
		return 0;

	/* This follows every read, and the right value hardly comes by chance. */
	ret = mx_receive(chip, MX_CMD_READ_CONFIG, 0, &config);
	if (ret)
		return ret;
	if (!((config ^ modes->config) & (mask | fields->four_byte)) && config)
		return 0;

	ret = mx_read_config(chip, &config);
	if (ret)
		return ret;
	if ((config ^ modes->config) & mask)
		mx_note_reset(chip);

	return 0;
}

/* Returns -EAGAIN if what was just read may have had the wrong dummy cycles. */
int mx_check_modes(struct mx_chip *chip)
{
	int ret;

	ret = mx_watch_modes(chip);
	if (ret)
		return ret;
	if (chip->lost & MX_LOST_MODES)
		return -EAGAIN;

	return 0;
}

/* If SRWD has been set since the probe, the right dummy cycles are enough. */
int mx_restore_modes(struct mx_chip *chip)
{
	u8 config;
	int ret;

	ret = mx_write_modes(chip);
	if (ret != -EROFS)
		return ret;

	ret = mx_read_config(chip, &config);
	if (ret)
		return ret;
	if ((config ^ chip->modes.config) & mx_fields(chip)->dc)
		return -EIO;

	/* Or the drive strength would look like another reset each time. */
	chip->modes.config = config & (mx_fields(chip)->dc | mx_fields(chip)->ods);

	return 0;
}

/* The default dummy cycles and the drive strength that we found. QE stays. */
int mx_write_boot_modes(struct mx_chip *chip)
{
	if (chip->modes.config == chip->modes.boot_config)
		return 0;

	return mx_write_config(chip, 0, chip->modes.boot_config);
}
