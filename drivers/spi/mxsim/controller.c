// SPDX-License-Identifier: GPL-2.0
/* The spi-mem controller: what it can send, and how long that takes. */

#include <linux/hrtimer.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "compat.h"
#include "mxsim.h"

/* Shorter transfers are polled for, and longer ones slept through, as with DMA. */
#define SIM_POLLED_NS	20000

static struct sim_bus *sim_bus_of(struct spi_mem *mem)
{
	return spi_controller_get_devdata(mem->spi->controller);
}

static bool sim_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	const struct sim_bus_config *cfg = &sim_bus_of(mem)->cfg;

	if (op->cmd.buswidth > cfg->address_wires || op->addr.nbytes > cfg->address_bytes ||
	    (op->addr.nbytes && op->addr.buswidth > cfg->address_wires) ||
	    (op->data.nbytes && op->data.buswidth > cfg->data_wires))
		return false;
	if (op->dummy.nbytes && op->dummy.buswidth != op->addr.buswidth && !cfg->wide_dummy)
		return false;
	if (cfg->refuse_opcode && op->cmd.opcode == cfg->refuse_opcode)
		return false;

	return spi_mem_default_supports_op(mem, op);
}

static int sim_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_not_zero(op->data.nbytes, sim_bus_of(mem)->cfg.max_transfer);

	return 0;
}

static void sim_translate(struct sim_chip *chip, const struct spi_mem_op *op, u32 hz,
			  struct sim_xfer *x)
{
	bool dtr = chip->bus->cfg.dtr != SIM_DTR_FALSE_CLAIM;
	u32 clocks;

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
	x->hz = hz;
	x->unheard = false;

	if (hz != chip->hz) {
		chip->hz = hz;
		chip->clock_ns_16 = div_u64((u64)NSEC_PER_SEC << 16, hz);
	}
	clocks = sim_clocks(op->cmd.nbytes, x->cmd_wires, x->cmd_dtr) + x->dummy_clocks +
		 sim_clocks(x->addr_bytes, x->addr_wires, x->dtr) +
		 sim_clocks(x->len, x->data_wires, x->dtr);
	x->start = ktime_get();
	x->end = ktime_add_ns(x->start, clocks * chip->clock_ns_16 >> 16);
}

/* The simulator's own work has run inside the bus time; spend what is left. */
static void sim_spend_bus_time(const struct sim_xfer *x)
{
	ktime_t end = x->end;

	if (end - x->start > SIM_POLLED_NS) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&end, HRTIMER_MODE_ABS);
	}
	while (ktime_get() < end)
		cpu_relax();
}

static int sim_exec(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct sim_bus *bus = sim_bus_of(mem);
	struct sim_chip *chip = bus->selects[spi_get_chipselect(mem->spi, 0)];
	struct sim_xfer x;
	int ret;

	if (!chip)
		return -ENODEV;

	mutex_lock(&bus->lock);
	sim_translate(chip, op, mem->spi->max_speed_hz, &x);
	ret = sim_carry(chip, &x);
	mutex_unlock(&bus->lock);
	sim_spend_bus_time(&x);

	return ret;
}

static int sim_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	u32 limit = sim_bus_of(mem)->cfg.max_transfer;

	return limit && op->data.nbytes > limit ? -EMSGSIZE : sim_exec(mem, op);
}

static ssize_t sim_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offs, size_t len, void *buf)
{
	struct spi_mem_op op = *sim_dirmap_op(desc);

	op.addr.val = desc->info.offset + offs;
	op.data.buf.in = buf;
	op.data.nbytes = len;

	return sim_exec(desc->mem, &op) ?: len;
}

/* Like Aspeed's, this maps reads only, and calibrates by reading straight away. */
static int sim_dirmap_create(struct spi_mem_dirmap_desc *desc)
{
	u8 sample[16];

	if (!sim_bus_of(desc->mem)->cfg.direct_mapping ||
	    (sim_dirmap_op(desc))->data.dir != SPI_MEM_DATA_IN)
		return -EOPNOTSUPP;

	return min_t(ssize_t, sim_dirmap_read(desc, 0, sizeof(sample), sample), 0);
}

static const struct spi_controller_mem_ops sim_mem_ops = {
	.supports_op = sim_supports_op,
	.adjust_op_size = sim_adjust_op_size,
	.exec_op = sim_exec_op,
	.dirmap_create = sim_dirmap_create,
	.dirmap_read = sim_dirmap_read,
};

void sim_controller_describe(struct sim_bus *bus, struct spi_controller *controller)
{
	static const struct spi_controller_mem_caps dtr_caps = { .dtr = true };

	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL |
				SPI_RX_QUAD;
	controller->max_speed_hz = 200000000;
	controller->mem_ops = &sim_mem_ops;
	controller->mem_caps = bus->cfg.dtr ? &dtr_caps : NULL;
}
