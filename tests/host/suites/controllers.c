// SPDX-License-Identifier: GPL-2.0
/*
 * One script on every controller profile, and on seeded mixes of quirks. Where the driver
 * takes the chip, all of it must work, and so must locks and OTP unless it says that it has
 * dropped them. The guest's differential suite compares the other boards with stock.
 */

#include "quirks.h"
#include "test.h"

#define MIXES	20

static struct chip *chip;

/* The requests go across 16 MiB where there is more, or else across the middle. */
static uint32_t edge(void)
{
	return is(HAS_4BYTE) ? 16 * M : part->size / 2;
}

static void reads_unaligned(void)
{
	static const struct {
		int from;
		unsigned int len;
	} reads[] = {
		{ -1, 1 }, { -1, 2 }, { 1, 3 }, { 3, 3 }, { -3, 7 }, { 0, 64 }, { 2, 61 },
		{ -150, 301 },
	};

	EACH(read, reads)
		CHECK(reads_true(chip, edge() + read->from, read->len));
	CHECK(reads_true(chip, 0, 16) && reads_true(chip, part->size - 17, 17));
}

static void writes(uint32_t addr, uint32_t len)
{
	const uint8_t *data = pattern(addr, len);

	OK(program(chip, addr, data, len));
	CHECK(holds(chip, addr, data, len) && blank(chip, addr - 1, 1));
	CHECK(blank(chip, addr + len, 1) && reads_true(chip, addr - 1, len + 2));
}

static void reads_during_an_erase(uint32_t sector, uint32_t addr)
{
	struct eraser eraser;

	erase_start(&eraser, chip, sector, 4 * K);
	CHECK(reads_true(chip, addr, 301));
	OK(erase_finish(&eraser));
	CHECK(blank(chip, sector, 4 * K));
}

static void locks_and_unlocks(void)
{
	uint32_t len = part->bp_kib[1] * K, start = part->size - len;

	/* One part takes a status write only at a lower clock. */
	if (lock(chip, start, len) && chip->sim.bus->quirks.fixed_clock && family()->wakes_on_select) {
		LOGGED("cannot set the clock");
		return;
	}
	CHECK(lock_at(chip, start) != '.');
	EQ(program(chip, start, "x", 1), -EROFS);
	OK(unlock(chip, start, len));
	EQ(lock_at(chip, start), '.');
}

static void uses_otp(void)
{
	const uint8_t *data = pattern(2, 20), *array = cells(chip, 0, 512);
	uint8_t got[20];

	if (strstr(dropped(chip), "otp (")) {
		EQ(otp_write(chip, 21, data, 20), -EOPNOTSUPP);
		return;
	}

	chip->one_time = -1;
	OK(otp_write(chip, 21, data, 20));
	OK(otp_read(chip, MTD_OTP_USER, 21, got, 20));
	CHECK(!memcmp(got, data, 20) && !memcmp(otp_cells(chip) + 21, data, 20));
	CHECK(holds(chip, 0, array, 512));
	OK(otp_lock(chip, 0, part->otp_user_size));
	CHECK(state(chip, "security") & SIM_LDSO);
}

/* A board that names four wires for writes, on a controller that sends one. Stock loses the data. */
static bool garbles_programs(void)
{
	return chip->sim.bus->quirks.narrow_writes && chip->core.modes.program.data_wires > 1;
}

/* Returns whether the driver has taken the chip. */
static bool try_board(const char *spec)
{
	bool ours;

	context("%s", spec);
	chip = chip_new("%s", spec);
	/* A mode that fails its proof is a violation too. The data is the judge. */
	chip->may_violate = true;
	ours = chip->binding == OURS;
	if (ours && garbles_programs()) {
		OK(erase(chip, 0, 4 * K));
		EQ(program(chip, 0, pattern(1, 64), 64), -EIO);
	} else if (ours) {
		reads_unaligned();
		reads_during_an_erase(edge() - 4 * K, edge() - 8 * K + 1);
		reads_during_an_erase(edge(), edge() + 8 * K + 1);
		writes(edge() - 301, 600);
		writes(edge() - 1023, 1);
		writes(edge() + 1023, 3);
		locks_and_unlocks();
		EQ(state(chip, "one_time_writes"), 0);
		if (is(HAS_OTP))
			uses_otp();
	}
	chips_remove();

	return ours;
}

static const char *const wirings[] = {
	"tx_wires=1 rx_wires=4", "tx_wires=4 rx_wires=4", "tx_wires=1 rx_wires=1",
	"tx_wires=1 rx_wires=2", "tx_wires=2 rx_wires=2",
};

static unsigned int any_clock(uint32_t *seed)
{
	static const unsigned int mhz[] = { 25, 50, 80, 100 };

	return mhz[next(seed, ARRAY_SIZE(mhz))] * 1000000;
}

/* The only profiles that lack what the driver cannot do without */
static bool may_be_left(const char *profile)
{
	return !strcmp(profile, "intel") || (!strcmp(profile, "hisi-sfc") && is(HAS_4BYTE));
}

TEST(field_27_every_profile, ALL)
{
	uint32_t seed = part_seed();

	for (const struct sim_profile *profile = sim_profiles; profile->name; profile++) {
		for (int i = 0; i < 2; i++)
			CHECK(try_board(text("bus.controller=%s %s clock_hz=%u", profile->name,
					     wirings[i], any_clock(&seed))) ||
			      may_be_left(profile->name));
	}
}

TEST(random_quirks, ALL)
{
	static const char *const quirks[] = {
		COMMON_QUIRKS, "status=0x80", "+slow-read", "+keep-clock", "quad_unwired=1",
		"vcc_supply=1",
	};
	unsigned int mixes = setting("MIXES", MIXES), taken = 0;
	uint32_t seed = part_seed();

	for (unsigned int i = 0; i < mixes; i++) {
		const char *mix = wirings[next(&seed, ARRAY_SIZE(wirings))];

		for (unsigned int more = 2 + next(&seed, 4); more; more--)
			mix = text("%s %s", mix, quirks[next(&seed, ARRAY_SIZE(quirks))]);
		/* This one would cut wide reads into single bytes, and then garble those. */
		if (strstr(mix, "aligned_reads") && strstr(mix, "read_burst"))
			continue;
		taken += try_board(text("%s clock_hz=%u", mix, any_clock(&seed)));
	}
	CHECK(taken >= mixes / 4);
}
