// SPDX-License-Identifier: GPL-2.0
/*
 * mxnor backup, and the format of its file: one line of JSON, the array, and a line with
 * the SHA-256 of both. Documentation/provisioning.md has the keys.
 */

#include <errno.h>
#include <fcntl.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "job.h"
#include "text.h"

#define FORMAT		"mxnor-backup"
#define FORMAT_VERSION	1
#define HEADER_MAX	(512 * 1024)
#define TRAILER		(SHA256_DIGITS + 1)

static const char *draft;		/* becomes the backup once it is complete */

static void remove_draft(void)
{
	if (draft)
		unlink(draft);
}

static _Noreturn void fail_write(const char *path)
{
	fail(EXIT_CHIP, "cannot write %s: %s", path, strerror(errno));
}

/* An earlier backup of that name is replaced only by a complete one. */
static int create(const char *path)
{
	char *name = format_text("%s.XXXXXX", path);
	struct stat existing;
	int fd;

	if (!strcmp(path, "-")) {
		if (isatty(STDOUT_FILENO))
			fail(EXIT_USAGE, "standard output is a terminal");
		return STDOUT_FILENO;
	}
	if (!stat(path, &existing) && !S_ISREG(existing.st_mode))
		fail(EXIT_USAGE, "%s is not a file; for a pipe or a device, use '-'", path);

	fd = mkostemp(name, O_CLOEXEC);
	if (fd < 0)
		fail(EXIT_USAGE, "cannot create %s: %s", path, strerror(errno));
	draft = name;
	atexit(remove_draft);

	return fd;
}

static char *make_header(struct chip *chip)
{
	json_object *header = json_object_new_object();
	struct otp otp = { 0 };

	spbs_begin(chip);
	if (chip->info.features & MXNOR_FEATURE_OTP)
		otp_open(&otp, chip, false);

	json_put_text(header, "format", FORMAT);
	json_put_number(header, "version", FORMAT_VERSION);
	json_put_origin(header);
	json_put_text(header, "part", chip->info.part);
	json_put_number(header, "size", chip->info.size);
	json_put_bool(header, "wpsel", has_state(chip, MXNOR_STATE_WPSEL));
	json_put_bool(header, "tb", has_state(chip, MXNOR_STATE_TB));
	json_put(header, "spbs", json_runs(chip, UNIT_WANTED));
	json_put(header, "locked", json_runs(chip, has_state(chip, MXNOR_STATE_WPSEL) ?
						   MXNOR_UNIT_DPB : UNIT_LOCKS));
	json_put_text(header, "otp", to_hex(otp.stored, otp.size));
	json_put_bool(header, "otp_locked", otp.locked);

	return format_text("%s\n", json_object_to_json_string_ext(header, JSON_C_TO_STRING_PLAIN));
}

void cmd_backup(struct chip *chip, const struct options *options)
{
	const char *path = options->args[0], *header = make_header(chip), *trailer;
	static uint8_t data[CHUNK];
	struct sha256_ctx sha256;
	int fd = create(path);
	struct range piece;

	sha256_init(&sha256);
	sha256_update(&sha256, strlen(header), (const uint8_t *)header);
	if (!write_fully(fd, header, strlen(header)))
		fail_write(path);

	for (piece.offset = 0; piece.offset < chip->info.size; piece.offset += piece.length) {
		progress("reading", piece.offset, chip->info.size);
		piece.length = MIN(chip->info.size - piece.offset, CHUNK);
		flash_read(chip, piece, data);
		sha256_update(&sha256, piece.length, data);
		if (!write_fully(fd, data, piece.length))
			fail_write(path);
	}
	progress_end();

	sha256_digest(&sha256, SHA256_DIGEST_SIZE, data);
	trailer = format_text("%s\n", to_hex(data, SHA256_DIGEST_SIZE));
	if (!write_fully(fd, trailer, TRAILER) || (draft && (fsync(fd) || rename(draft, path))))
		fail_write(path);
	draft = NULL;
}

/* This marks the backup's SPBs as the wanted ones. @text is the first line, without its end. */
void backup_parse_header(struct chip *chip, const char *text, struct saved *saved)
{
	json_object *header = json_tokener_parse(text);
	const char *part;
	size_t i;

	if (json_object_get_int(json_member(header, "version", json_type_int)) != FORMAT_VERSION)
		fail(EXIT_USAGE, "this mxnor reads only version %d", FORMAT_VERSION);
	part = json_object_get_string(json_member(header, "part", json_type_string));
	if (!is_part(chip, part) ||
	    json_object_get_int64(json_member(header, "size", json_type_int)) != chip->info.size)
		fail(EXIT_USAGE, "it is of %s, and the chip is %s", part, chip->info.part);

	*saved = (struct saved){
		.header_length = strlen(text) + 1,
		.wpsel = json_object_get_boolean(json_member(header, "wpsel", json_type_boolean)),
		.tb = json_object_get_boolean(json_member(header, "tb", json_type_boolean)),
		.locked = json_member(header, "locked", json_type_array),
		.otp = json_object_get_string(json_member(header, "otp", json_type_string)),
	};
	for (i = 0; i < json_object_array_length(saved->locked); i++)
		json_to_range(chip, json_object_array_get_idx(saved->locked, i));

	json_mark_wanted(chip, header);
}

/* Check the file, and leave @image as the array within it. */
void backup_open(struct chip *chip, struct image *image, const char *path, struct saved *saved)
{
	char *header = need_memory(calloc(HEADER_MAX + 1, 1)), trailer[TRAILER + 1] = "";

	/* The limit is above any part, so that a backup of another is refused as that. */
	image_open(image, path, "backup", 1U << 30);
	fail_context(path);
	image_read(image, 0, (uint8_t *)header, MIN(image->length, HEADER_MAX));
	header[strcspn(header, "\n")] = '\0';
	if (*header != '{' || !strstr(header, "\"" FORMAT "\""))
		fail(EXIT_USAGE, "it is no backup of mxnor; for an image, see 'mxnor write'");
	backup_parse_header(chip, header, saved);
	free(header);

	if (image->length != saved->header_length + chip->info.size + TRAILER)
		fail(EXIT_USAGE, "it is cut short or damaged: it has %u bytes, not %u",
		     image->length, saved->header_length + chip->info.size + TRAILER);
	image->length -= TRAILER;
	image_read(image, image->length, (uint8_t *)trailer, TRAILER);
	if (strncmp(image_digest(image), trailer, SHA256_DIGITS))
		fail(EXIT_USAGE, "it is damaged: its SHA-256 is not the one at its end");
	fail_context(NULL);

	image->start += saved->header_length;
	image->length = chip->info.size;
}
