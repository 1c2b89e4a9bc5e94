// SPDX-License-Identifier: GPL-2.0
/* How the driver explains itself: the log, mxnor identify, mxnor health and tracepoints. */

#include <sys/mount.h>

#include "test.h"

#define TRACING		"/sys/kernel/tracing"
#define ONE_WIRE	"tx_wires=1 rx_wires=1 "

static struct chip *chip;

TEST(one_line_says_why_a_chip_is_left_to_stock, P25835E)
{
	static const struct {
		const char *spec, *parts, *reason;
	} boards[] = {
		{ "+generic-driver", "all", "the board has macronix,generic-driver" },
		{ "", "none", "spi_nor.macronix_parts is none" },
		{ "", "mx25l51245g", "spi_nor.macronix_parts" },
		{ "sfdp=ff", "all", "the chip has no SFDP" },
		{ "bus.refuse_opcodes=5a", "all", "cannot read SFDP" },
		{ "bus.refuse_opcodes=30", "all", "the controller cannot send 30h" },
		{ "bus.swallows_wren=1", "all", "cannot set the chip up" },
	};

	need_stock_sized_c22018();
	EACH(board, boards) {
		context("%s", board->reason);
		forget_log();
		take_parts(board->parts);
		chip = chip_new(ONE_WIRE "%s", board->spec);
		chip->may_violate = true;

		EQ(count_of(kernel_log(), " using the "), 1);
		OK(sh("mxnor identify %s", chip->dev));
		HAS(output, "driver       generic\n");
		HAS(output, text("reason       %s", board->reason));
		chips_remove();
	}
}

TEST(identify_names_the_part, ALL)
{
	chip = chip_new("partitions=first:32K,second:-");
	OK(sh("mxnor identify %s", mtd_named("second")));
	HAS(output, text("jedec_id     %s\n", part->jedec_id));
	HAS(output, "sfdp 000     53464450");
	HAS(output, text("nearest      %s", part->name));
	HAS(output, "differs      in nothing\n");
	CHECK(!strstr(output, "reason"));
}

TEST(identify_and_board_check_show_how_a_twin_differs, ONCE)
{
	static const char *const commands[] = { "mxnor identify %s", "board-check %s 0+64K" };

	chip = chip_new(ONE_WIRE "part=mx66l1g45g id=c2201a");
	chip->may_violate = true;
	knob(chip, "time_percent", 0);
	LOGGED("no known part (34h is 3fffffff, on mx25l51245g 1fffffff)");

	EACH(command, commands) {
		sh(*command, chip->dev);
		HAS(output, "nearest      mx25l51245g\n"
			    "differs      in SFDP at 034h: 3fffffff, not 1fffffff\n"
			    "differs      in SFDP at 058h: e304df85, not e304df81\n"
			    "reason       its SFDP is that of no known part");
	}
}

TEST(identify_works_under_stock_and_on_other_makers, ONCE)
{
	use_driver("stock");
	chip = chip_new(ONE_WIRE);
	chip->may_violate = true;
	OK(sh("mxnor identify %s", chip->dev));
	HAS(output, "nearest      mx25l51245g\ndiffers      in nothing\n");
	HAS(output, "has no Macronix driver");
	EQ(sh("mxnor health %s", chip->dev), 4);

	chip = chip_new(ONE_WIRE "part=mx25l25835e id=ef4018 sfdp=ff");
	chip->may_violate = true;
	OK(sh("mxnor identify %s", chip->dev));
	HAS(output, "jedec_id     ef4018\n");
	HAS(output, "nearest      none");
}

static long health(const char *key)
{
	const char *at = strstr(text("\n%s", sysfs(chip, "macronix/health")), text("\n%s ", key));

	CHECK(at);

	return strtol(at + strlen(key) + 2, NULL, 0);
}

