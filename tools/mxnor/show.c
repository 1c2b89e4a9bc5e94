// SPDX-License-Identifier: GPL-2.0
/* The commands that only look, as text or JSON. */

#include <stdio.h>
#include <string.h>

#include "identity.h"
#include "sysfs.h"
#include "tool.h"

struct flag_name {
	uint32_t bit;
	const char *name;
};

static const struct flag_name feature_names[] = {
	{ MXNOR_FEATURE_OTP, "otp" },
	{ MXNOR_FEATURE_SRWD, "srwd" },
	{ MXNOR_FEATURE_WPSEL, "wpsel" },
	{ MXNOR_FEATURE_TB, "tb" },
	{ MXNOR_FEATURE_SPB, "spb" },
	{ MXNOR_FEATURE_PASSWORD, "password" },
	{ MXNOR_FEATURE_FREEZE_FOREVER, "freeze-forever" },
	{ MXNOR_FEATURE_FAST_BOOT, "fast-boot" },
	{ MXNOR_FEATURE_FACTORY_MODE, "factory-mode" },
	{ 0, NULL }
};

static const struct flag_name unit_names[] = {
	{ MXNOR_UNIT_BP, "bp" }, { MXNOR_UNIT_DPB, "dpb" }, { MXNOR_UNIT_SPB, "spb" },
	{ MXNOR_UNIT_PARTIAL, "partial" }, { 0, NULL }
};

/* Each shows the first word whose bit is set; the same words as in sysfs. */
static const struct {
	const char *key;
	uint32_t feature;
	struct flag_name words[3];
} states[] = {
	{ "protection", 0, { { MXNOR_STATE_WPSEL, "individual" }, { 0, "block" } } },
	{ "tb", MXNOR_FEATURE_TB, { { MXNOR_STATE_TB, "bottom" }, { 0, "top" } } },
	{ "srwd", 0, { { MXNOR_STATE_SRWD, "on" }, { 0, "off" } } },
	{ "qe", 0, { { MXNOR_STATE_QE, "on" }, { 0, "off" } } },
	{ "otp_lock", MXNOR_FEATURE_OTP, { { MXNOR_STATE_OTP_FACTORY_LOCKED, "factory" },
					   { MXNOR_STATE_OTP_LOCKED, "user" }, { 0, "none" } } },
	{ "spb_freeze", MXNOR_FEATURE_SPB, { { MXNOR_STATE_FROZEN_FOREVER, "permanent" },
					     { MXNOR_STATE_FROZEN, "frozen" }, { 0, "none" } } },
	{ "spb_mode", MXNOR_FEATURE_FREEZE, { { MXNOR_STATE_PASSWORD_MODE, "password" },
					      { MXNOR_STATE_SOLID_MODE, "solid" },
					      { 0, "unselected" } } },
	{ "factory_mode", MXNOR_FEATURE_FACTORY_MODE, { { MXNOR_STATE_FACTORY_MODE, "on" },
							{ 0, "off" } } },
};

static json_object *json_flags(const struct flag_name *names, uint32_t flags)
{
	json_object *list = json_object_new_array();

	for (; names->name; names++)
		if (flags & names->bit)
			json_object_array_add(list, json_text(names->name));

	return list;
}

/* A list comes out with commas. */
static const char *as_text(json_object *value)
{
	const char *text = "";
	size_t i;

	if (!json_object_is_type(value, json_type_array))
		return json_object_get_string(value);

	for (i = 0; i < json_object_array_length(value); i++)
		text = format_text("%s%s%s", text, i ? "," : "",
				   as_text(json_object_array_get_idx(value, i)));

	return text;
}

/* List those that @range touches, and return how many they are. */
unsigned int print_partitions(FILE *out, const struct chip *chip, struct range range)
{
	json_object *names = json_member(json_range(chip, range), "partitions", json_type_array);

	fputs(as_text(names), out);

	return json_object_array_length(names);
}

/* A line for each range of the map that has @flag. */
void print_runs(FILE *out, const struct chip *chip, uint32_t flag, const char *prefix)
{
	struct mxnor_unit run;
	size_t at = 0;

	while (chip_next_run(chip, &at, flag, &run)) {
		if (!run.flags)
			continue;
		fprintf(out, "%s" RANGE_FORMAT " ", prefix, run.offset, run.length);
		print_partitions(out, chip, unit_range(&run));
		fputc('\n', out);
	}
}

