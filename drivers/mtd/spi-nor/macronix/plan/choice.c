// SPDX-License-Identifier: GPL-2.0
/* Which chips the driver may take at all. Any other is left to the stock entry. */

#include <linux/module.h>
#include <linux/string.h>

#include "plan.h"

static char macronix_parts[256] = "mx25l512e,mx25l25835e,kh25l25645g,mx25l51245g,mx66l1g45g";
module_param_string(macronix_parts, macronix_parts, sizeof(macronix_parts), 0644);
MODULE_PARM_DESC(macronix_parts, "Parts for the Macronix driver: a list of names, all or none");

#define MX_SEPARATORS	" ,\n\r\t"

static bool mx_is_listed(const char *name)
{
	const char *word = macronix_parts;
	bool listed = false;
	size_t len;

	kernel_param_lock(THIS_MODULE);
	for (; *word && !listed; word += len) {
		word += strspn(word, MX_SEPARATORS);
		len = strcspn(word, MX_SEPARATORS);
		listed = len == strlen(name) && !strncasecmp(word, name, len);
	}
	kernel_param_unlock(THIS_MODULE);

	return listed;
}

static bool mx_is_wanted(const struct mx_part *part)
{
	return mx_is_listed(part->name) || mx_is_listed("all");
}

/* Vendor cores join such chips in their own MTD methods, which ours would bypass. */
static bool mx_is_joined(struct device *dev)
{
	static const char *const properties[] = {
		"stacked-memories", "parallel-memories", "is-stacked", "is-dual",
	};
	struct device *controller = to_spi_device(dev)->controller->dev.parent;
	unsigned int i;
	u32 value;

	if (device_property_count_u32(dev, "reg") > 1)
		return true;

	/* The older two belong to the controller, and may be present as 0. */
	for (i = 0; i < ARRAY_SIZE(properties); i++) {
		if (device_property_present(dev, properties[i]))
			return true;
		if (!device_property_read_u32(controller, properties[i], &value) && value)
			return true;
	}

	return false;
}

/* May the driver send this device anything, before it knows the chip? */
bool mx_may_take_device(struct spi_nor *nor)
{
	unsigned int i;

	if (!nor->spimem || device_property_read_bool(nor->dev, "macronix,generic-driver") ||
	    mx_is_joined(nor->dev))
		return false;

	for (i = 0; i < mx_n_parts; i++)
		if (mx_is_wanted(&mx_parts[i]))
			return true;

	return false;
}

/* May it ask a chip with @id which part it is? */
bool mx_may_take_id(const u8 *id)
{
	const struct mx_part *part;

	mx_for_each_candidate(part, id)
		if (mx_is_wanted(part))
			return true;

	return false;
}

bool mx_may_take_part(struct spi_nor *nor, const struct mx_part *part)
{
	if (part->size > SZ_16M && mx_core_switches_banks(nor->spimem->spi))
		return false;

	return mx_is_wanted(part);
}
