// SPDX-License-Identifier: GPL-2.0
/* QEMU's models of other chips, two to a boot: ours and stock must agree. */

#include "test.h"

static char *parameters(const char *driver, const char *spi)
{
	struct chip chip = { 0 };
	uint8_t data[300];
	char *seen;

	use_driver(driver);
	strcpy(chip.spi, spi);
	attach(&chip);
	/* The stock 7.3 fails with EIO on some of these models; then so must ours. */
	if (!*chip.dev && kernel_from(7, 3)) {
		printf("# %s does not probe it\n", driver);
		return "no device";
	}
	seen = describe(&chip);

	OK(erase(&chip, 64 * K, 64 * K));
	OK(program(&chip, 64 * K + 1, pattern(*driver, sizeof(data)), sizeof(data)));
	OK(fetch(&chip, 64 * K + 1, data, sizeof(data)));
	CHECK(!memcmp(data, pattern(*driver, sizeof(data)), sizeof(data)));
	detach(&chip);

	return seen;
}

TEST(first_chip_is_as_on_stock, ONCE)
{
	STREQ(parameters("ours", "spi0.0"), parameters("stock", "spi0.0"));
}

TEST(second_chip_is_as_on_stock, ONCE)
{
	STREQ(parameters("ours", "spi1.0"), parameters("stock", "spi1.0"));
}
