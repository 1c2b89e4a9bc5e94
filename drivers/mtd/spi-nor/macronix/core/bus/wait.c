// SPDX-License-Identifier: GPL-2.0
/* Waiting for a busy chip without keeping the processor busy too. Every wait has a deadline. */

#include "../chip.h"

/* Bounds on the time between polls while a job is not yet due. */
#define MX_POLL_MIN_US		4000U
#define MX_POLL_MAX_US		250000U
/* The stock driver waits this long for any job, and for each 2 MiB of a chip erase. */
#define MX_PATIENCE_S		40
/* The longest chip erase of all parts. */
#define MX_ANY_JOB_US		600000000
/* How long a request waits for a job on which an earlier request has timed out. */
#define MX_GRACE_MS		100

/* As long as the stock driver would wait, or an eighth beyond the maximum if that is longer. */
static u32 mx_patience_s(const struct mx_part *part, struct mx_time time)
{
	u32 stock_s = MX_PATIENCE_S;

	if (part && time.max_us == part->erase[MX_ERASE_CHIP].max_us)
		stock_s *= DIV_ROUND_UP(part->size, SZ_2M);

	return max_t(u32, stock_s, (time.max_us + time.max_us / 8) / USEC_PER_SEC);
}

/* Note that the chip has just been given work. */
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

/* The chip is busy with work that another master gave it, which may be the longest of all. */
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

/* The job goes on after a suspend, whose time does not count against it. */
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
 * Time to the next poll: even steps that land on the typical time, in case the
 * chip is early, and then steps that grow with its lateness.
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
 * The chip was still busy at @now. Is that a reason to stop waiting? Callers take
 * the time before the status, so that one who was kept off the processor cannot
 * blame the chip.
 */
int mx_check_patience(struct mx_chip *chip, u64 now, u8 status)
{
	struct mx_job *job = &chip->bus.job;

	job->seen_busy_us = min_t(u64, div_u64(now - job->started, NSEC_PER_USEC), U32_MAX);

	if (now > job->deadline) {
		mx_doubt(chip);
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

/* One look at the job. It has ended if the chip is @heard, and @status has WIP clear. */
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

/* The same, for a chip that must answer. */
int mx_poll(struct mx_chip *chip, u8 *status)
{
	bool heard;
	int ret;

	ret = mx_look_at_job(chip, status, &heard);
	if (ret || heard)
		return ret;

	mx_doubt(chip);

	return mx_fail(chip, -EIO, "the chip fell silent at work (status %02Xh)\n", *status);
}

/* Wait for the job to end. @status is that of the idle chip. */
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

/* Wait for a job that a failed request has left running, for as long as the chip answers. */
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
