// SPDX-License-Identifier: GPL-2.0
/* Stands in for a driver, so that a controller can be tried with none bound. */

#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "compat.h"
#include "mxsim.h"

static int sim_make_op(const struct sim_xfer *x, struct spi_mem_op *op)
{
	u8 dummy_wires = x->addr_bytes ? x->addr_wires : x->cmd_wires;
	u32 dummy_bits = x->dummy_clocks * dummy_wires << x->dtr;

	if (dummy_bits % 8 || x->addr_bytes > 4)
		return -EINVAL;

	op->cmd.nbytes = 1;
	op->cmd.buswidth = x->cmd_wires;
	op->cmd.opcode = x->opcode;
	if (x->addr_bytes) {
		op->addr.nbytes = x->addr_bytes;
		op->addr.buswidth = x->addr_wires;
		op->addr.dtr = x->dtr;
		op->addr.val = x->addr;
	}
	if (dummy_bits) {
		op->dummy.nbytes = dummy_bits / 8;
		op->dummy.buswidth = dummy_wires;
		op->dummy.dtr = x->dtr;
	}
	if (x->len) {
		op->data.nbytes = x->len;
		op->data.buswidth = x->data_wires;
		op->data.dtr = x->dtr;
		op->data.dir = x->in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
		if (x->in)
			op->data.buf.in = x->in;
		else
			op->data.buf.out = x->out;
	}

	return sim_op_set_hz(op, x->hz);
}

static int sim_host_map(struct spi_mem *mem, struct spi_mem_op *op, struct sim_xfer *x)
{
	struct spi_mem_dirmap_info info = { .length = SZ_1G };
	struct spi_mem_dirmap_desc *desc;
	ssize_t len;

	if (!x->in)
		return -EINVAL;

	*sim_dirmap_template(&info) = *op;
	desc = spi_mem_dirmap_create(mem, &info);
	if (IS_ERR(desc))
		return PTR_ERR(desc);

	x->start = ktime_get();
	len = spi_mem_dirmap_read(desc, x->addr, x->len, x->in);
	x->end = ktime_get();
	spi_mem_dirmap_destroy(desc);
	if (len < 0)
		return len;
	x->len = len;

	return 0;
}

/* Sends as much of @x as one operation can take, and gives @x that length and its times. */
int sim_host_exec(struct spi_device *spi, struct sim_xfer *x, bool mapped)
{
	struct spi_mem mem = { .spi = spi };
	struct spi_mem_op op = { };
	int ret;

	ret = sim_make_op(x, &op);
	if (ret)
		return ret;
	if (!spi_mem_supports_op(&mem, &op))
		return -EOPNOTSUPP;
	if (mapped)
		return sim_host_map(&mem, &op, x);

	if (x->len) {
		ret = spi_mem_adjust_op_size(&mem, &op);
		if (ret)
			return ret;
		x->len = op.data.nbytes;
	}

	x->start = ktime_get();
	ret = spi_mem_exec_op(&mem, &op);
	x->end = ktime_get();

	return ret;
}

int sim_host_set_clock(struct spi_device *spi, u32 hz)
{
	u32 before = spi->max_speed_hz;
	int ret;

	spi->max_speed_hz = hz;
	ret = spi_setup(spi);
	if (ret)
		spi->max_speed_hz = before;

	return ret;
}
