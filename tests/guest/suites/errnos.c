// SPDX-License-Identifier: GPL-2.0
/* What JFFS2, UBI, mtdblock and mtdpstore make of the driver's errors. */

#define SUITE_DRIVER	"ours-64k"

#include <sys/mount.h>

#include "test.h"

static struct chip *with_one_file(enum fs fs)
{
	struct chip *chip = chip_new("security=0x80 partitions=fs:%s", fs == UBIFS ? "1536K" : "384K");

	knob(chip, "time_percent", 1);
	fs_format(fs);
	fs_mount(fs);
	file_write(1);
	/* Both erase in the background. */
	sleep(2);

	return chip;
}

static void works_after_a_new_mount(enum fs fs)
{
	fs_unmount();
	fs_mount(fs);
	CHECK(file_is_whole(1));
	file_write(3);
	CHECK(file_is_whole(3));
}

TEST(ubi_repeats_a_failed_read, ONCE)
{
	struct chip *chip = with_one_file(UBIFS);

	knob(chip, "fail_transfer", 1);
	CHECK(file_is_whole(1));
	EQ(knob_left(chip, "fail_transfer"), 0);
	file_write(2);
}

TEST(jffs2_repeats_a_failed_write_elsewhere, ONCE)
{
	struct chip *chip = with_one_file(JFFS2);

	knob(chip, "fail_program", 1);
	file_write(2);
	EQ(knob_left(chip, "fail_program"), 0);
	works_after_a_new_mount(JFFS2);
	CHECK(file_is_whole(2));
}

TEST(a_lock_fails_writes_and_loses_nothing, ONCE)
{
	for (enum fs fs = UBIFS; fs <= JFFS2; fs++) {
		struct chip *chip = with_one_file(fs);
		uint32_t size = lseek(chip->fd, 0, SEEK_END);

		context("%s", fs == UBIFS ? "UBIFS" : "JFFS2");
		OK(lock(chip, 0, size));
		EQ(file_try_write(2), -EROFS);
		CHECK(file_is_whole(1));
		OK(unlock(chip, 0, size));
		works_after_a_new_mount(fs);
		chips_remove();
	}
}

/* Neither may take a slow chip for a bad one, as long as the driver waits for it. */
TEST(a_chip_that_stalls_for_half_a_minute_costs_nothing, ONCE)
{
	for (enum fs fs = UBIFS; fs <= JFFS2; fs++) {
		struct chip *chip = with_one_file(fs);
		double start = now();

		context("%s", fs == UBIFS ? "UBIFS" : "JFFS2");
		knob(chip, "stuck", 1);
		OK(sh("(sleep 30; echo 0 >%s/stuck) >/dev/null 2>&1 &", chip->dir));
		file_write(2);
		CHECK(now() - start > 29);
		works_after_a_new_mount(fs);
		CHECK(file_is_whole(2));
		chips_remove();
	}
}

TEST(an_unbind_fails_writes_and_loses_nothing, ONCE)
{
	for (enum fs fs = UBIFS; fs <= JFFS2; fs++) {
		struct chip *chip = with_one_file(fs);

		context("%s", fs == UBIFS ? "UBIFS" : "JFFS2");
		unbind(chip);
		CHECK(!file_is_whole(1));
		CHECK(file_try_write(2));
		fs_unmount();
		usleep(100000);
		OK(rebind(chip));
		works_after_a_new_mount(fs);
		chips_remove();
	}
}

/* Its writes wait in two caches, so only a sync can report the lock. */
TEST(mtdblock_reports_a_lock_at_sync, ONCE)
{
	struct chip *chip;
	const uint8_t *before;
	int status;

	if (!exists("/modules/mtdblock.ko"))
		skip("this kernel has no mtdblock");
	chip = chip_new("security=0x80 partitions=fs:128K");
	before = cells(chip, 0, 64 * K);
	OK(lock(chip, 0, 64 * K));

	OK(sh("insmod /modules/mtd_blkdevs.ko && insmod /modules/mtdblock.ko"));
	status = sh("printf x | dd of=/dev/mtdblock%s conv=notrunc,fsync",
		    chip->dev + strlen("/dev/mtd"));
	OK(system("rmmod mtdblock mtd_blkdevs"));
	EQ(status, 1);
	HAS(output, "Input/output error");
	CHECK(holds(chip, 0, before, 64 * K));
}

#define CRASH_LOG	"last words"
#define CRASH_FILE	"/mnt/dmesg-pstore_blk-0"

/* A chip whose partition "fs" holds one record, laid out as fs/pstore/zone.c does. */
static struct chip *with_a_crash_log(void)
{
	const struct {
		uint32_t signature, len, start;
		uint32_t magic, time[5], compressed, counter, reason, padding;
		char text[sizeof(CRASH_LOG)];
	} record = {
		.signature = 0x43474244, .len = 40 + strlen(CRASH_LOG),
		.magic = 0x4dfc3ae5, .counter = 1, .reason = 1, .text = CRASH_LOG,
	};
	struct chip *chip;

	if (!exists("/modules/mtdpstore.ko"))
		skip("mtdpstore is in the guest only on Debian's 32-bit kernel");
	chip = chip_new("fill=0 security=0x80 partitions=fs:128K,other:-");
	knob(chip, "time_percent", 1);
	OK(program(chip, 0, &record, sizeof(record)));

	return chip;
}

static void load_pstore(void)
{
	OK(sh("cd /modules && insmod pstore.ko && insmod pstore_zone.ko && %s && %s",
	      "insmod pstore_blk.ko blkdev=fs max_reason=1", "insmod mtdpstore.ko"));
}

static void unload_pstore(void)
{
	umount("/mnt");
	OK(sh("rmmod mtdpstore pstore_blk pstore_zone pstore"));
}

/* What a new start of pstore finds. */
static const char *crash_log(void)
{
	const char *log;

	load_pstore();
	OK(mount("pstore", "/mnt", "pstore", 0, NULL));
	log = get(CRASH_FILE);
	unload_pstore();

	return log;
}

/* It takes a record that it cannot read for broken, and does not read it again. */
TEST(mtdpstore_finds_its_record_after_a_killed_mount, ONCE)
{
	struct chip *chip = with_a_crash_log();
	const char *log;

	load_pstore();
	knob(chip, "stuck", 1);
	OK(sh("printf x >%s & sleep 1; %s; sleep 12; echo 0 >%s/stuck; wait", mtd_named("other"),
	      "mount -t pstore none /mnt & sleep 1; kill -9 $!", chip->dir));
	mount("pstore", "/mnt", "pstore", 0, NULL);
	log = get(CRASH_FILE);
	unload_pstore();
	HAS(log, CRASH_LOG);
}

TEST(mtdpstore_loses_no_record_to_a_failed_read_or_a_lock, ONCE)
{
	struct chip *chip = with_a_crash_log();

	knob(chip, "fail_transfer", 1);
	crash_log();
	EQ(knob_left(chip, "fail_transfer"), 0);
	HAS(crash_log(), CRASH_LOG);

	OK(lock(chip, 0, 128 * K));
	load_pstore();
	OK(sh("mount -t pstore none /mnt && rm " CRASH_FILE));
	unload_pstore();
	LOGGED("erase of region");
	HAS(crash_log(), CRASH_LOG);
}
