/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_IMAGE_H
#define MXNOR_IMAGE_H

#include "tool.h"

#define SHA256_DIGITS	64

struct image {
	uint8_t *data;
	uint32_t length;
	struct range range;		/* where it goes on the chip */
	int fd;				/* an MTD device that holds @range */
	uint32_t start;			/* of @range within that device */
	uint32_t block;			/* its erase block */
	uint32_t n_blocks;		/* that the image takes */
	bool *differs;			/* for each of those, after image_compare() */
	uint32_t n_differing;
	uint8_t *copy;			/* room for one block */
};

/* image.c */
void image_open(struct image *image, const struct chip *chip, struct range range,
		const char *path, bool writable);
uint32_t image_compare(struct image *image);
bool image_next_piece(const struct image *image, struct range *piece);
uint32_t image_bytes_with(const struct image *image, const struct chip *chip, uint32_t flags);
void image_check_no_bp(const struct image *image, const struct chip *chip);
bool image_unmark_spbs(const struct image *image, struct chip *chip);
void image_write(struct image *image);

/* digest.c */
bool image_sha256(const struct image *image, char digits[SHA256_DIGITS + 1]);

#endif
