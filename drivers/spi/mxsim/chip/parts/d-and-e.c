// SPDX-License-Identifier: GPL-2.0
/* The D and E generations, which have no configuration register and no suspend. */

#include "../models.h"

static const struct sim_family sim_small_e = {
	.asleep = OPCODES(0xab),
	.work_of_52h = W_64K,
	.status_bits = 0x8c,
};

/*
 * MX25L1605D, MX25L3205D and MX25L6405D. Bit 6 of the status shows continuous program
 * mode. The clock limit is that for a load of 15 pF.
 */
static const struct sim_family sim_d = {
	.features = F_DUAL_IO | F_CONTINUOUS | F_WIDE_REMS | F_OTP,
	.lacks = OPCODES(0x3b, 0x52, 0x5a, 0xdf),
	.asleep = OPCODES(0xab),
	.without_wren = OPCODES(0x2f),
	.otp = sim_otp_64,
	.status_bits = 0xbc,
	.no_fail_flags = true,
	.keeps_wel = true,
};

#define DUAL_E_RULES								\
	.features = F_OTP,							\
	.asleep = OPCODES(0xab),						\
	.without_wren = OPCODES(0x2f),						\
	.otp = sim_otp_64,							\
	.work_of_52h = W_64K,							\
	.no_fail_flags = true,							\
	.keeps_wel = true

/* MX25L1606E and MX25L3206E */
static const struct sim_family sim_dual_e = {
	DUAL_E_RULES,
	.status_bits = 0xbc,
};

/* MX25L8006E */
static const struct sim_family sim_dual_e_without_bp3 = {
	DUAL_E_RULES,
	.status_bits = 0x9c,
};

#define QUAD_E_FEATURES	\
	(F_QUAD | F_CONTINUOUS | F_STICKY_FLAGS | F_WIDE_REMS | F_OTP | F_WPSEL | F_UNIT_LOCKS)

#define QUAD_E_RULES								\
	.asleep = OPCODES(0xab),						\
	.without_wren = OPCODES(0x2f, 0x68),					\
	.otp = sim_otp_512,							\
	.work_of_52h = W_32K,							\
	.wpsel_may_end_bp = true,						\
	.open_all_us = 200,							\
	.status_bits = 0xfc

/* MX25L12835E */
static const struct sim_family sim_quad_e = {
	QUAD_E_RULES,
	.features = QUAD_E_FEATURES | F_WORD_READ | F_WRAP_77 | F_RESET,
	.reset_pin = PIN_OWN,
};

/* MX25L25835E */
static const struct sim_family sim_stacked_e = {
	QUAD_E_RULES,
	.features = QUAD_E_FEATURES | F_WORD_READ | F_WRAP_77 | F_RESET,
	.reset_pin = PIN_OWN,
	.otp_hides_sfdp = true,
};

/* MX25L12845E. Its table of commands has 52h twice, where the text has EFh. */
static const struct sim_family sim_dtr_e = {
	QUAD_E_RULES,
	.features = QUAD_E_FEATURES | F_DTR | F_QUAD_DTR | F_PARALLEL,
	.lacks = OPCODES(0x3b, 0x6b, 0x70, 0x80),
};

/* The same before 2012 */
static const struct sim_family sim_dtr_e_without_sfdp = {
	QUAD_E_RULES,
	.features = QUAD_E_FEATURES | F_DTR | F_QUAD_DTR | F_PARALLEL,
	.lacks = OPCODES(0x3b, 0x5a, 0x6b, 0x70, 0x80),
};

#define D_FIGURES(chip_s, chip_max_s)						\
	.family = &sim_d,							\
	.supply = { 2700, 3600 },						\
	.limits = {								\
		[L_PLAIN] = FIXED(0, 86),					\
		[L_RES] = FIXED(24, 86),					\
		[L_READ] = FIXED(0, 33),					\
		[L_FAST] = FIXED(8, 86),					\
		[L_DUAL_IO] = FIXED(4, 50),					\
	},									\
	.short_program = { 0, 9, 1 },						\
	.typical_us = { 0, 1400, 60 * MS, 0, 700 * MS, (chip_s) * SEC, 40 * MS, MS }, \
	.maximum_us = { 0, 5 * MS, 300 * MS, 0, 2 * SEC, (chip_max_s) * SEC, 100 * MS, MS }, \
	.wake_ns = 8800,							\
	.power_up_us = 200

