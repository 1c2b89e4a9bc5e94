// SPDX-License-Identifier: GPL-2.0
/* mxnor verify: is the board sealed against root, and does it hold what it should? */

#include "job.h"

static unsigned int failed;

/* @problem is NULL if there is none. */
static void report(const char *check, const char *problem)
{
	if (problem)
		fprintf(job.out, "FAIL  %-11s %s\n", check, problem);
	else
		fprintf(job.out, "ok    %s\n", check);
	record_check(check, problem);
	failed += !!problem;
}

static void report_on(const struct target *target, const char *check, const char *problem)
{
	report(target->where ? format_text("%s %s", check, target->place) : check, problem);
}

static const char *check_protection(const struct target *target)
{
	uint32_t spb = chip_bytes_with(job.chip, target->range, MXNOR_UNIT_SPB);
	uint32_t bp = chip_bytes_with(job.chip, target->range, MXNOR_UNIT_BP);
	bool wants_spb = target->protection == PROTECT_SPB;

	if (target->protection == PROTECT_NONE)
		return spb + bp ? format_text("0x%x bytes are protected", spb + bp) : NULL;
	if (!job_lacks_protection(target))
		return NULL;

	return format_text("0x%x of 0x%x bytes have no %s",
			   target->range.length - (wants_spb ? spb : bp), target->range.length,
			   wants_spb ? "SPB" : "BP lock");
}

/* SEAL_NONE stands for either seal. */
static const char *check_freeze(const struct chip *chip, enum seal seal)
{
	bool frozen = has_state(chip, MXNOR_STATE_FROZEN);

	if (has_state(chip, MXNOR_STATE_FROZEN_FOREVER))
		return seal == SEAL_PASSWORD ? "for good, and not by a password" : NULL;
	if (!has_state(chip, MXNOR_STATE_PASSWORD_MODE))
		return frozen ? "only until a reset, which root can cause" :
				"the chip is not sealed: root can clear the SPBs";
	if (seal == SEAL_FOREVER)
		return "by a password, and not for good";

	return frozen ? NULL : "the password has been given; run 'mxnor freeze'";
}

static const char *check_image(const struct plan *plan)
{
	struct range first = { plan->first_difference, SECTOR };

	first = range_overlap(first, plan->range);
	if (!plan->n_differing)
		return NULL;
	if (!plan->image_differs)
		return format_text("there is data after it, in " RANGE_FORMAT "; %s", first.offset,
				   first.length, "if that is meant, add --keep-rest");

	return format_text("%u of %u erase blocks differ, the first in " RANGE_FORMAT,
			   plan->n_differing, plan->n_blocks, first.offset, first.length);
}

static const char *check_field(const struct field *field)
{
	if (field_judge(field, &job.otp) != FIELD_SAME)
		return format_text("the chip holds '%s'", field_found(field, &job.otp));

	return NULL;
}

static void check_chip(struct chip *chip, const struct options *options)
{
	struct mxnor_value fast_boot;

	if (spbs_missing(chip))
		report("update", "one was cut short, and ranges lack their SPBs; run it again");

	if (!(chip->info.features & MXNOR_FEATURE_FAST_BOOT) || options->value[OPT_ALLOW_FAST_BOOT])
		return;
	chip_ioctl(chip, MXNOR_GET_FAST_BOOT, &fast_boot);
	report("fast-boot", fast_boot.value & MXNOR_FAST_BOOT_OFF ? NULL :
	       "it is on; run 'mxnor fast-boot-erase', or add --allow-fast-boot");
}

/* Returns whether the chip must be sealed. */
static bool take_options(const struct chip *chip, const struct options *options)
{
	const char *seal = options->value[OPT_SEAL];
	bool sealed;

	if (seal)
		job.seal = parse_seal(seal);
	sealed = seal ? job.seal != SEAL_NONE : !chip->basic;
	if (sealed || !options->value[OPT_IMAGE])
		need_full_level(chip);
	if (!sealed && !options->value[OPT_IMAGE] && !options->value[OPT_SERIAL])
		fail(EXIT_USAGE,
		     "with --seal=none there is nothing to verify but --image or --serial");
	job_from_options(sealed ? PROTECT_SPB : PROTECT_AS_IS);

	return sealed;
}

void cmd_verify(struct chip *chip, const struct options *options)
{
	bool sealed = job.part ? job.seal != SEAL_NONE : take_options(chip, options);
	const struct target *target;
	const struct field *field;

	job_open(TO_VERIFY);
	job_open_otp(TO_VERIFY);
	spbs_begin(chip);
	job_compare();

	for_each_target(target)
		if (target->protection != PROTECT_AS_IS)
			report_on(target, target->protection == PROTECT_NONE ? "open" : "protected",
				  check_protection(target));
	if (sealed)
		report("frozen", check_freeze(chip, job.seal));
	for_each_target(target)
		if (target->path)
			report_on(target, "image", check_image(&target->plan));
	for_each_field(field)
		report(field->name, check_field(field));
	if (job.lock_otp)
		report("otp-lock", job.otp.locked ? NULL : "the OTP area is not locked");
	check_chip(chip, options);

	if (failed)
		fail(EXIT_MISMATCH, "the board is not as it should be");
}
