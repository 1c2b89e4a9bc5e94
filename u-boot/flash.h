/* SPDX-License-Identifier: GPL-2.0 */
/* One Macronix chip in U-Boot. */
#ifndef __MACRONIX_NOR_FLASH_H
#define __MACRONIX_NOR_FLASH_H

#include <dm.h>
#include <spi.h>
#include <spi_flash.h>

#include "../sf_internal.h"
#include "requests.h"

/**
 * struct mx_port - the core's way to the chip
 * @nor: U-Boot's view of the chip
 * @erasing: an erase is running, which Ctrl-C may stop
 */
struct mx_port {
	struct spi_nor *nor;
	bool erasing;
};

/**
 * struct mx_flash - one chip. "sf probe" removes and probes its device again; this lasts.
 * @next: the next chip
 * @dev: its device
 * @info: a copy of U-Boot's entry for it, which nor->info points to
 * @port: the way to it
 * @loader: the driver's state
 * @buf: MX_BUFFER_SIZE bytes that are aligned for DMA
 * @stock_write: U-Boot's own MTD method
 * @stock_erase: likewise
 */
struct mx_flash {
	struct mx_flash *next;
	struct udevice *dev;
	struct flash_info info;
	struct mx_port port;
	struct mx_loader loader;
	u8 *buf;
	int (*stock_write)(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			   const u8 *buf);
	int (*stock_erase)(struct mtd_info *mtd, struct erase_info *instr);
};

static inline struct mx_flash *to_mx_flash(const struct spi_nor *nor)
{
	return container_of(nor->info, struct mx_flash, info);
}

/* generic.c */
void mx_check_stock_changes(struct mx_flash *flash);

#endif
