// SPDX-License-Identifier: GPL-2.0
/* Which chips the driver may take at all. Any other is left to the stock entry. */

#include <linux/module.h>
#include <linux/string.h>

#include "plan.h"

static char macronix_parts[256] = "mx25l512e,mx25l25835e,kh25l25645g,mx25l51245g,mx66l1g45g";
module_param_string(macronix_parts, macronix_parts, sizeof(macronix_parts), 0644);
MODULE_PARM_DESC(macronix_parts, "Parts for the Macronix driver: a list of names, all or none");

#define MX_SEPARATORS		" ,\n\r\t"
#define MX_COMPATIBLES_MAX	8

/* How a board asks for a part, from the vaguest way to the most exact. */
enum mx_wish {
	MX_UNWANTED,
	MX_AMONG_ALL,
	MX_IN_PARAMETER,
	MX_IN_COMPATIBLE,
};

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

/* With any vendor's prefix, or none. */
static bool mx_is_compatible(struct device *dev, const char *name)
{
	const char *strings[MX_COMPATIBLES_MAX], *comma;
	int i, count;

	count = device_property_read_string_array(dev, "compatible", strings, ARRAY_SIZE(strings));
	for (i = 0; i < count; i++) {
		comma = strchr(strings[i], ',');
		if (!strcasecmp(comma ? comma + 1 : strings[i], name))
			return true;
	}

	return false;
}

static enum mx_wish mx_parameter_wish(const struct mx_part *part)
{
	if (!part->stand_in &&
	    (mx_is_listed(part->name) || (part->alias && mx_is_listed(part->alias))))
		return MX_IN_PARAMETER;

	return mx_is_listed("all") ? MX_AMONG_ALL : MX_UNWANTED;
}

/* For the other parts the parameter alone counts, so that it can hand them to stock. */
static enum mx_wish mx_wish(struct spi_nor *nor, const struct mx_part *part)
{
	if (part->opt_in && !part->stand_in && mx_is_compatible(nor->dev, part->name))
		return MX_IN_COMPATIBLE;

	return mx_parameter_wish(part);
}

/* The features that any part with @id has that the board may want. */
u32 mx_wanted_features(struct spi_nor *nor, const u8 *id)
{
	const struct mx_part *part;
	u32 features = 0;

	mx_for_each_candidate(part, id)
		if (mx_wish(nor, part))
			features |= part->family->features;

	return features;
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

/* Why this device must get none of our commands, whatever its chip; NULL if it may. */
static const char *mx_why_not_device(struct spi_nor *nor)
{
	unsigned int i;

	if (!nor->spimem)
		return "the controller has no spi-mem interface";
	if (device_property_read_bool(nor->dev, "macronix,generic-driver"))
		return "the board has macronix,generic-driver";
	if (mx_is_joined(nor->dev))
		return "the chip is stacked or in parallel with another";

	for (i = 0; i < mx_n_parts; i++)
		if (mx_parameter_wish(&mx_parts[i]))
			return NULL;

	return "spi_nor.macronix_parts names no part";
}

/* May the driver send this device anything, before it knows the chip? */
bool mx_may_take_device(struct spi_nor *nor)
{
	return !mx_why_not_device(nor);
}

static bool mx_step_aside(struct spi_nor *nor, const char *why)
{
	dev_info(nor->dev, "%s, using the generic entry\n", why);

	return false;
}

/* May it ask a chip with @id which part it is? If the ID is ours, the log says why not. */
bool mx_may_take_id(struct spi_nor *nor, const u8 *id)
{
	const struct mx_part *part;
	const char *why;

	if (!mx_next_candidate(id, NULL))
		return false;

	why = mx_why_not_device(nor);
	if (why)
		return mx_step_aside(nor, why);

	/* Asking also serves to tell a board that it could opt in. */
	mx_for_each_candidate(part, id)
		if (part->opt_in || mx_wish(nor, part))
			return true;

	return mx_step_aside(nor, "spi_nor.macronix_parts names no part with this ID");
}

/* Of the parts with the fingerprint of @found, the one that the board asks for; or NULL. */
static const struct mx_part *mx_most_wanted(struct spi_nor *nor, const struct mx_part *found)
{
	const struct mx_part *part, *best = NULL, *stand_in = NULL;
	enum mx_wish wish, strongest = MX_UNWANTED;
	bool tie = false;

	mx_for_each_candidate(part, found->id) {
		if (part->sfdp != found->sfdp)
			continue;
		if (part->stand_in) {
			stand_in = part;
			continue;
		}

		wish = mx_wish(nor, part);
		if (wish > strongest) {
			best = part;
			strongest = wish;
			tie = false;
		} else if (wish == strongest) {
			tie = true;
		}
	}

	return best && tie ? stand_in : best;
}

/* The part to drive a chip as that looks like @found. If that is NULL, the log says why. */
const struct mx_part *mx_choose_part(struct spi_nor *nor, const struct mx_part *found)
{
	const struct mx_part *part = mx_most_wanted(nor, found);

	if (found->size > SZ_16M && mx_core_switches_banks(nor->spimem->spi)) {
		mx_step_aside(nor, "this kernel switches 16 MiB banks by itself");
		return NULL;
	}

	if (!part && found->opt_in)
		dev_info(nor->dev,
			 "looks like %s; for locks and OTP, name the part in compatible or spi_nor.macronix_parts, using the generic entry\n",
			 found->name);
	else if (!part)
		mx_step_aside(nor, "spi_nor.macronix_parts does not name this part");
	else if (part->stand_in)
		dev_info(nor->dev, "several parts have these tables; name one to get all its locks\n");

	return part;
}
