// SPDX-License-Identifier: GPL-2.0
/* The G generation, which has DTR. */

#include "../models.h"

#define G_FEATURES								\
	(F_QUAD | F_QUAD_DTR | F_4BYTE | F_SUSPEND | F_FACTORY | F_CONFIG | F_QPI | \
	 F_WRAP_C0 | F_RESET | F_OTP | F_WPSEL | F_SPB | F_LOCK_REGISTER)

/* SFDP gives the two run times, which are longer than those of the AC tables. */
#define G_SUSPEND	.latency_us = 25, .program_run_us = 128, .erase_run_us = 448

#define G_IN_QPI(...)								\
	OPCODES(0x00, 0x01, 0x02, 0x04, 0x05, 0x06, 0x12, 0x15, 0x20, 0x21, 0x2b, 0x2f, \
		0x30, 0x41, 0x52, 0x5a, 0x5c, 0x60, 0x66, 0x99, 0xab, 0xaf, 0xb0, 0xb1, \
		0xb7, 0xb9, 0xc0, 0xc1, 0xc5, 0xc7, 0xc8, 0xd8, 0xdc, 0xe9, 0xeb, 0xec, \
		0xed, 0xee, 0xf5, 0xff, __VA_ARGS__)

#define G_IN_SUSPEND(...)							\
	OPCODES(0x00, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x15, 0x2b, 0x2d, 0x30, 0x35, 0x3b, \
		0x5a, 0x66, 0x6b, 0x90, 0x99, 0x9f, 0xab, 0xaf, 0xb0, 0xb1, 0xbb, 0xc0, \
		0xc1, 0xe0, 0xe2, 0xeb, 0xf5, 0xff, __VA_ARGS__)

static const struct sim_family sim_g = {
	.features = G_FEATURES,
	.in_qpi = G_IN_QPI(),
	.in_suspend = G_IN_SUSPEND(),
	.suspend = { G_SUSPEND },
	.asleep = OPCODES(0xab, 0x66, 0x99),
	.otp = sim_otp_512,
	.reset_pin = PIN_ON_SIO3,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xdb,
	.strength_mask = 0x03,
	.ohms = { 30, 45, 90, 15 },
	.lock_register_bits = SIM_LR_LOCKDOWN,
	.chip_erase_skips_locks = true,
};

static const struct sim_family sim_big_g = {
	.features = G_FEATURES | F_DTR | F_PASSWORD | F_FREEZE | F_FAST_BOOT,
	.in_qpi = G_IN_QPI(0x68, 0x7e, 0x98),
	.in_suspend = G_IN_SUSPEND(0x0c, 0x16, 0x27, 0x3c, 0xa7, 0xbc, 0xec, 0xed, 0xee),
	.suspend = { G_SUSPEND },
	.asleep = OPCODES(0xab, 0x66, 0x99),
	.otp = sim_otp_512,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xdf,
	.config_default = 0x07,
	.strength_mask = 0x07,
	.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
	.fast_boot_clocks = 7,
	.password_gap_us = 120,
	.lock_register_bits = SIM_LR_SOLID | SIM_LR_PASSWORD,
	.chip_erase_skips_locks = true,
	.factory_by_order_code = true,
};

/*
 * MX25L12845G. One section lets a reset through in deep power-down and another only
 * ABh; Macronix's model wakes. "All" erases can be suspended, but only sector and block
 * erase are named. SFDP's run times count, being longer than those of the AC table.
 */
static const struct sim_family sim_3_byte_g = {
	.features = F_QUAD | F_QUAD_DTR | F_SUSPEND | F_FACTORY | F_CONFIG | F_QPI | F_WRAP_C0 |
		    F_RESET | F_OTP | F_WPSEL | F_SPB | F_LOCK_REGISTER,
	.in_qpi = OPCODES(0x00, 0x01, 0x02, 0x04, 0x05, 0x06, 0x15, 0x20, 0x2b, 0x2f, 0x30, 0x41,
			  0x52, 0x5a, 0x60, 0x66, 0x99, 0xab, 0xaf, 0xb0, 0xb1, 0xb9, 0xc0, 0xc1,
			  0xc7, 0xd8, 0xeb, 0xed, 0xf5, 0xff),
	.in_suspend = G_IN_SUSPEND(),
	.suspend = { G_SUSPEND, .least_run_ns = 300 },
	.asleep = OPCODES(0xab),
	.maybe_asleep = OPCODES(0x66, 0x99),
	.otp = sim_otp_512,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xdb,
	.strength_mask = 0x03,
	.ohms = { 30, 45, 90, 15 },
	.lock_register_bits = SIM_LR_LOCKDOWN,
	.chip_erase_skips_locks = true,
	.factory_by_order_code = true,
};

