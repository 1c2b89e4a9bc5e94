// SPDX-License-Identifier: GPL-2.0
/* The commands that cannot be undone. Without --irreversible they only explain. */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>

#include "identity.h"
#include "tool.h"

const char wpsel_cost[] =
	"WPSEL replaces the BP bits with a lock per sector or block. From then on\n"
	"the chip powers up fully locked: a boot loader that writes to it, even to\n"
	"save its environment, must unlock first. Linux unlocks it all at probe, so\n"
	"a present BP lock lasts only until then. Only SPBs, which MX25L25835E\n"
	"lacks, protect across that.\n"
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
	const char *done;
	const char *cost;
};

/* @name is what the user takes the chip for. */
void check_part_name(const struct chip *chip, const char *name)
{
	const char *alias = part_alias(chip->info.part);

	if (strcasecmp(name, chip->info.part) && (!alias || strcasecmp(name, alias)))
		fail(EXIT_USAGE, "the chip is %s, not %s; check the board and the device",
		     chip->info.part, name);
}

struct mxnor_consent make_consent(const struct chip *chip, uint32_t key)
{
	struct mxnor_consent consent = { .key = key };

	memcpy(consent.part, chip->info.part, sizeof(consent.part));

	return consent;
}

void read_new_password(const struct options *options, uint8_t *password)
{
	read_password(options, true, password);
	if (is_all(password, MXNOR_PASSWORD_LEN, 0xff))
		fail(EXIT_USAGE, "the chip takes all ones for no password; choose another");
}

/* On a sealed chip the driver only checks the password, so a rerun proves it. */
void seal_with_password(const struct chip *chip, const uint8_t *password)
{
	struct mxnor_seal seal = { .consent = make_consent(chip, MXNOR_KEY_PASSWORD_MODE) };
	int error;

	memcpy(seal.password.bytes, password, MXNOR_PASSWORD_LEN);
	error = ioctl(chip->fd, MXNOR_PASSWORD_MODE, &seal) ? errno : 0;
	explicit_bzero(&seal, sizeof(seal));
	if (error)
		fail_ioctl(chip, MXNOR_PASSWORD_MODE, error);
}

static void check_some_spb(struct chip *chip)
{
	chip_read_map(chip);
	if (!chip_bytes_with(chip, (struct range){ 0, chip->info.size }, MXNOR_UNIT_SPB))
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
	if (!options->irreversible) {
		printf("This cannot be undone on %s (%s).\n%s\n", chip->spi, chip->info.part,
		       step->cost);
		if (step->lists_spbs) {
			puts("SPBs now protect these ranges, and no others:");
			chip_read_map(chip);
			print_spbs(stdout, chip, "  ");
		}
		fail(EXIT_UNCONFIRMED, "nothing was changed; add --irreversible=%s to go ahead",
		     chip->info.part);
	}
	check_part_name(chip, options->irreversible);
	if (step->needs_spbs && !options->no_spbs)
		check_some_spb(chip);
}

static void take_step(struct chip *chip, const struct options *options, const struct step *step)
{
	if (!(chip->info.state & step->state)) {
		struct mxnor_consent consent = make_consent(chip, step->key);

		need_consent(chip, options, step);
		chip_ioctl(chip, step->request, &consent);
	}
	puts(step->done);
}

void cmd_wpsel(struct chip *chip, const struct options *options)
{
	take_step(chip, options, &(struct step){
		.request = MXNOR_SET_WPSEL, .key = MXNOR_KEY_WPSEL, .state = MXNOR_STATE_WPSEL,
		.done = "the chip uses individual protection",
		.cost = wpsel_cost,
	});
}

void cmd_tb(struct chip *chip, const struct options *options)
{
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

	if (chip->info.state & MXNOR_STATE_PASSWORD_MODE && !options->irreversible) {
		puts("the chip is in password mode already; the password was not checked");
		return;
	}

	need_consent(chip, options, &step);
	read_new_password(options, secret());
	seal_with_password(chip, secret());
	puts("the chip is in password mode, and the SPBs are frozen");
}
