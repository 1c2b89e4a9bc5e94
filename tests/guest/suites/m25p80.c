// SPDX-License-Identifier: GPL-2.0
/* QEMU's own model of MX66L1G45G, behind its Aspeed controller. */

#include "test.h"

static struct chip *on_board(void)
{
	static struct chip chip = { .spi = "spi0.0" };

	attach(&chip);

	return &chip;
}

TEST(probes_as_ours, P1G45G)
{
	struct chip *chip = on_board();

	STREQ(sysfs(chip, "spi-nor/partname"), part->name);
	/* A blank chip cannot show that four wires work. */
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");
	OK(program(chip, M, pattern(1, 256), 256));
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-4S");
	EQ(lseek(chip->fd, 0, SEEK_END), part->size);
	OK(sh("mxnor info %s", chip->dev));
}

TEST(mtd_utils_beyond_16_mib, P1G45G)
{
	struct chip *chip = on_board();
	const uint8_t *image = pattern(3, 70000);
	uint8_t *data = scratch(70000);

	save("/tmp/image", image, 70000);
	save("/tmp/small", image, 300);
	OK(sh("/usr/sbin/flashcp image %s", chip->dev));
	OK(sh("/usr/sbin/mtd_debug write %s 0x4000003 70000 image", chip->dev));
	OK(fetch(chip, 64 * M + 3, data, 70000));
	CHECK(!memcmp(data, image, 70000));

	OK(sh("/usr/sbin/flash_erase -q %s 0x4000000 32", chip->dev));
	OK(sh("/usr/sbin/nandwrite -q -s 0x4000000 %s small", chip->dev));
	OK(sh("/usr/sbin/nanddump -q -s 0x4000000 -l 300 %s | cmp - small", chip->dev));
	OK(fetch(chip, 64 * M + 69000, data, 1));
	EQ(data[0], 0xff);
	OK(sh("/usr/sbin/mtd_debug read %s 0 70000 copy && cmp image copy", chip->dev));
}

TEST(bad_requests_are_refused, P1G45G)
{
	struct chip *chip = on_board();

	EQ(erase(chip, 1, 4 * K), -EINVAL);
	EQ(erase(chip, part->size, 4 * K), -EINVAL);
	EQ(program(chip, part->size, "x", 1), -ENOSPC);
}

TEST(block_protection, P1G45G)
{
	struct chip *chip = on_board();
	uint32_t top = part->size - 128 * K;

	OK(lock(chip, top, 128 * K));
	EQ(is_locked(chip, top, 128 * K), 1);
	EQ(program(chip, top, "x", 1), -EROFS);
	OK(unlock(chip, top, 128 * K));
	OK(program(chip, top, "x", 1));
}

/* This model ignores B1h, so an OTP program would land in the boot sector. */
TEST(otp_fails_closed, P1G45G)
{
	struct chip *chip = on_board();
	uint8_t data[4];

	allow_one_time(true);
	OK(erase(chip, 0, 4 * K));
	EQ(otp_write(chip, 16, "1234", 4), -EPROTO);
	OK(program(chip, 0, "boot", 4));
	EQ(otp_write(chip, 16, "1234", 4), -EIO);
	OK(fetch(chip, 16, data, 4));
	CHECK(!memcmp(data, "\xff\xff\xff\xff", 4));

	/* With data at offset 0, reads of the OTP area fail too. */
	save("/tmp/image", pattern(4, 300), 300);
	OK(sh("mxnor info %s && mxnor update %s 1M+64K --image=image", chip->dev, chip->dev));
	HAS(output, "its serial is unknown");
	OK(erase(chip, 0, 4 * K));
	OK(erase(chip, M, 64 * K));
}

TEST(kernel_readtest_and_stresstest, P1G45G)
{
	struct chip *chip = on_board();

	OK(sh("/usr/sbin/mtdpart add %s test 0x2000000 0x20000", chip->dev));
	kernel_mtd_tests(40);
	OK(sh("/usr/sbin/mtdpart del %s %s", chip->dev, mtd_named("test") + strlen("/dev/mtd")));
}

static void with_jffs2(const char *driver, bool format)
{
	struct chip *chip;

	fs_unmount();
	use_driver(driver);
	chip = on_board();
	OK(sh("/usr/sbin/mtdpart add %s fs 0x1fe0000 0x40000", chip->dev));
	detach(chip);
	if (format)
		fs_format(JFFS2);
	fs_mount(JFFS2);
}

TEST(jffs2_between_stock_and_ours, P1G45G)
{
	with_jffs2("stock", true);
	file_write(1);
	with_jffs2("ours", false);
	CHECK(file_is_whole(1));
	file_write(2);
	with_jffs2("stock", false);
	CHECK(file_is_whole(1) && file_is_whole(2));
}

TEST(board_check, P1G45G)
{
	OK(sh("board-check %s 0x7ff0000+64K", on_board()->dev));
	HAS(output, "driver       macronix\n");
	HAS(output, "11 passed, 0 failed, 0 skipped");
}
