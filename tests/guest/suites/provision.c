// SPDX-License-Identifier: GPL-2.0
/* mxnor provision through the kernel's driver, MTD's OTP calls and Linux's permissions. */

#include <linux/capability.h>
#include <pty.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "sealing.h"

static void check_provisioned(void)
{
	check_sealed(1);
	CHECK(!memcmp(otp_cells(chip) + 15, "\xff" SERIAL "\xff", 9));
	EQ(state(chip, "security") & 0x83, 0x82);
	CHECK(lock_at(chip, BOOT - 1) == '.' && lock_at(chip, BOOT + 128 * K) == '.');
}

TEST(each_part_is_sealed_through_the_kernel, HAS_LOCK_REGISTER)
{
	board("");
	OK(provision("--json 2>/dev/null"));
	has_json(text("'device':'%s','jedec_id':'%s',", chip->spi, part->jedec_id));
	check_provisioned();
	/* The serial in two goes, its lock, WPSEL, perhaps the password, and the seal. */
	chip->one_time = is(HAS_PASSWORD) ? 6 : 5;
	OK(mxnor("verify", "--image=v1 --serial=" SERIAL));
	OK(sh("mxnor info"));
	HAS(output, "\nserial        " SERIAL "\n");
}

TEST(a_missing_permission_is_found_before_the_first_write, ONCE)
{
	board("");
	clear(chip);
	allow_one_time(false);
	EQ(provision(""), 6);
	allow_one_time(true);
	OK(prctl(PR_CAPBSET_DROP, CAP_SYS_RAWIO));
	EQ(provision(""), 6);
	EQ(writes(), 0);
}

TEST(field_58_a_closed_pipe_does_not_end_the_job, ONCE)
{
	board("");
	chip->one_time = -1;
	OK(sh("(mxnor provision boot --image=v1 --serial=" SERIAL " %s --irreversible=%s 2>&1; %s",
	      seal_option(), part->name, "echo $? >code) | true"));
	STREQ(get("/tmp/code"), "0");
	check_provisioned();
}

TEST(a_blank_chip_without_a_sign_of_otp_mode_is_refused_first, ONCE)
{
	board("sfdp_hidden=0");
	clear(chip);
	EQ(provision(""), 7);
	HAS(output, "write data at its very start");
	EQ(writes(), 0);

	OK(sh("mxnor write spl --image=pw"));
	OK(provision(""));
	check_provisioned();
	chip->one_time = -1;
}

TEST(without_a_seal_nothing_is_one_time_unasked, ONE_PER_FAMILY)
{
	chip = chip_new(" ");
	save("/tmp/v1", pattern(1, 5000), 5000);
	OK(sh("mxnor provision %s 8K+8K --image=v1 --seal=none --irreversible=%s", chip->dev,
	      part->name));
	CHECK(holds(chip, 8 * K, pattern(1, 5000), 5000) && !blank(chip, 16 * K, 4 * K));
	EQ(sh("mxnor verify %s 8K+8K --image=v1", chip->dev), 9);
	HAS(output, "ok    image");
	OK(sh("mxnor verify %s 8K+8K --image=v1 --seal=none", chip->dev));
}

TEST(progress_shows_on_a_terminal_alone, ONCE)
{
	const char *command;
	size_t len = 0;
	int terminal;
	ssize_t got;

	chip = chip_new(" ");
	save("/tmp/v1", pattern(1, 200 * K), 200 * K);
	command = text("mxnor write %s --image=/tmp/v1", chip->dev);
	if (!forkpty(&terminal, NULL, NULL, NULL))
		_exit(system(command));
	while ((got = read(terminal, output + len, 999)) > 0)
		output[len += got] = '\0';
	wait(NULL);
	HAS(output, "\rwriting: 64%");

	save("/tmp/v1", pattern(2, 200 * K), 200 * K);
	OK(sh("%s", command));
	CHECK(!strchr(output, '%'));
}
