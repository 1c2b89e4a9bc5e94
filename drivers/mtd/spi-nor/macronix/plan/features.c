// SPDX-License-Identifier: GPL-2.0
/* Which features of the part can be used here, and so which commands may be sent. */

#include "plan.h"

/* Without these, the driver could not tell whether a change took place. */
#define MX_BASIC_FEATURES	(MX_HAS_CONFIG | MX_HAS_SECURITY | MX_HAS_STICKY_FAIL)

/**
 * struct mx_optional - a feature that can drop out, and that users would miss
 * @feature: the feature
 * @name: what they know it as; NULL if only by the features that need it
 * @needs: another feature, without which it drops out too; listed before it
 */
struct mx_optional {
	u32 feature;
	const char *name;
	u32 needs;
};

static const struct mx_optional mx_optionals[] = {
	{ MX_HAS_OTP, "otp" },
	{ MX_HAS_WPSEL, "wpsel" },
	{ MX_HAS_SPB, "spb", MX_HAS_WPSEL },
	{ MX_HAS_LOCK_REG, NULL, MX_HAS_SPB },
	{ MX_HAS_FREEZE, "freeze", MX_HAS_LOCK_REG },
	{ MX_HAS_PASSWORD, "password", MX_HAS_FREEZE },
	{ MX_HAS_LOCKDOWN, "freeze-forever", MX_HAS_LOCK_REG },
	{ MX_HAS_FAST_BOOT, "fast-boot" },
	{ MX_HAS_FACTORY_MODE, "factory-mode" },
	{ MX_HAS_SUSPEND, "erase-suspend" },
	{ MX_HAS_ERASE_32K, "32k-erase" },
	{ MX_HAS_ERASE_CHIP, "chip-erase" },
	{ MX_HAS_POWER_DOWN, "power-down" },
	{ MX_HAS_4BYTE, "4-byte-recovery" },
	{ MX_HAS_EAR, "address-recovery" },
	{ MX_HAS_WRAP, "wrap-recovery" },
};

#define mx_for_each_optional(optional) \
	for (optional = mx_optionals; optional < mx_optionals + ARRAY_SIZE(mx_optionals); \
	     optional++)

static void mx_list_commands(struct mx_plan *plan)
{
	const struct mx_family *family = plan->part->family;
	unsigned int i;

	for (i = 0; i < MX_CMDS; i++) {
		const struct mx_command *command = &mx_commands[i];

		plan->commands[i] = command->feature & ~plan->features ? NULL : command;
	}

	for (i = 0; i < family->n_own_commands; i++) {
		const struct mx_own_command *own = &family->own_commands[i];

		if (plan->commands[own->cmd])
			plan->commands[own->cmd] = &own->command;
	}
}

static void mx_drop(struct mx_plan *plan, u32 feature, u8 opcode)
{
	plan->features &= ~feature;
	plan->refused[__ffs(feature)] = opcode;
}

/* Return: 0, or -EOPNOTSUPP if the chip is better left to the stock entry. */
int mx_plan_features(struct mx_plan *plan)
{
	const struct mx_optional *optional;
	struct spi_mem_op op;
	unsigned int i;

	plan->features = plan->part->family->features;
	mx_list_commands(plan);

	for (i = 0; i < MX_CMDS; i++) {
		const struct mx_command *command = plan->commands[i];

		if (!command || command->feature & ~plan->features ||
		    mx_can_send(plan->nor, plan->part, command))
			continue;

		mx_build_op(plan->part, command, 0, NULL, &op);
		if (!(command->feature & ~MX_BASIC_FEATURES)) {
			dev_info(plan->nor->dev,
				 "the controller cannot send %02Xh, using the generic entry\n",
				 op.cmd.opcode);
			return -EOPNOTSUPP;
		}
		mx_drop(plan, command->feature, op.cmd.opcode);
	}

	mx_for_each_optional(optional)
		if (plan->features & optional->feature && optional->needs & ~plan->features)
			mx_drop(plan, optional->feature, plan->refused[__ffs(optional->needs)]);
	mx_list_commands(plan);

	return 0;
}

/* One line on what the part has but cannot use here, and why. It may be empty. */
void mx_describe_dropped(const struct mx_plan *plan, char *text, size_t size)
{
	u32 dropped = plan->part->family->features & ~plan->features;
	const struct mx_optional *optional;
	unsigned int mode;
	size_t len = 0;

	*text = '\0';
	mx_for_each_optional(optional)
		if (optional->name && dropped & optional->feature)
			len += scnprintf(text + len, size - len, "%s%s (cannot send %02Xh)",
					 len ? ", " : "", optional->name,
					 plan->refused[__ffs(optional->feature)]);

	if (plan->clocking == MX_CLOCK_FIXED)
		len += scnprintf(text + len, size - len, "%slower-clock (not followed)",
				 len ? ", " : "");

	for (mode = 0; mode < MX_READ_MODES; mode++)
		if (plan->trust.rejected & BIT(mode))
			len += scnprintf(text + len, size - len, "%s%s (wrong data)",
					 len ? ", " : "", mx_mode_name(mode));
}
