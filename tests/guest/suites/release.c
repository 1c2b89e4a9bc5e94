// SPDX-License-Identifier: GPL-2.0
/*
 * What release 1.0.0 (commit 6208bb0) offered to programs, boards and scripts.
 * A later one may add ioctls, files, keys and lines, but change none of these.
 */

#include <stddef.h>
#include <sys/stat.h>

#include "test.h"

#define FIELD(type, field, offset, size)					\
	CHECK(offsetof(struct type, field) == (offset) &&			\
	      sizeof(((struct type *)NULL)->field) == (size))

#define CONFIGFS	"/sys/kernel/config/mxsim"

/* MIPS and PowerPC encode the direction of an ioctl in other bits than ARM and x86 do. */
static uint32_t as_on_arm(uint32_t command)
{
	uint32_t direction = _IOC_DIR(command);

	return (direction & _IOC_READ ? 1U << 31 : 0) | (direction & _IOC_WRITE ? 1U << 30 : 0) |
	       _IOC_SIZE(command) << 16 | _IOC_TYPE(command) << 8 | _IOC_NR(command);
}

TEST(ioctl_numbers_and_constants, ONCE)
{
	EQ(MXNOR_NAME_LEN, 0x10);
	EQ(MXNOR_PASSWORD_LEN, 0x8);

	EQ(MXNOR_FEATURE_OTP, 0x1);
	EQ(MXNOR_FEATURE_WPSEL, 0x2);
	EQ(MXNOR_FEATURE_TB, 0x4);
	EQ(MXNOR_FEATURE_SPB, 0x8);
	EQ(MXNOR_FEATURE_PASSWORD, 0x10);
	EQ(MXNOR_FEATURE_FREEZE_FOREVER, 0x20);
	EQ(MXNOR_FEATURE_FAST_BOOT, 0x40);
	EQ(MXNOR_FEATURE_FACTORY_MODE, 0x80);
	EQ(MXNOR_FEATURE_SRWD, 0x100);

	EQ(MXNOR_STATE_WPSEL, 0x1);
	EQ(MXNOR_STATE_TB, 0x2);
	EQ(MXNOR_STATE_SRWD, 0x4);
	EQ(MXNOR_STATE_QE, 0x8);
	EQ(MXNOR_STATE_OTP_LOCKED, 0x10);
	EQ(MXNOR_STATE_OTP_FACTORY_LOCKED, 0x20);
	EQ(MXNOR_STATE_FROZEN, 0x40);
	EQ(MXNOR_STATE_FROZEN_FOREVER, 0x80);
	EQ(MXNOR_STATE_SOLID_MODE, 0x100);
	EQ(MXNOR_STATE_PASSWORD_MODE, 0x200);
	EQ(MXNOR_STATE_FACTORY_MODE, 0x400);

	EQ(MXNOR_UNIT_BP, 0x1);
	EQ(MXNOR_UNIT_DPB, 0x2);
	EQ(MXNOR_UNIT_SPB, 0x4);

	EQ(MXNOR_KEY_WPSEL, 0x57505345);
	EQ(MXNOR_KEY_TB, 0x424f5454);
	EQ(MXNOR_KEY_SOLID_MODE, 0x534f4c49);
	EQ(MXNOR_KEY_PASSWORD_MODE, 0x50415353);
	EQ(MXNOR_KEY_FREEZE_FOREVER, 0x45564552);

	EQ(MXNOR_FAST_BOOT_OFF, 0x1);
	EQ(MXNOR_FAST_BOOT_DELAY, 0x6);
	EQ(MXNOR_FAST_BOOT_RESERVED, 0x8);
	EQ(MXNOR_FAST_BOOT_ADDRESS, 0xfffffff0);

	EQ(as_on_arm(MXNOR_GET_INFO), 0x80404da0);
	EQ(as_on_arm(MXNOR_GET_UNIT), 0xc0104da1);
	EQ(as_on_arm(MXNOR_GET_FAST_BOOT), 0x80104da2);
	EQ(as_on_arm(MXNOR_SET_SPB), 0x40104da3);
	EQ(as_on_arm(MXNOR_CLEAR_SPBS), 0x4da4);
	EQ(as_on_arm(MXNOR_FREEZE), 0x4da5);
	EQ(as_on_arm(MXNOR_UNLOCK), 0x40104da6);
	EQ(as_on_arm(MXNOR_SET_SRWD), 0x40104da7);
	EQ(as_on_arm(MXNOR_SET_FAST_BOOT), 0x40104da8);
	EQ(as_on_arm(MXNOR_ERASE_FAST_BOOT), 0x4da9);
	EQ(as_on_arm(MXNOR_FACTORY_MODE), 0x4daa);
	EQ(as_on_arm(MXNOR_SET_WPSEL), 0x40204dab);
	EQ(as_on_arm(MXNOR_SET_TB), 0x40204dac);
	EQ(as_on_arm(MXNOR_SOLID_MODE), 0x40204dad);
	EQ(as_on_arm(MXNOR_PASSWORD_MODE), 0x40304dae);
	EQ(as_on_arm(MXNOR_FREEZE_FOREVER), 0x40204daf);
}

