// SPDX-License-Identifier: GPL-2.0
/* What sets the simulated parts apart, checked against figures from their datasheets. */

#include "bare.h"

#define WIP		0x01
#define WEL		0x02
#define QE		0x40
#define TB		0x08
#define ESB		0x08
#define P_FAIL		0x20
#define E_FAIL		0x40
#define SUSPEND_ERASE	"send 06; send 20 addr=10000; send b0; wait 60"
#define SUSPEND_PROGRAM	"send 06; send 02 data=00000000000000000000000000000000" \
			"00000000000000000000000000000000 addr=10000; send b0; wait 60"

#define BASIC		"00 01 02 03 04 05 06 0b 15 20 2b 2f 30 38 3b 52 5a 60 66 6b 90 99 9f " \
			"ab b0 b1 b9 bb c0 c1 c7 d8 eb ff "
#define SPI_ONLY	"03 0b 35 38 3b 6b 90 9f bb "
#define NEVER_SUSPENDED	"01 20 2f 52 60 b9 c7 d8 "

/* The opcodes beyond BASIC; then those refused in each state, beyond the usual ones. */
static const struct command_set {
	const char *part, *more, *in_qpi, *in_erase_suspend, *in_program_suspend;
} command_sets[] = {
	{ "mx25l12835f", "16 17 18 27 28 29 2c 2d 35 68 7e 98 a6 a7 af e0 e1 e2 e3 e4 f5",
	  "16 17 18 27 28 29 2c 2d a6 a7 e0 e1 e2 e3 e4",
	  "02 17 18 28 29 2c 38 68 7e 98 a6 e1 e3 e4", "" },
	{ "mx25l12845g", "2c 2d 35 41 68 7e 98 af e0 e1 e2 e3 e4 ed f5",
	  "2c 2d 68 7e 98 e0 e1 e2 e3 e4", "02 2c 38 41 68 7e 98 e1 e3 e4 ed", "" },
	{ "mx25l6433f", "75 77 7a", NULL, "75 77 b0 c0", "02 06 38" },
	{ "mx25l6436f", "68 75 77 7a 7e 98 e0 e1 e2 e3 e4", NULL,
	  "68 75 7e 98 b0 e1 e3 e4", "02 06 38" },
	{ "mx25l6436f-08q", "75 77 7a", NULL, "75 b0", "02 06 38" },
	{ "mx25l3273f", "75 77 7a", NULL, "75 77 b0 c0", "02 06 38" },
	{ "mx25l3233f", "75 77 7a", NULL, "75 b0", "02 06 38" },
	{ "mx25u8035f", "75 7a", NULL, "75 b0", "02 06 38" },
	{ "mx25r6435f", "75 7a", NULL, "75 b0", "02 06 38" },
	{ "mx25l12833f", "2c 2d 35 41 68 7e 98 af e0 e1 e2 e3 e4 f5", "2c 2d 5a e0 e1 e2 e3 e4",
	  "02 2c 38 41 68 7e 98 e1 e3 e4", "" },
	{ "mx25u25635f", "0c 12 13 16 17 18 21 35 3c 3e 5c 6c af b7 bc c5 c8 dc e9 ea ec f5",
	  "0c 13 16 17 18 3c 3e 6c bc", "17 18 21 5c b7 c5 c8 dc e9", "02 12 38 3e" },
};

/* Sends each opcode of @opcodes after @setup. Just those of @refused must fail for @why. */
static void check_refusals(struct chip *chip, const char *setup, const char *opcodes,
			   const char *refused, const char *why)
{
	char all[400], wanted[400], *rest = all, *opcode;
	const char *log;

	snprintf(all, sizeof(all), "%s", opcodes);
	snprintf(wanted, sizeof(wanted), "%s", refused);
	while ((opcode = strsep(&rest, " "))) {
		control(chip, text("power-cycle; %s; clear; send %s", setup, opcode));
		log = trace(chip);
		if (!strstr(log, why) != !strstr(wanted, opcode))
			FAIL("after \"%s\": %s", setup, log);
	}
}

