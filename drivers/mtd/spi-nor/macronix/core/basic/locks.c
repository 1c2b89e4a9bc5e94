// SPDX-License-Identifier: GPL-2.0
/*
 * Locks at the basic level.
 *
 * Any chip can be unlocked as a whole. Ranges can be locked only where the stock driver can
 * lock them too. The stock driver's own code is not used for that: it rounds a lock down and
 * reports success, does not know TB, and writes back whatever it has read from the status
 * register, even from a chip that did not answer.
 */

#include "basic.h"

static struct mx_range mx_basic_level(const struct mx_chip *chip, const struct mx_basic_locks *locks,
				      unsigned int level)
{
	return mx_part_bp_range(chip->part, locks->bottom, level);
}

/* The BP bits and SRWD, in their places in the status register. */
static int mx_basic_read_bits(struct mx_chip *chip, u8 *bits)
{
	int ret = mx_read_status(chip, bits);

	*bits &= mx_fields(chip)->bp | mx_fields(chip)->srwd;

	return ret;
}

static int mx_basic_write_bits(struct mx_chip *chip, u8 bits)
{
	struct mx_regs mask = { .status = mx_fields(chip)->bp | mx_fields(chip)->srwd };

	return mx_update_regs(chip, mask, (struct mx_regs){ .status = bits });
}

static struct mx_range mx_basic_locked(const struct mx_chip *chip,
				       const struct mx_basic_locks *locks, u8 bits)
{
	return mx_basic_level(chip, locks, mx_field_get(mx_fields(chip)->bp, bits));
}

/* The value of the BP bits. On every Macronix chip, only 0 leaves all of the array open. */
int mx_basic_bp_level(struct mx_chip *chip, unsigned int *level)
{
	u8 bits = 0;
	int ret = mx_basic_read_bits(chip, &bits);

	*level = mx_field_get(mx_fields(chip)->bp, bits);

	return ret;
}

/* At the end of the probe: say so if the chip will refuse writes. */
void mx_basic_report_locks(struct mx_chip *chip, const struct mx_basic_locks *locks)
{
	unsigned int level;

	if (locks->wpsel && !locks->opened)
		mx_warn(chip, "the chip locks all of itself at every reset; flash_unlock on the whole chip opens it\n");
	if (!locks->wpsel && !mx_basic_bp_level(chip, &level) && level)
		mx_warn(chip, "some or all of the chip is locked (BP level %u); flash_unlock on the whole chip lifts that\n",
			level);
}

/* Open all volatile unit locks of a chip that has WPSEL set. Any SPBs stay. */
int mx_basic_open_units(struct mx_chip *chip, struct mx_basic_locks *locks)
{
	bool taken = false;
	int ret;

	if (!locks->knows_open_all)
		return mx_refuse(chip, -EOPNOTSUPP, "it is not known how this chip opens its units\n");

	ret = mx_try_modify(chip, MX_CMD_CLEAR_ALL_DPBS, 0, NULL, &taken);
	if (ret)
		return ret;
	if (!taken)
		return mx_fail(chip, -EIO, "the chip missed the command that opens its units\n");
	locks->opened = true;

	return 0;
}

/* The first level that locks exactly @range, or 0. */
static unsigned int mx_basic_exact_level(const struct mx_chip *chip,
					 const struct mx_basic_locks *locks, struct mx_range range)
{
	unsigned int level;

	for (level = 1; level < mx_field_values(mx_fields(chip)->bp); level++)
		if (mx_same_range(mx_basic_level(chip, locks, level), range))
			return level;

	return 0;
}

