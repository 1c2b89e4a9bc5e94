// SPDX-License-Identifier: GPL-2.0
/* Messages, rate-limited for each chip. Warnings cannot crowd out errors. */

#include "bus.h"

/* Log the cause of a failure and return @err. Needs no lock. */
int mx_fail(struct mx_chip *chip, int err, const char *fmt, ...)
{
	struct va_format vaf;
	va_list args;

	if (!__ratelimit(&chip->log_limit))
		return err;

	va_start(args, fmt);
	vaf.fmt = fmt;
	vaf.va = &args;
	dev_err(mx_dev(chip), "%pV", &vaf);
	va_end(args);

	return err;
}

void mx_warn(struct mx_chip *chip, const char *fmt, ...)
{
	struct va_format vaf;
	va_list args;

	if (!__ratelimit(&chip->warn_limit))
		return;

	va_start(args, fmt);
	vaf.fmt = fmt;
	vaf.va = &args;
	dev_warn(mx_dev(chip), "%pV", &vaf);
	va_end(args);
}
