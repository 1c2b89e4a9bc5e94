// SPDX-License-Identifier: GPL-2.0
/*
 * Locks under WPSEL that are exact to the sector.
 *
 * The chip locks most of the array in units of 64 KiB, while update tools unlock one
 * 4 KiB erase block at a time. Where only a part of a unit is to be locked, its DPB
 * is clear, and the driver refuses to change the sectors in chip->guarded.
 */

#include "chip.h"

/* Is some sector of @range locked (@wanted), or is some sector open (!@wanted)? */
int mx_guard_find(struct mx_chip *chip, struct mx_range range, bool wanted, bool *found)
{
	struct mx_range unit, piece;
	bool protected;
	int ret;

	*found = false;
	mx_for_each_unit(chip->plan.part, unit, range) {
		ret = mx_unit_protected(chip, unit.start, &protected);
		if (ret)
			return ret;

		piece = mx_common(unit, range);
		if (wanted)
			*found = protected || mx_sectors_any(chip->guarded, piece);
		else
			*found = !protected && !mx_sectors_all(chip->guarded, piece);
		if (*found)
			break;
	}

	return 0;
}

/* A sector that @range covers only in part must already be as wanted. */
static int mx_check_edge(struct mx_chip *chip, struct mx_range range, u32 addr, bool lock)
{
	struct mx_range sector = mx_touched_sectors((struct mx_range){ addr, 1 });
	u32 unit = mx_unit_at(chip->plan.part, addr).start;
	bool locked;
	int ret;

	if (mx_within(sector, range))
		return 0;

	if (lock)
		ret = mx_unit_protected(chip, unit, &locked);
	else
		ret = mx_dpb_get(chip, unit, &locked);
	if (ret)
		return ret;

	if ((locked || mx_sectors_any(chip->guarded, sector)) != lock)
		return mx_refuse_unaligned(chip, range, lock);

	return 0;
}

/* As soon as all of @unit is locked, the chip takes over. */
static int mx_lock_piece(struct mx_chip *chip, struct mx_range unit, struct mx_range piece)
{
	bool set;
	int ret;

	if (piece.len != unit.len) {
		ret = mx_dpb_get(chip, unit.start, &set);
		if (ret)
			return ret;
		if (set)
			return 0;

		mx_sectors_assign(chip->guarded, piece, true);
		if (!mx_sectors_all(chip->guarded, unit))
			return 0;
	}

	ret = mx_dpb_write(chip, unit.start, true);
	if (ret)
		return ret;

	mx_sectors_assign(chip->guarded, unit, false);

	return 0;
}

/* The guard comes first, so that the rest of @unit is never open. */
static int mx_unlock_piece(struct mx_chip *chip, struct mx_range unit, struct mx_range piece)
{
	bool set;
	int ret;

	if (piece.len != unit.len) {
		ret = mx_dpb_get(chip, unit.start, &set);
		if (ret)
			return ret;
		if (set)
			mx_sectors_assign(chip->guarded, unit, true);
	}

	ret = mx_dpb_write(chip, unit.start, false);
	if (ret)
		return ret;

	mx_sectors_assign(chip->guarded, piece, false);

	return 0;
}

/* Lock or unlock @range. The SPBs stay as they are. */
int mx_guard_set(struct mx_chip *chip, struct mx_range range, bool lock)
{
	struct mx_range unit, sectors = mx_whole_sectors(range);
	int ret;

	ret = mx_check_edge(chip, range, range.start, lock);
	if (ret)
		return ret;

	ret = mx_check_edge(chip, range, mx_end(range) - 1, lock);
	if (ret)
		return ret;
	if (!sectors.len)
		return 0;

	/* After the command for all units, the loop only reads back. */
	if (range.len == chip->plan.part->size) {
		ret = mx_dpb_write_all(chip, lock);
		if (ret)
			return ret;
	}

	mx_for_each_unit(chip->plan.part, unit, sectors) {
		if (lock)
			ret = mx_lock_piece(chip, unit, mx_common(unit, sectors));
		else
			ret = mx_unlock_piece(chip, unit, mx_common(unit, sectors));
		if (ret)
			return ret;
	}

	return 0;
}

/* The driver is leaving. Lock each unit that it guards a part of, and so all of it. */
int mx_guard_hand_over(struct mx_chip *chip)
{
	struct mx_range unit, all = mx_whole(chip->plan.part);
	int ret;

	mx_for_each_unit(chip->plan.part, unit, all) {
		if (!mx_sectors_any(chip->guarded, unit))
			continue;

		ret = mx_lock_piece(chip, unit, unit);
		if (ret)
			return ret;
	}

	return 0;
}
