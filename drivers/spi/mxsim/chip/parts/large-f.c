// SPDX-License-Identifier: GPL-2.0
/* The F parts of 16 MiB and more, which have QPI. */

#include "../models.h"

/*
 * MX25L12835F. Where its datasheet is unclear:
 * - Notes under the figures of E0h to E3h speak of three address bytes and a dummy
 *   byte. The figures and the command table have A31 to A0, and are the default;
 *   lock_address_padded follows the notes.
 * - E_FAIL is promised for a failed erase, but not for one that protection refuses.
 * - A resume "requires" 1 ms before the next suspend, so that is a limit.
 * - "All" erases can be suspended, but only sector and block erase are named.
 * - QE is said to disable RESET#. That is taken to mean the pin shared with SIO3.
 * - 28h takes "1-8" bytes. Fewer than eight are a violation.
 * - WIP "remains set" after a wrong password. That is taken to mean for 100 us.
 * - Fast boot has 6 to 12 clocks of delay as printed, one fewer than on other parts.
 */
static const struct sim_family sim_password_f = {
	.features = F_QUAD | F_SUSPEND | F_CONFIG | F_QPI | F_WRAP_C0 | F_RESET | F_OTP |
		    F_WPSEL | F_SPB | F_LOCK_REGISTER | F_PASSWORD | F_FREEZE | F_FAST_BOOT,
	.in_qpi = OPCODES(0x00, 0x01, 0x02, 0x04, 0x05, 0x06, 0x15, 0x20, 0x2b, 0x2f, 0x30, 0x52,
			  0x5a, 0x60, 0x66, 0x68, 0x7e, 0x98, 0x99, 0xab, 0xaf, 0xb0, 0xb1, 0xb9,
			  0xc0, 0xc1, 0xc7, 0xd8, 0xeb, 0xf5, 0xff),
	.in_suspend = OPCODES(0x00, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x15, 0x16, 0x27, 0x2b, 0x2d,
			      0x30, 0x35, 0x3b, 0x5a, 0x66, 0x6b, 0x90, 0x99, 0x9f, 0xa7, 0xab,
			      0xaf, 0xb0, 0xb1, 0xbb, 0xc0, 0xc1, 0xe0, 0xe2, 0xeb, 0xf5, 0xff),
	.suspend = { .latency_us = 20, .least_run_ns = 1000000 },
	.asleep = OPCODES(0xab, 0x66, 0x99),
	.maybe_padded = OPCODES(0xe0, 0xe1, 0xe2, 0xe3),
	.otp = sim_otp_512,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xcf,
	.config_default = 0x07,
	.strength_mask = 0x07,
	.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
	.fast_boot_clocks = 6,
	.password_gap_us = 120,
	.lock_register_bits = SIM_LR_SOLID | SIM_LR_PASSWORD,
	.lock_register_seals = true,
	.erase_flag_unsure = true,
	.chip_erase_skips_locks = true,
};

/*
 * MX25U25635F. EAh has no 4-byte form, and is treated like 5Ah in 4-byte mode. Its
 * memory map shows lock units, but the commands for them have left the datasheet.
 */
