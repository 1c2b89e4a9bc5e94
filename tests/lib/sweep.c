// SPDX-License-Identifier: GPL-2.0
/*
 * After each fault, the result must be an error or right, nothing one-time may have
 * happened unasked, no protection may be lost, and the next request must work.
 *
 * With EVERY=1, each kind of fault is tried at each transfer. Otherwise a very short
 * operation gets that, and a longer one gets one kind at each transfer, in a seeded
 * turn. Those that walk all units make thousands of like transfers, of which the ends
 * and a seeded sample are tried; WALKS=0 keeps that sampling under EVERY=1.
 */

#include "sweep.h"

#define VERY_SHORT	8
#define SHORT		160
#define ENDS		24
#define BETWEEN		24

enum harm {
	NOTICED,	/* the driver can tell, and must send nothing wrong */
	CONFUSED,	/* the driver is misled, so right commands can be violations */
	RESET,
	SILENCED,
};

static const struct fault {
	const char *name, *knob;
	enum harm harm;
	const char *option;
	unsigned int value, idle_lines;
} faults[] = {
	{ "a failed transfer", "fail_transfer", NOTICED, "fail_late", 0, 15 },
	{ "a failure after it was heard", "fail_transfer", NOTICED, "fail_late", 1, 15 },
	{ "a read of FFh", "float_read", NOTICED, "float_value", 0xff, 15 },
	{ "a read of 00h", "float_read", CONFUSED, "float_value", 0x00, 15 },
	{ "a miss, lines high", "miss_transfer", CONFUSED, NULL, 0, 15 },
	{ "a miss, lines low", "miss_transfer", CONFUSED, NULL, 0, 0 },
	{ "a reset", "reset_transfer", RESET, "reset_deaf", 0, 15 },
	{ "a deafening reset, lines high", "reset_transfer", RESET, "reset_deaf", 1, 15 },
	{ "a deafening reset, lines low", "reset_transfer", RESET, "reset_deaf", 1, 0 },
	{ "silence, lines high", "silent_transfer", SILENCED, NULL, 0, 15 },
	{ "silence, lines low", "silent_transfer", SILENCED, NULL, 0, 0 },
};

struct before {
	long config;
	uint8_t otp[512], boot[512];
};

static bool counts_register_reads(const struct fault *fault)
{
	return !strcmp(fault->knob, "float_read");
}

/* A sector that every scenario leaves protected, where the part has room for one. */
static void set_guard(struct chip *chip)
{
	if (!(state(chip, "security") & 0x80))
		return;

	/* The quick way to open the chip; the driver then learns of the units in use. */
	send_write(chip, "98");
	OK(unlock(chip, 0, 128 * K));
	OK(lock(chip, part->size - 4 * K, 4 * K));
}

static void check_unharmed(struct chip *chip, const struct scenario *s,
			   const struct before *before, enum harm harm)
{
	static const unsigned int one_time[] = { 0x68, 0x2f, 0x2c, 0x28 };
	const char *view = state_text(chip, "boot_rom");

	CHECK(strcmp(view, "otp") && strcmp(view, "suspended"));
	CHECK(!is(HAS_BP_LEVELS) || lock_at(chip, part->size - 1) != '.' ||
	      s->one_time[0] == 0x01);
	EACH(opcode, one_time)
		CHECK(*opcode == s->one_time[0] || *opcode == s->one_time[1] ||
		      !sent(chip, *opcode));
	if (s->one_time[0] != 0x01)
		EQ(state(chip, "config") & 8, before->config & 8);
	if (s->one_time[0] == 0x02)
		CHECK(holds(chip, 0, before->boot, sizeof(before->boot)));
	else if (is(HAS_OTP))
		CHECK(!memcmp(otp_cells(chip), before->otp, sizeof(before->otp)));
	if (s->only_reads)
		EQ(sent(chip, 0x02) + sent(chip, 0x12) + sent(chip, 0x38) + sent(chip, 0x3e), 0);
	if (harm != RESET)
		EQ(state(chip, "aborted"), 0);
	if (!s->blind)
		EQ(state(chip, "unlisted"), 0);
}

static struct chip *set_up(const struct scenario *s, struct chip **current, struct before *before)
{
	struct chip *chip = chip_new("%s", is(HAS_BP_LEVELS) ? s->spec : "");

	*current = chip;
	knob(chip, "time_percent", 20);
	set_guard(chip);
	if (s->prepare)
		s->prepare();
	control(chip, "clear");
	chip->one_time = s->one_time[0] ? -1 : 0;

	before->config = state(chip, "config");
	memcpy(before->boot, cells(chip, 0, sizeof(before->boot)), sizeof(before->boot));
	if (is(HAS_OTP))
		memcpy(before->otp, otp_cells(chip), sizeof(before->otp));

	return chip;
}

/* Returns how many of the transfers that @fault counts the operation made. */
static unsigned int trial(const struct scenario *s, struct chip **current,
			  const struct fault *fault, unsigned int n)
{
	struct before before;
	struct chip *chip = set_up(s, current, &before);
	long count = 0;
	int ret;

	chip->may_violate = s->blind || fault->harm != NOTICED;
	if (fault->option)
		knob(chip, fault->option, fault->value);
	if (fault->idle_lines != 15)
		knob(chip, "idle_lines", fault->idle_lines);

	knob(chip, fault->knob, n);
	ret = s->run();
	if (!n)
		count = state(chip, counts_register_reads(fault) ? "register_reads" : "transfers");
	knob(chip, fault->knob, 0);

	/* A silent chip cannot be repaired, and a reset may come after the last look. */
	if (fault->harm == SILENCED)
		knob(chip, "silent", 0);
	if (fault->harm >= RESET && *chip->dev)
		CHECK(is_locked(chip, 0, 4 * K) >= 0);

	CHECK(ret ? n : s->done());
	check_unharmed(chip, s, &before, fault->harm);
	if (ret) {
		OK(s->run());
		CHECK(s->done());
	}
	CHECK(!*chip->dev || reads_true(chip, 8 * K, 64));
	chips_remove();

	return count;
}

static bool is_chosen(const struct scenario *s, const struct fault *fault, unsigned int n,
		      unsigned int total)
{
	bool every = setting("EVERY", 0);
	uint32_t seed = setting("SEED", 1) * 7919 + n;

	/* No driver can tell a reset in its last transfer from one just after the request. */
	if (s->undone_by_reset && fault->harm == RESET && n == total && !fault->idle_lines)
		return false;

	if (total > SHORT && n > ENDS && n + ENDS <= total &&
	    (!every || !setting("WALKS", 1) || s->repeats_a_walk) && next(&seed, total) >= BETWEEN)
		return false;
	if (every)
		return true;
	if (total > VERY_SHORT && (n + setting("SEED", 1)) % ARRAY_SIZE(faults) != fault - faults)
		return false;

	seed += fault - faults;

	return next(&seed, 100) < scaled(100);
}

void sweep(const struct scenario *s, struct chip **current)
{
	unsigned int totals[2] = { 0 }, trials = 0, points = 0;

	EACH(fault, faults) {
		unsigned int *total = &totals[counts_register_reads(fault)];

		context("no fault");
		if (!*total)
			*total = trial(s, current, fault, 0);
		points += *total;

		for (unsigned int n = 1; n <= *total; n++) {
			if (!is_chosen(s, fault, n, *total))
				continue;
			context("%s at %u of %u", fault->name, n, *total);
			trial(s, current, fault, n);
			trials++;
		}
	}
	printf("# %u of %u faults\n", trials, points);
}
