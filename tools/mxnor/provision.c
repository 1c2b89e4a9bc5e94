// SPDX-License-Identifier: GPL-2.0
/*
 * mxnor provision: write an image and a serial, protect them, and seal the chip.
 *
 * It looks at the chip to see which steps are left, so a rerun finishes the job. All that
 * can be checked is checked before the first of them, and the image is verified before
 * the first that cannot be undone.
 */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "image.h"
#include "serial.h"

enum seal {
	SEAL_NONE,
	SEAL_PASSWORD,
	SEAL_FOREVER,
};

static const char *const seal_names[] = { "none", "password", "forever" };

/* In the order in which they are taken. */
enum step {
	STEP_IMAGE,
	STEP_SERIAL,
	STEP_OTP_LOCK,
	STEP_WPSEL,
	STEP_PROTECT,
	STEP_SEAL,
	STEPS
};

struct job {
	struct chip *chip;
	const struct options *options;
	FILE *out;			/* for people; stdout is for the JSON if there is any */
	enum seal seal;
	bool protects;			/* the range is to have SPBs */
	struct image image;
	char sha256[SHA256_DIGITS + 1];	/* empty if it is not known */
	struct serial serial;
	bool left[STEPS];
};

static void write_image(struct job *job)
{
	image_write(&job->image);
}

static void write_serial(struct job *job)
{
	serial_write(&job->serial);
}

static void lock_otp(struct job *job)
{
	serial_lock(&job->serial);
}

static void set_wpsel(struct job *job)
{
	struct mxnor_consent consent = make_consent(job->chip, MXNOR_KEY_WPSEL);

	chip_ioctl(job->chip, MXNOR_SET_WPSEL, &consent);
}

static void protect(struct job *job)
{
	spbs_set(job->chip, job->image.range);
}

/* Other programs can write until the SPBs are set, so the image is compared once more. */
static void seal(struct job *job)
{
	struct mxnor_consent consent = make_consent(job->chip, MXNOR_KEY_FREEZE_FOREVER);

	if (image_compare(&job->image))
		fail(EXIT_CHIP, "the image has changed since it was verified; not sealed");

	if (job->seal == SEAL_PASSWORD)
		seal_with_password(job->chip, secret());
	else
		chip_ioctl(job->chip, MXNOR_FREEZE_FOREVER, &consent);
}

static const struct {
	const char *name;
	const char *what;
	bool one_time;
	void (*take)(struct job *job);
} steps[STEPS] = {
	[STEP_IMAGE] = { "image", "write and verify the image", false, write_image },
	[STEP_SERIAL] = { "serial", "write the serial to the OTP area", true, write_serial },
	[STEP_OTP_LOCK] = { "otp-lock", "lock the OTP area", true, lock_otp },
	[STEP_WPSEL] = { "wpsel", "switch to individual protection (WPSEL)", true, set_wpsel },
	[STEP_PROTECT] = { "protect", "protect the range with SPBs", false, protect },
	[STEP_SEAL] = { "seal", "seal the SPBs", true, seal },
};

static enum seal parse_seal(const struct options *options)
{
	enum seal kind;

	for (kind = SEAL_NONE; options->seal && kind <= SEAL_FOREVER; kind++)
		if (!strcmp(options->seal, seal_names[kind]))
			return kind;

	fail(EXIT_USAGE, "say --seal=password, --seal=forever or --seal=none");
}

static void check_request(struct job *job)
{
	const struct options *options = job->options;
	const struct chip *chip = job->chip;

	job->seal = parse_seal(options);
	if (!options->image)
		fail(EXIT_USAGE, "name the image with --image=FILE");
	if (job->seal != SEAL_PASSWORD && has_password_option(options))
		fail(EXIT_USAGE, "a password is only for --seal=password");
	if (options->irreversible)
		check_part_name(chip, options->irreversible);

	if ((job->seal == SEAL_PASSWORD && !(chip->info.features & MXNOR_FEATURE_PASSWORD)) ||
	    (job->seal == SEAL_FOREVER && !(chip->info.features & MXNOR_FEATURE_FREEZE_FOREVER)))
		fail(EXIT_UNSUPPORTED, "%s on this board has no --seal=%s; see 'mxnor info %s'",
		     chip->info.part, options->seal, chip->device);
	if (job->seal == SEAL_PASSWORD && chip->info.state & MXNOR_STATE_SOLID_MODE)
		fail_ioctl(chip, MXNOR_PASSWORD_MODE, EEXIST);
}

static void find_serial_steps(struct job *job)
{
	struct serial *serial = &job->serial;

	serial_open(serial, job->chip, job->options->serial, true);
	if (serial->state == SERIAL_OTHER)
		fail(EXIT_STATE, "this board holds another serial, '%s'", serial->found);
	if (serial->state != SERIAL_SAME && serial->locked)
		fail(EXIT_STATE, "the OTP area is locked, and holds no serial");

	if (serial->state != SERIAL_SAME)
		serial_check_room(serial, job->chip);

	job->left[STEP_SERIAL] = serial->state != SERIAL_SAME;
	job->left[STEP_OTP_LOCK] = !serial->locked;
}

static void find_steps(struct job *job)
{
	const char *text = job->options->args[0];
	struct chip *chip = job->chip;
	uint32_t state = chip->info.state;
	struct range range;

	/* WPSEL is set only for the sake of a seal. */
	job->protects = job->seal != SEAL_NONE ||
			(state & MXNOR_STATE_WPSEL && chip->info.features & MXNOR_FEATURE_SPB);
	range = job->protects ? chip_range(chip, text) : chip_any_range(chip, text);

	image_open(&job->image, chip, range, job->options->image, true);
	if (job->options->serial)
		find_serial_steps(job);

	chip_read_map(chip);
	job->left[STEP_IMAGE] = image_compare(&job->image);
	job->left[STEP_WPSEL] = job->protects && !(state & MXNOR_STATE_WPSEL);
	job->left[STEP_PROTECT] = job->protects &&
				  chip_bytes_with(chip, range, MXNOR_UNIT_SPB) != range.length;
	job->left[STEP_SEAL] = job->seal != SEAL_NONE &&
			       !(state & (MXNOR_STATE_PASSWORD_MODE | MXNOR_STATE_FROZEN_FOREVER));
}

