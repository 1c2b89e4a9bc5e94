// SPDX-License-Identifier: GPL-2.0
/* What comes back when an updater's file is closed, or when the driver is unbound under it. */

#include "test.h"

#define PASSWORD	"\x01\x23\x45\x67\x89\xab\xcd\xef"

static void end_update(struct chip *chip, bool by_unbind)
{
	if (by_unbind)
		unbind(chip);
	else
		close_file(chip);
}

TEST(lifted_bp_locks_and_srwd_come_back, WITHOUT(HAS_FIXED_QE))
{
	for (int variant = 0; variant < 4; variant++) {
		int status = variant & 1 ? 0x88 : 0x08;
		struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=%d", status);
		const char *before = locks(chip);

		context("variant %d", variant);
		OK(on_range(chip, MXNOR_UNLOCK_UNTIL_CLOSE, 0, part->size));
		OK(erase(chip, part->size - 4 * K, 4 * K));
		end_update(chip, variant & 2);
		STREQ(locks(chip), before);
		EQ(state(chip, "status") & 0x80, status & 0x80);
		LOGGED("its locks are set again");
	}
}

TEST(lifted_unit_locks_come_back, HAS_WPSEL | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("security=0x80 shrunk=1");
	const char *before;

	OK(lock(chip, 8 * K, 120 * K));
	before = locks(chip);
	OK(on_range(chip, MXNOR_UNLOCK_UNTIL_CLOSE, 0, 256 * K));
	OK(erase(chip, 64 * K, 4 * K));
	close_file(chip);
	STREQ(locks(chip), before);
	EQ(is_locked(chip, 0, 4 * K), 0);
}

TEST(what_is_unlocked_for_good_stays_open_at_close, ONCE)
{
	struct chip *chip = chip_new("status=0x08");

	OK(on_range(chip, MXNOR_UNLOCK_UNTIL_CLOSE, 0, part->size));
	OK(on_range(chip, MXNOR_UNLOCK_RANGE, part->size - 128 * K, 64 * K));
	close_file(chip);
	EQ(state(chip, "status") & 0x3c, 0x04);
}

TEST(a_finished_update_leaves_nothing_to_do_at_close, ONCE)
{
	struct chip *chip = chip_new("status=0x08");

	OK(on_range(chip, MXNOR_UNLOCK_UNTIL_CLOSE, 0, part->size));
	OK(on_range(chip, MXNOR_LOCK_RANGE, part->size - 128 * K, 128 * K));
	clear(chip);
	close_file(chip);
	EQ(state(chip, "transfers"), 0);
}

TEST(one_glitch_at_close_loses_no_lock, ONCE)
{
	for (unsigned int nth = 1; nth < 30; nth++) {
		struct chip *chip = chip_new("status=0x08");

		context("transfer %u", nth);
		chip->may_violate = true;
		OK(on_range(chip, MXNOR_UNLOCK_UNTIL_CLOSE, 0, part->size));
		knob(chip, "fail_transfer", nth);
		close_file(chip);
		knob(chip, "fail_transfer", 0);
		EQ(state(chip, "status") & 0x3c, 0x08);
		chips_remove();
	}
}

static struct chip *sealed_chip(void)
{
	struct chip *chip = chip_new("security=0x80 shrunk=1");

	OK(set_spb(chip, 0, 8 * K));
	OK(seal(chip, PASSWORD));
	chip->one_time = 2;

	return chip;
}

static bool driver_has_password(struct chip *chip)
{
	return memmem(&chip->session, sizeof(chip->session), PASSWORD, 8) ||
	       memmem(&chip->core, sizeof(chip->core), PASSWORD, 8) ||
	       /* Later commands overwrite the first bytes of this buffer. */
	       memmem(chip->buf, MX_BUFFER_SIZE, PASSWORD + 4, 4);
}

