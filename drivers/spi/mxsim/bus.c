// SPDX-License-Identifier: GPL-2.0
/* A bus's life: going live, system sleep, shutdown and removal. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "mxsim.h"

static struct dentry *sim_root;

static int sim_setup(struct spi_device *spi)
{
	int ret = sim_controller_setup(spi);

	if (ret)
		return ret;

	/*
	 * The board's properties are attached only now. Any earlier, the SPI core would name
	 * the device after its software node, and not spiB.C.
	 */
	if (!spi->controller_data || dev_fwnode(&spi->dev))
		return 0;

	return device_add_software_node(&spi->dev, spi->controller_data);
}

static void sim_put_node(void *node)
{
	of_node_put(node);
}

static int sim_probe(struct platform_device *pdev)
{
	struct mxsim_bus *bus = *(struct mxsim_bus **)dev_get_platdata(&pdev->dev);
	struct spi_controller *controller = devm_spi_alloc_host(&pdev->dev, 0);
	struct device_node *node;
	int ret;

	if (!controller)
		return -ENOMEM;

	spi_controller_set_devdata(controller, bus);
	controller->bus_num = -1;
	controller->num_chipselect = SIM_CHIP_SELECTS;
	controller->setup = sim_setup;
	ret = sim_controller_describe(&pdev->dev, controller);
	if (ret)
		return ret;

	if (*bus->of_node) {
		node = of_find_node_by_path(bus->of_node);
		ret = node ? devm_add_action_or_reset(&pdev->dev, sim_put_node, node) : -ENOENT;
		if (ret)
			return ret;
		device_set_node(&controller->dev, of_fwnode_handle(node));
	}

	ret = devm_spi_register_controller(&pdev->dev, controller);
	if (!ret)
		bus->controller = controller;

	return ret;
}

static void sim_each_chip(struct device *dev, void (*fn)(struct device *, struct mxsim_socket *))
{
	struct mxsim_bus *bus = *(struct mxsim_bus **)dev_get_platdata(dev);
	struct mxsim_socket *socket;

	mutex_lock(&bus->lock);
	list_for_each_entry(socket, &bus->sockets, node)
		if (socket->chip.model)
			fn(dev, socket);
	mutex_unlock(&bus->lock);
}

static void sim_chip_suspend(struct device *dev, struct mxsim_socket *socket)
{
	socket->chip.in_sleep = sim_boot_rom_view(&socket->chip, ktime_get());
}

static void sim_chip_resume(struct device *dev, struct mxsim_socket *socket)
{
	struct sim_chip *chip = &socket->chip;

	if (!chip->knobs.sleep_power_loss)
		return;

	sim_power_cycle(chip, ktime_get());
	chip->deaf_until = ktime_add_us(ktime_get(), chip->model->power_up_us);
}

/* User space can no longer read debugfs, so the chip's last state goes to the log. */
static void sim_chip_shutdown(struct device *dev, struct mxsim_socket *socket)
{
	struct sim_chip *chip = &socket->chip;
	const char *view = sim_boot_rom_view(chip, ktime_get());

	dev_notice(dev, "%s at shutdown: boot_rom=%s violations=%u aborted=%u frozen=%d\n",
		   config_item_name(&socket->group.cg_item), view, chip->counts.violations,
		   chip->counts.aborted, chip->mode.spbs_frozen);
}

static int sim_pm_suspend(struct device *dev)
{
	sim_each_chip(dev, sim_chip_suspend);

	return 0;
}

static int sim_pm_resume(struct device *dev)
{
	sim_each_chip(dev, sim_chip_resume);

	return 0;
}

static void sim_shutdown(struct platform_device *pdev)
{
	sim_each_chip(&pdev->dev, sim_chip_shutdown);
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_pm_ops, sim_pm_suspend, sim_pm_resume);

static struct platform_driver sim_driver = {
	.driver = {
		.name = "mxsim",
		.pm = pm_sleep_ptr(&sim_pm_ops),
		.suppress_bind_attrs = true,
	},
	.probe = sim_probe,
	.shutdown = sim_shutdown,
};

/* Take the bus down. This also cleans up after a start that has failed half-way. */
void sim_bus_stop(struct mxsim_bus *bus)
{
	struct mxsim_socket *socket;

	/* This waits for any command that is using an SPI device. */
	debugfs_remove(bus->dir);
	list_for_each_entry(socket, &bus->sockets, node)
		sim_board_remove(socket);
	platform_device_unregister(bus->pdev);
	sim_bus_remove_chips(&bus->bus);

	bus->controller = NULL;
	bus->pdev = NULL;
	bus->dir = NULL;
}

static int sim_bus_populate(struct mxsim_bus *bus)
{
	struct platform_device *pdev;
	struct mxsim_socket *socket;
	int ret;

	ret = sim_bus_prepare(&bus->bus);
	if (ret)
		return ret;

	bus->dir = debugfs_create_dir(config_item_name(&bus->group.cg_item), sim_root);
	list_for_each_entry(socket, &bus->sockets, node) {
		ret = sim_bus_add_chip(&bus->bus, &socket->chip);
		if (ret)
			return ret;
		sim_view_add(socket);
	}

	pdev = platform_device_register_data(NULL, "mxsim", PLATFORM_DEVID_AUTO, &bus, sizeof(bus));
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);
	bus->pdev = pdev;
	if (!bus->controller)
		return -ENODEV;

	/* On a bus with a device tree node, the SPI core has already made the devices. */
	list_for_each_entry(socket, &bus->sockets, node) {
		ret = *bus->of_node ? 0 : sim_board_add(socket);
		if (ret)
			return ret;
	}

	return 0;
}

int sim_bus_start(struct mxsim_bus *bus)
{
	int ret = sim_bus_populate(bus);

	if (ret)
		sim_bus_stop(bus);

	return ret;
}

int sim_bus_init(void)
{
	int ret = platform_driver_register(&sim_driver);

	if (!ret)
		sim_root = debugfs_create_dir("mxsim", NULL);

	return ret;
}

void sim_bus_exit(void)
{
	debugfs_remove(sim_root);
	platform_driver_unregister(&sim_driver);
}
