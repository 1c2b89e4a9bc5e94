// SPDX-License-Identifier: GPL-2.0
/* mxnor on real hardware. mxnor.h explains the design. */

#include "mxnor.h"

static struct flash *open_flash(const char *device, const struct spidev_settings *spidev,
				enum access access)
{
	return spidev ? spidev_open(spidev, access) : kernel_open(device, access);
}

int main(int argc, char **argv)
{
	reserve_standard_descriptors();

	return run_command(argc, argv, open_flash);
}
