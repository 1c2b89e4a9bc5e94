// SPDX-License-Identifier: GPL-2.0
/*
 * Log messages. The port limits the rate of each severity by itself, so that many refusals
 * cannot crowd out a failure.
 */

#include "../chip.h"

/* The chip or the bus has failed. Log the cause and return @err. */
int mx_fail(const struct mx_chip *chip, int err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	mx_port_log(chip->port, MX_LOG_FAULT, fmt, args);
	va_end(args);

	return err;
}

/* The chip is sound, but cannot or may not serve the request. Log why, and return @err. */
int mx_refuse(const struct mx_chip *chip, int err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	mx_port_log(chip->port, MX_LOG_REFUSAL, fmt, args);
	va_end(args);

	return err;
}

void mx_warn(const struct mx_chip *chip, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	mx_port_log(chip->port, MX_LOG_WARNING, fmt, args);
	va_end(args);
}

void mx_info(const struct mx_chip *chip, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	mx_port_log(chip->port, MX_LOG_INFO, fmt, args);
	va_end(args);
}

/* The chip does not get the full level. Log why, and keep the reason for sysfs. */
void mx_leave_at_basic(struct mx_chip *chip, const char *fmt, ...)
{
	char *reason = chip->identity.reason;
	va_list args;

	va_start(args, fmt);
	vscnprintf(reason, sizeof(chip->identity.reason), fmt, args);
	va_end(args);
	mx_info(chip, "%s; using the basic level\n", reason);
}
