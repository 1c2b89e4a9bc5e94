// SPDX-License-Identifier: GPL-2.0
/* The checks that a control command passes before anything is sent, in Linux and in mxnor. */

#include "test.h"

static struct chip *chip;

static void start(void)
{
	chip = chip_new("security=0x80");
	clear(chip);
}

static void nothing_was_sent(void)
{
	for (unsigned int opcode = 0; opcode < 256; opcode++)
		EQ(sent(chip, opcode), 0);
}

TEST(a_range_must_be_whole_and_within_the_chip, ONCE)
{
	static const unsigned long commands[] = {
		MXNOR_SET_SPB, MXNOR_SET_SPB_ON_CLOSE, MXNOR_LOCK_RANGE, MXNOR_ERASE,
	};
	struct mxnor_range ranges[] = {
		{ 4 * K, 0 }, { part->size, 4 * K }, { part->size - 4 * K, 8 * K },
		{ 100, 4 * K - 100 }, { 0, 100 }, { 0, 4 * K, { 1 } },
	};

	start();
	EACH(command, commands)
		EACH(range, ranges)
			EQ(request(chip, *command, range), -EINVAL);
	nothing_was_sent();
}

TEST(a_value_out_of_range_is_refused, ONCE)
{
	start();
	EQ(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ 2 }), -EINVAL);
	EQ(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ 0, { 1 } }), -EINVAL);
	EQ(request(chip, MXNOR_SET_FAST_BOOT, &(struct mxnor_value){ 0 }), -EINVAL);
	EQ(request(chip, MXNOR_SET_FAST_BOOT,
		   &(struct mxnor_value){ MXNOR_FAST_BOOT_RESERVED | part->size }), -EINVAL);
	EQ(request(chip, MXNOR_FACTORY_MODE, (void *)0x7777), -EINVAL);
	EQ(request(chip, MXNOR_FREEZE, (void *)1), -EINVAL);
	EQ(seal(chip, "\xff\xff\xff\xff\xff\xff\xff\xff"), -EINVAL);
	EQ(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_TB), -EINVAL);
	nothing_was_sent();
}

TEST(what_can_ruin_a_board_needs_permission, ONCE)
{
	static const struct mx_permission none, low_supply = { true, 2700000 };

	start();
	chip->permission = &none;
	EQ(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE), -EACCES);
	EQ(request(chip, MXNOR_ERASE, &(struct mxnor_range){ 0, 4 * K }), -EACCES);
	EQ(request(chip, MXNOR_SET_FAST_BOOT, &(struct mxnor_value){ MXNOR_FAST_BOOT_RESERVED }),
	   -EACCES);
	chip->permission = &low_supply;
	EQ(request(chip, MXNOR_FACTORY_MODE, (void *)MXNOR_GRADE_08G), -ERANGE);
	nothing_was_sent();
}

TEST(a_unit_must_be_within_the_chip, ONCE)
{
	start();
	EQ(request(chip, MXNOR_GET_UNIT, &(struct mxnor_unit){ part->size }), -EINVAL);
	EQ(request(chip, MXNOR_GET_UNIT, &(struct mxnor_unit){ .reserved = 1 }), -EINVAL);
	nothing_was_sent();
}

TEST(an_unknown_command_is_told_from_one_of_another_size, ONCE)
{
	const struct mx_control *control;

	EQ(mx_control_find(_IO(MXNOR_IOC, 0xff), &control), -ENOTTY);
	EQ(mx_control_find(_IOR(MXNOR_IOC, _IOC_NR(MXNOR_GET_INFO), char), &control), -EINVAL);
}

TEST(a_seal_s_reserved_words_must_be_zero, ONCE)
{
	struct mxnor_seal arg = { consent(MXNOR_KEY_PASSWORD_MODE), { "password", { 1 } } };

	start();
	EQ(request(chip, MXNOR_PASSWORD_MODE, &arg), -EINVAL);
	nothing_was_sent();
}

TEST(what_the_part_or_the_board_lacks_is_not_supported, ONCE)
{
	chip = chip_new("+no-wp");
	clear(chip);
	EQ(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ 1 }), -EOPNOTSUPP);
	EQ(one_time(chip, MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER), -EOPNOTSUPP);
	/* Only one grade of this part has factory mode, and the caller has not named it. */
	EQ(request(chip, MXNOR_FACTORY_MODE, NULL), -EOPNOTSUPP);
	nothing_was_sent();
}

TEST(the_spb_commands_need_wpsel, HAS_SPB)
{
	chip = chip_new(" ");
	EQ(set_spb(chip, 0, 4 * K), -EPROTO);
	EQ(request(chip, MXNOR_CLEAR_SPBS, NULL), -EPROTO);
}

TEST(turning_fast_boot_off_needs_no_permission, ONCE)
{
	static const struct mx_permission none;
	struct mxnor_value off = { MXNOR_FAST_BOOT_RESERVED | MXNOR_FAST_BOOT_OFF };

	start();
	chip->permission = &none;
	OK(request(chip, MXNOR_SET_FAST_BOOT, &off));
}

TEST(a_supply_of_just_3_volts_allows_factory_mode, ONCE)
{
	static const struct mx_permission three_volts = { true, 3000000 };

	start();
	chip->permission = &three_volts;
	OK(factory_mode(chip, true));
}
