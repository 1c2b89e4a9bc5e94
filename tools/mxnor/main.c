// SPDX-License-Identifier: GPL-2.0
/* mxnor: write, protect and provision Macronix SPI NOR flash. */

#include <errno.h>
#include <getopt.h>

#include "descriptors.h"
#include "job.h"
#include "text.h"

#define ONE_TIME	OPT(IRREVERSIBLE)
#define IMAGE		(OPT(IMAGE) | OPT(SHA256) | OPT(RAW))
#define JOB		(IMAGE | OPT(JSON) | OPT(BOARD) | OPT(KEEP_REST))
#define OTP		(OPT(SERIAL) | OPT(SET))
#define WRITES		OPT(IGNORE_READ_ONLY)

static const struct command {
	const char *name;
	const char *args;
	const char *help;
	void (*run)(struct chip *chip, const struct options *options);
	enum access access;
	int min_args;
	int max_args;
	uint32_t options;
	uint32_t feature;
	bool basic;			/* it works at the basic level too */
	bool record;			/* --json asks for the record of the run */
} commands[] = {
	{ "info", "", "show the part, its modes and its state", cmd_info, LOOK,
	  .options = OPT(JSON), .basic = true },
	{ "map", "", "show what protects each range", cmd_map, LOOK, .options = OPT(JSON) },
	{ "identify", "", "compare any SPI NOR chip with the known parts", cmd_identify,
	  SYSFS_ONLY },
	{ "health", "", "show failures and the slowest operations", cmd_health, SYSFS_ONLY,
	  .options = OPT(JSON) },
	{ "write", "[RANGE]", "write an image, as quickly as the chip can", cmd_write, CHANGE,
	  .max_args = 1, .options = IMAGE | WRITES | OPT(JSON) | OPT(ERASE_REST), .basic = true,
	  .record = true },
	{ "verify", "[RANGE]", "check the seal, the image and the serial", cmd_verify, LOOK_AT_REST,
	  .max_args = 1, .options = JOB | OTP | OPT(SEAL) | OPT(ALLOW_FAST_BOOT), .basic = true,
	  .record = true },
	{ "update", "[RANGE]", "replace the image in a protected range", cmd_update, CHANGE,
	  .max_args = 1, .options = JOB | WRITES | PASSWORD_OPTIONS | OPT(ALSO_PROTECT),
	  .record = true },
	{ "backup", "FILE", "save the array, its protection and the OTP area", cmd_backup,
	  LOOK_AT_REST, .min_args = 1, .max_args = 1 },
	{ "restore", "FILE", "put back the array and its protection", cmd_restore, CHANGE,
	  .min_args = 1, .max_args = 1,
	  .options = OPT(YES) | OPT(JSON) | WRITES | PASSWORD_OPTIONS, .record = true },
	{ "lock", "[RANGE]", "lock as flash_lock does, if read-only too", cmd_lock, CHANGE,
	  .max_args = 1 },
	{ "open", "[RANGE]", "undo 'lock'", cmd_open, CHANGE, .max_args = 1 },
	{ "protect", "[RANGE]", "set SPBs", cmd_protect, CHANGE, .max_args = 1,
	  .feature = MXNOR_FEATURE_SPB },
	{ "unprotect", "[RANGE]", "clear SPBs, and keep the others", cmd_unprotect, CHANGE,
	  .max_args = 1, .feature = MXNOR_FEATURE_SPB },
	{ "unprotect-all", "", "clear every SPB", cmd_unprotect_all, CHANGE,
	  .feature = MXNOR_FEATURE_SPB },
	{ "freeze", "", "freeze the SPBs until reset", cmd_freeze, CHANGE,
	  .feature = MXNOR_FEATURE_FREEZE },
	{ "unlock", "", "thaw the SPBs with the password", cmd_unlock, CHANGE,
	  .options = PASSWORD_OPTIONS, .feature = MXNOR_FEATURE_PASSWORD },
	{ "derive-password", "", "print a serial's password; takes no device", cmd_derive_password,
	  NO_DEVICE, .options = OPT(MASTER_KEY_FILE) | OPT(SERIAL) },
	{ "srwd", "on|off", "let WP# lock the status register", cmd_srwd, CHANGE, .min_args = 1,
	  .max_args = 1 },
	{ "fast-boot", "", "show the fast boot register", cmd_fast_boot, LOOK, .options = OPT(JSON),
	  .feature = MXNOR_FEATURE_FAST_BOOT },
	{ "fast-boot-set", "ADDRESS [CLOCKS]", "turn fast boot on", cmd_fast_boot_set, CHANGE,
	  .min_args = 1, .max_args = 2, .options = OPT(YES), .feature = MXNOR_FEATURE_FAST_BOOT },
	{ "fast-boot-erase", "", "turn fast boot off", cmd_fast_boot_erase, CHANGE,
	  .feature = MXNOR_FEATURE_FAST_BOOT },
	{ "factory-mode", "[on|off]", "program and erase faster", cmd_factory_mode, CHANGE,
	  .max_args = 1, .options = OPT(YES) | OPT(GRADE), .feature = MXNOR_FEATURE_FACTORY_MODE },
	{ "provision", "[RANGE]", "write images and OTP fields, and seal them", cmd_provision,
	  CHANGE, .max_args = 1, .record = true,
	  .options = ONE_TIME | JOB | OTP | WRITES | PASSWORD_OPTIONS | OPT(SEAL) |
		     OPT(WP_IS_HIGH) },
	{ "wpsel", "", "switch to individual protection", cmd_wpsel, CHANGE,
	  .options = ONE_TIME | OPT(WP_IS_HIGH), .feature = MXNOR_FEATURE_WPSEL },
	{ "tb", "[RANGE]", "make BP count from the bottom", cmd_tb, CHANGE, .max_args = 1,
	  .options = ONE_TIME, .feature = MXNOR_FEATURE_TB },
	{ "solid-mode", "", "rule out password mode", cmd_solid_mode, CHANGE, .options = ONE_TIME,
	  .feature = MXNOR_FEATURE_FREEZE },
	{ "password-mode", "", "guard the SPBs with a password", cmd_password_mode, CHANGE,
	  .options = ONE_TIME | PASSWORD_OPTIONS, .feature = MXNOR_FEATURE_PASSWORD },
	{ "freeze-forever", "", "freeze the SPBs for good", cmd_freeze_forever, CHANGE,
	  .options = ONE_TIME | OPT(NO_SPBS), .feature = MXNOR_FEATURE_FREEZE_FOREVER },
};

