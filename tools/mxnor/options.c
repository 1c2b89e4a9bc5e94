// SPDX-License-Identifier: GPL-2.0
/* The options of the command line. */

#include <getopt.h>
#include <limits.h>

#include "tool.h"

/* What getopt_long() returns for the first of them, clear of any letter. */
#define FIRST_VALUE	256

static const struct {
	const char *name;
	const char *value;
	const char *help;
} known[OPTIONS] = {
	[OPT_HELP] = { "help", NULL, "show this" },
	[OPT_VERSION] = { "version", NULL, "show the version" },
	[OPT_JSON] = { "json", NULL, "print JSON, or the record of the run" },
	[OPT_YES] = { "yes", NULL, "go ahead (restore, fast-boot-set, factory-mode)" },
	[OPT_IRREVERSIBLE] = { "irreversible", "PART", "go ahead with a one-time command" },
	[OPT_BOARD] = { "board", "FILE", "the board file (provision, update, verify)" },
	[OPT_IMAGE] = { "image", "FILE", "what the range is to hold" },
	[OPT_SHA256] = { "sha256", "DIGEST", "refuse an image with another digest" },
	[OPT_RAW] = { "raw", NULL, "take the image, whatever it looks like" },
	[OPT_KEEP_REST] = { "keep-rest", NULL, "leave the range after the image alone" },
	[OPT_ERASE_REST] = { "erase-rest", NULL, "blank the range after the image (write)" },
	[OPT_IGNORE_READ_ONLY] = { "ignore-read-only", NULL, "write read-only partitions too" },
	[OPT_SERIAL] = { "serial", "TEXT", "the serial number in the OTP area" },
	[OPT_SET] = { "set", "NAME=VALUE", "the value of an OTP field of the board file" },
	[OPT_SEAL] = { "seal", "HOW", "password, forever or none (provision, verify)" },
	[OPT_PASSWORD_FILE] = { "password-file", "FILE", "read 16 hex digits instead of asking" },
	[OPT_PASSWORD_FD] = { "password-fd", "N", "the same, from a descriptor" },
	[OPT_MASTER_KEY_FILE] = { "master-key-file", "FILE", "derive the password from a serial" },
	[OPT_ALSO_PROTECT] = { "also-protect", "RANGE", "a range that is to have SPBs (update)" },
	[OPT_ALLOW_FAST_BOOT] = { "allow-fast-boot", NULL, "the board uses fast boot (verify)" },
	[OPT_WP_IS_HIGH] = { "wp-is-high", NULL, "do not test the WP# pin (provision, wpsel)" },
	[OPT_NO_SPBS] = { "no-spbs", NULL, "go ahead without any SPB (freeze-forever)" },
	[OPT_GRADE] = { "grade", "08G", "the grade on the package (factory-mode)" },
};

void options_help(void)
{
	enum option_id id;

	for (id = 0; id < OPTIONS; id++)
		printf("  --%s%s%-*s %s\n", known[id].name, known[id].value ? "=" : " ",
		       22 - (int)strlen(known[id].name), known[id].value ?: "", known[id].help);
}

static void add_word(struct words *words, const char *word)
{
	words->word = grow(words->word, words->count, sizeof(*words->word));
	words->word[words->count++] = word;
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

	options->given |= 1U << id;
	options->value[id] = known[id].value ? optarg : "";

	return NULL;
}

/* A mistake is only noted, so that a later --json still gets its record. */
void options_parse(struct options *options, int argc, char **argv)
{
	struct option list[OPTIONS + 1] = { 0 };
	const char *mistake;
	int id;

	for (id = 0; id < OPTIONS; id++)
		list[id] = (struct option){ known[id].name, !!known[id].value, NULL,
					    FIRST_VALUE + id };

	opterr = 0;
	while ((id = getopt_long(argc, argv, "h", list, NULL)) != -1) {
		const char *word = argv[optind - 1];

		/* The value is left out of the message, in case it is a password. */
		if (id == '?')
			mistake = format_text(
				"'%.*s' is unknown or lacks its value; see 'mxnor --help'",
				(int)strcspn(word, "="), word);
		else
			mistake = take(options, id == 'h' ? OPT_HELP : id - FIRST_VALUE);
		if (!options->mistake)
			options->mistake = mistake;
	}
}

/* If @id is given, none of @others may be. */
void options_exclude(const struct options *options, enum option_id id, uint32_t others)
{
	others &= options->given & ~(1U << id);
	if (options->value[id] && others)
		fail(EXIT_USAGE, "give --%s or --%s, not both", known[id].name,
		     known[__builtin_ctz(others)].name);
}

void options_check(const struct options *options, const char *command, uint32_t allowed)
{
	const char *fd_text = options->value[OPT_PASSWORD_FD];
	uint32_t fd, refused = options->given & ~allowed;

	if (refused)
		fail(EXIT_USAGE, "'%s' does not take --%s; see 'mxnor --help'", command,
		     known[__builtin_ctz(refused)].name);
	if (fd_text && (!parse_number(fd_text, &fd) || fd > INT_MAX))
		fail(EXIT_USAGE, "--password-fd takes a descriptor's number");

	options_exclude(options, OPT_PASSWORD_FILE, PASSWORD_OPTIONS);
	options_exclude(options, OPT_PASSWORD_FD, PASSWORD_OPTIONS);
	options_exclude(options, OPT_BOARD, OPT(IMAGE) | OPT(SHA256) | OPT(RAW) | OPT(KEEP_REST) |
					    OPT(SEAL));
}
