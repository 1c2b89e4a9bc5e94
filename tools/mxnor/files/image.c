// SPDX-License-Identifier: GPL-2.0
/* An image file, which is read in pieces. */

#include <fcntl.h>
#include <unistd.h>

#include "files.h"

#define UBI_MAGIC	"UBI#"
/* No NOR flash has larger erase blocks, and an image for NAND has smaller ones than this. */
#define UBI_BLOCK_MAX	SZ_2M

static u8 buffer[CHUNK];

/* All is checked before the flash changes, so what can be read only once is kept in a file. */
static void spool(struct image *image, const char *what, u32 limit)
{
	const char *dir = getenv("TMPDIR") ?: "/tmp";
	char *path = format_text("%s/mxnor-XXXXXX", dir);
	int copy = close_at_end(mkostemp(path, O_CLOEXEC));
	u64 length = 0;
	ssize_t got;

	if (copy >= 0)
		unlink(path);
	while (length <= limit && (got = read_fully(image->fd, buffer, sizeof(buffer)))) {
		if (got < 0)
			stop(EXIT_USAGE, "cannot read %s: %s", what, strerror(errno));
		if (copy < 0 || !write_fully(copy, buffer, got))
			stop(EXIT_CHIP, "cannot keep a copy of %s in %s: %s; set TMPDIR", what, dir,
			     strerror(errno));
		length += got;
	}
	image->fd = copy;
	fstat(copy, &image->status);
}

/*
 * Take what is left to read of @fd. A length above @limit only says that there is too much,
 * and is for the caller to refuse.
 */
struct image *image_adopt(int fd, const char *path, const char *what, u32 limit)
{
	struct image *image = allocate(sizeof(*image));

	*image = (struct image){ .path = path, .fd = fd };
	if (isatty(fd) || fstat(fd, &image->status))
		stop(EXIT_USAGE, "%s is neither a file nor a pipe", what);

	image->piped = S_ISFIFO(image->status.st_mode) || S_ISSOCK(image->status.st_mode);
	if (S_ISREG(image->status.st_mode))
		image->start = lseek(fd, 0, SEEK_CUR);
	else
		spool(image, what, limit);
	image->length = clamp_t(s64, image->status.st_size - image->start, 0, limit + 1);

	return image;
}

void image_read(const struct image *image, u32 at, u8 *data, u32 length)
{
	ssize_t got = pread(image->fd, data, length, image->start + at);

	if (got != (ssize_t)length)
		stop(EXIT_CHIP, "cannot read %s: %s", image->path,
		     got < 0 ? strerror(errno) : "it has become shorter");
}

void image_hash(const struct image *image, struct sha256_ctx *sha256)
{
	for (u32 at = 0; at < image->length; at += CHUNK) {
		u32 length = min(image->length - at, CHUNK);

		progress("hashing", at, image->length);
		image_read(image, at, buffer, length);
		sha256_update(sha256, length, buffer);
	}
	progress_end();
}

const char *image_digest(const struct image *image)
{
	struct sha256_ctx sha256;

	sha256_init(&sha256);
	image_hash(image, &sha256);

	return finish_sha256(&sha256);
}

static bool is_filled_with(const struct image *image, u8 value)
{
	for (u32 at = 0; at < image->length; at += CHUNK) {
		u32 length = min(image->length - at, CHUNK);

		image_read(image, at, buffer, length);
		if (!is_all(buffer, length, value))
			return false;
	}

	return true;
}

/* UBI starts every erase block with a header, so the second header shows the block size. */
static u32 ubi_erase_size(const struct image *image)
{
	char magic[sizeof(UBI_MAGIC)] = "";

	for (u32 size = SECTOR; size <= UBI_BLOCK_MAX && size + 4 <= image->length; size *= 2) {
		image_read(image, size, (u8 *)magic, 4);
		if (!strcmp(magic, UBI_MAGIC))
			return size;
	}

	return 0;
}

struct kind image_kind(const struct image *image)
{
	u32 length = min_t(u32, image->length, SNIFFED);
	u8 start[SNIFFED] = { 0 };

	image_read(image, 0, start, length);
	if ((*start == 0xff || !*start) && is_filled_with(image, *start))
		return (struct kind){ format_text("blank: every byte is %02Xh", *start) };
	if (!memcmp(start, UBI_MAGIC, 4))
		return (struct kind){ .ubi_erase_size = ubi_erase_size(image) };

	return sniff_kind(start, length);
}

/* The file is read more than once, and its checks hold only for what was there at first. */
void image_check_unchanged(const struct image *image)
{
	struct stat now;

	if (fstat(image->fd, &now) || now.st_size != image->status.st_size ||
	    now.st_mtim.tv_sec != image->status.st_mtim.tv_sec ||
	    now.st_mtim.tv_nsec != image->status.st_mtim.tv_nsec)
		stop(EXIT_CHIP, "%s has changed while it was in use", image->path);
}

/* What @piece of the entry's range is to hold: the image, and blank bytes after it. */
void entry_read(const struct entry *entry, struct mx_range piece, u8 *data)
{
	u32 length = mx_intersection(piece, RANGE(entry->range.start, entry->length)).len;

	if (length)
		image_read(entry->image, piece.start - entry->range.start, data, length);
	memset(data + length, 0xff, piece.len - length);
}
