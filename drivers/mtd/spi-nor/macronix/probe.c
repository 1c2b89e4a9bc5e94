// SPDX-License-Identifier: GPL-2.0
/* The core's hooks: taking a chip over from the stock entry, and giving it up again. */

#include <linux/bitmap.h>

#include "front/front.h"
#include "hooks.h"

/* One bad transfer must not hand our part to the stock entry, which may send 34h or 35h. */
#define MX_SETUP_TRIES		3

static void mx_fix_erase_type(const struct mx_plan *plan, unsigned int index,
			      enum mx_erase_kind kind, enum mx_cmd cmd)
{
	struct spi_mem_op op;

	mx_build_op(plan->part, plan->commands[cmd], 0, NULL, &op);
	spi_nor_set_erase_type(&plan->nor->params->erase_map.erase_type[index],
			       mx_erase_size(plan->part, kind), op.cmd.opcode);
}

/*
 * The part table overrules SFDP. MX25L25835E claims both dies for each chip
 * select, the short tables lack a page size, and the core carries on with wrong
 * values if its own read of a table fails.
 */
static MX_POST_SFDP_TYPE mx_post_sfdp(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;
	const struct mx_plan *plan = &to_mx(nor)->chip.plan;

	params->size = plan->part->size;
	params->page_size = MX_PAGE_SIZE;
	params->addr_nbytes = mx_addr_nbytes(plan->part);
	if (params->addr_nbytes == 4)
		nor->flags |= SNOR_F_4B_OPCODES;

	/* The core picks the erasesize from these, just as for the stock entry. */
	memset(&params->erase_map, 0, sizeof(params->erase_map));
	mx_fix_erase_type(plan, 0, MX_ERASE_4K, MX_CMD_ERASE_4K);
	mx_fix_erase_type(plan, 1, MX_ERASE_64K, MX_CMD_ERASE_64K);
	spi_nor_init_uniform_erase_map(&params->erase_map,
				       plan->board.block_erasesize ? BIT(1) : GENMASK(1, 0),
				       plan->part->size);

	return MX_POST_SFDP_OK;
}

static MX_LATE_INIT_TYPE mx_late_init(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;
	const struct mx_chip *chip = &to_mx(nor)->chip;

	/*
	 * Keep the core away from the registers. It reads the configuration
	 * with 35h, which enters QPI here, or else overwrites it blindly.
	 */
	nor->flags |= SNOR_F_NO_READ_CR;
	nor->flags &= ~SNOR_F_HAS_16BIT_SR;
	params->quad_enable = NULL;

	nor->flags |= SNOR_F_HAS_LOCK;
	if (chip->wpsel)
		nor->flags |= SNOR_F_SWP_IS_VOLATILE;
	params->locking_ops = &mx_locking_ops;

	if (chip->plan.board.page_writesize) {
		params->writesize = MX_PAGE_SIZE;
		dev_warn(nor->dev, "writesize is %u, which is unsafe under UBI\n", MX_PAGE_SIZE);
	}

	return MX_LATE_INIT_OK;
}

static const struct spi_nor_fixups mx_fixups = {
	.post_sfdp = mx_post_sfdp,
	.late_init = mx_late_init,
};

static struct mx_nor *mx_if_ours(struct spi_nor *nor)
{
	return nor->info && nor->info->fixups == &mx_fixups ? to_mx(nor) : NULL;
}

/**
 * macronix_nor_recover() - wake a chip whose ID the core did not recognise
 * @nor: the chip
 * @info: result of the core's look-up
 *
 * Return: true if the core should look again.
 */
