/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything that differs between kernels. The MX_HAVE_* macros in features.h
 * come from a search of the target's source, since stable and vendor trees
 * carry backports that a version number does not show.
 *
 * Linux 7.4 is not supported, and scripts/hooks.sh refuses its source. A port has to change:
 * - mx_make_entry(), mx_own_fixups() and mx_copy_fixups(), since flash_info loses its
 *   fixups. A new hook would have to call our late_init, and mark an entry as ours;
 * - mx_nor_flags(), since the flags move into nor->params;
 * - mx_keep_off_config() and mx_leave_qe_alone(), since the flags and the quad_enable
 *   helpers that they use are gone;
 * - the use of SPI_NOR_SKIP_SFDP and mx_stock_knows_sectors(), since SFDP is then parsed
 *   for every chip, which can change a chip's erasesize.
 */
#ifndef __MACRONIX_NOR_COMPAT_H
#define __MACRONIX_NOR_COMPAT_H

#include <linux/mtd/spi-nor.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "../core.h"
#include "core/parts/parts.h"
#include "features.h"

/* A flash_info that is made at run time, with all that it points to. */
struct mx_entry {
	struct flash_info info;
#ifdef MX_HAVE_SNOR_ID
	struct spi_nor_id id;
#endif
};

/* Fill in a zeroed @entry for @part. Any SFDP is parsed too, so that sysfs shows it. */
static inline void mx_make_entry(struct mx_entry *entry, const struct mx_part *part,
				 const struct spi_nor_fixups *fixups)
{
	struct flash_info *info = &entry->info;

	info->name = (char *)part->name;
	info->fixups = fixups;
#ifdef MX_HAVE_SNOR_ID
	entry->id = (struct spi_nor_id){ .bytes = part->id, .len = MX_ID_LEN };
	info->id = &entry->id;
#else
	memcpy(info->id, part->id, MX_ID_LEN);
	info->id_len = MX_ID_LEN;
#endif
	if (part->no_sfdp)
		info->no_sfdp_flags = SPI_NOR_SKIP_SFDP;
#ifdef MX_HAVE_PARSE_SFDP
	info->parse_sfdp = !part->no_sfdp;
	info->sector_size = SZ_64K;
	info->page_size = MX_PAGE_SIZE;
#else
	/* Here the absence of a size is the request to parse it. */
	info->size = part->no_sfdp ? part->size : 0;
#endif
}

/* Would the SPI NOR core learn of 4 KiB sectors from the stock entry @info, or from SFDP? */
static inline bool mx_stock_knows_sectors(const struct flash_info *info)
{
#ifdef MX_HAVE_PARSE_SFDP
	bool parses_sfdp = info->parse_sfdp;
#else
	bool parses_sfdp = !info->size;
#endif

	return parses_sfdp || info->no_sfdp_flags & (SECT_4K | SPI_NOR_DUAL_READ | SPI_NOR_QUAD_READ);
}

/* The JEDEC ID of a chip that the core has matched to @info; NULL if it read none. */
static inline const u8 *mx_jedec_id(const struct spi_nor *nor, const struct flash_info *info)
{
#ifdef MX_HAVE_NOR_ID
	return nor->id;
#else
	return info->id;
#endif
}

/* This fixup hook came to return an error code. */
#ifdef MX_HAVE_INT_LATE_INIT
#define MX_LATE_INIT_TYPE		int
#define MX_LATE_INIT_RESULT(ret)	(ret)
#else
#define MX_LATE_INIT_TYPE		void
#define MX_LATE_INIT_RESULT(ret)	((void)(ret))
#endif

/* The fixups of the entry @info itself, apart from its manufacturer's; NULL if it has none. */
static inline const struct spi_nor_fixups *mx_own_fixups(const struct flash_info *info)
{
	return info ? info->fixups : NULL;
}

/* Make @copy, a copy of a stock entry, use @fixups, which start as a copy of that entry's. */
static inline void mx_copy_fixups(struct flash_info *copy, struct spi_nor_fixups *fixups)
{
	if (copy->fixups)
		*fixups = *copy->fixups;
	copy->fixups = fixups;
}

/* The SNOR_F_* bits of a chip. This can be assigned to. */
#define mx_nor_flags(nor)	((nor)->flags)

