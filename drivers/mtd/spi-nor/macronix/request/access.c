// SPDX-License-Identifier: GPL-2.0
/* The way in and out of every request, with the repairs that go with it. */

#include <linux/pm_runtime.h>

#include "request.h"

static int mx_check_life(struct mx_nor *mx)
{
	lockdep_assert_held(&mx->chip.bus);

	if (mx->life == MX_PROBING || mx->life == MX_LIVE)
		return 0;

	return mx_refuse(&mx->chip, mx->life == MX_GONE ? -ENODEV : -EBUSY,
			 "access refused: suspended or shut down\n");
}

/* For a reader, whenever it has taken the bus. Fails unless the chip may be used. */
int mx_ready_to_read(struct mx_nor *mx)
{
	int ret;

	ret = mx_check_life(mx);
	if (ret)
		return ret;
	/* During an erase the chip belongs to the eraser, which repairs it after. */
	if (mx->erase.phase != MX_NO_ERASE || !mx_may_misread(&mx->chip))
		return 0;

	ret = mx_repair_for_reads(&mx->chip);
	if (ret != -EINTR)
		WRITE_ONCE(mx->erase.abandoned, false);

	return ret == -EAGAIN ? -EIO : ret;
}

static void mx_allow_idle(struct mx_nor *mx)
{
	struct device *dev = mx_dev(&mx->chip);

	if (mx->runtime_pm) {
		pm_runtime_mark_last_busy(dev);
		pm_runtime_put_autosuspend(dev);
	}
}

static void mx_release_chip(struct mx_nor *mx)
{
	mutex_unlock(&mx->chip.bus);
	mx_allow_idle(mx);
}

/* Take the bus, with the chip readable or erasing. On failure nothing is held. */
static int mx_acquire_chip(struct mx_nor *mx, enum mx_patience patience)
{
	int ret;

	/* Should this fail, the repair wakes the chip. */
	if (mx->runtime_pm)
		pm_runtime_get_sync(mx_dev(&mx->chip));

	ret = mx_take_bus(mx, patience);
	if (ret) {
		mx_allow_idle(mx);
		return ret;
	}

	ret = mx_ready_to_read(mx);
	if (ret)
		mx_release_chip(mx);

	return ret;
}

int mx_begin_read(struct mx_nor *mx)
{
	return mx_acquire_chip(mx, MX_KILLABLE);
}

void mx_end_read(struct mx_nor *mx)
{
	mx_release_chip(mx);
}

static int mx_begin(struct mx_nor *mx, enum mx_patience patience)
{
	ktime_t asked;
	int ret;

	ret = mx_take_change(mx, patience);
	if (ret)
		return ret;

	asked = ktime_get();
	ret = mx_acquire_chip(mx, patience);
	if (ret)
		goto unlock;
	mx_start_turn(mx, asked);

	ret = mx_repair(&mx->chip);
	if (ret)
		goto release;
	mx->resets = mx_resets(&mx->chip);
	if (patience == MX_SPARE_FILE_SYSTEMS)
		mx->chip.killable_ms = MX_SPARED_MS;

	return 0;

release:
	/* Locks that cannot be restored must not leave the chip unreadable. */
	mx_ready_to_read(mx);
	mx_release_chip(mx);
unlock:
	mutex_unlock(&mx->change);

	return ret == -EAGAIN ? -EIO : ret;
}

/* Take both mutexes, with the chip idle and all in place. On failure nothing is held. */
int mx_begin_change(struct mx_nor *mx)
{
	return mx_begin(mx, MX_KILLABLE);
}

/* The same for what a file system does: a write, or the erase of one erase block. */
int mx_begin_write(struct mx_nor *mx)
{
	return mx_begin(mx, MX_SPARE_FILE_SYSTEMS);
}

/* @range holds @data. If better reads wait for their proof, that may serve for it. */
void mx_offer_sample(struct mx_nor *mx, struct mx_range range, const u8 *data)
{
	struct mx_chip *chip = &mx->chip;

	lockdep_assert_held(&chip->bus);

	if (chip->proofs_left && mx->erase.phase == MX_NO_ERASE && !mx_may_misread(chip) &&
	    mx_is_varied(data, range.len))
		mx_prove_reads(chip, range.start);
}

/* Let readers in between two commands of a change. */
int mx_yield(struct mx_nor *mx)
{
	mx_share_bus(mx);

	return mx_ready_to_read(mx);
}

/* Lowered BP bits go back up once the sectors that they were lowered for have had a rest. */
static void mx_schedule_raise(struct mx_nor *mx)
{
	unsigned long now = jiffies;

	if (mx->chip.bp_needed_low)
		mx->raise_bp_at = now + MX_RAISE_BP_DELAY;
	mx->chip.bp_needed_low = false;

	queue_delayed_work(system_long_wq, &mx->raise_bp,
			   time_before(now, mx->raise_bp_at) ? mx->raise_bp_at - now : 0);
}

/*
 * Returns the result of the request: @result, unless the chip has been reset in
 * the meantime, or can no longer show that it was not.
 */
int mx_end_change(struct mx_nor *mx, int result)
{
	struct mx_chip *chip = &mx->chip;
	int ret = 0;

	/* Repair at once: a watchdog reset may come before the next request does. */
	if (mx->life != MX_SLEEPING && !mx->erase.abandoned)
		ret = mx_repair(chip);

	if (mx_resets(chip) != mx->resets && result != -EINTR)
		result = mx_fail(chip, -EIO, "the chip was reset during the request\n");
	else if (!result)
		result = ret;

	if (chip->bp_owed)
		mx_schedule_raise(mx);

	chip->killable_ms = MX_KILLABLE_MS;
	mx_release_chip(mx);
	mutex_unlock(&mx->change);

	return result == -EAGAIN ? -EIO : result;
}
