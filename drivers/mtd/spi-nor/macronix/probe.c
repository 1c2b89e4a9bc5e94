// SPDX-License-Identifier: GPL-2.0
/* Taking a chip over from the stock entry, and giving it up again. */

#include "internal.h"

static void mx_fix_erase_map(struct mx_nor *mx)
{
	struct spi_nor_erase_map *map = &mx->nor->params->erase_map;
	bool four = mx_addr_nbytes(mx) == 4;

	/* The core picks the erasesize from these, just as for the stock entry. */
	memset(map, 0, sizeof(*map));
	spi_nor_set_erase_type(&map->erase_type[0], SZ_4K,
			       four ? SPINOR_OP_BE_4K_4B : SPINOR_OP_BE_4K);
	spi_nor_set_erase_type(&map->erase_type[1], SZ_64K,
			       four ? SPINOR_OP_SE_4B : SPINOR_OP_SE);
	spi_nor_init_uniform_erase_map(map, GENMASK(1, 0), mx->part->size);
}

/*
 * The part table overrules SFDP. MX25L25835E claims both dies for each chip
 * select, the short tables lack a page size, and the core carries on with wrong
 * values if its own read of a table fails.
 */
static MX_POST_SFDP_TYPE mx_post_sfdp(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;
	struct mx_nor *mx = to_mx(nor);

	params->size = mx->part->size;
	params->page_size = MX_PAGE_SIZE;
	params->addr_nbytes = mx_addr_nbytes(mx);
	if (params->addr_nbytes == 4)
		nor->flags |= SNOR_F_4B_OPCODES;
	mx_fix_erase_map(mx);

	return MX_POST_SFDP_OK;
}

static MX_LATE_INIT_TYPE mx_late_init(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;
	struct mx_nor *mx = to_mx(nor);

	/*
	 * Keep the core away from the registers. It reads the configuration
	 * with 35h, which enters QPI here, or else overwrites it blindly.
	 */
	nor->flags |= SNOR_F_NO_READ_CR;
	nor->flags &= ~SNOR_F_HAS_16BIT_SR;
	params->quad_enable = NULL;

	nor->flags |= SNOR_F_HAS_LOCK;
	if (mx->wpsel)
		nor->flags |= SNOR_F_SWP_IS_VOLATILE;
	params->locking_ops = &mx_locking_ops;

	if (mx->board.page_writesize) {
		params->writesize = MX_PAGE_SIZE;
		dev_warn(nor->dev, "writesize is %u, which is unsafe under UBI\n", MX_PAGE_SIZE);
	}

	return MX_LATE_INIT_OK;
}

const struct spi_nor_fixups mx_fixups = {
	.post_sfdp = mx_post_sfdp,
	.late_init = mx_late_init,
};

static struct mx_nor *mx_if_ours(struct spi_nor *nor)
{
	return nor->info && nor->info->fixups == &mx_fixups ? to_mx(nor) : NULL;
}

/* Returns NULL for an SPI device that holds another chip. */
struct mx_nor *mx_of_device(struct device *dev)
{
	return mx_if_ours(spi_mem_get_drvdata(dev_get_drvdata(dev)));
}

/* Runs after unbind, and after a probe that failed at any later step. */
static void mx_cleanup(void *data)
{
	struct mx_nor *mx = data;

	mx_hand_back(mx);
	/* The SPI device outlives us, and the next probe must see the board's clock. */
	mx_set_clock(mx, mx->board.hz);
}

/**
 * macronix_nor_refine() - replace the stock entry if the chip is one of ours
 * @nor: the chip
 * @info: result of the core's look-up
 *
 * Return: our entry, @info for any other chip, or an error pointer.
 */
const struct flash_info *macronix_nor_refine(struct spi_nor *nor,
					     const struct flash_info *info)
{
	const struct mx_part *part;
	struct mx_nor *mx;
	int ret;

	if (IS_ERR_OR_NULL(info) || !nor->spimem)
		return info;

	part = mx_identify(nor, info);
	if (!part)
		return info;

	mx = devm_kzalloc(nor->dev, sizeof(*mx), GFP_KERNEL);
	if (!mx)
		return ERR_PTR(-ENOMEM);

	memcpy(&mx->info, &part->info, sizeof(mx->info));
	mx->nor = nor;
	mx->part = part;
	mx->busy_max_us = part->erase[MX_ERASE_CHIP].max_us;
	mutex_init(&mx->bus);
	init_waitqueue_head(&mx->erase.wait);
	ratelimit_default_init(&mx->log_limit);

	ret = mx_read_board(mx) ?: devm_add_action(nor->dev, mx_cleanup, mx) ?:
	      mx_set_clock(mx, mx_command_hz(mx)) ?: mx_tidy(mx);

	return ret ? ERR_PTR(ret) : &mx->info;
}

/**
 * macronix_nor_attach() - set the modes, and take over the MTD methods
 * @nor: the chip, scanned but without direct mappings or an MTD device yet
 *
 * Return: 0, or an error that fails the probe.
 */
int macronix_nor_attach(struct spi_nor *nor)
{
	struct mx_nor *mx = mx_if_ours(nor);
	int ret;

	if (!mx)
		return 0;

	ret = mx_lock(mx);
	if (ret)
		return ret;
	ret = mx_setup(mx);
	mx_unlock(mx);
	if (ret)
		return ret;

	nor->mtd._read = mx_mtd_read;
	nor->mtd._write = mx_mtd_write;
	nor->mtd._erase = mx_mtd_erase;
	if (mx_has(mx, MX_HAS_SCUR))
		mx_otp_init(mx);
	mx_power_init(mx);

	return mx_sysfs_add(mx) ?: mx_chardev_add(mx);
}

/**
 * macronix_nor_read_template() - supply the command for the direct mapping
 * @nor: the chip
 * @op: the core's template, which can express neither a single-rate opcode
 *	before DTR phases nor ten dummy clocks after a one-wire address
 */
void macronix_nor_read_template(struct spi_nor *nor, struct spi_mem_op *op)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (mx)
		*op = mx->reads.main;
}

/**
 * macronix_nor_detach() - leave the chip fit for a boot ROM
 * @nor: the chip, at unbind or shutdown, just before the core may reset it
 */
void macronix_nor_detach(struct spi_nor *nor)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (!mx)
		return;

	/* Wait for a request in progress. */
	mutex_lock(&nor->lock);
	mx_hand_back(mx);
	mutex_unlock(&nor->lock);
}
