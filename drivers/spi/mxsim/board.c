// SPDX-License-Identifier: GPL-2.0
/* What a board file would say of a chip: wiring, properties, partitions, RESET#. */

#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/mtd/partitions.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/flash.h>
#include <linux/spi/spi.h>

#include "compat.h"
#include "mxsim.h"

#define SIM_LIST_MAX	16

struct sim_board {
	struct spi_device *spi;
	char properties_text[SIM_TEXT];
	char partitions_text[SIM_TEXT];
	struct property_entry properties[SIM_LIST_MAX + 1];
	struct software_node node;
	struct mtd_partition partitions[SIM_LIST_MAX];
	struct flash_platform_data flash;
#ifdef CONFIG_GPIOLIB
	char spi_name[32];
	struct gpio_chip gpio;
	struct gpiod_lookup_table *lookup;
	bool in_reset;
#endif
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

#ifdef CONFIG_GPIOLIB
static int sim_reset_set(struct gpio_chip *gpio, unsigned int offset, int level)
{
	struct sim_chip *chip = gpiochip_get_data(gpio);

	mutex_lock(&chip->bus->lock);
	if (level && chip->board->in_reset && chip->model && chip->family->reset_pin != PIN_NONE)
		sim_reset(chip, ktime_get());
	chip->board->in_reset = !level;
	mutex_unlock(&chip->bus->lock);

	return 0;
}

static void sim_reset_set_void(struct gpio_chip *gpio, unsigned int offset, int level)
{
	sim_reset_set(gpio, offset, level);
}

static int sim_reset_direction(struct gpio_chip *gpio, unsigned int offset)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int sim_reset_add(struct sim_chip *chip)
{
	struct sim_board *board = chip->board;
	struct gpiod_lookup_table *lookup;
	int ret;

	snprintf(board->spi_name, sizeof(board->spi_name), "spi%d.%u",
		 chip->bus->controller->bus_num, chip->cfg.chip_select);
	board->gpio.label = board->spi_name;
	board->gpio.parent = &chip->bus->pdev->dev;
	board->gpio.owner = THIS_MODULE;
	board->gpio.base = -1;
	board->gpio.ngpio = 1;
	board->gpio.can_sleep = true;
	board->gpio.get_direction = sim_reset_direction;
	board->gpio.direction_output = sim_reset_set;
	board->gpio.set = sim_gpio_setter(&board->gpio, sim_reset_set, sim_reset_set_void);

	lookup = kzalloc(struct_size(lookup, table, 2), GFP_KERNEL);
	ret = lookup ? gpiochip_add_data(&board->gpio, chip) : -ENOMEM;
	if (ret) {
		kfree(lookup);
		return ret;
	}

	lookup->dev_id = board->spi_name;
	lookup->table[0] = GPIO_LOOKUP(board->spi_name, 0, "reset", GPIO_ACTIVE_LOW);
	gpiod_add_lookup_table(lookup);
	board->lookup = lookup;

	return 0;
}

static void sim_reset_remove(struct sim_board *board)
{
	if (!board->lookup)
		return;

	gpiod_remove_lookup_table(board->lookup);
	kfree(board->lookup);
	gpiochip_remove(&board->gpio);
}
#else
static int sim_reset_add(struct sim_chip *chip)
{
	return -EOPNOTSUPP;
}

static void sim_reset_remove(struct sim_board *board)
{
}
#endif

int sim_board_add(struct sim_chip *chip)
{
	static const u32 tx[] = { [2] = SPI_TX_DUAL, [4] = SPI_TX_QUAD };
	static const u32 rx[] = { [2] = SPI_RX_DUAL, [4] = SPI_RX_QUAD };
	struct sim_board *board = kzalloc(sizeof(*board), GFP_KERNEL);
	const struct sim_chip_config *cfg = &chip->cfg;
	struct spi_board_info info = {
		.modalias = "spi-nor",
		.max_speed_hz = cfg->clock_hz,
		.chip_select = cfg->chip_select,
		.mode = tx[cfg->tx_wires] | rx[cfg->rx_wires],
	};
	int ret;

	if (!board)
		return -ENOMEM;
	chip->board = board;

	strscpy(board->properties_text, cfg->properties, SIM_TEXT);
	strscpy(board->partitions_text, cfg->partitions, SIM_TEXT);
	ret = sim_parse_properties(board) ?: sim_parse_partitions(board);
	if (!ret && cfg->reset_gpio)
		ret = sim_reset_add(chip);
	if (ret)
		return ret;

	info.controller_data = &board->node;
	info.platform_data = &board->flash;
	board->spi = spi_new_device(chip->bus->controller, &info);

	return board->spi ? 0 : -ENODEV;
}

void sim_board_remove(struct sim_chip *chip)
{
	if (!chip->board)
		return;

	spi_unregister_device(chip->board->spi);
	sim_reset_remove(chip->board);
	kfree(chip->board);
	chip->board = NULL;
}
