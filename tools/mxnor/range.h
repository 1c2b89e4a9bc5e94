/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_RANGE_H
#define MXNOR_RANGE_H

#include <stdbool.h>
#include <stdint.h>

struct range {
	uint32_t offset;
	uint32_t length;
};

static inline uint32_t range_end(struct range range)
{
	return range.offset + range.length;
}

struct range range_overlap(struct range a, struct range b);
struct range range_span(struct range a, struct range b);
uint32_t range_common(struct range a, struct range b);
bool parse_number(const char *text, uint32_t *value);
bool parse_range(const char *text, struct range *range);

#endif
