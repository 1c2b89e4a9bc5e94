// SPDX-License-Identifier: GPL-2.0
/* The parts. One entry here makes every case that fits a part run on it. */

#include "test.h"

/* The quick suites in which the opt-in parts differ most. "make test-parts" runs them all. */
#define ALWAYS_ON_OPT_IN	",probe,modes,otp,devicetree,"

#define E_FAMILY	(HAS_QUAD | HAS_BP_LEVELS | HAS_OTP | HAS_FAIL_FLAGS | HAS_STICKY_FLAGS | \
			 HAS_WPSEL | HAS_CONTINUOUS_PROGRAM | HAS_MEGABYTES | HAS_3_VOLTS | \
			 HAS_RESET_PIN)
#define G_FAMILY	(HAS_QUAD | HAS_QPI | HAS_DTR | HAS_4BYTE | HAS_CONFIG | HAS_BP_LEVELS | \
			 HAS_OTP | HAS_FAIL_FLAGS | HAS_SUSPEND | HAS_WPSEL | HAS_SPB | \
			 HAS_FACTORY_MODE | HAS_MEGABYTES | HAS_3_VOLTS | HAS_RESET_PIN | \
			 HAS_OHMS | HAS_LOCK_REGISTER | HAS_SKIPPING_ERASE)
#define LARGE_G		(G_FAMILY | HAS_NARROW_DTR | HAS_166_MHZ | HAS_4BYTE_IN_SUSPEND | \
			 HAS_FREEZE | HAS_PASSWORD | HAS_FAST_BOOT | HAS_LONG_RESET | \
			 HAS_QUICK_BLOCK_ERASE)
#define F_FAMILY	(HAS_QUAD | HAS_CONFIG | HAS_BP_LEVELS | HAS_OTP | HAS_FAIL_FLAGS | \
			 HAS_SUSPEND | HAS_MEGABYTES)
#define SMALL_F		(F_FAMILY | HAS_3_VOLTS | HAS_PROGRAM_IN_SUSPEND)
#define LARGE_F		(F_FAMILY | HAS_QPI | HAS_OHMS | HAS_RESET_PIN | HAS_FAST_BOOT)

