// SPDX-License-Identifier: GPL-2.0
/* How the driver waits for a busy chip: how often it polls, how late it is, and when it gives up. */

#include "test.h"

/* The chips' QE is set, so that an idle status is not 00h and needs no confirmation. */
#define QUICK		"status=0x40 +no-read-back "

#define US_FOR(call, result) ({		\
	double start = now();		\
					\
	EQ(call, result);		\
	(now() - start) * 1e6;		\
})

static ktime_t first_poll, job_start, job_end;
static unsigned int polls, last_poll;

/* Count the status reads from the start of a job to the first one that finds it ended. */
static void count_polls(struct chip *chip)
{
	if (chip->op.opcode != 0x05 || !sim_busy(&chip->sim))
		return;

	if (!polls++)
		first_poll = sim_now();
	job_end = chip->sim.job.end;
	if (polls == last_poll)
		control(chip, "finish");
}

static struct chip *polled_chip(const char *spec)
{
	struct chip *chip = chip_new(QUICK "%s", spec);

	OK(erase(chip, 0, 64 * K));
	chip->before_transfer = count_polls;
	polls = 0;
	last_poll = 0;
	clear(chip);

	return chip;
}

/* The margin is for short programs, whose time the driver and the model work out differently. */
TEST(a_program_is_first_polled_at_its_typical_time, ALL)
{
	static const unsigned int lengths[] = { 1, 256 };

	EACH(len, lengths) {
		struct chip *chip = polled_chip("");

		context("%u bytes", *len);
		job_start = sim_now();
		OK(program(chip, 0, pattern(1, *len), *len));
		CHECK(llabs(first_poll - job_end) <= (job_end - job_start) / 3);
	}
}

TEST(polling_ends_with_the_first_status_that_is_not_busy, ONCE)
{
	for (unsigned int last = 1; last <= 5; last++) {
		struct chip *chip = polled_chip("");

		knob(chip, "time_percent", 1000);
		last_poll = last;
		OK(program(chip, 0, pattern(1, 256), 256));
		/* One more has checked the write enable. */
		EQ(sent(chip, 0x05), last + 1);
	}
}

TEST(the_sleep_adapts_to_a_quick_chip, ONCE)
{
	struct chip *chip = polled_chip("");

	knob(chip, "time_percent", 60);
	OK(program(chip, 0, pattern(1, 48 * K), 48 * K));
	CHECK(US_FOR(program(chip, 48 * K, pattern(1, 256), 256), 0) < 0.8 * part->speed.page_us);
}

TEST(a_controller_that_polls_by_itself_is_not_slept_on_as_well, ONCE)
{
	struct chip *chip = polled_chip("bus.polls_itself=1");

	CHECK(US_FOR(program(chip, 0, pattern(1, 256), 256), 0) < 1.5 * part->speed.page_us);
}

TEST(an_erase_of_typical_length_is_noticed_at_once, ALL)
{
	for (int factory = 0; factory <= is(HAS_FACTORY_MODE); factory++) {
		struct chip *chip = polled_chip(text("factory_mode=%d", factory));

		if (factory)
			OK(factory_mode(chip, true));
		OK(erase(chip, 0, 4 * K));
		CHECK(sim_now() - job_end < 100 * NSEC_PER_USEC);
		CHECK(polls <= 33);
	}
}

/* The stock driver waits 40 s for a job, and 40 s for each 2 MiB of a chip erase. */
TEST(the_driver_is_as_patient_as_stock, P51245G)
{
	struct chip *chip = polled_chip("");

	knob(chip, "stuck", 1);
	EQ(US_FOR(erase(chip, 0, 4 * K), -ETIMEDOUT) / 1e6, 40);
	knob(chip, "stuck", 0);
	CHECK(reads_true(chip, 0, 64));

	knob(chip, "stuck", 1);
	EQ(US_FOR(erase(chip, 0, part->size), -ETIMEDOUT) / 1e6, 40 * part->size / (2 * M));
	knob(chip, "stuck", 0);
}

static void come_unstuck(struct chip *chip)
{
	if (sim_now() > job_end)
		knob(chip, "stuck", 0);
}

TEST(a_job_that_has_timed_out_gets_a_little_longer_from_the_next_request, ONCE)
{
	struct chip *chip = polled_chip("");

	knob(chip, "stuck", 1);
	EQ(erase(chip, 0, 4 * K), -ETIMEDOUT);
	job_end = ktime_add_ms(sim_now(), 50);
	chip->before_transfer = come_unstuck;
	EQ(is_locked(chip, 0, 4 * K), 0);
}

TEST(each_job_is_overdue_by_its_own_maximum, ONCE)
{
	struct chip *chip = polled_chip("timing=maximum");

	OK(lock(chip, part->size - M, M));
	EQ(health(chip, "overdue"), 0);

	knob(chip, "time_percent", 150);
	OK(unlock(chip, part->size - M, M));
	OK(erase(chip, 0, 4 * K));
	EQ(health(chip, "overdue"), 2);
}

static void preempt_the_poll(struct chip *chip)
{
	if (sim_busy(&chip->sim))
		sleep_until(ktime_add_ms(sim_now(), 10));
}

TEST(a_late_poll_does_not_make_the_chip_look_slow, ONCE)
{
	struct chip *chip = polled_chip("");

	chip->before_transfer = preempt_the_poll;
	OK(program(chip, 0, pattern(1, 256), 256));
	EQ(health(chip, "slowest_program_us"), part->speed.page_us);
}

TEST(a_suspend_waits_for_the_erase_to_get_going_and_is_polled_once, HAS_SUSPEND)
{
	struct chip *chip = polled_chip("");
	struct eraser eraser;
	uint8_t data[16];

	job_start = sim_now();
	erase_start(&eraser, chip, 0, 4 * K);
	OK(fetch(chip, FAR, data, sizeof(data)));
	EQ(polls, 1);
	CHECK(first_poll - job_start >= part->suspend.run_us * NSEC_PER_USEC);
	OK(erase_finish(&eraser));
}

/* The chip needs 10 us after B9h before it takes a wake-up (MX25L51245G rev. 1.6, tDP). */
TEST(deep_power_down_is_given_time_to_begin, ONCE)
{
	struct chip *chip = polled_chip("");

	enter(chip);
	CHECK(US_FOR((mx_idle(&chip->core), 0), 0) >= 10);
	leave(chip);
}

/* A busy chip gives FFh only if all its non-volatile status bits are set. */
static void read_ones_while_busy(struct chip *chip)
{
	knob(chip, "float_value", 0xff);
	knob(chip, "float_read", chip->op.opcode == 0x05 && state(chip, "status") & SIM_WIP);
}

TEST(a_status_of_ffh_counts_as_busy_only_if_the_chip_could_give_it, ONCE)
{
	struct chip *chip = chip_new("status=0x7c");

	chip->before_transfer = read_ones_while_busy;
	OK(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ 1 }));

	chip = chip_new("status=0x40");
	chip->may_violate = true;
	chip->before_transfer = read_ones_while_busy;
	EQ(erase(chip, 0, 4 * K), -EIO);
	LOGGED("fell silent at work");
}
