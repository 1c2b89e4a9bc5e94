// SPDX-License-Identifier: GPL-2.0
/* Set-up through configfs: mxsim/BUS/CHIP/. A live bus refuses edits. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "mxsim.h"

/* Guards every configuration, list of chips, and start or stop of a bus. */
static DEFINE_MUTEX(sim_config_lock);

static struct sim_bus *to_bus(struct config_item *item)
{
	return container_of(to_config_group(item), struct sim_bus, group);
}

static struct sim_chip *to_chip(struct config_item *item)
{
	return container_of(to_config_group(item), struct sim_chip, group);
}

static struct sim_bus *bus_of_chip(struct config_item *item)
{
	return to_chip(item)->bus;
}

/* A @max of zero stands for a text of @size. */
static ssize_t sim_show(const void *field, u32 max, char *page)
{
	ssize_t len;

	mutex_lock(&sim_config_lock);
	len = max ? sprintf(page, "%u\n", *(u32 *)field) : sprintf(page, "%s\n", (char *)field);
	mutex_unlock(&sim_config_lock);

	return len;
}

static ssize_t sim_store(struct sim_bus *bus, void *field, size_t size, u32 max,
			 const char *page, size_t count)
{
	ssize_t ret = count;
	u32 value = 0;

	while (count && strchr(" \r\n", page[count - 1]))
		count--;
	if (max ? kstrtou32(page, 0, &value) || value > max : count >= size)
		return -EINVAL;

	mutex_lock(&sim_config_lock);
	if (bus->pdev)
		ret = -EBUSY;
	else if (max)
		*(u32 *)field = value;
	else
		strscpy(field, page, count + 1);
	mutex_unlock(&sim_config_lock);

	return ret;
}

/* A quirk that was set by itself stays, whichever profile is chosen later. */
static ssize_t sim_store_quirk(struct sim_bus *bus, size_t offset, size_t size, u32 max,
			       const char *page, size_t count)
{
	ssize_t ret = sim_store(bus, (u8 *)&bus->quirks + offset, size, max, page, count);

	if (ret < 0)
		return ret;

	mutex_lock(&sim_config_lock);
	memset((u8 *)&bus->chosen + offset, 0xff, size);
	mutex_unlock(&sim_config_lock);

	return ret;
}

static void sim_apply_profile(struct sim_bus *bus, const struct sim_profile *profile)
{
	const u8 *chosen = (const u8 *)&bus->chosen, *from = (const u8 *)&profile->quirks;
	u8 *to = (u8 *)&bus->quirks;
	size_t i;

	bus->profile = profile;
	for (i = 0; i < sizeof(bus->quirks); i++)
		if (!chosen[i])
			to[i] = from[i];
}

