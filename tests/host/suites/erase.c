// SPDX-License-Identifier: GPL-2.0
/* The erase planner, and factory mode. */

#include "test.h"

static void erases_with(struct chip *chip, uint32_t addr, uint32_t len, long sectors, long halves,
			long blocks, long whole)
{
	const uint8_t *below = addr ? cells(chip, addr - 16, 16) : NULL;
	const uint8_t *above = addr + len < part->size ? cells(chip, addr + len, 16) : NULL;

	context("%#x+%#x", addr, len);
	clear(chip);
	OK(erase(chip, addr, len));
	EQ(sent(chip, 0x20) + sent(chip, 0x21), sectors);
	EQ(sent(chip, 0x52) + sent(chip, 0x5c), halves);
	EQ(sent(chip, 0xd8) + sent(chip, 0xdc), blocks);
	EQ(sent(chip, 0xc7), whole);

	CHECK(blank(chip, addr, len < 2 * M ? len : 4 * K) &&
	      blank(chip, addr + len - 4 * K, 4 * K));
	CHECK(!below || holds(chip, addr - 16, below, 16));
	CHECK(!above || holds(chip, addr + len, above, 16));
}

/* Of two ways that take the same time, the one with fewer commands is right. */
static void check_quickest_mix(struct chip *chip)
{
	const u32 *us = chip->sim.figures->typical_us;
	bool halves = us[W_32K] && us[W_32K] <= 8 * us[W_4K];
	bool blocks = us[W_64K] <= (halves ? 2 * us[W_32K] : 16 * us[W_4K]);
	bool whole = us[W_CHIP] <= (uint64_t)us[W_64K] * (part->size / (64 * K));
	unsigned int rest = blocks ? 2 : 4;

	/* 4K, 32K, 64K, 32K and 4K by alignment. */
	erases_with(chip, FAR + 28 * K, 136 * K, halves ? 2 : 2 + 8 * rest, halves ? rest : 0,
		    blocks, 0);
	erases_with(chip, 4 * K, 32 * K, 8, 0, 0, 0);
	erases_with(chip, 0, part->size, 0, 0, whole ? 0 : part->size / (64 * K), whole);
}

TEST(quickest_mix_for_each_part_and_power_mode, HAS_BP_LEVELS)
{
	check_quickest_mix(chip_new(" "));
	if (part->model->high_performance)
		check_quickest_mix(chip_new("high_performance=1"));
}

TEST(never_52h_on_the_smallest_part, P512E)
{
	struct chip *chip = chip_new(" ");

	erases_with(chip, 32 * K, 32 * K, 8, 0, 0, 0);
	erases_with(chip, 0, 64 * K, 0, 0, 1, 0);
}

TEST(blank_blocks_are_erased_too, ONCE)
{
	erases_with(chip_new("fill=0"), 0, 128 * K, 0, 0, 2, 0);
}

TEST(no_chip_erase_while_bp_bits_are_set, P25835E)
{
	struct chip *chip = chip_new("security=0x80 status=0x04");

	knob(chip, "time_percent", 1);
	erases_with(chip, 0, part->size, 0, 0, 256, 0);
}

TEST(chip_erase_at_its_maximum_time, HAS_MEGABYTES)
{
	erases_with(chip_new("timing=maximum high_performance=1"), 0, part->size, 0, 0, 0, 1);
}

TEST(field_9_large_blocks_and_no_false_time_out, HAS_QUICK_BLOCK_ERASE)
{
	erases_with(chip_new(" "), 0, M + 4 * K, 1, 0, 16, 0);
	erases_with(chip_new("timing=maximum"), 0, M + 4 * K, 1, 0, 16, 0);
}

TEST(factory_mode_is_never_on_by_default_and_ends_at_unbind, HAS_FACTORY_MODE)
{
	struct chip *chip = chip_new("factory_mode=1");
	struct eraser eraser;

	exercise(chip, 0);
	EQ(sent(chip, 0x41), 0);

	OK(factory_mode(chip, true));
	erases_with(chip, FAR, 64 * K, 0, 0, 1, 0);
	OK(program(chip, FAR, pattern(1, 512), 512));
	CHECK(holds(chip, FAR, pattern(1, 512), 512));
	EQ(sent(chip, 0x41), 3);
	erase_start(&eraser, chip, 2 * M, 64 * K);
	CHECK(reads_true(chip, 0, 4 * K));
	OK(erase_finish(&eraser));
	EQ(sent(chip, 0xb0), 0);

	OK(rebind(chip));
	clear(chip);
	exercise(chip, 0);
	EQ(sent(chip, 0x41), 0);
}

TEST(factory_mode_can_be_turned_off, HAS_FACTORY_MODE)
{
	struct chip *chip = chip_new("factory_mode=1");

	OK(factory_mode(chip, true));
	OK(factory_mode(chip, true));
	CHECK(state_bits(chip) & MXNOR_STATE_FACTORY_MODE);
	OK(factory_mode(chip, false));
	CHECK(!(state_bits(chip) & MXNOR_STATE_FACTORY_MODE));
	exercise(chip, 0);
	EQ(sent(chip, 0x41), 0);
}

/* File systems erase one block at a time, and would take EINTR for a bad one. */
TEST(a_signal_stops_only_an_erase_of_several_blocks, HAS_BP_LEVELS)
{
	struct chip *chip = chip_new(" ");

	chip->port.killed = true;
	OK(erase(chip, 4 * K, 60 * K));
	CHECK(blank(chip, 4 * K, 60 * K));
	exercise(chip, 0);

	clear(chip);
	EQ(erase(chip, FAR, 256 * K), -EINTR);
	EQ(state(chip, "array_writes"), 1);
	STREQ(state_text(chip, "boot_rom"), "ok");
}

TEST(an_erase_does_not_hold_up_a_look_at_the_state_and_keeps_the_chip_awake, ONCE)
{
	struct chip *chip = chip_new("security=0x80");
	struct eraser eraser;

	erase_start(&eraser, chip, FAR, 64 * K);
	EQ(state_bits(chip), MXNOR_STATE_WPSEL | MXNOR_STATE_QE | MXNOR_STATE_ERASING);
	take(&chip->port.bus);
	mx_idle(&chip->core);
	give(&chip->port.bus);
	CHECK(!eraser.done && !sent(chip, 0xb9));
	OK(erase_finish(&eraser));
}

/* Under WPSEL, a chip erase could skip blocks or be refused, and set no fail flag. */
TEST(under_wpsel_a_chip_erase_needs_clear_bp_bits_and_a_disarmed_wp_pin, P51245G)
{
	static const unsigned int statuses[] = { 0x40, 0x44, 0x00 };

	EACH(status, statuses) {
		struct chip *chip = chip_new("security=0x80 status=%u rx_wires=1 +no-read-back", *status);

		OK(erase(chip, 0, part->size));
		EQ(sent(chip, 0xc7), *status == 0x40);
	}
}

TEST(factory_mode_is_announced_when_it_goes_on, ONCE)
{
	struct chip *chip = chip_new("factory_mode=1");

	OK(factory_mode(chip, false));
	EQ(times_logged("factory mode is on"), 0);
	OK(factory_mode(chip, true));
	OK(factory_mode(chip, true));
	EQ(times_logged("factory mode is on"), 1);
}
