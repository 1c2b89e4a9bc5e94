// SPDX-License-Identifier: GPL-2.0
/*
 * The ledger: one line of JSON for each run, in a file that several stations may share.
 *
 * The stations agree by locks on single bytes of the file, which need not exist. Byte 0 is for
 * appending. Each serial and address has a byte of its own, which a station holds from its check
 * until its record is written. So stations work side by side, but never on the same value.
 */

#include <fcntl.h>
#include <libgen.h>
#include <unistd.h>

#include "files.h"

#define APPEND_BYTE	0
#define READ_SIZE	(256 * 1024)

/* A record that was appended to an image or a key would spoil every later board. */
static bool begins_as_ledger(int fd)
{
	static const char record[] = "{\"";
	char start[16] = "", *text;
	ssize_t length = read_fully(fd, start, sizeof(start));

	/* Records are UTF-8, so a file that an editor has saved as UTF-16 cannot take one. */
	if (length < 0 || decode_text(start, length, &text) || (u8)start[0] >= 0xfe)
		return false;
	text += strspn(text, "\n ");

	/* The first record may have been torn at any byte. */
	return !strncmp(text, record, strnlen(text, strlen(record)));
}

struct ledger *ledger_open(const char *path)
{
	struct ledger *ledger = allocate(sizeof(*ledger));
	struct stat status;

	ledger->path = path;
	ledger->fd = close_at_end(open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666));
	if (ledger->fd < 0 || fstat(ledger->fd, &status))
		stop(EXIT_USAGE, "cannot open the ledger %s: %s", path, strerror(errno));
	if (!S_ISREG(status.st_mode))
		stop(EXIT_USAGE, "the ledger %s is not a file", path);
	if (!begins_as_ledger(ledger->fd))
		stop(EXIT_USAGE, "%s is no ledger: it does not begin with a record in UTF-8", path);

	return ledger;
}

/* Returns false if another station holds the byte. */
static bool lock_byte(const struct ledger *ledger, int command, off_t byte)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = byte, .l_len = 1 };

	if (!fcntl(ledger->fd, command, &lock))
		return true;
	if (errno != EAGAIN && errno != EACCES)
		stop(EXIT_CHIP, "cannot lock the ledger %s: %s", ledger->path, strerror(errno));

	return false;
}

static off_t byte_of(const char *value)
{
	struct sha256_ctx sha256;

	sha256_init(&sha256);
	sha256_update(&sha256, strlen(value), (const u8 *)value);

	return 1 + strtoll(format_text("%.15s", finish_sha256(&sha256)), NULL, 16);
}

static bool has_text(json_object *object, const char *value)
{
	return json_object_is_type(object, json_type_string) &&
	       !strcmp(json_object_get_string(object), value);
}

/* Does @record tell of a finished board with this serial or, in any field, this address? */
static bool is_taken_by(json_object *record, const struct field *field, const char *value)
{
	json_object *fields =
		json_object_object_get(json_object_object_get(record, "otp"), "fields");
	struct json_object_iter member;

	if (!json_object_get_boolean(json_object_object_get(record, "done")))
		return false;
	if (field->type == FIELD_SERIAL)
		return has_text(json_object_object_get(record, "serial"), value);
	if (!json_object_is_type(fields, json_type_object))
		return false;

	json_object_object_foreachC(fields, member) {
		if (has_text(member.val, value))
			return true;
	}

	return false;
}

static void close_stream(void *stream)
{
	fclose(stream);
}

/*
 * Reserve @value until the command ends. Returns who has it already, or NULL. Only lines that
 * contain the value are parsed, and a line that a power cut has torn is passed over.
 */
const char *ledger_claim(struct ledger *ledger, const struct field *field, const char *value)
{
	char *quoted = (char *)json_line(json_keep(json_text(value))), *line = NULL;
	char *buffer = allocate(READ_SIZE);
	FILE *file = fopen(ledger->path, "re");
	json_object *record = NULL;
	unsigned long number = 0;
	bool taken = false;
	size_t size = 0;

	if (!file)
		stop(EXIT_CHIP, "cannot read the ledger %s: %s", ledger->path, strerror(errno));
	at_end(close_stream, file);
	if (!lock_byte(ledger, F_OFD_SETLK, byte_of(value)))
		return "a board that another station is provisioning";

	*strchr(quoted, '\n') = '\0';
	setvbuf(file, buffer, _IOFBF, READ_SIZE);
	while (!taken && getline(&line, &size, file) > 0) {
		number++;
		if (!strstr(line, quoted))
			continue;
		record = json_tokener_parse(strchr(line, '{') ?: "");
		taken = is_taken_by(record, field, value);
		json_object_put(record);
	}
	free(line);
	if (ferror(file))
		stop(EXIT_CHIP, "cannot read the ledger %s: %s", ledger->path, strerror(errno));

	return taken ? format_text("the finished board of %s:%lu", ledger->path, number) : NULL;
}

void ledger_append(struct ledger *ledger, json_object *record)
{
	const char *line = json_line(record);
	char last = '\n';
	off_t end;

	lock_byte(ledger, F_OFD_SETLKW, APPEND_BYTE);
	end = lseek(ledger->fd, 0, SEEK_END);
	/* A line that a power cut has torn gets its end first, so that it spoils no other. */
	if (end > 0 && pread(ledger->fd, &last, 1, end - 1) == 1 && last != '\n')
		line = format_text("\n%s", line);

	if (end < 0 || !write_fully(ledger->fd, line, strlen(line)) || fsync(ledger->fd) ||
	    (!end && !sync_directory(dirname(format_text("%s", ledger->path)))))
		stop(EXIT_CHIP, "cannot append to the ledger %s: %s", ledger->path,
		     strerror(errno));
}
