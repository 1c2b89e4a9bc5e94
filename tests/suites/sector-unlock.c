// SPDX-License-Identifier: GPL-2.0
/* macronix,sector-unlock: single sectors within the BP range, with the driver on guard. */

#include "test.h"

#define PARTS		(HAS_BP_LEVELS | ONE_PER_FAMILY)
#define RAISED_AFTER_US	1200000

static struct chip *chip;
static uint32_t start, sector;

/* The top MiB is locked, but for one sector near its end. */
static void board(const char *spec)
{
	start = part->size - M;
	sector = part->size - 72 * K;
	chip = chip_new("%s %s", part->stock_locks ? "" : "+sector-unlock", spec);
	OK(lock(chip, start, M));
	OK(unlock(chip, sector, 4 * K));
}

static bool bits_cover_it_all(void)
{
	return lock_at(chip, start) == 'p' && lock_at(chip, start - 1) == '.';
}

TEST(only_the_unlocked_sector_changes, PARTS)
{
	board("");
	exercise(chip, sector);
	EQ(lock_at(chip, start), '.');

	EQ(is_locked(chip, sector, 4 * K), 0);
	EQ(is_locked(chip, start, sector - start), 1);
	EQ(is_locked(chip, sector + 4 * K, 68 * K), 1);
	EQ(erase(chip, start, 4 * K), -EROFS);
	EQ(program(chip, sector - 1, "xx", 2), -EROFS);
	EQ(program(chip, sector + 4 * K - 1, "xx", 2), -EROFS);
	OK(sh("mxnor map %s", chip->dev));
	HAS(output, text("@0x%08x+0x00010000  partial", part->size - 128 * K));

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
		usleep(500000);
		exercise(chip, sector);
	}
	EQ(state(chip, "register_writes"), 0);

	/* Work elsewhere does not hold them down. */
	for (int i = 0; i < 4; i++) {
		usleep(RAISED_AFTER_US / 4);
		OK(erase(chip, 0, 4 * K));
	}
	CHECK(bits_cover_it_all());

	exercise(chip, sector);
	usleep(RAISED_AFTER_US);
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
		sleep(4);
		CHECK(!bits_cover_it_all());

		knob(chip, *fault, 0);
		usleep(2 * RAISED_AFTER_US);
		CHECK(bits_cover_it_all());
		/* A lock that reached the driver holds, although the chip missed it. */
		EQ(is_locked(chip, sector, 4 * K), fault == faults);
	}
}

TEST(srwd_with_wp_low_refuses_the_unlock, ONCE)
{
	chip = chip_new("+sector-unlock tx_wires=1 rx_wires=1 status=0xbc");
	knob(chip, "wp_low", 1);
	EQ(unlock(chip, M, 4 * K), -EROFS);
	EQ(is_locked(chip, M, 4 * K), 1);
}
