// SPDX-License-Identifier: GPL-2.0
/* Stating a wanted board. It starts as the observed one, and each call names a difference. */

#include <unistd.h>

#include "cli.h"

void want_as_it_is(struct job *job, enum purpose purpose, struct mx_range scope)
{
	struct wanted *wanted = &job->wanted;
	struct observed *seen = &job->seen;
	struct flash *flash = job->flash;
	bool on_desk = job->command->access == ACCESS_NONE;

	/* A journal speaks of the whole chip. */
	if (!on_desk && journal_may_exist(&flash->hw))
		scope = whole_chip(&flash->hw);
	observe_board(flash, seen, scope);
	if (!on_desk)
		observe_journal(flash, seen);
	if (job->command->access == ACCESS_CHANGE)
		seen->no_journal = journal_obstacle();

	wanted->purpose = purpose;
	wanted->board = seen->board;
	wanted->board.map = map_copy(&flash->hw, seen->board.map);
	wanted->permits = job->options.permits;
	wanted->confirmed_part = option(job, OPT_IRREVERSIBLE);
	wanted->has_password = job->options.given & PASSWORD_OPTIONS;
}

void want_state(struct job *job, u32 state, bool set)
{
	job->wanted.named_state |= state;
	job->wanted.board.state = (job->wanted.board.state & ~state) | (set ? state : 0);
}

/* @bit is MAP_SPB or MAP_LOCKED. */
void want_protection(struct job *job, struct mx_range range, u8 bit, bool set)
{
	map_assign(job->wanted.board.map, range, bit, set);
	map_assign(job->wanted.board.map, range, bit == MAP_SPB ? MAP_NAMED_SPB : MAP_NAMED_LOCK,
		   true);
}

/* The protection that a cut has cost the chip. Call this before naming any. */
void want_what_is_owed(struct job *job)
{
	for (u32 i = 0; i < job->flash->hw.size / SECTOR; i++)
		job->wanted.board.map[i] |= job->seen.cut.map[i];
}

void want_also_protected(struct job *job)
{
	const struct words *ranges = &job->options.also_protect;
	const struct flash *flash = job->flash;

	for_each(text, ranges->word, ranges->count) {
		struct mx_range range = find_range(&flash->hw, flash->window, *text);

		if (job->wanted.purpose == TO_PROVISION)
			want_entry(job, (struct entry){ .name = *text, .range = range,
							.protection = PROTECT_SPB });
		else
			want_protection(job, range, MAP_SPB, true);
	}
}

static void open_image(const struct job *job, struct entry *entry)
{
	const char *what = format_text("the image %s", entry->path), *digest;
	struct image *image = image_adopt(open_input(entry->path, what), entry->path, what,
					  entry->range.len);

	if (image->length > entry->range.len)
		stop(EXIT_USAGE, "%s is larger than the range, which has 0x%x bytes", what,
		     entry->range.len);
	if (!image->length)
		stop(EXIT_USAGE, "%s is empty", what);
	if (entry->length && entry->length != image->length)
		stop(EXIT_USAGE, "%s has %u bytes, not %u", what, image->length, entry->length);
	if (image->piped && !entry->sha256 && !entry->raw && job->wanted.purpose != TO_VERIFY)
		stop(EXIT_USAGE,
		     "%s is a pipe, which may have been cut short; give its --sha256, or --raw to take it as it is",
		     what);

	entry->contents = CONTENTS_IMAGE;
	entry->image = image;
	entry->length = image->length;
	entry->kind = image_kind(image);
	if (!entry->sha256 && !(job->options.given & (OPT(JSON) | OPT(LEDGER))) &&
	    job->command->access != ACCESS_NONE)
		return;

	digest = image_digest(image);
	if (strcmp(digest, entry->sha256 ?: digest))
		stop(EXIT_USAGE, "%s is damaged, cut short or another file: its SHA-256 is %s",
		     entry->path, digest);
	entry->sha256 = digest;
}

/* With a digest and a length, one board file also serves where the image file is not at hand. */
static void find_contents(const struct job *job, struct entry *entry)
{
	bool has_digest = entry->sha256 && entry->length;

	if (entry->path &&
	    !(has_digest && entry->where && access(entry->path, F_OK) && errno == ENOENT))
		return open_image(job, entry);

	entry->path = NULL;
	entry->contents = has_digest ? CONTENTS_DIGEST : CONTENTS_ANY;
	if (entry->length > entry->range.len)
		stop(EXIT_USAGE, "the length is larger than the range, which has 0x%x bytes",
		     entry->range.len);
}

/* The pointer holds until the next entry is added. */
struct entry *want_entry(struct job *job, struct entry entry)
{
	struct wanted *wanted = &job->wanted;
	struct entry *added = APPEND(wanted->entries, wanted->n_entries);

