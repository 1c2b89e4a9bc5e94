// SPDX-License-Identifier: GPL-2.0
/* The sequences of calls that real tools make, and what they leave locked. */

#include "test.h"

#define MINUTE_US	(60ULL * USEC_PER_SEC)

static unsigned int level(struct chip *chip)
{
	return state(chip, "status") >> 2 & 15;
}

/* As fw_setenv does it. Returns the result of the lock. */
static int save_environment(struct chip *chip, uint32_t addr, uint32_t len)
{
	new_process(chip);
	OK(unlock(chip, addr, len));
	OK(erase(chip, addr, len));

	return lock(chip, addr, len);
}

TEST_IF(field_21_saving_an_open_range_leaves_it_open, HAS_BP_LEVELS, !part->stock_locks)
{
	uint32_t len = part->bp_kib[1] * K, addr = part->size - len;

	for (int wpsel = 0; wpsel <= is(HAS_WPSEL); wpsel++) {
		struct chip *chip = chip_new("security=%d", wpsel << 7);

		EQ(save_environment(chip, addr, len), -EOPNOTSUPP);
		EQ(lock_at(chip, addr), '.');
		LOGGED("was not locked before this process unlocked it");
		new_process(chip);
		OK(lock(chip, addr, len));
		OK(save_environment(chip, addr, len));
		CHECK(lock_at(chip, addr) != '.');
	}
}

TEST(saving_a_sector_of_a_locked_range_locks_it_again, HAS_BP_LEVELS)
{
	struct chip *chip = chip_new(" ");

	OK(lock(chip, 0, part->size));
	OK(save_environment(chip, 128 * K, 4 * K));
	CHECK(!strchr(locks(chip), '.'));
	EQ(erase(chip, 128 * K, 4 * K), -EROFS);
}

TEST_IF(what_another_has_opened_stays_open, HAS_BP_LEVELS, !part->stock_locks)
{
	struct chip *chip = chip_new(" ");

	OK(lock(chip, 0, part->size));
	OK(unlock(chip, 0, part->size));
	EQ(save_environment(chip, 128 * K, 4 * K), -EOPNOTSUPP);
	EQ(level(chip), 0);
}

/* SWUpdate unlocks and erases block by block, and goes on after a refusal. */
static void update(unsigned int level, bool bottom, uint32_t block, bool held_by_wp)
{
	bool low = bottom ^ (part->bp_far_levels >> level & 1);
	uint32_t locked = part->bp_kib[level] * K, len = min(locked, 16 * block);
	uint32_t start = low ? 0 : part->size - locked;
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=%u config=%u",
				     held_by_wp << 7 | level << 2, bottom << 3 | part->config);

	context("level %u, TB %d, blocks of %u, WP# %d", level, bottom, block, held_by_wp);
	knob(chip, "time_percent", 0);
	knob(chip, "wp_low", held_by_wp);
	for (uint32_t at = start; at < start + len; at += block) {
		EQ(unlock(chip, at, block), held_by_wp ? -EROFS : 0);
		EQ(erase(chip, at, block), held_by_wp ? -EROFS : 0);
		CHECK(blank(chip, at + block - 16, 16) != held_by_wp);
	}
	if (len < locked)
		EQ(erase(chip, start + len, block), -EROFS);
	chips_remove();
}

TEST(field_22_an_updater_changes_all_or_nothing, ALL)
{
	for (unsigned int level = 1; level <= (family()->status_bits & 0x3c) >> 2; level++)
		for (int variant = 0; variant < (is(HAS_CONFIG) ? 8 : 4); variant++)
			if (!(variant & 2 && is(HAS_FIXED_QE)))
				update(level, variant & 4, variant & 1 ? 64 * K : 4 * K, variant & 2);
}

/* flashrom unlocks everything before it locks a range. */
TEST(a_refused_lock_leaves_the_protection_as_it_was, HAS_BP_LEVELS)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=0x88");
	long status = state(chip, "status");

	OK(unlock(chip, 0, part->size));
	EQ(lock(chip, 64 * K, 4 * K), -EINVAL);
	EQ(state(chip, "status"), status);
}

