// SPDX-License-Identifier: GPL-2.0
/*
 * Comparing the flash with an image, and finding the quickest way to make them equal.
 *
 * A sector is kept, programmed as it is, or erased first. One large erase can end sooner than
 * several small ones, although more must then be programmed; the part's typical times decide.
 */

#include <stdlib.h>
#include <sys/param.h>

#include "identity.h"
#include "image.h"

/* The time of what cannot be done. A sum over the whole chip does not overflow. */
#define NEVER		(1ULL << 44)
#define WORD		sizeof(uint64_t)
#define PAGE_WORDS	(PAGE / WORD)

static const uint32_t block_sizes[BLOCK_KINDS] = { SECTOR, CHUNK / 2, CHUNK };

struct sector {
	unsigned int differing_pages;
	unsigned int used_pages;	/* that are not to be blank */
	bool needs_erase;
};

/* One chunk of the chip, while it is planned. */
struct survey {
	struct plan *plan;
	struct part_times times;
	uint32_t offset;
	struct sector sectors[CHUNK / SECTOR];
	bool all_need_erase;		/* until it is surveyed, this is of the chunk before */
};

/* @range is where @image starts. With @keep_rest, only the rest of its last sector is blank. */
void plan_init(struct plan *plan, struct chip *chip, const struct image *image,
	       struct range range, bool keep_rest)
{
	uint32_t block = chip->erase_size, end = range.offset + image->length;

	*plan = (struct plan){ .chip = chip, .image = image, .range = range, .room = range };
	if (keep_rest) {
		plan->range.length = MIN(range.length, roundup(end, SECTOR) - range.offset);
		plan->room.length = MIN(range.length, roundup(end, block) - range.offset);
	}
	plan->n_blocks = howmany(range_end(plan->range), block) - range.offset / block;
	plan->actions = need_memory(calloc(roundup(chip->info.size, CHUNK) / SECTOR, 1));
}

/* What @piece of the range is to hold. */
void plan_wanted(const struct plan *plan, struct range piece, uint8_t *data)
{
	uint32_t at = piece.offset - plan->range.offset;
	uint32_t length = range_common(piece, (struct range){ plan->range.offset,
							      plan->image->length });

	if (length)
		image_read(plan->image, at, data, length);
	memset(data + length, 0xff, piece.length - length);
}

/* On 32-bit Arm, this is quicker than the C library's memcmp(). */
static bool pages_differ(const uint64_t *found, const uint64_t *wanted)
{
	uint64_t differences = 0;
	unsigned int i;

#pragma GCC unroll 32
	for (i = 0; i < PAGE_WORDS; i++)
		differences |= found[i] ^ wanted[i];

	return differences;
}

static bool only_clears(const uint64_t *found, const uint64_t *wanted)
{
	unsigned int i;

	for (i = 0; i < PAGE_WORDS; i++)
		if (wanted[i] & ~found[i])
			return false;

	return true;
}

static void survey_sector(struct sector *sector, const uint64_t *found, const uint64_t *wanted)
{
	unsigned int page;

	*sector = (struct sector){ 0 };
	for (page = 0; page < SECTOR / PAGE; page++, found += PAGE_WORDS, wanted += PAGE_WORDS) {
		sector->used_pages += !is_all((const uint8_t *)wanted, PAGE, 0xff);
		if (!pages_differ(found, wanted))
			continue;
		sector->differing_pages++;
		sector->needs_erase = sector->needs_erase || !only_clears(found, wanted);
	}
}

static void note_difference(struct plan *plan, uint32_t offset, uint32_t *last_block)
{
	uint32_t block = offset / plan->chip->erase_size;

	if (!plan->n_differing)
		plan->first_difference = MAX(offset, plan->range.offset);
	if (!plan->n_differing || block != *last_block)
		plan->n_differing++;
	*last_block = block;
	if (offset < plan->range.offset + plan->image->length)
		plan->image_differs = true;
}

/* Read the first page of each sector, for as long as each shows that it needs an erase. */
static bool first_pages_need_erase(const struct survey *survey, uint64_t *found,
				   const uint64_t *wanted)
{
	uint32_t at;

	for (at = 0; at < CHUNK; at += SECTOR) {
		flash_read(survey->plan->chip, (struct range){ survey->offset + at, PAGE },
			   (uint8_t *)found + at);
		if (only_clears(found + at / WORD, wanted + at / WORD))
			return false;
	}

	return true;
}

/* Outside the range, both sides count as blank. */
static void survey_chunk(struct survey *survey, uint32_t *last_block)
{
	static uint64_t found[CHUNK / WORD], wanted[CHUNK / WORD];
	struct plan *plan = survey->plan;
	struct range piece = range_overlap(plan->range, (struct range){ survey->offset, CHUNK });
	uint32_t at;

	if (piece.length != CHUNK) {
		memset(found, 0xff, CHUNK);
		memset(wanted, 0xff, CHUNK);
	}
	plan_wanted(plan, piece, (uint8_t *)wanted + piece.offset % CHUNK);
	/* New data comes in long stretches, and what else an erased sector held does not matter. */
	if (!survey->all_need_erase || piece.length != CHUNK ||
	    !first_pages_need_erase(survey, found, wanted))
		flash_read(plan->chip, piece, (uint8_t *)found + piece.offset % CHUNK);

	survey->all_need_erase = true;
	for (at = 0; at < CHUNK; at += SECTOR) {
		struct sector *sector = &survey->sectors[at / SECTOR];

		survey_sector(sector, found + at / WORD, wanted + at / WORD);
		survey->all_need_erase &= sector->needs_erase;
		if (sector->differing_pages)
			note_difference(plan, survey->offset + at, last_block);
	}
}

