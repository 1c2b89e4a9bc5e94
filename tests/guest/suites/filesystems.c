// SPDX-License-Identifier: GPL-2.0
/* What was stored under the stock driver opens under ours, and the other way. */

#include "test.h"

static void switch_to(struct chip *chip, const char *driver)
{
	fs_unmount();
	unbind(chip);
	control(chip, "power-cycle");
	use_driver(driver);
	attach(chip);
	detach(chip);
}

/* One wire, as the stock driver would lose its writes to 34h on four. */
static void there_and_back(enum fs fs, const char *stock, const char *ours, const char *size)
{
	unsigned int i, files = part->size < M ? 1 : 4;
	struct chip *chip;

	if (is(HAS_TWO_DIES))
		need_stock_sized_c22018();
	chip = chip_new("tx_wires=1 rx_wires=1 fill=0 partitions=%sfs:%s",
			is(HAS_4BYTE) ? "low:16000K," : "", size);
	if (kernel_from(7, 3) && is(HAS_QPI))
		knob(chip, "ignore_opcode", 0x35);
	chip->may_violate = true;
	/* The stock driver spins while the chip works. */
	knob(chip, "time_percent", 0);

	switch_to(chip, stock);
	fs_format(fs);
	fs_mount(fs);
	for (i = 0; i < files; i++)
		file_write(i);

	switch_to(chip, ours);
	control(chip, "clear");
	fs_mount(fs);
	for (i = 0; i < files; i++) {
		CHECK(file_is_whole(i));
		file_write(files + i);
	}
	EQ(state(chip, "violations"), 0);

	switch_to(chip, stock);
	fs_mount(fs);
	for (i = 0; i < 2 * files; i++)
		CHECK(file_is_whole(i));
}

/* UBIFS needs blocks above 15 KiB, and more of them than MX25L512E has. */
TEST(ubifs_between_stock_and_ours, HAS_MEGABYTES)
{
	there_and_back(UBIFS, "stock-64k", "ours-64k", "2M");
}

TEST(jffs2_between_stock_and_ours, ALL)
{
	there_and_back(JFFS2, "stock", "ours", part->size < M ? "64K" : "512K");
}

/* This build has 4 KiB sectors, which are too small for UBIFS. */
TEST(ubifs_mounts_with_block_erasesize, HAS_MEGABYTES | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("fill=0 +block-erasesize partitions=fs:2M | partitions=other:-");

	STREQ(get("/sys/class/mtd/%s/erasesize", mtd_named("fs") + strlen("/dev/")), "65536");
	STREQ(get("/sys/class/mtd/%s/erasesize", mtd_named("other") + strlen("/dev/")), "4096");

	knob(chip, "time_percent", 1);
	fs_format(UBIFS);
	fs_mount(UBIFS);
	file_write(1);
	CHECK(file_is_whole(1));
}
