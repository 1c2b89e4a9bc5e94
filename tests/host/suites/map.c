// SPDX-License-Identifier: GPL-2.0
/* MXNOR_GET_MAP, against the query of one unit and the locks that the case has made. */

#include "test.h"

static bool locked[M / (4 * K)];

static void set_locked(struct chip *chip, uint32_t addr, uint32_t len, bool on)
{
	OK(request(chip, on ? MXNOR_LOCK_RANGE : MXNOR_UNLOCK_RANGE,
		   &(struct mxnor_range){ .offset = addr, .length = len }));
	memset(&locked[(addr - (part->size - M)) / (4 * K)], on, len / (4 * K));
}

/* Check the map from @addr, in the top MiB, to the end. Returns how many calls that took. */
static unsigned int check_map(struct chip *chip, uint32_t addr)
{
	unsigned int calls;

	for (calls = 0; addr < part->size; calls++) {
		struct mxnor_map map = { .range = { addr, part->size - addr } };

		OK(request(chip, MXNOR_GET_MAP, &map));
		EQ(map.range.offset, addr);
		CHECK(map.count && map.count <= MXNOR_MAP_RUNS);
		for (unsigned int i = 0; i < map.count; i++) {
			CHECK(!i || map.runs[i].flags != map.runs[i - 1].flags);
			for (uint32_t end = addr + map.runs[i].length; addr < end; addr += 4 * K)
				EQ(map.runs[i].flags, unit_flags(chip, addr) |
				   locked[(addr - (part->size - M)) / (4 * K)] * MXNOR_SECTOR_LOCKED);
		}
		EQ(map.range.offset + map.range.length, addr);
	}

	return calls;
}

TEST(agrees_with_each_unit_and_sector, HAS_MEGABYTES | HAS_SPB | ONE_PER_FAMILY)
{
	uint32_t top = part->size - M, seed = setting("SEED", 1);

	for (int wpsel = 0; wpsel < 2; wpsel++) {
		struct chip *chip = chip_new("security=%d", wpsel << 7);

		set_locked(chip, top, M, true);
		set_locked(chip, top + 128 * K, 128 * K, false);
		if (wpsel)
			OK(set_spb(chip, top + 192 * K, 128 * K));
		EQ(check_map(chip, top), 1);

		for (int i = 0; i < 60; i++)
			set_locked(chip, top + next(&seed, 256) * 4 * K, 4 * K, false);
		CHECK(check_map(chip, top + 12 * K) > 1);
		chips_remove();
	}
}

TEST(a_whole_chip_takes_one_call_and_few_transfers, P1G45G)
{
	struct mxnor_map map = { .range = { 0, part->size } };
	struct chip *chip = chip_new(" ");

	OK(lock(chip, part->size - M, M));
	clear(chip);
	OK(request(chip, MXNOR_GET_MAP, &map));
	CHECK(state(chip, "transfers") < 20);
	EQ(map.count, 2);
	EQ(map.runs[0].length, part->size - M);
	EQ(map.runs[1].flags, MXNOR_UNIT_BP | MXNOR_SECTOR_LOCKED);
}

TEST(takes_only_whole_sectors_of_the_chip, ONCE)
{
	struct chip *chip = chip_new(" ");

	EQ(request(chip, MXNOR_GET_MAP, &(struct mxnor_map){ .range = { 1, 4 * K } }), -EINVAL);
	EQ(request(chip, MXNOR_GET_MAP, &(struct mxnor_map){ .range = { 0, 0 } }), -EINVAL);
	EQ(request(chip, MXNOR_GET_MAP, &(struct mxnor_map){ .range = { 4 * K, part->size } }), -EINVAL);
}

static bool map_is_done;

static void map_all(void *chip)
{
	OK(request(chip, MXNOR_GET_MAP, &(struct mxnor_map){ .range = { 0, part->size } }));
	map_is_done = true;
}

TEST(other_requests_get_in_between_two_units, ONCE)
{
	struct chip *chip = chip_new("security=0x80");
	struct task *mapper = spawn(map_all, chip);

	map_is_done = false;
	pause_us(10);
	EQ(is_locked(chip, 0, 4 * K), 0);
	CHECK(!map_is_done);
	join(mapper);
}
