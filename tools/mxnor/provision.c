// SPDX-License-Identifier: GPL-2.0
/*
 * mxnor provision: write the images and the OTP fields, protect them, and seal the chip.
 *
 * It looks at the chip to see which steps are left, so a rerun finishes the job. All that
 * can be checked is checked before the first of them, and the images are verified before
 * the first that cannot be undone.
 */

#include <errno.h>

#include "job.h"

/* In the order in which they are taken. */
enum step {
	STEP_IMAGE,
	STEP_WP_TEST,
	STEP_SERIAL,
	STEP_OTP,
	STEP_OTP_LOCK,
	STEP_WPSEL,
	STEP_PROTECT,
	STEP_LOCK,
	STEP_SEAL,
	STEPS
};

static bool left[STEPS];

static void test_wp(void)
{
	wp_test(job.chip, job.options);
}

static void write_fields(bool serial)
{
	const struct field *field;

	for_each_field(field)
		if ((field->type == FIELD_SERIAL) == serial &&
		    field_judge(field, &job.otp) != FIELD_SAME)
			otp_write(&job.otp, field);
}

static void write_serial(void)
{
	write_fields(true);
}

static void write_other_fields(void)
{
	write_fields(false);
}

static void lock_otp(void)
{
	otp_lock(&job.otp);
}

static void set_wpsel(void)
{
	struct mxnor_consent consent = make_consent(job.chip, MXNOR_KEY_WPSEL);

	chip_ioctl(job.chip, MXNOR_SET_WPSEL, &consent);
}

static void protect(void)
{
	const struct target *target;

	for_each_target(target)
		if (target->protection == PROTECT_SPB)
			spbs_set(job.chip, target->range);
}

/* Other programs can write until the SPBs are set, so what they hold is compared once more. */
static void seal(void)
{
	struct mxnor_consent consent = make_consent(job.chip, MXNOR_KEY_FREEZE_FOREVER);
	struct target *target;

	for_each_target(target)
		if (target->path && target->protection == PROTECT_SPB &&
		    plan_compare(&target->plan))
			fail(EXIT_CHIP, "the flash no longer holds %s; not sealed", target->path);

	if (job.seal == SEAL_PASSWORD)
		password_seal(job.chip);
	else
		chip_ioctl(job.chip, MXNOR_FREEZE_FOREVER, &consent);
}

static const struct {
	const char *name;
	const char *what;
	bool one_time;
	void (*take)(void);
} steps[STEPS] = {
	[STEP_IMAGE] = { "image", "write and verify each image", false, job_write },
	[STEP_WP_TEST] = { "wp-test", "test that the WP# pin is high", false, test_wp },
	[STEP_SERIAL] = { "serial", "write the serial to the OTP area", true, write_serial },
	[STEP_OTP] = { "otp", "write the other OTP fields", true, write_other_fields },
	[STEP_OTP_LOCK] = { "otp-lock", "lock the OTP area", true, lock_otp },
	[STEP_WPSEL] = { "wpsel", "switch to individual protection (WPSEL)", true, set_wpsel },
	[STEP_PROTECT] = { "protect", "protect with SPBs", false, protect },
	[STEP_LOCK] = { "lock", "lock with the BP bits", false, job_lock },
	[STEP_SEAL] = { "seal", "seal the SPBs", true, seal },
};

static void check_request(const struct chip *chip, const struct options *options)
{
	if (!job.part) {
		job.seal = parse_seal(options->value[OPT_SEAL]);
		job_from_options(job.seal == SEAL_NONE ? PROTECT_AS_IS : PROTECT_SPB);
	}
	if (job.seal != SEAL_PASSWORD && options->given & PASSWORD_OPTIONS)
		fail(EXIT_USAGE, "a password is only for the seal 'password'");
	if (options->value[OPT_IRREVERSIBLE])
		check_part_name(chip, options->value[OPT_IRREVERSIBLE]);

	if ((job.seal == SEAL_PASSWORD && !(chip->info.features & MXNOR_FEATURE_PASSWORD)) ||
	    (job.seal == SEAL_FOREVER && !(chip->info.features & MXNOR_FEATURE_FREEZE_FOREVER)))
		fail(EXIT_UNSUPPORTED, "%s on this board has no seal '%s'; see 'mxnor info %s'",
		     chip->info.part, seal_names[job.seal], chip->device);
	if (job.seal == SEAL_PASSWORD && has_state(chip, MXNOR_STATE_SOLID_MODE))
		fail_ioctl(chip, MXNOR_PASSWORD_MODE, EEXIST);
}

static void find_otp_steps(void)
{
	const struct field *field;

	for_each_field(field) {
		enum field_state state = field_judge(field, &job.otp);

		if (state == FIELD_SAME)
			continue;
		if (state == FIELD_OTHER)
			fail(EXIT_STATE, "this board holds another %s, '%s'", field->name,
			     field_found(field, &job.otp));
		if (job.otp.locked)
			fail(EXIT_STATE, "the OTP area is locked, and holds no such %s",
			     field->name);
		if (field->type == FIELD_SERIAL)
			otp_check_room(field, job.chip);
		left[field->type == FIELD_SERIAL ? STEP_SERIAL : STEP_OTP] = true;
	}
	left[STEP_OTP_LOCK] = job.lock_otp && !job.otp.locked;
}

