// SPDX-License-Identifier: GPL-2.0
/*
 * The secured OTP area. Between ENSO and EXSO the ordinary read and program
 * commands reach it instead of the array, so mx->bus is held throughout.
 */

#include <linux/property.h>

#include "internal.h"

#define MX_OTP_SIZE	512
#define MX_SERIAL_SIZE	16

static int mx_otp_enter(struct mx_nor *mx)
{
	int ret = mx_enter(mx);

	if (ret)
		return ret;

	/* mx_settle() is the way out, and no other request can get past it. */
	mx_need(mx, MX_REPAIR_SETTLE);
	ret = mx_command(mx, MX_OP_ENSO);
	if (ret)
		mx_leave(mx);

	return ret;
}

static int mx_otp_leave(struct mx_nor *mx, int result)
{
	int ret = mx_repair(mx);

	mx_leave(mx);

	return result < 0 ? result : ret ?: result;
}

static int mx_otp_read(struct spi_nor *nor, loff_t addr, size_t len, u8 *buf)
{
	struct mx_nor *mx = to_mx(nor);

	return mx_otp_enter(mx) ?:
	       mx_otp_leave(mx, mx_read_with(mx, &mx->reads.low, addr, len, buf) ?: len);
}

/*
 * Returns 1 if @data differs from what the area holds, and fails if it would
 * need a bit set. FFh stands for a byte that is to stay as it is.
 */
static int mx_otp_compare(struct mx_nor *mx, u32 addr, u32 len, const u8 *data)
{
	u8 *old = mx->nor->bouncebuf;
	int ret;
	u32 i;

	ret = mx_read_with(mx, &mx->reads.low, addr, len, old);
	for (i = 0; ret >= 0 && i < len; i++) {
		if (data[i] == 0xff || data[i] == old[i])
			continue;
		if (data[i] & ~old[i])
			return mx_fail(mx, -EEXIST,
				       "OTP byte %#x is %02Xh and cannot become %02Xh\n",
				       addr + i, old[i], data[i]);
		ret = 1;
	}

	return ret;
}

/* Program within one page. Returns how much the controller took. */
static int mx_otp_program(struct mx_nor *mx, u32 addr, u32 len, const u8 *data)
{
	struct spi_nor *nor = mx->nor;
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(SPINOR_OP_PP, 1),
					  SPI_MEM_OP_ADDR(3, addr, 1), SPI_MEM_OP_NO_DUMMY,
					  SPI_MEM_OP_DATA_OUT(len, nor->bouncebuf, 1));
	int ret;

	mx->busy_max_us = mx->part->page.max_us;
	ret = mx_write_enable(mx);
	if (ret)
		return ret;

	memcpy(nor->bouncebuf, data, len);
	ret = spi_mem_adjust_op_size(nor->spimem, &op) ?: spi_mem_exec_op(nor->spimem, &op);
	if (ret)
		return mx_bus_error(mx, SPINOR_OP_PP, ret);

	ret = mx_wait(mx, &mx->part->page);
	if (ret >= 0)
		ret = mx_read_reg(mx, MX_OP_RDSCUR);
	if (ret < 0)
		return ret;
	if (ret & MX_SCUR_P_FAIL)
		return mx_fail(mx, -EIO, "OTP program failed at %#x\n", addr);

	return mx_verify(mx, &mx->reads.low, addr, op.data.nbytes, data) ?: op.data.nbytes;
}

static int mx_otp_write(struct spi_nor *nor, loff_t to, size_t len, const u8 *buf)
{
	struct mx_nor *mx = to_mx(nor);
	u32 done, addr = to;
	int ret;

	ret = mx_otp_enter(mx);
	if (ret)
		return ret;

	/* Refuse the whole write before any of it has burnt a bit. */
	ret = mx_otp_compare(mx, addr, len, buf);
	for (done = 0; ret > 0 && done < len; done += ret) {
		u32 n = min_t(u32, len - done, MX_PAGE_SIZE - (addr + done) % MX_PAGE_SIZE);

		ret = memchr_inv(buf + done, 0xff, n) ?
		      mx_otp_program(mx, addr + done, n, buf + done) : n;
	}

	return mx_otp_leave(mx, ret < 0 ? ret : len);
}

static int mx_otp_lock_bits(struct mx_nor *mx)
{
	int scur = mx_read_reg(mx, MX_OP_RDSCUR);

	return scur < 0 ? scur : scur & (MX_SCUR_LDSO | MX_SCUR_FACTORY_LOCK);
}

