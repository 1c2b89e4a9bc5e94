// SPDX-License-Identifier: GPL-2.0
/* Setting the SPBs of a range, which takes one program command for each unit. */

#include "core.h"

/* Set the SPBs of @range, which is whole units. Other requests can run between two units. */
int mx_set_spbs(struct mx_chip *chip, struct mx_range range)
{
	struct mx_pause pause = {};
	struct mx_range unit;
	int ret;

	mx_for_each_unit(chip->part, unit, range) {
		ret = mx_yield(chip, (struct mx_range){}, &pause);
		if (!ret)
			ret = mx_spb_set(chip, unit.start);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * The same, but only readers get in. This is for putting back the SPBs of an updater that has
 * died: a freeze that arrived half-way would leave the remaining units open, and nobody would
 * be left to try again.
 */
int mx_set_spbs_at_once(struct mx_chip *chip, struct mx_range range)
{
	struct mx_range unit;
	int ret;

	mx_for_each_unit(chip->part, unit, range) {
		ret = mx_let_readers_in(chip);
		if (!ret)
			ret = mx_spb_set(chip, unit.start);
		if (ret)
			return ret;
	}

	return 0;
}
