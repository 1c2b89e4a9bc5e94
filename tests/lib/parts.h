/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites know of each part, and how a case chooses its parts. */
#ifndef PARTS_H
#define PARTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * A choice of parts is a set of demands joined by "|", and holds the parts that
 * meet them all: "HAS_OTP | WITHOUT(HAS_SUSPEND) | ONE_PER_FAMILY".
 */
#define CAPABILITY_BITS		28
#define WITHOUT(capabilities)	((uint64_t)(capabilities) << CAPABILITY_BITS)

enum {
	ALL			= 0,

	HAS_QUAD		= 1 << 0,
	HAS_QPI			= 1 << 1,
	HAS_DTR			= 1 << 2,
	HAS_NARROW_DTR		= 1 << 3,	/* on one and two wires as well */
	HAS_166_MHZ		= 1 << 4,
	HAS_4BYTE		= 1 << 5,	/* more than 16 MiB, and the commands for it */
	HAS_CONFIG		= 1 << 6,	/* TB, dummy cycles and drive strength */
	HAS_BP_LEVELS		= 1 << 7,	/* the BP bits can protect less than all */
	HAS_OTP			= 1 << 8,
	HAS_FAIL_FLAGS		= 1 << 9,
	HAS_STICKY_FLAGS	= 1 << 10,	/* which only 30h clears */
	HAS_SUSPEND		= 1 << 11,
	HAS_4BYTE_IN_SUSPEND	= 1 << 12,
	HAS_WPSEL		= 1 << 13,
	HAS_SPB			= 1 << 14,
	HAS_FREEZE		= 1 << 15,	/* until the next power-up */
	HAS_FREEZE_FOREVER	= 1 << 16,
	HAS_PASSWORD		= 1 << 17,	/* and solid mode */
	HAS_FAST_BOOT		= 1 << 18,
	HAS_FACTORY_MODE	= 1 << 19,
	HAS_CONTINUOUS_PROGRAM	= 1 << 20,
	HAS_TWO_DIES		= 1 << 21,
	HAS_LONG_RESET		= 1 << 22,	/* a second to recover from one in a chip erase */
	HAS_MEGABYTES		= 1 << 23,	/* room for UBI and for every erase size */
	HAS_QUICK_BLOCK_ERASE	= 1 << 24,	/* in 4-byte form, and quicker than two halves */

	/* For a case about one part's own oddity. A new part needs no such name. */
	P512E			= 1ULL << 56,
	P25835E			= 1ULL << 57,
	P25645G			= 1ULL << 58,
	P51245G			= 1ULL << 59,
	P1G45G			= 1ULL << 60,

	/* For slow cases: the part that stands for its family. */
	ONE_PER_FAMILY		= 1ULL << 61,
	/* The first of the parts that have just the same capabilities. */
	ONE_PER_VARIANT		= 1ULL << 62,
	/* The case is not about a part. It gets MX25L51245G, and no part in its name. */
	ONCE			= 1ULL << 63,
};

/* From the datasheets, never from the driver's or the simulator's tables. */
struct part {
	const char *name;
	uint64_t traits;
	uint32_t size;
	const char *jedec_id, *device_id;
	unsigned int sfdp_len;
	unsigned int config;		/* as shipped */
	uint32_t bp_kib[16];		/* protected at each level */
	unsigned int ohms[8];		/* by drive strength code; 0 if reserved */

	/* The quickest commands for 136 KiB, from 28 KiB into a block. */
	struct {
		unsigned int sectors, halves, blocks;
	} erase_mix;

	/* What its example in dts/ comes to. */
	struct {
		const char *read_mode;
		unsigned int mhz;
	} example;

	/* The widest read and its clock; the highest clocks; typical times. */
	struct {
		unsigned int mhz, wires, program_wires, top_mhz, dtr_mhz;
		double page_us, block_ms;
	} speed;
};

extern const struct part parts[];
extern const size_t n_parts;
extern const struct part *part;		/* of the running case */

#define EACH_PART(p)	for (const struct part *p = parts; p < parts + n_parts; p++)

const struct part *find_part(const char *name);
bool part_meets(const struct part *p, uint64_t choice);
bool parts_alike(const struct part *a, const struct part *b);
uint32_t part_seed(void);

static inline bool is(uint64_t choice)
{
	return part_meets(part, choice);
}

#endif
