// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's front end: is this transfer legal now? If not, it counts as a
 * violation, changes nothing, and returns the wrong data that a chip would.
 */

#include "chip.h"

static const struct {
	u8 addr_wires;
	u8 data_wires;
	bool dtr;
} sim_lanes[L_COUNT] = {
	[L_PLAIN] = { 1, 1 }, [L_SFDP] = { 1, 1 }, [L_RES] = { 1, 1 },
	[L_READ] = { 1, 1 }, [L_FAST] = { 1, 1 },
	[L_DUAL_OUT] = { 1, 2 }, [L_DUAL_IO] = { 2, 2 },
	[L_QUAD_OUT] = { 1, 4 }, [L_QUAD_IO] = { 4, 4 }, [L_QUAD_IO_4] = { 4, 4 },
	[L_QUAD_PROGRAM] = { 4, 4 },
	[L_DTR] = { 1, 1, true }, [L_DUAL_DTR] = { 2, 2, true }, [L_QUAD_DTR] = { 4, 4, true },
};

static u8 sim_addr_bytes(const struct sim_chip *chip, const struct sim_command *command)
{
	if (command->addr == A_MODE)
		return chip->config & SIM_4BYTE ? 4 : 3;
	if (command->addr == A_FIRST)
		return chip->security & SIM_CP ? 0 : 3;

	return command->addr;
}

u8 sim_expected_addr_bytes(const struct sim_chip *chip, u8 opcode)
{
	return chip->commands[opcode] ? sim_addr_bytes(chip, chip->commands[opcode]) : 0;
}

static u32 sim_dummy(const struct sim_chip *chip, const struct sim_command *command)
{
	u32 clocks = chip->figures->limits[command->lane].dummy[chip->config >> SIM_DC_SHIFT];

	/* ABh has three dummy bytes, which take a quarter of the clocks in QPI mode. */
	return command->lane == L_RES && chip->mode.qpi ? clocks / 4 : clocks;
}

/* Give @x the shape that the chip now expects of its opcode. */
void sim_shape(const struct sim_chip *chip, struct sim_xfer *x)
{
	const struct sim_command *command = chip->commands[x->opcode];
	enum sim_lane lane = command ? command->lane : L_PLAIN;
	bool qpi = chip->mode.qpi;

	x->cmd_wires = qpi ? 4 : 1;
	x->addr_wires = qpi ? 4 : sim_lanes[lane].addr_wires;
	x->data_wires = qpi ? 4 : sim_lanes[lane].data_wires;
	x->dtr = sim_lanes[lane].dtr;
	x->addr_bytes = sim_expected_addr_bytes(chip, x->opcode);
	x->dummy_clocks = command && x->in ? sim_dummy(chip, command) : 0;
}

static bool sim_heard_while_busy(const struct sim_chip *chip, u32 flags)
{
	return flags & C_BUSY || (flags & C_SUSPENDING && chip->job.stop);
}

static bool sim_heard_in_suspend(const struct sim_chip *chip, u32 flags)
{
	return flags & C_SUSP || (flags & C_ERASE_SUSP && sim_erasing(&chip->job));
}

static const char *sim_check_state(const struct sim_chip *chip, u32 flags)
{
	if (chip->mode.asleep && !(flags & C_ASLEEP))
		return "command in deep power-down";
	if (sim_busy(chip) && !sim_heard_while_busy(chip, flags))
		return "command while busy";
	if (chip->job.work && chip->job.suspended && !sim_heard_in_suspend(chip, flags))
		return "not listed for the suspended state";
	if (chip->mode.qpi ? !(flags & C_QPI) : flags & C_NO_SPI)
		return "not available in this bus mode";
	if (chip->security & SIM_CP && !(flags & C_CP))
		return "command in continuous program mode";
	if (chip->mode.otp && flags & C_NO_OTP)
		return "refused in OTP mode";
	if (flags & C_WPSEL && !(chip->security & SIM_WPSEL))
		return "needs WPSEL";
	if (flags & C_WEL && !(chip->status & SIM_WEL))
		return "needs write enable";

	return NULL;
}

