// SPDX-License-Identifier: GPL-2.0
/* What the basic level adds to the stock entry: errors where stock loses data, and no 35h. */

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
