/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Forced into the core's sfdp.c for the build "ours-good-sfdp". The core's
 * parser is not safe on corrupt tables, so there it reads those in the parameter
 * good_sfdp instead of the chip's. Our own matching still reads the chip.
 */

#include <linux/module.h>
#include <linux/mtd/spi-nor.h>

static u8 good_sfdp[512];
static unsigned int good_sfdp_len;
module_param_array(good_sfdp, byte, &good_sfdp_len, 0600);

#define spi_nor_read_data read_good_sfdp

static ssize_t read_good_sfdp(struct spi_nor *nor, loff_t from, size_t len, u8 *buf)
{
	size_t i;

	for (i = 0; i < len; i++)
		buf[i] = from + i < good_sfdp_len ? good_sfdp[from + i] : 0xff;

	return len;
}
