// SPDX-License-Identifier: GPL-2.0
/*
 * The volatile lock of each unit, which this driver calls a DPB on every part. The chip has
 * these locks once WPSEL is set, and sets all of them at every reset (MX25L51245G rev. 1.6,
 * 9-39-4).
 *
 * Most units have 64 KiB, while update tools unlock 4 KiB at a time. If only some sectors of a
 * unit are to be locked, the unit is open in the chip, and the driver alone guards those
 * sectors.
 */

#include "../chip.h"

int mx_dpb_read(struct mx_chip *chip, u32 addr, bool *set)
{
	u8 value = 0;
	int ret = mx_read_checked(chip, MX_CMD_READ_DPB, addr, &value);

	*set = value;

	return ret;
}

/* Lock or open the unit at @addr, unless it is so already. */
int mx_dpb_write(struct mx_chip *chip, u32 addr, bool lock)
{
	/* The F and G parts have one command for both directions, and take this as its data. */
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
 * Open all units with one command. The chip carries it out for all units or for none, so it is
 * @done if the first and the last unit read back open. Should a unit stay locked all the same, a
 * write to it fails, and nothing is lost.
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

/*
 * Make the DPBs within @range fit the wanted set. Unless all units end up alike, this goes unit
 * by unit, so that no unit that should be locked is ever open.
 */
int mx_dpb_apply(struct mx_chip *chip, struct mx_range range, enum mx_fit fit)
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

/*
 * Make the DPBs that the boot loader has left the wanted set. A unit counts as open only if two
 * reads agree.
 */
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
 * Look for a reset: read the DPB of one unit that should be open, which a reset would have
 * locked. With @both_ways, also read one that should be locked, which another master may have
 * opened.
 */
int mx_watch_dpbs(struct mx_chip *chip, bool both_ways)
{
	struct mx_range open = mx_sectors_first_gap(chip->protect.wanted, mx_whole(chip->part));
	struct mx_range locked = both_ways ? mx_first_locked_unit(chip) : (struct mx_range){};
	bool open_is_set = false, locked_is_set = true;
	int ret = 0;

	if (open.len)
		ret = mx_read_checked_bit(chip, MX_CMD_READ_DPB, mx_unit_at(chip->part, open.start).start,
					  0xff, &open_is_set);
	if (!ret && locked.len)
		ret = mx_dpb_read(chip, locked.start, &locked_is_set);
	if (ret)
		return ret;

	if (open_is_set || !locked_is_set)
		mx_note_reset(chip);

	return 0;
}
