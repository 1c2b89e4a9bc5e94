// SPDX-License-Identifier: GPL-2.0
/* Text files, words and digests as people save and type them. */

#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

#include "files.h"

#define WORD_MAX	32
#define TYPOS_MAX	2

static const char *has_stdin;

static void release_stdin(void *unused)
{
	has_stdin = NULL;
}

/* "-" is standard input. @what is for the messages. */
int open_input(const char *path, const char *what)
{
	int fd;

	if (!strcmp(path, "-")) {
		if (has_stdin)
			stop(EXIT_USAGE, "standard input cannot be both %s and %s", has_stdin,
			     what);
		has_stdin = what;
		at_end(release_stdin, &has_stdin);
		return STDIN_FILENO;
	}

	fd = close_at_end(open(path, O_RDONLY | O_CLOEXEC));
	if (fd < 0)
		stop(EXIT_USAGE, "cannot open %s: %s", what, strerror(errno));

	return fd;
}

/* Returns the length in UTF-8, or -1. @text has room for twice @length. */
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
 *
 * Windows saves text with a byte-order mark. iconv's "UTF-16" would read the mark by itself, but
 * glibc has that converter in a module, which small systems and static programs lack.
 */
const char *decode_text(const void *bytes, size_t length, char **text)
{
	char *in = memcpy(allocate(2 * length + 1), bytes, length), *out = in;
	bool little = !strncmp(in, "\xff\xfe", 2);
	ssize_t decoded = length;

	*text = out;
	if (little || !strncmp(in, "\xfe\xff", 2))
		decoded = convert(little ? "UCS-2LE" : "UCS-2BE", bytes, length, in);
	if (decoded < 0)
		return "cannot be decoded as its byte-order mark says";
	if (memchr(in, '\0', decoded))
		return "has NUL bytes, so it is binary, UTF-32, or UTF-16 without a byte-order mark";

	in[decoded] = '\0';
	for (in += str_has_prefix(in, "\xef\xbb\xbf"); *in; in++)
		if (*in != '\r' || in[1] != '\n')
			*out++ = *in == '\r' ? '\n' : *in;
	*out = '\0';

	return NULL;
}

bool is_utf8(const char *text)
{
	return convert("UTF-8", text, strlen(text), allocate(2 * strlen(text))) >= 0;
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
			row[i] = min(changed, min(row[i], row[i - 1]) + 1);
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

/* The digest in hex. */
char *finish_sha256(struct sha256_ctx *sha256)
{
	u8 digest[SHA256_DIGEST_SIZE];

	NETTLE_DIGEST(sha256_digest, sha256, digest);

	return to_hex(digest, sizeof(digest));
}

/* A digest as the user has typed it, in the form that finish_sha256() gives. */
char *parse_sha256(const char *digits)
{
	u8 digest[SHA256_DIGEST_SIZE];
	size_t length = sizeof(digest);
	const char *problem = parse_hex(digits, digest, length, &length);

	if (problem)
		stop(EXIT_USAGE, "the SHA-256 %s; it must be %d hex digits", problem,
		     SHA256_DIGITS);

	return to_hex(digest, length);
}
