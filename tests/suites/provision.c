// SPDX-License-Identifier: GPL-2.0
/* mxnor provision and mxnor verify. */

#include <linux/capability.h>
#include <pty.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "sealing.h"

#define SEALS	(HAS_LOCK_REGISTER | ONE_PER_FAMILY)

static void check_provisioned(void)
{
	check_sealed(1);
	CHECK(!memcmp(otp_cells(chip) + 15, "\xff" SERIAL "\xff", 9));
	EQ(state(chip, "security") & 0x83, 0x82);
	CHECK(lock_at(chip, BOOT - 1) == '.' && lock_at(chip, BOOT + 128 * K) == '.');
}

TEST(plan_then_act_then_nothing, HAS_LOCK_REGISTER)
{
	board("");
	clear(chip);
	EQ(mxnor("provision", text("--image=v1 --serial=" SERIAL " %s", seal_option())), 3);
	HAS(output, "0x00010000+0x20000, partition boot\n");
	HAS(output, "6. seal the SPBs; this cannot be undone");
	HAS(output, "silently lose every write");
	EQ(writes(), 0);

	OK(provision(""));
	check_provisioned();
	/* The serial in two goes, its lock, WPSEL, perhaps the password, and the seal. */
	chip->one_time = is(HAS_PASSWORD) ? 6 : 5;

	clear(chip);
	OK(provision(""));
	EQ(writes(), 0);
	OK(mxnor("verify", "--image=v1 --serial=" SERIAL));
}

TEST(the_record_for_the_factory, ONCE)
{
	char *hash;

	board("");
	chip->one_time = -1;
	OK(sh("sha256sum v1"));
	hash = strndup(output, 64);

	OK(provision("--json 2>/dev/null"));
	STREQ(output, text("{\n  \"part\": \"mx25l51245g\",\n  \"device\": \"%s\",\n%s%s%s\",\n%s%s%s",
			   chip->spi,
			   "  \"offset\": 65536,\n  \"length\": 131072,\n  \"partitions\": [\"boot\"],\n",
			   "  \"image_bytes\": 70536,\n  \"image_sha256\": \"", hash,
			   "  \"serial\": \"SN-0042\",\n  \"seal\": \"password\",\n  \"protected\": true,\n",
			   "  \"steps\": [\"image\", \"serial\", \"otp-lock\", \"wpsel\", \"protect\", ",
			   "\"seal\"],\n  \"done\": true\n}\n"));
}

TEST(mistakes_change_nothing, ONCE)
{
	static const struct {
		const char *option;
		int status;
		const char *message;
	} mistakes[] = {
		{ "--serial=", 2, "the serial is empty" },
		{ "--serial=$(printf 'SN\\r')", 2, "0Dh, is not printable" },
		{ "--serial $EMPTY --json", 2, "like an option" },
		{ "--serial='SN '", 2, "ends with a space" },
		{ "--serial=$(seq -s. 30)", 2, "longer than 64" },
		{ "--image=/dev/null", 2, "is empty" },
		{ "--image=blank", 2, "is blank" },
		{ "--image=/dev/zero", 2, "larger than the range" },
		{ "--image=nowhere", 2, "cannot open the image" },
		{ "--image=/tmp", 2, "cannot read the image" },
		{ "--irreversible=mx66l1g45g", 2, "the chip is mx25l51245g" },
		{ "--seal=yes", 2, "say --seal=" },
		{ "--seal=forever", 2, "a password is only for" },
		{ "--password-file=v1", 2, "the password" },
		{ "--password-file=ones", 2, "all ones" },
		{ "4K+124K", 2, "not whole protection units" },
		{ "bot", 2, "neither a partition" },
	};

	board("");
	save("/tmp/blank", cells(chip, 0, 4 * K), 4 * K);
	save("/tmp/ones", "ffffffffffffffff", 16);
	clear(chip);
	EACH(mistake, mistakes) {
		context("%s", mistake->option);
		EQ(provision(mistake->option), mistake->status);
		HAS(output, mistake->message);
	}
	EQ(mxnor("provision", "--image=v1 --seal=forever --irreversible=mx25l51245g"), 5);
	EQ(mxnor("provision", "--image=v1 --irreversible=mx25l51245g"), 2);

	allow_one_time(false);
	EQ(provision(""), 6);
	EQ(mxnor("provision", "--image=v1 --serial=X --seal=none --irreversible=mx25l51245g"), 6);
	allow_one_time(true);
	OK(prctl(PR_CAPBSET_DROP, CAP_SYS_RAWIO));
	EQ(provision(""), 6);
	EQ(writes(), 0);
}

