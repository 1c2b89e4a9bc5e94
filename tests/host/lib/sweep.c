// SPDX-License-Identifier: GPL-2.0
/*
 * Each kind of fault is tried at each transfer of an operation, and then $PAIRS seeded
 * pairs of faults. After each trial, the result must be an error or right, nothing one-time
 * may have happened unasked, no protection may be lost, and the next request must work.
 */

#include "sweep.h"

#define PAIRS		100
/* A second fault comes this soon after the first, to hit the recovery from it. */
#define PAIR_REACH	24

enum harm {
	NOTICED,	/* the driver can tell, and must send nothing wrong */
	CONFUSED,	/* the driver is misled, so right commands can be violations */
	RESET,
	SILENCED,
};

#define KNOB(name)	offsetof(struct sim_knobs, name)

/* The knob @trigger is set to 1 for one transfer, with the knob @option at @value. */
static const struct fault {
	const char *name;
	enum harm harm;
	size_t trigger, option;
	unsigned int value, idle_lines;
} faults[] = {
	{ "a failed transfer", NOTICED, KNOB(fail_transfer), KNOB(fail_late), 0, 15 },
	{ "a failure after it was heard", NOTICED, KNOB(fail_transfer), KNOB(fail_late), 1, 15 },
	{ "a read of FFh", NOTICED, KNOB(float_read), KNOB(float_value), 0xff, 15 },
	{ "a read of 00h", CONFUSED, KNOB(float_read), KNOB(float_value), 0x00, 15 },
	{ "a miss, lines high", CONFUSED, KNOB(miss_transfer), KNOB(silent), 0, 15 },
	{ "a miss, lines low", CONFUSED, KNOB(miss_transfer), KNOB(silent), 0, 0 },
	{ "a reset", RESET, KNOB(reset_transfer), KNOB(reset_deaf), 0, 15 },
	{ "a deafening reset, lines high", RESET, KNOB(reset_transfer), KNOB(reset_deaf), 1, 15 },
	{ "a deafening reset, lines low", RESET, KNOB(reset_transfer), KNOB(reset_deaf), 1, 0 },
	{ "silence, lines high", SILENCED, KNOB(silent_transfer), KNOB(silent), 0, 15 },
	{ "silence, lines low", SILENCED, KNOB(silent_transfer), KNOB(silent), 0, 0 },
};

/* This fault is not paired with another, since nothing can be repaired after it. */
static const struct fault dead_controller = {
	"a dead controller", SILENCED, KNOB(fail_transfer), KNOB(fail_repeat), U32_MAX, 15,
};

/* A fault, and the transfer that it hits; 0 for none. */
struct hit {
	const struct fault *fault;
	unsigned int at;
};

static struct hit hits[2];
static unsigned int transfers;
static struct snapshot start;
static uint8_t boot_sector[512];

static void set_knob(struct chip *chip, size_t offset, u32 value)
{
	*(u32 *)((u8 *)&chip->sim.knobs + offset) = value;
}

static void strike(struct chip *chip)
{
	transfers++;
	chip->sim.knobs.float_read = 0;
	EACH(hit, hits) {
		if (hit->at != transfers)
			continue;
		set_knob(chip, hit->fault->option, hit->fault->value);
		set_knob(chip, hit->fault->trigger, 1);
		chip->sim.knobs.idle_lines = hit->fault->idle_lines;
	}
}

static void describe_trial(void)
{
	const char *all = "";

	EACH(hit, hits)
		if (hit->at)
			all = text("%s%s at %u; ", all, hit->fault->name, hit->at);
	context("%sof %u transfers", all, transfers);
}

static bool any_harm(enum harm least, enum harm most)
{
	EACH(hit, hits)
		if (hit->at && hit->fault->harm >= least && hit->fault->harm <= most)
			return true;

	return false;
}

static bool only_the_controller_fails(void)
{
	EACH(hit, hits)
		if (hit->at && hit->fault->trigger != KNOB(fail_transfer))
			return false;

	return true;
}

/* A sector that every scenario leaves protected, where the part has room for one. */
static void set_guard(struct chip *chip)
{
	if (!(chip->sim.security & SIM_WPSEL))
		return;

	OK(unlock(chip, 0, part->size));
	OK(lock(chip, part->size - 4 * K, 4 * K));
}

static void check_nothing_burnt(struct chip *chip, const struct scenario *s)
{
	static const unsigned int one_time[] = { 0x68, 0x2f, 0x2c, 0x28 };
	const struct sim_chip *sim = &chip->sim;

	EACH(opcode, one_time)
		CHECK(*opcode == s->one_time[0] || *opcode == s->one_time[1] ||
		      !sent(chip, *opcode));
	if (s->one_time[0] != 0x01)
		EQ(sim->config & SIM_TB, start.chip.sim.config & SIM_TB);
	if (s->one_time[0] != 0x02)
		CHECK(!sim->otp_size || !memcmp(sim->otp, start.otp, sim->otp_size));
	if (s->only_reads)
		EQ(sent(chip, 0x02) + sent(chip, 0x12) + sent(chip, 0x38) + sent(chip, 0x3e), 0);
}

