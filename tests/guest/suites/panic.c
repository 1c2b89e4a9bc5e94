// SPDX-License-Identifier: GPL-2.0
/*
 * mtd_panic_write() on the simulator, called with interrupts off. The kernel lives on, so that
 * the cells can be checked. tests/board/panic.py has real panics.
 */

#include "test.h"

#define LOG_AT		(64 * K)
#define LOG_LEN		(4 * K)

/* Returns what the call has returned. */
static int write_log(struct chip *chip)
{
	forget_log();
	OK(sh("insmod /modules/mtd_call.ko op=panic-write dev=%s addr=%u len=%u && rmmod mtd_call",
	      chip->dev + strlen("/dev/mtd"), LOG_AT, LOG_LEN));
	LOGGED("panic-write: result=");

	return atoi(strstr(kernel_log(), "result=") + strlen("result="));
}

static bool has_log(struct chip *chip)
{
	const uint8_t *data = cells(chip, LOG_AT, LOG_LEN);

	for (uint32_t i = 0; i < LOG_LEN; i++)
		if (data[i] != i % 251)
			return false;

	return true;
}

static struct chip *chip_with_blank_log(const char *spec)
{
	struct chip *chip = chip_new("%s", spec);

	OK(erase(chip, LOG_AT, LOG_LEN));

	return chip;
}

TEST(leaves_the_chip_fit_for_a_boot_rom, ONCE)
{
	static const char *const specs[] = {
		"+set-dummy-cycles bus.wide_dummy=1 clock_hz=166000000", "+idle-power-down-ms=1",
		"security=0x80 bus.controller=aspeed-smc", "bus.controller=fsl-qspi",
	};

	EACH(spec, specs) {
		struct chip *chip = chip_with_blank_log(*spec);

		context("%s", *spec);
		usleep(20000);
		OK(write_log(chip));
		CHECK(has_log(chip));
		STREQ(state_text(chip, "boot_rom"), "ok");
		chips_remove();
	}
}

TEST(does_not_wait_for_the_locks_of_an_eraser, ONCE)
{
	struct chip *chip = chip_with_blank_log(" ");
	struct eraser eraser;

	erase_start(&eraser, chip, M, 32 * K);
	CHECK(!eraser.done);
	OK(write_log(chip));
	CHECK(has_log(chip) && blank(chip, M, 32 * K));
	erase_finish(&eraser);
}

static void *read_for_seconds(void *chip)
{
	fetch(chip, 0, scratch(512 * K), 512 * K);

	return NULL;
}

TEST(takes_the_bus_from_its_own_transfer_only, ONCE)
{
	for (int reader = 0; reader < 2; reader++) {
		struct chip *chips = chip_with_blank_log("clock_hz=1000000 | clock_hz=1000000");
		pthread_t thread;

		OK(pthread_create(&thread, NULL, read_for_seconds, &chips[reader]));
		usleep(10000);
		clear(chips);
		if (reader) {
			EQ(write_log(chips), -EBUSY);
			LOGGED("another device was using the bus");
			EQ(state(chips, "transfers"), 0);
		} else {
			OK(write_log(chips));
			CHECK(has_log(chips));
		}
		OK(pthread_join(thread, NULL));
		chips_remove();
	}
}

/* A suspended erase is resumed, and may be waited for far longer than a panic can. */
TEST(gives_up_on_a_stuck_chip_within_seconds, ONCE)
{
	struct chip *chip = chip_with_blank_log(" ");
	double began;

	if (!setting("SLOW", 0))
		skip("it spins for five seconds; make soak runs it");
	knob(chip, "stuck", 1);
	send_raw(chip, "06; d8 addr=100000");
	usleep(2000);
	send_raw(chip, "b0");
	began = now();
	CHECK(write_log(chip) < 0 && now() - began < 6);
	CHECK(blank(chip, LOG_AT, LOG_LEN));
	knob(chip, "stuck", 0);
}

TEST(is_not_offered_where_a_transfer_may_sleep, ONCE)
{
	static const char *const specs[] = { "bus.controller=plain", "bus.gpio_cs=1" };

	EACH(spec, specs) {
		EQ(write_log(chip_new("tx_wires=1 rx_wires=1 %s", *spec)), -EOPNOTSUPP);
		chips_remove();
	}
}
