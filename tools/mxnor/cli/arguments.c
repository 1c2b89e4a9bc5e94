// SPDX-License-Identifier: GPL-2.0
/* The words of a command line that are not options. Every word counts, or is refused. */

#include "cli.h"

static bool is_entry(const struct board_file *file, const char *name)
{
	for_each(entry, file->entries, file->n_entries)
		if (!strcmp(entry->name, name))
			return true;

	return false;
}

/* "update --board=FILE [DEVICE] [NAME...]" */
static void choose_entries(struct job *job, struct words words)
{
	for_each(word, words.word, words.count) {
		if (is_entry(job->file, *word))
			*APPEND(job->chosen.word, job->chosen.count) = *word;
		else if (word == words.word && !option(job, OPT_SPIDEV))
			job->device = *word;
		else
			refuse(RULE_ONLY_WHAT_IS_NAMED, EXIT_USAGE,
			       "%s has no entry '%s'; name one of its entries, or none for all",
			       job->file->path, *word);
	}
}

void take_arguments(struct job *job)
{
	const struct command *command = job->command;
	struct words words = { job->options.words.word + 1, job->options.words.count - 1 };
	bool may_omit = command->access != ACCESS_CHANGE || follows_board_file(job);
	bool takes_device = command->access != ACCESS_NONE && !option(job, OPT_SPIDEV);

	if (follows_board_file(job))
		options_exclude_beside_board(&job->options);
	if (follows_board_file(job) && command->names_entries)
		return choose_entries(job, words);

	if (takes_device && words.count > command->min_args) {
		job->device = *words.word++;
		words.count--;
	}
	if (words.count < command->min_args || words.count > command->max_args ||
	    (takes_device && !job->device && !may_omit))
		stop(EXIT_USAGE, "%s", usage_of(command));
	if (words.count && follows_board_file(job))
		stop(EXIT_USAGE, "the board file names the ranges; give no RANGE beside it");
	for_each(word, words.word, words.count)
		job->args[word - words.word] = *word;
}