/*
 * MX66U1G45G. It has no A6h. Bit 6 of the lock register freezes the SPBs for good, but in
 * password mode only shows whether they are frozen, and only a reset freezes them again.
 * Its drive strengths depend on the package. 7Ah is not listed for the suspended state.
 */
static const struct sim_family sim_low_voltage_g = {
	.features = (G_FEATURES & ~F_FACTORY) | F_SUSPEND_75 | F_PASSWORD | F_PASSWORD_AT |
		    F_FAST_BOOT,
	.in_qpi = G_IN_QPI(0x75, 0x7a),
	.in_suspend = OPCODES(0x00, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x0c, 0x15, 0x16, 0x2b, 0x2d,
			      0x30, 0x35, 0x3b, 0x3c, 0x5a, 0x66, 0x6b, 0x90, 0x99, 0x9f, 0xab,
			      0xaf, 0xb1, 0xbb, 0xbc, 0xc0, 0xc1, 0xe0, 0xe2, 0xeb, 0xec, 0xed,
			      0xee, 0xf5, 0xff),
	.while_suspending = OPCODES(0x04, 0xab),
	.suspend = { G_SUSPEND, .least_run_ns = 300 },
	.asleep = OPCODES(0xab, 0x66, 0x99),
	.otp = sim_otp_two_rows,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xdf,
	.config_default = 0x07,
	.strength_mask = 0x07,
	.fast_boot_clocks = 7,
	.password_gap_us = 150,
	.lock_register_bits = SIM_LR_PASSWORD | SIM_LR_LOCKDOWN,
	.lock_register_seals = true,
	.chip_erase_skips_locks = true,
};

#define FIXED_3V(dummy)		{ X4(dummy), X4(120), X4(133) }

#define BIG_LIMITS(quad_dtr_mhz)						\
	{									\
		[L_PLAIN] = FIXED(0, 166),					\
		[L_QUAD_PROGRAM] = FIXED(0, 166),				\
		[L_SFDP] = FIXED(8, 166),					\
		[L_RES] = FIXED(24, 166),					\
		[L_READ] = FIXED(0, 66),					\
		[L_FAST] = { { 8, 6, 8, 10 }, { 133, 133, 133, 166 } },		\
		[L_DUAL_OUT] = { { 8, 6, 8, 10 }, { 133, 133, 133, 166 } },	\
		[L_QUAD_OUT] = { { 8, 6, 8, 10 }, { 133, 104, 133, 166 } },	\
		[L_DUAL_IO] = { { 4, 6, 8, 10 }, { 84, 104, 133, 166 } },	\
		[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 84, 70, 104, 133 } },	\
		[L_DTR] = { { 8, 6, 8, 10 }, { 66, 66, 66, 83 } },		\
		[L_DUAL_DTR] = { { 4, 6, 8, 10 }, { 52, 66, 66, 83 } },		\
		[L_QUAD_DTR] = { { 6, 4, 8, 10 }, { 52, 42, 66, quad_dtr_mhz } }, \
	}

#define BIG_COMMON								\
	.short_program = { 16, 16, 16 },					\
	.factory_us = { 0, 160, 18 * MS, 100 * MS, 200 * MS, 100 * SEC },	\
	.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, SEC, 40 * MS, 40 * MS }, \
	.wake_ns = 30000,							\
	.power_up_us = 3000

