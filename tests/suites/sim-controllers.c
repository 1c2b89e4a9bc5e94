// SPDX-License-Identifier: GPL-2.0
/* The simulator's controller: each quirk by itself, then each profile. */

#include <limits.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "bare.h"

#define CONFIG		"/sys/kernel/config/mxsim"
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
		SENDS("direct_mapping=1", "map 0b read=18", "op_0b", 1, 2),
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
	need_dtr();
	STREQ(outcome(QE, "exec ed read=4", "data"), REFUSED);
	STREQ(outcome(QE "bus.dtr=1", "exec ed read=4", "data"), "right");
	STREQ(outcome(QE "bus.dtr=2", "exec ed read=4", "violations"), "1");
}

TEST(operation_has_its_own_clock, ONCE)
{
	static const struct contrast slower = {
		"per_op_clock=1", "", "exec 04 hz=10000000", "clock_hz", REFUSED, "10000000",
	};

	if (!strcmp(outcome("", "exec 04 hz=50000000", "violations"), REFUSED))
		skip("this kernel's operations have no clock of their own");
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

/* The plan also runs this with highres=off. */
TEST(bus_time_is_true, ONCE)
{
	static const struct {
		const char *spec, *command;
		long us;
	} cases[] = {
		{ "", "03 read=1246", 200 },
		{ "", "03 read=62496", 10000 },
		{ "bus.command_ns=300000", "03 read=1246", 500 },
		{ "bus.command_ns=50000 bus.split_reads=125", "03 read=1250", 706 },
		{ "bus.controller=ath79", "03 read=1246", 2000 },
		{ "bus.controller=plain", "03 read=1246", 200 },
	};

	EACH(c, cases) {
		struct chip *chip = bare(text("fill=0 %s", c->spec));
		long us = LONG_MAX;

		/* Whatever else the kernel does can only add time. */
		for (int i = 0; i < 3; i++) {
			control(chip, text("exec %s", c->command));
			us = MIN(us, state(chip, "exec_ns") / 1000);
		}
		context("%s %s: %ld us", c->spec, c->command, us);
		CHECK(us >= c->us - 1 && us < c->us + (scaled(100) < 100 ? 1500 : 150));
		chips_remove();
	}
}

TEST(plain_bytes_are_split_as_the_chip_would, ONCE)
{
	static const char *const kinds[] = { "bus.plain=1", "bus.gpio_cs=1" };

	EACH(kind, kinds) {
		struct chip *chip = bare(text(QE "%s | bind=0 part=mx25l512e", *kind));

		context("%s", *kind);
		STREQ(reply_to(&chip[1], "exec 9f read=3"), "c22010");
		STREQ(reply_to(chip, "exec ec read=4 addr=1000001"),
		      hex(cells(chip, 16 * M + 1, 4)));
		control(chip, "exec 06; exec 21 addr=1000000; finish");
		control(chip, "exec 06; exec 3e data=a1a2a3a4 addr=1000001; finish");
		STREQ(hex(cells(chip, 16 * M + 1, 4)), "a1a2a3a4");

		/* The chip takes the first data byte for the end of the address. */
		control(chip, "exec b7; exec 06; exec 02 data=10b1 addr=10000 addr_bytes=3");
		control(chip, "finish");
		EQ(cells(chip, 16 * M + 16, 1)[0], 0xb1);

		knob(chip, "fail_transfer", 1);
		EQ(try_control(chip, "exec 06"), -EIO);
		chips_remove();
	}
}

TEST(gpio_chip_select_is_a_real_gpio, ONCE)
{
	bare("bus.controller=plain");
	CHECK(!strstr(get("/sys/kernel/debug/gpio"), "mxsim"));
	bare("bus.controller=plain-gpio-cs");
	HAS(get("/sys/kernel/debug/gpio"), "mxsim");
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
	const char *names = "";

	EACH(c, cases)
		names = text("%s%s\n", names, strchr(c->odd, '=') + 1);
	OK(sh("mxsim controllers"));
	STREQ(output, names);
	EACH(c, cases)
		contrast(c);
}

/* Each profile stands for boards that work today. */
TEST(stock_works_on_every_profile, P512E)
{
	char *name, *names = strdup(get(CONFIG "/controllers"));
	const uint8_t *data = pattern(1, 300);
	uint8_t back[300];

	use_driver("stock");
	while ((name = strsep(&names, "\n"))) {
		struct chip *chip = chip_new("tx_wires=1 rx_wires=1 bus.controller=%s", name);

		context("%s", name);
		OK(erase(chip, 0, 4 * K));
		OK(program(chip, 201, data, sizeof(back)));
		OK(fetch(chip, 201, back, sizeof(back)));
		CHECK(holds(chip, 201, data, sizeof(back)) && !memcmp(back, data, sizeof(back)));
		/* Stock ends with commands that this part lacks. */
		chip->may_violate = true;
		chips_remove();
	}
}

TEST(quirks_override_a_profile_in_any_order, ONCE)
{
	OK(mkdir(CONFIG "/mix", 0755));
	OK(put(CONFIG "/mix/split_reads", "8"));
	OK(put(CONFIG "/mix/controller", "mtk-nor"));
	OK(put(CONFIG "/mix/controller", "rpc-if"));
	OK(put(CONFIG "/mix/garbles_dual", "0"));
	OK(sh("cd " CONFIG "/mix; cat controller split_reads garbles_dual quad_only fixed_clock"));
	STREQ(output, "rpc-if\n8\n0\n1\n0\n");

	EQ(put(CONFIG "/mix/controller", "nosuch"), -EINVAL);
	OK(put(CONFIG "/mix/refuse_opcodes", "c0 zz"));
	EQ(put(CONFIG "/mix/live", "1"), -EINVAL);
	OK(put(CONFIG "/mix/refuse_opcodes", "c0"));
	OK(put(CONFIG "/mix/live", "1"));
	EQ(put(CONFIG "/mix/controller", "intel"), -EBUSY);

	OK(sh("mxsim add lab mx25l25835e bind=0 controller=mtk-nor"));
	STREQ(get(CONFIG "/lab/fixed_clock"), "1");
}
