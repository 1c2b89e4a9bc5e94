// SPDX-License-Identifier: GPL-2.0
/* What the control commands report of the part, of the board and of one unit. */

#include "test.h"

static struct mxnor_info info_of(struct chip *chip)
{
	struct mxnor_info info;

	OK(request(chip, MXNOR_GET_INFO, &info));

	return info;
}

TEST(the_info_names_the_read_that_the_chip_gets, ONCE)
{
	struct mxnor_info info = info_of(chip_new("clock_hz=166000000"));

	STREQ(info.read_mode, "1S-1S-4S");
	EQ(info.clock_hz, 133000000);
}

TEST(the_features_follow_the_board_and_the_controller, ONCE)
{
	static const struct {
		const char *spec;
		uint32_t lost;
	} boards[] = {
		{ "security=0x80", 0 },
		{ "+no-read-back", MXNOR_FEATURE_READ_BACK },
		{ "+no-wp", MXNOR_FEATURE_SRWD },
		{ "bus.refuse_opcodes=41", MXNOR_FEATURE_FACTORY_MODE | MXNOR_FEATURE_FACTORY_GRADE },
	};
	uint32_t all = info_of(chip_new(" ")).features;

	EACH(board, boards) {
		context("%s", board->spec);
		EQ(info_of(chip_new("%s", board->spec)).features ^ all, board->lost);
	}
}

TEST(a_unit_is_reported_from_its_start, ONCE)
{
	struct mxnor_unit unit = { .offset = M + 5 };

	OK(request(chip_new(" "), MXNOR_GET_UNIT, &unit));
	CHECK(unit.offset == M && unit.length == 64 * K);
}

TEST(a_look_at_the_state_does_not_wait_for_an_erase, ONCE)
{
	struct chip *chip = chip_new(" ");
	struct eraser eraser;
	u32 bits;

	erase_start(&eraser, chip, 0, 64 * K);
	clear(chip);
	take(&chip->port.bus);
	OK(mx_peek_state(&chip->core, &bits));
	give(&chip->port.bus);
	EQ(bits, MXNOR_STATE_QE);
	EQ(state(chip, "transfers"), 0);
	OK(erase_finish(&eraser));
}
