// SPDX-License-Identifier: GPL-2.0
/*
 * The values in the OTP area: a serial, MAC addresses and raw bytes.
 *
 * The serial is ASCII text, followed by an unwritten byte. A write that a power cut tore must
 * not pass for another serial or address. So one bit that is clear in every finished value is
 * burnt last, by itself: the top bit of the first character, or the multicast bit.
 */

#include "board.h"

#define NOT_ASCII	0x80
#define MULTICAST	0x01

/* A serial without a value. Its length is not known yet. */
struct field serial_field(void)
{
	return (struct field){ .name = "serial", .type = FIELD_SERIAL,
			       .range = { SERIAL_OFFSET, 1 } };
}

static void set_serial(struct field *field, const char *text)
{
	size_t i, length = strlen(text);

	if (!length)
		stop(EXIT_USAGE, "the serial is empty");
	/* As after "--serial $EMPTY --json". */
	if (text[0] == '-')
		stop(EXIT_USAGE, "the serial starts with '-', like an option");
	if (length > SERIAL_MAX)
		stop(EXIT_USAGE, "the serial is longer than %d characters", SERIAL_MAX);
	for (i = 0; i < length; i++)
		if (!isprint((unsigned char)text[i]))
			stop(EXIT_USAGE,
			     "character %zu of the serial, %02Xh, is not printable ASCII", i + 1,
			     (unsigned char)text[i]);
	if (text[0] == ' ' || text[length - 1] == ' ')
		stop(EXIT_USAGE, "the serial starts or ends with a space");

	field->bytes = (u8 *)format_text("%s\xff", text);
	field->range.len = length + 1;
}

/* Pairs of digits may be set off by one of ":-. ". */
static void set_bytes(struct field *field, const char *text)
{
	size_t count = 0, length = field->range.len;
	char *digits = allocate(strlen(text) + 1);
	const char *problem;

	for (; *text; text++)
		if (count % 2 || !strchr(":-. ", *text))
			digits[count++] = *text;
	field->bytes = allocate(length);
	problem = parse_hex(digits, field->bytes, length, &length);
	if (problem)
		stop(EXIT_USAGE, "the value of %s %s; it must be %u bytes in hex", field->name,
		     problem, field->range.len);
}

void field_set(struct field *field, const char *value)
{
	if (field->value)
		stop(EXIT_USAGE, "%s has a value already", field->name);

	if (field->type == FIELD_SERIAL)
		set_serial(field, value);
	else
		set_bytes(field, value);
	if (field->type == FIELD_MAC &&
	    (field->bytes[0] & MULTICAST || is_all(field->bytes, MAC_LENGTH, 0)))
		stop(EXIT_USAGE, "%s cannot be %s, which is a multicast address or zero",
		     field->name, value);
	field->value = value;
}

/* The bit of the first byte that is burnt last. Raw bytes have none. */
u8 field_unfinished_bit(const struct field *field)
{
	static const u8 bits[FIELD_TYPES] = { [FIELD_MAC] = MULTICAST, [FIELD_SERIAL] = NOT_ASCII };

	return bits[field->type];
}

/* For a field without a value, any finished value counts as the same. */
enum field_state field_compare(const struct field *field, const u8 *otp)
{
	const u8 *stored = otp + field->range.start;
	u8 unfinished = field_unfinished_bit(field);

	if (field->value && !memcmp(stored, field->bytes, field->range.len))
		return FIELD_SAME;
	if (is_all(stored, field->range.len, 0xff))
		return FIELD_BLANK;
	if (!field->value)
		return stored[0] & unfinished ? FIELD_BEGUN : FIELD_SAME;

	if (unfinished & ~stored[0])
		return FIELD_OTHER;
	for (u32 i = 0; i < field->range.len; i++)
		if (field->bytes[i] & ~stored[i])
			return FIELD_OTHER;

	return FIELD_BEGUN;
}

/* What @otp holds in the place of @field, as it would be typed. */
const char *field_text(const struct field *field, const u8 *otp)
{
	const u8 *stored = otp + field->range.start;
	char text[SERIAL_MAX + 2] = "";

	if (field->type == FIELD_BYTES)
		return to_hex(stored, field->range.len);
	if (field->type == FIELD_MAC)
		return format_text("%02x:%02x:%02x:%02x:%02x:%02x", stored[0], stored[1], stored[2],
				   stored[3], stored[4], stored[5]);

	for (u32 i = 0; i <= SERIAL_MAX && stored[i] != 0xff; i++)
		text[i] = isprint(stored[i]) ? stored[i] : '?';

	return format_text("%s", text);
}

/* NULL unless @otp holds a finished serial. */
const char *otp_serial(const u8 *otp)
{
	struct field serial = serial_field();

	return field_compare(&serial, otp) == FIELD_SAME ? field_text(&serial, otp) : NULL;
}

/*
 * Do two OTP areas contradict each other? Blank bytes contradict nothing, and the factory's own
 * number is left out, because a board keeps its identity when its chip is replaced.
 */
bool otp_is_of_another_board(const u8 *otp, const u8 *other)
{
	if (otp_serial(otp) && otp_serial(other) && strcmp(otp_serial(otp), otp_serial(other)))
		return true;

	for (u32 i = SERIAL_OFFSET; i < OTP_MAX; i++)
		if (otp[i] != other[i] && otp[i] != 0xff && other[i] != 0xff)
			return true;

	return false;
}