	*added = entry;
	if (!added->image)
		find_contents(job, added);

	if (entry.protection == PROTECT_SPB || entry.protection == PROTECT_LOCK)
		want_protection(job, entry.range,
				entry.protection == PROTECT_SPB ? MAP_SPB : MAP_LOCKED, true);
	if (entry.protection == PROTECT_SPB && wanted->purpose == TO_PROVISION)
		want_state(job, MXNOR_STATE_WPSEL, true);

	return added;
}

/* Without a board file, the job is one range. */
struct entry entry_from_options(struct job *job, enum protection protection)
{
	const char *sha256 = option(job, OPT_SHA256);

	if (!option(job, OPT_IMAGE) && !sha256 && job->command->access == ACCESS_CHANGE)
		stop(EXIT_USAGE, "name the image with --image=FILE");
	if (option(job, OPT_LENGTH) && !option_number(&job->options, OPT_LENGTH))
		stop(EXIT_USAGE, "--length cannot be 0");

	return (struct entry){
		.name = job->args[0] ?: job->device ?: job->flash->hw.device,
		.range = named_range(job, job->args[0]),
		.protection = protection,
		.path = option(job, OPT_IMAGE),
		.sha256 = sha256 ? parse_sha256(sha256) : NULL,
		.length = option_number(&job->options, OPT_LENGTH),
		.raw = option(job, OPT_RAW),
		.keep_rest = option(job, OPT_KEEP_REST),
	};
}

static bool is_chosen(const struct job *job, const struct entry *entry)
{
	for_each(name, job->chosen.word, job->chosen.count) {
		if (strcmp(*name, entry->name))
			continue;
		if (entry->updated_by)
			refuse(RULE_ONE_BOARD, EXIT_STATE, "%s is for %s to update; use that",
			       entry->name, entry->updated_by);
		if (entry->initial)
			refuse(RULE_ONE_BOARD, EXIT_STATE,
			       "%s is initial, so its data belongs to the board; to replace it, use 'mxnor write'",
			       entry->name);
		return true;
	}

	return !job->chosen.count;
}

/* An entry that was not chosen keeps its data. It is still protected as the file says. */
void want_board_file(struct job *job)
{
	const struct hardware *hw = &job->flash->hw;

	for_each(line, job->file->entries, job->file->n_entries) {
		struct entry entry = *line;

		stop_context(entry.where);
		if (!entry.range.len && hw->external && !hw->n_partitions)
			stop(EXIT_USAGE,
			     "nothing says where %s is; give it a 'range', or add --dtb",
			     entry.name);
		entry.range =
			find_range(hw, whole_chip(hw),
				   !entry.range.len ? entry.name :
						      format_text(RANGE_FORMAT, entry.range.start,
								  entry.range.len));
		if (!is_chosen(job, &entry) ||
		    (entry.initial && job->wanted.purpose != TO_PROVISION)) {
			entry.path = NULL;
			entry.sha256 = NULL;
			entry.length = 0;
		}
		want_entry(job, entry);
	}
	stop_context(NULL);
}

/* @name ends at any "=". */
static void set_field(struct wanted *wanted, const char *name, const char *value)
{
	size_t length = strcspn(name, "=");

	for_each(field, wanted->fields, wanted->n_fields)
		if (strlen(field->name) == length && !memcmp(field->name, name, length))
			return field_set(field, value);

	stop(EXIT_USAGE, "no board file has an OTP field '%.*s'", (int)length, name);
}

/* The fields of the board file, or else a serial, with their values from the command line. */
void want_fields(struct job *job)
{
	bool from_file = follows_board_file(job);
	const struct words *set = &job->options.set;
	struct wanted *wanted = &job->wanted;
	bool lock = from_file ? job->file->lock_otp : !!option(job, OPT_SERIAL);

	if (from_file) {
		wanted->fields = job->file->fields;
		wanted->n_fields = job->file->n_fields;
	} else if (option(job, OPT_SERIAL)) {
		*APPEND(wanted->fields, wanted->n_fields) = serial_field();
	}

	if (option(job, OPT_SERIAL))
		set_field(wanted, "serial", option(job, OPT_SERIAL));
	for_each(text, set->word, set->count) {
		if (!strchr(*text, '='))
			stop(EXIT_USAGE, "--set takes NAME=VALUE");
		set_field(wanted, *text, strchr(*text, '=') + 1);
	}

	if (lock && (wanted->purpose == TO_PROVISION || wanted->purpose == TO_VERIFY))
		want_state(job, MXNOR_STATE_OTP_LOCKED, true);
	if (wanted->n_fields) {
		flash_need_full_level(job->flash);
		observe_otp(job->flash, &job->seen);
	}
}
