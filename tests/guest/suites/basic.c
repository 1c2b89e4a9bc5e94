// SPDX-License-Identifier: GPL-2.0
/* What the basic level adds to the stock entry: right reads, writes that land, and true locks. */

#include "test.h"

/* An opt-in part that nobody has named. */
#define UNNAMED		"part=mx25l12833f tx_wires=1 rx_wires=1"
#define SIZE		(16 * M)
#define TOP_LOCKED	"status=0x04"

static struct chip *basic_chip(const char *spec)
{
	struct chip *chip = chip_new(UNNAMED " %s", spec);

	STREQ(sysfs(chip, "macronix/level"), "basic");

	return chip;
}

TEST(a_locked_range_gives_an_error, ONCE)
{
	struct chip *chip = basic_chip(TOP_LOCKED);

	EQ(program(chip, SIZE - K, "\0\0\0", 4), -EIO);
	LOGGED("program failed: 0xfffc0");
	EQ(erase(chip, SIZE - 4 * K, 4 * K), -EIO);
	LOGGED("erase failed: 0xfff00");
	HAS(sysfs(chip, "macronix/health"), "erase_failures 1");

	OK(erase(chip, 0, 4 * K));
	OK(program(chip, 3, pattern(1, 700), 700));
	CHECK(holds(chip, 3, pattern(1, 700), 700));
}

TEST(an_absent_chip_gives_an_error, ONCE)
{
	for (unsigned int idle = 0; idle <= 15; idle += 15) {
		struct chip *chip = basic_chip(text("bus.idle_lines=%u", idle));

		context("lines at %u", idle);
		knob(chip, "silent", 1);
		CHECK(program(chip, 0, "data", 4));
		CHECK(erase(chip, 0, 4 * K));
		knob(chip, "silent", 0);
		chips_remove();
	}
}

TEST(an_erase_is_waited_for_asleep, ONCE)
{
	struct chip *chip = basic_chip("");

	clear(chip);
	OK(erase(chip, 0, 4 * K));
	/* Stock polls thousands of times in these 25 ms. */
	CHECK(sent(chip, 0x05) < 25);
}

TEST(a_lock_burns_no_tb, ONCE)
{
	struct chip *chip = basic_chip("");

	OK(lock(chip, SIZE - 64 * K, 64 * K));
	EQ(is_locked(chip, SIZE - 64 * K, 64 * K), 1);
	EQ(program(chip, SIZE - K, "\0\0\0", 4), -EIO);
	OK(unlock(chip, 0, SIZE));
	OK(program(chip, SIZE - K, "\0\0\0", 4));
	EQ(sent(chip, 0x35), 0);
	EQ(state(chip, "one_time_writes"), 0);
}

TEST(field_33_writes_land_with_four_wires, ONCE)
{
	struct chip *chip = basic_chip("part=mx25l25635f tx_wires=4 rx_wires=4");

	exercise(chip, 20 * M);
	EQ(sent(chip, 0x34) + sent(chip, 0x32), 0);
}

TEST(field_34_a_locked_module_says_so_and_can_be_opened, ONCE)
{
	struct chip *chip;

	if (!kernel_from(6, 2))
		skip("this kernel has no generic SFDP entry");

	use_driver("ours-unlock");
	chip = basic_chip("part=mx25l51245g id=c2953a status=0x7c");
	OK(system_sleep());
	EQ(state(chip, "status"), 0x7c);
	LOGGED("locked (BP level 15)");
	STREQ(sysfs(chip, "macronix/bp_level"), "15");

	OK(sh("/usr/sbin/flash_unlock %s", chip->dev));
	EQ(state(chip, "status") & ~0x02, 0x40);
	STREQ(sysfs(chip, "macronix/bp_level"), "0");
	exercise(chip, 40 * M);
}

