// SPDX-License-Identifier: GPL-2.0
/* What a probe says of the chip: the reason for its level, as sysfs shows it, and the log. */

#include "test.h"

#define BASIC		"; using the basic level\n"

static struct chip *chip;

static void unbound_chip(const char *list, const char *spec)
{
	chips_remove();
	take_parts(list);
	chip = chip_new("bind=0 %s", spec);
	chip->may_violate = true;
	forget_log();
}

static void probes_as(const char *name, const char *reason)
{
	OK(rebind(chip));
	STREQ(driven_as(chip), name);
	STREQ(chip->core.identity.reason, reason);
}

TEST(a_plain_probe_logs_one_line, ONCE)
{
	static const char *const boards[] = { "", "+keep-clock", "bus.dtr=1" };

	EACH(board, boards) {
		unbound_chip(NULL, *board);
		probes_as("mx25l51245g", "its SFDP is that of this part");
		STREQ(kernel_log(), "mx25l51245g: 1S-4S-4S read at 50000000 Hz\n");
	}
}

TEST(a_probe_says_why_a_read_that_the_board_asks_for_is_not_used, ONCE)
{
	unbound_chip(NULL, "+dtr-read");
	OK(rebind(chip));
	LOGGED("no DTR: not available");

	unbound_chip(NULL, "+dtr-read bus.dtr=1");
	OK(rebind(chip));
	EQ(times_logged("no DTR"), 0);

	unbound_chip(NULL, "status=0x80 rx_wires=2");
	OK(rebind(chip));
	EQ(times_logged("no quad reads"), 0);
}

TEST(each_way_to_the_basic_level_has_its_reason, ONCE)
{
	static const struct {
		const char *list, *spec, *reason;
	} ways[] = {
		{ "default", "id=c2953a", "no known part has this JEDEC ID" },
		{ "default", "sfdp=ff", "the chip has no SFDP" },
		{ "mx25l512e", "", "spi_nor.macronix_parts does not name this part" },
		{ "default", "bus.refuse_opcodes=15", "the controller cannot send 15h" },
	};

	EACH(way, ways) {
		unbound_chip(way->list, way->spec);
		probes_as("stock", way->reason);
		STREQ(kernel_log(), text("%s" BASIC, way->reason));
	}

	unbound_chip("default", "part=mx25r6435f clock_hz=8000000");
	probes_as("stock", "no datasheet prints the SFDP of a part with this JEDEC ID");
}

TEST(unknown_tables_are_reported_by_their_first_difference, ONCE)
{
	unbound_chip(NULL, "");
	chip->sim.sfdp[0x34] = 0xfe;
	chip->sim.sfdp[0x110] ^= 1;
	probes_as("stock", "its SFDP is that of no known part (34h is 1ffffffe, on mx25l51245g 1fffffff)");
}

/* Only the supply range differs from the datasheet's. */
TEST(another_lot_is_offered_its_name_and_taken_by_it, ONCE)
{
	static const char reason[] = "the board names this part, whose datasheet prints other SFDP";

	unbound_chip("default", "");
	chip->sim.sfdp[0x110] ^= 1;
	OK(rebind(chip));
	LOGGED("if its marking says mx25l51245g, name that part");

	take_parts("mx25l51245g");
	probes_as("mx25l51245g", reason);
	LOGGED(reason);
}

TEST(another_lot_of_two_named_twins_is_neither, ONCE)
{
	unbound_chip("mx25l6433f,mx25l6436f", "part=mx25l6433f");
	chip->sim.sfdp[0x60] ^= 1;
	OK(rebind(chip));
	STREQ(driven_as(chip), "stock");
}

TEST(twins_are_both_named_until_the_board_chooses, ONCE)
{
	static const char reason[] =
		"it could be mx25l6433f or mx25l6436f; until one is named, only what suits all is used";

	unbound_chip("all", "part=mx25l6433f");
	probes_as("mx25l643xf", reason);
	LOGGED(reason);

	/* The name of their shared entry is no part's. */
	unbound_chip("mx25l643xf", "part=mx25l6433f");
	OK(rebind(chip));
	LOGGED("\"mx25l643xf\" is no known part");
	LOGGED("looks like mx25l6433f or mx25l6436f; for locks");
	EQ(times_logged("if its marking says"), 0);
}

TEST(wpsel_counts_as_an_opt_in, ONCE)
{
	unbound_chip("default", "part=mx25l12845g security=0x80");
	probes_as("mx25l12845g", "WPSEL is set, so the stock driver could not write the chip");
}

TEST(none_gives_way_to_a_part_that_is_named_beside_it, ONCE)
{
	unbound_chip("none,mx25l51245g", "");
	probes_as("mx25l51245g", "its SFDP is that of this part");
}

TEST(a_failed_read_of_the_id_is_not_an_absent_chip, ONCE)
{
	unbound_chip(NULL, "");
	knob(chip, "fail_transfer", 1);
	EQ(rebind(chip), -EIO);
	EQ(state(chip, "transfers"), 1);
}

TEST(one_garbled_id_does_not_make_a_sleeping_chip_foreign, ONCE)
{
	unbound_chip(NULL, "");
	send_raw(chip, "b9");
	pause_us(100);
	knob(chip, "float_value", 0x5a);
	knob(chip, "float_read", 2);
	OK(rebind(chip));
	LOGGED("found in deep power-down");
}

TEST(an_erase_that_is_suspended_in_4_byte_mode_is_finished_and_logged, ONCE)
{
	unbound_chip(NULL, "");
	send_raw(chip, "b7; 06; 21 addr=3000; b0");
	pause_us(100);
	OK(rebind(chip));
	LOGGED("finishing a suspended program or erase");
}