/* The numbers above hold each size. Reserved words may come into use. */
TEST(structure_layouts, ONCE)
{
	FIELD(mxnor_info, part, 0, 16);
	FIELD(mxnor_info, read_mode, 16, 16);
	FIELD(mxnor_info, size, 32, 4);
	FIELD(mxnor_info, clock_hz, 36, 4);
	FIELD(mxnor_info, features, 40, 4);
	FIELD(mxnor_info, state, 44, 4);
	FIELD(mxnor_unit, offset, 0, 4);
	FIELD(mxnor_unit, length, 4, 4);
	FIELD(mxnor_unit, flags, 8, 4);
	FIELD(mxnor_range, offset, 0, 4);
	FIELD(mxnor_range, length, 4, 4);
	FIELD(mxnor_value, value, 0, 4);
	FIELD(mxnor_password, bytes, 0, 8);
	FIELD(mxnor_consent, part, 0, 16);
	FIELD(mxnor_consent, key, 16, 4);
	FIELD(mxnor_seal, consent, 0, 32);
	FIELD(mxnor_seal, password, 32, 16);
}

static unsigned int mode_of(const char *path)
{
	struct stat status;

	if (stat(path, &status))
		FAIL("%s is missing", path);

	return status.st_mode & 0777;
}

TEST(sysfs_files_and_device_node, ONCE)
{
	static const char *const files[][3] = {
		{ "protection", "block", "individual" },
		{ "tb", "top", "bottom" },
		{ "otp_lock", "none", "user" },
		{ "spb_freeze", "none", "frozen" },
		{ "spb_mode", "unselected", "password" },
		{ "read_mode", "1S-4S-4S", "1S-1S-1S" },
		{ "clock_hz", "50000000", "20000000" },
	};
	struct chip *fresh = chip_new(" ");
	struct chip *sealed = chip_new("security=0x82 config=0x0f lock_register=0xfffb %s",
				       "tx_wires=1 rx_wires=1 clock_hz=20000000");

	EACH(file, files) {
		const char *name = text("macronix/%s", (*file)[0]);

		context("%s", name);
		EQ(mode_of(text("/sys/bus/spi/devices/%s/%s", fresh->spi, name)), 0444);
		STREQ(sysfs(fresh, name), (*file)[1]);
		STREQ(sysfs(sealed, name), (*file)[2]);
	}
	EQ(mode_of(text("/dev/mxnor-%s", fresh->spi)), 0600);
}

TEST(module_parameter, ONCE)
{
	const char *path = "/sys/module/spi_nor/parameters/macronix_one_time";
	struct chip *chip;

	use_driver("stock");
	use_driver("ours");
	EQ(mode_of(path), 0644);
	STREQ(get("%s", path), "N");
	STREQ(get(PARTS_PARAMETER), "default");
	chip = chip_new(" ");
	EQ(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB), -EACCES);
	OK(put(path, "Y"));
	OK(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB));
	chip->one_time = 1;
}

static struct chip *with(const char *property, const char *board)
{
	chips_remove();
	context("%s", property);

	return chip_new("+%s %s", property, board);
}

/* chip_new() puts "macronix," before each but no-wp. */
TEST(properties, ONCE)
{
	struct mtd_info_user info;
	struct chip *chip;

	chip = with("drive-strength-ohms=45", "");
	EQ(state(chip, "config"), 3);
	chip = with("set-dummy-cycles", "bus.wide_dummy=1 clock_hz=166000000");
	STREQ(sysfs(chip, "macronix/clock_hz"), "166000000");
	chip = with("keep-clock", "part=mx25l25835e clock_hz=104000000");
	STREQ(sysfs(chip, "macronix/clock_hz"), "104000000");
	chip = with("no-memlock", "");
	EQ(lock(chip, 0, part->size), -EOPNOTSUPP);
	chip = with("no-wp", "");
	EQ(request(chip, MXNOR_SET_SRWD, &(struct mxnor_value){ .value = 1 }), -EOPNOTSUPP);
	chip = with("page-writesize", "");
	OK(ioctl(chip->fd, MEMGETINFO, &info));
	EQ(info.writesize, 256);
	chip = with("sleep-power-down", "");
	OK(system_sleep());
	STREQ(state_text(chip, "in_sleep"), "asleep");
	chip = with("idle-power-down-ms=1", "");
	usleep(100000);
	STREQ(state_text(chip, "boot_rom"), "asleep");
}

TEST(dtr_property, ONCE)
{
	need_dtr();
	STREQ(sysfs(with("dtr-read", "bus.dtr=1"), "macronix/read_mode"), "1S-4D-4D");
}

TEST(mxsim_script, ONCE)
{
	OK(sh("mxsim add lab kh25l25645g fill=1 data_wires=2 'partitions=boot:1M data:-'"));
	STREQ(get(CONFIGFS "/lab/cs0/part"), "kh25l25645g");
	STREQ(get(CONFIGFS "/lab/data_wires"), "2");
	OK(sh("mxsim power-cycle lab"));
	STREQ(get("/sys/class/mtd/%s/size", mtd_named("boot") + strlen("/dev/")), "1048576");
	OK(sh("mxsim remove lab"));
	CHECK(!exists(CONFIGFS "/lab"));
	EQ(sh("mxsim"), 2);
}
