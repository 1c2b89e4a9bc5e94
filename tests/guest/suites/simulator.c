// SPDX-License-Identifier: GPL-2.0
/* What the mxsim module adds to the models: configfs, debugfs, an SPI host, GPIOs, real time. */

#include <limits.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "bare.h"

#define CONFIG		"/sys/kernel/config/mxsim"
#define QE		"status=0x40 "

TEST(configfs_refuses_nonsense_and_live_edits, ONCE)
{
	static const char *const bad[] = {
		"nosuchpart", "mx25l512e timing=slow", "mx25l512e sfdp=5346x", "mx25l512e id=c2201900",
		"mx25l512e chip_select=4", "mx25l512e properties=a=b", "mx25l512e partitions=boot",
		"mx25l512e of_node=/nowhere", "mx25l512e colour=red", "mx25l25835e chip_select=0",
		"mx25l512e pins=12",
	};

	EACH(spec, bad) {
		context("%s", *spec);
		CHECK(sh("mxsim add bad %s", *spec));
		CHECK(!exists("/sys/kernel/config/mxsim/bad"));
	}

	OK(sh("mxsim add good mx25l25835e && mxsim power-cycle good && grep -c spi /proc/mtd"));
	STREQ(output, "2\n");
	EQ(put("/sys/kernel/config/mxsim/good/cs0/fill", "2"), -EBUSY);
	CHECK(mkdir("/sys/kernel/config/mxsim/good/cs2", 0755) && errno == EBUSY);
	EQ(put("/sys/kernel/debug/mxsim/good/cs0/control", "send zz"), -EINVAL);
	OK(sh("mxsim remove good"));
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

	OK(sh("mxsim controllers"));
	HAS(output, "generic\nno-c0-c1-c8\n");
	OK(sh("mxsim add lab mx25l25835e bind=0 controller=mtk-nor"));
	STREQ(get(CONFIG "/lab/fixed_clock"), "1");
}

TEST(debugfs_has_the_knobs_and_the_views, ONCE)
{
	struct chip *chip = bare("bus.stuck_byte=0x55 | part=none");

	STREQ(reply_to(chip, "exec 9f read=3"), "555555");
	HAS(trace(chip), "9f wires=101 len=3");
	knob(chip, "stuck_byte", 256);
	STREQ(reply_to(chip, "exec 9f read=3"), part->jedec_id);
	EQ(knob_left(&chip[1], "stuck_byte"), 0x55);
	STREQ(get(CONFIG "/%s/cs0/millivolts", chip->bus), "3300");
}

TEST(quirks_reach_the_spi_core, ONCE)
{
	struct chip *chip = bare(QE "bus.max_transfer=100 bus.send_wires=1 bus.fixed_clock=1");

	EQ(try_control(chip, "exec eb read=4"), -EOPNOTSUPP);
	EQ(try_control(chip, "clock 40000000"), -EINVAL);
	control(chip, "exec 6b read=256");
	EQ(state(chip, "exec_len"), 100);

	chip = bare("bus.direct_mapping=1");
	control(chip, "map 0b read=18");
	EQ(sent(chip, 0x0b), 2);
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

TEST(supply_reports_its_voltage, ONCE)
{
	struct chip *chip = bare("vcc_supply=1 millivolts=2850 | bind=0 vcc_supply=1");

	OK(sh("cd $(dirname $(grep -l %s-vcc /sys/class/regulator/*/name)) && cat microvolts",
	      chip->spi));
	STREQ(output, "2850000\n");
	HAS(get("/sys/kernel/debug/regulator/supply_map"), text("-vcc -> %s.vcc", chip->spi));
}

/* The core of any spi-nor pulses RESET# as it probes, before its first command. */
static void pulse_reset(struct chip *chip)
{
	if (!kernel_from(6, 2))
		skip("this kernel's core does not use reset-gpios");
	use_driver("stock");
	OK(put(text("/sys/bus/spi/devices/%s/driver_override", chip->spi), "spi-nor"));
	knob(chip, "fail_transfer", 1);
	knob(chip, "fail_repeat", 100);
	CHECK(rebind(chip));
}

TEST(reset_gpio_reaches_the_chip, ONCE)
{
	struct chip *chip = bare("reset_gpio=1");

	pulse_reset(chip);
	EQ(state(chip, "resets"), 1);
}
