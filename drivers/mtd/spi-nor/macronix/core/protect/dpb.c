// SPDX-License-Identifier: GPL-2.0
/*
 * The volatile lock of each unit, called DPB here on every part. The chip has them
 * once WPSEL is set, and sets them all at every reset.
 *
 * Most units have 64 KiB, while update tools unlock 4 KiB at a time. A unit of which only
 * some sectors are wanted locked is open in the chip, and guarded by the driver alone.
 */

#include "../chip.h"

int mx_dpb_read(struct mx_chip *chip, u32 addr, bool *set)
{
	u8 value = 0;
	int ret = mx_fetch(chip, MX_CMD_READ_DPB, addr, &value);

	*set = value;

	return ret;
}

/* Lock or open the unit at @addr, unless it is so already. */
int mx_dpb_write(struct mx_chip *chip, u32 addr, bool lock)
{
	/* For the parts that have one command for both. */
	u8 value = lock ? 0xff : 0x00;
	bool set;
	int ret;

	ret = mx_dpb_read(chip, addr, &set);
	if (ret || set == lock)
		return ret;

	ret = mx_modify(chip, lock ? MX_CMD_SET_DPB : MX_CMD_CLEAR_DPB, addr, &value);
	if (ret)
		return ret;

	ret = mx_dpb_read(chip, addr, &set);
	if (ret)
		return ret;
	if (set != lock)
		return mx_fail(chip, -EIO, "the lock at %#x does not change\n", addr);

	return 0;
}

/*
 * Open all units with one command. The chip takes that for all or for none, so it is @done
 * if the two ends read back open. A unit that stayed locked would only fail a write.
 */
static int mx_dpb_open_all(struct mx_chip *chip, bool *done)
{
	bool first, last;
	int ret;

	ret = mx_try_modify(chip, MX_CMD_CLEAR_ALL_DPBS, 0, NULL, done);
	if (ret)
		return ret;
	ret = mx_dpb_read(chip, 0, &first);
	if (ret)
		return ret;
	ret = mx_dpb_read(chip, chip->part->size - MX_SECTOR_SIZE, &last);
	*done = *done && !first && !last;

	return ret;
}

/* Unit by unit, so that nothing that should be locked is ever open. */
int mx_dpb_cover(struct mx_chip *chip, struct mx_range range, enum mx_fit fit)
{
	const unsigned long *wanted = chip->protect.wanted;
	bool whole = range.len == chip->part->size, done = false;
	struct mx_range unit;
	int ret = 0;

	if (whole && mx_sectors_all(wanted, range))
		ret = mx_modify(chip, MX_CMD_SET_ALL_DPBS, 0, NULL);
	else if (whole && fit == MX_FIT_INSIDE && !mx_sectors_any(wanted, range))
		ret = mx_dpb_open_all(chip, &done);
	if (ret || done)
		return ret;

	mx_for_each_unit(chip->part, unit, range) {
		if (fit == MX_FIT_INSIDE)
			ret = mx_dpb_write(chip, unit.start, mx_sectors_all(wanted, unit));
		else if (mx_sectors_any(wanted, unit))
			ret = mx_dpb_write(chip, unit.start, true);
		if (ret)
			return ret;
	}

	return 0;
}

/* Take the boot loader's locks for the wanted set. A unit is open only if two reads agree. */
int mx_dpb_learn(struct mx_chip *chip)
{
	struct mx_range unit, all = mx_whole(chip->part);
	bool set;
	u8 value;
	int ret;

	mx_for_each_unit(chip->part, unit, all) {
		ret = mx_receive(chip, MX_CMD_READ_DPB, unit.start, &value);
		if (ret)
			return ret;

		set = value;
		if (!set) {
			ret = mx_dpb_read(chip, unit.start, &set);
			if (ret)
				return ret;
		}
		mx_sectors_assign(chip->protect.wanted, unit, set);
	}

	return 0;
}

/* The first unit all of which is wanted locked; empty if there is none. */
static struct mx_range mx_first_locked_unit(const struct mx_chip *chip)
{
	struct mx_range run, unit, all = mx_whole(chip->part);

	mx_for_each_run(run, chip->protect.wanted, all)
		mx_for_each_unit(chip->part, unit, run)
			if (mx_within(unit, run))
				return unit;

	return (struct mx_range){};
}

/*
 * Look at one unit that should be open, which a reset would have locked; and if
 * @both_ways, at one that should be locked, which another master may have opened.
 */
int mx_watch_dpbs(struct mx_chip *chip, bool both_ways)
{
	struct mx_range open = mx_sectors_first_gap(chip->protect.wanted, mx_whole(chip->part));
	struct mx_range locked = both_ways ? mx_first_locked_unit(chip) : (struct mx_range){};
	bool open_is_set = false, locked_is_set = true;
	int ret = 0;

	if (open.len)
		ret = mx_fetch_if_set(chip, MX_CMD_READ_DPB, mx_unit_at(chip->part, open.start).start,
				      0xff, &open_is_set);
	if (!ret && locked.len)
		ret = mx_dpb_read(chip, locked.start, &locked_is_set);
	if (ret)
		return ret;

	if (open_is_set || !locked_is_set)
		mx_note_reset(chip);

	return 0;
}
