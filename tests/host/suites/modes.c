// SPDX-License-Identifier: GPL-2.0
/* Read and program modes, the clock, dummy cycles, drive strength and DTR. */

#include "test.h"

#define ONE_WIRE	"tx_wires=1 rx_wires=1 "
#define TWO_WIRES	"tx_wires=2 rx_wires=2 "
#define OUTPUT_ONLY	"bus.address_wires=1 "
#define DC		"+set-dummy-cycles "
#define DTR		"bus.dtr=1 +dtr-read "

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
	EQ(!!(state(chip, "status") & 0x40), strchr(c->mode, '4') != NULL);

	clear(chip);
	exercise(chip, part->size - 4 * K);
	CHECK(sent(chip, c->read));
	CHECK(sent(chip, c->program));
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

TEST_IF(best_single_rate_mode, ALL, !part->opt_in)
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

TEST_IF(best_dtr_mode, HAS_DTR, !part->opt_in)
{
	static const struct choice choices[] = {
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

/* The most Mbit/s that the model's own tables allow on that many wires, at that clock. */
static unsigned int best_rate(const struct sim_model *model, unsigned int wires, unsigned int mhz,
			      bool any_dc, bool dtr, bool from_3v)
{
	static const struct {
		enum sim_lane lane;
		unsigned int opcode, addr_wires, wires, edges;
	} reads[] = {
		{ L_READ, 0x03, 1, 1, 1 }, { L_FAST, 0x0b, 1, 1, 1 }, { L_DTR, 0x0d, 1, 1, 2 },
		{ L_DUAL_OUT, 0x3b, 1, 2, 1 }, { L_DUAL_IO, 0xbb, 2, 2, 1 },
		{ L_DUAL_DTR, 0xbd, 2, 2, 2 }, { L_QUAD_OUT, 0x6b, 1, 4, 1 },
		{ L_QUAD_IO, 0xeb, 4, 4, 1 }, { L_QUAD_DTR, 0xed, 4, 4, 2 },
	};
	unsigned int best = 0;

	EACH(read, reads) {
		const struct sim_limits *limits = &model->limits[read->lane];

		if (!lists(read->opcode) || read->wires > wires || (read->edges > 1 && !dtr))
			continue;
		for (unsigned int dc = 0; dc <= (any_dc ? part->dc_mask >> 6 : 0); dc++) {
			unsigned int limit = max_t(u32, limits->mhz[dc], from_3v * limits->mhz_3v[dc]);
			/* Controllers count dummy clocks in bytes, on as many wires as they have. */
			bool sendable = wires == 4 ||
					!(limits->dummy[dc] * read->edges * read->addr_wires % 8);

			if (sendable && !(model->refused_dc & BIT(dc)))
				best = max(best, min(limit, mhz) * read->wires * read->edges);
		}
	}
	return best;
}

/* Too fast a clock would be a violation, so the driver's table must be the model's. */
TEST(no_read_of_the_datasheet_is_faster, ALL)
{
	for (unsigned int variant = 0; variant < 12; variant++) {
		unsigned int wires = variant % 2 ? 4 : 2;
		bool any_dc = variant % 6 >= 2, dtr = variant % 6 >= 4, more = variant >= 6;
		bool boost = more && part->model->high_performance;
		const struct sim_model *model = boost ? part->model->high_performance : part->model;
		/* The large F parts are graded below what their timing tables allow. */
		enum sim_lane graded = is(HAS_QPI | WITHOUT(HAS_DTR)) ? L_FAST : L_PLAIN;
		unsigned int mhz = model->limits[graded].mhz[0];
		const char *board = text("tx_wires=%u rx_wires=%u clock_hz=%u000000 %s %s %s", wires,
					 wires, mhz, any_dc ? DC : "", dtr ? DTR : "",
					 boost ? "high_performance=1" : more ? "vcc_supply=1" : "");
		struct chip *chip = chip_new("bus.wide_dummy=1 +no-wp %s", board);
		const struct mx_reads *reads = &chip->core.modes.reads;

		context("%s", board);
		EQ(reads->hz / 1000000 * mx_mode_bits_per_clock(reads->main.mode),
		   best_rate(model, wires, mhz, any_dc, dtr, more && is(HAS_3_VOLTS)));
		exercise(chip, 0);
		chips_remove();
	}
}

TEST_IF(the_clock_follows_the_power_mode, ALL, has(F_POWER_MODES) && part->model->high_performance)
{
	struct chip *chip = chip_new("clock_hz=33000000");

	STREQ(read_mode(chip), "1S-1S-1S");
	unbind(chip);
	send_write(chip, "01 data=000002");
	OK(rebind(chip));
	STREQ(read_mode(chip), "1S-4S-4S");
	exercise(chip, 0);

	/* The read that meets the slower mode is too fast for it, and is repeated. */
	chip->may_violate = true;
	control(chip, "reset; finish");
	CHECK(reads_true(chip, 0, 4 * K));
	STREQ(read_mode(chip), "1S-1S-1S");
	exercise(chip, 0);
}

TEST_IF(a_recovery_starts_at_the_low_power_clock, ALL, part->model->high_performance)
{
	struct chip *chip = chip_new("bind=0 clock_hz=80000000");

	send_write(chip, "01 data=000002");
	OK(rebind(chip));
	pause_us(2 * USEC_PER_SEC);
	EQ(is_locked(chip, 0, 4 * K), 0);
	EQ(state(chip, "clock_hz"), 80000000);

	knob(chip, "sleep_power_loss", 1);
	OK(system_sleep());
	exercise(chip, 0);
	EQ(chip->core.modes.reads.hz, 33000000);
}

/* Only one order code takes that setting, and its ID and tables are the others'. */
TEST_IF(a_chip_that_is_held_at_the_last_dc_setting, HAS_CONFIG, part->model->refused_dc)
{
	struct chip *chip = chip_new("bind=0 part=%s-08g status=0x80 config=0xc7 %s", part->name,
				     "bus.wide_dummy=1 clock_hz=108000000");

	knob(chip, "wp_low", 1);
	OK(rebind(chip));
	EQ(chip->core.modes.reads.hz, 108000000);
	EQ(state(chip, "config"), 0xc7);
	exercise(chip, 0);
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
	unsigned int config = (is(HAS_QPI) ? 0x80 : 0x40) | (part->strength_mask & 3);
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

	/* Only a reset can undo it, and on some parts that would change the power mode. */
	STREQ(state_text(chip, "boot_rom"), part->model->high_performance ? "dummy-cycles" : "ok");
}

/* Under SRWD and a low WP#, nothing could bring changed dummy cycles back. */
TEST(srwd_and_dummy_cycles_exclude_each_other, HAS_QPI)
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
			EQ(part->ohms[state(chip_new("+drive-strength-ohms=%u", *ohms), "config")],
			   *ohms);
		chips_remove();
	}
}

