// SPDX-License-Identifier: GPL-2.0
/* Set-up through configfs: mxsim/BUS/CHIP/. A live bus refuses edits. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "mxsim.h"

/* Guards every configuration, list of chips, and start or stop of a bus. */
static DEFINE_MUTEX(sim_config_lock);

static struct mxsim_bus *to_bus(struct config_item *item)
{
	return container_of(to_config_group(item), struct mxsim_bus, group);
}

static struct mxsim_socket *to_socket(struct config_item *item)
{
	return container_of(to_config_group(item), struct mxsim_socket, group);
}

static ssize_t sim_show(const void *owner, const struct sim_setting *setting, char *page)
{
	const void *field = owner + setting->offset;
	ssize_t len;

	mutex_lock(&sim_config_lock);
	if (setting->most)
		len = sprintf(page, "%u\n", *(u32 *)field);
	else
		len = sprintf(page, "%s\n", (char *)field);
	mutex_unlock(&sim_config_lock);

	return len;
}

static int sim_store(struct mxsim_bus *bus, void *owner, const struct sim_setting *setting,
		     const char *page)
{
	int ret;

	mutex_lock(&sim_config_lock);
	ret = bus->pdev ? -EBUSY : sim_set(owner, setting, page);
	mutex_unlock(&sim_config_lock);

	return ret;
}

/*
 * configfs does not tell a handler which attribute it serves, so each attribute gets its own
 * show and store functions.
 */
