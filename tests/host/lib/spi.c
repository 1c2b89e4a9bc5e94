// SPDX-License-Identifier: GPL-2.0
/* What the SPI core would do between a driver and the simulated controller. */

#include "test.h"

void *sim_alloc(size_t size)
{
	return malloc(size);
}

void sim_free(void *memory)
{
	free(memory);
}

/* Only one task runs at a time. */
void sim_lock(struct sim_bus *bus)
{
}

void sim_unlock(struct sim_bus *bus)
{
}

int sim_cycle(struct sim_chip *chip, struct sim_xfer *x)
{
	int ret;

	x->start = sim_now();
	ret = sim_clock_out(chip, x);
	sleep_until(x->end);

	return ret;
}

/* A device that is wider than the controller claims to be is left with one wire. */
static bool width_fits(struct chip *chip, u8 width, bool send)
{
	u32 wires = send ? chip->sim.cfg.tx_wires : chip->sim.cfg.rx_wires;

	return width == 1 ||
	       (width <= wires && sim_claimed_widths(&chip->sim.bus->quirks, send) & wires);
}

bool spi_supports(struct chip *chip, const struct spi_mem_op *op)
{
	const struct sim_bus *bus = chip->sim.bus;
	const struct sim_quirks *quirks = &bus->quirks;

	if (!quirks->plain && !sim_accepts(bus, op))
		return false;
	if ((op->addr.dtr || op->data.dtr) && (!quirks->dtr || quirks->plain || quirks->gpio_cs))
		return false;
	if (op->max_freq && op->max_freq < chip->hz && !quirks->per_op_clock)
		return false;

	return width_fits(chip, op->cmd.buswidth, true) &&
	       (!op->addr.nbytes || width_fits(chip, op->addr.buswidth, true)) &&
	       (!op->dummy.nbytes || width_fits(chip, op->dummy.buswidth, true)) &&
	       (op->data.dir == SPI_MEM_NO_DATA ||
		width_fits(chip, op->data.buswidth, op->data.dir == SPI_MEM_DATA_OUT));
}

/* Would @op go through a direct mapping, if asked to? */
bool spi_maps(struct chip *chip, const struct spi_mem_op *op)
{
	const struct sim_quirks *quirks = &chip->sim.bus->quirks;

	return quirks->direct_mapping && !quirks->plain && op->data.dir == SPI_MEM_DATA_IN;
}

void spi_adjust_size(struct chip *chip, struct spi_mem_op *op)
{
	const struct sim_bus *bus = chip->sim.bus;

	if (!bus->quirks.plain)
		op->data.nbytes = sim_accepted_size(bus, op);
	else if (op->data.nbytes)
		op->data.nbytes = min_not_zero(op->data.nbytes, bus->quirks.max_transfer);
}

int spi_exec(struct chip *chip, const struct spi_mem_op *op, bool mapped)
{
	const struct sim_bus *bus = chip->sim.bus;
	struct sim_xfer x;

	if (!spi_supports(chip, op))
		return -EOPNOTSUPP;
	if (!mapped && !bus->quirks.plain && op->data.nbytes > sim_accepted_size(bus, op))
		return -EMSGSIZE;

	sim_translate(bus, op, &x);
	x.hz = min_not_zero(chip->hz, op->max_freq);

	return bus->rare_quirks ? sim_issue(&chip->sim, &x, mapped) : sim_cycle(&chip->sim, &x);
}

int spi_set_clock(struct chip *chip, u32 hz)
{
	int ret = sim_agree_clock(&chip->sim, &hz);

	if (!ret)
		chip->hz = hz;

	return ret;
}

int sim_host_set_clock(struct sim_chip *sim, u32 hz)
{
	return spi_set_clock(container_of(sim, struct chip, sim), hz);
}

int sim_host_exec(struct sim_chip *sim, struct spi_mem_op *op, struct sim_xfer *x, bool mapped)
{
	struct chip *chip = container_of(sim, struct chip, sim);
	int ret;

	op->max_freq = x->hz;
	if (!spi_supports(chip, op))
		return -EOPNOTSUPP;

	mapped = mapped && spi_maps(chip, op);
	if (!mapped)
		spi_adjust_size(chip, op);
	x->len = op->data.nbytes;
	x->start = sim_now();
	ret = spi_exec(chip, op, mapped);
	x->end = sim_now();

	return ret;
}
