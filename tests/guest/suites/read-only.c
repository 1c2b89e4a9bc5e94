// SPDX-License-Identifier: GPL-2.0
/* Locks from probe on, and partitions that are read-only. See tests/guest/dts/test-boot-locks.dtsi. */

#include <linux/capability.h>
#include <sys/prctl.h>

#include "sealing.h"

#define LOCKED	(256 * K)
#define TB	"config=0x0f"

static void locked_board(const char *spec)
{
	chips_remove();
	chip = chip_new("bus.of_node=/test-boot-locks %s", spec);
	knob(chip, "time_percent", 5);
	save("/tmp/v1", image(1), IMAGE);
	save("/tmp/v2", image(2), IMAGE);
	save("/tmp/pw", "0123456789abcdef\n", 17);
}

static void check_locked(char letter)
{
	CHECK(lock_at(chip, 0) == letter && lock_at(chip, BOOT) == letter);
	CHECK(lock_at(chip, LOCKED - 1) == letter && lock_at(chip, LOCKED) == '.');
}

TEST(bp_is_written_only_where_it_differs, ONCE)
{
	static const char *const drivers[] = { "ours", "ours-unlock", "ours-keep" };

	EACH(driver, drivers) {
		chips_remove();
		use_driver(*driver);
		context("%s: a lock that a power cut has left shrunk", *driver);
		locked_board(TB " status=0x04");
		check_locked('p');
		EQ(erase(chip, 0, 4 * K), -EROFS);

		context("%s: the next boot", *driver);
		clear(chip);
		power_cycle(chip);
		check_locked('p');
		EQ(state(chip, "register_writes"), 0);
	}
}

TEST(a_larger_lock_stays_unless_the_kernel_unlocks_at_boot, ONCE)
{
	locked_board(TB " status=0x10");
	EQ(lock_at(chip, LOCKED), 'p');

	chips_remove();
	use_driver("ours-unlock");
	locked_board(TB " status=0x10");
	check_locked('p');
}

TEST(after_wpsel_the_volatile_locks_do_it, ONCE)
{
	locked_board("security=0x80");
	check_locked('d');
	OK(sh("cat /sys/class/mtd/%s/flags", mtd_named("data") + strlen("/dev/")));
	STREQ(output, "0xc00\n");
}

TEST(the_command_line_can_ask_too, ONCE)
{
	uint32_t top = part->size - 128 * K;

	if (exists("/sys/kernel/debug/kmemleak"))
		skip("cmdlinepart frees nothing when it is unloaded, which kmemleak reports");

	chip = chip_new(" ");
	OK(sh("insmod /modules/cmdlinepart.ko 'mtdparts=%s:%u(data),64k(env)lk,-(boot)rolk'",
	      chip->spi, top));
	OK(rebind(chip));
	OK(sh("rmmod cmdlinepart"));
	CHECK(lock_at(chip, top - 1) == '.' && lock_at(chip, top) == 'p');
}

TEST(a_range_that_is_not_whole_sectors_is_logged, ONCE)
{
	chip = chip_new("+locked-range=100");
	LOGGED("macronix,locked-range must be one range");
	CHECK(!strchr(locks(chip), 'p'));
}

TEST(what_no_level_fits_is_logged_and_spends_no_tb, ONCE)
{
	locked_board("");
	LOGGED("no BP level is just what the board locks, 0x0+0x40000");
	CHECK(!strchr(locks(chip), 'p'));
	EQ(state(chip, "one_time_writes"), 0);
}

TEST(lock_and_open_work_where_flash_lock_cannot, ONCE)
{
	locked_board("security=0x80");
	CHECK(sh("/usr/sbin/flash_unlock %s", mtd_named("boot")));
	OK(mxnor("open", ""));
	CHECK(lock_at(chip, BOOT) == '.' && lock_at(chip, 0) == 'd');
	OK(mxnor("lock", ""));
	check_locked('d');
}

TEST(provision_and_update_need_the_flag, ONCE)
{
	locked_board("security=0x80");
	allow_one_time(true);
	clear(chip);
	EQ(provision(""), 6);
	HAS(output, "the partition 'boot' is read-only; add --ignore-read-only");
	EQ(writes(), 0);
	OK(provision("--ignore-read-only"));
	chip->one_time = -1;
	OK(mxnor("verify", "--image=v1 --serial=" SERIAL));

	allow_one_time(false);
	EQ(mxnor("update", "--image=v2 --ignore-read-only " PASSWORD), 6);
	HAS(output, "macronix_one_time");
	check_sealed(1);
	allow_one_time(true);
	OK(mxnor("update", "--image=v2 --ignore-read-only " PASSWORD));
	check_sealed(2);
	EQ(lock_at(chip, BOOT), 'b');

	/* No partition holds the start of this. */
	OK(mxnor("update", "@192K+128K --image=v1"));
	CHECK(holds(chip, 192 * K, image(1), IMAGE) && lock_at(chip, 192 * K) == 'd');
}

static int on_range(unsigned long command, uint32_t offset, uint32_t length)
{
	return request(chip, command, &(struct mxnor_range){ offset, length });
}

static int write_zeros(uint32_t offset, uint32_t length)
{
	return request(chip, MXNOR_PROGRAM, &(struct mxnor_data){ { offset, length } });
}

TEST(the_guards_of_the_character_device, ONCE)
{
	uint8_t data[8];

	locked_board("security=0x80");
	OK(on_range(MXNOR_UNLOCK_RANGE, BOOT, 4 * K));
	EQ(on_range(MXNOR_ERASE, BOOT, 4 * K), -EACCES);
	EQ(write_zeros(BOOT, 1), -EACCES);

	allow_one_time(true);
	EQ(on_range(MXNOR_ERASE, BOOT, 8 * K), -EROFS);
	EQ(write_zeros(0, 1), -EROFS);
	EQ(on_range(MXNOR_ERASE, BOOT, 100), -EINVAL);
	EQ(on_range(MXNOR_LOCK_RANGE, part->size - 4 * K, 8 * K), -EINVAL);
	EQ(on_range(MXNOR_SET_SPB_ON_CLOSE, BOOT, 4 * K), -EINVAL);
	EQ(write_zeros(part->size, 1), -EINVAL);
	EQ(write_zeros(BOOT, MXNOR_DATA_LEN + 1), -EINVAL);
	CHECK(pwrite(chip->control, "", 1, BOOT) < 0);
	EQ(pread(chip->control, data, 8, part->size - 3), 3);
	CHECK(holds(chip, part->size - 3, data, 3));
	EQ(pread(chip->control, data, 8, 1ULL << 32), 0);
	EQ(state(chip, "array_writes"), 0);

	OK(on_range(MXNOR_ERASE, BOOT, 4 * K));
	OK(write_zeros(BOOT + 1, 1));
	CHECK(holds(chip, BOOT, (const uint8_t *)"\xff\0\xff", 3));

	OK(prctl(PR_CAPBSET_DROP, CAP_SYS_RAWIO));
	CHECK(sh("dd if=/dev/mxnor-%s of=/dev/null count=1", chip->spi));
	HAS(output, "Operation not permitted");
	EQ(mxnor("open", ""), 6);
}
