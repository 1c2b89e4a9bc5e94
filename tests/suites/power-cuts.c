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
	/* As usage.md tells users to. The last case here shows why. */
	ubi_on_pages = true;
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

#define UBI_BLOCKS	24
#define UBI_BLOCK	(64 * K)
#define PAGE		256
/* The log of UBIFS starts with 32 bytes, and grows by references of 64. This is its fourth. */
#define REF_OFFSET	(32 + 3 * REF_LEN)
#define REF_LEN		64
#define NODE_TYPE_AT	20
#define NODE_TYPE_REF	8

/* Where that reference is, if it ends the log; otherwise 0. */
static uint32_t find_last_reference(void)
{
	for (uint32_t block = 0; block < UBI_BLOCKS; block++) {
		uint32_t addr = block * UBI_BLOCK + (ubi_on_pages ? 256 : 128) + REF_OFFSET;
		const uint8_t *node = cells(chip, addr, REF_LEN);

		if (!memcmp(node, "\x31\x18\x10\x06", 4) && node[NODE_TYPE_AT] == NODE_TYPE_REF &&
		    blank(chip, addr + REF_LEN, REF_LEN))
			return addr;
	}

	return 0;
}

/* Leave the cells as a cut in the first page program of that reference would, and mount. */
static int mount_with_torn_log(const char *driver, bool on_pages)
{
	uint32_t addr, size = UBI_BLOCKS * UBI_BLOCK;
	uint8_t *image = malloc(size);
	int ret;

	use_driver(driver);
	ubi_on_pages = on_pages;
	chip = chip_new("tx_wires=1 rx_wires=1 partitions=fs:%u", size);
	chip->may_violate = true;
	knob(chip, "time_percent", 0);
	knob(chip, "ignore_opcode", 0x35);
	fs_format(UBIFS);
	fs_mount(UBIFS);
	for (unsigned int i = 0; !(addr = find_last_reference()); i++) {
		CHECK(i < 1000);
		file_write(i % FILES_KEPT);
	}
	memcpy(image, cells(chip, 0, size), size);
	fs_unmount();

	/* One byte has not taken, and no later page has begun. */
	image[addr] = 0xf1;
	for (uint32_t at = addr; at < addr + REF_LEN; at++)
		if (at / PAGE != addr / PAGE)
			image[at] = 0xff;
	for (uint32_t at = 0; at < size; at += 4 * K)
		EQ(pwrite(chip->array, image + at, 4 * K, at), 4 * K);
	free(image);

	ret = fs_try_mount(UBIFS);
	fs_unmount();
	chips_remove();

	return ret;
}

/*
 * UBIFS takes damage for a torn write only if it ends at the next multiple of 256 bytes,
 * counted from where UBI's data starts. By default that is in the middle of a page.
 */
TEST(ubifs_survives_a_torn_log_only_with_its_data_on_pages, ONCE)
{
	EQ(mount_with_torn_log("stock-64k", false), -EUCLEAN);
	EQ(mount_with_torn_log("ours-64k", false), -EUCLEAN);
	OK(mount_with_torn_log("ours-64k", true));
}