static const char *sim_check_shape(const struct sim_chip *chip,
				   const struct sim_command *command, const struct sim_xfer *x)
{
	enum sim_lane lane = command->lane;
	bool qpi = chip->mode.qpi;

	if (x->addr_bytes != sim_addr_bytes(chip, command))
		return "wrong number of address bytes";
	if ((x->addr_bytes && x->addr_wires != (qpi ? 4 : sim_lanes[lane].addr_wires)) ||
	    (x->len && x->data_wires != (qpi ? 4 : sim_lanes[lane].data_wires)))
		return "wrong bus width";
	if (x->dtr != sim_lanes[lane].dtr || x->cmd_dtr)
		return "wrong transfer rate";
	if (command->flags & C_IN ? x->out && x->len :
	    (x->in && x->len) || x->len < command->min_out || x->len > command->max_out)
		return "wrong amount of data";
	if (!qpi && sim_lanes[lane].data_wires == 4 && !(chip->status & SIM_QE))
		return "quad without QE";
	/* One of the two wires must keep its level over the first two dummy clocks. */
	if (lane == L_DUAL_IO && chip->family->dual_io_has_mode_bits &&
	    ((x->mode_bits >> 6 ^ x->mode_bits >> 4) & 3) == 3)
		return "toggling mode bits";

	return NULL;
}

static bool sim_too_fast(const struct sim_chip *chip, const struct sim_command *command, u32 hz)
{
	const struct sim_limits *limits = &chip->figures->limits[command->lane];
	unsigned int dc = chip->config >> SIM_DC_SHIFT;
	u32 mhz = limits->mhz[dc];

	if (limits->mhz_3v[dc] && chip->millivolts >= SIM_3V)
		mhz = limits->mhz_3v[dc];

	return hz > mhz * 1000000U;
}

static bool sim_mute(const struct sim_chip *chip, u32 flags)
{
	return (flags & C_MUTE_OTP && chip->mode.otp) ||
	       (flags & C_MUTE_4BYTE && chip->config & SIM_4BYTE);
}

/* The host samples @bits later than the chip sends; earlier if negative. */
static void sim_slip(struct sim_xfer *x, int bits, u8 idle)
{
	unsigned int i, bytes = min_t(u32, abs(bits) / 8, x->len), rest = abs(bits) % 8;
	u8 *buf = x->in;

	if (bits > 0) {
		memmove(buf, buf + bytes, x->len - bytes);
		for (i = 0; i < x->len; i++)
			buf[i] = buf[i] << rest |
				 (i + 1 < x->len ? buf[i + 1] : idle) >> (8 - rest);
	} else {
		memmove(buf + bytes, buf, x->len - bytes);
		memset(buf, idle, bytes);
		for (i = x->len; i--;)
			buf[i] = buf[i] >> rest | (i ? buf[i - 1] : idle) << (8 - rest);
	}
}

/* Sets *@answered if the data lines were driven, rightly or not. */
static const char *sim_run(struct sim_chip *chip, const struct sim_command *command,
			   struct sim_xfer *x, bool *answered)
{
	int excess = x->dummy_clocks - (x->in && x->len ? sim_dummy(chip, command) : 0);
	u32 flags = chip->flags[command->opcode];
	const char *violation, *timing = NULL;

	violation = sim_check_state(chip, flags);
	if (violation || sim_mute(chip, flags))
		return violation;
	violation = sim_check_shape(chip, command, x);
	if (violation)
		return violation;

	if (excess) {
		timing = "wrong dummy count";
	} else if (sim_too_fast(chip, command, x->hz)) {
		timing = "clock too fast";
		excess = -1;
	}
	/* A read with the wrong timing still runs, and its data slips. */
	if (timing && !x->in)
		return timing;

