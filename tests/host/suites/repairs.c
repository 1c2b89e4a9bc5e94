// SPDX-License-Identifier: GPL-2.0
/*
 * When the driver recovers a bound chip. It must do so at once after the chip has misbehaved,
 * since a watchdog reset may come before the next request. It must not do so for a chip that it
 * has been using all along.
 */

#include "test.h"

#define RECOVERED	"state=0 modes=0 "
#define SLOW_BUS	"tx_wires=1 rx_wires=1 clock_hz=1000000 "

static struct chip *chip;
static uint8_t got[64];

static void start(const char *spec)
{
	chip = chip_new("status=0x40 %s", spec);
	chip->may_violate = true;
	forget_log();
}

static void recovered_after(const char *cause)
{
	LOGGED(cause);
	STREQ(events(), RECOVERED);
	forget_log();
}

TEST(a_failed_change_is_counted_and_followed_by_a_recovery, ALL)
{
	const char *cause = is(HAS_FAIL_FLAGS) ? "fail flag" : "reads back as";

	start("fill=0");
	knob(chip, "fail_program", 1);
	EQ(program(chip, 0, pattern(1, 256), 256), -EIO);
	recovered_after(cause);
	EQ(health(chip, "program_failures"), 1);

	knob(chip, "ignore_opcode", 0x01);
	EQ(lock(chip, 0, part->size), -EIO);
	recovered_after("status and configuration read");
}

static u8 spoilt_opcode, spoilt_value;
static unsigned int spoilt_reads;

static void spoil_reads(struct chip *chip)
{
	if (spoilt_reads && chip->op.opcode == spoilt_opcode) {
		spoilt_reads--;
		knob(chip, "float_value", spoilt_value);
		knob(chip, "float_read", 1);
	}
}

/* The next @reads of the register that @opcode reads give @value. */
static void spoil(u8 opcode, u8 value, unsigned int reads)
{
	spoilt_opcode = opcode;
	spoilt_value = value;
	spoilt_reads = reads;
	chip->before_transfer = spoil_reads;
}

TEST(an_answer_that_cannot_be_true_is_followed_by_a_recovery, ONCE)
{
	start("");
	spoil(0x05, 0x41, 2);
	EQ(is_locked(chip, 0, 4 * K), -EIO);
	recovered_after("unexpectedly busy");

	spoil(0x9f, 0xff, 1);
	EQ(factory_mode(chip, false), -EIO);
	recovered_after("does not answer with its ID");

	start("config=0");
	spoil(0x15, 0xff, 3);
	EQ(fetch(chip, 0, got, sizeof(got)), -EIO);
	recovered_after("implausible configuration register");
	knob(chip, "fail_transfer", 3);
	EQ(fetch(chip, 0, got, sizeof(got)), -EIO);
	recovered_after("failed command 15h");

	start("");
	knob(chip, "miss_transfer", 1);
	CHECK(reads_true(chip, 0, 64));
	recovered_after("two reads of 0 differ");
}

TEST(a_fail_flag_that_shows_only_once_is_a_glitch, ONCE)
{
	start("");
	OK(erase(chip, 0, 4 * K));
	spoil(0x2b, 0xff, 1);
	OK(program(chip, 0, pattern(1, 16), 16));
	EQ(spoilt_reads, 0);
}

TEST(a_status_that_cannot_be_read_is_not_blamed_on_write_enable, ONCE)
{
	start("");
	spoil(0x05, 0xff, 3);
	EQ(program(chip, 0, "\0\0\0\0", 4), -EIO);
	recovered_after("unexpectedly busy or absent");
	EQ(sent(chip, 0x3e), 0);
}

TEST(a_refusal_needs_no_recovery, ONCE)
{
	u32 delay_ms;

	start("status=0x84 tx_wires=1 rx_wires=1");
	knob(chip, "wp_low", 1);
	EQ(lock(chip, part->size - M, M), -EROFS);
	STREQ(events(), "");
	CHECK(!mx_tick_is_pending(&chip->core, &delay_ms));
}

TEST(another_known_part_in_the_socket_is_not_the_chip, ONCE)
{
	start("");
	chip->sim.id[2]--;
	pause_us(USEC_PER_SEC);
	EQ(fetch(chip, 0, got, sizeof(got)), -EIO);
	EQ(sent(chip, 0xc1), 2);
	chip->sim.id[2]++;
}