static void list_commands(uint32_t one_time)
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
	puts("usage: mxnor COMMAND DEVICE [ARGUMENTS] [OPTIONS]\n\nCommands:");
	list_commands(0);
	puts("\nOne-time commands, which only explain themselves without --irreversible:");
	list_commands(ONE_TIME);
	puts("\nOptions:");
	options_help();
	puts("\nDEVICE is /dev/mtdX or a partition's name. RANGE is a partition's name,\n"
	     "OFFSET+LENGTH within the device, or @OFFSET+LENGTH within the chip, such as\n"
	     "@0x10000+64K. Without it, the whole device is meant. A FILE may be '-'.\n"
	     "See mxnor(8).");
}

static const struct command *find_command(const char *name)
{
	const char *names[ARRAY_SIZE(commands) + 1] = { 0 };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(name, commands[i].name))
			return &commands[i];
		names[i] = commands[i].name;
	}

	fail(EXIT_USAGE, "no command '%s'; %s", name, hint(name, names) ?: "see 'mxnor --help'");
}

/* @words follow the command, and end with NULL. Returns the device, if they name one. */
static const char *take_arguments(const struct command *command, struct options *options,
				  char **words, int count)
{
	bool has_device = command->access != NO_DEVICE && (count || !options->value[OPT_BOARD]);

	options->n_args = count - has_device;
	if (options->n_args < command->min_args || options->n_args > command->max_args)
		fail(EXIT_USAGE, "usage: mxnor %s %s%s", command->name, has_device ? "DEVICE " : "",
		     command->args);
	if (options->n_args && options->value[OPT_BOARD])
		fail(EXIT_USAGE, "the board file names the ranges; give no RANGE beside it");
	options->args = words + has_device;

	return has_device ? words[0] : NULL;
}

static void run(struct options *options, char **words, int count)
{
	const struct command *command;
	static struct chip chip;
	const char *device;

	if (!count)
		fail(EXIT_USAGE, "%s", options->mistake ?:
		     "name a command and a device; see 'mxnor --help'");
	command = find_command(words[0]);
	if (command->record && options->value[OPT_JSON])
		record_begin(command->name);
	if (options->mistake)
		fail(EXIT_USAGE, "%s", options->mistake);
	options_check(options, command->name, command->options);
	device = take_arguments(command, options, words + 1, count - 1);

	if (options->value[OPT_BOARD]) {
		board_read(&job, options->value[OPT_BOARD]);
		device = device ?: board_device(&job);
	}
	if (device)
		chip.device = device_path(device);
	if (command->access >= LOOK) {
		chip_open(&chip, command->access);
		job.chip = &chip;
	}
	if (!command->basic)
		need_full_level(&chip);
	if (command->feature & ~chip.info.features)
		fail_ioctl(&chip, 0, EOPNOTSUPP);

	command->run(&chip, options);
}

int main(int argc, char **argv)
{
	static struct options options;

	reserve_standard_descriptors();
	options_parse(&options, argc, argv);
	job.options = &options;
	job.out = options.value[OPT_JSON] ? stderr : stdout;

	if (options.value[OPT_HELP])
		usage();
	else if (options.value[OPT_VERSION])
		puts("mxnor " VERSION);
	else
		run(&options, argv + optind, argc - optind);

	record_end(EXIT_DONE, NULL);
	if (fflush(stdout) || ferror(stdout))
		fail(EXIT_CHIP, "cannot write the output: %s", strerror(errno));

	return EXIT_DONE;
}
