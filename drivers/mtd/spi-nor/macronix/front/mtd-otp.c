// SPDX-License-Identifier: GPL-2.0
/*
 * The MTD methods for the OTP area. The SPI NOR core's otp.c knows only regions
 * of one size, and no factory area, so it is not used.
 */

#include <linux/property.h>

#include "front.h"

static const struct mx_otp_layout *mx_otp_layout(const struct mx_nor *mx)
{
	return &mx_family(&mx->chip)->otp;
}

/* The part of a request that lies within the first @size bytes; it may be empty. */
static struct mx_range mx_clip(loff_t from, size_t len, u32 size)
{
	if (from < 0 || from >= size)
		return (struct mx_range){};

	return (struct mx_range){ from, min_t(size_t, len, size - from) };
}

static int mx_get_security(struct mx_nor *mx, u8 *security)
{
	int ret;

	ret = mx_begin_request(mx);
	if (ret)
		return ret;
	ret = mx_read_security(&mx->chip, security);

	return mx_end_request(mx, ret);
}

/*
 * During the probe, only the MTD core asks about the OTP areas, in order to make them nvmem
 * devices. An error would then fail the whole probe.
 */
static bool mx_nvmem_asks(struct mx_nor *mx)
{
	return mx_dev(mx)->links.status == DL_DEV_PROBING;
}

/*
 * Would the OTP area's nvmem device get cells that are not its own? If the area has no device
 * tree node with @compatible, the MTD core gives it the flash's node. Cells that the board has
 * placed in the array would then be read from the OTP area, and so would partitions that are
 * direct children of that node.
 */
static bool mx_nvmem_would_clash(struct mx_nor *mx, const char *compatible)
{
	struct device *dev = mx_dev(mx);
	bool has_cells = false, has_node = false;
	struct fwnode_handle *child;

	if (!mx_nvmem_asks(mx))
		return false;

	device_for_each_child_node(dev, child) {
		has_cells |= !strcmp(fwnode_get_name(child), "nvmem-layout") ||
			     fwnode_property_present(child, "reg");
		has_node |= fwnode_property_match_string(child, "compatible", compatible) >= 0;
	}

	return has_cells && !has_node;
}

static int mx_user_info(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *info)
{
	struct mx_nor *mx = mtd_to_mx(mtd);
	const struct mx_otp_layout *otp = mx_otp_layout(mx);
	unsigned int i;
	u8 security;
	int ret;

	if (mx_nvmem_would_clash(mx, "user-otp"))
		return -ENODATA;
	if (len < otp->n_regions * sizeof(*info))
		return -ENOSPC;

	ret = mx_get_security(mx, &security);
	if (ret)
		return mx_nvmem_asks(mx) ? -ENODATA : ret;

	for (i = 0; i < otp->n_regions; i++) {
		info[i].start = otp->regions[i].range.start;
		info[i].length = otp->regions[i].range.len;
		info[i].locked = !!(security & otp->regions[i].locked_by);
	}
	*retlen = otp->n_regions * sizeof(*info);

	return 0;
}

/* The serial number is there only on a chip that the factory has locked. */
static int mx_has_serial(struct mx_nor *mx, bool *present)
{
	u8 security = 0;
	int ret = 0;

	if (!mx->serial || !mx_nvmem_asks(mx))
		ret = mx_get_security(mx, &security);
	*present = mx->serial || security & MX_SCUR_FACTORY_LOCK;

	return ret;
}

static int mx_factory_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			   struct otp_info *info)
{
	struct mx_nor *mx = mtd_to_mx(mtd);
	bool present;
	int ret;

	if (mx_nvmem_would_clash(mx, "factory-otp"))
		return -ENODATA;

	ret = mx_has_serial(mx, &present);
	if (ret)
		return ret;
	if (!present)
		return -ENODATA;
	if (len < sizeof(*info))
		return -ENOSPC;

	*info = (struct otp_info){ .length = mx_otp_layout(mx)->serial.len, .locked = true };
	*retlen = sizeof(*info);

	return 0;
}

