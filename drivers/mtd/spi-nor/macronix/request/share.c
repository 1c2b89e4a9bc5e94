// SPDX-License-Identifier: GPL-2.0
/*
 * Who gets the bus. A reader has it for a whole read. A change offers it between
 * commands, and makes up for the time that it then had to wait. No wait here
 * counts as a hung task, although one behind a chip erase takes minutes.
 */

#include <linux/sched.h>

#include "request.h"

/* A change that has waited less than this offers the bus again at once. */
#define MX_SHORT_WAIT_US	1000
/* After a longer wait, it keeps the bus for this many times as long. */
#define MX_TURN_FACTOR		2
#define MX_LONGEST_TURN_US	250000

static bool mx_may_give_up(struct mx_nor *mx, enum mx_patience patience)
{
	if (patience != MX_SPARE_FILE_SYSTEMS)
		return patience == MX_KILLABLE;

	/* No file system outlives an erase of the whole chip. */
	return (READ_ONCE(mx->erase.phase) != MX_NO_ERASE || READ_ONCE(mx->erase.abandoned)) &&
	       READ_ONCE(mx->erase.block.len) == mx->chip.plan.part->size;
}

static int mx_take(struct mx_nor *mx, struct mutex *mutex, enum mx_patience patience)
{
	ktime_t killed;

	if (!mutex_lock_killable(mutex))
		return 0;

	/* There is no mutex_lock() with a time limit, nor one that is no hung task. */
	for (killed = ktime_get(); !mutex_trylock(mutex); schedule_timeout_idle(1)) {
		if (mx_may_give_up(mx, patience)) {
			if (mx_killed_since(killed))
				return -EINTR;
		} else if (mutex == &mx->chip.bus && !READ_ONCE(mx->erase.abandoned)) {
			/* Nobody keeps it for long, but readers could keep it from a poller. */
			mutex_lock(mutex);
			break;
		}
	}

	return 0;
}

int mx_take_change(struct mx_nor *mx, enum mx_patience patience)
{
	return mx_take(mx, &mx->change, patience);
}

int mx_take_bus(struct mx_nor *mx, enum mx_patience patience)
{
	int ret;

	if (mutex_trylock(&mx->chip.bus))
		return 0;

	atomic_inc(&mx->waiting);
	ret = mx_take(mx, &mx->chip.bus, patience);
	if (!ret)
		WRITE_ONCE(mx->served, mx->served + 1);
	atomic_dec(&mx->waiting);
	wake_up_all(&mx->wait);

	return ret;
}

/* A change has got the bus that it @asked for. */
void mx_start_turn(struct mx_nor *mx, ktime_t asked)
{
	ktime_t now = ktime_get();
	s64 waited_us = ktime_us_delta(now, asked);

	lockdep_assert_held(&mx->change);

	mx->turn_ends = now;
	if (waited_us > MX_SHORT_WAIT_US)
		mx->turn_ends = ktime_add_us(now, min_t(s64, MX_TURN_FACTOR * waited_us,
						      MX_LONGEST_TURN_US));
}

/* Let at least one who waits have the bus. Merely dropping a mutex does not. */
void mx_pass_bus(struct mx_nor *mx)
{
	unsigned int served = mx->served;

	if (!atomic_read(&mx->waiting))
		return;

	mutex_unlock(&mx->chip.bus);
	wait_event_idle(mx->wait, READ_ONCE(mx->served) != served || !atomic_read(&mx->waiting));
	mx_take_bus(mx, MX_UNKILLABLE);
}

/* Between two commands of a change. */
void mx_share_bus(struct mx_nor *mx)
{
	ktime_t now;

	lockdep_assert_held(&mx->change);

	/* Those who waited out an erase would lose the race against the next one. */
	if (mx->erase.parked) {
		mutex_unlock(&mx->chip.bus);
		wait_event_idle(mx->wait, !READ_ONCE(mx->erase.parked));
		mx_take_bus(mx, MX_UNKILLABLE);
		return;
	}

	cond_resched();
	if (!atomic_read(&mx->waiting))
		return;

	now = ktime_get();
	if (ktime_before(now, mx->turn_ends))
		return;

	mx_pass_bus(mx);
	mx_start_turn(mx, now);
}

/* Wait for the erase command to end. Returns with the bus held in any case. */
int mx_park(struct mx_nor *mx)
{
	struct mx_erase *erase = &mx->erase;
	unsigned int done = erase->done;

	WRITE_ONCE(erase->parked, erase->parked + 1);
	mutex_unlock(&mx->chip.bus);
	if (wait_event_killable(mx->wait, READ_ONCE(erase->done) != done))
		wait_event_idle_timeout(mx->wait, READ_ONCE(erase->done) != done,
					msecs_to_jiffies(MX_KILLABLE_MS));
	mx_take_bus(mx, MX_UNKILLABLE);
	WRITE_ONCE(erase->parked, erase->parked - 1);
	wake_up_all(&mx->wait);

	return erase->done == done ? -EINTR : 0;
}
