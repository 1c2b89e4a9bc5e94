// SPDX-License-Identifier: GPL-2.0
/* Places on a chip: its partitions by name, and the units and BP levels of its part. */

#include "board.h"

static bool is_called(const struct mx_part *part, const char *name)
{
	return !strcasecmp(name, part->name) || (part->alias && !strcasecmp(name, part->alias));
}

/* A part's own name counts before the second name of another part. NULL if neither fits. */
const struct mx_part *part_named(const char *name)
{
	const struct mx_part *by_alias = NULL;

	for_each(part, mx_parts, mx_n_parts) {
		if (!strcasecmp(name, part->name))
			return part;
		if (is_called(part, name))
			by_alias = part;
	}

	return by_alias;
}

/* Both ways round, so that an old file still fits once the board has named its part. */
bool is_same_part(const char *a, const char *b)
{
	return (part_named(a) && is_called(part_named(a), b)) ||
	       (part_named(b) && is_called(part_named(b), a)) || !strcasecmp(a, b);
}

void add_partition(struct hardware *hw, struct partition partition)
{
	struct partition *place = APPEND(hw->partitions, hw->n_partitions);

	for (; place > hw->partitions && place[-1].range.start > partition.range.start; place--)
		*place = place[-1];
	*place = partition;
}

static struct mx_range find_partition(const struct hardware *hw, const char *name)
{
	struct mx_range match = { 0 };

	for_each(partition, hw->partitions, hw->n_partitions) {
		if (strcmp(name, partition->name))
			continue;
		if (match.len)
			stop(EXIT_USAGE, "two partitions are called '%s'; give a range", name);
		match = partition->range;
	}

	return match;
}

/* One name, or a list such as "spl,boot" as the map prints it. Empty if a name is unknown. */
struct mx_range find_partitions(const struct hardware *hw, const char *list)
{
	struct mx_range next, all = find_partition(hw, list);
	char *rest = all.len ? NULL : format_text("%s", list);

	while (rest) {
		next = find_partition(hw, strsep(&rest, ","));
		if (!next.len)
			return next;
		if (all.len && (next.start < all.start || next.start > mx_end(all)))
			stop(EXIT_USAGE, "the partitions %s do not follow each other", list);
		all = mx_span(all, next);
	}

	return all;
}

/* The range that @text names. Without an "@", offsets count from @window; NULL is all of that. */
struct mx_range find_range(const struct hardware *hw, struct mx_range window, const char *text)
{
	struct mx_range range = text ? find_partitions(hw, text) : window;
	bool absolute = text && *text == '@';

	if (range.len)
		return range;

	if (absolute)
		window = whole_chip(hw);
	if (!parse_range(text + absolute, &range))
		stop(EXIT_USAGE, "'%s' is neither a partition of this chip nor like 0x10000+64K",
		     text);
	if (range.start >= window.len || range.len > window.len - range.start)
		stop(EXIT_USAGE, "%s goes beyond the %s, which has 0x%x bytes%s", text,
		     absolute ? "chip" : "device", window.len,
		     absolute ? "" : "; with '@' before it, it counts from the start of the chip");

	return RANGE(window.start + range.start, range.len);
}

/* The partitions that @range touches, with commas between them. */
const char *partition_names(const struct hardware *hw, struct mx_range range)
{
	const char *names = "";

	for_each(partition, hw->partitions, hw->n_partitions)
		if (!partition->is_chip && mx_overlaps(partition->range, range))
			names = format_text("%s%s%s", names, *names ? "," : "", partition->name);

	return names;
}

const char *describe_range(const struct hardware *hw, struct mx_range range)
{
	const char *names = partition_names(hw, range);

	return format_text(RANGE_FORMAT "%s", range.start, range.len,
			   *names ? format_text(" (%s)", names) : "");
}

struct mx_range touched_units(const struct hardware *hw, struct mx_range range)
{
	return mx_span(mx_unit_at(hw->part, range.start), mx_unit_at(hw->part, mx_end(range) - 1));
}

/* The smallest BP level that holds all of @range, on a chip with the TB bit of @state. */
struct mx_range bp_level_around(const struct hardware *hw, u32 state, struct mx_range range)
{
	const struct mx_family *family = hw->part->family;
	struct mx_range locks, best = range.len ? whole_chip(hw) : range;

	for (unsigned int level = 1; level < mx_field_values(family->fields.bp); level++) {
		locks = mx_part_bp_range(hw->part, state & MXNOR_STATE_TB, level);
		if (!(family->bp_unsure & BIT(level)) && mx_within(range, locks) &&
		    locks.len < best.len)
			best = locks;
	}

	return best;
}

/*
 * What the BP bits protect if the locks are those of @map; empty where BP levels play no part.
 * Sectors in it that @map has as open are open only in the driver, and only until the next boot.
 */
struct mx_range bp_level_of(const struct observed *seen, const u8 *map)
{
	if (seen->hw->basic || has_state(seen, MXNOR_STATE_WPSEL))
		return RANGE(0, 0);

	return bp_level_around(seen->hw, seen->board.state, map_span(seen->hw, map, MAP_LOCKED));
}

/* How many erase blocks @range touches. */
u32 count_blocks(const struct hardware *hw, struct mx_range range)
{
	return DIV_ROUND_UP(mx_end(range), hw->erase_size) - range.start / hw->erase_size;
}

/* The bytes that @entry determines: its contents, and what must be blank after them. */
struct mx_range entry_span(const struct entry *entry)
{
	u32 end = round_up(entry->range.start + entry->length, SECTOR);

	if (!entry->keep_rest || entry->contents == CONTENTS_ANY)
		return entry->range;

	return mx_intersection(entry->range, mx_between(0, end));
}

/* What follows entry_span() in the same erase block, within the entry's range. */
struct mx_range entry_tail(const struct hardware *hw, const struct entry *entry)
{
	u32 end = mx_end(entry_span(entry));

	return mx_intersection(entry->range, mx_between(end, roundup(end, hw->erase_size)));
}
