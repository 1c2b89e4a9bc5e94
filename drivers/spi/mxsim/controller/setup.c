// SPDX-License-Identifier: GPL-2.0
/* Setting a bus up: its quirks, its chips, and the clock that each chip gets. */

#include "controller.h"

#define FIELD(name) \
	#name, offsetof(struct sim_quirks, name), sizeof_field(struct sim_quirks, name)
#define LINES(name, most)	{ #name, offsetof(struct sim_lines, name), sizeof(u32), most }

const struct sim_setting sim_quirk_settings[] = {
#define TEXT(name)		{ FIELD(name), 0 },
#define NUMBER(name, most)	{ FIELD(name), most },
#define RARE			NUMBER
#include "quirks.h"
	{ }
};

const struct sim_setting sim_line_settings[] = {
	LINES(idle_lines, 0xf),
	LINES(stuck_byte, U32_MAX),
	{ }
};

/* Take the quirks of @profile, except those that the user has set one by one. */
static void sim_apply_profile(struct sim_bus *bus, const struct sim_profile *profile)
{
	const struct sim_setting *quirk;

	bus->profile = profile;
	for (quirk = sim_quirk_settings; quirk->name; quirk++)
		if (!(bus->chosen & BIT_ULL(quirk - sim_quirk_settings)))
			memcpy((u8 *)&bus->quirks + quirk->offset,
			       (const u8 *)&profile->quirks + quirk->offset, quirk->size);
}

void sim_bus_defaults(struct sim_bus *bus)
{
	memset(bus, 0, sizeof(*bus));
	bus->lines = (struct sim_lines){ .idle_lines = 0xf, .stuck_byte = SIM_UNSET };
	sim_apply_profile(bus, &sim_profiles[0]);
}

/* Returns -ENOENT if a bus has no setting of that name. */
int sim_bus_set(struct sim_bus *bus, const char *name, const char *text)
{
	const struct sim_setting *setting = sim_find_setting(sim_line_settings, name);
	const struct sim_profile *profile;
	int ret;

	if (setting)
		return sim_set(&bus->lines, setting, text);

	if (!strcmp(name, "controller")) {
		profile = sim_find_profile(text);
		if (!profile)
			return -EINVAL;
		sim_apply_profile(bus, profile);
		return 0;
	}

	setting = sim_find_setting(sim_quirk_settings, name);
	ret = setting ? sim_set(&bus->quirks, setting, text) : -ENOENT;
	if (!ret)
		bus->chosen |= BIT_ULL(setting - sim_quirk_settings);

	return ret;
}

/* Work out what follows from the settings. Call this after the last, before any operation. */
int sim_bus_prepare(struct sim_bus *bus)
{
	bus->rare_quirks = false;
#define TEXT(name)
#define NUMBER(name, most)
#define RARE(name, most)	bus->rare_quirks |= bus->quirks.name != 0;
#include "quirks.h"

	return sim_index_refusals(bus);
}

/* Makes a new chip from its configuration, and puts it on its chip select. */
int sim_bus_add_chip(struct sim_bus *bus, struct sim_chip *chip)
{
	int ret;

	if (bus->selects[chip->cfg.chip_select])
		return -EADDRINUSE;

	ret = sim_chip_start(chip);
	if (ret)
		return ret;

	chip->bus = bus;
	chip->neighbours = bus->selects;
	chip->knobs.idle_lines = bus->lines.idle_lines;
	chip->knobs.stuck_byte = bus->lines.stuck_byte;
	bus->selects[chip->cfg.chip_select] = chip;

	return 0;
}

void sim_bus_remove_chips(struct sim_bus *bus)
{
	unsigned int cs;

	for (cs = 0; cs < SIM_CHIP_SELECTS; cs++) {
		if (bus->selects[cs])
			sim_chip_stop(bus->selects[cs]);
		bus->selects[cs] = NULL;
	}
}

/* Changes *@hz to what the controller says it will use. The first call brings the board's clock. */
int sim_agree_clock(struct sim_chip *chip, u32 *hz)
{
	if (!chip->board_hz)
		chip->board_hz = *hz;
	if (chip->bus->quirks.fixed_clock) {
		if (*hz < sim_own_hz(chip))
			return -EINVAL;
		*hz = sim_own_hz(chip);
	}

	return 0;
}

/* The widths that the controller claims, as a sum of 1, 2 and 4. */
u8 sim_claimed_widths(const struct sim_quirks *quirks, bool send)
{
	u32 wires = send ? quirks->send_wires : quirks->receive_wires;

	/* A controller without spi-mem operations can state its limits only in its mode bits. */
	if (quirks->plain)
		wires = min3(wires, quirks->data_wires, send ? quirks->address_wires : wires);

	return 1 | (wires >= 2 && !quirks->quad_only ? 2 : 0) | (wires >= 4 ? 4 : 0);
}
