// SPDX-License-Identifier: GPL-2.0
/* The MTD locking operations, over whichever scheme WPSEL selects. */

#include "internal.h"

/* Returns 1 if some byte of @range is protected (@wanted) or open (!@wanted). */
static int mx_any(struct mx_nor *mx, struct mx_range range, bool wanted)
{
	struct mx_range part;
	int ret;

	if (!mx->wpsel)
		return mx_bp_range(mx, &part) ?:
		       wanted ? mx_overlap(range, part) : !mx_within(range, part);

	mx_for_each_unit(mx, part, range) {
		ret = mx_unit_protected(mx, part.start);
		if (ret < 0 || ret == wanted)
			return ret < 0 ? ret : 1;
	}

	return 0;
}

/* The chip would just skip what is protected, and do the rest. */
int mx_check_writable(struct mx_nor *mx, struct mx_range range)
{
	int ret = mx_any(mx, range, true);

	if (ret <= 0)
		return ret;

	return mx_fail(mx, -EROFS, "%#x+%#x is write-protected\n", range.start, range.len);
}

static int mx_set_locked(struct mx_nor *mx, struct mx_range range, bool lock)
{
	int ret = mx_enter(mx);

	if (ret)
		return ret;
	ret = mx->wpsel ? mx_units_set(mx, range, lock) : mx_bp_set(mx, range, lock);
	mx_leave(mx);

	return ret;
}

static int mx_mtd_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_nor *mx = to_mx(nor);

	if (mx->board.no_memlock)
		return mx_fail(mx, -EOPNOTSUPP, "locking is turned off by macronix,no-memlock\n");

	return mx_set_locked(mx, (struct mx_range){ ofs, len }, true);
}

static int mx_mtd_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return mx_set_locked(to_mx(nor), (struct mx_range){ ofs, len }, false);
}

static int mx_mtd_is_locked(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_nor *mx = to_mx(nor);
	int ret = mx_enter(mx);

	if (ret)
		return ret;
	ret = mx_any(mx, (struct mx_range){ ofs, len }, false);
	mx_leave(mx);

	return ret < 0 ? ret : !ret;
}

/* The core calls these with nor->lock held. */
const struct spi_nor_locking_ops mx_locking_ops = {
	.lock = mx_mtd_lock,
	.unlock = mx_mtd_unlock,
	.is_locked = mx_mtd_is_locked,
};