bool macronix_nor_recover(struct spi_nor *nor, const struct flash_info *info)
{
	u8 id[MX_ID_LEN] = {};

	if (!info)
		return false;

	/* Fast boot swallows only the ID command, so the core has found SFDP. */
	if (!IS_ERR(info))
		return info->name && !strcmp(info->name, "spi-nor-generic") &&
		       mx_may_take_device(nor) && mx_ask_again(nor, id);

	if (PTR_ERR(info) != -ENODEV && PTR_ERR(info) != -ENOENT)
		return false;
	if (!mx_may_take_device(nor))
		return false;
	if (mx_ask_again(nor, id))
		return true;
	if (mx_is_foreign(nor, id))
		return false;
	if (mx_search(nor, id))
		return true;
	if (!mx_can_send_qpi(nor))
		dev_info(nor->dev,
			 "a chip left in QPI mode needs a reset: no four-wire commands here\n");

	return false;
}

static struct mx_nor *mx_alloc(struct spi_nor *nor, const struct mx_part *part)
{
	unsigned int unit_words = BITS_TO_LONGS(mx_unit_count(part));
	unsigned int sector_words = BITS_TO_LONGS(part->size / MX_SECTOR_SIZE);
	size_t bitmaps_size = (unit_words + 3 * sector_words) * sizeof(long);
	size_t scratch_size = 2 * max_t(size_t, mx_otp_size(part), MX_PAGE_SIZE);
	struct mx_nor *mx = devm_kzalloc(nor->dev, sizeof(*mx) + bitmaps_size, GFP_KERNEL);

	if (!mx)
		return NULL;

	mx->chip.scratch = devm_kmalloc(nor->dev, scratch_size, GFP_KERNEL);
	if (!mx->chip.scratch)
		return NULL;

	mx_make_entry(&mx->entry, part->name, part->id, MX_ID_LEN, &mx_fixups);
	mx->life = MX_PROBING;
	mutex_init(&mx->change);
	init_waitqueue_head(&mx->wait);
	INIT_DELAYED_WORK(&mx->raise_bp, mx_raise_bp_work);

	mx->chip.plan.nor = nor;
	mx->chip.plan.part = part;
	mx->chip.state = MX_UNKNOWN;
	mx->chip.open = (unsigned long *)(mx + 1);
	mx->chip.guarded = mx->chip.open + unit_words;
	mx->chip.opened = mx->chip.guarded + sector_words;
	mx->chip.was_locked = mx->chip.opened + sector_words;
	mx->chip.otp.hides_sfdp = part->family->otp.hides_sfdp;
	if (part->family->unit_address_unsure)
		mx->chip.unit_address = MX_ADDRESS_UNTESTED;
	mx->chip.killable_ms = MX_KILLABLE_MS;
	mx->chip.busy_is_ones = true;
	mutex_init(&mx->chip.bus);
	spin_lock_init(&mx->chip.health.lock);
	ratelimit_default_init(&mx->chip.log_limit);
	ratelimit_default_init(&mx->chip.refusal_limit);
	ratelimit_default_init(&mx->chip.warn_limit);

	return mx;
}

/* Runs after unbind, and after a probe that failed at any later step. */
static void mx_cleanup(void *data)
{
	struct mx_nor *mx = data;

	mx_hand_back(mx);
	/* The SPI device outlives us, and the next probe must see the board's clock. */
	mx_set_clock(&mx->chip, mx->chip.plan.board.hz);
}

/* Sets @answers, which tells a chip that cannot be set up here from one that is gone. */
static int mx_try_setup(struct mx_chip *chip, bool *answers)
{
	int tries, ret;

	mutex_lock(&chip->bus);
	mx_assume_job(chip);
	for (tries = 0; tries < MX_SETUP_TRIES; tries++) {
		ret = mx_setup(chip);
		*answers = !ret || !mx_wait_until_ready(chip);
		if (!ret || ret == -EOPNOTSUPP || !*answers)
			break;
	}
	mutex_unlock(&chip->bus);

	return ret;
}