	if (command->addr == A_MODE && x->addr_bytes == 3)
		x->addr |= chip->mode.ear << 24;
	if (flags & C_PADDED)
		x->addr >>= 8;
	if (command->lane != L_SFDP)
		x->addr &= chip->model->size - 1;

	violation = command->run ? command->run(chip, x) : NULL;
	if (violation)
		return violation;

	*answered = true;
	if (timing)
		sim_slip(x, excess * (x->data_wires << x->dtr), sim_undriven(chip, x));

	return timing;
}

/*
 * In continuous read mode, the chip takes the first clocks for an address and for mode bits. A
 * run of ones ends the mode. Any command on one wire may end it too: three of the four lines do
 * not change, so the mode bits cannot be the complementary nibbles that keep the mode on.
 */
static const char *sim_continue(struct sim_chip *chip, struct sim_xfer *x, bool *answered)
{
	const struct sim_command *command = chip->mode.continuous;
	u32 needed = sim_addr_bytes(chip, command) * 2 + 2;

	if (!x->cmd_wires) {
		x->opcode = command->opcode;
		return sim_run(chip, command, x, answered);
	}
	if (x->opcode == 0xff && x->cmd_wires == (chip->mode.qpi ? 4 : 1) && !x->in &&
	    !memchr_inv(x->out, 0xff, x->len) && (1 + x->len) * 8 / x->cmd_wires >= needed) {
		chip->mode.continuous = NULL;
		return NULL;
	}
	if (x->in)
		sim_array_read(&chip->array, x->opcode << 8, x->in, min_t(u32, x->len, SZ_256));
	*answered = true;
	if (chip->cfg.commands_end_continuous && x->cmd_wires == 1 &&
	    sim_clocks_before_data(x) + sim_clocks(x->len, x->data_wires, x->dtr) >= needed)
		chip->mode.continuous = NULL;

	return "opcode in continuous read mode";
}

/* What a chip in QPI mode samples in clock @n of a command that is sent on one wire. */
static u8 sim_stray_nibble(const struct sim_chip *chip, const struct sim_xfer *x, unsigned int n)
{
	return (sim_idle_lines(chip) & 0xe) | (x->opcode >> (7 - n) & 1);
}

/*
 * A chip in QPI mode takes a one-wire command for another opcode. Three of the four lines do not
 * change, so both nibbles of that opcode have the same upper three bits. No such opcode changes
 * the chip if eight or more clocks follow, and only EEh drives SIO1 with anything but an ID. EEh
 * is a read at double rate: each clock carries a byte of the array, and the host sees one bit of
 * that byte.
 */
static void sim_take_for_qpi_read(struct sim_chip *chip, struct sim_xfer *x, bool *answered)
{
	u8 opcode = sim_stray_nibble(chip, x, 0) << 4 | sim_stray_nibble(chip, x, 1), byte;
	const struct sim_command *command = chip->commands[opcode];
	u32 i, addr = 0, clock, first_driven;

	if (opcode != 0xee || !command || sim_check_state(chip, chip->flags[opcode]) || !x->in ||
	    x->data_wires != 1)
		return;

	for (i = 2; i < 6; i++)
		addr = addr << 8 | sim_stray_nibble(chip, x, i) * 0x11;
	first_driven = 6 + sim_dummy(chip, command);

	memset(x->in, 0xff, x->len);
	for (i = 0, clock = sim_clocks_before_data(x); i < x->len * 8; i++, clock++) {
		if (clock < first_driven)
			continue;
		sim_array_read(&chip->array, (addr + clock - first_driven) & (chip->model->size - 1),
			       &byte, 1);
		if (!(byte & BIT(5)))
			x->in[i / 8] &= ~BIT(7 - i % 8);
	}
	*answered = true;
}

