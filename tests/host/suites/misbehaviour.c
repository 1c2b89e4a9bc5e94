// SPDX-License-Identifier: GPL-2.0
/*
 * A chip that misses commands, resets or falls silent. Each request ends in an error
 * or the right result, and the next one works. bus-faults.c tries these faults at
 * every transfer; here are those that last, and what the log says of them.
 */

#include "test.h"

#define FAST_BOOT	"status=0x40 fast_boot=0x10000e "
#define RESET_NOTICED	"the chip has been reset"

/* A chip may or may not hide SFDP in OTP mode. */
#define EACH_SFDP(hidden)	for (int hidden = 1; hidden >= !is(HAS_CONFIG); hidden--)

/* Right commands become violations when the chip is not in the state that they expect. */
static struct chip *faulty_chip(const char *spec)
{
	struct chip *chip = chip_new("%s", spec);

	context("%s", spec);
	chip->may_violate = true;
	forget_log();

	return chip;
}

TEST(missed_exit_from_otp_mode_burns_nothing, HAS_OTP)
{
	EACH_SFDP(hidden) {
		struct chip *chip = faulty_chip(text("sfdp_hidden=%d", hidden));
		uint8_t byte;

		knob(chip, "ignore_opcode", 0xc1);
		EQ(otp_read(chip, MTD_OTP_USER, 0, &byte, 1), -EIO);
		LOGGED("does not leave OTP mode");
		EQ(program(chip, 0, "\0\0\0\0", 4), -EIO);
		EQ(fetch(chip, 0, &byte, 1), -EIO);
		EQ(state(chip, "otp_programs"), 0);

		knob(chip, "ignore_opcode", 0);
		exercise(chip, 0);
		chips_remove();
	}
}

TEST(missed_entry_to_otp_mode_spares_the_boot_sector, HAS_OTP)
{
	EACH_SFDP(hidden) {
		struct chip *chip = faulty_chip(text("sfdp_hidden=%d", hidden));
		uint8_t byte;

		knob(chip, "ignore_opcode", 0xb1);
		EQ(otp_write(chip, 0, "\0\0\0\0", 4), -EIO);
		LOGGED("is not in OTP mode");
		EQ(otp_read(chip, MTD_OTP_USER, 0, &byte, 1), -EIO);
		EQ(state(chip, "array_writes"), 0);

		knob(chip, "ignore_opcode", 0);
		OK(otp_write(chip, 0, "SN-1", 4));
		CHECK(!memcmp(otp_cells(chip), "SN-1", 4));
		chip->one_time = 1;
		exercise(chip, 0);
		chips_remove();
	}
}

/* Nothing shows the mode of a blank chip until it has been seen to hide SFDP. */
TEST(otp_fails_closed_on_a_blank_chip_that_gives_no_sign, HAS_OTP | HAS_CONFIG)
{
	EACH_SFDP(hidden) {
		struct chip *chip = faulty_chip(text("fill=0 sfdp_hidden=%d", hidden));
		uint8_t byte = 0;

		knob(chip, "ignore_opcode", hidden ? 0xb1 : 0);
		EQ(otp_write(chip, 0, "SN-1", 4), -EPROTO);
		LOGGED("first write something to its first");
		EQ(sent(chip, 0x02), 0);
		OK(otp_read(chip, MTD_OTP_USER, 0, &byte, 1));
		EQ(byte, 0xff);

		knob(chip, "ignore_opcode", 0);
		OK(program(chip, 2 * part->otp_size - 1, "", 1));
		OK(otp_write(chip, 0, "SN-1", 4));
		CHECK(!memcmp(otp_cells(chip), "SN-1", 4) && blank(chip, 0, part->otp_size));
		chip->one_time = 1;
	}
}

TEST_IF(a_blank_chip_that_hides_sfdp_takes_otp_data, HAS_OTP, lists(0x5a))
{
	struct chip *chip = faulty_chip("fill=0");

	OK(otp_write(chip, 0, "SN-1", 4));
	knob(chip, "ignore_opcode", 0xb1);
	EQ(otp_write(chip, 8, "SN-2", 4), -EIO);
	CHECK(!memcmp(otp_cells(chip), "SN-1", 4) && blank(chip, 0, 4 * K));
	chip->one_time = 1;
}