static const struct sim_family sim_4_byte_f = {
	.features = F_QUAD | F_TOP_READ | F_4BYTE | F_SUSPEND | F_CONFIG | F_QPI | F_WRAP_C0 |
		    F_RESET | F_OTP | F_FAST_BOOT,
	.in_qpi = OPCODES(0x00, 0x01, 0x02, 0x04, 0x05, 0x06, 0x12, 0x15, 0x20, 0x21, 0x2b, 0x2f,
			  0x30, 0x52, 0x5a, 0x5c, 0x60, 0x66, 0x99, 0xab, 0xaf, 0xb0, 0xb1, 0xb7,
			  0xb9, 0xc0, 0xc1, 0xc5, 0xc7, 0xc8, 0xd8, 0xdc, 0xe9, 0xea, 0xeb, 0xec,
			  0xf5, 0xff),
	.in_suspend = OPCODES(0x00, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x0c, 0x13, 0x15, 0x16, 0x2b,
			      0x30, 0x35, 0x3b, 0x3c, 0x5a, 0x66, 0x6b, 0x6c, 0x90, 0x99, 0x9f,
			      0xab, 0xaf, 0xb0, 0xb1, 0xbb, 0xbc, 0xc0, 0xc1, 0xea, 0xeb, 0xec,
			      0xf5, 0xff),
	.in_erase_suspend = OPCODES(0x02, 0x12, 0x38, 0x3e),
	.while_suspending = OPCODES(0x04, 0xab),
	.suspend = {
		.latency_us = 20, .program_run_us = 100, .erase_run_us = 200, .least_run_ns = 850,
	},
	.asleep = OPCODES(0xab, 0x66, 0x99),
	.otp = sim_otp_512,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xcf,
	.config_default = 0x07,
	.strength_mask = 0x07,
	.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
	.fast_boot_clocks = 7,
};

/*
 * MX25L25635F: MX25L12835F's rules, with 4-byte addresses. No read with four address
 * bytes is listed for the suspended state, and the unit commands plainly take A31 to A0.
 */
static const struct sim_family sim_4_byte_password_f = {
	.features = F_QUAD | F_TOP_READ | F_4BYTE | F_SUSPEND | F_CONFIG | F_QPI | F_WRAP_C0 |
		    F_RESET | F_OTP | F_WPSEL | F_SPB | F_LOCK_REGISTER | F_PASSWORD | F_FREEZE |
		    F_FAST_BOOT,
	.in_qpi = OPCODES(0x00, 0x01, 0x02, 0x04, 0x05, 0x06, 0x12, 0x15, 0x20, 0x21, 0x2b, 0x2f,
			  0x30, 0x52, 0x5a, 0x5c, 0x60, 0x66, 0x68, 0x7e, 0x98, 0x99, 0xab, 0xaf,
			  0xb0, 0xb1, 0xb7, 0xb9, 0xc0, 0xc1, 0xc5, 0xc7, 0xc8, 0xd8, 0xdc, 0xe9,
			  0xea, 0xeb, 0xec, 0xf5, 0xff),
	.in_suspend = OPCODES(0x00, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x15, 0x16, 0x27, 0x2b, 0x2d,
			      0x30, 0x35, 0x3b, 0x5a, 0x66, 0x6b, 0x90, 0x99, 0x9f, 0xa7, 0xab,
			      0xaf, 0xb0, 0xb1, 0xbb, 0xc0, 0xc1, 0xe0, 0xe2, 0xeb, 0xf5, 0xff),
	.suspend = { .latency_us = 20, .least_run_ns = 1000000 },
	.asleep = OPCODES(0xab, 0x66, 0x99),
	.otp = sim_otp_512,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xcf,
	.config_default = 0x07,
	.strength_mask = 0x07,
	.ohms = { 0, 90, 60, 45, 0, 20, 15, 30 },
	.fast_boot_clocks = 7,
	.password_gap_us = 120,
	.lock_register_bits = SIM_LR_SOLID | SIM_LR_PASSWORD,
	.lock_register_seals = true,
	.erase_flag_unsure = true,
	.chip_erase_skips_locks = true,
};

/*
 * MX25L12833F. Its table of commands gives the lock register one byte, but the text and
 * the figures two. Deep power-down ends at a "reset", which may mean only the pin.
 */
