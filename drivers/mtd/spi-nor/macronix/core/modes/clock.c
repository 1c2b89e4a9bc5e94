// SPDX-License-Identifier: GPL-2.0
/*
 * Finding out whether the controller follows a lower clock. Some controllers refuse one. Others
 * accept it and run as fast as before, which only timing a transfer can show.
 */

#include "../chip.h"

/* The slower of the two clocks that are compared is this many times slower. */
#define MX_TEST_DIVIDER		4
/* The quickest of so many runs counts, as the processor may be taken away. */
#define MX_TEST_RUNS		3

/*
 * Time the read of one page at @hz. The read must be legal even if the controller ignores @hz. A
 * read of the array is preferred to one of SFDP, since a controller may clock only that kind by
 * another path.
 */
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

/*
 * Time the same read at two clocks. The controller @follows if the slower read takes at least
 * half of the expected difference longer.
 */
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

/*
 * Can the driver do without a lower clock, both for the best reads and for the proven ones that
 * it uses until then?
 */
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

/* If the reads need a lower clock, find out how to get one. @dc is the chip's present setting. */
int mx_settle_clocking(struct mx_chip *chip, u8 dc)
{
	struct mx_modes *modes = &chip->modes;
	bool follows;
	int ret;

	/* With macronix,keep-clock the controller is not tested. mx_log_reads() warns instead. */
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

/*
 * Lower the clock to the part's limit for commands. If the controller refuses that, the plan
 * will find no legal read, and the set-up fails there.
 */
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
