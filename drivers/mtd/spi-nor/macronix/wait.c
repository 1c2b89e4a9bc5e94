// SPDX-License-Identifier: GPL-2.0
/* Waiting for a busy chip without keeping the processor busy too. */

#include <linux/delay.h>

#include "internal.h"

/* Below this, a timer and two task switches cost more than they save. */
#define MX_SPIN_MAX_US		10
/* Bounds on the time between polls while an operation is not yet due. */
#define MX_POLL_MIN_US		4000
#define MX_POLL_MAX_US		250000
/* What each later request grants a chip that has already timed out. */
#define MX_OVERDUE_US		100000

void mx_sleep(u32 us)
{
	if (us <= MX_SPIN_MAX_US)
		udelay(us);
	else
		usleep_range(us, us);
}

/*
 * Time to the next poll: even steps that land on the typical time, in case the
 * chip is early, and then steps that grow with its lateness.
 */
u32 mx_poll_delay(const struct mx_time *time, s64 elapsed_us)
{
	u32 typ = time->typ_us;

	if (elapsed_us < typ)
		return min_t(u32, typ - elapsed_us,
			     clamp_t(u32, typ / 32, MX_POLL_MIN_US, MX_POLL_MAX_US));

	return min_t(u64, ((elapsed_us - typ) >> 3) + typ / 128 + 1, MX_POLL_MAX_US);
}

/*
 * Read the status, and time out if the chip is busy beyond its maximum.
 * @elapsed_us is taken before the read, so a caller that was kept off the
 * processor cannot blame the chip. An eighth is added for the host's clock.
 */
int mx_poll(struct mx_nor *mx, const struct mx_time *time, s64 elapsed_us)
{
	int sr = mx_peek(mx, SPINOR_OP_RDSR);

	if (sr < 0 || !(sr & SR_WIP) || elapsed_us <= time->max_us + time->max_us / 8)
		return sr;

	mx->busy_max_us = MX_OVERDUE_US;
	mx_need(mx, MX_REPAIR_SETTLE);

	return mx_fail(mx, -ETIMEDOUT, "still busy after %lld us (status %02Xh)\n",
		       elapsed_us, sr);
}

/* Returns the status register of the idle chip. */
int mx_wait_since(struct mx_nor *mx, const struct mx_time *time, ktime_t start)
{
	for (;;) {
		int sr = mx_poll(mx, time, ktime_us_delta(ktime_get(), start));

		if (sr < 0 || !(sr & SR_WIP))
			return sr;
		mx_sleep(mx_poll_delay(time, ktime_us_delta(ktime_get(), start)));
	}
}

int mx_wait(struct mx_nor *mx, const struct mx_time *time)
{
	return mx_wait_since(mx, time, ktime_get());
}

int mx_wait_up_to(struct mx_nor *mx, u32 max_us)
{
	return mx_wait(mx, &(struct mx_time){ .max_us = max_us });
}
