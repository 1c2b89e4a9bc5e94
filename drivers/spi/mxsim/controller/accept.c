// SPDX-License-Identifier: GPL-2.0
/* Which spi-mem operations the controller accepts, and how much data in each. */

#include "controller.h"

/* Parse a list of hex opcodes, separated by spaces or commas, into the bitmap @opcodes. */
static int sim_parse_opcodes(const char *list, unsigned long *opcodes)
{
	char *word, *rest, text[SIM_OPCODE_TEXT];
	u8 opcode;

	strscpy(text, list, sizeof(text));
	for (rest = text; (word = strsep(&rest, " ,"));) {
		if (!*word)
			continue;
		if (kstrtou8(word, 16, &opcode))
			return -EINVAL;
		__set_bit(opcode, opcodes);
	}

	return 0;
}

int sim_index_refusals(struct sim_bus *bus)
{
	const struct sim_quirks *quirks = &bus->quirks;
	int ret;

	bitmap_zero(bus->refused, SIM_OPCODES);
	if (*quirks->only_opcodes) {
		ret = sim_parse_opcodes(quirks->only_opcodes, bus->refused);
		if (ret)
			return ret;
		bitmap_complement(bus->refused, bus->refused, SIM_OPCODES);
	}
	if (quirks->refuse_opcode)
		__set_bit(quirks->refuse_opcode, bus->refused);

	return sim_parse_opcodes(quirks->refuse_opcodes, bus->refused);
}

static bool sim_addressed(const struct spi_mem_op *op, enum spi_mem_data_dir dir)
{
	return op->addr.nbytes >= 3 && op->data.dir == dir;
}

static bool sim_wide_read(const struct spi_mem_op *op)
{
	return sim_addressed(op, SPI_MEM_DATA_IN) && op->data.buswidth > 1;
}

/* Is @op one of the few common reads that a controller with fixed read commands can send? */
static bool sim_usual_read(const struct spi_mem_op *op)
{
	u32 clocks = sim_clocks(op->dummy.nbytes, op->dummy.buswidth, op->dummy.dtr);

	if (sim_wide_read(op))
		return (op->addr.buswidth == 1 && clocks == 8) ||
		       (op->addr.buswidth == 2 && clocks == 4) ||
		       (op->addr.buswidth == 4 && clocks == 6);
	if (!sim_addressed(op, SPI_MEM_DATA_IN) || op->addr.buswidth > 1)
		return false;

	return (op->cmd.opcode == 0x03 && !clocks) || (op->cmd.opcode == 0x0b && clocks == 8);
}

static bool sim_one_wire(const struct spi_mem_op *op)
{
	return (op->cmd.buswidth | op->addr.buswidth | op->dummy.buswidth | op->data.buswidth) == 1;
}

/*
 * Does @op go through the command register? With the quirk command_bytes, as on MediaTek's
 * controller, everything but the common reads and programs must fit one short shift register.
 */
static bool sim_through_register(const struct sim_quirks *quirks, const struct spi_mem_op *op)
{
	if (!quirks->command_bytes || sim_usual_read(op))
		return false;

	return !(sim_addressed(op, SPI_MEM_DATA_OUT) && sim_one_wire(op));
}

/* How many data bytes of @op fit that register. Its last byte can only receive. */
static int sim_register_room(const struct sim_quirks *quirks, const struct spi_mem_op *op)
{
	int room = quirks->command_bytes - op->cmd.nbytes - op->addr.nbytes - op->dummy.nbytes;

	return op->data.dir == SPI_MEM_DATA_OUT ? room - 1 : room;
}

static bool sim_fits_register(const struct sim_quirks *quirks, const struct spi_mem_op *op)
{
	int needed = op->data.nbytes;

	/* An operation with an address can be split, so room for one byte is enough. */
	if (op->addr.nbytes && op->data.dir != SPI_MEM_NO_DATA)
		needed = 1;

	return sim_one_wire(op) && needed <= sim_register_room(quirks, op);
}

static bool sim_rare_quirks_accept(const struct sim_quirks *quirks, const struct spi_mem_op *op)
{
	if (quirks->one_wire_opcode && op->cmd.buswidth > 1)
		return false;
	if (quirks->exact_address && op->addr.nbytes && op->addr.nbytes != quirks->address_bytes)
		return false;
	if (quirks->usual_dummies && sim_wide_read(op) && !sim_usual_read(op))
		return false;
	if (quirks->no_wide_write_alone && op->data.dir == SPI_MEM_DATA_OUT &&
	    op->data.buswidth > 1 && op->cmd.buswidth == 1 && op->addr.buswidth <= 1)
		return false;

	return !sim_through_register(quirks, op) || sim_fits_register(quirks, op);
}

static bool sim_accepts_dummy(const struct sim_quirks *quirks, const struct spi_mem_op *op)
{
	switch (quirks->wide_dummy) {
	case SIM_DUMMY_AS_ADDRESS:
		return op->dummy.buswidth == op->addr.buswidth;
	case SIM_DUMMY_AS_DATA:
		return !op->data.nbytes || op->dummy.buswidth == op->data.buswidth;
	default:
		return true;
	}
}

bool sim_accepts(const struct sim_bus *bus, const struct spi_mem_op *op)
{
	const struct sim_quirks *quirks = &bus->quirks;

	if (op->cmd.buswidth > quirks->address_wires || op->addr.nbytes > quirks->address_bytes ||
	    (op->addr.nbytes && op->addr.buswidth > quirks->address_wires) ||
	    (op->data.nbytes && op->data.buswidth > quirks->data_wires))
		return false;
	if (op->dummy.nbytes && !sim_accepts_dummy(quirks, op))
		return false;
	if (test_bit(op->cmd.opcode % SIM_OPCODES, bus->refused))
		return false;

	return !bus->rare_quirks || sim_rare_quirks_accept(quirks, op);
}

/* How many of the data bytes of @op one operation can take. */
u32 sim_accepted_size(const struct sim_bus *bus, const struct spi_mem_op *op)
{
	const struct sim_quirks *quirks = &bus->quirks;
	u32 len = min_not_zero(op->data.nbytes, quirks->max_transfer);

	if (!op->data.nbytes)
		return 0;
	if (sim_through_register(quirks, op))
		return clamp_t(int, sim_register_room(quirks, op), 1, len);

	if (sim_addressed(op, SPI_MEM_DATA_OUT)) {
		len = min_not_zero(len, quirks->max_write);
		if (quirks->write_burst)
			len = len < quirks->write_burst ? 1 : quirks->write_burst;
	} else if (sim_addressed(op, SPI_MEM_DATA_IN) && quirks->read_burst) {
		if ((u32)op->addr.val % quirks->read_burst || len < quirks->read_burst)
			return 1;
		len = rounddown(len, quirks->read_burst);
	}

	return len;
}
