// SPDX-License-Identifier: GPL-2.0
/*
 * Block protection: the BP bits, which choose a level; TB, which chooses the end
 * that the levels count from; and SRWD, with which WP# holds both in place.
 *
 * With macronix,sector-unlock, any sectors within a level can be unlocked. They are
 * noted in chip->opened, and the bits are lowered only while those sectors change.
 * Meanwhile the driver guards the rest, and chip->bp_owed is the level to go back to.
 */

#include "chip.h"

static int mx_read_level(struct mx_chip *chip, unsigned int *level)
{
	u8 status = 0;
	int ret = mx_read_status(chip, &status);

	*level = mx_field_get(mx_fields(chip)->bp, status);

	return ret;
}

static int mx_write_level(struct mx_chip *chip, unsigned int level)
{
	struct mx_regs mask = { .status = mx_fields(chip)->bp };
	struct mx_regs bits = { .status = mx_field_prep(mask.status, level) };

	return mx_update_regs(chip, mask, bits);
}

/* The level that the BP bits are at, or will be again once they are raised. */
static int mx_get_level(struct mx_chip *chip, unsigned int *level)
{
	int ret = mx_read_level(chip, level);

	if (chip->bp_owed)
		*level = chip->bp_owed;

	return ret;
}

/* What that level protects. */
int mx_bp_get(struct mx_chip *chip, struct mx_range *locked)
{
	unsigned int level;
	int ret;

	ret = mx_get_level(chip, &level);
	if (ret)
		return ret;

	*locked = mx_level(chip, level);

	return 0;
}

/* Is some sector of @range locked (@wanted), or is some sector open (!@wanted)? */
int mx_bp_find(struct mx_chip *chip, struct mx_range range, bool wanted, bool *found)
{
	struct mx_range locked;
	int ret;

	ret = mx_bp_get(chip, &locked);
	if (ret)
		return ret;

	if (wanted)
		*found = !mx_sectors_all(chip->opened, mx_common(range, locked));
	else
		*found = !mx_within(range, locked) || mx_sectors_any(chip->opened, range);

	return 0;
}

/* Make the chip take changes in @range, all of which is unlocked, until mx_bp_raise(). */
int mx_bp_lower(struct mx_chip *chip, struct mx_range range)
{
	unsigned int level;
	int ret;

	chip->bp_needed_low = true;

	ret = mx_read_level(chip, &level);
	if (ret)
		return ret;
	if (!mx_overlap(range, mx_level(chip, level)))
		return 0;

	if (!chip->bp_owed)
		WRITE_ONCE(chip->bp_owed, level);

	return mx_write_level(chip, mx_level_short_of(chip, mx_level(chip, level), range));
}

static int mx_settle_on(struct mx_chip *chip, unsigned int level)
{
	int ret;

	ret = mx_write_level(chip, level);
	if (ret)
		return ret;

	WRITE_ONCE(chip->bp_owed, 0);

	return 0;
}

int mx_bp_raise(struct mx_chip *chip)
{
	return chip->bp_owed ? mx_settle_on(chip, chip->bp_owed) : 0;
}

/*
 * May a lock of @range, which is no level by itself, protect @added and so make one?
 * Merging could leave a range that the matching unlock cannot open again, so it is only
 * done to undo an unlock, or where the stock driver does it.
 */
static bool mx_may_add(const struct mx_chip *chip, struct mx_range range, struct mx_range added)
{
	return mx_within(added, range) &&
	       (mx_sectors_all(chip->was_locked, added) || mx_family(chip)->stock_locks);
}

static int mx_bp_lock(struct mx_chip *chip, struct mx_range range, struct mx_range locked)
{
	unsigned int level = mx_level_around(chip, range, locked);
	struct mx_range above = mx_level(chip, level);

	/* If the bits do not go up now, they will later, and the driver guards meanwhile. */
	if (mx_within(range, locked)) {
		mx_sectors_assign(chip->opened, range, false);
		return mx_bp_raise(chip);
	}

	if (above.len == range.len || mx_may_add(chip, range, mx_without(above, locked)))
		return mx_settle_on(chip, level);

	return mx_refuse_inexact(chip, range, true, mx_level_below(chip, above), above);
}

/* Lowering the bits at once shows whether the chip allows that. */
static int mx_bp_open_sectors(struct mx_chip *chip, struct mx_range range)
{
	int ret;

	if (!mx_is_whole_sectors(range))
		return mx_refuse_unaligned(chip, range, false);

	ret = mx_bp_lower(chip, range);
	if (ret)
		return ret;

	mx_sectors_assign(chip->opened, range, true);

	return 0;
}

/* What stays of @locked must be a level, unless the board lets the driver guard it. */
static int mx_bp_unlock(struct mx_chip *chip, struct mx_range range, struct mx_range locked)
{
	unsigned int level = mx_level_short_of(chip, locked, range);
	struct mx_range kept = mx_level(chip, level), taken = mx_without(locked, kept);

	if (!mx_overlap(range, locked))
		return 0;
	if (mx_within(taken, range))
		return mx_settle_on(chip, level);

	if (chip->plan.board.sector_unlock)
		return mx_bp_open_sectors(chip, mx_common(range, locked));

	return mx_refuse_inexact(chip, range, false,
				 mx_without(locked, mx_level_above(chip, kept)), taken);
}

int mx_bp_set(struct mx_chip *chip, struct mx_range range, bool lock)
{
	struct mx_range locked;
	unsigned int level;
	int ret;

	ret = mx_get_level(chip, &level);
	if (ret)
		return ret;

	if (!lock && !mx_level_is_sure(chip, level) && range.len != chip->plan.part->size)
		return mx_refuse(chip, -EINVAL,
				 "BP level %u depends on the part: name it, or unlock the whole chip\n",
				 level);

	locked = mx_level(chip, level);
	if (!lock)
		return mx_bp_unlock(chip, range, locked);

	if (!mx_is_whole_sectors(range) && mx_sectors_any(chip->opened, range))
		return mx_refuse_unaligned(chip, range, true);

	ret = mx_bp_lock(chip, range, locked);
	if (ret)
		return ret;

	mx_sectors_assign(chip->opened, range, false);

	return 0;
}

/* One-time. */
int mx_set_tb(struct mx_chip *chip)
{
	struct mx_regs tb = { .config = mx_fields(chip)->tb };
	struct mx_range locked;
	int ret;

	if (chip->bottom)
		return 0;

	ret = mx_bp_get(chip, &locked);
	if (ret)
		return ret;
	if (!chip->wpsel && locked.len && locked.len != chip->plan.part->size)
		return mx_refuse(chip, -EBUSY, "TB would move the lock on %#x+%#x\n",
				 locked.start, locked.len);

	ret = mx_update_regs(chip, tb, tb);
	if (ret) {
		/* It may have been set all the same; that repair reads it again. */
		chip->lost |= MX_LOST_DEFAULTS;
		return ret;
	}
	chip->bottom = true;

	return 0;
}

int mx_set_srwd(struct mx_chip *chip, bool on)
{
	struct mx_regs mask = { .status = mx_fields(chip)->srwd };
	struct mx_regs bits = { .status = on ? mask.status : 0 };

	/* A low WP# would keep us from restoring them, for a boot ROM or after sleep. */
	if (on && chip->plan.reads.dc && !chip->modes.status)
		return mx_refuse(chip, -EBUSY, "SRWD would lock the changed dummy cycles\n");

	return mx_update_regs(chip, mask, bits);
}
