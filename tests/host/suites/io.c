// SPDX-License-Identifier: GPL-2.0
/* Reading and programming. */

#include "test.h"

static const char *const controllers[] = {
	"tx_wires=1 rx_wires=1",
	"clock_hz=70000000",
	"bus.address_wires=1 bus.direct_mapping=1",
	"bus.max_transfer=60",
};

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

TEST(long_reads_of_any_alignment, ALL)
{
	EACH(controller, controllers) {
		struct chip *chip = chip_new("%s", *controller);
		uint8_t *data = scratch(9004);

		for (unsigned int skew = 0; skew < 8; skew++) {
			OK(fetch(chip, 4 * K + skew % 2, data + skew / 4, 9000 + skew / 2 % 2));
			CHECK(holds(chip, 4 * K + skew % 2, data + skew / 4, 9000 + skew / 2 % 2));
		}
		chips_remove();
	}
}

/* A power cut then tears no program across the offset at which UBI's data starts. */
TEST(no_program_crosses_the_seam, ALL)
{
	struct chip *chip = chip_new("fill=0 tx_wires=1 rx_wires=1");

	clear(chip);
	chip->seam = 128;
	OK(program(chip, 100, pattern(1, 300), 300));
	CHECK(holds(chip, 100, pattern(1, 300), 300));
	EQ(state(chip, "array_writes"), 4);
	HAS(trace(chip), "000080 len=128");
	HAS(trace(chip), "000180 len=16");
}