/* Lock @range in addition to what is locked, if a BP level covers just that. */
int mx_basic_lock(struct mx_chip *chip, struct mx_basic_locks *locks, struct mx_range range)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_range locked, sum;
	unsigned int level;
	u8 bits;
	int ret;

	if (!locks->offered)
		return -EOPNOTSUPP;

	ret = mx_basic_read_bits(chip, &bits);
	if (ret)
		return ret;
	/* As fw_setenv does: the lock ends an unlock that had to open its neighbours too. */
	if (mx_same_range(range, locks->unlocked) && bits == locks->after)
		return mx_basic_write_bits(chip, locks->before);

	locked = mx_basic_locked(chip, locks, bits);
	if (locked.len && mx_within(range, locked))
		return 0;

	sum = mx_span(range, locked);
	level = mx_basic_exact_level(chip, locks, sum);
	if (!level || sum.len > range.len + locked.len)
		return mx_refuse(chip, -EINVAL, "no BP level adds exactly %#x+%#x to the locks\n",
				 range.start, range.len);

	/* The stock driver sets SRWD with a lock, and boards rely on WP# to hold that lock. */
	bits = locks->no_wp ? bits & fields->srwd : fields->srwd;

	return mx_basic_write_bits(chip, bits | mx_field_prep(fields->bp, level));
}

/* The largest level within @locked that leaves @range open. */
static unsigned int mx_basic_level_without(const struct mx_chip *chip,
					   const struct mx_basic_locks *locks, struct mx_range locked,
					   struct mx_range range)
{
	unsigned int level, best = 0;
	struct mx_range covered;

	for (level = 1; level < mx_field_values(mx_fields(chip)->bp); level++) {
		covered = mx_basic_level(chip, locks, level);
		if (mx_within(covered, locked) && !mx_overlaps(covered, range) &&
		    covered.len > mx_basic_level(chip, locks, best).len)
			best = level;
	}

	return best;
}

/*
 * As on stock, the unlock opens more than @range if no level fits. Updaters unlock one erase
 * block at a time, and a refusal would break them half-way.
 */
static int mx_basic_lower_level(struct mx_chip *chip, struct mx_basic_locks *locks,
				struct mx_range range, u8 bits)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_range left, locked = mx_basic_locked(chip, locks, bits);
	unsigned int level;
	u8 lowered;
	int ret;

	if (!mx_overlaps(range, locked))
		return 0;

	level = mx_basic_level_without(chip, locks, locked, range);
	left = mx_basic_level(chip, locks, level);
	lowered = level ? (bits & fields->srwd) | mx_field_prep(fields->bp, level) : 0;
	ret = mx_basic_write_bits(chip, lowered);
	if (ret)
		return ret;

	locks->unlocked = (struct mx_range){};
	if (left.len + mx_intersection(range, locked).len < locked.len) {
		locks->unlocked = range;
		locks->before = bits;
		locks->after = lowered;
		mx_warn(chip, "unlocking %#x+%#x leaves only %#x+%#x locked, until that range is locked again\n",
			range.start, range.len, left.start, left.len);
	}

	return 0;
}

int mx_basic_unlock(struct mx_chip *chip, struct mx_basic_locks *locks, struct mx_range range)
{
	bool whole = range.len == chip->part->size;
	u8 bits;
	int ret;

	if (locks->wpsel && whole)
		return mx_basic_open_units(chip, locks);
	if (locks->wpsel)
		return locks->opened ? 0 : -EOPNOTSUPP;

	ret = mx_basic_read_bits(chip, &bits);
	if (ret)
		return ret;
	if (locks->offered)
		return mx_basic_lower_level(chip, locks, range, bits);
	if (whole)
		return mx_basic_write_bits(chip, bits & ~mx_fields(chip)->bp);
	if (!(bits & mx_fields(chip)->bp))
		return -EOPNOTSUPP;

	return mx_refuse(chip, -EOPNOTSUPP, "at the basic level, only the whole chip can be unlocked\n");
}

/* Is all of @range locked? */
int mx_basic_is_locked(struct mx_chip *chip, const struct mx_basic_locks *locks,
		       struct mx_range range, bool *locked)
{
	u8 bits = 0;
	int ret;

	if (!locks->offered)
		return -EOPNOTSUPP;

	ret = mx_basic_read_bits(chip, &bits);
	*locked = mx_within(range, mx_basic_locked(chip, locks, bits));

	return ret;
}
