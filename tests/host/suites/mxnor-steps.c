// SPDX-License-Identifier: GPL-2.0
/* mxnor's commands that look, and those that change one setting. */

#include "station.h"

#define ONE_WIRE	"tx_wires=1 rx_wires=1"

static struct chip *chip;
static unsigned int undo_from;

TEST(map_names_the_partitions, ONCE)
{
	chip = new_station("security=0x80");
	OK(mxnor("protect boot,spare"));
	OK(mxnor("lock spare"));
	OK(mxnor("lock env 0+4K"));
	OK(mxnor("map"));
	STREQ(said, "range                   locks    partitions\n"
		    "@0x00000000+0x00010000  spb      boot\n"
		    "@0x00010000+0x00010000  dpb,spb  spare\n"
		    "@0x00020000+0x00020000  -        kernel\n"
		    "@0x00040000+0x00010000  partial  env\n"
		    "@0x00050000+0x00030000  -        data,top\n");
	OK(mxnor("map --json"));
	has_json("[{'offset':0,'length':65536,'partitions':['boot'],'locks':['spb']},");
}

TEST(ranges_in_every_form, ONCE)
{
	static const char *const same[] = {
		"65536+65536", "0x10000+0X10000", "64K+64k", "064KiB+0x40K", "@192K+64K",
	};
	static const char *const bad[] = {
		"64K",	 "64K+",	"+64K",	      "64K+0",	 "-1+4K", "1G+4K", "4096M+4K",
		"0+4K4", "0+1M",	"nosuch",     "64K+4K",	 "1+4K",  "0x+4K", "@512K+4K",
		"@",	 "kernel,data", "env,kernel", "kernel,", "env",
	};

	chip = new_station("security=0x80");
	EACH(range, bad) {
		context("%s", *range);
		EQ(mxnor("protect kernel -- %s", *range), 2);
	}
	CHECK(!strchr(locks(chip), 's'));

	EACH(range, same) {
		OK(mxnor("protect kernel %s", *range));
		HAS(said, "@0x00030000+0x10000 is protected");
	}
	OK(mxnor("protect spi0.0 env"));
	OK(mxnor("protect env kernel,env"));
	EQ(mxnor("lock kernel 100+4K"), 2);
	EQ(mxnor("open kernel 100+4K"), 2);
	EQ(mxnor("unprotect kernel 0+4K"), 2);
	EQ(mxnor("open env"), 7);
	HAS(said, "see 'mxnor unprotect'");
}

TEST(unprotect_keeps_the_other_spbs, HAS_SPB | ONE_PER_FAMILY)
{
	chip = new_station("");
	EQ(mxnor("protect boot"), 7);
	HAS(said, "see 'mxnor wpsel'");

	chip = new_station("security=0x80");
	OK(mxnor("protect boot,spare"));
	OK(mxnor("unprotect boot 4K+8K"));
	CHECK(!strncmp(locks(chip), "s..ssssssssssssss.", 18));

	clear(chip);
	OK(mxnor("unprotect boot 4K+8K"));
	OK(mxnor("protect spare"));
	EQ(state(chip, "register_writes"), 0);
	OK(mxnor("unprotect-all boot"));
	CHECK(!strchr(locks(chip), 's') && !has_journal());
}

TEST(tb_is_not_spent_on_a_range_that_no_level_fits, ONCE)
{
	chip = new_station("");
	EQ(mxnor("lock boot"), 2);
	HAS(said, "See 'mxnor tb'");
	EQ(mxnor("tb data @0+192K %s", for_good()), 7);
	HAS(said, "no BP level is just @0x00000000+0x30000. The nearest is @0x00000000+0x40000");
	EQ(state(chip, "one_time_writes"), 0);

	OK(mxnor("tb data %s", for_good()));
	EQ(mxnor("lock spi0.0 @0+192K"), 2);
	HAS(said, "the nearest is @0x00000000+0x40000");
	CHECK(!strstr(said, "mxnor tb"));
	OK(mxnor("lock boot @0+256K"));
	CHECK(lock_at(chip, 255 * K) == 'p' && lock_at(chip, 256 * K) == '.');
	OK(mxnor("open boot @0+256K"));
	CHECK(!strchr(locks(chip), 'p'));

	chip = new_station("security=0x80");
	EQ(mxnor("tb boot %s", for_good()), 7);
	HAS(said, "TB would change nothing");
}

TEST(a_higher_bp_level_leaves_open_sectors_open, ONCE)
{
	chip = new_station("status=0x04");
	OK(mxnor("open top 0+4K"));
	OK(mxnor("lock spi0.0 @384K+64K"));
	CHECK(is_locked(chip, 384 * K, 64 * K) && !is_locked(chip, TOP, 4 * K));
	CHECK(is_locked(chip, TOP + 4 * K, 60 * K));
}

