// SPDX-License-Identifier: GPL-2.0
/* What can be made to go wrong with a transfer, between the controller and the chip. */

#include "chip.h"

/* The bits of a byte that go over SIO2 and SIO3 */
#define SIM_UPPER_WIRES	0xcc

/*
 * The power goes before, during or just after @x. A program then has only the
 * start of its data, and a read gives only the start of its answer.
 */
static void sim_transfer_and_cut(struct sim_chip *chip, struct sim_xfer *x)
{
	u32 when = sim_random(chip) % 4;
	u32 len = x->len, done = len;

	if (when == 0)
		x->unheard = true;
	else if (when < 3 && len > 1)
		done = 1 + sim_random(chip) % (len - 1);

	if (chip->flags[x->opcode] & C_PAGE)
		x->len = done;
	sim_transfer(chip, x);
	x->len = len;
	if (x->in)
		memset(x->in + done, sim_undriven(chip, x), len - done);

	sim_kill(chip);
}

static int sim_transfer_with_faults(struct sim_chip *chip, struct sim_xfer *x)
{
	struct sim_knobs *knobs = &chip->knobs;
	bool fails = sim_nth(&knobs->fail_transfer);
	bool cut = sim_nth(&knobs->cut_transfer);

	if (fails && knobs->fail_repeat) {
		knobs->fail_repeat--;
		knobs->fail_transfer = 1;
	}
	if (sim_nth(&knobs->miss_transfer))
		x->unheard = true;
	if (sim_nth(&knobs->silent_transfer))
		knobs->silent = 1;
	if (sim_nth(&knobs->reset_transfer))
		sim_stray_reset(chip, x->start);

	if (fails && !knobs->fail_late) {
		sim_advance(chip, x->start);
		if (cut)
			sim_kill(chip);
	} else if (cut) {
		sim_transfer_and_cut(chip, x);
	} else {
		sim_transfer(chip, x);
	}

	return fails ? -EIO : 0;
}

/*
 * SIO2 and SIO3 are not wired. The chip finds them pulled up, as WP# and HOLD#
 * must be, and the host reads its own idle levels.
 */
static int sim_transfer_on_two_wires(struct sim_chip *chip, struct sim_xfer *x)
{
	u8 idle = sim_idle_lines(chip) * 0x11 & SIM_UPPER_WIRES;
	struct sim_xfer heard = *x;
	u8 *out = NULL;
	int ret;
	u32 i;

	if (x->cmd_wires == 4)
		heard.opcode |= SIM_UPPER_WIRES;
	if (x->addr_wires == 4 && x->addr_bytes) {
		heard.addr |= SIM_UPPER_WIRES * 0x01010101U >> (x->addr_bytes == 3 ? 8 : 0);
		heard.mode_bits |= SIM_UPPER_WIRES;
	}
	if (x->data_wires == 4 && x->out) {
		out = sim_alloc(x->len);
		for (i = 0; i < x->len; i++)
			out[i] = x->out[i] | SIM_UPPER_WIRES;
		heard.out = out;
	}

	ret = sim_transfer_with_faults(chip, &heard);
	sim_free(out);
	for (i = 0; x->data_wires == 4 && x->in && i < x->len; i++)
		x->in[i] = (x->in[i] & ~SIM_UPPER_WIRES) | idle;

	return ret;
}

/* Takes @x from the controller to the chip. Returns what the controller will report. */
int sim_carry(struct sim_chip *chip, struct sim_xfer *x)
{
	struct sim_knobs *knobs = &chip->knobs;
	int ret = 0;

	chip->counts.transfers++;
	if (chip->cfg.quad_unwired)
		ret = sim_transfer_on_two_wires(chip, x);
	else if (knobs->fail_transfer | knobs->miss_transfer | knobs->reset_transfer |
		 knobs->silent_transfer | knobs->cut_transfer)
		ret = sim_transfer_with_faults(chip, x);
	else
		sim_transfer(chip, x);

	/* Only register reads are falsified: no driver could notice false array data. */
	if (x->in && !(chip->flags[x->opcode] & C_ARRAY)) {
		chip->counts.register_reads++;
		if (sim_nth(&knobs->float_read))
			memset(x->in, knobs->float_value, x->len);
	}
	if (x->in && knobs->stuck_byte <= U8_MAX)
		memset(x->in, knobs->stuck_byte, x->len);

	return ret;
}
