// SPDX-License-Identifier: GPL-2.0
/*
 * Changing SPBs. The chip sets them one by one, but can only clear them all. So a command marks
 * in the map which units are to have one, and then has the chip follow.
 */

#include <errno.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "tool.h"

/* Every multiple of this is the start of a unit. */
#define STEP	(1024U * 1024)

/* Read the map. The SPBs that are wanted are those that are set, and those that a cut has cost. */
void spbs_begin(struct chip *chip)
{
	size_t i;

	chip_read_map(chip);
	for (i = 0; i < chip->n_units; i++)
		if (chip->units[i].flags & MXNOR_UNIT_SPB)
			chip->units[i].flags |= UNIT_WANTED;
	if (has_spbs(chip))
		intent_load(chip);
}

static bool any_unit(const struct chip *chip, uint32_t with, uint32_t without)
{
	size_t i;

	for (i = 0; i < chip->n_units; i++)
		if ((chip->units[i].flags & (with | without)) == with)
			return true;

	return false;
}

bool spbs_missing(const struct chip *chip)
{
	return any_unit(chip, UNIT_WANTED, MXNOR_UNIT_SPB);
}

bool spbs_must_clear(const struct chip *chip)
{
	return any_unit(chip, MXNOR_UNIT_SPB, UNIT_WANTED) ||
	       any_unit(chip, MXNOR_UNIT_SPB | UNIT_REWRITTEN, 0);
}

/* spbs_begin(), for a command that would seal the chip as it is. */
void spbs_need_none_missing(struct chip *chip)
{
	spbs_begin(chip);
	if (spbs_missing(chip))
		fail(EXIT_STATE,
		     "an update was cut short, and ranges lack their SPBs; finish it first");
}

/* Returns 0 or an errno. */
static int try_set(const struct chip *chip, struct range range)
{
	struct range piece = { .offset = range.offset };
	int error = 0;

	for (; piece.offset < range_end(range) && !error; piece.offset += piece.length) {
		progress("protecting", piece.offset - range.offset, range.length);
		piece.length = MIN(range_end(range) - piece.offset, STEP - piece.offset % STEP);
		error = chip_try_range(chip, MXNOR_SET_SPB, piece);
	}
	progress_end();

	return error;
}

void spbs_set(const struct chip *chip, struct range range)
{
	int error = try_set(chip, range);

	if (error)
		fail_ioctl(chip, MXNOR_SET_SPB, error);
}

/* As far as possible. Returns 0 or the first errno. */
int spbs_try_set_wanted(const struct chip *chip, bool rewritten_too)
{
	uint32_t mask = UNIT_WANTED | (rewritten_too ? 0 : UNIT_REWRITTEN);
	struct mxnor_unit run;
	int first = 0;
	size_t at = 0;

	while (chip_next_run(chip, &at, mask, &run)) {
		int error = run.flags == UNIT_WANTED ? try_set(chip, unit_range(&run)) : 0;

		first = first ?: error;
	}

	return first;
}

/* Leave just the wanted SPBs, less those of what is rewritten. No signal cuts this short. */
void spbs_open(const struct chip *chip)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);

	/* A failure may have cleared some too. */
	if (spbs_must_clear(chip) && ioctl(chip->fd, MXNOR_CLEAR_SPBS, NULL)) {
		error = errno;
		spbs_try_set_wanted(chip, true);
		fail_ioctl(chip, MXNOR_CLEAR_SPBS, error);
	}

	error = spbs_try_set_wanted(chip, false);
	if (error)
		fail_ioctl(chip, MXNOR_SET_SPB, error);

	sigprocmask(SIG_SETMASK, &before, NULL);
}

void cmd_protect(struct chip *chip, const struct options *options)
{
	struct range range = chip_range(chip, options->args[0]);

	spbs_set(chip, range);
	printf(RANGE_FORMAT " is protected by SPBs\n", range.offset, range.length);
}

void cmd_unprotect(struct chip *chip, const struct options *options)
{
	struct range range = chip_range(chip, options->args[0]);

	if (!has_state(chip, MXNOR_STATE_WPSEL))
		fail_ioctl(chip, MXNOR_CLEAR_SPBS, EPROTO);

	spbs_begin(chip);
	chip_mark(chip, range, UNIT_WANTED, false);
	if (spbs_must_clear(chip) || spbs_missing(chip)) {
		if (has_state(chip, MXNOR_STATE_FROZEN))
			fail_ioctl(chip, MXNOR_CLEAR_SPBS, EROFS);
		need_raw_io(chip);
		if (!intent_obstacle())
			intent_save(chip);
		if (chip_bytes_with(chip, whole(chip), UNIT_WANTED))
			fprintf(stderr,
				"mxnor: warning: %s\nopen for a moment. If this is cut short, %s.\n",
				"the chip clears all SPBs at once, so the ranges below are",
				intent_obstacle() ? "protect them again" : "run it again");
		print_runs(stdout, chip, UNIT_WANTED, "  setting again: ");
		fflush(stdout);
		spbs_open(chip);
	}
	intent_forget(chip);
	printf(RANGE_FORMAT " has no SPBs\n", range.offset, range.length);
}

void cmd_unprotect_all(struct chip *chip, const struct options *options)
{
	chip_ioctl(chip, MXNOR_CLEAR_SPBS, NULL);
	intent_forget(chip);
	puts("the chip has no SPBs");
}
