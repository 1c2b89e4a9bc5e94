/* SPDX-License-Identifier: GPL-2.0 */
/* What the model of a controller takes from its surroundings, beyond what the chip does. */
#ifndef __MXSIM_CONTROLLER_PORT_H
#define __MXSIM_CONTROLLER_PORT_H

#ifdef __KERNEL__
#include <linux/spi/spi-mem.h>
#else
#include <portable/spi-mem.h>
#endif

#include "../chip/chip.h"

ktime_t sim_now(void);
/* Returns at @end. @start is about now. */
void sim_wait(ktime_t start, ktime_t end);

/* The lock of all chips on a bus */
void sim_lock(struct sim_bus *bus);
void sim_unlock(struct sim_bus *bus);

/* Takes the lock, sets x->start, calls sim_clock_out(), unlocks, and waits for x->end. */
int sim_cycle(struct sim_chip *chip, struct sim_xfer *x);

/*
 * For the commands "exec", "map" and "clock", which act as a driver would. The
 * first sends as much of @op as one operation takes, and gives @x that length
 * and its times.
 */
int sim_host_exec(struct sim_chip *chip, struct spi_mem_op *op, struct sim_xfer *x, bool mapped);
int sim_host_set_clock(struct sim_chip *chip, u32 hz);

#endif
