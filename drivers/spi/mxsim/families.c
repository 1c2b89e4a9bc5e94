// SPDX-License-Identifier: GPL-2.0
/* The families: the commands, registers and rules that their parts share. */

#include "models.h"

#define OPCODES(...)	{ (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }) }

/* Either lock bit is taken to seal all of it. */
static const struct sim_otp_region sim_otp_512[] = {
	{ .size = 512, .locked_by = SIM_LDSO | SIM_FACTORY, .serial_bytes = 16 },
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
