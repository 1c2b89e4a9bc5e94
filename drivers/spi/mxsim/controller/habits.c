// SPDX-License-Identifier: GPL-2.0
/* What a controller really puts on the bus for an operation that it has accepted. */

#include "controller.h"

#define SIM_POLL_GAP_US		1000
#define SIM_WRITE_TIMEOUT_MS	500
#define SIM_ERASE_TIMEOUT_MS	5000

/* The controller's own clock rate, for the quirks that ignore or divide the requested one. */
u32 sim_own_hz(const struct sim_chip *chip)
{
	u32 hz = chip->bus->quirks.bus_hz;

	return hz ? hz : chip->board_hz;
}

/* Does @x go through the controller's fast read path? Other reads may be slow, or on one wire. */
static bool sim_fast_read(const struct sim_chip *chip, const struct sim_xfer *x)
{
	const struct sim_quirks *quirks = &chip->bus->quirks;

	if (!x->in || !x->addr_bytes)
		return false;
	if (quirks->mapped_opcode &&
	    (x->opcode != quirks->mapped_opcode || x->addr_bytes != 3 || x->dummy_clocks != 8 ||
	     chip->cfg.chip_select))
		return false;
	if (quirks->aligned_reads &&
	    (!IS_ALIGNED(x->addr | (unsigned long)x->in, 4) || x->len < 4 || x->opcode == 0x5a))
		return false;

	return true;
}

static u32 sim_real_hz(const struct sim_chip *chip, u32 asked, bool fast)
{
	const struct sim_quirks *quirks = &chip->bus->quirks;
	u32 hz = asked;

	if (quirks->fixed_clock || quirks->ignores_clock == SIM_IGNORES_ALWAYS ||
	    (quirks->ignores_clock == SIM_IGNORES_IF_FAST && fast)) {
		hz = sim_own_hz(chip);
	} else if (quirks->halves_clock) {
		for (hz = sim_own_hz(chip); hz > asked && hz > 1;)
			hz /= 2;
	}

	return fast ? hz : min_not_zero(hz, quirks->slow_hz);
}

/* The chip sent on two wires, and the controller sampled four. */
static void sim_sample_four(struct sim_xfer *x, u8 idle)
{
	u32 i = x->len;
	u8 bits;

	while (i--) {
		bits = x->in[i / 2] >> (i % 2 ? 0 : 4);
		x->in[i] = (idle & 0xc) * 0x11 | (bits & 0xc) << 2 | (bits & 3);
	}
}

/* The chip sent on several wires, and the controller sampled only SIO1. */
static void sim_sample_one(struct sim_xfer *x, u8 idle)
{
	unsigned int clock, byte;
	u32 i, bit;
	u8 lines;

	for (i = 0; i < x->len; i++) {
		byte = 0;
		for (clock = 0; clock < 8; clock++) {
			bit = (i * 8 + clock) * x->data_wires;
			lines = idle;
			if (bit / 8 < x->len)
				lines = x->in[bit / 8] >> (8 - x->data_wires - bit % 8);
			byte = byte << 1 | (lines >> 1 & 1);
		}
		x->in[i] = byte;
	}
}

static int sim_read_in_pieces(struct sim_chip *chip, const struct sim_xfer *x, u32 size)
{
	struct sim_xfer piece;
	u32 done;
	int ret;

	for (done = 0; done < x->len; done += piece.len) {
		piece = *x;
		piece.addr += done;
		piece.in += done;
		piece.len = min(size, x->len - done);
		ret = sim_cycle(chip, &piece);
		if (ret)
			return ret;
	}

	return 0;
}

static int sim_issue_read(struct sim_chip *chip, struct sim_xfer *x, bool mapped, bool fast)
{
	const struct sim_quirks *quirks = &chip->bus->quirks;
	int ret;

	if (quirks->split_reads && x->addr_bytes && !mapped)
		ret = sim_read_in_pieces(chip, x, quirks->split_reads);
	else
		ret = sim_cycle(chip, x);

	if (quirks->aligned_reads && !fast && x->data_wires > 1)
		sim_sample_one(x, sim_idle_lines(chip));
	else if (quirks->garbles_dual && x->data_wires == 2)
		sim_sample_four(x, sim_idle_lines(chip));

	return ret;
}

/* A write enable or a status poll that the controller adds to @x by itself. */
static struct sim_xfer sim_own_command(const struct sim_xfer *x, u8 opcode)
{
	return (struct sim_xfer){
		.opcode = opcode,
		.cmd_wires = x->cmd_wires,
		.data_wires = x->cmd_wires,
		.hz = x->hz,
	};
}

/*
 * Real controllers poll without a pause. The model skips the polls that would only find the
 * chip busy.
 */
static int sim_poll_until_ready(struct sim_chip *chip, const struct sim_xfer *x, u32 timeout_ms)
{
	ktime_t now, next, deadline = ktime_add_ms(x->end, timeout_ms);
	struct sim_xfer poll;
	u8 status;
	int ret;

	do {
		sim_lock(chip->bus);
		now = sim_now();
		next = sim_busy(chip) ? min(chip->job.end, deadline) : now;
		sim_unlock(chip->bus);
		sim_wait(now, next);

		poll = sim_own_command(x, 0x05);
		poll.in = &status;
		poll.len = 1;
		ret = sim_cycle(chip, &poll);
		if (ret || !(status & SIM_WIP))
			return ret;
		sim_wait(poll.end, ktime_add_us(poll.end, SIM_POLL_GAP_US));
	} while (poll.end < deadline);

	return -ETIMEDOUT;
}

static int sim_issue_write(struct sim_chip *chip, struct sim_xfer *x)
{
	const struct sim_quirks *quirks = &chip->bus->quirks;
	bool chip_erase = x->opcode == 0x60 || x->opcode == 0xc7;
	bool program = x->addr_bytes && x->len;
	bool change = x->addr_bytes || x->len;
	struct sim_xfer enable;
	int ret;

	if (quirks->swallows_wren && (x->opcode == 0x06 || x->opcode == 0x04))
		return 0;

	if ((quirks->swallows_wren && (change || chip_erase)) || (quirks->adds_wren && program)) {
		enable = sim_own_command(x, 0x06);
		ret = sim_cycle(chip, &enable);
		if (ret)
			return ret;
	}

	if (quirks->narrow_writes)
		x->data_wires = 1;
	ret = sim_cycle(chip, x);
	if (ret)
		return ret;

	if (quirks->polls_itself == SIM_POLLS_ERASES_TOO && change)
		return sim_poll_until_ready(chip, x, SIM_ERASE_TIMEOUT_MS);
	if (quirks->polls_itself == SIM_POLLS_WRITES && program)
		return sim_poll_until_ready(chip, x, SIM_WRITE_TIMEOUT_MS);

	return 0;
}

/* Send @x with all the quirks. x->hz is the requested clock, and @mapped means a direct mapping. */
int sim_issue(struct sim_chip *chip, struct sim_xfer *x, bool mapped)
{
	bool fast = sim_fast_read(chip, x);

	x->hz = sim_real_hz(chip, x->hz, fast);
	if (x->in)
		return sim_issue_read(chip, x, mapped, fast);

	return sim_issue_write(chip, x);
}
