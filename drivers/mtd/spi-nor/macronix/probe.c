// SPDX-License-Identifier: GPL-2.0
/*
 * The hooks that the SPI NOR core calls: taking a chip over from the stock entry at probe, and
 * giving it up again at unbind and shutdown.
 */

#include <linux/gpio/consumer.h>
#include <linux/slab.h>

#include "basic/basic.h"
#include "front/front.h"
#include "hooks.h"

static void mx_fix_erase_type(struct mx_nor *mx, unsigned int index, enum mx_erase_kind kind,
			      enum mx_cmd cmd)
{
	struct mx_op op;

	mx_build_op(&mx->chip, mx->chip.bus.commands[cmd], 0, &op);
	spi_nor_set_erase_type(&mx->port.nor->params->erase_map.erase_type[index],
			       mx_erase_size(mx->chip.part, kind), op.opcode);
}

/*
 * Take the geometry from the driver's table of parts, and not from SFDP. MX25L25835E claims the
 * size of both dies for each chip select, the short tables lack a page size, and the SPI NOR
 * core carries on with wrong values if its own read of a table fails.
 */
static void mx_fix_geometry(struct mx_nor *mx)
{
	struct spi_nor *nor = mx->port.nor;
	struct spi_nor_flash_parameter *params = nor->params;
	bool blocks = !mx_stock_knows_sectors(mx->stock) ||
		      device_property_read_bool(nor->dev, "macronix,block-erasesize");

	params->size = mx->chip.part->size;
	params->page_size = MX_PAGE_SIZE;
	params->addr_nbytes = mx_addr_nbytes(mx->chip.part);
	if (params->addr_nbytes == 4)
		mx_nor_flags(nor) |= SNOR_F_4B_OPCODES;

	/*
	 * The SPI NOR core picks erasesize from these types, just as it does for the stock
	 * entry.
	 */
	memset(&params->erase_map, 0, sizeof(params->erase_map));
	mx_fix_erase_type(mx, 0, MX_ERASE_4K, MX_CMD_ERASE_4K);
	mx_fix_erase_type(mx, 1, MX_ERASE_64K, MX_CMD_ERASE_64K);
	spi_nor_init_uniform_erase_map(&params->erase_map, blocks ? BIT(1) : GENMASK(1, 0),
				       params->size);

	if (device_property_read_bool(nor->dev, "macronix,page-writesize")) {
		params->writesize = MX_PAGE_SIZE;
		dev_warn(nor->dev, "writesize is %u, which is unsafe under UBI\n", MX_PAGE_SIZE);
	}
}

static MX_LATE_INIT_TYPE mx_late_init(struct spi_nor *nor)
{
	struct mx_nor *mx = to_mx(nor);

	mx_fix_geometry(mx);

	/*
	 * Keep the SPI NOR core away from the chip's registers. It would read the configuration
	 * register with 35h, which puts these chips into QPI mode, or else overwrite that
	 * register without reading it. Its reset at unbind could end a freeze of the SPBs.
	 */
	mx_keep_off_config(nor);
	mx_leave_qe_alone(nor);
	mx_nor_flags(nor) &= ~SNOR_F_SOFT_RESET;

	mx_nor_flags(nor) |= SNOR_F_HAS_LOCK;
	if (mx->chip.protect.wpsel)
		mx_nor_flags(nor) |= SNOR_F_SWP_IS_VOLATILE;
	nor->params->locking_ops = &mx_locking_ops;

	return MX_LATE_INIT_RESULT(0);
}

static const struct spi_nor_fixups mx_fixups = {
	.late_init = mx_late_init,
};

static struct mx_nor *mx_if_ours(struct spi_nor *nor)
{
	return mx_own_fixups(nor->info) == &mx_fixups ? to_mx(nor) : NULL;
}

/* A device whose part is not known yet. */
static struct mx_nor *mx_alloc(struct spi_nor *nor)
{
	struct mx_nor *mx = devm_kzalloc(nor->dev, sizeof(*mx), GFP_KERNEL);

	if (!mx)
		return NULL;

	BUILD_BUG_ON(MX_BUFFER_SIZE > PAGE_SIZE);
	mx_port_init(&mx->port, nor);
	mx_init(&mx->chip, &mx->port, nor->bouncebuf);
	mx_request_init(mx);
	INIT_LIST_HEAD(&mx->processes);

	return mx;
}

