// SPDX-License-Identifier: GPL-2.0
/* Boards on which more than the driver and a sound chip are at play. */

#include "test.h"

#define IDLE_US		1100000

TEST(field_28_a_bus_that_reads_one_byte_ends_the_probe_soon, ONCE)
{
	for (unsigned int byte = 0; byte < 256; byte++) {
		for (int pulsed = 0; pulsed < 2; pulsed++) {
			double start = now();
			struct chip *chip = chip_new("bus.stuck_byte=%u reset_gpio=%d", byte, pulsed);

			context("%02Xh", byte);
			STREQ(driven_as(chip), "");
			CHECK(now() - start < 5);
			EQ(state(chip, "array_writes") + state(chip, "register_writes"), 0);
			chip->may_violate = true;
			chips_remove();
		}
	}
}

TEST(field_25_a_dead_controller_does_not_hold_up_sleep_or_unbind, ALL)
{
	struct chip *chip = chip_new("+sleep-power-down");
	double start = now();

	knob(chip, "fail_transfer", 1);
	knob(chip, "fail_repeat", U32_MAX);
	OK(system_sleep());
	knob(chip, "fail_transfer", 0);
	chip->may_violate = true;
	exercise(chip, 0);

	knob(chip, "fail_transfer", 1);
	unbind(chip);
	LOGGED("cannot restore the chip");
	CHECK(now() - start < 5);
}

TEST(another_masters_bp_level_counts, HAS_BP_LEVELS)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1");

	send_write(chip, "01 data=04");
	pause_us(IDLE_US);
	EQ(erase(chip, part->size - 4 * K, 4 * K), -EROFS);
	send_write(chip, "01 data=00");
	pause_us(IDLE_US);
	exercise(chip, part->size - 4 * K);
}

TEST(unit_locks_come_back_after_another_master, HAS_WPSEL)
{
	static const char *const commands[] = { "7e", "98" };
	struct chip *chip = chip_new("security=0x80 shrunk=1");
	char *before;

	OK(lock(chip, 8 * K, 120 * K));
	before = strdup(locks(chip));
	EACH(command, commands) {
		send_write(chip, "%s", *command);
		pause_us(IDLE_US);
		exercise(chip, 256 * K);
		STREQ(locks(chip), before);
	}
}

TEST(field_26_unbind_wakes_a_chip_that_another_has_put_to_sleep, ALL)
{
	struct chip *chip = chip_new(" ");

	send_raw(chip, "b9; finish");
	unbind(chip);
	STREQ(state_text(chip, "boot_rom"), "ok");
	chip->may_violate = true;
}

TEST(field_20_with_srwd_set_qe_stays_clear, HAS_QUAD | WITHOUT(HAS_FIXED_QE))
{
	struct chip *chip = chip_new("status=0x80");

	EQ(state(chip, "status"), 0x80);
	EQ(state(chip, "register_writes"), 0);
	LOGGED("no quad reads");
	exercise(chip, 0);
}

TEST(field_20_qe_is_cleared_again_if_four_wires_do_not_work, HAS_QUAD | WITHOUT(HAS_FIXED_QE))
{
	for (int fill = 0; fill < 2; fill++) {
		struct chip *chip = chip_new("quad_unwired=1 fill=%d", fill);

		chip->may_violate = true;
		exercise(chip, 0);
		CHECK(!strchr(read_mode(chip), '4'));
		EQ(state(chip, "status"), 0);
	}
}

TEST(field_23_a_chip_with_wpsel_loses_no_write_whoever_gets_it, HAS_WPSEL)
{
	static const char *const lists[] = { "default", "none" };

	EACH(list, lists) {
		struct chip *chip;

		take_parts(*list);
		chip = chip_new("security=0x80");
		context("%s: %s", *list, driven_as(chip));
		CHECK(!strchr(locks(chip), 'd'));
		chips_remove();
	}
}

TEST(qe_comes_back_after_another_master_unless_srwd_came_too, HAS_CONFIG | WITHOUT(HAS_FIXED_QE))
{
	for (unsigned int status = 0; status <= 0x80; status += 0x80) {
		struct chip *chip = chip_new("high_performance=%d", !!part->model->high_performance);

		send_write(chip, "01 data=%02x", status);
		pause_us(IDLE_US);
		exercise(chip, 0);
		EQ(state(chip, "status"), status ?: 0x40);
	}
}

/* Its ID and tables are those of a part that has WP# and HOLD#, and so is the chip's QE. */
TEST(a_chip_that_is_misnamed_as_the_part_with_fixed_qe_keeps_its_pins, HAS_FIXED_QE)
{
	struct chip *chip = chip_new("bind=0 part=mx25l3233f");

	chip->sim.sfdp[0x64] = 0x9c;
	take_parts(part->name);
	OK(rebind(chip));
	exercise(chip, 0);
	EQ(state(chip, "status"), 0);
}

TEST(an_unknown_chip_with_wpsel_gets_no_command_that_it_may_lack, ONCE)
{
	static const struct {
		const char *spec;
		bool opened;
	} chips[] = {
		{ "sfdp=53464450", true }, { "part=mx25l6436f sfdp=53464450", false },
		{ "bus.refuse_opcodes=98", false }, { "bus.refuse_opcodes=e0", true },
	};

	EACH(c, chips) {
		struct chip *chip = chip_new("security=0x80 %s", c->spec);

		context("%s", c->spec);
		STREQ(driven_as(chip), "stock");
		LOGGED("writes are read back");
		EQ(!strchr(locks(chip), 'd'), c->opened);
		forget_log();
	}
}

TEST(a_unit_that_another_has_locked_is_opened_for_a_write, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80");

	send_write(chip, is(HAS_SPB) ? "e1 data=ff addr=100000" : "36 addr=100000");
	EQ(lock_at(chip, M), 'd');
	exercise(chip, M);
}

TEST(a_level_that_another_master_sets_counts_right_after_the_driver_s_own, ONCE)
{
	for (int fails = 0; fails <= 1; fails++) {
		struct chip *chip = chip_new("status=0x40");

		knob(chip, "ignore_opcode", fails);
		EQ(lock(chip, part->size - 64 * K, 64 * K), fails ? -EIO : 0);
		knob(chip, "ignore_opcode", 0);
		send_write(chip, "01 data=7c07");
		EQ(is_locked(chip, 0, 4 * K), 1);
	}
}

TEST(a_write_enable_that_another_master_has_left_is_not_written_back, ONCE)
{
	struct chip *chip = chip_new("status=0x40");

	send_raw(chip, "06");
	OK(lock(chip, 0, part->size));
}
