// SPDX-License-Identifier: GPL-2.0
/* Which features of the part can be used here, and so which commands may be sent. */

#include "../chip.h"

/*
 * The features without which the full level cannot work. The driver needs them to tell whether a
 * program or erase took place, and which clock is safe.
 */
#define MX_NEEDED_FEATURES \
	(MX_HAS_CONFIG | MX_HAS_SECURITY | MX_HAS_STICKY_FAIL | MX_HAS_POWER_MODES)

/**
 * struct mx_optional - a feature that the full level can do without
 * @feature: the feature
 * @name: its name in sysfs and in the log; NULL to show only the features that need it
 * @needs: a feature that this one depends on, and that comes earlier in the list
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

static void mx_list_commands(struct mx_bus *bus, const struct mx_family *family)
{
	unsigned int i;

	for (i = 0; i < MX_CMDS; i++)
		bus->commands[i] = mx_commands[i].feature & ~bus->features ? NULL : &mx_commands[i];

	for (i = 0; family && i < family->n_own_commands; i++) {
		const struct mx_own_command *own = &family->own_commands[i];

		if (bus->commands[own->cmd])
			bus->commands[own->cmd] = &own->command;
	}
}

/* Until the part is known, the chip may be in any state, and any command may be sent. */
void mx_bus_init(struct mx_chip *chip, u8 *buf)
{
	struct mx_bus *bus = &chip->bus;

	bus->buf = buf;
	bus->needs_recovery = true;
	bus->busy_is_ones = true;
	bus->stale = MX_MODES;
	bus->features = U32_MAX;
	if (!mx_can_send(chip, &mx_commands[MX_CMD_QPI_EXIT]))
		bus->features &= ~MX_HAS_QPI;
	mx_list_commands(bus, NULL);
}

static void mx_drop(struct mx_bus *bus, u32 feature, u8 opcode)
{
	bus->features &= ~feature;
	bus->refused[__ffs(feature)] = opcode;
}

/* The part is known now. Allow its commands, and no others. */
void mx_allow_commands(struct mx_chip *chip)
{
	chip->bus.features = mx_family(chip)->features;
	mx_list_commands(&chip->bus, mx_family(chip));
}

/*
 * Turn off the features whose commands the controller cannot send. Returns 0, or -EOPNOTSUPP if
 * the full level cannot work without one of them.
 */
int mx_plan_features(struct mx_chip *chip)
{
	const struct mx_optional *optional;
	struct mx_bus *bus = &chip->bus;
	struct mx_op op;
	unsigned int i;

	mx_allow_commands(chip);

	for (i = 0; i < MX_CMDS; i++) {
		const struct mx_command *command = bus->commands[i];

		if (!command || command->feature & ~bus->features || mx_can_send(chip, command))
			continue;

		mx_build_op(chip, command, 0, &op);
		if (!(command->feature & ~MX_NEEDED_FEATURES)) {
			mx_leave_at_basic(chip, "the controller cannot send %02Xh", op.opcode);
			return -EOPNOTSUPP;
		}
		mx_drop(bus, command->feature, op.opcode);
	}

	mx_for_each_optional(optional)
		if (bus->features & optional->feature && optional->needs & ~bus->features)
			mx_drop(bus, optional->feature, bus->refused[__ffs(optional->needs)]);
	mx_list_commands(bus, mx_family(chip));

	return 0;
}

/* A list of the features that the controller rules out, and why. Returns its length. */
size_t mx_describe_dropped_features(const struct mx_chip *chip, char *text, size_t size)
{
	const struct mx_optional *optional;
	size_t len = 0;

	*text = '\0';
	mx_for_each_optional(optional)
		if (optional->name && mx_has_dropped(chip, optional->feature))
			len += scnprintf(text + len, size - len, "%s%s (cannot send %02Xh)",
					 len ? ", " : "", optional->name,
					 chip->bus.refused[__ffs(optional->feature)]);

	return len;
}
