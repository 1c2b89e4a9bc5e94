// SPDX-License-Identifier: GPL-2.0
/*
 * Two chips as one device, through the kernel's own concatenation. Linux 7.3 leaves the joined
 * device registered after an unbind, so no later case of the same boot may suspend the system.
 */

#include "test.h"

static void need_joins(void)
{
	if (!kernel_from(7, 3))
		skip("joining from the device tree came with Linux 7.3");
}

TEST(two_dies_make_32_mib, HAS_TWO_DIES)
{
	struct chip *die, joined = { 0 };
	const uint8_t *data;

	need_joins();
	die = chip_new("bus.of_node=/mx25l25835e-joined | fill=2");
	joined.fd = open(mtd_named("low-high-concat"), O_RDWR);
	EQ(lseek(joined.fd, 0, SEEK_END), 32 * M);

	data = pattern(1, 600);
	OK(erase(&joined, 16 * M - 4 * K, 8 * K));
	OK(program(&joined, 16 * M - 300, data, 600));
	CHECK(holds(&die[0], 16 * M - 300, data, 300));
	CHECK(holds(&die[1], 0, data + 300, 300));

	OK(lock(&joined, 16 * M, 16 * M));
	EQ(program(&joined, 20 * M, "x", 1), -EROFS);
	CHECK(!strchr(locks(&die[0]), 'p'));
	close(joined.fd);
}

static void field_55_mxnor_guesses_no_address(struct chip *die)
{
	save("/tmp/image", pattern(1, 600), 600);
	OK(sh("mxnor open locked-boot"));

	EQ(sh("mxnor write locked0-locked1-concat --image=image"), 4);
	HAS(output, "joined from several partitions");
	OK(sh("mxnor write locked-boot --image=image"));
	allow_one_time(true);
	OK(sh("mxnor write %s @2M+4K --image=image", die->spi));
	CHECK(holds(die, 0, pattern(1, 600), 600) && holds(die, 2 * M, pattern(1, 600), 600));
	CHECK(!holds(die, M, pattern(1, 600), 600) && !holds(die, 3 * M, pattern(1, 600), 600));
}

TEST(field_42_the_board_s_locks_hold_in_a_join, HAS_TWO_DIES)
{
	struct chip *die, joined = { 0 };

	need_joins();
	die = chip_new("bus.of_node=/test-join-locked security=0x80 | fill=2 security=0x80");
	joined.fd = open(mtd_named("locked0-locked1-concat"), O_RDWR);
	EQ(lseek(joined.fd, 0, SEEK_END), 16 * M);

	/* The partition "boot", macronix,locked-range, and the second member. */
	CHECK(lock_at(&die[0], M - 1) == 'd' && lock_at(&die[0], M) == '.');
	CHECK(lock_at(&die[0], 15 * M - 1) == '.' && lock_at(&die[0], 15 * M) == 'd');
	CHECK(lock_at(&die[1], 2 * M - 1) == '.' && lock_at(&die[1], 2 * M) == 'd');
	CHECK(lock_at(&die[1], 3 * M - 1) == 'd' && lock_at(&die[1], 3 * M) == '.');
	EQ(erase(&joined, 14 * M, 4 * K), -EROFS);
	EQ(erase(&joined, 15 * M, 4 * K), -EROFS);
	OK(erase(&joined, 0, 4 * K));
	CHECK(blank(&die[0], M, 4 * K));
	close(joined.fd);

	/* The kernel makes each join only once in a boot, so this cannot be a case of its own. */
	field_55_mxnor_guesses_no_address(die);
}

TEST(field_42_a_join_of_both_levels_works_and_keeps_bp_bits, HAS_TWO_DIES)
{
	struct chip *chip, joined = { 0 };

	need_joins();
	chip = chip_new("bus.of_node=/test-join-mixed status=0x04 | part=mx25l6433f fill=2");
	STREQ(sysfs(&chip[0], "macronix/level"), "full");
	STREQ(sysfs(&chip[1], "macronix/level"), "basic");
	joined.fd = open(mtd_named("mixed0-mixed1-concat"), O_RDWR);

	EQ(state(&chip[0], "status") & 0x3c, 0x04);
	OK(erase(&joined, 15 * M, 4 * K));
	OK(program(&joined, 15 * M, pattern(1, 600), 600));
	CHECK(holds(&chip[1], 2 * M, pattern(1, 600), 600));
	close(joined.fd);
}
