// SPDX-License-Identifier: GPL-2.0
/* Debian's fw_setenv unlocks, writes and locks each sector, and ignores the results. */

#include "test.h"

static void set_repeatedly(struct chip *chip, uint32_t first, uint32_t sector, bool redundant)
{
	const char *config = text("%s %#x 0x1000 %#x\n", chip->dev, first, sector);

	if (redundant)
		config = text("%s%s %#x 0x1000 %#x\n", config, chip->dev, first + sector, sector);
	save("/tmp/env.config", config, strlen(config));
	save("/tmp/env.default", "a=b\n", 4);

	context("%#x, sectors of %#x%s", first, sector, redundant ? ", redundant" : "");
	OK(sh("for i in 1 2 3 4 5; do %s && %s || exit; done 2>&1 | grep ^count=",
	      "fw_setenv -c env.config -f env.default count $i",
	      "fw_printenv -c env.config count"));
	STREQ(output, "count=1\ncount=2\ncount=3\ncount=4\ncount=5\n");
}

static bool is_open(struct chip *chip)
{
	return !locks(chip)[strspn(locks(chip), ".")];
}

static void in_every_place(const char *spec, bool stays_open)
{
	uint32_t sector = part->bp_kib[1] * K;

	for (int copies = 1; copies <= 2; copies++) {
		struct chip *chip = chip_new("%s", spec);

		clear(chip);
		set_repeatedly(chip, 2 * M, sector, copies == 2);
		set_repeatedly(chip, part->size - copies * sector, sector, copies == 2);
		EQ(is_open(chip), stays_open);
		if (stays_open)
			EQ(state(chip, "register_writes"), 0);

		/* Whoever means to lock it still can. */
		OK(sh("/usr/sbin/flash_lock %s %u %u", chip->dev, part->size - sector, sector / (4 * K)));
		CHECK(lock_at(chip, part->size - 1) != '.');
		chips_remove();
	}
}

/* A lock would outlast Linux, and the boot loader would lose its writes. Stock's own stays. */
TEST(field_21_an_open_chip_stays_open, HAS_BP_LEVELS | ONE_PER_FAMILY)
{
	in_every_place("status=0x40", !part->stock_locks);
}

TEST(an_open_chip_stays_open_after_wpsel, HAS_WPSEL | ONE_PER_FAMILY)
{
	in_every_place("status=0x40 security=0x80", true);
}

TEST(small_sectors_that_no_lock_fits, ALL)
{
	struct chip *chip = chip_new(" ");

	set_repeatedly(chip, part->size - 8 * K, 4 * K, true);
}

TEST(no_memlock_leaves_it_open_for_the_boot_loader, HAS_BP_LEVELS | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("+no-memlock");
	uint32_t sector = part->bp_kib[1] * K;

	set_repeatedly(chip, part->size - sector, sector, false);
	CHECK(is_open(chip));
}

TEST(field_15_a_save_leaves_the_protection_as_it_was, HAS_BP_LEVELS | ONE_PER_FAMILY)
{
	uint32_t step = part->bp_kib[1] * K;
	const struct {
		const char *spec;
		uint32_t from_top, sector;
	} boards[] = {
		{ "status=0x48", 2 * step, step },
		{ "status=0x44", step, step },
		{ "status=0x44 +no-memlock", step, step },
		{ "status=0x48", 8 * K, 4 * K },
	};

	EACH(board, boards) {
		struct chip *chip = chip_new("%s", board->spec);
		long before = state(chip, "status");

		set_repeatedly(chip, part->size - board->from_top, board->sector, false);
		/* Where stock has locks, a lock sets SRWD, and this driver does the same. */
		EQ(state(chip, "status") & ~(part->stock_locks ? 0x80 : 0), before);
		chips_remove();
	}
}

TEST(field_16_small_sectors_in_a_locked_unit, HAS_WPSEL | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("security=0x80");

	OK(lock(chip, M, 64 * K));
	set_repeatedly(chip, M + 8 * K, 4 * K, true);
	EQ(lock_at(chip, M), 'd');
}

TEST(refusals_do_not_hide_a_fault, ONCE)
{
	struct chip *chip = chip_new(" ");

	set_repeatedly(chip, M, 4 * K, true);
	for (int i = 0; i < 10; i++)
		EQ(lock(chip, M, 4 * K), -EINVAL);

	knob(chip, "fail_erase", 1);
	EQ(erase(chip, 0, 4 * K), -EIO);
	LOGGED("erase failed at 0x0");
}
