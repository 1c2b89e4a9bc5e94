// SPDX-License-Identifier: GPL-2.0
/*
 * Rewriting what SPBs may protect, for update and restore.
 *
 * Meanwhile the chip is open, and it must close again whatever happens. A worker, in a session
 * of its own, does the job and closes, also after a failure. The command itself waits, and
 * closes in case the worker was killed. If both are killed, the driver closes when their
 * descriptor goes. After a power cut, intent.c tells a rerun what to close. Both processes
 * block all signals, since stopping in mid-write would leave no boot loader.
 */

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "job.h"

#define CLOSE_TRIES	3

static bool changes_spbs;
static bool uses_password;
static bool records_intent;
static bool is_open;

/* An unlock ends by itself, and at a reset, so the password is given before each change. */
static int try_thaw(const struct chip *chip)
{
	return uses_password ? password_try_unlock(chip) : 0;
}

static int try_freeze(const struct chip *chip)
{
	return uses_password && ioctl(chip->fd, MXNOR_FREEZE, NULL) ? errno : 0;
}

/* Set every wanted SPB, and freeze. Returns 0 or an errno, as do the two above. */
static int close_up(const struct chip *chip)
{
	int tries, error, freeze_error;

	if (!changes_spbs)
		return try_freeze(chip);

	for (tries = 0; tries < CLOSE_TRIES; tries++) {
		error = try_thaw(chip) ?: spbs_try_set_wanted(chip, true);
		freeze_error = try_freeze(chip);
		if (!error && !freeze_error) {
			chip_try_range(chip, MXNOR_SET_SPB_ON_CLOSE, (struct range){ 0 });
			intent_forget(chip);
			break;
		}
	}

	return error ?: freeze_error;
}

static void close_at_exit(void)
{
	if (is_open)
		close_up(job.chip);
}

static void open_up(const struct chip *chip)
{
	struct mxnor_unit run;
	size_t at = 0;
	int error;

	if (records_intent)
		intent_save(chip);
	while (chip_next_run(chip, &at, UNIT_WANTED, &run)) {
		if (!run.flags)
			continue;
		error = chip_try_range(chip, MXNOR_SET_SPB_ON_CLOSE, unit_range(&run));
		if (error)
			fail_ioctl(chip, MXNOR_SET_SPB_ON_CLOSE, error);
	}
	spbs_open(chip);
}

static _Noreturn void work(const struct chip *chip, void (*finish)(void))
{
	int error;

	setsid();
	record_drop();

	error = try_thaw(chip);
	if (error)
		fail_ioctl(chip, MXNOR_UNLOCK, error);
	is_open = true;
	atexit(close_at_exit);

	if (changes_spbs)
		open_up(chip);
	error = try_freeze(chip);
	if (error)
		fail_ioctl(chip, MXNOR_FREEZE, error);
	job_write();

	is_open = false;
	error = close_up(chip);
	if (error)
		fail_ioctl(chip, MXNOR_SET_SPB, error);
	finish();

	exit(EXIT_DONE);
}

static _Noreturn void clean_up(const struct chip *chip, enum exit_code code)
{
	int error;

	if (code == EXIT_PASSWORD)
		fail(code, "nothing was changed");

	error = close_up(chip);
	if (error)
		fprintf(stderr,
			"mxnor: cannot protect and freeze again: %s; the range may be OPEN\n",
			strerror(error));
	else if (changes_spbs)
		fputs("mxnor: the range is protected again\n", stderr);

	fail(code, "this failed, and the image may be incomplete; run it again before any reboot");
}

/* Would a rerun of this command line set all wanted SPBs, even with no record of them? */
static bool all_are_named(struct chip *chip)
{
	const struct words *also = &job.options->also_protect;
	const struct target *target;
	size_t i, unit;

	for (unit = 0; unit < chip->n_units; unit++) {
		struct range range = unit_range(&chip->units[unit]);
		bool named = !(chip->units[unit].flags & UNIT_WANTED);

		for_each_target(target)
			named |= target->protection == PROTECT_SPB &&
				 range_common(target->range, range);
		for (i = 0; i < also->count && !named; i++)
			named = range_common(chip_any_range(chip, also->word[i]), range);
		if (!named)
			return false;
	}

	return true;
}

static void find_place_for_intent(struct chip *chip)
{
	const char *obstacle = intent_obstacle();

	records_intent = !obstacle;
	if (!obstacle || all_are_named(chip))
		return;

	print_runs(stderr, chip, UNIT_WANTED, "  has SPBs: ");
	fail(EXIT_STATE, "a power cut could cost these ranges their SPBs, since %s. %s, %s",
	     obstacle, "Set MXNOR_STATE_DIR to a directory that outlasts one",
	     "or name each with --also-protect");
}

/* The last checks, once the plans are made and the wanted SPBs are marked. */
void worker_prepare(void)
{
	struct chip *chip = job.chip;
	const struct target *target;
	struct range run;

	for_each_target(target)
		for (run = (struct range){ 0 }; target->path && plan_next_run(&target->plan, &run);)
			chip_mark(chip, run, UNIT_REWRITTEN, true);

	changes_spbs = spbs_must_clear(chip) || spbs_missing(chip);
	uses_password = has_state(chip, MXNOR_STATE_PASSWORD_MODE) &&
			(changes_spbs || job.options->given & PASSWORD_OPTIONS);
	if (changes_spbs && has_state(chip, MXNOR_STATE_FROZEN) && !uses_password)
		fail_ioctl(chip, MXNOR_CLEAR_SPBS, EROFS);
	if (changes_spbs || uses_password)
		need_raw_io(chip);
	if (spbs_must_clear(chip))
		find_place_for_intent(chip);
}

/* The worker calls @finish last. */
void worker_run(void (*finish)(void))
{
	struct chip *chip = job.chip;
	const struct target *target;
	bool rewrites = false;
	pid_t worker;
	sigset_t all;
	int status;

	if (uses_password)
		password_read(chip, job.options, false);

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	signal(SIGCHLD, SIG_DFL);
	fflush(stdout);
	fail_share_cause();

	worker = fork();
	if (worker < 0)
		fail(EXIT_CHIP, "cannot start: %s; nothing was changed", strerror(errno));
	if (!worker)
		work(chip, finish);

	if (waitpid(worker, &status, 0) < 0 || !WIFEXITED(status))
		clean_up(chip, EXIT_CHIP);
	if (WEXITSTATUS(status))
		clean_up(chip, WEXITSTATUS(status));

	/* One may be left of a command that was cut short with all its SPBs in place. */
	intent_forget(chip);
	for_each_target(target)
		rewrites |= target->plan.n_differing > 0;
	if (rewrites)
		record_step("image");
	if (changes_spbs)
		record_step("protect");
}