#define SIM_ATTR(kind, owner, name, max)					\
	static ssize_t kind##_##name##_show(struct config_item *item, char *page) \
	{									\
		return sim_show(&to_##kind(item)->cfg.name, max, page);		\
	}									\
	static ssize_t kind##_##name##_store(struct config_item *item,		\
					     const char *page, size_t count)	\
	{									\
		return sim_store(owner(item), &to_##kind(item)->cfg.name,	\
				 sizeof(to_##kind(item)->cfg.name), max, page, count); \
	}									\
	CONFIGFS_ATTR(kind##_, name)

#define CHIP_ATTR(name, max)	SIM_ATTR(chip, bus_of_chip, name, max)
#define BUS_ATTR(name, max)	SIM_ATTR(bus, to_bus, name, max)
#define TEXT			0

#define QUIRK_ATTR(name, max)							\
	static ssize_t bus_##name##_show(struct config_item *item, char *page)	\
	{									\
		return sim_show(&to_bus(item)->quirks.name, max, page);		\
	}									\
	static ssize_t bus_##name##_store(struct config_item *item,		\
					  const char *page, size_t count)	\
	{									\
		return sim_store_quirk(to_bus(item), offsetof(struct sim_quirks, name), \
				       sizeof_field(struct sim_quirks, name), max, page, count); \
	}									\
	CONFIGFS_ATTR(bus_, name)

CHIP_ATTR(part, TEXT);
CHIP_ATTR(id, TEXT);
CHIP_ATTR(sfdp, TEXT);
CHIP_ATTR(timing, TEXT);
CHIP_ATTR(properties, TEXT);
CHIP_ATTR(partitions, TEXT);
CHIP_ATTR(chip_select, SIM_CHIP_SELECTS - 1);
CHIP_ATTR(clock_hz, SIM_MAX_HZ);
CHIP_ATTR(tx_wires, 4);
CHIP_ATTR(rx_wires, 4);
CHIP_ATTR(fill, U32_MAX);
CHIP_ATTR(status, U8_MAX);
CHIP_ATTR(config, U8_MAX + 1);
CHIP_ATTR(security, U8_MAX);
CHIP_ATTR(lock_register, U16_MAX);
CHIP_ATTR(factory_mode, 1);
CHIP_ATTR(reset_gpio, 1);
CHIP_ATTR(sfdp_hidden, 1);
CHIP_ATTR(keeps_wel, 1);
CHIP_ATTR(resume_sets_wel, 1);
CHIP_ATTR(register_flags, 1);
CHIP_ATTR(wpsel_clears_srwd, 1);
CHIP_ATTR(password_freezes, 1);
CHIP_ATTR(reset_keeps_otp, 1);
CHIP_ATTR(reset_keeps_freeze, 1);
CHIP_ATTR(locks_cover_otp, 1);
CHIP_ATTR(skipped_blocks_fail, 1);
CHIP_ATTR(reset_wakes, 1);
CHIP_ATTR(refused_erase_fails, 1);
CHIP_ATTR(chip_erase_skips, 1);
CHIP_ATTR(otp_locks_whole, 1);
CHIP_ATTR(lock_address_padded, 1);
CHIP_ATTR(fast_boot, U32_MAX);
CHIP_ATTR(pins, 16);
CHIP_ATTR(vcc_supply, 1);
CHIP_ATTR(bind, 1);

/* Until it is written, this follows the part. */
static ssize_t chip_millivolts_show(struct config_item *item, char *page)
{
	const struct sim_chip_config *cfg = &to_chip(item)->cfg;
	u32 millivolts;

	mutex_lock(&sim_config_lock);
	millivolts = sim_millivolts(cfg, sim_find_model(cfg->part));
	mutex_unlock(&sim_config_lock);

	return sprintf(page, "%u\n", millivolts);
}

static ssize_t chip_millivolts_store(struct config_item *item, const char *page, size_t count)
{
	struct sim_chip *chip = to_chip(item);

	return sim_store(chip->bus, &chip->cfg.millivolts, sizeof(chip->cfg.millivolts), 3600,
			 page, count);
}
CONFIGFS_ATTR(chip_, millivolts);

static ssize_t chip_device_show(struct config_item *item, char *page)
{
	struct sim_chip *chip = to_chip(item);
	ssize_t len = -ENODEV;

	mutex_lock(&sim_config_lock);
	if (chip->bus->controller)
		len = sprintf(page, "spi%d.%u\n", chip->bus->controller->bus_num,
			      chip->cfg.chip_select);
	mutex_unlock(&sim_config_lock);

	return len;
}
CONFIGFS_ATTR_RO(chip_, device);

static ssize_t chip_dies_show(struct config_item *item, char *page)
{
	const struct sim_model *model;

	mutex_lock(&sim_config_lock);
	model = sim_find_model(to_chip(item)->cfg.part);
	mutex_unlock(&sim_config_lock);

	return sprintf(page, "%u\n", model ? 1 + model->extra_dies : 1);
}
CONFIGFS_ATTR_RO(chip_, dies);

static struct configfs_attribute *chip_attrs[] = {
	&chip_attr_part,
	&chip_attr_id,
	&chip_attr_sfdp,
	&chip_attr_timing,
	&chip_attr_properties,
	&chip_attr_partitions,
	&chip_attr_chip_select,
	&chip_attr_clock_hz,
	&chip_attr_tx_wires,
	&chip_attr_rx_wires,
	&chip_attr_millivolts,
	&chip_attr_fill,
	&chip_attr_status,
	&chip_attr_config,
	&chip_attr_security,
	&chip_attr_lock_register,
	&chip_attr_factory_mode,
	&chip_attr_reset_gpio,
	&chip_attr_sfdp_hidden,
	&chip_attr_keeps_wel,
	&chip_attr_resume_sets_wel,
	&chip_attr_register_flags,
	&chip_attr_wpsel_clears_srwd,
	&chip_attr_password_freezes,
	&chip_attr_reset_keeps_otp,
	&chip_attr_reset_keeps_freeze,
	&chip_attr_locks_cover_otp,
	&chip_attr_skipped_blocks_fail,
	&chip_attr_reset_wakes,
	&chip_attr_refused_erase_fails,
	&chip_attr_chip_erase_skips,
	&chip_attr_otp_locks_whole,
	&chip_attr_lock_address_padded,
	&chip_attr_fast_boot,
	&chip_attr_pins,
	&chip_attr_vcc_supply,
	&chip_attr_bind,
	&chip_attr_device,
	&chip_attr_dies,
	NULL
};

static void chip_release(struct config_item *item)
{
	struct sim_chip *chip = to_chip(item);

	config_group_put(&chip->bus->group);
	kfree(chip);
}

static struct configfs_item_operations chip_item_ops = {
	.release = chip_release,
};

static const struct config_item_type chip_type = {
	.ct_item_ops = &chip_item_ops,
	.ct_attrs = chip_attrs,
	.ct_owner = THIS_MODULE,
};

BUS_ATTR(of_node, TEXT);
BUS_ATTR(idle_lines, 0xf);
QUIRK_ATTR(data_wires, 4);
QUIRK_ATTR(address_wires, 4);
QUIRK_ATTR(address_bytes, 4);
QUIRK_ATTR(send_wires, 4);
QUIRK_ATTR(receive_wires, 4);
QUIRK_ATTR(quad_only, 1);
QUIRK_ATTR(wide_dummy, SIM_DUMMY_AS_DATA);
QUIRK_ATTR(dtr, SIM_DTR_FALSE_CLAIM);
QUIRK_ATTR(max_transfer, U32_MAX);
QUIRK_ATTR(direct_mapping, SIM_MAP_UNCALIBRATED);
QUIRK_ATTR(refuse_opcode, U8_MAX);
QUIRK_ATTR(refuse_opcodes, TEXT);
QUIRK_ATTR(only_opcodes, TEXT);
QUIRK_ATTR(plain, 1);
QUIRK_ATTR(gpio_cs, 1);
QUIRK_ATTR(bus_hz, SIM_MAX_HZ);
QUIRK_ATTR(command_ns, NSEC_PER_MSEC);
QUIRK_ATTR(one_wire_opcode, 1);
QUIRK_ATTR(exact_address, 1);
QUIRK_ATTR(usual_dummies, 1);
QUIRK_ATTR(no_wide_write_alone, 1);
QUIRK_ATTR(command_bytes, U8_MAX);
QUIRK_ATTR(max_write, U32_MAX);
QUIRK_ATTR(read_burst, SZ_4K);
QUIRK_ATTR(write_burst, SIM_PAGE);
QUIRK_ATTR(per_op_clock, 1);
QUIRK_ATTR(fixed_clock, 1);
QUIRK_ATTR(ignores_clock, SIM_IGNORES_IF_FAST);
QUIRK_ATTR(halves_clock, 1);
QUIRK_ATTR(mapped_opcode, U8_MAX);
QUIRK_ATTR(aligned_reads, 1);
QUIRK_ATTR(slow_hz, SIM_MAX_HZ);
QUIRK_ATTR(garbles_dual, 1);
QUIRK_ATTR(narrow_writes, 1);
QUIRK_ATTR(split_reads, U32_MAX);
QUIRK_ATTR(swallows_wren, 1);
QUIRK_ATTR(adds_wren, 1);
QUIRK_ATTR(polls_itself, SIM_POLLS_ERASES_TOO);

static ssize_t bus_controller_show(struct config_item *item, char *page)
{
	return sprintf(page, "%s\n", READ_ONCE(to_bus(item)->profile)->name);
}

static ssize_t bus_controller_store(struct config_item *item, const char *page, size_t count)
{
	const struct sim_profile *profile = sim_find_profile(page);
	struct sim_bus *bus = to_bus(item);
	ssize_t ret = count;

	if (!profile)
		return -EINVAL;

	mutex_lock(&sim_config_lock);
	if (bus->pdev)
		ret = -EBUSY;
	else
		sim_apply_profile(bus, profile);
	mutex_unlock(&sim_config_lock);

	return ret;
}
CONFIGFS_ATTR(bus_, controller);

static ssize_t bus_live_show(struct config_item *item, char *page)
{
	return sprintf(page, "%d\n", !!READ_ONCE(to_bus(item)->pdev));
}

static ssize_t bus_live_store(struct config_item *item, const char *page, size_t count)
{
	struct sim_bus *bus = to_bus(item);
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
	&bus_attr_of_node,
	&bus_attr_idle_lines,
	&bus_attr_data_wires,
	&bus_attr_address_wires,
	&bus_attr_address_bytes,
	&bus_attr_send_wires,
	&bus_attr_receive_wires,
	&bus_attr_quad_only,
	&bus_attr_wide_dummy,
	&bus_attr_dtr,
	&bus_attr_max_transfer,
	&bus_attr_direct_mapping,
	&bus_attr_refuse_opcode,
	&bus_attr_refuse_opcodes,
	&bus_attr_only_opcodes,
	&bus_attr_plain,
	&bus_attr_gpio_cs,
	&bus_attr_bus_hz,
	&bus_attr_command_ns,
	&bus_attr_one_wire_opcode,
	&bus_attr_exact_address,
	&bus_attr_usual_dummies,
	&bus_attr_no_wide_write_alone,
	&bus_attr_command_bytes,
	&bus_attr_max_write,
	&bus_attr_read_burst,
	&bus_attr_write_burst,
	&bus_attr_per_op_clock,
	&bus_attr_fixed_clock,
	&bus_attr_ignores_clock,
	&bus_attr_halves_clock,
	&bus_attr_mapped_opcode,
	&bus_attr_aligned_reads,
	&bus_attr_slow_hz,
	&bus_attr_garbles_dual,
	&bus_attr_narrow_writes,
	&bus_attr_split_reads,
	&bus_attr_swallows_wren,
	&bus_attr_adds_wren,
	&bus_attr_polls_itself,
	&bus_attr_controller,
	&bus_attr_live,
	NULL
};

static struct config_group *bus_make_chip(struct config_group *group, const char *name)
{
	struct sim_chip *chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	struct sim_bus *bus = to_bus(&group->cg_item);
	bool live;

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->bus = bus;
	strscpy(chip->cfg.part, "mx25l51245g", SIM_TEXT);
	strscpy(chip->cfg.timing, "typical", SIM_TEXT);
	chip->cfg.clock_hz = 50000000;
	chip->cfg.tx_wires = 4;
	chip->cfg.rx_wires = 4;
	chip->cfg.millivolts = SIM_USUAL_SUPPLY;
	chip->cfg.config = U8_MAX + 1;
	chip->cfg.lock_register = U16_MAX;
	chip->cfg.bind = 1;
	chip->cfg.fast_boot = U32_MAX;
	chip->cfg.pins = 16;
	chip->cfg.sfdp_hidden = 1;
	chip->cfg.resume_sets_wel = 1;
	chip->cfg.register_flags = 1;
	chip->cfg.wpsel_clears_srwd = 1;
	chip->cfg.password_freezes = 1;
	chip->cfg.reset_wakes = 1;
	chip->cfg.refused_erase_fails = 1;

	mutex_lock(&sim_config_lock);
	live = bus->pdev;
	if (!live)
		list_add_tail(&chip->node, &bus->chips);
	mutex_unlock(&sim_config_lock);
	if (live) {
		kfree(chip);
		return ERR_PTR(-EBUSY);
	}

	config_group_get(group);
	config_group_init_type_name(&chip->group, name, &chip_type);

	return &chip->group;
}

/* Taking out a chip switches the bus off. */
static void bus_drop_chip(struct config_group *group, struct config_item *item)
{
	mutex_lock(&sim_config_lock);
	sim_bus_stop(to_chip(item)->bus);
	list_del(&to_chip(item)->node);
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
	struct sim_bus *bus = kzalloc(sizeof(*bus), GFP_KERNEL);

	if (!bus)
		return ERR_PTR(-ENOMEM);

	INIT_LIST_HEAD(&bus->chips);
	mutex_init(&bus->lock);
	sim_apply_profile(bus, &sim_profiles[0]);
	bus->cfg.idle_lines = 0xf;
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
