// SPDX-License-Identifier: GPL-2.0
/* The settings that reads depend on: the clock, QE, dummy cycles and drive strength. */

#include "chip.h"

/* QE is only ever set, never cleared. */
static int mx_write_config(struct mx_chip *chip, u8 qe, u8 config)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_regs mask = { qe, fields->dc | fields->preamble | fields->ods };
	struct mx_regs bits = { qe, config };

	return mx_update_regs(chip, mask, bits);
}

/* Put chip->modes into the chip. */
static int mx_write_modes(struct mx_chip *chip)
{
	return mx_write_config(chip, chip->modes.status, chip->modes.config);
}

/* Switch to @reads. After a failure, the next repair tries to complete the switch. */
int mx_use_reads(struct mx_chip *chip, const struct mx_reads *reads)
{
	u8 dc = mx_fields(chip)->dc;
	int ret;

	if (memcmp(&reads->main.op, &chip->plan.reads.main.op, sizeof(reads->main.op)))
		chip->mapped = false;
	chip->plan.reads = *reads;
	chip->modes.config = (chip->modes.config & ~dc) | mx_field_prep(dc, reads->dc);

	chip->lost |= MX_LOST_MODES;
	ret = mx_set_clock(chip, mx_device_hz(&chip->plan));
	if (ret)
		return ret;
	ret = mx_write_modes(chip);
	if (ret)
		return ret;
	chip->lost &= ~MX_LOST_MODES;

	return 0;
}

/* Look for a reset, if the modes are not those that one would bring. */
int mx_watch_modes(struct mx_chip *chip)
{
	const struct mx_fields *fields = mx_fields(chip);
	const struct mx_modes *modes = &chip->modes;
	u8 config, mask = fields->dc | fields->ods;
	int ret;

	if (modes->config == mx_family(chip)->reset_config || chip->lost & MX_LOST_MODES)
		return 0;

	/* This follows every read, and the right value hardly comes by chance. */
	ret = mx_receive(chip, MX_CMD_READ_CONFIG, 0, &config);
	if (ret)
		return ret;
	if (!((config ^ modes->config) & (mask | fields->four_byte)) &&
	    !mx_looks_undriven(&config, sizeof(config)))
		return 0;

	ret = mx_read_config(chip, &config);
	if (ret)
		return ret;
	if ((config ^ modes->config) & mask)
		mx_note_reset(chip);

	return 0;
}

/* Returns -EAGAIN if what was just read may have had the wrong dummy cycles. */
int mx_check_modes(struct mx_chip *chip)
{
	int ret;

	ret = mx_watch_modes(chip);
	if (ret)
		return ret;
	if (chip->lost & MX_LOST_MODES)
		return -EAGAIN;

	return 0;
}

/* If SRWD has been set since the probe, the right dummy cycles are enough. */
int mx_restore_modes(struct mx_chip *chip)
{
	u8 config;
	int ret;

	ret = mx_set_clock(chip, mx_device_hz(&chip->plan));
	if (ret)
		return ret;

	ret = mx_write_modes(chip);
	if (ret != -EROFS)
		return ret;

	ret = mx_read_config(chip, &config);
	if (ret)
		return ret;
	if ((config ^ chip->modes.config) & mx_fields(chip)->dc)
		return -EIO;

	/* Or the drive strength would look like another reset each time. */
	chip->modes.config = config & (mx_fields(chip)->dc | mx_fields(chip)->ods);

	return 0;
}

/* The default dummy cycles and the drive strength that we found. QE stays. */
int mx_write_boot_modes(struct mx_chip *chip)
{
	if (chip->modes.config == chip->modes.boot_config)
		return 0;

	return mx_write_config(chip, 0, chip->modes.boot_config);
}

/* The core makes its direct mapping for programs from these, and shows them in debugfs. */
void mx_tell_core(struct mx_chip *chip)
{
	const struct mx_plan *plan = &chip->plan;
	const struct mx_command *program = plan->commands[MX_CMD_QUAD_PROGRAM];
	const struct mx_read *read = &plan->reads.main;
	struct spi_nor *nor = plan->nor;
	struct spi_mem_op op;

	if (!program || !chip->modes.status)
		program = plan->commands[MX_CMD_PROGRAM];
	mx_build_op(plan->part, program, 0, NULL, &op);
	nor->program_opcode = op.cmd.opcode;
	nor->write_proto = SNOR_PROTO_STR(1, op.addr.buswidth, op.data.buswidth);

	/* The core's DTR protocols have a DTR opcode too, so none of them fits. */
	nor->read_opcode = read->op.cmd.opcode;
	nor->read_dummy = plan->part->latency[read->mode][plan->reads.dc].dummy;
	nor->read_proto = SNOR_PROTO_STR(1, read->op.addr.buswidth, read->op.data.buswidth);
}

void mx_log_reads(struct mx_chip *chip)
{
	const struct mx_reads *reads = &chip->plan.reads;
	const struct mx_board *board = &chip->plan.board;
	struct device *dev = mx_dev(chip);
	char *dropped = (char *)chip->scratch;

	mx_describe_dropped(&chip->plan, dropped, 2 * MX_PAGE_SIZE);
	if (*dropped)
		dev_info(dev, "dropped on this controller: %s\n", dropped);

	if (reads->hz < board->hz && board->keep_clock)
		dev_warn(dev, "spi-max-frequency must not exceed %u Hz\n", reads->hz);
	else if (reads->hz < board->hz)
		dev_info(dev, "clock lowered from %u to %u Hz\n", board->hz, reads->hz);
	dev_info(dev, "%s: %s read at %u Hz\n", chip->plan.part->name,
		 mx_mode_name(reads->main.mode), reads->hz);
}