#define DUAL_E_FIGURES(density)							\
	.sfdp = SFDP(SFDP_1_0, "30:e52081ff", "34:" density,			\
		     "38:00ff00ff083b00ffeeffffffffff00ffffff00ff0c2010d800ff00ff", \
		     "60:00360027f64ffffffecfffffffffffff"),			\
	.supply = { 2700, 3600 },						\
	.limits = {								\
		[L_PLAIN] = FIXED(0, 86),					\
		[L_SFDP] = FIXED(8, 86),					\
		[L_RES] = FIXED(24, 86),					\
		[L_READ] = FIXED(0, 33),					\
		[L_FAST] = FIXED(8, 86),					\
		[L_DUAL_OUT] = FIXED(8, 80),					\
	},									\
	.short_program = { 0, 9, 1 },						\
	.wake_ns = 8800,							\
	.power_up_us = 200

/* What the E parts with 16 MiB behind a chip select share */
#define QUAD_E_FIGURES								\
	.id = { 0xc2, 0x20, 0x18 },						\
	.device_id = 0x17,							\
	.size = SZ_16M,								\
	.bp_blocks = { 0, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256, 256, 256, 256, 256, 256 }, \
	.typical_us = { 0, 1400, 60 * MS, 500 * MS, 700 * MS, 80 * SEC, 40 * MS, MS }, \
	.maximum_us = { 0, 5 * MS, 300 * MS, 2 * SEC, 2 * SEC, 200 * SEC, 100 * MS, MS }, \
	.wake_ns = 100000,							\
	.power_up_us = 300

#define MX25L_835E(density)							\
	QUAD_E_FIGURES,								\
	.sfdp = SFDP(SFDP_1_0, "30:e520f1ff", "34:" density,			\
		     "38:44eb086b083b04bbeeffffffffff00ffffff00ff0c200f5210d800ff", \
		     "60:003600279fc97764d9c8ffffffffffff"),			\
	.limits = {								\
		[L_PLAIN] = FIXED(0, 104),					\
		[L_QUAD_PROGRAM] = FIXED(0, 70),				\
		[L_SFDP] = FIXED(8, 104),					\
		[L_RES] = FIXED(24, 104),					\
		[L_READ] = FIXED(0, 50),					\
		[L_FAST] = FIXED(8, 104),					\
		[L_DUAL_OUT] = FIXED(8, 70),					\
		[L_QUAD_OUT] = FIXED(8, 70),					\
		[L_DUAL_IO] = FIXED(4, 70),					\
		[L_QUAD_IO] = FIXED(6, 70),					\
		[L_QUAD_IO_4] = FIXED(4, 54),					\
	},									\
	.short_program = { 0, 12, 1 },						\
	.reset_us = { 1, 20, 20 * MS, 20 * MS, 20 * MS, 20 * MS, 100 * MS, 100 * MS }

#define MX25L12845E								\
	QUAD_E_FIGURES,								\
	.supply = { 2700, 3600 },						\
	.limits = {								\
		[L_PLAIN] = FIXED(0, 104),					\
		[L_QUAD_PROGRAM] = FIXED(0, 20),				\
		[L_SFDP] = FIXED(8, 104),					\
		[L_RES] = FIXED(24, 104),					\
		[L_READ] = FIXED(0, 50),					\
		[L_FAST] = FIXED(8, 104),					\
		[L_DUAL_IO] = FIXED(4, 70),					\
		[L_QUAD_IO] = { X4(6), X4(70), X4(85) },			\
		[L_DTR] = FIXED(6, 50),						\
		[L_DUAL_DTR] = FIXED(6, 50),					\
		[L_QUAD_DTR] = FIXED(8, 50),					\
	},									\
	.short_program = { 0, 9, 1 }

