// SPDX-License-Identifier: GPL-2.0
/* The locks that flash_lock sets, by chip offsets: the BP bits or, after WPSEL, volatile ones. */

#include <errno.h>

#include "identity.h"
#include "tool.h"

/* The smallest BP level that holds all of @range, with TB set if @bottom. */
struct range bp_cover(const struct chip *chip, bool bottom, struct range range)
{
	struct range cover = part_bp_cover(chip->info.part, bottom, range);

	if (!cover.length)
		fail(EXIT_UNSUPPORTED, "this mxnor is too old to know the BP levels of %s",
		     chip->info.part);

	return cover;
}

/* From the first to the last unit that the BP bits lock, after chip_read_map(). */
struct range bp_locked(const struct chip *chip)
{
	struct range locked = { 0 };
	size_t i;

	for (i = 0; i < chip->n_units && !has_state(chip, MXNOR_STATE_WPSEL); i++)
		if (chip->units[i].flags & UNIT_LOCKS)
			locked = range_span(locked, unit_range(&chip->units[i]));

	return locked;
}

/* The end of a message that says that no level fits @range. */
const char *tb_hint(const struct chip *chip, struct range range)
{
	if (range.offset || has_state(chip, MXNOR_STATE_TB) ||
	    !(chip->info.features & MXNOR_FEATURE_TB))
		return "";

	return ". See 'mxnor tb' for the bottom of the chip";
}

void set_lock(const struct chip *chip, struct range range, bool lock)
{
	unsigned long request = lock ? MXNOR_LOCK_RANGE : MXNOR_UNLOCK_RANGE;
	int error = chip_try_range(chip, request, range);

	if (error == EINVAL && lock && !has_state(chip, MXNOR_STATE_WPSEL)) {
		struct range cover = bp_cover(chip, has_state(chip, MXNOR_STATE_TB), range);

		fail(EXIT_USAGE,
		     "no BP level is just that range; the nearest is " RANGE_FORMAT "%s",
		     cover.offset, cover.length, tb_hint(chip, range));
	}
	if (error)
		fail_ioctl(chip, request, error);
}

static struct range whole_sectors(const struct chip *chip, const char *text)
{
	struct range range = chip_any_range(chip, text);

	if ((range.offset | range.length) % SECTOR)
		fail(EXIT_USAGE, RANGE_FORMAT " is not whole sectors, of 4 KiB", range.offset,
		     range.length);

	return range;
}

void cmd_lock(struct chip *chip, const struct options *options)
{
	struct range range = whole_sectors(chip, options->args[0]);

	set_lock(chip, range, true);
	printf(RANGE_FORMAT " is locked%s\n", range.offset, range.length,
	       has_state(chip, MXNOR_STATE_WPSEL) ? ", until the next boot" : "");
}

void cmd_open(struct chip *chip, const struct options *options)
{
	struct range range = whole_sectors(chip, options->args[0]);

	chip_read_map(chip);
	if (chip_bytes_with(chip, range, MXNOR_UNIT_SPB))
		fail(EXIT_STATE, "SPBs protect some of it; see 'mxnor unprotect'");

	set_lock(chip, range, false);
	printf(RANGE_FORMAT " is open\n", range.offset, range.length);
}
