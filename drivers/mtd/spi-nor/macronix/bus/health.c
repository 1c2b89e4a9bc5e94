// SPDX-License-Identifier: GPL-2.0
/* What has gone wrong since the probe, and how slow the chip has been. It needs no mutex. */

#include <linux/math64.h>
#include <linux/sysfs.h>

#include "bus.h"

void mx_count(struct mx_chip *chip, enum mx_event event)
{
	atomic_inc(&chip->health.counts[event]);
}

/* Erases differ in size, so the slowest job is the one that took the most for its kind. */
static bool mx_is_slower(const struct mx_slowest *slowest, u32 us, u32 typ_us)
{
	return !slowest->typ_us ||
	       mul_u32_u32(us, slowest->typ_us) > mul_u32_u32(slowest->us, typ_us);
}

/*
 * The job at @addr has just ended. A poll may come late, so beyond the time that was
 * expected, only what the chip was seen to take counts.
 */
void mx_note_time(struct mx_chip *chip, struct mx_slowest *slowest, u32 addr, u32 typ_us)
{
	const struct mx_job *job = &chip->job;
	u32 us = max(job->time.typ_us, job->seen_busy_us);

	lockdep_assert_held(&chip->bus);

	/* Most pages get no further than this, and so cost no look at the clock. */
	if (!mx_is_slower(slowest, us, typ_us))
		return;

	us = min_t(s64, us, ktime_us_delta(ktime_get(), job->started));
	if (!mx_is_slower(slowest, us, typ_us))
		return;

	spin_lock(&chip->health.lock);
	*slowest = (struct mx_slowest){ .us = us, .typ_us = typ_us, .addr = addr };
	spin_unlock(&chip->health.lock);
}

static int mx_show_slowest(char *page, int at, const char *what, const struct mx_slowest *slowest)
{
	int len = at;

	len += sysfs_emit_at(page, len, "slowest_%s_us %u\n", what, slowest->us);
	len += sysfs_emit_at(page, len, "slowest_%s_typical_us %u\n", what, slowest->typ_us);
	len += sysfs_emit_at(page, len, "slowest_%s_address %#x\n", what, slowest->addr);

	return len - at;
}

/* Fill a sysfs @page, and return its length. */
int mx_show_health(struct mx_chip *chip, char *page)
{
	static const char *const names[MX_EVENTS] = {
		[MX_PROGRAM_FAILURE] = "program_failures",
		[MX_ERASE_FAILURE] = "erase_failures",
		[MX_TIMEOUT] = "timeouts",
		[MX_OVERDUE] = "overdue",
		[MX_RESET] = "resets",
		[MX_SUSPEND] = "suspends",
	};
	struct mx_health *health = &chip->health;
	int event, len = 0;

	for (event = 0; event < MX_EVENTS; event++)
		len += sysfs_emit_at(page, len, "%s %u\n", names[event],
				     atomic_read(&health->counts[event]));

	spin_lock(&health->lock);
	len += mx_show_slowest(page, len, "program", &health->program);
	len += mx_show_slowest(page, len, "erase", &health->erase);
	spin_unlock(&health->lock);

	return len;
}