TEST(a_chip_in_the_wrong_state_is_left_alone, ONCE)
{
	static const char *const boards[][2] = {
		{ "status=0x7c", "run flash_unlock first" },
		{ "security=0x02", "the OTP area is locked" },
		{ "security=0x80 lock_register=0xfffd", "the other SPB mode" },
		{ "security=0x80 lock_register=0xfffb", "see 'mxnor update'" },
	};

	EACH(b, boards) {
		context("%s", (*b)[0]);
		board((*b)[0]);
		clear(chip);
		EQ(provision(""), 7);
		HAS(output, (*b)[1]);
		EQ(writes(), 0);
	}
}

TEST(an_image_that_does_not_verify_stops_it, ONCE)
{
	board("+no-read-back");
	knob(chip, "reset_deaf", 0);
	knob(chip, "reset_program", 2);
	EQ(provision(""), 1);
	HAS(output, "do not read back");
	EQ(state(chip, "one_time_writes"), 0);
}

TEST(another_serial_or_password_is_refused, ONCE)
{
	static const char *const others[] = { "SN-0043", "SN-0040", "SN-004", "SN-00421" };

	/* Unlocked, the bits could still be burnt into some of those. */
	board("");
	OK(otp_write(chip, 16, SERIAL, strlen(SERIAL)));
	chip->one_time = 1;
	clear(chip);
	EACH(other, others) {
		EQ(provision(text("--serial=%s", *other)), 7);
		HAS(output, "another serial, '" SERIAL "'");
	}
	EQ(writes(), 0);

	OK(provision(""));
	chip->one_time = -1;
	clear(chip);
	EQ(provision("--serial=SN-0043"), 7);
	EQ(provision("--image=v2"), 7);
	EQ(provision("--password-file=wrong"), 8);
	EQ(writes(), 0);
	check_provisioned();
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
}

TEST(a_power_cut_in_every_write_and_a_rerun, SEALS)
{
	unsigned int cut;

	for (cut = 1;; cut += 100 / scaled(100)) {
		int status;

		context("cut in write %u", cut);
		board("");
		chip->one_time = -1;
		control(chip, text("seed %u", part_seed() + cut));
		knob(chip, "cut_write", cut);
		status = provision("");
		if (!state(chip, "cut")) {
			OK(status);
			break;
		}
		EQ(status, 1);

		power_cycle(chip);
		OK(provision(""));
		check_provisioned();
	}
	printf("# done before write %u\n", cut);
	CHECK(cut > 12);
}

TEST(verify_wants_all_three, ONCE)
{
	board("security=0x80");
	chip->one_time = -1;
	OK(mxnor("provision", "--image=v1 --seal=none --irreversible=mx25l51245g"));
	EQ(provision("--image=v2"), 7);
	HAS(output, "SPBs protect another image");
	OK(mxnor("freeze", ""));
	EQ(mxnor("verify", ""), 9);
	HAS(output, "ok    protected\nFAIL  frozen      only until a reset");

	power_cycle(chip);
	OK(provision(""));
	OK(mxnor("verify", ""));
	EQ(mxnor("verify", "--image=v2"), 9);
	HAS(output, "2 of 18 erase blocks differ, the first at 0x10000");
	EQ(mxnor("verify", "--serial=SN-004"), 9);
	save("/tmp/cut", image(1), IMAGE - 50);
	EQ(mxnor("verify", "--image=cut"), 9);

	/* A volatile lock is no protection against root. */
	OK(sh("/usr/sbin/flash_lock %s", mtd_named("env")));
	EQ(mxnor("verify", "env"), 9);
	HAS(output, "0x10000 of 0x10000 bytes have no SPB");

	OK(mxnor("unlock", PASSWORD));
	EQ(mxnor("verify", ""), 9);
	HAS(output, "run 'mxnor freeze'");
}

TEST(progress_shows_on_a_terminal_alone, ONCE)
{
	const char *command;
	size_t len = 0;
	int terminal;
	ssize_t got;

	chip = chip_new(" ");
	save("/tmp/v1", pattern(1, 200 * K), 200 * K);
	command = text("mxnor provision %s --image=/tmp/v1 --seal=none --irreversible=%s",
		       chip->dev, part->name);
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
