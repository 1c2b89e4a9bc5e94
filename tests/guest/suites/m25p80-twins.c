// SPDX-License-Identifier: GPL-2.0
/*
 * QEMU's models of other chips, two to a boot. A Macronix one gets the basic level, and
 * another maker's the stock driver. Either way it must look and work as on stock.
 */

#include "test.h"

#define TRACING		"/sys/kernel/tracing"

struct seen {
	char *parameters;
	const char *level;
	bool macronix;
	bool opcodes[256];
};

/* QEMU keeps no trace for the guest, so the opcodes are taken from spi-mem's operations. */
static bool start_tracing(void)
{
	if (exists("/64") ||
	    sh("grep -q tracefs /proc/mounts || mount -t tracefs none " TRACING) ||
	    !exists(TRACING "/kprobe_events"))
		return false;

	if (!exists(TRACING "/events/kprobes/op")) {
		OK(put(TRACING "/kprobe_events", "p:op spi_mem_exec_op opcode=+4(%r1):x8"));
		OK(put(TRACING "/events/kprobes/op/enable", "1"));
	}
	OK(sh("echo >" TRACING "/trace"));

	return true;
}

static void collect_opcodes(struct seen *seen)
{
	OK(sh("sed -n 's/.*opcode=//p' " TRACING "/trace | sort -u"));
	for (char *at = output; *at; at++)
		seen->opcodes[strtoul(at, &at, 16)] = true;
	CHECK(seen->opcodes[0x9f] && seen->opcodes[0x06]);
}

static void use_chip(const char *driver, const char *spi, struct seen *seen)
{
	struct chip chip = { 0 };
	uint8_t data[300];
	bool traced;

	use_driver(driver);
	strcpy(chip.spi, spi);
	traced = start_tracing();
	rebind(&chip);
	if (!*chip.dev)
		return;
	seen->level = strdup(sysfs(&chip, "macronix/level"));
	seen->macronix = !strncmp(sysfs(&chip, "spi-nor/jedec_id"), "c2", 2);

	OK(erase(&chip, 64 * K, 64 * K));
	OK(program(&chip, 64 * K + 1, pattern(*driver, sizeof(data)), sizeof(data)));
	OK(fetch(&chip, 64 * K + 1, data, sizeof(data)));
	CHECK(!memcmp(data, pattern(*driver, sizeof(data)), sizeof(data)));
	/* Only now: the basic level reads a blank chip on one wire. */
	seen->parameters = describe(&chip);
	detach(&chip);
	if (traced)
		collect_opcodes(seen);
}

/*
 * Reads of the ID, SFDP and registers; the exits from OTP and 4-byte mode, which would hide
 * SFDP; the reads on one wire that prove a wider one; and the 64 KiB erase.
 */
static bool basic_level_adds(unsigned int opcode)
{
	static const char added[] = "\x9f\x5a\x2b\x15\xc1\xe9\x03\x13\x0b\x0c\xd8\xdc";

	return memchr(added, opcode, strlen(added));
}

/* Where the clock is above a datasheet's limit for 03h, the basic level reads with 0Bh. */
static void allow_fast_read(char *stock, const char *ours)
{
	static const char slow[] = " read\t\t0x03\n  dummy cycles\t0";
	static const char fast[] = " read\t\t0x0b\n  dummy cycles\t8";
	char *at = strstr(stock, slow);

	if (at && strstr(ours, fast))
		memcpy(at, fast, strlen(fast));
}

static void same_as_stock(const char *spi)
{
	struct seen stock = { 0 }, ours = { 0 };

	use_chip("stock", spi, &stock);
	use_chip("ours", spi, &ours);
	if (!stock.parameters)
		skip("this kernel's stock driver cannot probe QEMU's model");
	CHECK(ours.parameters);

	if (ours.macronix)
		allow_fast_read(stock.parameters, ours.parameters);
	STREQ(ours.parameters, stock.parameters);
	STREQ(ours.level, ours.macronix ? "basic" : "");
	for (unsigned int opcode = 0; opcode < 256; opcode++) {
		context("opcode %02Xh", opcode);
		if (!ours.macronix)
			EQ(ours.opcodes[opcode], stock.opcodes[opcode]);
		else if (ours.opcodes[opcode])
			CHECK(opcode != 0x35 && (stock.opcodes[opcode] || basic_level_adds(opcode)));
	}
}

TEST(first_chip_is_as_on_stock, ONCE)
{
	same_as_stock("spi0.0");
}

TEST(second_chip_is_as_on_stock, ONCE)
{
	same_as_stock("spi1.0");
}