/* Returns our entry, or @stock with the chip in a state that it can use, or an error pointer. */
static const struct flash_info *mx_take_over(struct mx_nor *mx, const struct flash_info *stock)
{
	struct mx_chip *chip = &mx->chip;
	struct spi_nor *nor = chip->plan.nor;
	u32 flags = nor->flags;
	bool answers;
	int ret;

	ret = mx_read_board(&chip->plan);
	if (ret)
		return ERR_PTR(ret);
	if (mx_plan_features(&chip->plan))
		return stock;

	ret = devm_add_action(nor->dev, mx_cleanup, mx);
	if (ret)
		return ERR_PTR(ret);

	ret = mx_try_setup(chip, &answers);
	if (!ret)
		return &mx->entry.info;
	if (!answers)
		return ERR_PTR(ret);

	dev_warn(nor->dev, "cannot set the chip up (%d), using the generic entry\n", ret);
	devm_release_action(nor->dev, mx_cleanup, mx);
	nor->flags = flags;

	return stock;
}

/**
 * macronix_nor_refine() - replace the stock entry if the chip is one of ours
 * @nor: the chip
 * @info: result of the core's look-up
 *
 * All that can fail is done here, while the stock entry can still have the chip.
 *
 * Return: our entry, @info, or an error pointer.
 */
const struct flash_info *macronix_nor_refine(struct spi_nor *nor,
					     const struct flash_info *info)
{
	const struct mx_part *part;
	struct mx_nor *mx;
	const u8 *id;
	int ret;

	if (IS_ERR_OR_NULL(info))
		return info;

	id = mx_jedec_id(nor, info);
	if (!id || !mx_may_take_id(nor, id))
		return info;

	ret = mx_identify(nor, id, &part);
	if (ret)
		return ERR_PTR(ret);
	if (part)
		part = mx_choose_part(nor, part);
	if (!part)
		return info;

	mx = mx_alloc(nor, part);
	if (!mx)
		return ERR_PTR(-ENOMEM);

	return mx_take_over(mx, info);
}

/**
 * macronix_nor_read_template() - supply the commands for the direct mappings
 * @nor: the chip, scanned but not yet mapped
 * @op: the core's template for reads, which can express neither a single-rate
 *	opcode before DTR phases nor ten dummy clocks after a one-wire address
 */
void macronix_nor_read_template(struct spi_nor *nor, struct spi_mem_op *op)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (!mx)
		return;

	mx_tell_core(&mx->chip);
	*op = mx->chip.plan.reads.main.op;
}

/**
 * macronix_nor_attach() - settle on the reads, and take over the MTD methods
 * @nor: the chip, mapped but without an MTD device yet
 */
void macronix_nor_attach(struct spi_nor *nor)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (!mx)
		return;

	mutex_lock(&mx->chip.bus);
	mx_ready_to_read(mx);
	mx_finish_setup(&mx->chip);
	mx_ready_to_read(mx);
	mx->life = MX_LIVE;
	mutex_unlock(&mx->chip.bus);

	mx_mtd_init(mx);
	mx_mtd_otp_init(mx);
	mx_pm_init(mx);
}

/**
 * macronix_nor_register() - register the MTD device, as the last step of the probe
 * @nor: the chip
 * @parts: its partitions, if the board's code lists them
 * @nr_parts: how many those are
 *
 * Our own interfaces follow, so that nobody meets them on a chip whose probe then
 * fails. A board boots without them, so their own failure is only logged.
 *
 * Return: 0, or an error that fails the probe.
 */
int macronix_nor_register(struct spi_nor *nor, const struct mtd_partition *parts, int nr_parts)
{
	struct mx_nor *mx = mx_if_ours(nor);
	int ret;

	if (!mx)
		return mtd_device_register(&nor->mtd, parts, nr_parts);

	ret = mx_mtd_register(mx, parts, nr_parts);
	if (ret)
		return ret;

	ret = mx_sysfs_add(mx);
	if (!ret)
		ret = mx_chardev_add(mx);
	if (ret)
		dev_warn(nor->dev, "cannot add the sysfs files and /dev/mxnor-* (%d)\n", ret);

	return 0;
}

/**
 * macronix_nor_detach() - leave the chip fit for a boot ROM
 * @nor: the chip, at unbind or shutdown, just before the core may reset it
 */
void macronix_nor_detach(struct spi_nor *nor)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (mx)
		mx_hand_back(mx);
}
