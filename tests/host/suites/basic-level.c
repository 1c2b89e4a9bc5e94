// SPDX-License-Identifier: GPL-2.0
/* The core's share of the basic level: locks, and the limits of read modes. The guest has the rest. */

#include "test.h"

#define TOP(len)	((struct mx_range){ chip->sim.model->size - (len), len })
#define WHOLE		TOP(chip->sim.model->size)
#define STOCK_LOCKS	"+stock-bp-bits=4 "

static struct chip *chip;

static void basic_chip(const char *spec)
{
	take_parts("mx25l512e");
	chip = chip_new("tx_wires=1 rx_wires=1 clock_hz=25000000 %s", spec);
	STREQ(driven_as(chip), "stock");
	chip->may_violate = !chip->sim.commands[0x5a];
}

static int change(int (*how)(struct mx_chip *, struct mx_basic_locks *, struct mx_range),
		  struct mx_range range)
{
	int ret;

	enter(chip);
	ret = how(&chip->core, &chip->basic, range);
	leave(chip);

	return ret;
}

static bool says_locked(struct mx_range range)
{
	bool locked;

	enter(chip);
	OK(mx_basic_is_locked(&chip->core, &chip->basic, range, &locked));
	leave(chip);

	return locked;
}

static void report_locks(void)
{
	forget_log();
	enter(chip);
	mx_basic_report_locks(&chip->core, &chip->basic);
	leave(chip);
}

TEST(field_34_a_chip_that_left_the_factory_locked_can_be_opened, ONCE)
{
	basic_chip("id=c2953a status=0x7c");
	EQ(state(chip, "register_writes"), 0);
	report_locks();
	LOGGED("locked (BP level 15)");

	EQ(change(mx_basic_lock, WHOLE), -EOPNOTSUPP);
	EQ(change(mx_basic_unlock, TOP(M)), -EOPNOTSUPP);
	EQ(state(chip, "status"), 0x7c);
	OK(change(mx_basic_unlock, WHOLE));
	EQ(state(chip, "status"), 0x40);
}

TEST_IF(every_part_can_be_opened_unless_wp_holds_it, WITHOUT(HAS_FIXED_QE), !is(P512E))
{
	basic_chip("status=0xbc");
	knob(chip, "wp_low", 1);
	EQ(change(mx_basic_unlock, WHOLE), -EROFS);
	knob(chip, "wp_low", 0);
	OK(change(mx_basic_unlock, WHOLE));
	EQ(state(chip, "status"), 0x80);
}

TEST(field_36_a_lock_is_exact_or_changes_nothing, ONCE)
{
	basic_chip(STOCK_LOCKS "part=mx25l12835f");
	EQ(change(mx_basic_lock, TOP(15 * M)), -EINVAL);
	EQ(change(mx_basic_lock, TOP(4 * K)), -EINVAL);
	EQ(change(mx_basic_lock, (struct mx_range){ 0, M }), -EINVAL);
	EQ(state(chip, "register_writes"), 0);

	OK(change(mx_basic_lock, TOP(M)));
	OK(change(mx_basic_lock, TOP(64 * K)));
	EQ(change(mx_basic_lock, (struct mx_range){ 12 * M, M }), -EINVAL);
	OK(change(mx_basic_lock, (struct mx_range){ 14 * M, M }));
	EQ(state(chip, "status"), 0x80 | 6 << 2);
	OK(change(mx_basic_unlock, (struct mx_range){ 0, 14 * M }));
	OK(change(mx_basic_unlock, (struct mx_range){ 14 * M, M }));
	EQ(state(chip, "status"), 0x80 | 5 << 2);
	OK(change(mx_basic_unlock, WHOLE));
	EQ(state(chip, "status"), 0);
}

/* These have one ID, and three different tables of levels. */
TEST_IF(what_is_said_to_be_locked_is_locked, ALL, part->size == 16 * M)
{
	for (int bottom = 0; bottom <= is(HAS_CONFIG); bottom++) {
		unsigned int granted = 0;

		basic_chip(text(STOCK_LOCKS "config=%d", bottom << 3 | part->config));
		for (uint32_t len = 64 * K; len <= part->size; len *= 2) {
			struct mx_range range = { bottom ? 0 : part->size - len, len };

			context("%#x+%#x", range.start, len);
			if (change(mx_basic_lock, range))
				continue;
			granted++;
			CHECK(says_locked(range) && says_locked(WHOLE) == (len == part->size));
			CHECK(lock_at(chip, range.start) == 'p' && lock_at(chip, mx_end(range) - 1) == 'p');
			CHECK(len == part->size || lock_at(chip, bottom ? len : range.start - 1) == '.');
		}
		CHECK(granted >= 8);
	}
}

