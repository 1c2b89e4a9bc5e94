// SPDX-License-Identifier: GPL-2.0
/* The array through MTD: Debian's mtd-utils, the kernel's own users, and their errors. */

#include "test.h"

static const char *const controllers[] = {
	"tx_wires=1 rx_wires=1",
	"bus.address_wires=1 bus.direct_mapping=1",
	"bus.max_transfer=60",
};

TEST(mtd_utils_on_every_controller, ONE_PER_FAMILY)
{
	uint32_t top = part->size - 32 * K;
	static uint8_t image[9000];

	memcpy(image, pattern(7, sizeof(image)), sizeof(image));
	save("/tmp/image", image, sizeof(image));
	save("/tmp/small", image, 300);
	EACH(controller, controllers) {
		struct chip *chip = chip_new("%s", *controller);

		context("%s", *controller);
		OK(sh("/usr/sbin/flashcp image %s", chip->dev));
		CHECK(holds(chip, 0, image, sizeof(image)));
		OK(sh("/usr/sbin/flash_erase -q %s %u 8", chip->dev, top));
		CHECK(blank(chip, top, 32 * K));
		OK(sh("/usr/sbin/nandwrite -q -s %u %s small", top, chip->dev));
		CHECK(holds(chip, top, image, 300));
		OK(sh("/usr/sbin/nanddump -q -s %u -l 300 %s | cmp - small", top, chip->dev));
		OK(sh("m=/usr/sbin/mtd_debug d=%s; $m erase $d 4096 12288 && %s && %s && cmp image copy",
		      chip->dev, "$m write $d 4099 9000 image", "$m read $d 4099 9000 copy"));
		CHECK(holds(chip, 4099, image, sizeof(image)));
		chips_remove();
	}
}

TEST(mtd_utils_see_the_refusal, ONCE)
{
	struct chip *chip = chip_new(" ");

	save("/tmp/image", pattern(1, 300), 300);
	OK(lock(chip, 0, part->size));
	CHECK(sh("/usr/sbin/flashcp image %s", chip->dev));
	CHECK(sh("/usr/sbin/nandwrite -q %s image", chip->dev));
	HAS(output, "Read-only file system");
	sh("/usr/sbin/flash_erase -q %s 0 1", chip->dev);
	HAS(output, "Read-only file system");
	EQ(state(chip, "array_writes"), 0);

	OK(sh("/usr/sbin/flash_unlock %s && /usr/sbin/flashcp image %s", chip->dev, chip->dev));
	CHECK(holds(chip, 0, pattern(1, 300), 300));
}

TEST(bad_requests_change_nothing, ONE_PER_FAMILY)
{
	struct chip *chip = chip_new(" ");
	uint8_t byte;

	EQ(erase(chip, 1, 4 * K), -EINVAL);
	EQ(erase(chip, 2 * K, 4 * K), -EINVAL);
	LOGGED("not aligned");
	EQ(erase(chip, 0, 4 * K + 1), -EINVAL);
	EQ(erase(chip, part->size, 4 * K), -EINVAL);
	EQ(erase(chip, part->size - 4 * K, 8 * K), -EINVAL);
	EQ(program(chip, part->size, "x", 1), -ENOSPC);
	EQ(pread(chip->fd, &byte, 1, part->size), 0);
	EQ(lock(chip, part->size - 64 * K, 128 * K), -EINVAL);
	EQ(state(chip, "array_writes"), 0);
}

TEST(kernel_readtest_and_stresstest, ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("partitions=test:%s", part->size < M ? "64K" : "256K");

	kernel_mtd_tests(scaled(150));
	CHECK(state(chip, "array_writes"));
}

/* mtdchar hides retlen and fail_addr, so a small module makes the call. */
static const char *in_kernel(struct chip *chip, const char *op, uint32_t addr, uint32_t len)
{
	OK(sh("insmod /modules/mtd_call.ko dev=%s op=%s addr=%u len=%u && rmmod mtd_call",
	      chip->dev + strlen("/dev/mtd"), op, addr, len));

	return kernel_log();
}

TEST(kernel_callers_get_retlen, ONCE)
{
	struct chip *chip = chip_new("fill=0");

	knob(chip, "fail_program", 3);
	HAS(in_kernel(chip, "write", 100, 1000), text("result=%d retlen=412", -EIO));
	LOGGED("program failed");
	CHECK(blank(chip, 768, 1024));
	exercise(chip, 0);
}

TEST(kernel_callers_get_fail_addr, ONCE)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "fail_erase", 2);
	HAS(in_kernel(chip, "erase", 4 * K, 12 * K), text("result=%d fail_addr=0x2000", -EIO));
	LOGGED("erase failed");
	CHECK(blank(chip, 4 * K, 4 * K) && !blank(chip, 12 * K, 4 * K));
	OK(program(chip, 4 * K, "x", 1));
	exercise(chip, 8 * K);
}

TEST(vmalloc_buffers_work_also_during_an_erase, ONCE)
{
	struct chip *chip = chip_new("fill=0");
	struct eraser eraser;

	HAS(in_kernel(chip, "write", 3, 20000), "result=0 retlen=20000");
	HAS(in_kernel(chip, "check", 3, 20000), "check: result=0 retlen=20000");
	forget_log();
	erase_start(&eraser, chip, M, 2 * M);
	HAS(in_kernel(chip, "check", 3, 20000), "check: result=0 retlen=20000");
	CHECK(state(chip, "suspends"));
	OK(erase_finish(&eraser));
}

