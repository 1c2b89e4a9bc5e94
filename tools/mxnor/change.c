// SPDX-License-Identifier: GPL-2.0
/* The chip's other settings that can be undone. */

#include <errno.h>
#include <strings.h>

#include "tool.h"

void cmd_freeze(struct chip *chip, const struct options *options)
{
	chip_ioctl(chip, MXNOR_FREEZE, NULL);
	puts(chip->info.state & MXNOR_STATE_PASSWORD_MODE ?
	     "the SPBs are frozen until the password is given" : "the SPBs are frozen until reset");
}

static bool parse_on_off(const char *word)
{
	if (strcmp(word, "on") && strcmp(word, "off"))
		fail(EXIT_USAGE, "say 'on' or 'off', not '%s'", word);

	return !strcmp(word, "on");
}

void cmd_srwd(struct chip *chip, const struct options *options)
{
	bool on = parse_on_off(options->args[0]);

	if (on && chip->info.features & MXNOR_FEATURE_SRWD && has_state(chip, MXNOR_STATE_QE))
		fail(EXIT_STATE, "QE is set, so WP# is a data line and SRWD would lock nothing");

	chip_ioctl(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ .value = on });
	printf("SRWD is %s\n", options->args[0]);
}

void cmd_fast_boot_set(struct chip *chip, const struct options *options)
{
	struct mxnor_value now, wanted = { 0 };
	uint32_t address, least = shortest_fast_boot(chip), clocks = least + MXNOR_FAST_BOOT_DELAY;
	bool absolute = *options->args[0] == '@';
	struct range within = absolute ? whole(chip) : chip->window;

	if (!parse_number(options->args[0] + absolute, &address) || address % 16 ||
	    address >= within.length)
		fail(EXIT_USAGE, "the address must be a multiple of 16 within %s",
		     absolute ? "the chip" : chip->device);
	if (options->n_args > 1 &&
	    (!parse_number(options->args[1], &clocks) || (clocks - least) & ~MXNOR_FAST_BOOT_DELAY))
		fail(EXIT_USAGE, "the delay must be %u, %u, %u or %u clocks", least, least + 2,
		     least + 4, least + 6);
	wanted.value = (within.offset + address) | MXNOR_FAST_BOOT_RESERVED | (clocks - least);

	chip_ioctl(chip, MXNOR_GET_FAST_BOOT, &now);
	if (now.value != wanted.value) {
		puts("With fast boot, the chip answers the first command after every reset with\n"
		     "array data. A boot ROM that does not expect this will not boot.");
		need_yes(options);
		chip_ioctl(chip, MXNOR_SET_FAST_BOOT, &wanted);
	}
	cmd_fast_boot(chip, options);
}

void cmd_fast_boot_erase(struct chip *chip, const struct options *options)
{
	chip_ioctl(chip, MXNOR_ERASE_FAST_BOOT, NULL);
	cmd_fast_boot(chip, options);
}

static void start_factory_mode(const struct chip *chip, const struct options *options)
{
	const char *grade = options->value[OPT_GRADE];
	bool fast_grade = grade && !strcasecmp(grade + (*grade == '-'), "08G");

	puts("Factory mode programs and erases faster, within these limits:\n"
	     "  - 20 to 45 degrees C, and a supply of 3.0 to 3.6 V.\n"
	     "  - At most 50 program and erase cycles.\n"
	     "  - No suspend: reads wait for each erase command.");
	if (chip->info.features & MXNOR_FEATURE_FACTORY_GRADE && !fast_grade)
		fail(grade ? EXIT_UNSUPPORTED : EXIT_UNCONFIRMED,
		     "only the -08G grade of %s has it, which the driver cannot tell; %s",
		     chip->info.part, "if the package says so, add --grade=08G");
	need_yes(options);
	chip_ioctl(chip, MXNOR_FACTORY_MODE, fast_grade ? (void *)MXNOR_GRADE_08G : NULL);
}

void cmd_factory_mode(struct chip *chip, const struct options *options)
{
	bool on = parse_on_off(options->args[0] ?: "on");

	if (!on)
		chip_ioctl(chip, MXNOR_END_FACTORY_MODE, NULL);
	else if (!has_state(chip, MXNOR_STATE_FACTORY_MODE))
		start_factory_mode(chip, options);
	puts(on ? "factory mode is on, until it is turned off or the driver is unbound" :
		  "factory mode is off");
}
