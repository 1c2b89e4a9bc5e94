/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __LINUX_MTD_SPI_NOR_LIFETIME_H
#define __LINUX_MTD_SPI_NOR_LIFETIME_H

struct device;
struct spi_nor;

struct spi_nor *spi_nor_alloc(struct device *dev);
int spi_nor_guard(struct spi_nor *nor);
unsigned int spi_nor_holders(struct spi_nor *nor);
void spi_nor_lifetime_exit(void);

#endif
