// SPDX-License-Identifier: GPL-2.0
/* Unbinding a device that is in use. The plan boots these with poisoned slabs. */

#include "test.h"

static void expect_errors(struct chip *held)
{
	struct mtd_info_user info;
	uint8_t byte;

	EQ(fetch(held, 0, &byte, 1), -ENODEV);
	EQ(program(held, 0, "x", 1), -ENODEV);
	EQ(erase(held, 0, 64 * K), -ENODEV);
	OK(ioctl(held->fd, MEMGETINFO, &info));
	EQ(info.type, MTD_NORFLASH);
	OK(sh("cat /proc/mtd"));
}

TEST(field_13_open_across_unbind, ONCE)
{
	/* The last is a chip that keeps the stock entry: the bug is the core's. */
	static const char *const specs[] = {
		"", "partitions=boot:1M,data:-", "part=mx25l25835e id=ef4018 tx_wires=1 rx_wires=1",
	};

	EACH(spec, specs) {
		struct chip *chip = chip_new("%s", *spec);
		const char *device = strstr(*spec, "data") ? mtd_named("data") : chip->dev;
		struct chip held = { .fd = open(device, O_RDWR) };

		context("%s", *spec);
		chip->may_violate = true;
		unbind(chip);
		expect_errors(&held);

		/* The old device stays dead beside a new one, and without its controller. */
		OK(rebind(chip));
		expect_errors(&held);
		OK(system_sleep());
		/* Older kernels warn if an MTD device outlives the SPI device itself. */
		if (kernel_from(6, 9))
			chips_remove();
		expect_errors(&held);
		OK(close(held.fd));
		chips_remove();
		usleep(100000);
		CHECK(!strstr(get("/proc/mtd"), "mtd0"));
	}
}

static void *read_the_block(void *chip)
{
	uint8_t data[16];
	int ret = fetch(chip, 0, data, sizeof(data));

	CHECK(ret ? ret == -ENODEV : data[0] == 0xff);

	return NULL;
}

TEST(with_an_erase_running_and_readers_waiting, ALL)
{
	struct chip *chip = chip_new(" ");
	struct chip held = *chip;
	struct eraser eraser;
	pthread_t readers[3];

	held.fd = dup(chip->fd);
	erase_start(&eraser, &held, 0, 64 * K);
	EACH(reader, readers)
		OK(pthread_create(reader, NULL, read_the_block, &held));
	usleep(1000);

	unbind(chip);
	OK(erase_finish(&eraser));
	EACH(reader, readers)
		OK(pthread_join(*reader, NULL));
	expect_errors(&held);
	OK(close(held.fd));
	CHECK(blank(chip, 0, 64 * K));
}

/* The kernel numbers its directory entries in the order in which it makes them. */
TEST(our_interfaces_come_after_the_mtd_device, ONCE)
{
	struct chip *chip = chip_new(" ");
	unsigned long long mtd, files, device;

	OK(sh("cd /sys/bus/spi/devices/%s && stat -c %%i mtd/%s macronix misc", chip->spi,
	      chip->dev + strlen("/dev/")));
	CHECK(sscanf(output, "%llu %llu %llu", &mtd, &files, &device) == 3);
	CHECK(mtd < files && mtd < device);
}
