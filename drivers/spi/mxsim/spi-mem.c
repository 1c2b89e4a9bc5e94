// SPDX-License-Identifier: GPL-2.0
/* The controller as the SPI core sees it, and its spi-mem operations. */

#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>
#include <linux/string.h>

#include "compat.h"
#include "mxsim.h"

static struct sim_bus *sim_bus_of(struct spi_device *spi)
{
	return &mxsim_bus_of(spi->controller)->bus;
}

static bool sim_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return sim_accepts(sim_bus_of(mem->spi), op) && spi_mem_default_supports_op(mem, op);
}

static int sim_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	const struct sim_bus *bus = sim_bus_of(mem->spi);

	if (sim_limits_size(bus))
		op->data.nbytes = sim_accepted_size(bus, op);

	return 0;
}

static int sim_exec(struct spi_device *spi, const struct spi_mem_op *op, bool mapped)
{
	struct sim_bus *bus = sim_bus_of(spi);
	struct sim_chip *chip = bus->selects[spi_get_chipselect(spi, 0)];
	struct sim_xfer x;

	if (!chip)
		return -ENODEV;
	/* A panic has stopped the holder in mid-update of the chip model, and waiting would hang. */
	if (irqs_disabled() && mutex_is_locked(&mxsim_bus_of(spi->controller)->lock))
		return -EBUSY;

	x.hz = spi->max_speed_hz;
	if (!bus->rare_quirks) {
		sim_begin_cycle(bus, &x);
		sim_translate(bus, op, &x);
		return sim_finish_cycle(chip, &x);
	}

	sim_translate(bus, op, &x);
	if (bus->quirks.per_op_clock)
		x.hz = min_not_zero(x.hz, sim_op_hz(op));

	return sim_issue(chip, &x, mapped);
}

static int sim_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	const struct sim_bus *bus = sim_bus_of(mem->spi);

	if (sim_limits_size(bus) && op->data.nbytes > sim_accepted_size(bus, op))
		return -EMSGSIZE;

	return sim_exec(mem->spi, op, false);
}

static ssize_t sim_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offs, size_t len, void *buf)
{
	struct spi_mem_op op = *sim_dirmap_op(desc);
	int ret;

	op.addr.val = desc->info.offset + offs;
	op.data.buf.in = buf;
	op.data.nbytes = len;
	ret = sim_exec(desc->mem->spi, &op, true);
	if (ret)
		return ret;

	return len;
}

/* Only reads are mapped. Like Aspeed's driver, a profile may calibrate by reading right away. */
static int sim_dirmap_create(struct spi_mem_dirmap_desc *desc)
{
	const struct sim_bus *bus = sim_bus_of(desc->mem->spi);
	const struct spi_mem_op *op = sim_dirmap_op(desc);
	u8 sample[16] __aligned(4);

	if (!bus->quirks.direct_mapping || op->data.dir != SPI_MEM_DATA_IN || !sim_accepts(bus, op))
		return -EOPNOTSUPP;
	if (bus->quirks.direct_mapping != SIM_MAP_CALIBRATED)
		return 0;

	return min_t(ssize_t, sim_dirmap_read(desc, 0, sizeof(sample), sample), 0);
}

static const struct spi_controller_mem_ops sim_mem_ops = {
	.supports_op = sim_supports_op,
	.adjust_op_size = sim_adjust_op_size,
	.exec_op = sim_exec_op,
	.dirmap_create = sim_dirmap_create,
	.dirmap_read = sim_dirmap_read,
};

int sim_controller_setup(struct spi_device *spi)
{
	struct sim_chip *chip = sim_bus_of(spi)->selects[spi_get_chipselect(spi, 0)];

	return chip ? sim_agree_clock(chip, &spi->max_speed_hz) : 0;
}

static u32 sim_mode_bits(const struct sim_quirks *quirks)
{
	u8 send = sim_claimed_widths(quirks, true), receive = sim_claimed_widths(quirks, false);

	return SPI_CPOL | SPI_CPHA | (send & 2 ? SPI_TX_DUAL : 0) | (send & 4 ? SPI_TX_QUAD : 0) |
	       (receive & 2 ? SPI_RX_DUAL : 0) | (receive & 4 ? SPI_RX_QUAD : 0);
}

/* Fill in @controller from the bus's quirks. All that is allocated is freed with @dev. */
int sim_controller_describe(struct device *dev, struct spi_controller *controller)
{
	const struct sim_quirks *quirks = &mxsim_bus_of(controller)->bus.quirks;
	bool streams = quirks->plain || quirks->gpio_cs;
	struct spi_controller_mem_caps *caps;

	caps = devm_kzalloc(dev, sizeof(*caps), GFP_KERNEL);
	if (!caps)
		return -ENOMEM;
	caps->dtr = quirks->dtr && !streams;
	sim_set_per_op_clock(caps, quirks->per_op_clock);

	controller->mode_bits = sim_mode_bits(quirks);
	controller->max_speed_hz = SIM_MAX_HZ;
	controller->mem_caps = caps;
	if (!quirks->plain)
		controller->mem_ops = &sim_mem_ops;

	return streams ? sim_plain_describe(dev, controller) : 0;
}
