// SPDX-License-Identifier: GPL-2.0
/* The options of the command line. */

#include <getopt.h>

#include "cli.h"

/* What getopt_long() returns for the first option, clear of any letter. */
#define FIRST_VALUE	256
/* What it returns for a word that is no option. */
#define PLAIN_WORD	1

static const struct {
	const char *name;
	const char *value;
	const char *help;
	u32 permit;
} known[OPTIONS] = {
	[OPT_HELP] = { "help", NULL, "show this" },
	[OPT_VERSION] = { "version", NULL, "show the version" },
	[OPT_JSON] = { "json", NULL, "print JSON, or the record of the run" },
	[OPT_LEDGER] = { "ledger", "FILE", "append the record there; refuse a used serial or MAC" },
	[OPT_YES] = { "yes", NULL, "go ahead with a change that can stop a boot" },
	[OPT_IRREVERSIBLE] = { "irreversible", "PART", "go ahead with a one-time command" },
	[OPT_BOARD] = { "board", "FILE", "the board file" },
	[OPT_DTB] = { "dtb", "FILE", "take the partitions from a compiled device tree" },
	[OPT_OUTPUT] = { "output", "FILE", "where the image of the whole flash goes" },
	[OPT_SPIDEV] = { "spidev", "PATH", "drive the chip on /dev/spidevB.C, in place of DEVICE" },
	[OPT_CLOCK] = { "clock", "MHZ", "the clock for --spidev; 1 by default" },
	[OPT_PART] = { "part", "PART", "the part on --spidev, if others look the same" },
	[OPT_IMAGE] = { "image", "FILE", "what the range is to hold" },
	[OPT_SHA256] = { "sha256", "DIGEST", "the digest that the image must have" },
	[OPT_LENGTH] = { "length", "BYTES", "with --sha256, stands in for the image" },
	[OPT_RAW] = { "raw", NULL, "take the contents, whatever they look like" },
	[OPT_KEEP_REST] = { "keep-rest", NULL, "leave the range after the image alone" },
	[OPT_ERASE_REST] = { "erase-rest", NULL, "blank the range after the image" },
	[OPT_SERIAL] = { "serial", "TEXT", "the serial number in the OTP area" },
	[OPT_SET] = { "set", "NAME=VALUE", "the value of an OTP field of the board file" },
	[OPT_SEAL] = { "seal", "HOW", "password, forever or none" },
	[OPT_PASSWORD_FILE] = { "password-file", "FILE", "read 16 hex digits instead of asking" },
	[OPT_PASSWORD_FD] = { "password-fd", "N", "the same, from a descriptor" },
	[OPT_MASTER_KEY_FILE] = { "master-key-file", "FILE", "derive the password from the serial" },
	[OPT_ALSO_PROTECT] = { "also-protect", "RANGE", "another range that is to have SPBs" },
	[OPT_DATA_ONLY] = { "data-only", NULL, "leave the protection as it is" },
	[OPT_CHECK] = { "check", NULL, "exit with 9 if the chip has failed since the probe" },
	[OPT_GRADE] = { "grade", "08G", "the grade on the package" },
	[OPT_ALLOW_FAST_BOOT] = { "allow-fast-boot", NULL, "the board uses fast boot",
				  PERMIT_FAST_BOOT },
	[OPT_WP_IS_HIGH] = { "wp-is-high", NULL, "do not test the WP# pin", PERMIT_UNTESTED_WP },
	[OPT_NO_SPBS] = { "no-spbs", NULL, "go ahead without any SPB", PERMIT_NO_SPBS },
	[OPT_SEAL_UNCHECKED] = { "seal-unchecked", NULL, "seal contents that nothing describes",
				 PERMIT_UNCHECKED },
	[OPT_IGNORE_READ_ONLY] = { "ignore-read-only", NULL, "write read-only partitions too",
				   PERMIT_READ_ONLY },
	[OPT_IGNORE_IN_USE] = { "ignore-in-use", NULL, "write what is mounted or attached to UBI",
				PERMIT_IN_USE },
	[OPT_IGNORE_TORN] = { "ignore-torn", NULL, "write although no other copy may be whole",
			      PERMIT_TORN },
	[OPT_OTHER_BOARD] = { "other-board", NULL, "take a file or a value of another board",
			      PERMIT_OTHER_BOARD },
	[OPT_OVERWRITE_INITIAL] = { "overwrite-initial", NULL,
				    "replace the board's data in initial partitions", PERMIT_INITIAL },
	[OPT_FINISH_OTP] = { "finish-otp", NULL, "complete raw OTP bytes that a cut left half burnt",
			     PERMIT_FINISH_OTP },
};

