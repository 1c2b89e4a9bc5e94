// SPDX-License-Identifier: GPL-2.0
/*
 * Block protection: the BP bits, which choose a level; TB, which chooses the end
 * that the levels count from; and SRWD, with which WP# holds both in place.
 */

#include "chip.h"

static struct mx_range mx_level(const struct mx_chip *chip, unsigned int level)
{
	return mx_bp_level(chip->plan.part, chip->bottom, level);
}

/* What the BP bits protect now. */
int mx_bp_get(struct mx_chip *chip, struct mx_range *locked)
{
	u8 status;
	int ret;

	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;
	*locked = mx_level(chip, mx_field_get(mx_fields(chip)->bp, status));

	return 0;
}

static int mx_bp_write(struct mx_chip *chip, unsigned int level)
{
	struct mx_regs mask = { .status = mx_fields(chip)->bp };
	struct mx_regs bits = { .status = mx_field_prep(mask.status, level) };

	return mx_update_regs(chip, mask, bits);
}

/*
 * The request must be a level by itself. Adding it to an earlier lock to make
 * one would leave a range that the matching unlock cannot open again.
 */
static int mx_bp_lock(struct mx_chip *chip, struct mx_range range)
{
	struct mx_range above, below;
	unsigned int level = 1;

	while (!mx_within(range, mx_level(chip, level)))
		level++;

	above = mx_level(chip, level);
	if (above.len == range.len)
		return mx_bp_write(chip, level);

	below = mx_level(chip, max(level - 1, 1U));

	return mx_fail(chip, -EINVAL, "cannot lock exactly %#x+%#x; nearest: %#x+%#x, %#x+%#x\n",
		       range.start, range.len, below.start, below.len, above.start, above.len);
}

/* What lies between level @level and the open end of @locked. */
static struct mx_range mx_bp_beyond(const struct mx_chip *chip, struct mx_range locked,
				    unsigned int level)
{
	u32 kept = mx_level(chip, level).len;

	return (struct mx_range){ chip->bottom ? kept : locked.start, locked.len - kept };
}

/* What stays of @locked must be a level. */
static int mx_bp_unlock(struct mx_chip *chip, struct mx_range range, struct mx_range locked)
{
	struct mx_range more, less;
	unsigned int level = 0;

	while (!mx_overlap(range, mx_level(chip, level + 1)))
		level++;

	more = mx_bp_beyond(chip, locked, level);
	if (mx_within(more, range))
		return mx_bp_write(chip, level);

	less = mx_bp_beyond(chip, locked, level + 1);
	if (!less.len)
		less = more;

	return mx_fail(chip, -EINVAL, "cannot unlock exactly %#x+%#x; nearest: %#x+%#x, %#x+%#x\n",
		       range.start, range.len, less.start, less.len, more.start, more.len);
}

int mx_bp_set(struct mx_chip *chip, struct mx_range range, bool lock)
{
	struct mx_range locked;
	int ret;

	ret = mx_bp_get(chip, &locked);
	if (ret)
		return ret;

	if (lock && !mx_within(range, locked))
		return mx_bp_lock(chip, range);
	if (!lock && mx_overlap(range, locked))
		return mx_bp_unlock(chip, range, locked);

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
	struct mx_regs mask = { .status = SR_SRWD };
	struct mx_regs bits = { .status = on ? SR_SRWD : 0 };

	/* A low WP# would keep us from restoring them, for a boot ROM or after sleep. */
	if (on && chip->plan.reads.dc && !chip->modes.status)
		return mx_refuse(chip, -EBUSY, "SRWD would lock the changed dummy cycles\n");

	return mx_update_regs(chip, mask, bits);
}
