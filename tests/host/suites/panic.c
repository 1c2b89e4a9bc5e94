// SPDX-License-Identifier: GPL-2.0
/* A write from a panic that has stopped a request at any of its transfers. */

#include <setjmp.h>

#include "test.h"

#define LOG_AT		(32 * K)
#define LOG_LEN		(4 * K)
#define WORK_AT		(16 * K)
#define WORK_LEN	(4 * K)

static jmp_buf panic_point;
static unsigned int countdown;

static void panic_at_transfer(struct chip *chip)
{
	if (!--countdown)
		longjmp(panic_point, 1);
}

/* Run @work, and stop it for good before its @nth transfer. False if it has fewer. */
static bool panics_in(struct chip *chip, void (*work)(struct chip *chip), unsigned int nth)
{
	countdown = nth;
	chip->before_transfer = panic_at_transfer;
	if (!setjmp(panic_point))
		work(chip);
	chip->before_transfer = NULL;

	return !countdown;
}

/* What the kernel's _panic_write does. The locks of the stopped request are still held. */
static int write_log(struct chip *chip)
{
	struct mx_chip *core = &chip->core;
	int ret;

	chip->port.change.taken = true;
	chip->port.bus.taken = true;
	ret = mx_take_over_in_panic(core);
	if (!ret) {
		EQ(state(chip, "status") & SIM_WIP, 0);
		ret = mx_begin_exclusive(core);
		if (!ret)
			ret = mx_end_exclusive(core,
					       mx_write(core, (struct mx_range){ LOG_AT, LOG_LEN },
							pattern(9, LOG_LEN), 0, &chip->written));
		mx_hand_back(core, true);
	}
	chip->port.change.taken = false;
	chip->port.bus.taken = false;
	chip->binding = UNBOUND;

	return ret;
}

static struct chip *chip_with_blank_log(const char *spec)
{
	struct chip *chip = chip_new("%s", spec);

	OK(erase(chip, LOG_AT, LOG_LEN));

	return chip;
}

static void write_pages(struct chip *chip)
{
	OK(program(chip, WORK_AT + 100, pattern(1, 400), 400));
}

static void erase_sector(struct chip *chip)
{
	OK(erase(chip, WORK_AT, WORK_LEN));
}

static void read_otp(struct chip *chip)
{
	uint8_t data[16];

	if (is(HAS_OTP))
		OK(otp_read(chip, MTD_OTP_USER, 0, data, sizeof(data)));
}

static void sweep(const char *spec, void (*work)(struct chip *chip))
{
	for (unsigned int nth = 1; ; nth++) {
		struct chip *chip = chip_with_blank_log(spec);
		uint8_t *wanted = memcpy(scratch(64 * K), cells(chip, 0, 64 * K), 64 * K);

		context("%s, transfer %u", spec, nth);
		if (!panics_in(chip, work, nth))
			break;
		OK(write_log(chip));

		memcpy(wanted + LOG_AT, pattern(9, LOG_LEN), LOG_LEN);
		if (work != read_otp)
			memcpy(wanted + WORK_AT, cells(chip, WORK_AT, WORK_LEN), WORK_LEN);
		CHECK(holds(chip, 0, wanted, 64 * K));
		STREQ(state_text(chip, "boot_rom"), "ok");
		EQ(state(chip, "aborted"), 0);
		chips_remove();
	}
	chips_remove();
}

TEST(at_each_transfer_of_a_write_an_erase_and_an_otp_read, ONE_PER_FAMILY)
{
	sweep(" ", write_pages);
	sweep(" ", erase_sector);
	sweep(" ", read_otp);
}

TEST(with_changed_dummy_cycles_and_unit_locks, P51245G)
{
	const char *spec = "shrunk=1 security=0x80 +set-dummy-cycles bus.wide_dummy=1 clock_hz=166000000";

	sweep(spec, erase_sector);
	sweep(spec, read_otp);
}

TEST(a_suspended_erase_is_finished_first, HAS_SUSPEND | ONE_PER_FAMILY)
{
	struct chip *chip = chip_with_blank_log(" ");

	send_raw(chip, "06; 20 addr=%x", WORK_AT);
	pause_us(2000);
	send_raw(chip, "b0");
	OK(write_log(chip));
	CHECK(blank(chip, WORK_AT, WORK_LEN) && holds(chip, LOG_AT, pattern(9, LOG_LEN), LOG_LEN));
	STREQ(state_text(chip, "boot_rom"), "ok");
}

TEST(a_chip_erase_is_given_up_on_within_seconds, P51245G)
{
	struct chip *chip = chip_with_blank_log(" ");
	double began = now();

	clear(chip);
	send_raw(chip, "06; c7");
	EQ(write_log(chip), -ETIMEDOUT);
	CHECK(now() - began < 4);
	CHECK(state(chip, "array_writes") == 1 && !state(chip, "aborted"));
}

TEST(a_lock_holds, HAS_WPSEL | ONE_PER_FAMILY)
{
	struct chip *chip = chip_with_blank_log("security=0x80");

	OK(lock(chip, LOG_AT, LOG_LEN));
	EQ(write_log(chip), -EROFS);
	CHECK(blank(chip, LOG_AT, LOG_LEN));
	STREQ(state_text(chip, "boot_rom"), "ok");
}

/* The first data on a blank chip makes the driver set QE and try the wide reads. */
TEST(no_untried_mode_is_used, P51245G)
{
	unsigned int refusals = 0;

	for (unsigned int nth = 1; ; nth++) {
		struct chip *chip = chip_new("fill=0 quad_unwired=1");
		int ret;

		context("transfer %u", nth);
		chip->may_violate = true;
		if (!panics_in(chip, write_pages, nth))
			break;
		ret = write_log(chip);
		refusals += ret == -EBUSY;
		CHECK(ret == -EBUSY ? blank(chip, LOG_AT, LOG_LEN) :
		      !ret && holds(chip, LOG_AT, pattern(9, LOG_LEN), LOG_LEN));
		CHECK(ret || !(state(chip, "status") & 0x40));
		chips_remove();
	}
	CHECK(refusals);
}

TEST(the_log_starts_no_proof, ONCE)
{
	struct chip *chip = chip_new("fill=0");

	OK(write_log(chip));
	EQ(sent(chip, 0x01), 0);
}

TEST(a_chip_that_has_just_been_reset_is_given_time, ONCE)
{
	struct chip *chip = chip_with_blank_log("");

	send_raw(chip, "66; 99");
	OK(write_log(chip));
	EQ(state(chip, "violations"), 0);
}
