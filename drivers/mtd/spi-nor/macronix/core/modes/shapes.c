// SPDX-License-Identifier: GPL-2.0
/* The read modes, with the operation and the clock limit of each. */

#include "../chip.h"

static const struct mx_mode_shape {
	const char *name;
	u8 opcode;
	u8 opcode_4b;
	u8 addr_width;
	u8 data_width;
	bool dtr;
} mx_shapes[MX_READ_MODES] = {
	[MX_READ_SLOW]		= { "1S-1S-1S", 0x03, 0x13, 1, 1 },
	[MX_READ_1_1_1]		= { "1S-1S-1S", 0x0b, 0x0c, 1, 1 },
	[MX_READ_1_1_2]		= { "1S-1S-2S", 0x3b, 0x3c, 1, 2 },
	[MX_READ_1_2_2]		= { "1S-2S-2S", 0xbb, 0xbc, 2, 2 },
	[MX_READ_1_1_4]		= { "1S-1S-4S", 0x6b, 0x6c, 1, 4 },
	[MX_READ_1_4_4]		= { "1S-4S-4S", 0xeb, 0xec, 4, 4 },
	[MX_READ_1_1_1_DTR]	= { "1S-1D-1D", 0x0d, 0x0e, 1, 1, true },
	[MX_READ_1_2_2_DTR]	= { "1S-2D-2D", 0xbd, 0xbe, 2, 2, true },
	[MX_READ_1_4_4_DTR]	= { "1S-4D-4D", 0xed, 0xee, 4, 4, true },
};

const char *mx_mode_name(enum mx_mode mode)
{
	return mx_shapes[mode].name;
}

unsigned int mx_mode_bits_per_clock(enum mx_mode mode)
{
	return mx_shapes[mode].data_width << mx_shapes[mode].dtr;
}

static u32 mx_limit_hz(const struct mx_chip *chip, u8 mhz, u8 mhz_high)
{
	bool high = mx_has(chip, MX_HAS_POWER_MODES) ? chip->modes.high_performance :
						       chip->board.from_3v;

	return (high && mhz_high ? mhz_high : mhz) * 1000000U;
}

/* Fill in @read, if the part has the mode and the controller takes it. */
bool mx_build_read(const struct mx_chip *chip, enum mx_mode mode, u8 dc, u8 addr_bytes, u32 hz,
		   struct mx_read *read)
{
	const struct mx_mode_shape *shape = &mx_shapes[mode];
	u8 dummy_wires = shape->addr_width;
	struct mx_op op, trial;
	unsigned int edges;

	if (!chip->part->latency[mode])
		return false;

	/*
	 * Controllers count the dummy phase in bytes. Ten clocks are no whole
	 * number of bytes on one wire, but they are five on four.
	 */
	edges = chip->part->latency[mode][dc].dummy << shape->dtr;
	if (edges * dummy_wires % 8)
		dummy_wires = 4;
	if (edges * dummy_wires % 8)
		return false;

	op = (struct mx_op){
		.opcode = addr_bytes == 4 ? shape->opcode_4b : shape->opcode,
		.opcode_wires = 1,
		.addr_bytes = addr_bytes,
		.addr_wires = shape->addr_width,
		.dummy_bytes = edges * dummy_wires / 8,
		.dummy_wires = dummy_wires,
		.data_wires = shape->data_width,
		.dtr = shape->dtr,
		.in = true,
		.divisible = true,
		.own_clock = chip->modes.clocking == MX_CLOCK_BY_OP && hz < mx_command_hz(chip),
		.hz = hz,
	};

	trial = op;
	trial.len = MX_PAGE_SIZE;
	trial.buf = chip->bus.buf;
	if (!mx_port_accepts(chip->port, &trial))
		return false;

	*read = (struct mx_read){
		.usable = true, .mode = mode, .op = op, .per_transfer = trial.len,
	};

	return true;
}

/* The highest clock that the board and the part allow for any command. */
u32 mx_command_hz(const struct mx_chip *chip)
{
	return min(chip->board.hz, mx_limit_hz(chip, chip->part->mhz, chip->part->mhz_high));
}

/* The highest clock of @mode; 0 if the part lacks it. */
u32 mx_read_hz(const struct mx_chip *chip, enum mx_mode mode, u8 dc)
{
	const struct mx_latency *latency = chip->part->latency[mode];

	return latency ? mx_limit_hz(chip, latency[dc].mhz, latency[dc].mhz_high) : 0;
}
