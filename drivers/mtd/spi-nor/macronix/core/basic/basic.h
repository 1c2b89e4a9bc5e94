/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The basic level's knowledge of chips. Such a chip is read and written by the stock driver.
 * The core only says which read modes are legal, and handles the chip's locks.
 */
#ifndef __MACRONIX_NOR_CORE_BASIC_H
#define __MACRONIX_NOR_CORE_BASIC_H

#include "../bringup/bringup.h"

/**
 * struct mx_basic_locks - the locks of a chip at the basic level
 * @wpsel: WPSEL is set, so the chip has unit locks in place of BP levels
 * @knows_open_all: it surely has the command that opens all volatile unit locks
 * @opened: that command has succeeded
 * @offered: the stock driver has BP locks for the chip, so ranges can be locked here too
 * @bottom: TB is set, so the levels count from offset 0
 * @no_wp: WP# is not usable, so SRWD must not be set
 * @unlocked: the last unlock, if it had to open more than was asked for; otherwise empty
 * @before: the BP bits and SRWD before that unlock
 * @after: and after it
 */
struct mx_basic_locks {
	bool wpsel;
	bool knows_open_all;
	bool opened;
	bool offered;
	bool bottom;
	bool no_wp;
	struct mx_range unlocked;
	u8 before;
	u8 after;
};

/* setup.c */
void mx_basic_init(struct mx_chip *chip, const u8 *id, struct mx_basic_locks *locks);
void mx_basic_set_size(struct mx_chip *chip, struct mx_basic_locks *locks, u32 size,
		       unsigned int stock_bp_bits);
u32 mx_basic_illegal_modes(struct mx_chip *chip, u32 hz);

/* locks.c */
int mx_basic_bp_level(struct mx_chip *chip, unsigned int *level);
void mx_basic_report_locks(struct mx_chip *chip, const struct mx_basic_locks *locks);
int mx_basic_open_units(struct mx_chip *chip, struct mx_basic_locks *locks);
int mx_basic_lock(struct mx_chip *chip, struct mx_basic_locks *locks, struct mx_range range);
int mx_basic_unlock(struct mx_chip *chip, struct mx_basic_locks *locks, struct mx_range range);
int mx_basic_is_locked(struct mx_chip *chip, const struct mx_basic_locks *locks,
		       struct mx_range range, bool *locked);

#endif
