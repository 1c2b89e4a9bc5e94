// SPDX-License-Identifier: GPL-2.0
/* A chip that another master has left in some state, at the probe or later. */

#include "test.h"

#define SECTOR		0x3000

enum {
	DC, PREAMBLE, FOUR_BYTE, EAR, WRAP, FAILED, QPI, ERASE_SUSPENDED, PROGRAM_SUSPENDED, OTP,
	ENABLED, BUSY, AUTO_PROGRAM, CONTINUOUS, ASLEEP, STATES
};

#define B(state)	(1U << (state))
#define SUSPENDED	(B(ERASE_SUSPENDED) | B(PROGRAM_SUSPENDED))

/* In the order in which a master can enter them. */
static const struct {
	const char *name;
	uint64_t parts;
	unsigned int rules_out;
	const char *commands, *logged;
} states[STATES] = {
	[DC] = { "dc", HAS_CONFIG, 0, NULL, "dummy cycles" },
	[PREAMBLE] = { "preamble", HAS_DTR | HAS_CONFIG, 0, "06; 01 data=4013; finish", "preamble" },
	[FOUR_BYTE] = { "4-byte", HAS_4BYTE, 0, "b7", "4-byte mode" },
	[EAR] = { "ear", HAS_4BYTE, 0, "06; c5 data=01", "extended address 1" },
	[WRAP] = { "wrap", HAS_QUAD, 0, NULL, "" },
	[FAILED] = { "failed", HAS_FAIL_FLAGS, 0, "06; 20 addr=9000; finish", "fail flag" },
	[QPI] = { "qpi", HAS_QPI, 0, "35", "QPI mode" },
	[ERASE_SUSPENDED] = { "erase-suspended", HAS_SUSPEND, 0, NULL, "suspended" },
	[PROGRAM_SUSPENDED] = { "program-suspended", HAS_SUSPEND, SUSPENDED, NULL, "suspended" },
	[OTP] = { "otp", HAS_OTP, 0, "b1", "" },
	[ENABLED] = { "wel", ALL, 0, "06", "" },
	[BUSY] = { "busy", ALL, SUSPENDED, NULL, "" },
	[AUTO_PROGRAM] = { "continuous-program", HAS_CONTINUOUS_PROGRAM, B(BUSY) | B(OTP),
			   "06; ad data=0000 addr=3000", "continuous program" },
	[CONTINUOUS] = { "continuous", HAS_QUAD, B(BUSY) | B(AUTO_PROGRAM),
			 "eb read=1 mode=a5 hz=1000000", "" },
	[ASLEEP] = { "asleep", ALL, SUSPENDED | B(BUSY) | B(AUTO_PROGRAM) | B(CONTINUOUS), "b9",
		     "" },
};

static bool possible(unsigned int set)
{
	/* The 4 and 8 MiB parts take no write enable while a program is suspended. */
	if (set & B(PROGRAM_SUSPENDED) && set & B(ENABLED) && is(WITHOUT(HAS_QPI)))
		return false;

	if (set & B(WRAP) && !lists(0xc0) && !lists(0x77))
		return false;
	for (int s = 0; s < STATES; s++)
		if (set & B(s) && (!is(states[s].parts) || set & ~B(s) & states[s].rules_out))
			return false;

	return true;
}

static void put_in(struct chip *chip, unsigned int set)
{
	const char *names = "";

	send_raw(chip, "finish");
	knob(chip, "fail_erase", !!(set & B(FAILED)));

	for (int s = 0; s < STATES; s++) {
		if (!(set & B(s)))
			continue;
		names = text("%s %s", names, states[s].name);
		/* A program must last until its suspend bites, or the probe meets it. */
		knob(chip, "time_percent",
		     s == PROGRAM_SUSPENDED || (s == BUSY && set & B(OTP)) ? 200000 : 100);
		if (s == WRAP)
			send_raw(chip, "%s data=00", lists(0xc0) ? "c0" : "77");
		else if (s == DC)
			send_raw(chip, "06; 01 data=40%02x; finish",
				 (part->dc_mask & (part->model->refused_dc ? 0x80 : 0xc0)) |
				 (part->strength_mask & 3));
		else if (s == ERASE_SUSPENDED)
			send_raw(chip, "06; %s addr=3000; b0", is(HAS_4BYTE) ? "21" : "20");
		else if (s == PROGRAM_SUSPENDED)
			send_raw(chip, "06; %s data=00 addr=3000; b0", is(HAS_4BYTE) ? "12" : "02");
		else if (s == BUSY && set & B(OTP))
			send_raw(chip, "06; 02 data=ff");
		else if (s == BUSY)
			send_raw(chip, "06; %s addr=3000", is(HAS_4BYTE) ? "21" : "20");
		else
			send_raw(chip, "%s", states[s].commands);
		pause_us(B(s) & (SUSPENDED | B(ASLEEP)) ? 100 : 0);
	}
	knob(chip, "time_percent", 100);
	context("fill %u:%s", chip->sim.cfg.fill, names);
	EQ(state(chip, "violations"), 0);
	control(chip, "clear");
}

