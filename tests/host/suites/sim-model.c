// SPDX-License-Identifier: GPL-2.0
/* The simulator against Macronix's own models, and where chips may differ from them. */

#include "bare.h"

#define P_FAIL		0x20
#define E_FAIL		0x40
#define WIP		0x01
#define WEL		0x02
#define WPSEL		"security=0x80 "
#define PASSWORD	"data=0102030405060708"
#define MISTAKE		"send 06; send 29 data=0000000000000000"
#define PRESENT		"send 06; send 29 " PASSWORD "; finish"

/* A case of a transcript, on its way through a chip. */
struct replay {
	struct chip *chip;
	const char *idle;	/* a byte that nobody drives */
	bool top_is_higher;	/* the part is twice the size of the model's */
	bool bp_written;
	bool may_differ;	/* after a command that the datasheet does not allow there */
	unsigned int replies, stricter;
};

static const char *shape(struct replay *replay, unsigned int *opcode, const char *word)
{
	unsigned int addr = strtoul(word + 1, NULL, 16), bytes = strlen(word + 1) / 2;

	if (*word == '~')
		return text("dummy=%s", word + 1);

	/* The block that BP protects is out of reach of three address bytes here. */
	if (replay->top_is_higher && replay->bp_written && addr >= 0xff0000) {
		*opcode += *opcode == 0x20 ? 1 : 0x10;
		return text("addr=%x", addr + 16 * M);
	}

	return text("addr=%x addr_bytes=%u", addr, bytes);
}

static void check_reply(struct replay *replay, const char *got, char *want)
{
	const char *log = trace(replay->chip), *last = strrchr(log, '\n');
	char *gap;

	/* Here the model answers, and the datasheet promises nothing. */
	if (strstr(last ? last : log, "not listed for the suspended state")) {
		memset(want, '-', strlen(want));
		replay->stricter++;
	}
	while ((gap = strstr(want, "--")))
		memcpy(gap, replay->idle, 2);
	if (replay->may_differ && state(replay->chip, "violations") && strcmp(got, want))
		replay->stricter++;
	else
		STREQ(got, want);
	replay->replies++;
}

/* "OPCODE [@ADDRESS] [~DUMMY_CLOCKS] [DATA | ?N = REPLY]" */
static void replay_command(struct replay *replay, char *line)
{
	unsigned int opcode = strtoul(strsep(&line, " "), NULL, 16);
	const char *data = "", *options = "", *got;
	char *word, *want = NULL;

	while ((word = strsep(&line, " "))) {
		if (*word == '@' || *word == '~')
			options = text("%s %s", options, shape(replay, &opcode, word));
		else if (*word == '?')
			data = text("read=%s", word + 1);
		else if (*word == '=')
			want = strsep(&line, " ");
		else
			data = text("data=%s", word);
	}

	replay->bp_written |= opcode == 0x01;
	got = reply_to(replay->chip, text("send %02x %s %s hz=25000000 wires=111", opcode, data,
					  options));
	if (want)
		check_reply(replay, got, want);
}

/* Returns how many replies the simulator withheld on purpose. */
static unsigned int replay_file(const char *name, struct replay replay, const char *spec)
{
	char *all = strdup(get("%s/%s.txt", folder("MACRONIX_MODEL"), name)), *rest = all, *line;
	unsigned int number = 0;

	if (!*all)
		skip("needs what Macronix's models answered; see Documentation/testing.md");

	while ((line = strsep(&rest, "\n"))) {
		line += strspn(line, " ");
		context("%s.txt:%u: %s", name, ++number, line);
		if (!strncmp(line, "case ", 5)) {
			chips_remove();
			replay.chip = bare(text("fill=0 %s", spec));
			replay.chip->may_violate = true;
			replay.chip->one_time = -1;
			replay.bp_written = false;
		} else if (!strncmp(line, "wait ", 5)) {
			pause_us(atoi(line + 5));
		} else if (*line) {
			replay_command(&replay, line);
		}
	}
	free(all);
	CHECK(replay.replies > 10);

	return replay.stricter;
}

