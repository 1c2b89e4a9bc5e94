// SPDX-License-Identifier: GPL-2.0
/*
 * Sets of 4 KiB sectors, as bitmaps over the chip. A range stands for every
 * sector that it touches.
 */

#include "../chip.h"

/* The bytes that one set takes. */
size_t mx_sector_set_size(const struct mx_part *part)
{
	return BITS_TO_LONGS(part->size / MX_SECTOR_SIZE) * sizeof(long);
}

static unsigned int mx_first_sector(struct mx_range range)
{
	return range.start / MX_SECTOR_SIZE;
}

static unsigned int mx_end_sector(struct mx_range range)
{
	if (!range.len)
		return mx_first_sector(range);

	return DIV_ROUND_UP(mx_end(range), MX_SECTOR_SIZE);
}

void mx_sectors_assign(unsigned long *set, struct mx_range range, bool member)
{
	unsigned int first = mx_first_sector(range), end = mx_end_sector(range);

	if (member)
		bitmap_set(set, first, end - first);
	else
		bitmap_clear(set, first, end - first);
}

bool mx_sectors_any(const unsigned long *set, struct mx_range range)
{
	unsigned int end = mx_end_sector(range);

	return find_next_bit(set, end, mx_first_sector(range)) < end;
}

bool mx_sectors_all(const unsigned long *set, struct mx_range range)
{
	unsigned int end = mx_end_sector(range);

	return find_next_zero_bit(set, end, mx_first_sector(range)) >= end;
}

static struct mx_range mx_sectors_between(unsigned int from, unsigned int to, struct mx_range range)
{
	return mx_intersection(range, mx_between(from * MX_SECTOR_SIZE, to * MX_SECTOR_SIZE));
}

/* The first unbroken run of members within @range; empty if there is none. */
struct mx_range mx_sectors_first_run(const unsigned long *set, struct mx_range range)
{
	unsigned int end = mx_end_sector(range);
	unsigned int from = find_next_bit(set, end, mx_first_sector(range));

	return mx_sectors_between(from, find_next_zero_bit(set, end, from), range);
}

/* The first sector within @range that is no member; empty if there is none. */
struct mx_range mx_sectors_first_gap(const unsigned long *set, struct mx_range range)
{
	unsigned int from = find_next_zero_bit(set, mx_end_sector(range), mx_first_sector(range));

	return mx_sectors_between(from, from + 1, range);
}

/* From the first member within @range to the last; empty if there is none. */
struct mx_range mx_sectors_span(const unsigned long *set, struct mx_range range)
{
	struct mx_range run = mx_sectors_first_run(set, range), span = run;

	while (run.len) {
		span = mx_between(span.start, mx_end(run));
		run = mx_sectors_first_run(set, mx_between(mx_end(run), mx_end(range)));
	}

	return span;
}
