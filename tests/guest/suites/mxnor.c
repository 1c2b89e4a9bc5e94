// SPDX-License-Identifier: GPL-2.0
/* The mxnor tool, as a person or a script uses it. */

#include <pty.h>
#include <sys/wait.h>

#include "test.h"

#define LAYOUT	"partitions=boot:128K,env:64K,data:-"

static struct chip *chip;

static int mxnor(const char *command, const char *rest)
{
	context("mxnor %s %s", command, rest);

	return sh("mxnor %s %s %s", command, mtd_named("boot"), rest);
}

static const char *for_good(const char *rest)
{
	return text("--irreversible=%s %s", part->name, rest);
}

TEST(info_as_text_and_json, ALL)
{
	chip = chip_new("partitions=boot:-");
	OK(mxnor("info", ""));
	HAS(output, text("part          %s\n", part->name));
	HAS(output, "protection    block\n");
	EQ(!!strstr(output, "spb_mode"), is(HAS_PASSWORD));
	OK(mxnor("info", "--json"));
	HAS(output,
	    text("{\n  \"part\": \"%s\",\n  \"device\": \"%s\",\n  \"size\": %u,\n", part->name,
			 chip->spi, part->size));
	if (is(P25835E))
		HAS(output, "\"features\": [\n    \"otp\",\n    \"srwd\",\n    \"wpsel\"\n  ]");
}

TEST(map_names_the_partitions, ONCE)
{
	chip = chip_new("security=0x80 partitions=boot:128K,\"q\":64K,data:-");
	OK(mxnor("protect", ""));
	OK(sh("/usr/sbin/flash_lock %s 0x10000 16", mtd_named("boot")));
	OK(mxnor("map", ""));
	STREQ(output, "range                   locks    partitions\n"
		      "@0x00000000+0x00010000  spb      boot\n"
		      "@0x00010000+0x00010000  dpb,spb  boot\n"
		      "@0x00020000+0x03fe0000  -        \"q\",data\n");
	OK(mxnor("map", "--json | tr -d ' \\n'"));
	HAS(output, "[{\"offset\":0,\"length\":65536,\"partitions\":[\"boot\"],\"locks\":[\"spb\"]},");
	HAS(output, "\"partitions\":[\"\\\"q\\\"\",\"data\"],\"locks\":[]}]");

	chips_remove();
	chip = chip_new("status=0x04 " LAYOUT);
	OK(mxnor("map", ""));
	HAS(output, "@0x03ff0000+0x00010000  bp       data\n");
}

TEST(ranges_in_every_form, ONCE)
{
	static const char *const same[] = {
		"65536+65536", "0x10000+0X10000", "64K+64k", "064KiB+0x40K",
	};
	static const char *const bad[] = {
		"64K", "64K+", "+64K", "64K+0", "-1+4K", "1G+4K", "4096M+4K", "0+4K4", "0+1M", "nosuch",
		"64K+4K", "1+4K", "0x+4K", "''", "@64M+4K", "@", "boot,data", "env,boot", "boot,",
	};

	chip = chip_new("security=0x80 " LAYOUT);
	EACH(range, bad)
		EQ(mxnor("protect", text("-- %s", *range)), 2);
	CHECK(!strchr(locks(chip), 's'));

	EACH(range, same) {
		OK(mxnor("protect", *range));
		HAS(output, "0x00010000+0x10000 is protected");
	}
	OK(mxnor("protect", "env"));
	OK(sh("mxnor protect %s 1M+64K", mtd_named("data")));
	EQ(strspn(locks(chip), "."), 16);
	CHECK(lock_at(chip, 128 * K) == 's' && lock_at(chip, 192 * K + M) == 's');
}

TEST(what_is_printed_can_be_pasted_back_on_any_partition, ONCE)
{
	chip = chip_new("security=0x80 " LAYOUT);
	OK(sh("mxnor protect env @64K+128K"));
	OK(sh("mxnor map data | awk '$2 == \"spb\" { print $1 }'"));
	STREQ(output, "@0x00010000+0x00020000\n");
	OK(sh("mxnor unprotect data %s", strdup(output)));
	CHECK(!strchr(locks(chip), 's'));

	OK(sh("mxnor protect data boot,env"));
	EQ(strspn(locks(chip), "s"), 18);

	allow_one_time(true);
	OK(sh("mxnor fast-boot-set env 0x100 --yes"));
	HAS(output, "from @0x20100,");
	OK(sh("mxnor fast-boot-set data @0x20100"));
	OK(sh("mxnor fast-boot-erase data"));
}

