// SPDX-License-Identifier: GPL-2.0
/* Maps of a chip, with one byte of MAP_* bits for each sector. */

#include "board.h"

/* An empty map if @map is NULL. */
u8 *map_copy(const struct hardware *hw, const u8 *map)
{
	size_t size = DIV_ROUND_UP(hw->size, SECTOR);

	return map ? memcpy(allocate(size), map, size) : allocate(size);
}

/* Change each sector that @range touches. */
void map_assign(u8 *map, struct mx_range range, u8 bits, bool set)
{
	for (u32 at = range.start; at < mx_end(range); at = round_down(at, SECTOR) + SECTOR)
		map[at / SECTOR] = (map[at / SECTOR] & ~bits) | (set ? bits : 0);
}

/* The first stretch of @within whose bits @mask have @value; empty if there is none. */
struct mx_range map_first_run(const u8 *map, struct mx_range within, u8 mask, u8 value)
{
	u32 first = within.start / SECTOR, last, end = DIV_ROUND_UP(mx_end(within), SECTOR);

	while (first < end && (map[first] & mask) != value)
		first++;
	for (last = first; last < end && (map[last] & mask) == value;)
		last++;

	return mx_intersection(within, mx_between(first * SECTOR, last * SECTOR));
}

/* How many bytes of @range lie in sectors that have any of @bits. */
u32 map_bytes_with(const u8 *map, struct mx_range range, u8 bits)
{
	u32 bytes = range.len;

	for_each_run(run, map, range, bits, 0)
		bytes -= run.len;

	return bytes;
}

/* From the first to the last sector that has all of @bits. */
struct mx_range map_span(const struct hardware *hw, const u8 *map, u8 bits)
{
	struct mx_range span = { 0 };

	for_each_run(run, map, whole_chip(hw), bits, bits)
		span = mx_span(span, run);

	return span;
}
