// SPDX-License-Identifier: GPL-2.0
/* The commands that only look, as text or JSON. */

#include "cli.h"

struct flag_name {
	u32 bit;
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

/* Each line of "info" shows the first word whose bit is set. The words are those of sysfs. */
static const struct {
	const char *key;
	u32 feature;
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

static json_object *json_flags(const struct flag_name *names, u32 flags)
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

static const char *attribute(const struct job *job, const char *name)
{
	const char *text = job->flash->ops->attribute(job->flash, name);

	return text && *text ? text : NULL;
}

static void put_if_any(json_object *object, const char *key, const char *text)
{
	if (text)
		json_put_text(object, key, text);
}

static void describe_full(json_object *object, struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	struct mxnor_info info;

	flash_request(job->flash, MXNOR_GET_INFO, &info);
	json_put_number(object, "size", info.size);
	json_put_text(object, "read_mode", info.read_mode);
	json_put_number(object, "clock_hz", info.clock_hz);

	/* Reading the OTP area would wait for the erase, and "info" is to answer at once. */
	if (!(info.state & MXNOR_STATE_ERASING)) {
		observe_identity(job->flash, &job->seen);
		put_if_any(object, "serial", otp_serial(job->seen.otp));
	}

	for_each(state, states, ARRAY_SIZE(states)) {
		const struct flag_name *word = state->words;

		if (state->feature & ~info.features)
			continue;
		while (word->bit && !(info.state & word->bit))
			word++;
		json_put_text(object, state->key, word->name);
	}

	put_if_any(object, "also_sold_as", hw->part->alias);
	put_if_any(object, "dropped", attribute(job, "macronix/dropped"));
	json_put(object, "features", json_flags(feature_names, info.features));
}

static void describe_basic(json_object *object, struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	const char *level = attribute(job, "macronix/bp_level") ?: "0";

	/* Partitions need not reach the end of the chip, so they do not tell its size. */
	for_each(partition, hw->partitions, hw->n_partitions)
		if (partition->is_chip)
			json_put_number(object, "size", partition->range.len);
	put_if_any(object, "jedec_id", hw->jedec_id);
	put_if_any(object, "stock_name", attribute(job, "spi-nor/partname"));
	put_if_any(object, "read_mode", attribute(job, "macronix/read_mode"));
	put_if_any(object, "protection", attribute(job, "macronix/protection"));
	if (strcmp(level, "0"))
		json_put_text(object, "locked",
			      format_text("by BP level %s; flash_unlock on the whole chip lifts it",
					  level));
	put_if_any(object, "reason", attribute(job, "macronix/reason"));
	put_if_any(object, "paste", line_to_paste(job->flash));
}

void cmd_info(struct job *job)
{
	json_object *object = json_keep(json_object_new_object());
	const struct hardware *hw = &job->flash->hw;
	struct json_object_iter member;

	json_put_text(object, "part", hw->name);
	json_put_text(object, "device", hw->device);
	if (hw->basic)
		describe_basic(object, job);
	else
		describe_full(object, job);
	json_put_text(object, "level", hw->basic ? "basic" : "full");

	if (option(job, OPT_JSON))
		return json_print(object);
	json_object_object_foreachC(object, member) {
		printf("%-14s%s\n", member.key, as_text(member.val));
	}
}

/* The stretches whose units have the same locks. */
json_object *json_map(const struct observed *seen)
{
	u8 shown = MXNOR_UNIT_BP | MXNOR_UNIT_DPB | MXNOR_UNIT_SPB | MXNOR_UNIT_PARTIAL;
	json_object *entry, *list = json_object_new_array();
	const u8 *map = seen->board.map;
	struct mx_range run;

	for (u32 at = 0; at < seen->hw->size; at = mx_end(run)) {
		run = map_first_run(map, mx_between(at, seen->hw->size), shown,
				    map[at / SECTOR] & shown);
		entry = json_range(seen->hw, run);
		json_put(entry, "locks", json_flags(unit_names, map[at / SECTOR]));
		json_object_array_add(list, entry);
	}

	return list;
}

void cmd_map(struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	json_object *list;

	observe_board(job->flash, &job->seen, whole_chip(hw));
	list = json_keep(json_map(&job->seen));
	if (option(job, OPT_JSON))
		return json_print(list);

	printf("%-22s  %-7s  %s\n", "range", "locks", "partitions");
	for (size_t i = 0; i < json_object_array_length(list); i++) {
		json_object *entry = json_object_array_get_idx(list, i);
		const char *locks = as_text(json_object_object_get(entry, "locks"));
		struct mx_range run = json_to_range(hw, entry);

		printf("@0x%08x+0x%08x  %-7s  %s\n", run.start, run.len, *locks ? locks : "-",
		       partition_names(hw, run));
	}
}

void cmd_identify(struct job *job)
{
	printf("%-12s %s\n", "device", job->flash->hw.device);
	print_identity(job->flash);
}

void cmd_health(struct job *job)
{
	static const char *const failures[] = { "program_failures", "erase_failures", "timeouts" };
	char *value, *rest = (char *)attribute(job, "macronix/health");
	json_object *object = json_keep(json_object_new_object());
	const char *key, *failed = NULL;

	if (!rest)
		stop(EXIT_NO_DEVICE, "no record is kept of %1$s; see 'mxnor identify %1$s'",
		     job->flash->hw.device);

	while ((value = strsep(&rest, "\n"))) {
		key = strsep(&value, " ");
		if (!value)
			continue;
		json_put_number(object, key, strtoull(value, NULL, 0));
		if (!option(job, OPT_JSON))
			printf("%-27s %s\n", key, value);
		for_each(failure, failures, ARRAY_SIZE(failures))
			if (!strcmp(key, *failure) && strcmp(value, "0"))
				failed = format_text("%s is %s", key, value);
	}
	if (option(job, OPT_JSON))
		json_print(object);
	if (failed && option(job, OPT_CHECK))
		stop(EXIT_MISMATCH, "%s has failed since the probe: %s", job->flash->hw.device,
		     failed);
}

void cmd_fast_boot(struct job *job)
{
	json_object *object = json_keep(json_object_new_object());
	struct mxnor_value reg;
	u32 address, clocks;
	bool on;

	flash_request(job->flash, MXNOR_GET_FAST_BOOT, &reg);
	on = !(reg.value & MXNOR_FAST_BOOT_OFF);
	address = reg.value & MXNOR_FAST_BOOT_ADDRESS;
	clocks =
		job->flash->hw.part->family->fast_boot_clocks + (reg.value & MXNOR_FAST_BOOT_DELAY);

	json_put_number(object, "register", reg.value);
	json_put_bool(object, "enabled", on);
	json_put_number(object, "address", address);
	json_put_number(object, "clocks", clocks);
	if (option(job, OPT_JSON))
		json_print(object);
	else if (on)
		printf("fast boot is on: from @0x%x, after %u clocks\n", address, clocks);
	else
		puts("fast boot is off");
}

/* For a fleet's server, so that the master key never comes near a board in the field. */
void cmd_derive_password(struct job *job)
{
	struct field serial = serial_field();

	if (!option(job, OPT_MASTER_KEY_FILE) || !option(job, OPT_SERIAL))
		stop(EXIT_USAGE,
		     "usage: mxnor derive-password --master-key-file=FILE --serial=TEXT");

	field_set(&serial, option(job, OPT_SERIAL));
	puts(to_hex(get_password(job, false), MXNOR_PASSWORD_LEN));
}
