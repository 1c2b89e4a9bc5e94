// SPDX-License-Identifier: GPL-2.0
/*
 * Proving a read mode. Neither a controller's word nor the board's is enough: some
 * controllers accept two wires or DTR and sample something else, and some boards name
 * four wires and have two.
 *
 * So a sample of the array is read on one wire, and then with each better mode. That
 * takes varied data; on a blank chip it is put off until a request meets some. QE is
 * set only for a proof, and stays only if a quad read passes.
 */

#include "../chip.h"

/* After this many errors, the reads stay as they are. */
#define MX_PROOF_TRIES		3

/*
 * Would the start of @data show whether a mode works? With one of four wires stuck, or two
 * of them joined, only eight of the sixteen nibbles could arrive. So it must have more.
 */
bool mx_is_varied(const u8 *data, u32 len)
{
	unsigned int i, nibbles = 0;

	len = min_t(u32, len, MX_SAMPLE_LEN);
	if (!memchr_inv(data, data[0], len))
		return false;

	for (i = 0; i < len; i++)
		nibbles |= BIT(data[i] >> 4) | BIT(data[i] & 0xf);

	return hweight32(nibbles) > 8;
}

/* The operation of @read, with four address bytes if @addr needs them. False if it cannot. */
static bool mx_reach(const struct mx_chip *chip, const struct mx_read *read, u32 addr,
		     struct mx_op *op)
{
	struct mx_read wide = *read;
	bool reaches = read->op.addr_bytes == 4 ||
		       (addr + MX_SAMPLE_LEN <= SZ_16M && !mx_has_dropped(chip, MX_HAS_EAR));

	if (!reaches && !mx_build_read(chip, read->mode, chip->modes.reads.dc, 4, read->op.hz, &wide))
		return false;
	*op = wide.op;

	return true;
}

/* Fill the start of chip->scratch from @addr, and say whether it is fit to judge by. */
static int mx_take_sample(struct mx_chip *chip, u32 addr, bool *fit)
{
	struct mx_range range = { addr, MX_SAMPLE_LEN };
	struct mx_op op;
	int ret;

	*fit = false;
	if (!mx_reach(chip, &chip->modes.reads.one_wire, addr, &op))
		return 0;

	ret = mx_transfer_all(chip, &op, range, chip->scratch);
	if (ret || !mx_is_varied(chip->scratch, MX_SAMPLE_LEN))
		return ret;

	*fit = true;

	return mx_read_twice(chip, &op, range);
}

static bool mx_gives_sample(struct mx_chip *chip, const struct mx_op *op, u32 addr)
{
	u8 *again = chip->scratch + MX_SAMPLE_LEN;

	return !mx_transfer_all(chip, op, (struct mx_range){ addr, MX_SAMPLE_LEN }, again) &&
	       !memcmp(chip->scratch, again, MX_SAMPLE_LEN);
}

/* Setting a mapping up can calibrate the controller, so a mode must first pass without one. */
static bool mx_passes(struct mx_chip *chip, const struct mx_read *read, u32 addr)
{
	struct mx_op op;

	if (!mx_reach(chip, read, addr, &op))
		return false;

	op.mapped = false;
	if (!mx_gives_sample(chip, &op, addr))
		return false;

	return !read->op.mapped || mx_gives_sample(chip, &read->op, addr);
}

static int mx_judge(struct mx_chip *chip, const struct mx_read *read, u32 addr)
{
	bool passes = mx_passes(chip, read, addr);
	int ret;

	mx_record_proof(chip, read->mode, chip->modes.reads.dc, passes);
	if (passes)
		return 0;

	/* The chip may have taken a garbled address for the bits that start a continuous read. */
	if (mx_has(chip, MX_HAS_CONTINUOUS)) {
		ret = mx_send(chip, MX_CMD_END_CONTINUOUS);
		if (ret)
			return ret;
	}

	return chip->bus.in_doubt ? -EIO : mx_check_answers(chip);
}

static const struct mx_read *mx_first_unproven(const struct mx_chip *chip,
					       const struct mx_reads *reads)
{
	const struct mx_read *all[] = { &reads->main, &reads->one_wire, &reads->low, &reads->high };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(all); i++)
		if (all[i]->usable && !(chip->modes.proven[all[i]->mode] & BIT(reads->dc)))
			return all[i];

	return NULL;
}

/* Each round proves or rejects one mode, until the best reads are all proven. */
static int mx_try_best_reads(struct mx_chip *chip, u32 addr)
{
	const struct mx_read *unproven;
	struct mx_reads reads;
	u8 status;
	int ret;

	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;
	if (!chip->modes.dc_is_held)
		mx_allow_modes(chip, status);
	chip->modes.qe_on_trial = !(status & mx_fields(chip)->qe);

	do {
		ret = mx_plan_reads(chip, MX_UNPROVEN_TOO, &reads);
		if (ret)
			return ret;
		mx_select_reads(chip, &reads);
		ret = mx_write_modes(chip);
		if (ret)
			return ret;

		unproven = mx_first_unproven(chip, &reads);
		if (unproven)
			ret = mx_judge(chip, unproven, addr);
	} while (unproven && !ret);

	return ret;
}

/*
 * Returns false if the sample at @addr was not fit to judge by. A failure leaves the
 * reads as they were, and the chip in doubt.
 */
static bool mx_prove_at(struct mx_chip *chip, u32 addr)
{
	struct mx_modes *modes = &chip->modes;
	struct mx_reads before = modes->reads;
	bool fit;
	int ret;

	ret = mx_take_sample(chip, addr, &fit);
	if (!ret && !fit)
		return false;
	if (!ret)
		ret = mx_try_best_reads(chip, addr);

	if (ret) {
		mx_select_reads(chip, &before);
		mx_doubt(chip);
		modes->proofs_left--;
	} else {
		modes->qe_on_trial = false;
		modes->proofs_left = 0;
	}

	return true;
}

/* A request has found @data in @range. Nothing depends on the outcome but speed. */
void mx_prove_reads(struct mx_chip *chip, struct mx_range range, const u8 *data)
{
	u32 addr = min(round_down(range.start, 16), chip->part->size - MX_SAMPLE_LEN);

	if (!chip->modes.proofs_left || mx_may_misread(chip) || !mx_is_varied(data, range.len))
		return;

	if (mx_prove_at(chip, addr) && !chip->modes.proofs_left)
		mx_log_reads(chip);
}

/* Try no better reads from now on. Returns false if a proof was stopped half-way. */
bool mx_end_proofs(struct mx_chip *chip)
{
	chip->modes.proofs_left = 0;

	return !mx_first_unproven(chip, &chip->modes.reads);
}

/* At probe: prove the best reads if the chip has data anywhere, or else leave that for later. */
void mx_prove_reads_at_probe(struct mx_chip *chip)
{
	const struct mx_read *unproven;
	u32 addr, size = chip->part->size;
	struct mx_reads best;

	if (mx_plan_reads(chip, MX_UNPROVEN_TOO, &best))
		return;
	if (chip->board.dtr && !best.main.op.dtr)
		mx_info(chip, "no DTR: not available, or no faster\n");

	unproven = mx_first_unproven(chip, &best);
	if (!unproven)
		return;

	chip->modes.proofs_left = MX_PROOF_TRIES;
	if (mx_may_misread(chip))
		return;
	for (addr = 0; addr < size; addr += size / MX_SAMPLES)
		if (mx_prove_at(chip, addr))
			return;

	mx_info(chip, "%s reads wait for data: the chip is too blank to check them\n",
		mx_mode_name(unproven->mode));
}
