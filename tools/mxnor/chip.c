// SPDX-License-Identifier: GPL-2.0
/* From /dev/mtdX to the chip behind it, its partitions and its protection map. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "sysfs.h"
#include "tool.h"

static void *grow(void *array, size_t count, size_t size)
{
	array = reallocarray(array, count + 1, size);
	if (!array)
		fail(EXIT_CHIP, "out of memory");

	return array;
}

/*
 * Walk up from an MTD device to the SPI device that our driver holds, adding up
 * the offsets of nested partitions. Returns false if there is no such device.
 */
static bool locate(unsigned int index, struct partition *mtd, char *spi, size_t spi_size)
{
	char link[64], dir[PATH_MAX], text[32], *slash;
	uint32_t offset;

	*mtd = (struct partition){ .index = index };
	snprintf(link, sizeof(link), "/sys/class/mtd/mtd%u", index);
	if (!realpath(link, dir) || !read_number(dir, "size", &mtd->range.length))
		return false;
	/* Only a partition has an offset, and only partitions go by name. */
	if (read_number(dir, "offset", &offset))
		read_line(dir, "name", mtd->name, sizeof(mtd->name));

	while ((slash = strrchr(dir, '/'))) {
		if (read_line(dir, "macronix/clock_hz", text, sizeof(text))) {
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
	const struct partition *a = left, *b = right;

	if (a->range.offset != b->range.offset)
		return a->range.offset < b->range.offset ? -1 : 1;

	return a->index < b->index ? -1 : 1;
}

static void find_partitions(struct chip *chip)
{
	char spi[sizeof(chip->spi)];
	struct partition mtd;
	unsigned int index;
	glob_t found;
	size_t i;

	if (glob("/sys/class/mtd/mtd*[0-9]", 0, NULL, &found))
		return;

	for (i = 0; i < found.gl_pathc; i++) {
		if (sscanf(found.gl_pathv[i], "/sys/class/mtd/mtd%u", &index) != 1 ||
		    !locate(index, &mtd, spi, sizeof(spi)) || strcmp(spi, chip->spi) || !*mtd.name)
			continue;
		chip->partitions = grow(chip->partitions, chip->n_partitions, sizeof(mtd));
		chip->partitions[chip->n_partitions++] = mtd;
	}
	globfree(&found);
	if (chip->n_partitions)
		qsort(chip->partitions, chip->n_partitions, sizeof(mtd), by_offset);
}

void chip_ioctl(const struct chip *chip, unsigned long request, void *arg)
{
	if (ioctl(chip->fd, request, arg))
		fail_ioctl(chip, request, errno);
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

/* A command takes many ioctls. The lock lasts until it exits, however it does. */
static void wait_for_turn(const struct chip *chip, enum access access)
{
	int kind = access == CHANGE ? LOCK_EX : LOCK_SH;

	/* Any other error is that of a kernel without file locks, where the commands run too. */
	if (access == LOOK || !flock(chip->fd, kind | LOCK_NB) || errno != EWOULDBLOCK)
		return;

	fprintf(stderr, "mxnor: waiting for another command on %s\n", chip->spi);
	if (flock(chip->fd, kind))
		fail(EXIT_CHIP, "cannot wait for it: %s", strerror(errno));
}

static void chip_read_info(struct chip *chip)
{
	chip_ioctl(chip, MXNOR_GET_INFO, &chip->info);
	/* The driver names the freeze by itself only where there is no password. */
	if (chip->info.features & MXNOR_FEATURE_PASSWORD)
		chip->info.features |= MXNOR_FEATURE_FREEZE;
}

/* Fill in @chip, of which only the device is known. */
void chip_open(struct chip *chip, enum access access)
{
	const char *device = chip->device;
	struct partition mtd;
	char path[96];

	if (!locate(minor(mtd_number(device)) / 2, &mtd, chip->spi, sizeof(chip->spi)))
		fail(EXIT_NO_DEVICE, "%s is none of our parts, or the stock spi-nor is loaded",
		     device);

	snprintf(path, sizeof(path), "/dev/mxnor-%s", chip->spi);
	chip->fd = open(path, (access == CHANGE ? O_RDWR : O_RDONLY) | O_CLOEXEC);
	if (chip->fd < 0 && errno == ENOENT)
		fail(EXIT_NO_DEVICE, "%s is missing; enable MTD_SPI_NOR_MACRONIX_CHARDEV", path);
	if (chip->fd < 0)
		fail(EXIT_PERMISSION, "%s: %s; run this as root", path, strerror(errno));

	wait_for_turn(chip, access);
	chip_read_info(chip);

	snprintf(path, sizeof(path), "/sys/bus/spi/devices/%s", chip->spi);
	read_line(path, "macronix/dropped", chip->dropped, sizeof(chip->dropped));
	chip->window = mtd.range;
	if (mtd.range.offset + mtd.range.length > chip->info.size)
		fail(EXIT_NO_DEVICE, "%s spans several chips; name a device on one", device);
	find_partitions(chip);
}

void chip_read_map(struct chip *chip)
{
	struct mxnor_unit unit = { 0 };

	chip->n_units = 0;
	for (; unit.offset < chip->info.size; unit.offset += unit.length) {
		chip_ioctl(chip, MXNOR_GET_UNIT, &unit);
		chip->units = grow(chip->units, chip->n_units, sizeof(unit));
		chip->units[chip->n_units++] = unit;
	}
}

/* Merge the units from *@at on that agree in the flags of @mask. */
bool chip_next_run(const struct chip *chip, size_t *at, uint32_t mask, struct mxnor_unit *run)
{
	if (*at == chip->n_units)
		return false;

	*run = chip->units[(*at)++];
	run->flags &= mask;
	while (*at < chip->n_units && (chip->units[*at].flags & mask) == run->flags)
		run->length += chip->units[(*at)++].length;

	return true;
}

static struct range resolve_range(const struct chip *chip, const char *text)
{
	const struct partition *match = NULL;
	struct range range;
	size_t i;

	for (i = 0; i < chip->n_partitions; i++) {
		if (strcmp(text, chip->partitions[i].name))
			continue;
		if (match)
			fail(EXIT_USAGE, "two partitions are called '%s'; name the device", text);
		match = &chip->partitions[i];
	}
	if (match)
		return match->range;

	if (!parse_range(text, &range))
		fail(EXIT_USAGE, "'%s' is neither a partition of this chip nor like 0x10000+64K",
		     text);
	if (range.offset >= chip->window.length ||
	    range.length > chip->window.length - range.offset)
		fail(EXIT_USAGE, "%s goes beyond %s, which has 0x%x bytes", text, chip->device,
		     chip->window.length);
	range.offset += chip->window.offset;

	return range;
}

/* What @text names, in chip offsets; NULL names the device. */
struct range chip_any_range(const struct chip *chip, const char *text)
{
	return text ? resolve_range(chip, text) : chip->window;
}

/* The same, which must be whole protection units. */
struct range chip_range(const struct chip *chip, const char *text)
{
	struct range range = chip_any_range(chip, text);
	struct mxnor_unit first = { .offset = range.offset };
	struct mxnor_unit last = { .offset = range.offset + range.length - 1 };

	chip_ioctl(chip, MXNOR_GET_UNIT, &first);
	chip_ioctl(chip, MXNOR_GET_UNIT, &last);
	if (last.offset + last.length - first.offset != range.length)
		fail(EXIT_USAGE, "%s is not whole protection units; on the chip those are "
		     RANGE_FORMAT, text ? text : chip->device, first.offset,
		     last.offset + last.length - first.offset);

	return range;
}

/* How many bytes of @range lie in units that have one of @flags; after chip_read_map(). */
uint32_t chip_bytes_with(const struct chip *chip, struct range range, uint32_t flags)
{
	uint32_t bytes = 0;
	size_t i;

	for (i = 0; i < chip->n_units; i++)
		if (chip->units[i].flags & flags)
			bytes += range_common(unit_range(&chip->units[i]), range);

	return bytes;
}
