// SPDX-License-Identifier: GPL-2.0
/* The callbacks of system sleep and of runtime PM. */

#include <linux/pm_runtime.h>

#include "../hooks.h"
#include "front.h"

/* These two never fail, because an error would turn runtime PM off for good. */
static int mx_runtime_suspend(struct device *dev)
{
	struct mx_nor *mx = mx_of_device(dev);

	if (mx)
		mx_run_between(mx, mx_idle);

	return 0;
}

static int mx_runtime_resume(struct device *dev)
{
	struct mx_nor *mx = mx_of_device(dev);

	if (mx)
		mx_run_between(mx, mx_unidle);

	return 0;
}

const struct dev_pm_ops macronix_nor_pm_ops = {
	.runtime_suspend = mx_runtime_suspend,
	.runtime_resume = mx_runtime_resume,
};

static int mx_mtd_suspend(struct mtd_info *mtd)
{
	mx_run_alone(mtd_to_mx(mtd), MX_SLEEPING, mx_go_to_sleep);

	return 0;
}

/* The SPI NOR core's resume handler is not called, because it would unlock the chip again. */
static void mx_mtd_resume(struct mtd_info *mtd)
{
	struct mx_nor *mx = mtd_to_mx(mtd);

	mx_run_alone(mx, MX_LIVE, mx_come_from_sleep);
	/* The chip is awake now. If runtime PM counts it as suspended, power it down again. */
	if (mx->runtime_pm && pm_runtime_suspended(mx_dev(mx)))
		mx_run_between(mx, mx_idle);
}

void mx_pm_init(struct mx_nor *mx)
{
	struct device *dev = mx_dev(mx);
	u32 idle_ms = 0;

	mx->port.nor->mtd._suspend = mx_mtd_suspend;
	mx->port.nor->mtd._resume = mx_mtd_resume;

	device_property_read_u32(dev, "macronix,idle-power-down-ms", &idle_ms);
	if (!idle_ms || !mx_has(&mx->chip, MX_HAS_POWER_DOWN))
		return;

	/* The driver core asks for the first idle once the probe is over. */
	mx->runtime_pm = true;
	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, min_t(u32, idle_ms, INT_MAX));
	pm_runtime_use_autosuspend(dev);
	pm_runtime_enable(dev);
}

/* Turn runtime PM off. This may be called twice: at shutdown, and at unbind. */
void mx_pm_exit(struct mx_nor *mx)
{
	struct device *dev = mx_dev(mx);

	if (!mx->runtime_pm || !pm_runtime_enabled(dev))
		return;

	pm_runtime_disable(dev);
	pm_runtime_dont_use_autosuspend(dev);
	pm_runtime_set_suspended(dev);
}
