// SPDX-License-Identifier: GPL-2.0
/* WPSEL, TB, SPBs, the freezes, the password and fast boot. */

#include "test.h"

#define PASSWORD	"\x01\x23\x45\x67\x89\xab\xcd\xef"
#define WRONG		"\x01\x23\x45\x67\x89\xab\xcd\xee"

static struct chip *counted_chip(const char *spec)
{
	struct chip *chip = chip_new("%s", spec);

	clear(chip);

	return chip;
}

static int set_value(struct chip *chip, unsigned long command, uint32_t value)
{
	return request(chip, command, &(struct mxnor_value){ .value = value });
}

TEST(wpsel_carries_the_bp_lock_over, HAS_WPSEL)
{
	static const char *const specs[] = { "", "status=0x08", "status=0x3c",
					     "status=8 config=11" };

	EACH(spec, specs) {
		struct chip *chip = counted_chip(*spec);
		char *before = strdup(locks(chip));

		for (char *at = before; *at; at++)
			*at = *at == 'p' ? 'd' : *at;
		OK(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
		OK(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
		chip->one_time = 1;
		STREQ(locks(chip), before);
		CHECK(state_bits(chip) & MXNOR_STATE_WPSEL);
	}
}

TEST(tb_never_moves_a_lock, HAS_CONFIG)
{
	struct chip *chip = counted_chip("status=0x04");

	EQ(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB), -EBUSY);
	OK(unlock(chip, 0, part->size));
	OK(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB));
	OK(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB));
	chip->one_time = 1;
	EQ(state(chip, "config"), part->config | 0x08);
	OK(lock(chip, 0, part->bp_kib[1] * K));
	EQ(lock_at(chip, 0), 'p');
}

TEST(freeze_outlasts_unbind_but_not_power, HAS_FREEZE | HAS_166_MHZ)
{
	struct chip *chip = chip_new("security=0x80 +set-dummy-cycles +drive-strength-ohms=60 %s",
				     "bus.wide_dummy=1 clock_hz=166000000");

	OK(set_spb(chip, 0, 4 * K));
	OK(request(chip, MXNOR_FREEZE, NULL));
	OK(set_spb(chip, 0, 4 * K));
	EQ(set_spb(chip, 4 * K, 4 * K), -EROFS);
	EQ(request(chip, MXNOR_CLEAR_SPBS, NULL), -EROFS);
	EQ(present(chip, PASSWORD), -EPROTO);

	unbind(chip);
	CHECK(!sent(chip, 0x99) && state(chip, "frozen"));
	EQ(state(chip, "config"), 0x07);
	power_cycle(chip);
	OK(request(chip, MXNOR_CLEAR_SPBS, NULL));
	EQ(lock_at(chip, 0), '.');
	unbind(chip);
	EQ(sent(chip, 0x99), 1);
}

TEST(password_mode, SEALABLE)
{
	struct chip *chip = counted_chip("security=0x80");

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	STREQ(state_text(chip, "password"), "0123456789abcdef");
	CHECK(state(chip, "frozen"));
	EQ(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE), -EEXIST);
	EQ(seal(chip, WRONG), -EKEYREJECTED);
	OK(seal(chip, PASSWORD));
	CHECK(state(chip, "frozen"));

	EQ(present(chip, WRONG), -EKEYREJECTED);
	OK(present(chip, PASSWORD));
	EQ(present(chip, WRONG), -EKEYREJECTED);
	OK(set_spb(chip, 0, 4 * K));
	exercise(chip, M);
	OK(rebind(chip));
	CHECK(state(chip, "frozen"));
	CHECK(!strcasestr(kernel_log(), "89abcd") && !strcasestr(kernel_log(), "89 ab cd"));
}

TEST(password_is_compared_before_sealing, SEALABLE)
{
	struct chip *chip = counted_chip("security=0x80");

	knob(chip, "ignore_opcode", 0x28);
	EQ(seal(chip, PASSWORD), -EIO);
	knob(chip, "ignore_opcode", 0);

	/* Half of it, as after a power cut. */
	send_write(chip, "28 data=01234567ffffffff");
	EQ(seal(chip, "password"), -EEXIST);
	EQ(state(chip, "lock_register"), 0xffff);
	OK(seal(chip, PASSWORD));
	chip->one_time = 3;
}

TEST(solid_mode_rules_out_the_password, SEALABLE)
{
	struct chip *chip = counted_chip("security=0x80");

	OK(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE));
	OK(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE));
	EQ(seal(chip, PASSWORD), -EEXIST);
	EQ(state(chip, "lock_register"), 0xfffd);
	CHECK(state_bits(chip) & MXNOR_STATE_SOLID_MODE);
	chip->one_time = 1;
}

