// SPDX-License-Identifier: GPL-2.0
/*
 * The volatile lock of each unit, called DPB here on every part. The chip has
 * them once WPSEL is set, and sets them all at every reset.
 *
 * So the driver remembers which units it has seen open. Nobody else has the chip
 * meanwhile: if one of those is found locked, there has been a reset.
 */

#include <linux/bitmap.h>

#include "chip.h"

bool mx_should_be_open(const struct mx_chip *chip, u32 addr)
{
	return test_bit(mx_unit_index(chip->plan.part, addr), chip->open);
}

static void mx_remember_open(struct mx_chip *chip, u32 addr)
{
	__set_bit(mx_unit_index(chip->plan.part, addr), chip->open);
	if (!chip->sentinel.len)
		chip->sentinel = mx_unit_at(chip->plan.part, addr);
}

/* Locks go upwards, so the highest open unit lasts longest as the sentinel. */
static void mx_forget_open(struct mx_chip *chip, u32 addr)
{
	const struct mx_part *part = chip->plan.part;
	u32 end;

	__clear_bit(mx_unit_index(part, addr), chip->open);
	if (!chip->sentinel.len || chip->sentinel.start != addr)
		return;

	for (end = part->size; end; end = chip->sentinel.start) {
		chip->sentinel = mx_unit_at(part, end - 1);
		if (mx_should_be_open(chip, chip->sentinel.start))
			return;
	}
	chip->sentinel.len = 0;
}

/* Unlike mx_dpb_get(), this draws no conclusion from what it finds. */
int mx_dpb_read(struct mx_chip *chip, u32 addr, bool *set)
{
	u8 value = 0;
	int ret = mx_fetch(chip, MX_CMD_READ_DPB, addr, &value);

	*set = value;

	return ret;
}

int mx_dpb_get(struct mx_chip *chip, u32 addr, bool *set)
{
	int ret;

	ret = mx_dpb_read(chip, addr, set);
	if (ret)
		return ret;
	if (chip->lost & MX_LOST_DPBS)
		return 0;

	if (!*set)
		mx_remember_open(chip, addr);
	else if (mx_should_be_open(chip, addr))
		mx_note_reset(chip);

	return 0;
}

/* Look for a reset. */
int mx_watch_dpbs(struct mx_chip *chip)
{
	bool set;

	if (!chip->sentinel.len || chip->lost & MX_LOST_DPBS)
		return 0;

	return mx_dpb_get(chip, chip->sentinel.start, &set);
}

/* Either of its two locks protects a unit. */
int mx_unit_protected(struct mx_chip *chip, u32 addr, bool *protected)
{
	int ret;

	ret = mx_dpb_get(chip, addr, protected);
	if (ret)
		return ret;
	if (*protected)
		return 0;

	return mx_spb_get(chip, addr, protected);
}

int mx_dpb_write(struct mx_chip *chip, u32 addr, bool lock)
{
	/* For the parts that have one command for both. */
	u8 value = lock ? 0xff : 0x00;
	bool set;
	int ret;

	ret = mx_dpb_get(chip, addr, &set);
	if (ret)
		return ret;
	if (lock)
		mx_forget_open(chip, addr);
	if (set == lock)
		return 0;

	ret = mx_modify(chip, lock ? MX_CMD_SET_DPB : MX_CMD_CLEAR_DPB, addr, &value);
	if (ret)
		return ret;

	ret = mx_dpb_get(chip, addr, &set);
	if (ret)
		return ret;
	if (set != lock)
		return mx_fail(chip, -EIO, "the lock at %#x does not change\n", addr);

	return 0;
}

/* One command for all units. The caller reads them back. */
int mx_dpb_write_all(struct mx_chip *chip, bool lock)
{
	if (lock) {
		bitmap_zero(chip->open, mx_unit_count(chip->plan.part));
		chip->sentinel.len = 0;
	}

	return mx_modify(chip, lock ? MX_CMD_SET_ALL_DPBS : MX_CMD_CLEAR_ALL_DPBS, 0, NULL);
}

/* At probe: find the units that a boot loader has opened. One read shows a locked one. */
int mx_dpb_learn(struct mx_chip *chip)
{
	struct mx_range unit, all = mx_whole(chip->plan.part);
	bool set;
	u8 value;
	int ret;

	mx_for_each_unit(chip->plan.part, unit, all) {
		if (mx_should_be_open(chip, unit.start))
			continue;

		ret = mx_receive(chip, MX_CMD_READ_DPB, unit.start, &value);
		if (!ret && !value)
			ret = mx_dpb_get(chip, unit.start, &set);
		if (ret)
			return ret;
	}

	return 0;
}

/* Before system sleep: make sure of every unit that is not known to be open. */
int mx_dpb_save(struct mx_chip *chip)
{
	struct mx_range unit, all = mx_whole(chip->plan.part);
	bool set;
	int ret;

	mx_for_each_unit(chip->plan.part, unit, all) {
		if (mx_should_be_open(chip, unit.start))
			continue;

		ret = mx_dpb_get(chip, unit.start, &set);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Unit by unit, so that nothing that should be locked is ever open. The sentinel
 * goes first, so that it shows another reset in the middle of this.
 */
int mx_dpb_restore(struct mx_chip *chip)
{
	struct mx_range unit, all = mx_whole(chip->plan.part);
	int ret;

	if (chip->sentinel.len) {
		ret = mx_dpb_write(chip, chip->sentinel.start, false);
		if (ret)
			return ret;
	}

	mx_for_each_unit(chip->plan.part, unit, all) {
		if (mx_overlap(unit, chip->sentinel))
			continue;
		ret = mx_dpb_write(chip, unit.start, !mx_should_be_open(chip, unit.start));
		if (ret)
			return ret;
	}

	return 0;
}
