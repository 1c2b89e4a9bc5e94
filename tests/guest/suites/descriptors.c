// SPDX-License-Identifier: GPL-2.0
/* The tools as a daemon may start them: with standard input, output or error closed. */

#include "sealing.h"

static const char *const closings[] = { "<&- >&- 2>&-", ">&- 2>&-", "<&- 2>&-", "<&- >&-" };

TEST(a_dry_run_changes_nothing, ONCE)
{
	board("");
	clear(chip);
	EACH(closed, closings) {
		context("%s", *closed);
		EQ(mxnor("provision", text("--image=v1 --serial=" SERIAL " --seal=none %s", *closed)), 3);
		EQ(writes(), 0);
	}
}

TEST(an_update_leaves_the_right_image, ONCE)
{
	uint32_t version = 1;

	board("");
	EACH(closed, closings) {
		context("%s", *closed);
		version = 3 - version;
		OK(mxnor("update", text("--image=v%u %s", version, *closed)));
		CHECK(holds(chip, BOOT, image(version), IMAGE));
	}
}

TEST(board_check_writes_only_its_scratch_range, ONCE)
{
	board("");
	EACH(closed, closings) {
		context("%s", *closed);
		OK(sh("board-check %s 64K+4K %s", mtd_named("boot"), *closed));
		EQ(sh("board-check %s 1+4K %s", mtd_named("boot"), *closed), 2);
		CHECK(blank(chip, 0, 256 * K));
	}
}

TEST(mxsim_makes_and_removes_a_chip, ONCE)
{
	EACH(closed, closings) {
		context("%s", *closed);
		OK(sh("mxsim add lab mx25l512e 'partitions=only:-' %s", *closed));
		OK(sh("mxsim power-cycle lab %s", *closed));
		STREQ(get("/sys/class/mtd/%s/size", mtd_named("only") + strlen("/dev/")), "65536");
		OK(sh("mxsim controllers %s", *closed));
		OK(sh("mxsim remove lab %s", *closed));
	}
}