static int mx_otp_query(struct mx_nor *mx)
{
	int ret = mx_enter(mx);

	if (ret)
		return ret;
	ret = mx_otp_lock_bits(mx);
	mx_leave(mx);

	return ret;
}

/* Either lock bit is taken to seal the whole area. */
static int mx_otp_is_locked(struct spi_nor *nor, unsigned int region)
{
	return min(mx_otp_query(to_mx(nor)), 1);
}

static int mx_otp_seal(struct mx_nor *mx)
{
	if (!mx_has(mx, MX_OTP_LOCK_NO_WREN))
		return mx_modify(mx, &(struct mx_cmd){ .opcode = MX_OP_WRSCUR });

	mx->busy_max_us = mx->part->write_status.max_us;

	return min(mx_command(mx, MX_OP_WRSCUR) ?: mx_wait_up_to(mx, mx->busy_max_us), 0);
}

static int mx_otp_lock(struct spi_nor *nor, unsigned int region)
{
	struct mx_nor *mx = to_mx(nor);
	int ret = mx_enter(mx);

	if (ret)
		return ret;
	ret = mx_otp_lock_bits(mx) ?: mx_otp_seal(mx) ?: mx_otp_lock_bits(mx) ?:
	      mx_fail(mx, -EIO, "the OTP area does not lock\n");
	mx_leave(mx);

	return min(ret, 0);
}

/*
 * The MTD core gives an area that has no node of its own the flash's node. Cells
 * that a board has placed in the array would then be read from the OTP area.
 */
static bool mx_nvmem_would_clash(struct device *dev, const char *compatible)
{
	struct fwnode_handle *child;
	bool has_cells = false, has_node = false;

	device_for_each_child_node(dev, child) {
		has_cells |= !strcmp(fwnode_get_name(child), "nvmem-layout");
		has_node |= fwnode_property_match_string(child, "compatible", compatible) >= 0;
	}

	return has_cells && !has_node;
}

static int mx_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *info,
		       bool factory)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	int locks;

	/* While we probe, it is the registration of nvmem that asks. */
	if (nor->dev->links.status == DL_DEV_PROBING &&
	    mx_nvmem_would_clash(nor->dev, factory ? "factory-otp" : "user-otp"))
		return -ENODATA;

	mutex_lock(&nor->lock);
	locks = mx_otp_query(to_mx(nor));
	mutex_unlock(&nor->lock);
	if (locks < 0)
		return locks;
	if (factory && !(locks & MX_SCUR_FACTORY_LOCK))
		return -ENODATA;
	if (len < sizeof(*info))
		return -ENOSPC;

	*info = (struct otp_info){
		.length = factory ? MX_SERIAL_SIZE : MX_OTP_SIZE, .locked = !!locks,
	};
	*retlen = sizeof(*info);

	return 0;
}

static int mx_user_info(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *info)
{
	return mx_otp_info(mtd, len, retlen, info, false);
}

static int mx_factory_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			   struct otp_info *info)
{
	return mx_otp_info(mtd, len, retlen, info, true);
}

static int mx_factory_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			   u8 *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	int ret;

	if (from < 0 || from >= MX_SERIAL_SIZE)
		return 0;

	mutex_lock(&nor->lock);
	ret = mx_otp_query(to_mx(nor));
	if (ret > 0)
		ret = ret & MX_SCUR_FACTORY_LOCK ?
		      mx_otp_read(nor, from, min_t(size_t, len, MX_SERIAL_SIZE - from), buf) : 0;
	mutex_unlock(&nor->lock);
	*retlen = max(ret, 0);

	return min(ret, 0);
}

void mx_otp_init(struct mx_nor *mx)
{
	static const struct spi_nor_otp_organization area = {
		.len = MX_OTP_SIZE,
		.n_regions = 1,
	};
	/* The core checks bounds and the lock, and holds nor->lock. */
	static const struct spi_nor_otp_ops ops = {
		.read = mx_otp_read,
		.write = mx_otp_write,
		.lock = mx_otp_lock,
		.is_locked = mx_otp_is_locked,
	};
	struct spi_nor *nor = mx->nor;

	nor->params->otp.org = &area;
	nor->params->otp.ops = &ops;
	spi_nor_set_mtd_otp_ops(nor);
	nor->mtd._get_user_prot_info = mx_user_info;
	nor->mtd._get_fact_prot_info = mx_factory_info;
	nor->mtd._read_fact_prot_reg = mx_factory_read;
}
