// SPDX-License-Identifier: GPL-2.0
/* What has gone wrong since the probe, and how slow the chip has been. */

#include "../chip.h"

void mx_count(struct mx_chip *chip, enum mx_event event)
{
	u32 *count = &chip->bus.health.counts[event];

	WRITE_ONCE(*count, *count + 1);
}

/* Erases differ in size, so jobs are compared by their ratio to the typical time. */
static bool mx_is_slower(const struct mx_slowest *slowest, u32 us, u32 typ_us)
{
	return !slowest->typ_us || (u64)us * slowest->typ_us > (u64)slowest->us * typ_us;
}

/*
 * The program or erase at @addr has just ended. A late poll must not make the chip look slow. So
 * a time above the expected one counts only up to when the chip was last seen busy.
 */
void mx_note_time(struct mx_chip *chip, bool program, u32 addr, u32 typ_us)
{
	struct mx_health *health = &chip->bus.health;
	struct mx_slowest *slowest = program ? &health->program : &health->erase;
	const struct mx_job *job = &chip->bus.job;
	u32 us = max(job->time.typ_us, job->seen_busy_us);

	/* Reading the clock would slow every page down, so that comes after this test. */
	if (!mx_is_slower(slowest, us, typ_us))
		return;

	us = min_t(u64, us, mx_us_since(chip, job->started));
	if (mx_is_slower(slowest, us, typ_us))
		*slowest = (struct mx_slowest){ .us = us, .typ_us = typ_us, .addr = addr };
}

static int mx_show_slowest(const struct mx_slowest *slowest, const char *what, char *text,
			   size_t size)
{
	return scnprintf(text, size,
			 "slowest_%s_us %u\nslowest_%s_typical_us %u\nslowest_%s_address %#x\n",
			 what, slowest->us, what, slowest->typ_us, what, slowest->addr);
}

/* Fill @text with lines of a name and a number, and return its length. */
int mx_show_health(const struct mx_health *health, char *text, size_t size)
{
	static const char *const names[MX_EVENTS] = {
		[MX_PROGRAM_FAILURE] = "program_failures",
		[MX_ERASE_FAILURE] = "erase_failures",
		[MX_TIMEOUT] = "timeouts",
		[MX_OVERDUE] = "overdue",
		[MX_RESET] = "resets",
		[MX_SUSPEND] = "suspends",
	};
	int event, len = 0;

	for (event = 0; event < MX_EVENTS; event++)
		len += scnprintf(text + len, size - len, "%s %u\n", names[event],
				 READ_ONCE(health->counts[event]));
	len += mx_show_slowest(&health->program, "program", text + len, size - len);

	return len + mx_show_slowest(&health->erase, "erase", text + len, size - len);
}
