// SPDX-License-Identifier: GPL-2.0
/* Seeded random lock, unlock, write and erase, against a plain model. */

#include "test.h"

#define SECTOR		(4 * K)
#define WINDOW_MAX	(512 * K)

/* All requests fall in a window at one end of the chip. */
static uint32_t base, window;
static uint8_t data[WINDOW_MAX];
static bool locked[WINDOW_MAX / SECTOR], was_locked[WINDOW_MAX / SECTOR];
/* What the BP level covers. Where the driver @guards, sectors within it can be open. */
static bool covered[WINDOW_MAX / SECTOR];
static bool wpsel, bottom, guards;

static unsigned int locked_in(const bool *map, uint32_t at, uint32_t len)
{
	unsigned int n = 0;

	for (uint32_t i = at / SECTOR; i <= (at + len - 1) / SECTOR; i++)
		n += map[i];

	return n;
}

static bool is_a_level(const bool *map)
{
	uint32_t len = locked_in(map, 0, window) * SECTOR;

	EACH(kib, part->bp_kib)
		if (*kib * K == len)
			return !len ||
			       locked_in(map, bottom ? 0 : window - len, len) * SECTOR == len;

	return false;
}

/* Make @map the smallest level that holds the range. */
static void level_around(bool *map, uint32_t at, uint32_t len)
{
	const uint32_t *kib = part->bp_kib;

	while (*kib * K < (bottom ? at + len : window - at))
		kib++;
	memset(map, false, window / SECTOR);
	memset(map + (bottom ? 0 : window - *kib * K) / SECTOR, true, *kib * K / SECTOR);
}

/* Under BP, a lock must be a level, or add to the present one only what was unlocked. */
static bool bp_grants_lock(uint32_t at, uint32_t len)
{
	bool level[ARRAY_SIZE(locked)];

	level_around(level, at, len);
	if (locked_in(level, 0, window) * SECTOR == len)
		return true;

	for (uint32_t i = 0; i < window / SECTOR; i++)
		if (level[i] && !covered[i] &&
		    !((was_locked[i] || part->stock_locks) && i * SECTOR - at < len))
			return false;

	return true;
}

static bool model_grant(uint32_t at, uint32_t len)
{
	if (!wpsel && locked_in(covered, at, len) * SECTOR != len && !bp_grants_lock(at, len))
		return false;
	memset(covered + at / SECTOR, true, len / SECTOR);
	memset(locked + at / SECTOR, true, len / SECTOR);

	return true;
}

static int model_lock(uint32_t at, uint32_t len)
{
	uint32_t again = locked_in(was_locked, at, len) * SECTOR;

	if (model_grant(at, len)) {
		memset(was_locked + at / SECTOR, false, len / SECTOR);
		return 0;
	}

	/* What was locked comes back, run by run, as far as that is possible. */
	for (uint32_t end = at + len, run; again < len && at < end; at += run ?: SECTOR) {
		for (run = 0; at + run < end && was_locked[(at + run) / SECTOR];)
			run += SECTOR;
		if (run && !model_grant(at, run))
			break;
	}

	return -EINVAL;
}

static int model_unlock(uint32_t at, uint32_t len)
{
	bool after[ARRAY_SIZE(locked)];

	for (uint32_t i = at / SECTOR; i < (at + len) / SECTOR; i++)
		was_locked[i] |= covered[i];
	memcpy(after, covered, sizeof(after));
	memset(after + at / SECTOR, false, len / SECTOR);

	if (wpsel || is_a_level(after))
		memcpy(covered, after, sizeof(after));
	else if (!guards)
		return -EINVAL;
	memset(locked + at / SECTOR, false, len / SECTOR);

	return 0;
}

/* The chip itself protects a unit only if all of it is locked. */
static bool chip_protects(uint32_t at)
{
	uint32_t block = (base + at) & -(64 * K);

	if (!block || block == part->size - 64 * K)
		return locked[at / SECTOR];

	return locked_in(locked, block - base, 64 * K) == 16;
}

static void step(struct chip *chip, uint32_t *seed)
{
	uint32_t grain = next(seed, 3) && window > 64 * K ? 64 * K : SECTOR;
	uint32_t len = (1 + next(seed, next(seed, 2) ? 2 : window / grain)) * grain;
	uint32_t at = next(seed, (window - len) / grain + 1) * grain;
	const uint8_t *bytes;

	if (!next(seed, 3))
		at = bottom ? 0 : window - len;

	switch (next(seed, 7)) {
	case 0:
		EQ(lock(chip, base + at, len), model_lock(at, len));
		break;
	case 1:
	case 2:
		if (!next(seed, 4))
			at = 0, len = window;
		EQ(unlock(chip, base + at, len), model_unlock(at, len));
		break;
	case 3:
		EQ(is_locked(chip, base + at, len), locked_in(locked, at, len) * SECTOR == len);
		break;
	case 4:
		EQ(erase(chip, base + at, len), locked_in(locked, at, len) ? -EROFS : 0);
		if (!locked_in(locked, at, len))
			memset(data + at, 0xff, len);
		break;
	default:
		len = 1 + next(seed, 700);
		at = next(seed, window - len);
		bytes = pattern(*seed, len);
		EQ(program(chip, base + at, bytes, len), locked_in(locked, at, len) ? -EROFS : 0);
		for (uint32_t i = 0; i < len && !locked_in(locked, at, len); i++)
			data[at + i] &= bytes[i];
	}
}

static void run(bool with_wpsel, bool from_bottom, const char *spec)
{
	uint32_t seed = part_seed();
	struct chip *chip;

	wpsel = with_wpsel;
	bottom = from_bottom;
	window = part->size < WINDOW_MAX ? part->size : WINDOW_MAX;
	base = bottom ? 0 : part->size - window;
	guards = !wpsel && (*spec || part->stock_locks);
	chip = chip_new("security=%d config=%d %s", wpsel << 7,
			(bottom && !wpsel) << 3 | (part->strength_mask & 3), spec);
	knob(chip, "time_percent", 1);
	memcpy(data, cells(chip, base, window), window);

	for (unsigned int i = 0; i < scaled(500); i++) {
		uint32_t at = next(&seed, window);

		context("SEED=%u, step %u", setting("SEED", 1), i);
		step(chip, &seed);
		if (!(i % 10) && !guards)
			EQ(lock_at(chip, base + at) != '.', chip_protects(at));
	}
	if (guards) {
		sleep(2);
		for (uint32_t at = 0; at < window; at += 64 * K)
			EQ(lock_at(chip, base + at) != '.', covered[at / SECTOR]);
	}
	CHECK(holds(chip, base, data, window));
	CHECK(reads_true(chip, base, window));
}

TEST(block_protection_from_the_top, ALL)
{
	run(false, false, "");
}

TEST(block_protection_from_the_bottom, HAS_CONFIG)
{
	run(false, true, "");
}

TEST(individual_protection_at_the_top, HAS_WPSEL)
{
	run(true, false, "");
}

TEST(individual_protection_at_the_bottom, HAS_WPSEL)
{
	run(true, true, "");
}

TEST(block_protection_with_sector_unlock, ONE_PER_FAMILY)
{
	run(false, false, "+sector-unlock");
}
