// SPDX-License-Identifier: GPL-2.0
/* Failing allocations, on kernels that can inject them. */

#include "test.h"

#define FAILSLAB	"/sys/kernel/debug/failslab/"

static int countdown;

static void need_injection(void)
{
	if (put(FAILSLAB "ignore-gfp-wait", "N") || put(FAILSLAB "verbose", "0"))
		skip("this kernel has no fault injection; 'make test-debug' has");
	countdown = open("/proc/thread-self/fail-nth", O_RDWR);
}

static void fail_nth(unsigned int n)
{
	const char *number = text("%u", n);

	CHECK(write(countdown, number, strlen(number)) > 0);
}

/* Ends the injection, and returns how many allocations it had still to go. */
static unsigned int left(void)
{
	char number[16] = "";

	CHECK(pread(countdown, number, sizeof(number) - 1, 0) > 0);
	fail_nth(0);

	return atoi(number);
}

TEST(each_one_in_a_probe, ONCE)
{
	int bind = open("/sys/bus/spi/drivers/spi-nor/bind", O_WRONLY);
	struct chip *chip;
	unsigned int n;
	bool bound;

	need_injection();
	if (!kernel_from(6, 12))
		skip("this kernel's driver core warns when it cannot add a driver's sysfs group");
	chip = chip_new("bus.dtr=1 +dtr-read clock_hz=100000000 +idle-power-down-ms=1000");
	for (n = 1;; n++) {
		context("allocation %u", n);
		unbind(chip);
		fail_nth(n);
		bound = write(bind, chip->spi, strlen(chip->spi)) > 0;
		if (left())
			break;

		attach(chip);
		if (!bound)
			STREQ(state_text(chip, "boot_rom"), "ok");
		else if (chip->fd >= 0)
			CHECK(reads_true(chip, 20 * M, 256));
	}
	CHECK(bound && n > 10);
	printf("# %u allocations\n", n - 1);
}

static unsigned int allocations(struct chip *chip, int op, uint32_t len)
{
	uint8_t *data = pattern(1, len);

	fail_nth(1000);
	OK(op == 0 ? erase(chip, 0, len) : op == 1 ? program(chip, 0, data, len) :
						     fetch(chip, 0, data, len));

	return 1000 - left();
}

/* mtdchar makes one itself, as it does for an empty erase that never reaches us. */
TEST(none_in_read_program_or_erase, ALL)
{
	struct chip *chip;

	need_injection();
	chip = chip_new("fill=0");
	/*
	 * The simulator allocates when it first stores a sector. So does the SPI core,
	 * once, when the first varied data proves a read mode and the driver maps it.
	 */
	OK(erase(chip, 0, 4 * K));
	OK(program(chip, 0, pattern(2, 4 * K), 4 * K));
	CHECK(reads_true(chip, 0, 4 * K));
	for (int op = 2; op >= 0; op--)
		EQ(allocations(chip, op, 4 * K), allocations(chip, 0, 0));
}
