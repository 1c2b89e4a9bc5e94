// SPDX-License-Identifier: GPL-2.0
/* Reading, writing and locking the OTP area. */

#include "../chip.h"

/* Read @range, and make sure that the chip was in OTP mode all along. */
static int mx_otp_fetch(struct mx_chip *chip, struct mx_range range, u8 *buf)
{
	int ret;

	ret = mx_read_twice(chip, &chip->modes.reads.one_wire.op, range);
	if (ret)
		return ret;
	memcpy(buf, chip->scratch, range.len);

	return mx_otp_confirm(chip);
}

int mx_otp_read(struct mx_chip *chip, struct mx_range range, u8 *buf)
{
	int ret;

	ret = mx_otp_enter(chip);
	if (ret)
		return ret;

	return mx_otp_fetch(chip, range, buf);
}

/*
 * Find out whether @data differs from what the area holds, and fail if it would
 * need a bit set. FFh stands for a byte that is to stay as it is.
 */
static int mx_otp_compare(struct mx_chip *chip, struct mx_range range, const u8 *data,
			  bool *differs)
{
	/* mx_read_twice() uses the first two thirds of the scratch buffer. */
	u8 *old = chip->scratch + 2 * mx_otp_size(chip->part);
	int ret;
	u32 i;

	ret = mx_otp_fetch(chip, range, old);
	if (ret)
		return ret;

	*differs = false;
	for (i = 0; i < range.len; i++) {
		if (data[i] == 0xff || data[i] == old[i])
			continue;
		if (data[i] & ~old[i])
			return mx_refuse(chip, -EEXIST,
					 "OTP byte %#x is %02Xh and cannot become %02Xh\n",
					 range.start + i, old[i], data[i]);
		*differs = true;
	}

	return 0;
}

static int mx_otp_fail(struct mx_chip *chip, u32 addr)
{
	mx_count(chip, MX_PROGRAM_FAILURE);

	return mx_fail(chip, -EIO, "OTP program failed at %#x\n", addr);
}

/* Program within one page. @range is cut down to what the controller took. */
static int mx_otp_program_page(struct mx_chip *chip, struct mx_range *range, const u8 *data)
{
	u8 status, security;
	struct mx_op op;
	int ret;

	/*
	 * In this order, a reset cannot send the data to the array: one before the
	 * check fails the check, and one after it takes write enable away.
	 */
	ret = mx_write_enable(chip);
	if (ret)
		return ret;
	ret = mx_otp_confirm(chip);
	if (ret)
		return ret;

	mx_build_op(chip, chip->bus.commands[MX_CMD_PROGRAM_OTP], range->start, &op);
	op.len = range->len;
	memcpy(op.buf, data, op.len);
	ret = mx_transfer(chip, &op);
	range->len = op.len;
	mx_start_job(chip, chip->part->page);
	if (ret)
		return ret;

	ret = mx_wait(chip, &status);
	if (ret)
		return ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	if (mx_has(chip, MX_HAS_FAIL_FLAGS) && security & MX_SCUR_P_FAIL)
		return mx_otp_fail(chip, range->start);

	return 0;
}

static int mx_otp_program(struct mx_chip *chip, struct mx_range range, const u8 *data)
{
	struct mx_range page;
	bool differs;
	u32 done;
	int ret;

	/* Refuse the whole write before any of it has burnt a bit. */
	ret = mx_otp_compare(chip, range, data, &differs);
	if (ret)
		return ret;
	if (!differs)
		return 0;

	for (done = 0; done < range.len; done += page.len) {
		page.start = range.start + done;
		page.len = min(range.len - done, MX_PAGE_SIZE - page.start % MX_PAGE_SIZE);
		if (!memchr_inv(data + done, 0xff, page.len))
			continue;

		ret = mx_otp_program_page(chip, &page, data + done);
		if (ret)
			return ret;
		ret = mx_otp_compare(chip, page, data + done, &differs);
		if (ret && ret != -EEXIST)
			return ret;
		if (ret || differs)
			return mx_otp_fail(chip, page.start);
	}

	return 0;
}

static int mx_otp_check_open(struct mx_chip *chip, struct mx_range range)
{
	const struct mx_otp_layout *otp = &mx_family(chip)->otp;
	unsigned int i;
	u8 security;
	int ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;

	for (i = 0; i < otp->n_regions; i++)
		if (mx_overlaps(range, otp->regions[i].range) &&
		    security & otp->regions[i].locked_by)
			return mx_refuse(chip, -EROFS, "the OTP area is locked at %#x\n",
					 otp->regions[i].range.start);

	return 0;
}

int mx_otp_write(struct mx_chip *chip, struct mx_range range, const u8 *data)
{
	int ret;

	ret = mx_otp_check_open(chip, range);
	if (ret)
		return ret;

	ret = mx_otp_enter(chip);
	if (ret)
		return ret;
	/* If the chip has missed B1h, the data would land in the boot sector. */
	if (chip->otp.sign == MX_OTP_NO_SIGN)
		return mx_refuse(chip, -EPROTO,
				 "this blank chip gives no sign of OTP mode; first write something to its first %u bytes\n",
				 2 * mx_otp_size(chip->part));

	return mx_otp_program(chip, range, data);
}

static int mx_otp_lock_region(struct mx_chip *chip, const struct mx_otp_region *region)
{
	u8 security;
	int ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	if (security & region->locked_by)
		return 0;
	if (!(region->locked_by & MX_SCUR_USER_LOCK))
		return mx_refuse(chip, -EOPNOTSUPP, "only the factory can lock OTP from %#x\n",
				 region->range.start);

	ret = mx_modify(chip, MX_CMD_LOCK_OTP, 0, NULL);
	if (ret)
		return ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	if (!(security & region->locked_by))
		return mx_fail(chip, -EIO, "the OTP area does not lock\n");

	return 0;
}

/* Lock for good the regions that lie within @range, unless they are locked already. */
int mx_otp_lock(struct mx_chip *chip, struct mx_range range)
{
	const struct mx_otp_layout *otp = &mx_family(chip)->otp;
	unsigned int i;
	int ret;

	/*
	 * The factory's region comes last, and cannot be locked. Going downwards refuses such a
	 * request before the user's region is locked for good.
	 */
	for (i = otp->n_regions; i--;) {
		if (!mx_within(otp->regions[i].range, range))
			continue;

		ret = mx_otp_lock_region(chip, &otp->regions[i]);
		if (ret)
			return ret;
	}

	return 0;
}
