// SPDX-License-Identifier: GPL-2.0
/* Settling on the reads: planning them, and putting chip and controller into their modes. */

#include <linux/slab.h>

#include "chip.h"

#define MX_SAMPLE_LEN		256
/* The array is sampled at this many evenly spaced places. */
#define MX_SAMPLES		64
/* Bytes with two different nibbles that make a sample fit to judge DTR by. */
#define MX_SAMPLE_VARIETY	16

/* A board may be fitted with another part than planned, and should still boot. */
static u8 mx_drive_strength(struct mx_chip *chip)
{
	const struct mx_family *family = mx_family(chip);
	unsigned int code, codes = family->ods_ohms ? mx_field_values(family->fields.ods) : 0;
	u32 wanted = chip->plan.board.ohms;
	char valid[64] = " none";
	int len = 0;

	if (!wanted)
		return chip->modes.boot_config;

	for (code = 0; code < codes; code++) {
		u8 ohms = family->ods_ohms[code];

		if (ohms == wanted)
			return mx_field_prep(family->fields.ods, code);
		if (ohms)
			len += scnprintf(valid + len, sizeof(valid) - len, " %u", ohms);
	}
	dev_err(mx_dev(chip), "drive strength of %u ohms refused; valid:%s\n", wanted, valid);

	return chip->modes.boot_config;
}

static int mx_choose_reads(struct mx_chip *chip, u32 modes, u32 dc_settings)
{
	int ret;

	ret = mx_plan_reads(&chip->plan, modes, dc_settings);
	if (ret)
		return mx_fail(chip, ret, "no read mode suits chip and controller\n");

	return 0;
}

static bool mx_reads_need_qe(const struct mx_chip *chip)
{
	return BIT(chip->plan.reads.main.mode) & MX_QUAD_MODES;
}

/* Make do with the registers as they are. */
static int mx_fall_back(struct mx_chip *chip, u32 modes)
{
	const struct mx_fields *fields = mx_fields(chip);
	u8 status, config;
	int ret;

	ret = mx_repair_for_reads(chip);
	if (ret)
		return ret;
	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;
	ret = mx_read_config(chip, &config);
	if (ret)
		return ret;

	dev_warn(mx_dev(chip), "register write refused, keeping QE, DC and drive strength\n");
	chip->modes.status = status & fields->qe;
	chip->modes.config = config & (fields->dc | fields->preamble | fields->ods);
	if (!chip->modes.status)
		modes &= ~MX_QUAD_MODES;

	return mx_choose_reads(chip, modes, BIT(mx_field_get(fields->dc, config)));
}

static int mx_apply(struct mx_chip *chip, u32 modes, u8 ods)
{
	const struct mx_fields *fields = mx_fields(chip);
	u8 status;
	int ret;

	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;

	/* With QE set, fast boot data would come on four wires instead of one. */
	if (chip->fast_boot && !(status & fields->qe)) {
		dev_info(mx_dev(chip), "no quad reads: setting QE would change the fast boot\n");
		modes &= ~MX_QUAD_MODES;
	}

	ret = mx_choose_reads(chip, modes, chip->plan.board.set_dc ? U32_MAX : BIT(0));
	if (ret)
		return ret;

	/* Unless QE disarms WP#, SRWD could keep us from restoring the dummy cycles. */
	if ((status & (SR_SRWD | fields->qe)) == SR_SRWD && !mx_reads_need_qe(chip)) {
		ret = mx_choose_reads(chip, modes & ~MX_QUAD_MODES, BIT(0));
		if (ret)
			return ret;
	}

	chip->modes.status = mx_reads_need_qe(chip) ? fields->qe : 0;
	chip->modes.config = mx_field_prep(fields->dc, chip->plan.reads.dc) | ods;
	if (mx_write_modes(chip)) {
		ret = mx_fall_back(chip, modes);
		if (ret)
			return ret;
	}

	return mx_set_clock(chip, chip->plan.reads.hz);
}

static bool mx_is_varied(const u8 *sample)
{
	unsigned int i, count = 0;

	for (i = 1; i < MX_SAMPLE_LEN; i++)
		count += sample[i] != sample[i - 1] && sample[i] >> 4 != (sample[i] & 0xf);

	return count >= MX_SAMPLE_VARIETY;
}

/* Does DTR read what single rate does? @sample has room for two samples. */
static int mx_dtr_agrees(struct mx_chip *chip, u8 *sample, bool *agrees)
{
	u32 modes = chip->modes.status ? MX_SDR_MODES : MX_SDR_MODES & ~MX_QUAD_MODES;
	const struct mx_plan *plan = &chip->plan;
	struct mx_range range = { 0, MX_SAMPLE_LEN };
	u8 *again = sample + MX_SAMPLE_LEN;
	static const u8 ones = 0xff;
	struct mx_read reference;
	int ret;

	if (!mx_best_read(plan, &plan->reads, modes, mx_addr_nbytes(plan->part), &reference))
		return -EOPNOTSUPP;

	for (; range.start < plan->part->size; range.start += plan->part->size / MX_SAMPLES) {
		ret = mx_read_once(chip, &reference, range, sample);
		if (ret)
			return ret;
		if (!mx_is_varied(sample))
			continue;

		ret = mx_read_once(chip, &plan->reads.main, range, again);
		*agrees = !ret && !memcmp(sample, again, MX_SAMPLE_LEN);
		if (*agrees)
			return 0;

		dev_warn(mx_dev(chip), "no DTR: it reads other data than single rate\n");
		/* The chip may have taken the garble for mode bits. */
		return mx_send_with(chip, MX_CMD_END_CONTINUOUS, 0, &ones);
	}
	dev_warn(mx_dev(chip), "no DTR: the chip is too blank to check it\n");

	return 0;
}