TEST(the_read_only_node_takes_no_change, ONCE)
{
	static const char *const commands[] = {
		"protect", "lock", "unprotect-all", "freeze", "write --image=/init",
	};

	chip = chip_new("security=0x80 " LAYOUT);
	clear(chip);
	EACH(command, commands) {
		EQ(sh("mxnor %s %sro", *command, mtd_named("boot")), 6);
		HAS(output, "is for reading");
	}
	EQ(sent(chip, 0x06), 0);
}

TEST(tb_is_not_spent_on_a_boot_loader_that_no_level_fits, HAS_CONFIG | ONE_PER_FAMILY)
{
	chip = chip_new("partitions=boot:192K,data:-");
	allow_one_time(true);
	EQ(mxnor("lock", ""), 2);
	HAS(output, "See 'mxnor tb'");
	EQ(mxnor("tb", ""), 7);
	EQ(sh("mxnor tb data %s", for_good("")), 7);
	HAS(output, "no BP level is just @0x00000000+0x30000. The nearest is @0x00000000+0x40000");
	EQ(state(chip, "one_time_writes"), 0);

	OK(mxnor("tb", for_good("@0x00000000+0x40000")));
	chip->one_time = 1;
	EQ(mxnor("lock", ""), 2);
	HAS(output, "the nearest is @0x00000000+0x40000");
	OK(mxnor("lock", "@0+256K"));
	CHECK(lock_at(chip, 255 * K) == 'p' && lock_at(chip, 256 * K) == '.');
	OK(mxnor("open", "@0+256K"));
	CHECK(!strchr(locks(chip), 'p'));
}

TEST(password_mode_on_a_sealed_chip_proves_the_password, ONCE)
{
	chip = chip_new("security=0x80 " LAYOUT);
	allow_one_time(true);
	OK(sh("echo 0000000000000000 >zeros; echo 1122334455667788 >pw; echo 1122334455667789 >wrong"));
	EQ(mxnor("password-mode", for_good("--password-file=zeros")), 2);
	EQ(state(chip, "one_time_writes"), 0);
	OK(mxnor("password-mode", for_good("--password-file=pw")));
	chip->one_time = 2;

	allow_one_time(false);
	EQ(mxnor("password-mode", ""), 2);
	EQ(mxnor("password-mode", "--password-file=wrong"), 8);
	OK(mxnor("password-mode", "--password-file=pw"));
	CHECK(state(chip, "frozen"));
}

TEST(unprotect_keeps_the_rest_and_warns, HAS_SPB)
{
	chip = chip_new("security=0x80 " LAYOUT);
	OK(mxnor("protect", ""));
	OK(mxnor("protect", "env"));
	OK(mxnor("unprotect", "4K+8K"));
	HAS(output, "open for a moment");
	HAS(output, "setting again: @0x00003000+0x2d000 boot,env");
	CHECK(!strncmp(locks(chip), "s..sssssssssssssss.", 19));

	clear(chip);
	OK(mxnor("unprotect", "4K+8K"));
	OK(mxnor("protect", "env"));
	EQ(state(chip, "register_writes"), 0);
	OK(mxnor("unprotect-all", ""));
	CHECK(!strchr(locks(chip), 's'));
}

TEST(one_time_commands_explain_then_act_once, HAS_LOCK_REGISTER)
{
	const char *const commands[] = {
		"tb", "wpsel", is(HAS_PASSWORD) ? "solid-mode" : "freeze-forever --no-spbs",
	};

	chip = chip_new(LAYOUT);
	EQ(mxnor(commands[2], for_good("")), 7);
	HAS(output, "see 'mxnor wpsel");
	EACH(command, commands) {
		clear(chip);
		allow_one_time(false);
		EQ(mxnor(*command, for_good("")), 6);
		HAS(output, "macronix_one_time");
		allow_one_time(true);
		EQ(mxnor(*command, ""), 3);
		HAS(output, "cannot be undone");
		EQ(!!strstr(output, "powers up fully locked"), command == &commands[1]);
		EQ(!!strstr(output, "silently lose every write"), command == &commands[1]);
		EQ(mxnor(*command, "--irreversible=mx25l512e"), 2);
		EQ(mxnor(*command, "--yes"), 2);
		EQ(sent(chip, 0x06), 0);

		OK(mxnor(*command, for_good("")));
		OK(mxnor(*command, for_good("")));
		OK(mxnor(*command, ""));
		chip->one_time = 1;
	}
	EQ(mxnor("password-mode", ""), is(HAS_PASSWORD) ? 7 : 5);
}

