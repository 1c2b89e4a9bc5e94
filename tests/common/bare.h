/* SPDX-License-Identifier: GPL-2.0 */
/* For the suites that test the simulator by itself, with no driver bound. */
#ifndef BARE_H
#define BARE_H

#include "test.h"

static inline struct chip *bare(const char *spec)
{
	return chip_new("bind=0 %s", spec);
}

static inline const char *hex(const uint8_t *data)
{
	return text("%02x%02x%02x%02x", data[0], data[1], data[2], data[3]);
}

/* Commands that must work. Returns the last reply in hex. */
static inline const char *reply_to(struct chip *chip, const char *line)
{
	control(chip, line);

	return state_text(chip, "reply");
}

/* There has been just one violation, for the reason given. This forgets it. */
static inline void violated(struct chip *chip, const char *why)
{
	EQ(state(chip, "violations"), 1);
	HAS(state_text(chip, "first_violation"), why);
	control(chip, "clear");
	chip->one_time = 0;
}

#endif
