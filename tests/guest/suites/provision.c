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
	HAS(output, "@0x00010000+0x20000, partition boot: image v1, 70536 bytes\n");
	HAS(output, ". seal the SPBs; this cannot be undone");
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

	context("a dry run");
	EQ(mxnor("provision", text("--image=v1 %s --json 2>/dev/null", seal_option())), 3);
	has_json("'protected':false");
	has_json("'done':false}");

	context("a mistake in the options");
	EQ(provision("--imag3=v1 --json 2>/dev/null"), 2);
	has_json("'exit_code':2,'error':''--imag3'isunknown");

	context("a failure of the chip");
	knob(chip, "fail_program", 1);
	EQ(provision("--json 2>/dev/null"), 1);
	has_json("'steps':[],'exit_code':1,'error':'cannotwrite@0x00010000");

	context("success");
	OK(provision("--json 2>/dev/null"));
	has_json("{'version':1,'command':'provision','tool_version':'");
	has_json(text("'part':'mx25l51245g','device':'%s','jedec_id':'c2201a',", chip->spi));
	has_json("'offset':65536,'length':131072,'partitions':['boot'],'image':'v1',");
	has_json(text("'image_bytes':70536,'image_sha256':'%s','protected':true,", hash));
	has_json("'otp':{'fields':{'serial':'SN-0042'},'locked':true}");
	has_json("{'offset':65536,'length':131072,'partitions':['boot'],'locks':['spb']}");
	has_json("'serial':'SN-0042','seal':'password','steps':['image',");
	has_json("'serial','otp-lock','wpsel','protect','seal'],'exit_code':0,'error':null,'done':true}");
	CHECK(!strcasestr(output, "0123456789abcdef"));

	context("the worker's failure, and a name that is not UTF-8");
	knob(chip, "fail_erase", 1);
	EQ(sh("cp v2 $'v\\xe9'; mxnor update boot --image=$'v\\xe9' %s --json 2>/dev/null", PASSWORD), 1);
	has_json("'image':'v?'");
	has_json("'error':'cannoterase");
	CHECK(!strstr(strstr(output, "\"done\"") + 1, "\"done\""));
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
		{ "--password-file=zeros", 2, "all zeros" },
		{ "--image=v1 --image=v2", 2, "--image is given twice" },
		{ "--serial=A --serial=B", 2, "--serial is given twice" },
		{ "--set mac0=02:00:00:00:00:01", 2, "no board file has an OTP field 'mac0'" },
		{ "--password-file=v1", 2, "the password" },
		{ "--password-file=ones", 2, "all ones" },
		{ "4K+124K", 2, "not whole protection units" },
		{ "bot", 2, "neither a partition" },
	};

	board("");
	save("/tmp/blank", cells(chip, 0, 4 * K), 4 * K);
	save("/tmp/zeros", "0000000000000000", 16);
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
		{ "status=0x7c", "run 'mxnor open' first" },
		{ "status=0x04", "WPSEL would end the BP lock of @0x03ff0000+0x10000" },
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

#define ONE_WIRE	"tx_wires=1 rx_wires=1"

TEST(a_low_wp_pin_is_found_before_anything_one_time, SEALS)
{
	board(ONE_WIRE);
	knob(chip, "wp_low", 1);
	EQ(provision(""), 7);
	HAS(output, "the WP# pin is low");
	EQ(mxnor("wpsel", text("--irreversible=%s", part->name)), 7);
	EQ(state(chip, "one_time_writes"), 0);
	OK(program(chip, 0, "x", 1));

	knob(chip, "wp_low", 0);
	OK(provision(""));
	check_provisioned();
	chip->one_time = -1;
}

TEST(a_pin_that_cannot_be_tested_takes_the_users_word, ONCE)
{
	board(ONE_WIRE " +no-wp");
	clear(chip);
	EQ(provision(""), 7);
	HAS(output, "--wp-is-high");
	EQ(writes(), 0);
	OK(provision("--wp-is-high"));
	chip->one_time = -1;
}

TEST(the_test_of_a_high_pin_leaves_srwd_clear, ONCE)
{
	board(ONE_WIRE " wpsel_clears_srwd=0");
	OK(provision(""));
	HAS(output, "test that the WP# pin is high");
	EQ(state(chip, "status") & 0x80, 0);
	chip->one_time = -1;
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

TEST(the_rest_of_the_range_is_made_blank, ONCE)
{
	board("fill=1");
	OK(provision(""));
	CHECK(blank(chip, BOOT + IMAGE, 128 * K - IMAGE) && !blank(chip, BOOT + 128 * K, 256));
	chip->one_time = -1;
}

TEST(without_a_seal_no_spb_is_set, ONCE)
{
	board("security=0x80");
	OK(sh("mxnor provision env --image=pw --seal=none --irreversible=%s", part->name));
	CHECK(!strchr(locks(chip), 's'));
}

TEST(a_password_comes_from_the_master_key_and_the_serial, ONCE)
{
	/* The first bytes of HMAC-SHA256 of "mxnor password 1:SN-0042", by Python's hmac. */
	const char *derived = "3a285265f95a47b1";

	board("");
	chip->one_time = -1;
	save("/tmp/key", "000102030405060708090a0b0c0d0e0f\r\n", 34);
	OK(sh("mxnor derive-password --master-key-file=- --serial=" SERIAL " <key"));
	STREQ(output, text("%s\n", derived));
	EQ(sh("mxnor derive-password --master-key-file=pw --serial=" SERIAL), 2);
	HAS(output, "the master key is too short");

	EQ(mxnor("provision", "--image=v1 --seal=password --master-key-file=key"), 7);
	HAS(output, "no serial");
	OK(mxnor("provision", text("--image=v1 --seal=password --master-key-file=key %s%s",
				   "--serial=" SERIAL " --irreversible=", part->name)));
	OK(mxnor("update", "--image=v2 --master-key-file=key"));
	check_sealed(2);
	OK(sh("echo %s | mxnor unlock boot --password-file=-", derived));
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
	OK(sh("mxnor verify %s 8K+8K --image=v1 --seal=none", chip->dev));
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
	CHECK(cut > 10);
}

TEST(verify_misses_nothing, ONCE)
{
	board("security=0x80");
	chip->one_time = -1;
	OK(mxnor("provision", "--image=v1 --seal=none --irreversible=mx25l51245g"));
	OK(mxnor("protect", ""));
	EQ(provision("--image=v2"), 7);
	HAS(output, "SPBs protect another image");
	OK(mxnor("freeze", ""));
	EQ(mxnor("verify", ""), 9);
	HAS(output, "ok    protected\nFAIL  frozen      only until a reset");

	power_cycle(chip);
	OK(provision(""));
	OK(mxnor("verify", ""));
	EQ(mxnor("verify", "--image=v2"), 9);
	HAS(output, "2 of 32 erase blocks differ, the first in @0x00010000+0x1000");
	EQ(mxnor("verify", "--serial=SN-004"), 9);
	save("/tmp/cut", image(1), IMAGE - 50);
	EQ(mxnor("verify", "--image=cut"), 9);
	save("/tmp/cut", image(1), 64 * K);
	EQ(mxnor("verify", "--image=cut"), 9);
	HAS(output, "there is data after it, in @0x00021000+0x1000");

	OK(mxnor("fast-boot-set", "0 --yes"));
	EQ(mxnor("verify", ""), 9);
	HAS(output, "FAIL  fast-boot");
	OK(mxnor("verify", "--allow-fast-boot"));
	OK(mxnor("fast-boot-erase", ""));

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
