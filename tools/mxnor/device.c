// SPDX-License-Identifier: GPL-2.0
/* From /dev/mtdX or a partition's name to the chip behind it, and to its other partitions. */

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <linux/major.h>
#include <mtd/mtd-user.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "sysfs.h"
#include "tool.h"

#define ALL_MTDS	"/sys/class/mtd/mtd*[0-9]"

const char *device_path(const char *name)
{
	const char *path = NULL;
	glob_t found = { 0 };
	char its_name[128];
	struct stat node;
	size_t i;

	if (!stat(name, &node) && S_ISCHR(node.st_mode))
		return name;

	glob(ALL_MTDS, 0, NULL, &found);
	for (i = 0; i < found.gl_pathc; i++) {
		if (!read_line(found.gl_pathv[i], "name", its_name, sizeof(its_name)) ||
		    strcmp(name, its_name))
			continue;
		if (path)
			fail(EXIT_USAGE, "two partitions are called '%s'; name the device", name);
		path = format_text("/dev%s", strrchr(found.gl_pathv[i], '/'));
	}
	globfree(&found);
	if (!path && !strchr(name, '/'))
		fail(EXIT_NO_DEVICE, "no partition is called '%s'; /proc/mtd lists them", name);

	return path ?: name;
}

dev_t mtd_number(const char *device)
{
	struct stat node;

	if (stat(device, &node))
		fail(EXIT_NO_DEVICE, "%s: %s; /proc/mtd lists the devices", device,
		     strerror(errno));
	if (!S_ISCHR(node.st_mode) || major(node.st_rdev) != MTD_CHAR_MAJOR)
		fail(EXIT_NO_DEVICE, "%s is not an MTD device; name one like /dev/mtd0", device);

	return node.st_rdev;
}

/*
 * Walk up from the MTD device at @link to the SPI device that our driver holds, adding up
 * the offsets of nested partitions. Returns false if there is no such device.
 */
static bool locate(const char *link, struct mtd *mtd, char *spi, size_t spi_size)
{
	char dir[PATH_MAX], text[32], *slash;
	uint32_t offset, flags;

	*mtd = (struct mtd){ .fd = -1 };
	if (sscanf(link, "/sys/class/mtd/mtd%u", &mtd->index) != 1 || !realpath(link, dir) ||
	    !read_number(dir, "size", &mtd->range.length) || !read_number(dir, "flags", &flags))
		return false;
	read_line(dir, "name", mtd->name, sizeof(mtd->name));
	mtd->is_partition = read_number(dir, "offset", &offset);
	mtd->read_only = !(flags & MTD_WRITEABLE);

	while ((slash = strrchr(dir, '/'))) {
		if (read_line(dir, "macronix/health", text, sizeof(text))) {
			snprintf(spi, spi_size, "%s", slash + 1);
			return true;
		}
		if (read_number(dir, "offset", &offset))
			mtd->range.offset += offset;
		*slash = '\0';
	}

	return false;
}

static int by_offset(const void *left, const void *right)
{
	const struct mtd *a = left, *b = right;

	if (a->range.offset != b->range.offset)
		return a->range.offset < b->range.offset ? -1 : 1;

	return a->index < b->index ? -1 : 1;
}

/* Fill in what sysfs says of the MTD devices of @chip, of which only the device is known. */
void find_mtds(struct chip *chip)
{
	unsigned int number = minor(mtd_number(chip->device));
	char link[32], spi[sizeof(chip->spi)];
	glob_t found = { 0 };
	struct mtd mtd;
	size_t i;

	/* Each odd minor is the read-only twin of the one before. */
	if (number % 2 && chip->access == CHANGE)
		fail(EXIT_PERMISSION, "%s is for reading; make changes through /dev/mtd%u",
		     chip->device, number / 2);

	snprintf(link, sizeof(link), "/sys/class/mtd/mtd%u", number / 2);
	if (!locate(link, &mtd, chip->spi, sizeof(chip->spi)) ||
	    !read_number(link, "erasesize", &chip->erase_size))
		fail(EXIT_NO_DEVICE, "%s is none of our parts, or the stock spi-nor is loaded",
		     chip->device);
	chip->window = mtd.range;
	snprintf(chip->sysfs, sizeof(chip->sysfs), "/sys/bus/spi/devices/%s", chip->spi);

	glob(ALL_MTDS, 0, NULL, &found);
	for (i = 0; i < found.gl_pathc; i++) {
		if (!locate(found.gl_pathv[i], &mtd, spi, sizeof(spi)) || strcmp(spi, chip->spi))
			continue;
		chip->mtds = grow(chip->mtds, chip->n_mtds, sizeof(mtd));
		chip->mtds[chip->n_mtds++] = mtd;
	}
	globfree(&found);
	if (chip->n_mtds)
		qsort(chip->mtds, chip->n_mtds, sizeof(mtd), by_offset);
}
