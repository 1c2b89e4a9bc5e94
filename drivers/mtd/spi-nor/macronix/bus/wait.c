// SPDX-License-Identifier: GPL-2.0
/* Waiting for a busy chip without keeping the processor busy too. */

#include <linux/delay.h>

#include "bus.h"

/* Below this, a timer and two task switches cost more than they save. */
#define MX_SPIN_MAX_US		10
/* Bounds on the time between polls while a job is not yet due. */
#define MX_POLL_MIN_US		4000
#define MX_POLL_MAX_US		250000

void mx_sleep(u32 us)
{
	if (us <= MX_SPIN_MAX_US)
		udelay(us);
	else
		usleep_range(us, us);
}

/* Note that the chip has just been given work. An eighth is added for the host's clock. */
void mx_start_job(struct mx_chip *chip, struct mx_time time)
{
	struct mx_job *job = &chip->job;

	mx_set_state(chip, MX_BUSY);
	job->time = time;
	job->started = ktime_get();
	job->resumed = job->started;
	job->deadline = ktime_add_us(job->started, time.max_us + time.max_us / 8);
}

/* Another master has had the chip, and may have begun the longest job of all. */
void mx_assume_job(struct mx_chip *chip)
{
	enum mx_chip_state state = chip->state;

	mx_start_job(chip, (struct mx_time){ 0, chip->plan.part->erase[MX_ERASE_CHIP].max_us });
	chip->state = state;
}

/*
 * Time to the next poll: even steps that land on the typical time, in case the
 * chip is early, and then steps that grow with its lateness.
 */
u32 mx_poll_delay(const struct mx_chip *chip)
{
	s64 elapsed_us = ktime_us_delta(ktime_get(), chip->job.started);
	u32 typ = chip->job.time.typ_us;

	if (elapsed_us < typ)
		return min_t(u32, typ - elapsed_us,
			     clamp_t(u32, typ / 32, MX_POLL_MIN_US, MX_POLL_MAX_US));

	return min_t(u64, ((elapsed_us - typ) >> 3) + typ / 128 + 1, MX_POLL_MAX_US);
}

/* Read the status, and time out if the chip is busy beyond its deadline. */
int mx_poll(struct mx_chip *chip, u8 *status)
{
	/* Taken first, so that a caller kept off the processor cannot blame the chip. */
	ktime_t now = ktime_get();
	int ret;

	ret = mx_receive(chip, MX_CMD_READ_STATUS, 0, status);
	if (ret)
		return ret;
	if (!(*status & SR_WIP)) {
		mx_set_state(chip, MX_IDLE);
		return 0;
	}
	if (!ktime_after(now, chip->job.deadline))
		return 0;

	mx_doubt(chip);

	return mx_fail(chip, -ETIMEDOUT, "still busy after %lld us (status %02Xh)\n",
		       ktime_us_delta(now, chip->job.started), *status);
}

/* Wait for the job to end. @status is that of the idle chip. */
int mx_wait(struct mx_chip *chip, u8 *status)
{
	int ret;

	for (;;) {
		ret = mx_poll(chip, status);
		if (ret)
			return ret;
		if (!(*status & SR_WIP))
			return 0;
		mx_sleep(mx_poll_delay(chip));
	}
}
