// SPDX-License-Identifier: GPL-2.0
/* The table of commands, and the help that is made from it. */

#include "cli.h"

#define IMAGE		(OPT(IMAGE) | OPT(SHA256) | OPT(RAW))
#define RECORD		(OPT(JSON) | OPT(LEDGER))
#define JOB		(IMAGE | RECORD | OPT(BOARD) | OPT(KEEP_REST))
#define VALUES		(OPT(SERIAL) | OPT(SET))
#define WRITES		(OPT(IGNORE_READ_ONLY) | OPT(IGNORE_IN_USE) | OPT(IGNORE_TORN))
#define PASSWORD	(PASSWORD_OPTIONS | OPT(SERIAL))
#define SEALS		(OPT(IRREVERSIBLE) | OPT(BOARD) | OPT(SEAL_UNCHECKED) | OPT(RAW))
#define DESK		(OPT(BOARD) | OPT(DTB) | VALUES | OPT(SEAL_UNCHECKED))

static const struct command commands[] = {
	{ "info", "", "show the part, its serial, its modes and its state", cmd_info, ACCESS_LOOK,
	  OPT(JSON), .basic = true },
	{ "map", "", "show what protects each range", cmd_map, ACCESS_LOOK, OPT(JSON) },
	{ "identify", "", "compare any SPI NOR chip with the known parts", cmd_identify,
	  ACCESS_ATTRIBUTES },
	{ "health", "", "show failures and the slowest operations", cmd_health, ACCESS_ATTRIBUTES,
	  OPT(JSON) | OPT(CHECK) },
	{ "check", "", "check a board file, without a chip", cmd_check, ACCESS_NONE, DESK },
	{ "image", "", "make the image of a whole flash, for a programmer", cmd_image, ACCESS_NONE,
	  DESK | OPT(OUTPUT) },
	{ "write", "[RANGE]", "write an image, as quickly as the chip can", cmd_write, ACCESS_CHANGE,
	  IMAGE | RECORD | WRITES | OPT(ERASE_REST), .max_args = 1, .basic = true },
	{ "verify", "[RANGE]", "check the seal, the images and the OTP fields", cmd_verify,
	  ACCESS_AT_REST, JOB | VALUES | OPT(LENGTH) | OPT(SEAL) | OPT(ALLOW_FAST_BOOT),
	  .max_args = 1, .basic = true },
	{ "update", "[RANGE]", "replace the image in a protected range", cmd_update, ACCESS_CHANGE,
	  JOB | WRITES | PASSWORD | OPT(ALSO_PROTECT) | OPT(OTHER_BOARD), .max_args = 1,
	  .names_entries = true },
	{ "backup", "FILE", "save the array, its protection and the OTP area", cmd_backup,
	  ACCESS_AT_REST, OPT(OTHER_BOARD), 1, 1 },
	{ "restore", "FILE [RANGE]", "put back the array and its protection", cmd_restore,
	  ACCESS_CHANGE, OPT(YES) | RECORD | WRITES | PASSWORD | OPT(ALSO_PROTECT) |
	  OPT(OTHER_BOARD) | OPT(DATA_ONLY), 1, 2 },
	{ "lock", "[RANGE]", "lock as flash_lock does, if read-only too", cmd_lock, ACCESS_CHANGE,
	  .max_args = 1 },
	{ "open", "[RANGE]", "undo 'lock'", cmd_open, ACCESS_CHANGE, .max_args = 1 },
	{ "protect", "[RANGE]", "set SPBs", cmd_protect, ACCESS_CHANGE, PASSWORD, .max_args = 1,
	  .feature = MXNOR_FEATURE_SPB },
	{ "unprotect", "[RANGE]", "clear SPBs, and keep the others", cmd_unprotect, ACCESS_CHANGE,
	  PASSWORD | OPT(ALSO_PROTECT), .max_args = 1, .feature = MXNOR_FEATURE_SPB },
	{ "unprotect-all", "", "clear every SPB", cmd_unprotect_all, ACCESS_CHANGE, PASSWORD,
	  .feature = MXNOR_FEATURE_SPB },
	{ "freeze", "", "freeze the SPBs until reset", cmd_freeze, ACCESS_CHANGE,
	  .feature = MXNOR_FEATURE_FREEZE },
	{ "unlock", "", "thaw the SPBs with the password", cmd_unlock, ACCESS_CHANGE, PASSWORD,
	  .feature = MXNOR_FEATURE_PASSWORD },
	{ "derive-password", "", "print a serial's password, without a chip", cmd_derive_password,
	  ACCESS_NONE, OPT(MASTER_KEY_FILE) | OPT(SERIAL) },
	{ "srwd", "on|off", "let WP# lock the status register", cmd_srwd, ACCESS_CHANGE, 0, 1, 1 },
	{ "fast-boot", "", "show the fast boot register", cmd_fast_boot, ACCESS_LOOK, OPT(JSON),
	  .feature = MXNOR_FEATURE_FAST_BOOT },
	{ "fast-boot-set", "ADDRESS [CLOCKS]", "turn fast boot on", cmd_fast_boot_set, ACCESS_CHANGE,
	  OPT(YES), 1, 2, MXNOR_FEATURE_FAST_BOOT },
	{ "fast-boot-erase", "", "turn fast boot off", cmd_fast_boot_erase, ACCESS_CHANGE,
	  .feature = MXNOR_FEATURE_FAST_BOOT },
	{ "factory-mode", "[on|off]", "program and erase faster", cmd_factory_mode, ACCESS_CHANGE,
	  OPT(YES) | OPT(GRADE), .max_args = 1, .feature = MXNOR_FEATURE_FACTORY_MODE },

	{ "provision", "[RANGE]", "write images and OTP fields, and seal them", cmd_provision,
	  ACCESS_CHANGE, SEALS | JOB | VALUES | WRITES | PASSWORD | OPT(LENGTH) | OPT(SEAL) |
	  OPT(ALSO_PROTECT) | OPT(WP_IS_HIGH) | OPT(OTHER_BOARD) | OPT(OVERWRITE_INITIAL) |
	  OPT(FINISH_OTP), .max_args = 1 },
	{ "wpsel", "", "switch to individual protection", cmd_set_state, ACCESS_CHANGE,
	  OPT(IRREVERSIBLE) | OPT(WP_IS_HIGH), .feature = MXNOR_FEATURE_WPSEL,
	  .state = MXNOR_STATE_WPSEL, .done = "the chip uses individual protection" },
	{ "tb", "[RANGE]", "make BP count from the bottom", cmd_tb, ACCESS_CHANGE, OPT(IRREVERSIBLE),
	  .max_args = 1, .feature = MXNOR_FEATURE_TB, .state = MXNOR_STATE_TB,
	  .done = "block protection counts from the bottom" },
	{ "solid-mode", "", "rule out password mode", cmd_set_state, ACCESS_CHANGE, OPT(IRREVERSIBLE),
	  .feature = MXNOR_FEATURE_FREEZE, .state = MXNOR_STATE_SOLID_MODE,
	  .done = "the chip is in solid mode" },
	{ "password-mode", "", "guard the SPBs with a password", cmd_seal, ACCESS_CHANGE,
	  SEALS | PASSWORD, .feature = MXNOR_FEATURE_PASSWORD, .state = MXNOR_STATE_PASSWORD_MODE,
	  .done = "the chip is in password mode, with that password, and the SPBs are frozen" },
	{ "freeze-forever", "", "freeze the SPBs for good", cmd_seal, ACCESS_CHANGE,
	  SEALS | OPT(NO_SPBS), .feature = MXNOR_FEATURE_FREEZE_FOREVER,
	  .state = MXNOR_STATE_FROZEN_FOREVER, .done = "the SPBs are frozen for good" },
};

