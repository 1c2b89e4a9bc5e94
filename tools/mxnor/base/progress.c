// SPDX-License-Identifier: GPL-2.0
/* The progress of a long job, in one line of a terminal. A file or a pipe gets none. */

#include <time.h>
#include <unistd.h>

#include "base.h"

#define QUIET_MS	500

static long long now_ms(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec * 1000LL + time.tv_nsec / 1000000;
}

static bool shown;

void progress_end(void)
{
	if (shown)
		fputs("\r\033[K", stderr);
	shown = false;
}

/* A job begins with a call in which @done is 0, and ends with progress_end(). */
void progress(const char *job, u32 done, u32 total)
{
	unsigned int percent = 100ULL * done / total;
	static unsigned int last_percent;
	static long long started_ms;

	if (!done)
		started_ms = now_ms();
	/* On a serial console, each line costs a millisecond. */
	if (shown && percent == last_percent)
		return;
	if (now_ms() - started_ms < QUIET_MS || !isatty(STDERR_FILENO))
		return;

	fprintf(stderr, "\r%s: %u%%", job, percent);
	last_percent = percent;
	shown = true;
}
