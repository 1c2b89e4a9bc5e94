// SPDX-License-Identifier: GPL-2.0
/* What the driver drops on a limited controller, and when it steps aside. */

#include "test.h"

TEST(a_feature_that_cannot_be_sent_drops_out_alone, P51245G)
{
	static const struct {
		const char *opcode, *dropped;
	} cases[] = {
		{ "c0", "wrap-recovery (cannot send C0h)" },
		{ "c1", "otp (cannot send C1h)" },
		{ "c8", "address-recovery (cannot send C8h)" },
		{ "5c", "32k-erase (cannot send 5Ch)" },
		{ "b0", "erase-suspend (cannot send B0h)" },
		{ "b9", "power-down (cannot send B9h)" },
		{ "29", "password (cannot send 29h)" },
		{ "e3", "spb (cannot send E3h), freeze (cannot send E3h), password (cannot send E3h)" },
	};
	struct eraser eraser;
	uint8_t byte;

	EACH(c, cases) {
		struct chip *chip = chip_new("+sleep-power-down bus.refuse_opcodes=%s", c->opcode);

		context("%s", c->opcode);
		STREQ(dropped(chip), c->dropped);
		LOGGED(text("dropped on this controller: %s\n", c->dropped));

		erase_start(&eraser, chip, M + 32 * K, 32 * K);
		CHECK(reads_true(chip, 0, 4 * K));
		OK(erase_finish(&eraser));
		CHECK(blank(chip, M + 32 * K, 32 * K));
		OK(system_sleep());
		EQ(otp_read(chip, MTD_OTP_USER, 0, &byte, 1), *c->dropped == 'o' ? -EOPNOTSUPP : 0);
		chips_remove();
	}
}

TEST(a_clock_that_is_refused_or_ignored_is_kept, P512E)
{
	static const char *const quirks[] = { "fixed_clock=1", "ignores_clock=1", "ignores_clock=2" };

	EACH(quirk, quirks) {
		struct chip *chip = chip_new("clock_hz=100000000 bus.%s", *quirk);

		context("%s", *quirk);
		STREQ(read_mode(chip), "1S-1S-1S");
		EQ(chip->core.modes.reads.hz, 100000000);
		STREQ(dropped(chip), "lower-clock (not followed)");
		CHECK(!strstr(kernel_log(), "clock lowered"));
		exercise(chip, 0);
	}
}

TEST(only_reads_slow_down_where_each_has_its_own_clock, P25835E)
{
	struct chip *chip;

	chip = chip_new("clock_hz=104000000 bus.per_op_clock=1 bus.direct_mapping=1");
	STREQ(read_mode(chip), "1S-4S-4S");
	exercise(chip, 0);
	EQ(state(chip, "clock_hz"), 70000000);
	EQ(is_locked(chip, 0, 4 * K), 0);
	EQ(state(chip, "clock_hz"), 104000000);
}

TEST(a_garbled_mode_is_dropped, P512E)
{
	struct chip *chip = chip_new("bus.garbles_dual=1");

	STREQ(read_mode(chip), "1S-1S-1S");
	STREQ(dropped(chip), "1S-1S-2S (wrong data)");
	exercise(chip, 0);
}

TEST(a_garbled_mode_is_not_used_in_erase_suspend, HAS_4BYTE_IN_SUSPEND | HAS_DTR)
{
	for (int fill = 0; fill <= 1; fill++) {
		struct chip *chip = chip_new("bus.garbles_dual=1 tx_wires=1 fill=%d", fill);
		struct eraser eraser;

		OK(program(chip, 20 * M, pattern(1, K), K));
		STREQ(dropped(chip), "1S-1S-2S (wrong data)");
		erase_start(&eraser, chip, FAR, 64 * K);
		CHECK(reads_true(chip, 20 * M, K) && state(chip, "suspends"));
		OK(erase_finish(&eraser));
	}
}

TEST(a_blank_chip_is_proven_by_the_first_data, WITHOUT(HAS_CONFIG))
{
	for (int by_read = 0; by_read <= 1; by_read++) {
		struct chip *chip = chip_new("fill=0 bus.direct_mapping=1");

		LOGGED("the chip is too blank");
		OK(program(chip, 0, "\0\0\0\0", 4));
		STREQ(read_mode(chip), "1S-1S-1S");

		if (by_read) {
			memcpy(sim_array_at(&chip->sim.array, 4 * K + 300), pattern(1, 300), 300);
			CHECK(reads_true(chip, 4 * K + 300, 300));
		} else {
			OK(program(chip, 4 * K, pattern(1, 300), 300));
		}
		LOGGED(text("%s read at", read_mode(chip)));
		STREQ(read_mode(chip),
		      is(HAS_QUAD) ? "1S-4S-4S" : lists(0x3b) ? "1S-1S-2S" : "1S-2S-2S");
		exercise(chip, 0);
	}
}

