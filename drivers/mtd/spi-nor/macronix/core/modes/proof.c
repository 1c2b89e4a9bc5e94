// SPDX-License-Identifier: GPL-2.0
/*
 * Proving that a read mode gives true data. Some controllers accept two wires or DTR and then
 * sample something else, and some boards name four wires and have only two.
 *
 * So the driver reads a sample of the array on one wire, and then with each better mode. The
 * sample must hold varied data. On a blank chip the proof is put off until a request reads or
 * writes such data. QE is set for the proof, and stays set only if a quad read passes.
 */

#include "../chip.h"

/* After this many errors, the reads stay as they are. */
#define MX_PROOF_TRIES		3

/*
 * Would the start of @data show a wiring fault? With one of four wires stuck, or two of them
 * shorted, only eight of the sixteen values of a nibble can arrive. So the data must have more
 * than eight.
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

/*
 * Set @op to the operation of @read, with four address bytes if @addr needs them. Returns false
 * if the controller cannot send that.
 */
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

/* Read a sample at @addr into chip->scratch. @fit says whether it is varied enough for a proof. */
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

/*
 * Does @read give the sample? Some controllers calibrate themselves when a direct mapping is
 * made, so the mode must first pass without one.
 */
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

	return chip->bus.needs_recovery ? -EIO : mx_check_answers(chip);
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
 * Prove the best reads on the data at @addr. Returns false if that data is not varied enough.
 * After an error the reads stay as they were, and the chip needs a recovery.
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
		mx_need_recovery(chip);
		modes->proofs_left--;
	} else {
		modes->qe_on_trial = false;
		modes->proofs_left = 0;
	}

	return true;
}

/*
 * A request has found @data in @range, which may allow a proof that was put off. Only speed
 * depends on the outcome, so there is no error to return.
 */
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