/* Twice, so that a byte which is not driven differs from FFh and from 00h. */
TEST(replays_the_model_of_mx25l51245g, P51245G)
{
	EQ(replay_file("mx25l51245g", (struct replay){ .idle = "ff" }, ""), 2);
	EQ(replay_file("mx25l51245g", (struct replay){ .idle = "00" }, "bus.idle_lines=0"), 2);
}

TEST(replays_the_model_of_its_nearest_relative, P25645G)
{
	struct replay replay = { .idle = "ff", .top_is_higher = true };

	EQ(replay_file("mx25l12845g", replay, "id=c22018"), 0);
}

TEST(replays_the_model_of_mx25l12845g, ONCE)
{
	part = find_part("mx25l12845g");
	EQ(replay_file(part->name, (struct replay){ .idle = "ff" }, ""), 0);
	EQ(replay_file(part->name, (struct replay){ .idle = "00" }, "bus.idle_lines=0"), 0);
}

TEST(replays_the_model_of_mx25l6436f, ONCE)
{
	part = find_part("mx25l6436f");
	EQ(replay_file(part->name, (struct replay){ .idle = "ff" }, ""), 0);
	EQ(replay_file(part->name, (struct replay){ .idle = "00" }, "bus.idle_lines=0"), 0);
}

/*
 * These cases include commands that the datasheets forbid. The models answer those, and the
 * simulator counts a violation and does nothing. So the number of such replies is pinned.
 */
TEST(replays_where_six_models_go_beyond_their_datasheets, ONCE)
{
	static const struct {
		const char *part, *spec;
		unsigned int stricter;
	} models[] = {
		{ "mx25l51245g", "", 2 }, { "mx25l12845g", "", 0 }, { "mx25l6436f", "", 0 },
		{ "mx25u25635f", "", 0 }, { "mx25l12833f", "", 0 },
		{ "mx25l12845e", "block_erase_skips=1", 2 },
	};
	struct replay replay = { .idle = "ff", .may_differ = true };

	EACH(model, models) {
		part = find_part(model->part);
		EQ(replay_file(strdupa(text("more/%s", model->part)), replay, model->spec),
		   model->stricter);
	}
}

/* The address is that of the nibbles E, E, E and F, each on both edges of its clock. */
TEST(qpi_mode_takes_a_one_wire_status_read_for_a_read, P51245G)
{
	struct chip *chip = bare("fill=0");

	send_write(chip, "12 data=55 addr=2eeeeff");
	STREQ(send_raw(chip, "35; 05 read=1 wires=111"), "f7");
	violated(chip, "wrong number of wires");
	STREQ(send_raw(chip, "9f read=3 wires=111"), "ffffff");
	violated(chip, "wrong number of wires");
}

/* A chip for each value of a setting, the first with the default. */
#define EITHER_WAY(on, fallback)	for (int n = 0, on = fallback; n < 2; n++, on ^= 1)

static struct chip *with(const char *setting, int value, int fallback, const char *spec)
{
	struct chip *chip;

	chips_remove();
	context("%s=%d", setting, value);
	chip = bare(value == fallback ? spec : text("%s %s=%d", spec, setting, value));
	chip->one_time = -1;

	return chip;
}

TEST_IF(sfdp_hides_in_otp_mode, HAS_OTP, lists(0x5a))
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("sfdp_hidden", on, 1, "");

		STREQ(send_raw(chip, "b1; 5a read=4"), on || is(P25835E) ? "ffffffff" : "53464450");
		STREQ(send_raw(chip, "c1; c1; 5a read=4"), "53464450");
	}
}

TEST(sfdp_hides_in_4_byte_mode, HAS_4BYTE)
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("sfdp_hidden", on, 1, "");

		STREQ(send_raw(chip, "b7; 5a read=4"), on ? "ffffffff" : "53464450");
		STREQ(send_raw(chip, "90 read=1"), on ? "ff" : "c2");
		if (on)
			STREQ(send_raw(chip, "5a read=4 addr_bytes=4"), "ffffffff");
		STREQ(send_raw(chip, "e9; e9; 5a read=4"), "53464450");
	}
}

