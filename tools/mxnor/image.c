// SPDX-License-Identifier: GPL-2.0
/* An image file, and making a range of the flash hold it. */

#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "image.h"

/* Erase blocks that differ are rewritten together up to this, the chip's quickest erase. */
#define PIECE_MAX	(64U * 1024)
/* Locks are exact to this, whatever the erase block. */
#define SECTOR		(4U * 1024)

static void *allocate(void *old, size_t size)
{
	void *memory = realloc(old, size);

	if (!memory)
		fail(EXIT_CHIP, "out of memory");

	return memory;
}

/* It may be a pipe, so its size is not known before. */
static void read_whole(struct image *image, const char *path)
{
	FILE *file = fopen(path, "re");
	size_t got;

	if (!file)
		fail(EXIT_USAGE, "cannot open the image %s: %s", path, strerror(errno));

	do {
		image->data = allocate(image->data, image->length + PIECE_MAX);
		got = fread(image->data + image->length, 1, PIECE_MAX, file);
		image->length += got;
		if (image->length > image->range.length)
			fail(EXIT_USAGE, "the image %s is larger than the range, which has 0x%x bytes",
			     path, image->range.length);
	} while (got);

	if (ferror(file))
		fail(EXIT_USAGE, "cannot read the image %s: %s", path, strerror(errno));
	fclose(file);

	if (!image->length)
		fail(EXIT_USAGE, "the image %s is empty", path);
	if (is_all(image->data, image->length, 0xff) || is_all(image->data, image->length, 0x00))
		fail(EXIT_USAGE, "the image %s is blank: every byte is %02Xh", path, image->data[0]);
}

/* Open an MTD device that holds all of the range: the one that was named, if it does. */
static void open_mtd(struct image *image, const struct chip *chip, bool writable)
{
	const char *path = chip->device;
	struct range window = chip->window;
	struct mtd_info_user info;
	char other[32];
	size_t i;

	for (i = 0; i < chip->n_partitions; i++) {
		if (range_common(window, image->range) == image->range.length)
			break;
		window = chip->partitions[i].range;
		snprintf(other, sizeof(other), "/dev/mtd%u", chip->partitions[i].index);
		path = other;
	}

	image->fd = open(path, (writable ? O_RDWR : O_RDONLY) | O_CLOEXEC);
	if (image->fd < 0 || ioctl(image->fd, MEMGETINFO, &info))
		fail(EXIT_PERMISSION, "%s: %s; it needs root%s", path, strerror(errno),
		     writable ? ", and a partition that is not read-only" : "");

	image->start = image->range.offset - window.offset;
	image->block = info.erasesize;
	image->n_blocks = howmany(image->length, image->block);
}

/* @range counts from the start of the chip. */
void image_open(struct image *image, const struct chip *chip, struct range range,
		const char *path, bool writable)
{
	*image = (struct image){ .range = range };
	read_whole(image, path);
	open_mtd(image, chip, writable);

	if (writable && (range.offset % image->block || image->n_blocks * image->block > range.length))
		fail(EXIT_USAGE, "the range is not whole erase blocks, of 0x%x bytes", image->block);

	image->differs = allocate(NULL, image->n_blocks * sizeof(*image->differs));
	image->copy = allocate(NULL, image->block);
}

/* The rest of the last sector must be blank, or a file that was cut short would pass. */
static bool block_differs(const struct image *image, uint32_t block)
{
	uint32_t at = block * image->block, length = MIN(image->block, image->length - at);
	uint32_t padded = MIN(roundup(length, SECTOR), image->range.length - at);

	if (pread(image->fd, image->copy, padded, image->start + at) != (ssize_t)padded)
		fail(EXIT_CHIP, "cannot read 0x%x: %s; the kernel log has the cause",
		     image->range.offset + at, strerror(errno));

	return memcmp(image->copy, image->data + at, length) ||
	       !is_all(image->copy + length, padded - length, 0xff);
}

