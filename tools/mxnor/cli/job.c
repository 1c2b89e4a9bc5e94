// SPDX-License-Identifier: GPL-2.0
/* One run of mxnor, from the command line to the record and the exit code. */

#include <signal.h>

#include "cli.h"

static void start(void *arg)
{
	struct job *job = arg;
	const struct options *options = &job->options;
	const struct command *command;

	command = options->words.count ? find_command(options->words.word[0]) : NULL;
	if (option(job, OPT_HELP))
		return print_help(command);
	if (option(job, OPT_VERSION))
		return (void)puts("mxnor " VERSION);

	job->command = command;
	if (options->mistake || !command)
		stop(EXIT_USAGE, "%s", options->mistake ?: "name a command; see 'mxnor --help'");
	options_check(options, command->name, options_of(command));
	/* A reader that has gone away, as in "mxnor provision | head", must not end the job. */
	if (command->access == ACCESS_CHANGE)
		signal(SIGPIPE, SIG_IGN);
	if (option(job, OPT_LEDGER))
		job->ledger = ledger_open(option(job, OPT_LEDGER));
	if (option(job, OPT_BOARD))
		job->file = board_file_read(option(job, OPT_BOARD));

	take_arguments(job);
	if (command->access != ACCESS_NONE)
		open_target(job);
	command->run(job);
}

/* Where the chip was changed, the output is only commentary, unless it is the record. */
static void finish_output(void *arg)
{
	struct job *job = arg;
	bool matters = !job->command || job->command->access != ACCESS_CHANGE ||
		       option(job, OPT_JSON);

	if ((fflush(stdout) || ferror(stdout)) && matters)
		stop(EXIT_CHIP, "cannot write the output: %s", strerror(errno));
}

struct arguments {
	struct job *job;
	int argc;
	char **argv;
};

static void parse(void *arg)
{
	struct arguments *arguments = arg;
	struct job *job = arguments->job;

	options_parse(&job->options, arguments->argc, arguments->argv);
	job->out = option(job, OPT_JSON) ? stderr : stdout;
}

enum exit_code run_command(int argc, char **argv, open_flash_fn *open_flash)
{
	struct job job = { .open_flash = open_flash };
	enum exit_code recorded, printed;

	job.code = attempt(parse, &(struct arguments){ &job, argc, argv }) ?: attempt(start, &job);
	recorded = attempt(keep_record, &job);
	printed = attempt(finish_output, &job);
	end_command();

	return job.code ?: recorded ?: printed;
}