TEST(a_recovery_logs_what_it_has_undone, ONCE)
{
	start("");
	send_raw(chip, "06; c5 data=01; b7");
	pause_us(USEC_PER_SEC);
	CHECK(reads_true(chip, 0, 64));
	STREQ(kernel_log(), "found in 4-byte mode\nfound with extended address 1\n");
}

TEST(each_repair_has_its_tracepoint, ONCE)
{
	struct eraser eraser;

	start("security=0x80 shrunk=1");
	OK(request(chip, MXNOR_FREEZE, NULL));
	OK(system_sleep());
	STREQ(events(), "wake=0 " RECOVERED "freeze=0 locks=0 ");

	forget_log();
	erase_start(&eraser, chip, 0, 4 * K);
	CHECK(reads_true(chip, 64 * K, 64));
	OK(erase_finish(&eraser));
	STREQ(events(), "suspend=0 resume=0 ");
}

/* With every unit locked, no DPB can show the reset. */
TEST(a_reset_is_noticed_by_the_freeze_that_it_ends, HAS_FREEZE)
{
	start("security=0x80 shrunk=1 +keep-locks");
	OK(request(chip, MXNOR_FREEZE, NULL));
	control(chip, "reset; wait 1000");
	pause_us(1000);
	EQ(is_locked(chip, 0, 4 * K), 1);
	CHECK(state(chip, "frozen"));
}

TEST(a_chip_in_steady_use_is_not_recovered, ONCE)
{
	start(SLOW_BUS);
	for (int i = 0; i < 3; i++) {
		pause_us(600000);
		state_bits(chip);
	}

	/* Each of these takes more than a second. */
	OK(fetch(chip, 0, scratch(128 * K), 128 * K));
	knob(chip, "time_percent", 5000);
	OK(lock(chip, part->size - M, M));
	CHECK(reads_true(chip, 0, 64));
	STREQ(events(), "");
}

TEST(a_long_recovery_is_not_followed_by_another, ONCE)
{
	start("");
	pause_us(USEC_PER_SEC);
	knob(chip, "time_percent", 1000);
	send_raw(chip, "06; dc addr=0");
	state_bits(chip);
	state_bits(chip);
	STREQ(events(), RECOVERED);
}

/* The erase command takes over a second, and this chip cannot suspend it. */
TEST(a_request_between_two_long_erases_needs_no_recovery, ONCE)
{
	struct eraser eraser;

	start("+no-read-back bus.refuse_opcodes=b0");
	knob(chip, "time_percent", 1000);
	erase_start(&eraser, chip, FAR, 128 * K);
	EQ(is_locked(chip, 0, 4 * K), 0);
	OK(erase_finish(&eraser));
	STREQ(events(), "");
}

/* Returns while the driver reads an erased block back, which takes half a second here. */
static void reach_the_read_back(struct eraser *eraser)
{
	start(SLOW_BUS);
	knob(chip, "time_percent", 1000);
	erase_start(eraser, chip, FAR, 64 * K);
	while (chip->op.len != 4 * K)
		pause_us(10000);
}

TEST(a_read_gets_in_during_a_read_back_and_needs_no_recovery, ONCE)
{
	struct eraser eraser;

	reach_the_read_back(&eraser);
	CHECK(reads_true(chip, 0, 64) && !eraser.done);
	OK(erase_finish(&eraser));
	STREQ(events(), "");
}

TEST(a_read_back_ends_if_a_reader_has_left_the_chip_beyond_recovery, ONCE)
{
	struct eraser eraser;

	reach_the_read_back(&eraser);
	chip->failing_opcode = 0x9f;
	EQ(fetch(chip, FAR, got, sizeof(got)), -EIO);
	EQ(erase_finish(&eraser), -EIO);
	chip->failing_opcode = 0;
}

/* The other request repairs the reset, which may still have torn the erase before. */
static void reset_and_query(void)
{
	enter(chip);
	control(chip, "reset; finish");
	OK(mx_begin_exclusive(&chip->core));
	OK(mx_end_exclusive(&chip->core, 0));
	leave(chip);
}

TEST(a_reset_that_another_request_notices_fails_the_erase_around_it, ONCE)
{
	struct eraser eraser;

	start(odd_modes());
	knob(chip, "reset_deaf", 0);
	erase_start(&eraser, chip, 0, 8 * K);
	reset_and_query();
	EQ(erase_finish(&eraser), -EIO);
	LOGGED("was reset during the request");
}
