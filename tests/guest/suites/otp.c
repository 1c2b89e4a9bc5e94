// SPDX-License-Identifier: GPL-2.0
/* The OTP area through MTD and nvmem. */

#include "test.h"

TEST(mtd_utils_write_dump_and_lock, HAS_OTP | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("bus.direct_mapping=1");
	const uint8_t *array = cells(chip, 0, 512), *data = pattern(1, 200);

	OK(sh("/usr/sbin/flash_otp_info -u %s", chip->dev));
	HAS(output, "offset = 0x0000  size = 512 bytes  [unlocked]");
	save("/tmp/data", data, 200);
	OK(sh("/usr/sbin/flash_otp_write -u %s 160 <data", chip->dev));
	CHECK(!memcmp(otp_cells(chip) + 160, data, 200));
	OK(sh("/usr/sbin/flash_otp_dump -u %s", chip->dev));
	HAS(output, text("0x00a0: %02x %02x", data[0], data[1]));
	HAS(output, "0x01f0: ff");

	OK(sh("echo y | /usr/sbin/flash_otp_lock -u %s 0 512", chip->dev));
	EQ(state(chip, "security"), 0x02);
	OK(sh("/usr/sbin/flash_otp_info -u %s", chip->dev));
	HAS(output, "[locked]");
	OK(otp_lock(chip, 0, 512));
	chip->one_time = 3;
	CHECK(holds(chip, 0, array, 512) && reads_true(chip, 0, 512));
}

TEST(absent_on_the_smallest_part, WITHOUT(HAS_OTP))
{
	uint8_t byte;

	EQ(otp_read(chip_new(" "), MTD_OTP_USER, 0, &byte, 1), -EOPNOTSUPP);
}

TEST(bounds_and_partial_locks, HAS_OTP | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new(" ");
	uint8_t data[32];

	EQ(otp_lock(chip, 0, 256), -EINVAL);
	EQ(otp_lock(chip, 256, 256), -EINVAL);
	EQ(otp_lock(chip, 0, 2 * part->otp_size), -EINVAL);
	EQ(otp_write(chip, part->otp_size, "x", 1), -ENOSPC);
	EQ(otp_read(chip, MTD_OTP_USER, part->otp_size - 12, data, sizeof(data)), -ENODATA);
}

TEST(factory_serial_number, HAS_OTP | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new(" ");
	/* Some datasheets only say in which row it is. */
	unsigned int len = is(HAS_PROGRAM_IN_SUSPEND | HAS_3_VOLTS) ? 512 : 16;
	unsigned int start = part->otp_size - 512;
	uint8_t serial[513];

	EQ(otp_read(chip, MTD_OTP_FACTORY, 0, serial, 1), -ENODATA);
	CHECK(sh("ls /sys/bus/nvmem/devices | grep factory-otp"));
	chips_remove();

	chip = chip_new("security=1");
	STREQ(sysfs(chip, "macronix/otp_lock"), "factory");
	OK(sh("/usr/sbin/flash_otp_info -f %s", chip->dev));
	HAS(output, text("size = %u bytes  [locked]", len));
	OK(otp_read(chip, MTD_OTP_FACTORY, 0, serial, len));
	CHECK(!memcmp(serial, otp_cells(chip) + start, len));
	EQ(otp_read(chip, MTD_OTP_FACTORY, 0, serial, len + 1), -ENODATA);
	EQ(otp_write(chip, start + 100, "x", 1), -EROFS);

	save("/tmp/area", otp_cells(chip), part->otp_size);
	save("/tmp/serial", serial, len);
	OK(sh("cmp area /sys/bus/nvmem/devices/*user-otp*/nvmem"));
	OK(sh("cmp serial /sys/bus/nvmem/devices/*factory-otp*/nvmem"));
}