TEST(reset_in_a_program_or_an_erase_is_an_error, ALL)
{
	for (int variant = 0; variant < 4; variant++) {
		struct chip *chip = faulty_chip(text("fill=0 bus.idle_lines=%d", variant % 2 * 15));

		knob(chip, "reset_deaf", variant / 2);
		knob(chip, "reset_program", 2);
		EQ(program(chip, 0, pattern(1, K), K), -EIO);
		knob(chip, "reset_erase", 1);
		EQ(erase(chip, 0, 4 * K), -EIO);
		EQ(state(chip, "aborted"), 2);
		exercise(chip, 0);
		chips_remove();
	}
}

TEST(reset_in_a_suspended_erase_is_an_error, HAS_SUSPEND)
{
	struct chip *chip = faulty_chip("");
	struct eraser eraser;
	uint8_t data[64];

	knob(chip, "reset_deaf", 0);
	erase_start(&eraser, chip, FAR, 32 * K);
	knob(chip, "ignore_opcode", 0x30);
	OK(fetch(chip, 0, data, sizeof(data)));
	STREQ(state_text(chip, "boot_rom"), "suspended");
	control(chip, "reset");
	knob(chip, "ignore_opcode", 0);
	EQ(erase_finish(&eraser), -EIO);
	exercise(chip, FURTHER);
}

/* An erase that was cut short can leave weak cells that read blank. */
TEST(a_missed_erase_of_a_blank_block_is_sent_again, ALL)
{
	struct chip *chip = chip_new("fill=0");

	clear(chip);
	knob(chip, "ignore_opcode", is(HAS_4BYTE) ? 0x21 : 0x20);
	OK(erase(chip, 0, 4 * K));
	EQ(sent(chip, 0x20) + sent(chip, 0x21), 2);
}

TEST_IF(a_boot_loaders_drive_strength_outlasts_a_reset, HAS_CONFIG, part->strength_mask)
{
	struct chip *chip = faulty_chip("config=1");

	knob(chip, "reset_deaf", 0);
	control(chip, "reset");
	CHECK(reads_true(chip, 0, 64));
	EQ(state(chip, "config"), 1);
}

TEST(read_back_can_be_turned_off, HAS_FAIL_FLAGS)
{
	for (int off = 0; off <= 1; off++) {
		struct chip *chip = chip_new("tx_wires=1 rx_wires=1 %s", off ? "+no-read-back" : "");
		unsigned int read = is(HAS_4BYTE) ? 0x0c : 0x0b;

		clear(chip);
		OK(erase(chip, 0, 4 * K));
		OK(program(chip, 0, pattern(1, 512), 512));
		EQ(sent(chip, read), off ? 0 : 3);
		knob(chip, "fail_program", 1);
		EQ(program(chip, K, "x", 1), -EIO);
	}
}

TEST(reset_while_idle_with_changed_modes_or_fast_boot, HAS_CONFIG)
{
	for (int variant = 0; variant < (is(HAS_FAST_BOOT) ? 4 : 2); variant++) {
		struct chip *chip = faulty_chip(variant / 2 ? FAST_BOOT : odd_modes());
		long config = state(chip, "config");

		knob(chip, "reset_deaf", variant % 2);
		control(chip, "reset");
		CHECK(reads_true(chip, 4 * K, 4 * K));
		if (config != part->config)
			LOGGED(RESET_NOTICED);
		EQ(state(chip, "config"), config);

		control(chip, "reset");
		pause_us(100);
		exercise(chip, 0);
		chips_remove();
	}
}

TEST(reset_under_wpsel_is_noticed_and_repaired, HAS_WPSEL)
{
	struct chip *chip = faulty_chip("security=0x80");
	char *before;

	OK(lock(chip, 8 * K, 120 * K));
	if (is(HAS_FREEZE))
		OK(request(chip, MXNOR_FREEZE, NULL));
	before = strdup(locks(chip));

	control(chip, "reset");
	pause_us(100);
	exercise(chip, FURTHER);
	LOGGED(RESET_NOTICED);
	STREQ(locks(chip), before);
	EQ(state(chip, "frozen"), is(HAS_FREEZE));
}

