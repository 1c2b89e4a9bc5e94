// SPDX-License-Identifier: GPL-2.0
/* What can be made to go wrong with a transfer, between the controller and the chip. */

#include <linux/string.h>

#include "mxsim.h"

/*
 * The power goes before, during or just after @x. A program then has only the
 * start of its data, and a read gives only the start of its answer.
 */
static void sim_transfer_and_cut(struct sim_chip *chip, struct sim_xfer *x)
{
	u32 when = prandom_u32_state(&chip->random) % 4;
	u32 len = x->len, done = len;

	if (when == 0)
		x->unheard = true;
	else if (when < 3 && len > 1)
		done = 1 + prandom_u32_state(&chip->random) % (len - 1);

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

/* Takes @x from the controller to the chip. Returns what the controller will report. */
int sim_carry(struct sim_chip *chip, struct sim_xfer *x)
{
	struct sim_knobs *knobs = &chip->knobs;
	int ret = 0;

	lockdep_assert_held(&chip->bus->lock);
	chip->counts.transfers++;
	if (knobs->fail_transfer | knobs->miss_transfer | knobs->reset_transfer |
	    knobs->silent_transfer | knobs->cut_transfer)
		ret = sim_transfer_with_faults(chip, x);
	else
		sim_transfer(chip, x);

	/* Array reads are spared, as no driver could tell. */
	if (x->in && !(chip->flags[x->opcode] & C_ARRAY)) {
		chip->counts.register_reads++;
		if (sim_nth(&knobs->float_read))
			memset(x->in, knobs->float_value, x->len);
	}

	return ret;
}
