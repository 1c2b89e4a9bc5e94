// SPDX-License-Identifier: GPL-2.0
/* One chip select cycle on the bus, and the time that it takes. */

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "mxsim.h"

/* Shorter transfers are polled for, and longer ones slept through, as with DMA. */
#define SIM_POLLED_NS	20000
/* The calls around a transfer take longer than this on any machine. */
#define SIM_CALL_NS	200

/* A timer may fire as late as its resolution, so that much of a wait is spun. */
void sim_wait(ktime_t start, ktime_t end)
{
	ktime_t wake = end - hrtimer_resolution;

	if (wake - start > SIM_POLLED_NS) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	while (ktime_get() < end)
		cpu_relax();
}

/* The simulator's own work from here on runs inside the bus time. */
void sim_begin_cycle(struct sim_bus *bus, struct sim_xfer *x)
{
	mutex_lock(&bus->lock);
	x->start = ktime_get();
}

/* Sends @x at x->hz, and lets go of the lock. */
int sim_finish_cycle(struct sim_chip *chip, struct sim_xfer *x)
{
	u32 clocks = sim_clocks_before_data(x) + sim_clocks(x->len, x->data_wires, x->dtr);
	struct sim_bus *bus = chip->bus;
	int ret;

	if (x->hz != chip->hz) {
		chip->hz = x->hz;
		chip->clock_ns_16 = div_u64((u64)NSEC_PER_SEC << 16, x->hz);
	}
	x->end = x->start + bus->quirks.command_ns + (clocks * chip->clock_ns_16 >> 16);
	ret = sim_carry(chip, x);
	mutex_unlock(&bus->lock);
	if (x->end - x->start > SIM_CALL_NS)
		sim_wait(x->start, x->end);

	return ret;
}

int sim_cycle(struct sim_chip *chip, struct sim_xfer *x)
{
	sim_begin_cycle(chip->bus, x);

	return sim_finish_cycle(chip, x);
}
