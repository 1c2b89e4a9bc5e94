// SPDX-License-Identifier: GPL-2.0
/* Deep power-down, system sleep, and handing the chip back. */

#include <linux/pm_runtime.h>

#include "internal.h"

#define MX_POWER_DOWN_US	10
/* Resume and shutdown cannot report a failure, so they try again. */
#define MX_LAST_CHANCE_TRIES	3

static int mx_power_down(struct mx_nor *mx)
{
	int ret;

	mx_need(mx, MX_REPAIR_WAKE);
	ret = mx_command(mx, MX_OP_DP);
	mx_sleep(MX_POWER_DOWN_US);

	return ret;
}

int mx_wake(struct mx_nor *mx)
{
	int ret = mx_command(mx, MX_OP_RDP);

	mx_sleep(mx->part->wake_us);

	return ret ?: mx_find(mx);
}

/* An error from either callback would stop runtime PM for good. */
static int mx_runtime_suspend(struct device *dev)
{
	struct mx_nor *mx = mx_of_device(dev);

	if (!mx)
		return 0;

	mutex_lock(&mx->bus);
	if (!mx->offline && !mx_repair(mx))
		mx_power_down(mx);
	mutex_unlock(&mx->bus);

	return 0;
}

static int mx_runtime_resume(struct device *dev)
{
	struct mx_nor *mx = mx_of_device(dev);

	if (!mx)
		return 0;

	mutex_lock(&mx->bus);
	if (!mx->offline)
		mx_repair(mx);
	mutex_unlock(&mx->bus);

	return 0;
}

const struct dev_pm_ops macronix_nor_pm_ops = {
	.runtime_suspend = mx_runtime_suspend,
	.runtime_resume = mx_runtime_resume,
};

/* Note what a loss of power would take away, and leave the chip to a boot ROM. */
static int mx_prepare_sleep(struct mx_nor *mx)
{
	int frozen, ret;

	frozen = (mx->wpsel ? mx_units_save(mx) : 0) ?: mx_reset_would_thaw(mx);
	if (frozen < 0)
		return frozen;

	mx_need(mx, MX_REPAIR_MODES);
	ret = mx_write_boot_modes(mx);
	if (ret == -EROFS)
		ret = 0;
	if (!ret && mx->board.sleep_power_down)
		ret = mx_power_down(mx);
	if (ret)
		return ret;

	mx_need(mx, MX_REPAIR_WAKE);
	mx_need(mx, MX_REPAIR_TIDY);
	if (frozen)
		mx_need(mx, MX_REPAIR_FREEZE);
	if (mx->wpsel)
		mx_need(mx, MX_REPAIR_LOCKS);

	return 0;
}

static int mx_mtd_suspend(struct mtd_info *mtd)
{
	struct mx_nor *mx = to_mx(mtd_to_spi_nor(mtd));
	int ret = mx_lock(mx);

	if (ret)
		return ret;
	ret = mx_prepare_sleep(mx);
	if (!ret)
		mx->offline = -EBUSY;
	mx_unlock(mx);

	return ret;
}

/* The core's handler is left out: it would repeat the unlock at boot. */
static void mx_mtd_resume(struct mtd_info *mtd)
{
	struct mx_nor *mx = to_mx(mtd_to_spi_nor(mtd));
	int i;

	mutex_lock(&mx->bus);
	mx_sleep(mx->part->power_up_us);
	mx->offline = 0;
	mx->busy_max_us = mx->part->erase[MX_ERASE_CHIP].max_us;
	for (i = 0; i < MX_LAST_CHANCE_TRIES; i++)
		if (!mx_repair(mx))
			break;
	mutex_unlock(&mx->bus);
}

void mx_power_init(struct mx_nor *mx)
{
	struct device *dev = mx->nor->dev;

	mx->nor->mtd._suspend = mx_mtd_suspend;
	mx->nor->mtd._resume = mx_mtd_resume;
	if (!mx->board.idle_ms)
		return;

	/* The driver core asks for the first idle once the probe is over. */
	mx->runtime_pm = true;
	pm_runtime_set_active(dev);
	pm_runtime_set_autosuspend_delay(dev, min_t(u32, mx->board.idle_ms, INT_MAX));
	pm_runtime_use_autosuspend(dev);
	pm_runtime_enable(dev);
}

/* Returns 1 if the chip is idle in its boot modes and loses nothing by a reset. */
static int mx_try_hand_back(struct mx_nor *mx)
{
	int ret = mx_repair(mx) ?: mx_write_boot_modes(mx);

	/* Where SRWD keeps us out, only the reset brings the defaults back. */
	if (!ret || ret == -EROFS)
		ret = mx_reset_would_thaw(mx);

	return ret < 0 ? ret : !ret;
}

/*
 * End all use of the chip, and tell the core whether it may reset it. Takes
 * mx->bus; no change may be in progress.
 */
void mx_hand_back(struct mx_nor *mx)
{
	struct spi_nor *nor = mx->nor;
	int i, ret = -EAGAIN;

	if (mx->offline == -ENODEV)
		return;

	if (mx->runtime_pm) {
		pm_runtime_disable(nor->dev);
		pm_runtime_dont_use_autosuspend(nor->dev);
		pm_runtime_set_suspended(nor->dev);
	}

	mutex_lock(&mx->bus);
	mx->offline = 0;
	for (i = 0; i < MX_LAST_CHANCE_TRIES && ret < 0; i++)
		ret = mx_try_hand_back(mx);
	mx->offline = -ENODEV;
	mutex_unlock(&mx->bus);

	if (ret < 0)
		dev_err(nor->dev, "cannot restore the chip (%d); it may not boot\n", ret);
	if (ret > 0 && mx_has(mx, MX_HAS_CORE_RESET))
		nor->flags |= SNOR_F_SOFT_RESET;
	else
		nor->flags &= ~SNOR_F_SOFT_RESET;
}
