// SPDX-License-Identifier: GPL-2.0
/* The commands that only look, as text or JSON. */

#include <stdio.h>
#include <string.h>

#include "identity.h"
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

static void print_flags(const struct flag_name *names, uint32_t flags, bool json)
{
	unsigned int count = 0;

	for (; names->name; names++)
		if (flags & names->bit)
			print_item(stdout, names->name, count++, json);
}

static void print_key(const char *key, bool json)
{
	printf(json ? ",\n  \"%s\": " : "\n%-14s", key);
}

void cmd_info(struct chip *chip, const struct options *options)
{
	const struct mxnor_info *info = &chip->info;
	bool json = options->json;
	size_t i;

	printf(json ? "{\n  \"%s\": " : "%-14s", "part");
	print_word(stdout, info->part, json);
	print_key("device", json);
	print_word(stdout, chip->spi, json);
	print_key("size", json);
	printf("%u", info->size);
	print_key("read_mode", json);
	print_word(stdout, info->read_mode, json);
	print_key("clock_hz", json);
	printf("%u", info->clock_hz);

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		const struct flag_name *word = states[i].words;

		if (states[i].feature & ~info->features)
			continue;
		while (word->bit && !(info->state & word->bit))
			word++;
		print_key(states[i].key, json);
		print_word(stdout, word->name, json);
	}

	if (part_alias(info->part)) {
		print_key("also_sold_as", json);
		print_word(stdout, part_alias(info->part), json);
	}
	if (*chip->dropped) {
		print_key("dropped", json);
		print_word(stdout, chip->dropped, json);
	}

	print_key("features", json);
	fputs(json ? "[" : "", stdout);
	print_flags(feature_names, info->features, json);
	puts(json ? "]\n}" : "");
}

void cmd_map(struct chip *chip, const struct options *options)
{
	static const char *const labels[] = {
		[0] = "-", [MXNOR_UNIT_BP] = "bp", [MXNOR_UNIT_DPB] = "dpb",
		[MXNOR_UNIT_SPB] = "spb", [MXNOR_UNIT_DPB | MXNOR_UNIT_SPB] = "dpb,spb",
		[MXNOR_UNIT_PARTIAL] = "partial", [MXNOR_UNIT_PARTIAL | MXNOR_UNIT_SPB] = "spb,partial",
	};
	uint32_t mask = MXNOR_UNIT_BP | MXNOR_UNIT_DPB | MXNOR_UNIT_SPB | MXNOR_UNIT_PARTIAL;
	struct mxnor_unit run;
	size_t at = 0;

	chip_read_map(chip);
	fputs(options->json ? "[" : "offset      length      locks    partitions\n", stdout);
	while (chip_next_run(chip, &at, mask, &run)) {
		if (options->json) {
			printf("%s\n  {\"offset\": %u, \"length\": %u, \"locks\": [",
			       run.offset ? "," : "", run.offset, run.length);
			print_flags(unit_names, run.flags, true);
			fputs("], \"partitions\": [", stdout);
		} else {
			printf("0x%08x  0x%08x  %-7s  ", run.offset, run.length, labels[run.flags]);
		}
		print_partitions(stdout, chip, unit_range(&run), options->json);
		fputs(options->json ? "]}" : "\n", stdout);
	}
	fputs(options->json ? "\n]\n" : "", stdout);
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

	if (options->json)
		printf("{\"register\": %u, \"enabled\": %s, \"address\": %u, \"clocks\": %u}\n",
		       reg.value, on ? "true" : "false", address, clocks);
	else if (on)
		printf("fast boot is on: from 0x%x, after %u clocks\n", address, clocks);
	else
		puts("fast boot is off");
}
