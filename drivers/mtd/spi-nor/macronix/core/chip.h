/* SPDX-License-Identifier: GPL-2.0 */
/* The state of one chip: what is fixed at probe, and one member for each folder of the core. */
#ifndef __MACRONIX_NOR_CHIP_H
#define __MACRONIX_NOR_CHIP_H

#include <uapi/mtd/mxnor.h>

#include "array/array.h"
#include "bus/bus.h"
#include "modes/modes.h"
#include "otp/otp.h"
#include "protect/protect.h"

#define MX_3V_IN_UV	3000000

/**
 * struct mx_board - the controller, the wiring, and what the board allows
 * @hz: highest clock of the board; 0 if the controller names none
 * @min_hz: lowest clock of the controller
 * @tick_us: how late a timer may fire; the port spins for that much of each sleep
 * @ohms: the drive strength that the board asks for, or 0 to leave the chip's
 * @quad_wired: the board names four wires for reads
 * @op_clock: the controller can give one operation a clock of its own
 * @keep_clock: the controller would not follow a lower clock
 * @from_3v: the supply is known to be 3.0 V or more
 * @set_dc: the driver may change the dummy cycles of reads
 * @dtr: DTR reads may be tried
 * @fast_read: the stock driver would read one wire with 0Bh, not 03h
 * @no_memlock: MEMLOCK may only put back what an unlock has lifted
 * @read_back: programs and erases are read back, and reads that look like an idle bus are
 *	checked
 * @no_wp: WP# is not usable, so SRWD must not be set
 * @sleep_power_down: use deep power-down in system sleep
 * @unlock_at_boot: mx_start() is to unlock the whole chip
 */
struct mx_board {
	u32 hz;
	u32 min_hz;
	u32 tick_us;
	u32 ohms;
	bool quad_wired;
	bool op_clock;
	bool keep_clock;
	bool from_3v;
	bool set_dc;
	bool dtr;
	bool fast_read;
	bool no_memlock;
	bool read_back;
	bool no_wp;
	bool sleep_power_down;
	bool unlock_at_boot;
};

/**
 * struct mx_identity - what a chip has shown of itself, and what the driver makes of that
 * @id: its JEDEC ID
 * @sfdp: its SFDP, from address 0
 * @sfdp_len: the bytes of @sfdp up to the end of the last table; 0 if the chip has none
 * @likely: the names of the parts that it could be, separated by spaces
 * @reason: a sentence on why it gets the full level, or only the basic one
 */
struct mx_identity {
	u8 id[MX_ID_LEN];
	__le32 sfdp[MX_SFDP_MAX / sizeof(__le32)];
	unsigned int sfdp_len;
	char likely[80];
	char reason[160];
};

/**
 * struct mx_chip - one chip
 * @port: the transfers and the clock that the surroundings provide; see port.h
 * @identity: what the chip has shown of itself
 * @own: a part that the driver has adapted to this chip, if @part points to it
 * @part: which part the chip is; NULL until that is known
 * @board: how the chip is wired, and what the board allows
 * @scratch: room for three copies of the OTP area, or of a page if that is larger
 * @last_request: when a request last began or ended
 * @last_tick: when mx_tick() last ended
 * @resets: how many resets had been noticed when the running change began
 * @bus: which commands may be sent, and whether the chip's state is known
 * @modes: how the array is read
 * @array: the running program or erase
 * @protect: the write protection
 * @otp: what is known about OTP mode
 *
 * Any file may read the last five members. Only the folder of the same name writes each.
 */
struct mx_chip {
	struct mx_port *port;
	struct mx_identity identity;
	struct mx_own_part own;
	const struct mx_part *part;
	struct mx_board board;
	u8 *scratch;
	u64 last_request;
	u64 last_tick;
	u32 resets;

	struct mx_bus bus;
	struct mx_modes modes;
	struct mx_array array;
	struct mx_protect protect;
	struct mx_otp otp;
};

/* Does the part have all @features, and can the controller send their commands? */
static inline bool mx_has(const struct mx_chip *chip, u32 features)
{
	return (chip->bus.features & features) == features;
}

/* Does the part have one of @features, but the controller cannot send its commands? */
static inline bool mx_has_dropped(const struct mx_chip *chip, u32 features)
{
	return chip->part->family->features & ~chip->bus.features & features;
}

static inline const struct mx_family *mx_family(const struct mx_chip *chip)
{
	return chip->part->family;
}

static inline const struct mx_fields *mx_fields(const struct mx_chip *chip)
{
	return &mx_family(chip)->fields;
}

static inline bool mx_has_wp_pin(const struct mx_chip *chip)
{
	return mx_fields(chip)->srwd && !chip->board.no_wp;
}

static inline u64 mx_now(const struct mx_chip *chip)
{
	return mx_port_now(chip->port);
}

static inline u64 mx_us_since(const struct mx_chip *chip, u64 moment)
{
	return div_u64(mx_now(chip) - moment, NSEC_PER_USEC);
}

static inline bool mx_is_stale(const struct mx_chip *chip, enum mx_settings settings)
{
	return chip->bus.stale & settings;
}

/*
 * Could a read return wrong data now? That is so if the chip needs a recovery, or may have other
 * dummy cycles than the driver's reads use.
 */
static inline bool mx_may_misread(const struct mx_chip *chip)
{
	return chip->bus.needs_recovery || mx_is_stale(chip, MX_MODES);
}

#endif
