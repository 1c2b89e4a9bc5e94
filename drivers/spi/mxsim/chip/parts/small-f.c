// SPDX-License-Identifier: GPL-2.0
/* The F parts of up to 8 MiB, which have no QPI. */

#include "../models.h"

/*
 * The F parts of 4 and 8 MiB. Only bit 6 of the configuration is DC. Its bit 0 starts
 * clear, as in Macronix's model: the text's default of 1 is a strength, not a code.
 * Deep power-down ignores all but ABh, yet "reset" ends it and there is no pin for
 * one; the model wakes. A second suspend is not listed for the suspended state.
 */
#define SMALL_F_FEATURES							\
	(F_QUAD | F_SUSPEND | F_SUSPEND_75 | F_CONFIG | F_WRAP_C0 | F_WRAP_77 | F_RESET | F_OTP)

#define SMALL_F_IN_SUSPEND(...)							\
	OPCODES(0x00, 0x03, 0x04, 0x05, 0x0b, 0x15, 0x2b, 0x30, 0x3b, 0x5a, 0x66, 0x6b, \
		0x7a, 0x90, 0x99, 0x9f, 0xab, 0xb1, 0xbb, 0xc1, 0xeb, 0xff, __VA_ARGS__)

#define SMALL_F_RULES								\
	.in_erase_suspend = OPCODES(0x02, 0x06, 0x38),				\
	.while_suspending = OPCODES(0x04, 0xab),				\
	.suspend = {								\
		.latency_us = 20, .program_run_us = 100, .erase_run_us = 200,	\
		.least_run_ns = 300,						\
	},									\
	.asleep = OPCODES(0xab),						\
	.maybe_asleep = OPCODES(0x66, 0x99),					\
	.work_of_52h = W_32K,							\
	.strength_mask = 0x01,							\
	.config_bits = 0x49,							\
	.dual_io_has_mode_bits = true

/* MX25L6433F */
static const struct sim_family sim_small_f = {
	SMALL_F_RULES,
	.features = SMALL_F_FEATURES,
	.in_suspend = SMALL_F_IN_SUSPEND(),
	.otp = sim_otp_two_rows,
	.status_bits = 0xfc,
};

/*
 * MX25L6436F. It has SPBs but no lock register, and no opcode reaches its USPB. A
 * "protected" chip is not erased; whether one locked unit makes it so is not said.
 */
static const struct sim_family sim_small_f_with_spbs = {
	SMALL_F_RULES,
	.features = SMALL_F_FEATURES | F_WPSEL | F_SPB,
	.in_suspend = SMALL_F_IN_SUSPEND(0x77, 0xc0, 0xe0, 0xe2),
	.otp = sim_otp_two_rows,
	.status_bits = 0xfc,
	.chip_erase_may_skip = true,
};

/* Its -08Q order code, whose WPSEL stays clear. 68h counts as unlisted. */
static const struct sim_family sim_small_f_without_spbs = {
	SMALL_F_RULES,
	.features = SMALL_F_FEATURES,
	.in_suspend = SMALL_F_IN_SUSPEND(0x77, 0xc0),
	.otp = sim_otp_two_rows,
	.status_bits = 0xfc,
};

/*
 * MX25L3273F, with no SRWD and no WP#. One table names a second OTP row, but all else
 * has 512 bytes. The text sets the wrap length with 77h only; the table has C0h too.
 */
static const struct sim_family sim_small_f_always_quad = {
	SMALL_F_RULES,
	.features = SMALL_F_FEATURES,
	.in_suspend = SMALL_F_IN_SUSPEND(),
	.otp = sim_otp_512,
	.status_bits = 0x3c,
	.status_fixed = SIM_QE,
};

/* MX25L3233F */
static const struct sim_family sim_small_f_with_one_row = {
	SMALL_F_RULES,
	.features = SMALL_F_FEATURES,
	.in_suspend = SMALL_F_IN_SUSPEND(0x77, 0xc0),
	.otp = sim_otp_512,
	.status_bits = 0xfc,
};

/* The low-power parts. A status write with one byte fewer leaves the power mode alone. */
#define LOW_POWER_RULES(erase_us)						\
	.in_suspend = SMALL_F_IN_SUSPEND(0xc0),					\
	.in_erase_suspend = OPCODES(0x02, 0x06, 0x38),				\
	.while_suspending = OPCODES(0x04, 0xab),				\
	.suspend = {								\
		.latency_us = 40, .program_run_us = 100, .erase_run_us = erase_us, \
		.least_run_ns = 300,						\
	},									\
	.lacks = OPCODES(0x77),							\
	.otp = sim_otp_two_rows,						\
	.work_of_52h = W_32K,							\
	.status_bits = 0xfc,							\
	.config_bits = 0x48,							\
	.wakes_on_select = true

