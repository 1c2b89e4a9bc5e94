// SPDX-License-Identifier: GPL-2.0
/* Reads during an erase or a long write, with the kernel's own locks and scheduler. */

#include "test.h"

/* Slow enough that a stalled guest cannot miss the erase, and within the maximum. */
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

TEST(reads_are_served_with_listed_commands, P25645G)
{
	static const char *const boards[] = {
		"", "tx_wires=1 rx_wires=1", "bus.address_wires=1 bus.direct_mapping=1",
		"clock_hz=104000000 bus.max_transfer=60", "bus.dtr=1 +dtr-read clock_hz=80000000",
	};
	struct eraser eraser;

	EACH(board, boards) {
		struct chip *chip = slow_chip(*board);

		context("%s", *board);
		erase_start(&eraser, chip, M, 32 * K);
		CHECK(reads_true(chip, 4 * K + 1, 40 * K));
		CHECK(still_erasing(chip) && state(chip, "suspends"));

		/* KH25L25645G lists no 4-byte read, so there this waits. */
		if (is(HAS_4BYTE)) {
			CHECK(reads_true(chip, 16 * M - 100, 200));
			EQ(still_erasing(chip), is(HAS_4BYTE_IN_SUSPEND));
		}
		OK(erase_finish(&eraser));
		CHECK(blank(chip, M, 32 * K));
		EQ(state(chip, "early_suspends"), 0);
		chips_remove();
	}
}

static void *read_the_block(void *chip)
{
	uint8_t data[16];

	OK(fetch(chip, M + 100, data, sizeof(data)));
	EQ(data[0] & data[15], 0xff);

	return NULL;
}

TEST(the_block_being_erased_waits_but_holds_nobody_up, ONCE)
{
	struct chip *chip = slow_chip("");
	struct eraser eraser;
	pthread_t reader;

	erase_start(&eraser, chip, M, 32 * K);
	OK(pthread_create(&reader, NULL, read_the_block, chip));
	usleep(1000);
	CHECK(reads_true(chip, 0, 4 * K) && still_erasing(chip));
	OK(pthread_join(reader, NULL));
	OK(erase_finish(&eraser));
}

TEST(erase_gets_on_under_constant_reading, ONCE)
{
	struct chip *chip = slow_chip("");
	struct eraser eraser;
	uint8_t data[64];

	erase_start(&eraser, chip, M, 4 * K);
	for (int i = 0; !eraser.done; i++) {
		CHECK(i < 10000);
		OK(fetch(chip, i, data, sizeof(data)));
	}
	OK(erase_finish(&eraser));
	CHECK(state(chip, "suspends") > 50 && !state(chip, "early_suspends"));
}

static void *write_long(void *chip)
{
	OK(program(chip, 0, pattern(1, 48 * K), 48 * K));

	return NULL;
}

TEST(readers_get_in_between_commands, P25835E)
{
	struct chip *chip = chip_new("timing=maximum");
	struct eraser eraser;
	pthread_t writer;

	erase_start(&eraser, chip, 4 * K, 24 * K);
	CHECK(reads_true(chip, 60 * K, 4 * K));
	CHECK(state(chip, "array_writes") <= 2);
	OK(erase_finish(&eraser));

	OK(erase(chip, 0, 48 * K));
	clear(chip);
	OK(pthread_create(&writer, NULL, write_long, chip));
	while (!state(chip, "array_writes"))
		usleep(500);
	CHECK(reads_true(chip, 60 * K, 4 * K));
	CHECK(state(chip, "array_writes") < 48 * K / 256);
	OK(pthread_join(writer, NULL));
	CHECK(holds(chip, 0, pattern(1, 48 * K), 48 * K));
}
