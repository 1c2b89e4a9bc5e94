// SPDX-License-Identifier: GPL-2.0
/* mxnor: show and provision the protection of Macronix SPI NOR flash. */

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tool.h"

/* The options that a command takes; those without JSON change the chip. */
enum {
	JSON = 1 << 0,
	YES = 1 << 1,
	ONE_TIME = 1 << 2,
	PASSWORD = 1 << 3,
};

static const struct command {
	const char *name;
	const char *args;
	int min_args;
	int max_args;
	unsigned int options;
	uint32_t feature;
	void (*run)(struct chip *chip, const struct options *options);
	const char *help;
} commands[] = {
	{ "info", "", 0, 0, JSON, 0, cmd_info, "show the part, its modes and its state" },
	{ "map", "", 0, 0, JSON, 0, cmd_map, "show what protects each range" },
	{ "protect", "[RANGE]", 0, 1, 0, MXNOR_FEATURE_SPB, cmd_protect, "set SPBs" },
	{ "unprotect", "[RANGE]", 0, 1, 0, MXNOR_FEATURE_SPB, cmd_unprotect,
	  "clear SPBs, and keep the others" },
	{ "unprotect-all", "", 0, 0, 0, MXNOR_FEATURE_SPB, cmd_unprotect_all, "clear every SPB" },
	{ "freeze", "", 0, 0, 0, MXNOR_FEATURE_FREEZE, cmd_freeze,
	  "freeze the SPBs until reset" },
	{ "unlock", "", 0, 0, PASSWORD, MXNOR_FEATURE_PASSWORD, cmd_unlock,
	  "thaw the SPBs with the password" },
	{ "srwd", "on|off", 1, 1, 0, 0, cmd_srwd, "let WP# lock the status register" },
	{ "fast-boot", "", 0, 0, JSON, MXNOR_FEATURE_FAST_BOOT, cmd_fast_boot,
	  "show the fast boot register" },
	{ "fast-boot-set", "ADDRESS [CLOCKS]", 1, 2, YES, MXNOR_FEATURE_FAST_BOOT,
	  cmd_fast_boot_set, "turn fast boot on" },
	{ "fast-boot-erase", "", 0, 0, 0, MXNOR_FEATURE_FAST_BOOT, cmd_fast_boot_erase,
	  "turn fast boot off" },
	{ "factory-mode", "", 0, 0, YES, MXNOR_FEATURE_FACTORY_MODE, cmd_factory_mode,
	  "program and erase faster, until unbind" },
	{ "wpsel", "", 0, 0, ONE_TIME, MXNOR_FEATURE_WPSEL, cmd_wpsel,
	  "switch to individual protection" },
	{ "tb", "", 0, 0, ONE_TIME, MXNOR_FEATURE_TB, cmd_tb, "make BP count from the bottom" },
	{ "solid-mode", "", 0, 0, ONE_TIME, MXNOR_FEATURE_FREEZE, cmd_solid_mode,
	  "rule out password mode" },
	{ "password-mode", "", 0, 0, ONE_TIME | PASSWORD, MXNOR_FEATURE_PASSWORD,
	  cmd_password_mode, "guard the SPBs with a password" },
	{ "freeze-forever", "", 0, 0, ONE_TIME, MXNOR_FEATURE_FREEZE_FOREVER, cmd_freeze_forever,
	  "freeze the SPBs for good" },
};

static void list_commands(unsigned int one_time)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if ((commands[i].options & ONE_TIME) == one_time)
			printf("  %s %-*s %s\n", commands[i].name,
			       31 - (int)strlen(commands[i].name), commands[i].args,
			       commands[i].help);
}

static void usage(void)
{
	puts("usage: mxnor COMMAND /dev/mtdX [ARGUMENTS] [OPTIONS]\n\nCommands:");
	list_commands(0);
	puts("\nOne-time commands, which only explain themselves without --irreversible:");
	list_commands(ONE_TIME);
	puts("\nOptions:\n"
	     "  --json                 print JSON (info, map, fast-boot)\n"
	     "  --yes                  go ahead (fast-boot-set, factory-mode)\n"
	     "  --irreversible=PART    go ahead with a one-time command, on a chip of that name\n"
	     "  --password-file=FILE   read 16 hex digits from FILE instead of asking\n"
	     "  --password-fd=N        the same, from a descriptor\n\n"
	     "RANGE is a partition's name, or OFFSET+LENGTH within the device, such as\n"
	     "0x10000+64K. Without it, the whole device is meant. See mxnor(8).");
}

/* Returns which kinds of option were given. */
static unsigned int parse_options(int argc, char **argv, struct options *options)
{
	static const struct option known[] = {
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ "yes", no_argument, NULL, 'y' },
		{ "irreversible", required_argument, NULL, 'i' },
		{ "password-file", required_argument, NULL, 'f' },
		{ "password-fd", required_argument, NULL, 'd' },
		{ NULL, 0, NULL, 0 }
	};
	uint32_t fd;
	int letter;

	opterr = 0;
	while ((letter = getopt_long(argc, argv, "h", known, NULL)) != -1) {
		switch (letter) {
		case 'h':
			usage();
			exit(EXIT_DONE);
		case 'j':
			options->json = true;
			break;
		case 'y':
			options->yes = true;
			break;
		case 'i':
			options->irreversible = optarg;
			break;
		case 'f':
			options->password_file = optarg;
			break;
		case 'd':
			if (!parse_number(optarg, &fd) || fd > INT_MAX)
				fail(EXIT_USAGE, "--password-fd takes a descriptor's number");
			options->password_fd = fd;
			break;
		default:
			/* The value is left out, in case someone tried to pass a password. */
			fail(EXIT_USAGE, "'%.*s' is unknown or lacks its value; see 'mxnor --help'",
			     (int)strcspn(argv[optind - 1], "="), argv[optind - 1]);
		}
	}
	if (options->password_file && options->password_fd >= 0)
		fail(EXIT_USAGE, "give --password-file or --password-fd, not both");

	return (options->json ? JSON : 0) | (options->yes ? YES : 0) |
	       (options->irreversible ? ONE_TIME : 0) |
	       (options->password_file || options->password_fd >= 0 ? PASSWORD : 0);
}

static const struct command *find_command(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i].name))
			return &commands[i];

	fail(EXIT_USAGE, "no command '%s'; see 'mxnor --help'", name);
}

int main(int argc, char **argv)
{
	struct options options = { .password_fd = -1 };
	unsigned int given = parse_options(argc, argv, &options);
	const struct command *command;
	struct chip chip;

	if (optind == argc)
		fail(EXIT_USAGE, "name a command and a device; see 'mxnor --help'");
	command = find_command(argv[optind]);

	options.n_args = argc - optind - 2;
	if (options.n_args < command->min_args || options.n_args > command->max_args)
		fail(EXIT_USAGE, "usage: mxnor %s /dev/mtdX %s", command->name, command->args);
	options.args = argv + optind + 2;
	if (given & ~command->options)
		fail(EXIT_USAGE, "'%s' does not take that option; see 'mxnor --help'",
		     command->name);

	chip_open(&chip, argv[optind + 1], !(command->options & JSON));
	if (command->feature & ~chip.info.features)
		fail_ioctl(&chip, 0, EOPNOTSUPP);
	command->run(&chip, &options);
	if (fflush(stdout))
		fail(EXIT_CHIP, "cannot write the output: %s", strerror(errno));

	return EXIT_DONE;
}
