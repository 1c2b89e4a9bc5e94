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
 * @fast_read: the stock driver would read one wire with 0Bh, not 03h
 * @no_memlock: MEMLOCK can only undo a MEMUNLOCK
 * @sector_unlock: any sectors within a BP level may be unlocked
 * @read_back: changes are read back, and suspicious reads repeated
 * @no_wp: WP# is not usable, so SRWD must not be set
 * @page_writesize: report the page as writesize
 * @block_erasesize: report 64 KiB as erasesize, however the kernel is configured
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
	bool fast_read;
	bool no_memlock;
	bool sector_unlock;
	bool read_back;
	bool no_wp;
	bool page_writesize;
	bool block_erasesize;
	bool sleep_power_down;
};

/**
 * struct mx_read - one way to read
 * @usable: there is such a way, and the other fields are set
 * @proven: its data can be trusted
 * @mode: its mode
 * @hz: its clock
 * @op: its operation, less address and buffer
 */
struct mx_read {
	bool usable;
	bool proven;
	enum mx_mode mode;
	u32 hz;
	struct spi_mem_op op;
};

/**
 * struct mx_reads - the reads in use, all legal at @dc
 * @main: for the array
 * @one_wire: for the OTP area. It alone may need a clock below @hz.
 * @low: with three address bytes, for the first 16 MiB during erase suspend
 * @high: with four, for the rest during erase suspend
 * @dc: setting of the dummy cycles
 * @hz: clock of the reads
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
 * enum mx_clocking - how a clock below the board's is to be had
 * @MX_CLOCK_UNTESTED: by spi_setup(), if that should turn out to work
 * @MX_CLOCK_UNNEEDED: not at all: the best reads do without, so it is not tested
 * @MX_CLOCK_BY_SETUP: by spi_setup(), for all commands
 * @MX_CLOCK_BY_OP: for each read by itself
 * @MX_CLOCK_FIXED: not at all: the controller refuses it, or ignores it
 */
enum mx_clocking {
	MX_CLOCK_UNTESTED,
	MX_CLOCK_UNNEEDED,
	MX_CLOCK_BY_SETUP,
	MX_CLOCK_BY_OP,
	MX_CLOCK_FIXED,
};

/**
 * struct mx_trust - what is known of the read modes on this board
 * @given: modes that need no proof with their default dummy cycles: one wire,
 *	and the mode that the stock driver would use
 * @proven: modes that have been seen to work
 * @proven_dummy: the dummy cycles with which they did
 * @rejected: modes that have been seen to fail
 */
struct mx_trust {
	u16 given;
	u16 proven;
	u8 proven_dummy[MX_READ_MODES];
	u16 rejected;
};

/**
 * struct mx_plan - how one chip on one board is driven
 * @nor: the core's view of the chip, and the way to its controller
 * @part: which part it is
 * @board: how it is wired, and what the board allows
 * @features: those of the part that can be used here
 * @refused: for each feature that cannot, the opcode that the controller refuses
 * @commands: the shape of each command; NULL for one that must not be sent
 * @modes: the read modes that the board and the chip's registers allow
 * @dc_settings: the same for the dummy cycles
 * @clocking: how to get a lower clock
 * @trust: which reads give true data
 * @reads: the reads in use
 */
struct mx_plan {
	struct spi_nor *nor;
	const struct mx_part *part;
	struct mx_board board;
	u32 features;
	u8 refused[MX_FEATURES];
	const struct mx_command *commands[MX_CMDS];
	u32 modes;
	u32 dc_settings;
	enum mx_clocking clocking;
	struct mx_trust trust;
	struct mx_reads reads;
};

/* Which reads a search may choose. */
enum mx_choice {
	MX_ONLY_PROVEN,
	MX_UNPROVEN_TOO,
};

/* choice.c */
bool mx_may_take_device(struct spi_nor *nor);
bool mx_may_take_id(struct spi_nor *nor, const u8 *id);
u32 mx_wanted_features(struct spi_nor *nor, const u8 *id);
const struct mx_part *mx_choose_part(struct spi_nor *nor, const struct mx_part *found);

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
bool mx_build_read(const struct mx_plan *plan, enum mx_mode mode, u8 dc, u8 addr_nbytes, u32 hz,
		   struct mx_read *read);
u32 mx_bytes_per_transfer(const struct mx_plan *plan, const struct mx_read *read);

/* features.c */
int mx_plan_features(struct mx_plan *plan);
void mx_describe_dropped(const struct mx_plan *plan, char *text, size_t size);

/* trust.c */
void mx_plan_trust(struct mx_plan *plan);
bool mx_is_trusted(const struct mx_plan *plan, enum mx_mode mode, u8 dc);
void mx_record_proof(struct mx_plan *plan, enum mx_mode mode, u8 dc, bool works);

/* reads.c */
u32 mx_command_hz(const struct mx_plan *plan);
u32 mx_device_hz(const struct mx_plan *plan);
u32 mx_read_hz(const struct mx_plan *plan, enum mx_mode mode, u8 dc);
bool mx_lowers_clock(const struct mx_plan *plan, const struct mx_reads *reads);
int mx_plan_reads(const struct mx_plan *plan, enum mx_choice choice, struct mx_reads *reads);

#endif
