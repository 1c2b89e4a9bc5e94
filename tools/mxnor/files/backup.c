// SPDX-License-Identifier: GPL-2.0
/*
 * The format of a backup: one line of JSON, the array, and a line with the SHA-256 of both.
 * Documentation/repair.md lists the keys.
 */

#include <fcntl.h>
#include <unistd.h>

#include "files.h"

#define FORMAT		"mxnor-backup"
#define FORMAT_VERSION	1
#define HEADER_MAX	(512 * 1024)
#define TRAILER		(SHA256_DIGITS + 1)

/* Protection that a cut update still owes the chip counts as set. */
const char *backup_header(const struct observed *seen)
{
	json_object *header = json_keep(json_object_new_object());
	const struct hardware *hw = seen->hw;
	u8 *map = map_copy(hw, seen->board.map);

	for (u32 i = 0; i < hw->size / SECTOR; i++)
		map[i] |= seen->cut.map[i];

	json_put_text(header, "format", FORMAT);
	json_put_number(header, "version", FORMAT_VERSION);
	json_put_origin(header);
	json_put_text(header, "part", hw->name);
	json_put_number(header, "size", hw->size);
	json_put_bool(header, "wpsel", has_state(seen, MXNOR_STATE_WPSEL));
	json_put_bool(header, "tb", has_state(seen, MXNOR_STATE_TB));
	json_put(header, "spbs", json_runs(hw, map, MAP_SPB));
	json_put(header, "locked", json_runs(hw, map, MAP_LOCKED));
	json_put_text(header, "otp", to_hex(seen->otp, hw->otp_size));
	json_put_bool(header, "otp_locked", has_state(seen, MXNOR_STATE_OTP_LOCKED));

	return json_line(header);
}

/* Byte by byte, so that a pipe is left at the start of the array. NULL if it is no backup. */
static const char *read_header(int fd)
{
	char *line = allocate(HEADER_MAX + 1);
	size_t length = 0;

	while (length < HEADER_MAX && read(fd, line + length, 1) == 1 && *line == '{' &&
	       line[length] != '\n')
		length++;

	return *line == '{' && strstr(line, "\"" FORMAT "\"") ? line : NULL;
}

static void parse_otp(json_object *header, u8 *otp)
{
	const char *hex = json_object_get_string(json_member(header, "otp", json_type_string));
	size_t length = OTP_MAX;

	memset(otp, 0xff, OTP_MAX);
	if (*hex && parse_hex(hex, otp, 0, &length))
		stop(EXIT_USAGE, "it is damaged: 'otp' is not hex");
}

void backup_parse_header(const struct hardware *hw, const char *text, struct backup *backup)
{
	json_object *header = json_parse(text);
	s64 size;

	if (json_object_get_int(json_member(header, "version", json_type_int)) != FORMAT_VERSION)
		stop(EXIT_USAGE, "this mxnor reads only version %d", FORMAT_VERSION);
	backup->part = json_object_get_string(json_member(header, "part", json_type_string));
	size = json_object_get_int64(json_member(header, "size", json_type_int));
	if (size != hw->size)
		stop(EXIT_USAGE, "it is of %s, and the chip is %s, which has another size",
		     backup->part, hw->name);

	if (json_object_get_boolean(json_member(header, "wpsel", json_type_boolean)))
		backup->state |= MXNOR_STATE_WPSEL;
	if (json_object_get_boolean(json_member(header, "tb", json_type_boolean)))
		backup->state |= MXNOR_STATE_TB;
	backup->map = map_copy(hw, NULL);
	json_to_map(hw, header, "spbs", backup->map, MAP_SPB);
	json_to_map(hw, header, "locked", backup->map, MAP_LOCKED);
	parse_otp(header, backup->otp);
}

/* The header is checked first, so that a wrong file is refused before a pipe is spooled. */
struct backup *backup_open(const struct hardware *hw, const char *path)
{
	const char *what = format_text("the backup %s", path), *header;
	struct backup *backup = allocate(sizeof(*backup));
	int fd = open_input(path, what);
	char trailer[TRAILER + 1] = "";
	struct sha256_ctx sha256;

	stop_context(path);
	header = isatty(fd) ? NULL : read_header(fd);
	if (!header)
		stop(EXIT_USAGE, "it is no backup of mxnor; for an image, see 'mxnor write'");
	backup_parse_header(hw, header, backup);

	backup->image = image_adopt(fd, path, what, hw->size + TRAILER);
	if (backup->image->length != hw->size + TRAILER)
		stop(EXIT_USAGE, "it is cut short or damaged: it is too %s",
		     backup->image->length < hw->size + TRAILER ? "short" : "long");
	backup->image->length = hw->size;
	image_read(backup->image, hw->size, (u8 *)trailer, TRAILER);

	sha256_init(&sha256);
	sha256_update(&sha256, strlen(header), (const u8 *)header);
	image_hash(backup->image, &sha256);
	if (strncmp(finish_sha256(&sha256), trailer, SHA256_DIGITS))
		stop(EXIT_USAGE, "it is damaged: its SHA-256 is not the one at its end");
	stop_context(NULL);

	return backup;
}

static const char *header_of_file(const char *path)
{
	return read_header(close_at_end(open(path, O_RDONLY | O_CLOEXEC)));
}

bool is_backup(const char *path)
{
	return header_of_file(path);
}

/* Has the backup at @path OTP data that this chip lacks? OTP data never goes away. */
bool backup_is_of_another_board(const char *path, const struct observed *seen)
{
	json_object *header;
	const char *text;
	u8 otp[OTP_MAX];

	stop_context(path);
	header = json_parse(header_of_file(path));
	parse_otp(header, otp);
	text = json_object_get_string(json_member(header, "part", json_type_string));
	stop_context(NULL);
	for (u32 i = 0; i < OTP_MAX; i++)
		if (otp[i] != 0xff && otp[i] != seen->otp[i])
			return true;

	return !is_same_part(text, seen->hw->name) || otp_is_of_another_board(otp, seen->otp);
}
