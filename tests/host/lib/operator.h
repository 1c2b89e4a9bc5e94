/* SPDX-License-Identifier: GPL-2.0 */
/* A careless operator's orders to mxnor, and a referee who knows only the chip's cells. */
#ifndef OPERATOR_H
#define OPERATOR_H

#include "station.h"

#define SECTORS		(SZ_512K / SZ_4K)
#define ITEMS_MAX	6

enum verb {
	DO_PROVISION, DO_UPDATE, DO_WRITE, DO_RESTORE, DO_VERIFY, DO_BACKUP, DO_SEAL, DO_PROTECT,
	DO_UNPROTECT, DO_LOCK, DO_OPEN, DO_SETTING,
};

enum guard { AS_IS, NO_GUARD, BY_LOCK, BY_SPB };

enum flag {
	RAW = 1, UNCHECKED = 2, IN_USE = 4, TORN = 8, OTHER_BOARD = 16, OVERWRITE = 32,
	IRREVERSIBLE = 64, HAS_SECRET = 128, FINISH_OTP = 256,
};

/* A range that an order names. */
struct item {
	uint32_t start, len;
	const uint8_t *data;		/* what it is to hold; NULL for anything */
	uint32_t data_len;
	bool is_image;			/* the data is one of the good images */
	bool by_digest;			/* so it cannot be written */
	bool keep_rest;
	bool initial;
	enum guard guard;
};

/* One command line, and what its author means by it. */
struct order {
	char line[512];
	enum verb verb;
	uint32_t flags;
	struct item items[ITEMS_MAX];
	unsigned int n_items;
	bool seals;
	bool from_file;
	const char *serial;
	int revision;			/* the OTP byte that the board file gives, or -1 */
};

/* The chip as a laboratory would see it. */
struct sight {
	uint8_t cells[SZ_512K];
	bool spb[SECTORS];
	bool locked[SECTORS];
	uint8_t otp[K];
	uint8_t one_time[4];		/* TB, WPSEL and the OTP lock, and the lock register */
	bool wpsel;
	bool sealed;
	bool thawed;
	bool has_password;		/* sealed with it or not */
};

#define REVISION_AT	0x30

/* referee.c */
extern struct sight saved;		/* the chip of which "backup" was made */

void new_referee(void);
void look(struct sight *sight);
int give_order(const struct order *order);
bool last_order_changed_the_chip(void);
bool last_order_met_another_password(void);

#endif
