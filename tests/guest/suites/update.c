// SPDX-License-Identifier: GPL-2.0
/* mxnor update on a sealed board, against signals, an unbind, and the clock. */

#include <signal.h>
#include <sys/wait.h>

#include "sealing.h"

#define UPDATE	"--image=v2 " PASSWORD

/* The partition "spl" is protected too. */
static void sealed_board(const char *spec)
{
	board(text("security=0x80 %s", spec));
	OK(sh("head -c 9000 v2 >spl.img && mxnor write spl --image=spl.img"));
	OK(provision("--also-protect=spl --seal=password --seal-unchecked"));
	allow_one_time(false);
	chip->one_time = -1;
	clear(chip);
}

static void check_updated(void)
{
	check_sealed(2);
	CHECK(strchr("sb", lock_at(chip, 0)));
}

TEST(after_a_fault_the_driver_closes_the_chip, ONCE)
{
	sealed_board("");
	knob(chip, "fail_erase", 1);
	EQ(mxnor("update", UPDATE), 1);
	HAS(output, "protected again");
	check_closed();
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

TEST(no_signal_and_no_unbind_leaves_it_open, ONCE)
{
	/* 0 stands for an unbind. */
	static const int signals[] = { SIGINT, SIGHUP, SIGTERM, SIGKILL, 0 };
	uint32_t version = 1;
	pid_t command;
	int status;

	sealed_board("");
	EACH(signal, signals) {
		const char *image_option;

		context("signal %d", *signal);
		version = 3 - version;
		/* Slow enough that no guest misses the erase. */
		knob(chip, "time_percent", 2000);
		command = start_update(text("v%u", version));
		if (*signal)
			OK(kill(-command, *signal));
		else
			unbind(chip);
		knob(chip, "time_percent", 5);
		waitpid(command, &status, 0);
		check_closed();

		image_option = text("--image=v%u", version);
		if (!*signal)
			OK(rebind(chip));
		if (!*signal || *signal == SIGKILL) {
			CHECK(status);
			EQ(mxnor("verify", ""), 9);
			OK(mxnor("update", text("%s " PASSWORD, image_option)));
		} else {
			OK(status);
		}
		OK(mxnor("verify", image_option));
		check_sealed(version);
	}
}

/* The driver ends a password unlock after 55 s. */
TEST(a_write_may_outlast_the_unlock, ONCE)
{
	pid_t command;
	int status;

	sealed_board("");
	knob(chip, "time_percent", 2000);
	command = start_update("v2");
	OK(sh("kill -STOP %1$d; sleep 70; kill -CONT %1$d", command));
	waitpid(command, &status, 0);
	OK(status);
	check_updated();
}

/* The guest's root is in RAM, as that of a rescue system is. */
TEST(with_no_lasting_place_for_the_spbs_each_must_be_named, ONCE)
{
	sealed_board("");
	OK(unsetenv("MXNOR_STATE_LASTS"));
	EQ(mxnor("update", UPDATE " --also-protect=spl"), 7);
	HAS(output, "could cost @0x00010000+0x20000 (boot) its protection, since /tmp/mxnor is in RAM");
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
