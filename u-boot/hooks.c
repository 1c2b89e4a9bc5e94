// SPDX-License-Identifier: GPL-2.0
/*
 * The two calls from spi_nor_scan(), and the MTD methods that they put in place.
 *
 * U-Boot's own code keeps reading the chip, since its controller drivers and direct mappings
 * are tuned to those reads. The driver's core takes over programs, erases, locks and OTP.
 */

#include <macronix_nor.h>
#include <malloc.h>
#include <asm/cache.h>
#include <asm/global_data.h>
#include <linux/err.h>

#include "flash.h"

DECLARE_GLOBAL_DATA_PTR;

#define MX_COMPATIBLES_MAX	8

static struct mx_flash *mx_flashes;

static bool mx_in_chip(const struct spi_nor *nor, loff_t start, u64 len)
{
	if (start >= 0 && start <= nor->mtd.size && len <= nor->mtd.size - start)
		return true;
	printf("SF: the range ends beyond the chip's %#llx bytes\n", nor->mtd.size);

	return false;
}

static int mx_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct spi_nor *nor = mtd->priv;
	u32 done = 0;
	int ret = 0;

	if (!mx_in_chip(nor, to, len))
		return -EINVAL;
	if (len)
		ret = mx_loader_write(&to_mx_flash(nor)->loader, (struct mx_range){ to, len }, buf,
				      &done);
	*retlen = done;

	return ret;
}

static int mx_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mx_range range = { instr->addr, instr->len };
	struct mx_flash *flash = to_mx_flash(mtd->priv);
	int ret = 0;

	instr->fail_addr = MTD_FAIL_ADDR_UNKNOWN;
	if (!mx_in_chip(mtd->priv, instr->addr, instr->len)) {
		ret = -EINVAL;
	} else if (!IS_ALIGNED(range.start | range.len, mtd->erasesize)) {
		printf("SF: an erase must be aligned to %#x\n", mtd->erasesize);
		ret = -EINVAL;
	} else if (range.len) {
		flash->port.erasing = true;
		ret = mx_loader_erase(&flash->loader, range, &instr->fail_addr);
		flash->port.erasing = false;
	}
	instr->state = ret ? MTD_ERASE_FAILED : MTD_ERASE_DONE;

	return ret;
}

static int mx_mtd_read_otp(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	int ret = mx_loader_read_otp(&to_mx_flash(mtd->priv)->loader, from, len, buf);

	*retlen = ret ? 0 : len;

	return ret;
}

static int mx_nor_protect(struct spi_nor *nor, loff_t start, u64 len, bool lock)
{
	if (!mx_in_chip(nor, start, len))
		return -EINVAL;

	return mx_loader_protect(&to_mx_flash(nor)->loader, (struct mx_range){ start, len }, lock);
}

static int mx_nor_lock(struct spi_nor *nor, loff_t start, u64 len)
{
	return mx_nor_protect(nor, start, len, true);
}

static int mx_nor_unlock(struct spi_nor *nor, loff_t start, u64 len)
{
	return mx_nor_protect(nor, start, len, false);
}

/* Callers take any value but 0 for "unlocked", so an error must be returned as 0. */
static int mx_nor_is_unlocked(struct spi_nor *nor, loff_t start, u64 len)
{
	bool writable;

	return mx_in_chip(nor, start, len) &&
	       !mx_loader_is_writable(&to_mx_flash(nor)->loader, (struct mx_range){ start, len },
				      &writable) && writable;
}

/* U-Boot joins such chips in its own MTD methods, which ours would bypass. */
static bool mx_is_joined(struct udevice *dev)
{
	return dev_read_bool(dev, "stacked-memories") || dev_read_bool(dev, "parallel-memories") ||
	       dev_read_u32_default(dev->parent, "is-stacked", 0) ||
	       dev_read_u32_default(dev->parent, "is-dual", 0);
}

/* Octal parts and joined chips behave as on stock, like the chips of other makers. */
static bool mx_applies(struct spi_nor *nor, const struct flash_info *info)
{
	return JEDEC_MFR(info) == SNOR_MFR_MACRONIX && !mx_is_joined(nor->dev) &&
	       !(info->flags & (SPI_NOR_OCTAL_READ | SPI_NOR_OCTAL_DTR_READ));
}

/* Before relocation there is no BSS, and too little heap for the driver's state. */
static bool mx_has_memory(void)
{
	return gd->flags & GD_FLG_RELOC;
}

static struct mx_flash *mx_find_flash(struct udevice *dev)
{
	struct mx_flash *flash = mx_has_memory() ? mx_flashes : NULL;

	while (flash && flash->dev != dev)
		flash = flash->next;

	return flash;
}

static struct mx_flash *mx_add_flash(struct udevice *dev)
{
	struct mx_flash *flash = calloc(1, sizeof(*flash));
	u8 *buf = memalign(ARCH_DMA_MINALIGN, MX_BUFFER_SIZE);

	if (!flash || !buf) {
		free(flash);
		free(buf);
		return NULL;
	}

	flash->dev = dev;
	flash->buf = buf;
	flash->next = mx_flashes;
	mx_flashes = flash;

	return flash;
}

