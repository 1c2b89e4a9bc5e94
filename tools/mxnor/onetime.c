// SPDX-License-Identifier: GPL-2.0
/* The commands that cannot be undone. Without --irreversible they only explain. */

#include <errno.h>
#include <strings.h>

#include "identity.h"
#include "tool.h"

const char wpsel_cost[] =
	"WPSEL replaces the BP bits with a lock per sector or block. From then on\n"
	"the chip powers up fully locked: a boot loader that writes to it, even to\n"
	"save its environment, must unlock first. Linux unlocks it all at probe, so\n"
	"a present BP lock lasts only until then. Only SPBs, on the parts that have\n"
	"them, protect across that.\n"
	"A kernel without this driver, such as a rescue or rollback image, does not\n"
	"unlock: it will silently lose every write.";

const char password_cost[] =
	"The SPBs will be frozen now and after every reset, until the password is\n"
	"given. It cannot be changed or read back: lose it, and what they protect\n"
	"can never be updated.";

const char forever_cost[] =
	"No SPB can ever be set or cleared again, so what they protect can never\n"
	"be updated. There is no password and no reset for this.";

struct step {
	unsigned long request;
	uint32_t key;
	uint32_t state;		/* set once it is done */
	uint32_t rival;		/* a state that rules it out */
	bool about_spbs;
	bool lists_spbs;
	bool needs_spbs;	/* without any, it is almost surely a mistake */
	bool tests_wp;
	const char *done;
	const char *cost;
};

static bool is_called(const char *part, const char *name)
{
	return !strcasecmp(name, part) || (part_alias(part) && !strcasecmp(name, part_alias(part)));
}

/* Both ways, so that a backup still fits once the board has named its part. */
bool is_part(const struct chip *chip, const char *name)
{
	return is_called(chip->info.part, name) || is_called(name, chip->info.part);
}

/* @name is what the user takes the chip for. */
void check_part_name(const struct chip *chip, const char *name)
{
	if (!is_part(chip, name))
		fail(EXIT_USAGE, "the chip is %s, not %s; check the board and the device",
		     chip->info.part, name);
}

struct mxnor_consent make_consent(const struct chip *chip, uint32_t key)
{
	struct mxnor_consent consent = { .key = key };

	memcpy(consent.part, chip->info.part, sizeof(consent.part));

	return consent;
}

static void check_some_spb(const struct chip *chip)
{
	if (!chip_bytes_with(chip, whole(chip), MXNOR_UNIT_SPB))
		fail(EXIT_UNCONFIRMED, "no SPB is set, and after this none ever could be; %s",
		     "run 'mxnor protect' first, or add --no-spbs");
}

static void check_possible(const struct chip *chip, const struct step *step)
{
	if (step->about_spbs && !(chip->info.state & MXNOR_STATE_WPSEL))
		fail_ioctl(chip, step->request, EPROTO);
	if (chip->info.state & step->rival)
		fail_ioctl(chip, step->request, EEXIST);
}

static void need_consent(struct chip *chip, const struct options *options, const struct step *step)
{
	check_possible(chip, step);
	if (step->lists_spbs)
		spbs_need_none_missing(chip);
	if (!options->value[OPT_IRREVERSIBLE]) {
		printf("This cannot be undone on %s (%s).\n%s\n", chip->spi, chip->info.part,
		       step->cost);
		if (step->lists_spbs) {
			puts("SPBs now protect these ranges, and no others:");
			print_runs(stdout, chip, MXNOR_UNIT_SPB, "  ");
		}
		fail(EXIT_UNCONFIRMED, "nothing was changed; add --irreversible=%s to go ahead",
		     chip->info.part);
	}
	check_part_name(chip, options->value[OPT_IRREVERSIBLE]);
	if (step->needs_spbs && !options->value[OPT_NO_SPBS])
		check_some_spb(chip);
}

static void take_step(struct chip *chip, const struct options *options, const struct step *step)
{
	if (!(chip->info.state & step->state)) {
		struct mxnor_consent consent = make_consent(chip, step->key);

		need_consent(chip, options, step);
		need_one_time(chip);
		if (step->tests_wp)
			wp_test(chip, options);
		chip_ioctl(chip, step->request, &consent);
	}
	puts(step->done);
}

