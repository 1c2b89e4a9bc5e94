// SPDX-License-Identifier: GPL-2.0
/* What happens between requests: idling, system sleep, and handing the chip back. */

#include <linux/pm_runtime.h>

#include "request.h"

/* Resume and shutdown cannot report a failure, so they try again. */
#define MX_LAST_CHANCE_TRIES	3
/* But not for a chip that has been silent or busy for this long. */
#define MX_LAST_CHANCE_MS	2000

/* Waiting out an abandoned erase would hold up every request, beyond the reach of a signal. */
static bool mx_may_idle(const struct mx_nor *mx)
{
	return (READ_ONCE(mx->life) == MX_PROBING || READ_ONCE(mx->life) == MX_LIVE) &&
	       !READ_ONCE(mx->erase.abandoned);
}

static bool mx_may_try_again(unsigned int tries, ktime_t start)
{
	return tries < MX_LAST_CHANCE_TRIES &&
	       ktime_ms_delta(ktime_get(), start) < MX_LAST_CHANCE_MS;
}

/* While the bits are still lowered, the end of each change queues this again. */
void mx_raise_bp_work(struct work_struct *work)
{
	struct mx_nor *mx = container_of(to_delayed_work(work), struct mx_nor, raise_bp);
	int ret = 0;

	if (!READ_ONCE(mx->chip.bp_owed) || READ_ONCE(mx->life) == MX_GONE)
		return;

	if (mx_begin_change(mx)) {
		queue_delayed_work(system_long_wq, &mx->raise_bp, MX_RAISE_BP_DELAY);
		return;
	}

	if (time_after_eq(jiffies, mx->raise_bp_at)) {
		ret = mx_bp_raise(&mx->chip);
		mx->raise_bp_at = jiffies + MX_RAISE_BP_DELAY;
	}

	mx_end_change(mx, ret);
}

/* Enter deep power-down. A failure only costs power. */
void mx_idle(struct mx_nor *mx)
{
	if (!mx_may_idle(mx))
		return;

	mx_take_bus(mx, MX_UNKILLABLE);
	if (mx_may_idle(mx) && !mx_ready_to_read(mx))
		mx_power_down(&mx->chip);
	mutex_unlock(&mx->chip.bus);
}

/* Leave it. After a failure, the next request tries again. */
void mx_unidle(struct mx_nor *mx)
{
	if (!mx_may_idle(mx))
		return;

	mx_take_bus(mx, MX_UNKILLABLE);
	if (mx_may_idle(mx))
		mx_ready_to_read(mx);
	mutex_unlock(&mx->chip.bus);
}

/* Make sure of what a loss of power would take away, and leave the chip to a boot ROM. */
static int mx_prepare_sleep(struct mx_chip *chip)
{
	int ret;

	ret = chip->wpsel ? mx_dpb_save(chip) : mx_bp_raise(chip);
	if (ret)
		return ret;

	chip->lost |= MX_LOST_MODES;
	ret = mx_write_boot_modes(chip);
	if (ret && ret != -EROFS)
		return ret;

	if (chip->plan.board.sleep_power_down)
		return mx_power_down(chip);

	return 0;
}

static void mx_fall_asleep(struct mx_nor *mx)
{
	struct mx_chip *chip = &mx->chip;

	mx->life = MX_SLEEPING;
	/* Firmware may put it to sleep even if we do not. */
	mx_set_state(chip, MX_ASLEEP);
	chip->lost |= MX_LOST_DEFAULTS | MX_LOST_MODES;
	if (chip->keep_frozen)
		chip->lost |= MX_LOST_FREEZE;
	if (chip->wpsel)
		chip->lost |= MX_LOST_DPBS;
}

static int mx_try_sleep(struct mx_nor *mx)
{
	int ret;

	ret = mx_begin_change(mx);
	if (ret)
		return ret;

	ret = mx_prepare_sleep(&mx->chip);
	if (!ret) {
		mx_fall_asleep(mx);
		/* The resume undoes a reset in any case. */
		mx->resets = mx_resets(&mx->chip);
	}

	return mx_end_change(mx, ret);
}

