/* SPDX-License-Identifier: GPL-2.0 */
/* One device that is driven in full: the core's chip, and what Linux keeps around it. */
#ifndef __MACRONIX_NOR_DEVICE_H
#define __MACRONIX_NOR_DEVICE_H

#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/ratelimit.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "compat.h"
#include "core/core.h"

/**
 * struct mx_map - a direct mapping
 * @op: the operation that it was made for; its opcode is 0 if there has been none
 * @desc: the mapping; NULL if the controller has none for that operation
 * @own: we made it, and must free it. The SPI NOR core frees its own.
 */
struct mx_map {
	struct mx_op op;
	struct spi_mem_dirmap_desc *desc;
	bool own;
};

/**
 * struct mx_port - the way to a chip through spi-mem
 * @nor: the SPI NOR core's view of it
 * @hz: the clock that the SPI device was last set to
 * @may_map: direct mappings may be used: the SPI NOR core has made its own, and not freed them
 * @read_map: for the main read
 * @write_map: for programs
 * @limits: for each &enum mx_severity, the rate limit of the log
 */
struct mx_port {
	struct spi_nor *nor;
	u32 hz;
	bool may_map;
	struct mx_map read_map;
	struct mx_map write_map;
	struct ratelimit_state limits[MX_SEVERITIES];
};

/**
 * struct mx_queue - a sleeping lock that is granted in the order of asking
 * @next: the next ticket
 * @serving: the ticket that holds the lock
 * @wait: for changes of @serving
 * @dep_map: for lockdep
 */
struct mx_queue {
	atomic_t next;
	unsigned int serving;
	wait_queue_head_t wait;
	struct lockdep_map dep_map;
};

/**
 * enum mx_life - where the device is between probe and unbind
 * @MX_LIVE: it serves requests
 * @MX_SLEEPING: the system is suspended, so each request ends with the chip fit for that
 * @MX_GONE: the chip has been handed back, and requests fail with ENODEV
 */
enum mx_life {
	MX_LIVE,
	MX_SLEEPING,
	MX_GONE,
};

/**
 * struct mx_nor - one device
 * @entry: what nor->info points into, and so the way from there to here
 * @stock: the entry that it replaces
 * @port: the way to its chip
 * @chip: its chip
 * @change: held for the whole of any request but a read or a look at the state
 * @bus: taken after @change, and held for every call of the core. Readers take only this,
 *	and so get in wherever a change lets go of it.
 * @life: whether it takes requests
 * @started: the core has had mx_start()
 * @unlocks_at_boot: the SPI NOR core has asked for all of the chip to be unlocked
 * @registrar: the task that is registering the MTD devices; NULL at any other time
 * @parked: readers that wait for an erase command to end
 * @parking: where they wait, and where the eraser waits for them
 * @turn_ends: until when the running change need not let readers in
 * @tick: calls mx_tick()
 * @serial: the factory's serial number, for the time of the probe; NULL if there is none
 * @runtime_pm: runtime PM is on
 */
struct mx_nor {
	struct mx_entry entry;
	const struct flash_info *stock;
	struct mx_port port;
	struct mx_chip chip;
	struct mx_queue change;
	struct mx_queue bus;
	enum mx_life life;
	bool started;
	bool unlocks_at_boot;
	struct task_struct *registrar;
	unsigned int parked;
	wait_queue_head_t parking;
	ktime_t turn_ends;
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

/* board.c */
bool mx_may_take_device(struct spi_nor *nor, bool say_why_not);
int mx_identify_for_board(struct mx_nor *mx, const u8 *id, const struct mx_part **part);
int mx_read_supply(struct device *dev, int *microvolts);
int mx_read_board(struct spi_nor *nor, const struct mx_part *part, struct mx_board *board);

#define MX_3V_IN_UV	3000000

#endif
