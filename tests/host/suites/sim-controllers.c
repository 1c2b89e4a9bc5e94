// SPDX-License-Identifier: GPL-2.0
/* The simulator's controller: each quirk by itself, then each profile. */

#include "bare.h"

#define QE		"status=0x40 "
#define ZEROS_16	"00000000000000000000000000000000"
#define ZEROS_64	ZEROS_16 ZEROS_16 ZEROS_16 ZEROS_16
#define PAGE		"data=" ZEROS_64 ZEROS_64 ZEROS_64 ZEROS_64
#define REFUSED		"refused"

/* What the chip shows after some commands, on a usual controller and on an odd one. */
struct contrast {
	const char *odd, *spec, *commands, *key, *usually, *oddly;
};

/* The value of a key in "state"; for "data", whether the reply was the array's. */
static const char *outcome(const char *spec, const char *commands, const char *key)
{
	struct chip *chip = bare(spec);
	const char *addr = strstr(commands, "addr="), *value;
	int ret = try_control(chip, commands);

	if (ret == -EOPNOTSUPP || ret == -EINVAL) {
		value = REFUSED;
	} else if (ret) {
		value = strerror(-ret);
	} else if (strcmp(key, "data")) {
		value = state_text(chip, key);
	} else {
		value = hex(cells(chip, addr ? strtoul(addr + 5, NULL, 16) : 0, 4));
		value = strncmp(state_text(chip, "reply"), value, 8) ? "wrong" : "right";
	}
	value = strdup(value);
	chip->may_violate = !strcmp(key, "violations");
	chips_remove();

	return value;
}

static void contrast(const struct contrast *c)
{
	context("%s: %.80s", c->odd, c->commands);
	if (strcmp(c->usually, c->oddly))
		STREQ(outcome(c->spec, c->commands, c->key), c->usually);
	STREQ(outcome(text("%s bus.%s", c->spec, c->odd), c->commands, c->key), c->oddly);
}

