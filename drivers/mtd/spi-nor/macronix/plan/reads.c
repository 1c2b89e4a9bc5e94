// SPDX-License-Identifier: GPL-2.0
/* Choosing read modes, dummy cycles and the clock. */

#include <linux/units.h>

#include "plan.h"

static u32 mx_limit_hz(const struct mx_plan *plan, u8 mhz, u8 mhz_3v)
{
	if (plan->board.from_3v && mhz_3v)
		return mhz_3v * HZ_PER_MHZ;

	return mhz * HZ_PER_MHZ;
}

/* The highest clock that the board and the part allow for any command. */
u32 mx_command_hz(const struct mx_plan *plan)
{
	return min(plan->board.hz, mx_limit_hz(plan, plan->part->mhz, plan->part->mhz_3v));
}

/* The clock of the SPI device, and so of all commands that do not have their own. */
u32 mx_device_hz(const struct mx_plan *plan)
{
	return plan->clocking == MX_CLOCK_BY_OP ? mx_command_hz(plan) : plan->reads.hz;
}

/* Does any of @reads count on a clock below the board's? */
bool mx_lowers_clock(const struct mx_plan *plan, const struct mx_reads *reads)
{
	return reads->one_wire.hz < plan->board.hz;
}

/* The highest clock of @mode; 0 if the part lacks it. */
u32 mx_read_hz(const struct mx_plan *plan, enum mx_mode mode, u8 dc)
{
	const struct mx_latency *latency = plan->part->latency[mode];

	return latency ? mx_limit_hz(plan, latency[dc].mhz, latency[dc].mhz_3v) : 0;
}

/**
 * struct mx_search - one search for the best reads
 * @plan: what it is for
 * @modes: the modes that it may use at the dummy cycles that it is at
 * @lowest_hz: the lowest clock that it may ask for
 */
struct mx_search {
	const struct mx_plan *plan;
	u32 modes;
	u32 lowest_hz;
};

static u32 mx_allowed_modes(const struct mx_plan *plan, enum mx_choice choice, u8 dc)
{
	unsigned int mode;
	u32 modes = 0;

	for (mode = 0; mode < MX_READ_MODES; mode++) {
		if (!(plan->modes & BIT(mode)) || !plan->part->latency[mode])
			continue;
		if (mx_is_trusted(plan, mode, dc) ||
		    (choice == MX_UNPROVEN_TOO && !(plan->trust.rejected & BIT(mode))))
			modes |= BIT(mode);
	}

	return modes;
}

static bool mx_try_read(const struct mx_plan *plan, enum mx_mode mode, u8 dc, u8 addr_nbytes,
			u32 hz, struct mx_read *read)
{
	if (hz > mx_read_hz(plan, mode, dc) ||
	    !mx_build_read(plan, mode, dc, addr_nbytes, hz, read))
		return false;

	read->proven = mx_is_trusted(plan, mode, dc);

	return true;
}

/*
 * On one wire 0Bh comes first, as some controllers map only that. Others move less
 * at a time with it; there a board that reads with 03h on stock keeps doing so.
 */
static void mx_weigh_slow_read(const struct mx_plan *plan, u8 dc, struct mx_read *fast)
{
	struct mx_read slow;

	if (!plan->board.fast_read &&
	    mx_try_read(plan, MX_READ_SLOW, dc, fast->op.addr.nbytes, fast->hz, &slow) &&
	    mx_bytes_per_transfer(plan, &slow) > mx_bytes_per_transfer(plan, fast))
		*fast = slow;
}

/* Build the fastest of @modes that is legal at the dummy cycles and clock of @at. */
static bool mx_best_read(const struct mx_plan *plan, const struct mx_reads *at, u32 modes,
			 u8 addr_nbytes, struct mx_read *read)
{
	/* By width, then with the shortest lead-in; single rate wins a tie. */
	static const u8 order[] = {
		MX_READ_1_4_4_DTR, MX_READ_1_4_4, MX_READ_1_1_4, MX_READ_1_2_2_DTR,
		MX_READ_1_2_2, MX_READ_1_1_2, MX_READ_1_1_1_DTR, MX_READ_1_1_1, MX_READ_SLOW,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(order); i++) {
		if (!(modes & BIT(order[i])) ||
		    !mx_try_read(plan, order[i], at->dc, addr_nbytes, at->hz, read))
			continue;

		if (order[i] == MX_READ_1_1_1 && modes & BIT(MX_READ_SLOW))
			mx_weigh_slow_read(plan, at->dc, read);
		return true;
	}

	return false;
}