TEST_IF(wel_after_a_refused_write, ALL, !family()->keeps_wel)
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("keeps_wel", on, 0, "status=0x3c");

		send_write(chip, "02 data=00");
		EQ(state(chip, "status") & WEL, on * WEL);
		send_write(chip, "20");
		EQ(state(chip, "status") & WEL, on * WEL);
	}
}

TEST(wel_after_a_resume, HAS_SUSPEND)
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("resume_sets_wel", on, 1, "");

		STREQ(reply_to(chip, "send 06; send 20; send b0; wait 60; send 2b read=1"), "08");
		EQ(strtoul(send_raw(chip, "30; 05 read=1"), NULL, 16) & (WEL | WIP),
		   on * WEL | WIP);
	}
}

TEST(status_write_clears_fail_flags, HAS_FAIL_FLAGS)
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("register_flags", on, 1, "status=0x3c");
		bool clears = on && !is(HAS_STICKY_FLAGS);

		send_write(chip, "02 data=00");
		send_write(chip, "20");
		send_write(chip, "01 data=3c");
		EQ(state(chip, "security"), clears ? E_FAIL : P_FAIL | E_FAIL);
		send_write(chip, "01 data=38");
		EQ(state(chip, "security"), clears ? 0 : P_FAIL | E_FAIL);
	}
}

TEST(spb_commands_set_and_clear_fail_flags, HAS_SPB)
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("register_flags", on, 1, WPSEL);

		send_write(chip, "20");
		send_write(chip, "e4");
		EQ(state(chip, "security"), on ? 0x80 : 0x80 | E_FAIL);
		if (!is(HAS_LOCK_REGISTER))
			continue;

		control(chip, "power-cycle");
		send_write(chip, is(HAS_FREEZE) ? "a6" : "2c data=bfff");
		send_write(chip, "e3");
		EQ(state(chip, "security"), 0x80 | on * P_FAIL);
		send_write(chip, "e4");
		EQ(state(chip, "security"), 0x80 | on * (P_FAIL | E_FAIL));
		EQ(state(chip, "status"), 0);
	}
}

TEST(sticky_flags_clear_in_otp_mode, HAS_STICKY_FLAGS)
{
	struct chip *chip = bare("security=0x02");

	STREQ(send_raw(chip, "b1; 06; 02 data=00; 2b read=1"), "22");
	STREQ(send_raw(chip, "30; 2b read=1"), "02");
}

TEST(srwd_after_wpsel, HAS_WPSEL)
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("wpsel_clears_srwd", on, 1, "status=0x84 wpsel_ends_bp=0");

		send_write(chip, "68");
		EQ(state(chip, "status") & ~WEL, on ? 0x04 : 0x84);
	}
}

TEST(password_mode_freezes_and_hides_the_password, HAS_PASSWORD)
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("password_freezes", on, 1, WPSEL "bus.idle_lines=0");

		send_write(chip, "28 " PASSWORD);
		send_write(chip, "2c data=fbff");
		EQ(state(chip, "frozen"), on);
		STREQ(send_raw(chip, "27 read=2"), "0000");
	}
}

TEST_IF(otp_mode_after_a_reset, HAS_OTP, has(F_RESET))
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("reset_keeps_otp", on, 0, "");

		send_raw(chip, "b1; 66; 99");
		STREQ(state_text(chip, "boot_rom"), on ? "otp" : "ok");
		control(chip, "power-cycle");
		STREQ(state_text(chip, "boot_rom"), "ok");
	}
}

TEST(freeze_after_a_reset, HAS_FREEZE)
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("reset_keeps_freeze", on, 0, WPSEL);

		send_raw(chip, "06; a6; 66; 99");
		EQ(state(chip, "frozen"), on);
		control(chip, "reset");
		EQ(state(chip, "frozen"), 0);
	}
}

