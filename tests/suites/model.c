// SPDX-License-Identifier: GPL-2.0
/* Seeded random lock, unlock, write and erase, against a plain model. */

#include "test.h"

#define SECTOR		(4 * K)
#define WINDOW_MAX	(512 * K)

/* All requests fall in a window at one end of the chip. */
static uint32_t base, window;
static uint8_t data[WINDOW_MAX];
static bool locked[WINDOW_MAX / SECTOR];
static bool wpsel, bottom;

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

static bool is_whole_units(const bool *map)
{
	for (uint32_t at = 0; at < window; at += 64 * K)
		if (base + at && base + at != part->size - 64 * K &&
		    locked_in(map, at, 64 * K) % 16)
			return false;

	return true;
}

static int model_lock(uint32_t at, uint32_t len, bool value)
{
	bool after[ARRAY_SIZE(locked)], alone[ARRAY_SIZE(locked)] = { false };

	memcpy(after, locked, sizeof(after));
	memset(after + at / SECTOR, value, len / SECTOR);
	memset(alone + at / SECTOR, true, len / SECTOR);
	if (!memcmp(after, locked, sizeof(after)))
		return 0;
	if (wpsel ? !is_whole_units(after) : !is_a_level(after) || (value && !is_a_level(alone)))
		return -EINVAL;
	memcpy(locked, after, sizeof(after));

	return 0;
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
		EQ(lock(chip, base + at, len), model_lock(at, len, true));
		break;
	case 1:
	case 2:
		if (!next(seed, 4))
			at = 0, len = window;
		EQ(unlock(chip, base + at, len), model_lock(at, len, false));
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

static void run(bool with_wpsel, bool from_bottom)
{
	uint32_t seed = part_seed();
	struct chip *chip;

	wpsel = with_wpsel;
	bottom = from_bottom;
	window = part->size < WINDOW_MAX ? part->size : WINDOW_MAX;
	base = bottom ? 0 : part->size - window;
	chip = chip_new("security=%d config=%d", wpsel << 7, (bottom && !wpsel) << 3 | 3);
	knob(chip, "time_percent", 1);
	memcpy(data, cells(chip, base, window), window);

	for (unsigned int i = 0; i < scaled(500); i++) {
		uint32_t at = next(&seed, window);

		context("SEED=%u, step %u", setting("SEED", 1), i);
		step(chip, &seed);
		if (!(i % 10))
			EQ(lock_at(chip, base + at) != '.', locked[at / SECTOR]);
	}
	CHECK(holds(chip, base, data, window));
	CHECK(reads_true(chip, base, window));
}

TEST(block_protection_from_the_top, ALL)
{
	run(false, false);
}

TEST(block_protection_from_the_bottom, HAS_CONFIG)
{
	run(false, true);
}

TEST(individual_protection_at_the_top, HAS_WPSEL)
{
	run(true, false);
}

TEST(individual_protection_at_the_bottom, HAS_WPSEL)
{
	run(true, true);
}
