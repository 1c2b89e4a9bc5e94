// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing a BP level. On most parts the levels nest, but on some a few of them start
 * at the other end of the chip, so each search looks at all.
 */

#include "chip.h"

struct mx_range mx_level(const struct mx_chip *chip, unsigned int level)
{
	return mx_bp_level(chip->plan.part, chip->bottom, level);
}

/* Is it known what @level protects? Only such a level is ever set. */
bool mx_level_is_sure(const struct mx_chip *chip, unsigned int level)
{
	return !(mx_family(chip)->bp_unsure & BIT(level));
}

/* The smallest level that holds both ranges. @b may be empty. */
unsigned int mx_level_around(const struct mx_chip *chip, struct mx_range a, struct mx_range b)
{
	unsigned int level, best = 0;

	for (level = 1; level < mx_field_values(mx_fields(chip)->bp); level++) {
		struct mx_range range = mx_level(chip, level);

		if (!mx_level_is_sure(chip, level) || !mx_within(a, range) ||
		    (b.len && !mx_within(b, range)))
			continue;
		if (!best || range.len < mx_level(chip, best).len)
			best = level;
	}

	return best;
}

/* The largest level within @outer that leaves all of @open unprotected. */
unsigned int mx_level_short_of(const struct mx_chip *chip, struct mx_range outer,
			       struct mx_range open)
{
	unsigned int level, best = 0;

	for (level = 1; level < mx_field_values(mx_fields(chip)->bp); level++) {
		struct mx_range range = mx_level(chip, level);

		if (mx_level_is_sure(chip, level) && mx_within(range, outer) &&
		    !mx_overlap(range, open) && range.len > mx_level(chip, best).len)
			best = level;
	}

	return best;
}

/* The byte at which the range of a level faces the rest of the chip. */
static struct mx_range mx_rim(const struct mx_chip *chip, struct mx_range range)
{
	bool at_bottom = range.len == chip->plan.part->size ? chip->bottom : !range.start;

	return (struct mx_range){ at_bottom ? mx_end(range) - 1 : range.start, 1 };
}

/* For hints: the range of the next smaller level within @range, which is one. */
struct mx_range mx_level_below(const struct mx_chip *chip, struct mx_range range)
{
	return mx_level(chip, mx_level_short_of(chip, range, mx_rim(chip, range)));
}

/* And that of the next larger one around @range. */
struct mx_range mx_level_above(const struct mx_chip *chip, struct mx_range range)
{
	struct mx_range rest = mx_without(mx_whole(chip->plan.part), range);
	bool at_bottom = range.len ? !range.start : chip->bottom;
	struct mx_range next = { at_bottom ? rest.start : mx_end(rest) - 1, 1 };

	return mx_level(chip, mx_level_around(chip, next, range));
}
