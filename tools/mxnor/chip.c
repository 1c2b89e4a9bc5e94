// SPDX-License-Identifier: GPL-2.0
/* The chip as the driver shows it: its state, its protection map, and ranges within it. */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "sysfs.h"
#include "tool.h"

void chip_ioctl(const struct chip *chip, unsigned long request, void *arg)
{
	if (ioctl(chip->fd, request, arg))
		fail_ioctl(chip, request, errno);
}

/* Returns 0 or an errno. */
int chip_try_range(const struct chip *chip, unsigned long request, struct range range)
{
	return ioctl(chip->fd, request, &(struct mxnor_range){ range.offset, range.length }) ?
	       errno : 0;
}

/* A command takes many ioctls. The lock lasts until it exits, however it does. */
static void wait_for_turn(const struct chip *chip)
{
	int kind = chip->access == CHANGE ? LOCK_EX : LOCK_SH;

	/* Any other error is that of a kernel without file locks, where the commands run too. */
	if (chip->access == LOOK || !flock(chip->fd, kind | LOCK_NB) || errno != EWOULDBLOCK)
		return;

	fprintf(stderr, "mxnor: waiting for another command on %s\n", chip->spi);
	if (flock(chip->fd, kind))
		fail(EXIT_CHIP, "cannot wait for it: %s", strerror(errno));
}

/* There is no /dev/mxnor-*, and nothing can be reached beyond the MTD devices. */
static void open_basic(struct chip *chip)
{
	size_t i;

	chip->fd = open(chip->sysfs, O_RDONLY | O_CLOEXEC);
	wait_for_turn(chip);

	if (!read_line(chip->sysfs, "spi-nor/partname", chip->info.part, sizeof(chip->info.part)))
		strcpy(chip->info.part, "unnamed");
	for (i = 0; i < chip->n_mtds; i++)
		chip->info.size = MAX(chip->info.size, range_end(chip->mtds[i].range));
}

static void open_full(struct chip *chip)
{
	char path[96];

	snprintf(path, sizeof(path), "/dev/mxnor-%s", chip->spi);
	chip->fd = open(path, (chip->access == CHANGE ? O_RDWR : O_RDONLY) | O_CLOEXEC);
	if (chip->fd < 0 && errno == ENOENT)
		fail(EXIT_NO_DEVICE, "%s is missing; enable MTD_SPI_NOR_MACRONIX_CHARDEV", path);
	if (chip->fd < 0)
		fail(EXIT_PERMISSION, "%s: %s; run this as root", path, strerror(errno));

	wait_for_turn(chip);
	chip_ioctl(chip, MXNOR_GET_INFO, &chip->info);
}

/* Fill in @chip, of which only the device is known. */
void chip_open(struct chip *chip, enum access access)
{
	char level[16];

	chip->access = access;
	find_mtds(chip);
	chip->basic = read_line(chip->sysfs, "macronix/level", level, sizeof(level)) &&
		      !strcmp(level, "basic");
	if (chip->basic)
		open_basic(chip);
	else
		open_full(chip);

	if (range_end(chip->window) > chip->info.size)
		fail(EXIT_NO_DEVICE, "%s spans several chips; name a device on one", chip->device);
}

/* The map then has just the units that @range touches, without our flags. Returns 0 or an errno. */
int chip_try_read_map(struct chip *chip, struct range range)
{
	struct mxnor_unit unit = { .offset = range.offset };

	chip->n_units = 0;
	for (; !chip->basic && unit.offset < range_end(range); unit.offset += unit.length) {
		if (ioctl(chip->fd, MXNOR_GET_UNIT, &unit))
			return errno;
		chip->units = grow(chip->units, chip->n_units, sizeof(unit));
		chip->units[chip->n_units++] = unit;
	}

	return 0;
}

void chip_read_map_of(struct chip *chip, struct range range)
{
	int error = chip_try_read_map(chip, range);

	if (error)
		fail_ioctl(chip, MXNOR_GET_UNIT, error);
}

void chip_read_map(struct chip *chip)
{
	chip_read_map_of(chip, whole(chip));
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

/* How many bytes of @range lie in units that have one of @flags. */
uint32_t chip_bytes_with(const struct chip *chip, struct range range, uint32_t flags)
{
	uint32_t bytes = 0;
	size_t i;

	for (i = 0; i < chip->n_units && chip->units[i].offset < range_end(range); i++)
		if (chip->units[i].flags & flags)
			bytes += range_common(unit_range(&chip->units[i]), range);

	return bytes;
}

/* Change the map alone, for each unit that @range touches. */
void chip_mark(struct chip *chip, struct range range, uint32_t flag, bool set)
{
	size_t i;

	for (i = 0; i < chip->n_units; i++)
		if (range_common(unit_range(&chip->units[i]), range))
			chip->units[i].flags = (chip->units[i].flags & ~flag) | (set ? flag : 0);
}

/* Empty if there is none. @name need not end after @length. */
static struct range partition_named(const struct chip *chip, const char *name, size_t length)
{
	struct range match = { 0 };
	size_t i;

	for (i = 0; i < chip->n_mtds; i++) {
		const struct mtd *mtd = &chip->mtds[i];

		if (strlen(mtd->name) != length || memcmp(name, mtd->name, length))
			continue;
		if (match.length)
			fail(EXIT_USAGE, "two partitions are called '%s'; name the device",
			     mtd->name);
		match = mtd->range;
	}

	return match;
}

/* A list such as "spl,boot", as the map prints it. Empty if it is no such list. */
static struct range partitions_named(const struct chip *chip, const char *list)
{
	struct range next, all = { 0 };
	const char *name = list;

	do {
		size_t length = strcspn(name, ",");

		next = partition_named(chip, name, length);
		if (!next.length)
			return next;
		if (all.length && (next.offset < all.offset || next.offset > range_end(all)))
			fail(EXIT_USAGE, "the partitions %s do not follow each other", list);
		all = range_span(all, next);
		name += length;
	} while (*name++);

	return all;
}

/* What @text names; NULL names the device. */
struct range chip_any_range(const struct chip *chip, const char *text)
{
	struct range range, within;
	bool absolute;

	if (!text)
		return chip->window;

	range = partition_named(chip, text, strlen(text));
	if (!range.length)
		range = partitions_named(chip, text);
	if (range.length)
		return range;

	absolute = *text == '@';
	within = absolute ? whole(chip) : chip->window;
	if (!parse_range(text + absolute, &range))
		fail(EXIT_USAGE, "'%s' is neither a partition of this chip nor like 0x10000+64K",
		     text);
	if (range.offset >= within.length || range.length > within.length - range.offset)
		fail(EXIT_USAGE, "%s goes beyond %s, which has 0x%x bytes%s", text,
		     absolute ? "the chip" : chip->device, within.length,
		     absolute ? "" : "; with '@' before it, it counts from the start of the chip");
	range.offset += within.offset;

	return range;
}

/* The same, which must be whole protection units. */
struct range chip_range(const struct chip *chip, const char *text)
{
	struct range range = chip_any_range(chip, text);
	struct mxnor_unit first = { .offset = range.offset };
	struct mxnor_unit last = { .offset = range_end(range) - 1 };

	chip_ioctl(chip, MXNOR_GET_UNIT, &first);
	chip_ioctl(chip, MXNOR_GET_UNIT, &last);
	if (last.offset + last.length - first.offset != range.length)
		fail(EXIT_USAGE, "%s is not whole protection units; those are " RANGE_FORMAT,
		     text ? text : chip->device, first.offset,
		     last.offset + last.length - first.offset);

	return range;
}
