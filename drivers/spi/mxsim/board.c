// SPDX-License-Identifier: GPL-2.0
/* What a board file would say of a chip: wiring, properties, partitions, RESET#, supply. */

#include <linux/module.h>
#include <linux/mtd/partitions.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/slab.h>
#include <linux/spi/flash.h>
#include <linux/spi/spi.h>

#include "mxsim.h"

#define SIM_LIST_MAX	16

struct sim_board {
	char properties_text[SIM_TEXT];
	char partitions_text[SIM_TEXT];
	struct property_entry properties[SIM_LIST_MAX + 1];
	struct software_node node;
	struct mtd_partition partitions[SIM_LIST_MAX];
	struct flash_platform_data flash;
	char spi_name[32];
	struct sim_gpio *reset;
	bool in_reset;
};

static char *sim_next_word(char **text)
{
	char *word;

	do {
		word = strsep(text, " \t\n");
	} while (word && !*word);

	return word;
}

/* "flag name=number ..." */
static int sim_parse_properties(struct sim_board *board)
{
	char *word, *name, *text = board->properties_text;
	unsigned int n = 0;
	u32 value = 0;

	while ((word = sim_next_word(&text))) {
		name = strsep(&word, "=");
		if (n == SIM_LIST_MAX || (word && kstrtou32(word, 0, &value)))
			return -EINVAL;
		board->properties[n++] = word ? PROPERTY_ENTRY_U32(name, value) :
						PROPERTY_ENTRY_BOOL(name);
	}
	board->node.properties = board->properties;

	return 0;
}

/* "name:size ...", one after the other; the size "-" takes the rest. */
static int sim_parse_partitions(struct sim_board *board)
{
	char *word, *end, *text = board->partitions_text;

	board->flash.parts = board->partitions;
	while ((word = sim_next_word(&text))) {
		struct mtd_partition *part = &board->partitions[board->flash.nr_parts];

		if (board->flash.nr_parts++ == SIM_LIST_MAX)
			return -EINVAL;
		part->name = strsep(&word, ":");
		part->offset = MTDPART_OFS_APPEND;
		if (!word)
			return -EINVAL;
		if (strcmp(word, "-")) {
			part->size = memparse(word, &end);
			if (*end || !part->size)
				return -EINVAL;
		}
	}

	return 0;
}

static void sim_reset_changed(void *context, unsigned int line, bool high)
{
	struct mxsim_socket *socket = context;

	mutex_lock(&socket->owner->lock);
	if (high && socket->board->in_reset)
		sim_pulse_reset(&socket->chip, ktime_get());
	socket->board->in_reset = !high;
	mutex_unlock(&socket->owner->lock);
}

static int sim_add_reset(struct mxsim_socket *socket)
{
	struct sim_board *board = socket->board;
	struct sim_gpio *gpio;

	gpio = sim_gpio_add(&socket->owner->pdev->dev, board->spi_name, "reset", 1,
			    sim_reset_changed, socket);
	if (IS_ERR(gpio))
		return PTR_ERR(gpio);
	board->reset = gpio;

	return 0;
}

/* A fixed regulator, which goes away with the bus. */
static int sim_add_supply(struct mxsim_socket *socket)
{
	static const struct regulator_ops no_ops;
	struct device *dev = &socket->owner->pdev->dev;
	struct regulator_consumer_supply consumer =
		REGULATOR_SUPPLY("vcc", socket->board->spi_name);
	struct regulator_init_data init = {
		.constraints.always_on = true,
		.consumer_supplies = &consumer,
		.num_consumer_supplies = 1,
	};
	struct regulator_config config = { .dev = dev, .init_data = &init };
	struct regulator_desc *desc;

	if (!IS_ENABLED(CONFIG_REGULATOR))
		return -EOPNOTSUPP;

	desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return -ENOMEM;
	desc->name = devm_kasprintf(dev, GFP_KERNEL, "%s-vcc", socket->board->spi_name);
	if (!desc->name)
		return -ENOMEM;
	desc->type = REGULATOR_VOLTAGE;
	desc->owner = THIS_MODULE;
	desc->ops = &no_ops;
	desc->n_voltages = 1;
	desc->fixed_uV = socket->chip.millivolts * 1000;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

int sim_board_add(struct mxsim_socket *socket)
{
	static const u32 tx[] = { [2] = SPI_TX_DUAL, [4] = SPI_TX_QUAD };
	static const u32 rx[] = { [2] = SPI_RX_DUAL, [4] = SPI_RX_QUAD };
	struct sim_board *board = kzalloc(sizeof(*board), GFP_KERNEL);
	const struct sim_chip_config *cfg = &socket->chip.cfg;
	struct spi_board_info info = {
		.modalias = "spi-nor",
		.max_speed_hz = cfg->clock_hz,
		.chip_select = cfg->chip_select,
		.mode = tx[cfg->tx_wires] | rx[cfg->rx_wires],
	};
	struct spi_device *spi;
	int ret;

	if (!board)
		return -ENOMEM;
	socket->board = board;

	strscpy(board->properties_text, cfg->properties, SIM_TEXT);
	strscpy(board->partitions_text, cfg->partitions, SIM_TEXT);
	snprintf(board->spi_name, sizeof(board->spi_name), "spi%d.%u",
		 socket->owner->controller->bus_num, cfg->chip_select);
	ret = sim_parse_properties(board);
	if (!ret)
		ret = sim_parse_partitions(board);
	if (!ret && cfg->reset_gpio)
		ret = sim_add_reset(socket);
	if (!ret && cfg->vcc_supply)
		ret = sim_add_supply(socket);
	if (ret)
		return ret;

	info.controller_data = &board->node;
	info.platform_data = &board->flash;
	if (!cfg->bind)
		strscpy(info.modalias, "mxsim-unbound", sizeof(info.modalias));
	spi = spi_new_device(socket->owner->controller, &info);
	if (!spi)
		return -ENODEV;

	WRITE_ONCE(socket->spi, spi);

	return 0;
}

void sim_board_remove(struct mxsim_socket *socket)
{
	if (!socket->board)
		return;

	spi_unregister_device(socket->spi);
	socket->spi = NULL;
	sim_gpio_remove(socket->board->reset);
	kfree(socket->board);
	socket->board = NULL;
}