TEST(what_a_boot_loader_opened_is_restored_too, HAS_WPSEL | ONE_PER_FAMILY)
{
	struct chip *chip;
	char *before;

	chip = faulty_chip("security=0x80 +keep-locks");
	unbind(chip);
	send_raw(chip, "finish");
	send_write(chip, is(HAS_SPB) ? "e1 data=00 addr=100000" : "39 addr=100000");
	OK(rebind(chip));
	before = strdup(locks(chip));
	control(chip, "reset");
	pause_us(100);
	exercise(chip, M);
	STREQ(locks(chip), before);
}

TEST(one_reset_pin_serves_both_dies, HAS_TWO_DIES)
{
	struct chip *die;
	struct eraser eraser;

	die = chip_new("reset_gpio=1 security=0x80 | security=0x80 fill=2");
	die[1].may_violate = true;

	erase_start(&eraser, &die[1], FAR, 64 * K);
	OK(rebind(&die[0]));
	EQ(erase_finish(&eraser), -EIO);
	EQ(state(&die[1], "aborted"), 1);
	exercise(&die[1], M);
}

TEST(one_status_read_of_00h_does_not_end_an_erase, ALL)
{
	struct chip *chip = faulty_chip("timing=maximum");
	struct eraser eraser;

	erase_start(&eraser, chip, 0, 4 * K);
	knob(chip, "float_value", 0);
	knob(chip, "float_read", 1);
	OK(erase_finish(&eraser));
	EQ(knob_left(chip, "float_read"), 0);
	STREQ(state_text(chip, "boot_rom"), "ok");
	CHECK(blank(chip, 0, 4 * K) && reads_true(chip, 4 * K, 4 * K));
}

TEST(a_silent_chip_has_done_nothing, ALL)
{
	for (int variant = 0; variant < (is(HAS_WPSEL) ? 4 : 2); variant++) {
		bool wpsel = variant / 2;
		struct chip *chip = faulty_chip(text("security=%d bus.idle_lines=%d", wpsel << 7,
						     variant % 2 * 15));
		uint8_t data[64];

		/* A fresh silence each time, or the failed repair alone would refuse the request. */
#define WHILE_SILENT(call) do {			\
	knob(chip, "silent", 1);		\
	EQ(call, -EIO);				\
	knob(chip, "silent", 0);		\
	EQ(is_locked(chip, 0, 4 * K), 0);	\
} while (0)
		WHILE_SILENT(fetch(chip, 0, data, sizeof(data)));
		WHILE_SILENT(lock(chip, 0, part->size));
		WHILE_SILENT(unlock(chip, 0, part->size));
		WHILE_SILENT(is_locked(chip, 0, 4 * K));
		if (is(HAS_OTP))
			WHILE_SILENT(otp_lock(chip, 0, part->otp_user_size));
		if (is(HAS_WPSEL))
			WHILE_SILENT(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
		if (wpsel && is(HAS_FREEZE)) {
			WHILE_SILENT(request(chip, MXNOR_FREEZE, NULL));
			WHILE_SILENT(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE));
		}
		if (wpsel && is(HAS_FREEZE_FOREVER))
			WHILE_SILENT(one_time(chip, MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER));
		chips_remove();
	}
}

TEST(a_missed_password_is_not_a_right_one, SEALABLE)
{
	struct chip *chip = chip_new("security=0x80");

	OK(seal(chip, "password"));
	chip->one_time = 2;
	/* The simulator counts two within 120 us as a violation. */
	OK(present(chip, "password"));
	OK(present(chip, "password"));
	knob(chip, "ignore_opcode", 0x29);
	EQ(present(chip, "mistaken"), -EIO);
}

TEST(reads_and_hand_back_do_not_depend_on_the_locks, HAS_WPSEL)
{
	struct chip *chip = faulty_chip(text("security=0x80 %s", odd_modes()));

	OK(lock(chip, M, 64 * K));
	knob(chip, "sleep_power_loss", 1);
	knob(chip, "ignore_opcode", is(HAS_SPB) ? 0xe1 : 0x39);
	OK(system_sleep());
	CHECK(reads_true(chip, 0, 4 * K));
	EQ(erase(chip, 0, 4 * K), -EIO);
	CHECK(reads_true(chip, 0, 4 * K));
	CHECK(state_bits(chip) & MXNOR_STATE_WPSEL);

	unbind(chip);
	STREQ(state_text(chip, "boot_rom"), "ok");
	CHECK(!strstr(kernel_log(), "cannot restore"));
}

