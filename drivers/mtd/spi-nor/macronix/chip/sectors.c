// SPDX-License-Identifier: GPL-2.0
/*
 * Sets of 4 KiB sectors, as bitmaps over the chip. A range stands for every
 * sector that it touches.
 */

#include <linux/bitmap.h>

#include "chip.h"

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

/* The first unbroken run of members within @range; empty if there is none. */
struct mx_range mx_sectors_first_run(const unsigned long *set, struct mx_range range)
{
	unsigned int end = mx_end_sector(range);
	unsigned int from = find_next_bit(set, end, mx_first_sector(range));
	unsigned int to = find_next_zero_bit(set, end, from);

	return mx_common(range, mx_between(from * MX_SECTOR_SIZE, to * MX_SECTOR_SIZE));
}