TEST(locks_and_the_otp_area, HAS_FAIL_FLAGS)
{
	static const char *const locked[] = { "status=0x3c", WPSEL };

	EACH(spec, locked) {
		if (!strcmp(*spec, WPSEL) && !is(HAS_WPSEL))
			continue;
		EITHER_WAY(on, 0) {
			struct chip *chip = with("locks_cover_otp", on, 0, *spec);

			send_raw(chip, "b1; 06; 02 data=5a addr=10; finish; c1");
			EQ(otp_cells(chip)[16], on ? 0xff : 0x5a);
			EQ(state(chip, "security") & P_FAIL, on * P_FAIL);
			EQ(state(chip, "otp_programs"), !on);
		}
	}
}

TEST(flag_of_a_chip_erase_that_skips_blocks, HAS_SKIPPING_ERASE)
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("skipped_blocks_fail", on, 0, WPSEL);

		send_write(chip, "c7");
		EQ(state(chip, "security") & E_FAIL, on * E_FAIL);
		send_write(chip, "98");
		send_write(chip, "c7");
		EQ(state(chip, "security") & E_FAIL, 0);
	}
}

TEST_IF(reset_in_deep_power_down, HAS_SUSPEND, !family()->wakes_on_select)
{
	/* The datasheets of the other parts say plainly that a reset is heard. */
	bool needs_recovery = !is(HAS_4BYTE) && !is(HAS_PASSWORD);

	EITHER_WAY(on, 1) {
		struct chip *chip = with("reset_wakes", on, 1, "");
		bool wakes = on || !needs_recovery;

		send_raw(chip, "b9; finish; 66; 99");
		STREQ(state_text(chip, "boot_rom"), wakes ? "ok" : "asleep");
		EQ(state(chip, "violations"), wakes ? 0 : 2);
		chip->may_violate = true;
	}
}

TEST(flag_of_a_refused_erase, HAS_FAIL_FLAGS)
{
	EITHER_WAY(on, 1) {
		struct chip *chip = with("refused_erase_fails", on, 1, "status=0x3c");

		send_write(chip, "20");
		EQ(state(chip, "security"), on || !family()->erase_flag_unsure ? E_FAIL : 0);
		CHECK(!blank(chip, 0, 4 * K));
	}
}

TEST(chip_erase_with_one_locked_unit, HAS_SPB)
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("chip_erase_skips", on, 0, WPSEL);
		bool skips = on || is(HAS_SKIPPING_ERASE);

		send_write(chip, "98");
		send_write(chip, "e3 addr=1000");
		send_write(chip, "c7");
		EQ(state(chip, "security") & E_FAIL, skips ? 0 : E_FAIL);
		EQ(blank(chip, M, 4 * K), skips);
		CHECK(!blank(chip, 4 * K, 4 * K));
	}
}

TEST(factory_lock_and_the_users_otp_row, HAS_OTP_ROWS)
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("otp_locks_whole", on, 0, "security=1");

		STREQ(send_raw(chip, "b1; 06; 02 data=00; finish; 03 read=1"), on ? "ff" : "00");
		chip->one_time = !on;
	}
}

TEST(address_of_a_lock_unit, HAS_SPB)
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("lock_address_padded", on, 0, WPSEL);
		bool padded = on && part == find_part("mx25l12835f");

		send_write(chip, "e1 data=00 addr=00200000");
		EQ(lock_at(chip, 0x2000), padded ? '.' : 'd');
		EQ(lock_at(chip, 0x200000), padded ? 'd' : '.');
	}
}

TEST(fast_boot_uses_four_wires_with_qe, HAS_FAST_BOOT)
{
	const char *one = text("00 read=4 wires=001 dummy=%u", part->fast_boot_clocks + 2);
	const char *four = text("00 read=4 wires=004 dummy=%u", part->fast_boot_clocks + 2);

	for (int qe = 0; qe < 2; qe++) {
		struct chip *chip = bare(text("fast_boot=0x123a status=%d", qe << 6));
		const char *data = hex(cells(chip, 0x1230, 4));

		STREQ(send_raw(chip, "%s", qe ? four : one), data);
		STREQ(send_raw(chip, "9f read=3"), part->jedec_id);
		CHECK(strcmp(send_raw(chip, "66; 99; finish; %s", qe ? one : four), data));
	}
}

