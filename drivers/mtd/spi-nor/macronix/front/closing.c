// SPDX-License-Identifier: GPL-2.0
/*
 * MXNOR_SET_SPB_ON_CLOSE. An updater has to clear every SPB to rewrite one unit. If it is
 * killed then, its file is closed, and the driver sets the SPBs that it had announced.
 */

#include <linux/bitmap.h>

#include "front.h"

static int mx_closing_add(struct mx_nor *mx, struct mx_closing *closing, struct mx_range range)
{
	if (!range.len) {
		bitmap_free(closing->spbs);
		closing->spbs = NULL;
		return 0;
	}

	if (!closing->spbs)
		closing->spbs = bitmap_zalloc(mx->chip.part->size / MX_SECTOR_SIZE, GFP_KERNEL);
	if (!closing->spbs)
		return -ENOMEM;
	mx_sectors_assign(closing->spbs, range, true);

	return 0;
}

/* For each ioctl that has succeeded. */
int mx_closing_note(struct mx_nor *mx, struct mx_closing *closing, unsigned int cmd,
		    const union mx_arg *arg)
{
	int ret = 0;

	mutex_lock(&closing->lock);
	if (cmd == MXNOR_SET_SPB_ON_CLOSE) {
		ret = mx_closing_add(mx, closing, mx_range_of(&arg->range));
	} else if (cmd == MXNOR_UNLOCK) {
		memcpy(closing->password, arg->password.bytes, sizeof(closing->password));
		closing->has_password = true;
	}
	mutex_unlock(&closing->lock);

	return ret;
}

static int mx_set_all_spbs(struct mx_chip *chip, const unsigned long *spbs)
{
	struct mx_range run;
	int ret;

	mx_for_each_run(run, spbs, mx_whole(chip->part)) {
		ret = mx_set_spbs(chip, run);
		if (ret)
			return ret;
	}

	return 0;
}

static int mx_close_chip(struct mx_chip *chip, const struct mx_closing *closing)
{
	int ret, freeze_ret;

	if (!closing->has_password)
		return mx_set_all_spbs(chip, closing->spbs);

	ret = mx_thaw(chip, closing->password);
	if (!ret)
		ret = mx_set_all_spbs(chip, closing->spbs);
	freeze_ret = mx_freeze(chip);

	return ret ? ret : freeze_ret;
}

/* Nobody else has the file any more, and nobody is left to return an error to. */
void mx_closing_run(struct mx_nor *mx, const struct mx_closing *closing)
{
	int ret;

	if (!closing->spbs)
		return;

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, mx_close_chip(&mx->chip, closing));
	if (ret)
		dev_err(mx_dev(mx),
			"an update has ended early, and its SPBs cannot be set again (%d)\n", ret);
	else
		dev_warn(mx_dev(mx), "an update has ended early; its SPBs are set again\n");
}
