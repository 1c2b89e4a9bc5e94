// SPDX-License-Identifier: GPL-2.0
/* Single sectors within the BP range, with the driver on guard. */

#include "test.h"

#define PARTS		HAS_MEGABYTES
#define RAISED_AFTER_US	1200000

static struct chip *chip;
static uint32_t start, sector;

/* The top MiB is locked, but for one sector near its end. */
static void board(const char *spec)
{
	start = part->size - M;
	sector = part->size - 72 * K;
	chip = chip_new("%s", spec);
	OK(lock(chip, start, M));
	OK(unlock(chip, sector, 4 * K));
	exercise(chip, sector);
}

static bool bits_cover_it_all(void)
{
	return lock_at(chip, start) == 'p' && lock_at(chip, start - 1) == '.';
}

TEST(only_the_unlocked_sector_changes, PARTS)
{
	board("");
	EQ(lock_at(chip, start), '.');

	EQ(is_locked(chip, sector, 4 * K), 0);
	EQ(is_locked(chip, start, sector - start), 1);
	EQ(is_locked(chip, sector + 4 * K, 68 * K), 1);
	EQ(erase(chip, start, 4 * K), -EROFS);
	EQ(program(chip, sector - 1, "xx", 2), -EROFS);
	EQ(program(chip, sector + 4 * K - 1, "xx", 2), -EROFS);
	EQ(unit_flags(chip, sector), MXNOR_UNIT_PARTIAL);

	EQ(lock(chip, sector, 2 * K), -EINVAL);
	EQ(unlock(chip, start + 4 * K, 2 * K), -EINVAL);
	OK(lock(chip, sector, 4 * K));
	CHECK(bits_cover_it_all());
	EQ(erase(chip, sector, 4 * K), -EROFS);
}

TEST(the_bits_go_back_once_the_sector_rests, PARTS)
{
	board("");
	clear(chip);
	for (int i = 0; i < 4; i++) {
		pause_us(500000);
		exercise(chip, sector);
	}
	EQ(state(chip, "register_writes"), 0);

	/* Work elsewhere does not hold them down. */
	for (int i = 0; i < 4; i++) {
		pause_us(RAISED_AFTER_US / 4);
		OK(erase(chip, 0, 4 * K));
	}
	CHECK(bits_cover_it_all());

	/* The second rest is twice as long. */
	exercise(chip, sector);
	pause_us(RAISED_AFTER_US);
	CHECK(!bits_cover_it_all());
	pause_us(RAISED_AFTER_US);
	CHECK(bits_cover_it_all());
	EQ(state(chip, "register_writes"), 3);
}

TEST(the_bits_go_back_before_sleep_srwd_and_unbind, PARTS)
{
	board("");
	OK(system_sleep());
	CHECK(bits_cover_it_all());

	exercise(chip, sector);
	OK(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ .value = 0 }));
	CHECK(bits_cover_it_all());

	exercise(chip, sector);
	unbind(chip);
	CHECK(bits_cover_it_all());
}

TEST(a_failed_raise_is_tried_again, ONCE)
{
	static const char *const faults[] = { "ignore_opcode", "silent" };

	EACH(fault, faults) {
		context("%s", *fault);
		board("+drive-strength-ohms=45");
		chip->may_violate = true;
		knob(chip, *fault, 1);
		EQ(lock(chip, sector, 4 * K), -EIO);
		pause_us(4 * USEC_PER_SEC);
		CHECK(!bits_cover_it_all());

		knob(chip, *fault, 0);
		pause_us(4 * RAISED_AFTER_US);
		CHECK(bits_cover_it_all());
		/* A lock that reached the driver holds, although the chip missed it. */
		EQ(is_locked(chip, sector, 4 * K), fault == faults);
	}
}

TEST(srwd_with_wp_low_refuses_the_unlock, ONCE)
{
	chip = chip_new("tx_wires=1 rx_wires=1 status=0xbc");
	knob(chip, "wp_low", 1);
	EQ(unlock(chip, M, 4 * K), -EROFS);
	EQ(is_locked(chip, M, 4 * K), 1);
}

TEST(steady_work_elsewhere_does_not_put_the_raise_off, ONCE)
{
	board("");
	for (int i = 0; i < 4; i++) {
		/* Each of these ends while the timer is due. */
		OK(erase(chip, 0, 256 * K));
		pause_us(2000);
	}
	CHECK(bits_cover_it_all());
}

TEST(each_small_write_puts_the_raise_off, ONCE)
{
	board("");
	clear(chip);
	for (int i = 0; i < 4; i++) {
		pause_us(500000);
		OK(program(chip, sector + K + i, "x", 1));
	}
	EQ(state(chip, "register_writes"), 0);
}

TEST(the_rest_counts_from_the_last_command_of_a_long_erase, ONCE)
{
	board("");
	OK(unlock(chip, start + 64 * K, 448 * K));
	OK(erase(chip, start + 64 * K, 448 * K));
	pause_us(300000);
	EQ(lock_at(chip, start), '.');
}

TEST(a_control_command_says_that_its_unlock_ends_at_the_next_boot, ONCE)
{
	chip = chip_new("status=0x7c");
	OK(on_range(chip, MXNOR_UNLOCK_RANGE, M, 4 * K));
	LOGGED("0x100000+0x1000 is unlocked only until the next boot");
}

TEST(without_wp_an_unlock_within_the_level_writes_nothing, ONCE)
{
	static const char *const specs[] = { "status=0xfc", "status=0x3c tx_wires=1 rx_wires=1" };

	EACH(spec, specs) {
		chip = chip_new("%s", *spec);
		OK(unlock(chip, part->size - 8 * K, 4 * K));
		EQ(state(chip, "register_writes"), 0);
	}
}

TEST(a_refused_lock_with_nothing_to_put_back_does_not_hasten_the_raise, ONCE)
{
	board("");
	chip->process = 1;
	EQ(lock(chip, 0, 4 * K), -EINVAL);
	CHECK(!bits_cover_it_all());
}

TEST(unbind_raises_the_level_despite_one_failure_or_says_that_it_cannot, ONCE)
{
	for (unsigned int nth = 1; nth <= 40; nth++) {
		context("transfer %u", nth);
		board("");
		knob(chip, "fail_transfer", nth);
		unbind(chip);
		CHECK(bits_cover_it_all());
		chips_remove();
	}

	board("");
	knob(chip, "ignore_opcode", 0x01);
	unbind(chip);
	LOGGED("cannot lock again what was opened");
}
