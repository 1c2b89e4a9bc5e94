// SPDX-License-Identifier: GPL-2.0
/* The system's MTD devices, and the chip that a device's name stands for. */

#include <linux/major.h>
#include <mtd/mtd-user.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "mtds.h"

#define JOINED_SUFFIX	"-concat"

static const char *real_path(const char *path)
{
	char real[PATH_MAX];

	return realpath(path, real) ? format_text("%s", real) : NULL;
}

static bool has_file(const char *dir, const char *name)
{
	return !access(format_text("%s/%s", dir, name), F_OK);
}

static bool lies_under(const char *path, const char *dir)
{
	return str_has_prefix(path, format_text("%s/", dir));
}

/* Walk up from the MTD device to its SPI device, adding up the offsets of nested partitions. */
static bool describe_mtd(const char *link, struct mtd *mtd)
{
	struct partition *partition = &mtd->partition;
	u32 offset, flags;

	*mtd = (struct mtd){ .dir = real_path(link) };
	if (!mtd->dir || sscanf(link, "/sys/class/mtd/mtd%u", &mtd->index) != 1 ||
	    !read_number(link, "size", &partition->range.len) ||
	    !read_number(link, "flags", &flags) ||
	    !read_number(link, "erasesize", &mtd->erase_size))
		return false;
	partition->name = read_line(link, "name") ?: "";
	partition->is_chip = !has_file(link, "offset");
	partition->read_only = !(flags & MTD_WRITEABLE);

	for (char *dir = format_text("%s", mtd->dir); *dir; *strrchr(dir, '/') = '\0') {
		if (has_file(dir, "spi-nor")) {
			mtd->chip_dir = dir;
			break;
		}
		if (read_number(dir, "offset", &offset))
			partition->range.start += offset;
	}

	return true;
}

/*
 * Linux 7.3 joins partitions into one device, which it puts under the first chip and gives no
 * offset. The device of a whole chip has no offset either, but all the chip's partitions lie
 * under it, and its name does not have the suffix.
 */
static bool is_joined(const struct mtds *all, const struct mtd *mtd)
{
	const char *name = mtd->partition.name, *suffix = strrchr(name, '-');

	if (!mtd->partition.is_chip)
		return false;

	for_each(other, all->mtd, all->count)
		if (!other->partition.is_chip && mtd->chip_dir &&
		    lies_under(other->dir, mtd->chip_dir) && !lies_under(other->dir, mtd->dir))
			return true;

	return suffix && !strcmp(suffix, JOINED_SUFFIX);
}

struct mtds list_mtds(void)
{
	struct words links = find_paths(ALL_MTDS);
	struct mtds all = { 0 };
	struct mtd found;

	for_each(link, links.word, links.count)
		if (describe_mtd(*link, &found))
			*APPEND(all.mtd, all.count) = found;

	for_each(mtd, all.mtd, all.count)
		if (is_joined(&all, mtd))
			for_each(other, all.mtd, all.count)
				other->joined |= other == mtd || lies_under(other->dir, mtd->dir);

	return all;
}

static const struct mtd *mtd_called(const struct mtds *all, const char *name)
{
	const struct mtd *match = NULL;

	for_each(mtd, all->mtd, all->count) {
		if (strcmp(name, mtd->partition.name))
			continue;
		if (match)
			stop(EXIT_USAGE, "two partitions are called '%s'; name the device", name);
		match = mtd;
	}

	return match;
}

static const struct mtd *mtd_at(const struct mtds *all, const char *path, enum access access)
{
	struct stat node;

	if (stat(path, &node))
		stop(EXIT_NO_DEVICE, "%s: %s; /proc/mtd lists the devices", path, strerror(errno));

	for_each(mtd, all->mtd, all->count) {
		if (!S_ISCHR(node.st_mode) || major(node.st_rdev) != MTD_CHAR_MAJOR ||
		    minor(node.st_rdev) / 2 != mtd->index)
			continue;
		/* Each odd minor number is the read-only twin of the one before. */
		if (minor(node.st_rdev) % 2 && access == ACCESS_CHANGE)
			stop(EXIT_PERMISSION, "%s is for reading; make changes through /dev/mtd%u",
			     path, mtd->index);
		return mtd;
	}

	stop(EXIT_NO_DEVICE, "%s is not an MTD device; name one like /dev/mtd0", path);
}

static const char *only_chip(void)
{
	struct words ids = find_paths("/sys/bus/spi/devices/*/spi-nor/jedec_id");
	const char *chip_dir = NULL, *dir;

	for_each(id, ids.word, ids.count) {
		dir = real_path(format_text("%.*s", (int)(strstr(*id, "/spi-nor") - *id), *id));
		if (!dir || !(has_file(dir, "macronix") ||
			      str_has_prefix(read_line(dir, "spi-nor/jedec_id") ?: "", "c2")))
			continue;
		if (chip_dir)
			stop(EXIT_USAGE,
			     "there are several Macronix chips, such as %s and %s; name one",
			     last_component(chip_dir), last_component(dir));
		chip_dir = dir;
	}
	if (!chip_dir)
		stop(EXIT_NO_DEVICE, "there is no Macronix chip; /proc/mtd lists the devices");

	return chip_dir;
}

/*
 * Returns the sysfs directory of the chip that @device stands for: a partition's name, a path,
 * "mtd0", "spi0.0", or NULL for the only Macronix chip. *@named is the MTD device, if one is.
 */
const char *find_chip(const struct mtds *all, const char *device, enum access access,
		      const struct mtd **named)
{
	const char *spi_dir;

	*named = NULL;
	if (!device)
		return only_chip();

	*named = mtd_called(all, device);
	if (!*named && strchr(device, '/'))
		*named = mtd_at(all, device, access);
	if (!*named && str_has_prefix(device, "mtd") && isdigit((unsigned char)device[3]))
		*named = mtd_at(all, format_text("/dev/%s", device), access);
	if (!*named && strchr(device, ','))
		*named = mtd_called(all, format_text("%.*s", (int)strcspn(device, ","), device));
	if (*named && !(*named)->chip_dir)
		stop(EXIT_NO_DEVICE, "%s is not on one SPI NOR chip", device);
	if (*named)
		return (*named)->chip_dir;

	spi_dir = real_path(format_text("/sys/bus/spi/devices/%s", device));
	if (!spi_dir || !has_file(spi_dir, "spi-nor"))
		stop(EXIT_NO_DEVICE, "no partition is called '%s'; /proc/mtd lists them", device);

	return spi_dir;
}
