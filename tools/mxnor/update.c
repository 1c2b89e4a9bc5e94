// SPDX-License-Identifier: GPL-2.0
/*
 * mxnor update: put a new image into a protected range.
 *
 * From the password to the freeze, the chip is open. Two processes see to it that it is
 * closed again. A worker, in a session of its own, does the job and closes, also after a
 * failure. The command itself waits, and closes in case the worker was killed. Both block
 * all signals, since stopping in mid-write would leave no boot loader.
 */

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "image.h"

#define CLOSE_TRIES	3

static bool has_password(const struct chip *chip)
{
	return chip->info.state & MXNOR_STATE_PASSWORD_MODE;
}

static bool has_spbs(const struct chip *chip)
{
	return chip->info.state & MXNOR_STATE_WPSEL && chip->info.features & MXNOR_FEATURE_SPB;
}

/* Returns 0 or an errno, as do the next two. */
static int try_thaw(const struct chip *chip)
{
	struct mxnor_password password = { 0 };
	int error;

	if (!has_password(chip))
		return 0;

	memcpy(password.bytes, secret(), sizeof(password.bytes));
	error = ioctl(chip->fd, MXNOR_UNLOCK, &password) ? errno : 0;
	explicit_bzero(&password, sizeof(password));

	return error;
}

static int try_close(const struct chip *chip)
{
	int error = spbs_try_set_marked(chip);

	/* A reset of the chip has frozen the SPBs again. */
	if (error == EROFS && has_password(chip) && !try_thaw(chip))
		error = spbs_try_set_marked(chip);

	if (has_password(chip) && ioctl(chip->fd, MXNOR_FREEZE, NULL) && !error)
		error = errno;

	return error;
}

/* Protect @range and all that the map has, and freeze. */
static int close_up(struct chip *chip, struct range range)
{
	int tries, error = 0;

	if (!has_spbs(chip))
		return 0;

	spbs_mark(chip, range, true);
	for (tries = 0; tries < CLOSE_TRIES; tries++) {
		error = try_close(chip);
		if (!error)
			break;
	}

	return error;
}

/* What the worker has open, for when it exits with a failure. */
static struct chip *open_chip;
static struct range open_range;

static void close_at_exit(void)
{
	if (open_chip)
		close_up(open_chip, open_range);
}

static _Noreturn void work(struct chip *chip, struct image *image)
{
	int error;

	setsid();

	error = try_thaw(chip);
	if (error)
		fail_ioctl(chip, MXNOR_UNLOCK, error);

	open_chip = chip;
	open_range = image->range;
	atexit(close_at_exit);

	if (image_unmark_spbs(image, chip))
		spbs_clear_unmarked(chip);
	if (image->n_differing)
		image_write(image);

	open_chip = NULL;
	error = close_up(chip, image->range);
	if (error)
		fail_ioctl(chip, MXNOR_SET_SPB, error);

	exit(EXIT_DONE);
}

/* Returns the worker's exit code. */
static enum exit_code run_worker(struct chip *chip, struct image *image)
{
	pid_t worker;
	sigset_t all;
	int status;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	signal(SIGCHLD, SIG_DFL);
	fflush(stdout);

	worker = fork();
	if (worker < 0)
		fail(EXIT_CHIP, "cannot start: %s; nothing was changed", strerror(errno));
	if (!worker)
		work(chip, image);

	if (waitpid(worker, &status, 0) < 0 || !WIFEXITED(status))
		return EXIT_CHIP;

	return WEXITSTATUS(status);
}

static _Noreturn void clean_up(struct chip *chip, struct image *image, enum exit_code code)
{
	int error;

	/* Nothing has been opened, and the worker has said why. */
	if (code == EXIT_PASSWORD)
		exit(code);

	error = close_up(chip, image->range);
	if (error)
		fprintf(stderr, "mxnor: cannot protect and freeze again: %s; the range may be OPEN\n",
			strerror(error));
	else if (has_spbs(chip))
		fputs("mxnor: the range is protected again\n", stderr);

	fail(code, "the update failed and the image may be incomplete; %s",
	     "run it again before any reboot");
}

/* The chip keeps no record of the SPBs that it had before it cleared them all. */
static void warn_if_cut_short(const struct chip *chip, struct range range)
{
	if (!has_password(chip) || chip_bytes_with(chip, range, MXNOR_UNIT_SPB) == range.length)
		return;

	fputs("mxnor: warning: the range is not all protected, as after an update that was cut\n"
	      "short. That can cost other ranges their SPBs; check 'mxnor map' afterwards.\n",
	      stderr);
}

/* Add what is to be protected in the end to the map, and make sure that the chip can follow. */
static void plan_spbs(struct chip *chip, const struct image *image, const struct options *options)
{
	bool changes = image_bytes_with(image, chip, MXNOR_UNIT_SPB) ||
		       chip_bytes_with(chip, image->range, MXNOR_UNIT_SPB) != image->range.length;
	int i;

	if (options->n_also_protect && !has_spbs(chip))
		fail_ioctl(chip, MXNOR_SET_SPB,
			   chip->info.features & MXNOR_FEATURE_SPB ? EPROTO : EOPNOTSUPP);
	if (!has_spbs(chip))
		return;

	for (i = 0; i < options->n_also_protect; i++)
		changes |= spbs_mark(chip, chip_range(chip, options->also_protect[i]), true);

	if (changes && chip->info.state & MXNOR_STATE_FROZEN && !has_password(chip))
		fail_ioctl(chip, MXNOR_CLEAR_SPBS, EROFS);
	need_raw_io(chip);
}

void cmd_update(struct chip *chip, const struct options *options)
{
	const char *text = options->args[0];
	struct range range = has_spbs(chip) ? chip_range(chip, text) : chip_any_range(chip, text);
	enum exit_code code;
	struct image image;

	if (!options->image)
		fail(EXIT_USAGE, "name the image with --image=FILE");
	image_open(&image, chip, range, options->image, true);
	image_compare(&image);

	chip_read_map(chip);
	image_check_no_bp(&image, chip);
	warn_if_cut_short(chip, range);
	plan_spbs(chip, &image, options);
	if (has_password(chip))
		read_password(options, false, secret());

	code = run_worker(chip, &image);
	if (code != EXIT_DONE)
		clean_up(chip, &image, code);

	printf(RANGE_FORMAT " holds the image; %u of %u erase blocks were rewritten\n",
	       range.offset, range.length, image.n_differing, image.n_blocks);
	if (has_password(chip))
		puts("it is protected, and the SPBs are frozen");
	else
		puts(has_spbs(chip) ? "it is protected, but the chip is not sealed" :
				      "the chip is not sealed");
}
