/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_IMAGE_H
#define MXNOR_IMAGE_H

#include <sys/stat.h>

#include "tool.h"

/* Files and flash are read in pieces of this size. It is also the largest block erase. */
#define CHUNK		(64U * 1024)
#define SHA256_DIGITS	64

/* A file that is read when it is needed, so that its size costs no memory. */
struct image {
	const char *path;
	int fd;
	off_t start;			/* within @fd */
	uint32_t length;
	bool piped;			/* @fd is a copy of what came through a pipe */
	struct stat status;		/* when it was opened */
	const char *sha256;		/* after image_digest() */
};

/* What it takes to make @range hold an image. */
struct plan {
	struct chip *chip;
	const struct image *image;
	struct range range;		/* the image, and what is to be blank after it */
	struct range room;		/* what may be erased: @range, and perhaps a little more */
	uint8_t *actions;		/* one for each sector of the chip */
	uint32_t n_blocks;		/* erase blocks in @range */
	uint32_t n_differing;
	uint32_t first_difference;
	bool image_differs;		/* and not just what follows it */
	bool misaligned;		/* it would have to erase beyond @room */
	bool erases_chip;
	bool trusts_driver;		/* its read-back is not repeated */
};

/* image.c */
void image_open(struct image *image, const char *path, const char *noun, uint32_t limit);
void image_read(const struct image *image, uint32_t at, uint8_t *data, uint32_t length);
const char *image_digest(struct image *image);
void image_check_digest(struct image *image, const char *digits);
const char *image_disguise(const uint8_t *start, size_t length);
void image_check_plausible(const struct image *image);
void image_check_unchanged(const struct image *image);

/* plan.c */
enum action {
	KEEP,
	PROGRAM_ONLY,			/* bits only clear */
	ERASE_FIRST,
};

#define PAGE		256U

void plan_init(struct plan *plan, struct chip *chip, const struct image *image,
	       struct range range, bool keep_rest);
void plan_wanted(const struct plan *plan, struct range piece, uint8_t *data);
uint32_t plan_compare(struct plan *plan);
bool plan_next_run(const struct plan *plan, struct range *run);
uint32_t plan_bytes_with(const struct plan *plan, uint32_t flags);

/* rewrite.c */
void rewrite_check(const struct plan *plan, const struct options *options);
bool rewrite_meets_lock(const struct plan *plan);
void rewrite(const struct plan *plan);

#endif
