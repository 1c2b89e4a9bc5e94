// SPDX-License-Identifier: GPL-2.0
/* When the driver takes a chip, what it drops on a limited controller, and when it steps aside. */

#include "test.h"

#define ONE_WIRE	"tx_wires=1 rx_wires=1 "

static bool is_ours(struct chip *chip)
{
	CHECK(*chip->dev);

	return *sysfs(chip, "macronix/read_mode");
}

/* The stock entry may have 64 KiB blocks, and spins while the chip works. */
static void works_on_stock(struct chip *chip)
{
	CHECK(!is_ours(chip));
	chip->may_violate = true;
	knob(chip, "time_percent", 0);
	OK(erase(chip, 0, 64 * K));
	OK(program(chip, 100, pattern(1, 600), 600));
	CHECK(holds(chip, 100, pattern(1, 600), 600) && reads_true(chip, 0, 4 * K));
}

TEST(the_parameter_lists_the_parts, ALL)
{
	const struct {
		const char *list;
		bool ours;
	} lists[] = {
		{ "none", false }, { "mx25l5,mx25l51245gx", false }, { "all", true },
		{ strdup(text("other, %s\n", part->name)), true }, { DEFAULT_PARTS, !part->opt_in },
	};

	EACH(l, lists) {
		struct chip *chip;

		context("%s", l->list);
		take_parts(l->list);
		chip = chip_new(ONE_WIRE);
		EQ(is_ours(chip), l->ours);
		chip->may_violate = !l->ours;
		if (!l->ours)
			EQ(sent(chip, 0x2b) + sent(chip, 0xc1), 0);
		chips_remove();
	}
}

TEST(one_chip_opts_out, ALL)
{
	struct chip *chip;

	if (is(HAS_TWO_DIES))
		need_stock_sized_c22018();
	chip = chip_new(ONE_WIRE "+generic-driver | fill=2");
	EQ(sent(&chip[0], 0x2b) + sent(&chip[0], 0xc1), 0);
	works_on_stock(&chip[0]);
	CHECK(is_ours(&chip[1]));
}

TEST(chips_that_a_vendor_core_joins_stay_with_it, ONCE)
{
	static const char *const properties[] = { "stacked-memories", "parallel-memories" };

	EACH(property, properties) {
		OK(sh("mxsim add joined mx25l25835e tx_wires=1 rx_wires=1 properties=%s=1",
		      *property));
		OK(sh("grep -c spi /proc/mtd; ls /dev | grep mxnor; mxsim remove joined"));
		STREQ(output, "2\n");
	}
}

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
		STREQ(sysfs(chip, "macronix/dropped"), c->dropped);
		LOGGED(text("dropped on this controller: %s\n", c->dropped));
		OK(sh("mxnor info %s", chip->dev));
		HAS(output, text("\ndropped       %s\n", c->dropped));

		erase_start(&eraser, chip, M + 32 * K, 32 * K);
		CHECK(reads_true(chip, 0, 4 * K));
		OK(erase_finish(&eraser));
		CHECK(blank(chip, M + 32 * K, 32 * K));
		OK(system_sleep());
		EQ(otp_read(chip, MTD_OTP_USER, 0, &byte, 1), *c->dropped == 'o' ? -EOPNOTSUPP : 0);
		chips_remove();
	}
}

TEST(the_freeze_outlasts_a_dropped_password, HAS_PASSWORD | ONE_PER_VARIANT)
{
	struct chip *chip = chip_new("security=0x80 bus.controller=mtk-nor");

	allow_one_time(true);
	EQ(seal(chip, "password"), -EOPNOTSUPP);
	OK(sh("mxnor freeze %s", chip->dev));
	CHECK(state(chip, "frozen"));
}

TEST(without_the_basics_the_chip_is_left_to_stock, P25835E)
{
	need_stock_sized_c22018();
	works_on_stock(chip_new(ONE_WIRE "bus.swallows_wren=1"));
	LOGGED("cannot set the chip up");
	works_on_stock(chip_new(ONE_WIRE "bus.refuse_opcodes=30"));
	LOGGED("the controller cannot send 30h");
}

TEST(a_chip_that_is_left_to_stock_is_not_left_write_enabled, HAS_CONFIG | ONE_PER_VARIANT)
{
	struct chip *chip = chip_new("bus.swallows_wren=1");

	chip->may_violate = true;
	CHECK(!is_ours(chip) && reads_true(chip, 0, 4 * K));
}

