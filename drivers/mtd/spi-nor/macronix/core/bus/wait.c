// SPDX-License-Identifier: GPL-2.0
/*
 * Waiting for a job, that is a program, an erase or a register write, without keeping the
 * processor busy too. Every wait has a deadline.
 */

#include "../chip.h"

/* Limits of the time between two polls, until the job's typical time is up. */
#define MX_POLL_MIN_US		4000U
#define MX_POLL_MAX_US		250000U
/* The stock driver waits this long for any job, and for each 2 MiB of a chip erase. */
#define MX_PATIENCE_S		40
/* The longest chip erase of any part: that of MX66L1G45G, by rev. 1.4 of its datasheet. */
#define MX_ANY_JOB_US		600000000
/* How long a request waits for a job on which an earlier request has timed out. */
#define MX_GRACE_MS		100

/*
 * How long to wait before a job counts as failed. A worn chip gets slower, and must not fail
 * here while it would work on stock. So this is as long as the stock driver waits, or an eighth
 * more than the datasheet's maximum if that is longer.
 */
static u32 mx_patience_s(const struct mx_part *part, struct mx_time time)
{
	u32 stock_s = MX_PATIENCE_S;

	if (part && time.max_us == part->erase[MX_ERASE_CHIP].max_us)
		stock_s *= DIV_ROUND_UP(part->size, SZ_2M);

	return max_t(u32, stock_s, (time.max_us + time.max_us / 8) / USEC_PER_SEC);
}

/* Note that the chip has just been given a job that should take @time. */
void mx_start_job(struct mx_chip *chip, struct mx_time time)
{
	struct mx_job *job = &chip->bus.job;

	job->running = true;
	job->overdue = false;
	job->time = time;
	job->seen_busy_us = 0;
	job->started = mx_now(chip);
	job->deadline = job->started + (u64)mx_patience_s(chip->part, time) * NSEC_PER_SEC;
}

/* The chip is busy with a job that the driver did not start, and which may be a chip erase. */
void mx_assume_job(struct mx_chip *chip)
{
	u32 max_us = chip->part ? chip->part->erase[MX_ERASE_CHIP].max_us : MX_ANY_JOB_US;

	mx_start_job(chip, (struct mx_time){ 0, max_us });
}

/* The chip may be busy with any job, but the caller cannot wait longer than @patience_us. */
void mx_assume_short_job(struct mx_chip *chip, u32 patience_us)
{
	struct mx_job *job = &chip->bus.job;

	mx_start_job(chip, (struct mx_time){ 0, patience_us });
	job->deadline = job->started + (u64)patience_us * NSEC_PER_USEC;
}

/* The job has been resumed. The @paused_ns for which it was suspended do not count as its time. */
void mx_extend_job(struct mx_chip *chip, u64 paused_ns)
{
	struct mx_job *job = &chip->bus.job;

	job->running = true;
	job->started += paused_ns;
	job->deadline += paused_ns;
}

void mx_end_job(struct mx_chip *chip)
{
	chip->bus.job.running = false;
}

/*
 * How long to sleep before the next poll. Up to the job's typical time the steps are even, in
 * case the chip is early, and the last one ends exactly at that time. After that the steps grow
 * with the chip's lateness, so that a late end is noticed within an eighth of the delay.
 */
u32 mx_poll_delay(const struct mx_chip *chip)
{
	u64 elapsed_us = mx_us_since(chip, chip->bus.job.started);
	u32 shortest = max(MX_POLL_MIN_US, 3 * chip->board.tick_us);
	u32 typ = chip->bus.job.time.typ_us;

	if (elapsed_us < typ)
		return min_t(u32, typ - elapsed_us,
			     clamp_t(u32, typ / 32, shortest, MX_POLL_MAX_US));

	return min_t(u64, ((elapsed_us - typ) >> 3) + typ / 128 + 1, MX_POLL_MAX_US);
}

/*
 * The chip was still busy at @now. Returns -ETIMEDOUT if that is past the deadline, and warns
 * if it is past the datasheet's maximum. Callers read the clock before the status register, so
 * that the chip is not blamed for time in which the caller was preempted.
 */
int mx_check_patience(struct mx_chip *chip, u64 now, u8 status)
{
	struct mx_job *job = &chip->bus.job;

	job->seen_busy_us = min_t(u64, div_u64(now - job->started, NSEC_PER_USEC), U32_MAX);

	if (now > job->deadline) {
		mx_need_recovery(chip);
		mx_count(chip, MX_TIMEOUT);
		return mx_fail(chip, -ETIMEDOUT, "still busy after %u us (status %02Xh)\n",
			       job->seen_busy_us, status);
	}
	/* An eighth is added, in case the host's clock runs fast. */
	if (!job->overdue && job->seen_busy_us > job->time.max_us + job->time.max_us / 8) {
		job->overdue = true;
		mx_count(chip, MX_OVERDUE);
		mx_warn(chip, "busy beyond the datasheet's maximum of %u us; still waiting\n",
			job->time.max_us);
	}

	return 0;
}

/* Poll once. The job has ended if the chip was @heard, and @status has the busy bit clear. */
static int mx_look_at_job(struct mx_chip *chip, u8 *status, bool *heard)
{
	u64 now = mx_now(chip);
	int ret;

	ret = mx_hear_status(chip, status, heard);
	if (ret || !*heard)
		return ret;
	if (*status & MX_SR_WIP)
		return mx_check_patience(chip, now, *status);

	mx_end_job(chip);

	return 0;
}

/* Poll once, and fail if the chip does not answer. */
int mx_poll(struct mx_chip *chip, u8 *status)
{
	bool heard;
	int ret;

	ret = mx_look_at_job(chip, status, &heard);
	if (ret || heard)
		return ret;

	mx_need_recovery(chip);

	return mx_fail(chip, -EIO, "the chip fell silent at work (status %02Xh)\n", *status);
}

/* Wait for the job to end. @status is set to the status register of the idle chip. */
int mx_wait(struct mx_chip *chip, u8 *status)
{
	int ret;

	for (;;) {
		ret = mx_poll(chip, status);
		if (ret || !(*status & MX_SR_WIP))
			return ret;
		mx_port_sleep(chip->port, mx_poll_delay(chip));
	}
}

/*
 * Wait for a job that a failed request has left running. A chip that does not answer ends the
 * wait without an error, because the recovery that calls this goes on to look for the chip.
 */
int mx_wait_for_own_job(struct mx_chip *chip)
{
	struct mx_job *job = &chip->bus.job;
	bool heard;
	u8 status;
	int ret;

	if (!job->running)
		return 0;

	job->deadline = max(job->deadline, mx_now(chip) + (u64)MX_GRACE_MS * NSEC_PER_MSEC);
	for (;;) {
		ret = mx_look_at_job(chip, &status, &heard);
		if (ret || !heard || !job->running)
			return ret;
		mx_port_sleep(chip->port, mx_poll_delay(chip));
	}
}
