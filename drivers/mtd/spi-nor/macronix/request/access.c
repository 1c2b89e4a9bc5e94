// SPDX-License-Identifier: GPL-2.0
/* The locks and the runtime PM reference around each kind of call into the core. */

#include <linux/pm_runtime.h>

#include "request.h"

static void mx_keep_awake(struct mx_nor *mx)
{
	/* Should this fail, the core wakes the chip by itself. */
	if (mx->runtime_pm)
		pm_runtime_get_sync(mx_dev(mx));
}

static void mx_allow_idle(struct mx_nor *mx)
{
	if (mx->runtime_pm) {
		pm_runtime_mark_last_busy(mx_dev(mx));
		pm_runtime_put_autosuspend(mx_dev(mx));
	}
}

static int mx_check_life(struct mx_nor *mx)
{
	if (mx->life != MX_GONE)
		return 0;

	return mx_refuse(&mx->chip, -ENODEV, "access refused: the system is shutting down\n");
}

static void mx_arm_tick(struct mx_nor *mx)
{
	u32 delay_ms;

	if (mx->life != MX_GONE && mx_tick_is_pending(&mx->chip, &delay_ms))
		mod_delayed_work(system_freezable_wq, &mx->tick, msecs_to_jiffies(delay_ms) + 1);
}

/* Other drivers may use the flash late in suspend, or early in resume, as they can on stock. */
static void mx_sleep_again(struct mx_nor *mx)
{
	if (mx->life == MX_SLEEPING)
		mx_go_to_sleep(&mx->chip);
}

static void mx_begin_read(struct mx_nor *mx)
{
	mx_keep_awake(mx);
	mx_queue_take(&mx->bus);
}

static int mx_end_read(struct mx_nor *mx, int result)
{
	/* In the middle of a change, that is left to its end. */
	if (atomic_read(&mx->change.next) == READ_ONCE(mx->change.serving))
		mx_sleep_again(mx);
	mx_queue_release(&mx->bus);
	mx_allow_idle(mx);

	return result;
}

/* @done says how much was read, after an error too. */
int mx_request_read(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done)
{
	struct mx_range piece;
	int ret = 0;

	mx_begin_read(mx);
	for (*done = 0; *done < range.len; *done += piece.len) {
		piece = mx_between(range.start + *done, mx_end(range));
		ret = mx_check_life(mx);
		if (!ret)
			ret = mx_read(&mx->chip, &piece, buf + *done);
		if (ret)
			break;

		/* Between two suspends of an erase, the eraser and other readers get their turn. */
		if (!piece.len)
			mx_park(mx);
		else if (mx_end(piece) < mx_end(range))
			mx_pass_bus(mx);
	}

	return mx_end_read(mx, ret);
}

/* Gives the MXNOR_STATE_* bits. It waits for no change, however long that takes. */
int mx_request_state(struct mx_nor *mx, u32 *state)
{
	int ret;

	mx_begin_read(mx);
	ret = mx_check_life(mx);
	if (!ret)
		ret = mx_get_state(&mx->chip, state);

	return mx_end_read(mx, ret);
}

static void mx_take_all(struct mx_nor *mx)
{
	mx_keep_awake(mx);
	mx_queue_take(&mx->change);
	mx_take_turn(mx);
}

static void mx_release_all(struct mx_nor *mx)
{
	mx_unpark(mx);
	mx_arm_tick(mx);
	mx_queue_release(&mx->change);
	mx_end_read(mx, 0);
}

/* Begin a change. On failure nothing is held. */
int mx_begin_request(struct mx_nor *mx)
{
	int ret;

	mx_take_all(mx);
	ret = mx_check_life(mx);
	if (!ret)
		ret = mx_begin_change(&mx->chip);
	if (ret)
		mx_release_all(mx);

	return ret;
}

/* End it. Returns @result, unless the core has found a reason to distrust that. */
int mx_end_request(struct mx_nor *mx, int result)
{
	result = mx_end_change(&mx->chip, result);
	mx_release_all(mx);

	return result;
}

/* Wait for any request to end, @run a step in the chip's life, and go on to @life. */
void mx_run_alone(struct mx_nor *mx, enum mx_life life, void (*run)(struct mx_chip *chip))
{
	mx_queue_take(&mx->change);
	mx_queue_take(&mx->bus);
	if (mx->life != MX_GONE) {
		run(&mx->chip);
		mx->life = life;
		mx_arm_tick(mx);
	}
	mx_queue_release(&mx->change);
	mx_queue_release(&mx->bus);
}

/* The same for runtime PM, which only calls while no request is under way. */
void mx_run_between(struct mx_nor *mx, void (*run)(struct mx_chip *chip))
{
	mx_queue_take(&mx->bus);
	if (mx->life == MX_LIVE)
		run(&mx->chip);
	mx_queue_release(&mx->bus);
}

static void mx_tick_work(struct work_struct *work)
{
	struct mx_nor *mx = container_of(to_delayed_work(work), struct mx_nor, tick);
	u32 delay_ms;

	mx_take_all(mx);
	if (mx->life != MX_GONE && mx_tick_is_pending(&mx->chip, &delay_ms))
		mx_tick(&mx->chip);
	mx_release_all(mx);
}

void mx_request_init(struct mx_nor *mx)
{
	mx_share_init(mx);
	INIT_DELAYED_WORK(&mx->tick, mx_tick_work);
}
