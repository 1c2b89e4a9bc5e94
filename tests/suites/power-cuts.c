// SPDX-License-Identifier: GPL-2.0
/*
 * Power cuts that tear a program or erase, under UBIFS and JFFS2, with a reader
 * running. Either the system runs on unaware, and the array is later taken back
 * to the cut; or the chip goes dead there, or at any transfer, under the driver.
 *
 * One life of a chip takes CUTS_PER_LIFE cuts and follows from one
 * seed, so a run with that SEED starts by replaying it.
 */

#define SUITE_DRIVER	"ours-64k"

#include "test.h"

#define CUTS_PER_LIFE	25
#define FILES_KEPT	6
#define FOREVER		0

static struct chip *chip;
static atomic_bool stop;
static enum fs fs;
static bool kills;

static bool cut(void)
{
	return state(chip, "cut");
}

static bool dead(void)
{
	return kills && cut();
}

static void *reader(void *unused)
{
	while (!stop) {
		if (!reads_true(chip, 4 * K, 1024) || !file_is_whole(FOREVER)) {
			CHECK(dead());
			break;
		}
		usleep(20000);
	}
	free_buffers();

	return NULL;
}

/* The files from *@oldest to before *@fresh are synced, and must outlast the cut. */
static void work_until_cut(unsigned int *oldest, unsigned int *fresh)
{
	pthread_t thread;

	stop = false;
	OK(pthread_create(&thread, NULL, reader, NULL));
	for (;;) {
		if (file_try_write(*fresh)) {
			CHECK(dead());
			break;
		}
		/* A system that saw the cut must keep even what it synced after it. */
		if (cut()) {
			*fresh += kills;
			break;
		}
		for (++*fresh; *fresh - *oldest > FILES_KEPT; ++*oldest)
			CHECK(!unlink(text("/mnt/%u", *oldest)) || dead());
		/* What an earlier cut brought back. */
		if (*oldest > 2)
			unlink(text("/mnt/%u", *oldest - 2));
	}
	stop = true;
	OK(pthread_join(thread, NULL));
}

static void life(uint32_t first_seed)
{
	unsigned int oldest = 1, fresh = 1;
	uint32_t seed = first_seed;

	chip = chip_new("clock_hz=80000000 partitions=raw:64K,fs:%s",
			fs == UBIFS ? "1536K" : "384K");
	control(chip, text("seed %u", seed));
	knob(chip, "time_percent", 10);
	knob(chip, "cut_kills", kills);
	/* A command that is cut short breaks the rules, through no fault of the driver. */
	chip->may_violate = kills;
	fs_format(fs);
	fs_mount(fs);
	file_write(FOREVER);

	for (unsigned int i = 0; i < CUTS_PER_LIFE; i++) {
		context("SEED=%u, cut %u", first_seed, i);
		if (kills && next(&seed, 2))
			knob(chip, "cut_transfer", 1 + next(&seed, 200));
		else if (next(&seed, 6))
			knob(chip, "cut_program", 1 + next(&seed, 40));
		else
			knob(chip, "cut_erase", 1);
		work_until_cut(&oldest, &fresh);
		fs_unmount();
		power_cycle(chip);

		fs_mount(fs);
		CHECK(file_is_whole(FOREVER));
		for (unsigned int file = oldest; file < fresh; file++)
			CHECK(file_is_whole(file));
	}
	CHECK(fresh > 1);
	chips_remove();
}

static void lives(enum fs which, bool killing, unsigned int count)
{
	fs = which;
	kills = killing;
	/* Enough for two data nodes. */
	file_max = 5 * K;
	live_lives(life, scaled(count), CUTS_PER_LIFE);
}

TEST(ubifs_keeps_what_was_synced, ONCE)
{
	lives(UBIFS, false, 4);
}

TEST(jffs2_keeps_what_was_synced, ONCE)
{
	lives(JFFS2, false, 4);
}

TEST(dead_chip_under_ubifs, ONCE)
{
	lives(UBIFS, true, 2);
}

TEST(dead_chip_under_jffs2, ONCE)
{
	/* It does so in jffs2_write_dirent(), if the retry of a failed write finds no space. */
	if (!access("/proc/lockdep_stats", F_OK))
		skip("JFFS2 unlocks a mutex twice on a dead chip, which turns lockdep off");
	lives(JFFS2, true, 2);
}