TEST(a_lock_sets_srwd_just_where_stock_does, WITHOUT(HAS_FIXED_QE))
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1");

	OK(lock(chip, 0, part->size));
	EQ(state(chip, "status") & 0x80, part->stock_locks << 7);
	OK(unlock(chip, 0, part->size));
	EQ(state(chip, "status"), 0);

	chip = chip_new("tx_wires=1 rx_wires=1 +no-wp");
	OK(lock(chip, 0, part->size));
	EQ(state(chip, "status") & 0x80, 0);
}

TEST(a_lock_that_wp_refuses_changes_nothing, HAS_BP_LEVELS | WITHOUT(HAS_FIXED_QE))
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=0x84");

	knob(chip, "wp_low", 1);
	EQ(lock(chip, 0, part->size), -EROFS);
	EQ(is_locked(chip, 0, 4 * K), 0);
	EQ(is_locked(chip, part->size - 4 * K, 4 * K), 1);
	exercise(chip, 0);
}

/* Writes to an open sector within the locked range, every @gap_us or else at random. */
static void check_wear(uint64_t gap_us, bool sleeps)
{
	struct chip *chip = chip_new("fill=0");
	uint32_t seed = part_seed(), *writes = &chip->sim.counts.register_writes;
	double times[128], start = now();
	unsigned int count = 0;

	OK(lock(chip, 0, part->size));
	OK(unlock(chip, 0, 4 * K));
	clear(chip);
	for (unsigned int i = 0; i < 3000 && now() - start < 24 * 3600; i++) {
		OK(program(chip, i, "", 1));
		pause_us(gap_us ?: USEC_PER_SEC << next(&seed, 12));
		if (sleeps)
			OK(system_sleep());

		CHECK(*writes <= 100);
		for (; count < *writes; count++) {
			times[count] = now();
			CHECK(count < 25 || times[count] - times[count - 25] > 600);
		}
	}
	CHECK(count >= 2);
	chips_remove();
}

TEST(field_24_no_pattern_of_writes_wears_the_status_register, ONCE)
{
	static const uint64_t gaps_us[] = { 0, 3 * USEC_PER_SEC, MINUTE_US, 20 * MINUTE_US };

	EACH(gap_us, gaps_us) {
		for (int sleeps = 0; sleeps < 2; sleeps++) {
			context("every %llu us, sleeps %d", (u64)*gap_us, sleeps);
			check_wear(*gap_us, sleeps);
		}
	}
}

TEST(field_40_a_refused_lock_undoes_no_other_process_s_unlock, HAS_BP_LEVELS | HAS_MEGABYTES)
{
	uint32_t len = part->bp_kib[2] * K;
	struct chip *chip = chip_new(" ");

	OK(lock(chip, part->size - len, len));
	chip->process = 1;
	OK(unlock(chip, 0, part->size));
	chip->process = 2;
	EQ(lock(chip, part->size - len * 3 / 2, len * 3 / 2), -EINVAL);
	EQ(level(chip), 0);
}

TEST(a_refused_lock_does_not_undo_what_came_after_its_unlock, ONCE)
{
	struct chip *chip = chip_new("status=0x08");

	OK(unlock(chip, 0, part->size));
	chip->process = 1;
	OK(lock(chip, part->size - 128 * K, 128 * K));
	OK(unlock(chip, 0, part->size));
	chip->process = 0;
	EQ(lock(chip, 64 * K, 4 * K), -EINVAL);
	EQ(level(chip), 0);
}

TEST(field_41_other_unlocks_do_not_change_what_a_save_leaves, ONCE)
{
	uint32_t env = part->size - 64 * K;

	for (int locked = 0; locked < 2; locked++) {
		for (unsigned int other = 0; other < 2; other++) {
			struct chip *chip = chip_new("status=%d", locked << 2);

			context("locked %d, the other unlocks by process %u", locked, other);
			OK(unlock(chip, env, 64 * K));
			OK(erase(chip, env, 64 * K));
			chip->process = other;
			for (uint32_t block = 0; block < 100; block++)
				OK(unlock(chip, block * 64 * K, 64 * K));
			chip->process = 0;
			EQ(lock(chip, env, 64 * K), locked ? 0 : -EOPNOTSUPP);
			EQ(level(chip), locked);
		}
	}
}