TEST(health_counts_each_kind_of_trouble, ONCE)
{
	struct eraser eraser;

	chip = chip_new("+drive-strength-ohms=45");
	exercise(chip, 0);
	OK(sh("mxnor health %s --json", chip->dev));
	HAS(output, "{\n  \"program_failures\": 0,\n  \"erase_failures\": 0,\n  \"timeouts\": 0,\n"
		    "  \"overdue\": 0,\n  \"resets\": 0,\n  \"suspends\": 0,\n  \"slowest_");

	for (int i = 0; i < 3; i++) {
		knob(chip, "fail_program", 1);
		EQ(program(chip, 2 * K, "x", 1), -EIO);
	}
	for (int i = 0; i < 2; i++) {
		knob(chip, "fail_erase", 1);
		EQ(erase(chip, 0, 4 * K), -EIO);
	}

	erase_start(&eraser, chip, M, 64 * K);
	CHECK(reads_true(chip, 0, 64));
	OK(erase_finish(&eraser));
	control(chip, "reset");
	usleep(1000);
	CHECK(reads_true(chip, 0, 64));

	/* The record can be read while the chip hangs. */
	knob(chip, "stuck", 1);
	erase_start(&eraser, chip, M, 4 * K);
	sleep(1);
	EQ(health("overdue"), 1);
	EQ(erase_finish(&eraser), -ETIMEDOUT);
	knob(chip, "stuck", 0);

	OK(sh("mxnor health %s | tr -s ' '", chip->dev));
	HAS(output, "program_failures 3\nerase_failures 2\ntimeouts ");
	HAS(output, "overdue 1\nresets 1\nsuspends 1\n");
	CHECK(health("timeouts") >= 1);
}

TEST(health_finds_the_slowest_against_typical, ONCE)
{
	chip = chip_new("fill=0");
	OK(erase(chip, 0, 64 * K));
	OK(program(chip, 0, pattern(1, K), K));

	/* This sector takes less time than that block did, but more for its size. */
	knob(chip, "time_percent", 300);
	OK(erase(chip, M, 4 * K));
	OK(program(chip, M + 256, pattern(1, 256), 256));
	knob(chip, "time_percent", 100);
	exercise(chip, 2 * M);

	EQ(health("slowest_erase_address"), M);
	EQ(health("slowest_erase_typical_us"), 30000);
	CHECK(health("slowest_erase_us") > 60000 && health("slowest_erase_us") <= 90000);
	EQ(health("slowest_program_address"), M + 256);
	EQ(health("slowest_program_typical_us"), 250);
	CHECK(health("slowest_program_us") > 250 && health("slowest_program_us") <= 750);
}

TEST(tracepoints_follow_requests_suspends_and_repairs, ONCE)
{
	static const char *const lines[] = {
		"mxnor_request: %s erase 0x100000+0x10000", "mxnor_request: %s read 0x40+0x20",
		"mxnor_suspend: %s suspend result=0", "mxnor_suspend: %s resume result=0",
		"mxnor_done: %s read result=0", "mxnor_done: %s erase result=0",
		"mxnor_repair: %s modes result=0", "mxnor_done: %s lock result=-22",
	};
	struct eraser eraser;
	const char *at;

	mount("tracing", TRACING, "tracefs", 0, NULL);
	if (!exists(TRACING "/events"))
		skip("this kernel has no event tracing");

	chip = chip_new("+drive-strength-ohms=45");
	OK(put(TRACING "/events/mxnor/enable", "1"));
	erase_start(&eraser, chip, M, 64 * K);
	CHECK(reads_true(chip, 64, 32));
	OK(erase_finish(&eraser));
	control(chip, "reset");
	usleep(1000);
	EQ(lock(chip, M, 4 * K), -EINVAL);
	OK(put(TRACING "/events/mxnor/enable", "0"));

	at = get(TRACING "/trace");
	EACH(line, lines) {
		HAS(at, text(*line, chip->spi));
		at = strstr(at, text(*line, chip->spi));
	}
}
