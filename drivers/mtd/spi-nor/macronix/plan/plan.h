/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The plan layer: from part, board and controller to the operations that will
 * be sent. It asks the controller what it can do, and sends nothing.
 */
#ifndef __MACRONIX_NOR_PLAN_H
#define __MACRONIX_NOR_PLAN_H

#include <linux/mtd/spi-nor.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "../compat.h"
#include "../parts/parts.h"

#define MX_3V_IN_UV	3000000

/* Sets of read modes. */
#define MX_ONE_WIRE_MODES (BIT(MX_READ_SLOW) | BIT(MX_READ_1_1_1))
#define MX_QUAD_MODES	(BIT(MX_READ_1_1_4) | BIT(MX_READ_1_4_4) | BIT(MX_READ_1_4_4_DTR))
#define MX_SDR_MODES	GENMASK(MX_READ_1_4_4, MX_READ_SLOW)
#define MX_ALL_MODES	GENMASK(MX_READ_MODES - 1, 0)

/**
 * struct mx_board - what the firmware description says
 * @hz: highest clock of the board
 * @ohms: drive strength, or 0 to leave it
 * @idle_ms: idle time before deep power-down, or 0 for never
 * @from_3v: the supply is known to be 3.0 V or more
 * @set_dc: the dummy cycles may be changed
 * @dtr: DTR reads may be tried
 * @keep_clock: the controller would not follow a lower clock
 * @no_memlock: MEMLOCK is refused
 * @read_back: changes are read back, and suspicious reads repeated
 * @no_wp: WP# is not usable, so SRWD must not be set
 * @page_writesize: report the page as writesize
 * @sleep_power_down: use deep power-down in system sleep
 */
struct mx_board {
	u32 hz;
	u32 ohms;
	u32 idle_ms;
	bool from_3v;
	bool set_dc;
	bool dtr;
	bool keep_clock;
	bool no_memlock;
	bool read_back;
	bool no_wp;
	bool page_writesize;
	bool sleep_power_down;
};

/**
 * struct mx_read - one way to read
 * @usable: there is such a way, and the other fields are set
 * @mode: its mode
 * @hz: its clock
 * @op: its operation, less address and buffer
 */
struct mx_read {
	bool usable;
	enum mx_mode mode;
	u32 hz;
	struct spi_mem_op op;
};

/**
 * struct mx_reads - the reads in use, all legal at @dc
 * @main: for the array
 * @one_wire: for the OTP area. It alone may need a clock below @hz.
 * @low: with three address bytes, for the first 16 MiB during erase suspend
 * @high: for the rest during erase suspend
 * @dc: setting of the dummy cycles
 * @hz: clock
 */
struct mx_reads {
	struct mx_read main;
	struct mx_read one_wire;
	struct mx_read low;
	struct mx_read high;
	u8 dc;
	u32 hz;
};

/**
 * struct mx_plan - how one chip on one board is driven
 * @nor: the core's view of the chip, and the way to its controller
 * @part: which part it is
 * @board: how it is wired, and what the board allows
 * @features: those of the part that can be used here
 * @commands: the shape of each command; NULL for one that must not be sent
 * @reads: the reads
 */
struct mx_plan {
	struct spi_nor *nor;
	const struct mx_part *part;
	struct mx_board board;
	u32 features;
	const struct mx_command *commands[MX_CMDS];
	struct mx_reads reads;
};

/* board.c */
int mx_read_supply(const struct mx_plan *plan, int *microvolts);
int mx_read_board(struct mx_plan *plan);

/* ops.c */
const char *mx_mode_name(enum mx_mode mode);
unsigned int mx_mode_bits_per_clock(enum mx_mode mode);
void mx_build_op(const struct mx_part *part, const struct mx_command *command, u32 addr,
		 void *buf, struct spi_mem_op *op);
bool mx_can_send(struct spi_nor *nor, const struct mx_part *part,
		 const struct mx_command *command);
bool mx_build_read(const struct mx_plan *plan, enum mx_mode mode, u8 dc, u8 addr_nbytes,
		   struct mx_read *read);

/* features.c */
int mx_plan_features(struct mx_plan *plan);

/* reads.c */
u32 mx_command_hz(const struct mx_plan *plan);
bool mx_best_read(const struct mx_plan *plan, const struct mx_reads *at, u32 modes,
		  u8 addr_nbytes, struct mx_read *read);
int mx_plan_reads(struct mx_plan *plan, u32 modes, u32 dc_settings);

#endif
