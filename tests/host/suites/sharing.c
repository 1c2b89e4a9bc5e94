// SPDX-License-Identifier: GPL-2.0
/* Other changes between two commands of a long write or erase. */

#include "test.h"

#define PASSWORD	"password"
#define LONG_WRITE	(128 * K)

static uint32_t write_at;
static int write_result;

static void write_long(void *chip)
{
	write_result = program(chip, write_at, pattern(1, LONG_WRITE), LONG_WRITE);
}

/* Returns once the first page is being programmed. */
static struct task *start_long_write(struct chip *chip, uint32_t addr)
{
	struct task *writer;

	OK(erase(chip, addr, LONG_WRITE));
	clear(chip);
	write_at = addr;
	writer = spawn(write_long, chip);
	while (!state(chip, "array_writes"))
		pause_us(100);

	return writer;
}

TEST(a_write_waits_for_one_command_of_an_erase, HAS_MEGABYTES | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new(" ");
	struct eraser eraser;

	OK(erase(chip, 0, 4 * K));
	clear(chip);
	erase_start(&eraser, chip, M, M);
	OK(program(chip, 0, "x", 1));
	CHECK(holds(chip, 0, (const uint8_t *)"x", 1) && blank(chip, M, 32 * K));
	CHECK(!blank(chip, M + 64 * K, 64 * K));
	OK(erase_finish(&eraser));
	CHECK(blank(chip, M, M));
}

/* The top 64 KiB are a BP level on these parts, and whole units under WPSEL. */
TEST(a_lock_ends_an_erase_at_the_locked_block, P51245G)
{
	for (int wpsel = 0; wpsel < 2; wpsel++) {
		struct chip *chip = chip_new("security=%d", wpsel << 7);
		uint32_t locked = part->size - 64 * K, start = part->size - 256 * K;
		struct eraser eraser;

		erase_start(&eraser, chip, start, 256 * K);
		OK(lock(chip, locked, 64 * K));
		EQ(erase_finish(&eraser), -EROFS);
		EQ(chip->fail_addr, locked);
		CHECK(blank(chip, start, 192 * K) && !blank(chip, locked, 64 * K));
		chips_remove();
	}
}

/* The chip cannot lock one sector of a 64 KiB unit, so only the driver keeps the write out. */
TEST(a_lock_ends_a_write_at_the_locked_page, HAS_WPSEL | HAS_MEGABYTES | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("security=0x80");
	struct task *writer = start_long_write(chip, M);

	OK(lock(chip, M + 72 * K, 4 * K));
	join(writer);
	EQ(write_result, -EROFS);
	EQ(chip->written, 72 * K);
	CHECK(holds(chip, M, pattern(1, LONG_WRITE), 72 * K) && blank(chip, M + 72 * K, 56 * K));
}

TEST(an_spb_ends_a_write_at_its_unit, HAS_SPB | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("security=0x80");
	struct task *writer = start_long_write(chip, M);

	OK(set_spb(chip, M + 64 * K, 64 * K));
	join(writer);
	EQ(write_result, -EROFS);
	CHECK(holds(chip, M, pattern(1, LONG_WRITE), 64 * K) && blank(chip, M + 64 * K, 64 * K));
}

TEST(an_otp_read_between_two_pages_sends_none_to_the_otp_area, HAS_OTP | HAS_MEGABYTES | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new(" ");
	struct task *writer = start_long_write(chip, 0);
	uint8_t data[16];

	OK(otp_read(chip, MTD_OTP_USER, 0, data, sizeof(data)));
	CHECK(blank(chip, LONG_WRITE - K, K));
	join(writer);
	OK(write_result);
	CHECK(holds(chip, 0, pattern(1, LONG_WRITE), LONG_WRITE));
}

static void close_in_a_task(void *chip)
{
	close_file(chip);
}

/* The updater is dead, so nobody could set the SPBs that the freeze would keep out. */
TEST(a_freeze_waits_for_the_spbs_of_a_closed_file, P51245G)
{
	struct chip *chip = chip_new("security=0x80");
	struct task *closer;

	OK(request(chip, MXNOR_SET_SPB_ON_CLOSE, &(struct mxnor_range){ M, M }));
	closer = spawn(close_in_a_task, chip);
	while (lock_at(chip, M) != 's')
		pause_us(100);

	enter(chip);
	OK(mx_freeze(&chip->core));
	leave(chip);
	join(closer);
	EQ(lock_at(chip, 2 * M - 1), 's');
}

/* A chip erase would be one command of several minutes. */
TEST(field_43_the_spbs_freeze_during_a_long_erase, P51245G)
{
	struct chip *chip = chip_new("security=0x80");
	struct eraser eraser;

	chip->one_time = -1;
	OK(seal(chip, PASSWORD));
	OK(present(chip, PASSWORD));
	erase_start(&eraser, chip, 0, part->size);
	pause_us(60000000);
	CHECK(!eraser.done && state_bits(chip) & MXNOR_STATE_FROZEN);
	chip->port.killed = true;
	EQ(erase_finish(&eraser), -EINTR);
}
