// SPDX-License-Identifier: GPL-2.0
/* mxnor restore: put back the array and the protection of a backup. Nothing here is one-time. */

#include "job.h"
#include "text.h"

/* In the map: the backup has a lock on this unit. */
#define UNIT_TO_LOCK	0x40000

/* Under BP, sectors that were open for a moment do not count: the lock is a whole level. */
static void mark_locks(struct chip *chip, const struct saved *saved)
{
	struct range range, all = { 0 };
	size_t i;

	for (i = 0; i < json_object_array_length(saved->locked); i++) {
		range = json_to_range(chip, json_object_array_get_idx(saved->locked, i));
		chip_mark(chip, range, UNIT_TO_LOCK, true);
		all = range_span(all, range);
	}
	if (all.length && !saved->wpsel)
		chip_mark(chip, bp_cover(chip, saved->tb, all), UNIT_TO_LOCK, true);
}

static void check_scheme(const struct chip *chip, const struct saved *saved)
{
	uint32_t locked = chip_bytes_with(chip, whole(chip), UNIT_TO_LOCK);

	if (saved->wpsel != has_state(chip, MXNOR_STATE_WPSEL) &&
	    chip_bytes_with(chip, whole(chip), UNIT_TO_LOCK | UNIT_WANTED))
		fail(EXIT_STATE, "%s", saved->wpsel ?
		     "the backup's protection needs WPSEL, which is one-time; see 'mxnor wpsel'" :
		     "the backup has a BP lock, which a chip with WPSEL cannot have");
	if (!saved->wpsel && locked && locked != chip->info.size &&
	    saved->tb != has_state(chip, MXNOR_STATE_TB))
		fail(EXIT_STATE, "%s", saved->tb ?
		     "the backup's lock needs TB, which is one-time; see 'mxnor tb'" :
		     "the backup's lock is at the top, and this chip has TB");
}

static void compare_otp(const struct chip *chip, const struct saved *saved)
{
	if (!(chip->info.features & MXNOR_FEATURE_OTP))
		return;

	otp_open(&job.otp, chip, false);
	if (strcmp(saved->otp, to_hex(job.otp.stored, job.otp.size)))
		fputs("mxnor: warning: the backup has other OTP data, so it may be of another board;\n"
		      "the OTP area is left as it is\n",
		      stderr);
}

/* What has no lock in the backup is opened first, so that the BP bits can move. */
static void restore_locks(void)
{
	const struct chip *chip = job.chip;
	struct mxnor_unit run;
	size_t at = 0;

	while (chip_next_run(chip, &at, UNIT_TO_LOCK, &run))
		if (!run.flags && chip_bytes_with(chip, unit_range(&run), UNIT_LOCKS))
			set_lock(chip, unit_range(&run), false);
	for (at = 0; chip_next_run(chip, &at, UNIT_TO_LOCK, &run);)
		if (run.flags)
			set_lock(chip, unit_range(&run), true);
}

void cmd_restore(struct chip *chip, const struct options *options)
{
	struct target *target = &job.targets[job.n_targets++];
	struct saved saved;

	/* A rerun finds all wanted SPBs in the backup, as it would in a board file. */
	*target = (struct target){
		.path = options->args[0], .range = whole(chip), .protection = PROTECT_SPB,
	};
	chip_read_map(chip);
	backup_open(chip, &target->image, target->path, &saved);
	mark_locks(chip, &saved);
	check_scheme(chip, &saved);
	compare_otp(chip, &saved);
	need_raw_io(chip);

	plan_init(&target->plan, chip, &target->image, target->range, false);
	job_compare();
	worker_prepare();
	fprintf(job.out, "%u of %u erase blocks differ from the backup\n", target->plan.n_differing,
		target->plan.n_blocks);
	need_yes(options);

	worker_run(restore_locks);
	fputs("the array and its protection are restored\n", job.out);
}