TEST(either_reading_of_the_datasheet_works, HAS_OTP)
{
	static const char *const readings[] = {
		"sfdp_hidden=0", "keeps_wel=1", "resume_sets_wel=0", "register_flags=0",
		"wpsel_clears_srwd=0", "password_freezes=0", "reset_keeps_otp=1",
		"reset_keeps_freeze=1", "locks_cover_otp=1", "skipped_blocks_fail=1",
		"reset_wakes=0", "lock_address_padded=1", "bp_stops_chip_erase=1",
		"block_erase_skips=1", "wpsel_ends_bp=0", "sfdp_wraps=0",
	};
	struct eraser eraser;

	EACH(reading, readings) {
		struct chip *chip = chip_new("%s", *reading);

		context("%s", *reading);
		chip->one_time = -1;
		OK(otp_write(chip, 0, "SN-1", 4));
		CHECK(!memcmp(otp_cells(chip), "SN-1", 4));
		erase_start(&eraser, chip, FAR, 4 * K);
		CHECK(reads_true(chip, 0, 256));
		OK(erase_finish(&eraser));

		if (is(HAS_WPSEL))
			OK(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
		if (is(SEALABLE)) {
			OK(set_spb(chip, 0, 4 * K));
			OK(seal(chip, "password"));
			EQ(set_spb(chip, 4 * K, 4 * K), -EROFS);
			EQ(present(chip, "mistaken"), -EKEYREJECTED);
			OK(present(chip, "password"));
		}
		exercise(chip, FURTHER);
		chips_remove();
	}
}

static void flicker(struct chip *chip)
{
	knob(chip, "float_value", 0x40 | chip->sim.counts.transfers % 2 << 2);
	knob(chip, "float_read", 1);
}

TEST(a_register_that_never_reads_the_same_twice_is_not_believed, ONCE)
{
	struct chip *chip = faulty_chip("");

	clear(chip);
	chip->before_transfer = flicker;
	EQ(lock(chip, 0, part->size), -EIO);
	LOGGED("does not read the same twice");
	EQ(sent(chip, 0x01), 0);
	chip->before_transfer = NULL;
	knob(chip, "float_read", 0);
	exercise(chip, 0);
}

static void reset_after_each_read(struct chip *chip)
{
	const struct sim_event *last = &chip->sim.trace[(chip->sim.traced - 1) % SIM_TRACE];

	if (last->opcode == chip->core.modes.reads.main.op.opcode)
		control(chip, "reset; finish");
}

TEST(a_read_that_is_never_sound_is_an_error, ONCE)
{
	struct chip *chip = faulty_chip(odd_modes());
	uint8_t data[64];

	CHECK(is_locked(chip, 0, 4 * K) == 0);
	chip->before_transfer = reset_after_each_read;
	EQ(fetch(chip, 0, data, sizeof(data)), -EIO);
	LOGGED("cannot get a sound read");
	chip->before_transfer = NULL;
	exercise(chip, 0);
}

TEST(an_extended_address_that_does_not_clear_is_an_error, HAS_4BYTE)
{
	struct chip *chip = faulty_chip("");
	uint8_t byte;

	send_write(chip, "c5 data=01");
	knob(chip, "ignore_opcode", 0xc5);
	pause_us(2 * USEC_PER_SEC);
	EQ(fetch(chip, 0, &byte, 1), -EIO);
	LOGGED("cannot clear the extended address");
	knob(chip, "ignore_opcode", 0);
	exercise(chip, 0);
}

TEST(without_read_back_a_missed_command_is_still_noticed, ALL)
{
	struct chip *chip = chip_new("+no-read-back");

	knob(chip, "ignore_opcode", is(HAS_4BYTE) ? 0x21 : 0x20);
	EQ(erase(chip, 0, 4 * K), -EIO);
	knob(chip, "ignore_opcode", chip->core.modes.program.opcode);
	EQ(program(chip, 0, "\0\0\0\0", 4), -EIO);
}

TEST(a_missed_gang_unlock_is_made_up_for, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80 shrunk=1 +keep-locks");

	knob(chip, "ignore_opcode", 0x98);
	OK(unlock(chip, 0, part->size));
	CHECK(!strchr(locks(chip), 'd'));
}
