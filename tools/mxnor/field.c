// SPDX-License-Identifier: GPL-2.0
/*
 * What is kept in the OTP area: a serial, MAC addresses and raw bytes.
 *
 * The serial is ASCII text, followed by an unwritten byte. A write that a power cut tore must
 * not pass for another serial or address. So one bit that no finished value has is burnt last,
 * by itself: the top bit of the first character, or the multicast bit.
 */

#include <ctype.h>
#include <stdlib.h>

#include "otp.h"
#include "text.h"

#define NOT_ASCII	0x80
#define MULTICAST	0x01

static void set_serial(struct field *field, const char *text)
{
	size_t i, length = strlen(text);

	if (!length)
		fail(EXIT_USAGE, "the serial is empty");
	/* As after "--serial $EMPTY --json". */
	if (text[0] == '-')
		fail(EXIT_USAGE, "the serial starts with '-', like an option");
	if (length > SERIAL_MAX)
		fail(EXIT_USAGE, "the serial is longer than %d characters", SERIAL_MAX);
	for (i = 0; i < length; i++)
		if (!isprint((unsigned char)text[i]))
			fail(EXIT_USAGE,
			     "character %zu of the serial, %02Xh, is not printable ASCII", i + 1,
			     (unsigned char)text[i]);
	if (text[0] == ' ' || text[length - 1] == ' ')
		fail(EXIT_USAGE, "the serial starts or ends with a space");

	memcpy(field->bytes, text, length);
	field->bytes[length] = 0xff;
	field->range = (struct range){ SERIAL_OFFSET, length + 1 };
}

/* Pairs of digits may be set off by one of ":-. ". */
static void set_bytes(struct field *field, const char *text)
{
	char *digits = need_memory(calloc(strlen(text) + 1, 1));
	size_t count = 0, length = field->range.length;
	const char *problem;

	for (; *text; text++)
		if (count % 2 || !strchr(":-. ", *text))
			digits[count++] = *text;
	problem = parse_hex(digits, field->bytes, length, &length);
	free(digits);
	if (problem)
		fail(EXIT_USAGE, "the value of %s %s; it must be %u bytes in hex", field->name,
		     problem, field->range.length);
}

void field_set(struct field *field, const char *value)
{
	if (field->value)
		fail(EXIT_USAGE, "%s has a value already", field->name);

	if (field->type == FIELD_SERIAL)
		set_serial(field, value);
	else
		set_bytes(field, value);
	if (field->type == FIELD_MAC &&
	    (field->bytes[0] & MULTICAST || is_all(field->bytes, MAC_LENGTH, 0)))
		fail(EXIT_USAGE, "%s cannot be %s, which is a multicast address or zero",
		     field->name, value);
	field->value = value;
}

/* In the first byte; 0 for raw bytes, which have none. */
uint8_t field_unfinished_bit(const struct field *field)
{
	if (field->type == FIELD_BYTES)
		return 0;

	return field->type == FIELD_SERIAL ? NOT_ASCII : MULTICAST;
}

/* For a field without a value, any finished one counts as the same. */
enum field_state field_judge(const struct field *field, const struct otp *otp)
{
	const uint8_t *stored = otp->stored + field->range.offset;
	uint8_t unfinished = field_unfinished_bit(field);
	uint32_t i;

	if (!field->value)
		return stored[0] & unfinished || is_all(stored, field->range.length, 0xff) ?
		       FIELD_WRITABLE : FIELD_SAME;

	if (!memcmp(stored, field->bytes, field->range.length))
		return FIELD_SAME;
	if (unfinished & ~stored[0])
		return FIELD_OTHER;
	for (i = 0; i < field->range.length; i++)
		if (field->bytes[i] & ~stored[i])
			return FIELD_OTHER;

	return FIELD_WRITABLE;
}

/* What the chip holds there, as it would be typed. */
char *field_found(const struct field *field, const struct otp *otp)
{
	const uint8_t *stored = otp->stored + field->range.offset;
	char text[SERIAL_MAX + 2] = "";
	uint32_t i;

	if (field->type == FIELD_BYTES)
		return to_hex(stored, field->range.length);
	if (field->type == FIELD_MAC)
		return format_text("%02x:%02x:%02x:%02x:%02x:%02x", stored[0], stored[1], stored[2],
				   stored[3], stored[4], stored[5]);

	for (i = 0; i <= SERIAL_MAX && SERIAL_OFFSET + i < otp->size && stored[i] != 0xff; i++)
		text[i] = isprint(stored[i]) ? stored[i] : '?';

	return format_text("%s", text);
}
