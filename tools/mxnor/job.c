// SPDX-License-Identifier: GPL-2.0
/* What provision, update, verify and write have in common: holding a job against the chip. */

#include "job.h"

struct job job;

const char *const protection_names[] = { "none", "lock", "spb", NULL };
const char *const seal_names[] = { "none", "password", "forever", NULL };

enum seal parse_seal(const char *name)
{
	enum seal kind;

	for (kind = SEAL_NONE; name && seal_names[kind]; kind++)
		if (!strcmp(name, seal_names[kind]))
			return kind;

	fail(EXIT_USAGE, "say --seal=password, --seal=forever or --seal=none");
}

/* Without a board file, the job is one range, and perhaps a serial. */
struct target *job_from_options(enum protection protection)
{
	const char *const *value = job.options->value;

	if (!value[OPT_IMAGE] && (job.chip->access == CHANGE || value[OPT_SHA256]))
		fail(EXIT_USAGE, "name the image with --image=FILE");

	job.n_targets = 1;
	job.targets[0] = (struct target){
		.place = job.options->args[0],
		.path = value[OPT_IMAGE],
		.sha256 = value[OPT_SHA256],
		.raw = value[OPT_RAW],
		.keep_rest = value[OPT_KEEP_REST],
		.protection = protection,
	};
	if (value[OPT_SERIAL]) {
		job.fields[job.n_fields++] =
			(struct field){ .name = "serial", .type = FIELD_SERIAL };
		job.lock_otp = true;
	}

	return job.targets;
}

static void open_image(struct target *target, enum purpose purpose)
{
	struct image *image = &target->image;

	image_open(image, target->path, "image", target->range.length);
	if (purpose != TO_VERIFY && !target->raw) {
		image_check_plausible(image);
		if (image->piped && !target->sha256)
			fail(EXIT_USAGE,
			     "the image %s is a pipe, which may have been cut short; %s",
			     image->path, "give its --sha256, or --raw to take it as it is");
	}
	if (target->sha256)
		image_check_digest(image, target->sha256);
	if (job.options->value[OPT_JSON])
		image_digest(image);

	plan_init(&target->plan, job.chip, image, target->range, target->keep_rest);
}

/* Find each range, and open and check its image. */
void job_open(enum purpose purpose)
{
	struct target *target, *other;
	struct chip *chip = job.chip;

	fail_context(job.part_where);
	if (job.part) {
		need_full_level(chip);
		check_part_name(chip, job.part);
	}

	for_each_target(target) {
		fail_context(target->where);
		if (target->protection == PROTECT_SPB && purpose != TO_VERIFY)
			target->range = chip_range(chip, target->place);
		else
			target->range = chip_any_range(chip, target->place);
		for (other = job.targets; other < target; other++)
			if (range_common(target->range, other->range))
				fail(EXIT_USAGE, "%s overlaps %s, of %s", target->place,
				     other->place, other->where);

		if (target->initial && purpose != TO_PROVISION)
			target->path = NULL;
		if (target->path)
			open_image(target, purpose);
	}
	fail_context(NULL);
}

/* @name ends at any "=". */
static void set_field(const char *name, const char *value)
{
	size_t length = strcspn(name, "=");
	struct field *field;

	for_each_field(field) {
		if (strlen(field->name) == length && !memcmp(field->name, name, length)) {
			field_set(field, value);
			return;
		}
	}

	fail(EXIT_USAGE, "no board file has an OTP field '%.*s'", (int)length, name);
}

static void take_values(void)
{
	const struct words *set = &job.options->set;
	size_t i;

	if (job.options->value[OPT_SERIAL])
		set_field("serial", job.options->value[OPT_SERIAL]);
	for (i = 0; i < set->count; i++) {
		if (!strchr(set->word[i], '='))
			fail(EXIT_USAGE, "--set takes NAME=VALUE");
		set_field(set->word[i], strchr(set->word[i], '=') + 1);
	}
}

/* Give the fields their values from the command line, and read the OTP area. */
void job_open_otp(enum purpose purpose)
{
	struct field *field, *other;

	take_values();
	if (!job.n_fields && !job.lock_otp)
		return;
	need_full_level(job.chip);
	otp_open(&job.otp, job.chip, purpose == TO_PROVISION);

	for_each_field(field) {
		fail_context(field->where);
		if (!field->value && purpose == TO_PROVISION)
			fail(EXIT_USAGE, "%s has no value; give --%s%s=", field->name,
			     field->type == FIELD_SERIAL ? "" : "set ", field->name);
		if (range_end(field->range) > job.otp.size)
			fail(EXIT_USAGE, "%s goes beyond the OTP area, which has %u bytes",
			     field->name, job.otp.size);

		for (other = job.fields; other < field; other++) {
			if (range_common(field->range, other->range))
				fail(EXIT_USAGE, "%s overlaps %s, of %s", field->name, other->name,
				     other->where);
			if (field->type == FIELD_MAC && other->type == FIELD_MAC && field->value &&
			    !memcmp(field->bytes, other->bytes, MAC_LENGTH))
				fail(EXIT_USAGE, "%s is the same address as %s", field->name,
				     other->name);
		}
	}
	fail_context(NULL);
}