const struct sim_model sim_d_and_e_parts[] = {
	{
		.name = "mx25l512e",
		.family = &sim_small_e,
		.id = { 0xc2, 0x20, 0x10 },
		.device_id = 0x05,
		.size = SZ_64K,
		.sfdp = SFDP(SFDP_1_0,
			     "30:e52081ffffff070000ff00ff083b00ffeeffffffffff00ffffff00ff0c2010d8",
			     "50:00ff00ff",
			     "60:00360027f64ffffffec7ffffffffffff"),
		.bp_blocks = { 0, 1, 1, 1 },
		.limits = {
			[L_PLAIN] = FIXED(0, 104),
			[L_SFDP] = FIXED(8, 104),
			[L_RES] = FIXED(24, 104),
			[L_READ] = FIXED(0, 33),
			[L_FAST] = FIXED(8, 104),
			[L_DUAL_OUT] = FIXED(8, 80),
		},
		.short_program = { 0, 9, 1 },
		.typical_us = { 0, 600, 40 * MS, 0, 400 * MS, 400 * MS, 5 * MS },
		.maximum_us = { 0, 3 * MS, 200 * MS, 0, 2 * SEC, 2 * SEC, 40 * MS },
		.wake_ns = 8800,
		.power_up_us = 200,
	}, {
		.name = "mx25l25835e",
		.family = &sim_stacked_e,
		MX25L_835E("ffffff0f"),
		.extra_dies = 1,
	}, {
		.name = "mx25l12835e",
		.family = &sim_quad_e,
		MX25L_835E("ffffff07"),
		.supply = { 2700, 3600 },
	}, {
		.name = "mx25l12845e",
		.family = &sim_dtr_e,
		MX25L12845E,
		.sfdp = SFDP(SFDP_1_0,
			     "30:e520b8ffffffff0744eb00ff00ff04bbeeffffffffff00ffffff00ff0c200f52",
			     "50:10d800ff",
			     "60:00360027f44fffffd9c8ffffffffffff"),
	}, {
		/* In 2009 it had tables from before JESD216. The basic one has two dwords. */
		.name = "mx25l12845e-2009",
		.family = &sim_dtr_e,
		MX25L12845E,
		.sfdp = SFDP("0:53464450000100ff00000102200000ff", "24:ffffff07"),
	}, {
		.name = "mx25l12845e-no-sfdp",
		.family = &sim_dtr_e_without_sfdp,
		MX25L12845E,
	}, {
		.name = "mx25l8006e",
		.id = { 0xc2, 0x20, 0x14 },
		.device_id = 0x13,
		.size = SZ_1M,
		.family = &sim_dual_e_without_bp3,
		DUAL_E_FIGURES("ffff7f00"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 16, 16 },
		.typical_us = { 0, 600, 40 * MS, 0, 400 * MS, 3500 * MS, 5 * MS, MS },
		.maximum_us = { 0, 3 * MS, 200 * MS, 0, 2 * SEC, 6 * SEC, 40 * MS, MS },
	}, {
		.name = "mx25l1606e",
		.id = { 0xc2, 0x20, 0x15 },
		.device_id = 0x14,
		.size = SZ_2M,
		.family = &sim_dual_e,
		DUAL_E_FIGURES("ffffff00"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 32, 32, 32, 16, 24, 28, 30, 31, 32 },
		.bp_far_levels = GENMASK(14, 10),
		.typical_us = { 0, 1400, 60 * MS, 0, 700 * MS, 14 * SEC, 5 * MS, MS },
		.maximum_us = { 0, 5 * MS, 300 * MS, 0, 2 * SEC, 30 * SEC, 40 * MS, MS },
	}, {
		.name = "mx25l3206e",
		.id = { 0xc2, 0x20, 0x16 },
		.device_id = 0x15,
		.size = SZ_4M,
		.family = &sim_dual_e,
		DUAL_E_FIGURES("ffffff01"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 64, 32, 48, 56, 60, 62, 63, 64 },
		.bp_far_levels = GENMASK(14, 9),
		.typical_us = { 0, 600, 40 * MS, 0, 400 * MS, 12500 * MS, 5 * MS, MS },
		.maximum_us = { 0, 3 * MS, 200 * MS, 0, 2 * SEC, 40 * SEC, 40 * MS, MS },
	}, {
		.name = "mx25l1605d",
		.id = { 0xc2, 0x20, 0x15 },
		.device_id = 0x14,
		.size = SZ_2M,
		D_FIGURES(14, 30),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 32, 32, 32, 16, 24, 28, 30, 31, 32 },
		.bp_far_levels = GENMASK(14, 10),
	}, {
		.name = "mx25l3205d",
		.id = { 0xc2, 0x20, 0x16 },
		.device_id = 0x15,
		.size = SZ_4M,
		D_FIGURES(25, 50),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 64, 32, 48, 56, 60, 62, 63, 64 },
		.bp_far_levels = GENMASK(14, 9),
	}, {
		.name = "mx25l6405d",
		.id = { 0xc2, 0x20, 0x17 },
		.device_id = 0x16,
		.size = SZ_8M,
		D_FIGURES(50, 80),
		.bp_blocks = { 0, 2, 4, 8, 16, 32, 64, 128, 128, 64, 96, 112, 120, 124, 126, 128 },
		.bp_far_levels = GENMASK(14, 9),
	},
	{ }
};