/* Only a lock of just the range that was unlocked ends a save. */
TEST(an_updater_may_lock_what_it_has_written, ONCE)
{
	uint32_t boot = part->size - 128 * K;
	struct chip *chip = chip_new(" ");

	OK(unlock(chip, 0, part->size));
	OK(erase(chip, boot, 128 * K));
	OK(lock(chip, boot, 128 * K));
	EQ(level(chip), 2);

	chip = chip_new(" ");
	for (uint32_t at = boot; at < part->size; at += 64 * K) {
		OK(unlock(chip, at, 64 * K));
		OK(erase(chip, at, 64 * K));
	}
	OK(lock(chip, boot, 128 * K));
	EQ(level(chip), 2);
}

TEST(an_unlock_that_a_reboot_undoes_says_so, ONCE)
{
	struct chip *chip = chip_new("status=0x08");

	OK(unlock(chip, part->size - 128 * K, 64 * K));
	CHECK(!strstr(kernel_log(), "until the next boot"));
	OK(unlock(chip, part->size - 4 * K, 4 * K));
	LOGGED(text("%#x+0x1000 is unlocked only until the next boot", part->size - 4 * K));
	power_cycle(chip);
	EQ(is_locked(chip, part->size - 4 * K, 4 * K), 1);
	EQ(is_locked(chip, part->size - 128 * K, 4 * K), 0);
}

TEST(without_memlock_no_level_grows_beyond_what_was_locked, ONCE)
{
	struct chip *chip = chip_new("+no-memlock status=0x08");

	OK(unlock(chip, 0, part->size));
	new_process(chip);
	EQ(lock(chip, part->size - 128 * K, 64 * K), -EOPNOTSUPP);
	EQ(level(chip), 0);
	OK(lock(chip, part->size - 128 * K, 128 * K));
	EQ(level(chip), 2);
}

TEST(two_tools_side_by_side_each_get_their_lock_back, ONCE)
{
	struct chip *chip = chip_new("status=0x3c");

	OK(unlock(chip, M, 4 * K));
	OK(erase(chip, M, 4 * K));
	chip->process = 1;
	OK(save_environment(chip, M - 4 * K, 4 * K));
	chip->process = 0;
	OK(lock(chip, M, 4 * K));
	EQ(is_locked(chip, 0, part->size), 1);
}

TEST(a_save_ends_with_its_lock_or_with_another_unlock, ONCE)
{
	uint32_t env = part->size - 64 * K;
	struct chip *chip = chip_new(" ");

	EQ(save_environment(chip, env, 64 * K), -EOPNOTSUPP);
	OK(lock(chip, env, 64 * K));

	chip = chip_new(" ");
	OK(unlock(chip, env, 64 * K));
	OK(erase(chip, env, 64 * K));
	OK(unlock(chip, env, 64 * K));
	OK(lock(chip, env, 64 * K));
}

TEST(an_unlock_that_a_smaller_lock_has_ended_is_not_undone_later, ONCE)
{
	struct chip *chip = chip_new("status=0x14");

	OK(unlock(chip, 0, part->size));
	OK(lock(chip, part->size - 64 * K, 64 * K));
	OK(unlock(chip, 0, part->size));
	EQ(lock(chip, 0, 4 * K), -EINVAL);
	EQ(level(chip), 1);
}

TEST_IF(where_stock_locks_a_save_locks_and_a_refusal_brings_srwd_back, ALL, part->stock_locks)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1");

	OK(save_environment(chip, part->size - 64 * K, 64 * K));
	EQ(state(chip, "status"), 0x84);

	OK(unlock(chip, 0, part->size));
	EQ(state(chip, "status"), 0);
	EQ(lock(chip, 0, 4 * K), -EINVAL);
	EQ(state(chip, "status"), 0x84);
}

/* Linux keeps no record of a process that has unlocked nothing. */
TEST(a_process_without_a_record_can_lock, ONCE)
{
	struct chip *chip = chip_new(" ");

	enter(chip);
	OK(mx_lock(&chip->core, mx_whole(chip->core.part), NULL));
	leave(chip);
	EQ(lock_at(chip, 0), 'p');
}

TEST(without_memlock_each_unlock_allows_one_lock, ONCE)
{
	struct chip *chip = chip_new("security=0x80 +no-memlock");

	OK(on_range(chip, MXNOR_LOCK_RANGE, M, 64 * K));
	OK(unlock(chip, M, 64 * K));
	chip->process = 1;
	OK(lock(chip, M, 64 * K));

	OK(on_range(chip, MXNOR_UNLOCK_RANGE, M, 64 * K));
	EQ(lock(chip, M, 64 * K), -EOPNOTSUPP);
}
