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
	if (!access("/proc/lockdep_stats", F_OK))
		skip("a scrub takes two of UBI's own locks in reverse order, which turns lockdep off");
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
#define UBI_SIZE	(UBI_BLOCKS * UBI_BLOCK)
/* The log of UBIFS starts with 32 bytes, and grows by references of 64. This is its fourth. */
#define REF_OFFSET	(32 + 3 * REF_LEN)
#define REF_LEN		64
#define NODE_TYPE_AT	20
#define NODE_TYPE_REF	8
#define TEARS		6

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

/* How many bytes the driver sent in its page program at @addr. */
static uint32_t length_of_program(uint32_t addr)
{
	char *rest = strdupa(trace(chip)), *line;
	unsigned int opcode, at, len;

	while ((line = strsep(&rest, "\n")))
		if (sscanf(line, "%x wires=%*u addr=%x len=%u", &opcode, &at, &len) == 3 &&
		    (opcode == 0x02 || opcode == 0x12) && at == addr)
			return len;

	FAIL("no program starts at %#x", addr);
}

/* Leave the cells as a cut in the program that starts at @addr + @from would. */
static void tear(const uint8_t *image, uint32_t addr, uint32_t from, uint32_t to, uint32_t *seed)
{
	uint8_t node[REF_LEN];

	for (uint32_t i = 0; i < REF_LEN; i++)
		node[i] = image[addr + i] | (i < from ? 0 : i < to ? next(seed, 256) : 0xff);
	for (uint32_t at = 0; at < UBI_SIZE; at += 4 * K)
		EQ(pwrite(chip->array, image + at, 4 * K, at), 4 * K);
	EQ(pwrite(chip->array, node, REF_LEN, addr), REF_LEN);
}

/* Tears each program of that reference in several ways, and counts the mounts that fail. */
static unsigned int mounts_lost_to_a_torn_log(const char *driver, bool on_pages)
{
	uint32_t addr, seed = setting("SEED", 1), ends[REF_LEN + 1] = { 0 };
	unsigned int programs, tears = setting("TEARS", TEARS), lost = 0;
	uint8_t *image = malloc(UBI_SIZE);

	use_driver(driver);
	ubi_on_pages = on_pages;
	chip = chip_new("tx_wires=1 rx_wires=1 partitions=fs:%u", UBI_SIZE);
	chip->may_violate = true;
	knob(chip, "time_percent", 0);
	knob(chip, "ignore_opcode", 0x35);
	fs_format(UBIFS);
	fs_mount(UBIFS);
	file_write(FOREVER);
	for (unsigned int i = 0; !(addr = find_last_reference()); i++) {
		CHECK(i < 1000);
		clear(chip);
		file_write(1 + i % FILES_KEPT);
	}
	memcpy(image, cells(chip, 0, UBI_SIZE), UBI_SIZE);
	for (programs = 0; ends[programs] < REF_LEN; programs++)
		ends[programs + 1] = ends[programs] + length_of_program(addr + ends[programs]);

	for (unsigned int i = 0; i < tears; i++) {
		fs_unmount();
		tear(image, addr, ends[i % programs], ends[i % programs + 1], &seed);
		if (fs_try_mount(UBIFS))
			lost++;
		else
			CHECK(file_is_whole(FOREVER));
	}
	printf("# %s: %u of %u mounts failed\n", driver, lost, tears);
	free(image);
	chips_remove();

	return lost;
}

/*
 * UBIFS takes damage for a torn write only if it ends at the next multiple of 256 bytes,
 * counted from where UBI's data starts. By default that is in the middle of a page, and the
 * log's fourth reference lies across it.
 */
TEST(ubifs_outlasts_a_torn_log_with_the_default_offsets, ONCE)
{
	/* Stock shows that the cut is aimed right. */
	CHECK(mounts_lost_to_a_torn_log("stock-64k", false));
	EQ(mounts_lost_to_a_torn_log("ours-64k", false), 0);
}

TEST(stock_outlasts_a_torn_log_with_the_ubifs_fix, ONCE)
{
	if (!exists("/modules/ubifs-fixed.ko"))
		skip("only make test-fixes on Debian's kernel builds the patched UBIFS");

	CHECK(mounts_lost_to_a_torn_log("stock-64k", false));
	OK(sh("rmmod ubifs && insmod /modules/ubifs-fixed.ko"));
	EQ(mounts_lost_to_a_torn_log("stock-64k", false), 0);
}

TEST(ubifs_outlasts_a_torn_log_with_its_data_on_pages, ONCE)
{
	EQ(mounts_lost_to_a_torn_log("ours-64k", true), 0);
}
