// SPDX-License-Identifier: GPL-2.0
/*
 * Proving the read modes that are better than the trusted ones.
 *
 * A sample of the array is read on one wire, and then with each such mode. That
 * takes varied data, so on a blank chip it is put off until a request meets some.
 * The bus is held throughout, and only proven reads are in use at the end.
 */

#include "chip.h"

#define MX_SAMPLE_LEN		MX_PAGE_SIZE
/* At probe, the array is sampled at this many evenly spaced places. */
#define MX_SAMPLES		64
/* Bytes with two different nibbles that make a sample fit to judge by. */
#define MX_SAMPLE_VARIETY	16
/* Some controllers take another path for a short read at an odd address. */
#define MX_ODD_OFFSET		1
#define MX_ODD_LEN		19
/* After this many errors, the reads stay as they are. */
#define MX_PROOF_TRIES		3

/* Would the start of @data show whether a mode works? */
bool mx_is_varied(const u8 *data, u32 len)
{
	unsigned int i, count = 0;

	len = min_t(u32, len, MX_SAMPLE_LEN);
	if (!memchr_inv(data, data[0], len))
		return false;

	for (i = 1; i < len; i++)
		count += data[i] != data[i - 1] && data[i] >> 4 != (data[i] & 0xf);

	return count >= MX_SAMPLE_VARIETY;
}

/* @read itself if it reaches @addr, or else the same mode with four address bytes in @copy. */
static const struct mx_read *mx_reaching(const struct mx_plan *plan, const struct mx_read *read,
					 u32 addr, struct mx_read *copy)
{
	bool lost_ear = plan->part->family->features & ~plan->features & MX_HAS_EAR;

	if (read->op.addr.nbytes == 4 || (addr + MX_SAMPLE_LEN <= SZ_16M && !lost_ear))
		return read;
	if (!mx_build_read(plan, read->mode, plan->reads.dc, 4, read->hz, copy))
		return NULL;

	return copy;
}

/* Fill the first half of chip->scratch from @addr, and say whether it is fit to judge by. */
static int mx_take_sample(struct mx_chip *chip, u32 addr, bool *fit)
{
	struct mx_range range = { addr, MX_SAMPLE_LEN };
	const struct mx_read *read;
	struct mx_read copy;
	int ret;

	*fit = false;
	read = mx_reaching(&chip->plan, &chip->plan.reads.one_wire, addr, &copy);
	if (!read)
		return 0;

	ret = mx_read_once(chip, read, range, chip->scratch);
	if (ret)
		return ret;
	if (!mx_is_varied(chip->scratch, MX_SAMPLE_LEN))
		return 0;

	*fit = true;

	return mx_read_twice(chip, read, range);
}

static bool mx_agrees(struct mx_chip *chip, const struct mx_read *read, u32 addr, u32 offset,
		      u32 len)
{
	u8 *again = chip->scratch + MX_SAMPLE_LEN;

	return !mx_read_once(chip, read, (struct mx_range){ addr + offset, len }, again) &&
	       !memcmp(chip->scratch + offset, again, len);
}

/* Does @read give the sample that was taken at @addr? */
static bool mx_reads_sample(struct mx_chip *chip, const struct mx_read *read, u32 addr)
{
	struct mx_read copy;

	read = mx_reaching(&chip->plan, read, addr, &copy);

	return read && mx_agrees(chip, read, addr, 0, MX_SAMPLE_LEN) &&
	       mx_agrees(chip, read, addr, MX_ODD_OFFSET, MX_ODD_LEN);
}

/* Judge one of the reads in use. */
static int mx_judge(struct mx_chip *chip, struct mx_read *read, u32 addr)
{
	static const u8 ones = 0xff;
	struct mx_plan *plan = &chip->plan;
	int ret;

	read->proven = mx_reads_sample(chip, read, addr);
	if (read->proven && read == &plan->reads.main) {
		mx_map_main_read(chip);
		read->proven = mx_reads_sample(chip, read, addr);
	}
	mx_record_proof(plan, read->mode, plan->reads.dc, read->proven);
	if (read->proven)
		return 0;

	/* The chip may have taken the garble for mode bits. */
	if (mx_has(chip, MX_HAS_CONTINUOUS)) {
		ret = mx_send_with(chip, MX_CMD_END_CONTINUOUS, 0, &ones);
		if (ret)
			return ret;
	}

	return mx_repair_for_reads(chip);
}

static struct mx_read *mx_first_unproven(struct mx_reads *reads)
{
	struct mx_read *all[] = { &reads->main, &reads->one_wire, &reads->low, &reads->high };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(all); i++)
		if (all[i]->usable && !all[i]->proven)
			return all[i];

	return NULL;
}

/* Each round proves or rejects one mode, until the best reads are all proven. */
static int mx_try_best_reads(struct mx_chip *chip, u32 addr)
{
	struct mx_plan *plan = &chip->plan;
	struct mx_read *unproven;
	struct mx_reads reads;
	int ret;

	for (;;) {
		ret = mx_plan_reads(plan, MX_UNPROVEN_TOO, &reads);
		if (ret)
			return ret;
		ret = mx_use_reads(chip, &reads);
		if (ret)
			return ret;

		unproven = mx_first_unproven(&plan->reads);
		if (!unproven)
			return 0;
		ret = mx_judge(chip, unproven, addr);
		if (ret)
			return ret;
	}
}

/* With a sample from @addr in chip->scratch. A failure leaves the reads as they were. */
static int mx_upgrade(struct mx_chip *chip, u32 addr)
{
	struct mx_reads before = chip->plan.reads;
	int ret;

	ret = mx_try_best_reads(chip, addr);
	if (ret) {
		/* Should the chip not take this either, a repair comes before the next read. */
		mx_doubt(chip);
		mx_repair_for_reads(chip);
		mx_use_reads(chip, &before);
	}

	if (!chip->mapped && !mx_may_misread(chip))
		mx_map_main_read(chip);
	mx_tell_core(chip);

	return ret;
}

/* Returns false if the sample at @addr was not fit to judge by. */
static bool mx_try_sample(struct mx_chip *chip, u32 addr)
{
	bool fit;
	int ret;

	ret = mx_take_sample(chip, addr, &fit);
	if (!ret && !fit)
		return false;
	if (!ret)
		ret = mx_upgrade(chip, addr);

	if (ret)
		chip->proofs_left--;
	else
		chip->proofs_left = 0;

	return true;
}

/* A request has met varied data at @addr. Nothing depends on the outcome but speed. */
void mx_prove_reads(struct mx_chip *chip, u32 addr)
{
	addr = min(round_down(addr, 16), chip->plan.part->size - MX_SAMPLE_LEN);
	if (mx_try_sample(chip, addr) && !chip->proofs_left)
		mx_log_reads(chip);
}

void mx_prove_reads_at_probe(struct mx_chip *chip)
{
	u32 addr, size = chip->plan.part->size;
	struct mx_reads best;

	if (mx_plan_reads(&chip->plan, MX_UNPROVEN_TOO, &best) || !mx_first_unproven(&best))
		return;

	chip->proofs_left = MX_PROOF_TRIES;
	for (addr = 0; addr < size; addr += size / MX_SAMPLES)
		if (mx_try_sample(chip, addr))
			return;

	dev_info(mx_dev(chip), "%s reads wait for data: the chip is too blank to check them\n",
		 mx_mode_name(mx_first_unproven(&best)->mode));
}
