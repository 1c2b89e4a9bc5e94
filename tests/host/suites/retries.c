// SPDX-License-Identifier: GPL-2.0
/* Against a fault that lasts, the driver tries a fixed number of times and then says so. */

#include "test.h"

static struct chip *unbound_chip(const char *spec)
{
	struct chip *chip = chip_new("bind=0 status=0x40 %s", spec);

	chip->may_violate = true;

	return chip;
}

static struct chip *bound_chip(const char *spec)
{
	struct chip *chip = unbound_chip(spec);

	OK(rebind(chip));
	clear(chip);
	forget_log();

	return chip;
}

TEST(sleep_and_unbind_try_three_times, ONCE)
{
	struct chip *chip = bound_chip("");

	chip->failing_opcode = 0x05;
	enter(chip);
	mx_go_to_sleep(&chip->core);
	leave(chip);
	EQ(times_logged("failed command 05h"), 3);
	LOGGED("cannot prepare the chip for sleep");

	forget_log();
	unbind(chip);
	EQ(times_logged("failed command 05h"), 3);
	LOGGED("cannot restore the chip");
}

TEST(the_set_up_is_tried_three_times, ONCE)
{
	struct chip *chip = unbound_chip("");

	chip->failing_opcode = 0x16;
	OK(rebind(chip));
	EQ(times_logged("failed command 16h"), 3);
	STREQ(driven_as(chip), "stock");
	/* The caller frees the memory that it gave to the set-up. */
	CHECK(!chip->core.scratch && !chip->core.protect.wanted);
}

static void fall_silent_in_the_set_up(struct chip *chip)
{
	knob(chip, "silent", !!chip->core.part);
}

TEST(the_set_up_is_not_repeated_on_a_chip_that_has_gone, ONCE)
{
	struct chip *chip = unbound_chip("");

	chip->before_transfer = fall_silent_in_the_set_up;
	EQ(rebind(chip), -EIO);
	/* Each search takes over a second: the set-up's, one after it, and two in the hand-back. */
	EQ(times_logged("does not answer with its ID"), 4);
}

static unsigned int sfdp_reads;

static void count_sfdp_reads(struct chip *chip)
{
	sfdp_reads += chip->op.opcode == 0x5a;
}

TEST(sfdp_is_asked_for_three_times, ONCE)
{
	struct chip *chip = unbound_chip("");

	sfdp_reads = 0;
	chip->before_transfer = count_sfdp_reads;
	chip->failing_opcode = 0x5a;
	OK(rebind(chip));
	EQ(sfdp_reads, 3);
	/* The chip might have been another maker's, whose probe must log what it does on stock. */
	EQ(times_logged("failed command"), 0);
}

static void fail_after_the_first_sfdp_read(struct chip *chip)
{
	if (sent(chip, 0x5a))
		chip->failing_opcode = 0x5a;
}

TEST(tables_that_cannot_be_read_again_are_not_believed, ONCE)
{
	struct chip *chip = unbound_chip("");

	chip->sim.sfdp[0x34] ^= 1;
	chip->before_transfer = fail_after_the_first_sfdp_read;
	OK(rebind(chip));
	CHECK(!chip->core.identity.sfdp_len && !mx_has_signature(chip->core.identity.sfdp));
}

TEST(each_remedy_for_hidden_sfdp_is_tried_twice, ONCE)
{
	struct chip *chip = unbound_chip("sfdp=ff");

	OK(rebind(chip));
	EQ(sent(chip, 0x5a), 5);
	EQ(sent(chip, 0xc1), 2);
	EQ(sent(chip, 0xe9), 2);
	/* Nothing is suspended, so nothing is resumed. */
	EQ(sent(chip, 0x30), 0);
}

TEST(a_chip_that_goes_after_its_first_id_is_asked_three_more_times, ONCE)
{
	struct chip *chip = unbound_chip("");

	knob(chip, "silent_transfer", 2);
	EQ(rebind(chip), -EIO);
	EQ(sent(chip, 0x9f), 1 + 3);
}

TEST(wpsel_is_looked_for_twice_at_the_basic_level, ONCE)
{
	struct chip *chip = unbound_chip("");

	take_parts("none");
	OK(rebind(chip));
	EQ(sent(chip, 0x2b), 2);
}

static void flicker(struct chip *chip)
{
	knob(chip, "float_value", 1 + sent(chip, 0x16) % 2);
	knob(chip, "float_read", chip->op.opcode == 0x16);
}

TEST(a_register_is_read_five_times_at_most, ONCE)
{
	struct chip *chip = bound_chip("");

	chip->before_transfer = flicker;
	EQ(request(chip, MXNOR_GET_FAST_BOOT, &(struct mxnor_value){ 0 }), -EIO);
	EQ(sent(chip, 0x16), 5);
	HAS(events(), "state=0");
}

static unsigned int glitches;

static void spoil_polls(struct chip *chip)
{
	if (glitches && sim_busy(&chip->sim)) {
		glitches--;
		knob(chip, "float_value", 0xff);
		knob(chip, "float_read", 1);
	}
}

TEST(one_undriven_poll_is_a_glitch_and_two_are_a_failure, ONCE)
{
	for (unsigned int count = 1; count <= 2; count++) {
		struct chip *chip = bound_chip("");

		glitches = count;
		chip->before_transfer = spoil_polls;
		EQ(erase(chip, 0, 4 * K), count == 1 ? 0 : -EIO);
	}
}

TEST(a_timer_that_fails_comes_again_only_after_a_second, ONCE)
{
	struct chip *chip = bound_chip("status=0x7c");

	OK(unlock(chip, part->size - 8 * K, 4 * K));
	OK(erase(chip, part->size - 8 * K, 4 * K));
	chip->failing_opcode = 0x05;
	pause_us(10 * USEC_PER_SEC);
	/* Each time, the raise and three recoveries can fail. */
	CHECK(times_logged("failed command") && times_logged("failed command") <= 10 * 4);
	chip->failing_opcode = 0;
}

TEST(a_suspend_that_has_timed_out_is_not_tried_again_in_that_erase, ONCE)
{
	struct chip *chip = bound_chip("");
	struct mx_range range = { 0, 16 };
	struct eraser eraser;

	knob(chip, "suspend_us", 5000);
	erase_start(&eraser, chip, FAR, 64 * K);
	for (int i = 0; i < 2; i++) {
		range.len = 16;
		take(&chip->port.bus);
		OK(mx_read(&chip->core, &range, scratch(16)));
		give(&chip->port.bus);
		EQ(range.len, 0);
	}
	OK(erase_finish(&eraser));
	EQ(sent(chip, 0xb0), 1);
	EQ(health(chip, "timeouts"), 1);
}
