// SPDX-License-Identifier: GPL-2.0
/*
 * Does the controller follow a lower clock? Some refuse one, and some accept it
 * and go on as before. Only a stopwatch shows the second kind.
 */

#include "../chip.h"

/* The slower of the two clocks that are compared is this many times slower. */
#define MX_TEST_DIVIDER		4
/* The quickest of so many runs counts, as the processor may be taken away. */
#define MX_TEST_RUNS		3

/* Time a read that is legal whatever the clock does. The array's is preferred: it may be mapped. */
static int mx_time_read(struct mx_chip *chip, u8 dc, u32 hz, u64 *ns)
{
	struct mx_range page = { 0, MX_PAGE_SIZE };
	struct mx_read read;
	int run, ret;
	u64 start;

	if (!mx_build_read(chip, MX_READ_1_1_1, dc, 3, hz, &read)) {
		if (chip->part->no_sfdp)
			return -EOPNOTSUPP;
		mx_build_op(chip, &mx_commands[MX_CMD_READ_SFDP], 0, &read.op);
	}
	read.op.hz = hz;

	*ns = U64_MAX;
	for (run = 0; run < MX_TEST_RUNS; run++) {
		start = mx_now(chip);
		ret = mx_transfer_all(chip, &read.op, page, chip->bus.buf);
		if (ret)
			return ret;
		*ns = min(*ns, mx_now(chip) - start);
	}

	return 0;
}

static u64 mx_page_ns(u32 hz)
{
	return div_u64(8ULL * MX_PAGE_SIZE * NSEC_PER_SEC, hz);
}

/* Time the same read at two clocks. The slower must take half of the expected time longer. */
static int mx_clock_follows(struct mx_chip *chip, u8 dc, bool *follows)
{
	u32 fast_hz = min(mx_command_hz(chip), mx_read_hz(chip, MX_READ_1_1_1, dc));
	u32 slow_hz = max(fast_hz / MX_TEST_DIVIDER, chip->board.min_hz);
	u64 fast_ns, slow_ns;
	int ret;

	*follows = false;
	if (slow_hz >= fast_hz || !mx_clock_is_accepted(chip, fast_hz) ||
	    !mx_clock_is_accepted(chip, slow_hz))
		return 0;

	ret = mx_time_read(chip, dc, slow_hz, &slow_ns);
	if (ret)
		return ret;
	ret = mx_time_read(chip, dc, fast_hz, &fast_ns);
	if (ret)
		return ret;

	*follows = slow_ns >= fast_ns + (mx_page_ns(slow_hz) - mx_page_ns(fast_hz)) / 2;

	return 0;
}

/* Can the best reads, and some for the time until those are proven, do without a lower clock? */
static bool mx_needs_no_lower_clock(struct mx_chip *chip)
{
	struct mx_reads reads;

	if (mx_plan_reads(chip, MX_UNPROVEN_TOO, &reads) || reads.one_wire.op.hz < chip->board.hz)
		return false;

	chip->modes.clocking = MX_CLOCK_UNNEEDED;
	if (!mx_plan_reads(chip, MX_ONLY_PROVEN, &reads))
		return true;
	chip->modes.clocking = MX_CLOCK_UNTESTED;

	return false;
}

/* Find out how a lower clock is to be had, if reads need one. The chip has the dummy cycles @dc. */
int mx_settle_clocking(struct mx_chip *chip, u8 dc)
{
	struct mx_modes *modes = &chip->modes;
	bool follows;
	int ret;

	/* A board that says that it keeps its clock is warned, and not second-guessed. */
	if (chip->board.keep_clock)
		return 0;

	if (chip->board.op_clock)
		modes->clocking = MX_CLOCK_BY_OP;
	/* The allowed modes may have changed since it was found unneeded. */
	if (modes->clocking == MX_CLOCK_UNNEEDED)
		modes->clocking = MX_CLOCK_UNTESTED;
	if (modes->clocking != MX_CLOCK_UNTESTED || mx_needs_no_lower_clock(chip))
		return 0;

	ret = mx_clock_follows(chip, dc, &follows);
	if (ret)
		return ret;
	modes->clocking = follows ? MX_CLOCK_BY_DEVICE : MX_CLOCK_FIXED;

	return 0;
}

/* If the controller insists on the board's clock, no read will be found legal at it. */
void mx_use_command_clock(struct mx_chip *chip)
{
	u32 hz = mx_command_hz(chip);

	if (hz == chip->board.hz || mx_clock_is_accepted(chip, hz))
		mx_set_clock(chip, hz);
}

/* Commands share the clock of the reads, unless each read can have its own. */
void mx_use_read_clock(struct mx_chip *chip)
{
	const struct mx_modes *modes = &chip->modes;

	mx_set_clock(chip, modes->clocking == MX_CLOCK_BY_OP ? mx_command_hz(chip) : modes->reads.hz);
}

bool mx_read_clock_is_legal(const struct mx_chip *chip)
{
	const struct mx_reads *reads = &chip->modes.reads;

	return reads->hz <= mx_read_hz(chip, reads->main.mode, reads->dc);
}
