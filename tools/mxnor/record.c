// SPDX-License-Identifier: GPL-2.0
/*
 * The record of a run, for a factory's or a fleet's database. It is printed once, when the
 * command ends, and has whatever is known by then. No secret is within its reach.
 */

#include <sys/ioctl.h>

#include "job.h"
#include "sysfs.h"

#define RECORD_VERSION	1

static json_object *record, *steps, *checks;

void record_begin(const char *command)
{
	record = json_object_new_object();
	steps = json_object_new_array();
	json_put_number(record, "version", RECORD_VERSION);
	json_put_text(record, "command", command);
	json_put_origin(record);
	json_put_text(record, "board", job.options->value[OPT_BOARD]);
}

/* A step that is finished or, in a dry run, planned. */
void record_step(const char *name)
{
	if (record)
		json_object_array_add(steps, json_text(name));
}

/* @problem is NULL if the check has passed. */
void record_check(const char *name, const char *problem)
{
	json_object *check = json_object_new_object();

	checks = checks ?: json_object_new_array();
	json_put_text(check, "check", name);
	json_put_text(check, "problem", problem);
	json_object_array_add(checks, check);
}

/* For a child process. */
void record_drop(void)
{
	record = NULL;
}

/* @mapped says whether the map could be read. */
static json_object *describe_target(const struct target *target, bool mapped)
{
	uint32_t covered = chip_bytes_with(job.chip, target->range, MXNOR_UNIT_SPB | MXNOR_UNIT_BP);
	json_object *object = json_range(job.chip, target->range);

	json_put_text(object, "image", target->path);
	json_put_number(object, "image_bytes", target->image.length);
	json_put_text(object, "image_sha256", target->image.sha256);
	json_put(object, "protected",
		 mapped ? json_object_new_boolean(covered == target->range.length) : NULL);

	return object;
}

static json_object *describe_otp(void)
{
	json_object *otp = json_object_new_object(), *fields = json_object_new_object();
	const struct field *field;

	for_each_field(field)
		if (range_end(field->range) <= job.otp.size)
			json_put_text(fields, field->name, field_found(field, &job.otp));
	json_put(otp, "fields", fields);
	json_put_bool(otp, "locked", job.otp.locked);

	return otp;
}

/* The protection is read afresh: the record says what the chip has, not what was meant. */
static void describe_chip(json_object *into, struct chip *chip)
{
	bool mapped = !chip->basic && !chip_try_read_map(chip, whole(chip));
	json_object *ranges = json_object_new_array();
	struct json_object_iter member;
	const struct target *target;
	char id[32];

	json_put_text(into, "part", chip->info.part);
	json_put_text(into, "device", chip->spi);
	json_put_text(into, "jedec_id",
		      read_line(chip->sysfs, "spi-nor/jedec_id", id, sizeof(id)) ? id : NULL);

	for_each_target(target)
		if (target->range.length)
			json_object_array_add(ranges, describe_target(target, mapped));
	if (!job.part && json_object_array_length(ranges)) {
		json_object_object_foreachC(json_object_array_get_idx(ranges, 0), member) {
			json_put(into, member.key, json_object_get(member.val));
		}
	} else {
		json_put(into, "ranges", ranges);
	}

	json_put(into, "otp", job.otp.size ? describe_otp() : NULL);
	json_put(into, "map", mapped ? json_map(chip) : NULL);
}

/* @cause is NULL after success. */
void record_end(enum exit_code code, const char *cause)
{
	json_object *ending = record;

	/* A failure in here must not come back. */
	record = NULL;
	if (!ending)
		return;

	if (job.chip)
		describe_chip(ending, job.chip);
	json_put_text(ending, "serial", job.options->value[OPT_SERIAL]);
	json_put_text(ending, "seal",
		      job.part ? seal_names[job.seal] : job.options->value[OPT_SEAL]);
	json_put(ending, "steps", steps);
	if (checks)
		json_put(ending, "checks", checks);
	json_put_number(ending, "exit_code", code);
	json_put_text(ending, "error", cause);
	json_put_bool(ending, "done", code == EXIT_DONE);
	json_print(ending);
}
