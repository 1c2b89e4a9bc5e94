/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver's core: all that the driver knows of the chips, with no Linux in it.
 *
 * There are two kinds of request. Reads and mx_get_state() can be served during an erase. Every
 * other request is exclusive: it needs an idle chip, even if it only asks about a lock.
 *
 * For each chip, one caller at a time is in the core, with two exceptions. While an exclusive
 * request waits in mx_port_share(), others may read. While it waits in mx_port_yield(), others
 * may make any request. Functions return 0 or a negative errno, and log the cause. The caller
 * checks that a range lies within the chip.
 *
 * The calls from probe to unbind:
 *   mx_init()
 *   mx_find_part()   or mx_find() and mx_identify(), if the caller has read the ID itself
 *   mx_setup()       with mx_memory_size() bytes; or mx_basic_init() if no part was found
 *   mx_start()
 *   mx_apply_boot_locks(), if the board names locks or BP bits are to be unlocked at boot
 *   requests; mx_tick() when it is due; sleep and power-down
 *   mx_close_sessions(), if control commands were used
 *   mx_hand_back()
 */
#ifndef __MACRONIX_NOR_CORE_H
#define __MACRONIX_NOR_CORE_H

#include "basic/basic.h"

/* read.c. These two need no mx_begin_exclusive(). */
int mx_read(struct mx_chip *chip, struct mx_range *range, u8 *buf);
int mx_get_state(struct mx_chip *chip, u32 *state);

/*
 * ready.c. An exclusive request is mx_begin_exclusive(), one call, and mx_end_exclusive(). That
 * call is one of those below, or one that protect.h, otp.h, modes.h or array.h offers to users.
 */
int mx_begin_exclusive(struct mx_chip *chip);
int mx_end_exclusive(struct mx_chip *chip, int result);

/* set-spbs.c */
int mx_set_spbs(struct mx_chip *chip, struct mx_range range);
int mx_set_spbs_at_once(struct mx_chip *chip, struct mx_range range);

/* panic.c */
int mx_take_over_in_panic(struct mx_chip *chip);

/* write.c */
int mx_write(struct mx_chip *chip, struct mx_range range, const u8 *data, u32 seam, u32 *done);

/* erase.c */
int mx_erase(struct mx_chip *chip, struct mx_range range, bool may_stop, u64 *fail_addr);

/* peek.c. The caller holds the chip as for a read. */
int mx_peek_state(struct mx_chip *chip, u32 *state);

/* start.c */
void mx_start(struct mx_chip *chip);
void mx_apply_boot_locks(struct mx_chip *chip, const unsigned long *keep);

/* background.c. None of these needs mx_begin_exclusive(). */
bool mx_tick_is_pending(const struct mx_chip *chip, u32 *delay_ms);
void mx_tick(struct mx_chip *chip);
void mx_idle(struct mx_chip *chip);
void mx_unidle(struct mx_chip *chip);
void mx_go_to_sleep(struct mx_chip *chip);
void mx_come_from_sleep(struct mx_chip *chip);

/**
 * struct mx_pause - what has happened between the commands of a request so far
 * @others_ran: other requests may have run, so the locks may differ from those at the start
 * @stop: the user wants the request to end
 */
struct mx_pause {
	bool others_ran;
	bool stop;
};

/* ready.c, for the other files of this folder */
int mx_make_readable(struct mx_chip *chip);
int mx_make_ready(struct mx_chip *chip);

/* yield.c */
int mx_let_readers_in(struct mx_chip *chip);
int mx_yield(struct mx_chip *chip, struct mx_range rest, struct mx_pause *pause);

#endif