/* MX25U8035F */
static const struct sim_family sim_low_power_u = {
	LOW_POWER_RULES(200),
	.features = SMALL_F_FEATURES,
};

/* MX25R1635F and MX25R6435F, of the order codes that have RESET# rather than HOLD# */
static const struct sim_family sim_low_power_r = {
	LOW_POWER_RULES(280),
	.features = SMALL_F_FEATURES | F_POWER_MODES,
	.reset_pin = PIN_ON_SIO3,
};

#define SMALL_F_LIMITS(io_mhz)							\
	{									\
		[L_PLAIN] = FIXED(0, 133),					\
		[L_QUAD_PROGRAM] = FIXED(0, 133),				\
		[L_SFDP] = FIXED(8, 133),					\
		[L_RES] = FIXED(24, 133),					\
		[L_READ] = FIXED(0, 50),					\
		[L_FAST] = FIXED(8, 133),					\
		[L_DUAL_OUT] = FIXED(8, 133),					\
		[L_QUAD_OUT] = FIXED(8, 133),					\
		[L_DUAL_IO] = { { 4, 8 }, { io_mhz, 133 }, { 104 } },		\
		[L_QUAD_IO] = { { 6, 10 }, { io_mhz, 133 }, { 104 } },		\
	}

/* No recovery is given for a reset in a register write. It takes all of a status write. */
#define SMALL_F_FIGURES(chip_s, chip_max_s)					\
	.supply = { 2650, 3600 },						\
	.short_program = { 0, 10, 1 },						\
	.typical_us = { 0, 330, 25 * MS, 140 * MS, 250 * MS, (chip_s) * SEC, 40 * MS, MS }, \
	.maximum_us = { 0, 1200, 200 * MS, 600 * MS, SEC, (chip_max_s) * SEC, 40 * MS, MS }, \
	.reset_us = { 20, 20, 12 * MS, 12 * MS, 12 * MS, 12 * MS, 40 * MS, 40 * MS }, \
	.wake_ns = 100000,							\
	.power_up_us = 800

#define SMALL_F_SFDP(density, macronix)						\
	SFDP(SFDP_1_0,								\
	     "30:e520f1ff", "34:" density, "38:44eb086b083b04bb",		\
	     "40:eeffffffffff00ffffff00ff0c200f5210d800ff", "60:" macronix)

/* Levels 9 to 14 protect all but a part of the end that the lower levels protect. */
#define MX25L6436F								\
	SMALL_F_FIGURES(20, 60),						\
	.id = { 0xc2, 0x20, 0x17 },						\
	.device_id = 0x16,							\
	.size = SZ_8M,								\
	.bp_blocks = { 0, 2, 4, 8, 16, 32, 64, 128, 128, 64, 96, 112, 120, 124, 126, 128 }, \
	.bp_far_levels = GENMASK(14, 9),					\
	.limits = SMALL_F_LIMITS(80)

#define LOW_POWER_SFDP(density)							\
	.sfdp = SFDP(SFDP_BASIC_ONLY, "30:e520f1ff", "34:" density,		\
		     "38:44eb086b083b04bbeeffffffffff00ffffff00ff0c200f5210d800ff"), \
	.sfdp_derived = true

#define LOW_POWER_LIMITS(mhz, read_mhz, wide_mhz, program_mhz)			\
	{									\
		[L_PLAIN] = FIXED(0, mhz),					\
		[L_QUAD_PROGRAM] = FIXED(0, program_mhz),			\
		[L_SFDP] = FIXED(8, mhz),					\
		[L_RES] = FIXED(24, mhz),					\
		[L_READ] = FIXED(0, read_mhz),					\
		[L_FAST] = FIXED(8, mhz),					\
		[L_DUAL_OUT] = FIXED(8, wide_mhz),				\
		[L_QUAD_OUT] = FIXED(8, wide_mhz),				\
		[L_DUAL_IO] = { { 4, 8 }, X4(wide_mhz) },			\
		[L_QUAD_IO] = { { 6, 10 }, X4(wide_mhz) },			\
	}

#define LOW_POWER_RESETS							\
	.reset_us = { 30, 80, 12 * MS, 12 * MS, 12 * MS, 12 * MS, 100, 100 },	\
	.power_up_us = 800