TEST(fast_boot_register_and_probe, HAS_FAST_BOOT)
{
	struct chip *chip = counted_chip("");
	struct mxnor_value value;

	OK(set_value(chip, MXNOR_SET_FAST_BOOT, 0x1230e));
	OK(set_value(chip, MXNOR_SET_FAST_BOOT, 0x4560a));
	EQ(state(chip, "fast_boot"), 0x4560a);
	power_cycle(chip);
	LOGGED("found with a read pending");
	STREQ(driven_as(chip), part->name);
	exercise(chip, 0);

	OK(request(chip, MXNOR_GET_FAST_BOOT, &value));
	EQ(value.value, 0x4560a);
	OK(request(chip, MXNOR_ERASE_FAST_BOOT, NULL));
	STREQ(state_text(chip, "fast_boot"), "0xffffffff");
}

TEST(a_password_unlock_ends_by_itself, SEALABLE)
{
	struct chip *chip = counted_chip("security=0x80");

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	for (int i = 0; i < 2; i++) {
		OK(present(chip, PASSWORD));
		pause_us(50 * USEC_PER_SEC);
	}
	OK(set_spb(chip, 0, 4 * K));
	pause_us(50 * USEC_PER_SEC);
	EQ(state(chip, "frozen"), 0);
	pause_us(10 * USEC_PER_SEC);
	EQ(state(chip, "frozen"), 1);

	OK(present(chip, PASSWORD));
	OK(system_sleep());
	EQ(state(chip, "frozen"), 1);
}

TEST(a_stale_fail_flag_does_not_make_a_password_wrong, SEALABLE)
{
	struct chip *chip = counted_chip("security=0x80 password_keeps_fail=1");

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	EQ(present(chip, WRONG), -EKEYREJECTED);
	OK(present(chip, PASSWORD));
	EQ(state(chip, "frozen"), 0);
}

TEST(a_lasting_freeze_outlasts_power, HAS_FREEZE_FOREVER)
{
	struct chip *chip = counted_chip("security=0x80");

	OK(set_spb(chip, 0, 4 * K));
	OK(one_time(chip, MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER));
	OK(one_time(chip, MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER));
	chip->one_time = 1;
	power_cycle(chip);
	CHECK(state_bits(chip) & MXNOR_STATE_FROZEN_FOREVER);
	EQ(request(chip, MXNOR_CLEAR_SPBS, NULL), -EROFS);
	EQ(lock_at(chip, 0), 's');
}

TEST(every_change_is_read_back, HAS_FREEZE)
{
	struct mxnor_consent wpsel = consent(MXNOR_KEY_WPSEL), tb = consent(MXNOR_KEY_TB);
	struct mxnor_consent solid = consent(MXNOR_KEY_SOLID_MODE);
	struct mxnor_seal sealing = { consent(MXNOR_KEY_PASSWORD_MODE) };
	const struct {
		unsigned long command;
		void *arg;
		unsigned int opcode;
		const char *spec;
	} missed[] = {
		{ MXNOR_SET_SPB, &(struct mxnor_range){ 0, 4 * K }, 0xe3, "security=0x80" },
		{ MXNOR_CLEAR_SPBS, NULL, 0xe4, "security=0x80" },
		{ MXNOR_FREEZE, NULL, 0xa6, "security=0x80" },
		{ MXNOR_UNLOCK, &sealing.password, 0x29, "security=0x80 lock_register=0xfffb" },
		{ MXNOR_SET_FAST_BOOT, &(struct mxnor_value){ MXNOR_FAST_BOOT_RESERVED }, 0x17, "" },
		{ MXNOR_SET_WPSEL, &wpsel, 0x68, "" },
		{ MXNOR_SET_TB, &tb, 0x01, "" },
		{ MXNOR_SOLID_MODE, &solid, 0x2c, "security=0x80" },
		{ MXNOR_PASSWORD_MODE, &sealing, 0x2c, "security=0x80" },
	};

	EACH(m, missed) {
		struct chip *chip = counted_chip(m->spec);

		context("%02Xh", m->opcode);
		if (m->opcode == 0xe4)
			OK(set_spb(chip, M, 64 * K));
		knob(chip, "ignore_opcode", m->opcode);
		EQ(request(chip, m->command, m->arg), -EIO);
		chip->one_time = m->command == MXNOR_PASSWORD_MODE;
		chips_remove();
	}
}

TEST(a_wrong_password_is_wrong_while_the_spbs_are_thawed, SEALABLE)
{
	struct chip *chip = counted_chip("security=0x80 password_keeps_fail=1");

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	for (int round = 0; round < 2; round++) {
		OK(present(chip, PASSWORD));
		OK(present(chip, PASSWORD));
		EQ(state(chip, "frozen"), 0);
		EQ(present(chip, WRONG), -EKEYREJECTED);
	}
}

TEST(a_boot_loaders_password_unlock_ends_too, SEALABLE)
{
	struct chip *chip = counted_chip("security=0x80");

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	unbind(chip);
	send_raw(chip, "finish");
	send_write(chip, "29 data=0123456789abcdef");
	OK(rebind(chip));
	EQ(state(chip, "frozen"), 0);
	pause_us(60 * USEC_PER_SEC);
	EQ(state(chip, "frozen"), 1);
}