/*
 * Keep the SPI NOR core from reading the configuration register with 35h, and from writing
 * it. Other makers' chips give a second register for 35h. Macronix's give nothing, or enter
 * QPI mode, and the FFh that the SPI NOR core would then write back sets the one-time TB bit.
 */
static inline void mx_keep_off_config(struct spi_nor *nor)
{
	nor->flags |= SNOR_F_NO_READ_CR;
	nor->flags &= ~SNOR_F_HAS_16BIT_SR;
	if (nor->params->quad_enable == spi_nor_sr2_bit1_quad_enable)
		nor->params->quad_enable = spi_nor_sr1_bit6_quad_enable;
}

/* Keep the SPI NOR core from setting QE. */
static inline void mx_leave_qe_alone(struct spi_nor *nor)
{
	nor->params->quad_enable = NULL;
}

/* Call the late_init of the entry @info, if it has one. */
static inline int mx_call_late_init(const struct flash_info *info, struct spi_nor *nor)
{
	const struct spi_nor_fixups *fixups = mx_own_fixups(info);

	if (!fixups || !fixups->late_init)
		return 0;

#ifdef MX_HAVE_INT_LATE_INIT
	return fixups->late_init(nor);
#else
	fixups->late_init(nor);

	return 0;
#endif
}

/* What the SPI NOR core takes around its own commands; spi_nor_unlock_and_unprep() ends it. */
static inline int mx_take_nor_lock(struct spi_nor *nor)
{
#ifdef MX_HAVE_PREP_AND_LOCK
	return spi_nor_prep_and_lock(nor);
#else
	return spi_nor_lock_and_prep(nor);
#endif
}

static inline bool mx_has_gpio_cs(struct spi_device *spi)
{
#ifdef MX_HAVE_GET_CSGPIOD
	return spi_get_csgpiod(spi, 0);
#else
	return spi->cs_gpiod;
#endif
}

/* Some versions of spi-mem take any DTR operation for octal, with a two-byte opcode. */
static inline bool mx_kernel_allows_quad_dtr(void)
{
	return __is_defined(MX_HAVE_SHORT_DTR_OPCODE);
}

/* These controllers set their clock only when the chip select changes. */
static inline bool mx_controller_keeps_clock(struct spi_device *spi)
{
	const char *driver = dev_driver_string(spi->controller->dev.parent);

	return (!__is_defined(MX_HAVE_FSL_QSPI_RECLOCK) && !strcmp(driver, "fsl-quadspi")) ||
	       (!__is_defined(MX_HAVE_NXP_FSPI_RECLOCK) && !strcmp(driver, "nxp-fspi"));
}

/* Can one operation run below the clock of its device? */
static inline bool mx_has_op_clock(struct spi_device *spi)
{
#ifdef MX_HAVE_OP_CLOCK
	return spi_mem_controller_is_capable(spi->controller, per_op_freq);
#else
	return false;
#endif
}

static inline void mx_set_op_clock(struct spi_mem_op *op, u32 hz)
{
#ifdef MX_HAVE_OP_CLOCK
	op->max_freq = hz;
#endif
}

static inline struct spi_mem_dirmap_desc *mx_dirmap_create(struct spi_mem *mem,
							   const struct spi_mem_op *op, u64 length)
{
	struct spi_mem_dirmap_info info = { .length = length };

#ifdef MX_HAVE_PRIMARY_TEMPLATE
	info.primary_op_tmpl = *op;
	info.op_tmpl = &info.primary_op_tmpl;
#else
	info.op_tmpl = *op;
#endif

	return spi_mem_dirmap_create(mem, &info);
}

/* What an erase must be aligned to. OpenWrt's kernels can allow less than erasesize. */
static inline u32 mx_smallest_erase(const struct mtd_info *mtd)
{
#ifdef MX_HAVE_MINOR_ERASE
	if (mtd->erasesize_minor)
		return mtd->erasesize_minor;
#endif

	return mtd->erasesize;
}

/* On these controllers, Xilinx's core switches 16 MiB banks in its own MTD methods. */
static inline bool mx_core_switches_banks(struct spi_device *spi)
{
	struct device *controller = spi->controller->dev.parent;

	return __is_defined(MX_HAVE_BANKS) &&
	       (device_property_match_string(controller, "compatible", "xlnx,zynq-qspi-1.0") >= 0 ||
		!strcmp(dev_driver_string(controller), "xilinx_spi"));
}

#endif
