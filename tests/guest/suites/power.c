// SPDX-License-Identifier: GPL-2.0
/* System sleep and runtime PM. */

#include "test.h"

#define ODD_MODES	"+set-dummy-cycles bus.refuse_opcodes=6b,6c clock_hz=100000000 "

TEST(sleep_keeps_modes_and_locks_without_power, ONCE)
{
	for (int deep = 0; deep <= 1; deep++) {
		struct chip *chip = chip_new(ODD_MODES "security=0x80 %s",
					     deep ? "+sleep-power-down" : "");
		long config = state(chip, "config");

		OK(lock(chip, M, 64 * K));
		knob(chip, "sleep_power_loss", 1);
		OK(system_sleep());
		STREQ(state_text(chip, "in_sleep"), deep ? "asleep" : "ok");
		EQ(state(chip, "config"), config);
		CHECK(lock_at(chip, M) == 'd' && lock_at(chip, 0) == '.');
		exercise(chip, 0);
		chips_remove();
	}
}

TEST(sleep_waits_for_an_erase, ONCE)
{
	struct chip *chip = chip_new(" ");
	struct eraser eraser;

	knob(chip, "sleep_power_loss", 1);
	erase_start(&eraser, chip, 0, 64 * K);
	OK(system_sleep());
	OK(erase_finish(&eraser));
	CHECK(blank(chip, 0, 64 * K) && !state(chip, "aborted"));
}

TEST(field_25_a_dead_controller_does_not_stop_sleep, ONCE)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "fail_repeat", 1000000);
	knob(chip, "fail_transfer", 1);
	OK(system_sleep());
	OK(system_sleep());
	knob(chip, "fail_transfer", 0);
	exercise(chip, 0);
}

TEST(resume_does_not_repeat_the_unlock_at_boot, ONCE)
{
	struct chip *chip;

	use_driver("ours-unlock");
	chip = chip_new(" ");
	OK(lock(chip, 63 * M, M));
	OK(system_sleep());
	EQ(lock_at(chip, 63 * M), 'p');
}

TEST(idle_power_down_is_opt_in, ONCE)
{
	struct chip *chip = chip_new(" ");

	exercise(chip, 0);
	usleep(200000);
	EQ(sent(chip, 0xb9), 0);
	STREQ(sysfs(chip, "power/runtime_status"), "unsupported");
}

TEST(every_access_wakes_an_idle_chip, ONCE)
{
	struct chip *chip = chip_new(ODD_MODES "+idle-power-down-ms=10");
	uint8_t byte;

	for (int access = 0; access < 6; access++) {
		context("access %d", access);
		usleep(100000);
		STREQ(sysfs(chip, "power/runtime_status"), "suspended");
		STREQ(state_text(chip, "boot_rom"), "asleep");
		if (access == 0)
			exercise(chip, 0);
		else if (access == 1)
			EQ(is_locked(chip, 0, 4 * K), 0);
		else if (access == 2)
			STREQ(sysfs(chip, "macronix/protection"), "block");
		else if (access == 3)
			OK(otp_read(chip, MTD_OTP_USER, 0, &byte, 1));
		else if (access == 4)
			OK(system_sleep());
	}
	CHECK(strcmp(state_text(chip, "in_sleep"), "asleep"));

	OK(put(text("/sys/bus/spi/devices/%s/power/control", chip->spi), "on"));
	usleep(100000);
	CHECK(strcmp(state_text(chip, "boot_rom"), "asleep"));
}

TEST(unbind_wakes_an_idle_chip, ONCE)
{
	struct chip *chip = chip_new(ODD_MODES "+idle-power-down-ms=1");

	for (double start = now(); strcmp(state_text(chip, "boot_rom"), "asleep"); usleep(10000))
		CHECK(now() - start < 20);
	unbind(chip);
	STREQ(state_text(chip, "boot_rom"), "ok");
}
