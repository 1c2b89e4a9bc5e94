// SPDX-License-Identifier: GPL-2.0
/*
 * Plain SPI transfers. spi-mem turns an operation into those if the controller has no
 * exec_op(), or if the chip select is a GPIO. They are just bytes, so the chip model is asked
 * where the address ends.
 */

#include <linux/gpio/consumer.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "mxsim.h"

#define SIM_STREAM_MAX	1024

struct sim_plain {
	bool selected[SIM_CHIP_SELECTS];
	/* What was sent since the chip select fell, and on how many wires. */
	unsigned int len;
	u8 bytes[SIM_STREAM_MAX];
	u8 wires[SIM_STREAM_MAX];
};

static void sim_select_changed(void *context, unsigned int cs, bool high)
{
	struct sim_plain *plain = context;

	plain->selected[cs] = !high;
	plain->len = 0;
}

static void sim_set_cs(struct spi_device *spi, bool high)
{
	struct mxsim_bus *owner = mxsim_bus_of(spi->controller);

	sim_select_changed(owner->plain, spi_get_chipselect(spi, 0), high);
}

/* After the opcode and the address come dummy clocks if the host reads, or else data. */
static void sim_split_stream(struct sim_chip *chip, const struct sim_plain *plain,
			     struct sim_xfer *x)
{
	unsigned int at = 1;

	x->opcode = plain->bytes[0];
	x->cmd_wires = plain->wires[0];
	sim_lock(chip->bus);
	x->addr_bytes = min_t(u32, sim_expected_addr_bytes(chip, x->opcode), plain->len - 1);
	sim_unlock(chip->bus);

	for (; at <= x->addr_bytes; at++) {
		x->addr = x->addr << 8 | plain->bytes[at];
		x->addr_wires = plain->wires[at];
	}
	if (at == plain->len)
		return;

	if (x->in) {
		x->mode_bits = plain->bytes[at];
		for (; at < plain->len; at++)
			x->dummy_clocks += sim_clocks(1, plain->wires[at], false);
	} else {
		x->out = plain->bytes + at;
		x->len = plain->len - at;
		x->data_wires = plain->wires[at];
	}
}

/* Collect the bytes of a command, and run it at its last transfer. Only that one may receive. */
static int sim_transfer_one(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	bool last = spi_transfer_is_last(controller, transfer) || transfer->cs_change;
	struct sim_xfer x = { .hz = transfer->speed_hz, .mode_bits = 0xff };
	struct mxsim_bus *owner = mxsim_bus_of(controller);
	unsigned int cs = spi_get_chipselect(spi, 0);
	struct sim_chip *chip = owner->bus.selects[cs];
	struct sim_plain *plain = owner->plain;

	if (!chip)
		return -ENODEV;

	if (transfer->rx_buf) {
		if (!last)
			return -EINVAL;
		x.in = transfer->rx_buf;
		x.len = transfer->len;
		x.data_wires = transfer->rx_nbits;
	} else {
		if (transfer->len > SIM_STREAM_MAX - plain->len)
			return -EMSGSIZE;
		memcpy(plain->bytes + plain->len, transfer->tx_buf, transfer->len);
		memset(plain->wires + plain->len, transfer->tx_nbits, transfer->len);
		plain->len += transfer->len;
	}
	if (!last)
		return 0;

	if (plain->len)
		sim_split_stream(chip, plain, &x);
	x.unheard = !plain->selected[cs];

	return sim_issue(chip, &x, false);
}

static size_t sim_max_transfer_size(struct spi_device *spi)
{
	struct mxsim_bus *owner = mxsim_bus_of(spi->controller);

	return owner->bus.quirks.max_transfer ? owner->bus.quirks.max_transfer : SIZE_MAX;
}

static void sim_remove_selects(void *gpio)
{
	sim_gpio_remove(gpio);
}

/* The SPI core would look the GPIOs up by the controller's name, which it has not chosen yet. */
static int sim_add_gpio_selects(struct device *dev, struct spi_controller *controller,
				struct sim_plain *plain)
{
	struct gpio_desc **lines;
	struct sim_gpio *gpio;
	unsigned int cs;
	int ret;

	lines = devm_kcalloc(dev, SIM_CHIP_SELECTS, sizeof(*lines), GFP_KERNEL);
	if (!lines)
		return -ENOMEM;

	gpio = sim_gpio_add(dev, dev_name(dev), "cs", SIM_CHIP_SELECTS, sim_select_changed, plain);
	if (IS_ERR(gpio))
		return PTR_ERR(gpio);
	ret = devm_add_action_or_reset(dev, sim_remove_selects, gpio);
	if (ret)
		return ret;

	for (cs = 0; cs < SIM_CHIP_SELECTS; cs++) {
		lines[cs] = devm_gpiod_get_index(dev, "cs", cs, GPIOD_OUT_LOW);
		if (IS_ERR(lines[cs]))
			return PTR_ERR(lines[cs]);
	}
	controller->cs_gpiods = lines;

	return 0;
}

int sim_plain_describe(struct device *dev, struct spi_controller *controller)
{
	struct mxsim_bus *owner = mxsim_bus_of(controller);

	owner->plain = devm_kzalloc(dev, sizeof(*owner->plain), GFP_KERNEL);
	if (!owner->plain)
		return -ENOMEM;

	controller->flags = SPI_CONTROLLER_HALF_DUPLEX;
	controller->transfer_one = sim_transfer_one;
	controller->max_transfer_size = sim_max_transfer_size;
	if (owner->bus.quirks.gpio_cs)
		return sim_add_gpio_selects(dev, controller, owner->plain);
	controller->set_cs = sim_set_cs;

	return 0;
}
