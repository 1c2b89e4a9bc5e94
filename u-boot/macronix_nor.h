/* SPDX-License-Identifier: GPL-2.0 */
/* The calls that U-Boot makes into the Macronix NOR driver. In SPL they compile to nothing. */
#ifndef __MACRONIX_NOR_H
#define __MACRONIX_NOR_H

struct flash_info;
struct spi_nor;
struct spi_nor_flash_parameter;

#if CONFIG_IS_ENABLED(SPI_NOR_MACRONIX)
const struct flash_info *macronix_nor_identify(struct spi_nor *nor, const struct flash_info *stock);
void macronix_nor_attach(struct spi_nor *nor, struct spi_nor_flash_parameter *params);
#else
static inline const struct flash_info *macronix_nor_identify(struct spi_nor *nor,
							     const struct flash_info *stock)
{
	return stock;
}

static inline void macronix_nor_attach(struct spi_nor *nor, struct spi_nor_flash_parameter *params)
{
}
#endif

/* The callers of these two test the configuration themselves. */
int macronix_nor_do_otpread(struct spi_nor *nor, int argc, char *const argv[]);
void macronix_nor_set_env(void);

#endif