TEST(fast_boot_read_must_last_a_byte, HAS_FAST_BOOT)
{
	struct chip *chip = bare("fast_boot=0xe");

	/* The longest delay leaves three or four clocks for data. */
	send_raw(chip, "05 read=1");
	violated(chip, "fast boot read of less than a byte");
	control(chip, "power-cycle");
	send_raw(chip, "05 read=2");
	EQ(state(chip, "violations"), 0);
}

TEST(stale_fail_flag_after_a_right_password, HAS_PASSWORD)
{
	EITHER_WAY(on, 0) {
		struct chip *chip = with("password_keeps_fail", on, 0, WPSEL);

		send_write(chip, "28 " PASSWORD);
		send_write(chip, "2c data=fbff");
		control(chip, MISTAKE "; wait 200; " PRESENT);
		EQ(state(chip, "frozen"), 0);
		EQ(state(chip, "security") & P_FAIL, on * P_FAIL);
	}
}

TEST(passwords_keep_their_distance, HAS_PASSWORD)
{
	unsigned int gap_us = family()->password_gap_us;
	struct chip *chip = bare(WPSEL);

	send_write(chip, "28 " PASSWORD);
	send_write(chip, "2c data=fbff");
	control(chip, text(MISTAKE "; wait %u; " PRESENT, gap_us - 1));
	violated(chip, "password too soon");
	EQ(state(chip, "frozen"), 1);
	control(chip, text("wait %u; " MISTAKE "; wait %u; " PRESENT, gap_us, gap_us));
	EQ(state(chip, "frozen"), 0);
}

TEST(suspends_keep_their_distance_from_a_resume, HAS_SUSPEND)
{
	for (int early = 0; early < 2; early++) {
		struct chip *chip = bare("");

		control(chip, text("send 06; send d8; send b0; wait 60; send 30; wait %d; send b0",
				   part->suspend.run_us - early));
		if (early && part->suspend.run_is_required) {
			EQ(state(chip, "suspends"), 1);
			violated(chip, "suspend too soon after a resume");
		} else {
			EQ(state(chip, "suspends"), 2);
			EQ(state(chip, "early_suspends"), early);
		}
	}
}

TEST(factory_mode_needs_3_volts, HAS_FACTORY_MODE)
{
	struct chip *chip = bare("factory_mode=1 millivolts=2999");

	send_raw(chip, "06; 41");
	violated(chip, "factory mode under 3.0 V");
	chip = bare("factory_mode=1 millivolts=3000");
	send_raw(chip, "06; 41");
	EQ(state(chip, "violations"), 0);
}

TEST(reset_pin_is_lost_to_qe_where_it_shares_sio3, ALL)
{
	for (int pins = 8; pins <= 16; pins += 8) {
		for (int qe = 0; qe < 2; qe++) {
			struct chip *chip = bare(text("pins=%d status=%d", pins,
						      qe << 6));
			bool shared = pins == 8 || family()->reset_pin == PIN_ON_SIO3;

			context("%d pins, QE %d", pins, qe);
			sim_pulse_reset(&chip->sim, sim_now());
			EQ(state(chip, "resets"), is(HAS_RESET_PIN) && !(shared && qe));
		}
	}
}

TEST(one_reset_pin_serves_both_dies, HAS_TWO_DIES)
{
	struct chip *die = bare("| bind=0 | bind=0 part=mx25l51245g");

	send_raw(&die[1], "06; c7");
	sim_pulse_reset(&die[0].sim, sim_now());
	EQ(state(&die[1], "aborted"), 1);
	control(&die[1], "reset");
	EQ(state(&die[0], "resets"), 2);
	EQ(state(&die[2], "resets"), 0);
}
