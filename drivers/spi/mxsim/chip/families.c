// SPDX-License-Identifier: GPL-2.0
/* The families: the commands, registers and rules that their parts share. */

#include "models.h"

#define OPCODES(...)	{ (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }) }

/* Either lock bit is taken to seal all of it. */
static const struct sim_otp_region sim_otp_512[] = {
	{ .size = 512, .locked_by = SIM_LDSO | SIM_FACTORY, .serial_bytes = 16 },
	{ }
};

/*
 * Each lock bit seals its own row. One sentence has all writes end with the first lock:
 * otp_locks_whole gives that reading. Where the serial number lies is not said.
 */
static const struct sim_otp_region sim_otp_two_rows[] = {
	{ .size = 512, .locked_by = SIM_LDSO },
	{ .size = 512, .locked_by = SIM_FACTORY, .serial_bytes = 16 },
	{ }
};

const struct sim_family sim_small_e = {
	.asleep = OPCODES(0xab),
	.work_of_52h = W_64K,
	.status_bits = 0x8c,
};

const struct sim_family sim_quad_e = {
	.features = F_QUAD | F_WORD_READ | F_CONTINUOUS | F_STICKY_FLAGS | F_WIDE_REMS |
		    F_WRAP_77 | F_RESET | F_OTP | F_WPSEL | F_UNIT_LOCKS,
	.asleep = OPCODES(0xab),
	.without_wren = OPCODES(0x2f, 0x68),
	.otp = sim_otp_512,
	.reset_pin = PIN_OWN,
	.work_of_52h = W_32K,
	.status_bits = 0xfc,
	.otp_hides_sfdp = true,
};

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

const struct sim_family sim_g = {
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
	.lock_register_bits = SIM_LR_LOCKDOWN,
	.chip_erase_skips_locks = true,
};

const struct sim_family sim_big_g = {
	.features = G_FEATURES | F_DTR | F_PASSWORD | F_FAST_BOOT,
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
	.reserved_strengths = BIT(0) | BIT(4),
	.fast_boot_clocks = 7,
	.lock_register_bits = SIM_LR_SOLID | SIM_LR_PASSWORD,
	.chip_erase_skips_locks = true,
	.factory_by_order_code = true,
};

/*
 * MX25L12845G. One section lets a reset through in deep power-down and another only
 * ABh; Macronix's model wakes. "All" erases can be suspended, but only sector and block
 * erase are named. SFDP's run times count, being longer than those of the AC table.
 */
const struct sim_family sim_3_byte_g = {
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
	.lock_register_bits = SIM_LR_LOCKDOWN,
	.chip_erase_skips_locks = true,
	.factory_by_order_code = true,
};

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
const struct sim_family sim_password_f = {
	.features = F_QUAD | F_SUSPEND | F_CONFIG | F_QPI | F_WRAP_C0 | F_RESET | F_OTP |
		    F_WPSEL | F_SPB | F_LOCK_REGISTER | F_PASSWORD | F_FAST_BOOT,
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
	.reserved_strengths = BIT(0) | BIT(4),
	.fast_boot_clocks = 6,
	.lock_register_bits = SIM_LR_SOLID | SIM_LR_PASSWORD,
	.lock_register_seals = true,
	.erase_flag_in_doubt = true,
	.chip_erase_skips_locks = true,
};

/*
 * MX25U25635F. EAh has no 4-byte form, and is treated like 5Ah in 4-byte mode. Its
 * memory map shows lock units, but the commands for them have left the datasheet.
 */
const struct sim_family sim_4_byte_f = {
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
	.reserved_strengths = BIT(0) | BIT(4),
	.fast_boot_clocks = 7,
};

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
	.config_bits = 0x49,							\
	.dual_io_has_mode_bits = true

/* MX25L6433F */
const struct sim_family sim_small_f = {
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
const struct sim_family sim_small_f_with_spbs = {
	SMALL_F_RULES,
	.features = SMALL_F_FEATURES | F_WPSEL | F_SPB,
	.in_suspend = SMALL_F_IN_SUSPEND(0x77, 0xc0, 0xe0, 0xe2),
	.otp = sim_otp_two_rows,
	.status_bits = 0xfc,
	.chip_erase_may_skip = true,
};

/* Its -08Q order code, whose WPSEL stays clear. 68h counts as unlisted. */
const struct sim_family sim_small_f_without_spbs = {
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
const struct sim_family sim_small_f_always_quad = {
	SMALL_F_RULES,
	.features = SMALL_F_FEATURES,
	.in_suspend = SMALL_F_IN_SUSPEND(),
	.otp = sim_otp_512,
	.status_bits = 0x3c,
	.status_fixed = SIM_QE,
};
