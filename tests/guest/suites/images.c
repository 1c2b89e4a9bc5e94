// SPDX-License-Identifier: GPL-2.0
/* What mxnor takes for an image, and how "mxnor write" gets it into the flash. */

#include <sys/param.h>

#include "sealing.h"

static long erases(unsigned int opcode, unsigned int opcode_4b)
{
	return sent(chip, opcode) + sent(chip, opcode_4b);
}

/* Write @data to "boot", and check which erases that took. */
static void write_with(const uint8_t *data, int sectors, int halves, int blocks)
{
	save("/tmp/new", data, 128 * K);
	clear(chip);
	OK(mxnor("write", "--image=new"));
	CHECK(holds(chip, BOOT, data, 128 * K));
	EQ(erases(0x20, 0x21), sectors);
	EQ(erases(0x52, 0x5c), halves);
	EQ(erases(0xd8, 0xdc), blocks);
}

/* Each of these sectors then needs an erase. */
static void invert_sectors(uint8_t *data, unsigned int first, unsigned int count, unsigned int step)
{
	for (; count--; first += step)
		for (unsigned int i = 0; i < 8; i++)
			data[first * 4 * K + i] ^= 0xff;
}

/* On MX25L51245G, erasing and refilling 4, 32 and 64 KiB typically takes 34, 182 and 344 ms. */
TEST(does_no_more_than_it_must_in_the_quickest_commands, ONCE)
{
	uint8_t *data = memcpy(malloc(128 * K), pattern(1, 128 * K), 128 * K);

	board("");
	context("onto blank flash");
	write_with(data, 0, 0, 0);
	context("the same again");
	write_with(data, 0, 0, 0);
	EQ(state(chip, "array_writes"), 0);

	context("bits that only clear");
	memset(data + 5000, 0, 10);
	write_with(data, 0, 0, 0);
	EQ(state(chip, "array_writes"), 1);

	context("a few sectors");
	invert_sectors(data, 0, 5, 3);
	write_with(data, 5, 0, 0);
	context("most of a half block");
	invert_sectors(data, 1, 6, 1);
	write_with(data, 0, 1, 0);
	context("most of a block");
	invert_sectors(data, 18, 12, 1);
	write_with(data, 0, 0, 1);

	context("two blocks that are all new");
	invert_sectors(data, 0, 32, 1);
	write_with(data, 0, 0, 2);
	context("a new block, and one in which that shows only at first");
	invert_sectors(data, 0, 18, 1);
	memset(data + 120 * K + 1000, 0, 10);
	write_with(data, 2, 0, 1);

	context("padding is not programmed");
	memset(data + 256, 0xff, 128 * K - 256);
	write_with(data, 0, 0, 2);
	EQ(state(chip, "array_writes"), 3);
}

TEST(random_changes_at_any_offset_land_and_touch_nothing_else, ONE_PER_FAMILY)
{
	uint32_t seed = part_seed(), size = MIN(part->size, 256 * K);
	uint8_t *wanted = malloc(size);

	chip = chip_new(" ");
	knob(chip, "time_percent", 1);
	for (unsigned int round = 0; round < scaled(8); round++) {
		uint32_t at = next(&seed, size / (4 * K)) * 4 * K, len = 1 + next(&seed, size - at);
		uint32_t end = roundup(at + len, 4 * K);

		context("round %u: %#x+%#x", round, at, len);
		memcpy(wanted, cells(chip, 0, size), size);
		for (unsigned int changes = next(&seed, 80); changes--;)
			wanted[at + next(&seed, len)] &= next(&seed, 256);
		for (unsigned int changes = next(&seed, 30); changes--;)
			wanted[at + next(&seed, len)] = next(&seed, 256);
		memset(wanted + at + len, 0xff, end - at - len);

		save("/tmp/new", wanted + at, len);
		OK(sh("mxnor write %s %u+%u --image=new --raw", chip->dev, at, size - at));
		CHECK(holds(chip, 0, wanted, size));
	}
}

TEST(a_range_spans_partitions_and_its_rest_is_erased_on_request, ONCE)
{
	board("fill=1");
	OK(mxnor("write", "@60K+136K --image=v1"));
	CHECK(holds(chip, 60 * K, image(1), IMAGE) && !blank(chip, 132 * K, 256));
	EQ(mxnor("verify", "@60K+136K --image=v1 --seal=none"), 9);
	OK(mxnor("verify", "@60K+136K --image=v1 --seal=none --keep-rest"));

	OK(mxnor("write", "@60K+136K --image=v1 --erase-rest"));
	CHECK(blank(chip, 60 * K + IMAGE, 136 * K - IMAGE) && !blank(chip, 196 * K, 256));
	OK(mxnor("verify", "@60K+136K --image=v1 --seal=none"));

	clear(chip);
	EQ(mxnor("write", "@100+80K --image=v2"), 2);
	HAS(output, "not whole erase blocks");
	EQ(writes(), 0);
}

