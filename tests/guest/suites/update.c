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
	HAS(output, "2 of 32 erase blocks were rewritten");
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
	HAS(output, "@0x00020000+0x00010000  spb,partial");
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
	EQ(lock_at(chip, BOOT), '.');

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

TEST(with_both_processes_killed_the_driver_closes_the_chip, ONCE)
{
	pid_t command, worker;

	sealed_board("");
	knob(chip, "time_percent", 2000);
	command = start_update("v2");
	OK(sh("pidof mxnor | tr ' ' '\\n' | grep -vx %d", command));
	worker = atoi(output);
	OK(kill(command, SIGKILL));
	OK(kill(worker, SIGKILL));
	knob(chip, "time_percent", 5);
	waitpid(command, NULL, 0);
	while (*get("/proc/%d/stat", worker) && !strstr(get("/proc/%d/stat", worker), ") Z"))
		usleep(10000);

	check_closed();
	EQ(mxnor("verify", "--image=v2"), 9);
	OK(mxnor("update", UPDATE));
	check_updated();
}

/* The driver ends a password unlock after 55 s. */
TEST(a_write_may_outlast_the_unlock, ONCE)
{
	pid_t command;
	int status;

	sealed_board("");
	knob(chip, "time_percent", 2000);
	command = start_update("v2");
	OK(sh("worker=$(pidof mxnor | tr ' ' '\\n' | grep -vx %d); %s", command,
	      "kill -STOP $worker; sleep 70; kill -CONT $worker"));
	waitpid(command, &status, 0);
	OK(status);
	check_updated();
}

TEST(an_open_slot_stays_open_and_needs_no_password, ONCE)
{
	sealed_board("");
	OK(sh("mxnor update env --image=pw"));
	HAS(output, "none of it has SPBs");
	OK(sh("mxnor update env --image=wrong " PASSWORD));
	CHECK(holds(chip, BOOT + 128 * K, (const uint8_t *)"0123456789abcdee", 16));
	EQ(lock_at(chip, BOOT + 128 * K), '.');
	check_sealed(1);
}

TEST(the_rest_of_the_range_is_made_blank, ONCE)
{
	sealed_board("");
	save("/tmp/short", image(1), 4 * K);
	OK(mxnor("update", "--image=short --keep-rest"));
	check_sealed(1);
	OK(mxnor("update", "--image=short " PASSWORD));
	CHECK(blank(chip, BOOT + 4 * K, 124 * K));
	check_closed();
}

/* The guest's root is in RAM, as that of a rescue system is. */
TEST(with_no_lasting_place_for_the_spbs_each_must_be_named, ONCE)
{
	sealed_board("");
	OK(unsetenv("MXNOR_STATE_DIR"));
	EQ(mxnor("update", UPDATE " --also-protect=spl"), 7);
	HAS(output, "has SPBs: @0x00000000+0x30000 spl,boot\n");
	EQ(writes(), 0);
	OK(mxnor("update", UPDATE " --also-protect=spl,boot"));
	check_updated();
}

/* Byte for byte what mxnor of 8fd2d5e left, which sealed old data after the image too. */
TEST(a_board_that_the_last_release_sealed, ONCE)
{
	board("security=0x80 fill=1");
	chip->one_time = -1;
	OK(sh("/usr/sbin/flashcp v1 %s", mtd_named("boot")));
	OK(sh("printf %1$s | flash_otp_write -u %2$s 16 && echo y | flash_otp_lock -u %2$s 0 512",
	      SERIAL, mtd_named("boot")));
	OK(set_spb(chip, BOOT, 128 * K));
	unbind(chip);
	send_write(chip, "28 data=0123456789abcdef");
	send_write(chip, "2c data=fbff");
	power_cycle(chip);

	EQ(mxnor("verify", "--image=v1 --serial=" SERIAL), 9);
	HAS(output, "add --keep-rest");
	OK(mxnor("verify", "--image=v1 --keep-rest --serial=" SERIAL));
	clear(chip);
	OK(provision("--keep-rest"));
	EQ(writes(), 0);

	OK(mxnor("update", UPDATE));
	OK(mxnor("verify", "--image=v2 --serial=" SERIAL));
	check_sealed(2);
}

TEST(a_power_cut_in_every_write_and_a_rerun, HAS_PASSWORD | ONE_PER_FAMILY)
{
	unsigned int cut, stripped = 0;
	uint32_t version = 1;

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
		options = strdup(text("--image=v%u " PASSWORD, version));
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
		if (lock_at(chip, BOOT + 128 * K) != 's' || lock_at(chip, BOOT) != 's') {
			EQ(mxnor("verify", ""), 9);
			HAS(output, "one was cut short");
			stripped++;
		}
		OK(mxnor("update", options));
		OK(mxnor("verify", ""));
		check_sealed(version);
		EQ(lock_at(chip, BOOT + 128 * K), 's');
	}
	knob(chip, "cut_write", 0);
	printf("# done before write %u\n", cut);
	CHECK(cut > 8 && (stripped || scaled(100) < 100));
}
