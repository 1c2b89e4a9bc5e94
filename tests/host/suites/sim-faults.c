// SPDX-License-Identifier: GPL-2.0
/* The faults that the simulator injects, each seen with no driver bound. */

#include "bare.h"

#define ZEROS_16	"00000000000000000000000000000000"
#define ZEROS_64	ZEROS_16 ZEROS_16 ZEROS_16 ZEROS_16
#define PROGRAM		"exec 06; exec 02 data=" ZEROS_64 ZEROS_64 ZEROS_64 ZEROS_64
#define ERASE		"exec 06; exec 20"

static const uint8_t zeros[256];

static bool page_is_torn(struct chip *chip)
{
	return !blank(chip, 0, 256) && !holds(chip, 0, zeros, 256);
}

TEST(missed_transfer_reports_success, ONCE)
{
	struct chip *chip = bare("");

	knob(chip, "miss_transfer", 2);
	STREQ(reply_to(chip, "exec b7; exec 06; exec 05 read=1"), "00");
	EQ(state(chip, "config"), 0x27);
	HAS(trace(chip), "06 wires=100 unheard");

	knob(chip, "miss_transfer", 1);
	STREQ(reply_to(chip, "exec 9f read=3"), "ffffff");
	STREQ(reply_to(chip, "exec 9f read=3"), part->jedec_id);
}

TEST(reset_comes_just_before_its_transfer, ONCE)
{
	struct chip *chip = bare("fill=0");

	knob(chip, "time_percent", 10000);
	knob(chip, "reset_transfer", 4);
	STREQ(reply_to(chip, "exec b7; " PROGRAM "; exec 15 read=1"), "ff");
	EQ(state(chip, "resets"), 1);
	EQ(state(chip, "aborted"), 1);
	violated(chip, "before the chip is ready");
	CHECK(page_is_torn(chip));
	pause_us(310);
	STREQ(reply_to(chip, "exec 15 read=1"), "07");
}

TEST(reset_can_leave_the_chip_ready_and_arms_fast_boot, HAS_FAST_BOOT)
{
	struct chip *chip = bare("");

	knob(chip, "reset_deaf", 0);
	knob(chip, "reset_transfer", 2);
	STREQ(reply_to(chip, "exec 06; exec 05 read=1"), "00");

	send_write(chip, "17 data=08000000");
	knob(chip, "reset_transfer", 1);
	CHECK(strcmp(reply_to(chip, "exec 9f read=3"), part->jedec_id));
	STREQ(reply_to(chip, "exec 9f read=3"), part->jedec_id);
}

TEST(reset_by_hand_works_on_any_part, ALL)
{
	struct chip *chip = bare("pins=8 status=0x40");

	control(chip, "send 06; send 20; reset; send 05 read=1");
	EQ(state(chip, "resets"), 1);
	EQ(state(chip, "aborted"), 1);
	violated(chip, "before the chip is ready");
	pause_us(20000);
	STREQ(send_raw(chip, "9f read=3"), part->jedec_id);
}

static void program_and_finish_after(struct chip *chip, uint32_t addr, unsigned int us)
{
	control(chip, text("send 06; send 02 data=%0512d addr=%x; wait %u; finish", 0, addr, us));
}

TEST(reset_halfway_through_a_program, ONCE)
{
	unsigned int half_us = part->speed.page_us / 2;
	struct chip *chip = bare("fill=0");

	knob(chip, "reset_program", 1);
	program_and_finish_after(chip, 0x2000, half_us - 1);
	EQ(state(chip, "resets"), 0);
	CHECK(holds(chip, 0x2000, zeros, 256));

	knob(chip, "reset_program", 2);
	program_and_finish_after(chip, 0x1000, half_us + 1);
	EQ(state(chip, "resets"), 0);
	program_and_finish_after(chip, 0, half_us + 1);
	EQ(state(chip, "resets"), 1);
	STREQ(send_raw(chip, "2b read=1"), "00");
	CHECK(page_is_torn(chip));
}

TEST(reset_halfway_through_an_erase_waits_out_a_suspend, ONCE)
{
	struct chip *chip = bare("");

	knob(chip, "reset_erase", 1);
	send_raw(chip, "06; 20; b0");
	pause_us(100000);
	STREQ(state_text(chip, "boot_rom"), "suspended");
	EQ(state(chip, "resets"), 0);
	control(chip, "send 30; wait 16000; send 05 read=1");
	EQ(state(chip, "resets"), 1);
	violated(chip, "before the chip is ready");
	CHECK(!blank(chip, 0, 4 * K));
}

