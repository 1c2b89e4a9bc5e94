// SPDX-License-Identifier: GPL-2.0
/*
 * Who gets the bus. A reader has it for a whole read. A change offers it between
 * commands, and makes up for the time that it then had to wait.
 *
 * No signal ends a wait: file systems read and write in their users' processes, and take
 * an error for a bad chip. A wait behind a chip erase can last for minutes, for which a
 * mutex would be reported as a hung task, and a mutex lets its holder take it again ahead
 * of those who wait. So the two locks are queues, whose waiters count as idle.
 */

#include <linux/sched/signal.h>

#include "request.h"

/* A change keeps the bus for this many times as long as it has waited for it, within limits. */
#define MX_TURN_FACTOR		2
#define MX_SHORTEST_TURN_US	450
#define MX_LONGEST_TURN_US	250000

void mx_share_init(struct mx_nor *mx)
{
	static struct lock_class_key change_key __maybe_unused, bus_key __maybe_unused;

	init_waitqueue_head(&mx->change.wait);
	init_waitqueue_head(&mx->bus.wait);
	init_waitqueue_head(&mx->parking);
	lockdep_init_map(&mx->change.dep_map, "mx->change", &change_key, 0);
	lockdep_init_map(&mx->bus.dep_map, "mx->bus", &bus_key, 0);
}

static bool mx_is_served(struct mx_queue *queue, unsigned int ticket)
{
	/* Pairs with mx_queue_release(). */
	return smp_load_acquire(&queue->serving) == ticket;
}

void mx_queue_take(struct mx_queue *queue)
{
	unsigned int ticket = atomic_fetch_inc(&queue->next);

	lock_map_acquire(&queue->dep_map);
	wait_event_idle(queue->wait, mx_is_served(queue, ticket));
}

void mx_queue_release(struct mx_queue *queue)
{
	lock_map_release(&queue->dep_map);
	/* Pairs with mx_is_served(). */
	smp_store_release(&queue->serving, queue->serving + 1);
	if (wq_has_sleeper(&queue->wait))
		wake_up_all(&queue->wait);
}

/* For its holder. */
static bool mx_queue_has_waiters(struct mx_queue *queue)
{
	return atomic_read(&queue->next) - queue->serving > 1;
}

/* Let all who are waiting for the bus have it once. */
void mx_pass_bus(struct mx_nor *mx)
{
	if (!mx_queue_has_waiters(&mx->bus))
		return;

	mx_queue_release(&mx->bus);
	mx_queue_take(&mx->bus);
}

/* Take the bus for a change, and work out for how long that may keep it. */
void mx_take_turn(struct mx_nor *mx)
{
	ktime_t asked, now;

	if (atomic_read(&mx->bus.next) == READ_ONCE(mx->bus.serving)) {
		mx_queue_take(&mx->bus);
		return;
	}

	asked = ktime_get();
	mx_queue_take(&mx->bus);
	now = ktime_get();
	mx->turn_ends = ktime_add_us(now, clamp_t(s64, MX_TURN_FACTOR * ktime_us_delta(now, asked),
						  MX_SHORTEST_TURN_US, MX_LONGEST_TURN_US));
}

/* For a reader: wait, without the bus, for the erase command in flight to end. */
void mx_park(struct mx_nor *mx)
{
	unsigned int erases = mx->chip.array.erases;

	WRITE_ONCE(mx->parked, mx->parked + 1);
	mx_queue_release(&mx->bus);
	wait_event_idle(mx->parking, READ_ONCE(mx->chip.array.erases) != erases);
	mx_queue_take(&mx->bus);
	WRITE_ONCE(mx->parked, mx->parked - 1);
	wake_up_all(&mx->parking);
}

/* For the eraser: those readers go first, or they would lose the race against the next erase. */
void mx_unpark(struct mx_nor *mx)
{
	if (!mx->parked)
		return;

	mx_queue_release(&mx->bus);
	wake_up_all(&mx->parking);
	wait_event_idle(mx->parking, !READ_ONCE(mx->parked));
	mx_queue_take(&mx->bus);
}

bool mx_port_share(struct mx_port *port, u32 us)
{
	struct mx_nor *mx = container_of(port, struct mx_nor, port);

	if (mx->chip.array.phase != MX_NO_ERASE) {
		mx_queue_release(&mx->bus);
		mx_sleep_us(us);
		mx_queue_take(&mx->bus);
	} else if (mx->parked) {
		mx_unpark(mx);
	} else {
		cond_resched();
		if (mx_queue_has_waiters(&mx->bus) && !ktime_before(ktime_get(), mx->turn_ends)) {
			mx_queue_release(&mx->bus);
			mx_take_turn(mx);
		}
	}

	return fatal_signal_pending(current);
}