TEST(field_35_low_power_mode_reads_right, ONCE)
{
	struct chip *chip;

	if (!kernel_from(6, 2))
		skip("this kernel has no generic SFDP entry");

	chip = basic_chip("part=mx25r6435f tx_wires=4 rx_wires=4 clock_hz=32000000");
	exercise(chip, M);
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");
}

/* A G part that is not listed: the stock driver reads and programs it on four wires. */
static struct chip *quad_chip(const char *spec)
{
	take_parts("mx25l512e");

	return basic_chip(text("part=mx25l51245g tx_wires=4 rx_wires=4 %s", spec));
}

TEST(a_wide_mode_is_used_once_it_is_proven, ONCE)
{
	struct chip *chip = quad_chip("");

	STREQ(sysfs(chip, "macronix/read_mode"), "1S-4S-4S");
	chips_remove();

	chip = quad_chip("fill=0");
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");
	exercise(chip, 20 * M);
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-4S-4S");
}

TEST(a_wide_mode_that_gives_wrong_data_is_never_used, ONCE)
{
	for (int fill = 0; fill < 2; fill++) {
		struct chip *chip = quad_chip(text("quad_unwired=1 fill=%d", fill));

		context("fill %d", fill);
		chip->may_violate = true;
		exercise(chip, 20 * M);
		exercise(chip, 0);
		STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");
		LOGGED("reads on 4 wires give wrong data");
		chips_remove();
		forget_log();
	}
}

static const char *device_of(struct chip *chip)
{
	CHECK(*chip->dev);
	OK(sh("cd /sys/class/mtd/%s && cat size erasesize writesize", chip->dev + strlen("/dev/")));

	return text("%s%s", output, sysfs(chip, "macronix/read_mode"));
}

TEST(field_35_four_byte_mode_changes_nothing, ONCE)
{
	static const char *const specs[] = { "id=c2953a", "id=c2201c", "", "part=mx25l25635f" };

	EACH(spec, specs) {
		struct chip *chip;
		const char *before;

		if (!kernel_from(6, 2) && strstr(*spec, "id="))
			continue;

		context("%s", *spec);
		chip = quad_chip(*spec);
		before = strdup(device_of(chip));
		unbind(chip);
		send_raw(chip, "b7");
		OK(rebind(chip));
		STREQ(device_of(chip), before);
		exercise(chip, 20 * M);
		chips_remove();
	}
}

TEST(field_36_half_a_lock_is_refused, ONCE)
{
	struct chip *chip = basic_chip("part=mx25l12835f");

	CHECK(lock(chip, M, 15 * M) < 0);
	EQ(state(chip, "register_writes"), 0);
}

TEST(field_37_a_misspelt_part_keeps_the_basic_level, ONCE)
{
	struct chip *chip;

	take_parts("mx25l12833fm2i-10g");
	chip = basic_chip(TOP_LOCKED);
	LOGGED("is no known part, and is ignored; write just mx25l12833f");
	EQ(program(chip, SIZE - K, "\0\0\0", 4), -EIO);
}

TEST(field_43_a_kernel_that_keeps_locks_keeps_those_of_wpsel, ONCE)
{
	struct chip *chip;

	use_driver("ours-keep");
	chip = basic_chip("security=0x80");
	CHECK(!strchr(locks(chip), '.'));
	STREQ(sysfs(chip, "macronix/protection"), "individual");
	OK(unlock(chip, 0, SIZE));
	exercise(chip, M);
}

TEST(units_are_opened_again_after_a_sleep_without_power, ONCE)
{
	struct chip *chip = basic_chip("security=0x80");

	control(chip, "power-cycle; wait 5000");
	OK(system_sleep());
	exercise(chip, M);
}

TEST(sysfs_says_what_the_chip_is_and_why, ONCE)
{
	struct chip *chip = basic_chip("part=mx25l12835f");

	STREQ(sysfs(chip, "macronix/likely_part"), "mx25l12835f");
	HAS(sysfs(chip, "macronix/reason"), "looks like mx25l12835f");
	HAS(sysfs(chip, "macronix/sfdp"), "53464450000101ff");
	EQ(strlen(sysfs(chip, "macronix/sfdp")), 2 * 0x70);

	chip = chip_new(" ");
	STREQ(sysfs(chip, "macronix/likely_part"), part->name);
	STREQ(sysfs(chip, "macronix/reason"), "its SFDP is that of this part");
}

