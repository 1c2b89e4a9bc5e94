// SPDX-License-Identifier: GPL-2.0
/*
 * Turns: how long a task keeps the chip and the bus while other tasks wait.
 *
 * A task that handed over after every command would get one page of 0.3 ms for each erase of
 * 300 ms. So a task that has had to wait keeps the lock for a turn, whose length follows
 * from that wait. A task that has not waited hands over as soon as anybody asks.
 */

#include <linux/delay.h>

#include "sharing.h"

/* A write keeps the bus twice as long as readers have, and for two pages at least. */
#define MX_BUS_TURN_FACTOR	2
#define MX_BUS_TURN_MIN_US	450U
#define MX_BUS_TURN_MAX_US	2000U
/*
 * A task keeps the chip for half as long as it has waited. With all of that time, the turns
 * of two writers would grow by a command in each round.
 */
#define MX_CHIP_TURN_DIVISOR	2
#define MX_CHIP_TURN_MAX_US	250000U

void mx_sharing_init(struct mx_sharing *sharing)
{
	mutex_init(&sharing->chip.next);
	mutex_init(&sharing->chip.held);
	mutex_init(&sharing->bus.next);
	mutex_init(&sharing->bus.held);
	mutex_init(&sharing->long_read);
	sharing->contended_at = jiffies - MAX_JIFFY_OFFSET;
	sharing->long_reads_met_at = sharing->contended_at;
}

/* Take the bus for anything but a long read. Returns the wait, as mx_fair_lock() does. */
u32 mx_take_bus(struct mx_sharing *sharing)
{
	u32 waited_us;

	atomic_inc(&sharing->demand);
	waited_us = mx_fair_lock(&sharing->bus);
	if (waited_us)
		WRITE_ONCE(sharing->contended_at, jiffies);

	return waited_us;
}

static void mx_take_bus_turn(struct mx_sharing *sharing)
{
	u32 turn_us = MX_BUS_TURN_FACTOR * mx_take_bus(sharing);

	if (turn_us)
		sharing->bus.turn_ends = ktime_add_us(ktime_get(), clamp(turn_us, MX_BUS_TURN_MIN_US,
									 MX_BUS_TURN_MAX_US));
}

/* Take the chip and the bus. No erase is in flight once this returns. */
void mx_take_turn(struct mx_sharing *sharing)
{
	u32 turn_us = mx_fair_lock(&sharing->chip) / MX_CHIP_TURN_DIVISOR;

	mx_take_bus_turn(sharing);
	sharing->chip.turn_ends = 0;
	if (turn_us)
		sharing->chip.turn_ends = ktime_add_us(ktime_get(), min(turn_us, MX_CHIP_TURN_MAX_US));
}

void mx_end_turn(struct mx_sharing *sharing)
{
	mx_fair_unlock(&sharing->bus);
	mx_fair_unlock(&sharing->chip);
}

static bool mx_must_hand_over(struct mx_fair_lock *lock)
{
	return mx_is_contended(lock) && !ktime_before(ktime_get(), lock->turn_ends);
}

/* For the holder of the chip: is its turn over, with another task waiting? */
bool mx_must_end_turn(struct mx_sharing *sharing)
{
	return mx_must_hand_over(&sharing->chip);
}

/* For the holder of the chip, between two commands: let waiting readers have the bus. */
void mx_offer_bus(struct mx_sharing *sharing)
{
	/* Behind a controller that polls, nothing else would let a reader come to wait. */
	if (!irqs_disabled())
		cond_resched();

	if (mx_must_hand_over(&sharing->bus)) {
		mx_fair_unlock(&sharing->bus);
		mx_take_bus_turn(sharing);
	}
}

/**
 * mx_give_way() - stay off the chip while other tasks keep making requests
 * @sharing: of the chip; the caller holds neither the chip nor the bus
 * @pause_us: how long the bus must go unused for the others to count as done
 * @limit_us: how long to give way at most
 *
 * One fsync() is a dozen small writes, and each is asked for only when the last has ended.
 * A bulk transfer that took the chip in each of those gaps would delay every one of them.
 */
void mx_give_way(struct mx_sharing *sharing, u32 pause_us, u32 limit_us)
{
	ktime_t limit = ktime_add_us(ktime_get(), limit_us);
	int demand;

	/* Without high-resolution timers, the shortest sleep is longer than the gain. */
	if (mx_timer_slack_us())
		return;

	do {
		demand = atomic_read(&sharing->demand);
		usleep_range(pause_us, pause_us + pause_us / 4);
	} while ((atomic_read(&sharing->demand) != demand || mutex_is_locked(&sharing->bus.held)) &&
		 ktime_before(ktime_get(), limit));
}
