// SPDX-License-Identifier: GPL-2.0
/*
 * Erase suspend: pausing an erase so that a reader need not wait for it, and making sure that
 * the erase is resumed (MX25L51245G rev. 1.6, 9-40 to 9-43).
 */

#include "../chip.h"

/* A suspend that takes this many times its datasheet maximum is given up. */
#define MX_SUSPEND_PATIENCE	8
/* How long one suspend may be spent reading. This limits how much readers slow an erase down. */
#define MX_SUSPEND_READ_US	500
#define MX_SUSPEND_READ_MIN	64U
#define MX_SUSPEND_READ_MAX	65536U

/* Resume an erase that has been suspended for @paused_ns. */
static int mx_send_resume(struct mx_chip *chip, u64 paused_ns)
{
	int ret = mx_send(chip, MX_CMD_RESUME);

	mx_extend_job(chip, paused_ns);
	chip->array.resumed = mx_now(chip);
	mx_port_trace(chip->port, MX_TRACE_SUSPEND, "resume", ret);

	return ret;
}

/*
 * Poll an erase once. On return, @status has the busy bit (WIP) set unless the erase has ended.
 * A suspended chip also reports that it is not busy, so the suspend flag (ESB) is checked too.
 */
int mx_poll_erase(struct mx_chip *chip, u8 *status)
{
	u8 security;
	int ret;

	ret = mx_poll(chip, status);
	if (ret || *status & MX_SR_WIP || !mx_has(chip, MX_HAS_SUSPEND))
		return ret;

	ret = mx_read_security(chip, &security);
	if (ret) {
		mx_need_recovery(chip);
		return ret;
	}
	if (!(security & MX_SCUR_ESB))
		return 0;

	/* The chip has missed a reader's resume, or it suspended only after the reader gave up. */
	if (mx_now(chip) > chip->bus.job.deadline) {
		mx_need_recovery(chip);
		mx_count(chip, MX_TIMEOUT);
		return mx_fail(chip, -ETIMEDOUT, "the erase does not resume\n");
	}
	*status |= MX_SR_WIP;

	return mx_send_resume(chip, 0);
}

static int mx_await_suspend(struct mx_chip *chip)
{
	u32 suspend_us = mx_family(chip)->suspend_us;
	u64 start = mx_now(chip);
	bool late, heard;
	u8 status;
	int ret;

	do {
		mx_port_sleep(chip->port, suspend_us);
		late = mx_us_since(chip, start) > MX_SUSPEND_PATIENCE * suspend_us;

		ret = mx_hear_status(chip, &status, &heard);
		if (ret)
			return ret;
		if (heard && !(status & MX_SR_WIP)) {
			mx_count(chip, MX_SUSPEND);
			return 0;
		}
	} while (!late);

	mx_count(chip, MX_TIMEOUT);

	return mx_fail(chip, -ETIMEDOUT, "erase suspend timed out, reads wait for the erase\n");
}

/* Returns 0 if the erase is suspended or has just ended, and -ETIMEDOUT if it is still running. */
static int mx_suspend_erase(struct mx_chip *chip)
{
	int ret;

	ret = mx_send(chip, MX_CMD_SUSPEND);
	if (!ret)
		ret = mx_await_suspend(chip);
	mx_port_trace(chip->port, MX_TRACE_SUSPEND, "suspend", ret);

	return ret;
}

/*
 * Resume the erase, unless the chip clearly shows that it is not suspended. If the resume
 * fails, mx_poll_erase() notices that and sends it again.
 */
static void mx_resume_erase(struct mx_chip *chip, bool stopped, u64 since)
{
	u8 security;

	/* The erase may have ended just as the suspend came. The eraser's next poll finds that. */
	if (stopped && !mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security) &&
	    !(security & MX_SCUR_ESB))
		return;

	mx_send_resume(chip, mx_now(chip) - since);
}

/*
 * Read for as long as a suspend may last, and cut @range down to that. Controllers
 * can be far slower than their clock, so each piece is sized by the pace so far.
 */
static int mx_read_in_budget(struct mx_chip *chip, const struct mx_read *read,
			     struct mx_range *range, u8 *buf)
{
	struct mx_range piece = { range->start, min(range->len, MX_SUSPEND_READ_MIN) };
	u64 spent_us, start = mx_now(chip);
	u32 done = 0, more;
	int ret;

	while (piece.len) {
		ret = mx_read_array(chip, read, piece, buf + done);
		if (ret)
			return ret;
		done += piece.len;

		spent_us = mx_us_since(chip, start) + 1;
		if (spent_us >= MX_SUSPEND_READ_US)
			break;

		more = done * (u32)(MX_SUSPEND_READ_US - spent_us) / (u32)spent_us;
		piece.start = range->start + done;
		piece.len = min(range->len - done, round_down(more, MX_SUSPEND_READ_MIN));
	}
	range->len = done;

	return 0;
}

static int mx_read_suspended(struct mx_chip *chip, const struct mx_read *read,
			     struct mx_range *range, u8 *buf)
{
	u64 since, ran_us = mx_us_since(chip, chip->array.resumed);
	u32 run_us = mx_family(chip)->erase_run_us;
	bool stopped;
	int ret;

	/* An erase that is suspended again too soon after a resume makes no progress. */
	if (ran_us < run_us)
		mx_port_sleep(chip->port, run_us - ran_us);

	since = mx_now(chip);
	ret = mx_suspend_erase(chip);
	stopped = !ret;
	if (stopped) {
		ret = mx_read_in_budget(chip, read, range, buf);
	} else if (ret == -ETIMEDOUT) {
		chip->array.phase = MX_ERASE_EXCLUSIVE;
		range->len = 0;
		ret = 0;
	}
	mx_resume_erase(chip, stopped && !chip->bus.needs_recovery, since);

	return ret;
}

/*
 * Read the start of @range within one suspend, and cut @range down to what was read. @range is
 * left empty if the read must wait for the end of the erase: a suspended chip cannot read the
 * block that it is erasing, and takes only some of the read commands (MX25L51245G rev. 1.6,
 * 9-41). KH25L25645G takes none with a 4-byte address.
 */
int mx_read_during_erase(struct mx_chip *chip, struct mx_range *range, u8 *buf)
{
	const struct mx_reads *reads = &chip->modes.reads;
	const struct mx_read *read = &reads->high;

	range->len = min(range->len, MX_SUSPEND_READ_MAX);
	if (range->start < SZ_16M && reads->low.usable) {
		read = &reads->low;
		range->len = min_t(u32, range->len, SZ_16M - range->start);
	}

	if (chip->array.phase == MX_ERASE_SHARED && read->usable && !mx_may_misread(chip) &&
	    !mx_overlaps(*range, chip->array.block))
		return mx_read_suspended(chip, read, range, buf);

	range->len = 0;

	return 0;
}

static int mx_is_suspended(struct mx_chip *chip, bool *suspended)
{
	u8 security;
	int ret = mx_read_security(chip, &security);

	*suspended = security & (MX_SCUR_ESB | MX_SCUR_PSB);

	return ret;
}

/* Let a suspended program or erase that nobody waits for any more run to its end. */
int mx_finish_suspended(struct mx_chip *chip)
{
	bool suspended;
	u8 status;
	int ret;

	mx_info(chip, "finishing a suspended program or erase\n");
	mx_assume_job(chip);
	ret = mx_send_resume(chip, 0);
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
