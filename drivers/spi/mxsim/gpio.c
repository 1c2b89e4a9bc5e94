// SPDX-License-Identifier: GPL-2.0
/*
 * Simulated active-low GPIO outputs. A driver finds them by name, and a callback gets each
 * level.
 */

#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "compat.h"
#include "mxsim.h"

#ifdef CONFIG_GPIOLIB
struct sim_gpio {
	struct gpio_chip chip;
	struct gpiod_lookup_table *lookup;
	sim_gpio_fn changed;
	void *context;
	char consumer[32];
};

static int sim_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	struct sim_gpio *gpio = gpiochip_get_data(chip);

	gpio->changed(gpio->context, line, level);

	return 0;
}

static void sim_gpio_set_void(struct gpio_chip *chip, unsigned int line, int level)
{
	sim_gpio_set(chip, line, level);
}

static int sim_gpio_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

/* Give the device called @consumer @lines GPIOs for @function. That string is not copied. */
struct sim_gpio *sim_gpio_add(struct device *parent, const char *consumer, const char *function,
			      unsigned int lines, sim_gpio_fn changed, void *context)
{
	struct gpiod_lookup_table *lookup;
	struct sim_gpio *gpio;
	unsigned int i;
	int ret;

	gpio = kzalloc(sizeof(*gpio), GFP_KERNEL);
	lookup = kzalloc(struct_size(lookup, table, lines + 1), GFP_KERNEL);
	if (!gpio || !lookup) {
		ret = -ENOMEM;
		goto free;
	}

	strscpy(gpio->consumer, consumer, sizeof(gpio->consumer));
	gpio->lookup = lookup;
	gpio->changed = changed;
	gpio->context = context;
	gpio->chip.label = gpio->consumer;
	gpio->chip.parent = parent;
	gpio->chip.owner = THIS_MODULE;
	gpio->chip.base = -1;
	gpio->chip.ngpio = lines;
	gpio->chip.can_sleep = true;
	gpio->chip.get_direction = sim_gpio_direction;
	gpio->chip.direction_output = sim_gpio_set;
	gpio->chip.set = sim_gpio_setter(&gpio->chip, sim_gpio_set, sim_gpio_set_void);
	ret = gpiochip_add_data(&gpio->chip, gpio);
	if (ret)
		goto free;

	lookup->dev_id = gpio->consumer;
	for (i = 0; i < lines; i++)
		lookup->table[i] = GPIO_LOOKUP_IDX(gpio->consumer, i, function, i, GPIO_ACTIVE_LOW);
	gpiod_add_lookup_table(lookup);

	return gpio;

free:
	kfree(lookup);
	kfree(gpio);

	return ERR_PTR(ret);
}

void sim_gpio_remove(struct sim_gpio *gpio)
{
	if (!gpio)
		return;

	gpiod_remove_lookup_table(gpio->lookup);
	gpiochip_remove(&gpio->chip);
	kfree(gpio->lookup);
	kfree(gpio);
}
#else
struct sim_gpio *sim_gpio_add(struct device *parent, const char *consumer, const char *function,
			      unsigned int lines, sim_gpio_fn changed, void *context)
{
	return ERR_PTR(-EOPNOTSUPP);
}

void sim_gpio_remove(struct sim_gpio *gpio)
{
}
#endif
