// SPDX-License-Identifier: GPL-2.0
/* mxnor update: put new images into protected ranges, and leave the protection as it was. */

#include <errno.h>

#include "job.h"

static void want_spbs(struct chip *chip, struct range range)
{
	if (!has_spbs(chip))
		fail_ioctl(chip, MXNOR_SET_SPB,
			   chip->info.features & MXNOR_FEATURE_SPB ? EPROTO : EOPNOTSUPP);
	chip_mark(chip, range, UNIT_WANTED, true);
}

static void print_result(const struct chip *chip, const struct target *target)
{
	uint32_t protected = chip_bytes_with(chip, target->range, UNIT_WANTED);

	fprintf(job.out, RANGE_FORMAT " holds %s; %u of %u erase blocks were rewritten\n",
		target->range.offset, target->range.length,
		target->where ? target->path : "the image", target->plan.n_differing,
		target->plan.n_blocks);
	if (protected != target->range.length)
		fprintf(job.out, "%s of it has SPBs, as before\n",
			protected ? "only some" : "none");
	else if (has_state(chip, MXNOR_STATE_PASSWORD_MODE | MXNOR_STATE_FROZEN_FOREVER))
		fputs("it is protected, and the chip is sealed\n", job.out);
	else
		fputs("it is protected, but the chip is not sealed\n", job.out);
}

void cmd_update(struct chip *chip, const struct options *options)
{
	const struct target *target;
	size_t i;

	if (!job.part)
		job_from_options(PROTECT_AS_IS);
	job_open(TO_UPDATE);
	spbs_begin(chip);
	job_check_protection();
	for_each_target(target)
		if (target->protection == PROTECT_SPB)
			want_spbs(chip, target->range);
	for (i = 0; i < options->also_protect.count; i++)
		want_spbs(chip, chip_range(chip, options->also_protect.word[i]));

	job_compare();
	job_check_locks();
	worker_prepare();
	worker_run(job_lock);

	for_each_target(target)
		if (target->path)
			print_result(chip, target);
}
