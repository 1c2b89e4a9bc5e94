/* SPDX-License-Identifier: GPL-2.0 */
/* The basic level, for a Macronix chip that keeps the stock entry. */
#ifndef __MACRONIX_NOR_BASIC_H
#define __MACRONIX_NOR_BASIC_H

#include "device.h"

const struct flash_info *mx_basic_entry(struct spi_nor *nor, const struct flash_info *stock,
					bool must_read_back);
const struct mx_health *mx_basic_health(struct spi_nor *nor);
void mx_basic_attach(struct spi_nor *nor);

#endif
