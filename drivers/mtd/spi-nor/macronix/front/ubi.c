// SPDX-License-Identifier: GPL-2.0
/*
 * Splitting page programs where UBIFS expects the damage of a power cut to end.
 *
 * A cut can leave every byte of a program half written. UBIFS recovers only if such damage ends
 * at a multiple of the page size from the start of its data. By default UBI starts that data in
 * the middle of one of the chip's pages, so a cut in the program of a whole page could leave a
 * file system that does not mount. Within UBI's erase blocks the driver therefore splits each
 * page program at that offset, which is called the seam.
 */

#include "front.h"

#define MX_UBI_MAGIC		0x55424923
/* UBIFS does not fit into smaller erase blocks, and makes no smaller writes. */
#define MX_UBIFS_MIN_BLOCK	SZ_16K
#define MX_UBIFS_MIN_WRITE	8

/* The start of the header that UBI keeps in each erase block. */
struct mx_ubi_header {
	__be32 magic;
	__be32 other[4];
	__be32 data_offset;
};

/* Find the seam for a write of @range; 0 if the erase block is not UBI's. The chip is held. */
int mx_ubi_seam(struct mx_nor *mx, struct mx_range range, u32 *seam)
{
	u32 erasesize = mx->port.nor->mtd.erasesize;
	struct mx_range start = { round_down(range.start, erasesize), sizeof(struct mx_ubi_header) };
	struct mx_ubi_header header;
	int ret;

	*seam = 0;
	if (erasesize < MX_UBIFS_MIN_BLOCK || range.len < MX_UBIFS_MIN_WRITE ||
	    range.start == start.start)
		return 0;

	ret = mx_read(&mx->chip, &start, (u8 *)&header);
	if (!ret && be32_to_cpu(header.magic) == MX_UBI_MAGIC)
		*seam = be32_to_cpu(header.data_offset) % MX_PAGE_SIZE;

	return ret;
}
