// SPDX-License-Identifier: GPL-2.0
/* mxnor provision and mxnor verify, for one range on the command line. */

#include "station.h"

#define SERIAL		"SN-0042"
#define ONE_WIRE	"tx_wires=1 rx_wires=1"
#define SEALS		(HAS_LOCK_REGISTER | ONE_PER_FAMILY)

static struct chip *chip;

/* @option, unless @more has one of that name. */
static const char *unless(const char *more, const char *option)
{
	return strstr(more, text("%.*s", (int)strcspn(option, "="), option)) ? "" : option;
}

/* @more can replace any of the usual options. */
static int provision(const char *more)
{
	return mxnor("provision spare %s %s %s %s %s %s", unless(more, "--image=v1"),
		     unless(more, "--serial=" SERIAL),
		     unless(more, is(SEALABLE) ? "--seal=password" : "--seal=forever"),
		     is(SEALABLE) ? unless(more, PASSWORD) : "", unless(more, for_good()), more);
}

static void check_provisioned(void)
{
	CHECK(has_image(SPARE, 1) && has_spb(SPARE) && !has_spb(SPARE - 1) && !has_spb(KERNEL));
	EQ(state(chip, "lock_register"), is(SEALABLE) ? 0xfffb : 0xffbf);
	CHECK(!is(SEALABLE) || state(chip, "frozen"));
	CHECK(!memcmp(otp_cells(chip) + 15, "\xff" SERIAL "\xff", 9));
	EQ(state(chip, "security") & 0x83, 0x82);
}

TEST(plan_then_act_then_nothing, SEALS)
{
	chip = new_station("");
	clear(chip);
	EQ(mxnor("provision spare --image=v1 --serial=" SERIAL " --seal=%s",
		 is(SEALABLE) ? "password" : "forever"), 3);
	HAS(said, "@0x00010000+0x10000, partition spare: image v1, 9000 bytes\n");
	HAS(said, ". seal the SPBs; this cannot be undone");
	HAS(said, "silently lose every write");
	HAS(said, "and no others:\n  @0x00010000+0x10000 (spare)\n");
	EQ(writes(), 0);

	OK(provision(""));
	check_provisioned();
	/* The serial in two goes, its lock, WPSEL, perhaps the password, and the seal. */
	chip->one_time = is(SEALABLE) ? 6 : 5;

	clear(chip);
	OK(provision(""));
	EQ(writes(), 0);
	OK(mxnor("verify spare --image=v1 --serial=" SERIAL));
	OK(mxnor("info"));
	HAS(said, "\nserial        " SERIAL "\n");
}

TEST(the_record_for_the_factory, ONCE)
{
	chip = new_station("");
	context("a dry run");
	EQ(mxnor("provision spare --image=v1 --seal=password --json"), 3);
	has_json("'protected':false");
	has_json("'plan':['writeandverify:@0x00010000+0x3000(spare)','readbackbychipaddress");
	has_json("'wpsel','protect','seal'],'exit_code':3");

	context("a mistake in the options");
	EQ(provision("--imag3=v1 --json"), 2);
	has_json("'exit_code':2,'error':''--imag3'isunknown");

	context("a failure of the chip");
	knob(chip, "fail_program", 1);
	EQ(provision("--json"), 1);
	has_json("'steps':[],'exit_code':1,'error':'cannotwrite@0x00010000");

	context("success");
	OK(provision("--json"));
	has_json("{'version':1,'command':'provision','tool_version':'");
	has_json("'part':'mx25l51245g','device':'spi0.0','jedec_id':'c2201a',");
	has_json("'offset':65536,'length':65536,'partitions':['spare'],'image':'v1',");
	has_json(text("'image_bytes':9000,'image_sha256':'%s','protected':true,",
		      digest_of(image(1), IMAGE)));
	has_json("'otp':{'fields':{'serial':'SN-0042'},'locked':true}");
	has_json("{'offset':65536,'length':65536,'partitions':['spare'],'locks':['spb']}");
	has_json("'serial':'SN-0042','seal':'password','steps':['image',");
	has_json(
		"'serial','otp-lock','wpsel','protect','seal'],'exit_code':0,'error':null,'done':true}");
	CHECK(!strcasestr(said, "0123456789abcdef"));

	context("every record has the board's serial and the warnings; a name need not be UTF-8");
	put_file("v\xe9", image(2), IMAGE);
	knob(chip, "fail_erase", 1);
	EQ(mxnor("update spare --image=v\xe9 " PASSWORD " --json"), 1);
	has_json("'image':'v?'");
	has_json("'warnings':[],'board_serial':'SN-0042','serial':'SN-0042'");
	has_json("'error':'cannoterase");
	EQ(mxnor("verify spare --serial=SN-1 --json"), 9);
	has_json("'board_serial':'SN-0042','serial':'SN-1'");
	has_json("{'check':'serial','problem':'thechipholds'SN-0042''}");
}

