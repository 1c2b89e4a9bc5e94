/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_SERIAL_H
#define MXNOR_SERIAL_H

#include "tool.h"

#define SERIAL_MAX	64

enum serial_state {
	SERIAL_WRITABLE,	/* blank, or holding the start of a write that was cut short */
	SERIAL_SAME,
	SERIAL_OTHER,
};

struct serial {
	const char *text;
	int fd;				/* an MTD device, switched to the OTP area */
	struct range region;		/* the part of that area that is locked with it */
	uint32_t offset;
	bool locked;
	enum serial_state state;
	char found[SERIAL_MAX + 2];	/* what is there, fit to print */
};

void serial_open(struct serial *serial, const struct chip *chip, const char *text, bool writable);
void serial_check_room(const struct serial *serial, const struct chip *chip);
void serial_write(struct serial *serial);
void serial_lock(struct serial *serial);

#endif
