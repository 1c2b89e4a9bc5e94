// SPDX-License-Identifier: GPL-2.0
/*
 * The core's port, on U-Boot's spi-mem and timer.
 *
 * The core gets one data wire only. U-Boot's own code does the reads that need speed, and
 * many of its controller drivers accept a wide command that they then send on one wire.
 */

#include <console.h>
#include <spi-mem.h>
#include <stdio.h>
#include <time.h>
#include <linux/delay.h>

#include "flash.h"

static struct spi_mem_op mx_to_spi_mem(const struct mx_op *op)
{
	struct spi_mem_op mem_op = { .cmd = SPI_MEM_OP_CMD(op->opcode, 1) };

	/* Some controllers take the width of the dummy phase from that of the address. */
	if (op->addr_bytes || op->dummy_bytes) {
		mem_op.addr.nbytes = op->addr_bytes;
		mem_op.addr.buswidth = 1;
		mem_op.addr.val = op->addr;
	}
	if (op->dummy_bytes) {
		mem_op.dummy.nbytes = op->dummy_bytes;
		mem_op.dummy.buswidth = 1;
	}
	if (op->len) {
		mem_op.data.dir = op->in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
		mem_op.data.nbytes = op->len;
		mem_op.data.buswidth = 1;
		mem_op.data.buf.in = op->buf;
	}

	return mem_op;
}

/*
 * For a chip above 16 MiB, U-Boot sets some controllers to four address bytes once, and they
 * may then place the dummy cycles after the fourth byte; QEMU's Aspeed controller does. The
 * OTP area takes three address bytes, so make the core read it with 03h, which has no dummy.
 */
static bool mx_may_misplace_dummy(struct mx_port *port, const struct mx_op *op)
{
	const struct mx_part *part = container_of(port, struct mx_flash, port)->loader.chip.part;

	return op->opcode == SPINOR_OP_READ_FAST && part && part->size > SZ_16M;
}

bool mx_port_accepts(struct mx_port *port, struct mx_op *op)
{
	struct spi_mem_op mem_op = mx_to_spi_mem(op);
	struct spi_slave *spi = port->nor->spi;

	if (op->opcode_wires > 1 || op->addr_wires > 1 || op->data_wires > 1 || op->dtr)
		return false;
	if (op->dummy_bytes && (spi->mode & SPI_RX_SLOW || mx_may_misplace_dummy(port, op)))
		return false;
	if (op->len > 1 && spi_mem_adjust_op_size(spi, &mem_op))
		return false;
	op->len = mem_op.data.nbytes;

	return spi_mem_supports_op(spi, &mem_op);
}

/* spi-mem claims the bus for each operation, and the claim sets the device's clock. */
static int mx_exec_slowly(struct spi_slave *spi, const struct spi_mem_op *mem_op, u32 hz)
{
	uint board_hz = spi->max_hz;
	int ret;

	spi->max_hz = hz;
	ret = spi_mem_exec_op(spi, mem_op);
	spi->max_hz = board_hz;

	/* A read through a direct mapping makes no claim, so restore the clock now. */
	if (!spi_claim_bus(spi))
		spi_release_bus(spi);

	return ret;
}

int mx_port_transfer(struct mx_port *port, struct mx_op *op)
{
	struct spi_mem_op mem_op = mx_to_spi_mem(op);
	struct spi_slave *spi = port->nor->spi;
	int ret;

	if (op->divisible) {
		if (spi_mem_adjust_op_size(spi, &mem_op) || !mem_op.data.nbytes)
			return -EIO;
		op->len = mem_op.data.nbytes;
	}

	if (op->hz && op->hz < spi->max_hz)
		ret = mx_exec_slowly(spi, &mem_op, op->hz);
	else
		ret = spi_mem_exec_op(spi, &mem_op);

	/* To the core, -ERANGE would promise that nothing was sent. */
	return ret == -ERANGE ? -EIO : ret;
}

u64 mx_port_now(struct mx_port *port)
{
	return get_timer_us(0) * NSEC_PER_USEC + 1;
}

/* udelay() also serves the watchdog. */
void mx_port_sleep(struct mx_port *port, u32 us)
{
	udelay(us);
}

bool mx_port_share(struct mx_port *port, u32 us)
{
	udelay(us);

	/* ctrlc() swallows typed characters, so ask only where stock U-Boot does. */
	return port->erasing && (had_ctrlc() || ctrlc());
}

/* U-Boot has one thread, so no other request can be waiting. */
bool mx_port_yield(struct mx_port *port)
{
	return false;
}

void mx_port_log(struct mx_port *port, enum mx_severity severity, const char *fmt, va_list args)
{
	/* The core's notes are advice for Linux, such as which module parameter to set. */
	if (severity == MX_LOG_INFO)
		return;

	puts("SF: ");
	vprintf(fmt, args);
}

void mx_port_trace(struct mx_port *port, enum mx_trace event, const char *what, int result)
{
}
