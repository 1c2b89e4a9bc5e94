// SPDX-License-Identifier: GPL-2.0
/* mxnor update, on a board that mxnor provision has sealed. */

#include <signal.h>
#include <sys/wait.h>

#include "sealing.h"

#define UPDATE	"--image=v2 " PASSWORD

/* The partition "spl" is protected too. */
static void sealed_board(const char *spec)
{
	board(text("security=0x80 %s", spec));
	OK(mxnor("protect", "spl"));
	OK(provision(""));
	allow_one_time(false);
	chip->one_time = -1;
	clear(chip);
}

static void check_updated(void)
{
	check_sealed(2);
	CHECK(strchr("sb", lock_at(chip, 0)));
}

TEST(rewrites_only_what_differs, HAS_PASSWORD)
{
	sealed_board("");
	OK(mxnor("update", UPDATE));
	HAS(output, "2 of 18 erase blocks were rewritten");
	check_updated();
	/* Two erases, and a page in each. */
	EQ(state(chip, "array_writes"), 4);

	clear(chip);
	OK(mxnor("update", UPDATE));
	EQ(writes(), 0);
	check_updated();
}

TEST(checks_before_it_opens_anything, ONCE)
{
	sealed_board("");
	EQ(mxnor("update", "--image=/dev/null " PASSWORD), 2);
	EQ(mxnor("update", "--image=/dev/zero " PASSWORD), 2);
	EQ(mxnor("update", PASSWORD), 2);
	EQ(mxnor("update", UPDATE " --also-protect=nowhere"), 2);
	EQ(mxnor("update", "--image=v2"), 2);
	EQ(sent(chip, 0x29), 0);

	EQ(mxnor("update", "--image=v2 --password-file=wrong"), 8);
	EQ(writes(), 0);
	check_sealed(1);
}

TEST(a_board_that_is_frozen_for_good_says_so, HAS_FREEZE_FOREVER | ONE_PER_VARIANT)
{
	sealed_board("");
	EQ(mxnor("update", "--image=v2"), 7);
	HAS(output, "frozen for good");
	EQ(writes(), 0);
}

TEST(volatile_locks_end_up_as_they_were, ONCE)
{
	sealed_board("+block-erasesize");
	detach(chip);
	chip->fd = open(mtd_named("boot"), O_RDWR | O_CLOEXEC);
	OK(lock(chip, 0, 68 * K));

	OK(mxnor("update", UPDATE));
	check_updated();
	CHECK(lock_at(chip, BOOT) == 'b' && lock_at(chip, BOOT + 64 * K) == 's');
	OK(mxnor("map", ""));
	HAS(output, "0x00020000  0x00010000  spb,partial");
}

TEST(closes_again_after_a_fault, ONCE)
{
	static const char *const faults[] = { "fail_erase", "fail_program", "reset_program" };

	sealed_board("");
	chip->may_violate = true;
	EACH(fault, faults) {
		context("%s", *fault);
		knob(chip, *fault, 1);
		EQ(mxnor("update", UPDATE), 1);
		HAS(output, "protected again");
		HAS(output, "run it again before any reboot");
		check_closed();
		EQ(lock_at(chip, 0), 's');
		EQ(mxnor("verify", "--image=v2"), 9);
	}
	OK(mxnor("update", UPDATE));
	check_updated();
}

/* Start an update in a process group of its own, and return in its first erase. */
static pid_t start_update(const char *version)
{
	const char *boot = mtd_named("boot");
	pid_t command;

	clear(chip);
	command = fork();
	if (!command) {
		setpgid(0, 0);
		dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
		dup2(STDOUT_FILENO, STDERR_FILENO);
		execlp("mxnor", "mxnor", "update", boot, text("--image=/tmp/%s", version),
		       "--password-file=/tmp/pw", NULL);
	}
	while (!state(chip, "array_writes"))
		usleep(5000);
	CHECK(!state(chip, "frozen"));

	return command;
}

TEST(no_signal_leaves_it_open, ONCE)
{
	static const int signals[] = { SIGINT, SIGHUP, SIGTERM, SIGKILL };
	uint32_t version = 1;
	pid_t command;
	int status;

	sealed_board("");
	/* Slow enough that no guest misses the erase. */
	knob(chip, "time_percent", 2000);
	EACH(signal, signals) {
		context("signal %d", *signal);
		version = 3 - version;
		command = start_update(text("v%u", version));
		OK(kill(-command, *signal));
		waitpid(command, &status, 0);
		EQ(status, *signal == SIGKILL ? SIGKILL : 0);

		/* This waits for a worker that has lost its command. */
		OK(mxnor("verify", text("--image=v%u", version)));
		check_sealed(version);
	}

	context("the worker is killed");
	command = start_update("v2");
	knob(chip, "stuck", 1);
	OK(sh("kill -9 $(pidof mxnor | tr ' ' '\\n' | grep -vx %d)", command));
	knob(chip, "stuck", 0);
	waitpid(command, &status, 0);
	EQ(WEXITSTATUS(status), 1);
	check_closed();

	context("the worker fails, with its command gone");
	knob(chip, "fail_program", 1);
	command = start_update("v2");
	OK(kill(command, SIGKILL));
	waitpid(command, NULL, 0);
	EQ(mxnor("verify", "--image=v2"), 9);
	check_closed();
}

TEST(a_power_cut_in_every_write_and_a_rerun, HAS_PASSWORD | ONE_PER_FAMILY)
{
	uint32_t version = 1;
	unsigned int cut;

	/* One unit of 64 KiB, so that few of the cuts fall in setting other SPBs again. */
	board("security=0x80");
	OK(mxnor("protect", "env"));
	OK(provision(""));
	chip->one_time = -1;

	for (cut = 1;; cut += 100 / scaled(100)) {
		const char *options;
		int status;

		context("cut in write %u", cut);
		version = 3 - version;
		options = strdup(text("--image=v%u --also-protect=env " PASSWORD, version));
		control(chip, text("seed %u", part_seed() + cut));
		knob(chip, "cut_write", cut);
		status = mxnor("update", options);
		if (!state(chip, "cut")) {
			OK(status);
			break;
		}
		EQ(status, 1);
		HAS(output, "may be OPEN");

		power_cycle(chip);
		OK(mxnor("update", options));
		check_sealed(version);
		EQ(lock_at(chip, BOOT + 128 * K), 's');
	}
	knob(chip, "cut_write", 0);
	printf("# done before write %u\n", cut);
	CHECK(cut > 8);
}
