// SPDX-License-Identifier: GPL-2.0
/*
 * The sweep of faults at the basic level: each kind of fault, at each transfer of each request.
 * The stock driver sends most of these commands, so the sweep needs Linux.
 */

#include "test.h"

#define SIZE	(16 * M)
#define BLOCK	(64 * K)
/* Of a long run of polls or of read-backs, the transfers in the middle are all alike. */
#define EDGE	14

static const struct fault {
	const char *knob, *also;
	unsigned int value;
} faults[] = {
	{ "fail_transfer", "fail_late", 0 }, { "fail_transfer", "fail_late", 1 },
	{ "float_read", "float_value", 0xff }, { "float_read", "float_value", 0 },
	{ "miss_transfer", "idle_lines", 15 }, { "miss_transfer", "idle_lines", 0 },
	{ "reset_transfer", "idle_lines", 15 }, { "reset_transfer", "idle_lines", 0 },
	{ "silent_transfer", "idle_lines", 15 }, { "silent_transfer", "idle_lines", 0 },
};

struct scenario {
	unsigned int status;		/* before the request */
	unsigned int status_after;
	int (*run)(struct chip *chip);
	bool (*done)(struct chip *chip);
};

static uint8_t data[600], got[600];

static void heal(struct chip *chip, const struct fault *fault)
{
	knob(chip, fault->knob, 0);
	knob(chip, "silent", 0);
	knob(chip, "idle_lines", 15);
	control(chip, "finish; wait 100000");
}

static void prepare(struct chip *chip, const struct scenario *scenario)
{
	send_write(chip, "01 data=%02x", scenario->status);
	send_write(chip, "d8 addr=10000");
	send_write(chip, "02 data=1234 addr=10ffe");
	send_write(chip, "02 data=5678 addr=1fffe");
	control(chip, "clear");
}

static void sweep(const struct scenario *scenario)
{
	struct chip *chip = chip_new("part=mx25l12833f tx_wires=1 rx_wires=1");
	uint8_t below[64], above[64];
	long transfers, status;

	memcpy(data, pattern(1, 600), 600);
	memcpy(below, cells(chip, BLOCK - 64, 64), 64);
	memcpy(above, cells(chip, 2 * BLOCK, 64), 64);
	chip->may_violate = true;
	knob(chip, "time_percent", 10);
	prepare(chip, scenario);
	if (scenario->run(chip) == -EOPNOTSUPP)
		skip("this kernel's stock entry has no locks");
	CHECK(scenario->done(chip));
	transfers = state(chip, "transfers");

	EACH(fault, faults) {
		for (long nth = 1; nth <= transfers; nth++) {
			int ret;

			if (nth > EDGE && nth <= transfers - EDGE && nth % 8)
				continue;

			context("%s %ld, %s %u", fault->knob, nth, fault->also, fault->value);
			prepare(chip, scenario);
			knob(chip, fault->also, fault->value);
			knob(chip, fault->knob, nth);
			ret = scenario->run(chip);
			heal(chip, fault);

			CHECK(ret || scenario->done(chip));
			status = state(chip, "status") & 0xfc;
			CHECK(status == scenario->status_after || (ret && status == scenario->status));
			EQ(state(chip, "one_time_writes"), 0);
			CHECK(holds(chip, BLOCK - 64, below, 64) && holds(chip, 2 * BLOCK, above, 64));
			CHECK(!ret || (!scenario->run(chip) && scenario->done(chip)));
		}
	}
}

static int read_data(struct chip *chip)
{
	memset(got, 0x5a, 600);

	return fetch(chip, 3 * BLOCK, got, 600);
}

static bool data_is_read(struct chip *chip)
{
	return holds(chip, 3 * BLOCK, got, 600);
}

TEST(reading, ONCE)
{
	sweep(&(struct scenario){ .run = read_data, .done = data_is_read });
}

static int write_data(struct chip *chip)
{
	return program(chip, BLOCK + 200, data, 600);
}

static bool data_is_written(struct chip *chip)
{
	return holds(chip, BLOCK + 200, data, 600);
}

TEST(writing, ONCE)
{
	sweep(&(struct scenario){ .run = write_data, .done = data_is_written });
}

static int erase_sectors(struct chip *chip)
{
	return erase(chip, BLOCK, 8 * K);
}

static bool sectors_are_blank(struct chip *chip)
{
	return blank(chip, BLOCK, 8 * K);
}

TEST(erasing_sectors, ONCE)
{
	sweep(&(struct scenario){ .run = erase_sectors, .done = sectors_are_blank });
}

static int erase_block(struct chip *chip)
{
	return erase(chip, BLOCK, BLOCK);
}

static bool block_is_blank(struct chip *chip)
{
	return blank(chip, BLOCK, 4 * K) && blank(chip, 2 * BLOCK - 4 * K, 4 * K);
}

TEST(erasing_a_block, ONCE)
{
	sweep(&(struct scenario){ .run = erase_block, .done = block_is_blank });
}

static int lock_top(struct chip *chip)
{
	return lock(chip, SIZE - M, M);
}

static bool top_is_locked(struct chip *chip)
{
	return lock_at(chip, SIZE - M) == 'p';
}

TEST(locking, ONCE)
{
	sweep(&(struct scenario){ 0x04, 0x94, .run = lock_top, .done = top_is_locked });
}

static int unlock_all(struct chip *chip)
{
	return unlock(chip, 0, SIZE);
}

static bool all_is_open(struct chip *chip)
{
	return lock_at(chip, SIZE - 1) == '.';
}

TEST(unlocking, ONCE)
{
	sweep(&(struct scenario){ 0x44, 0x40, .run = unlock_all, .done = all_is_open });
}
