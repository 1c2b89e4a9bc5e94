// SPDX-License-Identifier: GPL-2.0
/* The MTD methods for the array and its locks. The MTD core has checked the bounds. */

#include <linux/sched.h>

#include "front.h"

static int mx_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct mx_range range = { from, len };
	struct mx_nor *mx = mtd_to_mx(mtd);

	mx_trace_request(mx, "read", range);

	return mx_trace_done(mx, "read", mx_request_read(mx, range, buf, retlen));
}

static int mx_write_for_mtd(struct mx_nor *mx, struct mx_range range, const u8 *buf, size_t *retlen)
{
	u32 seam, done = 0;
	int ret;

	ret = mx_ubi_seam(mx, range, &seam);
	if (!ret)
		ret = mx_write(&mx->chip, range, buf, seam, &done);
	*retlen = done;

	return ret;
}

static int mx_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			const u8 *buf)
{
	struct mx_range range = { to, len };
	struct mx_nor *mx = mtd_to_mx(mtd);
	int ret;

	mx_trace_request(mx, "write", range);

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, mx_write_for_mtd(mx, range, buf, retlen));

	return mx_trace_done(mx, "write", ret);
}

static int mx_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mx_range range = { instr->addr, instr->len };
	struct mx_nor *mx = mtd_to_mx(mtd);
	u32 smallest = mx_smallest_erase(mtd);
	/* File systems erase one block at a time, and would take -EINTR for a bad one. */
	bool may_stop = range.len > mtd->erasesize;
	int ret;

	if (!IS_ALIGNED(range.start | range.len, smallest))
		return mx_refuse(&mx->chip, -EINVAL, "erase of %#x+%#x is not aligned to %#x\n",
				 range.start, range.len, smallest);

	mx_trace_request(mx, "erase", range);

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, mx_erase(&mx->chip, range, may_stop, &instr->fail_addr));

	return mx_trace_done(mx, "erase", ret);
}

/* Tells the calling process from any other, even from one that gets its PID later. */
static u64 mx_caller(void)
{
	return current->group_leader->start_time << 16 | (task_tgid_nr(current) & U16_MAX);
}

static int mx_change_lock(struct mx_nor *mx, const char *what, struct mx_range range,
			  int (*change)(struct mx_chip *chip, struct mx_range range, u64 owner))
{
	int ret;

	mx_trace_request(mx, what, range);

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, change(&mx->chip, range, mx_caller()));

	return mx_trace_done(mx, what, ret);
}

static int mx_nor_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return mx_change_lock(to_mx(nor), "lock", (struct mx_range){ ofs, len }, mx_lock);
}

static int mx_nor_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_nor *mx = to_mx(nor);

	/* Only the SPI NOR core calls this early, for all of the chip, and nobody else is there. */
	if (!mx->started)
		return mx_boot_unlock(mx);
	/* boot-locks.c explains why the MTD core asks. */
	if (READ_ONCE(mx->registrar) == current)
		return 0;

	return mx_change_lock(mx, "unlock", (struct mx_range){ ofs, len }, mx_unlock);
}

/* Returns 1, 0 or an error, as MTD wants it. */
static int mx_nor_is_locked(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_nor *mx = to_mx(nor);
	bool locked = false;
	int ret;

	ret = mx_begin_request(mx);
	if (ret)
		return ret;
	ret = mx_is_locked(&mx->chip, (struct mx_range){ ofs, len }, &locked);
	ret = mx_end_request(mx, ret);
	if (ret)
		return ret;

	return locked;
}

const struct spi_nor_locking_ops mx_locking_ops = {
	.lock = mx_nor_lock,
	.unlock = mx_nor_unlock,
	.is_locked = mx_nor_is_locked,
};

/* The SPI NOR core's own would hold nor->lock, on which a long wait counts as a hung task. */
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

struct spi_nor *mx_nor_of_device(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

/* For a device that spi-nor has scanned. Returns NULL unless its chip is driven in full. */
struct mx_nor *mx_of_device(struct device *dev)
{
	struct spi_nor *nor = mx_nor_of_device(dev);

	return nor->params->locking_ops == &mx_locking_ops ? to_mx(nor) : NULL;
}

void mx_mtd_init(struct mx_nor *mx)
{
	struct mtd_info *mtd = &mx->port.nor->mtd;

	mtd->_read = mx_mtd_read;
	mtd->_write = mx_mtd_write;
	mtd->_erase = mx_mtd_erase;
	mtd->_lock = mx_mtd_lock;
	mtd->_unlock = mx_mtd_unlock;
	mtd->_is_locked = mx_mtd_is_locked;
}