TEST(field_56_announced_spbs_come_back_on_a_sealed_chip, SEALABLE)
{
	for (int by_unbind = 0; by_unbind < 2; by_unbind++) {
		struct chip *chip = sealed_chip();

		OK(present(chip, PASSWORD));
		OK(on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 0, 8 * K));
		OK(request(chip, MXNOR_CLEAR_SPBS, NULL));
		pause_us(100 * USEC_PER_SEC);
		CHECK(state(chip, "frozen"));
		end_update(chip, by_unbind);
		CHECK(chip->sim.spb[0] == 3 && state(chip, "frozen"));
		CHECK(!driver_has_password(chip));
	}
}

TEST(the_password_is_wiped_when_the_spbs_freeze, SEALABLE)
{
	struct chip *chip = sealed_chip();

	OK(present(chip, PASSWORD));
	CHECK(driver_has_password(chip));
	pause_us(60 * USEC_PER_SEC);
	CHECK(state(chip, "frozen") && !driver_has_password(chip));

	context("once the announced SPBs are withdrawn");
	OK(present(chip, PASSWORD));
	OK(on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 0, 8 * K));
	OK(request(chip, MXNOR_FREEZE, NULL));
	OK(on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 0, 0));
	CHECK(!driver_has_password(chip));
}

/* What sysfs shows. A reset has undone the dummy cycles, the freeze and the open DPBs. */
TEST(a_look_at_the_state_writes_no_register, HAS_FREEZE)
{
	struct chip *chip = chip_new("security=0x80 shrunk=1 +idle-power-down-ms=10 %s", odd_modes());
	u32 bits;

	OK(request(chip, MXNOR_FREEZE, NULL));
	pause_us(2 * USEC_PER_SEC);
	control(chip, "power-cycle; wait 5000");
	clear(chip);

	enter(chip);
	mx_unidle(&chip->core);
	OK(mx_peek_state(&chip->core, &bits));
	leave(chip);
	EQ(bits & (MXNOR_STATE_WPSEL | MXNOR_STATE_FROZEN), MXNOR_STATE_WPSEL);
	EQ(sent(chip, 0x06), 0);

	exercise(chip, 64 * K);
	CHECK(state(chip, "frozen"));
}

TEST(a_password_is_kept_for_as_long_as_the_spbs_are_open, ONCE)
{
	struct chip *chip = sealed_chip();

	OK(present(chip, PASSWORD));
	OK(on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 0, 0));
	CHECK(driver_has_password(chip));
}

TEST(a_password_that_has_been_wiped_is_not_given_at_close, ONCE)
{
	struct chip *chip = sealed_chip();

	OK(present(chip, PASSWORD));
	OK(request(chip, MXNOR_FREEZE, NULL));
	OK(on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 8 * K, 4 * K));
	close_file(chip);
	EQ(sent(chip, 0x29), 1);
	LOGGED("its SPBs cannot be set again");
}

TEST(unbind_closes_every_file, ONCE)
{
	struct chip *chip = chip_new("security=0x80");
	size_t size = mx_session_memory(chip->core.part);
	union mx_arg arg = { .range = { 4 * K, 4 * K } };
	const struct mx_control *control;
	struct mx_session other;

	OK(on_range(chip, MXNOR_SET_SPB_ON_CLOSE, 0, 4 * K));
	mx_session_init(&other, chip->core.part, memset(scratch(size), 0, size));
	OK(mx_control_find(MXNOR_SET_SPB_ON_CLOSE, &control));
	enter(chip);
	OK(mx_control_run(&chip->core, &other, control, &arg));
	leave(chip);

	unbind(chip);
	EQ(chip->sim.spb[0], 3);
	/* So the later close of each file leaves the chip alone. */
	CHECK(!chip->session.listed && !other.listed);
}

TEST(a_refused_unlock_is_an_error_and_leaves_nothing_to_put_back, ONCE)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 status=0x88");

	knob(chip, "wp_low", 1);
	EQ(on_range(chip, MXNOR_UNLOCK_RANGE, 0, part->size), -EROFS);
	EQ(on_range(chip, MXNOR_UNLOCK_UNTIL_CLOSE, 0, part->size), -EROFS);
	forget_log();
	close_file(chip);
	STREQ(kernel_log(), "");
}
