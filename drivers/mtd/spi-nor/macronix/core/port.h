/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The port: all that the driver's core needs from its surroundings. Linux, U-Boot, mxnor and
 * the host tests each implement these functions.
 */
#ifndef __MACRONIX_NOR_PORT_H
#define __MACRONIX_NOR_PORT_H

#include "env.h"

struct mx_port;

/**
 * struct mx_op - one cycle of the chip select
 * @opcode: the command
 * @opcode_wires: the number of wires for the opcode
 * @addr_bytes: length of the address; 0 for none
 * @addr_wires: the number of wires for the address
 * @dummy_bytes: length of the dummy phase, counted as data on @dummy_wires would be
 * @dummy_wires: width of the dummy phase
 * @data_wires: width of the data
 * @dtr: everything after the opcode is at double transfer rate
 * @in: the data comes from the chip
 * @divisible: the controller may send only the start of the data, as for a read or a program
 * @mapped: this is the usual read or program of the array, for which the port may
 *	use a direct mapping. No other operation may be served from a cache.
 * @own_clock: @hz is for this operation alone; see &mx_board.op_clock
 * @hz: the clock; 0 to keep the present one
 * @addr: the address
 * @len: bytes of data; 0 for none
 * @buf: the data
 */
struct mx_op {
	u8 opcode;
	u8 opcode_wires;
	u8 addr_bytes;
	u8 addr_wires;
	u8 dummy_bytes;
	u8 dummy_wires;
	u8 data_wires;
	bool dtr;
	bool in;
	bool divisible;
	bool mapped;
	bool own_clock;
	u32 hz;
	u32 addr;
	u32 len;
	void *buf;
};

enum mx_severity {
	MX_LOG_FAULT,		/* the chip or the bus has failed */
	MX_LOG_REFUSAL,		/* a sound chip cannot or may not serve a request */
	MX_LOG_WARNING,
	MX_LOG_INFO,
	MX_SEVERITIES
};

enum mx_trace {
	MX_TRACE_SUSPEND,
	MX_TRACE_REPAIR,
};

/*
 * Send @op. If @op is divisible, op->len is cut down to what was sent, which is at least one
 * byte. Returns 0; or -ERANGE if the controller refuses the clock, and nothing was sent; or
 * another errno, after which the chip may have heard all, part or none of the operation.
 */
int mx_port_transfer(struct mx_port *port, struct mx_op *op);

/* Would the controller send @op? Also cuts op->len down to what one transfer can take. */
bool mx_port_accepts(struct mx_port *port, struct mx_op *op);

/* Nanoseconds since any fixed moment, system sleep included. Never 0. */
u64 mx_port_now(struct mx_port *port);

void mx_port_sleep(struct mx_port *port, u32 us);

/*
 * Called during a write or erase: sleep for @us, which may be 0, and let other callers use
 * mx_read() and mx_get_state() meanwhile. Returns true if the user wants a long erase to stop.
 */
bool mx_port_share(struct mx_port *port, u32 us);

/*
 * Called between two commands of a long change: let other callers run changes of their own.
 * Returns true if any may have run. A port with only one caller returns false.
 */
bool mx_port_yield(struct mx_port *port);

__printf(3, 0) void mx_port_log(struct mx_port *port, enum mx_severity severity, const char *fmt,
				va_list args);
void mx_port_trace(struct mx_port *port, enum mx_trace event, const char *what, int result);

#endif
