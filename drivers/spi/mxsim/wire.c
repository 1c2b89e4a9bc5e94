// SPDX-License-Identifier: GPL-2.0
/* One chip select cycle on the bus, and the time that it takes. */

#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "mxsim.h"

/* The caller spins through a shorter transfer, and sleeps through a longer one, as with DMA. */
#define SIM_POLLED_NS	20000
/* A shorter transfer needs no wait, since the calls around it take that long on any machine. */
#define SIM_CALL_NS	200

static struct mutex *sim_mutex(struct sim_bus *bus)
{
	return &container_of(bus, struct mxsim_bus, bus)->lock;
}

void sim_lock(struct sim_bus *bus)
{
	/* mutex_lock() may not be called with interrupts off, even on a free mutex. */
	if (!mutex_trylock(sim_mutex(bus)))
		mutex_lock(sim_mutex(bus));
}

void sim_unlock(struct sim_bus *bus)
{
	mutex_unlock(sim_mutex(bus));
}

ktime_t sim_now(void)
{
	return ktime_get();
}

/*
 * A timer may fire as late as its resolution, so that much of a wait is spun. With interrupts
 * off, as in a panic, all of it is.
 */
void sim_wait(ktime_t start, ktime_t end)
{
	ktime_t wake = end - hrtimer_resolution;

	if (wake - start > SIM_POLLED_NS && !irqs_disabled()) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	while (ktime_get() < end)
		cpu_relax();
}

/*
 * Start the clock of a transfer. The time that the chip model takes from here on counts as part
 * of the bus time, so that the simulator itself does not slow the benchmark down.
 */
void sim_begin_cycle(struct sim_bus *bus, struct sim_xfer *x)
{
	sim_lock(bus);
	x->start = ktime_get();
}

/* Send @x at x->hz, unlock the bus, and wait until the transfer would have ended. */
int sim_finish_cycle(struct sim_chip *chip, struct sim_xfer *x)
{
	int ret = sim_clock_out(chip, x);

	mutex_unlock(sim_mutex(chip->bus));
	if (x->end - x->start > SIM_CALL_NS)
		sim_wait(x->start, x->end);

	return ret;
}

int sim_cycle(struct sim_chip *chip, struct sim_xfer *x)
{
	if (!irqs_disabled())
		cond_resched();
	sim_begin_cycle(chip->bus, x);

	return sim_finish_cycle(chip, x);
}
