// SPDX-License-Identifier: GPL-2.0
/* MX25L25835E as one device, through the kernel's own concatenation. */

#include "test.h"

TEST(two_dies_make_32_mib, HAS_TWO_DIES)
{
	struct chip *die, joined = { 0 };
	const uint8_t *data;

	if (!kernel_from(7, 3))
		skip("joining from the device tree came with Linux 7.3");

	die = chip_new("bus.of_node=/mx25l25835e-joined | fill=2");
	joined.fd = open(mtd_named("low-high-concat"), O_RDWR);
	EQ(lseek(joined.fd, 0, SEEK_END), 32 * M);

	data = pattern(1, 600);
	OK(erase(&joined, 16 * M - 4 * K, 8 * K));
	OK(program(&joined, 16 * M - 300, data, 600));
	CHECK(holds(&die[0], 16 * M - 300, data, 300));
	CHECK(holds(&die[1], 0, data + 300, 300));

	OK(lock(&joined, 16 * M, 16 * M));
	EQ(program(&joined, 20 * M, "x", 1), -EROFS);
	CHECK(!strchr(locks(&die[0]), 'p'));
	close(joined.fd);
}
