// SPDX-License-Identifier: GPL-2.0
/*
 * Power cuts that tear a program or erase, under UBIFS and JFFS2, with a reader
 * running. One life of a chip takes CUTS_PER_LIFE cuts and follows from one
 * seed, so a run with that SEED starts by replaying it.
 */

#define SUITE_DRIVER	"ours-64k"

#include "test.h"

#define CUTS_PER_LIFE	25
#define FILES_KEPT	6
#define FOREVER		0

static struct chip *chip;
static atomic_bool stop;

static void *reader(void *unused)
{
	while (!stop) {
		CHECK(reads_true(chip, 4 * K, 1024));
		CHECK(file_is_whole(FOREVER));
		usleep(20000);
	}
	free_buffers();

	return NULL;
}

static bool cut(void)
{
	return state(chip, "cut");
}

/* The files from *@oldest to before *@fresh are synced, and must outlast the cut. */
static void work_until_cut(unsigned int *oldest, unsigned int *fresh)
{
	pthread_t thread;

	stop = false;
	OK(pthread_create(&thread, NULL, reader, NULL));
	for (;;) {
		file_write(*fresh);
		if (cut())
			break;
		if (++*fresh - *oldest > FILES_KEPT)
			OK(unlink(text("/mnt/%u", (*oldest)++)));
		/* What an earlier cut brought back. */
		if (*oldest > 2)
			unlink(text("/mnt/%u", *oldest - 2));
	}
	stop = true;
	OK(pthread_join(thread, NULL));
}

static void life(enum fs fs, uint32_t first_seed, unsigned int cuts)
{
	unsigned int oldest = 1, fresh = 1;
	uint32_t seed = first_seed;

	chip = chip_new("clock_hz=80000000 partitions=raw:64K,fs:%s",
			fs == UBIFS ? "1536K" : "512K");
	control(chip, text("seed %u", seed));
	knob(chip, "time_percent", 10);
	fs_format(fs);
	fs_mount(fs);
	file_write(FOREVER);

	for (unsigned int i = 0; i < cuts; i++) {
		context("SEED=%u, cut %u", first_seed, i);
		if (next(&seed, 6))
			knob(chip, "cut_program", 1 + next(&seed, 80));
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

static void lives(enum fs fs)
{
	unsigned int i, count = setting("LIVES", scaled(6));

	for (i = 0; i < count; i++) {
		life(fs, setting("SEED", 1) + i, CUTS_PER_LIFE);
		CHECK(!strstr(kernel_log(), "BUG:"));
		forget_log();
	}
	printf("# %u cuts\n", count * CUTS_PER_LIFE);
}

TEST(ubifs_keeps_what_was_synced, ONCE)
{
	lives(UBIFS);
}

TEST(jffs2_keeps_what_was_synced, ONCE)
{
	lives(JFFS2);
}
