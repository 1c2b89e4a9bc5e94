// SPDX-License-Identifier: GPL-2.0
/* Files and words as people save and type them. */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <nettle/base16.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "text.h"

#define WORD_MAX	32
#define TYPOS_MAX	2

/* "-" is standard input. @what is for the messages. */
int open_input(const char *path, const char *what)
{
	static const char *has_stdin;
	int fd;

	if (!strcmp(path, "-")) {
		if (has_stdin)
			fail(EXIT_USAGE, "standard input cannot be both %s and %s", has_stdin,
			     what);
		has_stdin = what;
		return STDIN_FILENO;
	}

	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		fail(EXIT_USAGE, "cannot open %s: %s", what, strerror(errno));

	return fd;
}

/* Returns less than @size only at the end of the file, and -1 on failure. */
ssize_t read_fully(int fd, void *buffer, size_t size)
{
	size_t length = 0;
	ssize_t got = 1;

	while (length < size && (got = read(fd, (char *)buffer + length, size - length)) > 0)
		length += got;

	return got < 0 ? -1 : (ssize_t)length;
}

bool write_fully(int fd, const void *data, size_t length)
{
	size_t done = 0;
	ssize_t put;

	while (done < length && (put = write(fd, (const char *)data + done, length - done)) > 0)
		done += put;

	return done == length;
}

/* Returns the length in UTF-8, or -1. @text has DECODED_SIZE(@length). */
static ssize_t convert(const char *encoding, const char *bytes, size_t length, char *text)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)bytes, *out = text;
	size_t room = 2 * length, result;

	if (converter == (iconv_t)-1)
		return -1;
	result = iconv(converter, &in, &length, &out, &room);
	iconv_close(converter);

	return result == (size_t)-1 ? -1 : out - text;
}

/*
 * Make a string with Unix line ends of a file's @bytes. Returns what is wrong, or NULL.
 * UCS-2 stands in for UTF-16, for which glibc would load a module that small systems lack.
 */
const char *decode_text(const void *bytes, size_t length, char *text)
{
	static const struct {
		const char *mark;
		const char *encoding;
	} marks[] = {
		{ "\xef\xbb\xbf", "UTF-8" }, { "\xff\xfe", "UCS-2LE" }, { "\xfe\xff", "UCS-2BE" },
	};
	ssize_t at, decoded = length;
	char *out = text;
	size_t i;

	memcpy(text, bytes, length);
	for (i = 0; i < ARRAY_SIZE(marks); i++) {
		size_t skip = strlen(marks[i].mark);

		if (length >= skip && !memcmp(bytes, marks[i].mark, skip))
			decoded = convert(marks[i].encoding, (const char *)bytes + skip,
					  length - skip, text);
	}
	if (decoded < 0)
		return "cannot be decoded as its byte-order mark says";
	if (memchr(text, '\0', decoded))
		return "has NUL bytes, so it is binary, UTF-32, or UTF-16 without a byte-order mark";

	text[decoded] = '\0';
	for (at = 0; at < decoded; at++)
		if (text[at] != '\r' || text[at + 1] != '\n')
			*out++ = text[at] == '\r' ? '\n' : text[at];
	*out = '\0';

	return NULL;
}

bool is_utf8(const char *text)
{
	char *copy = need_memory(malloc(DECODED_SIZE(strlen(text))));
	bool valid = convert("UTF-8", text, strlen(text), copy) >= 0;

	free(copy);

	return valid;
}

/*
 * At least @least bytes as hex digits on one line, perhaps after 0x. *@length is the most
 * that may come, and then what came. Returns what is wrong, which repeats none of @text.
 */
const char *parse_hex(const char *text, uint8_t *bytes, size_t least, size_t *length)
{
	struct base16_decode_ctx decoder;
	size_t i, digits;

	while (isspace((unsigned char)*text))
		text++;
	for (digits = strlen(text); digits && isspace((unsigned char)text[digits - 1]);)
		digits--;
	if (!digits)
		return "is empty";
	if (memchr(text, '\n', digits))
		return "has more than one line";
	if (!strncasecmp(text, "0x", 2)) {
		text += 2;
		digits -= 2;
	}

	for (i = 0; i < digits; i++)
		if (!isxdigit((unsigned char)text[i]))
			return isspace((unsigned char)text[i]) ? "contains white space" :
				"has a character that is not a hex digit";
	if (digits < 2 * least)
		return "is too short";
	if (digits > 2 * *length)
		return "is too long";
	if (digits % 2)
		return "has an odd number of digits";

	base16_decode_init(&decoder);
	base16_decode_update(&decoder, length, bytes, digits, text);

	return NULL;
}

char *to_hex(const uint8_t *bytes, size_t length)
{
	char *text = need_memory(calloc(BASE16_ENCODE_LENGTH(length) + 1, 1));

	base16_encode_update(text, length, bytes);

	return text;
}

/* How many letters must be added, dropped or changed. @b is shorter than WORD_MAX. */
static size_t typos(const char *a, const char *b)
{
	size_t row[WORD_MAX], length = strlen(b), i;

	for (i = 0; i <= length; i++)
		row[i] = i;
	for (; *a; a++) {
		size_t diagonal = row[0]++;

		for (i = 1; i <= length; i++) {
			size_t changed = diagonal + (tolower((unsigned char)*a) != b[i - 1]);

			diagonal = row[i];
			row[i] = MIN(changed, MIN(row[i], row[i - 1]) + 1);
		}
	}

	return row[length];
}

/* A question that names the nearest of @known, which ends with NULL; NULL if none is near. */
const char *hint(const char *word, const char *const *known)
{
	size_t least = TYPOS_MAX + 1;
	const char *nearest = NULL;

	for (; *known; known++) {
		if (typos(word, *known) < least) {
			least = typos(word, *known);
			nearest = *known;
		}
	}

	return nearest ? format_text("did you mean '%s'?", nearest) : NULL;
}
