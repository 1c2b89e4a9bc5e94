// SPDX-License-Identifier: GPL-2.0
/* Reads during an erase or a long write. */

#include "test.h"

/* Slow enough that the reads end before the erase does. */
static struct chip *slow_chip(const char *spec)
{
	struct chip *chip = chip_new("%s", spec);

	knob(chip, "time_percent", 500);

	return chip;
}

static bool still_erasing(struct chip *chip)
{
	return !strcmp(state_text(chip, "boot_rom"), "busy");
}

TEST(reads_are_served_with_listed_commands, HAS_SUSPEND)
{
	static const char *const boards[] = {
		"", "tx_wires=1 rx_wires=1", "bus.address_wires=1 bus.direct_mapping=1",
		"clock_hz=104000000 bus.max_transfer=60", "bus.dtr=1 +dtr-read clock_hz=80000000",
	};
	struct eraser eraser;

	EACH(board, boards) {
		struct chip *chip = slow_chip(*board);

		context("%s", *board);
		erase_start(&eraser, chip, FAR, 32 * K);
		CHECK(reads_true(chip, 4 * K + 1, 40 * K));
		CHECK(still_erasing(chip) && state(chip, "suspends"));

		/* KH25L25645G lists no 4-byte read, so there this waits. */
		if (is(HAS_4BYTE)) {
			CHECK(reads_true(chip, 16 * M - 100, 200));
			EQ(still_erasing(chip), is(HAS_4BYTE_IN_SUSPEND));
		}
		OK(erase_finish(&eraser));
		CHECK(blank(chip, FAR, 32 * K));
		EQ(state(chip, "early_suspends"), 0);
		chips_remove();
	}
}

TEST(fastest_clock_has_reads_for_suspend, HAS_SUSPEND | HAS_166_MHZ)
{
	struct chip *chip = slow_chip("+set-dummy-cycles bus.wide_dummy=1 clock_hz=166000000");
	struct eraser eraser;

	erase_start(&eraser, chip, FAR, 64 * K);
	CHECK(reads_true(chip, 0, 4 * K) && still_erasing(chip));
	CHECK(reads_true(chip, 20 * M, 4 * K));
	OK(erase_finish(&eraser));
}

static void read_the_block(void *chip)
{
	uint8_t data[16];

	OK(fetch(chip, FAR + 100, data, sizeof(data)));
	EQ(data[0] & data[15], 0xff);
}

TEST(a_read_of_the_block_being_erased_waits_for_the_erase, HAS_SUSPEND)
{
	struct chip *chip = slow_chip("");
	struct eraser eraser;

	erase_start(&eraser, chip, FAR, 32 * K);
	read_the_block(chip);
	OK(erase_finish(&eraser));
}

TEST(erase_gets_on_under_constant_reading, HAS_SUSPEND)
{
	struct chip *chip = slow_chip("");
	struct eraser eraser;
	uint8_t data[64];

	erase_start(&eraser, chip, FAR, 4 * K);
	for (int i = 0; !eraser.done; i++) {
		CHECK(i < 10000);
		OK(fetch(chip, i, data, sizeof(data)));
	}
	OK(erase_finish(&eraser));
	CHECK(state(chip, "suspends") > 50 && !state(chip, "early_suspends"));
}

/* The time spent suspended, which long reads make a good share, is not the chip's. */
TEST(erase_at_its_maximum_time_outlasts_constant_reading, HAS_SUSPEND)
{
	struct chip *chip = chip_new("timing=maximum");
	struct eraser eraser;

	erase_start(&eraser, chip, FAR, 4 * K);
	forget_log();
	for (int i = 0; !eraser.done; i++) {
		CHECK(i < 10000);
		OK(fetch(chip, 0, scratch(64 * K), 64 * K));
	}
	OK(erase_finish(&eraser));
	CHECK(blank(chip, FAR, 4 * K));
	CHECK(state(chip, "suspends") > 100 && !state(chip, "early_suspends"));
	/* Nor is the chip said to be late. */
	CHECK(!*kernel_log());
}

TEST(chip_erase_is_never_suspended, HAS_SUSPEND)
{
	struct chip *chip = chip_new("high_performance=1");
	struct eraser eraser;

	erase_start(&eraser, chip, 0, part->size);
	read_the_block(chip);
	OK(erase_finish(&eraser));
	EQ(sent(chip, 0xb0), 0);
}

TEST(erase_ends_just_as_it_is_suspended, HAS_SUSPEND)
{
	struct chip *chip = chip_new(" ");
	struct eraser eraser;

	knob(chip, "finish_on_suspend", 1);
	erase_start(&eraser, chip, FAR, 32 * K);
	CHECK(reads_true(chip, 0, 100));
	OK(erase_finish(&eraser));
	CHECK(sent(chip, 0xb0) == 1 && !sent(chip, 0x30) && blank(chip, FAR, 32 * K));

	knob(chip, "fail_erase", 1);
	erase_start(&eraser, chip, FAR, 32 * K);
	CHECK(reads_true(chip, 0, 100));
	EQ(erase_finish(&eraser), -EIO);
}

TEST(suspend_times_out_and_takes_hold_late, HAS_SUSPEND)
{
	struct chip *chip = chip_new(" ");
	struct eraser eraser;

	knob(chip, "suspend_us", 5000);
	erase_start(&eraser, chip, FAR, 32 * K);
	CHECK(reads_true(chip, 0, 4 * K));
	LOGGED("erase suspend timed out");
	OK(erase_finish(&eraser));
	CHECK(blank(chip, FAR, 32 * K));
}

TEST(an_erase_that_never_resumes_is_an_error, HAS_SUSPEND)
{
	struct chip *chip = chip_new("timing=maximum");
	struct eraser eraser;

	chip->may_violate = true;
	knob(chip, "ignore_opcode", 0x30);
	erase_start(&eraser, chip, FAR, 4 * K);
	CHECK(reads_true(chip, 0, 4 * K));
	EQ(erase_finish(&eraser), -ETIMEDOUT);
	CHECK(health(chip, "timeouts") > times_logged("still busy"));
	CHECK(program(chip, 0, "x", 1));
	knob(chip, "ignore_opcode", 0);
	exercise(chip, FURTHER);
}

/* At this clock, the shortest read takes longer than a suspend should last. */
TEST(on_a_slow_bus_each_suspend_serves_one_short_read, ONCE)
{
	struct chip *chip = slow_chip("tx_wires=1 rx_wires=1 clock_hz=500000");
	struct eraser eraser;

	erase_start(&eraser, chip, FAR, 64 * K);
	CHECK(reads_true(chip, 0, K));
	EQ(state(chip, "suspends"), K / 64);
	OK(erase_finish(&eraser));
}

TEST(a_read_that_starts_at_16_mib_is_served, HAS_4BYTE_IN_SUSPEND | HAS_4BYTE)
{
	struct chip *chip = slow_chip("");
	struct eraser eraser;

	erase_start(&eraser, chip, FAR, 64 * K);
	CHECK(reads_true(chip, 16 * M, 64) && still_erasing(chip));
	OK(erase_finish(&eraser));
}

/* The controller has quad reads with three address bytes only, so the driver leaves QE clear. */
TEST(without_qe_no_read_in_a_suspend_uses_four_wires, ONCE)
{
	struct chip *chip = slow_chip("bus.refuse_opcodes=6c,ec");
	struct eraser eraser;

	STREQ(dropped(chip), "");
	erase_start(&eraser, chip, FAR, 64 * K);
	CHECK(reads_true(chip, 0, 64) && still_erasing(chip));
	OK(erase_finish(&eraser));
}
