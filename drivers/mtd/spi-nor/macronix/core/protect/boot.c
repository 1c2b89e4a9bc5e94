// SPDX-License-Identifier: GPL-2.0
/*
 * The locks that a board asks for at every boot. Under block protection, the status register is
 * written only if its level differs from the final one. An unlock at boot followed by a lock
 * would wear it twice at each boot.
 */

#include "../chip.h"

/*
 * Let programs and erases through anywhere. The BP bits stay set until one of those needs a
 * sector that they protect.
 */
void mx_stop_guarding(struct mx_chip *chip)
{
	mx_sectors_assign(chip->protect.wanted, mx_whole(chip->part), false);
}

static int mx_keep_units(struct mx_chip *chip, const unsigned long *keep)
{
	struct mx_range run;
	int ret;

	mx_for_each_run(run, keep, mx_whole(chip->part)) {
		ret = mx_set_locked(chip, run, true);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Lock the largest BP level within @keep. A level that locked more than @keep could cover the
 * environment, and the boot loader would then lose its writes.
 */
static int mx_keep_level(struct mx_chip *chip, const unsigned long *keep, bool open_rest)
{
	struct mx_range level = mx_bp_range(chip, mx_bp_level_inside(chip, keep));
	struct mx_range rest = mx_without(mx_whole(chip->part), level);
	int ret = 0;

	if (level.len)
		ret = mx_set_locked(chip, level, true);
	if (!ret && open_rest && rest.len)
		ret = mx_set_locked(chip, rest, false);

	return ret;
}

static bool mx_is_all_wanted(const struct mx_chip *chip, const unsigned long *set)
{
	struct mx_range run;

	mx_for_each_run(run, set, mx_whole(chip->part))
		if (!mx_sectors_all(chip->protect.wanted, run))
			return false;

	return true;
}

/**
 * mx_keep_locked() - lock a set of sectors, as far as the chip can
 * @chip: the chip
 * @keep: the set
 * @open_rest: block protection is to lock nothing else
 *
 * Return: 0, -EINVAL if some of @keep stays open since no BP level fits, or another error.
 */
int mx_keep_locked(struct mx_chip *chip, const unsigned long *keep, bool open_rest)
{
	struct mx_range span = mx_sectors_span(keep, mx_whole(chip->part));
	int ret;

	if (chip->protect.wpsel)
		return mx_keep_units(chip, keep);

	ret = mx_keep_level(chip, keep, open_rest);
	if (!ret && !mx_is_all_wanted(chip, keep))
		return mx_refuse(chip, -EINVAL,
				 "no BP level is just what the board locks, %#x+%#x\n", span.start,
				 span.len);

	return ret;
}