TEST(mistakes_change_nothing, ONCE)
{
	static const char *const mistakes[][2] = {
		{ "--serial=", "the serial is empty" },
		{ "--serial=SN\r", "0Dh, is not printable" },
		{ "--serial --json", "like an option" },
		{ "--serial=" SERIAL SERIAL SERIAL SERIAL SERIAL SERIAL SERIAL SERIAL SERIAL SERIAL,
		  "longer than 64" },
		{ "--image=/dev/null", "is empty" },
		{ "--image=blank", "is blank" },
		{ "--image=/dev/zero", "larger than the range" },
		{ "--image=nowhere", "cannot open the image" },
		{ "--image=/", "cannot read the image" },
		{ "--irreversible=mx66l1g45g", "the chip is mx25l51245g" },
		{ "--seal=yes", "say --seal=" },
		{ "--seal=forever", "a password is only for" },
		{ "--password-file=zeros", "all zeros" },
		{ "--password-file=ones", "all ones" },
		{ "--password-file=v1", "the password" },
		{ "--password-file=pw --master-key-file=key", "not both" },
		{ "--image=v1 --image=v2", "--image is given twice" },
		{ "--set mac0=02:00:00:00:00:01", "no board file has an OTP field 'mac0'" },
		{ "--set mac0", "NAME=VALUE" },
		{ "--sha256=12", "the SHA-256 is too short" },
		{ "--length=9000", "--length needs --sha256" },
		{ "--clock=10", "--clock needs --spidev" },
		{ "--yes", "'provision' does not take --yes" },
		{ "--also-protect=spare", "overlaps" },
		{ "4K+60K", "not whole protection units" },
		{ "bot", "neither a partition" },
	};

	chip = new_station("");
	put_file("blank", cells(chip, 0, 4 * K), 4 * K);
	put_text("zeros", "0000000000000000");
	put_text("ones", "ffffffffffffffff");
	clear(chip);
	EACH(mistake, mistakes) {
		context("%s", (*mistake)[0]);
		EQ(provision((*mistake)[0]), 2);
		HAS(said, (*mistake)[1]);
	}
	context("permissions");
	EQ(mxnor("provision spare --image=v1 --seal=forever %s", for_good()), 5);
	EQ(mxnor("provision spare --seal=none %s", for_good()), 2);

	station.one_time_off = true;
	EQ(provision(""), 6);
	HAS(said, "macronix_one_time");
	station.one_time_off = false;
	station.not_root = true;
	EQ(provision(""), 6);
	HAS(said, "CAP_SYS_RAWIO");
	EQ(writes(), 0);
	OK(mxnor("provision spare --image=v1 --seal=none %s", for_good()));
}

