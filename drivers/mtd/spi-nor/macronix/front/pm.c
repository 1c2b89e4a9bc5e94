// SPDX-License-Identifier: GPL-2.0
/* The callbacks of system sleep and of runtime PM. */

#include <linux/pm_runtime.h>

#include "../hooks.h"
#include "front.h"

/* An error from either of these two would stop runtime PM for good. */
static int mx_runtime_suspend(struct device *dev)
{
	struct mx_nor *mx = mx_of_device(dev);

	if (mx)
		mx_idle(mx);

	return 0;
}

static int mx_runtime_resume(struct device *dev)
{
	struct mx_nor *mx = mx_of_device(dev);

	if (mx)
		mx_unidle(mx);

	return 0;
}

const struct dev_pm_ops macronix_nor_pm_ops = {
	.runtime_suspend = mx_runtime_suspend,
	.runtime_resume = mx_runtime_resume,
};

static int mx_mtd_suspend(struct mtd_info *mtd)
{
	return mx_go_to_sleep(mtd_to_mx(mtd));
}

/* The core's handler is left out: it would repeat the unlock at boot. */
static void mx_mtd_resume(struct mtd_info *mtd)
{
	mx_come_from_sleep(mtd_to_mx(mtd));
}

void mx_pm_init(struct mx_nor *mx)
{
	const struct mx_plan *plan = &mx->chip.plan;
	struct device *dev = plan->nor->dev;

	plan->nor->mtd._suspend = mx_mtd_suspend;
	plan->nor->mtd._resume = mx_mtd_resume;
	if (!plan->board.idle_ms || !mx_has(&mx->chip, MX_HAS_POWER_DOWN))
		return;

	/* The driver core asks for the first idle once the probe is over. */
	mx->runtime_pm = true;
	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, min_t(u32, plan->board.idle_ms, INT_MAX));
	pm_runtime_use_autosuspend(dev);
	pm_runtime_enable(dev);
}