struct part parts[] = {
	{
		.name = "mx25l512e",
		.traits = HAS_3_VOLTS | P512E | ONE_PER_FAMILY,
		.size = 64 * K, .millivolts = 3300,
		.jedec_id = "c22010", .device_id = "05", .sfdp_len = 0x70,
		.bp_kib = { 0, 64, 64, 64 },
		.example = { "1S-1S-2S", 80 },
		.speed = { .mhz = 80, .wires = 2, .program_wires = 1, .top_mhz = 104,
			   .page_us = 600, .block_ms = 400 },
	}, {
		.name = "mx25l25835e",
		.traits = E_FAMILY | HAS_TWO_DIES | P25835E | ONE_PER_FAMILY,
		.size = 16 * M, .millivolts = 3300,
		.jedec_id = "c22018", .device_id = "17", .sfdp_len = 0x70,
		.bp_kib = { 0, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 16384, 16384, 16384,
			    16384, 16384, 16384, 16384 },
		.otp_size = 512, .otp_user_size = 512,
		.erase_mix = { 18, 0, 1 },
		.example = { "1S-4S-4S", 70 },
		.speed = { .mhz = 70, .wires = 4, .program_wires = 1, .top_mhz = 104,
			   .page_us = 1400, .block_ms = 700 },
	}, {
		.name = "kh25l25645g",
		.traits = G_FAMILY | HAS_FREEZE_FOREVER | P25645G,
		.size = 32 * M, .millivolts = 3300,
		.jedec_id = "c22019", .device_id = "18", .sfdp_len = 0x120,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 32768,
			    32768, 32768, 32768, 32768 },
		.ohms = { 30, 45, 90, 15 },
		.dc_mask = 0xc0, .strength_mask = 0x03,
		.otp_size = 512, .otp_user_size = 512,
		.suspend = { 25, 448 },
		.erase_mix = { 2, 4, 0 },
		.example = { "1S-1S-4S", 133 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 4, .top_mhz = 120,
			   .dtr_mhz = 84, .page_us = 250, .block_ms = 360 },
	}, {
		.name = "mx25l51245g",
		.traits = LARGE_G | P51245G | ONE_PER_FAMILY | ONCE,
		.size = 64 * M, .millivolts = 3300,
		.jedec_id = "c2201a", .device_id = "19", .sfdp_len = 0x120, .config = 7,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
			    65536, 65536, 65536, 65536 },
		.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
		.dc_mask = 0xc0, .strength_mask = 0x07,
		.otp_size = 512, .otp_user_size = 512, .fast_boot_clocks = 7,
		.suspend = { 25, 448 },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 4, .top_mhz = 133,
			   .dtr_mhz = 100, .page_us = 250, .block_ms = 280 },
	}, {
		.name = "mx66l1g45g",
		.traits = LARGE_G | P1G45G,
		.size = 128 * M, .millivolts = 3300,
		.jedec_id = "c2201b", .device_id = "1a", .sfdp_len = 0x120, .config = 7,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
			    131072, 131072, 131072, 131072 },
		.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
		.dc_mask = 0xc0, .strength_mask = 0x07,
		.otp_size = 512, .otp_user_size = 512, .fast_boot_clocks = 7,
		.suspend = { 25, 448 },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4D-4D", 83 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 4, .top_mhz = 133,
			   .dtr_mhz = 83, .page_us = 250, .block_ms = 280 },
	}, {
		.name = "mx25l12835f",
		.traits = LARGE_F | HAS_3_VOLTS | HAS_WPSEL | HAS_SPB | HAS_LOCK_REGISTER |
			  HAS_FREEZE | HAS_PASSWORD | HAS_SKIPPING_ERASE | ONE_PER_FAMILY,
		.opt_in = true, .stock_locks = true,
		.size = 16 * M, .millivolts = 3300,
		.jedec_id = "c22018", .device_id = "17", .sfdp_len = 0x70, .config = 7,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 16384, 16384,
			    16384, 16384, 16384, 16384 },
		.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
		.dc_mask = 0xc0, .strength_mask = 0x07,
		.otp_size = 512, .otp_user_size = 512, .fast_boot_clocks = 6,
		.suspend = { 20, 1000, .run_is_required = true },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 1, .top_mhz = 104,
			   .page_us = 600, .block_ms = 340 },
	}, {
		.name = "mx25l12845g",
		.traits = (G_FAMILY & ~HAS_4BYTE) | HAS_FREEZE_FOREVER,
		.opt_in = true, .stock_locks = true,
		.size = 16 * M, .millivolts = 3300,
		.jedec_id = "c22018", .device_id = "17", .sfdp_len = 0x120,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 16384, 16384,
			    16384, 16384, 16384, 16384 },
		.ohms = { 30, 45, 90, 15 },
		.dc_mask = 0xc0, .strength_mask = 0x03,
		.otp_size = 512, .otp_user_size = 512,
		.suspend = { 25, 448 },
		.erase_mix = { 2, 4, 0 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 1, .top_mhz = 120,
			   .dtr_mhz = 84, .page_us = 250, .block_ms = 360 },
	}, {
		.name = "mx25l6433f",
		.traits = SMALL_F | HAS_OTP_ROWS,
		.opt_in = true,
		.size = 8 * M, .millivolts = 3300,
		.jedec_id = "c22017", .device_id = "16", .sfdp_len = 0x70,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 8192, 8192, 8192, 8192,
			    8192, 8192, 8192 },
		.dc_mask = 0x40, .strength_mask = 0x01,
		.otp_size = 1024, .otp_user_size = 512,
		.suspend = { 20, 200 },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 1, .top_mhz = 133,
			   .page_us = 330, .block_ms = 250 },
	}, {
		.name = "mx25l6436f",
		.traits = SMALL_F | HAS_OTP_ROWS | HAS_BP_FAR_LEVELS | HAS_WPSEL | HAS_SPB |
			  ONE_PER_FAMILY,
		.opt_in = true,
		.size = 8 * M, .millivolts = 3300,
		.jedec_id = "c22017", .device_id = "16", .sfdp_len = 0x70,
		.bp_kib = { 0, 128, 256, 512, 1024, 2048, 4096, 8192, 8192, 4096, 6144, 7168, 7680,
			    7936, 8064, 8192 },
		.bp_far_levels = 0x7e00,
		.dc_mask = 0x40, .strength_mask = 0x01,
		.otp_size = 1024, .otp_user_size = 512,
		.suspend = { 20, 200 },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 1, .top_mhz = 133,
			   .page_us = 330, .block_ms = 250 },
	}, {
		.name = "mx25l3273f",
		.traits = SMALL_F | HAS_FIXED_QE,
		.opt_in = true,
		.size = 4 * M, .millivolts = 3300,
		.jedec_id = "c22016", .device_id = "15", .sfdp_len = 0x70,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 4096, 4096, 4096, 4096, 4096,
			    4096, 4096, 4096 },
		.dc_mask = 0x40, .strength_mask = 0x01,
		.otp_size = 512, .otp_user_size = 512,
		.suspend = { 20, 200 },
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 1, .top_mhz = 133,
			   .page_us = 330, .block_ms = 250 },
	}, {
		.name = "mx25u25635f",
		.traits = LARGE_F | HAS_4BYTE | HAS_4BYTE_IN_SUSPEND | HAS_PROGRAM_IN_SUSPEND |
			  ONE_PER_FAMILY,
		.opt_in = true,
		.size = 32 * M, .millivolts = 1800,
		.jedec_id = "c22539", .device_id = "39", .sfdp_len = 0x70, .config = 7,
		.bp_kib = { 0, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 32768,
			    32768, 32768, 32768, 32768 },
		.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
		.dc_mask = 0xc0, .strength_mask = 0x07,
		.otp_size = 512, .otp_user_size = 512, .fast_boot_clocks = 7,
		.suspend = { 20, 200 },
		/* A block takes just as long as its two halves. */
		.erase_mix = { 2, 2, 1 },
		.example = { "1S-4S-4S", 80 },
		.speed = { .mhz = 80, .wires = 4, .program_wires = 1, .top_mhz = 108,
			   .page_us = 1000, .block_ms = 400 },
	},
};

size_t n_parts = ARRAY_SIZE(parts);

/* The names of the simulator's own suites start with "sim". */
bool suite_runs_on(const char *suite, const struct part *p)
{
	if (setting("OPT_IN_PARTS", 0))
		return p->opt_in;

	return !p->opt_in || !strncmp(suite, "sim", 3) || !strncmp(suite, "bench", 5) ||
	       strstr(ALWAYS_ON_OPT_IN, text(",%s,", suite));
}
