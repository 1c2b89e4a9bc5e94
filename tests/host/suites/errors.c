// SPDX-License-Identifier: GPL-2.0
/* What the chip refuses or fails at is an error, and the next operation works. */

#include "test.h"

TEST(partly_protected_requests_change_nothing, HAS_BP_LEVELS | HAS_WPSEL)
{
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		struct chip *chip = chip_new("security=%d", wpsel << 7);
		uint32_t edge = part->size - M;

		OK(lock(chip, edge, M));
		EQ(program(chip, edge - 512, pattern(1, 1024), 1024), -EROFS);
		EQ(erase(chip, edge - 64 * K, 128 * K), -EROFS);
		EQ(erase(chip, 0, part->size), -EROFS);
		LOGGED("is write-protected");
		EQ(state(chip, "array_writes"), 0);
	}
}

TEST(failed_program_gives_eio_and_retlen, ALL)
{
	struct chip *chip = chip_new("fill=0");

	knob(chip, "fail_program", 3);
	EQ(program(chip, 100, pattern(1, 1000), 1000), -EIO);
	EQ(chip->written, 412);
	LOGGED("program failed");
	CHECK(blank(chip, 768, 1024));
	exercise(chip, 0);
}

TEST(failed_erase_gives_eio_and_fail_addr, ALL)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "fail_erase", 2);
	EQ(erase(chip, 4 * K, 12 * K), -EIO);
	EQ(chip->fail_addr, 8 * K);
	LOGGED("erase failed");
	CHECK(blank(chip, 4 * K, 4 * K) && !blank(chip, 12 * K, 4 * K));
	OK(program(chip, 4 * K, "x", 1));
	exercise(chip, 8 * K);
}

TEST(commands_that_the_chip_missed, ALL)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "ignore_opcode", 0x06);
	EQ(erase(chip, 0, 4 * K), -EIO);
	LOGGED("write enable had no effect");
	knob(chip, "ignore_opcode", is(HAS_4BYTE) ? 0x21 : 0x20);
	EQ(erase(chip, 0, 4 * K), -EIO);
	knob(chip, "ignore_opcode", chip->core.modes.program.opcode);
	EQ(program(chip, 0, "\0\0\0\0", 4), -EIO);
	knob(chip, "ignore_opcode", 0x01);
	EQ(lock(chip, 0, part->size), -EIO);
	EQ(state(chip, "status") & 2, 0);
	knob(chip, "ignore_opcode", 0);
	OK(unlock(chip, 0, part->size));
	exercise(chip, 0);
}

TEST(a_chip_that_stays_busy_times_out, ALL)
{
	struct chip *chip = chip_new(" ");
	uint8_t byte;

	for (int op = 0; op < 4; op++) {
		new_process(chip);
		knob(chip, "stuck", 1);
		EQ(op == 0 ? program(chip, 0, "x", 1) : op == 1 ? erase(chip, 0, 64 * K) :
		   op == 2 ? erase(chip, 0, part->size) : lock(chip, 0, part->size), -ETIMEDOUT);
		EQ(fetch(chip, 0, &byte, 1), -ETIMEDOUT);
		EQ(erase(chip, 0, 4 * K), -ETIMEDOUT);
		knob(chip, "stuck", 0);
		OK(unlock(chip, 0, part->size));
		exercise(chip, 0);
	}
	LOGGED("still busy after");
}

TEST(a_chip_that_stays_busy_is_not_reset_and_does_not_probe, HAS_CONFIG)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "stuck", 1);
	EQ(erase(chip, 0, 4 * K), -ETIMEDOUT);
	OK(system_sleep());
	unbind(chip);
	LOGGED("cannot restore the chip");
	EQ(sent(chip, 0x99) + state(chip, "violations"), 0);
	chip->may_violate = true;
	if (is(P25645G))
		CHECK(rebind(chip));
}

TEST(a_chip_that_fell_silent, ALL)
{
	struct chip *chip = chip_new(" ");

	chip->may_violate = true;
	knob(chip, "ignore_opcode", 0x05);
	EQ(program(chip, 0, "x", 1), -EIO);
	LOGGED("unexpectedly busy or absent");
	CHECK(is_locked(chip, 0, 4 * K) < 0);
	knob(chip, "ignore_opcode", 0);
	exercise(chip, 0);
}

#define FAILS_SOON(call) do {		\
	double start = now();		\
					\
	CHECK(call);			\
	CHECK(now() - start < 5);	\
} while (0)

