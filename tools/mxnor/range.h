/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_RANGE_H
#define MXNOR_RANGE_H

#include <stdbool.h>
#include <stdint.h>

struct range {
	uint32_t offset;
	uint32_t length;
};

uint32_t range_common(struct range a, struct range b);
bool parse_number(const char *text, uint32_t *value);
bool parse_range(const char *text, struct range *range);

#endif
