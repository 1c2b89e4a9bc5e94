/* SPDX-License-Identifier: GPL-2.0 */
/* How a controller differs from one that does just as it is asked. */
#ifndef __MXSIM_QUIRKS_H
#define __MXSIM_QUIRKS_H

#include <linux/stddef.h>
#include <linux/types.h>

#define SIM_OPCODE_TEXT		160

/* Values of the quirks that have more than two */
#define SIM_DUMMY_AS_ADDRESS	0
#define SIM_DUMMY_AS_DATA	2
#define SIM_DTR_FALSE_CLAIM	2
#define SIM_MAP_CALIBRATED	1
#define SIM_MAP_UNCALIBRATED	2
#define SIM_IGNORES_ALWAYS	1
#define SIM_IGNORES_IF_FAST	2
#define SIM_POLLS_WRITES	1
#define SIM_POLLS_ERASES_TOO	2

/* Each is an attribute of the bus; Documentation/simulator.md says what it means. */
struct sim_quirks {
	u32 data_wires;
	u32 address_wires;
	u32 address_bytes;
	u32 send_wires;
	u32 receive_wires;
	u32 quad_only;
	u32 wide_dummy;
	u32 dtr;
	u32 max_transfer;
	u32 direct_mapping;
	u32 refuse_opcode;
	char refuse_opcodes[SIM_OPCODE_TEXT];
	char only_opcodes[SIM_OPCODE_TEXT];
	u32 plain;
	u32 gpio_cs;
	u32 bus_hz;
	u32 command_ns;

	/* While all of these are zero, an operation takes the short way. */
	struct_group(rare,
		u32 one_wire_opcode;
		u32 exact_address;
		u32 usual_dummies;
		u32 no_wide_write_alone;
		u32 command_bytes;
		u32 max_write;
		u32 read_burst;
		u32 write_burst;
		u32 per_op_clock;
		u32 fixed_clock;
		u32 ignores_clock;
		u32 halves_clock;
		u32 mapped_opcode;
		u32 aligned_reads;
		u32 slow_hz;
		u32 garbles_dual;
		u32 narrow_writes;
		u32 split_reads;
		u32 swallows_wren;
		u32 adds_wren;
		u32 polls_itself;
	);
};

struct sim_profile {
	const char *name;
	struct sim_quirks quirks;
};

/* The first is the default, and the last has no name. */
extern const struct sim_profile sim_profiles[];

const struct sim_profile *sim_find_profile(const char *name);

#endif