TEST(whole_blocks_are_erased_with_one_command, ONCE)
{
	static const char *const specs[] = { "", "part=mx25l25635f" };

	EACH(spec, specs) {
		struct chip *chip = basic_chip(*spec);
		const uint8_t *below = cells(chip, 56 * K, 4 * K), *above = cells(chip, 196 * K, K);

		OK(erase(chip, 60 * K, 136 * K));
		EQ(sent(chip, 0xd8) + sent(chip, 0xdc), 2);
		EQ(sent(chip, 0x20) + sent(chip, 0x21), 2);
		CHECK(blank(chip, 60 * K, 136 * K));
		EQ(erase(chip, 57 * K, 4 * K), -EINVAL);
		CHECK(holds(chip, 56 * K, below, 4 * K) && holds(chip, 196 * K, above, K));
	}
}

TEST(the_board_can_ask_for_stock, ONCE)
{
	struct chip *chip = chip_new(UNNAMED " " TOP_LOCKED " +generic-driver");

	/* Some kernels' stock driver sends 35h at probe. */
	chip->may_violate = true;
	STREQ(sysfs(chip, "macronix/level"), "");
	OK(program(chip, SIZE - K, "\0\0\0", 4));
	chips_remove();

	take_parts("none");
	chip = chip_new(UNNAMED);
	chip->may_violate = true;
	STREQ(sysfs(chip, "macronix/level"), "");
}

/* Stock would lose every write: all units are locked at power-up. */
TEST(wpsel_loses_no_write_under_the_stock_entry, ONCE)
{
	struct chip *chip = chip_new(UNNAMED " security=0x80 fill=0 +generic-driver");

	OK(program(chip, M, "data", 4));
	CHECK(holds(chip, M, (const uint8_t *)"data", 4));
	control(chip, "reset; wait 1000");
	EQ(program(chip, 2 * M, "data", 4), -EIO);
}

/* Naming a part changes neither, or stored file systems would not mount. */
TEST(small_parts_keep_the_geometry_of_stock, ONCE)
{
	static const char *const names[] = {
		"mx25l8006e", "mx25l1606e", "mx25l3206e", "mx25l1605d", "mx25l3205d", "mx25l6405d",
		"mx25l12845e", "mx25l25635f", "mx25l12833f", "mx25l3233f", "mx25l12835e",
		"mx25r1635f", "mx25u8035f", "mx25r6435f", "mx66u1g45g",
	};

	EACH(name, names) {
		const char *geometry[2] = { NULL, "" };

		for (int ours = 0; ours < 2; ours++) {
			struct chip *chip;

			context("%s", *name);
			use_driver(ours ? "ours" : "stock");
			if (ours)
				take_parts(*name);
			chip = chip_new("part=%s clock_hz=8000000 tx_wires=1 rx_wires=1", *name);
			chip->may_violate = true;
			if (*chip->dev) {
				OK(sh("cd /sys/class/mtd/%s && cat name size erasesize writesize",
				      chip->dev + strlen("/dev/")));
				geometry[ours] = strdup(output);
			}
			if (ours && *chip->dev) {
				STREQ(sysfs(chip, "spi-nor/partname"), *name);
				OK(erase(chip, 64 * K, 64 * K));
				OK(program(chip, 64 * K, pattern(1, 600), 600));
				CHECK(holds(chip, 64 * K, pattern(1, 600), 600));
			}
			chips_remove();
		}
		/* Linux 6.1 lacks two of the IDs, and 7.3 wants SFDP of MX25L1605D. */
		if (geometry[0])
			STREQ(geometry[1], geometry[0]);
	}
}