const struct command *find_command(const char *name)
{
	const char *names[ARRAY_SIZE(commands) + 1] = { 0 };

	for_each(command, commands, ARRAY_SIZE(commands)) {
		if (!strcmp(name, command->name))
			return command;
		names[command - commands] = command->name;
	}

	stop(EXIT_USAGE, "no command '%s'; %s", name, hint(name, names) ?: "see 'mxnor --help'");
}

/* Any command on a chip can go through spidev, and can take its layout from a file. */
u64 options_of(const struct command *command)
{
	if (command->access == ACCESS_NONE)
		return command->options;

	return command->options | OPT(SPIDEV) | OPT(CLOCK) | OPT(PART) |
	       (command->access == ACCESS_ATTRIBUTES ? 0 : OPT(BOARD) | OPT(DTB));
}

const char *usage_of(const struct command *command)
{
	static const char *const devices[] = {
		[ACCESS_NONE] = "", [ACCESS_ATTRIBUTES ... ACCESS_AT_REST] = " [DEVICE]",
		[ACCESS_CHANGE] = " DEVICE",
	};

	return format_text("usage: mxnor %s%s%s%s [OPTIONS]", command->name, devices[command->access],
			   *command->args ? " " : "", command->args);
}

static void list_commands(u64 one_time)
{
	for_each(command, commands, ARRAY_SIZE(commands))
		if ((command->options & OPT(IRREVERSIBLE)) == one_time)
			printf("  %s %-*s %s\n", command->name, 31 - (int)strlen(command->name),
			       command->args, command->help);
}

/* For all commands if @command is NULL. */
void print_help(const struct command *command)
{
	if (command) {
		printf("%s\n\n%c%s.\n", usage_of(command), toupper(*command->help), command->help + 1);
		if (command->options & OPT(IRREVERSIBLE))
			puts("This cannot be undone. Without --irreversible, it only shows its plan.");
	} else {
		puts("usage: mxnor COMMAND DEVICE [ARGUMENTS] [OPTIONS]\n\nCommands:");
		list_commands(0);
		puts("\nOne-time commands, which only explain themselves without --irreversible:");
		list_commands(OPT(IRREVERSIBLE));
	}
	puts(command ? "\nOptions:" : "\nOptions; 'mxnor COMMAND --help' lists those of one command:");
	options_help(command ? options_of(command) : U64_MAX);

	if (!command || command->access != ACCESS_NONE)
		puts("\nDEVICE is a partition's name, /dev/mtd0, mtd0 or spi0.0. With one Macronix chip,\n"
		     "a command that only looks needs none. RANGE is a partition's name,\n"
		     "OFFSET+LENGTH within the device, or @OFFSET+LENGTH within the chip, such as\n"
		     "@0x10000+64K. Without a RANGE, the whole device is meant.");
	if (!command || command->names_entries)
		puts("With --board, 'update' takes the names of the entries to update, or none for all.");
	puts("\nA FILE may be '-'. See mxnor(8).");
}
