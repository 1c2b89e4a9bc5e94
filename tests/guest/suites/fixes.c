// SPDX-License-Identifier: GPL-2.0
/*
 * The fail-flag patch of scripts/fixes.sh, on the stock driver. The patch for UBIFS has its
 * case in power-cuts.c, beside the code that tears a page.
 */

#include "test.h"

#define BLOCK		(64 * K)
#define TOP_LOCKED	"status=0x04"

static struct chip *chip_under(const char *driver, const char *words)
{
	struct chip *chip;

	use_driver(driver);
	/* One wire, and no 35h: the two other patches for stock mend those commands. */
	chip = chip_new("tx_wires=1 rx_wires=1 %s", words);
	chip->may_violate = true;
	knob(chip, "ignore_opcode", 0x35);
	knob(chip, "time_percent", 1);

	return chip;
}

static void check_refusals_give(const char *driver, int result)
{
	struct chip *chip = chip_under(driver, TOP_LOCKED);
	uint32_t top = part->size - BLOCK;

	EQ(erase(chip, top, BLOCK), result);
	EQ(program(chip, top, "\0\0", 2), result);
	EQ(state(chip, "array_writes"), 0);
	chips_remove();
}

TEST(a_protected_range_gives_an_error, HAS_4BYTE | HAS_3_VOLTS)
{
	check_refusals_give("stock-fixed", -EIO);
	LOGGED("erase failed, or the range is protected");

	/* Without the patch, the same requests are lost without a word. */
	check_refusals_give("stock", 0);
}

TEST(only_the_flag_of_the_last_operation_counts, HAS_4BYTE | HAS_3_VOLTS)
{
	struct chip *chip = chip_under("stock-fixed", "");

	OK(erase(chip, 0, BLOCK));
	knob(chip, "fail_erase", 1);
	EQ(erase(chip, BLOCK, BLOCK), -EIO);
	OK(program(chip, 0, "ab", 2));

	knob(chip, "fail_program", 1);
	EQ(program(chip, K, "\0\0", 2), -EIO);
	OK(erase(chip, BLOCK, BLOCK));
	CHECK(blank(chip, BLOCK, BLOCK) && holds(chip, 0, (const uint8_t *)"ab", 2));
}

/* MX25L512E has no security register, and the flags of MX25L25835E stay set until cleared. */
TEST(other_parts_are_not_asked, WITHOUT(HAS_4BYTE))
{
	struct chip *chip;

	if (part->size == 16 * M)
		need_stock_sized_c22018();
	chip = chip_under("stock-fixed", "");
	OK(erase(chip, 0, BLOCK));
	OK(program(chip, 0, "ab", 2));
	EQ(sent(chip, 0x2b), 0);
}
