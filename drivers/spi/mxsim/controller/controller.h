/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated controller, with the quirks of real ones. It needs no more than port.h. */
#ifndef __MXSIM_CONTROLLER_H
#define __MXSIM_CONTROLLER_H

#include "port.h"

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

struct sim_quirks {
#define TEXT(name)		char name[SIM_OPCODE_TEXT];
#define NUMBER(name, most)	u32 name;
#define RARE			NUMBER
#include "quirks.h"
};

/* The initial values of the knobs of the same names, for each chip on the bus */
struct sim_lines {
	u32 idle_lines;
	u32 stuck_byte;
};

struct sim_profile {
	const char *name;
	struct sim_quirks quirks;
};

struct sim_bus {
	const struct sim_profile *profile;
	struct sim_quirks quirks;
	struct sim_lines lines;
	u64 chosen;		/* a bit for each quirk that overrides the profile */
	bool rare_quirks;
	DECLARE_BITMAP(refused, SIM_OPCODES);
	struct sim_chip *selects[SIM_CHIP_SELECTS];
};

static inline bool sim_limits_size(const struct sim_bus *bus)
{
	return bus->rare_quirks || bus->quirks.max_transfer;
}

/* Describe @op as the chip model sees it. The clock and the times of @x are not set. */
static inline void sim_translate(const struct sim_bus *bus, const struct spi_mem_op *op,
				 struct sim_xfer *x)
{
	bool dtr = bus->quirks.dtr != SIM_DTR_FALSE_CLAIM;

	x->opcode = op->cmd.opcode >> 8 * (op->cmd.nbytes - 1);
	x->cmd_wires = op->cmd.buswidth;
	x->cmd_dtr = op->cmd.dtr && dtr;
	x->addr_bytes = op->addr.nbytes;
	x->addr_wires = op->addr.buswidth;
	x->addr = op->addr.nbytes == 3 ? op->addr.val & (SZ_16M - 1) : op->addr.val;
	x->dummy_clocks = sim_clocks(op->dummy.nbytes, op->dummy.buswidth, op->dummy.dtr && dtr);
	x->mode_bits = 0xff;
	x->data_wires = op->data.buswidth;
	x->dtr = op->addr.dtr && op->data.dtr && dtr;
	x->len = op->data.nbytes;
	x->in = op->data.dir == SPI_MEM_DATA_IN ? op->data.buf.in : NULL;
	x->out = op->data.dir == SPI_MEM_DATA_OUT ? op->data.buf.out : NULL;
	x->unheard = false;
}

/* Sends @x at x->hz from x->start on, and sets x->end. The caller holds the lock. */
static inline int sim_clock_out(struct sim_chip *chip, struct sim_xfer *x)
{
	u32 clocks = sim_clocks_before_data(x) + sim_clocks(x->len, x->data_wires, x->dtr);

	if (x->hz != chip->hz) {
		chip->hz = x->hz;
		chip->clock_ns_16 = div_u64((u64)NSEC_PER_SEC << 16, x->hz);
	}
	x->end = x->start + chip->bus->quirks.command_ns + (clocks * chip->clock_ns_16 >> 16);

	return sim_carry(chip, x);
}

/* exec.c */
int sim_bus_control(struct sim_chip *chip, char *text);

/* setup.c */
extern const struct sim_setting sim_quirk_settings[];
extern const struct sim_setting sim_line_settings[];
void sim_bus_defaults(struct sim_bus *bus);
int sim_bus_set(struct sim_bus *bus, const char *name, const char *text);
int sim_bus_prepare(struct sim_bus *bus);
int sim_bus_add_chip(struct sim_bus *bus, struct sim_chip *chip);
void sim_bus_remove_chips(struct sim_bus *bus);
int sim_agree_clock(struct sim_chip *chip, u32 *hz);
u8 sim_claimed_widths(const struct sim_quirks *quirks, bool send);

/* habits.c */
u32 sim_own_hz(const struct sim_chip *chip);
int sim_issue(struct sim_chip *chip, struct sim_xfer *x, bool mapped);

/* accept.c */
int sim_index_refusals(struct sim_bus *bus);
bool sim_accepts(const struct sim_bus *bus, const struct spi_mem_op *op);
u32 sim_accepted_size(const struct sim_bus *bus, const struct spi_mem_op *op);

/* profiles.c. The first is the default, and the last has no name. */
extern const struct sim_profile sim_profiles[];
const struct sim_profile *sim_find_profile(const char *name);

#endif
