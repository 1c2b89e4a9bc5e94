// SPDX-License-Identifier: GPL-2.0
/*
 * Does the controller follow a lower clock? Some refuse one, and some accept it
 * and go on as before. Only a stopwatch shows the second kind.
 */

#include <linux/math64.h>

#include "chip.h"

/* The slower of the two clocks that are compared is this many times slower. */
#define MX_TEST_DIVIDER		4
/* The quickest of so many runs counts, as the processor may be taken away. */
#define MX_TEST_RUNS		3

/* A read that is legal whatever the clock does. The array's comes first, as it may be mapped. */
static void mx_test_read(const struct mx_plan *plan, u8 dc, struct mx_read *read)
{
	if (mx_build_read(plan, MX_READ_1_1_1, dc, 3, plan->board.hz, read))
		return;

	mx_build_op(plan->part, plan->commands[MX_CMD_READ_SFDP], 0, NULL, &read->op);
}

static int mx_time_read(struct mx_chip *chip, const struct mx_read *read, s64 *ns)
{
	struct mx_range piece;
	ktime_t start;
	int run, ret;

	*ns = S64_MAX;
	for (run = 0; run < MX_TEST_RUNS; run++) {
		start = ktime_get();
		for (piece.start = 0; piece.start < MX_PAGE_SIZE; piece.start += piece.len) {
			piece.len = MX_PAGE_SIZE - piece.start;
			ret = mx_read_piece(chip, read, &piece, chip->plan.nor->bouncebuf);
			if (ret)
				return ret;
		}
		*ns = min(*ns, ktime_to_ns(ktime_sub(ktime_get(), start)));
	}

	return 0;
}

static s64 mx_page_ns(u32 hz)
{
	return div_u64(8ULL * MX_PAGE_SIZE * NSEC_PER_SEC, hz);
}

/* Time the same read at two clocks. @fast_hz must be legal for it. */
static int mx_clock_follows(struct mx_chip *chip, u8 dc, u32 fast_hz, bool *follows)
{
	const struct mx_plan *plan = &chip->plan;
	u32 lowest_hz = plan->nor->spimem->spi->controller->min_speed_hz;
	u32 slow_hz = max(fast_hz / MX_TEST_DIVIDER, lowest_hz);
	struct mx_read read;
	s64 fast_ns, slow_ns;
	int ret;

	*follows = false;
	mx_test_read(plan, dc, &read);

	if (slow_hz >= fast_hz || mx_try_clock(chip, slow_hz))
		return 0;
	ret = mx_time_read(chip, &read, &slow_ns);
	if (ret)
		return ret;

	if (mx_try_clock(chip, fast_hz))
		return 0;
	ret = mx_time_read(chip, &read, &fast_ns);
	if (ret)
		return ret;

	*follows = 2 * (slow_ns - fast_ns) >= mx_page_ns(slow_hz) - mx_page_ns(fast_hz);

	return 0;
}

/* Settle plan.clocking. The chip is idle, with the dummy cycles @dc. */
int mx_test_clock(struct mx_chip *chip, u8 dc)
{
	struct mx_plan *plan = &chip->plan;
	u32 fast_hz = min(mx_command_hz(plan), mx_read_hz(plan, MX_READ_1_1_1, dc));
	bool follows;
	int ret;

	ret = mx_clock_follows(chip, dc, fast_hz, &follows);
	if (ret)
		return ret;

	plan->clocking = follows ? MX_CLOCK_BY_SETUP : MX_CLOCK_FIXED;

	return mx_set_clock(chip, follows ? mx_command_hz(plan) : plan->board.hz);
}