/* Plan every image, after chip_read_map(). Returns how many erase blocks differ. */
uint32_t job_compare(void)
{
	struct target *target;
	uint32_t differing = 0;

	for_each_target(target) {
		if (!target->path)
			continue;
		fail_context(target->where);
		differing += plan_compare(&target->plan);
		if (job.chip->access == CHANGE)
			rewrite_check(&target->plan, job.options);
	}
	fail_context(NULL);

	return differing;
}

bool job_lacks_protection(const struct target *target)
{
	uint32_t flag = target->protection == PROTECT_SPB ? MXNOR_UNIT_SPB : MXNOR_UNIT_BP;

	return (target->protection == PROTECT_SPB || target->protection == PROTECT_LOCK) &&
	       chip_bytes_with(job.chip, target->range, flag) != target->range.length;
}

/* All that is to have protection = "lock"; empty if there is nothing. */
static struct range wanted_lock(void)
{
	struct range range = { 0 };
	struct target *target;

	for_each_target(target)
		if (target->protection == PROTECT_LOCK)
			range = range_span(range, target->range);

	return range;
}

/* The BP bits lock one range, so the targets that ask for that must add up to a level. */
static void check_lock_fits(void)
{
	struct range cover, wanted = wanted_lock();
	bool bottom = has_state(job.chip, MXNOR_STATE_TB);
	struct target *target;
	uint32_t bytes = 0;

	for_each_target(target) {
		if (target->protection != PROTECT_LOCK)
			continue;
		fail_context(target->where);
		bytes += target->range.length;
	}
	if (has_state(job.chip, MXNOR_STATE_WPSEL))
		fail(EXIT_STATE, "the chip has WPSEL, so a \"lock\" would not outlast a reset");

	cover = bp_cover(job.chip, bottom, wanted);
	if (bytes != cover.length)
		fail(EXIT_STATE, "no BP level is just what is to be locked; the nearest is "
		     RANGE_FORMAT "%s", cover.offset, cover.length, tb_hint(job.chip, wanted));
}

/* Refuse protection that the chip cannot give, and protection that would have to go. */
void job_check_protection(void)
{
	const struct chip *chip = job.chip;
	struct target *target;

	for_each_target(target) {
		fail_context(target->where);
		if (target->protection == PROTECT_SPB && !(chip->info.features & MXNOR_FEATURE_SPB))
			fail(EXIT_UNSUPPORTED, "%s on this board has no SPBs", chip->info.part);
		if (target->protection == PROTECT_NONE &&
		    chip_bytes_with(chip, target->range, MXNOR_UNIT_SPB | MXNOR_UNIT_BP))
			fail(EXIT_STATE,
			     "%s is to have no protection, but has some; see 'mxnor map'",
			     target->place);
	}
	if (wanted_lock().length) {
		check_lock_fits();
		need_raw_io(chip);
	}
	fail_context(NULL);
}

/* A BP lock is the board's choice, and lasts. It is lifted only where the job protects again. */
void job_check_locks(void)
{
	struct target *target;

	for_each_target(target) {
		if (!target->path || !rewrite_meets_lock(&target->plan))
			continue;
		fail_context(target->where);
		if (!has_state(job.chip, MXNOR_STATE_WPSEL) && target->protection != PROTECT_LOCK &&
		    target->protection != PROTECT_SPB)
			fail(EXIT_STATE,
			     "block protection covers the image; run 'mxnor open' first");
		need_raw_io(job.chip);
	}
	fail_context(NULL);
}

/* One image after the other, so that of two copies one is always whole. */
void job_write(void)
{
	struct target *target;

	for_each_target(target) {
		fail_context(target->where);
		if (target->path && target->plan.n_differing)
			rewrite(&target->plan);
	}
	fail_context(NULL);
}

void job_lock(void)
{
	struct range range = wanted_lock();

	if (chip_bytes_with(job.chip, range, MXNOR_UNIT_BP) != range.length)
		set_lock(job.chip, range, true);
}
