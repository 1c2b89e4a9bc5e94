// SPDX-License-Identifier: GPL-2.0
/* The simulator by itself, driven as another master would: is it strict and true? */

#include "bare.h"

TEST(counts_what_the_datasheet_forbids, ONCE)
{
	static const struct {
		const char *part, *spec, *commands, *violation;
	} cases[] = {
		{ "mx25l51245g", "", "06; 34 data=00 addr_bytes=4", "34: unlisted opcode" },
		{ "mx25l512e", "", "2b read=1", "2b: unlisted opcode" },
		{ "kh25l25645g", "", "0d read=4", "0d: unlisted opcode" },
		{ "mx25l51245g", "", "0b read=4 dummy=6", "0b: wrong dummy count" },
		{ "mx25l51245g", "", "3b read=4 wires=111", "3b: wrong bus width" },
		{ "mx25l51245g", "", "0c read=4 addr_bytes=3", "0c: wrong number of address" },
		{ "mx25l51245g", "", "03 read=4 hz=67000000", "03: clock too fast" },
		{ "mx25l51245g", "status=0x40", "eb read=4 hz=85000000", "eb: clock too fast" },
		{ "kh25l25645g", "", "6b read=4", "6b: quad without QE" },
		{ "kh25l25645g", "millivolts=2700", "0b read=4 hz=133000000",
		  "0b: clock too fast" },
		{ "mx25l51245g", "status=0x40", "ed read=4 dtr=0", "ed: wrong transfer rate" },
		{ "mx25l51245g", "", "06; 20; 03 read=4", "03: command while busy" },
		{ "mx25l51245g", "", "02 data=00", "02: needs write enable" },
		{ "mx25l25835e", "", "06; 01 data=0000", "01: wrong amount of data" },
		{ "mx25l51245g", "", "06; 01 data=0000", "01: reserved drive strength" },
		{ "mx25l51245g", "", "35; 03 read=4", "03: not available in this bus mode" },
		{ "mx25l51245g", "", "35; 05 read=1 wires=111", "05: opcode on the wrong" },
		{ "mx25l25835e", "", "b9; finish; 66", "66: command in deep power-down" },
		{ "mx25l25835e", "", "b1; 06; 20", "20: refused in OTP mode" },
		{ "mx25l51245g", "", "e0 read=1", "e0: needs WPSEL" },
		{ "mx25l51245g", "", "66; 00; 99", "99: reset without reset enable" },
		{ "mx25l51245g", "", "06; c7; b0", "b0: this operation cannot be suspended" },
		{ "mx25l51245g", "", "06; 41", "41: this order code has no factory mode" },
		{ "kh25l25645g", "", "06; 41; 20; b0", "b0: suspend in factory mode" },
	};

	EACH(c, cases) {
		struct chip *chip = bare(text("part=%s %s", c->part, c->spec));
		const char *stored = hex(cells(chip, 0, 4));
		const char *reply = send_raw(chip, "%s", c->commands);

		context("%s: %s", c->part, c->commands);
		EQ(state(chip, "violations"), 1);
		HAS(state_text(chip, "first_violation"), c->violation);
		CHECK(strcmp(reply, stored));
		chip->may_violate = true;
		chips_remove();
	}
}

TEST(gives_every_kind_of_id, ALL)
{
	const char *both = text("c2%s", part->device_id);
	struct chip *chip = bare("");

	STREQ(send_raw(chip, "9f read=3"), part->jedec_id);
	STREQ(send_raw(chip, "ab read=1"), part->device_id);
	STREQ(send_raw(chip, "90 read=2"), both);
	STREQ(send_raw(chip, "90 read=1 addr=1"), part->device_id);
	if (is(P25835E)) {
		STREQ(send_raw(chip, "ef read=2"), both);
		STREQ(send_raw(chip, "df read=2"), both);
	}
	if (is(HAS_QPI))
		STREQ(send_raw(chip, "35; af read=3"), part->jedec_id);
}

TEST(serves_every_read_command, ALL)
{
	static const uint8_t reads[] = {
		0x03, 0x0b, 0x3b, 0xbb, 0x6b, 0xeb, 0xe7, 0x13, 0x0c, 0xbc, 0x6c, 0xec, 0xed, 0xee,
		0x0d, 0xbd, 0x0e, 0xbe,
	};
	struct chip *chip = bare("status=0x40");

	EACH(read, reads)
		if (lists(*read))
			STREQ(send_raw(chip, "%02x read=4 addr=1233 hz=8000000", *read),
			      hex(cells(chip, 0x1233, 4)));
	if (is(HAS_4BYTE))
		STREQ(send_raw(chip, "3c read=4 addr=1233"), hex(cells(chip, 0x1233, 4)));
}

TEST(bits_only_clear_and_pages_wrap, ALL)
{
	struct chip *chip = bare("fill=0");

	send_write(chip, "02 data=0f112233 addr=1fe");
	send_write(chip, "02 data=f5 addr=1fe");
	STREQ(hex(cells(chip, 0x1fe, 4)), "0511ffff");
	STREQ(hex(cells(chip, 0x100, 4)), "2233ffff");
}