/* Those of MX25U8035F, and of MX25R in high-performance mode */
#define FULL_POWER_TIMES(chip_s, chip_max_s)					\
	.short_program = { 0, 32, 1 },						\
	.typical_us = { 0, 850, 40 * MS, 240 * MS, 480 * MS, (chip_s) * SEC, 9500, MS }, \
	.maximum_us = { 0, 4 * MS, 240 * MS, 1500 * MS, 3 * SEC, (chip_max_s) * SEC, 20 * MS, MS }

/* As printed, half a block takes longer than a whole one in low-power mode. */
#define MX25R(chip_s, chip_max_s, quick_chip_s, quick_chip_max_s)		\
	.family = &sim_low_power_r,						\
	.supply = { 1650, 3600 },						\
	.limits = LOW_POWER_LIMITS(33, 33, 8, 33),				\
	.short_program = { 0, 40, 1 },						\
	.typical_us = { 0, 3200, 58 * MS, SEC, 800 * MS, (chip_s) * SEC, 10 * MS, MS }, \
	.maximum_us = { 0, 10 * MS, 240 * MS, 3 * SEC, 3500 * MS, (chip_max_s) * SEC, 30 * MS, MS }, \
	.wake_ns = 35000,							\
	.suspend_us = 60,							\
	LOW_POWER_RESETS,							\
	.high_performance = &(const struct sim_model){				\
		.limits = LOW_POWER_LIMITS(80, 33, 80, 80),			\
		FULL_POWER_TIMES(quick_chip_s, quick_chip_max_s),		\
		.wake_ns = 45000,						\
	}

const struct sim_model sim_small_f_parts[] = {
	{
		.name = "mx25l6433f",
		.family = &sim_small_f,
		.id = { 0xc2, 0x20, 0x17 },
		.device_id = 0x16,
		.size = SZ_8M,
		.sfdp = SMALL_F_SFDP("ffffff03", "003650269ef97764fecfffffffffffff"),
		SMALL_F_FIGURES(20, 60),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 128, 128, 128, 128, 128, 128, 128 },
		.limits = SMALL_F_LIMITS(80),
	}, {
		.name = "mx25l6436f",
		.family = &sim_small_f_with_spbs,
		.sfdp = SMALL_F_SFDP("ffffff03", "003650269ef9776485cbffffffffffff"),
		MX25L6436F,
	}, {
		/* It has the ID and the SFDP of MX25L6433F, but not its BP levels. */
		.name = "mx25l6436f-08q",
		.family = &sim_small_f_without_spbs,
		.sfdp = SMALL_F_SFDP("ffffff03", "003650269ef97764fecfffffffffffff"),
		MX25L6436F,
	}, {
		.name = "mx25l3273f",
		.family = &sim_small_f_always_quad,
		.id = { 0xc2, 0x20, 0x16 },
		.device_id = 0x15,
		.size = SZ_4M,
		.sfdp = SMALL_F_SFDP("ffffff01", "003650269cf97764fecfffffffffffff"),
		SMALL_F_FIGURES(10, 30),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 64, 64, 64, 64, 64, 64, 64, 64 },
		.limits = SMALL_F_LIMITS(104),
	}, {
		.name = "mx25l3233f",
		.id = { 0xc2, 0x20, 0x16 },
		.device_id = 0x15,
		.size = SZ_4M,
		.family = &sim_small_f_with_one_row,
		.sfdp = SMALL_F_SFDP("ffffff01", "003650269ef97764fecfffffffffffff"),
		SMALL_F_FIGURES(10, 30),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 64, 64, 64, 64, 64, 64, 64, 64 },
		.limits = SMALL_F_LIMITS(104),
	}, {
		.name = "mx25u8035f",
		.id = { 0xc2, 0x25, 0x34 },
		.device_id = 0x34,
		.size = SZ_1M,
		.family = &sim_low_power_u,
		LOW_POWER_SFDP("ffff7f00"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 16 },
		.supply = { 1650, 2000, 1800 },
		.limits = LOW_POWER_LIMITS(108, 50, 104, 104),
		FULL_POWER_TIMES(6, 18),
		LOW_POWER_RESETS,
		.wake_ns = 35000,
	}, {
		.name = "mx25r1635f",
		.id = { 0xc2, 0x28, 0x15 },
		.device_id = 0x15,
		.size = SZ_2M,
		LOW_POWER_SFDP("ffffff00"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32 },
		MX25R(30, 60, 13, 38),
	}, {
		.name = "mx25r6435f",
		.id = { 0xc2, 0x28, 0x17 },
		.device_id = 0x17,
		.size = SZ_8M,
		LOW_POWER_SFDP("ffffff03"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 128, 128, 128, 128, 128, 128, 128 },
		MX25R(120, 240, 50, 150),
	},
	{ }
};
