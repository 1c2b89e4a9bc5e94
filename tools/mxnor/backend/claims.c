// SPDX-License-Identifier: GPL-2.0
/* Who else has a claim on a chip: file systems and UBI, and the device tree's OTP cells. */

#include <fcntl.h>
#include <linux/major.h>
#include <unistd.h>

#include "mtds.h"

/* JFFS2 shows the number of the mtdblock device too, although it does not use that device. */
static const char *mount_point(unsigned int index)
{
	FILE *mounts = fopen("/proc/self/mountinfo", "re");
	char *line = NULL, point[256];
	unsigned int major, minor;
	bool found = false;
	size_t size = 0;

	while (mounts && !found && getline(&line, &size, mounts) > 0)
		found = sscanf(line, "%*u %*u %u:%u %*s %255s", &major, &minor, point) == 3 &&
			major == MTD_BLOCK_MAJOR && minor == index;
	free(line);
	if (mounts)
		fclose(mounts);

	return found ? format_text("it is mounted on %s", point) : NULL;
}

/* Says how the kernel is using the MTD device @index; NULL if it is not. */
static const char *user_of(unsigned int index, const struct words *ubis)
{
	const char *mounted = mount_point(index);
	u32 attached;
	int fd;

	if (mounted)
		return mounted;
	for_each(ubi, ubis->word, ubis->count)
		if (read_number(*ubi, "mtd_num", &attached) && attached == index)
			return format_text("it is attached to %s", last_component(*ubi));

	/* This finds dm-verity and the like, and mounts that this namespace does not show. */
	fd = open(format_text("/dev/mtdblock%u", index), O_RDONLY | O_EXCL | O_CLOEXEC);
	if (fd < 0 && errno == EBUSY)
		return format_text("mtdblock%u is held", index);
	if (fd >= 0)
		close(fd);

	return NULL;
}

/* A joined device may lie anywhere on the chip that no partition of known place covers. */
static void claim_the_gaps(struct hardware *hw, const char *by)
{
	u8 *covered = map_copy(hw, NULL);

	for_each(partition, hw->partitions, hw->n_partitions)
		if (!partition->is_chip)
			map_assign(covered, partition->range, MAP_WRITTEN, true);
	for_each_run(gap, covered, whole_chip(hw), MAP_WRITTEN, 0)
		*APPEND(hw->users, hw->n_users) = (struct claim){ gap, by };
}

void find_users(struct hardware *hw, const struct mtds *all, const char *chip_dir)
{
	struct words ubis = find_paths("/sys/class/ubi/ubi*");
	const char *by;

	for_each(mtd, all->mtd, all->count) {
		if (!mtd->joined && strcmp(mtd->chip_dir ?: "", chip_dir))
			continue;
		by = user_of(mtd->index, &ubis);
		if (by && mtd->joined)
			claim_the_gaps(hw, format_text("it may be part of '%s', and %s",
						       mtd->partition.name, by));
		else if (by)
			*APPEND(hw->users, hw->n_users) = (struct claim){ mtd->partition.range, by };
	}
}

static void add_cells(struct hardware *hw, const char *dir)
{
	struct words cells = find_paths(format_text("%s/*@*", dir));
	u32 reg[2];

	for_each(cell, cells.word, cells.count)
		if (read_file(*cell, "reg", reg, sizeof(reg)) == sizeof(reg))
			*APPEND(hw->otp_cells, hw->n_otp_cells) = (struct claim){
				{ be32toh(reg[0]), be32toh(reg[1]) }, last_component(*cell),
			};
}

void find_otp_cells(struct hardware *hw, const char *chip_dir)
{
	struct words nodes = find_paths(format_text("%s/of_node/*", chip_dir));

	for_each(node, nodes.word, nodes.count) {
		if (strcmp(read_line(*node, "compatible") ?: "", "user-otp"))
			continue;
		add_cells(hw, *node);
		add_cells(hw, format_text("%s/nvmem-layout", *node));
	}
}
