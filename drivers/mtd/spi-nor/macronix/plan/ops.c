// SPDX-License-Identifier: GPL-2.0
/* The one place where spi-mem operations are built. */

#include "plan.h"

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

/**
 * mx_build_op() - turn a command into an operation
 * @part: the part, or NULL while it is not known
 * @command: the command
 * @addr: its address, if it takes one
 * @buf: its data, if it has any
 * @op: the result
 */
void mx_build_op(const struct mx_part *part, const struct mx_command *command, u32 addr,
		 void *buf, struct spi_mem_op *op)
{
	bool four_bytes = command->opcode_4b && part && mx_addr_nbytes(part) == 4;
	u8 width = command->flags & MX_QUAD_IO ? 4 : 1;

	memset(op, 0, sizeof(*op));
	op->cmd.nbytes = 1;
	op->cmd.buswidth = command->flags & MX_QUAD_OPCODE ? 4 : 1;
	op->cmd.opcode = four_bytes ? command->opcode_4b : command->opcode;

	if (command->addr_nbytes) {
		op->addr.nbytes = four_bytes ? 4 : command->addr_nbytes;
		op->addr.buswidth = width;
		op->addr.val = addr;
	}
	if (command->dummy_nbytes) {
		op->dummy.nbytes = command->dummy_nbytes;
		op->dummy.buswidth = width;
		/* Some controllers take the width of the dummy phase from here. */
		op->addr.buswidth = width;
	}
	if (command->len) {
		op->data.dir = command->flags & MX_DATA_IN ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
		op->data.nbytes = command->len;
		op->data.buswidth = width;
		op->data.buf.in = buf;
	}
}

/* Does the controller take @command? @part is as for mx_build_op(). */
bool mx_can_send(struct spi_nor *nor, const struct mx_part *part,
		 const struct mx_command *command)
{
	/* Programs and SFDP can go in pieces, but a register cannot. */
	bool in_pieces = command->len == MX_PAGE_SIZE || command == &mx_commands[MX_CMD_READ_SFDP];
	struct spi_mem_op op;

	mx_build_op(part, command, 0, nor->bouncebuf, &op);
	if (command->len > 1 && spi_mem_adjust_op_size(nor->spimem, &op))
		return false;
	if (op.data.nbytes < command->len && !in_pieces)
		return false;

	return spi_mem_supports_op(nor->spimem, &op);
}

/* Fill in @read, if the part has the mode and the controller takes it. */
bool mx_build_read(const struct mx_plan *plan, enum mx_mode mode, u8 dc, u8 addr_nbytes, u32 hz,
		   struct mx_read *read)
{
	const struct mx_mode_shape *shape = &mx_shapes[mode];
	u8 width = shape->addr_width;
	struct spi_mem_op op, trial;
	unsigned int edges;

	if (!plan->part->latency[mode])
		return false;

	/*
	 * spi-mem counts the dummy phase in bytes. Ten clocks are no whole
	 * number of bytes on one wire, but they are five on four.
	 */
	edges = plan->part->latency[mode][dc].dummy << shape->dtr;
	if (edges * width % 8)
		width = 4;
	if (edges * width % 8)
		return false;

	op = (struct spi_mem_op){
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
			.dir = SPI_MEM_DATA_IN, .buswidth = shape->data_width, .dtr = shape->dtr,
		},
	};

	if (plan->clocking == MX_CLOCK_BY_OP && hz < plan->board.hz)
		mx_set_op_clock(&op, hz);

	/* Some kernels write today's clock into the operation that they are asked about. */
	trial = op;
	trial.data.nbytes = 2;
	trial.data.buf.in = plan->nor->bouncebuf;
	if (!spi_mem_supports_op(plan->nor->spimem, &trial))
		return false;

	read->usable = true;
	read->mode = mode;
	read->hz = hz;
	read->op = op;

	return true;
}

/* How much of a page the controller reads at once with @read. */
u32 mx_bytes_per_transfer(const struct mx_plan *plan, const struct mx_read *read)
{
	struct spi_mem_op op = read->op;

	op.data.nbytes = MX_PAGE_SIZE;
	op.data.buf.in = plan->nor->bouncebuf;

	return spi_mem_adjust_op_size(plan->nor->spimem, &op) ? 0 : op.data.nbytes;
}