TEST(one_time_commands_explain_then_act_once, HAS_LOCK_REGISTER | ONE_PER_FAMILY)
{
	const char *const commands[] = {
		"tb", "wpsel", is(SEALABLE) ? "solid-mode" : "freeze-forever --no-spbs",
	};

	chip = new_station("");
	EQ(mxnor("%s boot %s", commands[2], for_good()), 7);
	HAS(said, "see 'mxnor wpsel");
	EACH(command, commands) {
		context("%s", *command);
		clear(chip);
		station.one_time_off = true;
		EQ(mxnor("%s boot %s", *command, for_good()), 6);
		HAS(said, "macronix_one_time");
		station.one_time_off = false;
		EQ(mxnor("%s boot", *command), 3);
		HAS(said, "cannot be undone");
		EQ(!!strstr(said, "powers up fully locked"), command == &commands[1]);
		EQ(mxnor("%s boot --irreversible=mx25l512e", *command), 2);
		EQ(mxnor("%s boot --yes", *command), 2);
		EQ(writes(), 0);

		OK(mxnor("%s boot %s", *command, for_good()));
		OK(mxnor("%s boot %s", *command, for_good()));
		OK(mxnor("%s boot", *command));
		chip->one_time = 1;
	}
	EQ(mxnor("password-mode boot"), is(SEALABLE) ? 7 : 5);
}

TEST(freeze_forever_without_an_spb_needs_a_flag, P25645G)
{
	chip = new_station("security=0x80 fill=1");
	EQ(mxnor("freeze-forever boot %s", for_good()), 3);
	HAS(said, "--no-spbs");
	EQ(state(chip, "one_time_writes"), 0);

	OK(mxnor("protect env"));
	EQ(mxnor("freeze-forever boot --seal-unchecked --irreversible=nonsense"), 2);
	OK(mxnor("freeze-forever boot --seal-unchecked --irreversible=MX25L25645G"));
	CHECK(is_sealed());
}

TEST(password_mode_on_a_sealed_chip_proves_the_password, ONCE)
{
	chip = new_station("security=0x80");
	EQ(mxnor("unlock boot " PASSWORD), 7);
	HAS(said, "not in password mode");
	OK(mxnor("password-mode boot " PASSWORD " %s", for_good()));

	station.one_time_off = true;
	EQ(mxnor("password-mode boot --password-file=wrong"), 8);
	OK(mxnor("password-mode boot " PASSWORD));
	CHECK(state(chip, "frozen"));
	EQ(mxnor("solid-mode boot %s", for_good()), 7);
	EQ(mxnor("protect boot"), 7);
	HAS(said, "frozen by the password");
	OK(mxnor("unlock boot " PASSWORD));
	OK(mxnor("protect boot"));
	OK(mxnor("freeze boot"));
	CHECK(has_spb(BOOT) && state(chip, "frozen"));
}

#define FORM(bytes, problem)	{ bytes, sizeof(bytes) - 1, problem }

TEST(password_files_as_people_save_them, ONCE)
{
	static const struct {
		const char *bytes;
		size_t len;
		const char *problem;
	} forms[] = {
		FORM("00a1b2c3d4e5f6ff", NULL),
		FORM("00A1B2C3D4E5F6FF\n", NULL),
		FORM("00a1b2c3d4e5f6ff\r\n", NULL),
		FORM("\357\273\27700a1b2c3d4e5f6ff\r\n", NULL),
		FORM("\377\3760\0000\0a\0001\0b\0002\0c\0003\0d\0004\0e\0005\0f\0006\0f\0f\0\r\0\n\0",
		     NULL),
		FORM("\376\377\0000\0000\0a\0001\0b\0002\0c\0003\0d\0004\0e\0005\0f\0006\0f\0f",
		     NULL),
		FORM("", "is empty"),
		FORM("00a1b2c3d4e5f6f", "too short"),
		FORM("00a1b2c3d4e5f6ff0", "too long"),
		FORM("0x00a1b2c3d4e5f6ff", NULL),
		FORM("\n  0X00a1b2c3d4e5f6ff \t\r\n\r\n", NULL),
		FORM("00a1b2c3d4e5f6ff\r", NULL),
		FORM("\t\n\n", "is empty"),
		FORM("00a1b2c3 d4e5f6ff\n", "white space"),
		FORM("00a1b2c3d4e5f6ff\n00\n", "more than one line"),
		FORM("0\0000\0a\0001\0", "UTF-16 without a byte-order mark"),
		FORM("00a1b2c3d4e5f6fg", "not a hex digit"),
	};

	chip = new_station("security=0x80");
	put_file("pw", forms[0].bytes, forms[0].len);
	OK(mxnor("password-mode boot --password-fd=%d %s", open("pw", O_RDONLY), for_good()));
	STREQ(state_text(chip, "password"), forms[0].bytes);

	EACH(form, forms) {
		put_file("pw", form->bytes, form->len);
		EQ(mxnor("unlock boot " PASSWORD), form->problem ? 2 : 0);
		HAS(said, form->problem ?: "can be changed");
		CHECK(!strstr(said, "a1b2"));
		EQ(state(chip, "frozen"), !!form->problem);
		OK(mxnor("freeze boot"));
	}
	EQ(mxnor("unlock boot 00a1b2c3d4e5f6ff"), 2);
	EQ(mxnor("unlock boot --password=00a1b2c3d4e5f6ff"), 2);
	CHECK(!strstr(said, "a1b2"));
	EQ(mxnor("unlock boot --password-file=/nowhere"), 2);
}