TEST(freeze_forever_without_an_spb_needs_a_flag, HAS_FREEZE_FOREVER)
{
	chip = chip_new("security=0x80 " LAYOUT);
	allow_one_time(true);
	EQ(mxnor("freeze-forever", for_good("")), 3);
	HAS(output, "--no-spbs");
	EQ(state(chip, "one_time_writes"), 0);

	OK(mxnor("protect", "env"));
	OK(mxnor("freeze-forever", for_good("")));
	chip->one_time = 1;
}

TEST(either_name_of_a_part_will_do, P25645G)
{
	struct mxnor_consent given = { "mx25l25645g", MXNOR_KEY_TB };

	chip = chip_new(LAYOUT);
	allow_one_time(true);
	OK(mxnor("info", ""));
	HAS(output, "\nalso_sold_as  mx25l25645g\n");
	STREQ(sysfs(chip, "spi-nor/partname"), "kh25l25645g");

	OK(request(chip, MXNOR_SET_TB, &given));
	OK(mxnor("wpsel", "--irreversible=MX25L25645G"));
	chip->one_time = 2;
}

/* unprotect reads the map, clears all SPBs and sets the others again. */
TEST(two_commands_at_once_do_not_undo_each_other, HAS_SPB | ONE_PER_VARIANT)
{
	chip = chip_new("security=0x80 " LAYOUT);
	OK(mxnor("protect", ""));
	clear(chip);
	OK(sh("mxnor unprotect %1$s & %2$s; mxnor protect %1$s env && wait $!", mtd_named("boot"),
	      text("until grep -q '^op_e2=...' %s/state; do usleep 100; done", chip->dir)));
	HAS(output, "waiting for another command");
	CHECK(lock_at(chip, 0) == '.' && lock_at(chip, 128 * K) == 's');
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
		FORM("\376\377\0000\0000\0a\0001\0b\0002\0c\0003\0d\0004\0e\0005\0f\0006\0f\0f", NULL),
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

	chip = chip_new("security=0x80 " LAYOUT);
	allow_one_time(true);
	EQ(mxnor("unlock", ""), 7);
	save("/tmp/pw", "ffffffffffffffff", 16);
	EQ(mxnor("password-mode", for_good("--password-file=pw")), 2);
	HAS(output, "all ones");
	save("/tmp/pw", forms[0].bytes, forms[0].len);
	OK(mxnor("password-mode", for_good("--password-fd=5 5<pw")));
	STREQ(state_text(chip, "password"), forms[0].bytes);
	chip->one_time = 2;

	EACH(form, forms) {
		save("/tmp/pw", form->bytes, form->len);
		EQ(mxnor("unlock", "--password-file=pw"), form->problem ? 2 : 0);
		HAS(output, form->problem ?: "can be changed");
		CHECK(!strstr(output, "a1b2"));
		EQ(state(chip, "frozen"), !!form->problem);
		OK(mxnor("freeze", ""));
	}
	EQ(mxnor("unlock", "00a1b2c3d4e5f6ff"), 2);
	EQ(mxnor("unlock", "--password=00a1b2c3d4e5f6ff"), 2);
	CHECK(!strstr(output, "a1b2"));
	EQ(mxnor("unlock", "--password-file=/nowhere"), 2);
	EQ(mxnor("unlock", ""), 2);
	HAS(output, "no terminal");
}

