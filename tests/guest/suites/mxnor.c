// SPDX-License-Identifier: GPL-2.0
/* How mxnor finds a chip and talks to a person, under Linux. The host's suites have its logic. */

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

TEST(what_is_printed_can_be_pasted_back_on_any_partition, ONCE)
{
	chip = chip_new("security=0x80 " LAYOUT);
	OK(sh("mxnor protect env @64K+128K"));
	OK(sh("mxnor map data | awk '$2 == \"spb\" { print $1 }'"));
	STREQ(output, "@0x00010000+0x00020000\n");
	OK(sh("mxnor unprotect data %s", strdup(output)));
	CHECK(!strchr(locks(chip), 's'));

	OK(sh("mxnor protect boot,env"));
	EQ(strspn(locks(chip), "s"), 18);

	allow_one_time(true);
	OK(sh("mxnor fast-boot-set env 0x100 --yes"));
	HAS(output, "from @0x20100,");
	OK(sh("mxnor fast-boot-set data @0x20100"));
	OK(sh("mxnor fast-boot-erase data"));
}

TEST(a_chip_has_many_names_and_the_only_one_needs_none, ONCE)
{
	chip = chip_new("security=0x80 " LAYOUT);
	OK(sh("mxnor info && mxnor identify && mxnor health --check && mxnor map"));
	EQ(sh("mxnor protect"), 2);

	OK(sh("mxnor protect %s", mtd_named("env") + strlen("/dev/")));
	STREQ(output, "@0x00020000+0x10000 is protected by SPBs\n");
	OK(sh("mxnor protect %s 1M+64K", chip->spi));
	OK(sh("ln -sf %s link && mxnor protect ./link 1M+64K", mtd_named("data")));
	CHECK(lock_at(chip, M) == 's' && lock_at(chip, 192 * K + M) == 's');
	EQ(sh("mxnor protect boot env"), 2);
	EQ(lock_at(chip, 0), '.');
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
	EQ(mxnor("password-mode", for_good("")), 2);
	HAS(output, "no terminal");
	EQ(at_a_terminal("1122334455667788", "1122334455667789"), 2);
	HAS(output, "not typed the same twice");
	OK(at_a_terminal("1122334455667788", "1122334455667788"));
	CHECK(!strstr(output, "1122"));
	STREQ(state_text(chip, "password"), "1122334455667788");
	chip->one_time = 2;
}

TEST(usage_and_device_errors, ONCE)
{
	OK(sh("mxnor --version"));
	CHECK(!strncmp(output, "mxnor ", 6) && strchr(output, '.'));
	EQ(sh("mxnor info nosuch"), 4);
	EQ(sh("mxnor info"), 4);
	EQ(sh("mxnor info /dev/mtd9"), 4);
	EQ(sh("mxnor info /dev/null"), 4);

	chip = chip_new("tx_wires=1 rx_wires=1 +generic-driver");
	chip->may_violate = true;
	EQ(sh("mxnor info %s", chip->dev), 4);
	chip = chip_new(LAYOUT);
	OK(sh("mxnor info %sro", mtd_named("env")));
	EQ(sh("mxnor info"), 2);
	HAS(output, "several Macronix chips");
	knob(chip, "fail_transfer", 1);
	EQ(mxnor("info", ""), 1);
	HAS(output, "the kernel log has the cause");
}
