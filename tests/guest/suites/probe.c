// SPDX-License-Identifier: GPL-2.0
/* Identification, geometry and sysfs. */

#include "test.h"

TEST(has_its_own_name_and_size, ALL)
{
	struct chip *chip = chip_new(" ");
	struct mtd_info_user info;

	STREQ(sysfs(chip, "spi-nor/partname"), part->name);
	STREQ(sysfs(chip, "spi-nor/manufacturer"), "macronix");
	STREQ(sysfs(chip, "spi-nor/jedec_id"), send_raw(chip, "9f read=3"));
	OK(ioctl(chip->fd, MEMGETINFO, &info));
	EQ(info.size, part->size);
	EQ(sent(chip, 0x35) + sent(chip, 0xb7) + sent(chip, 0x99), 0);
}

static const char *geometry(const char *driver)
{
	struct chip *chip;

	use_driver(driver);
	chip = chip_new(" ");
	OK(sh("cd /sys/class/mtd/%s && cat name size erasesize writesize flags type",
	      chip->dev + strlen("/dev/")));
	chip->may_violate = true;
	chips_remove();

	return strdup(output);
}

TEST(geometry_and_mtd_name_are_as_on_stock, ALL)
{
	if (is(HAS_TWO_DIES))
		need_stock_sized_c22018();
	STREQ(geometry("ours"), geometry("stock"));
	STREQ(geometry("ours-64k"), geometry("stock-64k"));
}

TEST(two_dies_are_two_devices, HAS_TWO_DIES)
{
	struct chip *die = chip_new("fill=1 | fill=2");
	const uint8_t *other = cells(&die[1], 0, 4 * K);

	exercise(&die[0], 0);
	CHECK(holds(&die[1], 0, other, 4 * K));
	exercise(&die[1], 16 * M - 4 * K);
	OK(lock(&die[0], 0, 16 * M));
	EQ(is_locked(&die[1], 0, 16 * M), 0);
	EQ(sent(&die[1], 0x38), 0);
}

TEST(probe_skips_writes_that_change_nothing, ALL)
{
	struct chip *chip = chip_new(" ");

	EQ(state(chip, "register_writes"), is(HAS_QUAD | WITHOUT(HAS_FIXED_QE)));
	clear(chip);
	OK(rebind(chip));
	EQ(state(chip, "register_writes"), 0);
	/* The one write enable only shows that the controller passes it on. */
	HAS(trace(chip), "\n06 wires=100\n05 ");
	EQ(sent(chip, 0x06), 1);
}

TEST(sysfs_shows_the_state, ALL)
{
	struct chip *chip = chip_new(" ");

	STREQ(sysfs(chip, "macronix/protection"), "block");
	STREQ(sysfs(chip, "macronix/tb"), is(HAS_CONFIG) ? "top" : "");
	STREQ(sysfs(chip, "macronix/otp_lock"), is(HAS_OTP) ? "none" : "");
	STREQ(sysfs(chip, "macronix/spb_freeze"), is(HAS_SPB) ? "none" : "");
	STREQ(sysfs(chip, "macronix/spb_mode"), is(HAS_PASSWORD) ? "unselected" : "");
	CHECK(put(text("/sys/bus/spi/devices/%s/macronix/protection", chip->spi), "individual"));
	if (!is(HAS_LOCK_REGISTER))
		return;

	chip = chip_new("security=0x82 config=0x0b lock_register=%s",
			is(HAS_PASSWORD) ? "0xfffb" : "0xffbf");
	STREQ(sysfs(chip, "macronix/protection"), "individual");
	STREQ(sysfs(chip, "macronix/tb"), "bottom");
	STREQ(sysfs(chip, "macronix/otp_lock"), "user");
	STREQ(sysfs(chip, "macronix/spb_freeze"), is(HAS_PASSWORD) ? "frozen" : "permanent");
	STREQ(sysfs(chip, "macronix/spb_mode"), is(HAS_PASSWORD) ? "password" : "");
}

TEST(field_3_no_sfdp_beside_sfdp, P25835E)
{
	struct chip *chip;

	need_stock_sized_c22018();
	chip = chip_new("sfdp=ff | fill=2");
	chip[0].may_violate = true;
	CHECK(strcmp(sysfs(&chip[0], "spi-nor/partname"), part->name));
	STREQ(sysfs(&chip[0], "macronix/level"), "basic");
	STREQ(sysfs(&chip[1], "macronix/read_mode"), "1S-4S-4S");
	exercise(&chip[0], 0);
	exercise(&chip[1], 0);
}

TEST(field_3_controller_refuses_5ah, P25835E)
{
	struct chip *chip;

	need_stock_sized_c22018();
	chip = chip_new("bus.refuse_opcode=0x5a");
	chip->may_violate = true;
	LOGGED("cannot read SFDP");
	STREQ(sysfs(chip, "macronix/level"), "basic");
	exercise(chip, 0);
}

TEST(controller_with_a_fixed_opcode_list_keeps_the_stock_entry, HAS_OTP)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 bus.refuse_opcode=0x2b");

	chip->may_violate = true;
	LOGGED("the controller cannot send 2Bh");
	CHECK(*chip->dev && strcmp(sysfs(chip, "macronix/level"), "full"));
}

TEST(field_4_boot_rom_reads_after_a_watchdog_reset, HAS_4BYTE)
{
	static const char *const reads[] = {
		"03 read=1 dummy=0", "0b read=1 dummy=8", "3b read=1 dummy=8", "bb read=1 dummy=4",
	};
	struct chip *chip = chip_new("clock_hz=%u000000", part->speed.top_mhz);

	exercise(chip, part->size - 4 * K);
	EACH(read, reads)
		STREQ(send_raw(chip, "%s addr_bytes=3", *read), text("%02x", *cells(chip, 0, 1)));
}

TEST(field_6_high_blocks_do_not_fold, HAS_4BYTE)
{
	struct chip *chip = chip_new("fill=0");
	uint32_t edge, victim = part->size - 16 * M;

	for (edge = 0; edge < part->size; edge += 16 * M) {
		OK(program(chip, edge, pattern(edge, 16), 16));
		OK(program(chip, edge + 16 * M - 16, pattern(edge + 1, 16), 16));
	}
	OK(erase(chip, victim, 64 * K));
	for (edge = 0; edge < part->size; edge += 16 * M) {
		CHECK(edge == victim ? blank(chip, edge, 16) :
				       holds(chip, edge, pattern(edge, 16), 16));
		CHECK(holds(chip, edge + 16 * M - 16, pattern(edge + 1, 16), 16));
	}
	CHECK(reads_true(chip, 16 * M - 16, 32));
}

TEST(field_6_three_address_bytes_only, ALL)
{
	struct chip *chip = chip_new("bus.address_bytes=3");

	if (is(HAS_4BYTE))
		STREQ(chip->dev, "");
	else
		exercise(chip, part->size - 4 * K);
}

TEST(field_12_data_lands_without_34h, HAS_4BYTE)
{
	struct chip *chip = chip_new("bus.address_wires=1");

	exercise(chip, 17 * M);
	EQ(sent(chip, 0x34), 0);
	CHECK(sent(chip, 0x12) && sent(chip, 0x6c));
}

TEST(module_answers_to_the_part_names, ALL)
{
	/* The aliases are patterns, such as "mx25*". */
	OK(sh("strings /modules/ours.ko | grep -qxF 'alias=spi:%.4s*'", part->name));
}
