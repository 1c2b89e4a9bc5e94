// SPDX-License-Identifier: GPL-2.0
/* What happens between requests: idling, system sleep, and handing the chip back. */

#include <linux/pm_runtime.h>

#include "request.h"

/* Resume and shutdown cannot report a failure, so they try again. */
#define MX_LAST_CHANCE_TRIES	3

/* Enter deep power-down. A failure only costs power. */
void mx_idle(struct mx_nor *mx)
{
	mutex_lock(&mx->chip.bus);
	if (mx->life == MX_LIVE && !mx_make_ready(mx))
		mx_power_down(&mx->chip);
	mutex_unlock(&mx->chip.bus);
}

/* Leave it. After a failure, the next request tries again. */
void mx_unidle(struct mx_nor *mx)
{
	mutex_lock(&mx->chip.bus);
	if (mx->life == MX_LIVE)
		mx_make_ready(mx);
	mutex_unlock(&mx->chip.bus);
}

/* Note what a loss of power would take away, and leave the chip to a boot ROM. */
static int mx_prepare_sleep(struct mx_chip *chip)
{
	bool thaws;
	int ret;

	if (chip->wpsel) {
		ret = mx_dpb_save(chip);
		if (ret)
			return ret;
	}
	ret = mx_reset_would_thaw(chip, &thaws);
	if (ret)
		return ret;

	chip->lost |= MX_LOST_MODES;
	ret = mx_write_boot_modes(chip);
	if (ret && ret != -EROFS)
		return ret;

	if (chip->plan.board.sleep_power_down) {
		ret = mx_power_down(chip);
		if (ret)
			return ret;
	}

	/* Firmware may put it to sleep even if we do not. */
	mx_set_state(chip, MX_ASLEEP);
	chip->lost |= MX_LOST_DEFAULTS;
	if (thaws)
		chip->lost |= MX_LOST_FREEZE;
	if (chip->wpsel)
		chip->lost |= MX_LOST_DPBS;

	return 0;
}

int mx_go_to_sleep(struct mx_nor *mx)
{
	int ret;

	ret = mx_begin_change(mx);
	if (ret)
		return ret;

	ret = mx_prepare_sleep(&mx->chip);
	if (!ret)
		mx->life = MX_SLEEPING;

	return mx_end_change(mx, ret);
}

void mx_come_from_sleep(struct mx_nor *mx)
{
	struct mx_chip *chip = &mx->chip;
	int i;

	mutex_lock(&chip->bus);
	mx_sleep(mx_family(chip)->power_up_us);
	mx->life = MX_LIVE;
	mx_assume_job(chip);
	for (i = 0; i < MX_LAST_CHANCE_TRIES; i++)
		if (!mx_repair(chip))
			break;
	mutex_unlock(&chip->bus);
}

/* Get the chip idle in its boot modes, and find out whether a reset would thaw it. */
static int mx_try_hand_back(struct mx_chip *chip, bool *thaws)
{
	int ret;

	ret = mx_repair(chip);
	if (ret)
		return ret;

	/* Where SRWD keeps us out, only the reset brings the defaults back. */
	ret = mx_write_boot_modes(chip);
	if (ret && ret != -EROFS)
		return ret;

	return mx_reset_would_thaw(chip, thaws);
}

/* End all use of the chip, and tell the core whether it may reset it. */
void mx_hand_back(struct mx_nor *mx)
{
	struct mx_chip *chip = &mx->chip;
	struct spi_nor *nor = chip->plan.nor;
	bool thaws;
	int i, ret;

	/* Wait for a request in progress. */
	mutex_lock(&mx->change);
	if (mx->life == MX_GONE)
		goto unlock;

	if (mx->runtime_pm) {
		pm_runtime_disable(nor->dev);
		pm_runtime_dont_use_autosuspend(nor->dev);
		pm_runtime_set_suspended(nor->dev);
	}

	mutex_lock(&chip->bus);
	for (i = 0; i < MX_LAST_CHANCE_TRIES; i++) {
		ret = mx_try_hand_back(chip, &thaws);
		if (!ret)
			break;
	}
	mx->life = MX_GONE;
	mutex_unlock(&chip->bus);

	if (ret)
		dev_err(nor->dev, "cannot restore the chip (%d); it may not boot\n", ret);
	if (!ret && !thaws && mx_has(chip, MX_HAS_CORE_RESET))
		nor->flags |= SNOR_F_SOFT_RESET;
	else
		nor->flags &= ~SNOR_F_SOFT_RESET;
unlock:
	mutex_unlock(&mx->change);
}
