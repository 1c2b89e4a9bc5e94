// SPDX-License-Identifier: GPL-2.0
/*
 * Sharing the chip between an erase and its readers.
 *
 * The eraser keeps nor->lock, which shuts out every other change, and drops
 * mx->bus while it sleeps. A reader suspends, reads and resumes in one hold of
 * mx->bus, or else waits for the erase command to end.
 */

#include "internal.h"

/* An erase that is suspended sooner after it began to run gets nowhere (tERS). */
#define MX_ERASE_RUN_US		400
/* The longest that a suspend takes (tESL), and when to give up on one. */
#define MX_SUSPEND_US		25
#define MX_SUSPEND_GIVE_UP_US	200
/* Bus time granted to reads per suspend; it bounds how far an erase slows. */
#define MX_SUSPEND_READ_US	500
#define MX_SUSPEND_READ_MIN	64U

static int mx_resume(struct mx_nor *mx)
{
	int ret = mx_command(mx, MX_OP_RESUME);

	mx->erase.resumed = ktime_get();

	return ret;
}

/* One look at the erase. Returns the status, with WIP set unless it has ended. */
static int mx_poll_erase(struct mx_nor *mx, const struct mx_time *time)
{
	s64 elapsed = ktime_us_delta(ktime_get(), mx->erase.started);
	int sr, scur;

	sr = mx_poll(mx, time, elapsed);
	if (sr < 0 || sr & SR_WIP || !mx_has(mx, MX_HAS_SUSPEND))
		return sr;

	scur = mx_read_reg(mx, MX_OP_RDSCUR);
	if (scur < 0 || !(scur & MX_SCUR_ESB))
		return scur < 0 ? scur : sr;

	/* A reader's resume was lost, or its suspend took hold after it gave up. */
	if (elapsed > 2LL * time->max_us) {
		mx_need(mx, MX_REPAIR_SETTLE);
		return mx_fail(mx, -ETIMEDOUT, "the erase does not resume\n");
	}

	return mx_resume(mx) ?: sr | SR_WIP;
}

/* Wait for the erase of @block that was just sent. Returns the status after it. */
int mx_await_erase(struct mx_nor *mx, struct mx_range block, const struct mx_time *time,
		   bool may_suspend)
{
	struct mx_erase *erase = &mx->erase;
	int sr;

	erase->block = block;
	erase->may_suspend = may_suspend;
	erase->started = ktime_get();
	erase->resumed = erase->started;

	do {
		u32 delay = mx_poll_delay(time, ktime_us_delta(ktime_get(), erase->started));

		mutex_unlock(&mx->bus);
		mx_sleep(delay);
		mutex_lock(&mx->bus);
		sr = mx_poll_erase(mx, time);
	} while (sr >= 0 && sr & SR_WIP);

	erase->block.len = 0;
	WRITE_ONCE(erase->done, erase->done + 1);
	wake_up_all(&erase->wait);

	return sr;
}

/* Wait for the erase command to end. mx_yield() keeps the next one back. */
static int mx_park(struct mx_nor *mx)
{
	struct mx_erase *erase = &mx->erase;
	unsigned int done = erase->done;

	WRITE_ONCE(erase->parked, erase->parked + 1);
	mutex_unlock(&mx->bus);
	/* A chip erase takes minutes, and is no hung task. */
	wait_event_idle(erase->wait, READ_ONCE(erase->done) != done);
	mutex_lock(&mx->bus);
	WRITE_ONCE(erase->parked, erase->parked - 1);
	wake_up_all(&erase->wait);

	return mx_repair(mx);
}

/* Returns 0 once the chip takes reads, be the erase suspended or just over. */
static int mx_suspend(struct mx_nor *mx)
{
	ktime_t deadline;
	bool late;
	int sr;

	sr = mx_command(mx, MX_OP_SUSPEND);
	if (sr)
		return sr;

	deadline = ktime_add_us(ktime_get(), MX_SUSPEND_GIVE_UP_US);
	do {
		mx_sleep(MX_SUSPEND_US);
		late = ktime_after(ktime_get(), deadline);
		sr = mx_peek(mx, SPINOR_OP_RDSR);
		if (sr < 0 || !(sr & SR_WIP))
			return min(sr, 0);
	} while (!late);

	mx->erase.may_suspend = false;

	return mx_fail(mx, -ETIMEDOUT, "erase suspend timed out, reads wait for the erase\n");
}

/* Returns how much was read; 0 if the erase would not suspend. */
static int mx_read_suspended(struct mx_nor *mx, const struct spi_mem_op *op,
			     struct mx_range range, u8 *buf)
{
	struct mx_erase *erase = &mx->erase;
	s64 ran = ktime_us_delta(ktime_get(), erase->resumed);
	ktime_t stopped;
	int ret, scur;

	if (ran < MX_ERASE_RUN_US)
		mx_sleep(MX_ERASE_RUN_US - ran);

	stopped = ktime_get();
	ret = mx_suspend(mx) ?: mx_read_with(mx, op, range.start, range.len, buf);

	/* If in doubt, resume. If that fails too, the eraser does it. */
	scur = ret ? -1 : mx_peek(mx, MX_OP_RDSCUR);
	if (scur < 0 || scur & MX_SCUR_ESB) {
		mx_resume(mx);
		erase->started = ktime_add(erase->started, ktime_sub(erase->resumed, stopped));
	}
	if (!erase->may_suspend)
		return 0;

	return ret ?: range.len;
}

/* Read the start of @len while an erase is in flight. Returns how much; maybe 0. */
int mx_read_during_erase(struct mx_nor *mx, u32 addr, size_t len, u8 *buf)
{
	const struct spi_mem_op *op = addr < SZ_16M ? &mx->reads.low : &mx->reads.high;
	u32 limit = mx->reads.hz / (8 * USEC_PER_SEC / MX_SUSPEND_READ_US) * op->data.buswidth;
	struct mx_range range = { addr, min_t(size_t, len, max(limit, MX_SUSPEND_READ_MIN)) };
	int ret;

	if (addr < SZ_16M)
		range.len = min_t(u32, range.len, SZ_16M - addr);
	if (!mx->erase.may_suspend || !op->cmd.opcode || mx_overlap(range, mx->erase.block))
		return mx_park(mx);

	ret = mx_read_suspended(mx, op, range, buf);
	if (ret <= 0 || ret == len)
		return ret;

	return mx_yield(mx) ?: ret;
}
