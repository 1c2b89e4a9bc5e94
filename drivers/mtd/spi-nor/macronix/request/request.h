/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The request layer: who gets the chip, and when.
 *
 * Two mutexes, taken in this order:
 *   mx->change    for the whole of any request but a read or a look at the state;
 *   mx->chip.bus  for every transfer, and for all that changes in struct mx_nor.
 * Those two take only the second, so they get in wherever a change drops that.
 */
#ifndef __MACRONIX_NOR_REQUEST_H
#define __MACRONIX_NOR_REQUEST_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../chip/chip.h"

/* A status write takes 40 ms and wears the chip, so lowered BP bits wait this long for more. */
#define MX_RAISE_BP_DELAY	HZ

/**
 * enum mx_life - where the device is between probe and unbind
 * @MX_PROBING: only the kernel's own set-up makes requests
 * @MX_LIVE: anybody may
 * @MX_SLEEPING: the system is suspended, and requests fail with EBUSY
 * @MX_GONE: the chip has been handed back, and requests fail with ENODEV
 */
enum mx_life {
	MX_PROBING,
	MX_LIVE,
	MX_SLEEPING,
	MX_GONE,
};

/**
 * enum mx_erase_phase - what a reader finds when it gets the bus
 * @MX_NO_ERASE: no erase command is in flight
 * @MX_ERASE_SHARED: one is, and the reader may suspend it
 * @MX_ERASE_EXCLUSIVE: one is, and the reader must wait for its end
 */
enum mx_erase_phase {
	MX_NO_ERASE,
	MX_ERASE_SHARED,
	MX_ERASE_EXCLUSIVE,
};

/**
 * struct mx_erase - the erase command that an eraser waits for, without the bus
 * @phase: whether there is one
 * @block: what it erases
 * @done: counts finished commands
 * @parked: readers that wait for it to finish
 * @state: the MXNOR_STATE_* bits before it, since the chip cannot tell them meanwhile
 * @abandoned: the eraser was killed, and nobody has seen the command end
 */
struct mx_erase {
	enum mx_erase_phase phase;
	struct mx_range block;
	unsigned int done;
	unsigned int parked;
	u32 state;
	bool abandoned;
};

/**
 * struct mx_nor - one device
 * @entry: what nor->info points into, and so the way from there to here
 * @chip: its chip
 * @change: see the top of this file
 * @life: whether it takes requests
 * @erase: erase in flight
 * @waiting: counts those who wait for the bus
 * @served: counts those who have waited for it and got it
 * @turn_ends: until when the running change need not yield
 * @resets: mx_resets() when the running change began
 * @wait: for changes of @served, @erase.done and @erase.parked
 * @raise_bp: raises BP bits that were lowered for single sectors, once those rest
 * @raise_bp_at: when that is due, in jiffies
 * @serial: the factory's serial number, for the time of the probe; NULL if there is none
 * @runtime_pm: runtime PM is on
 */
struct mx_nor {
	struct mx_entry entry;
	struct mx_chip chip;
	struct mutex change; /* see the top of this file */
	enum mx_life life;
	struct mx_erase erase;
	atomic_t waiting;
	unsigned int served;
	ktime_t turn_ends;
	unsigned int resets;
	wait_queue_head_t wait;
	struct delayed_work raise_bp;
	unsigned long raise_bp_at;
	const u8 *serial;
	bool runtime_pm;
};

static inline struct mx_nor *to_mx(const struct spi_nor *nor)
{
	return container_of(nor->info, struct mx_nor, entry.info);
}

/**
 * enum mx_patience - whether a fatal signal ends a long wait for a mutex
 * @MX_KILLABLE: it does
 * @MX_SPARE_FILE_SYSTEMS: only behind a chip erase. UBI and JFFS2 write and erase in
 *	their users' processes, and a failure there turns UBI read-only.
 * @MX_UNKILLABLE: it does not, and taking the mutex cannot fail
 */
enum mx_patience {
	MX_KILLABLE,
	MX_SPARE_FILE_SYSTEMS,
	MX_UNKILLABLE,
};

/* share.c */
int mx_take_change(struct mx_nor *mx, enum mx_patience patience);
int mx_take_bus(struct mx_nor *mx, enum mx_patience patience);
void mx_start_turn(struct mx_nor *mx, ktime_t asked);
void mx_pass_bus(struct mx_nor *mx);
void mx_share_bus(struct mx_nor *mx);
int mx_park(struct mx_nor *mx);

/* access.c */
int mx_ready_to_read(struct mx_nor *mx);
int mx_begin_read(struct mx_nor *mx);
void mx_end_read(struct mx_nor *mx);
int mx_begin_write(struct mx_nor *mx);
int mx_begin_change(struct mx_nor *mx);
void mx_offer_sample(struct mx_nor *mx, struct mx_range range, const u8 *data);
int mx_yield(struct mx_nor *mx);
int mx_end_change(struct mx_nor *mx, int result);

/* state.c */
int mx_request_state(struct mx_nor *mx, u32 *state);

/* read.c */
int mx_request_read(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done);

/* write.c */
int mx_request_write(struct mx_nor *mx, struct mx_range range, const u8 *data, size_t *done);

/* erase.c */
int mx_request_erase(struct mx_nor *mx, struct mx_range range, u64 *fail_addr);

/* life.c */
void mx_raise_bp_work(struct work_struct *work);
void mx_idle(struct mx_nor *mx);
void mx_unidle(struct mx_nor *mx);
int mx_go_to_sleep(struct mx_nor *mx);
void mx_come_from_sleep(struct mx_nor *mx);
void mx_hand_back(struct mx_nor *mx);

#endif
