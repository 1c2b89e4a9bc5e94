/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated controller and chips, as Linux sees them: an SPI host, configfs and debugfs. */
#ifndef __MXSIM_H
#define __MXSIM_H

#include <linux/configfs.h>
#include <linux/mutex.h>
#include <linux/spi/spi.h>

#include "controller/controller.h"

struct mxsim_bus {
	struct config_group group;
	struct list_head sockets;
	char of_node[SIM_TEXT];
	struct sim_bus bus;
	struct sim_plain *plain;
	struct platform_device *pdev;	/* set while live */
	struct spi_controller *controller;
	struct dentry *dir;
	struct mutex lock;		/* all state of the chips */
};

/* A chip's place on a bus */
struct mxsim_socket {
	struct config_group group;
	struct list_head node;
	struct mxsim_bus *owner;
	struct sim_board *board;
	struct spi_device *spi;		/* NULL on a bus with a device tree node */
	struct sim_chip chip;
};

static inline struct mxsim_bus *mxsim_bus_of(struct spi_controller *controller)
{
	return spi_controller_get_devdata(controller);
}

/* gpio.c */
typedef void (*sim_gpio_fn)(void *context, unsigned int line, bool high);

struct sim_gpio *sim_gpio_add(struct device *parent, const char *consumer, const char *function,
			      unsigned int lines, sim_gpio_fn changed, void *context);
void sim_gpio_remove(struct sim_gpio *gpio);

/* board.c */
int sim_board_add(struct mxsim_socket *socket);
void sim_board_remove(struct mxsim_socket *socket);

/* wire.c */
void sim_begin_cycle(struct sim_bus *bus, struct sim_xfer *x);
int sim_finish_cycle(struct sim_chip *chip, struct sim_xfer *x);

/* plain.c */
int sim_plain_describe(struct device *dev, struct spi_controller *controller);

/* spi-mem.c */
int sim_controller_setup(struct spi_device *spi);
int sim_controller_describe(struct device *dev, struct spi_controller *controller);

/* bus.c */
int sim_bus_start(struct mxsim_bus *bus);
void sim_bus_stop(struct mxsim_bus *bus);
int sim_bus_init(void);
void sim_bus_exit(void);

/* view.c */
void sim_view_add(struct mxsim_socket *socket);

#endif
