// SPDX-License-Identifier: GPL-2.0
/* An image file, and whether it is one. */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "image.h"
#include "text.h"

#define SNIFFED		128
#define HEX_DIGITS	"0123456789ABCDEFabcdef"

static uint8_t buffer[CHUNK];

/* All is checked before the flash changes, so what can be read only once is kept in a file. */
static void spool(struct image *image, const char *what, uint32_t limit)
{
	const char *dir = getenv("TMPDIR") ?: "/tmp";
	char *path = format_text("%s/mxnor-XXXXXX", dir);
	int copy = mkostemp(path, O_CLOEXEC);
	uint64_t length = 0;
	ssize_t got;

	if (copy >= 0)
		unlink(path);
	while (length <= limit && (got = read_fully(image->fd, buffer, sizeof(buffer)))) {
		if (got < 0)
			fail(EXIT_USAGE, "cannot read %s: %s", what, strerror(errno));
		if (copy < 0 || !write_fully(copy, buffer, got))
			fail(EXIT_CHIP, "cannot keep a copy of %s in %s: %s; set TMPDIR", what, dir,
			     strerror(errno));
		length += got;
	}
	image->fd = copy;
	fstat(copy, &image->status);
}

/* @noun is for the messages. */
void image_open(struct image *image, const char *path, const char *noun, uint32_t limit)
{
	const char *what = format_text("the %s %s", noun, path);

	*image = (struct image){ .path = path, .fd = open_input(path, what) };
	if (isatty(image->fd) || fstat(image->fd, &image->status))
		fail(EXIT_USAGE, "%s is neither a file nor a pipe", what);

	image->piped = S_ISFIFO(image->status.st_mode) || S_ISSOCK(image->status.st_mode);
	if (S_ISREG(image->status.st_mode))
		image->start = lseek(image->fd, 0, SEEK_CUR);
	else
		spool(image, what, limit);

	if (image->status.st_size - image->start > limit)
		fail(EXIT_USAGE, "%s is larger than the range, which has 0x%x bytes", what, limit);
	if (image->status.st_size <= image->start)
		fail(EXIT_USAGE, "%s is empty", what);
	image->length = image->status.st_size - image->start;
}

void image_read(const struct image *image, uint32_t at, uint8_t *data, uint32_t length)
{
	ssize_t got = pread(image->fd, data, length, image->start + at);

	if (got != (ssize_t)length)
		fail(EXIT_CHIP, "cannot read %s: %s", image->path,
		     got < 0 ? strerror(errno) : "it has become shorter");
}

const char *image_digest(struct image *image)
{
	uint8_t digest[SHA256_DIGEST_SIZE];
	struct sha256_ctx sha256;
	uint32_t at, length;

	if (image->sha256)
		return image->sha256;

	sha256_init(&sha256);
	for (at = 0; at < image->length; at += length) {
		progress("hashing", at, image->length);
		length = MIN(image->length - at, CHUNK);
		image_read(image, at, buffer, length);
		sha256_update(&sha256, length, buffer);
	}
	progress_end();
	sha256_digest(&sha256, sizeof(digest), digest);
	image->sha256 = to_hex(digest, sizeof(digest));

	return image->sha256;
}

void image_check_digest(struct image *image, const char *digits)
{
	uint8_t digest[SHA256_DIGEST_SIZE];
	size_t length = sizeof(digest);
	const char *problem = parse_hex(digits, digest, length, &length);

	if (problem)
		fail(EXIT_USAGE, "the SHA-256 %s; it must be %d hex digits", problem,
		     SHA256_DIGITS);
	if (strcmp(image_digest(image), to_hex(digest, length)))
		fail(EXIT_USAGE, "%s is damaged, cut short or another file: its SHA-256 is %s",
		     image->path, image->sha256);
}

static const char *text_disguise(const char *text)
{
	static const char *const markup[] = { "<!doctype", "<html", "<head", "<!--", "<?xml" };
	size_t i;

	while (isspace((unsigned char)*text))
		text++;
	if (text[0] == ':' && strspn(text + 1, HEX_DIGITS) >= 10)
		return "an Intel HEX file";
	if (text[0] == 'S' && strspn(text + 1, HEX_DIGITS) >= 9)
		return "a Motorola S-record file";
	if (!strncmp(text, "version https://git-lfs", 23))
		return "a Git LFS pointer";
	if (text[0] == '{' && strstr(text, "\"mxnor-backup\""))
		return "a backup of mxnor";
	for (i = 0; i < ARRAY_SIZE(markup); i++)
		if (!strncasecmp(text, markup[i], strlen(markup[i])))
			return "an HTML or XML page";

	return NULL;
}

/* What people pass by mistake: a packed image, its text form, or a server's error page. */
const char *image_disguise(const uint8_t *start, size_t length)
{
	static const struct {
		const char *magic;
		const char *name;
	} packed[] = {
		{ "\x1f\x8b\x08", "a gzip file" }, { "\3757zXZ", "an xz file" },
		{ "\x28\xb5\x2f\xfd", "a zstd file" }, { "BZh9", "a bzip2 file" },
		{ "PK\3\4", "a zip file" },
	};
	char text[DECODED_SIZE(SNIFFED)];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(packed); i++)
		if (length >= strlen(packed[i].magic) &&
		    !memcmp(start, packed[i].magic, strlen(packed[i].magic)))
			return packed[i].name;

	return decode_text(start, MIN(length, SNIFFED), text) ? NULL : text_disguise(text);
}

static bool is_filled_with(const struct image *image, uint8_t value)
{
	uint32_t at, length;

	for (at = 0; at < image->length; at += length) {
		length = MIN(image->length - at, CHUNK);
		image_read(image, at, buffer, length);
		if (!is_all(buffer, length, value))
			return false;
	}

	return true;
}

void image_check_plausible(const struct image *image)
{
	uint32_t length = MIN(image->length, SNIFFED);
	uint8_t start[SNIFFED];

	image_read(image, 0, start, length);
	if (image_disguise(start, length))
		fail(EXIT_USAGE, "the image %s is %s; to write it just as it is, use %s",
		     image->path, image_disguise(start, length), "--raw, or 'raw' in a board file");
	if ((*start == 0xff || !*start) && is_filled_with(image, *start))
		fail(EXIT_USAGE, "the image %s is blank: every byte is %02Xh", image->path, *start);
}

/* The file is read more than once, and its digest holds only for what was there at first. */
void image_check_unchanged(const struct image *image)
{
	struct stat now;

	if (fstat(image->fd, &now) || now.st_size != image->status.st_size ||
	    now.st_mtim.tv_sec != image->status.st_mtim.tv_sec ||
	    now.st_mtim.tv_nsec != image->status.st_mtim.tv_nsec)
		fail(EXIT_CHIP, "%s has changed while it was in use", image->path);
}
