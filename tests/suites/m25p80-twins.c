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
	if (!*chip.dev)
		return "";
	seen = describe(&chip);

	OK(erase(&chip, 64 * K, 64 * K));
	OK(program(&chip, 64 * K + 1, pattern(*driver, sizeof(data)), sizeof(data)));
	OK(fetch(&chip, 64 * K + 1, data, sizeof(data)));
	CHECK(!memcmp(data, pattern(*driver, sizeof(data)), sizeof(data)));
	detach(&chip);

	return seen;
}

static void same_as_stock(const char *spi)
{
	const char *stock = parameters("stock", spi);

	STREQ(parameters("ours", spi), stock);
	if (!*stock)
		skip("this kernel's stock driver cannot probe QEMU's model, and neither can ours");
}

TEST(first_chip_is_as_on_stock, ONCE)
{
	same_as_stock("spi0.0");
}

TEST(second_chip_is_as_on_stock, ONCE)
{
	same_as_stock("spi1.0");
}
