// SPDX-License-Identifier: GPL-2.0
/* Erasing and programming the sectors that the plan has chosen. */

#include "run.h"

/* Program those pages of @piece in which @found is not yet @wanted. */
static void program_pages(struct flash *flash, struct mx_range piece, const u8 *found,
			  const u8 *wanted)
{
	struct mx_range page, run = { 0 };

	for (u32 at = piece.start; at < mx_end(piece); at = mx_end(page)) {
		bool differs;

		page = mx_intersection(piece, RANGE(round_down(at, PAGE), PAGE));
		differs = memcmp(found + (at - piece.start), wanted + (at - piece.start), page.len);
		if (differs)
			run = mx_span(run, page);
		if (run.len && (!differs || mx_end(page) == mx_end(piece))) {
			flash_check(flash, "write", run,
				    flash->ops->program(flash, run,
							wanted + (run.start - piece.start)));
			run.len = 0;
		}
	}
}

/* @sectors lie in one chunk, and have one action. */
static void rewrite_sectors(struct flash *flash, const struct entry *entry,
			    const struct rewrite *rewrite, struct mx_range sectors)
{
	struct mx_range piece = mx_intersection(sectors, entry_span(entry));
	struct mx_range tail = mx_intersection(sectors, entry_tail(&flash->hw, entry));
	static u8 found[CHUNK], wanted[CHUNK];

	entry_read(entry, piece, wanted);
	if (tail.len && rewrite->puts_tail_back) {
		flash_read(flash, tail, wanted + piece.len, false);
		piece.len += tail.len;
	}
	memset(found, 0xff, piece.len);
	if (rewrite->actions[sector_index(entry, sectors.start)] == PROGRAM_ONLY)
		flash_read(flash, piece, found, false);
	else if (!rewrite->erases_chip)
		flash_check(flash, "erase", sectors, flash->ops->erase(flash, sectors));
	program_pages(flash, piece, found, wanted);
	if (flash->hw.features & MXNOR_FEATURE_READ_BACK)
		return;

	flash_read(flash, piece, found, false);
	if (memcmp(found, wanted, piece.len))
		stop(EXIT_CHIP, "the bytes of %s do not read back as they were written",
		     describe_range(&flash->hw, piece));
}

/* Upwards, and each erase just before its programs: distrust_blank_sectors() relies on that. */
void rewrite_piece(struct flash *flash, const struct entry *entry, const struct rewrite *rewrite,
		   struct mx_range piece)
{
	struct mx_range sectors, all = mx_touched_sectors(piece);

	if (rewrite->erases_chip)
		flash_check(flash, "erase", all, flash->ops->erase(flash, all));

	for (u32 at = all.start; at < mx_end(all); at = mx_end(sectors)) {
		const u8 *action = rewrite->actions + sector_index(entry, at);

		progress("writing", at - all.start, all.len);
		sectors = RANGE(at, SECTOR);
		while (mx_end(sectors) % CHUNK && mx_end(sectors) < mx_end(all) &&
		       action[sectors.len / SECTOR] == *action)
			sectors.len += SECTOR;
		if (*action != KEEP)
			rewrite_sectors(flash, entry, rewrite, sectors);
	}
	progress_end();
	image_check_unchanged(entry->image);
}