TEST(no_glitch_in_the_probe_hides_tb, ONCE)
{
	long reads;

	basic_chip(STOCK_LOCKS "part=mx25l12835f config=0x0f");
	reads = state(chip, "register_reads");
	for (long nth = 1; nth <= reads; nth++) {
		context("register read %ld", nth);
		knob(chip, "float_value", nth & 1 ? 0 : 0xff);
		knob(chip, "float_read", nth);
		OK(rebind(chip));
		knob(chip, "float_read", 0);
		EQ(change(mx_basic_lock, TOP(M)), -EINVAL);
	}
}

TEST(field_15_saving_the_environment_leaves_the_lock_as_it_was, ONCE)
{
	struct mx_range env = { 15 * M, 64 * K };

	basic_chip(STOCK_LOCKS "part=mx25l12835f status=0x14");
	OK(change(mx_basic_unlock, env));
	LOGGED("leaves only 0xf80000+0x80000 locked");
	EQ(lock_at(chip, env.start), '.');
	OK(change(mx_basic_lock, env));
	EQ(state(chip, "status"), 0x14);
}

TEST(an_unlisted_chip_that_declares_unit_locks_is_opened_on_request, ONCE)
{
	basic_chip("id=c2253a security=0x80 +keep-locks");
	report_locks();
	LOGGED("locks all of itself at every reset");
	EQ(change(mx_basic_unlock, TOP(M)), -EOPNOTSUPP);
	CHECK(!strchr(locks(chip), '.'));

	knob(chip, "ignore_opcode", 0x98);
	EQ(change(mx_basic_unlock, WHOLE), -EIO);
	knob(chip, "ignore_opcode", 0);
	OK(change(mx_basic_unlock, WHOLE));
	OK(change(mx_basic_unlock, TOP(M)));
	CHECK(!strchr(locks(chip), 'd'));
}

static u32 illegal_modes(const char *spec, u32 mhz)
{
	u32 modes;

	basic_chip(spec);
	enter(chip);
	modes = mx_basic_illegal_modes(&chip->core, mhz * 1000000);
	leave(chip);
	chips_remove();

	return modes & MX_SDR_MODES;
}

TEST(field_35_modes_that_the_clock_is_too_fast_for_are_ruled_out, ONCE)
{
	u32 wide = MX_SDR_MODES & ~MX_ONE_WIRE_MODES;

	EQ(illegal_modes("part=mx25r6435f", 32), wide);
	EQ(illegal_modes("part=mx25r6435f", 8), 0);
	EQ(illegal_modes("part=mx25r6435f high_performance=1", 32), 0);
	EQ(illegal_modes("part=mx25r6435f id=c22816", 32), wide);
	EQ(illegal_modes("part=mx25l25635f", 100),
	   BIT(MX_READ_SLOW) | BIT(MX_READ_1_2_2) | BIT(MX_READ_1_4_4));
	EQ(illegal_modes("id=c2953a", 50), 0);
	EQ(illegal_modes("id=c2953a", 51), BIT(MX_READ_SLOW));
}

TEST(field_35_a_chip_that_is_known_only_by_sfdp_is_brought_out_of_4_byte_mode, ONCE)
{
	chip = chip_new("bind=0 id=c2953a");
	send_raw(chip, "b7; b1");
	enter(chip);
	mx_init(&chip->core, &chip->port, chip->buf);
	CHECK(!mx_find(&chip->core, false) && mx_uncover_unlisted(&chip->core));
	leave(chip);
	STREQ(state_text(chip, "boot_rom"), "ok");
	EQ(chip->core.identity.sfdp_len, part->sfdp_len);
}

TEST(an_open_chip_is_not_reported_as_locked, ONCE)
{
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		basic_chip(text("security=%d", wpsel << 7));
		report_locks();
		EQ(change(mx_basic_unlock, TOP(M)), wpsel ? 0 : -EOPNOTSUPP);
		STREQ(kernel_log(), "");
	}
}

