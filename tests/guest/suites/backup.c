// SPDX-License-Identifier: GPL-2.0
/* mxnor backup and mxnor restore. */

#include "sealing.h"

/* The smallest part with SPBs, so that its backups fit into the guest. */
static void small_board(const char *spec)
{
	part = find_part("mx25l6436f");
	take_parts(part->name);
	board(spec);
}

TEST(the_array_and_its_protection_come_back, ONCE)
{
	char *map;

	small_board("security=0x80");
	OK(sh("mxnor write boot --image=v1 && mxnor protect boot && mxnor lock env"));
	OK(otp_write(chip, 16, "AB", 2));
	OK(sh("mxnor backup boot saved"));
	map = strdup(locks(chip));

	OK(sh("head -n 1 saved"));
	has_json("{'format':'mxnor-backup','version':1,");
	has_json("'spbs':[{'offset':65536,'length':131072,");
	has_json("'otp':'ffffffffffffffffffffffffffffffff4142ff");

	OK(sh("mxnor update boot --image=v2 && mxnor unprotect boot 0+64K && mxnor open env"));
	OK(sh("mxnor write data --image=v2 && mxnor protect data 0+64K && mxnor lock spl"));
	chip->one_time = 1;
	clear(chip);
	EQ(mxnor("restore", "saved"), 3);
	EQ(writes(), 0);
	OK(sh("cat saved | mxnor restore boot - --yes; rm saved"));
	HAS(output, "are restored");
	CHECK(holds(chip, BOOT, image(1), IMAGE) && blank(chip, 192 * K, 128 * K));
	STREQ(locks(chip), map);
}

TEST(a_bp_lock_comes_back, ONCE)
{
	small_board("status=0x04");
	OK(sh("mxnor backup boot - >saved"));
	OK(sh("mxnor open boot @0+8M && mxnor write boot @7680K+512K --image=v1"));
	OK(sh("mxnor lock boot @7M+1M && mxnor restore boot saved --yes && rm saved"));
	CHECK(blank(chip, 7680 * K, 128 * K));
	EQ(state(chip, "status") & 0x3c, 0x04);
}

TEST(a_wrong_backup_changes_nothing, ONCE)
{
	static const char *const damages[][2] = {
		{ "head -c 100000 saved", "cut short" },
		{ "head -c 100000 saved; printf x; tail -c +100002 saved", "its SHA-256 is not" },
		{ "head -n 1 saved | sed 's/\"version\":1/\"version\":2/'", "only version 1" },
		{ "cat v1", "no backup of mxnor" },
	};

	small_board("security=0x80");
	OK(sh("mxnor protect boot && mxnor backup boot saved"));
	clear(chip);
	EACH(damage, damages) {
		context("%s", (*damage)[0]);
		EQ(sh("(%s) | mxnor restore boot - --yes", (*damage)[0]), 2);
		HAS(output, (*damage)[1]);
	}
	EQ(writes(), 0);

	context("a chip without WPSEL");
	small_board("fill=1");
	clear(chip);
	EQ(mxnor("restore", "saved --yes"), 7);
	HAS(output, "needs WPSEL");
	EQ(writes(), 0);

	context("another part");
	take_parts(DEFAULT_PARTS);
	board("part=mx25l51245g");
	EQ(mxnor("restore", "saved --yes"), 2);
	HAS(output, "it is of mx25l6436f, and the chip is mx25l51245g");
	OK(unlink("/tmp/saved"));
}
