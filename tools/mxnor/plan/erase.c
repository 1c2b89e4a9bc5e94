// SPDX-License-Identifier: GPL-2.0
/*
 * The quickest way to make the flash equal to an image.
 *
 * Each sector is kept, programmed as it is, or erased first. One large erase can end sooner
 * than several small ones, although more must then be programmed. The part's typical times
 * decide.
 */

#include "plan.h"

/* The time of what cannot be done. A sum of these over the whole chip does not overflow. */
#define NEVER	(1ULL << 44)

/* At the basic level the stock driver uses one erase command, so time grows with size. */
static const struct mx_part unknown_part = {
	.page = { 1000 },
	.erase = { { 40000 }, { 8 * 40000 }, { 16 * 40000 } },
};

struct planner {
	const struct hardware *hw;
	const struct mx_part *part;
	const struct entry *entry;
	const struct sector *sectors;
	struct mx_range room;		/* what may be erased */
	u8 *actions;
};

/* Does @range lie within what a cut has torn? */
bool is_torn(const struct observed *seen, struct mx_range range)
{
	for_each(torn, seen->cut.torn, seen->cut.n_torn)
		if (mx_within(range, *torn))
			return true;

	return false;
}

/*
 * Cells whose erase was cut short can read as blank and still lose what is programmed into
 * them. A run writes upwards, so the block that a cut has torn lies where data ends and blank
 * flash begins, or where a partition begins. From each such place on, the first chunk that is
 * to be programmed is therefore erased again. The other chunks are trusted, so that a new chip
 * is not erased throughout, unless the journal says that they are torn.
 */
static void distrust_blank_sectors(const struct planner *planner, const struct observed *seen)
{
	struct mx_range span = mx_touched_sectors(entry_span(planner->entry));
	u32 block = planner->hw->erase_size, until = U32_MAX;

	for (u32 at = span.start; at < mx_end(span); at += SECTOR) {
		u32 index = sector_index(planner->entry, at);

		for_each(partition, planner->hw->partitions, planner->hw->n_partitions)
			if (partition->range.start == at)
				until = U32_MAX;

		if (!planner->sectors[index].blank) {
			until = U32_MAX;
		} else if (is_torn(seen, RANGE(at, SECTOR)) ||
			   (planner->sectors[index].differing_pages && at < until)) {
			until = round_down(at, CHUNK) + CHUNK;
			if (mx_within(RANGE(rounddown(at, block), block), planner->room))
				planner->actions[index] = ERASE_FIRST;
		}
	}
}

/* The time to program @block once it is erased. */
static u64 refill_time(const struct planner *planner, struct mx_range block)
{
	u64 pages = 0;

	for (u32 at = block.start; at < mx_end(block); at += SECTOR)
		pages += planner->sectors[sector_index(planner->entry, at)].used_pages;

	return pages * planner->part->page.typ_us;
}

/* Choose between erasing the block at @start and dealing with its parts. Returns the time. */
static u64 plan_block(const struct planner *planner, u32 start, enum mx_erase_kind kind)
{
	struct mx_range block = { start, mx_erase_size(planner->part, kind) };
	u32 index = sector_index(planner->entry, start);
	u32 erase_us = planner->part->erase[kind].typ_us;
	const struct sector *sector = &planner->sectors[index];
	u64 as_one, in_parts = 0;

	if (kind != MX_ERASE_4K) {
		for (u32 at = start; at < mx_end(block);
		     at += mx_erase_size(planner->part, kind - 1))
			in_parts += plan_block(planner, at, kind - 1);
	} else if (sector->needs_erase || planner->actions[index] == ERASE_FIRST) {
		planner->actions[index] = ERASE_FIRST;
		in_parts = NEVER;
	} else if (sector->differing_pages) {
		planner->actions[index] = PROGRAM_ONLY;
		in_parts = (u64)sector->differing_pages * planner->part->page.typ_us;
	}
	if (!erase_us || block.len < planner->hw->erase_size || !mx_within(block, planner->room))
		return in_parts;

	as_one = erase_us + refill_time(planner, block);
	if (as_one >= in_parts)
		return in_parts;
	memset(planner->actions + index, ERASE_FIRST, block.len / SECTOR);

	return as_one;
}

