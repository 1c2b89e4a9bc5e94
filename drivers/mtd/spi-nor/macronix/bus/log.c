// SPDX-License-Identifier: GPL-2.0
/*
 * Messages. Each chip has three rate limits, so that neither routine refusals nor
 * warnings can crowd out the report of a fault. None of this needs a lock.
 */

#include "bus.h"

static __printf(4, 0) void mx_log(struct mx_chip *chip, struct ratelimit_state *limit,
				  const char *level, const char *fmt, va_list args)
{
	struct va_format vaf = { .fmt = fmt };
	va_list copy;

	if (!__ratelimit(limit))
		return;

	va_copy(copy, args);
	vaf.va = &copy;
	dev_printk(level, mx_dev(chip), "%pV", &vaf);
	va_end(copy);
}

/* The chip or the bus has failed. Log the cause and return @err. */
int mx_fail(struct mx_chip *chip, int err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	mx_log(chip, &chip->log_limit, KERN_ERR, fmt, args);
	va_end(args);

	return err;
}

/* The same for a request that a sound chip cannot or may not serve. */
int mx_refuse(struct mx_chip *chip, int err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	mx_log(chip, &chip->refusal_limit, KERN_ERR, fmt, args);
	va_end(args);

	return err;
}

void mx_warn(struct mx_chip *chip, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	mx_log(chip, &chip->warn_limit, KERN_WARNING, fmt, args);
	va_end(args);
}
