// SPDX-License-Identifier: GPL-2.0
/* The clock that the controller is asked for. */

#include "bus.h"

/* If the controller refuses @hz, or puts a higher clock in its place, nothing changes. */
int mx_try_clock(struct mx_chip *chip, u32 hz)
{
	struct spi_device *spi = chip->plan.nor->spimem->spi;
	u32 before = spi->max_speed_hz;
	int ret;

	if (before == hz)
		return 0;

	spi->max_speed_hz = hz;
	ret = spi_setup(spi);
	if (!ret && spi->max_speed_hz > hz)
		ret = -EINVAL;
	if (ret)
		spi->max_speed_hz = before;

	return ret;
}

int mx_set_clock(struct mx_chip *chip, u32 hz)
{
	int ret;

	ret = mx_try_clock(chip, hz);
	if (ret)
		return mx_fail(chip, ret, "cannot set the clock to %u Hz\n", hz);

	return 0;
}
