// SPDX-License-Identifier: GPL-2.0
/* What the chip refuses or fails at is an error, and the next operation works. */

#include "test.h"

/* mtdchar hides retlen and fail_addr, so a small module makes the call. */
static const char *in_kernel(struct chip *chip, const char *op, uint32_t addr, uint32_t len)
{
	OK(sh("insmod /modules/mtd_call.ko dev=%s op=%s addr=%u len=%u && rmmod mtd_call",
	      chip->dev + strlen("/dev/mtd"), op, addr, len));

	return kernel_log();
}

TEST(partly_protected_requests_change_nothing, HAS_BP_LEVELS | HAS_WPSEL)
{
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		struct chip *chip = chip_new("security=%d", wpsel << 7);
		uint32_t edge = part->size - M;

		OK(lock(chip, edge, M));
		EQ(program(chip, edge - 512, pattern(1, 1024), 1024), -EROFS);
		EQ(erase(chip, edge - 64 * K, 128 * K), -EROFS);
		EQ(erase(chip, 0, part->size), -EROFS);
		LOGGED("is write-protected");
		EQ(state(chip, "array_writes"), 0);
	}
}

TEST(mtd_utils_see_the_refusal, ALL)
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

TEST(failed_program_gives_eio_and_retlen, ALL)
{
	struct chip *chip = chip_new("fill=0");

	knob(chip, "fail_program", 3);
	HAS(in_kernel(chip, "write", 100, 1000), text("result=%d retlen=412", -EIO));
	LOGGED("program failed");
	CHECK(blank(chip, 768, 1024));
	exercise(chip, 0);
}

TEST(failed_erase_gives_eio_and_fail_addr, ALL)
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

TEST(commands_that_the_chip_missed, ALL)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "ignore_opcode", 0x06);
	EQ(erase(chip, 0, 4 * K), -EIO);
	LOGGED("write enable had no effect");
	knob(chip, "ignore_opcode", is(HAS_4BYTE) ? 0x21 : 0x20);
	EQ(erase(chip, 0, 4 * K), -EIO);
	knob(chip, "ignore_opcode", part->speed.program_wires == 4 ? 0x3e : is(HAS_4BYTE) ? 0x12 : 0x02);
	EQ(program(chip, 0, "\0\0\0\0", 4), -EIO);
	knob(chip, "ignore_opcode", 0x01);
	EQ(lock(chip, 0, part->size), -EIO);
	EQ(state(chip, "status") & 2, 0);
	knob(chip, "ignore_opcode", 0);
	exercise(chip, 0);
}

TEST(a_chip_that_stays_busy_times_out, ALL)
{
	struct chip *chip = chip_new(" ");
	uint8_t byte;

	for (int op = 0; op < 4; op++) {
		knob(chip, "stuck", 1);
		EQ(op == 0 ? program(chip, 0, "x", 1) : op == 1 ? erase(chip, 0, 64 * K) :
		   op == 2 ? erase(chip, 0, part->size) : lock(chip, 0, part->size), -ETIMEDOUT);
		EQ(fetch(chip, 0, &byte, 1), -ETIMEDOUT);
		EQ(erase(chip, 0, 4 * K), -ETIMEDOUT);
		knob(chip, "stuck", 0);
		OK(unlock(chip, 0, part->size));
		exercise(chip, 0);
	}
	LOGGED("still busy after");
}

TEST(a_chip_that_stays_busy_is_not_reset_and_does_not_probe, HAS_CONFIG)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "stuck", 1);
	EQ(erase(chip, 0, 4 * K), -ETIMEDOUT);
	CHECK(system_sleep());
	unbind(chip);
	LOGGED("cannot restore the chip");
	EQ(sent(chip, 0x99) + state(chip, "violations"), 0);
	chip->may_violate = true;
	if (is(P25645G))
		CHECK(rebind(chip));
}

TEST(a_chip_that_fell_silent, ALL)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "ignore_opcode", 0x05);
	EQ(program(chip, 0, "x", 1), -EIO);
	LOGGED("unexpectedly busy or absent");
	CHECK(is_locked(chip, 0, 4 * K) < 0);
	knob(chip, "ignore_opcode", 0);
	exercise(chip, 0);
}

TEST(messages_are_rate_limited, ONCE)
{
	struct chip *chip = chip_new("status=0x3c");
	unsigned int lines = 0;

	for (int i = 0; i < 100; i++)
		EQ(program(chip, 0, "x", 1), -EROFS);
	for (const char *at = kernel_log(); (at = strstr(at, "write-protected")); at++)
		lines++;
	EQ(lines, 10);
}