#define SIM_ATTR(kind, name)							\
	static ssize_t kind##_##name##_show(struct config_item *item, char *page) \
	{									\
		return kind##_show(item, #name, page);				\
	}									\
	static ssize_t kind##_##name##_store(struct config_item *item,		\
					     const char *page, size_t count)	\
	{									\
		return kind##_store(item, #name, page) ?: (ssize_t)count;	\
	}									\
	CONFIGFS_ATTR(kind##_, name)

static ssize_t chip_show(struct config_item *item, const char *name, char *page)
{
	const struct sim_chip_config *cfg = &to_socket(item)->chip.cfg;
	u32 millivolts;

	if (strcmp(name, "millivolts"))
		return sim_show(cfg, sim_find_setting(sim_chip_settings, name), page);

	/* Until this attribute is written, it shows the default of the chosen part. */
	mutex_lock(&sim_config_lock);
	millivolts = sim_millivolts(cfg, sim_find_model(cfg->part));
	mutex_unlock(&sim_config_lock);

	return sprintf(page, "%u\n", millivolts);
}

static int chip_store(struct config_item *item, const char *name, const char *page)
{
	struct mxsim_socket *socket = to_socket(item);

	return sim_store(socket->owner, &socket->chip.cfg,
			 sim_find_setting(sim_chip_settings, name), page);
}

#define NUMBER(name, ...)	SIM_ATTR(chip, name);
#define TEXT			NUMBER
#include "chip/settings.h"

static ssize_t chip_device_show(struct config_item *item, char *page)
{
	struct mxsim_socket *socket = to_socket(item);
	ssize_t len = -ENODEV;

	mutex_lock(&sim_config_lock);
	if (socket->owner->controller)
		len = sprintf(page, "spi%d.%u\n", socket->owner->controller->bus_num,
			      socket->chip.cfg.chip_select);
	mutex_unlock(&sim_config_lock);

	return len;
}
CONFIGFS_ATTR_RO(chip_, device);

static ssize_t chip_dies_show(struct config_item *item, char *page)
{
	const struct sim_model *model;

	mutex_lock(&sim_config_lock);
	model = sim_find_model(to_socket(item)->chip.cfg.part);
	mutex_unlock(&sim_config_lock);

	return sprintf(page, "%u\n", model ? 1 + model->extra_dies : 1);
}
CONFIGFS_ATTR_RO(chip_, dies);

static struct configfs_attribute *chip_attrs[] = {
#define NUMBER(name, ...)	(&chip_attr_##name),
#define TEXT			NUMBER
#include "chip/settings.h"
	&chip_attr_device,
	&chip_attr_dies,
	NULL
};

static void chip_release(struct config_item *item)
{
	struct mxsim_socket *socket = to_socket(item);

	config_group_put(&socket->owner->group);
	kfree(socket);
}

static struct configfs_item_operations chip_item_ops = {
	.release = chip_release,
};

static const struct config_item_type chip_type = {
	.ct_item_ops = &chip_item_ops,
	.ct_attrs = chip_attrs,
	.ct_owner = THIS_MODULE,
};

static const struct sim_setting sim_of_node = {
	"of_node", offsetof(struct mxsim_bus, of_node), sizeof_field(struct mxsim_bus, of_node),
};

static ssize_t bus_show(struct config_item *item, const char *name, char *page)
{
	const struct sim_setting *quirk = sim_find_setting(sim_quirk_settings, name);
	const struct sim_setting *line = sim_find_setting(sim_line_settings, name);
	struct sim_bus *bus = &to_bus(item)->bus;

	if (quirk)
		return sim_show(&bus->quirks, quirk, page);
	if (line)
		return sim_show(&bus->lines, line, page);
	if (!strcmp(name, sim_of_node.name))
		return sim_show(to_bus(item), &sim_of_node, page);

	return sprintf(page, "%s\n", READ_ONCE(bus->profile)->name);
}

static int bus_store(struct config_item *item, const char *name, const char *page)
{
	struct mxsim_bus *bus = to_bus(item);
	int ret;

	if (!strcmp(name, sim_of_node.name))
		return sim_store(bus, bus, &sim_of_node, page);

	mutex_lock(&sim_config_lock);
	ret = bus->pdev ? -EBUSY : sim_bus_set(&bus->bus, name, page);
	mutex_unlock(&sim_config_lock);

	return ret;
}

SIM_ATTR(bus, controller);
SIM_ATTR(bus, of_node);
SIM_ATTR(bus, idle_lines);
SIM_ATTR(bus, stuck_byte);
#define NUMBER(name, ...)	SIM_ATTR(bus, name);
#define TEXT			NUMBER
#define RARE			NUMBER
#include "controller/quirks.h"

static ssize_t bus_live_show(struct config_item *item, char *page)
{
	return sprintf(page, "%d\n", !!READ_ONCE(to_bus(item)->pdev));
}

static ssize_t bus_live_store(struct config_item *item, const char *page, size_t count)
{
	struct mxsim_bus *bus = to_bus(item);
	bool live;
	int ret = kstrtobool(page, &live);

	if (ret)
		return ret;

	mutex_lock(&sim_config_lock);
	if (!live)
		sim_bus_stop(bus);
	else if (!bus->pdev)
		ret = sim_bus_start(bus);
	mutex_unlock(&sim_config_lock);

	return ret ? ret : count;
}
CONFIGFS_ATTR(bus_, live);

static struct configfs_attribute *bus_attrs[] = {
	&bus_attr_controller,
	&bus_attr_of_node,
	&bus_attr_idle_lines,
	&bus_attr_stuck_byte,
#define NUMBER(name, ...)	(&bus_attr_##name),
#define TEXT			NUMBER
#define RARE			NUMBER
#include "controller/quirks.h"
	&bus_attr_live,
	NULL
};

static struct config_group *bus_make_chip(struct config_group *group, const char *name)
{
	struct mxsim_socket *socket = kzalloc(sizeof(*socket), GFP_KERNEL);
	struct mxsim_bus *bus = to_bus(&group->cg_item);
	bool live;

	if (!socket)
		return ERR_PTR(-ENOMEM);

	socket->owner = bus;
	socket->chip.cfg = sim_default_config;

	mutex_lock(&sim_config_lock);
	live = bus->pdev;
	if (!live)
		list_add_tail(&socket->node, &bus->sockets);
	mutex_unlock(&sim_config_lock);
	if (live) {
		kfree(socket);
		return ERR_PTR(-EBUSY);
	}

	config_group_get(group);
	config_group_init_type_name(&socket->group, name, &chip_type);

	return &socket->group;
}

/* Taking out a chip switches the bus off. */
static void bus_drop_chip(struct config_group *group, struct config_item *item)
{
	mutex_lock(&sim_config_lock);
	sim_bus_stop(to_socket(item)->owner);
	list_del(&to_socket(item)->node);
	mutex_unlock(&sim_config_lock);
	config_item_put(item);
}

static void bus_release(struct config_item *item)
{
	mutex_lock(&sim_config_lock);
	sim_bus_stop(to_bus(item));
	mutex_unlock(&sim_config_lock);
	kfree(to_bus(item));
}

static struct configfs_item_operations bus_item_ops = {
	.release = bus_release,
};

static struct configfs_group_operations bus_group_ops = {
	.make_group = bus_make_chip,
	.drop_item = bus_drop_chip,
};

static const struct config_item_type bus_type = {
	.ct_item_ops = &bus_item_ops,
	.ct_group_ops = &bus_group_ops,
	.ct_attrs = bus_attrs,
	.ct_owner = THIS_MODULE,
};

static struct config_group *sim_make_bus(struct config_group *group, const char *name)
{
	struct mxsim_bus *bus = kzalloc(sizeof(*bus), GFP_KERNEL);

	if (!bus)
		return ERR_PTR(-ENOMEM);

	INIT_LIST_HEAD(&bus->sockets);
	mutex_init(&bus->lock);
	sim_bus_defaults(&bus->bus);
	config_group_init_type_name(&bus->group, name, &bus_type);

	return &bus->group;
}

static struct configfs_group_operations sim_group_ops = {
	.make_group = sim_make_bus,
};

static ssize_t sim_controllers_show(struct config_item *item, char *page)
{
	const struct sim_profile *profile;
	ssize_t len = 0;

	for (profile = sim_profiles; profile->name; profile++)
		len += scnprintf(page + len, PAGE_SIZE - len, "%s\n", profile->name);

	return len;
}
CONFIGFS_ATTR_RO(sim_, controllers);

static struct configfs_attribute *sim_attrs[] = {
	&sim_attr_controllers,
	NULL
};

static const struct config_item_type sim_type = {
	.ct_attrs = sim_attrs,
	.ct_group_ops = &sim_group_ops,
	.ct_owner = THIS_MODULE,
};

static struct configfs_subsystem sim_subsystem = {
	.su_group.cg_item = { .ci_namebuf = "mxsim", .ci_type = &sim_type },
};

static int __init sim_init(void)
{
	int ret = sim_bus_init();

	if (ret)
		return ret;

	config_group_init(&sim_subsystem.su_group);
	mutex_init(&sim_subsystem.su_mutex);
	ret = configfs_register_subsystem(&sim_subsystem);
	if (ret)
		sim_bus_exit();

	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	configfs_unregister_subsystem(&sim_subsystem);
	sim_bus_exit();
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated Macronix serial NOR flash behind a spi-mem controller");
MODULE_LICENSE("GPL");
