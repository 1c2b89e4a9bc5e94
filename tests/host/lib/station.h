/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All of mxnor in this process, on the driver's core and the chip model. The station adds what
 * Linux would: partitions, mounts, permissions, a directory for the journal, and ways to die.
 */
#ifndef STATION_H
#define STATION_H

#include "test.h"

/* The layout of a shrunk chip. On a larger one, "top" is still at the end, and "data" grows. */
#define BOOT		0
#define SPARE		(64 * K)
#define KERNEL		(128 * K)
#define ENV		(256 * K)
#define DATA		(320 * K)
#define TOP		(part->size - 64 * K)

#define IMAGE		9000
#define PASSWORD	"--password-file=pw"
/* What mxnor() returns for a command that did not live to exit. */
#define DIED		(-1)

/* The command must exit with @code, say @message, and write nothing. */
#define REFUSED(command, code, message) do {	\
	long before = writes();			\
						\
	EQ(command, code);			\
	HAS(said, message);			\
	EQ(writes(), before);			\
} while (0)

enum mishap { MISHAP_NONE, MISHAP_KILL, MISHAP_UNBIND };

struct station {
	struct chip *chip;
	uint32_t erase_size;
	bool no_partitions;
	bool basic;			/* the driver has the chip at its basic level */
	bool state_in_ram;		/* the journal goes with the power */
	bool one_time_off;
	bool not_root;
	bool otp_unreadable;
	const char *read_only;		/* the name of a partition */
	const char *mounted;
	const char *missing;		/* so nothing holds its range */
	uint32_t misplaced_by;		/* the partitions lie this much higher than they say */

	/* The mishap comes before the Nth request to the back end, and a cut at any time. */
	enum mishap mishap;
	unsigned int mishap_at;
	unsigned int cut_after_array_writes;	/* as the model counts them; 0 for never */
	void (*meddle)(struct chip *chip);	/* called before each request */
	unsigned int requests;		/* of the last command */

	/* An erase that a cut tears reads as blank, and the station notes any program there. */
	bool weak_erases;
	bool programmed_weak;
	bool weak[SZ_512K / SZ_4K];
};

extern struct station station;
/* All that the last command has printed. */
extern char said[];

struct chip *new_station(const char *spec);
void replace_chip(const char *spec);
int mxnor(const char *format, ...) PRINTF(1);
void reboot_station(void);
void cut_in_array_write(const char *command, uint32_t later);
bool has_journal(void);

void put_file(const char *name, const void *data, size_t len);
void put_text(const char *name, const char *format, ...) PRINTF(2);
const uint8_t *image(uint32_t version);
const char *digest_of(const void *data, size_t len);
bool has_image(uint32_t addr, uint32_t version);
bool has_spb(uint32_t addr);
bool is_sealed(void);
long writes(void);
const char *kept_files(void);
const char *for_good(void);
void has_json(const char *piece);

#endif