static void find_steps(struct chip *chip)
{
	const struct target *target;

	find_otp_steps();
	spbs_need_none_missing(chip);
	left[STEP_IMAGE] = job_compare();

	for_each_target(target) {
		if (target->protection == PROTECT_SPB)
			chip_mark(chip, target->range, UNIT_WANTED, true);
		if (job_lacks_protection(target))
			left[target->protection == PROTECT_SPB ? STEP_PROTECT : STEP_LOCK] = true;
	}
	left[STEP_WPSEL] = left[STEP_PROTECT] && !has_state(chip, MXNOR_STATE_WPSEL);
	left[STEP_WP_TEST] = left[STEP_WPSEL] && wp_needs_test(chip, job.options);
	left[STEP_SEAL] = job.seal != SEAL_NONE &&
			  !has_state(chip, MXNOR_STATE_PASSWORD_MODE | MXNOR_STATE_FROZEN_FOREVER);
}

/* Data there lets the driver tell the array from the OTP area. */
static bool writes_first_sector(void)
{
	const struct target *target;

	for_each_target(target)
		if (target->path && target->plan.actions[0] != KEEP)
			return true;

	return false;
}

static void check_steps(const struct chip *chip)
{
	struct range locked = bp_locked(chip);
	const struct target *target;

	job_check_protection();
	job_check_locks();
	if ((left[STEP_SERIAL] || left[STEP_OTP]) && !writes_first_sector())
		otp_need_sign(&job.otp);

	/* Sealing that range too would be a one-time change that nobody has asked for. */
	if (left[STEP_WPSEL] && chip_bytes_with(chip, locked, UNIT_WANTED) != locked.length)
		fail(EXIT_STATE, "WPSEL would end the BP lock of " RANGE_FORMAT "; %s",
		     locked.offset, locked.length,
		     "give it SPBs in a board file, or run 'mxnor open' first");

	if (left[STEP_PROTECT] && has_state(chip, MXNOR_STATE_PASSWORD_MODE))
		fail(EXIT_STATE, "this board is sealed, with another image or range; %s",
		     "see 'mxnor update'");
	if (left[STEP_PROTECT] && has_state(chip, MXNOR_STATE_FROZEN))
		fail_ioctl(chip, MXNOR_SET_SPB, EROFS);

	for_each_target(target)
		if (target->path && plan_bytes_with(&target->plan, MXNOR_UNIT_SPB))
			fail(EXIT_STATE, "SPBs protect %s there; %s",
			     target->plan.image_differs ? "another image" : "data after the image",
			     target->plan.image_differs ?
				     "run 'mxnor update' first" :
				     "run 'mxnor update' first, or add --keep-rest");
}

static void print_job(FILE *out)
{
	const struct target *target;
	const struct field *field;

	fprintf(out, "%s (%s), seal %s\n", job.chip->spi, job.chip->info.part,
		seal_names[job.seal]);
	for_each_target(target) {
		fprintf(out, RANGE_FORMAT ", partition ", target->range.offset,
			target->range.length);
		if (!print_partitions(out, job.chip, target->range))
			fputs("none", out);
		if (target->path)
			fprintf(out, ": image %s, %u bytes", target->path, target->image.length);
		fputc('\n', out);
	}
	for_each_field(field)
		fprintf(out, "%s '%s'\n", field->name, field->value);
}

static void print_plan(FILE *out)
{
	unsigned int count = 0;
	enum step step;

	for (step = 0; step < STEPS; step++) {
		if (!left[step])
			continue;
		fprintf(out, "  %u. %s%s\n", ++count, steps[step].what,
			steps[step].one_time ? "; this cannot be undone" : "");
		record_step(steps[step].name);
	}
	if (!count)
		fputs("  nothing is left to do\n", out);

	if (left[STEP_WPSEL])
		fprintf(out, "\n%s\n", wpsel_cost);
	if (left[STEP_WP_TEST])
		fprintf(out, "\n%s\n", wp_test_cost);
	if (left[STEP_SEAL]) {
		fprintf(out, "\n%s\nSPBs will protect these ranges, and no others:\n",
			job.seal == SEAL_PASSWORD ? password_cost : forever_cost);
		print_runs(out, job.chip, UNIT_WANTED, "  ");
	}
}

static void take_steps(const struct chip *chip)
{
	enum step step;

	for (step = 0; step < STEPS; step++)
		if (left[step] && steps[step].one_time)
			need_one_time(chip);
	if (left[STEP_PROTECT])
		need_raw_io(chip);

	/* On a board that is sealed already, this only checks the password. */
	if (job.seal == SEAL_PASSWORD && !left[STEP_SEAL])
		password_seal(chip);

	for (step = 0; step < STEPS; step++) {
		if (!left[step])
			continue;
		fprintf(job.out, "  %s\n", steps[step].what);
		fflush(job.out);
		steps[step].take();
		record_step(steps[step].name);
	}
}

void cmd_provision(struct chip *chip, const struct options *options)
{
	bool go_ahead = options->value[OPT_IRREVERSIBLE];

	check_request(chip, options);
	job_open(TO_PROVISION);
	job_open_otp(TO_PROVISION);
	find_steps(chip);
	check_steps(chip);
	if (job.seal == SEAL_PASSWORD && (go_ahead || options->given & PASSWORD_OPTIONS))
		password_read(chip, options, left[STEP_SEAL]);

	print_job(job.out);
	if (!go_ahead) {
		print_plan(job.out);
		fail(EXIT_UNCONFIRMED, "nothing was changed; add --irreversible=%s to go ahead",
		     chip->info.part);
	}
	take_steps(chip);
	fputs(job.seal == SEAL_NONE ? "provisioned, without a seal\n" : "provisioned and sealed\n",
	      job.out);
}
