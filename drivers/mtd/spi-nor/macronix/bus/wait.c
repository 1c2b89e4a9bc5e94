// SPDX-License-Identifier: GPL-2.0
/* Waiting for a busy chip without keeping the processor busy too. */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched/signal.h>

#include "bus.h"

/* Below this, a timer and two task switches cost more than they save. */
#define MX_SPIN_MAX_US		10
/* A longer spin offers the processor to others this often. */
#define MX_SPIN_STEP_US		100U
/* Bounds on the time between polls while a job is not yet due. */
#define MX_POLL_MIN_US		4000
#define MX_POLL_MAX_US		250000
/* The stock driver waits this long for any job, and for each 2 MiB of a chip erase. */
#define MX_PATIENCE_MS		40000
/* What each later request grants a chip that is past its deadline. */
#define MX_GRACE_MS		100
/* The first step in which a silent chip is asked again; the later ones grow. */
#define MX_SILENT_POLL_US	5000

/* How late a timer may fire: next to nothing, or a tick without high-resolution timers. */
static u32 mx_timer_slack_us(void)
{
	return hrtimer_resolution / NSEC_PER_USEC;
}

/* A tick is as long as dozens of pages. Spin for the last one, as stock does for all. */
static void mx_sleep_with_ticks(u32 us)
{
	u32 step, slack_us = mx_timer_slack_us();
	ktime_t start;

	if (us > slack_us) {
		start = ktime_get();
		usleep_range(us - slack_us, us - slack_us + 1);
		us -= min_t(s64, us, ktime_us_delta(ktime_get(), start));
	}
	for (; us; us -= step) {
		step = min(us, MX_SPIN_STEP_US);
		udelay(step);
		cond_resched();
	}
}

void mx_sleep(u32 us)
{
	if (us <= MX_SPIN_MAX_US)
		udelay(us);
	else if (mx_timer_slack_us())
		mx_sleep_with_ticks(us);
	else
		usleep_range(us, us);
}

/* Short waits are never cut off: a file system would take the error for a bad chip. */
bool mx_killed_since(ktime_t start)
{
	return fatal_signal_pending(current) &&
	       ktime_ms_delta(ktime_get(), start) >= MX_KILLABLE_MS;
}

bool mx_job_killed(const struct mx_chip *chip)
{
	return fatal_signal_pending(current) &&
	       ktime_ms_delta(ktime_get(), chip->job.started) >= chip->killable_ms;
}

/* Note that the chip has just been given work. */
void mx_start_job(struct mx_chip *chip, struct mx_time time)
{
	const struct mx_part *part = chip->plan.part;
	struct mx_job *job = &chip->job;
	u64 patience_ms = MX_PATIENCE_MS;

	if (time.max_us == part->erase[MX_ERASE_CHIP].max_us)
		patience_ms *= DIV_ROUND_UP(part->size, SZ_2M);

	mx_set_state(chip, MX_BUSY);
	job->time = time;
	job->seen_busy_us = 0;
	job->overdue = false;
	job->started = ktime_get();
	job->resumed = job->started;
	job->deadline = ktime_add_ms(job->started, patience_ms);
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
	u32 shortest = max_t(u32, MX_POLL_MIN_US, 3 * mx_timer_slack_us());
	u32 typ = chip->job.time.typ_us;

	if (elapsed_us < typ)
		return min_t(u32, typ - elapsed_us,
			     clamp_t(u32, typ / 32, shortest, MX_POLL_MAX_US));

	return min_t(u64, ((elapsed_us - typ) >> 3) + typ / 128 + 1, MX_POLL_MAX_US);
}

/*
 * The chip was still busy at @now. Is that a reason to stop waiting? Callers take
 * the time before the status, so that one who was kept off the processor cannot
 * blame the chip.
 */
static int mx_check_patience(struct mx_chip *chip, ktime_t now, u8 status)
{
	struct mx_job *job = &chip->job;
	s64 elapsed_us = ktime_us_delta(now, job->started);

	job->seen_busy_us = min_t(s64, elapsed_us, U32_MAX);

	if (ktime_after(now, job->deadline)) {
		mx_doubt(chip);
		mx_count(chip, MX_TIMEOUT);
		return mx_fail(chip, -ETIMEDOUT, "still busy after %lld us (status %02Xh)\n",
			       elapsed_us, status);
	}
	/* The job goes on, and the next request waits for its end. */
	if (mx_job_killed(chip)) {
		mx_doubt(chip);
		return -EINTR;
	}
	/* An eighth is added for the host's clock. */
	if (!job->overdue && elapsed_us > job->time.max_us + job->time.max_us / 8) {
		job->overdue = true;
		mx_count(chip, MX_OVERDUE);
		mx_warn(chip, "busy beyond the datasheet's maximum of %u us; still waiting\n",
			job->time.max_us);
	}

	return 0;
}

/* One look at the job. It has ended if @status has WIP clear. */
int mx_poll(struct mx_chip *chip, u8 *status)
{
	ktime_t now = ktime_get();
	bool heard;
	int ret;

	ret = mx_hear_status(chip, status, &heard);
	if (ret)
		return ret;
	if (!heard) {
		mx_doubt(chip);
		return mx_fail(chip, -EIO, "the chip fell silent at work (status %02Xh)\n",
			       *status);
	}
	if (*status & SR_WIP)
		return mx_check_patience(chip, now, *status);

	mx_set_state(chip, MX_IDLE);

	return 0;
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

/*
 * For a chip in an unknown state: wait until it gives its ID. It may be busy up
 * to its deadline, but silent only for as long as a reset could make it.
 */
int mx_wait_until_ready(struct mx_chip *chip)
{
	ktime_t now = ktime_get(), last_heard = now;
	bool heard, ready;
	s64 silent_us;
	u8 status;
	int ret;

	chip->job.deadline = max(chip->job.deadline, ktime_add_ms(now, MX_GRACE_MS));

	for (;; now = ktime_get()) {
		ret = mx_hear_status(chip, &status, &heard);
		if (ret)
			return ret;

		if (heard && status & SR_WIP) {
			ret = mx_check_patience(chip, now, status);
			if (ret)
				return ret;
			mx_sleep(mx_poll_delay(chip));
			last_heard = now;
			continue;
		}

		ret = mx_shows_id(chip, &ready);
		if (ret)
			return ret;
		if (ready)
			return 0;

		silent_us = ktime_us_delta(now, last_heard);
		if (silent_us >= MX_SILENCE_US)
			return mx_fail_silent(chip);
		mx_sleep(min(MX_SILENT_POLL_US + 3 * silent_us, MX_SILENCE_US - silent_us));
	}
}
