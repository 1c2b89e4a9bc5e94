// SPDX-License-Identifier: GPL-2.0
/* Numbers and ranges as people type them. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "range.h"

/* What lies in both; it may be empty. */
struct range range_overlap(struct range a, struct range b)
{
	uint32_t start = MAX(a.offset, b.offset), end = MIN(range_end(a), range_end(b));

	return (struct range){ start, end > start ? end - start : 0 };
}

/* How many bytes that is. */
uint32_t range_common(struct range a, struct range b)
{
	return range_overlap(a, b).length;
}

/* The smallest range that holds both. An empty one does not count. */
struct range range_span(struct range a, struct range b)
{
	uint32_t start = MIN(a.offset, b.offset);

	if (!a.length || !b.length)
		return a.length ? a : b;

	return (struct range){ start, MAX(range_end(a), range_end(b)) - start };
}

/* Decimal or 0x hex, then K, KiB, M or MiB. A leading zero does not mean octal. */
static const char *scan_number(const char *text, uint32_t *value)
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
	if (number > UINT32_MAX >> shift)
		return NULL;
	*value = number << shift;

	return end;
}

bool parse_number(const char *text, uint32_t *value)
{
	text = scan_number(text, value);

	return text && !*text;
}

/* OFFSET+LENGTH */
bool parse_range(const char *text, struct range *range)
{
	text = scan_number(text, &range->offset);

	return text && *text == '+' && parse_number(text + 1, &range->length) && range->length;
}
