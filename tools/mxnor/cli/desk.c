// SPDX-License-Identifier: GPL-2.0
/* mxnor check and mxnor image: the plan of "provision" for a new chip, made without hardware. */

#include "cli.h"

/* A value that only the line knows gets a stand-in, so that its place can be checked. */
static void fill_in_values(struct wanted *wanted)
{
	for_each(field, wanted->fields, wanted->n_fields) {
		if (field->value)
			continue;
		field->value = "(for each board)";
		field->bytes = memset(allocate(field->range.len), 2 * (field - wanted->fields),
				      field->range.len);
	}
}

static void plan_new_chip(struct job *job)
{
	struct wanted *wanted = &job->wanted;

	if (!job->file)
		stop(EXIT_USAGE, "name the board file with --board=FILE");

	stop_context(job->file->part_where);
	job->flash = desk_open(job->file->part);
	stop_context(NULL);
	take_layout(job);

	wanted->seal = job->file->seal;
	want_as_it_is(job, TO_PROVISION, whole_chip(&job->flash->hw));
	want_board_file(job);
	want_fields(job);
	fill_in_values(wanted);
	plan_job(job);
}

/* The serial is followed by one unwritten byte, and may grow until the next field. */
static void print_room_for_serial(const struct job *job)
{
	const struct wanted *wanted = &job->wanted;
	u32 end = job->seen.hw->otp_size;
	bool has_serial = false;

	for_each(field, wanted->fields, wanted->n_fields) {
		has_serial |= field->type == FIELD_SERIAL;
		if (field->range.start > SERIAL_OFFSET)
			end = min(end, field->range.start);
	}
	if (has_serial)
		printf("The serial may have up to %u characters.\n",
		       min_t(u32, end - SERIAL_OFFSET - 1, SERIAL_MAX));
}

void cmd_check(struct job *job)
{
	plan_new_chip(job);
	print_job(job);
	print_room_for_serial(job);
	print_plan(job);
	printf("\n%s has no mistakes\n", job->file->path);
}

static void write_chunk(const struct wanted *wanted, struct output *output, u32 start, u8 *data)
{
	memset(data, 0xff, CHUNK);
	for_each(entry, wanted->entries, wanted->n_entries) {
		struct mx_range piece = mx_intersection(entry->range, RANGE(start, CHUNK));

		if (piece.len && entry->contents == CONTENTS_IMAGE)
			entry_read(entry, piece, data + piece.start % CHUNK);
	}
	output_write(output, data, CHUNK);
}

static void spare_input(const char *output, const char *input)
{
	struct stat a, b;

	if (input && !stat(output, &a) && !stat(input, &b) && a.st_dev == b.st_dev &&
	    a.st_ino == b.st_ino)
		stop(EXIT_USAGE, "the output would replace %s, which this command reads", input);
}

/* The digests are printed as a board file takes them. */
void cmd_image(struct job *job)
{
	const char *path = option(job, OPT_OUTPUT);
	const struct wanted *wanted = &job->wanted;
	FILE *out = path && !strcmp(path, "-") ? stderr : stdout;
	u8 *data = allocate(CHUNK);
	struct output *output;
	off_t replaced;

	if (!path)
		stop(EXIT_USAGE, "say where the image goes with --output=FILE");
	plan_new_chip(job);
	for_each(entry, wanted->entries, wanted->n_entries) {
		stop_context(entry->where);
		if (entry->contents == CONTENTS_DIGEST)
			stop(EXIT_USAGE, "the image of %s is not at hand, only its digest",
			     entry->name);
		spare_input(path, entry->path);
	}
	stop_context(NULL);
	spare_input(path, job->file->path);
	spare_input(path, option(job, OPT_DTB));
	replaced = output_would_replace(path);
	if (replaced && (replaced < CHUNK || replaced & (replaced - 1)))
		stop(EXIT_USAGE,
		     "the output would replace %s, which by its size is no image of a chip; choose another name, or remove that file",
		     path);

	output = output_open(path);
	for (u32 at = 0; at < job->seen.hw->size; at += CHUNK)
		write_chunk(wanted, output, at, data);
	for_each(entry, wanted->entries, wanted->n_entries)
		if (entry->image)
			image_check_unchanged(entry->image);
	output_close(output);

	for_each(entry, wanted->entries, wanted->n_entries)
		if (entry->image)
			fprintf(out, "%s: sha256 = \"%s\"; length = %u;\n",
				describe_range(job->seen.hw, entry->range), entry->sha256,
				entry->length);
	fprintf(out, "%s: %u bytes, SHA-256 %s\n", path, job->seen.hw->size,
		finish_sha256(&output->sha256));
}
