// SPDX-License-Identifier: GPL-2.0
/* The examples in dts/, each under a node of its own in the guest's device tree. */

#include "test.h"

TEST(example_probes_and_works, ALL)
{
	struct chip *chip;

	if (strchr(part->example.read_mode, 'D'))
		need_dtr();
	take_parts(DEFAULT_PARTS);
	chip = chip_new("bus.dtr=1 bus.of_node=/%s%s", part->name,
			is(HAS_TWO_DIES) ? " | fill=2" : "");
	STREQ(sysfs(chip, "spi-nor/partname"), part->name);
	STREQ(sysfs(chip, "macronix/read_mode"), part->example.read_mode);
	STREQ(sysfs(chip, "macronix/clock_hz"), text("%u000000", part->example.mhz));
	exercise(chip, 0);
	if (is(HAS_TWO_DIES))
		STREQ(chip[1].dev, mtd_named("die1"));
	if (is(P25645G))
		EQ(state(chip, "config"), 3);
}

TEST(mac_address_comes_from_otp, ONCE)
{
	struct chip *chip = chip_new("bus.of_node=/mx25l51245g");

	if (!kernel_from(6, 8))
		skip("this kernel has neither nvmem layouts nor cells in sysfs");
	OK(otp_write(chip, 0x80, "\x02\x11\x22\x33\x44\x55", 6));
	chip->one_time = 1;
	OK(sh("xxd -p /sys/bus/nvmem/devices/user-otp*/cells/mac-address@80*"));
	STREQ(output, "021122334455\n");
}

TEST(a_serial_is_not_burnt_into_a_cell, ONCE)
{
	const char *provision = "mxnor provision %s 0+4K --image=/init --serial=SN-1 --seal=none";

	EQ(sh(provision, chip_new("bus.of_node=/test-otp-cell")->dev), 7);
	HAS(output, "the OTP cell mac-address@10");
	EQ(sh(provision, chip_new("bus.of_node=/mx25l51245g")->dev), 3);
}

TEST(cells_in_the_array_stay_there, ONCE)
{
	struct chip *chip = chip_new("bus.of_node=/test-array-cells security=1");

	CHECK(sh("ls /sys/bus/nvmem/devices | grep otp"));
	OK(sh("/usr/sbin/flash_otp_info -u %s", chip->dev));
	HAS(output, "size = 512 bytes");
}

TEST(partitions_without_their_own_node_are_no_otp_cells, ONCE)
{
	struct chip *chip = chip_new("bus.of_node=/test-old-partitions");

	CHECK(!strcmp(sysfs(chip, "macronix/level"), "full") &&
	      mtd_named("boot") && mtd_named("all"));
	CHECK(sh("ls /sys/bus/nvmem/devices | grep otp"));
}

TEST(field_5_the_chip_decides_not_the_node, ONCE)
{
	static const unsigned int ours[] = { 0x15, 0xc0, 0xc1, 0xc8 };
	struct chip *chip = chip_new("bus.of_node=/test-misnamed part=kh25l25645g");

	STREQ(sysfs(chip, "spi-nor/partname"), "kh25l25645g");
	CHECK(!strstr(kernel_log(), "expected"));
	chips_remove();

	/* MX25L25835E's tables under the ID of MX25L51245G: a twin of the named part. */
	chip = chip_new("bus.of_node=/test-misnamed part=mx25l25835e id=c2201a");
	chip->may_violate = true;
	CHECK(*chip->dev);
	STREQ(sysfs(chip, "macronix/level"), "basic");
	EACH(opcode, ours)
		EQ(sent(chip, *opcode), 0);
}

TEST(the_node_outranks_the_parameter_but_for_none, HAS_BP_FAR_LEVELS)
{
	struct chip *chip;

	take_parts("mx25l6433f");
	chip = chip_new("bus.of_node=/mx25l6436f part=mx25l6436f-08q");
	STREQ(sysfs(chip, "spi-nor/partname"), "mx25l6436f");
	chips_remove();

	take_parts("none");
	chip = chip_new("bus.of_node=/mx25l6436f");
	STREQ(sysfs(chip, "macronix/level"), "");
	EQ(sent(chip, 0x5a), 0);
	chip->may_violate = true;
}
