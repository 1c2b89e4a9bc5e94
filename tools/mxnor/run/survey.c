// SPDX-License-Identifier: GPL-2.0
/* Comparing the array with what an entry is to hold: an image, a digest, or anything. */

#include "run.h"

#define WORD		sizeof(u64)
#define PAGE_WORDS	(PAGE / WORD)

struct surveyor {
	struct flash *flash;
	const struct entry *entry;
	bool by_chip;
	struct survey survey;
	u32 last_block;			/* in which a difference was noted */
	bool all_needed_erase;		/* in the chunk before this one */
	struct sha256_ctx sha256;
};

/* One chunk of the flash, and what it is to hold. Outside the entry, both count as blank. */
static u64 found[CHUNK / WORD], wanted[CHUNK / WORD];

/* On 32-bit Arm, this is quicker than the C library's memcmp(). */
static bool pages_differ(const u64 *a, const u64 *b)
{
	u64 differences = 0;

#pragma GCC unroll 32
	for (unsigned int i = 0; i < PAGE_WORDS; i++)
		differences |= a[i] ^ b[i];

	return differences;
}

/* Programming can only clear bits. */
static bool page_needs_erase(u32 at)
{
	for (unsigned int i = at / WORD; i < at / WORD + PAGE_WORDS; i++)
		if (wanted[i] & ~found[i])
			return true;

	return false;
}

static struct sector survey_sector(u32 start)
{
	struct sector sector = { .blank = is_all((u8 *)found + start, SECTOR, 0xff) };

	for (u32 at = start; at < start + SECTOR; at += PAGE) {
		sector.used_pages += !is_all((u8 *)wanted + at, PAGE, 0xff);
		if (!pages_differ(found + at / WORD, wanted + at / WORD))
			continue;
		sector.differing_pages++;
		sector.needs_erase = sector.needs_erase || page_needs_erase(at);
	}

	return sector;
}

static void note_difference(struct surveyor *s, u32 address, bool in_contents)
{
	u32 block = address / s->flash->hw.erase_size;

	if (!s->survey.n_differing)
		s->survey.first_difference = max(address, s->entry->range.start);
	if (!s->survey.n_differing || block != s->last_block)
		s->survey.n_differing++;
	s->last_block = block;
	s->survey.contents_differ |= in_contents;
}

static void read_found(struct surveyor *s, struct mx_range piece)
{
	flash_read(s->flash, piece, (u8 *)found + piece.start % CHUNK, s->by_chip);
}

/* Read the first page of each sector, for as long as each shows that it needs an erase. */
static bool first_pages_need_erase(struct surveyor *s, u32 chunk)
{
	for (u32 at = 0; at < CHUNK; at += SECTOR) {
		read_found(s, RANGE(chunk + at, PAGE));
		if (!page_needs_erase(at))
			return false;
	}

	return true;
}

static void compare_with_image(struct surveyor *s, struct mx_range piece)
{
	u32 chunk = round_down(piece.start, CHUNK);

	if (piece.len != CHUNK) {
		memset(found, 0xff, CHUNK);
		memset(wanted, 0xff, CHUNK);
	}
	entry_read(s->entry, piece, (u8 *)wanted + piece.start % CHUNK);
	/* New data comes in long stretches, and what else an erased sector held does not matter. */
	if (!s->all_needed_erase || piece.len != CHUNK || !first_pages_need_erase(s, chunk))
		read_found(s, piece);

	s->all_needed_erase = true;
	for (u32 at = round_down(piece.start, SECTOR); at < mx_end(piece); at += SECTOR) {
		struct sector sector = survey_sector(at - chunk);

		s->survey.sectors[sector_index(s->entry, at)] = sector;
		s->all_needed_erase &= sector.needs_erase;
		s->survey.needs_erase |= sector.needs_erase;
		s->survey.blank &= sector.blank;
		if (sector.differing_pages)
			note_difference(s, at, at < s->entry->range.start + s->entry->length);
	}
}

/* Without an image there is only the digest to go by, and what the flash looks like. */
static void look_at_flash(struct surveyor *s, struct mx_range piece)
{
	const struct entry *entry = s->entry;
	u32 contents = mx_intersection(piece, RANGE(entry->range.start, entry->length)).len;
	const u8 *data = (u8 *)found + piece.start % CHUNK;

	read_found(s, piece);
	if (piece.start == entry->range.start)
		s->survey.kind = sniff_kind(data, min_t(u32, piece.len, SNIFFED));
	s->survey.blank &= is_all(data, piece.len, 0xff) || is_all(data, piece.len, 0);
	if (entry->contents == CONTENTS_ANY)
		return;

	sha256_update(&s->sha256, contents, data);
	for (u32 at = contents; at < piece.len; at = round_down(at, SECTOR) + SECTOR)
		if (!is_all(data + at, min(piece.len - at, SECTOR - at % SECTOR), 0xff))
			note_difference(s, piece.start + at, false);
}

struct survey survey_entry(struct flash *flash, const struct entry *entry, bool by_chip)
{
	struct surveyor s = { flash, entry, by_chip, .survey.blank = true };
	struct mx_range piece, span = entry_span(entry), tail = entry_tail(&flash->hw, entry);

	sha256_init(&s.sha256);
	if (entry->contents == CONTENTS_IMAGE)
		s.survey.sectors = allocate(sector_index(entry, round_up(mx_end(span), CHUNK)) *
					    sizeof(struct sector));

	for (u32 at = span.start; at < mx_end(span); at = mx_end(piece)) {
		progress("comparing", at - span.start, span.len);
		piece = mx_intersection(span, mx_between(at, round_down(at, CHUNK) + CHUNK));
		if (entry->contents == CONTENTS_IMAGE)
			compare_with_image(&s, piece);
		else if (entry->contents == CONTENTS_DIGEST || s.survey.blank)
			look_at_flash(&s, piece);
	}
	progress_end();

	if (entry->contents == CONTENTS_DIGEST && strcmp(finish_sha256(&s.sha256), entry->sha256))
		note_difference(&s, span.start, true);
	if (entry->contents != CONTENTS_IMAGE)
		return s.survey;

	if (tail.len && !entry->may_lose_tail) {
		read_found(&s, tail);
		s.survey.tail_has_data = !is_all((u8 *)found + tail.start % CHUNK, tail.len, 0xff);
	}
	image_check_unchanged(entry->image);

	return s.survey;
}

/* An entry without contents matters only if it may be sealed, or is the copy of another. */
void survey_entries(struct flash *flash, const struct wanted *board, struct observed *seen)
{
	bool seals = board->seal != SEAL_NONE && !has_state(seen, STATE_SEALED);

	seen->surveys = allocate(board->n_entries * sizeof(struct survey));
	for_each(entry, board->entries, board->n_entries) {
		stop_context(entry->where);
		if (entry->contents != CONTENTS_ANY ||
		    (board->purpose != TO_VERIFY && (entry->copies || seals)))
			seen->surveys[entry - board->entries] = survey_entry(flash, entry, false);
	}
	stop_context(NULL);
}