/* Find the erase blocks that do not hold their part of the image. Returns how many. */
uint32_t image_compare(struct image *image)
{
	uint32_t block;

	image->n_differing = 0;
	for (block = 0; block < image->n_blocks; block++) {
		progress("comparing", block, image->n_blocks);
		image->differs[block] = block_differs(image, block);
		image->n_differing += image->differs[block];
	}
	progress_end();

	return image->n_differing;
}

/* Step through the blocks that differ, a few at a time. @piece starts zeroed. */
bool image_next_piece(const struct image *image, struct range *piece)
{
	uint32_t block = 0;

	if (piece->length)
		block = (piece->offset + piece->length - image->range.offset) / image->block;
	while (block < image->n_blocks && !image->differs[block])
		block++;

	*piece = (struct range){ image->range.offset + block * image->block, 0 };
	for (; block < image->n_blocks && image->differs[block]; block++) {
		piece->length += image->block;
		if (!((piece->offset + piece->length) % PIECE_MAX))
			break;
	}

	return piece->length;
}

/* How many of the bytes to rewrite lie in units that have one of @flags. */
uint32_t image_bytes_with(const struct image *image, const struct chip *chip, uint32_t flags)
{
	struct range piece = { 0 };
	uint32_t bytes = 0;

	while (image_next_piece(image, &piece))
		bytes += chip_bytes_with(chip, piece, flags);

	return bytes;
}

/* Block protection is the board's choice, and lasts. Only volatile locks are lifted here. */
void image_check_no_bp(const struct image *image, const struct chip *chip)
{
	if (!(chip->info.state & MXNOR_STATE_WPSEL) &&
	    image_bytes_with(image, chip, MXNOR_UNIT_BP | MXNOR_UNIT_PARTIAL))
		fail(EXIT_STATE, "block protection covers the image; run flash_unlock first");
}

/* Take the units to rewrite out of the map of SPBs. Returns whether any had one. */
bool image_unmark_spbs(const struct image *image, struct chip *chip)
{
	struct range piece = { 0 };
	bool had = false;

	while (image_next_piece(image, &piece))
		had |= spbs_mark(chip, piece, false);

	return had;
}

/* @at counts from the start of the image. */
static int request(const struct image *image, unsigned long command, uint32_t at, uint32_t length)
{
	return ioctl(image->fd, command, &(struct erase_info_user){ image->start + at, length });
}

/* Returns what failed, with errno set, or NULL. */
static const char *erase_and_write(const struct image *image, uint32_t at, uint32_t length)
{
	if (request(image, MEMERASE, at, length))
		return "erase";

	length = MIN(length, image->length - at);
	if (pwrite(image->fd, image->data + at, length, image->start + at) != (ssize_t)length)
		return "write";

	return NULL;
}

/* The locks of @piece end up as they were. */
static void rewrite(const struct image *image, struct range piece)
{
	uint32_t at = piece.offset - image->range.offset, n = piece.length / SECTOR, i;
	const char *failed;
	uint32_t locked = 0;
	int error;

	/* If any of this fails, so does the erase. */
	for (i = 0; i < n; i++) {
		if (request(image, MEMISLOCKED, at + i * SECTOR, SECTOR) != 1)
			continue;
		request(image, MEMUNLOCK, at + i * SECTOR, SECTOR);
		locked |= 1U << i;
	}

	failed = erase_and_write(image, at, piece.length);
	error = errno;

	for (i = 0; i < n; i++) {
		if (locked & 1U << i && request(image, MEMLOCK, at + i * SECTOR, SECTOR) && !failed) {
			failed = "lock";
			error = errno;
		}
	}

	if (failed)
		fail(EXIT_CHIP, "cannot %s " RANGE_FORMAT ": %s; the kernel log has the cause",
		     failed, piece.offset, piece.length, strerror(error));
}

/* Rewrite what image_compare() has found to differ, and then compare all of it again. */
void image_write(struct image *image)
{
	struct range piece = { 0 };
	uint32_t done = 0;

	for (; image_next_piece(image, &piece); done += piece.length) {
		progress("writing", done, image->n_differing * image->block);
		rewrite(image, piece);
	}
	progress_end();

	if (image_compare(image))
		fail(EXIT_CHIP, "%u erase blocks do not read back as they were written",
		     image->n_differing);
}