void cmd_wpsel(struct chip *chip, const struct options *options)
{
	bool tests_wp = !has_state(chip, MXNOR_STATE_WPSEL) && wp_needs_test(chip, options);

	take_step(chip, options, &(struct step){
		.request = MXNOR_SET_WPSEL, .key = MXNOR_KEY_WPSEL, .state = MXNOR_STATE_WPSEL,
		.done = "the chip uses individual protection",
		.cost = tests_wp ? format_text("%s\n%s", wpsel_cost, wp_test_cost) : wpsel_cost,
		.tests_wp = tests_wp,
	});
}

/* What TB is set for: the range that was named, or else the partition at the bottom. */
static struct range to_be_locked(const struct chip *chip, const char *text)
{
	struct range first = whole(chip);
	size_t i;

	if (text || (!chip->window.offset && chip->window.length != chip->info.size))
		return chip_any_range(chip, text);

	for (i = 0; i < chip->n_mtds && !chip->mtds[i].range.offset; i++)
		if (chip->mtds[i].range.length < first.length)
			first = chip->mtds[i].range;

	return first;
}

static void check_tb_is_of_use(const struct chip *chip, const char *text)
{
	struct range range = to_be_locked(chip, text), cover = bp_cover(chip, true, range);

	if (has_state(chip, MXNOR_STATE_WPSEL))
		fail(EXIT_STATE, "the chip has WPSEL, so TB would change nothing");
	if (cover.length != range.length)
		fail(EXIT_STATE,
		     "even with TB, no BP level is just " RANGE_FORMAT
		     ". The nearest is " RANGE_FORMAT "; if that will do, name it after the device",
		     range.offset, range.length, cover.offset, cover.length);
}

void cmd_tb(struct chip *chip, const struct options *options)
{
	if (!has_state(chip, MXNOR_STATE_TB))
		check_tb_is_of_use(chip, options->args[0]);

	take_step(chip, options, &(struct step){
		.request = MXNOR_SET_TB, .key = MXNOR_KEY_TB, .state = MXNOR_STATE_TB,
		.done = "block protection counts from the bottom",
		.cost = "TB makes the BP bits protect from the bottom of the chip. They can then\n"
			"never protect the top alone.",
	});
}

void cmd_solid_mode(struct chip *chip, const struct options *options)
{
	take_step(chip, options, &(struct step){
		.request = MXNOR_SOLID_MODE, .key = MXNOR_KEY_SOLID_MODE,
		.state = MXNOR_STATE_SOLID_MODE, .rival = MXNOR_STATE_PASSWORD_MODE,
		.about_spbs = true,
		.done = "the chip is in solid mode",
		.cost = "Solid mode rules out password mode. Nobody can lock you out with a\n"
			"password, but root can change the SPBs after any reset.",
	});
}

void cmd_freeze_forever(struct chip *chip, const struct options *options)
{
	take_step(chip, options, &(struct step){
		.request = MXNOR_FREEZE_FOREVER, .key = MXNOR_KEY_FREEZE_FOREVER,
		.state = MXNOR_STATE_FROZEN_FOREVER, .about_spbs = true, .lists_spbs = true,
		.needs_spbs = true,
		.done = "the SPBs are frozen for good",
		.cost = forever_cost,
	});
}

void cmd_password_mode(struct chip *chip, const struct options *options)
{
	static const struct step step = {
		.request = MXNOR_PASSWORD_MODE, .key = MXNOR_KEY_PASSWORD_MODE,
		.rival = MXNOR_STATE_SOLID_MODE, .about_spbs = true, .lists_spbs = true,
		.cost = password_cost,
	};
	bool is_new = !has_state(chip, MXNOR_STATE_PASSWORD_MODE);

	if (is_new)
		need_consent(chip, options, &step);
	else if (options->value[OPT_IRREVERSIBLE])
		check_part_name(chip, options->value[OPT_IRREVERSIBLE]);

	password_read(chip, options, is_new);
	password_seal(chip);
	puts("the chip is in password mode, with that password, and the SPBs are frozen");
}