/**
 * macronix_nor_recover() - wake a chip whose ID the SPI NOR core did not recognise
 * @nor: the chip
 * @info: result of its look-up
 *
 * Return: true if it should look again.
 */
bool macronix_nor_recover(struct spi_nor *nor, const struct flash_info *info)
{
	/*
	 * With fast boot on, only the first command is lost, which is the read of the ID. The
	 * SPI NOR core then finds SFDP, and settles on its generic entry.
	 */
	bool by_sfdp = !IS_ERR_OR_NULL(info) && info->name &&
		       !strcmp(info->name, "spi-nor-generic") &&
		       !mx_next_candidate(mx_jedec_id(nor, info), NULL);
	bool found, unknown = info == ERR_PTR(-ENODEV) || info == ERR_PTR(-ENOENT);
	struct mx_nor *mx;

	if (!(by_sfdp || unknown) || mx_why_stock(nor))
		return false;

	mx = mx_alloc(nor);
	if (!mx)
		return false;

	if (by_sfdp)
		found = mx_ask_again(&mx->chip);
	else
		found = mx_find(&mx->chip, gpiod_count(nor->dev, "reset") > 0) ||
			mx_uncover_unlisted(&mx->chip);
	devm_kfree(nor->dev, mx);

	return found;
}

static void mx_hand_back_for_good(struct mx_chip *chip)
{
	struct mx_nor *mx = container_of(chip, struct mx_nor, chip);

	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV))
		mx_close_sessions(chip);
	mx_port_drop_maps(&mx->port);
	mx_hand_back(chip, mx->started);
}

static void mx_stop(struct mx_nor *mx)
{
	mx_pm_exit(mx);
	mx_run_alone(mx, MX_GONE, mx_hand_back_for_good);
	cancel_delayed_work_sync(&mx->tick);
}

/* Runs once the MTD device has gone, and after a probe that failed at any later step. */
static void mx_cleanup(void *data)
{
	struct mx_nor *mx = data;

	mx_stop(mx);
	mx_locks_exit(mx);
	/* The SPI device outlives us, and the next probe must see the board's clock. */
	mx_port_set_clock(&mx->port, mx->chip.board.hz);
}

/* Returns 0, -EOPNOTSUPP if the stock entry can have the chip instead, or another error. */
static int mx_take_over(struct mx_nor *mx, const struct mx_part *part)
{
	struct spi_nor *nor = mx->port.nor;
	struct mx_board board;
	void *memory;
	int ret;

	ret = mx_read_board(nor, part, &board);
	if (ret)
		return ret;
	memory = devm_kzalloc(nor->dev, mx_memory_size(part), GFP_KERNEL);
	if (!memory)
		return -ENOMEM;

	ret = mx_setup(&mx->chip, part, &board, memory);
	if (ret) {
		mx_port_set_clock(&mx->port, board.hz);
		return ret;
	}

	mx_make_entry(&mx->entry, part, &mx_fixups);

	return devm_add_action_or_reset(nor->dev, mx_cleanup, mx);
}

/* The entry for a Macronix chip that is not driven in full. */
static const struct flash_info *mx_keep_stock(struct mx_nor *mx, const u8 *id, const char *why_stock)
{
	const struct flash_info *stock = mx->stock;
	struct mx_basic_locks locks;

	mx_basic_init(&mx->chip, id, &locks);
	/* With WPSEL set the stock driver would lose every write, so the board cannot have it. */
	if (why_stock && !locks.wpsel) {
		devm_kfree(mx_dev(mx), mx);
		return stock;
	}
	if (why_stock)
		mx_leave_at_basic(&mx->chip, "%s, but WPSEL is set", why_stock);

	return mx_basic_entry(mx, &locks);
}

/**
 * macronix_nor_refine() - replace the stock entry if the chip is one of ours
 * @nor: the chip
 * @info: result of the SPI NOR core's look-up
 *
 * All that can fail is done here, while the stock entry can still have the chip.
 *
 * Return: our entry, @info, or an error pointer.
 */