TEST(a_chip_is_erased_at_once_only_if_all_of_its_data_changes, ONCE)
{
	take_parts("mx25l3273f");
	chip = chip_new("part=mx25l3273f");
	knob(chip, "time_percent", 1);

	save("/tmp/new", cells(chip, 0, 64 * K), 64 * K);
	OK(sh("mxnor write %s --image=new --erase-rest", chip->dev));
	EQ(erases(0x60, 0xc7), 0);
	CHECK(blank(chip, 64 * K, 4 * M - 64 * K));

	chips_remove();
	chip = chip_new("part=mx25l3273f");
	knob(chip, "time_percent", 1);
	save("/tmp/new", pattern(1, 64 * K), 64 * K);
	OK(sh("mxnor write %s --image=new --erase-rest", chip->dev));
	EQ(erases(0x60, 0xc7), 1);
	CHECK(holds(chip, 0, pattern(1, 64 * K), 64 * K) && blank(chip, 64 * K, 4 * M - 64 * K));
}

TEST(a_write_is_read_back_where_the_driver_does_not_do_it, ONCE)
{
	board("+no-read-back");
	knob(chip, "reset_deaf", 0);
	knob(chip, "reset_program", 2);
	EQ(mxnor("write", "--image=v1"), 1);
	HAS(output, "do not read back");
}

TEST(protection_is_refused_before_any_change, ONCE)
{
	board("security=0x80");
	OK(mxnor("lock", "68K+4K"));
	clear(chip);
	EQ(mxnor("write", "--image=v1"), 7);
	HAS(output, "run 'mxnor open' first");
	OK(mxnor("open", ""));
	OK(mxnor("protect", "64K+64K"));
	EQ(mxnor("write", "--image=v1"), 7);
	HAS(output, "use 'mxnor update'");
	EQ(state(chip, "array_writes"), 0);
}

TEST(files_that_are_no_image_are_refused_by_name, ONCE)
{
	static const char *const files[][2] = {
		{ "gzip <v1", "a gzip file" },
		{ "printf '\\3757zXZ\\0\\0\\4'", "an xz file" },
		{ "printf ':020000040000FA\\r\\n:00000001FF\\r\\n'", "an Intel HEX file" },
		{ "printf 'S00600004844521B\\n'", "a Motorola S-record file" },
		{ "printf '\\357\\273\\277\\n<!DOCTYPE html><title>404</title>'", "an HTML or XML page" },
		{ "printf '<html>\\r\\n<head>'", "an HTML or XML page" },
	};

	board("");
	clear(chip);
	EACH(file, files) {
		context("%s", (*file)[0]);
		OK(sh("%s >odd", (*file)[0]));
		EQ(mxnor("update", "--image=odd"), 2);
		HAS(output, (*file)[1]);
		EQ(mxnor("write", "--image=odd"), 2);
		EQ(provision("--image=odd"), 2);
	}
	EQ(writes(), 0);
	OK(mxnor("update", "--image=odd --raw"));
	CHECK(holds(chip, BOOT, (const uint8_t *)"<html>", 6));
}

TEST(a_pipe_needs_its_digest, ONCE)
{
	const char *digest = "--sha256=$(sha256sum <v1 | cut -c-64 | tr a-f A-F)";

	board("");
	clear(chip);
	EQ(sh("head -c 9000 v1 | mxnor update boot --image=/proc/self/fd/0"), 2);
	HAS(output, "may have been cut short");
	EQ(sh("head -c 9000 v1 | mxnor update boot --image=- %s", digest), 2);
	HAS(output, "its SHA-256 is");
	EQ(sh("mxnor update boot --image=v2 %s", digest), 2);
	EQ(sh("mxnor update boot --image=v1 --sha256=12"), 2);
	EQ(sh("yes | mxnor update boot --image=- --raw"), 2);
	HAS(output, "larger than the range");
	EQ(writes(), 0);

	OK(sh("cat v1 | mxnor update boot --image=- %s", digest));
	CHECK(holds(chip, BOOT, image(1), IMAGE));
	OK(sh("mxnor update boot --image=- <v2"));
	CHECK(holds(chip, BOOT, image(2), IMAGE));
}
