// SPDX-License-Identifier: GPL-2.0
/* Block protection: the BP bits. */

#include "test.h"

#define EACH_END(bottom)	for (int bottom = 0; bottom <= is(HAS_CONFIG); bottom++)

static struct chip *with(unsigned int status, bool bottom)
{
	return chip_new("status=%u config=%u", status, bottom << 3 | part->config);
}

static uint32_t start_of(uint32_t len, bool bottom)
{
	return bottom ? 0 : part->size - len;
}

static unsigned int level(struct chip *chip)
{
	return state(chip, "status") >> 2 & 15;
}

TEST(every_level_found_on_the_chip, ALL)
{
	EACH_END(bottom) {
		for (unsigned int n = 0; n <= (family()->status_bits & 0x3c) >> 2; n++) {
			bool low = bottom ^ (part->bp_far_levels >> n & 1);
			uint32_t len = part->bp_kib[n] * K, start = start_of(len, low);
			uint32_t inner = low ? len - 4 * K : start;
			uint32_t outer = low ? len : start - 4 * K;
			struct chip *chip = with(0x40 | n << 2, bottom);

			context("level %u, TB %d", n, bottom);
			if (len) {
				EQ(is_locked(chip, start, len), 1);
				EQ(erase(chip, inner, 4 * K), -EROFS);
				EQ(program(chip, inner, "x", 1), -EROFS);
				EQ(state(chip, "array_writes"), 0);
			}
			if (len < part->size) {
				EQ(is_locked(chip, outer, 4 * K), 0);
				EQ(is_locked(chip, 0, part->size), 0);
				exercise(chip, outer);
			}
			OK(unlock(chip, 0, part->size));
			EQ(level(chip), 0);
			chips_remove();
		}
	}
}

TEST(every_level_set_by_lock, ALL)
{
	EACH_END(bottom) {
		struct chip *chip = with(0, bottom);

		for (unsigned int n = 1; part->bp_kib[n - 1] * K < part->size; n++) {
			uint32_t len = part->bp_kib[n] * K;

			context("level %u, TB %d", n, bottom);
			OK(lock(chip, start_of(len, bottom), len));
			EQ(level(chip), n);
			OK(unlock(chip, start_of(len, bottom), len));
			EQ(level(chip), 0);
		}
	}
}

TEST(inexact_ranges_change_nothing, HAS_BP_LEVELS)
{
	uint32_t step = part->bp_kib[1] * K, top = part->size;
	struct chip *chip = chip_new(" ");

	clear(chip);
	EQ(lock(chip, top - 3 * step, 3 * step), -EINVAL);
	LOGGED(text("nearest: %#x+%#x, %#x+%#x", top - 2 * step, 2 * step, top - 4 * step,
		    4 * step));
	EQ(lock(chip, top - step / 2, step / 2), -EINVAL);
	EQ(lock(chip, 0, step), -EINVAL);
	EQ(state(chip, "register_writes"), 0);
	OK(lock(chip, top - 4 * step, 4 * step));
	EQ(unlock(chip, top - 6 * K, 6 * K), -EINVAL);
	LOGGED(text("unlock exactly %#x+0x1800; nearest: %#x+0x1000, %#x+0x2000", top - 6 * K,
		    top - 4 * K, top - 8 * K));
	EQ(level(chip), 3);
	OK(unlock(chip, 0, top - 2 * step));
	EQ(level(chip), 2);
}

TEST(the_smallest_part_locks_all_or_nothing, WITHOUT(HAS_BP_LEVELS))
{
	struct chip *chip = chip_new(" ");

	EQ(lock(chip, 32 * K, 32 * K), -EINVAL);
	OK(lock(chip, 0, 64 * K));
	OK(unlock(chip, 0, 32 * K));
	exercise(chip, 0);
	EQ(erase(chip, 32 * K, 4 * K), -EROFS);
}

TEST(repeats_succeed_and_write_nothing, ALL)
{
	struct chip *chip = chip_new(" ");

	clear(chip);
	OK(unlock(chip, 4 * K, 4 * K));
	OK(lock(chip, 0, part->size));
	OK(lock(chip, 0, part->size));
	OK(lock(chip, 4 * K, 4 * K));
	EQ(state(chip, "register_writes"), 1);
}

TEST(locks_add_up_and_can_be_undone_one_by_one, HAS_BP_LEVELS)
{
	uint32_t step = part->bp_kib[1] * K;
	struct chip *chip = chip_new(" ");

	OK(lock(chip, part->size - step, step));
	OK(lock(chip, part->size - 2 * step, step));
	EQ(level(chip), 2);
	OK(unlock(chip, part->size - step, step));
	exercise(chip, part->size - step);
	EQ(erase(chip, part->size - 2 * step, 4 * K), -EROFS);
	OK(unlock(chip, part->size - 2 * step, step));
	EQ(level(chip), 0);
}

