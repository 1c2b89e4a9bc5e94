// SPDX-License-Identifier: GPL-2.0
/* The secured OTP area. */

#include "test.h"

TEST(each_die_has_its_own, HAS_OTP | HAS_TWO_DIES)
{
	struct chip *die = chip_new(" | ");

	OK(otp_write(&die[0], 0, "zero", 4));
	OK(otp_lock(&die[0], 0, 512));
	OK(otp_write(&die[1], 0, "one!", 4));
	CHECK(!memcmp(otp_cells(&die[0]), "zero", 4) && !memcmp(otp_cells(&die[1]), "one!", 4));
	die[0].one_time = 2;
	die[1].one_time = 1;
}

TEST(small_transfers, HAS_OTP)
{
	struct chip *chip = chip_new("bus.max_transfer=60");
	uint32_t len = part->otp_user_size;
	uint8_t *data = scratch(len);

	OK(otp_write(chip, 0, pattern(2, len), len));
	OK(otp_read(chip, MTD_OTP_USER, 0, data, len));
	CHECK(!memcmp(data, pattern(2, len), len) && !memcmp(data, otp_cells(chip), len));
	chip->one_time = len == 64 ? 2 : 10;
}

TEST_IF(a_rewrite_is_free_and_a_conflict_burns_nothing, HAS_OTP, part->otp_size >= 512)
{
	struct chip *chip = chip_new(" ");
	uint8_t data[400];

	OK(otp_write(chip, 300, "SN-1", 4));
	OK(otp_write(chip, 300, "SN-1", 4));
	memset(data, 0, sizeof(data));
	memcpy(data + 300, "SN-2", 4);
	EQ(otp_write(chip, 0, data, sizeof(data)), -EEXIST);
	LOGGED("OTP byte 0x12f is 31h and cannot become 32h");
	EQ(otp_cells(chip)[0], 0xff);

	memset(data, 0xff, sizeof(data));
	data[399] = 0;
	OK(otp_write(chip, 0, data, sizeof(data)));
	chip->one_time = 2;
}

TEST(failures_are_errors, HAS_OTP)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "fail_program", 1);
	EQ(otp_write(chip, 0, pattern(1, 40), 40), -EIO);
	STREQ(state_text(chip, "boot_rom"), "ok");
	exercise(chip, 0);
	knob(chip, "ignore_opcode", 0x02);
	EQ(otp_write(chip, 50, "x", 1), -EIO);
	knob(chip, "ignore_opcode", 0x2f);
	EQ(otp_lock(chip, 0, part->otp_user_size), -EIO);
	chip->one_time = 1;
}

static void die_in_otp_mode(struct chip *chip)
{
	knob(chip, "fail_transfer", chip->sim.mode.otp && chip->sim.status & SIM_WEL);
}

TEST(field_10_locked_area_and_failed_transfer, HAS_OTP)
{
	struct chip *chip = chip_new(" ");
	const uint8_t *array = cells(chip, 0, 512);
	uint8_t byte;

	/* The bus dies in mid-write, and stays dead for every try at C1h. */
	OK(otp_read(chip, MTD_OTP_USER, 0, &byte, 1));
	chip->before_transfer = die_in_otp_mode;
	EQ(otp_write(chip, 0, "first", 5), -EIO);
	STREQ(state_text(chip, "boot_rom"), "otp");
	EQ(program(chip, 0, "array", 5), -EIO);
	chip->before_transfer = NULL;
	CHECK(reads_true(chip, 0, 512));

	OK(otp_write(chip, 0, "first", 5));
	OK(otp_lock(chip, 0, part->otp_user_size));
	EQ(otp_write(chip, 16, "second", 6), -EROFS);
	EQ(otp_cells(chip)[16], 0xff);
	STREQ(state_text(chip, "boot_rom"), "ok");
	CHECK(holds(chip, 0, array, 512));
	chip->one_time = 2;
}

TEST(the_state_shows_who_has_locked_it, HAS_OTP)
{
	uint32_t both = MXNOR_STATE_OTP_LOCKED | MXNOR_STATE_OTP_FACTORY_LOCKED;

	EQ(state_bits(chip_new(" ")) & both, 0);
	EQ(state_bits(chip_new("security=1")) & both, MXNOR_STATE_OTP_FACTORY_LOCKED);
	EQ(state_bits(chip_new("security=2")) & both, MXNOR_STATE_OTP_LOCKED);
}

TEST(a_failed_otp_program_is_counted, ONCE)
{
	struct chip *chip = chip_new(" ");

	chip->one_time = -1;
	knob(chip, "fail_program", 1);
	EQ(otp_write(chip, 0, "SN-1", 4), -EIO);
	EQ(health(chip, "program_failures"), 1);
}

/* On this chip the driver tells OTP mode by the array's first bytes, which then change. */
TEST(a_later_recovery_does_not_compare_the_array_with_what_it_was, ONCE)
{
	struct chip *chip = chip_new("sfdp_hidden=0");

	OK(otp_read(chip, MTD_OTP_USER, 0, scratch(4), 4));
	OK(erase(chip, 0, 4 * K));
	pause_us(USEC_PER_SEC);
	CHECK(reads_true(chip, 0, 64));
}