static int mx_user_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct mx_nor *mx = mtd_to_mx(mtd);
	struct mx_range range = mx_clip(from, len, mx_otp_size(mx->chip.part));
	int ret;

	if (!range.len)
		return 0;

	mx_trace_request(mx, "otp-read", range);

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, mx_otp_read(&mx->chip, range, buf));
	if (!ret)
		*retlen = range.len;

	return mx_trace_done(mx, "otp-read", ret);
}

static int mx_factory_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			   u8 *buf)
{
	struct mx_nor *mx = mtd_to_mx(mtd);
	struct mx_range serial = mx_otp_layout(mx)->serial;
	struct mx_range range = mx_clip(from, len, serial.len);
	bool present;
	int ret;

	if (!range.len)
		return 0;

	ret = mx_has_serial(mx, &present);
	if (ret)
		return ret;
	if (!present)
		return 0;

	if (mx->serial && mx_nvmem_asks(mx)) {
		memcpy(buf, mx->serial + range.start, range.len);
		*retlen = range.len;
		return 0;
	}
	return mx_user_read(mtd, serial.start + range.start, range.len, retlen, buf);
}

static int mx_user_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			 const u8 *buf)
{
	struct mx_nor *mx = mtd_to_mx(mtd);
	struct mx_range range = mx_clip(to, len, mx_otp_size(mx->chip.part));
	int ret;

	if (!range.len)
		return 0;

	mx_trace_request(mx, "otp-write", range);

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, mx_otp_write(&mx->chip, range, buf));
	if (!ret)
		*retlen = range.len;

	return mx_trace_done(mx, "otp-write", ret);
}

/* Whole regions only. */
static int mx_user_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct mx_nor *mx = mtd_to_mx(mtd);
	const struct mx_otp_layout *otp = mx_otp_layout(mx);
	struct mx_range range = mx_clip(from, len, mx_otp_size(mx->chip.part));
	unsigned int i;
	int ret;

	if (range.len != len)
		return -EINVAL;
	for (i = 0; i < otp->n_regions; i++)
		if (mx_overlaps(otp->regions[i].range, range) &&
		    !mx_within(otp->regions[i].range, range))
			return -EINVAL;

	mx_trace_request(mx, "otp-lock", range);

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, mx_otp_lock(&mx->chip, range));

	return mx_trace_done(mx, "otp-lock", ret);
}

/* Returns the chip's serial number, or NULL if it has none or cannot give it. */
static u8 *mx_copy_serial(struct mx_nor *mx)
{
	struct mx_range serial = mx_otp_layout(mx)->serial;
	bool present;
	size_t got;
	u8 *copy;

	if (!mx_has(&mx->chip, MX_HAS_OTP) || mx_has_serial(mx, &present) || !present)
		return NULL;

	copy = devm_kmalloc(mx_dev(mx), serial.len, GFP_KERNEL);
	if (!copy || mx_user_read(&mx->port.nor->mtd, serial.start, serial.len, &got, copy))
		return NULL;

	return copy;
}

/*
 * Register the MTD device. Some kernels' MTD core releases the user's OTP area twice if a read
 * of the factory's area fails during registration. So the factory's area is read beforehand. The
 * MTD core learns of that area only if the read has succeeded, and is then given the copy.
 */
int mx_mtd_register(struct mx_nor *mx, const struct mtd_partition *parts, int nr_parts)
{
	struct mtd_info *mtd = &mx->port.nor->mtd;
	typeof(mtd->_get_fact_prot_info) factory_info = mtd->_get_fact_prot_info;
	int ret;

	mx->serial = mx_copy_serial(mx);
	if (!mx->serial)
		mtd->_get_fact_prot_info = NULL;

	ret = mtd_device_register(mtd, parts, nr_parts);
	WRITE_ONCE(mtd->_get_fact_prot_info, factory_info);

	return ret;
}

void mx_mtd_otp_init(struct mx_nor *mx)
{
	struct mtd_info *mtd = &mx->port.nor->mtd;

	if (!mx_has(&mx->chip, MX_HAS_OTP))
		return;

	mtd->_get_user_prot_info = mx_user_info;
	mtd->_read_user_prot_reg = mx_user_read;
	mtd->_write_user_prot_reg = mx_user_write;
	mtd->_lock_user_prot_reg = mx_user_lock;
	mtd->_get_fact_prot_info = mx_factory_info;
	mtd->_read_fact_prot_reg = mx_factory_read;
}
