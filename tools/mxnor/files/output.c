// SPDX-License-Identifier: GPL-2.0
/* Writing a large file, so that an earlier file of that name is replaced only by a complete one. */

#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <unistd.h>

#include "files.h"

static const int stop_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ };
static const char *draft_to_remove;

static void remove_draft_and_die(int number)
{
	if (draft_to_remove)
		unlink(draft_to_remove);
	raise(number);
}

static void remove_draft(void *arg)
{
	struct output *output = arg;

	if (output->draft)
		unlink(output->draft);
	draft_to_remove = NULL;
}

static void remove_draft_on_signals(void)
{
	struct sigaction old, action = { .sa_handler = remove_draft_and_die,
					 .sa_flags = SA_RESETHAND };

	/* A signal that the caller ignores, as nohup does, stays ignored. */
	for_each(number, stop_signals, ARRAY_SIZE(stop_signals))
		if (!sigaction(*number, NULL, &old) && old.sa_handler == SIG_DFL)
			sigaction(*number, &action, NULL);
}

/* The size of the file that is there already; 0 if there is none. */
off_t output_would_replace(const char *path)
{
	struct stat existing;

	return strcmp(path, "-") && !lstat(path, &existing) && S_ISREG(existing.st_mode) ?
	       existing.st_size : 0;
}

/* "-" is standard output. */
struct output *output_open(const char *path)
{
	struct output *output = allocate(sizeof(*output));
	char *draft = format_text("%s.XXXXXX", path);
	struct stat existing;

	*output = (struct output){ .path = path, .fd = STDOUT_FILENO };
	sha256_init(&output->sha256);
	if (!strcmp(path, "-")) {
		if (isatty(STDOUT_FILENO))
			stop(EXIT_USAGE, "standard output is a terminal");
		return output;
	}
	if (!lstat(path, &existing) && !S_ISREG(existing.st_mode))
		stop(EXIT_USAGE, "%s is %s", path, S_ISLNK(existing.st_mode) ?
		     "a symbolic link; name the file itself" :
		     "not a file; for a pipe or a device, use '-'");

	remove_draft_on_signals();
	draft_to_remove = draft;
	at_end(remove_draft, output);
	output->fd = close_at_end(mkostemp(draft, O_CLOEXEC));
	if (output->fd < 0)
		stop(EXIT_USAGE, "cannot create %s: %s", path, strerror(errno));
	output->draft = draft;

	return output;
}

void output_write(struct output *output, const void *data, size_t length)
{
	sha256_update(&output->sha256, length, data);
	if (!write_fully(output->fd, data, length))
		stop(EXIT_CHIP, "cannot write %s: %s", output->path, strerror(errno));
}

void output_close(struct output *output)
{
	if (output->draft && (fsync(output->fd) || rename(output->draft, output->path) ||
			      !sync_directory(dirname(format_text("%s", output->path)))))
		stop(EXIT_CHIP, "cannot write %s: %s", output->path, strerror(errno));
	output->draft = NULL;
}
