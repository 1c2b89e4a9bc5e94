// SPDX-License-Identifier: GPL-2.0
/* Reading, programming and erasing, with Debian's mtd-utils and directly. */

#include "test.h"

static const char *const controllers[] = {
	"tx_wires=1 rx_wires=1",
	"clock_hz=70000000",
	"bus.address_wires=1 bus.direct_mapping=1",
	"bus.max_transfer=60",
};

TEST(mtd_utils_on_every_controller, ALL)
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

TEST(unaligned_and_page_crossing_writes, ALL)
{
	static const struct {
		uint32_t addr, len;
	} writes[] = {
		{ 0, 1 }, { 255, 2 }, { 511, 1 }, { 513, 255 }, { 1025, 256 }, { 1535, 514 },
		{ 2304, 257 }, { 4090, 4000 },
	};
	static uint8_t model[8 * K];

	EACH(controller, controllers) {
		struct chip *chip = chip_new("fill=0 %s", *controller);
		uint32_t base = is(HAS_4BYTE) ? 16 * M - 4 * K : 0;

		memset(model, 0xff, sizeof(model));
		EACH(w, writes) {
			memcpy(model + w->addr, pattern(w->addr, w->len), w->len);
			OK(program(chip, base + w->addr, model + w->addr, w->len));
			CHECK(reads_true(chip, base + w->addr, w->len));
		}
		CHECK(holds(chip, base, model, sizeof(model)));
		chips_remove();
	}
}

TEST(programming_only_clears_bits, ALL)
{
	struct chip *chip = chip_new("fill=0");

	OK(program(chip, 5, "\x0f", 1));
	OK(program(chip, 5, "\xf5", 1));
	EQ(*cells(chip, 5, 1), 0x05);
}

TEST(bad_requests_change_nothing, ALL)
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

TEST(pages_of_ffh_are_skipped_after_the_protection_check, ALL)
{
	struct chip *chip = chip_new("fill=0");
	uint8_t data[1024];

	memset(data, 0xff, sizeof(data));
	data[600] = 0;
	OK(program(chip, 0, data, sizeof(data)));
	CHECK(holds(chip, 0, data, sizeof(data)));
	EQ(state(chip, "array_writes"), 1);
	OK(lock(chip, 0, part->size));
	EQ(program(chip, 0, data, 256), -EROFS);
}

TEST(works_with_a_quick_and_with_the_slowest_chip, ALL)
{
	struct chip *chip = chip_new("fill=0");

	knob(chip, "time_percent", 40);
	OK(program(chip, 0, pattern(1, 48 * K), 48 * K));
	CHECK(holds(chip, 0, pattern(1, 48 * K), 48 * K));
	exercise(chip_new("timing=maximum"), 0);
}

TEST(kernel_readtest_and_stresstest, ALL)
{
	struct chip *chip = chip_new("partitions=test:%s", part->size < M ? "64K" : "256K");

	kernel_mtd_tests(scaled(150));
	CHECK(state(chip, "array_writes"));
}

TEST(board_check_reports_and_keeps_to_its_range, ALL)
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