TEST(srwd_fast_boot_and_factory_mode, ONCE)
{
	chip = new_station("fill=1 factory_mode=1");
	EQ(mxnor("srwd boot on"), 7);
	HAS(said, "SRWD would lock nothing");
	OK(mxnor("srwd boot off"));
	EQ(mxnor("srwd boot maybe"), 2);

	EQ(mxnor("fast-boot-set boot 0x100 9"), 3);
	HAS(said, "will not boot");
	EQ(mxnor("fast-boot-set boot 0x101 --yes"), 2);
	EQ(mxnor("fast-boot-set boot 0x100 8 --yes"), 2);
	STREQ(state_text(chip, "fast_boot"), "0xffffffff");
	OK(mxnor("fast-boot-set spare 0x100 9 --yes"));
	EQ(state(chip, "fast_boot"), 0x1010a);
	OK(mxnor("fast-boot-set data @0x10100 9"));
	OK(mxnor("fast-boot --json"));
	has_json("{'register':65802,'enabled':true,'address':65792,'clocks':9}");
	OK(mxnor("fast-boot-erase boot"));
	HAS(said, "is off");

	EQ(mxnor("factory-mode boot"), 3);
	CHECK(strstr(said, "-08G") && strstr(said, "45 degrees") && strstr(said, "50 prog"));
	EQ(mxnor("factory-mode boot --yes"), 3);
	EQ(mxnor("factory-mode boot --yes --grade=10G"), 5);
	EQ(mxnor("factory-mode boot --grade=08G"), 3);
	EQ(mxnor("factory-mode --spidev=clip --yes --grade=08G"), 5);
	OK(mxnor("factory-mode boot --yes --grade=-08g"));
	exercise(chip, 0);
	CHECK(sent(chip, 0x41));
	OK(mxnor("factory-mode boot off"));
	clear(chip);
	exercise(chip, 0);
	EQ(sent(chip, 0x41), 0);

	chip = new_station(ONE_WIRE);
	OK(mxnor("srwd boot on"));
	EQ(state(chip, "status"), 0x80);
}

/* Another master, or a chip that lies, can undo a step that the driver has reported as done. */
static void undo_changes(struct chip *undone)
{
	if (station.requests < undo_from)
		return;

	bitmap_zero(undone->sim.spb, undone->sim.units);
	undone->sim.status &= ~SIM_SRWD;
	undone->sim.fast_boot = U32_MAX;
	sim_array_erase(&undone->sim.array, ENV, 64 * K);
}

TEST(success_takes_a_fresh_look_at_the_chip, ONCE)
{
	static const char *const commands[][3] = {
		{ "security=0x80", "protect spare", "protection: it differs" },
		{ ONE_WIRE, "srwd boot on", "settings" },
		{ "", "fast-boot-set boot 0x100 --yes", "settings" },
		{ "", "update env --image=v1", "image: 3 of 16 erase blocks differ" },
	};

	EACH(command, commands) {
		context("%s", (*command)[1]);
		new_station((*command)[0]);
		OK(mxnor("%s", (*command)[1]));
		/* The last look takes three requests; one more shows fast boot, or reads the array. */
		undo_from = station.requests - (command < commands + 2 ? 2 : 3);

		new_station((*command)[0]);
		station.meddle = undo_changes;
		EQ(mxnor("%s", (*command)[1]), 1);
		HAS(said, (*command)[2]);
	}
}

TEST(health_fails_for_a_monitor_only_when_asked_to, ONCE)
{
	chip = new_station("");
	OK(mxnor("health --check"));
	knob(chip, "fail_program", 1);
	EQ(mxnor("write boot --image=v1"), 1);
	OK(mxnor("health --json"));
	has_json("{'program_failures':1,");
	EQ(mxnor("health --check"), 9);
	HAS(said, "program_failures is 1");
}

TEST(each_command_has_its_own_help, ONCE)
{
	new_station("");
	OK(mxnor("--help"));
	HAS(said, "password-mode");
	OK(mxnor("restore --help"));
	HAS(said, "usage: mxnor restore DEVICE FILE [RANGE]");
	CHECK(strstr(said, "--data-only") && !strstr(said, "--irreversible"));
	OK(mxnor("info -h"));
	HAS(said, "usage: mxnor info [DEVICE]");

	EQ(mxnor("%s", ""), 2);
	EQ(mxnor("provison boot"), 2);
	HAS(said, "did you mean 'provision'?");
	EQ(mxnor("protect"), 2);
	HAS(said, "usage: mxnor protect DEVICE [RANGE]");
	EQ(mxnor("info boot spare"), 2);
	EQ(mxnor("check boot --board=board"), 2);
}