static void all_fails_soon(struct chip *chip)
{
	FAILS_SOON(erase(chip, 0, 64 * K) == -EIO);
	FAILS_SOON(is_locked(chip, 0, 64 * K) == -EIO);
	FAILS_SOON(request(chip, MXNOR_GET_INFO, &(struct mxnor_info){ 0 }) == -EIO);
}

TEST(past_the_maximum_is_a_warning, ALL)
{
	struct chip *chip = chip_new("timing=maximum");

	knob(chip, "time_percent", 800);
	OK(erase(chip, 0, 64 * K));
	LOGGED("beyond the datasheet's maximum");
	OK(program(chip, 0, pattern(1, 600), 600));
	CHECK(holds(chip, 0, pattern(1, 600), 600));
	OK(lock(chip, 0, part->size));
}

TEST(field_14_a_chip_that_was_switched_away, ALL)
{
	static const struct {
		const char *spec, *knob;
		unsigned int value;
	} ways[] = {
		{ "status=0x40", "silent", 1 }, { "status=0x40 bus.idle_lines=0", "silent", 1 },
		{ "status=0x40", "ignore_opcode", 0x05 },
	};

	EACH(way, ways) {
		struct chip *chip = chip_new("%s", way->spec);

		context("%s, %s", way->spec, way->knob);
		chip->may_violate = true;
		knob(chip, way->knob, way->value);
		all_fails_soon(chip);

		knob(chip, way->knob, 0);
		OK(system_sleep());
		knob(chip, way->knob, way->value);
		all_fails_soon(chip);
		OK(system_sleep());
		FAILS_SOON((unbind(chip), true));

		knob(chip, way->knob, 0);
		OK(rebind(chip));
		CHECK(reads_true(chip, 0, 4 * K));
		chips_remove();
	}
}

TEST(silence_in_a_chip_erase, HAS_MEGABYTES)
{
	struct chip *chip = chip_new(" ");
	struct eraser eraser;

	erase_start(&eraser, chip, 0, part->size);
	knob(chip, "silent", 1);
	FAILS_SOON(erase_finish(&eraser) == -EIO);
	knob(chip, "silent", 0);
	CHECK(reads_true(chip, 0, 4 * K) && blank(chip, 0, 4 * K));
}

TEST(health_counts_what_has_happened, ONCE)
{
	static const char *const once[] = {
		"program_failures", "erase_failures", "resets", "suspends",
	};
	struct chip *chip = chip_new("fill=0 security=0x80");
	struct eraser eraser;

	knob(chip, "fail_program", 1);
	EQ(program(chip, 0, pattern(1, 16), 16), -EIO);
	knob(chip, "fail_erase", 1);
	EQ(erase(chip, 0, 4 * K), -EIO);
	control(chip, "reset; finish");
	erase_start(&eraser, chip, FAR, 4 * K);
	CHECK(reads_true(chip, 0, 16));
	OK(erase_finish(&eraser));
	EACH(name, once)
		EQ(health(chip, *name), 1);
	EQ(health(chip, "timeouts") + health(chip, "overdue"), 0);

	knob(chip, "stuck", 1);
	EQ(erase(chip, 0, 4 * K), -ETIMEDOUT);
	knob(chip, "stuck", 0);
	CHECK(health(chip, "timeouts"));
	EQ(health(chip, "overdue"), 1);
}

/* A slow sector says more of a chip's age than a block that takes longer, but is on time. */
TEST(health_names_what_was_slowest_for_its_kind, ONCE)
{
	struct chip *chip = chip_new("fill=0");
	const u32 *us = part->model->typical_us;

	knob(chip, "time_percent", 250);
	OK(erase(chip, 8 * K, 4 * K));
	OK(program(chip, 512, pattern(1, 256), 256));
	knob(chip, "time_percent", 120);
	OK(erase(chip, FAR, 64 * K));
	OK(program(chip, 0, pattern(1, 256), 256));

	EQ(health(chip, "slowest_erase_address"), 8 * K);
	EQ(health(chip, "slowest_erase_typical_us"), us[W_4K]);
	EQ(health(chip, "slowest_erase_us") / us[W_4K], 2);
	EQ(health(chip, "slowest_program_address"), 512);
	EQ(health(chip, "slowest_program_us") / us[W_PROGRAM], 2);
}

/* A program that fails near its end can leave every bit right, but too weak to last. */
TEST(a_fail_flag_is_an_error_whatever_reads_back, HAS_FAIL_FLAGS)
{
	struct chip *chip = chip_new("fill=0");

	for (uint32_t page = 0; page < 100; page++) {
		knob(chip, "fail_program", 1);
		EQ(program(chip, page * 256, pattern(page, 64), 64), -EIO);
	}
}
