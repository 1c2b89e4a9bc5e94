// SPDX-License-Identifier: GPL-2.0
/* What only the oldest, the low-power and the 1.8 V parts do, with figures from their datasheets. */

#include "bare.h"

#define PASSWORD	"data=0102030405060708"

TEST(old_parts_list_just_the_opcodes_of_their_datasheets, ONCE)
{
	static const char *const all = "01 02 03 04 05 06 0b 20 2b 2f 60 90 9f ab b1 b9 c1 c7 d8";
	static const char *const sets[][2] = {
		{ "mx25l3205d", "70 80 ad bb ef" },
		{ "mx25l3206e", "3b 52 5a" },
		{ "mx25l12845e",
		  "0d 30 36 38 39 3c 45 52 55 5a 68 7e 98 a3 ad bb bd cf df eb ed ef ff" },
		{ "mx25l12845e-no-sfdp",
		  "0d 30 36 38 39 3c 45 52 55 68 7e 98 a3 ad bb bd cf df eb ed ef ff" },
	};

	EACH(set, sets) {
		struct chip *chip = bare(text("part=%s", (*set)[0]));

		for (unsigned int opcode = 0; opcode < 256; opcode++) {
			const char *name = text("%02x", opcode);

			context("%s: %s", (*set)[0], name);
			control(chip, text("power-cycle; clear; send %s", name));
			EQ(!state(chip, "unlisted"), strstr(all, name) || strstr((*set)[1], name));
		}
		control(chip, "clear");
	}
}

TEST_IF(a_small_otp_area_wraps_a_program, HAS_OTP, part->otp_size == 64)
{
	struct chip *chip = bare("");

	send_raw(chip, "b1; 06; 02 data=a1a2a3a4 addr=3e; finish");
	STREQ(send_raw(chip, "03 read=4 addr=3e"), "a1a2a3a4");
	EQ(otp_cells(chip)[1], 0xa4);
	chip->one_time = 1;
}

TEST(a_refusal_shows_only_in_wel, HAS_OTP | WITHOUT(HAS_FAIL_FLAGS))
{
	struct chip *chip = bare("status=0x1c");

	send_write(chip, "20");
	STREQ(send_raw(chip, "2b read=1"), "00");
	STREQ(send_raw(chip, "05 read=1"), "1e");
}

TEST(continuous_program_shows_in_the_status, HAS_CONTINUOUS_PROGRAM | WITHOUT(HAS_QUAD))
{
	struct chip *chip = bare("fill=0");

	STREQ(send_raw(chip, "06; ad data=0102 addr=20; finish; 05 read=1"), "42");
	STREQ(send_raw(chip, "2b read=1"), "00");
	STREQ(send_raw(chip, "04; 05 read=1"), "00");
}

TEST_IF(parallel_mode_hears_only_its_end, ALL, has(F_PARALLEL))
{
	struct chip *chip = bare("");

	send_raw(chip, "55; 9f read=3");
	violated(chip, "in parallel mode");
	STREQ(send_raw(chip, "45; 9f read=3"), part->jedec_id);
}

TEST_IF(any_chip_select_wakes_it_in_time, ALL, family()->wakes_on_select)
{
	struct chip *chip = bare("");

	control(chip, "send b9; wait 39; send ab");
	violated(chip, "before the chip is ready");
	STREQ(state_text(chip, "boot_rom"), "asleep");
	control(chip, "wait 1; send ab; wait 34; send 05 read=1");
	violated(chip, "before the chip is ready");
	STREQ(reply_to(chip, "wait 1; send 9f read=3"), part->jedec_id);

	STREQ(reply_to(chip, "send b9; wait 40; send 9f read=3"), "ffffff");
	violated(chip, "in deep power-down");
	STREQ(reply_to(chip, "wait 35; send 9f read=3"), part->jedec_id);
}

TEST_IF(power_mode_is_the_second_configuration_byte, ALL, has(F_POWER_MODES))
{
	struct chip *chip = bare("");

	STREQ(send_raw(chip, "15 read=2"), "0000");
	STREQ(reply_to(chip, "send 06; send 01 data=004002; wait 20; send 15 read=2"), "4002");
	send_write(chip, "01 data=000000 hz=34000000");
	violated(chip, "change of power mode");
	EQ(knob_left(chip, "suspend_us"), 40);
	STREQ(reply_to(chip, "send 06; send 20; wait 40000; send 05 read=1"), "00");

	send_write(chip, "01 data=0000");
	EQ(state(chip, "high_performance"), 1);
	control(chip, "reset; finish");
	EQ(state(chip, "high_performance"), 0);
	STREQ(reply_to(chip, "send 06; send 20; wait 57999; send 05 read=1; finish"), "03");
}

TEST(lock_register_shows_the_passing_freeze, HAS_PASSWORD | WITHOUT(HAS_FREEZE))
{
	struct chip *chip = bare("security=0x80");

	send_write(chip, "28 " PASSWORD " addr_bytes=4");
	STREQ(send_raw(chip, "27 read=8 addr_bytes=4 dummy=8"), "0102030405060708");
	send_write(chip, "2c data=fbff");
	STREQ(send_raw(chip, "2d read=2"), "bbff");
	send_write(chip, "29 " PASSWORD " addr_bytes=4");
	STREQ(send_raw(chip, "2d read=2"), "fbff");

	/* Only a reset freezes them again. */
	send_write(chip, "2c data=bbff");
	EQ(state(chip, "frozen"), 0);
	STREQ(send_raw(chip, "66; 99; finish; 2d read=2"), "bbff");
	chip->one_time = 3;
}

TEST(a_lasting_freeze_rules_out_the_password, HAS_PASSWORD | HAS_FREEZE_FOREVER)
{
	struct chip *chip = bare("security=0x80");

	send_write(chip, "2c data=bfff");
	send_write(chip, "2c data=bbff");
	EQ(state(chip, "lock_register"), 0xffbf);
	chip->one_time = 2;
}