TEST(lists_just_the_opcodes_of_its_datasheet, ONCE)
{
	EACH(set, command_sets) {
		struct chip *chip = bare(text("part=%s", set->part));
		char listed[400];

		snprintf(listed, sizeof(listed), BASIC "%s", set->more);
		for (unsigned int opcode = 0; opcode < 256; opcode++) {
			context("%s: %02x", set->part, opcode);
			control(chip, text("power-cycle; clear; send %02x", opcode));
			EQ(!strstr(trace(chip), "unlisted"),
			   !!strstr(listed, text("%02x", opcode)));
		}
		chip->may_violate = true;
		chips_remove();
	}
}

TEST(refuses_what_qpi_and_suspend_do_not_list, ONCE)
{
	EACH(set, command_sets) {
		struct chip *chip = bare(text("part=%s fill=0", set->part));
		char listed[400];

		context("%s", set->part);
		snprintf(listed, sizeof(listed), BASIC "%s", set->more);
		if (set->in_qpi)
			check_refusals(chip, "send 35", listed, text(SPI_ONLY "%s", set->in_qpi),
				       "not available in this bus mode");
		check_refusals(chip, SUSPEND_ERASE, listed,
			       text(NEVER_SUSPENDED "%s", set->in_erase_suspend),
			       "not listed for the suspended state");
		check_refusals(chip, SUSPEND_PROGRAM, listed,
			       text(NEVER_SUSPENDED "%s %s", set->in_erase_suspend,
				    set->in_program_suspend),
			       "not listed for the suspended state");
		chip->may_violate = true;
		chips_remove();
	}
}

TEST(clock_limits_follow_dc_and_the_supply, ONCE)
{
	static const struct {
		const char *part, *spec;
		unsigned int opcode, dummy, mhz;
	} cases[] = {
		{ "mx25l12835f", "", 0x0b, 8, 104 },
		{ "mx25l12835f", "config=0x47", 0x6b, 6, 84 },
		{ "mx25l12835f", "config=0x87", 0xbb, 8, 104 },
		{ "mx25l12835f", "config=0xc7", 0xeb, 10, 133 },
		{ "mx25l12845g", "", 0x9f, 0, 120 },
		{ "mx25l12845g", "", 0x6b, 8, 133 },
		{ "mx25l12845g", "millivolts=2999", 0x6b, 8, 120 },
		{ "mx25l12845g", "config=0xc0", 0xed, 10, 100 },
		{ "mx25l6433f", "", 0xeb, 6, 104 },
		{ "mx25l6433f", "millivolts=2999", 0xeb, 6, 80 },
		{ "mx25l6433f", "config=0x40", 0x0b, 8, 133 },
		{ "mx25l6436f", "millivolts=2650", 0xbb, 4, 80 },
		{ "mx25l6436f", "config=0xc0", 0xbb, 8, 133 },
		{ "mx25l3273f", "millivolts=2650", 0xeb, 6, 104 },
		{ "mx25l3273f", "config=0x40", 0xeb, 10, 133 },
		{ "mx25l3205d", "", 0xbb, 4, 50 },
		{ "mx25l1606e", "", 0x3b, 8, 80 },
		{ "mx25l12845e", "", 0xeb, 6, 85 },
		{ "mx25l12845e", "millivolts=2999", 0xeb, 6, 70 },
		{ "mx25l12845e", "", 0xed, 8, 50 },
		{ "mx25l12833f", "config=0x47", 0xeb, 4, 66 },
		{ "mx25l12833f", "config=0xc7 millivolts=2999", 0xeb, 10, 120 },
		{ "mx25r1635f", "", 0x0b, 8, 33 },
		{ "mx25r1635f", "", 0x6b, 8, 8 },
		{ "mx25r1635f", "high_performance=1", 0x6b, 8, 80 },
		{ "mx25u8035f", "config=0x40", 0xeb, 10, 104 },
		{ "mx66u1g45g", "config=0xc7", 0xee, 10, 100 },
		{ "mx25u25635f", "", 0x13, 0, 55 },
		{ "mx25u25635f", "", 0x9f, 0, 108 },
		{ "mx25u25635f", "config=0x87", 0xec, 8, 108 },
		{ "mx25u25635f-08g", "config=0xc7", 0xec, 10, 133 },
	};

	EACH(c, cases) {
		struct chip *chip = bare(text("part=%s status=0x40 %s", c->part, c->spec));

		context("%s %s: %02x", c->part, c->spec, c->opcode);
		for (unsigned int over = 0; over < 2; over++) {
			send_raw(chip, "%02x read=4 dummy=%u hz=%u", c->opcode, c->dummy,
				 c->mhz * 1000000 + over);
			EQ(state(chip, "violations"), over);
		}
		violated(chip, "clock too fast");
		chips_remove();
	}
}