TEST(a_chip_in_the_wrong_state_is_left_alone, ONCE)
{
	static const char *const boards[][2] = {
		{ "status=0x7c", "first run 'mxnor open' on all of the BP level" },
		{ "status=0x04", "WPSEL would end the BP lock of @0x00070000+0x10000 (top)" },
		{ "security=0x02", "the OTP area is locked" },
		{ "security=0x01", "the OTP area is locked" },
		{ "security=0x80 lock_register=0xfffd", "the other SPB mode" },
		{ "security=0x80 lock_register=0xfffb", "see 'mxnor update'" },
		{ ONE_WIRE " +no-wp", "--wp-is-high" },
		{ "sfdp_hidden=0", "write data at its very start" },
	};

	EACH(board, boards) {
		context("%s", (*board)[0]);
		part = find_part(board == &boards[3] ? "mx25l12835f" : "mx25l51245g");
		chip = new_station((*board)[0]);
		clear(chip);
		EQ(provision(""), 7);
		HAS(said, (*board)[1]);
		EQ(writes(), 0);
	}

	context("with data at the start, the OTP area can be told from the array");
	chip->one_time = -1;
	OK(mxnor("provision boot --image=v1 --seal=none --serial=" SERIAL " %s", for_good()));
}

TEST(the_wp_pin_is_tested_before_anything_one_time, SEALS)
{
	chip = new_station(ONE_WIRE " wpsel_clears_srwd=0");
	if (state(chip, "status") & 0x40)
		return;

	knob(chip, "wp_low", 1);
	EQ(provision(""), 7);
	HAS(said, "the WP# pin is low");
	EQ(mxnor("wpsel boot %s", for_good()), 7);
	EQ(state(chip, "one_time_writes"), 0);

	knob(chip, "wp_low", 0);
	OK(mxnor("srwd boot off"));
	OK(provision(""));
	HAS(said, "test that the WP# pin is high");
	check_provisioned();
	EQ(state(chip, "status") & 0x80, 0);

	chip = new_station(ONE_WIRE " +no-wp");
	OK(provision("--wp-is-high"));
}

TEST(the_rest_of_the_range_is_made_blank, ONCE)
{
	chip = new_station("fill=1");
	OK(provision(""));
	CHECK(has_image(SPARE, 1) && !blank(chip, KERNEL, 256));
}

TEST(a_password_comes_from_the_master_key_and_the_serial, ONCE)
{
	/* The first bytes of HMAC-SHA256 of "mxnor password 1:SN-0042", by Python's hmac. */
	const char *derived = "3a285265f95a47b1", *key = "--master-key-file=key";

	chip = new_station("");
	OK(mxnor("derive-password %s --serial=" SERIAL, key));
	STREQ(said, text("%s\n", derived));
	EQ(mxnor("derive-password --master-key-file=pw --serial=" SERIAL), 2);
	HAS(said, "the master key is too short");

	EQ(mxnor("provision spare --image=v1 --seal=password %s", key), 7);
	HAS(said, "no serial");
	OK(mxnor("provision spare --image=v1 --seal=password %s --serial=" SERIAL " %s", key,
		 for_good()));
	STREQ(state_text(chip, "password"), derived);

	context("the key works wherever a password does");
	OK(mxnor("update spare --image=v2 %s", key));
	OK(mxnor("backup backup"));
	OK(mxnor("protect env %s", key));
	CHECK(has_spb(ENV) && state(chip, "frozen"));
	OK(mxnor("unprotect env %s", key));
	OK(mxnor("unprotect-all env %s", key));
	CHECK(!has_spb(SPARE) && state(chip, "frozen"));
	OK(mxnor("restore env backup --yes %s", key));
	OK(mxnor("password-mode env %s", key));
	OK(mxnor("unlock env %s", key));
	CHECK(has_spb(SPARE) && has_image(SPARE, 2) && !state(chip, "frozen"));
}

TEST(an_image_that_does_not_read_back_stops_it, ONCE)
{
	chip = new_station("+no-read-back");
	chip->may_violate = true;
	knob(chip, "reset_deaf", 0);
	knob(chip, "reset_program", 1);
	EQ(provision(""), 1);
	HAS(said, "do not read back");
	EQ(state(chip, "one_time_writes"), 0);
}