#define REFUSES(odd, commands)	{ odd, QE, commands, "violations", "0", REFUSED }
#define ALLOWS(odd, commands)	{ odd, QE, commands, "violations", "0", "0" }
#define CLIPS(odd, command, from, to)	{ odd, QE, command, "exec_len", #from, #to }
#define GARBLES(odd, commands)	{ odd, QE, commands, "data", "right", "wrong" }
#define SPARES(odd, commands)	{ odd, QE, commands, "data", "right", "right" }
#define SENDS(odd, commands, key, from, to)	{ odd, QE, commands, key, #from, #to }
#define CLOCKS(odd, commands, mhz) \
	{ odd, "", "clock 40000000; " commands, "clock_hz", "40000000", #mhz "000000" }

TEST(quirks_refuse_operations, ONCE)
{
	static const struct contrast cases[] = {
		REFUSES("data_wires=2", "exec 6b read=4"),
		REFUSES("address_wires=1", "exec eb read=4"),
		REFUSES("address_bytes=3", "exec 13 read=4"),
		REFUSES("send_wires=1", "exec eb read=4"),
		ALLOWS("send_wires=1", "exec 6b read=4"),
		REFUSES("receive_wires=1", "exec 3b read=4"),
		ALLOWS("quad_only=1", "exec 3b read=4"),
		{ "quad_only=1", "rx_wires=2", "exec 3b read=4", "violations", "0", REFUSED },
		REFUSES("one_wire_opcode=1", "exec 35; exec f5"),
		REFUSES("exact_address=1", "exec 03 read=4"),
		REFUSES("wide_dummy=2", "exec 6b read=4"),
		ALLOWS("wide_dummy=2", "exec eb read=4"),
		{ "usual_dummies=1", QE "config=0xc7", "exec eb read=4", "data", "right", REFUSED },
		ALLOWS("usual_dummies=1", "exec eb read=4; exec bb read=4; exec 6b read=4"),
		{ "no_wide_write_alone=1", "", "exec 34 data=00 addr_bytes=4 wires=114",
		  "violations", "1", REFUSED },
		ALLOWS("no_wide_write_alone=1", "exec 06; exec 38 data=00"),
		REFUSES("refuse_opcode=0xc1", "exec c1"),
		REFUSES("refuse_opcodes=c0,0xc1", "exec c1"),
		REFUSES("refuse_opcodes=c0,c1", "exec c0 data=10"),
		ALLOWS("refuse_opcodes=c0,c1", "exec c8 read=1"),
		REFUSES("only_opcodes=05,9f", "exec 06"),
		ALLOWS("only_opcodes=05,9f", "exec 9f read=3"),
		REFUSES("command_bytes=7", "exec 9f read=7"),
		ALLOWS("command_bytes=7", "exec 9f read=6"),
		REFUSES("command_bytes=5", "exec 06; exec 17 data=ffffffff"),
	};

	EACH(c, cases)
		contrast(c);
}

TEST(quirks_limit_sizes, ONCE)
{
	static const struct contrast cases[] = {
		CLIPS("max_transfer=100", "exec 03 read=256", 256, 100),
		CLIPS("max_write=64", "exec 06; exec 02 " PAGE, 256, 64),
		CLIPS("max_write=64", "exec 03 read=256", 256, 256),
		CLIPS("write_burst=128", "exec 06; exec 02 " PAGE, 256, 128),
		CLIPS("write_burst=128", "exec 06; exec 02 data=" ZEROS_64, 64, 1),
		CLIPS("read_burst=16", "exec 03 read=40", 40, 32),
		CLIPS("read_burst=16", "exec 03 read=40 addr=8", 40, 1),
		CLIPS("command_bytes=7", "exec 13 read=40", 40, 2),
		CLIPS("command_bytes=7", "exec 0c read=40", 40, 1),
		CLIPS("command_bytes=7", "exec 0b read=40", 40, 40),
	};

	EACH(c, cases)
		contrast(c);
}

TEST(quirks_change_the_clock, ONCE)
{
	static const struct contrast cases[] = {
		{ "fixed_clock=1", "", "clock 40000000", "violations", "0", REFUSED },
		{ "fixed_clock=1", "", "clock 60000000; exec 04", "clock_hz", "60000000",
		  "50000000" },
		CLOCKS("ignores_clock=1", "exec 04", 50),
		CLOCKS("ignores_clock=1 bus.bus_hz=70000000", "exec 04", 70),
		CLOCKS("ignores_clock=2", "exec 04", 40),
		CLOCKS("ignores_clock=2", "exec 03 read=4", 50),
		CLOCKS("ignores_clock=2 bus.aligned_reads=1", "exec 03 read=3", 40),
		CLOCKS("halves_clock=1", "exec 04", 25),
		CLOCKS("slow_hz=5000000 bus.mapped_opcode=0x0b", "exec 03 read=4", 5),
		CLOCKS("slow_hz=5000000 bus.mapped_opcode=0x0b", "exec 0b read=4", 40),
		{ "ignores_clock=1", "clock_hz=100000000", "clock 50000000; exec 03 read=4",
		  "violations", "0", "1" },
	};

	EACH(c, cases)
		contrast(c);
}

TEST(quirks_change_what_is_sent_and_received, ONCE)
{
	static const struct contrast cases[] = {
		GARBLES("garbles_dual=1", "exec 3b read=4"),
		GARBLES("garbles_dual=1", "exec bb read=4"),
		SPARES("garbles_dual=1", "exec 6b read=4"),
		GARBLES("aligned_reads=1", "exec 6b read=4 addr=1"),
		SPARES("aligned_reads=1", "exec 6b read=4 addr=4"),
		SPARES("aligned_reads=1", "exec 0b read=4 addr=1"),
		SPARES("split_reads=1", "exec 0b read=4 addr=1"),
		SENDS("split_reads=4", "exec 0b read=18", "op_0b", 1, 5),
		SENDS("split_reads=4 bus.direct_mapping=2", "map 0b read=18", "op_0b", 1, 1),
		SENDS("narrow_writes=1", "exec 06; exec 38 data=00", "violations", 0, 1),
		SENDS("swallows_wren=1", "exec 06; exec 05 read=1", "reply", 42, 40),
		SENDS("swallows_wren=1", "exec 06; exec 20", "array_writes", 1, 1),
		SENDS("adds_wren=1", "exec 06; exec 02 data=00", "op_06", 1, 2),
		SENDS("adds_wren=1", "exec 06; exec 20", "op_06", 1, 1),
		{ "polls_itself=1", "part=mx25l25835e timing=maximum",
		  "exec 06; exec 02 data=00; send 05 read=1", "reply", "03", "00" },
		SENDS("polls_itself=1", "exec 06; exec 20; send 05 read=1", "reply", 43, 43),
		SENDS("polls_itself=2", "exec 06; exec 20; send 05 read=1", "reply", 43, 40),
	};

	EACH(c, cases)
		contrast(c);
}

TEST(dtr_is_absent_true_or_false, ONCE)
{
	STREQ(outcome(QE, "exec ed read=4", "data"), REFUSED);
	STREQ(outcome(QE "bus.dtr=1", "exec ed read=4", "data"), "right");
	STREQ(outcome(QE "bus.dtr=2", "exec ed read=4", "violations"), "1");
}

TEST(operation_has_its_own_clock, ONCE)
{
	static const struct contrast slower = {
		"per_op_clock=1", "", "exec 04 hz=10000000", "clock_hz", REFUSED, "10000000",
	};

	contrast(&slower);
}

TEST(own_polling_gives_up_on_a_stuck_chip, ONCE)
{
	struct chip *chip = bare("bus.polls_itself=1");
	double start;

	knob(chip, "stuck", 1);
	start = now();
	EQ(try_control(chip, "exec 06; exec 02 data=00"), -ETIMEDOUT);
	CHECK(now() - start > 0.5 && now() - start < 0.55);
}

TEST(each_profile_shows_its_habit, ONCE)
{
	static const struct contrast cases[] = {
		ALLOWS("controller=generic", "exec eb read=4"),
		REFUSES("controller=no-c0-c1-c8", "exec c8 read=1"),
		REFUSES("controller=no-5c", "exec 06; exec 5c"),
		REFUSES("controller=plain", "exec 3b read=4"),
		REFUSES("controller=plain-gpio-cs", "exec 3b read=4"),
		REFUSES("controller=aspeed-smc", "exec eb read=4"),
		CLOCKS("controller=ath79", "exec 0b read=4", 50),
		GARBLES("controller=bcm-qspi", "exec 3b read=4 addr=2"),
		SENDS("controller=cadence", "exec 06; exec 02 data=00", "op_06", 1, 2),
		SENDS("controller=cadence-socfpga", "exec 06; exec 02 data=00", "op_05", 0, 1),
		CLIPS("controller=fsl-qspi", "exec 06; exec 02 " PAGE, 256, 64),
		REFUSES("controller=hisi-sfc", "exec 13 read=4"),
		REFUSES("controller=intel", "exec 2b read=1"),
		GARBLES("controller=microchip", "exec 3b read=4"),
		REFUSES("controller=mtk-nor", "clock 49000000"),
		REFUSES("controller=mxic", "exec 3b read=4"),
		SENDS("controller=npcm-fiu", "exec 0b read=64", "op_0b", 1, 4),
		SENDS("controller=rpc-if", "exec 0b read=64", "op_0b", 1, 16),
		CLOCKS("controller=zynqmp-gqspi", "exec 04", 25),
	};
	const struct sim_profile *profile = sim_profiles;

	EACH(c, cases) {
		STREQ(strchr(c->odd, '=') + 1, profile++->name);
		contrast(c);
	}
	CHECK(!profile->name);
}
