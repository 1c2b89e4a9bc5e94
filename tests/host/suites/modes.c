// SPDX-License-Identifier: GPL-2.0
/* Read and program modes, the clock, dummy cycles, drive strength and DTR. */

#include "test.h"

#define ONE_WIRE	"tx_wires=1 rx_wires=1 "
#define TWO_WIRES	"tx_wires=2 rx_wires=2 "
#define OUTPUT_ONLY	"bus.address_wires=1 "
#define DC		"+set-dummy-cycles "
#define DTR		"bus.dtr=1 +dtr-read "

/* Parts with a configuration register and three address bytes; the 4 and 8 MiB ones of those. */
#define SHORT		(HAS_CONFIG | WITHOUT(HAS_4BYTE))
#define SMALL_F		(HAS_CONFIG | WITHOUT(HAS_QPI))

struct choice {
	uint64_t parts;
	const char *board;
	unsigned int board_mhz;
	const char *mode;
	unsigned int mhz, read, program, dc;
};

/* The numbers of wires of all commands in the trace. */
static const char *widths(struct chip *chip)
{
	const char *at = strdup(trace(chip)), *all = "";

	while ((at = strstr(at, "wires="))) {
		at += strlen("wires=");
		all = text("%s%.3s", all, at);
	}

	return all;
}

static void check_choice(const struct choice *c)
{
	struct chip *chip = chip_new("%s clock_hz=%u000000", c->board, c->board_mhz);
	uint8_t otp[16];

	context("%s at %u MHz", c->board, c->board_mhz);
	STREQ(read_mode(chip), c->mode);
	EQ(chip->core.modes.reads.hz, c->mhz * 1000000);
	EQ(!!strstr(kernel_log(), "clock lowered"), c->mhz != c->board_mhz);
	EQ(state(chip, "config") >> 6, c->dc);
	EQ(!!(state(chip, "status") & 0x40), strchr(c->mode, '4') || is(HAS_FIXED_QE));

	clear(chip);
	exercise(chip, part->size - 4 * K);
	CHECK(sent(chip, c->read));
	CHECK(sent(chip, c->program == 0x3e && !is(HAS_DTR) ? 0x12 : c->program));
	EQ(state(chip, "clock_hz"), c->mhz * 1000000);
	if (is(HAS_OTP)) {
		clear(chip);
		OK(otp_read(chip, MTD_OTP_USER, 0, otp, sizeof(otp)));
		CHECK(sent(chip, 0x03) || sent(chip, 0x0b));
		CHECK(!strpbrk(widths(chip), "24"));
	}

	unbind(chip);
	STREQ(state_text(chip, "boot_rom"), "ok");
	OK(rebind(chip));
	STREQ(read_mode(chip), c->mode);
	chips_remove();
	forget_log();
}

