// SPDX-License-Identifier: GPL-2.0
/*
 * With fast boot on, the first chip select after a reset streams the array,
 * whatever the host sends. The host gets what is on the wires that it samples.
 */

#include "chip.h"

struct sim_stream {
	struct sim_chip *chip;
	u32 start;
	u32 delay;		/* clocks before the first bit */
	u8 wires;
	u32 cached_at;
	u8 cached[16];
};

static u8 sim_stream_byte(struct sim_stream *stream, u32 offset)
{
	u32 addr = (stream->start + offset) & (stream->chip->model->size - 1);
	u32 base = round_down(addr, sizeof(stream->cached));

	if (base != stream->cached_at) {
		sim_array_read(&stream->chip->array, base, stream->cached, sizeof(stream->cached));
		stream->cached_at = base;
	}

	return stream->cached[addr - base];
}

/* The levels of SIO3 to SIO0 at @clock. One wire means SIO1. */
static u8 sim_stream_lines(struct sim_stream *stream, u32 clock)
{
	u8 data, idle = sim_idle_lines(stream->chip);
	u32 bit;

	if (clock < stream->delay)
		return idle;

	bit = (clock - stream->delay) * stream->wires;
	data = sim_stream_byte(stream, bit / 8) << bit % 8;
	if (stream->wires == 4)
		return data >> 4;

	return (idle & ~2) | (data >> 7) << 1;
}

static void sim_sample(struct sim_stream *stream, struct sim_xfer *x)
{
	u32 i, clock = sim_clocks_before_data(x);
	unsigned int bits, byte;
	u8 lines;

	for (i = 0; i < x->len; i++) {
		byte = 0;
		for (bits = 0; bits < 8; bits += x->data_wires) {
			lines = sim_stream_lines(stream, clock++);
			if (x->data_wires == 1)
				lines >>= 1;
			byte = byte << x->data_wires | (lines & (BIT(x->data_wires) - 1));
		}
		x->in[i] = byte;
	}
}

const char *sim_boot_read(struct sim_chip *chip, struct sim_xfer *x)
{
	u32 clocks = sim_clocks_before_data(x) + sim_clocks(x->len, x->data_wires, x->dtr);
	struct sim_stream stream = {
		.chip = chip,
		.start = chip->fast_boot & ~0xf,
		.delay = chip->family->fast_boot_clocks + (chip->fast_boot & 6),
		.wires = chip->status & SIM_QE ? 4 : 1,
		.cached_at = U32_MAX,
	};

	chip->mode.boot_read = false;
	if (x->in && x->data_wires)
		sim_sample(&stream, x);
	if (clocks < stream.delay + 8 / stream.wires)
		return "fast boot read of less than a byte";

	return NULL;
}
