// SPDX-License-Identifier: GPL-2.0
/* What the board's properties and the kernel's spi-mem make of the read mode and the clock. */

#include "test.h"

#define DC		"+set-dummy-cycles "
#define DTR		"bus.dtr=1 +dtr-read "

static void reads_with(const char *board, const char *mode, unsigned int mhz, unsigned int opcode)
{
	struct chip *chip = chip_new("%s", board);

	context("%s", board);
	for (int probes = 0; probes < 2; probes++) {
		STREQ(sysfs(chip, "macronix/read_mode"), mode);
		STREQ(sysfs(chip, "macronix/clock_hz"), text("%u000000", mhz));
		clear(chip);
		exercise(chip, part->size - 4 * K);
		CHECK(sent(chip, opcode));
		EQ(state(chip, "clock_hz"), mhz * 1000000);
		unbind(chip);
		STREQ(state_text(chip, "boot_rom"), "ok");
		OK(rebind(chip));
	}
	chips_remove();
}

TEST(the_wiring_and_the_properties_decide, P51245G)
{
	reads_with("tx_wires=1 rx_wires=1", "1S-1S-1S", 50, 0x0c);
	reads_with("tx_wires=2 rx_wires=2 clock_hz=80000000", "1S-2S-2S", 80, 0xbc);
	reads_with("tx_wires=1", "1S-1S-4S", 50, 0x6c);
	reads_with("bus.direct_mapping=1", "1S-4S-4S", 50, 0xec);
	reads_with("clock_hz=166000000", "1S-1S-4S", 133, 0x6c);
	reads_with(DC "bus.wide_dummy=1 bus.direct_mapping=1 clock_hz=166000000", "1S-1S-4S", 166,
		   0x6c);
}

TEST(the_clock_is_lowered_only_where_that_works, P512E)
{
	reads_with("clock_hz=104000000", "1S-1S-2S", 80, 0x3b);
	reads_with("clock_hz=104000000 +keep-clock", "1S-1S-1S", 104, 0x0b);
	reads_with("clock_hz=100000000 bus.fixed_clock=1", "1S-1S-1S", 100, 0x0b);
	reads_with("clock_hz=100000000 bus.ignores_clock=1", "1S-1S-1S", 100, 0x0b);
}

TEST(spi_mem_gets_each_operation_s_own_clock, P25835E)
{
	struct chip *chip;

	if (!kernel_has("OP_CLOCK"))
		skip("this kernel has no clock for each operation");
	chip = chip_new("clock_hz=104000000 bus.per_op_clock=1 bus.direct_mapping=1");
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-4S-4S");
	exercise(chip, 0);
	EQ(state(chip, "clock_hz"), 70000000);
	EQ(is_locked(chip, 0, 4 * K), 0);
	EQ(state(chip, "clock_hz"), 104000000);
}

TEST(dtr_is_used_where_the_kernel_has_it, ONCE)
{
	struct chip *chip = chip_new(DTR);
	bool has = kernel_has("SHORT_DTR_OPCODE");

	STREQ(sysfs(chip, "macronix/read_mode"), has ? "1S-4D-4D" : "1S-4S-4S");
	EQ(!!strstr(kernel_log(), "no DTR: this kernel's spi-mem"), !has);
	exercise(chip, 0);
}

TEST(sysfs_names_a_read_mode_that_failed_its_proof, ONCE)
{
	struct chip *chip;

	need_dtr();
	chip = chip_new("bus.dtr=2 +dtr-read bus.direct_mapping=1");
	STREQ(sysfs(chip, "macronix/dropped"), "1S-4D-4D (wrong data)");
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-4S-4S");
	control(chip, "clear");
	exercise(chip, 0);
}

TEST(the_first_data_on_a_blank_chip_renews_the_mapping, ONCE)
{
	struct chip *chip = chip_new("fill=0 bus.direct_mapping=1");

	STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");
	exercise(chip, 0);
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-4S-4S");
	clear(chip);
	exercise(chip, 0);
	CHECK(sent(chip, 0xec) && !sent(chip, 0x0c));
}

TEST(the_device_tree_gives_the_drive_strength, ONCE)
{
	EQ(part->ohms[state(chip_new("+drive-strength-ohms=45"), "config")], 45);
}

TEST(a_known_supply_raises_the_clock, HAS_OTP_ROWS)
{
	static const char *const board = "clock_hz=104000000 bus.refuse_opcode=0x6b vcc_supply=1";

	STREQ(sysfs(chip_new("%s millivolts=2700", board), "macronix/clock_hz"), "80000000");
	STREQ(sysfs(chip_new("%s", board), "macronix/clock_hz"), "104000000");
}