void options_help(u64 shown)
{
	for (enum option_id id = 0; id < OPTIONS; id++)
		if (shown & BIT_ULL(id))
			printf("  --%s%s%-*s %s\n", known[id].name, known[id].value ? "=" : " ",
			       22 - (int)strlen(known[id].name), known[id].value ?: "", known[id].help);
}

static void add_word(struct words *words, const char *word)
{
	*APPEND(words->word, words->count) = word;
}

/* Returns what is wrong, or NULL. */
static const char *take(struct options *options, enum option_id id)
{
	if (id == OPT_ALSO_PROTECT)
		add_word(&options->also_protect, optarg);
	else if (id == OPT_SET)
		add_word(&options->set, optarg);
	else if (known[id].value && options->value[id])
		return format_text("--%s is given twice", known[id].name);

	options->given |= BIT_ULL(id);
	options->value[id] = known[id].value ? optarg : "";
	options->permits |= known[id].permit;

	return NULL;
}

/* A mistake is only noted, so that a later --json still gets its record. */
void options_parse(struct options *options, int argc, char **argv)
{
	struct option list[OPTIONS + 1] = { 0 };
	int id;

	for (id = 0; id < OPTIONS; id++)
		list[id] = (struct option){ known[id].name, !!known[id].value, NULL,
					    FIRST_VALUE + id };

	opterr = 0;
	optind = 0;
	while ((id = getopt_long(argc, argv, "-h", list, NULL)) != -1) {
		const char *word = argv[optind - 1], *mistake = NULL;

		/* The value is left out of the message, in case it is a password. */
		if (id == '?')
			mistake = format_text("'%.*s' is unknown or lacks its value; see 'mxnor --help'",
					      (int)strcspn(word, "="), word);
		else if (id == PLAIN_WORD)
			add_word(&options->words, optarg);
		else
			mistake = take(options, id == 'h' ? OPT_HELP : id - FIRST_VALUE);
		options->mistake = options->mistake ?: mistake;
	}
	while (optind < argc)
		add_word(&options->words, argv[optind++]);
}

/* 0 if the option is not given. */
u32 option_number(const struct options *options, enum option_id id)
{
	u32 number = 0;

	if (options->value[id] && (!parse_number(options->value[id], &number) || number > INT_MAX))
		stop(EXIT_USAGE, "--%s takes a number", known[id].name);

	return number;
}

static const char *first_of(u64 options)
{
	return known[__builtin_ctzll(options)].name;
}

/* Every option counts, or is refused. */
void options_check(const struct options *options, const char *command, u64 allowed)
{
	static const struct {
		u64 option, excludes, needs;
	} relations[] = {
		{ OPT(PASSWORD_FILE), .excludes = OPT(PASSWORD_FD) | OPT(MASTER_KEY_FILE) },
		{ OPT(PASSWORD_FD), .excludes = OPT(MASTER_KEY_FILE) },
		{ OPT(CLOCK), .needs = OPT(SPIDEV) },
		{ OPT(PART), .needs = OPT(SPIDEV) },
		{ OPT(LENGTH), .needs = OPT(SHA256) },
		{ OPT(SHA256), .needs = OPT(IMAGE) | OPT(LENGTH) },
		{ OPT(KEEP_REST), .needs = OPT(IMAGE) | OPT(LENGTH) | OPT(BOARD) },
		{ OPT(OVERWRITE_INITIAL), .needs = OPT(BOARD) },
		{ OPT(FINISH_OTP), .needs = OPT(BOARD) },
	};
	u64 given = options->given;

	if (given & ~allowed)
		stop(EXIT_USAGE, "'%s' does not take --%s; see 'mxnor %s --help'", command,
		     first_of(given & ~allowed), command);

	for_each(relation, relations, ARRAY_SIZE(relations)) {
		if (given & relation->option && given & relation->excludes)
			stop(EXIT_USAGE, "give --%s or --%s, not both", first_of(relation->option),
			     first_of(given & relation->excludes));
		if (given & relation->option && relation->needs && !(given & relation->needs))
			stop(EXIT_USAGE, "--%s needs --%s", first_of(relation->option),
			     first_of(relation->needs));
	}
	option_number(options, OPT_PASSWORD_FD);
}

/* For the commands in which a board file says what these options would. */
void options_exclude_beside_board(const struct options *options)
{
	u64 given = options->given & (OPT(IMAGE) | OPT(SHA256) | OPT(LENGTH) | OPT(RAW) |
				      OPT(KEEP_REST) | OPT(SEAL));

	if (given)
		stop(EXIT_USAGE, "give --board or --%s, not both", first_of(given));
}