static void leave_in(struct chip *chip, unsigned int set)
{
	unbind(chip);
	put_in(chip, set);
}

/* Another master does it while the driver is bound, and idle. */
static void repairs(unsigned int set, uint32_t fill, bool read_first)
{
	struct chip *chip = chip_new("status=0x40 fill=%u", fill);
	long config = state(chip, "config") & 0xf0;

	pause_us(USEC_PER_SEC);
	put_in(chip, set);
	chip->may_violate = true;
	CHECK(!read_first || reads_true(chip, 0, 64));
	OK(program(chip, 0, "\0\0\0\0", 4));
	CHECK(holds(chip, 0, (const uint8_t *)"\0\0\0\0", 4));
	exercise(chip, 0);
	EQ(state(chip, "config") & 0xf0, config);
	EQ(state(chip, "aborted") + state(chip, "unlisted"), 0);
	chips_remove();
}

static void recovers_from(unsigned int set, uint32_t fill, bool sfdp_hidden)
{
	struct chip *chip = chip_new("status=0x40 fill=%u sfdp_hidden=%d", fill, sfdp_hidden);
	const char *after, *next_read;

	leave_in(chip, set);
	forget_log();
	OK(rebind(chip));
	STREQ(driven_as(chip), part->name);
	for (int s = 0; s < STATES; s++)
		if (set == B(s))
			LOGGED(states[s].logged);
	CHECK(set & (B(BUSY) | B(AUTO_PROGRAM) | SUSPENDED) || !strstr(kernel_log(), "waiting for"));

	/* Until the chip is known, the commands are necessarily sent blind. */
	for (after = trace(chip); (next_read = strstr(after + 1, "\n5a ")); after = next_read)
		;
	CHECK(!strstr(strchr(after + 1, '\n'), " ! "));
	EQ(sent(chip, 0x99) + sent(chip, 0x35) + state(chip, "aborted"), 0);
	EQ(state(chip, "one_time_writes") + state(chip, "array_writes"), 0);
	control(chip, "clear");

	STREQ(state_text(chip, "boot_rom"), "ok");
	EQ(state(chip, "wrap") + (state(chip, "config") & 0xf0) + (state(chip, "status") & 3), 0);
	if (is(HAS_STICKY_FLAGS))
		EQ(state(chip, "security"), 0);
	if (set & B(ERASE_SUSPENDED) || (set & B(BUSY) && !(set & B(OTP))))
		CHECK(blank(chip, SECTOR, 4 * K));
	exercise(chip, 0);
	chips_remove();
}

TEST(field_7_8_and_26_each_state_alone_and_in_pairs, ALL)
{
	uint32_t seed = setting("SEED", 1);

	for (int a = 0; a < STATES; a++) {
		for (int b = a; b < STATES; b++) {
			if (!possible(B(a) | B(b)))
				continue;
			recovers_from(B(a) | B(b), 1 + next(&seed, 1000000), true);
			repairs(B(a) | B(b), 1 + next(&seed, 1000000), (a + b) % 2);
			if (is(HAS_CONFIG) && (B(a) | B(b)) & (B(OTP) | B(FOUR_BYTE)))
				recovers_from(B(a) | B(b), 1 + next(&seed, 1000000), false);
		}
	}
}

TEST(many_states_at_once, HAS_OTP)
{
	uint32_t seed = part_seed();

	for (unsigned int done = 0; done < 20; done++) {
		unsigned int set = 0;

		for (int tries = 0; tries < 12; tries++) {
			unsigned int more = set | B(next(&seed, STATES));

			set = possible(more) ? more : set;
		}
		/* With data for an ID and none for SFDP, it would pass for another maker's chip. */
		recovers_from(set, set & B(FAILED) ? 1 : next(&seed, 4), done % 2);
	}
}

TEST(field_7_qpi_on_one_wire_fails_clearly, HAS_QPI)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1");

	leave_in(chip, B(QPI));
	CHECK(rebind(chip));
	LOGGED("a chip left in QPI mode needs a reset");
	chip->may_violate = true;
}

