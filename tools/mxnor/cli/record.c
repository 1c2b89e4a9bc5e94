// SPDX-License-Identifier: GPL-2.0
/*
 * The record of a run, for a factory's or a fleet's database. It is made once, when the command
 * ends, and has whatever is known by then. It never holds a password or a key.
 */

#include "cli.h"

#define RECORD_VERSION	1

/* The record says what the chip has at the end, not what was meant. */
static void observe_for_record(void *arg)
{
	struct job *job = arg;

	observe_board(job->flash, &job->seen, whole_chip(&job->flash->hw));
	observe_identity(job->flash, &job->seen);
}

static json_object *describe_entry(const struct observed *seen, const struct entry *entry,
				   bool mapped)
{
	json_object *object = json_range(seen->hw, entry->range);
	u8 lasting = MAP_SPB | MXNOR_UNIT_BP;

	json_put_text(object, "image", entry->path);
	json_put_number(object, "image_bytes", entry->length);
	json_put_text(object, "image_sha256", entry->sha256);
	json_put(object, "protected", !mapped ? NULL : json_object_new_boolean(
		 map_bytes_with(seen->board.map, entry->range, lasting) == entry->range.len));

	return object;
}

static json_object *describe_otp(const struct job *job)
{
	json_object *otp = json_object_new_object(), *fields = json_object_new_object();

	for_each(field, job->wanted.fields, job->wanted.n_fields)
		if (mx_end(field->range) <= job->seen.hw->otp_size)
			json_put_text(fields, field->name, field_text(field, job->seen.otp));
	json_put(otp, "fields", fields);
	json_put_bool(otp, "locked", has_state(&job->seen, MXNOR_STATE_OTP_LOCKED));

	return otp;
}

static void describe_chip(json_object *record, struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	bool mapped = !hw->basic && !attempt(observe_for_record, job);
	json_object *ranges = json_keep(json_object_new_array());
	struct json_object_iter member;

	job->seen.hw = hw;
	json_put_text(record, "part", hw->name);
	json_put_text(record, "device", hw->device);
	json_put_text(record, "jedec_id", hw->jedec_id);

	for_each(entry, job->wanted.entries, job->wanted.n_entries)
		json_object_array_add(ranges, describe_entry(&job->seen, entry, mapped));
	if (!follows_board_file(job) && job->wanted.n_entries) {
		json_object_object_foreachC(json_object_array_get_idx(ranges, 0), member) {
			json_put(record, member.key, json_object_get(member.val));
		}
	} else {
		json_put(record, "ranges", json_object_get(ranges));
	}

	json_put(record, "otp", job->seen.otp_read && hw->otp_size ? describe_otp(job) : NULL);
	json_put(record, "map", mapped ? json_map(&job->seen) : NULL);
}

/* The plan in words, or the names of the steps that were finished or, in a dry run, planned. */
static json_object *list_steps(const struct job *job, bool in_words)
{
	size_t count = in_words || job->dry_run ? job->plan.n_steps : job->run.done;
	json_object *list = json_object_new_array();
	u32 listed = 0;

	for_each(step, job->plan.steps, count) {
		const char *text = in_words ? describe_step(job->seen.hw, step) :
					      step_types[step->kind].name;

		if (text && (in_words || !(listed & BIT(step->kind))))
			json_object_array_add(list, json_text(text));
		listed |= BIT(step->kind);
	}

	return list;
}

static json_object *list_checks(const struct checks *checks)
{
	json_object *list = json_object_new_array();

	for_each(check, checks->check, checks->count) {
		json_object *object = json_object_new_object();

		json_put_text(object, "check", check->name);
		json_put_text(object, "problem", check->problem);
		json_object_array_add(list, object);
	}

	return list;
}

static json_object *make_record(struct job *job)
{
	json_object *record = json_keep(json_object_new_object()), *warnings;
	const char *serial, *error = job->code ? first_failure() : NULL;

	json_put_number(record, "version", RECORD_VERSION);
	json_put_text(record, "command", job->command->name);
	json_put_origin(record);
	json_put_text(record, "board", option(job, OPT_BOARD));
	if (job->flash)
		describe_chip(record, job);

	json_put(record, "plan", list_steps(job, true));
	warnings = json_object_new_array();
	for_each(warning, warnings_given()->word, warnings_given()->count)
		json_object_array_add(warnings, json_text(*warning));
	json_put(record, "warnings", warnings);

	serial = job->seen.otp_read ? otp_serial(job->seen.otp) : NULL;
	json_put_text(record, "board_serial", serial);
	json_put_text(record, "serial", option(job, OPT_SERIAL) ?: serial);
	json_put_text(record, "seal",
		      job->file ? seal_names[job->file->seal] : option(job, OPT_SEAL));
	json_put(record, "steps", list_steps(job, false));
	if (job->wanted.purpose == TO_VERIFY && job->run.checks.count)
		json_put(record, "checks", list_checks(&job->run.checks));
	json_put_number(record, "exit_code", job->code);
	json_put_text(record, "error", error);
	json_put_bool(record, "done", job->code == EXIT_DONE);

	return record;
}

/* Print the record and append it to the ledger, as far as the command line asks for either. */
void keep_record(void *arg)
{
	struct job *job = arg;
	json_object *record;

	if (!job->command || !(job->command->options & OPT(LEDGER)) ||
	    !(option(job, OPT_JSON) || job->ledger))
		return;

	record = make_record(job);
	if (option(job, OPT_JSON))
		json_print(record);
	if (job->ledger)
		ledger_append(job->ledger, record);
}
