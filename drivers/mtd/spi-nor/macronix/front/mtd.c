// SPDX-License-Identifier: GPL-2.0
/* The MTD methods for the array and its locks. The MTD core has checked the bounds. */

#include "front.h"

static int mx_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct mx_range range = { from, len };
	struct mx_nor *mx = mtd_to_mx(mtd);

	mx_trace_request(mx, "read", range);

	return mx_trace_done(mx, "read", mx_request_read(mx, range, buf, retlen));
}

static int mx_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			const u8 *buf)
{
	struct mx_range range = { to, len };
	struct mx_nor *mx = mtd_to_mx(mtd);

	mx_trace_request(mx, "write", range);

	return mx_trace_done(mx, "write", mx_request_write(mx, range, buf, retlen));
}

static int mx_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mx_range range = { instr->addr, instr->len };
	struct mx_nor *mx = mtd_to_mx(mtd);
	u32 smallest = mx_smallest_erase(mtd);

	if (!IS_ALIGNED(range.start | range.len, smallest))
		return mx_refuse(&mx->chip, -EINVAL, "erase of %#x+%#x is not aligned to %#x\n",
				 range.start, range.len, smallest);

	mx_trace_request(mx, "erase", range);

	return mx_trace_done(mx, "erase", mx_request_erase(mx, range, &instr->fail_addr));
}

static int mx_nor_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_range range = { ofs, len };
	struct mx_nor *mx = to_mx(nor);
	int ret;

	mx_trace_request(mx, "lock", range);

	ret = mx_begin_change(mx);
	if (!ret)
		ret = mx_end_change(mx, mx_lock(&mx->chip, range));

	return mx_trace_done(mx, "lock", ret);
}

/* Every DPB is cleared before an SPB is complained of, so the rest is writable. */
static int mx_unlock_range(struct mx_nor *mx, struct mx_range range)
{
	struct mx_chip *chip = &mx->chip;
	struct mx_range unit;
	int ret;

	/* The kernel's unlock at boot has no matching lock, and SPBs are no news to it. */
	if (mx->life == MX_PROBING)
		return mx_set_locked(chip, range, false);

	ret = mx_unlock(chip, range);
	if (ret)
		return ret;
	if (!chip->wpsel)
		return 0;

	ret = mx_spb_find(chip, range, &unit);
	if (ret)
		return ret;
	if (unit.len)
		return mx_refuse(chip, -EROFS, "%#x stays protected by its SPB\n", unit.start);

	return 0;
}

static int mx_nor_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_range range = { ofs, len };
	struct mx_nor *mx = to_mx(nor);
	int ret;

	mx_trace_request(mx, "unlock", range);

	ret = mx_begin_change(mx);
	if (!ret)
		ret = mx_end_change(mx, mx_unlock_range(mx, range));

	return mx_trace_done(mx, "unlock", ret);
}

/* Returns 1, 0 or an error, as MTD wants it. */
static int mx_nor_is_locked(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_nor *mx = to_mx(nor);
	bool locked = false;
	int ret;

	ret = mx_begin_change(mx);
	if (ret)
		return ret;
	ret = mx_is_locked(&mx->chip, (struct mx_range){ ofs, len }, &locked);
	ret = mx_end_change(mx, ret);
	if (ret)
		return ret;

	return locked;
}

const struct spi_nor_locking_ops mx_locking_ops = {
	.lock = mx_nor_lock,
	.unlock = mx_nor_unlock,
	.is_locked = mx_nor_is_locked,
};

/* The core's own MTD methods would wait for nor->lock, beyond the reach of a signal. */
static int mx_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mx_nor_lock(mtd_to_spi_nor(mtd), ofs, len);
}

static int mx_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mx_nor_unlock(mtd_to_spi_nor(mtd), ofs, len);
}

static int mx_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mx_nor_is_locked(mtd_to_spi_nor(mtd), ofs, len);
}

/* For a device that spi-nor has scanned. Returns NULL if it holds another chip. */
struct mx_nor *mx_of_device(struct device *dev)
{
	struct spi_nor *nor = spi_mem_get_drvdata(dev_get_drvdata(dev));

	return nor->params->locking_ops == &mx_locking_ops ? to_mx(nor) : NULL;
}

void mx_mtd_init(struct mx_nor *mx)
{
	struct mtd_info *mtd = &mx->chip.plan.nor->mtd;

	mtd->_read = mx_mtd_read;
	mtd->_write = mx_mtd_write;
	mtd->_erase = mx_mtd_erase;
	mtd->_lock = mx_mtd_lock;
	mtd->_unlock = mx_mtd_unlock;
	mtd->_is_locked = mx_mtd_is_locked;
}
