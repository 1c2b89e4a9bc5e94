// SPDX-License-Identifier: GPL-2.0
/* The secured OTP area. */

#include "test.h"

TEST(mtd_utils_write_dump_and_lock, HAS_OTP)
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

TEST(each_die_has_its_own, HAS_OTP | HAS_TWO_DIES)
{
	struct chip *die = chip_new(" | ");

	OK(otp_write(&die[0], 0, "zero", 4));
	OK(otp_lock(&die[0], 0, 512));
	OK(otp_write(&die[1], 0, "one!", 4));
	CHECK(!memcmp(otp_cells(&die[0]), "zero", 4) && !memcmp(otp_cells(&die[1]), "one!", 4));
	die[0].one_time = 2;
	die[1].one_time = 1;
}

TEST(bounds_and_partial_locks, HAS_OTP)
{
	struct chip *chip = chip_new(" ");
	uint8_t data[32];

	EQ(otp_lock(chip, 0, 256), -EINVAL);
	EQ(otp_lock(chip, 256, 256), -EINVAL);
	EQ(otp_lock(chip, 0, 2 * part->otp_size), -EINVAL);
	EQ(otp_write(chip, part->otp_size, "x", 1), -ENOSPC);
	EQ(otp_read(chip, MTD_OTP_USER, part->otp_size - 12, data, sizeof(data)), -ENODATA);
}

TEST(small_transfers, HAS_OTP)
{
	struct chip *chip = chip_new("bus.max_transfer=60");
	uint8_t data[512];

	OK(otp_write(chip, 0, pattern(2, 512), 512));
	OK(otp_read(chip, MTD_OTP_USER, 0, data, 512));
	CHECK(!memcmp(data, pattern(2, 512), 512) && !memcmp(data, otp_cells(chip), 512));
	chip->one_time = 10;
}

TEST(a_rewrite_is_free_and_a_conflict_burns_nothing, HAS_OTP)
{
	struct chip *chip = chip_new(" ");
	uint8_t data[400];

	OK(otp_write(chip, 300, "SN-1", 4));
	OK(otp_write(chip, 300, "SN-1", 4));
	memset(data, 0, sizeof(data));
	memcpy(data + 300, "SN-2", 4);
	EQ(otp_write(chip, 0, data, sizeof(data)), -EEXIST);
	LOGGED("OTP byte 0x12f is 31h and cannot become 32h");
	EQ(otp_cells(chip)[0], 0xff);

	memset(data, 0xff, sizeof(data));
	data[399] = 0;
	OK(otp_write(chip, 0, data, sizeof(data)));
	chip->one_time = 2;
}

TEST(failures_are_errors, HAS_OTP)
{
	struct chip *chip = chip_new(" ");

	knob(chip, "fail_program", 1);
	EQ(otp_write(chip, 0, pattern(1, 64), 64), -EIO);
	STREQ(state_text(chip, "boot_rom"), "ok");
	exercise(chip, 0);
	knob(chip, "ignore_opcode", 0x02);
	EQ(otp_write(chip, 100, "x", 1), -EIO);
	knob(chip, "ignore_opcode", 0x2f);
	EQ(otp_lock(chip, 0, 512), -EIO);
	chip->one_time = 1;
}

TEST(factory_serial_number, HAS_OTP)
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

TEST(field_10_locked_area_and_failed_transfer, HAS_OTP)
{
	struct chip *chip = chip_new(" ");
	const uint8_t *array = cells(chip, 0, 512);
	uint8_t byte;

	/* The bus dies in mid-write, and stays dead for every try at C1h. */
	OK(otp_read(chip, MTD_OTP_USER, 0, &byte, 1));
	knob(chip, "fail_transfer", 7);
	knob(chip, "fail_repeat", 1000);
	EQ(otp_write(chip, 0, "first", 5), -EIO);
	STREQ(state_text(chip, "boot_rom"), "otp");
	EQ(program(chip, 0, "array", 5), -EIO);
	knob(chip, "fail_transfer", 0);
	CHECK(reads_true(chip, 0, 512));

	OK(otp_write(chip, 0, "first", 5));
	OK(otp_lock(chip, 0, 512));
	EQ(otp_write(chip, 16, "second", 6), -EROFS);
	EQ(otp_cells(chip)[16], 0xff);
	STREQ(state_text(chip, "boot_rom"), "ok");
	CHECK(holds(chip, 0, array, 512));
	chip->one_time = 2;
}