/* Sets @works if the chip now runs a DTR mode that has been seen to work. */
static int mx_try_dtr(struct mx_chip *chip, u8 ods, bool *works)
{
	u8 *sample;
	int ret;

	/* spi-mem then falls back to plain transfers, and drops the DTR flags. */
	if (mx_has_gpio_cs(chip->plan.nor->spimem->spi)) {
		dev_warn(mx_dev(chip), "no DTR: the chip select is a GPIO\n");
		return 0;
	}

	ret = mx_apply(chip, MX_ALL_MODES, ods);
	if (ret)
		return ret;
	if (!chip->plan.reads.main.op.data.dtr) {
		dev_info(mx_dev(chip), "no DTR: not available, or no faster\n");
		return 0;
	}

	sample = kmalloc(2 * MX_SAMPLE_LEN, GFP_KERNEL);
	if (!sample)
		return -ENOMEM;
	ret = mx_dtr_agrees(chip, sample, works);
	kfree(sample);

	return ret;
}

/* The core makes its direct mapping for programs from these, and shows them in debugfs. */
static void mx_tell_core(struct mx_chip *chip)
{
	const struct mx_plan *plan = &chip->plan;
	const struct mx_command *program = plan->commands[MX_CMD_QUAD_PROGRAM];
	const struct mx_read *read = &plan->reads.main;
	struct spi_nor *nor = plan->nor;
	struct spi_mem_op op;

	if (!program || !chip->modes.status || !mx_can_send(nor, plan->part, program))
		program = plan->commands[MX_CMD_PROGRAM];
	mx_build_op(plan->part, program, 0, NULL, &op);
	nor->program_opcode = op.cmd.opcode;
	nor->write_proto = SNOR_PROTO_STR(1, op.addr.buswidth, op.data.buswidth);

	/* The core's DTR protocols have a DTR opcode too, so none of them fits. */
	nor->read_opcode = read->op.cmd.opcode;
	nor->read_dummy = plan->part->latency[read->mode][plan->reads.dc].dummy;
	nor->read_proto = SNOR_PROTO_STR(1, read->op.addr.buswidth, read->op.data.buswidth);
}

static void mx_log_reads(struct mx_chip *chip)
{
	const struct mx_reads *reads = &chip->plan.reads;
	const struct mx_board *board = &chip->plan.board;
	struct device *dev = mx_dev(chip);

	if (reads->hz < board->hz && board->keep_clock)
		dev_warn(dev, "spi-max-frequency must not exceed %u Hz\n", reads->hz);
	else if (reads->hz < board->hz)
		dev_info(dev, "clock lowered from %u to %u Hz\n", board->hz, reads->hz);
	dev_info(dev, "%s: %s read at %u Hz\n", chip->plan.part->name,
		 mx_mode_name(reads->main.mode), reads->hz);
}

/* Learn the settings that a reset would undo, or that would outlast one. */
static int mx_learn_settings(struct mx_chip *chip)
{
	u32 fast_boot;
	u8 config;
	int ret;

	ret = mx_read_config(chip, &config);
	if (ret)
		return ret;
	chip->modes.boot_config = config & mx_fields(chip)->ods;
	chip->modes.config = chip->modes.boot_config;

	if (mx_has(chip, MX_HAS_FAST_BOOT)) {
		ret = mx_fast_boot_get(chip, &fast_boot);
		if (ret)
			return ret;
	}
	if (!chip->wpsel)
		return 0;

	ret = mx_reset_would_thaw(chip, &chip->keep_frozen);
	if (ret)
		return ret;

	return mx_dpb_learn(chip);
}

/* Replace the core's choice of modes, which takes no account of the clock. */
int mx_setup(struct mx_chip *chip)
{
	bool dtr_works = false;
	int ret;
	u8 ods;

	ret = mx_learn_settings(chip);
	if (ret)
		return ret;
	ods = mx_drive_strength(chip);

	if (chip->plan.board.dtr) {
		ret = mx_try_dtr(chip, ods, &dtr_works);
		if (ret)
			return ret;
	}
	if (!dtr_works) {
		ret = mx_repair(chip);
		if (ret)
			return ret;
		ret = mx_apply(chip, MX_SDR_MODES, ods);
		if (ret)
			return ret;
	}

	mx_tell_core(chip);
	mx_log_reads(chip);

	return 0;
}