const struct flash_info *macronix_nor_refine(struct spi_nor *nor,
					     const struct flash_info *info)
{
	const struct mx_part *part = NULL;
	struct mx_nor *mx;
	const char *why_stock;
	const u8 *id;
	int ret = 0;

	if (IS_ERR_OR_NULL(info))
		return info;
	id = mx_jedec_id(nor, info);
	if (!id || id[0] != MX_MAKER_ID)
		return info;

	why_stock = mx_why_stock(nor);
	if (why_stock)
		dev_info(nor->dev, "%s, using the stock driver\n", why_stock);
	if (!nor->spimem)
		return info;
	mx = mx_alloc(nor);
	if (!mx)
		return ERR_PTR(-ENOMEM);

	mx->stock = info;
	if (!why_stock)
		ret = mx_identify_for_board(mx, id, &part);
	if (part)
		ret = mx_take_over(mx, part);
	if (part && !ret)
		return &mx->entry.info;
	if (ret && ret != -EOPNOTSUPP)
		return ERR_PTR(ret);

	return mx_keep_stock(mx, id, why_stock);
}

/*
 * Tell the SPI NOR core which commands the driver uses. The SPI NOR core makes its direct
 * mapping for programs from these fields, and shows them in debugfs.
 */
static void mx_tell_core(struct mx_nor *mx)
{
	const struct mx_modes *modes = &mx->chip.modes;
	const struct mx_read *read = &modes->reads.main;
	struct spi_nor *nor = mx->port.nor;

	nor->program_opcode = modes->program.opcode;
	nor->write_proto = SNOR_PROTO_STR(1, modes->program.addr_wires, modes->program.data_wires);

	/*
	 * The SPI NOR core's DTR protocols also send the opcode at double rate. These parts do
	 * not, so report the single-rate protocol.
	 */
	nor->read_opcode = read->op.opcode;
	nor->read_dummy = mx->chip.part->latency[read->mode][modes->reads.dc].dummy;
	nor->read_proto = SNOR_PROTO_STR(1, read->op.addr_wires, read->op.data_wires);
}

/**
 * macronix_nor_read_template() - supply the commands for the direct mappings
 * @nor: the chip, scanned but not yet mapped
 * @op: the SPI NOR core's template for reads. A controller may calibrate itself by
 *	reading with that, so it must be legal at the chip's clock and registers.
 */
void macronix_nor_read_template(struct spi_nor *nor, struct spi_mem_op *op)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (!mx)
		return;

	mx_tell_core(mx);
	mx_to_spi_mem(&mx->chip.modes.reads.main.op, op);
}

/**
 * macronix_nor_attach() - settle on the reads, and take over the MTD methods
 * @nor: the chip, mapped but without an MTD device yet
 */
void macronix_nor_attach(struct spi_nor *nor)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (!mx) {
		mx_basic_attach(nor);
		return;
	}

	mx_port_adopt_maps(&mx->port, &mx->chip.modes.reads.main.op, &mx->chip.modes.program);
	mx_run_alone(mx, MX_LIVE, mx_start);
	mx_port_map(&mx->port, &mx->chip.modes.program);
	mx_tell_core(mx);
	mx->started = true;

	mx_mtd_init(mx);
	mx_locks_init(mx);
	mx_mtd_otp_init(mx);
	mx_pm_init(mx);
}

/**
 * macronix_nor_register() - register the MTD device, as the last step of the probe
 * @nor: the chip
 * @parts: its partitions, if the board's code lists them
 * @nr_parts: how many those are
 *
 * The sysfs files and the character device are added last, so that they never appear for a
 * chip whose probe then fails. A board boots without them, so their failure is only logged.
 *
 * Return: 0, or an error that fails the probe.
 */
int macronix_nor_register(struct spi_nor *nor, const struct mtd_partition *parts, int nr_parts)
{
	struct mx_nor *mx = mx_if_ours(nor);
	int ret;

	if (mx)
		ret = mx_register_with_locks(mx, parts, nr_parts);
	else
		ret = mtd_device_register(&nor->mtd, parts, nr_parts);
	if (ret || !(mx || mx_basic_of(nor)))
		return ret;

	ret = mx_sysfs_add(nor);
	if (!ret && mx)
		ret = mx_chardev_add(mx);
	if (ret)
		dev_warn(nor->dev, "cannot add the sysfs files and /dev/mxnor-* (%d)\n", ret);

	return 0;
}

/**
 * macronix_nor_detach() - leave the chip fit for a boot ROM, if the system is going down
 * @nor: the chip, at unbind or shutdown
 *
 * At unbind the MTD device is still there, and its users may write as it goes. So the
 * chip is handed back only after that, by mx_cleanup().
 */
void macronix_nor_detach(struct spi_nor *nor)
{
	struct mx_nor *mx = mx_if_ours(nor);

	if (mx && system_state > SYSTEM_RUNNING)
		mx_stop(mx);
}
