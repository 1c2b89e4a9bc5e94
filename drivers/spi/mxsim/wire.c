// SPDX-License-Identifier: GPL-2.0
/* One chip select cycle on the bus, and the time that it takes. */

#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "mxsim.h"

/* Shorter transfers are polled for, and longer ones slept through, as with DMA. */
#define SIM_POLLED_NS	20000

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

/* Sends @x at x->hz. The simulator's own work runs inside the bus time. */
int sim_cycle(struct sim_chip *chip, struct sim_xfer *x)
{
	u32 clocks = sim_clocks_before_data(x) + sim_clocks(x->len, x->data_wires, x->dtr);
	struct sim_bus *bus = chip->bus;
	int ret;

	mutex_lock(&bus->lock);
	if (x->hz != chip->hz) {
		chip->hz = x->hz;
		chip->clock_ns_16 = div_u64((u64)NSEC_PER_SEC << 16, x->hz);
	}
	x->start = ktime_get();
	x->end = x->start + bus->quirks.command_ns + (clocks * chip->clock_ns_16 >> 16);
	ret = sim_carry(chip, x);
	mutex_unlock(&bus->lock);
	sim_wait(x->start, x->end);

	return ret;
}