TEST(a_slow_controller_does_not_stretch_a_suspend, HAS_SUSPEND)
{
	struct chip *chip = chip_new("bus.controller=rpc-if tx_wires=1");
	struct eraser eraser;

	/* At 2 us for each 4 bytes, 500 us carry 1 KiB at most. */
	erase_start(&eraser, chip, FAR, 64 * K);
	CHECK(reads_true(chip, 0, 16 * K));
	CHECK(state(chip, "suspends") >= 16);
	OK(erase_finish(&eraser));
}

TEST(a_suspend_leaves_no_short_rest_to_read, HAS_SUSPEND)
{
	struct chip *chip = chip_new("bus.controller=bcm-qspi tx_wires=1");
	struct eraser eraser;

	erase_start(&eraser, chip, FAR, 64 * K);
	CHECK(reads_true(chip, 0, 66) && state(chip, "suspends"));
	OK(erase_finish(&eraser));
}

TEST(a_foreign_id_gets_no_blind_commands, P25835E)
{
	struct chip *chip = chip_new("id=aa771a sfdp=ff");

	STREQ(driven_as(chip), "");
	EQ(state(chip, "transfers"), sent(chip, 0x9f) + sent(chip, 0x5a));
}

TEST(fast_boot_keeps_its_one_wire, HAS_FAST_BOOT)
{
	static const char *const registers[] = { "0x10000e", "0" };

	EACH(value, registers) {
		struct chip *chip = chip_new("fast_boot=%s", *value);

		LOGGED("setting QE would change the fast boot");
		EQ(state(chip, "status"), 0);
		STREQ(read_mode(chip), "1S-2S-2S");
		exercise(chip, 0);
	}
}

/* The stock driver cannot set QE while WEL is set, and nothing clears that on such a controller. */
TEST(a_chip_that_is_left_to_stock_is_not_left_write_enabled, ALL)
{
	struct chip *chip = chip_new("bus.swallows_wren=1");

	STREQ(driven_as(chip), "stock");
	LOGGED("cannot set the chip up");
	EQ(state(chip, "status") & SIM_WEL, 0);
}

TEST(a_controller_that_cannot_read_sfdp_leaves_the_chip_to_stock, ONCE)
{
	STREQ(driven_as(chip_new("bus.refuse_opcodes=5a")), "stock");
	LOGGED("cannot read SFDP");
}

TEST(with_no_legal_read_the_chip_is_left_to_stock, P512E)
{
	struct chip *chip = chip_new("bus.fixed_clock=1 bus.refuse_opcodes=0b,3b");

	STREQ(driven_as(chip), "stock");
	LOGGED("no read mode suits");
}

TEST(a_controller_without_the_fast_read_gets_03h_at_its_clock, ALL)
{
	struct chip *chip = chip_new("tx_wires=1 rx_wires=1 clock_hz=80000000 %s",
				     "bus.refuse_opcodes=0b,0c");

	/* Without SFDP there is no read by which to time the controller's clock. */
	if (!lists(0x5a)) {
		STREQ(driven_as(chip), "stock");
		return;
	}
	EQ(chip->core.modes.reads.hz, part->model->limits[L_READ].mhz[0] * 1000000);
	exercise(chip, 0);
}

TEST(a_board_keeps_its_slow_read_only_where_that_moves_more_at_a_time, P51245G)
{
	for (int mtk = 0; mtk <= 1; mtk++) {
		struct chip *chip = chip_new("+slow-read tx_wires=1 rx_wires=1 bus.controller=%s",
					     mtk ? "mtk-nor" : "generic");

		clear(chip);
		CHECK(reads_true(chip, 0, 256) && sent(chip, mtk ? 0x13 : 0x0c));
	}
}

/* QEMU's model answers zero to the commands that it does not know. */
TEST(a_fast_boot_register_of_zero_counts_only_on_a_chip_with_a_legacy_id, ONCE)
{
	struct chip *chip = chip_new("bind=0 fast_boot=0 bus.idle_lines=0");

	knob(chip, "ignore_opcode", 0x90);
	OK(rebind(chip));
	STREQ(read_mode(chip), "1S-4S-4S");
}

TEST(without_the_legacy_id_a_fast_boot_register_of_zero_is_believed, ONCE)
{
	struct chip *chip = chip_new("fast_boot=0 bus.refuse_opcodes=90");

	STREQ(read_mode(chip), "1S-2S-2S");
}