static const struct sim_family sim_lockdown_f = {
	.features = F_QUAD | F_SUSPEND | F_FACTORY | F_CONFIG | F_QPI | F_WRAP_C0 | F_RESET |
		    F_OTP | F_WPSEL | F_SPB | F_LOCK_REGISTER,
	.in_qpi = OPCODES(0x00, 0x01, 0x02, 0x04, 0x05, 0x06, 0x15, 0x20, 0x2b, 0x2f, 0x30, 0x41,
			  0x52, 0x60, 0x66, 0x68, 0x7e, 0x98, 0x99, 0xab, 0xaf, 0xb0, 0xb1, 0xb9,
			  0xc0, 0xc1, 0xc7, 0xd8, 0xeb, 0xf5, 0xff),
	.in_suspend = OPCODES(0x00, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x15, 0x2b, 0x2d, 0x30, 0x35,
			      0x3b, 0x5a, 0x66, 0x6b, 0x90, 0x99, 0x9f, 0xab, 0xaf, 0xb0, 0xb1,
			      0xbb, 0xc0, 0xc1, 0xe0, 0xe2, 0xeb, 0xf5, 0xff),
	.suspend = {
		.latency_us = 25, .program_run_us = 100, .erase_run_us = 400, .least_run_ns = 300,
	},
	.asleep = OPCODES(0xab),
	.maybe_asleep = OPCODES(0x66, 0x99),
	.otp = sim_otp_two_rows,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.config_bits = 0xcf,
	.config_default = 0x07,
	.strength_mask = 0x07,
	.ohms = { 0, 90, 45, 45, 0, 15, 15, 30 },
	.lock_register_bits = SIM_LR_LOCKDOWN,
	.chip_erase_skips_locks = true,
};

/* The two clocks are those of the 1-4-4 read; from 3.0 V the second is 133 MHz on all. */
#define LARGE_F_LIMITS(dc_1_mhz, dc_3_mhz)					\
	{									\
		[L_PLAIN] = FIXED(0, 133),					\
		[L_QUAD_PROGRAM] = FIXED(0, 133),				\
		[L_SFDP] = FIXED(8, 133),					\
		[L_RES] = FIXED(24, 133),					\
		[L_READ] = FIXED(0, 50),					\
		[L_FAST] = { { 8, 6, 8, 10 }, { 104, 104, 104, 133 } },		\
		[L_DUAL_OUT] = { { 8, 6, 8, 10 }, { 104, 104, 104, 133 } },	\
		[L_QUAD_OUT] = { { 8, 6, 8, 10 }, { 104, 84, 104, 133 } },	\
		[L_DUAL_IO] = { { 4, 6, 8, 10 }, { 84, 104, 104, 133 } },	\
		[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 84, dc_1_mhz, 104, dc_3_mhz }, \
				{ 0, 0, 0, 133 } },				\
	}

#define MX25U25635F(top_mhz)							\
	.family = &sim_4_byte_f,						\
	.id = { 0xc2, 0x25, 0x39 },						\
	.device_id = 0x39,							\
	.size = SZ_32M,								\
	.sfdp = SFDP(SFDP_1_0,							\
		     "30:e520f3ffffffff0f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52", \
		     "50:10d800ff",						\
		     "60:002050169df9c064fecfffffffffffff"),			\
	.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512, 512, 512, 512 }, \
	.supply = { 1650, 2000, 1800 },						\
	.limits = {								\
		[L_PLAIN] = FIXED(0, top_mhz),					\
		[L_QUAD_PROGRAM] = FIXED(0, top_mhz),				\
		[L_SFDP] = FIXED(8, top_mhz),					\
		[L_RES] = FIXED(24, top_mhz),					\
		[L_READ] = FIXED(0, 55),					\
		[L_FAST] = { { 8, 6, 8, 10 }, { 108, 108, 108, 133 } },		\
		[L_DUAL_OUT] = { { 8, 6, 8, 10 }, { 108, 108, 108, 133 } },	\
		[L_QUAD_OUT] = { { 8, 6, 8, 10 }, { 108, 84, 108, 133 } },	\
		[L_DUAL_IO] = { { 4, 6, 8, 10 }, { 84, 108, 108, 133 } },	\
		[L_QUAD_IO] = { { 6, 4, 8, 10 }, { 84, 70, 108, 133 } },	\
	},									\
	.short_program = { 0, 12, 1 },						\
	.typical_us = { 0, MS, 45 * MS, 200 * MS, 400 * MS, 200 * SEC, 40 * MS, MS }, \
	.maximum_us = { 0, 3 * MS, 200 * MS, SEC, 2 * SEC, 320 * SEC, 40 * MS, MS }, \
	.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS }, \
	.wake_ns = 10000,							\
	.power_up_us = 1500

