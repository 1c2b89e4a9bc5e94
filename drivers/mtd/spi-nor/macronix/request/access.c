// SPDX-License-Identifier: GPL-2.0
/* The way in and out of every request, and sharing the bus in between. */

#include <linux/pm_runtime.h>

#include "request.h"

/* To be called whenever the bus has been taken. Fails unless the chip may be used. */
int mx_make_ready(struct mx_nor *mx)
{
	lockdep_assert_held(&mx->chip.bus);

	if (mx->life == MX_SLEEPING || mx->life == MX_GONE)
		return mx_fail(&mx->chip, mx->life == MX_GONE ? -ENODEV : -EBUSY,
			       "access refused: suspended or shut down\n");

	/* During an erase the chip belongs to the eraser, which comes here after. */
	if (mx->erase.phase != MX_NO_ERASE || !mx_needs_repair(&mx->chip))
		return 0;

	return mx_repair(&mx->chip);
}

static void mx_release_bus(struct mx_nor *mx)
{
	struct device *dev = mx_dev(&mx->chip);

	mutex_unlock(&mx->chip.bus);
	if (mx->runtime_pm) {
		pm_runtime_mark_last_busy(dev);
		pm_runtime_put_autosuspend(dev);
	}
}

/* Take the bus, with the chip ready or erasing. On failure nothing is held. */
int mx_begin_read(struct mx_nor *mx)
{
	int ret;

	/* Should this fail, the repair wakes the chip. */
	if (mx->runtime_pm)
		pm_runtime_get_sync(mx_dev(&mx->chip));
	mutex_lock(&mx->chip.bus);

	ret = mx_make_ready(mx);
	if (ret)
		mx_release_bus(mx);

	return ret;
}

void mx_end_read(struct mx_nor *mx)
{
	/* Repair at once: a watchdog reset may come before the next request does. */
	if (mx->life == MX_PROBING || mx->life == MX_LIVE)
		mx_make_ready(mx);
	mx_release_bus(mx);
}

/* Take both mutexes, with the chip ready. On failure nothing is held. */
int mx_begin_change(struct mx_nor *mx)
{
	int ret;

	mutex_lock(&mx->change);
	ret = mx_begin_read(mx);
	if (ret)
		mutex_unlock(&mx->change);

	return ret;
}

/* Returns the @result of the request. */
int mx_end_change(struct mx_nor *mx, int result)
{
	mx_end_read(mx);
	mutex_unlock(&mx->change);

	return result;
}

/* Let others in between two commands. Returns with the bus held in any case. */
int mx_yield(struct mx_nor *mx)
{
	/* Those who waited out an erase would lose the race against the next one. */
	bool parked = mx->erase.phase == MX_NO_ERASE && mx->erase.parked;

	mutex_unlock(&mx->chip.bus);
	if (parked)
		wait_event(mx->erase.wait, !READ_ONCE(mx->erase.parked));
	mutex_lock(&mx->chip.bus);

	return mx_make_ready(mx);
}

/* Wait for the erase command to end. mx_yield() keeps the next one back. */
int mx_park(struct mx_nor *mx)
{
	struct mx_erase *erase = &mx->erase;
	unsigned int done = erase->done;

	WRITE_ONCE(erase->parked, erase->parked + 1);
	mutex_unlock(&mx->chip.bus);
	/* A chip erase takes minutes, and is no hung task. */
	wait_event_idle(erase->wait, READ_ONCE(erase->done) != done);
	mutex_lock(&mx->chip.bus);
	WRITE_ONCE(erase->parked, erase->parked - 1);
	wake_up_all(&erase->wait);

	return mx_make_ready(mx);
}
