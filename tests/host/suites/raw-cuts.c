// SPDX-License-Identifier: GPL-2.0
/*
 * Power cuts that hit the driver in mid-command, with no file system. The chip
 * goes dead at a random transfer, program or erase, and the driver runs on. What
 * it then still reports as done must be in the cells, the request that failed may
 * have changed only its own range, and all must work once the power is back.
 *
 * One life of a chip takes CUTS_PER_LIFE cuts and follows from one seed, so a run
 * with that SEED starts by replaying it.
 */

#include "test.h"

#define CUTS_PER_LIFE	100
#define CUTS_PER_PROBE	10
#define SECTOR		(4 * K)
#define WINDOW		(2 * SECTOR)
#define WRITE_MAX	600

static struct chip *chip;
static uint32_t seed, base;
static uint8_t model[WINDOW];

static int program_some(void)
{
	uint32_t len = 1 + next(&seed, WRITE_MAX), at = next(&seed, WINDOW - len);
	uint8_t *data = pattern(seed, len);
	const uint8_t *left;
	int ret;

	for (uint32_t i = 0; i < len; i++)
		data[i] &= model[at + i];
	ret = program(chip, base + at, data, len);
	if (!ret) {
		memcpy(model + at, data, len);
		return 0;
	}

	/* Each bit is as it was, or as it was to become. */
	left = cells(chip, base + at, len);
	for (uint32_t i = 0; i < len; i++)
		CHECK(!(left[i] & ~model[at + i]) && !(data[i] & ~left[i]));
	memcpy(model + at, left, len);

	return ret;
}

/* With a reader, the cut may fall between suspend and resume. */
static int erase_one(bool with_reader)
{
	uint32_t at = next(&seed, WINDOW / SECTOR) * SECTOR, other = (at + SECTOR) % WINDOW;
	struct eraser eraser;
	uint8_t got[64];
	int ret;

	if (with_reader) {
		erase_launch(&eraser, chip, base + at, SECTOR);
		pause_us(500);
		ret = fetch(chip, base + other, got, sizeof(got));
		/* No driver can tell that the end of an array read is missing. */
		CHECK((!ret && !memcmp(got, model + other, sizeof(got))) || state(chip, "cut"));
		ret = erase_finish(&eraser);
	} else {
		ret = erase(chip, base + at, SECTOR);
	}

	if (ret)
		memcpy(model + at, cells(chip, base + at, SECTOR), SECTOR);
	else
		memset(model + at, 0xff, SECTOR);

	return ret;
}

static void cut_once(bool then_probe)
{
	unsigned int kind = next(&seed, 10), requests = 0;
	uint32_t at = next(&seed, WINDOW - 256);
	uint8_t got[256];
	int ret;

	if (kind < 7)
		knob(chip, "cut_transfer", 1 + next(&seed, 32));
	else
		knob(chip, kind < 9 ? "cut_program" : "cut_erase", 1);

	/* A dead chip must fail a request soon, whatever its lines float to. */
	do {
		CHECK(requests++ < 100);
		if (kind == 9 || !next(&seed, 5))
			ret = erase_one(is(HAS_SUSPEND) && !next(&seed, 4));
		else
			ret = program_some();
	} while (!ret);
	CHECK(state(chip, "cut"));

	/* The whole board starts again, or only the flash. */
	if (then_probe) {
		crash(chip);
		STREQ(driven_as(chip), part->name);
	} else {
		control(chip, "power-cycle; finish");
	}
	CHECK(holds(chip, base, model, WINDOW));
	OK(fetch(chip, base + at, got, sizeof(got)));
	CHECK(!memcmp(got, model + at, sizeof(got)));
}

static void life(uint32_t first_seed)
{
	long status;

	seed = first_seed;
	chip = chip_new("clock_hz=70000000");
	base = is(HAS_4BYTE) ? 16 * M - SECTOR : SECTOR;
	/* A command that is cut short breaks the rules, through no fault of the driver. */
	chip->may_violate = true;
	control(chip, text("seed %u", seed));
	knob(chip, "time_percent", 10);
	knob(chip, "cut_kills", 1);
	status = state(chip, "status");
	memcpy(model, cells(chip, base, WINDOW), WINDOW);

	for (unsigned int i = 1; i <= CUTS_PER_LIFE; i++) {
		context("SEED=%u, cut %u", first_seed, i);
		knob(chip, "idle_lines", next(&seed, 2) ? 15 : 0);
		cut_once(!(i % CUTS_PER_PROBE));
	}
	EQ(state(chip, "status"), status);
	exercise(chip, base);
	chips_remove();
}

TEST(only_the_request_in_flight_is_lost, ALL)
{
	for (unsigned int i = 0; i < setting("LIVES", 1); i++)
		life(setting("SEED", 1) + i);
}
