// SPDX-License-Identifier: GPL-2.0
/*
 * MXNOR_GET_MAP: the protection of a whole range in one request. A request for each unit
 * would wait for an erase command each time, and a large chip has two thousand units.
 */

#include "control.h"

/* Add the sectors of @range, whose unit has @flags. Returns false once @map is full. */
static bool mx_add_sectors(const struct mx_chip *chip, struct mxnor_map *map,
			   struct mx_range range, u32 flags)
{
	struct mx_range sector = { range.start, MX_SECTOR_SIZE };

	for (; sector.start < mx_end(range); sector.start += sector.len) {
		flags &= ~MXNOR_SECTOR_LOCKED;
		if (mx_sectors_any(chip->protect.wanted, sector))
			flags |= MXNOR_SECTOR_LOCKED;

		if (!map->count || map->runs[map->count - 1].flags != flags) {
			if (map->count == MXNOR_MAP_RUNS)
				return false;
			map->runs[map->count++].flags = flags;
		}
		map->runs[map->count - 1].length += sector.len;
		map->range.length += sector.len;
	}

	return true;
}

/* Without WPSEL, the flags of a unit follow from how many of its sectors are locked. */
static bool mx_has_same_flags(const struct mx_chip *chip, struct mx_range unit, u32 flags)
{
	const unsigned long *locked = chip->protect.wanted;

	if (chip->protect.wpsel)
		return false;
	if (flags == MXNOR_UNIT_BP)
		return mx_sectors_all(locked, unit);

	return !flags && !mx_sectors_any(locked, unit);
}

int mx_run_get_map(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	struct mx_range unit, asked = mx_range_of(&arg->map.range);
	struct mxnor_map *map = &arg->map;
	struct mx_pause pause = {};
	u32 flags = 0;
	int ret = 0;

	memset(map, 0, sizeof(*map));
	map->range.offset = asked.start;

	mx_for_each_unit(chip->part, unit, asked) {
		if (!map->count || !mx_has_same_flags(chip, unit, flags)) {
			if (map->count)
				ret = mx_yield(chip, (struct mx_range){}, &pause);
			if (!ret)
				ret = mx_unit_locks(chip, unit, &flags);
			if (ret)
				return ret;
		}
		if (!mx_add_sectors(chip, map, mx_intersection(unit, asked), flags))
			break;
	}

	return 0;
}