/* Answers each prompt in turn, and returns the exit code; output gets the screen. */
static int at_a_terminal(const char *first, const char *second)
{
	const char *boot = mtd_named("boot");
	size_t len = 0, asked = 0;
	int terminal, status;
	ssize_t got;

	if (!forkpty(&terminal, NULL, NULL, NULL))
		execlp("mxnor", "mxnor", "password-mode", boot, "--irreversible=mx25l51245g", NULL);
	while ((got = read(terminal, output + len, 999)) > 0) {
		output[len += got] = '\0';
		if (asked < 2 && !strcmp(output + len - 2, ": "))
			dprintf(terminal, "%s\n", asked++ ? second : first);
	}
	wait(&status);

	return WEXITSTATUS(status);
}

TEST(prompt_asks_twice_and_does_not_echo, ONCE)
{
	chip = chip_new("security=0x80 " LAYOUT);
	allow_one_time(true);
	EQ(at_a_terminal("1122334455667788", "1122334455667789"), 2);
	HAS(output, "not typed the same twice");
	OK(at_a_terminal("1122334455667788", "1122334455667788"));
	CHECK(!strstr(output, "1122"));
	STREQ(state_text(chip, "password"), "1122334455667788");
	chip->one_time = 2;
}

TEST(srwd_fast_boot_and_factory_mode, ONCE)
{
	chip = chip_new("factory_mode=1 " LAYOUT);
	allow_one_time(true);
	EQ(mxnor("srwd", "on"), 7);
	HAS(output, "SRWD would lock nothing");
	EQ(state(chip, "status"), 0x40);
	OK(mxnor("srwd", "off"));
	EQ(mxnor("srwd", "maybe"), 2);

	EQ(mxnor("fast-boot-set", "0x100 9"), 3);
	EQ(mxnor("fast-boot-set", "0x101 --yes"), 2);
	EQ(mxnor("fast-boot-set", "0x100 8 --yes"), 2);
	STREQ(state_text(chip, "fast_boot"), "0xffffffff");
	OK(mxnor("fast-boot-set", "0x100 9 --yes"));
	EQ(state(chip, "fast_boot"), 0x10a);
	OK(mxnor("fast-boot", "--json | tr -d ' \\n'"));
	STREQ(output, "{\"register\":266,\"enabled\":true,\"address\":256,\"clocks\":9}");
	OK(mxnor("fast-boot-erase", ""));
	HAS(output, "is off");

	EQ(mxnor("factory-mode", ""), 3);
	CHECK(strstr(output, "-08G") && strstr(output, "45 degrees") && strstr(output, "50 prog"));
	EQ(mxnor("factory-mode", "--yes"), 3);
	EQ(mxnor("factory-mode", "--yes --grade=10G"), 5);
	EQ(mxnor("factory-mode", "--grade=08G"), 3);
	OK(mxnor("factory-mode", "--yes --grade=08G"));
	exercise(chip, 0);
	CHECK(sent(chip, 0x41));
	OK(mxnor("factory-mode", "off"));
	clear(chip);
	exercise(chip, 0);
	EQ(sent(chip, 0x41), 0);

	chips_remove();
	chip = chip_new("tx_wires=1 rx_wires=1 " LAYOUT);
	OK(mxnor("srwd", "on"));
	EQ(state(chip, "status"), 0x80);
}

TEST(usage_and_device_errors, ONCE)
{
	OK(sh("mxnor --help"));
	HAS(output, "password-mode");
	EQ(sh("mxnor"), 2);
	EQ(sh("mxnor dance /dev/mtd0"), 2);
	EQ(sh("mxnor provison boot"), 2);
	HAS(output, "did you mean 'provision'?");
	OK(sh("mxnor --version"));
	CHECK(!strncmp(output, "mxnor ", 6) && strchr(output, '.'));
	EQ(sh("mxnor info nosuch"), 4);
	EQ(sh("mxnor info"), 2);
	EQ(sh("mxnor info /dev/mtd9"), 4);
	EQ(sh("mxnor info /dev/null"), 4);

	chip = chip_new("tx_wires=1 rx_wires=1 +generic-driver");
	chip->may_violate = true;
	EQ(sh("mxnor info %s", chip->dev), 4);
	chip = chip_new(LAYOUT);
	OK(sh("mxnor info %sro", mtd_named("env")));
	knob(chip, "fail_transfer", 1);
	EQ(mxnor("info", ""), 1);
	HAS(output, "the kernel log has the cause");
}