TEST(busy_with_a_status_of_ffh, HAS_SPB)
{
	struct chip *chip = chip_new("status=0xfc security=0x80");

	leave_in(chip, 0);
	send_write(chip, "98");
	send_raw(chip, "06; d8");
	STREQ(send_raw(chip, "05 read=1"), "ff");
	OK(rebind(chip));
	LOGGED("waiting for a running program or erase");
	CHECK(blank(chip, 0, 64 * K));
	chip->may_violate = true;
}

TEST(the_smallest_part_asleep_hears_only_its_own_commands, P512E)
{
	struct chip *chip = chip_new(" ");

	leave_in(chip, B(ASLEEP));
	OK(rebind(chip));
	LOGGED("found in deep power-down");
	EQ(sent(chip, 0xff) + sent(chip, 0xf5) + sent(chip, 0x2b), 0);
	chip->may_violate = true;
}

TEST(otp_mode_does_not_pass_for_a_twin, HAS_OTP)
{
	struct chip *chip = chip_new(" ");

	leave_in(chip, B(OTP));
	OK(rebind(chip));
	STREQ(driven_as(chip), part->name);
	CHECK(reads_true(chip, 0, 64));
	if (lists(0x5a))
		LOGGED("found in OTP mode");
	chip->may_violate = true;
}

/* How long that takes is in the benchmark. */
TEST(empty_socket_fails_after_a_few_commands, ONCE)
{
	for (int idle = 0; idle <= 15; idle++) {
		struct chip *chip = chip_new("part=none bus.idle_lines=%d", idle);

		STREQ(driven_as(chip), "");
		CHECK(state(chip, "transfers") < 25);
		EQ(sent(chip, 0x66) + sent(chip, 0x06), 0);
		chips_remove();
	}
}

TEST(reset_pin_in_a_chip_erase_is_waited_out, HAS_LONG_RESET)
{
	struct chip *chip;

	chip = chip_new("reset_gpio=1");
	leave_in(chip, 0);
	send_raw(chip, "06; c7");
	OK(rebind(chip));
	LOGGED("found recovering from a reset");
	EQ(state(chip, "aborted"), 1);
	control(chip, "clear");
	exercise(chip, 0);
}

/* In QPI mode a status read on one wire returns array data, which depends on these. */
#define EACH_QPI_CHIP(fill, dc)	\
	for (uint32_t fill = 1; fill <= 40; fill++) \
		for (unsigned int dc = 0; dc < 4; dc++)

static void enter_qpi_mode(struct chip *chip, unsigned int dc)
{
	chip->may_violate = true;
	send_write(chip, "01 data=40%02x", dc << 6 | part->config);
	send_raw(chip, "35");
}

TEST(field_32_a_chip_in_qpi_mode_does_not_pass_for_busy, P51245G)
{
	EACH_QPI_CHIP(fill, dc) {
		struct chip *chip = chip_new("bind=0 fill=%u", fill);
		double start = now();

		context("fill %u, DC %u", fill, dc);
		enter_qpi_mode(chip, dc);
		OK(rebind(chip));

		pause_us(USEC_PER_SEC);
		enter_qpi_mode(chip, dc);
		CHECK(reads_true(chip, 0, 64));

		enter_qpi_mode(chip, dc);
		unbind(chip);
		STREQ(state_text(chip, "boot_rom"), "ok");
		CHECK(now() - start < 2);
		chips_remove();
	}
}

TEST(field_32_on_one_wire_the_probe_fails_at_once, P51245G)
{
	EACH_QPI_CHIP(fill, dc) {
		struct chip *chip = chip_new("bind=0 tx_wires=1 rx_wires=1 fill=%u", fill);
		double start = now();

		context("fill %u, DC %u", fill, dc);
		enter_qpi_mode(chip, dc);
		EQ(rebind(chip), -ENODEV);
		CHECK(now() - start < 5);
		chips_remove();
	}
}

/* The request has failed with its erase in flight, so the driver first waits for that. */
TEST(qpi_mode_does_not_pass_for_the_driver_s_own_erase, P51245G)
{
	for (uint32_t fill = 1; fill <= 40; fill++) {
		struct chip *chip = chip_new("fill=%u", fill);
		double start = now();

		context("fill %u", fill);
		mx_start_job(&chip->core, chip->core.part->erase[MX_ERASE_4K]);
		mx_need_recovery(&chip->core);
		enter_qpi_mode(chip, 0);
		CHECK(reads_true(chip, 0, 64));
		CHECK(now() - start < 1);
		chips_remove();
	}
}

TEST(continuous_read_ends_on_a_chip_that_needs_a_run_of_ones, HAS_QUAD | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("status=0x40 commands_end_continuous=0");

	leave_in(chip, B(CONTINUOUS));
	chip->may_violate = true;
	OK(rebind(chip));
	LOGGED("found in continuous read mode");
	exercise(chip, 0);
}
