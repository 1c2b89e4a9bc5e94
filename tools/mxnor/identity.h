/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_IDENTITY_H
#define MXNOR_IDENTITY_H

#include "range.h"

/* Erases of 4, 32 and 64 KiB. */
#define BLOCK_KINDS	3

/* Typical times; 0 for an erase that the part lacks. */
struct part_times {
	uint32_t page_us;
	uint32_t block_us[BLOCK_KINDS];
	uint32_t chip_us;
};

struct part_times part_times(const char *name);
struct range part_bp_cover(const char *name, bool bottom, struct range range);
const char *part_alias(const char *name);
unsigned int part_fast_boot_clocks(const char *name);
void print_identity(const char *dir);

#endif