/* The first @len bytes, in hex and sixteen to a line. This removes every chip. */
static const char *sfdp_of(const char *spec, unsigned int len)
{
	struct chip *chip = bare(text("part=%s", spec));
	const char *all = "";

	for (unsigned int at = 0; at < len; at += 16)
		all = text("%s%s%s", all, at ? "\n" : "",
			   send_raw(chip, "5a read=16 addr=%x", at));
	all = strdup(all);
	chips_remove();

	return all;
}

TEST(sfdp_equals_the_read_outs_of_real_chips, ONCE)
{
	static const char *const names[] = {
		"mx25l12835f", "mx25l12845g", "mx25l6433f", "mx25l1606e", "mx25l51245g",
		"mx66l1g45g", "kh25l25645g",
	};

	EACH(name, names) {
		const char *ours = sfdp_of(*name, find_part(*name)->sfdp_len);
		const char *real = read_out(*name);

		if (!*real)
			skip("no read-outs of real chips; see TWIN_SFDP");
		STREQ(ours, real);
	}
}

TEST_IF(sfdp_gives_the_size_and_the_supply, WITHOUT(HAS_TWO_DIES), lists(0x5a))
{
	uint32_t bits = __builtin_bswap32(part->size * 8 - 1);
	struct chip *chip = bare("");

	STREQ(send_raw(chip, "5a read=4 addr=34"), text("%08x", bits));
	if (!part->model->sfdp_derived)
		STREQ(send_raw(chip, "5a read=2 addr=%x", part->sfdp_len - 16),
		      is(HAS_3_VOLTS) ? "0036" : "0020");
}

TEST(mx25l6436f_08q_passes_for_mx25l6433f, ONCE)
{
	struct chip *chip;

	STREQ(sfdp_of("mx25l6436f-08q", 0x70), sfdp_of("mx25l6433f", 0x70));

	chip = bare("part=mx25l6436f-08q status=0x04 security=0x80");
	STREQ(send_raw(chip, "9f read=3"), "c22017");
	EQ(state(chip, "security"), 0);
	send_write(chip, "20 addr=7e0000");
	EQ(state(chip, "security"), E_FAIL);
}

TEST(bp_levels_protect_their_ranges, ALL)
{
	for (int tb = 0; tb <= is(HAS_CONFIG); tb++) {
		struct chip *chip = bare(text("config=%u", tb * TB | part->config));

		for (unsigned int level = 1; level <= (family()->status_bits & 0x3c) >> 2; level++) {
			bool bottom = tb != (part->bp_far_levels >> level & 1);
			uint32_t len = part->bp_kib[level] * K;
			uint32_t start = bottom ? 0 : part->size - len;

			context("TB %d, level %u", tb, level);
			control(chip, text("send 06; send 01 data=%02x; finish", level << 2));
			EQ(lock_at(chip, start), 'p');
			EQ(lock_at(chip, start + len - 1), 'p');
			if (len < part->size)
				EQ(lock_at(chip, bottom ? len : start - 1), '.');
		}
	}
}

TEST(configuration_has_just_its_fields, HAS_CONFIG)
{
	unsigned int preamble = is(HAS_DTR) ? 0x10 : 0;
	struct chip *chip = bare("");

	EQ(state(chip, "config"), part->config);
	for (unsigned int dc = 0x40; dc <= 0x80; dc += 0x40) {
		send_write(chip, "01 data=00%02x", dc | 0x37);
		EQ(state(chip, "config"), (dc & part->dc_mask) | preamble | part->strength_mask);
	}
	control(chip, "power-cycle");
	EQ(state(chip, "config"), part->config);
}

TEST(only_the_fast_mx25u25635f_takes_dc_3, ONCE)
{
	struct chip *chip = bare("part=mx25u25635f config=0x47 | bind=0 part=mx25u25635f-08g");

	send_write(&chip[0], "01 data=00c6");
	EQ(state(&chip[0], "config"), 0x46);
	send_write(&chip[1], "01 data=00c6");
	EQ(state(&chip[1], "config"), 0xc6);
}

