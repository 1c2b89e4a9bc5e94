// SPDX-License-Identifier: GPL-2.0
/* A write of the array: page by page, with room for other requests in between. */

#include "core.h"

/* How many bytes one program at @addr may take: up to the end of the page, or to its @seam. */
static u32 mx_room_at(u32 addr, u32 seam)
{
	u32 offset = addr % MX_PAGE_SIZE;

	return (offset < seam ? seam : MX_PAGE_SIZE) - offset;
}

/**
 * mx_write() - program the array, within an exclusive request
 * @chip: the chip
 * @range: the addresses
 * @data: the bytes for them
 * @seam: an offset within each page that no program may cross, or 0; front/ubi.c says why
 * @done: set to how much was written, after an error too
 *
 * Other requests can run between two pages. If one of them locks a page that is still to be
 * written, the write ends at that page.
 *
 * Return: 0, -EROFS if a part of @range is locked, or another error. If the lock was there
 * at the start, nothing has been written.
 */
int mx_write(struct mx_chip *chip, struct mx_range range, const u8 *data, u32 seam, u32 *done)
{
	struct mx_pause pause = {};
	struct mx_range piece;
	int ret;

	*done = 0;
	ret = mx_make_writable(chip, range);
	if (ret)
		return ret;

	for (; *done < range.len; *done += piece.len) {
		piece.start = range.start + *done;
		piece.len = min(range.len - *done, mx_room_at(piece.start, seam));

		/* Programming FFh changes nothing. */
		if (!memchr_inv(data + *done, 0xff, piece.len))
			continue;

		if (*done)
			ret = mx_yield(chip, mx_between(piece.start, mx_end(range)), &pause);
		if (!ret && pause.others_ran)
			ret = mx_make_writable(chip, piece);
		if (!ret)
			ret = mx_program_page(chip, &piece, data + *done);
		if (ret)
			return ret;
		mx_prove_reads(chip, piece, data + *done);
	}

	return 0;
}
