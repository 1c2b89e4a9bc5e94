// SPDX-License-Identifier: GPL-2.0
/*
 * The array, by chip offsets. Each piece goes through an MTD device that holds it. What no
 * device holds, or only a read-only one, goes through /dev/mxnor-*, which has guards of its own.
 */

#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "tool.h"

enum operation { READ, PROGRAM, ERASE };

static bool holds(const struct mtd *mtd, uint32_t offset)
{
	return range_common(mtd->range, (struct range){ offset, 1 });
}

/* Of the devices that hold @offset, the one that reaches furthest; NULL if there is none. */
static struct mtd *find_mtd(struct chip *chip, uint32_t offset, bool writable)
{
	struct mtd *mtd, *best = NULL;

	for (mtd = chip->mtds; mtd < chip->mtds + chip->n_mtds; mtd++)
		if (holds(mtd, offset) && !(writable && mtd->read_only) &&
		    (!best || range_end(mtd->range) > range_end(best->range)))
			best = mtd;

	return best;
}

static int open_mtd(const struct chip *chip, struct mtd *mtd)
{
	bool writable = chip->access == CHANGE && !mtd->read_only;
	char path[32];

	if (mtd->fd >= 0)
		return mtd->fd;

	snprintf(path, sizeof(path), "/dev/mtd%u", mtd->index);
	mtd->fd = open(path, (writable ? O_RDWR : O_RDONLY) | O_CLOEXEC);
	if (mtd->fd < 0)
		fail(EXIT_PERMISSION, "%s: %s; run this as root", path, strerror(errno));

	return mtd->fd;
}

static ssize_t program_by_ioctl(const struct chip *chip, struct range range, const uint8_t *bytes)
{
	struct mxnor_data data = {
		{ range.offset, MIN(range.length, MXNOR_DATA_LEN - range.offset % MXNOR_DATA_LEN) },
	};

	memcpy(data.bytes, bytes, data.range.length);

	return ioctl(chip->fd, MXNOR_PROGRAM, &data) ? -1 : (ssize_t)data.range.length;
}

/* Do the start of @range. Returns how many bytes that was, or -1. */
static ssize_t do_piece(struct chip *chip, enum operation operation, struct range range, void *data)
{
	struct mtd *mtd = find_mtd(chip, range.offset, operation != READ);
	int fd = mtd ? open_mtd(chip, mtd) : chip->fd;
	int error;

	if (mtd)
		range = (struct range){ range.offset - mtd->range.offset,
					range_common(range, mtd->range) };
	else
		need_full_level(chip);

	if (operation == READ)
		return pread(fd, data, range.length, range.offset);
	if (operation == PROGRAM)
		return mtd ? pwrite(fd, data, range.length, range.offset) :
			     program_by_ioctl(chip, range, data);

	if (mtd)
		error = ioctl(fd, MEMERASE,
			      &(struct erase_info_user){ range.offset, range.length });
	else
		error = chip_try_range(chip, MXNOR_ERASE, range);

	return error ? -1 : (ssize_t)range.length;
}

static void do_all(struct chip *chip, enum operation operation, struct range range, uint8_t *data)
{
	static const char *const verbs[] = { "read", "write", "erase" };

	while (range.length) {
		ssize_t done = do_piece(chip, operation, range, data);

		if (done < 0 && errno == EPERM)
			fail_ioctl(chip, 0, EPERM);
		if (done <= 0)
			fail(EXIT_CHIP,
			     "cannot %s " RANGE_FORMAT ": %s; the kernel log has the cause",
			     verbs[operation], range.offset, range.length,
			     strerror(done ? errno : EIO));
		range.offset += done;
		range.length -= done;
		if (data)
			data += done;
	}
}

void flash_read(struct chip *chip, struct range range, uint8_t *data)
{
	do_all(chip, READ, range, data);
}

void flash_program(struct chip *chip, struct range range, const uint8_t *data)
{
	do_all(chip, PROGRAM, range, (uint8_t *)data);
}

void flash_erase(struct chip *chip, struct range range)
{
	do_all(chip, ERASE, range, NULL);
}

/* The map tells, but for a unit of which only some sectors are locked. */
bool flash_is_locked(struct chip *chip, uint32_t sector)
{
	struct range range = { sector, SECTOR };
	struct mtd *mtd = find_mtd(chip, sector, false);

	if (!mtd || (!chip->basic && !chip_bytes_with(chip, range, MXNOR_UNIT_PARTIAL)))
		return chip_bytes_with(chip, range, UNIT_LOCKS);

	return ioctl(open_mtd(chip, mtd), MEMISLOCKED,
		     &(struct erase_info_user){ sector - mtd->range.offset, SECTOR }) == 1;
}

/* Can all of the chip be erased in one call? */
bool flash_is_one_device(struct chip *chip)
{
	const struct mtd *mtd = find_mtd(chip, 0, true);
	size_t i;

	for (i = 0; i < chip->n_mtds; i++)
		if (chip->mtds[i].read_only)
			return false;

	return mtd && mtd->range.length == chip->info.size;
}

/* Fail now as a change at @offset would. Where partitions overlap, the smallest has the say. */
void flash_need_writable(struct chip *chip, uint32_t offset, bool ignore_read_only)
{
	struct mtd *mtd, *smallest = NULL;

	for (mtd = chip->mtds; mtd < chip->mtds + chip->n_mtds; mtd++)
		if (holds(mtd, offset) && (!smallest || mtd->range.length < smallest->range.length))
			smallest = mtd;
	if (smallest && smallest->read_only && !ignore_read_only)
		fail(EXIT_PERMISSION, "the partition '%s' is read-only; add --ignore-read-only",
		     smallest->name);
	/* The same on every kernel, though some have a writable device for all of the chip. */
	if (smallest && smallest->read_only && !chip->basic)
		need_one_time(chip);

	mtd = find_mtd(chip, offset, true);
	if (mtd) {
		open_mtd(chip, mtd);
		return;
	}
	need_full_level(chip);
	need_one_time(chip);
}
