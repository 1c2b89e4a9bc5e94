// SPDX-License-Identifier: GPL-2.0
/* Opening the chip that a command line means, and finding its partitions and ranges. */

#include "cli.h"

/* The first partition that the file names, and that has no range in the file to stand on. */
static const struct entry *first_partition(const struct board_file *file)
{
	const struct entry *with_range = NULL;

	for_each(entry, file->entries, file->n_entries) {
		if (*entry->name != '@' && !entry->range.len)
			return entry;
		if (*entry->name != '@' && !with_range)
			with_range = entry;
	}

	return with_range;
}

/* A file's partition must be the kernel's partition of that name, if there is one. */
static void take_partition(struct hardware *hw, struct partition partition)
{
	struct mx_range known = find_partitions(hw, partition.name);
	bool reachable = hw->external;

	if (!mx_within(partition.range, whole_chip(hw)) || partition.range.len > hw->size)
		stop(EXIT_USAGE, "%s goes beyond the chip, which has 0x%x bytes", partition.name,
		     hw->size);
	if (known.len && !mx_same_range(known, partition.range))
		refuse(RULE_KNOWN_ADDRESS, EXIT_USAGE,
		       "%s is " RANGE_FORMAT " here, but " RANGE_FORMAT
		       " in the device tree; correct one of them",
		       partition.name, partition.range.start, partition.range.len, known.start,
		       known.len);

	/* On a running board, a name is added only within an MTD device that can be written. */
	for_each(holder, hw->partitions, hw->n_partitions)
		reachable |= holder->is_chip && !holder->read_only && hw->n_partitions == 1;
	if (!known.len && (reachable || hw->layout_is_from_file)) {
		add_partition(hw, partition);
		hw->layout_is_from_file = true;
	}
}

/* Add the partitions of --dtb, and those entries of the board file that have a name and a range. */
void take_layout(struct job *job)
{
	struct hardware *hw = &job->flash->hw, tree = { .size = hw->size };
	const struct entry *first = job->file ? first_partition(job->file) : NULL;

	if (option(job, OPT_DTB)) {
		dtb_read(option(job, OPT_DTB), first && !first->range.len ? first->name : NULL,
			 &tree);
		stop_context(option(job, OPT_DTB));
		for_each(partition, tree.partitions, tree.n_partitions)
			take_partition(hw, *partition);
		for_each(cell, tree.otp_cells, tree.n_otp_cells)
			*APPEND(hw->otp_cells, hw->n_otp_cells) = *cell;
	}
	if (tree.erase_size && hw->external) {
		hw->erase_size = tree.erase_size;
		hw->erase_size_unknown = false;
	}

	for_each(entry, job->file ? job->file->entries : NULL, job->file->n_entries) {
		stop_context(entry->where);
		if (entry->range.len && *entry->name != '@')
			take_partition(hw, (struct partition){ entry->name, entry->range });
	}
	stop_context(NULL);
}

static void open_spidev(struct job *job)
{
	/* There is no module parameter here, so the command line's consent stands in for it. */
	struct spidev_settings settings = {
		.path = option(job, OPT_SPIDEV),
		.clock = option(job, OPT_CLOCK),
		.part = option(job, OPT_PART) ?: job->file ? job->file->part : NULL,
		.one_time = job->options.given & (OPT(IRREVERSIBLE) | OPT(YES)),
	};

	job->flash = job->open_flash(NULL, &settings, job->command->access);
}

/* Without a device, the chip is that of the board file's first partition, or the only one. */
static struct flash *open_in_kernel(struct job *job)
{
	const struct entry *first = job->file ? first_partition(job->file) : NULL;

	if (job->device || !follows_board_file(job))
		return job->open_flash(job->device, NULL, job->command->access);
	if (!first && job->command->access == ACCESS_CHANGE)
		stop(EXIT_USAGE, "%s names no partition, so name the device too", job->file->path);

	stop_context(first ? first->where : NULL);

	return job->open_flash(first ? first->name : NULL, NULL, job->command->access);
}

void open_target(struct job *job)
{
	const struct command *command = job->command;
	const struct entry *first = job->file ? first_partition(job->file) : NULL;

	if (option(job, OPT_SPIDEV))
		open_spidev(job);
	else
		job->flash = open_in_kernel(job);
	stop_context(NULL);
	if (command->access == ACCESS_ATTRIBUTES)
		return;

	if (!command->basic || job->file)
		flash_need_full_level(job->flash);
	if (command->feature & ~job->flash->hw.features)
		flash_fail(job->flash, 0, EOPNOTSUPP);
	if (first && command->names_entries && job->device && job->flash->named_by_partition &&
	    !job->chosen.count)
		refuse(RULE_ONLY_WHAT_IS_NAMED, EXIT_USAGE,
		       "%s has no entry '%s'; name one of its entries, or none for all",
		       job->file->path, job->device);

	job->wanted.part = job->file ? job->file->part : NULL;
	job->wanted.part_where = job->file ? job->file->part_where : NULL;
	take_layout(job);
}

/* The range that @text names; NULL names the device. */
struct mx_range named_range(const struct job *job, const char *text)
{
	const struct flash *flash = job->flash;
	struct mx_range by_name = text ? find_partitions(&flash->hw, text) : RANGE(0, 0);

	/* In "provision boot spare", the first name would only choose the chip. */
	if (by_name.len && flash->named_by_partition && !mx_overlaps(by_name, flash->window))
		refuse(RULE_ONLY_WHAT_IS_NAMED, EXIT_USAGE,
		       "'%s' would only name the chip, and '%s' the range; give just the range, or a board file for several",
		       job->device, text);

	return find_range(&flash->hw, flash->window, text);
}