const struct sim_model sim_large_f_parts[] = {
	{
		.name = "mx25l12835f",
		.family = &sim_password_f,
		.id = { 0xc2, 0x20, 0x18 },
		.device_id = 0x17,
		.size = SZ_16M,
		.sfdp = SFDP(SFDP_1_0,
			     "30:e520f1ffffffff0744eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ff",
			     "60:003600279df9c06485cbffffffffffff"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256, 256, 256, 256, 256 },
		.supply = { 2700, 3600 },
		/*
		 * The order codes are listed at 104 MHz. That is taken for the speed at the
		 * default DC, as the AC table and both tables of dummy cycles go to 133.
		 */
		.limits = LARGE_F_LIMITS(70, 133),
		.short_program = { 8, 4, 1 },
		.typical_us = { 0, 600, 43 * MS, 190 * MS, 340 * MS, 72 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 3 * MS, 200 * MS, SEC, 2 * SEC, 160 * SEC, 40 * MS, MS },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 800,
	}, {
		.name = "mx25l12833f",
		.id = { 0xc2, 0x20, 0x18 },
		.device_id = 0x17,
		.size = SZ_16M,
		.family = &sim_lockdown_f,
		.sfdp = SFDP(SFDP_BASIC_ONLY,
			     "30:e520f1ffffffff0744eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ff"),
		.sfdp_derived = true,
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 256, 256, 256, 256, 256, 256 },
		.supply = { 2700, 3600 },
		.limits = LARGE_F_LIMITS(66, 120),
		.short_program = { 0, 16, 1 },
		.typical_us = { 0, 330, 25 * MS, 140 * MS, 250 * MS, 26 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 1200, 120 * MS, 650 * MS, 650 * MS, 60 * SEC, 40 * MS, MS },
		.factory_us = { 0, 330, 15 * MS, 100 * MS, 200 * MS, 25 * SEC },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 800,
	}, {
		.name = "mx25l25635f",
		.id = { 0xc2, 0x20, 0x19 },
		.device_id = 0x18,
		.size = SZ_32M,
		.family = &sim_4_byte_password_f,
		.sfdp = SFDP(SFDP_1_0,
			     "30:e520f3ffffffff0f44eb086b083b04bbfeffffffffff00ffffff44eb0c200f52",
			     "50:10d800ff",
			     "60:003600279df9c06485cbffffffffffff"),
		.bp_blocks = { 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512, 512, 512, 512 },
		.supply = { 2700, 3600 },
		.limits = LARGE_F_LIMITS(70, 133),
		.short_program = { 8, 4, 1 },
		.typical_us = { 0, 500, 30 * MS, 150 * MS, 280 * MS, 110 * SEC, 40 * MS, MS },
		.maximum_us = { 0, 1500, 120 * MS, 650 * MS, 650 * MS, 150 * SEC, 40 * MS, MS },
		.reset_us = { 40, 310, 12 * MS, 25 * MS, 25 * MS, 100 * MS, 40 * MS, 40 * MS },
		.wake_ns = 30000,
		.power_up_us = 800,
	}, {
		/* The -10G order codes */
		.name = "mx25u25635f",
		MX25U25635F(108),
		.refused_dc = BIT(3),
	}, {
		.name = "mx25u25635f-08g",
		MX25U25635F(133),
	},
	{ }
};
