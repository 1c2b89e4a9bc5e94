// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's Cadence driver, on QEMU's model of that controller. The model
 * sends no dummy clocks; modules/ospi_dummy.c makes up for that, here and
 * when the m25p80 suite runs on this board.
 */

#include "test.h"

static struct chip chip = { .spi = "spi0.0" };

/* What a probe makes of the chip, and whether it then reads what it wrote. */
static const char *outcome(const char *driver)
{
	const uint8_t *data = pattern(*driver, 3000);
	uint8_t got[3000];
	const char *seen;
	bool right;

	use_driver(driver);
	attach(&chip);
	if (!*chip.dev)
		return "no device";
	right = !erase(&chip, M, 4 * K) && !program(&chip, M + 1, data, sizeof(got)) &&
		!fetch(&chip, M + 1, got, sizeof(got)) && !memcmp(got, data, sizeof(got));
	seen = text("%s, %s SFDP, %s data",
		    !strcmp(sysfs(&chip, "macronix/level"), "full") ? "ours" : "stock",
		    *sysfs(&chip, "spi-nor/sfdp") ? "with" : "no", right ? "right" : "wrong");
	detach(&chip);

	return seen;
}

/* Should this fail on a later QEMU, the module is no longer needed. */
TEST(qemu_alone_fails_stock_and_ours_alike, P1G45G)
{
	HAS(get("/proc/modules"), "spi_cadence_quadspi");
	STREQ(outcome("stock"), "stock, no SFDP, wrong data");
	STREQ(outcome("ours"), "stock, no SFDP, wrong data");
}

TEST(with_dummy_clocks_both_work, P1G45G)
{
	OK(sh("insmod /modules/ospi_dummy.ko"));
	STREQ(outcome("stock"), "stock, with SFDP, right data");
	STREQ(outcome("ours"), "ours, with SFDP, right data");
}
