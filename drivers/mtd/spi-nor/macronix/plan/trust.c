// SPDX-License-Identifier: GPL-2.0
/*
 * Which read modes give true data. A controller's word is not enough: some accept
 * two wires or DTR, and then sample something else. A board that works with the
 * stock driver vouches for the mode that it uses there, and matching SFDP vouches
 * for one wire. Any other mode must be proven.
 */

#include "plan.h"

void mx_plan_trust(struct mx_plan *plan)
{
	static const u8 stock_order[] = {
		MX_READ_1_4_4, MX_READ_1_1_4, MX_READ_1_2_2, MX_READ_1_1_2,
	};
	struct mx_read read;
	unsigned int i;

	plan->trust.given = MX_ONE_WIRE_MODES;
	if (!plan->part->family->stock_reads_wide)
		return;

	for (i = 0; i < ARRAY_SIZE(stock_order); i++) {
		if (mx_build_read(plan, stock_order[i], 0, mx_addr_nbytes(plan->part),
				  plan->board.hz, &read)) {
			plan->trust.given |= BIT(stock_order[i]);
			return;
		}
	}
}

/* For a mode that the part has. */
bool mx_is_trusted(const struct mx_plan *plan, enum mx_mode mode, u8 dc)
{
	const struct mx_latency *latency = plan->part->latency[mode];
	const struct mx_trust *trust = &plan->trust;

	if (trust->given & BIT(mode) && latency[dc].dummy == latency[0].dummy)
		return true;

	return trust->proven & BIT(mode) && latency[dc].dummy == trust->proven_dummy[mode];
}

void mx_record_proof(struct mx_plan *plan, enum mx_mode mode, u8 dc, bool works)
{
	struct mx_trust *trust = &plan->trust;

	if (works) {
		trust->proven |= BIT(mode);
		trust->proven_dummy[mode] = plan->part->latency[mode][dc].dummy;
	} else {
		trust->proven &= ~BIT(mode);
		trust->rejected |= BIT(mode);
	}
}