TEST(drive_strength_that_the_part_lacks, ALL)
{
	struct chip *chip = chip_new("+drive-strength-ohms=50");
	const char *valid = "";

	EACH(ohms, part->ohms)
		if (*ohms && !strstr(valid, text(" %u", *ohms)))
			valid = text("%s %u", valid, *ohms);
	LOGGED(text("50 ohms refused; valid:%s\n", *valid ? valid : " none"));
	EQ(state(chip, "config"), part->config);
	exercise(chip, 0);
}

/* Lines that are not wired rest high, so this data reads right on four wires without them. */
TEST(a_proof_needs_data_that_moves_every_wire, P51245G)
{
	struct chip *chip = chip_new("fill=0 bus.address_wires=1 quad_unwired=1");
	uint8_t *data = pattern(1, 256);

	chip->may_violate = true;
	for (int i = 0; i < 256; i++)
		data[i] |= 0xcc;
	OK(program(chip, 0, data, 256));
	STREQ(read_mode(chip), "1S-1S-1S");
	OK(program(chip, 256, pattern(2, 256), 256));
	CHECK(reads_true(chip, 0, 512) && !strchr(read_mode(chip), '4'));
}

TEST(srwd_does_not_rule_out_a_qe_that_is_set_already, HAS_QUAD | ONE_PER_FAMILY)
{
	CHECK(strchr(read_mode(chip_new("status=0xc0 clock_hz=8000000")), '4'));
}

TEST(held_dummy_cycles_are_logged_and_still_get_the_best_reads, P51245G)
{
	for (int fill = 0; fill <= 1; fill++) {
		struct chip *chip = chip_new("bind=0 status=0x80 config=0xc7 fill=%d %s", fill,
					     "bus.wide_dummy=1 clock_hz=133000000");

		knob(chip, "wp_low", 1);
		OK(rebind(chip));
		LOGGED("register write refused");
		STREQ(read_mode(chip), fill ? "1S-2S-2S" : "1S-1S-1S");
		EQ(chip->core.modes.reads.hz, 133000000);
	}
}

TEST(a_proof_that_was_put_off_heeds_an_srwd_that_came_meanwhile, ONCE)
{
	struct chip *chip = chip_new("fill=0");

	OK(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ .value = 1 }));
	OK(program(chip, 0, pattern(1, 256), 256));
	STREQ(read_mode(chip), "1S-2S-2S");
	EQ(state(chip, "status"), 0x80);
}

TEST(a_proof_that_fails_announces_no_read_and_keeps_no_claim_on_qe, ONCE)
{
	struct chip *chip = chip_new("fill=0");

	forget_log();
	knob(chip, "ignore_opcode", 0x01);
	OK(program(chip, 0, pattern(1, 256), 256));
	EQ(times_logged("read at"), 0);
	knob(chip, "ignore_opcode", 0);

	/* Another master sets QE, which is then not the driver's to clear. */
	send_write(chip, "01 data=4007");
	pause_us(USEC_PER_SEC);
	EQ(is_locked(chip, 0, 4 * K), 0);
	EQ(state(chip, "status"), 0x40);
}

/* The chip may have taken a garbled address for the start of a continuous read. */
TEST(a_read_that_fails_its_proof_is_followed_by_a_run_of_ones, ONCE)
{
	struct chip *chip = chip_new("bus.garbles_dual=1 tx_wires=2 rx_wires=2");

	EQ(sent(chip, 0xff), times_logged("(wrong data)"));
	CHECK(sent(chip, 0xff));
}
