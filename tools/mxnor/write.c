// SPDX-License-Identifier: GPL-2.0
/* mxnor write: put an image into a range that nothing protects. */

#include "job.h"

void cmd_write(struct chip *chip, const struct options *options)
{
	struct target *target = job_from_options(PROTECT_AS_IS);
	struct plan *plan = &target->plan;

	target->keep_rest = !options->value[OPT_ERASE_REST];
	job_open(TO_UPDATE);
	plan->trusts_driver = chip->info.features & MXNOR_FEATURE_READ_BACK;
	chip_read_map_of(chip, plan->room);
	job_compare();

	if (plan_bytes_with(plan, MXNOR_UNIT_SPB))
		fail(EXIT_STATE, "SPBs protect the range; use 'mxnor update'");
	if (rewrite_meets_lock(plan))
		fail(EXIT_STATE, "the range is locked; run %s first",
		     chip->basic ? "flash_unlock" : "'mxnor open'");

	job_write();
	if (plan->n_differing)
		record_step("image");
	fprintf(job.out, RANGE_FORMAT " holds the image; %u of %u erase blocks were rewritten\n",
		plan->range.offset, plan->range.length, plan->n_differing, plan->n_blocks);
}
