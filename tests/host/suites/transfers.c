// SPDX-License-Identifier: GPL-2.0
/* The shape of the array's transfers: their buffer, their length, their clock and their path. */

#include "test.h"

static struct mx_op last_read, last_program;

static void note_op(struct chip *chip)
{
	if (chip->op.divisible)
		*(chip->op.in ? &last_read : &last_program) = chip->op;
}

static struct chip *watched_chip(const char *spec)
{
	struct chip *chip = chip_new("%s", spec);

	OK(erase(chip, 0, 4 * K));
	chip->before_transfer = note_op;
	clear(chip);

	return chip;
}

TEST(an_aligned_read_goes_straight_into_the_caller_s_buffer, HAS_QUAD | ONE_PER_FAMILY)
{
	struct chip *chip = watched_chip("");
	uint32_t data[16];

	OK(fetch(chip, 4 * K, data, sizeof(data)));
	CHECK(last_read.buf == data);
}

TEST(reads_and_programs_may_use_a_direct_mapping, ONCE)
{
	for (int per_op_clock = 0; per_op_clock <= 1; per_op_clock++) {
		struct chip *chip = watched_chip(text("bus.per_op_clock=%d", per_op_clock));

		OK(program(chip, 0, pattern(1, 256), 256));
		CHECK(last_program.mapped && last_read.mapped);
	}
}

/* MediaTek's controller would make one transfer for each byte of an unaligned read. */
TEST(a_read_back_is_widened_only_where_that_saves_transfers, ONCE)
{
	for (int burst = 0; burst <= 16; burst += 16) {
		struct chip *chip = watched_chip(text("bus.read_burst=%d", burst));

		OK(program(chip, 20, pattern(1, 40), 40));
		EQ(last_read.addr, burst ? 16 : 20);
		EQ(last_read.len, burst ? 48 : 40);
	}
}

static void check_command_clock(struct chip *chip)
{
	if (chip->core.part)
		CHECK(chip->op.hz && chip->op.hz <= 120000000);
}

/* This part takes 133 MHz only from 3.0 V, and the board does not describe its supply. */
TEST(the_clock_is_lowered_as_soon_as_the_part_is_known, P25645G)
{
	struct chip *chip = chip_new("bind=0 clock_hz=133000000");

	chip->before_transfer = check_command_clock;
	OK(rebind(chip));
	chip->before_transfer = NULL;

	STREQ(driven_as(chip_new("clock_hz=133000000 bus.fixed_clock=1")), "stock");
	LOGGED("no read mode suits");
}

/* Each change of the SPI device's clock costs a call of spi_setup(). */
TEST(a_recovery_keeps_the_clock_of_the_reads, P25835E)
{
	struct chip *chip = chip_new("clock_hz=104000000");

	pause_us(USEC_PER_SEC);
	EQ(is_locked(chip, 0, 4 * K), 0);
	EQ(chip->hz, 70000000);
}

TEST(a_clock_that_the_controller_stops_taking_is_an_error, P25835E)
{
	struct chip *chip = chip_new("clock_hz=104000000");

	OK(spi_set_clock(chip, 104000000));
	chip->sim.bus->quirks.fixed_clock = 1;
	EQ(erase(chip, 0, 4 * K), -EIO);
	EQ(fetch(chip, 0, scratch(64), 64), -EIO);
	EQ(times_logged("failed command") + times_logged("does not answer"), 0);
	LOGGED("cannot set the clock to 70000000 Hz");
	chip->sim.bus->quirks.fixed_clock = 0;
}

/* The chip is blank and its proof is put off, so these are the only whole pages read at 0. */
static unsigned int timed_reads(const char *spec)
{
	unsigned int reads = count_of(trace(chip_new("fill=0 %s", spec)), "addr=000000 dummy=8 len=256");

	/* One of them has looked for a sample. */
	return reads - 1;
}

TEST(the_controller_s_clock_is_timed_only_if_it_must_be_lowered, P25645G)
{
	EQ(timed_reads("clock_hz=133000000"), 2 * 3);
	EQ(timed_reads("clock_hz=133000000 +keep-clock"), 0);
	EQ(timed_reads("clock_hz=80000000"), 0);
}

static void check_board_clock(struct chip *chip)
{
	CHECK(!chip->op.hz || chip->op.hz == chip->sim.cfg.clock_hz);
}

/* The best read needs no lower clock, but it fails its proof, and the next best would need one. */
TEST(an_untested_controller_is_not_asked_for_a_lower_clock, P51245G)
{
	struct chip *chip = chip_new("bind=0 clock_hz=133000000 quad_unwired=1");

	chip->may_violate = true;
	chip->before_transfer = check_board_clock;
	OK(rebind(chip));
	STREQ(read_mode(chip), "1S-1S-2S");
}
