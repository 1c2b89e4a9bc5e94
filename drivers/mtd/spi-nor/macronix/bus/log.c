// SPDX-License-Identifier: GPL-2.0
/* Error messages, under one rate limit for each chip. */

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
