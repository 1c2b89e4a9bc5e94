// SPDX-License-Identifier: GPL-2.0
/* The locks that a board asks for at every boot. */

#include "test.h"

static struct chip *chip;
static DECLARE_BITMAP(keep_set, 128 * M / MX_SECTOR_SIZE);

static void board(const char *spec)
{
	chip = chip_new("%s", spec);
	memset(keep_set, 0, sizeof(keep_set));
}

static void ask_for(uint32_t start, uint32_t len)
{
	mx_sectors_assign(keep_set, (struct mx_range){ start, len }, true);
}

/* As the end of a probe does it; @open_rest stands for a kernel that unlocks at boot. */
static int keep_locked(bool open_rest)
{
	int ret;

	enter(chip);
	if (open_rest)
		mx_stop_guarding(&chip->core);
	OK(mx_begin_exclusive(&chip->core));
	ret = mx_end_exclusive(&chip->core, mx_keep_locked(&chip->core, keep_set, open_rest));
	leave(chip);

	return ret;
}

static bool bits_lock_just_the_top(uint32_t len)
{
	return lock_at(chip, part->size - len) == 'p' && lock_at(chip, part->size - len - 1) == '.';
}

TEST(a_shrunk_lock_is_restored_once, HAS_MEGABYTES)
{
	for (int open_rest = 0; open_rest < 2; open_rest++) {
		board("status=0x04");
		ask_for(part->size - 512 * K, 512 * K);
		OK(keep_locked(open_rest));
		CHECK(bits_lock_just_the_top(512 * K));

		power_cycle(chip);
		clear(chip);
		OK(keep_locked(open_rest));
		EQ(state(chip, "register_writes"), 0);
		EQ(erase(chip, part->size - 4 * K, 4 * K), -EROFS);
		chips_remove();
	}
}

TEST(a_larger_lock_goes_only_if_the_kernel_unlocks, HAS_MEGABYTES)
{
	board("");
	OK(lock(chip, part->size - 512 * K, 512 * K));
	ask_for(part->size - 256 * K, 256 * K);
	OK(keep_locked(false));
	CHECK(bits_lock_just_the_top(512 * K));
	OK(keep_locked(true));
	CHECK(bits_lock_just_the_top(256 * K));

	memset(keep_set, 0, sizeof(keep_set));
	OK(keep_locked(true));
	CHECK(!strchr(locks(chip), 'p'));
}

TEST(a_change_gets_through_before_the_locks_are_known, HAS_MEGABYTES)
{
	board("");
	OK(lock(chip, 0, part->size));
	mx_stop_guarding(&chip->core);
	exercise(chip, 0);

	ask_for(0, part->size);
	OK(keep_locked(true));
	CHECK(!strchr(locks(chip), '.'));
}

TEST(no_more_is_locked_than_was_asked_for, HAS_MEGABYTES)
{
	board("");
	ask_for(part->size - 384 * K, 384 * K);
	EQ(keep_locked(false), -EINVAL);
	LOGGED("no BP level is just what the board locks");
	CHECK(bits_lock_just_the_top(256 * K));
}

TEST(a_low_wp_pin_keeps_the_lock_that_the_chip_has, HAS_MEGABYTES | WITHOUT(HAS_FIXED_QE))
{
	board("status=0x84 tx_wires=1 rx_wires=1");
	knob(chip, "wp_low", 1);
	EQ(keep_locked(true), -EROFS);
	EQ(is_locked(chip, part->size - 4 * K, 4 * K), 1);

	ask_for(part->size - 512 * K, 512 * K);
	EQ(keep_locked(true), -EROFS);
	EQ(is_locked(chip, part->size - 4 * K, 4 * K), 1);
	EQ(is_locked(chip, part->size - 512 * K, 4 * K), 0);
}

TEST(after_wpsel_any_ranges_will_do, HAS_WPSEL)
{
	board("security=0x80");
	ask_for(4 * K, 8 * K);
	ask_for(M, 64 * K);
	OK(keep_locked(false));
	CHECK(!strncmp(locks(chip), ".dd.", 4) && lock_at(chip, M) == 'd');
	EQ(lock_at(chip, M + 64 * K), '.');
}

TEST(the_probe_applies_the_board_s_locks_and_logs_a_failure, ONCE)
{
	board("bind=0 status=0x7c +unlock-at-boot");
	chip->boot_locks = keep_set;
	ask_for(part->size - 384 * K, 384 * K);
	OK(rebind(chip));
	CHECK(bits_lock_just_the_top(256 * K));
	LOGGED("the locks are not as the board asks at boot");
}

TEST(a_unit_lock_that_fails_at_boot_is_logged, ONCE)
{
	board("bind=0 security=0x80");
	chip->boot_locks = keep_set;
	ask_for(0, 4 * K);
	ask_for(M, 64 * K);
	chip->failing_opcode = 0xe1;
	OK(rebind(chip));
	LOGGED("the locks are not as the board asks at boot");
	chip->failing_opcode = 0;
}

/* UBI may write to a partition before the probe has come to the board's locks. */
TEST(an_unlock_at_boot_lets_changes_through_from_the_start, ONCE)
{
	board("status=0x7c");
	chip->core.board.unlock_at_boot = true;
	enter(chip);
	mx_start(&chip->core);
	leave(chip);
	exercise(chip, 0);
}
