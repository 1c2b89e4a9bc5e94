/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A device at the full level: the chip as the driver's core sees it, and Linux's state around
 * it.
 */
#ifndef __MACRONIX_NOR_DEVICE_H
#define __MACRONIX_NOR_DEVICE_H

#include <linux/irqflags.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "core/core.h"

/**
 * struct mx_map - a direct mapping
 * @op: the operation that the mapping was made for; its opcode is 0 if none was made yet
 * @desc: the mapping; NULL if the controller has none for that operation
 * @own: this driver made the mapping, and must free it. The SPI NOR core frees its own.
 */
struct mx_map {
	struct mx_op op;
	struct spi_mem_dirmap_desc *desc;
	bool own;
};

/**
 * struct mx_port - the way to a chip through spi-mem
 * @nor: the SPI NOR core's structure for the chip
 * @hz: the clock that the SPI device was last set to
 * @may_map: direct mappings may be used: the SPI NOR core has made its own, and not freed them
 * @read_map: the mapping for reads of the array
 * @write_map: the mapping for page programs
 * @transferring: the task that is in a transfer to this chip; NULL if none is
 * @mapping: a direct mapping is being made, which may calibrate the controller
 * @panic_began: when the first write from a panic began, as mx_port_now() counts; 0 if none has
 * @panic_waited: the nanoseconds that such writes have waited for the chip since then
 * @limits: for each &enum mx_severity, the rate limit of the log
 */
struct mx_port {
	struct spi_nor *nor;
	u32 hz;
	bool may_map;
	struct mx_map read_map;
	struct mx_map write_map;
	struct task_struct *transferring;
	bool mapping;
	u64 panic_began;
	u64 panic_waited;
	struct ratelimit_state limits[MX_SEVERITIES];
};

/**
 * struct mx_fair_lock - a lock whose holder cannot take it again ahead of a waiter
 * @held: the lock itself
 * @next: held by the first waiter, for as long as it waits
 * @turn_ends: until when the holder need not hand the lock over
 */
struct mx_fair_lock {
	struct mutex held; /* see above */
	struct mutex next; /* see above */
	ktime_t turn_ends;
};

/**
 * struct mx_sharing - who has the chip, and who has wanted it lately
 * @chip: held across each program or erase command, and by any other request that needs an
 *	idle chip. A long write or erase hands it over between two commands.
 * @bus: taken after @chip, and held for every call into the driver's core. A reader takes
 *	only this lock, and so gets in during an erase.
 * @paused: the requests that have handed @chip over in mid-course; guarded by @chip
 * @slow_eraser: the task whose last erase command has kept others waiting; guarded by @chip
 * @demand: counts how often @bus has been asked for, other than by long reads
 * @contended_at: when a task last had to wait for @bus, in jiffies
 * @long_reads_met_at: when a task last had to wait for @long_read, in jiffies
 * @long_read: taken before @bus for each piece of a long read; guards the members below
 * @demand_seen: @demand when the last such piece asked for @bus
 * @in_burst: other requests have come between each two of the recent pieces
 * @burst_began: since when, in jiffies
 */
struct mx_sharing {
	struct mx_fair_lock chip;
	struct mx_fair_lock bus;
	unsigned int paused;
	struct task_struct *slow_eraser;
	atomic_t demand;
	unsigned long contended_at;
	unsigned long long_reads_met_at;
	struct mutex long_read; /* see above */
	int demand_seen;
	bool in_burst;
	unsigned long burst_began;
};

/**
 * enum mx_stage - where the device is between probe and unbind
 * @MX_LIVE: it serves requests
 * @MX_SLEEPING: the system is suspended, so each request ends by preparing the chip for sleep
 * @MX_GONE: the chip has been made ready for a boot ROM, and only &mx_nor.last_user is served
 */
enum mx_stage {
	MX_LIVE,
	MX_SLEEPING,
	MX_GONE,
};

/**
 * struct mx_nor - one device
 * @entry: the flash_info that nor->info points to; to_mx() finds this structure by it
 * @stock: the SPI NOR core's own flash_info for the chip, which @entry replaces
 * @port: the way to the chip
 * @chip: the state of the driver's core
 * @sharing: the locks
 * @stage: whether the device takes requests
 * @last_user: the task that is shutting the device down; NULL until one does
 * @panic_error: why nothing may be written in this panic; 0 if there is no such reason
 * @started: mx_start() has been called
 * @processes: the processes that have unlocked a range; see front/locks.c
 * @registrar: the task that is registering the MTD devices; NULL at any other time
 * @tick: the timer that raises a lowered BP level, and freezes thawed SPBs
 * @serial: the factory's serial number, for the time of the probe; NULL if there is none
 * @runtime_pm: runtime PM is on
 */
struct mx_nor {
	struct mx_entry entry;
	const struct flash_info *stock;
	struct mx_port port;
	struct mx_chip chip;
	struct mx_sharing sharing;
	enum mx_stage stage;
	struct task_struct *last_user;
	int panic_error;
	bool started;
	struct list_head processes;
	struct task_struct *registrar;
	struct delayed_work tick;
	const u8 *serial;
	bool runtime_pm;
};

static inline struct mx_nor *to_mx(const struct spi_nor *nor)
{
	return container_of(nor->info, struct mx_nor, entry.info);
}

static inline struct device *mx_dev(const struct mx_nor *mx)
{
	return mx->port.nor->dev;
}

/* port.c */
void mx_port_init(struct mx_port *port, struct spi_nor *nor);
void mx_to_spi_mem(const struct mx_op *op, struct spi_mem_op *mem_op);
int mx_port_set_clock(struct mx_port *port, u32 hz);
void mx_port_adopt_maps(struct mx_port *port, const struct mx_op *read, const struct mx_op *program);
void mx_port_map(struct mx_port *port, const struct mx_op *op);
void mx_port_drop_maps(struct mx_port *port);
u32 mx_timer_slack_us(void);
void mx_sleep_us(u32 us);

/* port-panic.c */
bool mx_port_works_in_panic(const struct mx_port *port);
const char *mx_port_begin_panic(struct mx_port *port);
u64 mx_panic_now(const struct mx_port *port);
bool mx_panic_may_wait(struct mx_port *port, u32 us);
int mx_panic_exec_op(struct mx_port *port, const struct spi_mem_op *op);

/* Is the caller the one that handles a panic? It must then take no lock, and never sleep. */
static inline bool mx_in_panic(const struct mx_port *port)
{
	return unlikely(port->panic_began) && irqs_disabled();
}

/* board.c */
const char *mx_why_stock(struct spi_nor *nor);
int mx_identify_for_board(struct mx_nor *mx, const u8 *id, const struct mx_part **part);
int mx_read_supply(struct device *dev, int *microvolts);
int mx_read_board(struct spi_nor *nor, const struct mx_part *part, struct mx_board *board);

#endif
