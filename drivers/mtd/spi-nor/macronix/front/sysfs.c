// SPDX-License-Identifier: GPL-2.0
/* Read-only state, in the directory "macronix" of the SPI device. */

#include <linux/sysfs.h>

#include "../basic/basic.h"
#include "front.h"

/* Shows the word of the first row whose state bits are not all clear. */
struct mx_state_attribute {
	struct device_attribute dev_attr;
	u32 features;
	struct {
		u32 bits;
		const char *word;
	} rows[3];
};

/* Returns NULL unless the device is at the basic level. */
static struct mx_basic *mx_basic_of_device(struct device *dev)
{
	return mx_basic_of(mx_nor_of_device(dev));
}

static const struct mx_identity *mx_identity_of(struct device *dev)
{
	struct mx_basic *basic = mx_basic_of_device(dev);

	return basic ? &basic->chip->identity : &mx_of_device(dev)->chip.identity;
}

/* The MXNOR_STATE_* bits. Of a chip at the basic level, only WPSEL is known. */
static int mx_state_of(struct device *dev, u32 *state)
{
	struct mx_nor *mx = mx_of_device(dev);
	int ret;

	if (!mx) {
		*state = mx_basic_of_device(dev)->locks.wpsel ? MXNOR_STATE_WPSEL : 0;
		return 0;
	}

	mx_hold_bus(mx);
	ret = mx_check_stage(mx);
	if (!ret)
		ret = mx_peek_state(&mx->chip, state);
	mx_release_bus(mx);

	return ret;
}

static ssize_t mx_state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mx_state_attribute *file = container_of(attr, typeof(*file), dev_attr);
	int ret, i = 0;
	u32 state;

	ret = mx_state_of(dev, &state);
	if (ret)
		return ret;

	while (file->rows[i].bits && !(state & file->rows[i].bits))
		i++;

	return sysfs_emit(buf, "%s\n", file->rows[i].word);
}

#define MX_STATE_ATTR(_name, _features, ...)				\
	struct mx_state_attribute mx_attr_##_name = {			\
		__ATTR(_name, 0444, mx_state_show, NULL), _features, { __VA_ARGS__ } \
	}

static MX_STATE_ATTR(protection, 0, { MXNOR_STATE_WPSEL, "individual" }, { 0, "block" });
static MX_STATE_ATTR(tb, MX_HAS_CONFIG, { MXNOR_STATE_TB, "bottom" }, { 0, "top" });
static MX_STATE_ATTR(otp_lock, MX_HAS_OTP, { MXNOR_STATE_OTP_FACTORY_LOCKED, "factory" },
		     { MXNOR_STATE_OTP_LOCKED, "user" }, { 0, "none" });
static MX_STATE_ATTR(spb_freeze, MX_HAS_SPB, { MXNOR_STATE_FROZEN_FOREVER, "permanent" },
		     { MXNOR_STATE_FROZEN, "frozen" }, { 0, "none" });
static MX_STATE_ATTR(spb_mode, MX_HAS_FREEZE, { MXNOR_STATE_PASSWORD_MODE, "password" },
		     { MXNOR_STATE_SOLID_MODE, "solid" }, { 0, "unselected" });

static ssize_t read_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum spi_nor_protocol proto = mx_nor_of_device(dev)->read_proto;
	struct mx_nor *mx = mx_of_device(dev);

	if (mx)
		return sysfs_emit(buf, "%s\n", mx_mode_name(mx->chip.modes.reads.main.mode));

	return sysfs_emit(buf, "%uS-%uS-%uS\n", spi_nor_get_protocol_inst_nbits(proto),
			  spi_nor_get_protocol_addr_nbits(proto),
			  spi_nor_get_protocol_data_nbits(proto));
}
static DEVICE_ATTR_RO(read_mode);

static ssize_t clock_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", mx_of_device(dev)->chip.modes.reads.hz);
}
static DEVICE_ATTR_RO(clock_hz);

static ssize_t dropped_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	size_t len = mx_describe_dropped(&mx_of_device(dev)->chip, buf, PAGE_SIZE - 1);

	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(dropped);

static ssize_t health_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct mx_nor *mx = mx_of_device(dev);

	return mx_show_health(mx ? &mx->chip.bus.health : &mx_basic_of_device(dev)->health, buf,
			      PAGE_SIZE);
}
static DEVICE_ATTR_RO(health);

static ssize_t level_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", mx_of_device(dev) ? "full" : "basic");
}
static DEVICE_ATTR_RO(level);

static ssize_t sfdp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct mx_identity *identity = mx_identity_of(dev);
	const u8 *bytes = (const u8 *)identity->sfdp;
	size_t i, len = 0;

	for (i = 0; i < identity->sfdp_len; i++)
		len += sysfs_emit_at(buf, len, "%02x", bytes[i]);

	return len + sysfs_emit_at(buf, len, "\n");
}
static DEVICE_ATTR_RO(sfdp);

static ssize_t likely_part_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", mx_identity_of(dev)->likely);
}
static DEVICE_ATTR_RO(likely_part);

static ssize_t reason_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", mx_identity_of(dev)->reason);
}
static DEVICE_ATTR_RO(reason);

static ssize_t bp_level_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned int level = 0;
	int ret = 0;

	/* Under WPSEL the BP bits protect nothing. */
	if (!mx_basic_of_device(dev)->locks.wpsel)
		ret = mx_basic_read_bp_level(mx_nor_of_device(dev), &level);

	return ret ? ret : sysfs_emit(buf, "%u\n", level);
}
static DEVICE_ATTR_RO(bp_level);

static struct attribute *mx_basic_attrs[] = {
	&dev_attr_level.attr,
	&dev_attr_reason.attr,
	&dev_attr_likely_part.attr,
	&dev_attr_sfdp.attr,
	&dev_attr_health.attr,
	&dev_attr_read_mode.attr,
	&mx_attr_protection.dev_attr.attr,
	&dev_attr_bp_level.attr,
	NULL
};

static struct attribute *mx_full_attrs[] = {
	&dev_attr_level.attr,
	&dev_attr_reason.attr,
	&dev_attr_likely_part.attr,
	&dev_attr_sfdp.attr,
	&dev_attr_health.attr,
	&dev_attr_read_mode.attr,
	&mx_attr_protection.dev_attr.attr,
	&mx_attr_tb.dev_attr.attr,
	&mx_attr_otp_lock.dev_attr.attr,
	&mx_attr_spb_freeze.dev_attr.attr,
	&mx_attr_spb_mode.dev_attr.attr,
	&dev_attr_clock_hz.attr,
	&dev_attr_dropped.attr,
	NULL
};

/* A file that shows a state bit exists only if the part has the feature. */
static umode_t mx_attr_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	struct mx_state_attribute *file;

	if (container_of(attr, struct device_attribute, attr)->show != mx_state_show)
		return attr->mode;

	file = container_of(attr, typeof(*file), dev_attr.attr);

	return mx_has(&mx_of_device(kobj_to_dev(kobj))->chip, file->features) ? attr->mode : 0;
}

static const struct attribute_group mx_basic_group = {
	.name = "macronix",
	.attrs = mx_basic_attrs,
};

static const struct attribute_group mx_full_group = {
	.name = "macronix",
	.attrs = mx_full_attrs,
	.is_visible = mx_attr_is_visible,
};

int mx_sysfs_add(struct spi_nor *nor)
{
	return devm_device_add_group(nor->dev, mx_basic_of(nor) ? &mx_basic_group : &mx_full_group);
}
