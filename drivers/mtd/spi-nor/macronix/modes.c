// SPDX-License-Identifier: GPL-2.0
/* Choosing read commands, dummy cycles and the clock. Sends nothing. */

#include <linux/units.h>

#include "internal.h"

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

static u32 mx_limit_hz(const struct mx_nor *mx, u8 mhz, u8 mhz_3v)
{
	return (mx->board.from_3v && mhz_3v ? mhz_3v : mhz) * HZ_PER_MHZ;
}

/* The highest clock that the board and the part allow for any command. */
u32 mx_command_hz(const struct mx_nor *mx)
{
	return min(mx->board.hz, mx_limit_hz(mx, mx->part->mhz, mx->part->mhz_3v));
}

static u32 mx_read_hz(const struct mx_nor *mx, enum mx_mode mode, u8 dc)
{
	const struct mx_latency *latency = &mx->part->latency[mode][dc];

	return mx_limit_hz(mx, latency->mhz, latency->mhz_3v);
}

/* Fill in @op, and say whether the part has the mode and the controller can send it. */
static bool mx_build_read(const struct mx_nor *mx, enum mx_mode mode, u8 dc, u8 addr_nbytes,
			  struct spi_mem_op *op)
{
	const struct mx_latency *latency = &mx->part->latency[mode][dc];
	const struct mx_mode_shape *shape = &mx_shapes[mode];
	unsigned int edges = latency->dummy << shape->dtr;
	u8 width = shape->addr_width;

	/*
	 * spi-mem counts the dummy phase in bytes. Ten clocks are no whole
	 * number of bytes on one wire, but they are five on four.
	 */
	if (edges * width % 8)
		width = shape->data_width;
	if (!latency->mhz || edges * width % 8)
		return false;

	*op = (struct spi_mem_op){
		.cmd = {
			.nbytes = 1, .buswidth = 1,
			.opcode = addr_nbytes == 4 ? shape->opcode_4b : shape->opcode,
		},
		.addr = { .nbytes = addr_nbytes, .buswidth = shape->addr_width, .dtr = shape->dtr },
		.dummy = {
			.nbytes = edges * width / 8, .buswidth = edges ? width : 0,
			.dtr = shape->dtr,
		},
		.data = {
			.dir = SPI_MEM_DATA_IN, .nbytes = 2, .buswidth = shape->data_width,
			.dtr = shape->dtr, .buf.in = mx->nor->bouncebuf,
		},
	};

	return spi_mem_supports_op(mx->nor->spimem, op);
}

/*
 * Build the fastest of @modes that is legal at @dc and @hz. Returns the mode,
 * or -EOPNOTSUPP with @op untouched.
 */
int mx_best_read(const struct mx_nor *mx, u8 dc, u32 hz, u32 modes, u8 addr_nbytes,
		 struct spi_mem_op *op)
{
	/* By width, then with the shortest lead-in; single rate wins a tie. */
	static const u8 order[] = {
		MX_READ_1_4_4_DTR, MX_READ_1_4_4, MX_READ_1_1_4, MX_READ_1_2_2_DTR,
		MX_READ_1_2_2, MX_READ_1_1_2, MX_READ_1_1_1_DTR, MX_READ_SLOW, MX_READ_1_1_1,
	};
	struct spi_mem_op candidate;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(order); i++) {
		if (modes & BIT(order[i]) && hz <= mx_read_hz(mx, order[i], dc) &&
		    mx_build_read(mx, order[i], dc, addr_nbytes, &candidate)) {
			*op = candidate;
			op->data.nbytes = 0;
			op->data.buf.in = NULL;
			return order[i];
		}
	}

	return -EOPNOTSUPP;
}

/* The reads for one DC setting and clock. Returns false if some are missing. */
static bool mx_plan_reads(const struct mx_nor *mx, u32 modes, struct mx_reads *reads)
{
	u8 dc = reads->dc;
	u32 hz = reads->hz;
	int mode;

	mode = mx_best_read(mx, dc, hz, modes, mx_addr_nbytes(mx), &reads->main);
	if (mode < 0)
		return false;
	reads->mode = mode;

	/* QE is set only for the sake of the main read. */
	modes &= MX_SDR_MODES;
	if (!(BIT(mode) & MX_QUAD_MODES))
		modes &= ~MX_QUAD_MODES;
	mx_best_read(mx, dc, hz, modes & mx->part->suspend_reads_4b, 4, &reads->high);

	return mx_best_read(mx, dc, hz, modes, 3, &reads->low) >= 0;
}

/* A controller that names no clock reports zero. */
static u64 mx_throughput(enum mx_mode mode, u32 hz)
{
	return (u64)max(hz, 1U) * mx_shapes[mode].data_width << mx_shapes[mode].dtr;
}

/* Every mode's own limit is tried as the clock. The default DC wins a tie. */
static bool mx_search_reads(struct mx_nor *mx, u32 modes, u32 dc_settings, u32 min_hz)
{
	unsigned int dc, mode;
	u64 best = 0;

	for (dc = 0; dc < MX_DC_SETTINGS; dc++) {
		for (mode = 0; mode < MX_READ_MODES; mode++) {
			u32 limit = mx_read_hz(mx, mode, dc);
			struct mx_reads reads = { .dc = dc, .hz = min(mx_command_hz(mx), limit) };

			if (!(dc_settings & BIT(dc)) || !(modes & BIT(mode)) || !limit ||
			    reads.hz < min_hz || mx_throughput(mode, reads.hz) <= best)
				continue;
			if (mx_plan_reads(mx, modes, &reads) &&
			    mx_throughput(reads.mode, reads.hz) > best) {
				best = mx_throughput(reads.mode, reads.hz);
				mx->reads = reads;
			}
		}
	}

	return best;
}

/* Set mx->reads to the best legal throughput among @modes and @dc_settings. */
int mx_choose_reads(struct mx_nor *mx, u32 modes, u32 dc_settings)
{
	u32 min_hz = mx->nor->spimem->spi->controller->min_speed_hz;

	if ((mx->board.keep_clock && mx_search_reads(mx, modes, dc_settings, mx_command_hz(mx))) ||
	    mx_search_reads(mx, modes, dc_settings, min_hz))
		return 0;

	return mx_fail(mx, -EOPNOTSUPP, "no read mode suits chip and controller\n");
}
