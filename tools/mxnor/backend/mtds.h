/* SPDX-License-Identifier: GPL-2.0 */
/* What sysfs and procfs say about the MTD devices of a chip. */
#ifndef MXNOR_MTDS_H
#define MXNOR_MTDS_H

#include "flash.h"

#define ALL_MTDS	"/sys/class/mtd/mtd*[0-9]"

struct mtd {
	struct partition partition;
	unsigned int index;
	const char *dir;		/* its real place in sysfs */
	const char *chip_dir;		/* that of its SPI device; NULL if it is no SPI NOR */
	u32 erase_size;
	bool joined;			/* it may span chips, so its place on this one is unknown */
	int fd;				/* 0 until it is first used */
};

struct mtds {
	struct mtd *mtd;
	size_t count;
};

/* mtds.c */
struct mtds list_mtds(void);
const char *find_chip(const struct mtds *all, const char *device, enum access access,
		      const struct mtd **named);

/* claims.c */
void find_users(struct hardware *hw, const struct mtds *all, const char *chip_dir);
void find_otp_cells(struct hardware *hw, const char *chip_dir);

#endif