TEST(a_failed_transfer_is_eio_and_the_next_request_works, ONCE)
{
	static const char *const kinds[] = { "", "bus.direct_mapping=1", "bus.plain=1" };
	uint8_t byte;

	EACH(kind, kinds) {
		struct chip *chip = chip_new("%s", *kind);

		context("%s", *kind);
		knob(chip, "fail_repeat", 1000);
		knob(chip, "fail_transfer", 1);
		EQ(fetch(chip, 0, &byte, 1), -EIO);
		EQ(program(chip, 0, "x", 1), -EIO);
		LOGGED("the controller failed command");
		knob(chip, "fail_transfer", 0);
		exercise(chip, 0);
	}
}

TEST(messages_are_rate_limited, ONCE)
{
	struct chip *chip = chip_new("status=0x3c");

	for (int i = 0; i < 100; i++)
		EQ(program(chip, 0, "x", 1), -EROFS);
	EQ(count_of(kernel_log(), "write-protected"), 10);
}

/* OpenWrt counts on this for boot loader settings in a partition of 4 KiB. */
TEST(a_sector_erases_where_the_kernel_has_a_minor_erasesize, ONCE)
{
	const uint8_t *next_sector;
	struct chip *chip;

	if (!kernel_has("MINOR_ERASE"))
		skip("only OpenWrt's kernels have a minor erasesize");
	use_driver("ours-64k");
	chip = chip_new(" ");
	STREQ(sysfs(chip, "mtd/mtd0/erasesize"), "65536");
	STREQ(sysfs(chip, "mtd/mtd0/erasesize_minor"), "4096");

	next_sector = cells(chip, 8 * K, 4 * K);
	OK(erase(chip, 4 * K, 4 * K));
	CHECK(blank(chip, 4 * K, 4 * K) && holds(chip, 8 * K, next_sector, 4 * K));
	EQ(erase(chip, 2 * K, 4 * K), -EINVAL);
}

/* mtdblock reads, erases and rewrites a whole block for each change. */
TEST(one_byte_through_mtdblock_after_a_reset, ONCE)
{
	struct chip *chip;
	uint8_t *wanted;

	if (!exists("/modules/mtdblock.ko"))
		skip("this kernel has no mtdblock");
	chip = chip_new("+set-dummy-cycles bus.refuse_opcodes=6b,6c clock_hz=100000000");
	chip->may_violate = true;
	wanted = (uint8_t *)cells(chip, 0, 4 * K);
	wanted[100] = 'x';

	OK(sh("insmod /modules/mtd_blkdevs.ko && insmod /modules/mtdblock.ko"));
	control(chip, "reset");
	usleep(100);
	OK(sh("printf x | dd of=/dev/mtdblock%s bs=1 seek=100 conv=notrunc,fsync; %s",
	      chip->dev + strlen("/dev/mtd"), "rmmod mtdblock mtd_blkdevs"));
	CHECK(holds(chip, 0, wanted, 4 * K));
}

TEST(page_writesize_is_opt_in_and_warns, ONCE)
{
	struct chip *chip = chip_new("+page-writesize");
	struct mtd_info_user info;

	LOGGED("unsafe under UBI");
	OK(ioctl(chip->fd, MEMGETINFO, &info));
	EQ(info.writesize, 256);
	OK(erase(chip, 0, 4 * K));
	save("/tmp/image", pattern(1, 4 * K), 4 * K);
	clear(chip);
	OK(sh("/usr/sbin/nandwrite -q %s image", chip->dev));
	CHECK(holds(chip, 0, pattern(1, 4 * K), 4 * K));
	EQ(state(chip, "array_writes"), 16);
}

TEST(board_check_reports_and_keeps_to_its_range, ONE_PER_FAMILY)
{
	struct chip *chip = chip_new(" ");
	uint32_t len = part->bp_kib[1] * K, start = part->size - len;
	const uint8_t *below = start ? cells(chip, start - 4 * K, 4 * K) : NULL;

	OK(sh("board-check %s %u+%uK", chip->dev, start, len / K));
	HAS(output, text("partname     %s\n", part->name));
	HAS(output, "sfdp 000     53464450");
	HAS(output, "MB/s");
	HAS(output, "11 passed, 0 failed, 0 skipped");
	CHECK(!below || holds(chip, start - 4 * K, below, 4 * K));
	CHECK(!strchr(locks(chip), 'p'));
	EQ(sent(chip, 0xb1), 0);
}

TEST(board_check_fails_on_a_bad_chip_or_range, ONCE)
{
	struct chip *chip = chip_new(" ");

	EQ(sh("board-check %s", chip->dev), 2);
	EQ(sh("board-check %s 1+4K", chip->dev), 2);
	EQ(sh("board-check %s 64M+4K", chip->dev), 2);
	EQ(sh("board-check /dev/null 0+4K"), 2);
	EQ(state(chip, "array_writes"), 0);
	knob(chip, "fail_program", 3);
	EQ(sh("board-check %s 0+4K", chip->dev), 1);
	HAS(output, "FAIL program");
}