TEST_IF(erase_52h_differs_by_part, ALL, lists(0x52))
{
	struct chip *chip = bare("");

	send_write(chip, "52 addr=10");
	CHECK(blank(chip, 0, 32 * K));
	EQ(blank(chip, 32 * K, 32 * K), !is(HAS_QUAD));
	send_write(chip, "60");
	CHECK(blank(chip, part->size - 4 * K, 4 * K));
}

TEST(addressing_wrap_and_continuous_read, HAS_4BYTE)
{
	struct chip *chip = bare("status=0x40");

	send_write(chip, "c5 data=01");
	STREQ(send_raw(chip, "03 read=4 addr=10"), hex(cells(chip, 16 * M + 16, 4)));
	STREQ(send_raw(chip, "b7; 03 read=4 addr=10"), hex(cells(chip, 16, 4)));
	STREQ(send_raw(chip, "c0 data=00; eb read=12") + 16, hex(cells(chip, 0, 4)));
	STREQ(send_raw(chip, "c0 data=10; eb read=1 mode=a5; eb read=4 addr=40 wires=044"),
	      hex(cells(chip, 0x40, 4)));
	STREQ(state_text(chip, "boot_rom"), "addressing");
	send_raw(chip, "66; 99");
	STREQ(state_text(chip, "boot_rom"), "ok");
}

TEST_IF(quad_and_continuous_program, HAS_CONTINUOUS_PROGRAM | HAS_QUAD, lists(0x70))
{
	struct chip *chip = bare("fill=0 status=0x40");

	send_write(chip, "38 data=a1a2a3a4 addr=100");
	STREQ(hex(cells(chip, 0x100, 4)), "a1a2a3a4");
	send_raw(chip, "70");
	EQ(state(chip, "busy_on_so"), 1);
	send_raw(chip, "80; 06; ad data=0102 addr=20; finish; ad data=0304; finish");
	STREQ(send_raw(chip, "2b read=1"), "10");
	STREQ(send_raw(chip, "04; 03 read=4 addr=20"), "01020304");
}

TEST(fail_flags_clear_by_part, HAS_FAIL_FLAGS)
{
	struct chip *chip = bare("status=0x04");

	send_write(chip, "%s data=00 addr=%x", is(HAS_4BYTE) ? "12" : "02", part->size - 1);
	EQ(state(chip, "security"), 0x20);
	send_write(chip, "02 data=00");
	EQ(state(chip, "security"), is(HAS_STICKY_FLAGS) ? 0x20 : 0);
	STREQ(send_raw(chip, "30; 2b read=1"), "00");
}

TEST(chip_erase_skips_locked_blocks, HAS_SKIPPING_ERASE)
{
	struct chip *chip = bare("security=0x80");

	send_write(chip, "98");
	send_write(chip, "e1 data=ff addr=1000");
	send_write(chip, "c7");
	CHECK(!blank(chip, 32 * K, 4 * K));
	CHECK(blank(chip, 64 * K, 4 * K));
}

TEST(erase_suspended_too_soon_gets_nowhere, ONCE)
{
	struct chip *chip = bare("");
	int i;

	/* Each suspend takes 2 ms to bite; forty would finish an erase of 30 ms. */
	knob(chip, "suspend_us", 2000);
	control(chip, "send 06; send 20; send b0");
	for (i = 0; i < 40; i++) {
		pause_us(3000);
		control(chip, "send 30; send b0");
	}
	pause_us(3000);
	STREQ(state_text(chip, "boot_rom"), "suspended");
	EQ(state(chip, "early_suspends"), 40);

	send_raw(chip, "6c read=1 addr=10000");
	HAS(state_text(chip, "first_violation"), "not listed for the suspended state");
	send_raw(chip, "03 read=1");
	HAS(trace(chip), "read of the suspended block");
	chip->may_violate = true;
}

TEST(power_cycle_tears_and_keeps_what_lasts, ONCE)
{
	struct chip *chip = bare("security=0x80");
	const uint8_t *before = cells(chip, 0, 4 * K);

	send_write(chip, "01 data=40c7");
	send_write(chip, "e3 addr=20000");
	send_write(chip, "98");
	knob(chip, "stuck", 1);
	send_raw(chip, "06; a6; 06; 20");
	control(chip, "power-cycle");
	CHECK(!blank(chip, 0, 4 * K) && !holds(chip, 0, before, 4 * K));
	EQ(state(chip, "status"), 0x40);
	EQ(state(chip, "config"), 0x07);
	EQ(state(chip, "frozen"), 0);
	EQ(lock_at(chip, 0x10000), 'd');
	EQ(lock_at(chip, 0x20000), 'b');
}

TEST(counts_one_time_writes, ONCE)
{
	struct chip *chip = bare("");

	send_write(chip, "01 data=000f");
	send_raw(chip, "b1; 06; 02 data=00; finish; c1");
	send_write(chip, "2f");
	send_write(chip, "68");
	send_write(chip, "28 data=0102030405060708");
	send_write(chip, "2c data=fbff");
	chip->one_time = 6;
	STREQ(send_raw(chip, "27 read=8"), "ffffffffffffffff");
	CHECK(!strstr(trace(chip), "010203"));
}
