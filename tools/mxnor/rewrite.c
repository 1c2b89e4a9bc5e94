// SPDX-License-Identifier: GPL-2.0
/* Carrying out a plan. Whatever is written is read again, and locks end up as they were. */

#include <stdlib.h>

#include "image.h"

/* The locks that are lifted now, to be put back even if the command fails. */
static struct {
	const struct chip *chip;
	struct range *ranges;
	size_t count;
} lifted;

/* Fail now for what would stop rewrite(), other than protection. */
void rewrite_check(const struct plan *plan, const struct options *options)
{
	uint32_t at;

	if (plan->misaligned)
		fail(EXIT_USAGE, "the range is not whole erase blocks, of 0x%x bytes",
		     plan->chip->erase_size);

	for (at = plan->room.offset; at < range_end(plan->room); at += SECTOR - at % SECTOR)
		if (plan->actions[at / SECTOR] != KEEP)
			flash_need_writable(plan->chip, at, options->value[OPT_IGNORE_READ_ONLY]);
}

/* Step through the locked sectors that change, as plan_next_run() does. */
static bool next_locked(const struct plan *plan, struct range *run)
{
	uint32_t at = range_end(*run);

	*run = (struct range){ 0 };
	for (; at < range_end(plan->room); at += SECTOR) {
		if (plan->actions[at / SECTOR] != KEEP && flash_is_locked(plan->chip, at))
			*run = range_span(*run, (struct range){ at, SECTOR });
		else if (run->length)
			break;
	}

	return run->length;
}

bool rewrite_meets_lock(const struct plan *plan)
{
	return (plan->chip->basic || plan_bytes_with(plan, UNIT_LOCKS)) &&
	       next_locked(plan, &(struct range){ 0 });
}

/* Returns 0 or the first errno. */
static int lock_again(void)
{
	int error, first = 0;

	while (lifted.count) {
		error = chip_try_range(lifted.chip, MXNOR_LOCK_RANGE,
				       lifted.ranges[--lifted.count]);
		first = first ?: error;
	}

	return first;
}

static void lock_again_at_exit(void)
{
	if (lock_again())
		fputs("mxnor: warning: cannot put the locks back; see 'mxnor map'\n", stderr);
}

static void lift_locks(const struct plan *plan)
{
	struct range run = { 0 };

	if (!plan_bytes_with(plan, UNIT_LOCKS))
		return;

	if (!lifted.chip)
		atexit(lock_again_at_exit);
	lifted.chip = plan->chip;
	while (next_locked(plan, &run)) {
		lifted.ranges = grow(lifted.ranges, lifted.count, sizeof(run));
		lifted.ranges[lifted.count++] = run;
		set_lock(plan->chip, run, false);
	}
}

/* Program those pages of @piece in which @found is not yet @wanted. */
static void program_pages(struct chip *chip, struct range piece, const uint8_t *found,
			  const uint8_t *wanted)
{
	struct range page, run = { 0 };
	uint32_t at;

	for (at = piece.offset; at < range_end(piece); at = range_end(page)) {
		bool differs;

		page = range_overlap(piece, (struct range){ at / PAGE * PAGE, PAGE });
		differs = memcmp(found + (at - piece.offset), wanted + (at - piece.offset),
				 page.length);
		if (differs)
			run = range_span(run, page);
		if (run.length && (!differs || range_end(page) == range_end(piece))) {
			flash_program(chip, run, wanted + (run.offset - piece.offset));
			run.length = 0;
		}
	}
}

/* @sectors lie in one chunk, and have one action. */
static void rewrite_sectors(const struct plan *plan, struct range sectors)
{
	struct range piece = range_overlap(sectors, plan->range);
	static uint8_t found[CHUNK], wanted[CHUNK];
	struct chip *chip = plan->chip;

	plan_wanted(plan, piece, wanted);
	if (plan->actions[sectors.offset / SECTOR] == PROGRAM_ONLY) {
		flash_read(chip, piece, found);
	} else {
		if (!plan->erases_chip)
			flash_erase(chip, sectors);
		memset(found, 0xff, piece.length);
	}
	program_pages(chip, piece, found, wanted);
	if (plan->trusts_driver)
		return;

	flash_read(chip, piece, found);
	if (memcmp(found, wanted, piece.length))
		fail(EXIT_CHIP,
		     "the bytes of " RANGE_FORMAT " do not read back as they were written",
		     piece.offset, piece.length);
}

/* The sectors from @offset on that rewrite_sectors() can take at once. */
static struct range alike_sectors(const struct plan *plan, uint32_t offset)
{
	uint32_t end = offset + SECTOR;

	while (end % CHUNK && plan->actions[end / SECTOR] == plan->actions[offset / SECTOR])
		end += SECTOR;

	return (struct range){ offset, end - offset };
}

/* The caller has cleared any SPBs, and refused any locks that are not to be lifted. */
void rewrite(const struct plan *plan)
{
	struct range sectors, run = { 0 };
	uint32_t at, done = 0, total = 0;
	int error;

	while (plan_next_run(plan, &run))
		total += run.length;

	lift_locks(plan);
	if (plan->erases_chip)
		flash_erase(plan->chip, plan->range);
	for (run = (struct range){ 0 }; plan_next_run(plan, &run);) {
		for (at = run.offset; at < range_end(run); at = range_end(sectors)) {
			progress("writing", done, total);
			sectors = alike_sectors(plan, at);
			rewrite_sectors(plan, sectors);
			done += sectors.length;
		}
	}
	progress_end();

	error = lock_again();
	if (error)
		fail_ioctl(plan->chip, MXNOR_LOCK_RANGE, error);
	image_check_unchanged(plan->image);
}