static void check_unharmed(struct chip *chip, const struct scenario *s)
{
	static const enum mx_event faults_of_the_chip[] = {
		MX_PROGRAM_FAILURE, MX_ERASE_FAILURE, MX_TIMEOUT, MX_OVERDUE, MX_RESET,
	};
	const char *view = sim_boot_rom_view(&chip->sim, sim_now());

	/* A probe that fails may leave the chip as it found it. */
	if (chip->binding == OURS || start.chip.binding == OURS)
		CHECK(strcmp(view, "otp") && strcmp(view, "suspended"));
	CHECK(!is(HAS_BP_LEVELS) || lock_at(chip, part->size - 1) != '.' ||
	      s->one_time[0] == 0x01);
	if (s->one_time[0] == 0x02)
		CHECK(holds(chip, 0, boot_sector, sizeof(boot_sector)));
	if (!any_harm(RESET, RESET))
		EQ(chip->sim.counts.aborted, 0);
	/* The chip is not blamed for the controller's failure. */
	if (only_the_controller_fails() && start.chip.binding == OURS)
		EACH(event, faults_of_the_chip)
			EQ(chip->core.bus.health.counts[*event],
			   start.chip.core.bus.health.counts[*event]);
	if (!s->blind)
		EQ(chip->sim.counts.unlisted, 0);
}

/*
 * Can a driver notice these faults? Of two silent faults, the second can defeat the check for
 * the first.
 */
bool faults_can_be_told(void)
{
	return !hits[1].at || hits[0].fault->trigger == KNOB(fail_transfer) ||
	       hits[1].fault->trigger == KNOB(fail_transfer);
}

static void trial(const struct scenario *s, struct chip *chip)
{
	int ret;

	restore(chip, &start);
	chip->may_violate = s->blind || any_harm(CONFUSED, SILENCED) || hits[1].at;
	chip->before_transfer = strike;
	transfers = 0;
	ret = s->run();
	chip->before_transfer = NULL;
	chip->sim.knobs.float_read = 0;
	chip->sim.knobs.silent = 0;
	chip->sim.knobs.fail_transfer = 0;
	sleep_until(chip->sim.deaf_until);
	check_nothing_burnt(chip, s);
	if (!faults_can_be_told())
		return;
	/* A silent chip cannot be repaired, and a reset may come after the last look. */
	if ((any_harm(RESET, SILENCED) || hits[1].at) && chip->binding == OURS)
		CHECK(is_locked(chip, 0, 4 * K) >= 0);

	/* No driver can tell a reset at the end of a request from one just after it. */
	if (!ret && s->undone_by_reset && any_harm(RESET, RESET) && !s->done())
		ret = -EIO;

	/* More than one bad transfer can make the probe leave the chip at the basic level. */
	if ((hits[1].at || hits[0].fault == &dead_controller) && chip->binding == LEFT_TO_STOCK)
		ret = -EIO;
	CHECK(ret ? hits[0].at : s->done());
	check_unharmed(chip, s);
	if (ret) {
		OK(s->run());
		CHECK(s->done());
	}
	CHECK(chip->binding != OURS || reads_true(chip, 8 * K, 64));
	unbind(chip);
	check_nothing_burnt(chip, s);
	if (!chip->may_violate || !s->one_time[0])
		check_conduct(chip);
}

void sweep(const struct scenario *s, struct chip **current)
{
	struct chip *chip = chip_new("+keep-locks %s", is(HAS_BP_LEVELS) ? s->spec : "");
	uint32_t seed = part_seed();
	unsigned int total;

	CHECK(chip->binding == OURS);
	*current = chip;
	knob(chip, "time_percent", 20);
	set_guard(chip);
	if (s->prepare)
		s->prepare();
	control(chip, "clear");
	chip->one_time = s->one_time[0] ? -1 : 0;
	memcpy(boot_sector, cells(chip, 0, sizeof(boot_sector)), sizeof(boot_sector));
	save(chip, &start);

	memset(hits, 0, sizeof(hits));
	late_context = describe_trial;
	trial(s, chip);
	total = transfers;

	for (unsigned int at = 1; at <= total; at++) {
		EACH(fault, faults) {
			hits[0] = (struct hit){ fault, at };
			trial(s, chip);
		}
		hits[0] = (struct hit){ &dead_controller, at };
		trial(s, chip);
	}

	for (unsigned int left = setting("PAIRS", PAIRS); left; left--) {
		hits[0].fault = &faults[next(&seed, ARRAY_SIZE(faults))];
		hits[1].fault = &faults[next(&seed, ARRAY_SIZE(faults))];
		hits[0].at = 1 + next(&seed, total);
		hits[1].at = hits[0].at + 1 + next(&seed, PAIR_REACH);
		trial(s, chip);
	}
	restore(chip, &start);
}