TEST(best_single_rate_mode, ALL)
{
	static const struct choice choices[] = {
		{ P512E, ONE_WIRE, 33, "1S-1S-1S", 33, 0x0b, 0x02, 0 },
		{ WITHOUT(HAS_4BYTE), ONE_WIRE, 104, "1S-1S-1S", 104, 0x0b, 0x02, 0 },
		{ P512E, "", 50, "1S-1S-2S", 50, 0x3b, 0x02, 0 },
		{ P512E, DC, 104, "1S-1S-2S", 80, 0x3b, 0x02, 0 },
		{ P25835E, "", 104, "1S-4S-4S", 70, 0xeb, 0x02, 0 },
		{ WITHOUT(HAS_CONFIG), "+keep-clock", 104, "1S-1S-1S", 104, 0x0b, 0x02, 0 },
		{ P25835E, OUTPUT_ONLY, 70, "1S-1S-4S", 70, 0x6b, 0x02, 0 },
		{ P25835E, TWO_WIRES, 104, "1S-2S-2S", 70, 0xbb, 0x02, 0 },
		{ SHORT, "", 80, "1S-4S-4S", 80, 0xeb, 0x02, 0 },
		{ SHORT | WITHOUT(HAS_FIXED_QE), "", 104, "1S-1S-4S", 104, 0x6b, 0x02, 0 },
		{ HAS_FIXED_QE, "", 104, "1S-4S-4S", 104, 0xeb, 0x02, 0 },
		{ SHORT, TWO_WIRES, 80, "1S-2S-2S", 80, 0xbb, 0x02, 0 },
		{ SMALL_F, "", 133, "1S-1S-4S", 133, 0x6b, 0x02, 0 },
		{ SMALL_F, DC "bus.refuse_opcode=0x6b", 133, "1S-4S-4S", 133, 0xeb, 0x02, 1 },
		{ SHORT | HAS_DTR, "", 120, "1S-1S-4S", 120, 0x6b, 0x02, 0 },
		{ SHORT | HAS_FAST_BOOT, DC, 133, "1S-1S-4S", 104, 0x6b, 0x02, 0 },
		{ HAS_4BYTE | WITHOUT(HAS_DTR), DC, 108, "1S-1S-4S", 108, 0x6c, 0x12, 0 },
		{ HAS_4BYTE, ONE_WIRE, 50, "1S-1S-1S", 50, 0x0c, 0x12, 0 },
		{ HAS_4BYTE, ONE_WIRE, 100, "1S-1S-1S", 100, 0x0c, 0x12, 0 },
		{ HAS_4BYTE, TWO_WIRES, 80, "1S-2S-2S", 80, 0xbc, 0x12, 0 },
		{ HAS_4BYTE, TWO_WIRES, 100, "1S-1S-2S", 100, 0x3c, 0x12, 0 },
		{ HAS_4BYTE, "", 80, "1S-4S-4S", 80, 0xec, 0x3e, 0 },
		{ HAS_4BYTE, DC, 50, "1S-4S-4S", 50, 0xec, 0x3e, 0 },
		{ HAS_4BYTE, "", 100, "1S-1S-4S", 100, 0x6c, 0x3e, 0 },
		{ HAS_4BYTE, OUTPUT_ONLY, 50, "1S-1S-4S", 50, 0x6c, 0x12, 0 },
		{ HAS_4BYTE, "tx_wires=1", 50, "1S-1S-4S", 50, 0x6c, 0x12, 0 },
		{ P25645G, "", 133, "1S-1S-4S", 120, 0x6c, 0x3e, 0 },
		{ P25645G, "bus.refuse_opcode=0x6c", 100, "1S-4S-4S", 80, 0xec, 0x3e, 0 },
		{ P25645G, DC "bus.refuse_opcode=0x6c", 100, "1S-4S-4S", 100, 0xec, 0x3e, 3 },
		{ HAS_166_MHZ, "", 84, "1S-4S-4S", 84, 0xec, 0x3e, 0 },
		{ HAS_166_MHZ, "", 133, "1S-1S-4S", 133, 0x6c, 0x3e, 0 },
		{ HAS_166_MHZ, DC "bus.refuse_opcode=0x6c", 100, "1S-4S-4S", 100, 0xec, 0x3e, 2 },
		{ HAS_166_MHZ, "bus.wide_dummy=1", 166, "1S-1S-4S", 133, 0x6c, 0x3e, 0 },
		{ HAS_166_MHZ, DC, 166, "1S-1S-4S", 133, 0x6c, 0x3e, 0 },
		{ HAS_166_MHZ, DC "bus.wide_dummy=1", 166, "1S-1S-4S", 166, 0x6c, 0x3e, 3 },
		{ HAS_166_MHZ, DC "bus.wide_dummy=1 bus.direct_mapping=1", 166, "1S-1S-4S", 166,
		  0x6c, 0x3e, 3 },
		{ HAS_4BYTE, "bus.dtr=1", 50, "1S-4S-4S", 50, 0xec, 0x3e, 0 },
		{ HAS_4BYTE, "+dtr-read", 50, "1S-4S-4S", 50, 0xec, 0x3e, 0 },
		{ P25835E, DTR, 50, "1S-4S-4S", 50, 0xeb, 0x02, 0 },
	};

	EACH(choice, choices)
		if (is(choice->parts))
			check_choice(choice);
}