TEST(tb_may_be_set_where_it_moves_no_lock, HAS_CONFIG)
{
	for (int wpsel = 0; wpsel <= is(HAS_WPSEL); wpsel++) {
		struct chip *chip = counted_chip(wpsel ? "security=0x80 status=4" : "status=0x3c");
		char *before = strdup(locks(chip));

		OK(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB));
		chip->one_time = 1;
		STREQ(locks(chip), before);
		EQ(is_locked(chip, 0, part->size), !wpsel);
	}
}

TEST_IF(field_39_srwd_is_refused_where_wpsel_has_ended_it, HAS_WPSEL, family()->wpsel_may_end_bp)
{
	struct chip *chip = counted_chip("security=0x80");
	struct mxnor_info info;

	EQ(set_value(chip, MXNOR_SET_SRWD, 1), -EOPNOTSUPP);
	LOGGED("this part has no SRWD once WPSEL is set");
	EQ(sent(chip, 0x01), 0);
	OK(request(chip, MXNOR_GET_INFO, &info));
	CHECK(!(info.features & MXNOR_FEATURE_SRWD));
}

TEST(field_39_another_software_s_password_is_no_seal_for_good, HAS_PASSWORD | HAS_FREEZE_FOREVER)
{
	struct chip *chip = counted_chip("security=0x80 lock_register=0xfffb");
	uint32_t mask = MXNOR_STATE_FROZEN | MXNOR_STATE_FROZEN_FOREVER | MXNOR_STATE_PASSWORD_MODE;

	EQ(state_bits(chip) & mask, MXNOR_STATE_FROZEN | MXNOR_STATE_PASSWORD_MODE);
	EQ(one_time(chip, MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER), -EEXIST);
	LOGGED("the chip is in password mode, for good");

	context("after a boot loader has given the password");
	unbind(chip);
	chip->sim.mode.spbs_frozen = false;
	OK(rebind(chip));
	pause_us(100 * USEC_PER_SEC);
	EQ(state_bits(chip) & mask, MXNOR_STATE_PASSWORD_MODE);
	EQ(one_time(chip, MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER), -EEXIST);
	exercise(chip, M);
}

TEST_IF(srwd_leaves_the_other_bits_alone, HAS_WPSEL, !family()->wpsel_may_end_bp)
{
	struct chip *chip = counted_chip("security=0x80 status=0x44");

	for (int on = 1; on >= 0; on--) {
		OK(set_value(chip, MXNOR_SET_SRWD, on));
		EQ(state(chip, "status"), on << 7 | 0x44);
		EQ(!!(state_bits(chip) & MXNOR_STATE_SRWD), on);
	}
}

TEST(a_password_that_is_stored_already_is_only_sealed, SEALABLE)
{
	struct chip *chip = chip_new("security=0x80");

	send_write(chip, "28 data=0123456789abcdef");
	control(chip, "clear");
	OK(seal(chip, PASSWORD));
	EQ(sent(chip, 0x28), 0);
	chip->one_time = 1;
}

static struct chip *chip_in_password_mode(void)
{
	struct chip *chip = chip_new("security=0x80 shrunk=1");

	chip->one_time = 2;
	OK(seal(chip, PASSWORD));

	return chip;
}

TEST(a_password_that_the_controller_reports_as_failed_still_runs_out, ONCE)
{
	struct chip *chip = chip_in_password_mode();

	chip->failing_opcode = 0x29;
	knob(chip, "fail_late", 1);
	EQ(present(chip, PASSWORD), -EIO);
	CHECK(!state(chip, "frozen"));
	pause_us(60 * USEC_PER_SEC);
	CHECK(state(chip, "frozen"));
}

static void stay_frozen(struct chip *chip)
{
	sim_advance(&chip->sim, sim_now());
	chip->sim.mode.spbs_frozen = true;
}

TEST(a_password_that_opens_nothing_is_no_success, ONCE)
{
	struct chip *chip = chip_in_password_mode();

	chip->before_transfer = stay_frozen;
	EQ(present(chip, PASSWORD), -EIO);
	LOGGED("the SPBs stay frozen");
}

/* After the reset, the chip answers the first command with boot data. */
TEST(a_fast_boot_write_that_is_reported_as_failed_may_have_turned_it_on, ONCE)
{
	struct chip *chip = chip_new(" ");

	chip->may_violate = true;
	chip->failing_opcode = 0x17;
	knob(chip, "fail_late", 1);
	EQ(set_value(chip, MXNOR_SET_FAST_BOOT, 0x10000e), -EIO);
	knob(chip, "reset_deaf", 0);
	control(chip, "reset");
	CHECK(reads_true(chip, 0, 64));
}
