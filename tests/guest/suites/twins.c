// SPDX-License-Identifier: GPL-2.0
/*
 * Chips that are not driven in full, side by side with the stock driver. Another maker's
 * hears the very same commands. One of Macronix's is at the basic level: it keeps its name,
 * geometry and read mode, and hears little that is new: reads of its ID, SFDP and registers,
 * the read on one wire that proves a wider one, and the 64 KiB erase.
 */

#include <glob.h>

#include "test.h"

struct seen {
	char *parameters, *trace, *level;
	bool opcodes[256], works;
};

static struct seen behaviour(const char *driver, const char *spec)
{
	const uint8_t *data = pattern(1, 600);
	struct seen seen = { "", "", "" };
	struct chip *chip;

	use_driver(driver);
	if (*driver == 'o')
		take_parts("mx25l512e");
	chip = chip_new("status=0x40 %s", spec);
	chip->may_violate = true;
	chip->one_time = *driver == 'o' ? 0 : -1;
	if (*chip->dev) {
		OK(sh("cd /sys/class/mtd/%s && cat name size erasesize writesize flags && %s && %s",
		      chip->dev + strlen("/dev/"),
		      text("grep -s . /sys/bus/spi/devices/%s/spi-nor/[jmp]*", chip->spi),
		      text(CORE_PARAMETERS, chip->spi)));
		seen.parameters = strdup(output);
		seen.level = strdup(sysfs(chip, "macronix/level"));

		knob(chip, "time_percent", 0);
		seen.works = !erase(chip, 0, 64 * K);
		seen.works &= !program(chip, 250, data, 600) && holds(chip, 250, data, 600);
		seen.works &= reads_true(chip, 0, K);
		is_locked(chip, 0, 64 * K);
		OK(system_sleep());
		unbind(chip);
	}
	seen.trace = strdup(trace(chip));
	for (const char *at = view(chip, "state"); (at = strstr(at, "\nop_")); at++)
		seen.opcodes[strtoul(at + strlen("\nop_"), NULL, 16)] = true;
	chips_remove();
	return seen;
}

/* Returns whether it can be erased, written and read. */
static bool at_the_basic_level(const char *spec)
{
	struct seen stock = behaviour("stock", spec), ours = behaviour("ours", spec);

	/*
	 * Some kernels' stock driver misaddresses a chip: Linux 6.18 sends four address bytes to
	 * MX25L25835E. No wide read can then be proven, so compare only what precedes the opcodes.
	 */
	if (!stock.works && *stock.parameters && *ours.parameters) {
		*strstr(stock.parameters, "\nopcodes") = '\0';
		*strstr(ours.parameters, "\nopcodes") = '\0';
	}
	/* Some kernels' stock driver knows no size for a chip without SFDP. */
	STREQ(ours.parameters, stock.parameters);
	STREQ(ours.level, *stock.parameters ? "basic" : "");
	CHECK(ours.works || !stock.works);
	CHECK(!ours.opcodes[0x35]);
	for (unsigned int opcode = 0; opcode < 256; opcode++)
		if (ours.opcodes[opcode] && !stock.opcodes[opcode])
			HAS("9f 5a 05 15 2b 0b 0c d8 dc", text("%02x", opcode));
	return ours.works;
}

/* Each file is named after the part that it was read from, up to any hyphen. */
TEST(real_chips_work_at_the_basic_level_wherever_stock_works, ONCE)
{
	static const struct {
		const char *part, *model;
	} without_a_model[] = {
		{ "mx25l25635e", "mx25l25635f" }, { "mx66l51235f", "mx25l51245g" },
	};
	glob_t found;
	unsigned int working = 0;

	if (glob("/twins/*.hex", 0, NULL, &found))
		skip("no read-outs of real chips; see TWIN_SFDP");

	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *sfdp = strdup(get("%s", found.gl_pathv[i]));
		const char *model = strrchr(found.gl_pathv[i], '/') + 1;

		model = strndup(model, strcspn(model, "-."));
		context("%s", model);
		/* That is the one part that is listed. */
		if (!strcmp(model, "mx25l512e"))
			continue;
		EACH(entry, without_a_model)
			model = strcmp(model, entry->part) ? model : entry->model;
		for (char *end; (end = strchr(sfdp, '\n'));)
			*end = ',';
		working += at_the_basic_level(strdup(text("part=%s tx_wires=1 sfdp=%s", model, sfdp)));
	}

	/* Some kernels' stock driver misaddresses a few, and the basic level then does too. */
	CHECK(working >= found.gl_pathc / 2);
}

TEST(chips_without_sfdp, ONCE)
{
	CHECK(at_the_basic_level("part=mx25l6405d tx_wires=1 rx_wires=1"));
	at_the_basic_level("part=mx25l12845e-no-sfdp tx_wires=1 rx_wires=1");
}

TEST(our_properties_do_nothing_at_the_basic_level, ONCE)
{
	at_the_basic_level("+idle-power-down-ms=1 +sleep-power-down +page-writesize +dtr-read");
}

/* Left in OTP mode, it would take the stock driver's next write into its OTP area. */
TEST(a_twin_is_brought_out_of_otp_and_4_byte_mode, ONCE)
{
	struct chip *chip = chip_new("status=0x40 id=c2201b");

	chip->may_violate = true;
	unbind(chip);
	control(chip, "power-cycle");
	send_raw(chip, "b7; b1");
	control(chip, "clear");
	OK(rebind(chip));
	STREQ(sysfs(chip, "macronix/level"), "basic");
	LOGGED("its SFDP is that of no known part");
	CHECK(sent(chip, 0xc1) && sent(chip, 0xe9));
	CHECK(strcmp(state_text(chip, "boot_rom"), "otp"));
}

TEST(another_maker, P25835E)
{
	struct seen stock = behaviour("stock", "id=ef4018"), ours = behaviour("ours", "id=ef4018");

	CHECK(*stock.parameters && !*ours.level);
	STREQ(ours.parameters, stock.parameters);
	STREQ(ours.trace, stock.trace);
}

TEST(an_unlisted_maker_with_sfdp, ONCE)
{
	static const char once_more[] = "9f wires=101 len=3 data=aa771a\n";
	const char *ours, *again;

	if (!kernel_from(6, 2))
		skip("this kernel has no generic SFDP entry");

	/* Fast boot looks like this too, so the ID is read once more. */
	ours = behaviour("ours", "id=aa771a").trace;
	again = strstr(ours, once_more);
	CHECK(again);
	STREQ(text("%.*s%s", (int)(again - ours), ours, again + strlen(once_more)),
	      behaviour("stock", "id=aa771a").trace);
}