const struct sim_model sim_g_parts[] = {
	{
		.name = "kh25l25645g",
		.family = &sim_g,
		.id = { 0xc2, 0x20, 0x19 },
		.device_id = 0x18,
		.size = SZ_32M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520fbffffffff0f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd659dd00829f03db4403673830b030b0f7bdd55c4a9e29fff050f985",
			     "c0:7f8fffff215cdcff",
			     "110:003600279df9c06485cbffffffffffff"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512, 512, 512, 512 },
		.limits = {
			[L_PLAIN] = FIXED_3V(0),
			[L_QUAD_PROGRAM] = FIXED_3V(0),
			[L_SFDP] = FIXED_3V(8),
			[L_RES] = FIXED_3V(24),
			[L_READ] = FIXED(0, 50),
			[L_FAST] = FIXED_3V(8),
			[L_DUAL_OUT] = FIXED_3V(8),
			[L_QUAD_OUT] = FIXED_3V(8),
			[L_DUAL_IO] = { { 4, 8, 4, 8 }, { 80, 120, 80, 120 }, { 0, 133, 0, 133 } },
			[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 80, 54, 84, 120 }, { 0, 0, 104, 133 } },
			[L_QUAD_DTR] = { { 6, 6, 8, 10 }, { 54, 54, 70, 84 }, { 0, 0, 80, 100 } },
		},
		.short_program = { 0, 15, 1 },
		.typical_us = { 0, 250, 30 * MS, 180 * MS, 380 * MS, 110 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 750, 400 * MS, SEC, 2 * SEC, 210 * SEC, 40 * MS, MS },
		.factory_us = { 0, 160, 18 * MS, 100 * MS, 200 * MS, 80 * SEC },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 3000,
	}, {
		.name = "mx25l51245g",
		.family = &sim_big_g,
		.id = { 0xc2, 0x20, 0x1a },
		.device_id = 0x19,
		.size = SZ_64M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520fbffffffff1f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd649c50081df04e34403673830b030b0f7bdd55c4a9e29fff050f985",
			     "c0:7fefffff215cdcff",
			     "110:003600279df9c06485cbffffffffffff"),
		BIG_COMMON,
		.bp_blocks = {
			0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 1024, 1024, 1024, 1024,
		},
		.limits = BIG_LIMITS(100),
		.typical_us = { 0, 250, 30 * MS, 150 * MS, 280 * MS, 140 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 750, 400 * MS, SEC, 2 * SEC, 200 * SEC, 40 * MS, MS },
	}, {
		.name = "mx66l1g45g",
		.family = &sim_big_g,
		.id = { 0xc2, 0x20, 0x1b },
		.device_id = 0x1a,
		.size = SZ_128M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520fbffffffff3f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd649c50085df04e34403673830b030b0f7bdd55c4a9e29fff050f985",
			     "c0:7fefffff215cdcff",
			     "110:003600279df9c06485cbffffffffffff"),
		BIG_COMMON,
		.bp_blocks = {
			0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 2048, 2048, 2048,
		},
		.limits = BIG_LIMITS(83),
		.typical_us = { 0, 250, 30 * MS, 150 * MS, 280 * MS, 200 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 3 * MS, 400 * MS, SEC, 2 * SEC, 600 * SEC, 40 * MS, MS },
	}, {
		.name = "mx25l12845g",
		.family = &sim_3_byte_g,
		.id = { 0xc2, 0x20, 0x18 },
		.device_id = 0x17,
		.size = SZ_16M,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520f9ffffffff0744eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ffd659dd00829f03cd4403673830b030b0f7bdd55c4abe29fff0d0ffff",
			     "c0:0000ffffffffffff",
			     "110:003600279df9c06485cbffffffffffff"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256, 256, 256, 256, 256 },
		.supply = { 2700, 3600 },
		/* The front page has 133 MHz for all, but the AC table only for the fast reads. */
		.limits = {
			[L_PLAIN] = FIXED(0, 120),
			[L_QUAD_PROGRAM] = FIXED(0, 120),
			[L_SFDP] = FIXED(8, 120),
			[L_RES] = FIXED(24, 120),
			[L_READ] = FIXED(0, 50),
			[L_FAST] = FIXED_3V(8),
			[L_DUAL_OUT] = FIXED_3V(8),
			[L_QUAD_OUT] = FIXED_3V(8),
			[L_DUAL_IO] = { { 4, 8, 4, 8 }, { 80, 120, 80, 120 }, { 0, 133, 0, 133 } },
			[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 80, 54, 84, 120 }, { 0, 0, 104, 133 } },
			[L_QUAD_DTR] = { { 6, 6, 8, 10 }, { 54, 54, 70, 84 }, { 0, 0, 80, 100 } },
		},
		.short_program = { 0, 15, 1 },
		.typical_us = { 0, 250, 30 * MS, 180 * MS, 380 * MS, 55 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 750, 400 * MS, SEC, 2 * SEC, 100 * SEC, 40 * MS, MS },
		.factory_us = { 0, 160, 18 * MS, 100 * MS, 200 * MS, 45 * SEC },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 1200,
	}, {
		.name = "mx66u1g45g",
		.id = { 0xc2, 0x25, 0x3b },
		.device_id = 0x3b,
		.size = SZ_128M,
		.family = &sim_low_voltage_g,
		.sfdp = SFDP("0:53464450060102ff00060110300000ffc2000104100100ff84000102c00000ff",
			     "30:e520fbffffffff3f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ff8749b50082d204e24403673830b030b0f7bdd55c4a9e29fff050f985",
			     "c0:7f8fffff215cdcff",
			     "110:002050169df9c06485cbffffffffffff"),
		.bp_blocks = {
			0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 2048, 2048, 2048,
		},
		.supply = { 1650, 2000, 1800 },
		.limits = BIG_LIMITS(100),
		.short_program = { 16, 9, 16 },
		.typical_us = { 0, 150, 25 * MS, 150 * MS, 220 * MS, 150 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 750, 400 * MS, SEC, 2 * SEC, 300 * SEC, 40 * MS, MS },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, SEC, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 1500,
	},
	{ }
};
