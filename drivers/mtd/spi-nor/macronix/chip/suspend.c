// SPDX-License-Identifier: GPL-2.0
/* Erase suspend: stopping an erase, and seeing to it that the erase goes on. */

#include <trace/events/mxnor.h>

#include "chip.h"

/* A suspend that takes this many times its datasheet maximum is given up. */
#define MX_SUSPEND_PATIENCE	8

static int mx_send_resume(struct mx_chip *chip)
{
	int ret = mx_send(chip, MX_CMD_RESUME);

	mx_set_state(chip, MX_BUSY);
	chip->job.resumed = ktime_get();
	trace_mxnor_suspend(mx_dev(chip), "resume", ret);

	return ret;
}

/* One look at an erase. @status has WIP set unless the erase has ended. */
int mx_poll_erase(struct mx_chip *chip, u8 *status)
{
	u8 security;
	int ret;

	ret = mx_poll(chip, status);
	if (ret)
		return ret;
	if (*status & SR_WIP || !mx_has(chip, MX_HAS_SUSPEND))
		return 0;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	if (!(security & MX_SCUR_ESB))
		return 0;

	/* A reader's resume was lost, or its suspend took hold after it gave up. */
	if (ktime_after(ktime_get(), chip->job.deadline)) {
		mx_doubt(chip);
		mx_count(chip, MX_TIMEOUT);
		return mx_fail(chip, -ETIMEDOUT, "the erase does not resume\n");
	}

	/* No signal ends the wait here: a boot ROM cannot use a suspended chip. */
	*status |= SR_WIP;

	return mx_send_resume(chip);
}

static int mx_await_suspend(struct mx_chip *chip)
{
	u32 suspend_us = mx_family(chip)->suspend_us;
	ktime_t deadline = ktime_add_us(ktime_get(), MX_SUSPEND_PATIENCE * suspend_us);
	bool late, heard;
	u8 status;
	int ret;

	do {
		mx_sleep(suspend_us);
		late = ktime_after(ktime_get(), deadline);

		ret = mx_hear_status(chip, &status, &heard);
		if (ret)
			return ret;

		if (heard && !(status & SR_WIP)) {
			mx_set_state(chip, MX_SUSPENDED);
			mx_count(chip, MX_SUSPEND);
			return 0;
		}
	} while (!late);

	mx_count(chip, MX_TIMEOUT);

	return mx_fail(chip, -ETIMEDOUT, "erase suspend timed out, reads wait for the erase\n");
}

/**
 * mx_suspend_erase() - make the chip take reads
 * @chip: the chip, which was erasing when last seen
 *
 * Whatever the result, mx_resume_erase() must follow.
 *
 * Return: 0 if the erase is suspended or just over, -ETIMEDOUT if it goes on,
 * or another error.
 */
int mx_suspend_erase(struct mx_chip *chip)
{
	const struct mx_family *family = mx_family(chip);
	s64 ran = ktime_us_delta(ktime_get(), chip->job.resumed);
	int ret;

	if (ran < family->erase_run_us)
		mx_sleep(family->erase_run_us - ran);

	chip->job.suspended = ktime_get();
	ret = mx_send(chip, MX_CMD_SUSPEND);
	if (!ret)
		ret = mx_await_suspend(chip);
	trace_mxnor_suspend(mx_dev(chip), "suspend", ret);

	return ret;
}

/* If in doubt, resume. Should that fail, mx_poll_erase() notices and tries again. */
void mx_resume_erase(struct mx_chip *chip)
{
	struct mx_job *job = &chip->job;
	ktime_t pause;
	u8 security;

	if (chip->state == MX_SUSPENDED && !mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security) &&
	    !(security & MX_SCUR_ESB)) {
		/* It ended just then, as the eraser will find. */
		mx_set_state(chip, MX_BUSY);
		return;
	}

	mx_send_resume(chip);
	pause = ktime_sub(job->resumed, job->suspended);
	job->started = ktime_add(job->started, pause);
	job->deadline = ktime_add(job->deadline, pause);
}

static int mx_is_suspended(struct mx_chip *chip, bool *suspended)
{
	u8 security;
	int ret = mx_read_security(chip, &security);

	*suspended = security & (MX_SCUR_ESB | MX_SCUR_PSB);

	return ret;
}

/* Let a program or erase that nobody waits for any more run to its end. */
int mx_finish_suspended(struct mx_chip *chip)
{
	bool suspended;
	u8 status;
	int ret;

	ret = mx_is_suspended(chip, &suspended);
	if (ret)
		return ret;
	if (!suspended)
		return 0;

	dev_info(mx_dev(chip), "finishing a suspended program or erase\n");
	mx_assume_job(chip);
	ret = mx_send_resume(chip);
	if (ret)
		return ret;
	ret = mx_wait(chip, &status);
	if (ret)
		return ret;

	ret = mx_is_suspended(chip, &suspended);
	if (ret)
		return ret;
	if (suspended)
		return mx_fail(chip, -EIO, "a suspended operation does not resume\n");

	return 0;
}