TEST(qe_stays_set_and_srwd_clear, HAS_FIXED_QE)
{
	struct chip *chip = bare("");

	EQ(state(chip, "status"), QE);
	knob(chip, "wp_low", 1);
	send_write(chip, "01 data=84");
	EQ(state(chip, "status"), QE | 0x04);
	send_write(chip, "01 data=00");
	EQ(state(chip, "status"), QE);
}

TEST(otp_wraps_at_its_size, HAS_OTP)
{
	struct chip *chip = bare("");

	send_raw(chip, "b1; 06; 02 data=5a addr=10; finish");
	STREQ(send_raw(chip, "03 read=1 addr=%x", part->otp_size + 16), "5a");
	STREQ(send_raw(chip, "03 read=1 addr=%x", part->otp_size / 2 + 16), "ff");
	chip->one_time = 1;
}

TEST(each_otp_row_has_its_own_lock, HAS_OTP_ROWS)
{
	for (int factory = 0; factory < 2; factory++) {
		struct chip *chip = bare(factory ? "security=1" : "security=2");
		uint32_t last = part->otp_user_size - 1, end = part->otp_size - 1;

		send_raw(chip, "b1; 06; 02 data=00 addr=%x; finish", last);
		EQ(state(chip, "security") & P_FAIL, factory ? 0 : P_FAIL);
		send_raw(chip, "06; 02 data=00 addr=%x; finish", end);
		STREQ(send_raw(chip, "03 read=1 addr=%x", last), factory ? "00" : "ff");
		STREQ(send_raw(chip, "03 read=1 addr=%x", end), factory ? "ff" : "00");
		chip->one_time = 1;
	}
}

/* Each command lasts just @us, so the chip is still busy one microsecond sooner. */
static void check_time(struct chip *chip, const char *command, unsigned int us)
{
	for (int early = 0; early < 2; early++) {
		const char *status = reply_to(chip, text("send 06; send %s; wait %u; %s", command,
							 us - early, "send 05 read=1; finish"));

		EQ(strtoul(status, NULL, 16) & WIP, early);
	}
}

TEST(takes_its_typical_times, HAS_CONFIG)
{
	struct chip *chip = bare("fill=0");

	check_time(chip, text("02 data=%0512d", 0), part->speed.page_us);
	check_time(chip, "d8", part->model->typical_us[W_64K]);
	EQ(knob_left(chip, "suspend_us"), part->suspend.latency_us);
}

TEST(programs_while_an_erase_is_suspended, HAS_PROGRAM_IN_SUSPEND)
{
	struct chip *chip = bare("");

	control(chip, SUSPEND_ERASE "; send 06; send 02 data=00 addr=10fff");
	violated(chip, "program of the suspended block");

	knob(chip, "stuck", 1);
	send_raw(chip, "02 data=00000000 addr=11000; b0");
	violated(chip, "cannot be suspended");
	send_raw(chip, "30");
	violated(chip, "resume during a program");
	EQ(state(chip, "status") & (WEL | WIP), WEL | WIP);
	knob(chip, "stuck", 0);

	STREQ(reply_to(chip, "wait 200; send 03 read=4 addr=11000"), "00000000");
	EQ(state(chip, "status") & (WEL | WIP), 0);
	EQ(state(chip, "security"), ESB);
	CHECK(!blank(chip, 64 * K, 4 * K));
	control(chip, "send 30; wait 60000");
	EQ(state(chip, "security"), 0);
	CHECK(blank(chip, 64 * K, 4 * K));
}

TEST(reset_tears_the_program_and_the_erase_under_it, HAS_PROGRAM_IN_SUSPEND)
{
	struct chip *chip = bare("");
	const uint8_t *before = cells(chip, 64 * K, 4 * K);

	control(chip, SUSPEND_ERASE "; send 06; send 02 data=00; reset; wait 11999; send 04");
	EQ(state(chip, "aborted"), 2);
	violated(chip, "before the chip is ready");
	CHECK(!blank(chip, 64 * K, 4 * K) && !holds(chip, 64 * K, before, 4 * K));
	STREQ(state_text(chip, "boot_rom"), "ok");
}

