/* SPDX-License-Identifier: GPL-2.0 */
/* A chip's record since the probe. sysfs may read it while a request is adding to it. */
#ifndef __MACRONIX_NOR_HEALTH_H
#define __MACRONIX_NOR_HEALTH_H

#include "../env.h"

enum mx_event {
	MX_PROGRAM_FAILURE,
	MX_ERASE_FAILURE,
	MX_TIMEOUT,
	MX_OVERDUE,
	MX_RESET,
	MX_SUSPEND,
	MX_EVENTS
};

/**
 * struct mx_slowest - the slowest job of one kind; all zero until there has been one
 * @us: what it took
 * @typ_us: what such a job typically takes
 * @addr: where it was
 */
struct mx_slowest {
	u32 us;
	u32 typ_us;
	u32 addr;
};

/**
 * struct mx_health - the record
 * @counts: for each &enum mx_event, how often it has happened
 * @program: the slowest program
 * @erase: the slowest erase
 */
struct mx_health {
	u32 counts[MX_EVENTS];
	struct mx_slowest program;
	struct mx_slowest erase;
};

int mx_show_health(const struct mx_health *health, char *text, size_t size);

#endif
