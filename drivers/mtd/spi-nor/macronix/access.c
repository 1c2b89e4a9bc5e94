// SPDX-License-Identifier: GPL-2.0
/*
 * The way in and out of every request.
 *
 * A failed transfer leaves the chip in an unknown state, and the clean-up may
 * fail as well. So error paths only note what is in doubt, and no request gets
 * past mx_enter() until that has been repaired.
 */

#include <linux/pm_runtime.h>

#include "internal.h"

/* Log the cause of a failure and return @err. Needs no lock. */
int mx_fail(struct mx_nor *mx, int err, const char *fmt, ...)
{
	struct va_format vaf;
	va_list args;

	if (!__ratelimit(&mx->log_limit))
		return err;

	va_start(args, fmt);
	vaf.fmt = fmt;
	vaf.va = &args;
	dev_err(mx->nor->dev, "%pV", &vaf);
	va_end(args);

	return err;
}

int mx_repair(struct mx_nor *mx)
{
	static int (*const steps[MX_REPAIRS])(struct mx_nor *mx) = {
		[MX_REPAIR_WAKE] = mx_wake,
		[MX_REPAIR_TIDY] = mx_tidy,
		[MX_REPAIR_SETTLE] = mx_settle,
		[MX_REPAIR_FREEZE] = mx_freeze,
		[MX_REPAIR_MODES] = mx_restore_modes,
		[MX_REPAIR_LOCKS] = mx_units_restore,
	};

	if (mx->offline)
		return mx_fail(mx, mx->offline, "access refused: suspended or shut down\n");

	/* During an erase the chip belongs to the eraser, which comes here after. */
	while (mx->repairs && !mx->erase.block.len) {
		unsigned int step = __ffs(mx->repairs);
		int ret = steps[step](mx);

		if (ret)
			return ret;
		mx->repairs &= ~BIT(step);
	}

	return 0;
}

static void mx_release(struct mx_nor *mx)
{
	mutex_unlock(&mx->bus);
	if (mx->runtime_pm) {
		pm_runtime_mark_last_busy(mx->nor->dev);
		pm_runtime_put_autosuspend(mx->nor->dev);
	}
}

/* Take mx->bus with the chip in its working state. On failure nothing is held. */
int mx_enter(struct mx_nor *mx)
{
	int ret;

	/* Should this fail, mx_repair() wakes the chip. */
	if (mx->runtime_pm)
		pm_runtime_get_sync(mx->nor->dev);
	mutex_lock(&mx->bus);

	ret = mx_repair(mx);
	if (ret)
		mx_release(mx);

	return ret;
}

void mx_leave(struct mx_nor *mx)
{
	/* A watchdog reset may come before the next request does. */
	if (mx->repairs && !mx->offline)
		mx_repair(mx);
	mx_release(mx);
}

/*
 * Let others in between two commands. Returns with mx->bus held in any case.
 * Unless an erase is in flight, the caller must hold nor->lock.
 */
int mx_yield(struct mx_nor *mx)
{
	/* Those who waited out an erase would lose the race against the next one. */
	bool parked = !mx->erase.block.len && mx->erase.parked;

	mutex_unlock(&mx->bus);
	if (parked)
		wait_event(mx->erase.wait, !READ_ONCE(mx->erase.parked));
	mutex_lock(&mx->bus);

	return mx_repair(mx);
}

/* mx_enter() for a request that the core has not taken nor->lock for. */
int mx_lock(struct mx_nor *mx)
{
	int ret;

	mutex_lock(&mx->nor->lock);
	ret = mx_enter(mx);
	if (ret)
		mutex_unlock(&mx->nor->lock);

	return ret;
}

void mx_unlock(struct mx_nor *mx)
{
	mx_leave(mx);
	mutex_unlock(&mx->nor->lock);
}
