/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_OTP_H
#define MXNOR_OTP_H

#include "tool.h"

#define OTP_MAX		1024
#define FIELDS_MAX	32
#define SERIAL_MAX	64
/* The bytes below it are where a factory-locked chip has a number of its own. */
#define SERIAL_OFFSET	16
#define MAC_LENGTH	6

enum field_type { FIELD_SERIAL, FIELD_MAC, FIELD_BYTES };

enum field_state {
	FIELD_WRITABLE,			/* blank, or holding a write that was cut short */
	FIELD_SAME,
	FIELD_OTHER,
};

struct field {
	const char *where;		/* in the board file; else NULL */
	const char *name;
	enum field_type type;
	struct range range;		/* within the OTP area */
	const char *value;		/* as it was typed; NULL if it is not given */
	uint8_t bytes[OTP_MAX];
};

/* The region of the OTP area that the user can write and lock. */
struct otp {
	int fd;				/* an MTD device, switched to the OTP area */
	uint32_t size;			/* 0 until it has been read */
	bool locked;
	uint8_t stored[OTP_MAX];
};

/* field.c */
void field_set(struct field *field, const char *value);
uint8_t field_unfinished_bit(const struct field *field);
enum field_state field_judge(const struct field *field, const struct otp *otp);
char *field_found(const struct field *field, const struct otp *otp);

/* otp.c */
void otp_open(struct otp *otp, const struct chip *chip, bool writable);
void otp_check_room(const struct field *serial, const struct chip *chip);
void otp_need_sign(const struct otp *otp);
void otp_write(struct otp *otp, const struct field *field);
void otp_lock(struct otp *otp);

#endif
