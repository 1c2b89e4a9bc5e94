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

/* The mapping is for a 4-byte opcode, which this part does not list for a suspended erase. */
TEST(a_read_during_an_erase_goes_around_the_direct_mapping, P25645G)
{
	struct chip *chip = slow_chip("bus.address_wires=1 bus.direct_mapping=1");
	struct eraser eraser;

	erase_start(&eraser, chip, M, 32 * K);
	CHECK(reads_true(chip, 4 * K + 1, 40 * K));
	CHECK(still_erasing(chip) && state(chip, "suspends"));
	OK(erase_finish(&eraser));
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