/*
 * A chip erase tears everything at once. So it is only for a chip that is one open device, in
 * which no data is right already, and only if the journal can tell a rerun about it.
 */
static bool may_erase_chip(const struct planner *planner, const struct wanted *wanted,
			   const struct observed *seen)
{
	const struct hardware *hw = planner->hw;

	if (wanted->purpose == TO_UPDATE || seen->no_journal ||
	    !planner->part->erase[MX_ERASE_CHIP].typ_us ||
	    entry_span(planner->entry).len != hw->size ||
	    map_bytes_with(seen->board.map, whole_chip(hw), MAP_PROTECTION))
		return false;

	for_each(partition, hw->partitions, hw->n_partitions)
		if (partition->read_only || partition->range.len != hw->size)
			return false;
	for (u32 i = 0; i < hw->size / SECTOR; i++)
		if (planner->actions[i] == KEEP && planner->sectors[i].used_pages)
			return false;

	return true;
}

/*
 * An initial entry is written to blank flash, or completed after a cut. Anything that needs an
 * erase is the board's own data. So is everything on a sealed board, since the seal comes last.
 */
bool holds_own_data(const struct wanted *wanted, const struct observed *seen,
		    const struct entry *entry)
{
	const struct survey *survey = survey_of(wanted, seen, entry);

	if (!entry->initial || wanted->permits & PERMIT_INITIAL || !survey->n_differing)
		return false;

	return has_state(seen, STATE_SEALED) ||
	       (entry->contents == CONTENTS_IMAGE ? survey->needs_erase : !survey->blank);
}

struct rewrite plan_rewrite(const struct wanted *wanted, const struct observed *seen,
			    const struct entry *entry)
{
	const struct survey *survey = survey_of(wanted, seen, entry);
	struct rewrite rewrite = { .keeps_own_data = holds_own_data(wanted, seen, entry) };
	const struct hardware *hw = seen->hw;
	struct planner planner = { hw, hw->part ?: &unknown_part, entry, survey->sectors,
				   entry_span(entry) };
	struct mx_range tail = entry_tail(hw, entry);
	u32 start = round_down(entry->range.start, CHUNK);
	u32 end = round_up(mx_end(planner.room), CHUNK);
	u64 time = 0;

	if (entry->contents != CONTENTS_IMAGE || rewrite.keeps_own_data ||
	    wanted->purpose == TO_SET)
		return rewrite;

	/*
	 * Data in the tail is not put at risk by an erase, unless a cut has torn it already. It may
	 * then be stray bits, or have been written since, so it is programmed again.
	 */
	if (!survey->tail_has_data || is_torn(seen, tail))
		planner.room = mx_span(planner.room, tail);
	planner.actions = allocate((end - start) / SECTOR);
	/* What a cut in this erase would leave in an initial entry would pass for its own data. */
	if (!entry->initial || wanted->permits & PERMIT_INITIAL)
		distrust_blank_sectors(&planner, seen);
	for (u32 at = start; at < end; at += CHUNK)
		time += plan_block(&planner, at, MX_ERASE_64K);

	rewrite.actions = planner.actions;
	rewrite.impossible = time >= NEVER;
	rewrite.erases_tail = tail.len && !entry->may_lose_tail &&
			      rewrite.actions[sector_index(entry, tail.start)] == ERASE_FIRST;
	rewrite.puts_tail_back = rewrite.erases_tail && survey->tail_has_data;
	rewrite.erases_chip = may_erase_chip(&planner, wanted, seen) &&
			      planner.part->erase[MX_ERASE_CHIP].typ_us +
			      refill_time(&planner, whole_chip(hw)) < time;
	if (rewrite.erases_chip)
		memset(rewrite.actions, ERASE_FIRST, hw->size / SECTOR);

	for (u32 at = start; at < end; at += SECTOR)
		if (rewrite.actions[sector_index(entry, at)] != KEEP)
			rewrite.changed = mx_span(rewrite.changed, RANGE(at, SECTOR));
	rewrite.changed = mx_intersection(rewrite.changed, entry->range);

	return rewrite;
}
