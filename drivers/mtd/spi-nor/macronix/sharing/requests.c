// SPDX-License-Identifier: GPL-2.0
/* The locks and the runtime PM reference around each call into the driver's core. */

#include <linux/pm_runtime.h>
#include <linux/sched.h>

#include "sharing.h"

void mx_keep_awake(struct mx_nor *mx)
{
	/* Should this fail, the core wakes the chip by itself. */
	if (mx->runtime_pm)
		pm_runtime_get_sync(mx_dev(mx));
}

void mx_allow_idle(struct mx_nor *mx)
{
	if (mx->runtime_pm) {
		pm_runtime_mark_last_busy(mx_dev(mx));
		pm_runtime_put_autosuspend(mx_dev(mx));
	}
}

/*
 * May the caller, who holds the bus, start a request? Once shutdown has begun, a request could
 * leave the chip busy at the moment of the reset, when the boot ROM needs it. That cannot
 * happen to the task that will do the reset, which still has pstore's log to write.
 */
int mx_check_stage(struct mx_nor *mx)
{
	if (mx_in_panic(&mx->port))
		return mx->panic_error;
	if (!mx->last_user || mx->last_user == current)
		return 0;

	return mx_refuse(&mx->chip, -ENODEV, "access refused: the system is shutting down\n");
}

static void mx_hand_back_again(struct mx_chip *chip)
{
	mx_hand_back(chip, true);
	mx_assume_power_loss(chip);
}

/* Other drivers may use the flash late in suspend or shutdown, as they can on stock. */
static void mx_return_to_stage(struct mx_nor *mx)
{
	if (mx->stage == MX_SLEEPING)
		mx_go_to_sleep(&mx->chip);
	else if (mx->stage == MX_GONE && mx->last_user == current)
		mx_hand_back_again(&mx->chip);
}

/* The same for a reader. During an exclusive request, the end of that request does this. */
void mx_restore_stage(struct mx_nor *mx)
{
	if (mx->stage != MX_LIVE && !mutex_is_locked(&mx->sharing.chip.held))
		mx_return_to_stage(mx);
}

static void mx_arm_tick(struct mx_nor *mx)
{
	u32 delay_ms;

	if (mx->stage != MX_GONE && mx_tick_is_pending(&mx->chip, &delay_ms))
		mod_delayed_work(system_freezable_wq, &mx->tick, msecs_to_jiffies(delay_ms) + 1);
}

/* Hold only the bus, as a reader does. An erase may be in flight. */
void mx_hold_bus(struct mx_nor *mx)
{
	mx_keep_awake(mx);
	mx_take_bus(&mx->sharing);
}

void mx_release_bus(struct mx_nor *mx)
{
	mx_restore_stage(mx);
	mx_fair_unlock(&mx->sharing.bus);
	mx_allow_idle(mx);
}

/* Hold the chip and the bus, as an exclusive request does. No command is in flight. */
void mx_hold_chip(struct mx_nor *mx)
{
	if (mx_in_panic(&mx->port))
		return;

	mx_keep_awake(mx);
	mx_take_turn(&mx->sharing);
}

void mx_release_chip(struct mx_nor *mx)
{
	if (mx_in_panic(&mx->port)) {
		if (!mx->panic_error)
			mx_hand_back_again(&mx->chip);
		return;
	}

	mx_arm_tick(mx);
	mx_return_to_stage(mx);
	mx_end_turn(&mx->sharing);
	mx_allow_idle(mx);
}

/**
 * mx_begin_panic() - take the chip from whichever task a panic has stopped
 * @mx: the device
 *
 * From here on, writes and erases with interrupts off take no locks, and each of them ends
 * by making the chip ready for a boot ROM. mtdoops erases its next block that way.
 *
 * Return: 0, or the error with which all such requests then fail.
 */
int mx_begin_panic(struct mx_nor *mx)
{
	const char *obstacle = mx_port_begin_panic(&mx->port);

	if (mx->panic_error)
		return mx->panic_error;

	if (mx->stage == MX_SLEEPING)
		obstacle = "the controller may be suspended";
	if (obstacle)
		mx->panic_error = mx_refuse(&mx->chip, -EBUSY, "no panic write: %s\n", obstacle);
	else
		mx->panic_error = mx_take_over_in_panic(&mx->chip);

	return mx->panic_error;
}

/* Begin any request but a read of the array. On failure nothing is held. */
int mx_begin_request(struct mx_nor *mx)
{
	int ret;

	mx_hold_chip(mx);
	ret = mx_check_stage(mx);
	if (!ret)
		ret = mx_begin_exclusive(&mx->chip);
	if (ret)
		mx_release_chip(mx);

	return ret;
}

/* End the request. Returns @result, unless the core has found a reason to distrust it. */
int mx_end_request(struct mx_nor *mx, int result)
{
	result = mx_end_exclusive(&mx->chip, result);
	mx_release_chip(mx);

	return result;
}

/* Wait for every request to end, @run a step outside all of them, and go on to @stage. */
void mx_run_alone(struct mx_nor *mx, enum mx_stage stage, void (*run)(struct mx_chip *chip))
{
	struct mx_sharing *sharing = &mx->sharing;

	mx_take_turn(sharing);
	if (stage == MX_GONE)
		mx->last_user = current;
	while (sharing->paused) {
		mx_end_turn(sharing);
		schedule_timeout_idle(1);
		mx_take_turn(sharing);
	}

	if (mx->stage != MX_GONE) {
		run(&mx->chip);
		mx->stage = stage;
		mx_arm_tick(mx);
	}
	/* The hand-back may have reset the chip, which a late request must expect. */
	if (mx->stage == MX_GONE)
		mx_assume_power_loss(&mx->chip);
	mx_end_turn(sharing);
}

/* The same for runtime PM, which only calls while no request is under way. */
void mx_run_between(struct mx_nor *mx, void (*run)(struct mx_chip *chip))
{
	mx_fair_lock(&mx->sharing.bus);
	if (mx->stage == MX_LIVE)
		run(&mx->chip);
	mx_fair_unlock(&mx->sharing.bus);
}

static void mx_tick_work(struct work_struct *work)
{
	struct mx_nor *mx = container_of(to_delayed_work(work), struct mx_nor, tick);
	u32 delay_ms;

	mx_hold_chip(mx);
	if (mx->stage != MX_GONE && mx_tick_is_pending(&mx->chip, &delay_ms))
		mx_tick(&mx->chip);
	mx_release_chip(mx);
}

void mx_request_init(struct mx_nor *mx)
{
	mx_sharing_init(&mx->sharing);
	INIT_DELAYED_WORK(&mx->tick, mx_tick_work);
}
