/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The calls that the SPI NOR core makes into the Macronix driver.
 *
 * The core includes this file, so it must bring in no new type: that could
 * change the symbol version of spi_nor_scan().
 */
#ifndef __MACRONIX_NOR_HOOKS_H
#define __MACRONIX_NOR_HOOKS_H

#include <linux/mtd/spi-nor.h>
#include <linux/pm.h>

struct flash_info;
struct spi_mem_op;

#ifdef CONFIG_MTD_SPI_NOR_MACRONIX

bool macronix_nor_recover(struct spi_nor *nor, const struct flash_info *info);
const struct flash_info *macronix_nor_refine(struct spi_nor *nor,
					     const struct flash_info *info);
void macronix_nor_read_template(struct spi_nor *nor, struct spi_mem_op *op);
void macronix_nor_attach(struct spi_nor *nor);
int macronix_nor_register(struct spi_nor *nor, const struct mtd_partition *parts, int nr_parts);
void macronix_nor_detach(struct spi_nor *nor);

extern const struct dev_pm_ops macronix_nor_pm_ops;
#define MACRONIX_NOR_PM_OPS	pm_ptr(&macronix_nor_pm_ops)

#else

static inline bool macronix_nor_recover(struct spi_nor *nor,
					const struct flash_info *info)
{
	return false;
}

static inline const struct flash_info *
macronix_nor_refine(struct spi_nor *nor, const struct flash_info *info)
{
	return info;
}

static inline void macronix_nor_attach(struct spi_nor *nor)
{
}

static inline void macronix_nor_read_template(struct spi_nor *nor,
					      struct spi_mem_op *op)
{
}

static inline int macronix_nor_register(struct spi_nor *nor, const struct mtd_partition *parts,
					int nr_parts)
{
	return mtd_device_register(&nor->mtd, parts, nr_parts);
}

static inline void macronix_nor_detach(struct spi_nor *nor)
{
}

#define MACRONIX_NOR_PM_OPS	NULL

#endif

#endif