static int mx_probe_flash(struct mx_flash *flash, u8 *id)
{
	const char *compatible[MX_COMPATIBLES_MAX];
	struct mx_loader_board board = {
		.port = &flash->port,
		.buf = flash->buf,
		.hz = flash->port.nor->spi->max_hz,
		.compatible = compatible,
		.generic = dev_read_bool(flash->dev, "macronix,generic-driver"),
	};

	/* "sf probe" can make a device that has no node. */
	while (dev_has_ofnode(flash->dev) && board.n_compatible < ARRAY_SIZE(compatible) &&
	       !dev_read_string_index(flash->dev, "compatible", board.n_compatible,
				      &compatible[board.n_compatible]))
		board.n_compatible++;

	return mx_loader_probe(&flash->loader, &board, id);
}

/* U-Boot's entry for @id, for a chip that gave its ID only after the driver woke it. */
static const struct flash_info *mx_look_up(const u8 *id)
{
	const struct flash_info *info;

	for (info = spi_nor_ids; info->name; info++)
		if (info->id_len == MX_ID_LEN && !memcmp(info->id, id, MX_ID_LEN))
			return info;

	return NULL;
}

/*
 * The entry starts as a copy of U-Boot's own, so that the erase size and the reads stay as
 * on stock. An environment or a UBI image in the flash depends on that erase size.
 */
static const struct flash_info *mx_make_entry(struct mx_flash *flash,
					      const struct flash_info *stock)
{
	const struct mx_part *part = flash->loader.part;
	struct flash_info *info = &flash->info;

	if (stock) {
		*info = *stock;
	} else {
		*info = (struct flash_info){
			.id_len = MX_ID_LEN,
			.sector_size = SZ_64K,
			.n_sectors = part->size / SZ_64K,
			.page_size = MX_PAGE_SIZE,
			.flags = SECT_4K,
		};
		memcpy(info->id, part->id, MX_ID_LEN);
	}

	if (part)
		info->name = (char *)part->name;
	if ((u64)info->sector_size * info->n_sectors > SZ_16M &&
	    mx_loader_has_4_byte_opcodes(&flash->loader))
		info->flags |= SPI_NOR_4B_OPCODES;

	return info;
}

/**
 * macronix_nor_identify() - find out which part a Macronix chip is, and set it up
 * @nor: a flash of any maker
 * @stock: U-Boot's entry for the ID that it has read, or an error pointer
 *
 * Return: the entry to use, which may be @stock, or an error pointer.
 */
const struct flash_info *macronix_nor_identify(struct spi_nor *nor, const struct flash_info *stock)
{
	bool unknown = stock == ERR_PTR(-ENODEV) && !mx_is_joined(nor->dev);
	struct mx_flash *flash;
	u8 id[MX_ID_LEN];
	int ret;

	if (!mx_has_memory() || (IS_ERR_OR_NULL(stock) ? !unknown : !mx_applies(nor, stock)))
		return stock;

	flash = mx_find_flash(nor->dev) ?: mx_add_flash(nor->dev);
	if (!flash)
		return ERR_PTR(-ENOMEM);
	flash->port.nor = nor;

	ret = mx_probe_flash(flash, id);
	if (ret)
		return ERR_PTR(ret);

	if (unknown)
		stock = mx_look_up(id);
	if (!stock && !flash->loader.part)
		return ERR_PTR(-ENODEV);

	return mx_make_entry(flash, stock);
}

/* U-Boot sets QE for quad reads, and QE turns WP# and HOLD# into data lines. */
static bool mx_may_set_qe(struct spi_nor *nor, const struct mx_chip *chip)
{
	u8 *status = nor->cmd_buf;

	if (nor->read_reg(nor, SPINOR_OP_RDSR, status, 1) < 0)
		return false;
	if (chip)
		return !mx_why_no_quad(chip, *status);

	return (*status & (SR_SRWD | SR_QUAD_EN_MX)) != SR_SRWD;
}

static void mx_take_methods(struct mx_flash *flash)
{
	const struct mx_chip *chip = &flash->loader.chip;
	struct spi_nor *nor = flash->port.nor;

	/* The SFDP of MX25L25835E claims both of its dies for each chip select. */
	nor->mtd.size = chip->part->size;

	/* A board that switches banks may have a controller that cannot send four address bytes. */
	if (IS_ENABLED(CONFIG_SPI_FLASH_BAR) && chip->part->size > SZ_16M) {
		mx_check_stock_changes(flash);
	} else {
		nor->mtd._write = mx_mtd_write;
		nor->mtd._erase = mx_mtd_erase;
	}

	if (mx_has(chip, MX_HAS_OTP))
		nor->mtd._read_user_prot_reg = mx_mtd_read_otp;
	nor->flash_lock = mx_nor_lock;
	nor->flash_unlock = mx_nor_unlock;
	nor->flash_is_unlocked = mx_nor_is_unlocked;
}

/**
 * macronix_nor_attach() - correct what U-Boot has assumed, and replace its methods
 * @nor: a flash of any maker, after macronix_nor_identify()
 * @params: from which U-Boot is about to choose its commands
 */
void macronix_nor_attach(struct spi_nor *nor, struct spi_nor_flash_parameter *params)
{
	struct mx_flash *flash = mx_find_flash(nor->dev);
	bool known = flash && flash->loader.part;

	if (!mx_applies(nor, nor->info))
		return;

	/* The datasheets list neither 32h nor 34h. A chip ignores them, and the data is lost. */
	params->hwcaps.mask &= ~SNOR_HWCAPS_PP_1_1_4;
	if (!mx_may_set_qe(nor, known ? &flash->loader.chip : NULL))
		params->hwcaps.mask &= ~(SNOR_HWCAPS_READ_QUAD | SNOR_HWCAPS_PP_QUAD);

	if (known)
		mx_take_methods(flash);
	else if (flash)
		mx_check_stock_changes(flash);
}