TEST(another_serial_or_password_is_refused, ONCE)
{
	static const char *const others[] = { "SN-0043", "SN-0040", "SN-004", "SN-00421" };

	/* While the area is unlocked, the bits could still be burnt into some of those. */
	chip = new_station("");
	OK(otp_write(chip, 16, SERIAL, strlen(SERIAL)));
	clear(chip);
	EACH(other, others) {
		EQ(provision(text("--serial=%s --other-board", *other)), 7);
		HAS(said, "another serial, '" SERIAL "'");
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

TEST(verify_misses_nothing, ONCE)
{
	chip = new_station("security=0x80");
	OK(mxnor("provision spare --image=v1 --seal=none %s", for_good()));
	CHECK(!has_spb(SPARE));
	EQ(mxnor("verify spare --seal=none"), 2);
	OK(mxnor("protect spare"));
	EQ(provision("--image=v2"), 7);
	HAS(said, "SPBs protect another image");
	EQ(mxnor("verify spare"), 9);
	HAS(said, "not sealed");
	OK(mxnor("freeze spare"));
	EQ(mxnor("verify spare"), 9);
	HAS(said, "ok    protected\nFAIL  frozen      only until a reset");
	EQ(provision("--also-protect=env --seal=password --seal-unchecked"), 7);
	HAS(said, "frozen until reset");

	reboot_station();
	OK(provision(""));
	OK(mxnor("verify spare"));
	EQ(mxnor("verify spare --seal=forever"), 9);
	EQ(mxnor("verify spare --image=v2"), 9);
	HAS(said, "2 of 16 erase blocks differ, the first in @0x00010000+0x1000");
	EQ(mxnor("verify spare --serial=SN-004"), 9);
	put_file("cut", image(1), IMAGE - 50);
	EQ(mxnor("verify spare --image=cut"), 9);
	put_file("cut", image(1), 8 * K);
	EQ(mxnor("verify spare --image=cut"), 9);
	HAS(said, "there is data after it, in @0x00012000+0x1000");
	OK(mxnor("verify spare --image=cut --keep-rest"));
	EQ(provision("--image=cut"), 7);
	HAS(said, "SPBs protect data after the image");

	OK(mxnor("fast-boot-set boot 0 --yes"));
	EQ(mxnor("verify spare"), 9);
	HAS(said, "FAIL  fast-boot");
	OK(mxnor("verify spare --allow-fast-boot"));
	OK(mxnor("fast-boot-erase boot"));

	/* A volatile lock is no protection against root. */
	OK(mxnor("lock env"));
	EQ(mxnor("verify env"), 9);
	HAS(said, "0x10000 of 0x10000 bytes have no SPB");

	OK(mxnor("unlock boot " PASSWORD));
	EQ(mxnor("verify spare"), 9);
	HAS(said, "run 'mxnor freeze'");
}

TEST(a_seal_for_good_is_told_from_a_password, P25645G)
{
	chip = new_station("");
	OK(provision(""));
	OK(mxnor("verify spare --seal=forever"));
	EQ(mxnor("verify spare --seal=password"), 9);
	clear(chip);
	EQ(mxnor("update spare --image=v2"), 7);
	HAS(said, "frozen for good");
	EQ(writes(), 0);
}

TEST(a_programmed_chip_is_sealed_by_digest_and_length, ONCE)
{
	const char *digest = strdup(text("--sha256=%s --length=9000", digest_of(image(1), IMAGE)));
	const char *command =
		"provision spare --seal=password " PASSWORD " --irreversible=mx25l51245g";

	chip = new_station("");
	EQ(mxnor("%s %s", command, digest), 7);
	HAS(said, "(spare) does not hold its image: the flash is blank");
	OK(mxnor("write spare --image=v2"));
	EQ(mxnor("%s %s", command, digest), 7);
	HAS(said, "another SHA-256");
	OK(mxnor("write spare --image=v1"));
	OK(program(chip, SPARE + 60 * K, "x", 1));
	EQ(mxnor("%s %s", command, digest), 7);
	HAS(said, "there is data after it, in @0x0001f000");
	EQ(state(chip, "one_time_writes"), 0);

	OK(mxnor("%s %s --keep-rest", command, digest));
	CHECK(is_sealed() && has_spb(SPARE));
	OK(mxnor("verify spare %s --keep-rest", digest));
	EQ(mxnor("verify spare --sha256=%s --length=9000 --keep-rest", digest_of(image(2), IMAGE)),
	   9);
}