TEST(best_dtr_mode, HAS_DTR)
{
	static const struct choice choices[] = {
		{ SHORT, DTR, 50, "1S-4D-4D", 50, 0xed, 0x02, 0 },
		{ SHORT, DTR, 100, "1S-4D-4D", 84, 0xed, 0x02, 3 },
		{ HAS_4BYTE, DTR, 50, "1S-4D-4D", 50, 0xee, 0x3e, 0 },
		{ HAS_4BYTE, DTR "bus.direct_mapping=1", 66, "1S-4D-4D", 66, 0xee, 0x3e, 2 },
		{ P25645G, DTR, 100, "1S-4D-4D", 84, 0xee, 0x3e, 3 },
		{ P51245G, DTR, 133, "1S-4D-4D", 100, 0xee, 0x3e, 3 },
		{ P1G45G, DTR, 100, "1S-4D-4D", 83, 0xee, 0x3e, 3 },
		{ HAS_NARROW_DTR, DTR TWO_WIRES, 50, "1S-2D-2D", 50, 0xbe, 0x12, 0 },
		{ HAS_NARROW_DTR, DTR ONE_WIRE, 66, "1S-1D-1D", 66, 0x0e, 0x12, 0 },
		{ HAS_NARROW_DTR, DTR ONE_WIRE, 133, "1S-1S-1S", 133, 0x0c, 0x12, 0 },
		{ HAS_4BYTE | WITHOUT(HAS_NARROW_DTR), DTR TWO_WIRES, 50, "1S-2S-2S", 50,
		  0xbc, 0x12, 0 },
	};

	EACH(choice, choices)
		if (is(choice->parts))
			check_choice(choice);
}

TEST(dtr_claimed_falsely, HAS_DTR)
{
	struct chip *chip;

	chip = chip_new("bus.dtr=2 +dtr-read clock_hz=80000000");
	LOGGED("1S-4D-4D (wrong data)");
	STREQ(read_mode(chip), "1S-4S-4S");
	EQ(state(chip, "config") >> 6, 0);
	EQ(state(chip, "violations"), 1);
	control(chip, "clear");
	exercise(chip, 0);
}

TEST(dtr_waits_for_data_to_check_it_by, HAS_DTR)
{
	struct chip *chip;

	chip = chip_new(DTR "fill=0");
	LOGGED("1S-4D-4D reads wait for data: the chip is too blank");
	STREQ(read_mode(chip), "1S-1S-1S");
	OK(program(chip, part->size / 2, pattern(1, 256), 256));
	STREQ(read_mode(chip), "1S-4D-4D");
	OK(rebind(chip));
	STREQ(read_mode(chip), "1S-4D-4D");
}

TEST(refused_dc_keeps_to_the_setting_found, HAS_CONFIG | WITHOUT(HAS_FIXED_QE))
{
	unsigned int config = is(SMALL_F) ? 0x41 : 0x83;
	struct chip *chip = chip_new(TWO_WIRES "status=0x80 clock_hz=100000000");

	unbind(chip);
	send_raw(chip, "finish");
	send_write(chip, "01 data=80%02x", config);
	knob(chip, "wp_low", 1);
	OK(rebind(chip));
	EQ(state(chip, "config"), config);
	exercise(chip, 0);
	OK(system_sleep());
	exercise(chip, 0);
	unbind(chip);
	STREQ(state_text(chip, "boot_rom"), "ok");
}

/* Under SRWD and a low WP#, nothing could bring changed dummy cycles back. */
TEST(srwd_and_dummy_cycles_exclude_each_other, HAS_CONFIG | WITHOUT(HAS_FIXED_QE))
{
	const char *board = TWO_WIRES DC "bus.refuse_opcodes=3b,3c clock_hz=100000000";
	struct chip *chip = chip_new("%s", board);

	/* Where a lock may set SRWD at any time, they are left alone from the start. */
	EQ(!(state(chip, "config") >> 6), part->stock_locks);
	EQ(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ .value = 1 }),
	   part->stock_locks ? 0 : -EBUSY);
	EQ(state(chip_new("%s status=0x80", board), "config") >> 6, 0);
}

TEST(a_clock_that_cannot_be_kept_is_reported, P25645G)
{
	chip_new("+keep-clock clock_hz=133000000");
	LOGGED("spi-max-frequency must not exceed 120000000 Hz");
}

TEST(drive_strength_in_ohms, HAS_OHMS)
{
	EACH(ohms, part->ohms) {
		if (*ohms)
			EQ(state(chip_new("+drive-strength-ohms=%u", *ohms), "config"),
			   ohms - part->ohms);
		chips_remove();
	}
}

TEST(drive_strength_that_the_part_lacks, ALL)
{
	struct chip *chip = chip_new("+drive-strength-ohms=50");
	const char *valid = "";

	EACH(ohms, part->ohms)
		if (*ohms)
			valid = text("%s %u", valid, *ohms);
	LOGGED(text("50 ohms refused; valid:%s\n", *valid ? valid : " none"));
	EQ(state(chip, "config"), part->config);
	exercise(chip, 0);
}