/* The time to program @block once it is erased. */
static uint64_t refill_time(const struct survey *survey, struct range block)
{
	uint64_t pages = 0;
	uint32_t at;

	for (at = block.offset; at < range_end(block); at += SECTOR)
		pages += survey->sectors[at % CHUNK / SECTOR].used_pages;

	return pages * survey->times.page_us;
}

/* Choose between erasing the block at @offset and dealing with its parts. Returns the time. */
static uint64_t plan_block(const struct survey *survey, uint32_t offset, unsigned int kind)
{
	const struct sector *sector = &survey->sectors[offset % CHUNK / SECTOR];
	struct range block = { offset, block_sizes[kind] };
	uint32_t at, erase_us = survey->times.block_us[kind];
	struct plan *plan = survey->plan;
	uint64_t as_one, in_parts = 0;

	if (kind) {
		for (at = offset; at < range_end(block); at += block_sizes[kind - 1])
			in_parts += plan_block(survey, at, kind - 1);
	} else {
		plan->actions[offset / SECTOR] = sector->differing_pages ? PROGRAM_ONLY : KEEP;
		in_parts = sector->needs_erase ? NEVER :
			   (uint64_t)sector->differing_pages * survey->times.page_us;
	}
	if (!erase_us || block.length < plan->chip->erase_size ||
	    range_common(block, plan->room) != block.length)
		return in_parts;

	as_one = erase_us + refill_time(survey, block);
	if (as_one >= in_parts)
		return in_parts;
	memset(plan->actions + offset / SECTOR, ERASE_FIRST, block.length / SECTOR);

	return as_one;
}

static bool keeps_data(const struct survey *survey)
{
	unsigned int i;

	for (i = 0; i < CHUNK / SECTOR; i++)
		if (survey->plan->actions[survey->offset / SECTOR + i] == KEEP &&
		    survey->sectors[i].used_pages)
			return true;

	return false;
}

static bool may_erase_chip(const struct plan *plan)
{
	struct chip *chip = plan->chip;

	return plan->range.length == chip->info.size && flash_is_one_device(chip) &&
	       !chip_bytes_with(chip, whole(chip), UNIT_LOCKS | MXNOR_UNIT_SPB);
}

/* Read the range and make the plan, after chip_read_map(). Returns how many blocks differ. */
uint32_t plan_compare(struct plan *plan)
{
	struct survey survey = { plan, part_times(plan->chip->basic ? "" : plan->chip->info.part) };
	uint32_t start = plan->range.offset / CHUNK * CHUNK, last_block = 0;
	uint64_t by_blocks = 0, by_chip = survey.times.chip_us ?: NEVER;

	plan->n_differing = 0;
	plan->image_differs = false;
	for (survey.offset = start; survey.offset < range_end(plan->range);
	     survey.offset += CHUNK) {
		progress("comparing", survey.offset - start, range_end(plan->range) - start);
		survey_chunk(&survey, &last_block);
		by_blocks += plan_block(&survey, survey.offset, BLOCK_KINDS - 1);
		/* A chip erase must not risk what is right already, such as a boot loader. */
		by_chip += keeps_data(&survey) ? NEVER :
			   refill_time(&survey, (struct range){ survey.offset, CHUNK });
	}
	progress_end();
	image_check_unchanged(plan->image);

	plan->misaligned = by_blocks >= NEVER;
	plan->erases_chip = !plan->misaligned && by_chip < by_blocks && may_erase_chip(plan);
	if (plan->erases_chip)
		memset(plan->actions, ERASE_FIRST, plan->chip->info.size / SECTOR);

	return plan->n_differing;
}

/* Step through the sectors that change, as many at a time as adjoin. @run starts zeroed. */
bool plan_next_run(const struct plan *plan, struct range *run)
{
	uint32_t sector = range_end(*run) / SECTOR, end = howmany(range_end(plan->room), SECTOR);

	while (sector < end && plan->actions[sector] == KEEP)
		sector++;
	*run = (struct range){ sector * SECTOR, 0 };
	while (sector < end && plan->actions[sector++] != KEEP)
		run->length += SECTOR;

	return run->length;
}

/* How many of the bytes that change lie in units that have one of @flags. */
uint32_t plan_bytes_with(const struct plan *plan, uint32_t flags)
{
	struct range run = { 0 };
	uint32_t bytes = 0;

	while (plan_next_run(plan, &run))
		bytes += chip_bytes_with(plan->chip, run, flags);

	return bytes;
}
