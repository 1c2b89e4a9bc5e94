// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark of replacing a firmware image: each tool on our driver, in guest time.
 * With TOOLS=N on the kernel's command line, only the first N tools run.
 */

#include "test.h"

#define IMAGE		(16 * M)
/* A tenth, in one stretch: 25 blocks, half a block and two sectors. */
#define TENTH		(410 * 4 * K)

/* MX25L51245G's typical times in seconds, and a byte on four wires at 50 MHz. */
#define BLOCK_S		0.28
#define HALF_S		0.15
#define SECTOR_S	0.03
#define PAGE_S		0.00025
#define BYTE_S		(2 / 50e6)
#define PROGRAM_S(len)	((len) / 256 * PAGE_S + (len) * BYTE_S)

static const char *const tools[][2] = {
	{ "mxnor write", "mxnor write %s --image=image" },
	{ "flashcp", "/usr/sbin/flashcp image %s" },
	{ "flashcp -p", "/usr/sbin/flashcp -p image %s" },
	{ "flashrom", "dev=%s; flashrom -p linux_mtd:dev=${dev#/dev/mtd} -w image" },
};

/* The chip's own contents, with the first @changed bytes inverted. */
static void make_image(struct chip *chip, uint32_t changed)
{
	FILE *file = fopen("/tmp/image", "w");

	for (uint32_t at = 0; at < IMAGE; at += 64 * K) {
		uint32_t *words = (uint32_t *)cells(chip, at, 64 * K);

		for (uint32_t i = 0; i < 16 * K && at + 4 * i < changed; i++)
			words[i] = ~words[i];
		EQ(fwrite(words, 1, 64 * K, file), 64 * K);
	}
	OK(fclose(file));
}

/* @least is what the datasheet allows, with one read of all that is not rewritten. */
static void compare(const char *what, uint32_t changed, double least)
{
	if (!exists("/usr/sbin/flashrom"))
		skip("this guest has no flashrom");

	least += PROGRAM_S(changed) + (IMAGE - changed) * BYTE_S;
	EACH(tool, tools) {
		struct chip *chip;
		double start;

		if (tool == tools + setting("TOOLS", ARRAY_SIZE(tools)))
			break;

		chip = chip_new("partitions=firmware:16M");
		context("%s", (*tool)[0]);
		make_image(chip, changed);
		start = now();
		OK(sh((*tool)[1], mtd_named("firmware")));
		printf("# 16 MiB, %-11s %-11s %7.3f s; the limit is %.3f s (simulated)\n", what,
		       (*tool)[0], now() - start, least);
		OK(sh("mxnor verify firmware --image=image --seal=none"));
		chips_remove();
	}
}

TEST(unchanged, ONCE)
{
	compare("unchanged", 0, 0);
}

TEST(a_tenth_changed, ONCE)
{
	compare("10% changed", TENTH, 25 * BLOCK_S + HALF_S + 2 * SECTOR_S);
}

TEST(all_new, ONCE)
{
	compare("all new", IMAGE, 256 * BLOCK_S);
}
