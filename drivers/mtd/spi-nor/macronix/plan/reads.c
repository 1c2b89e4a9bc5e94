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

/* The highest clock of @mode; 0 if the part lacks it. */
static u32 mx_read_hz(const struct mx_plan *plan, enum mx_mode mode, u8 dc)
{
	const struct mx_latency *latency = plan->part->latency[mode];

	return latency ? mx_limit_hz(plan, latency[dc].mhz, latency[dc].mhz_3v) : 0;
}

/* Build the fastest of @modes that is legal at the dummy cycles and clock of @at. */
bool mx_best_read(const struct mx_plan *plan, const struct mx_reads *at, u32 modes,
		  u8 addr_nbytes, struct mx_read *read)
{
	/* By width, then with the shortest lead-in; single rate wins a tie. */
	static const u8 order[] = {
		MX_READ_1_4_4_DTR, MX_READ_1_4_4, MX_READ_1_1_4, MX_READ_1_2_2_DTR,
		MX_READ_1_2_2, MX_READ_1_1_2, MX_READ_1_1_1_DTR, MX_READ_SLOW, MX_READ_1_1_1,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(order); i++) {
		if (modes & BIT(order[i]) && at->hz <= mx_read_hz(plan, order[i], at->dc) &&
		    mx_build_read(plan, order[i], at->dc, addr_nbytes, read)) {
			read->hz = at->hz;
			return true;
		}
	}

	return false;
}

/* Where the dummy cycles of 0Bh are no whole bytes, that leaves 03h at its own clock. */
static bool mx_one_wire_read(const struct mx_plan *plan, struct mx_reads *reads)
{
	if (mx_best_read(plan, reads, MX_ONE_WIRE_MODES, 3, &reads->one_wire))
		return true;
	if (plan->board.keep_clock)
		return false;

	reads->one_wire.hz = mx_read_hz(plan, MX_READ_SLOW, reads->dc);

	return mx_build_read(plan, MX_READ_SLOW, reads->dc, 3, &reads->one_wire);
}

/* Fill in @reads for its dummy cycles and clock. Returns false if some are missing. */
static bool mx_fill_reads(const struct mx_plan *plan, u32 modes, struct mx_reads *reads)
{
	if (!mx_best_read(plan, reads, modes, mx_addr_nbytes(plan->part), &reads->main))
		return false;

	/* QE is set only for the sake of the main read. */
	modes &= MX_SDR_MODES;
	if (!(BIT(reads->main.mode) & MX_QUAD_MODES))
		modes &= ~MX_QUAD_MODES;
	mx_best_read(plan, reads, modes & plan->part->family->suspend_reads_4b, 4, &reads->high);
	if (plan->features & MX_HAS_SUSPEND)
		mx_best_read(plan, reads, modes, 3, &reads->low);

	return mx_one_wire_read(plan, reads);
}

/* A controller that names no clock reports zero. */
static u64 mx_throughput(enum mx_mode mode, u32 hz)
{
	return (u64)max(hz, 1U) * mx_mode_bits_per_clock(mode);
}

/* Every mode's own limit is tried as the clock. The default dummy cycles win a tie. */
static bool mx_search_reads(struct mx_plan *plan, u32 modes, u32 dc_settings, u32 min_hz)
{
	unsigned int dc, mode;
	u64 best = 0;

	for (dc = 0; dc < mx_field_values(plan->part->family->fields.dc); dc++) {
		if (!(dc_settings & BIT(dc)))
			continue;

		for (mode = 0; mode < MX_READ_MODES; mode++) {
			u32 limit = mx_read_hz(plan, mode, dc);
			u32 hz = min(mx_command_hz(plan), limit);
			struct mx_reads reads;

			if (!(modes & BIT(mode)) || !limit || hz < min_hz ||
			    mx_throughput(mode, hz) <= best)
				continue;

			reads = (struct mx_reads){ .dc = dc, .hz = hz };
			if (mx_fill_reads(plan, modes, &reads) &&
			    mx_throughput(reads.main.mode, hz) > best) {
				best = mx_throughput(reads.main.mode, hz);
				plan->reads = reads;
			}
		}
	}

	return best;
}

/* Set plan->reads to the best legal throughput among @modes and @dc_settings. */
int mx_plan_reads(struct mx_plan *plan, u32 modes, u32 dc_settings)
{
	u32 min_hz = plan->nor->spimem->spi->controller->min_speed_hz;

	if (plan->board.keep_clock &&
	    mx_search_reads(plan, modes, dc_settings, mx_command_hz(plan)))
		return 0;

	return mx_search_reads(plan, modes, dc_settings, min_hz) ? 0 : -EOPNOTSUPP;
}
