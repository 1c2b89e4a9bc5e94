// SPDX-License-Identifier: GPL-2.0
/* Numbers, ranges and hex strings as people type them. */

#include "base.h"

/* Decimal or 0x hex, then K, KiB, M or MiB. A leading zero does not mean octal. */
static const char *scan_number(const char *text, u32 *value)
{
	unsigned long long number;
	unsigned int shift = 0;
	char *end;

	if (!isdigit((unsigned char)*text))
		return NULL;
	number = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (*end && strchr("kKmM", *end)) {
		shift = tolower((unsigned char)*end) == 'k' ? 10 : 20;
		end += strncmp(end + 1, "iB", 2) ? 1 : 3;
	}
	if (number > U32_MAX >> shift)
		return NULL;
	*value = number << shift;

	return end;
}

bool parse_number(const char *text, u32 *value)
{
	text = scan_number(text, value);

	return text && !*text;
}

/* OFFSET+LENGTH */
bool parse_range(const char *text, struct mx_range *range)
{
	text = scan_number(text, &range->start);

	return text && *text == '+' && parse_number(text + 1, &range->len) && range->len;
}

/*
 * Parse hex digits on one line, perhaps after 0x, into at least @least bytes. *@length is the
 * most that may come, and afterwards what came. Returns what is wrong, or NULL. The message
 * repeats none of @text, which may be a password.
 */
const char *parse_hex(const char *text, u8 *bytes, size_t least, size_t *length)
{
	size_t i, digits;

	while (isspace((unsigned char)*text))
		text++;
	for (digits = strlen(text); digits && isspace((unsigned char)text[digits - 1]);)
		digits--;
	if (!digits)
		return "is empty";
	if (memchr(text, '\n', digits))
		return "has more than one line";
	if (!strncasecmp(text, "0x", 2)) {
		text += 2;
		digits -= 2;
	}

	for (i = 0; i < digits; i++)
		if (!isxdigit((unsigned char)text[i]))
			return isspace((unsigned char)text[i]) ? "contains white space" :
				"has a character that is not a hex digit";
	if (digits < 2 * least)
		return "is too short";
	if (digits > 2 * *length)
		return "is too long";
	if (digits % 2)
		return "has an odd number of digits";

	*length = digits / 2;

	return hex2bin(bytes, text, *length) ? "is not hex" : NULL;
}

char *to_hex(const u8 *bytes, size_t length)
{
	char *text = allocate(2 * length + 1);

	for (size_t i = 0; i < length; i++)
		sprintf(text + 2 * i, "%02x", bytes[i]);

	return text;
}
