// SPDX-License-Identifier: GPL-2.0
/* The parts. One entry here makes every case that fits a part run on it. */

#include "test.h"

#define CAPABILITIES	((1 << CAPABILITY_BITS) - 1)

#define E_FAMILY	(HAS_QUAD | HAS_BP_LEVELS | HAS_OTP | HAS_FAIL_FLAGS | HAS_STICKY_FLAGS | \
			 HAS_WPSEL | HAS_CONTINUOUS_PROGRAM | HAS_MEGABYTES)
#define G_FAMILY	(HAS_QUAD | HAS_QPI | HAS_DTR | HAS_4BYTE | HAS_CONFIG | HAS_BP_LEVELS | \
			 HAS_OTP | HAS_FAIL_FLAGS | HAS_SUSPEND | HAS_WPSEL | HAS_SPB | \
			 HAS_FACTORY_MODE | HAS_MEGABYTES)
#define LARGE_G		(G_FAMILY | HAS_NARROW_DTR | HAS_166_MHZ | HAS_4BYTE_IN_SUSPEND | \
			 HAS_FREEZE | HAS_PASSWORD | HAS_FAST_BOOT | HAS_LONG_RESET | \
			 HAS_QUICK_BLOCK_ERASE)

const struct part parts[] = {
	{
		.name = "mx25l512e",
		.traits = P512E | ONE_PER_FAMILY,
		.size = 64 * K,
		.jedec_id = "c22010", .device_id = "05", .sfdp_len = 0x70,
		.bp_kib = { 0, 64, 64, 64 },
		.example = { "1S-1S-2S", 80 },
		.speed = { .mhz = 80, .wires = 2, .program_wires = 1, .top_mhz = 104,
			   .page_us = 600, .block_ms = 400 },
	}, {
		.name = "mx25l25835e",
		.traits = E_FAMILY | HAS_TWO_DIES | P25835E | ONE_PER_FAMILY,
		.size = 16 * M,
		.jedec_id = "c22018", .device_id = "17", .sfdp_len = 0x70,
		.bp_kib = { 0, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 16384, 16384, 16384,
			    16384, 16384, 16384, 16384 },
		.erase_mix = { 18, 0, 1 },
		.example = { "1S-4S-4S", 70 },
		.speed = { .mhz = 70, .wires = 4, .program_wires = 1, .top_mhz = 104,
			   .page_us = 1400, .block_ms = 700 },
	}, {
		.name = "kh25l25645g",
		.traits = G_FAMILY | HAS_FREEZE_FOREVER | P25645G,
		.size = 32 * M,
		.jedec_id = "c22019", .device_id = "18", .sfdp_len = 0x120,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 32768,
			    32768, 32768, 32768, 32768 },
		.ohms = { 30, 45, 90, 15 },
		.erase_mix = { 2, 4, 0 },
		.example = { "1S-1S-4S", 133 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 4, .top_mhz = 120,
			   .dtr_mhz = 84, .page_us = 250, .block_ms = 360 },
	}, {
		.name = "mx25l51245g",
		.traits = LARGE_G | P51245G | ONE_PER_FAMILY | ONCE,
		.size = 64 * M,
		.jedec_id = "c2201a", .device_id = "19", .sfdp_len = 0x120, .config = 7,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
			    65536, 65536, 65536, 65536 },
		.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 4, .top_mhz = 133,
			   .dtr_mhz = 100, .page_us = 250, .block_ms = 280 },
	}, {
		.name = "mx66l1g45g",
		.traits = LARGE_G | P1G45G,
		.size = 128 * M,
		.jedec_id = "c2201b", .device_id = "1a", .sfdp_len = 0x120, .config = 7,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
			    131072, 131072, 131072, 131072 },
		.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4D-4D", 83 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 4, .top_mhz = 133,
			   .dtr_mhz = 83, .page_us = 250, .block_ms = 280 },
	},
};

const size_t n_parts = ARRAY_SIZE(parts);
const struct part *part;

const struct part *find_part(const char *name)
{
	EACH_PART(p)
		if (!strcmp(p->name, name))
			return p;

	FAIL("no part %s", name);
}

bool parts_alike(const struct part *a, const struct part *b)
{
	return !((a->traits ^ b->traits) & CAPABILITIES);
}

bool part_meets(const struct part *p, uint64_t choice)
{
	uint64_t met = p->traits | WITHOUT(~p->traits & CAPABILITIES);
	const struct part *first = parts;

	while (!parts_alike(first, p))
		first++;
	if (first == p)
		met |= ONE_PER_VARIANT;

	return !(choice & ~met);
}

/* The run's seed, varied so that each part gets other random steps. */
uint32_t part_seed(void)
{
	return setting("SEED", 1) + (1U << (part - parts) % 32);
}
