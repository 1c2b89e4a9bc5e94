// SPDX-License-Identifier: GPL-2.0
/* When the driver takes a chip from the stock entry, and when it steps aside. */

#include "test.h"

#define ONE_WIRE	"tx_wires=1 rx_wires=1 "

static bool is_ours(struct chip *chip)
{
	CHECK(*chip->dev);

	return !strcmp(sysfs(chip, "macronix/level"), "full");
}

/* The stock entry may have 64 KiB blocks, and spins while the chip works. */
static void works_on_stock(struct chip *chip)
{
	CHECK(!is_ours(chip));
	chip->may_violate = true;
	knob(chip, "time_percent", 0);
	OK(erase(chip, 0, 64 * K));
	OK(program(chip, 100, pattern(1, 600), 600));
	CHECK(holds(chip, 100, pattern(1, 600), 600) && reads_true(chip, 0, 4 * K));
}

TEST(the_parameter_lists_the_parts, ONCE)
{
	static const struct {
		const char *list, *fitted, *level;
	} boards[] = {
		{ "none", "mx25l51245g", "" }, { "mx25l512e", "mx25l51245g", "basic" },
		{ "other, mx25l51245g\n", "mx25l51245g", "full" },
		{ "default", "mx25l12845g", "basic" }, { "all", "mx25l12845g", "full" },
	};

	EACH(board, boards) {
		struct chip *chip;

		context("%s with %s", board->fitted, board->list);
		take_parts(board->list);
		chip = chip_new(ONE_WIRE "part=%s", board->fitted);
		STREQ(sysfs(chip, "macronix/level"), board->level);
		chip->may_violate = !is_ours(chip);
		chips_remove();
	}
	LOGGED("looks like mx25l12845g; for locks and OTP, name the part in compatible");
}

TEST(one_chip_opts_out, ONCE)
{
	struct chip *chip = chip_new(ONE_WIRE "+generic-driver | fill=2");

	STREQ(sysfs(&chip[0], "macronix/level"), "");
	EQ(sent(&chip[0], 0xc1), 0);
	works_on_stock(&chip[0]);
	CHECK(is_ours(&chip[1]));
}

TEST(field_23_no_write_vanishes_under_wpsel, ONCE)
{
	struct chip *chip = chip_new("part=mx25l12835f security=0x80");

	STREQ(sysfs(chip, "macronix/level"), "full");
	exercise(chip, 0);

	take_parts("none");
	chip = chip_new("security=0x80");
	works_on_stock(chip);
	send_write(chip, "7e");
	EQ(program(chip, 0, "x", 1), -EIO);
}

/* The SPI NOR core finds no ID, or no SFDP, and the driver has it look again. */
TEST(field_7_a_chip_in_another_state_is_found, ONCE)
{
	static const char *const states[] = {
		"b9", "35", "35; b9", "eb read=1 mode=a5", "b7; b1", "06; 21 addr=3000",
		"06; 17 data=0e000000; finish",
	};

	EACH(commands, states) {
		struct chip *chip = chip_new("status=0x40");

		context("%s", *commands);
		unbind(chip);
		send_raw(chip, "finish; %s", *commands);
		if (strstr(*commands, "17 "))
			control(chip, "power-cycle; finish");
		OK(rebind(chip));
		CHECK(is_ours(chip));
		EQ(state(chip, "aborted") + state(chip, "one_time_writes"), 0);
		control(chip, "clear");
		exercise(chip, 0);
		chips_remove();
	}
}

TEST(the_probe_outlasts_the_kernel_s_pulse_on_reset_gpios, ONCE)
{
	struct chip *chip;

	if (!kernel_from(6, 2))
		skip("this kernel's core does not use reset-gpios");
	chip = chip_new("reset_gpio=1");
	unbind(chip);
	send_raw(chip, "finish; 06; c7");
	OK(rebind(chip));
	LOGGED("found recovering from a reset");
	EQ(state(chip, "aborted"), 1);
	control(chip, "clear");
	exercise(chip, 0);
}

TEST(field_28_no_chip_is_no_device, ONCE)
{
	static const char *const buses[] = {
		"part=none", "part=none bus.idle_lines=0", "bus.stuck_byte=0x0f", "bus.stuck_byte=0x55",
	};

	EACH(bus, buses) {
		struct chip *chip = chip_new("%s", *bus);

		context("%s", *bus);
		chip->may_violate = true;
		CHECK(!*chip->dev && state(chip, "transfers") < 40);
	}
}

TEST(chips_that_a_vendor_core_joins_stay_with_it, ONCE)
{
	static const char *const properties[] = { "stacked-memories", "parallel-memories" };

	EACH(property, properties) {
		OK(sh("mxsim add joined mx25l25835e tx_wires=1 rx_wires=1 properties=%s=1",
		      *property));
		OK(sh("grep -c spi /proc/mtd; ls /dev | grep mxnor; mxsim remove joined"));
		STREQ(output, "2\n");
	}
}

TEST(the_freeze_outlasts_a_dropped_password, ONCE)
{
	struct chip *chip = chip_new("security=0x80 bus.controller=mtk-nor");

	allow_one_time(true);
	EQ(seal(chip, "password"), -EOPNOTSUPP);
	OK(sh("mxnor freeze %s", chip->dev));
	CHECK(state(chip, "frozen"));
}

TEST(without_the_basics_the_chip_is_left_to_stock, P25835E)
{
	need_stock_sized_c22018();
	works_on_stock(chip_new(ONE_WIRE "bus.swallows_wren=1"));
	LOGGED("cannot set the chip up");
	works_on_stock(chip_new(ONE_WIRE "bus.refuse_opcodes=30"));
	LOGGED("the controller cannot send 30h");
}

TEST(a_chip_that_cannot_be_set_up_still_reads_at_the_basic_level, ONCE)
{
	struct chip *chip = chip_new("bus.swallows_wren=1");

	chip->may_violate = true;
	CHECK(!is_ours(chip) && reads_true(chip, 0, 4 * K));
}

TEST(fast_boot_delays_are_the_parts_own, HAS_FAST_BOOT | ONE_PER_FAMILY)
{
	unsigned int least = part->fast_boot_clocks;
	struct chip *chip = chip_new(" ");

	allow_one_time(true);
	EQ(sh("mxnor fast-boot-set %s 0x100 %u --yes", chip->dev, least + 1), 2);
	OK(sh("mxnor fast-boot-set %s 0x100 %u --yes", chip->dev, least + 2));
	HAS(output, text("after %u clocks", least + 2));
	EQ(state(chip, "fast_boot"), 0x10a);
}