TEST(what_cannot_be_known_is_not_supported, ONCE)
{
	bool locked;

	basic_chip("part=mx25l6436f sfdp=53464450 security=0x80");
	EQ(change(mx_basic_unlock, WHOLE), -EOPNOTSUPP);
	enter(chip);
	EQ(mx_basic_is_locked(&chip->core, &chip->basic, WHOLE, &locked), -EOPNOTSUPP);
	leave(chip);
}

TEST(each_failed_transfer_fails_its_lock_or_unlock, ONCE)
{
	static const char *const specs[] = { STOCK_LOCKS "status=0x14", "status=0x14", "security=0x80" };

	for (unsigned int variant = 0; variant <= ARRAY_SIZE(specs); variant++) {
		bool locking = variant == ARRAY_SIZE(specs);
		int ret = -EIO;

		for (unsigned int nth = 1; ret; nth++) {
			basic_chip(specs[locking ? 0 : variant]);
			knob(chip, "fail_transfer", nth);
			ret = change(locking ? mx_basic_lock : mx_basic_unlock, WHOLE);
			EQ(ret, knob_left(chip, "fail_transfer") ? 0 : -EIO);
			check_failure_is_reported(chip, ret);
			chips_remove();
		}
	}
}

TEST(a_lock_within_the_level_and_an_unlock_outside_it_change_nothing, ONCE)
{
	struct mx_range env = { 15 * M, 64 * K };

	basic_chip(STOCK_LOCKS "part=mx25l12835f status=0x14");
	OK(change(mx_basic_lock, env));
	EQ(state(chip, "register_writes"), 0);

	OK(change(mx_basic_unlock, env));
	OK(change(mx_basic_unlock, (struct mx_range){ 0, M }));
	OK(change(mx_basic_lock, env));
	EQ(state(chip, "status"), 0x14);
}

TEST(an_exact_unlock_is_silent_and_ends_the_save_before_it, ONCE)
{
	struct mx_range env = { 15 * M, 64 * K };

	basic_chip(STOCK_LOCKS "part=mx25l12835f status=0x94");
	OK(change(mx_basic_unlock, env));
	forget_log();
	OK(change(mx_basic_unlock, TOP(512 * K)));
	STREQ(kernel_log(), "");
	OK(change(mx_basic_lock, TOP(512 * K)));
	EQ(change(mx_basic_lock, env), -EINVAL);
}

/* Intel's controllers send write enable only together with the next command. */
TEST(an_unlock_works_where_write_enable_is_held_back, ONCE)
{
	basic_chip("status=0x7c bus.swallows_wren=1");
	OK(change(mx_basic_unlock, WHOLE));
	EQ(state(chip, "status"), 0x40);
}

TEST(an_unknown_chip_has_the_levels_of_the_stock_driver, ONCE)
{
	basic_chip("id=c2953a +stock-bp-bits=3");
	EQ(change(mx_basic_lock, TOP(64 * K)), -EINVAL);
	OK(change(mx_basic_lock, TOP(part->size / 64)));
	EQ(state(chip, "status"), 0x84);
}

TEST(a_known_chip_has_its_own_levels, ONCE)
{
	basic_chip(STOCK_LOCKS "part=mx25l6436f status=0x24");
	CHECK(lock_at(chip, 0) == 'p' && lock_at(chip, TOP(1).start) == '.');
	CHECK(says_locked((struct mx_range){ 0, 1 }) && !says_locked(TOP(1)));
}

TEST(locks_are_offered_unless_the_read_of_tb_fails, ONCE)
{
	basic_chip(STOCK_LOCKS "bus.refuse_opcodes=15");
	OK(change(mx_basic_lock, TOP(M)));

	basic_chip(STOCK_LOCKS);
	chip->failing_opcode = 0x15;
	OK(rebind(chip));
	EQ(change(mx_basic_lock, TOP(M)), -EOPNOTSUPP);
}

TEST(only_a_part_with_power_modes_is_asked_for_them, ONCE)
{
	EQ(illegal_modes("part=mx25r6435f config=8", 32), MX_SDR_MODES & ~MX_ONE_WIRE_MODES);

	basic_chip("");
	clear(chip);
	enter(chip);
	mx_basic_illegal_modes(&chip->core, 50000000);
	leave(chip);
	EQ(state(chip, "transfers"), 0);
}
