// SPDX-License-Identifier: GPL-2.0
/* The settings that reads depend on: the clock, QE, dummy cycles and drive strength. */

#include "chip.h"

int mx_set_clock(struct mx_chip *chip, u32 hz)
{
	struct spi_device *spi = chip->plan.nor->spimem->spi;
	int ret;

	if (spi->max_speed_hz == hz)
		return 0;

	spi->max_speed_hz = hz;
	ret = spi_setup(spi);
	if (ret)
		return mx_fail(chip, ret, "cannot set the clock to %u Hz\n", hz);

	return 0;
}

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

	return 0;
}

/* The default dummy cycles and the drive strength that we found. QE stays. */
int mx_write_boot_modes(struct mx_chip *chip)
{
	if (chip->modes.config == chip->modes.boot_config)
		return 0;

	return mx_write_config(chip, 0, chip->modes.boot_config);
}
