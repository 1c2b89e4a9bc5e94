// SPDX-License-Identifier: GPL-2.0
/*
 * Block protection. Level 0 protects nothing, level 1 part->bp_min bytes at the
 * top (or, with TB, the bottom), and each level after it twice as much.
 */

#include "internal.h"

static struct mx_range mx_bp_level(const struct mx_nor *mx, unsigned int level)
{
	u32 size = mx->part->size;
	u32 len = level ? min_t(u64, (u64)mx->part->bp_min << (level - 1), size) : 0;

	return (struct mx_range){ mx->bottom ? 0 : size - len, len };
}

/* What the BP bits protect now. */
int mx_bp_range(struct mx_nor *mx, struct mx_range *range)
{
	int sr = mx_read_status(mx);

	if (sr < 0)
		return sr;
	*range = mx_bp_level(mx, FIELD_GET(MX_SR_BP, sr));

	return 0;
}

/* The lowest level that covers @range. */
static unsigned int mx_bp_covering(const struct mx_nor *mx, struct mx_range range)
{
	unsigned int level = 1;

	while (!mx_within(range, mx_bp_level(mx, level)))
		level++;

	return level;
}

static int mx_bp_write(struct mx_nor *mx, unsigned int level)
{
	return mx_update_regs(mx, MX_SR_BP, FIELD_PREP(MX_SR_BP, level), 0, 0);
}

/*
 * The request must be a level by itself. Adding it to an earlier lock to make
 * one would leave a range that the matching unlock cannot open again.
 */
static int mx_bp_lock(struct mx_nor *mx, struct mx_range range)
{
	unsigned int level = mx_bp_covering(mx, range);
	struct mx_range above = mx_bp_level(mx, level);
	struct mx_range below = mx_bp_level(mx, max(level - 1, 1U));

	if (above.len == range.len)
		return mx_bp_write(mx, level);

	return mx_fail(mx, -EINVAL, "cannot lock exactly %#x+%#x; nearest: %#x+%#x, %#x+%#x\n",
		       range.start, range.len, below.start, below.len, above.start, above.len);
}

/* What lies between level @level and the open end of @locked. */
static struct mx_range mx_bp_beyond(const struct mx_nor *mx, struct mx_range locked,
				    unsigned int level)
{
	u32 kept = mx_bp_level(mx, level).len;

	return (struct mx_range){ mx->bottom ? kept : locked.start, locked.len - kept };
}

/* What stays of @locked must be a level. */
static int mx_bp_unlock(struct mx_nor *mx, struct mx_range range, struct mx_range locked)
{
	unsigned int level = 0;
	struct mx_range more, less;

	while (!mx_overlap(range, mx_bp_level(mx, level + 1)))
		level++;

	more = mx_bp_beyond(mx, locked, level);
	if (mx_within(more, range))
		return mx_bp_write(mx, level);

	less = mx_bp_beyond(mx, locked, level + 1);
	if (!less.len)
		less = more;

	return mx_fail(mx, -EINVAL, "cannot unlock exactly %#x+%#x; nearest: %#x+%#x, %#x+%#x\n",
		       range.start, range.len, less.start, less.len, more.start, more.len);
}

int mx_bp_set(struct mx_nor *mx, struct mx_range range, bool lock)
{
	struct mx_range locked;
	int ret = mx_bp_range(mx, &locked);

	if (ret)
		return ret;
	if (lock)
		return mx_within(range, locked) ? 0 : mx_bp_lock(mx, range);

	return mx_overlap(range, locked) ? mx_bp_unlock(mx, range, locked) : 0;
}