static void describe_full(json_object *object, const struct chip *chip)
{
	const struct mxnor_info *info = &chip->info;
	char dropped[512];
	size_t i;

	json_put_number(object, "size", info->size);
	json_put_text(object, "read_mode", info->read_mode);
	json_put_number(object, "clock_hz", info->clock_hz);

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		const struct flag_name *word = states[i].words;

		if (states[i].feature & ~info->features)
			continue;
		while (word->bit && !(info->state & word->bit))
			word++;
		json_put_text(object, states[i].key, word->name);
	}

	if (part_alias(info->part))
		json_put_text(object, "also_sold_as", part_alias(info->part));
	if (read_line(chip->sysfs, "macronix/dropped", dropped, sizeof(dropped)) && *dropped)
		json_put_text(object, "dropped", dropped);
	json_put(object, "features", json_flags(feature_names, info->features));
}

/* Partitions need not reach the end of the chip, so they do not tell its size. */
static void describe_basic(json_object *object, const struct chip *chip)
{
	char id[32];
	size_t i;

	for (i = 0; i < chip->n_mtds; i++)
		if (!chip->mtds[i].is_partition)
			json_put_number(object, "size", chip->mtds[i].range.length);
	if (read_line(chip->sysfs, "spi-nor/jedec_id", id, sizeof(id)))
		json_put_text(object, "jedec_id", id);
}

void cmd_info(struct chip *chip, const struct options *options)
{
	json_object *object = json_object_new_object();
	struct json_object_iter member;

	json_put_text(object, "part", chip->info.part);
	json_put_text(object, "device", chip->spi);
	if (chip->basic)
		describe_basic(object, chip);
	else
		describe_full(object, chip);
	json_put_text(object, "level", chip->basic ? "basic" : "full");

	if (options->value[OPT_JSON]) {
		json_print(object);
		return;
	}
	json_object_object_foreachC(object, member) {
		printf("%-14s%s\n", member.key, as_text(member.val));
	}
}

json_object *json_map(const struct chip *chip)
{
	json_object *entry, *map = json_object_new_array();
	struct mxnor_unit run;
	size_t at = 0;

	while (chip_next_run(chip, &at, UNIT_LOCKS | MXNOR_UNIT_SPB, &run)) {
		entry = json_range(chip, unit_range(&run));
		json_put(entry, "locks", json_flags(unit_names, run.flags));
		json_object_array_add(map, entry);
	}

	return map;
}

void cmd_map(struct chip *chip, const struct options *options)
{
	struct mxnor_unit run;
	size_t at = 0;

	chip_read_map(chip);
	if (options->value[OPT_JSON]) {
		json_print(json_map(chip));
		return;
	}

	printf("%-22s  %-7s  %s\n", "range", "locks", "partitions");
	while (chip_next_run(chip, &at, UNIT_LOCKS | MXNOR_UNIT_SPB, &run)) {
		printf("@0x%08x+0x%08x  %-7s  ", run.offset, run.length,
		       run.flags ? as_text(json_flags(unit_names, run.flags)) : "-");
		print_partitions(stdout, chip, unit_range(&run));
		putchar('\n');
	}
}

uint32_t shortest_fast_boot(const struct chip *chip)
{
	uint32_t clocks = part_fast_boot_clocks(chip->info.part);

	if (!clocks)
		fail(EXIT_UNSUPPORTED, "this mxnor is too old to know the fast boot of %s",
		     chip->info.part);

	return clocks;
}

void cmd_fast_boot(struct chip *chip, const struct options *options)
{
	struct mxnor_value reg;
	uint32_t address, clocks;
	bool on;

	chip_ioctl(chip, MXNOR_GET_FAST_BOOT, &reg);
	on = !(reg.value & MXNOR_FAST_BOOT_OFF);
	address = reg.value & MXNOR_FAST_BOOT_ADDRESS;
	clocks = shortest_fast_boot(chip) + (reg.value & MXNOR_FAST_BOOT_DELAY);

	if (options->value[OPT_JSON]) {
		json_object *object = json_object_new_object();

		json_put_number(object, "register", reg.value);
		json_put_bool(object, "enabled", on);
		json_put_number(object, "address", address);
		json_put_number(object, "clocks", clocks);
		json_print(object);
	} else if (on) {
		printf("fast boot is on: from @0x%x, after %u clocks\n", address, clocks);
	} else {
		puts("fast boot is off");
	}
}
