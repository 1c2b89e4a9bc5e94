// SPDX-License-Identifier: GPL-2.0
/* Locks through MTD: partitions, the kernel's unlock at boot, and the driver's timer. */

#include "test.h"

static unsigned int level(struct chip *chip)
{
	return state(chip, "status") >> 2 & 15;
}

TEST(mtd_utils_on_a_partition, HAS_BP_LEVELS | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("partitions=data:%u,boot:-", part->size - M);
	const char *boot = strdup(mtd_named("boot"));

	OK(sh("/usr/sbin/flash_lock %s && /usr/sbin/flash_lock -i %s", boot, boot));
	HAS(output, "Lock status: locked");
	CHECK(lock_at(chip, part->size - M) == 'p' && lock_at(chip, part->size - M - 1) == '.');
	OK(sh("/usr/sbin/flash_lock -i %s", mtd_named("data")));
	HAS(output, "Lock status: unlocked");
	OK(sh("/usr/sbin/flash_unlock %s", boot));
	EQ(level(chip), 0);
}

TEST(kconfig_decides_which_locks_the_probe_keeps, ONCE)
{
	static const struct {
		const char *driver;
		bool keeps_bp, keeps_dpbs;
	} builds[] = {
		{ "ours", true, false }, { "ours-keep", true, true },
		{ "ours-unlock", false, false },
	};

	EACH(build, builds) {
		context("%s", build->driver);
		use_driver(build->driver);
		EQ(level(chip_new("status=0x04")), build->keeps_bp);
		if (is(HAS_WPSEL))
			EQ(!!strchr(locks(chip_new("security=0x80")), 'd'), build->keeps_dpbs);
		chips_remove();
	}
}

TEST(the_board_can_turn_memlock_and_srwd_off, ONCE)
{
	struct chip *chip = chip_new("+no-memlock");

	EQ(lock(chip, 0, part->size), -EOPNOTSUPP);
	EQ(level(chip), 0);

	take_parts("all");
	for (int no_wp = 0; no_wp <= 1; no_wp++) {
		chip = chip_new("part=mx25l12835f tx_wires=1 rx_wires=1 %s", no_wp ? "+no-wp" : "");
		OK(lock(chip, 0, 16 * M));
		EQ(state(chip, "status") >> 7, !no_wp);
	}
}

TEST(the_bits_go_back_once_an_open_sector_rests, ONCE)
{
	struct chip *chip = chip_new("status=0x3c");

	OK(unlock(chip, M, 4 * K));
	exercise(chip, M);
	EQ(erase(chip, 0, 4 * K), -EROFS);
	CHECK(state(chip, "register_writes") >= 2);
	for (double start = now(); strchr(locks(chip), '.'); usleep(50000))
		CHECK(now() - start < 20);
}
