// SPDX-License-Identifier: GPL-2.0
/* The MTD methods for the array. The MTD core has checked the bounds. */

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

static int mx_mtd_panic_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			      const u8 *buf)
{
	/* With interrupts on this is no panic, and the chip has to be shared as ever. */
	int ret = irqs_disabled() ? mx_begin_panic(mtd_to_mx(mtd)) : 0;

	return ret ? ret : mx_mtd_write(mtd, to, len, retlen, buf);
}

static int mx_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mx_range range = { instr->addr, instr->len };
	struct mx_nor *mx = mtd_to_mx(mtd);
	u32 smallest = mx_smallest_erase(mtd);
	/* A file system erases one block at a time, and would take -EINTR for a bad block. */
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

struct spi_nor *mx_nor_of_device(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

/* @dev must be bound to spi-nor. Returns NULL unless its chip is driven at the full level. */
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
	if (mx_port_works_in_panic(&mx->port))
		mtd->_panic_write = mx_mtd_panic_write;
}
