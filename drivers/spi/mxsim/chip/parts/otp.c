// SPDX-License-Identifier: GPL-2.0
/* The layouts of the OTP area. */

#include "../models.h"

const struct sim_otp_region sim_otp_64[] = {
	{ .size = 64, .locked_by = SIM_LDSO | SIM_FACTORY, .serial_bytes = 16 },
	{ }
};

/* Either lock bit is taken to seal all of it. */
const struct sim_otp_region sim_otp_512[] = {
	{ .size = 512, .locked_by = SIM_LDSO | SIM_FACTORY, .serial_bytes = 16 },
	{ }
};

/*
 * Each lock bit seals its own row. One sentence has all writes end with the first lock:
 * otp_locks_whole gives that reading. Where the serial number lies is not said.
 */
const struct sim_otp_region sim_otp_two_rows[] = {
	{ .size = 512, .locked_by = SIM_LDSO },
	{ .size = 512, .locked_by = SIM_FACTORY, .serial_bytes = 16 },
	{ }
};
