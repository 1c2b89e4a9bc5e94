// SPDX-License-Identifier: GPL-2.0
/*
 * Changing SPBs. The chip sets them one by one, but can only clear them all. So the
 * commands change the map in memory, and then have the chip follow it.
 */

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "tool.h"

/* Every multiple of this is the start of a unit. */
#define STEP	(1024U * 1024)

/* Returns 0 or an errno. */
int spbs_try_set(const struct chip *chip, struct range range)
{
	struct mxnor_range piece = { .offset = range.offset };
	uint32_t end = range.offset + range.length;
	int error = 0;

	for (; piece.offset < end && !error; piece.offset += piece.length) {
		progress("protecting", piece.offset - range.offset, range.length);
		piece.length = MIN(end - piece.offset, STEP - piece.offset % STEP);
		error = ioctl(chip->fd, MXNOR_SET_SPB, &piece) ? errno : 0;
	}
	progress_end();

	return error;
}

void spbs_set(const struct chip *chip, struct range range)
{
	int error = spbs_try_set(chip, range);

	if (error)
		fail_ioctl(chip, MXNOR_SET_SPB, error);
}

/* Change the map alone, for each unit that @range touches. Returns whether it changed. */
bool spbs_mark(struct chip *chip, struct range range, bool set)
{
	bool changed = false;
	size_t i;

	for (i = 0; i < chip->n_units; i++) {
		struct mxnor_unit *unit = &chip->units[i];

		if (!range_common(unit_range(unit), range) || !!(unit->flags & MXNOR_UNIT_SPB) == set)
			continue;
		unit->flags ^= MXNOR_UNIT_SPB;
		changed = true;
	}

	return changed;
}

/* Set each SPB that the map has, as far as possible. Returns 0 or the first errno. */
int spbs_try_set_marked(const struct chip *chip)
{
	struct mxnor_unit run;
	int first = 0;
	size_t at = 0;

	while (chip_next_run(chip, &at, MXNOR_UNIT_SPB, &run)) {
		int error = run.flags ? spbs_try_set(chip, unit_range(&run)) : 0;

		if (!first)
			first = error;
	}

	return first;
}

/* Leave the chip with just the SPBs that the map has. No signal cuts this short. */
void spbs_clear_unmarked(const struct chip *chip)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);

	/* A failure may have cleared some too. */
	error = ioctl(chip->fd, MXNOR_CLEAR_SPBS, NULL) ? errno : 0;
	if (error) {
		spbs_try_set_marked(chip);
		fail_ioctl(chip, MXNOR_CLEAR_SPBS, error);
	}

	error = spbs_try_set_marked(chip);
	if (error)
		fail_ioctl(chip, MXNOR_SET_SPB, error);

	sigprocmask(SIG_SETMASK, &before, NULL);
}
