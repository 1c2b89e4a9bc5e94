// SPDX-License-Identifier: GPL-2.0
/* mxnor: show and provision the protection of Macronix SPI NOR flash. */

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "descriptors.h"
#include "tool.h"

/* The options that a command takes. */
enum {
	JSON = 1 << 0,
	YES = 1 << 1,
	ONE_TIME = 1 << 2,
	PASSWORD = 1 << 3,
	IMAGE = 1 << 4,
	SERIAL = 1 << 5,
	SEAL = 1 << 6,
	ALSO_PROTECT = 1 << 7,
	NO_SPBS = 1 << 8,
};

static const struct command {
	const char *name;
	const char *args;
	int min_args;
	int max_args;
	enum access access;
	unsigned int options;
	uint32_t feature;
	void (*run)(struct chip *chip, const struct options *options);
	const char *help;
} commands[] = {
	{ "info", "", 0, 0, LOOK, JSON, 0, cmd_info, "show the part, its modes and its state" },
	{ "map", "", 0, 0, LOOK, JSON, 0, cmd_map, "show what protects each range" },
	{ "identify", "", 0, 0, SYSFS_ONLY, 0, 0, cmd_identify,
	  "compare any SPI NOR chip with the known parts" },
	{ "health", "", 0, 0, SYSFS_ONLY, JSON, 0, cmd_health,
	  "show failures and the slowest operations" },
	{ "verify", "[RANGE]", 0, 1, LOOK_AT_REST, IMAGE | SERIAL, 0, cmd_verify,
	  "check the seal, the image and the serial" },
	{ "update", "[RANGE]", 0, 1, CHANGE, IMAGE | PASSWORD | ALSO_PROTECT, 0, cmd_update,
	  "replace the image in a protected range" },
	{ "protect", "[RANGE]", 0, 1, CHANGE, 0, MXNOR_FEATURE_SPB, cmd_protect, "set SPBs" },
	{ "unprotect", "[RANGE]", 0, 1, CHANGE, 0, MXNOR_FEATURE_SPB, cmd_unprotect,
	  "clear SPBs, and keep the others" },
	{ "unprotect-all", "", 0, 0, CHANGE, 0, MXNOR_FEATURE_SPB, cmd_unprotect_all,
	  "clear every SPB" },
	{ "freeze", "", 0, 0, CHANGE, 0, MXNOR_FEATURE_FREEZE, cmd_freeze,
	  "freeze the SPBs until reset" },
	{ "unlock", "", 0, 0, CHANGE, PASSWORD, MXNOR_FEATURE_PASSWORD, cmd_unlock,
	  "thaw the SPBs with the password" },
	{ "srwd", "on|off", 1, 1, CHANGE, 0, 0, cmd_srwd, "let WP# lock the status register" },
	{ "fast-boot", "", 0, 0, LOOK, JSON, MXNOR_FEATURE_FAST_BOOT, cmd_fast_boot,
	  "show the fast boot register" },
	{ "fast-boot-set", "ADDRESS [CLOCKS]", 1, 2, CHANGE, YES, MXNOR_FEATURE_FAST_BOOT,
	  cmd_fast_boot_set, "turn fast boot on" },
	{ "fast-boot-erase", "", 0, 0, CHANGE, 0, MXNOR_FEATURE_FAST_BOOT, cmd_fast_boot_erase,
	  "turn fast boot off" },
	{ "factory-mode", "", 0, 0, CHANGE, YES, MXNOR_FEATURE_FACTORY_MODE, cmd_factory_mode,
	  "program and erase faster, until unbind" },
	{ "provision", "[RANGE]", 0, 1, CHANGE, ONE_TIME | JSON | PASSWORD | IMAGE | SERIAL | SEAL,
	  0, cmd_provision, "write an image and a serial, and seal them" },
	{ "wpsel", "", 0, 0, CHANGE, ONE_TIME, MXNOR_FEATURE_WPSEL, cmd_wpsel,
	  "switch to individual protection" },
	{ "tb", "", 0, 0, CHANGE, ONE_TIME, MXNOR_FEATURE_TB, cmd_tb,
	  "make BP count from the bottom" },
	{ "solid-mode", "", 0, 0, CHANGE, ONE_TIME, MXNOR_FEATURE_FREEZE, cmd_solid_mode,
	  "rule out password mode" },
	{ "password-mode", "", 0, 0, CHANGE, ONE_TIME | PASSWORD, MXNOR_FEATURE_PASSWORD,
	  cmd_password_mode, "guard the SPBs with a password" },
	{ "freeze-forever", "", 0, 0, CHANGE, ONE_TIME | NO_SPBS, MXNOR_FEATURE_FREEZE_FOREVER,
	  cmd_freeze_forever, "freeze the SPBs for good" },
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
	     "                         (also health, provision)\n"
	     "  --yes                  go ahead (fast-boot-set, factory-mode)\n"
	     "  --irreversible=PART    go ahead with a one-time command, on a chip of that name\n"
	     "  --password-file=FILE   read 16 hex digits from FILE instead of asking\n"
	     "  --password-fd=N        the same, from a descriptor\n"
	     "  --image=FILE           what the range is to hold (provision, update, verify)\n"
	     "  --serial=TEXT          the serial number in the OTP area (provision, verify)\n"
	     "  --seal=HOW             password, forever or none (provision)\n"
	     "  --also-protect=RANGE   another range that must end up protected (update)\n"
	     "  --no-spbs              go ahead although no SPB is set (freeze-forever)\n\n"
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
		{ "image", required_argument, NULL, 'I' },
		{ "serial", required_argument, NULL, 's' },
		{ "seal", required_argument, NULL, 'S' },
		{ "also-protect", required_argument, NULL, 'a' },
		{ "no-spbs", no_argument, NULL, 'n' },
		/* As a short form it would now be ambiguous. */
		{ "i", required_argument, NULL, 'i' },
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
		case 'I':
			options->image = optarg;
			break;
		case 's':
			options->serial = optarg;
			break;
		case 'S':
			options->seal = optarg;
			break;
		case 'a':
			if (options->n_also_protect == ARRAY_SIZE(options->also_protect))
				fail(EXIT_USAGE, "--also-protect is given too often");
			options->also_protect[options->n_also_protect++] = optarg;
			break;
		case 'n':
			options->no_spbs = true;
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
	       (has_password_option(options) ? PASSWORD : 0) | (options->image ? IMAGE : 0) |
	       (options->serial ? SERIAL : 0) | (options->seal ? SEAL : 0) |
	       (options->n_also_protect ? ALSO_PROTECT : 0) | (options->no_spbs ? NO_SPBS : 0);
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
	const struct command *command;
	struct chip chip = { 0 };
	unsigned int given;

	reserve_standard_descriptors();
	given = parse_options(argc, argv, &options);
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

	chip.device = argv[optind + 1];
	if (command->access != SYSFS_ONLY)
		chip_open(&chip, command->access);
	if (command->feature & ~chip.info.features)
		fail_ioctl(&chip, 0, EOPNOTSUPP);
	command->run(&chip, &options);
	if (fflush(stdout))
		fail(EXIT_CHIP, "cannot write the output: %s", strerror(errno));

	return EXIT_DONE;
}
