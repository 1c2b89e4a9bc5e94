/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The request layer: who gets the chip, and when.
 *
 * Two mutexes, taken in this order:
 *   mx->change    for the whole of any request but a read of the array;
 *   mx->chip.bus  for every transfer, and for all that changes in struct mx_nor.
 * A read takes only the second, so it gets in wherever a change drops that.
 */
#ifndef __MACRONIX_NOR_REQUEST_H
#define __MACRONIX_NOR_REQUEST_H

#include <linux/wait.h>

#include "../chip/chip.h"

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
 * @wait: wakes the readers, and then the eraser
 */
struct mx_erase {
	enum mx_erase_phase phase;
	struct mx_range block;
	unsigned int done;
	unsigned int parked;
	wait_queue_head_t wait;
};

/**
 * struct mx_nor - one device
 * @entry: what nor->info points into, and so the way from there to here
 * @chip: its chip
 * @change: see the top of this file
 * @life: whether it takes requests
 * @erase: erase in flight
 * @runtime_pm: runtime PM is on
 */
struct mx_nor {
	struct mx_entry entry;
	struct mx_chip chip;
	struct mutex change; /* see the top of this file */
	enum mx_life life;
	struct mx_erase erase;
	bool runtime_pm;
};

static inline struct mx_nor *to_mx(const struct spi_nor *nor)
{
	return container_of(nor->info, struct mx_nor, entry.info);
}

/* access.c */
int mx_make_ready(struct mx_nor *mx);
int mx_begin_read(struct mx_nor *mx);
void mx_end_read(struct mx_nor *mx);
int mx_begin_change(struct mx_nor *mx);
int mx_end_change(struct mx_nor *mx, int result);
int mx_yield(struct mx_nor *mx);
int mx_park(struct mx_nor *mx);

/* read.c */
int mx_request_read(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done);

/* write.c */
int mx_request_write(struct mx_nor *mx, struct mx_range range, const u8 *data, size_t *done);

/* erase.c */
int mx_request_erase(struct mx_nor *mx, struct mx_range range, u64 *fail_addr);

/* life.c */
void mx_idle(struct mx_nor *mx);
void mx_unidle(struct mx_nor *mx);
int mx_go_to_sleep(struct mx_nor *mx);
void mx_come_from_sleep(struct mx_nor *mx);
void mx_hand_back(struct mx_nor *mx);

#endif