TEST(a_lock_that_is_refused_still_undoes_its_unlock, HAS_BP_LEVELS)
{
	uint32_t step = part->bp_kib[1] * K;
	struct chip *chip = with(2 << 2, false);

	OK(unlock(chip, part->size - 3 * step, 3 * step));
	EQ(level(chip), 0);
	EQ(lock(chip, part->size - 3 * step, 3 * step), -EINVAL);
	EQ(level(chip), 2);
}

TEST(a_second_unlock_does_not_spoil_the_matching_lock, HAS_BP_LEVELS | ONE_PER_FAMILY)
{
	uint32_t step = part->bp_kib[1] * K;
	struct chip *chip = with(2 << 2, false);

	OK(unlock(chip, part->size - 2 * step, step));
	OK(unlock(chip, part->size - 2 * step, 4 * K));
	OK(lock(chip, part->size - 2 * step, step));
	EQ(level(chip), 2);
}

TEST(hints_name_each_range_once_and_tb_at_offset_0, HAS_BP_LEVELS)
{
	uint32_t step = part->bp_kib[1] * K;
	struct chip *chip = chip_new(" ");

	EQ(lock(chip, part->size - 4 * K, 4 * K), -EINVAL);
	LOGGED(text("nearest: %#x+%#x\n", part->size - step, step));
	EQ(lock(chip, 0, step), -EINVAL);
	EQ(!!strstr(kernel_log(), "see 'mxnor tb'"), is(HAS_CONFIG));
}

TEST_IF(qe_and_srwd_survive, HAS_QUAD | WITHOUT(HAS_FIXED_QE), !part->stock_locks)
{
	for (unsigned int status = 0; status <= 0xc0; status += 0x40) {
		struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=%u", status);

		OK(lock(chip, 0, part->size));
		EQ(state(chip, "status") & 0xc0, status);
		OK(unlock(chip, 0, part->size));
		EQ(state(chip, "status"), status);
	}
}

TEST(unlock_fails_under_srwd_with_wp_low, WITHOUT(HAS_FIXED_QE))
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=0x84");

	knob(chip, "wp_low", 1);
	EQ(unlock(chip, 0, part->size), -EROFS);
	LOGGED("locked by SRWD and WP#");
	EQ(state(chip, "status"), 0x84);
	knob(chip, "wp_low", 0);
	OK(unlock(chip, 0, part->size));
}

TEST(memlock_can_be_turned_off, ONCE)
{
	struct chip *chip = chip_new("+no-memlock status=0x04");

	EQ(lock(chip, 0, part->size), -EOPNOTSUPP);
	EQ(is_locked(chip, part->size - 64 * K, 64 * K), 1);
	OK(unlock(chip, 0, part->size));
	EQ(level(chip), 0);
}

TEST(kernel_choice_at_probe, ALL)
{
	static const struct {
		const char *choice;
		bool keeps_bp, keeps_dpbs;
	} builds[] = {
		{ "", true, false }, { "+keep-locks", true, true },
		{ "+unlock-at-boot", false, false },
	};

	EACH(build, builds) {
		context("%s", build->choice);
		EQ(level(chip_new("status=0x04 %s", build->choice)), build->keeps_bp);
		if (is(HAS_WPSEL))
			EQ(!!strchr(locks(chip_new("security=0x80 %s", build->choice)), 'd'),
			   build->keeps_dpbs);
		chips_remove();
	}
}

TEST(field_1_floating_line_burns_nothing, ALL)
{
	for (unsigned int idle = 0; idle <= 15; idle += 15) {
		struct chip *chip = chip_new("bus.idle_lines=%u", idle);
		uint32_t len = part->bp_kib[1] * K;

		OK(lock(chip, part->size - len, len));
		EQ(is_locked(chip, part->size - len, len), 1);
		OK(unlock(chip, part->size - len, len));
		EQ(sent(chip, 0x35), 0);
		EQ(state(chip, "config"), part->config);
	}
}

TEST(field_1_unanswered_15h_is_not_written_back, HAS_CONFIG)
{
	struct chip *chip = chip_new(" ");

	clear(chip);
	knob(chip, "ignore_opcode", 0x15);
	EQ(lock(chip, 0, part->size), -EIO);
	LOGGED("implausible configuration register");
	EQ(sent(chip, 0x01), 0);
}

TEST(field_2_errors_inside_success_outside, P51245G)
{
	struct chip *chip = chip_new(" ");

	EQ(lock(chip, 0, M), -EINVAL);
	OK(lock(chip, 63 * M, M));
	EQ(erase(chip, 63 * M, 4 * K), -EROFS);
	EQ(program(chip, 63 * M, "x", 1), -EROFS);
	exercise(chip, 63 * M - 4 * K);

	chip = with(5 << 2, true);
	EQ(is_locked(chip, 0, M), 1);
	OK(unlock(chip, 0, M));
	exercise(chip, 0);
}