static void check_steps(const struct job *job)
{
	const struct chip *chip = job->chip;

	image_check_no_bp(&job->image, chip);

	if (job->left[STEP_PROTECT] && chip->info.state & MXNOR_STATE_PASSWORD_MODE)
		fail(EXIT_STATE, "this board is sealed, with another image or range; %s",
		     "see 'mxnor update'");
	if (job->left[STEP_PROTECT] && chip->info.state & MXNOR_STATE_FROZEN)
		fail_ioctl(chip, MXNOR_SET_SPB, EROFS);

	/* Opening it clears all SPBs. After a power cut, a rerun would seal without the others. */
	if (image_bytes_with(&job->image, chip, MXNOR_UNIT_SPB))
		fail(EXIT_STATE, "SPBs protect another image there; run 'mxnor update' first");
}

static void print_target(const struct job *job)
{
	const struct image *image = &job->image;
	FILE *out = job->out;

	fprintf(out, "%s (%s): " RANGE_FORMAT ", partition ", job->chip->spi, job->chip->info.part,
		image->range.offset, image->range.length);
	if (!print_partitions(out, job->chip, image->range, false))
		fputs("none", out);
	fprintf(out, "\nimage %s, %u bytes; ", job->options->image, image->length);
	if (job->options->serial)
		fprintf(out, "serial '%s'; ", job->options->serial);
	fprintf(out, "seal %s\n", seal_names[job->seal]);
}

static void print_plan(struct job *job)
{
	unsigned int count = 0;
	FILE *out = job->out;
	enum step step;

	for (step = 0; step < STEPS; step++)
		if (job->left[step])
			fprintf(out, "  %u. %s%s\n", ++count, steps[step].what,
				steps[step].one_time ? "; this cannot be undone" : "");
	if (!count)
		fputs("  nothing is left to do\n", out);

	if (job->left[STEP_WPSEL])
		fprintf(out, "\n%s\n", wpsel_cost);
	if (job->left[STEP_SEAL]) {
		fprintf(out, "\n%s\nSPBs will protect these ranges, and no others:\n",
			job->seal == SEAL_PASSWORD ? password_cost : forever_cost);
		spbs_mark(job->chip, job->image.range, true);
		print_spbs(out, job->chip, "  ");
	}
}

static void print_string(const char *key, const char *value)
{
	printf("  \"%s\": ", key);
	if (value && *value)
		print_word(stdout, value, true);
	else
		fputs("null", stdout);
	puts(",");
}

/* For the factory's database. Unless it is @done, the steps are only planned. */
static void print_record(const struct job *job, bool done)
{
	const struct image *image = &job->image;
	unsigned int count = 0;
	enum step step;

	puts("{");
	print_string("part", job->chip->info.part);
	print_string("device", job->chip->spi);
	printf("  \"offset\": %u,\n  \"length\": %u,\n  \"partitions\": [", image->range.offset,
	       image->range.length);
	print_partitions(stdout, job->chip, image->range, true);
	printf("],\n  \"image_bytes\": %u,\n", image->length);
	print_string("image_sha256", job->sha256);
	print_string("serial", job->options->serial);
	print_string("seal", seal_names[job->seal]);
	printf("  \"protected\": %s,\n  \"steps\": [", job->protects ? "true" : "false");
	for (step = 0; step < STEPS; step++)
		if (job->left[step])
			print_item(stdout, steps[step].name, count++, true);
	printf("],\n  \"done\": %s\n}\n", done ? "true" : "false");
}

static void take_steps(struct job *job)
{
	enum step step;

	for (step = 0; step < STEPS; step++)
		if (job->left[step] && steps[step].one_time)
			need_one_time(job->chip);
	if (job->left[STEP_PROTECT])
		need_raw_io(job->chip);

	/* On a board that is sealed already, this only checks the password. */
	if (job->seal == SEAL_PASSWORD && !job->left[STEP_SEAL])
		seal_with_password(job->chip, secret());

	for (step = 0; step < STEPS; step++) {
		if (!job->left[step])
			continue;
		fprintf(job->out, "  %s\n", steps[step].what);
		fflush(job->out);
		steps[step].take(job);
	}
}

void cmd_provision(struct chip *chip, const struct options *options)
{
	struct job job = { .chip = chip, .options = options, .out = options->json ? stderr : stdout };

	check_request(&job);
	find_steps(&job);
	check_steps(&job);
	if (job.seal == SEAL_PASSWORD && (options->irreversible || has_password_option(options)))
		read_new_password(options, secret());
	if (options->json && !image_sha256(&job.image, job.sha256)) {
		fputs("mxnor: warning: sha256sum does not run, so the record lacks the hash\n", stderr);
		*job.sha256 = '\0';
	}

	print_target(&job);
	if (options->irreversible)
		take_steps(&job);
	else
		print_plan(&job);
	if (options->json)
		print_record(&job, options->irreversible);

	if (!options->irreversible)
		fail(EXIT_UNCONFIRMED, "nothing was changed; add --irreversible=%s to go ahead",
		     chip->info.part);
	fputs(job.seal == SEAL_NONE ? "provisioned, without a seal\n" : "provisioned and sealed\n",
	      job.out);
}
