/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything that differs between kernels. The MX_HAVE_* macros in features.h
 * come from a search of the target's source, since stable and vendor trees
 * carry backports that a version number does not show.
 */
#ifndef __MACRONIX_NOR_COMPAT_H
#define __MACRONIX_NOR_COMPAT_H

#include "features.h"

#ifdef MX_HAVE_SNOR_ID
#define MX_INFO_ID(_density)	.id = SNOR_ID(0xc2, 0x20, _density)

static inline const u8 *mx_info_id(const struct flash_info *info)
{
	static const u8 none[3];

	return info->id && info->id->len >= sizeof(none) ? info->id->bytes : none;
}
#else
#define MX_INFO_ID(_density)	.id = { 0xc2, 0x20, _density }, .id_len = 3

static inline const u8 *mx_info_id(const struct flash_info *info)
{
	return info->id;
}
#endif

/* Newer kernels take the absence of a size as the request to parse SFDP. */
#ifdef MX_HAVE_PARSE_SFDP
#define MX_INFO_SFDP	.parse_sfdp = true, .sector_size = SZ_64K, .page_size = 256
#else
#define MX_INFO_SFDP	.size = 0
#endif

/* Two fixup hooks came to return an error code. */
#ifdef MX_HAVE_INT_LATE_INIT
#define MX_LATE_INIT_TYPE	int
#define MX_LATE_INIT_OK		0
#else
#define MX_LATE_INIT_TYPE	void
#define MX_LATE_INIT_OK
#endif

#ifdef MX_HAVE_INT_POST_SFDP
#define MX_POST_SFDP_TYPE	int
#define MX_POST_SFDP_OK		0
#else
#define MX_POST_SFDP_TYPE	void
#define MX_POST_SFDP_OK
#endif

static inline bool mx_has_gpio_cs(struct spi_device *spi)
{
#ifdef MX_HAVE_GET_CSGPIOD
	return spi_get_csgpiod(spi, 0);
#else
	return spi->cs_gpiod;
#endif
}

/* These controllers set their clock only when the chip select changes. */
static inline bool mx_controller_keeps_clock(struct spi_device *spi)
{
	const char *driver = dev_driver_string(spi->controller->dev.parent);

	return (!__is_defined(MX_HAVE_FSL_QSPI_RECLOCK) && !strcmp(driver, "fsl-quadspi")) ||
	       (!__is_defined(MX_HAVE_NXP_FSPI_RECLOCK) && !strcmp(driver, "nxp-fspi"));
}

#endif