TEST(a_clock_that_is_refused_or_ignored_is_kept, P512E)
{
	static const char *const quirks[] = { "fixed_clock=1", "ignores_clock=1", "ignores_clock=2" };

	EACH(quirk, quirks) {
		struct chip *chip = chip_new("clock_hz=100000000 bus.%s", *quirk);

		context("%s", *quirk);
		STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");
		STREQ(sysfs(chip, "macronix/clock_hz"), "100000000");
		STREQ(sysfs(chip, "macronix/dropped"), "lower-clock (not followed)");
		CHECK(!strstr(kernel_log(), "clock lowered"));
		exercise(chip, 0);
	}
}

TEST(only_reads_slow_down_where_each_has_its_own_clock, P25835E)
{
	struct chip *chip;

	if (!kernel_has("OP_CLOCK"))
		skip("this kernel has no clock for each operation");
	chip = chip_new("clock_hz=104000000 bus.per_op_clock=1 bus.direct_mapping=1");
	STREQ(sysfs(chip, "macronix/read_mode"), "1S-4S-4S");
	exercise(chip, 0);
	EQ(state(chip, "clock_hz"), 70000000);
	EQ(is_locked(chip, 0, 4 * K), 0);
	EQ(state(chip, "clock_hz"), 104000000);
}

TEST(a_garbled_mode_is_dropped, P512E)
{
	struct chip *chip = chip_new("bus.garbles_dual=1");

	STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");
	STREQ(sysfs(chip, "macronix/dropped"), "1S-1S-2S (wrong data)");
	exercise(chip, 0);
}

TEST(a_garbled_mode_is_not_used_in_erase_suspend, HAS_4BYTE_IN_SUSPEND | HAS_DTR)
{
	for (int fill = 0; fill <= 1; fill++) {
		struct chip *chip = chip_new("bus.garbles_dual=1 tx_wires=1 fill=%d", fill);
		struct eraser eraser;

		OK(program(chip, 20 * M, pattern(1, K), K));
		STREQ(sysfs(chip, "macronix/dropped"), "1S-1S-2S (wrong data)");
		erase_start(&eraser, chip, M, 64 * K);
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
		STREQ(sysfs(chip, "macronix/read_mode"), "1S-1S-1S");

		if (by_read) {
			EQ(pwrite(chip->array, pattern(1, 300), 300, 4 * K + 300), 300);
			CHECK(reads_true(chip, 4 * K + 300, 300));
		} else {
			OK(program(chip, 4 * K, pattern(1, 300), 300));
		}
		STREQ(sysfs(chip, "macronix/read_mode"), part->example.read_mode);
		exercise(chip, 0);
	}
}

TEST(a_slow_controller_does_not_stretch_a_suspend, HAS_SUSPEND)
{
	struct chip *chip = chip_new("bus.controller=rpc-if tx_wires=1");
	struct eraser eraser;

	/* At 2 us for each 4 bytes, 500 us carry 1 KiB at most. */
	erase_start(&eraser, chip, M, 64 * K);
	CHECK(reads_true(chip, 0, 16 * K));
	CHECK(state(chip, "suspends") >= 16);
	OK(erase_finish(&eraser));
}

TEST(a_suspend_leaves_no_short_rest_to_read, HAS_SUSPEND)
{
	struct chip *chip = chip_new("bus.controller=bcm-qspi tx_wires=1");
	struct eraser eraser;

	erase_start(&eraser, chip, M, 64 * K);
	CHECK(reads_true(chip, 0, 66) && state(chip, "suspends"));
	OK(erase_finish(&eraser));
}

TEST(a_foreign_id_gets_no_blind_commands, P25835E)
{
	struct chip *chip = chip_new("id=aa771a sfdp=ff");

	STREQ(chip->dev, "");
	EQ(state(chip, "transfers"), sent(chip, 0x9f) + sent(chip, 0x5a));
}

TEST(fast_boot_keeps_its_one_wire, HAS_FAST_BOOT)
{
	static const char *const registers[] = { "0x10000e", "0" };

	EACH(value, registers) {
		struct chip *chip = chip_new("fast_boot=%s", *value);

		LOGGED("setting QE would change the fast boot");
		EQ(state(chip, "status"), 0);
		STREQ(sysfs(chip, "macronix/read_mode"), "1S-2S-2S");
		exercise(chip, 0);
	}
}

TEST(factory_mode_needs_3_volts, HAS_FACTORY_MODE)
{
	struct chip *chip = chip_new("factory_mode=1 vcc_supply=1 millivolts=2800");

	EQ(request(chip, MXNOR_FACTORY_MODE, NULL), -ERANGE);
	LOGGED("the supply is 2800 mV");
	EQ(sh("mxnor factory-mode %s --yes", chip->dev), 5);
	exercise(chip, 0);
	EQ(sent(chip, 0x41), 0);

	OK(request(chip_new("factory_mode=1 vcc_supply=1 millivolts=3000"), MXNOR_FACTORY_MODE, NULL));
}
