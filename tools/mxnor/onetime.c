// SPDX-License-Identifier: GPL-2.0
/* The commands that cannot be undone. Without --irreversible they only explain. */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>

#include "tool.h"

struct step {
	unsigned long request;
	uint32_t key;
	uint32_t state;		/* set once it is done */
	uint32_t rival;		/* a state that rules it out */
	bool about_spbs;
	bool lists_spbs;
	const char *done;
	const char *cost;
};

static void check_possible(const struct chip *chip, const struct step *step)
{
	if (step->about_spbs && !(chip->info.state & MXNOR_STATE_WPSEL))
		fail_ioctl(chip, step->request, EPROTO);
	if (chip->info.state & step->rival)
		fail_ioctl(chip, step->request, EEXIST);
}

static struct mxnor_consent get_consent(struct chip *chip, const struct options *options,
					const struct step *step)
{
	struct mxnor_consent consent = { .key = step->key };

	check_possible(chip, step);
	if (!options->irreversible) {
		printf("This cannot be undone on %s (%s).\n%s\n", chip->spi, chip->info.part,
		       step->cost);
		if (step->lists_spbs) {
			puts("SPBs now protect these ranges, and no others:");
			chip_read_map(chip);
			print_spbs(chip, "  ");
		}
		fail(EXIT_UNCONFIRMED, "nothing was changed; add --irreversible=%s to go ahead",
		     chip->info.part);
	}
	if (strcasecmp(options->irreversible, chip->info.part))
		fail(EXIT_USAGE, "the chip is %s, not %s; check the board and the device",
		     chip->info.part, options->irreversible);

	memcpy(consent.part, chip->info.part, sizeof(consent.part));

	return consent;
}

static void take_step(struct chip *chip, const struct options *options, const struct step *step)
{
	if (!(chip->info.state & step->state)) {
		struct mxnor_consent consent = get_consent(chip, options, step);

		chip_ioctl(chip, step->request, &consent);
	}
	puts(step->done);
}

void cmd_wpsel(struct chip *chip, const struct options *options)
{
	take_step(chip, options, &(struct step){
		.request = MXNOR_SET_WPSEL, .key = MXNOR_KEY_WPSEL, .state = MXNOR_STATE_WPSEL,
		.done = "the chip uses individual protection",
		.cost = "WPSEL replaces the BP bits with a lock per sector or block. From then on\n"
			"the chip powers up fully locked: a boot loader that writes to it, even to\n"
			"save its environment, must unlock first. Linux unlocks it all at probe, so\n"
			"a present BP lock lasts only until then. Only SPBs, which MX25L25835E\n"
			"lacks, protect across that.",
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
		.done = "the SPBs are frozen for good",
		.cost = "No SPB can ever be set or cleared again, so what they protect can never\n"
			"be updated. There is no password and no reset for this.",
	});
}

/* On a sealed chip the driver only checks the password, so a rerun proves it. */
void cmd_password_mode(struct chip *chip, const struct options *options)
{
	static const struct step step = {
		.request = MXNOR_PASSWORD_MODE, .key = MXNOR_KEY_PASSWORD_MODE,
		.rival = MXNOR_STATE_SOLID_MODE, .about_spbs = true, .lists_spbs = true,
		.cost = "The SPBs will be frozen now and after every reset, until the password is\n"
			"given. It cannot be changed or read back: lose it, and what they protect\n"
			"can never be updated.",
	};
	struct mxnor_seal seal = { 0 };
	int error;

	if (chip->info.state & MXNOR_STATE_PASSWORD_MODE && !options->irreversible) {
		puts("the chip is in password mode already; the password was not checked");
		return;
	}

	seal.consent = get_consent(chip, options, &step);
	read_password(options, true, seal.password.bytes);
	error = ioctl(chip->fd, step.request, &seal) ? errno : 0;
	explicit_bzero(&seal, sizeof(seal));
	if (error == EINVAL)
		fail(EXIT_USAGE, "the chip takes all ones for no password; choose another");
	if (error)
		fail_ioctl(chip, step.request, error);
	puts("the chip is in password mode, and the SPBs are frozen");
}
