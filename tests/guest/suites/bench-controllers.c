// SPDX-License-Identifier: GPL-2.0
/*
 * Stock against ours with read-back off, on each controller profile and on a
 * kernel without high-resolution timers. The board sends on one wire and
 * receives on four, at 50 MHz. The work is small, as stock spins through it.
 */

#include <time.h>

#include "bench.h"

#define BOARD		"tx_wires=1 rx_wires=4 clock_hz=50000000 status=0x40 +no-read-back"
#define PROFILES_MAX	32
#define FAILS		0

enum { READ, SMALL_READS, ERASE, PROGRAM, MEASURES };

/* In MB/s, or FAILS. */
struct speeds {
	double of[MEASURES];
};

static double speed(int measure)
{
	static const uint32_t sizes[MEASURES][2] = {
		[READ] = { 64 * K, 64 * K },
		[SMALL_READS] = { 16 * K, 256 },
		[ERASE] = { 8 * K, 8 * K },
		[PROGRAM] = { 8 * K, 8 * K },
	};
	uint32_t total = sizes[measure][0], each = sizes[measure][1];
	uint8_t *data = pattern(1, total);
	double value;
	int ret = 0;

	start();
	for (uint32_t at = 0; at < total && !ret; at += each) {
		if (measure == ERASE)
			ret = erase(chip, at, each);
		else if (measure == PROGRAM)
			ret = program(chip, at, data + at, each);
		else
			ret = fetch(chip, at, data + at, each);
	}
	value = rate(total).value;
	if (measure == ERASE)
		memset(data, 0xff, total);

	return !ret && holds(chip, 0, data, total) ? value : FAILS;
}

static struct speeds speeds_on(const char *driver, const char *profile)
{
	struct speeds speeds;

	use_driver(driver);
	chip = chip_new(BOARD " bus.controller=%s", profile);
	chip->may_violate = true;
	/* Let the kernel finish what the probe, and the last removal, left it to do. */
	sleep(1);
	for (int measure = 0; measure < MEASURES; measure++)
		speeds.of[measure] = speed(measure);
	chips_remove();

	return speeds;
}

static const char *shown(double value)
{
	return value == FAILS ? "fails" : text("%.4g", value);
}

/* Returns whether ours works wherever stock does. */
static bool print_rows(const char *board, const struct speeds *theirs, const struct speeds *ours)
{
	static const char *const names[MEASURES] = {
		"read 64 KiB", "reads of 256 bytes", "erase 8 KiB", "program 8 KiB",
	};
	bool works = true;

	for (int i = 0; i < MEASURES; i++) {
		printf("#=| %-11s | %-15s | %-18s | %8s | %8s | %5s |\n", part->name, board, names[i],
		       shown(theirs->of[i]), shown(ours->of[i]),
		       theirs->of[i] == FAILS ? "-" : text("%.2f", ours->of[i] / theirs->of[i]));
		works &= ours->of[i] != FAILS || theirs->of[i] == FAILS;
	}

	return works;
}

TEST(every_profile, ONE_PER_FAMILY)
{
	char *rest = strdup(get("/sys/kernel/config/mxsim/controllers")), *names[PROFILES_MAX];
	struct speeds theirs[PROFILES_MAX], ours;
	unsigned int count;
	bool works = true;

	for (count = 0; rest; count++) {
		CHECK(count < PROFILES_MAX);
		names[count] = strsep(&rest, "\n");
		theirs[count] = speeds_on("stock", names[count]);
	}
	for (unsigned int i = 0; i < count; i++) {
		ours = speeds_on("ours", names[i]);
		works &= print_rows(names[i], &theirs[i], &ours);
	}
	CHECK(works);
}

TEST(coarse_timers, ONE_PER_FAMILY)
{
	struct speeds theirs, ours;
	struct timespec step;

	OK(clock_getres(CLOCK_MONOTONIC, &step));
	if (step.tv_nsec < 1000)
		skip("this kernel has high-resolution timers; boot it with highres=off");
	theirs = speeds_on("stock", "generic");
	ours = speeds_on("ours", "generic");
	CHECK(print_rows("highres=off", &theirs, &ours));
}
