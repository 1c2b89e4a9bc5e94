// SPDX-License-Identifier: GPL-2.0
/* Unbind, system sleep and deep power-down. */

#include "test.h"

static const char *modes(void)
{
	return text("%s +drive-strength-ohms=45", odd_modes());
}

TEST(unbind_leaves_the_chip_to_a_boot_rom, ALL)
{
	struct chip *chip = chip_new("%s +idle-power-down-ms=1", modes());

	exercise(chip, part->size - 4 * K);
	pause_us(50000);
	STREQ(state_text(chip, "boot_rom"), "asleep");
	unbind(chip);
	STREQ(state_text(chip, "boot_rom"), "ok");
	STREQ(send_raw(chip, "03 read=1 addr_bytes=3"), text("%02x", *cells(chip, 0, 1)));
	STREQ(send_raw(chip, "0b read=1 dummy=8"), text("%02x", *cells(chip, 0, 1)));
	EQ(sent(chip, 0x99), is(HAS_CONFIG) && !part->model->high_performance);
}

TEST(sleep_keeps_modes_with_and_without_power, ALL)
{
	for (int variant = 0; variant < 4; variant++) {
		bool deep = variant & 1;
		struct chip *chip = chip_new("%s status=4 %s", modes(),
					     deep ? "+sleep-power-down" : "");
		long config = state(chip, "config"), status = state(chip, "status");

		context("variant %d", variant);
		knob(chip, "sleep_power_loss", variant >> 1);
		OK(system_sleep());
		STREQ(state_text(chip, "in_sleep"), deep ? "asleep" : "ok");
		EQ(state(chip, "config"), config);
		EQ(state(chip, "status"), status);
		OK(unlock(chip, 0, part->size));
		exercise(chip, 0);
		chips_remove();
	}
}

TEST(sleep_keeps_volatile_locks_and_the_freeze, HAS_WPSEL)
{
	for (int loss = 0; loss <= 1; loss++) {
		struct chip *chip = chip_new("security=0x80");
		char *before;

		OK(lock(chip, 8 * K, 120 * K));
		OK(lock(chip, part->size - 4 * K, 4 * K));
		if (is(HAS_FREEZE))
			OK(request(chip, MXNOR_FREEZE, NULL));
		before = strdup(locks(chip));

		knob(chip, "sleep_power_loss", loss);
		OK(system_sleep());
		STREQ(locks(chip), before);
		EQ(state(chip, "frozen"), is(HAS_FREEZE));
		chips_remove();
	}
}

TEST(resume_with_fast_boot_armed, HAS_FAST_BOOT)
{
	struct chip *chip = chip_new(" ");

	OK(request(chip, MXNOR_SET_FAST_BOOT, &(struct mxnor_value){ .value = 0xe }));
	knob(chip, "sleep_power_loss", 1);
	OK(system_sleep());
	exercise(chip, 0);
}

TEST(sleep_under_srwd_with_a_drive_strength, HAS_CONFIG)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=0x80 +drive-strength-ohms=45");

	knob(chip, "wp_low", 1);
	knob(chip, "sleep_power_loss", 1);
	OK(system_sleep());
	exercise(chip, 0);
}

TEST(resume_to_a_chip_that_is_gone, ONCE)
{
	struct chip *chip = chip_new(" ");
	uint8_t byte;

	knob(chip, "ignore_opcode", 0x9f);
	OK(system_sleep());
	EQ(fetch(chip, 0, &byte, 1), -EIO);
	LOGGED("does not answer with its ID");
	knob(chip, "ignore_opcode", 0);
	control(chip, "clear");
	exercise(chip, 0);
}

TEST(sleep_does_without_a_power_down_that_the_controller_cannot_send, ONCE)
{
	chip_new("+sleep-power-down bus.refuse_opcodes=b9");
	forget_log();
	OK(system_sleep());
	STREQ(kernel_log(), "");
}