/* Where the dummy cycles of 0Bh are no whole bytes, that leaves 03h at its own clock. */
static bool mx_one_wire_read(const struct mx_search *search, struct mx_reads *reads)
{
	const struct mx_plan *plan = search->plan;
	u32 slow_hz = mx_read_hz(plan, MX_READ_SLOW, reads->dc);

	if (mx_best_read(plan, reads, search->modes & MX_ONE_WIRE_MODES, 3, &reads->one_wire))
		return true;

	return slow_hz < reads->hz && slow_hz >= search->lowest_hz &&
	       mx_try_read(plan, MX_READ_SLOW, reads->dc, 3, slow_hz, &reads->one_wire);
}

/* Fill in @reads for its dummy cycles and clock. Returns false if some are missing. */
static bool mx_fill_reads(const struct mx_search *search, struct mx_reads *reads)
{
	const struct mx_plan *plan = search->plan;
	u32 modes = search->modes;

	if (!mx_best_read(plan, reads, modes, mx_addr_nbytes(plan->part), &reads->main))
		return false;

	if (plan->features & MX_HAS_SUSPEND) {
		/* QE is set only for the sake of the main read. */
		modes &= MX_SDR_MODES;
		if (!(BIT(reads->main.mode) & MX_QUAD_MODES))
			modes &= ~MX_QUAD_MODES;

		mx_best_read(plan, reads, modes & plan->part->family->suspend_reads_4b, 4,
			     &reads->high);
		/* An extended address that cannot be cleared would lead it astray. */
		if (!(plan->part->family->features & ~plan->features & MX_HAS_EAR))
			mx_best_read(plan, reads, modes, 3, &reads->low);
	}

	return mx_one_wire_read(search, reads);
}

/* A controller that names no clock reports zero. */
static u64 mx_throughput(enum mx_mode mode, u32 hz)
{
	return (u64)max(hz, 1U) * mx_mode_bits_per_clock(mode);
}

/* Every mode's own limit is tried as the clock. The default dummy cycles win a tie. */
static bool mx_search_reads(const struct mx_plan *plan, enum mx_choice choice, u32 lowest_hz,
			    struct mx_reads *best_reads)
{
	struct mx_search search = { .plan = plan, .lowest_hz = lowest_hz };
	unsigned int dc, mode;
	u64 best = 0;

	for (dc = 0; dc < mx_field_values(plan->part->family->fields.dc); dc++) {
		if (!(plan->dc_settings & BIT(dc)))
			continue;

		search.modes = mx_allowed_modes(plan, choice, dc);
		for (mode = 0; mode < MX_READ_MODES; mode++) {
			u32 hz = min(mx_command_hz(plan), mx_read_hz(plan, mode, dc));
			struct mx_reads reads;

			if (!(search.modes & BIT(mode)) || hz < lowest_hz ||
			    mx_throughput(mode, hz) <= best)
				continue;

			reads = (struct mx_reads){ .dc = dc, .hz = hz };
			if (mx_fill_reads(&search, &reads) &&
			    mx_throughput(reads.main.mode, hz) > best) {
				best = mx_throughput(reads.main.mode, hz);
				*best_reads = reads;
			}
		}
	}

	return best;
}

/* Find the reads with the best legal throughput. */
int mx_plan_reads(const struct mx_plan *plan, enum mx_choice choice, struct mx_reads *reads)
{
	u32 lowest_hz = plan->nor->spimem->spi->controller->min_speed_hz;

	if (plan->clocking == MX_CLOCK_FIXED || plan->clocking == MX_CLOCK_UNNEEDED)
		lowest_hz = plan->board.hz;
	else if (plan->board.keep_clock &&
		 mx_search_reads(plan, choice, mx_command_hz(plan), reads))
		return 0;

	return mx_search_reads(plan, choice, lowest_hz, reads) ? 0 : -EOPNOTSUPP;
}