TEST(silent_chip_works_on_and_shows_idle_lines, ONCE)
{
	struct chip *chip = bare("status=0x40 bus.idle_lines=5");

	knob(chip, "silent_transfer", 3);
	STREQ(reply_to(chip, ERASE "; exec 05 read=1"), "00");
	EQ(knob_left(chip, "silent"), 1);
	STREQ(reply_to(chip, "exec 6b read=1"), "55");
	knob(chip, "idle_lines", 15);
	STREQ(reply_to(chip, "exec 66; exec 99; exec 05 read=1"), "ff");

	pause_us(30000);
	CHECK(blank(chip, 0, 4 * K));
	knob(chip, "silent", 0);
	STREQ(reply_to(chip, "exec 05 read=1"), "40");
}

TEST(register_read_can_give_zeros, ONCE)
{
	struct chip *chip = bare("");

	knob(chip, "stuck", 1);
	knob(chip, "float_value", 0);
	knob(chip, "float_read", 1);
	STREQ(reply_to(chip, ERASE "; exec 05 read=1"), "00");
	STREQ(reply_to(chip, "exec 05 read=1"), "03");
}

static void check_dead_until_power_cycle(struct chip *chip)
{
	EQ(state(chip, "cut"), 1);
	EQ(knob_left(chip, "silent"), 1);
	STREQ(reply_to(chip, "reset; finish; exec 9f read=3"), "ffffff");
	STREQ(reply_to(chip, "power-cycle; exec 9f read=3"), part->jedec_id);
	EQ(state(chip, "cut"), 0);
}

TEST(cut_can_come_in_mid_transfer, ONCE)
{
	unsigned int untouched = 0, short_of_data = 0, whole_data = 0;
	struct chip *chip = bare("fill=0");

	for (int seed = 0; seed < 24; seed++) {
		control(chip, text("send 06; send 20; finish; seed %d", seed));
		knob(chip, "cut_transfer", 2);
		control(chip, PROGRAM);
		check_dead_until_power_cycle(chip);
		if (blank(chip, 0, 256))
			untouched++;
		else if (blank(chip, 248, 8))
			short_of_data++;
		else
			whole_data++;
	}
	CHECK(untouched && short_of_data && whole_data);
}

TEST(cut_in_a_status_poll_tears_the_erase, ONCE)
{
	struct chip *chip = bare("");
	unsigned int torn = 0;

	/* Now and then a cut leaves the operation whole, or not begun. */
	for (uint32_t addr = 0; addr < 128 * K; addr += 4 * K) {
		const uint8_t *before = cells(chip, addr, 4 * K);

		knob(chip, "cut_transfer", 3);
		control(chip, text(ERASE " addr=%x; exec 05 read=1", addr));
		pause_us(30000);
		check_dead_until_power_cycle(chip);
		torn += !blank(chip, addr, 4 * K) && !holds(chip, addr, before, 4 * K);
	}
	EQ(state(chip, "aborted"), 32);
	CHECK(torn > 16);
}

TEST(cut_in_an_operation_kills_only_if_asked, ONCE)
{
	static const char *const cuts[][2] = { { "cut_program", PROGRAM }, { "cut_erase", ERASE } };

	EACH(cut, cuts) {
		struct chip *chip = bare("");

		knob(chip, (*cut)[0], 1);
		control(chip, (*cut)[1]);
		STREQ(reply_to(chip, "finish; exec 9f read=3"), part->jedec_id);
		EQ(state(chip, "cut"), 1);
		control(chip, "power-cycle");

		knob(chip, "cut_kills", 1);
		knob(chip, (*cut)[0], 1);
		control(chip, (*cut)[1]);
		check_dead_until_power_cycle(chip);
	}
}

TEST(unlisted_opcodes_are_counted_apart, ONCE)
{
	struct chip *chip = bare("");

	send_raw(chip, "02 data=00; 34; 66; 99");
	EQ(state(chip, "violations"), 2);
	EQ(state(chip, "unlisted"), 1);
	EQ(state(chip, "resets"), 1);
	chip->may_violate = true;
}

TEST(a_stuck_bus_reads_one_byte_but_the_chip_hears, ONCE)
{
	struct chip *chip = bare("bus.stuck_byte=0x0f");

	STREQ(reply_to(chip, "exec 06; exec 03 read=2"), "0f0f");
	knob(chip, "stuck_byte", 256);
	STREQ(reply_to(chip, "exec 05 read=1"), "02");
}

TEST(unwired_lines_spoil_only_four_wire_transfers, ONCE)
{
	struct chip *chip = bare("quad_unwired=1 status=0x40 fill=0 bus.idle_lines=7");

	control(chip, "exec 06; exec 02 data=00ff addr=0; finish");
	STREQ(reply_to(chip, "exec bb read=2"), "00ff");
	STREQ(reply_to(chip, "exec 6b read=2"), "4477");
	control(chip, "exec 06; exec 38 data=00 addr=1; finish");
	EQ(*cells(chip, 0xcccccd, 1), 0xcc);
}
