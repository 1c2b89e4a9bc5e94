// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing a BP level. On most parts each level contains the one below. On the small D and E
 * parts and on MX25L6436F, the high levels start at the other end of the chip. So each search
 * looks at all levels.
 */

#include "../chip.h"

struct mx_range mx_bp_range(const struct mx_chip *chip, unsigned int level)
{
	return mx_part_bp_range(chip->part, chip->protect.bp.bottom, level);
}

/*
 * Is it known what @level protects? It is not if the chip could be one of two parts with
 * different levels. The driver sets only levels that are known.
 */
bool mx_bp_level_is_sure(const struct mx_chip *chip, unsigned int level)
{
	return !(mx_family(chip)->bp_unsure & BIT(level));
}

static unsigned int mx_bp_levels(const struct mx_chip *chip)
{
	return mx_field_values(mx_fields(chip)->bp);
}

/*
 * The smallest level that holds @inner and lies within @outer. Returns 0 if @inner is empty, or
 * if there is no such level.
 */
unsigned int mx_bp_level_around(const struct mx_chip *chip, struct mx_range inner,
				struct mx_range outer)
{
	unsigned int level, best = 0;

	for (level = 1; inner.len && level < mx_bp_levels(chip); level++) {
		struct mx_range range = mx_bp_range(chip, level);

		if (!mx_bp_level_is_sure(chip, level) || !mx_within(inner, range) ||
		    !mx_within(range, outer))
			continue;
		if (!best || range.len < mx_bp_range(chip, best).len)
			best = level;
	}

	return best;
}

/* The largest level all of whose sectors are in @set. */
unsigned int mx_bp_level_inside(const struct mx_chip *chip, const unsigned long *set)
{
	unsigned int level, best = 0;

	for (level = 1; level < mx_bp_levels(chip); level++) {
		struct mx_range range = mx_bp_range(chip, level);

		if (mx_bp_level_is_sure(chip, level) && range.len > mx_bp_range(chip, best).len &&
		    mx_sectors_all(set, range))
			best = level;
	}

	return best;
}

/*
 * For the hint in a refusal: the range of the largest level that is smaller than @range and lies
 * within it.
 */
struct mx_range mx_bp_range_below(const struct mx_chip *chip, struct mx_range range)
{
	struct mx_range best = {};
	unsigned int level;

	for (level = 1; level < mx_bp_levels(chip); level++) {
		struct mx_range other = mx_bp_range(chip, level);

		if (mx_bp_level_is_sure(chip, level) && mx_within(other, range) &&
		    other.len < range.len && other.len > best.len)
			best = other;
	}

	return best;
}