static bool sim_wrong_supply(const struct sim_chip *chip)
{
	const struct sim_model *model = chip->model;

	return model->supply.max_mv &&
	       (chip->millivolts < model->supply.min_mv || chip->millivolts > model->supply.max_mv);
}

/* The chip ignores the command, which is harmless only if that was meant as a wake-up. */
static const char *sim_wake_by_select(struct sim_chip *chip, const struct sim_xfer *x)
{
	chip->mode.asleep = false;
	chip->deaf_until = ktime_add_ns(x->end, chip->figures->wake_ns);
	if (x->opcode == 0xab || x->opcode == 0x00)
		return NULL;

	return "command in deep power-down";
}

static const char *sim_decode(struct sim_chip *chip, struct sim_xfer *x, bool *answered)
{
	const struct sim_command *command = chip->commands[x->opcode];
	const char *violation;

	if (sim_wrong_supply(chip))
		return "supply out of range";
	if (x->start < chip->deaf_until)
		return "command before the chip is ready";

	if (chip->mode.asleep && chip->family->wakes_on_select)
		return sim_wake_by_select(chip, x);
	if (chip->mode.parallel && x->opcode != 0x45)
		return "serial command in parallel mode";
	if (chip->mode.boot_read) {
		*answered = true;
		return sim_boot_read(chip, x);
	}
	if (chip->mode.continuous)
		return sim_continue(chip, x, answered);
	if (chip->mode.qpi && x->cmd_wires == 1)
		sim_take_for_qpi_read(chip, x, answered);
	if (x->cmd_wires != (chip->mode.qpi ? 4 : 1))
		return "opcode on the wrong number of wires";
	if (!command) {
		chip->counts.unlisted++;
		return "unlisted opcode";
	}
	if (x->opcode && x->opcode == chip->knobs.ignore_opcode)
		return NULL;

	violation = sim_run(chip, command, x, answered);
	chip->mode.reset_enabled = !violation && x->opcode == 0x66;

	return violation;
}

static void sim_record(struct sim_chip *chip, const struct sim_xfer *x, const char *violation)
{
	const u8 *data = x->in ? x->in : x->out;
	struct sim_event *event;
	unsigned int i;

	chip->counts.opcodes[x->opcode]++;
	if (violation && !chip->counts.violations++) {
		chip->counts.violation = violation;
		chip->counts.violation_opcode = x->opcode;
	}

	/* The trace keeps only the last of a run of status polls. */
	if (x->opcode == 0x05 && chip->traced) {
		event = &chip->trace[(chip->traced - 1) % SIM_TRACE];
		if (event->opcode == 0x05 && event->violation == violation &&
		    event->unheard == x->unheard)
			chip->traced--;
	}

	event = &chip->trace[chip->traced++ % SIM_TRACE];
	event->violation = violation;
	event->addr = x->addr;
	event->len = x->len;
	event->opcode = x->opcode;
	event->wires[0] = x->cmd_wires;
	event->wires[1] = x->addr_bytes ? x->addr_wires : 0;
	event->wires[2] = x->len ? x->data_wires : 0;
	event->addr_bytes = x->addr_bytes;
	event->dummy_clocks = x->dummy_clocks;
	event->dtr = x->dtr;
	event->unheard = x->unheard;
	event->shown = chip->flags[x->opcode] & C_SECRET ?
		       0 : min_t(u32, x->len, sizeof(event->data));
	for (i = 0; i < event->shown; i++)
		event->data[i] = data[i];
}

void sim_transfer(struct sim_chip *chip, struct sim_xfer *x)
{
	const char *violation = NULL;
	bool answered = false;

	if (chip->model) {
		sim_advance(chip, x->start);
		if (chip->knobs.silent || chip->dead)
			x->unheard = true;
		if (!x->unheard)
			violation = sim_decode(chip, x, &answered);
	}
	if (x->in && !answered)
		memset(x->in, sim_undriven(chip, x), x->len);
	sim_record(chip, x, violation);
}