TEST(power_cut_reaches_the_erase_under_a_program, HAS_PROGRAM_IN_SUSPEND)
{
	for (int kills = 0; kills < 2; kills++) {
		struct chip *chip = bare("");
		unsigned int torn = 0;

		/* Now and then a cut leaves an operation whole, or not begun. */
		knob(chip, "cut_kills", kills);
		for (uint32_t addr = 64 * K; addr < 96 * K; addr += 4 * K) {
			const uint8_t *before = cells(chip, addr, 4 * K);

			knob(chip, "cut_program", 1);
			control(chip, text("send 06; send 20 addr=%x; send b0; wait 60; %s", addr,
					   "send 06; send 02 data=00; finish; send 30; finish"));
			control(chip, "power-cycle");
			torn += !blank(chip, addr, 4 * K) && !holds(chip, addr, before, 4 * K);
		}
		CHECK(torn >= 3);
	}
}

TEST(wrdi_is_heard_while_a_suspend_takes_hold, HAS_PROGRAM_IN_SUSPEND)
{
	struct chip *chip = bare("");

	control(chip, "send 06; send 20; send 04; finish");
	violated(chip, "command while busy");
	control(chip, "send 06; send 20; send b0; send 04; send 05 read=1");
	EQ(strtoul(state_text(chip, "reply"), NULL, 16) & (WEL | WIP), WIP);
}

TEST_IF(small_f_parts_have_their_own_opcodes, HAS_PROGRAM_IN_SUSPEND, lists(0x77))
{
	struct chip *chip = bare("");

	STREQ(reply_to(chip, "send 06; send d8; send 75; wait 60; send 2b read=1"), "08");
	STREQ(reply_to(chip, "send 7a; send 75; finish; send 2b read=1"), "00");
	violated(chip, "suspend too soon after a resume");
	send_raw(chip, "77 data=01");
	EQ(state(chip, "wrap"), 16);
	send_raw(chip, "bb read=4 mode=40; bb read=4 mode=c0");
	violated(chip, "toggling mode bits");
}

TEST(lock_units_ignore_the_top_address_byte, HAS_SPB | WITHOUT(HAS_4BYTE))
{
	struct chip *chip = bare("security=0x80");

	send_write(chip, "e3 addr=ff001000");
	EQ(lock_at(chip, 4 * K), 'b');
}

TEST(lock_register_of_mx25l12835f_takes_one_mode_once, ONCE)
{
	struct chip *chip = bare("part=mx25l12835f security=0x80");

	send_write(chip, "2c data=fdff");
	EQ(state(chip, "security") & P_FAIL, 0);
	send_write(chip, "2c data=fdff");
	EQ(state(chip, "security") & P_FAIL, P_FAIL);
	chip->one_time = 2;
}

TEST(opcode_eah_reads_the_upper_half, ONCE)
{
	struct chip *chip = bare("part=mx25u25635f status=0x40");

	STREQ(send_raw(chip, "ea read=4 addr=1233"), hex(cells(chip, 16 * M + 0x1233, 4)));
	STREQ(send_raw(chip, "eb read=4 addr=1233"), hex(cells(chip, 0x1233, 4)));
	STREQ(send_raw(chip, "b7; ea read=4"), "ffffffff");
}

TEST(supply_must_be_in_range, ONCE)
{
	static const struct {
		const char *part;
		unsigned int right, wrong;
	} cases[] = {
		{ "mx25u25635f", 2000, 2001 }, { "mx25u25635f", 1650, 1649 },
		{ "mx25l12835f", 2700, 2699 }, { "mx25l12845g", 2700, 2699 },
		{ "mx25l6433f", 2650, 2649 },
	};

	EACH(c, cases) {
		struct chip *chip = bare(text("part=%s millivolts=%u | bind=0 part=%s millivolts=%u",
					      c->part, c->right, c->part, c->wrong));

		context("%s", c->part);
		STREQ(send_raw(&chip[0], "9f read=1"), "c2");
		STREQ(send_raw(&chip[1], "9f read=1"), "ff");
		violated(&chip[1], "supply out of range");
		chips_remove();
	}
}
