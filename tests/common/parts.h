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
 *
 * A choice has 64 bits, so only the first DENIABLE_BITS capabilities have a second
 * bit for WITHOUT(). Any other fails to compile there; a case can test !is() instead.
 */
#define CAPABILITY_BITS		34
#define DENIABLE_BITS		22
#define WITHOUT(capabilities)	\
	((uint64_t)(capabilities) << CAPABILITY_BITS | ONLY_DENIABLE(capabilities))
#define ONLY_DENIABLE(mask)	(0 * sizeof(char[(uint64_t)(mask) >> DENIABLE_BITS ? -1 : 1]))

enum {
	ALL			= 0,

	HAS_QUAD		= 1ULL << 0,
	HAS_QPI			= 1ULL << 1,
	HAS_DTR			= 1ULL << 2,
	HAS_NARROW_DTR		= 1ULL << 3,	/* on one and two wires as well */
	HAS_4BYTE		= 1ULL << 4,	/* more than 16 MiB, and the commands for it */
	HAS_CONFIG		= 1ULL << 5,	/* TB, dummy cycles and drive strength */
	HAS_FIXED_QE		= 1ULL << 6,	/* always set; no SRWD and no WP# */
	HAS_BP_LEVELS		= 1ULL << 7,	/* the BP bits can protect less than all */
	HAS_BP_FAR_LEVELS	= 1ULL << 8,	/* some start at the end that TB does not name */
	HAS_OTP			= 1ULL << 9,
	HAS_OTP_ROWS		= 1ULL << 10,	/* the user's and the factory's, each with its lock */
	HAS_FAIL_FLAGS		= 1ULL << 11,
	HAS_STICKY_FLAGS	= 1ULL << 12,	/* which only 30h clears */
	HAS_SUSPEND		= 1ULL << 13,
	HAS_WPSEL		= 1ULL << 14,
	HAS_SPB			= 1ULL << 15,
	HAS_LOCK_REGISTER	= 1ULL << 16,	/* and so one of the two kinds of freeze */
	HAS_FREEZE		= 1ULL << 17,	/* until the next power-up */
	HAS_FREEZE_FOREVER	= 1ULL << 18,
	HAS_PASSWORD		= 1ULL << 19,	/* and solid mode */
	HAS_FAST_BOOT		= 1ULL << 20,
	HAS_TWO_DIES		= 1ULL << 21,

	/* Not for WITHOUT() */
	HAS_166_MHZ		= 1ULL << 22,
	HAS_3_VOLTS		= 1ULL << 23,
	HAS_OHMS		= 1ULL << 24,	/* its drive strengths are given in ohms */
	HAS_RESET_PIN		= 1ULL << 25,
	HAS_4BYTE_IN_SUSPEND	= 1ULL << 26,
	HAS_PROGRAM_IN_SUSPEND	= 1ULL << 27,	/* of an erase */
	HAS_SKIPPING_ERASE	= 1ULL << 28,	/* a chip erase runs, and spares locked blocks */
	HAS_FACTORY_MODE	= 1ULL << 29,
	HAS_CONTINUOUS_PROGRAM	= 1ULL << 30,
	HAS_LONG_RESET		= 1ULL << 31,	/* a second to recover from one in a chip erase */
	HAS_MEGABYTES		= 1ULL << 32,	/* room for UBI and for every erase size */
	HAS_QUICK_BLOCK_ERASE	= 1ULL << 33,	/* in 4-byte form, and quicker than two halves */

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

/* What the part's example in dts/ comes to */
struct part_example {
	const char *read_mode;
	unsigned int mhz;
};

/* The widest read and its clock; the highest clocks; typical times */
struct part_speed {
	unsigned int mhz, wires, program_wires, top_mhz, dtr_mhz;
	double page_us, block_ms;
};

/* From the datasheets, by way of the chip model; never from the driver's tables. */
struct part {
	const char *name;
	const struct sim_model *model;
	uint64_t traits;
	bool opt_in;			/* the driver takes it only when asked to */
	bool stock_locks;		/* BP locks merge, and any sector can be unlocked */
	uint32_t size;
	unsigned int millivolts;	/* its usual supply */
	const char *jedec_id, *device_id;
	unsigned int sfdp_len;
	unsigned int config;		/* as shipped */
	unsigned int dc_mask;		/* the dummy-cycle field of that register */
	unsigned int strength_mask;	/* and the drive strength field */
	uint32_t bp_kib[16];		/* protected at each level */
	unsigned int bp_far_levels;	/* a bit for each that starts at the other end */
	unsigned int ohms[8];		/* by drive strength code; 0 if reserved */
	unsigned int otp_size;
	unsigned int otp_user_size;	/* from its start; what 2Fh locks */
	unsigned int fast_boot_clocks;	/* the shortest delay */

	/* The latency; how long a resumed erase must run to progress, or to be suspended at all. */
	struct {
		unsigned int latency_us, run_us;
		bool run_is_required;
	} suspend;

	struct part_example example;	/* in the guest only */
	struct part_speed speed;	/* on the host, only page_us */
};

extern struct part parts[];
extern size_t n_parts;
extern const struct part *part;		/* of the running case */

#define EACH_PART(p)	for (const struct part *p = parts; p < parts + n_parts; p++)

/* Fills parts[]. The host and the guest each have their own list. */
void list_parts(void);
void derive_part(struct part *p, const char *name);
const struct part *find_part(const char *name);
bool part_meets(const struct part *p, uint64_t choice);
bool parts_alike(const struct part *a, const struct part *b);
uint32_t part_seed(void);

static inline bool is(uint64_t choice)
{
	return part_meets(part, choice);
}

#endif