/* A chip that a bus switch has taken away does not keep the system awake. */
int mx_go_to_sleep(struct mx_nor *mx)
{
	bool answers;
	int ret;

	ret = mx_try_sleep(mx);
	if (ret != -EIO)
		return ret;

	mx_take_change(mx, MX_UNKILLABLE);
	mx_take_bus(mx, MX_UNKILLABLE);
	if (mx->life == MX_LIVE && !mx_shows_id(&mx->chip, &answers) && !answers) {
		mx_fall_asleep(mx);
		ret = 0;
	}
	mutex_unlock(&mx->chip.bus);
	mutex_unlock(&mx->change);

	return ret;
}

void mx_come_from_sleep(struct mx_nor *mx)
{
	struct mx_chip *chip = &mx->chip;
	ktime_t start = ktime_get();
	unsigned int i;

	mx_take_bus(mx, MX_UNKILLABLE);
	mx_sleep(mx_family(chip)->power_up_us);
	mx->life = MX_LIVE;
	mx_assume_job(chip);
	for (i = 0; mx_may_try_again(i, start); i++)
		if (!mx_repair(chip))
			break;
	mutex_unlock(&chip->bus);
}

/* Get the chip idle in its boot modes. */
static int mx_restore_for_boot(struct mx_chip *chip)
{
	int ret;

	chip->lost &= ~MX_LOST_MODES;
	ret = mx_repair_for_reads(chip);
	if (ret)
		return ret;

	/* Where SRWD keeps us out, only the reset brings the defaults back. */
	ret = mx_write_boot_modes(chip);
	if (ret && ret != -EROFS)
		return ret;
	chip->modes.config = chip->modes.boot_config;

	return 0;
}

/* Nobody guards single sectors from here on, so the chip must. */
static void mx_leave_locks(struct mx_chip *chip)
{
	int i;

	for (i = 0; i < MX_LAST_CHANCE_TRIES; i++) {
		if (!mx_hand_over_locks(chip))
			return;
		if (mx_repair_for_reads(chip))
			break;
	}

	dev_err(mx_dev(chip), "cannot lock again what was opened for single sectors\n");
}

/* A freeze outlasts the driver. Returns true if there is none that a reset would undo. */
static bool mx_leave_freeze(struct mx_chip *chip)
{
	bool thaws;
	int i;

	for (i = 0; i < MX_LAST_CHANCE_TRIES; i++) {
		if (i && mx_repair_for_reads(chip))
			break;
		if ((chip->keep_frozen || chip->lost & MX_LOST_FREEZE) && mx_freeze(chip))
			continue;
		if (mx_reset_would_thaw(chip, &thaws))
			continue;
		/* Otherwise the chip has been reset just now. */
		if (thaws || !chip->keep_frozen)
			return !thaws;
	}

	return false;
}

/* End all use of the chip, and tell the core whether it may reset it. */
void mx_hand_back(struct mx_nor *mx)
{
	struct mx_chip *chip = &mx->chip;
	struct spi_nor *nor = chip->plan.nor;
	bool may_reset = false;
	unsigned int tries = 0;
	ktime_t start;
	int ret;

	/* Wait for a request in progress. */
	mx_take_change(mx, MX_UNKILLABLE);
	if (mx->life == MX_GONE)
		goto unlock;

	if (mx->runtime_pm) {
		pm_runtime_disable(nor->dev);
		pm_runtime_dont_use_autosuspend(nor->dev);
		pm_runtime_set_suspended(nor->dev);
	}

	mx_take_bus(mx, MX_UNKILLABLE);
	start = ktime_get();
	do {
		ret = mx_restore_for_boot(chip);
	} while (ret && mx_may_try_again(++tries, start));
	if (!ret) {
		mx_leave_locks(chip);
		may_reset = mx_leave_freeze(chip);
	}
	WRITE_ONCE(mx->erase.abandoned, false);
	mx_unmap(chip);
	mx->life = MX_GONE;
	mutex_unlock(&chip->bus);

	if (ret)
		dev_err(nor->dev, "cannot restore the chip (%d); it may not boot\n", ret);
	if (may_reset && mx_has(chip, MX_HAS_CORE_RESET))
		nor->flags |= SNOR_F_SOFT_RESET;
	else
		nor->flags &= ~SNOR_F_SOFT_RESET;
unlock:
	mutex_unlock(&mx->change);
	cancel_delayed_work_sync(&mx->raise_bp);
}
