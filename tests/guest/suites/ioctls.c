// SPDX-License-Identifier: GPL-2.0
/*
 * The character device, and each guard by itself.
 * The host's suite "sealing" has the chip's side.
 */

#include <linux/capability.h>
#include <sys/syscall.h>

#include "test.h"

#define PASSWORD	"\x01\x23\x45\x67\x89\xab\xcd\xef"
#define WRONG		"\x01\x23\x45\x67\x89\xab\xcd\xee"

static const struct change {
	unsigned long command;
	uint64_t parts;
	uint32_t key;
	bool takes_range;
} changes[] = {
	{ MXNOR_SET_SPB, HAS_SPB, .takes_range = true },
	{ MXNOR_CLEAR_SPBS, HAS_SPB },
	{ MXNOR_FREEZE, HAS_FREEZE },
	{ MXNOR_UNLOCK, HAS_PASSWORD },
	{ MXNOR_SET_SRWD, ALL },
	{ MXNOR_SET_FAST_BOOT, HAS_FAST_BOOT },
	{ MXNOR_ERASE_FAST_BOOT, HAS_FAST_BOOT },
	{ MXNOR_FACTORY_MODE, HAS_FACTORY_MODE },
	{ MXNOR_SET_WPSEL, HAS_WPSEL, MXNOR_KEY_WPSEL },
	{ MXNOR_SET_TB, HAS_CONFIG, MXNOR_KEY_TB },
	{ MXNOR_SOLID_MODE, HAS_PASSWORD, MXNOR_KEY_SOLID_MODE },
	{ MXNOR_PASSWORD_MODE, HAS_PASSWORD, MXNOR_KEY_PASSWORD_MODE },
	{ MXNOR_FREEZE_FOREVER, HAS_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER },
	{ MXNOR_END_FACTORY_MODE, HAS_FACTORY_MODE },
	{ MXNOR_SET_SPB_ON_CLOSE, HAS_SPB, .takes_range = true },
	{ MXNOR_LOCK_RANGE, ALL, .takes_range = true },
	{ MXNOR_UNLOCK_RANGE, ALL, .takes_range = true },
	{ MXNOR_UNLOCK_UNTIL_CLOSE, ALL, .takes_range = true },
	{ MXNOR_ERASE, ALL, .takes_range = true },
	{ MXNOR_PROGRAM, ALL, .takes_range = true },
};

union arg {
	struct mxnor_range range;
	struct mxnor_data data;
	struct mxnor_value value;
	struct mxnor_seal seal;
	uint32_t words[sizeof(struct mxnor_data) / 4];
};

static union arg valid(const struct change *change)
{
	union arg arg;

	memset(&arg, 0, sizeof(arg));
	if (change->key)
		arg.seal.consent = consent(change->key);
	else if (change->takes_range)
		arg.range.length = 4 * K;
	else if (change->command == MXNOR_SET_FAST_BOOT)
		arg.value.value = MXNOR_FAST_BOOT_RESERVED;

	return arg;
}

static int try(struct chip *chip, const struct change *change, union arg arg)
{
	context("ioctl %#lx", change->command);

	return request(chip, change->command, _IOC_SIZE(change->command) ? &arg : NULL);
}

static struct chip *quiet_chip(const char *spec)
{
	struct chip *chip = chip_new("%s", spec);

	allow_one_time(true);
	clear(chip);

	return chip;
}

static int set_value(struct chip *chip, unsigned long command, uint32_t value)
{
	return request(chip, command, &(struct mxnor_value){ .value = value });
}

TEST(guard_writable_descriptor, ALL)
{
	struct chip *chip = quiet_chip("security=0x80");
	struct mxnor_info info;

	close(chip->control);
	chip->control = open(text("/dev/mxnor-%s", chip->spi), O_RDONLY);
	EACH(change, changes)
		EQ(try(chip, change, valid(change)), -EBADF);
	EQ(state(chip, "transfers"), 0);
	OK(request(chip, MXNOR_GET_INFO, &info));
}

TEST(guard_capability, ALL)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
	struct chip *chip = quiet_chip("security=0x80");
	struct __user_cap_data_struct caps[2];

	OK(syscall(SYS_capget, &header, caps));
	caps[0].effective &= ~(1 << CAP_SYS_RAWIO);
	OK(syscall(SYS_capset, &header, caps));
	EACH(change, changes)
		EQ(try(chip, change, valid(change)), -EPERM);
	EQ(state(chip, "transfers"), 0);
}

TEST(guard_parameter_key_and_name, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80");
	union arg arg;

	STREQ(get("/sys/module/spi_nor/parameters/macronix_one_time"), "N");
	clear(chip);
	EACH(change, changes) {
		if (!change->key || !is(change->parts))
			continue;
		allow_one_time(false);
		EQ(try(chip, change, valid(change)), -EACCES);
		allow_one_time(true);

		EACH(other, changes) {
			arg = valid(change);
			arg.seal.consent.key = other->key;
			if (other != change)
				EQ(try(chip, change, arg), -EINVAL);
		}
		arg = valid(change);
		arg.seal.consent.part[4] ^= 1;
		EQ(try(chip, change, arg), -EINVAL);
	}
	EQ(state(chip, "transfers"), 0);
}

TEST(what_can_stop_a_boot_needs_the_parameter_too, ONCE)
{
	struct chip *chip = chip_new("factory_mode=1");

	clear(chip);
	EQ(set_value(chip, MXNOR_SET_FAST_BOOT, MXNOR_FAST_BOOT_RESERVED), -EACCES);
	EQ(request(chip, MXNOR_FACTORY_MODE, (void *)MXNOR_GRADE_08G), -EACCES);
	EQ(state(chip, "transfers"), 0);

	/* The ways back do not. */
	OK(request(chip, MXNOR_ERASE_FAST_BOOT, NULL));
	OK(request(chip, MXNOR_END_FACTORY_MODE, NULL));
}

static void set_spb_on_close(struct chip *chip, uint32_t offset, uint32_t length)
{
	OK(request(chip, MXNOR_SET_SPB_ON_CLOSE, &(struct mxnor_range){ offset, length }));
}

static void reopen(struct chip *chip)
{
	detach(chip);
	attach(chip);
}

TEST(announced_spbs_are_set_at_the_last_close, ONCE)
{
	struct chip *chip = quiet_chip("security=0x80");
	int copy = dup(chip->control);

	set_spb_on_close(chip, 0, 4 * K);
	set_spb_on_close(chip, 0, 0);
	set_spb_on_close(chip, 4 * K, 4 * K);
	set_spb_on_close(chip, 12 * K, 8 * K);
	reopen(chip);
	CHECK(!strchr(locks(chip), 's'));
	close(copy);
	CHECK(!strncmp(locks(chip), ".s.ss.", 6));

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	context("without the password");
	set_spb_on_close(chip, 0, 4 * K);
	reopen(chip);
	EQ(lock_at(chip, 0), '.');
	LOGGED("its SPBs cannot be set again");

	context("with the last password that the chip took");
	OK(present(chip, PASSWORD));
	EQ(present(chip, WRONG), -EKEYREJECTED);
	set_spb_on_close(chip, 0, 4 * K);
	OK(request(chip, MXNOR_FREEZE, NULL));
	reopen(chip);
	CHECK(lock_at(chip, 0) == 's' && state(chip, "frozen"));
}

TEST(lifted_locks_come_back_at_close_and_at_unbind, ONCE)
{
	struct chip *chip = quiet_chip("status=0x08");
	struct mxnor_range all = { 0, part->size };
	int held;

	OK(request(chip, MXNOR_UNLOCK_UNTIL_CLOSE, &all));
	EQ(state(chip, "status") & 0x3c, 0);
	reopen(chip);
	EQ(state(chip, "status") & 0x3c, 0x08);

	OK(request(chip, MXNOR_UNLOCK_UNTIL_CLOSE, &all));
	held = dup(chip->control);
	unbind(chip);
	EQ(state(chip, "status") & 0x3c, 0x08);
	close(held);
}

TEST(missing_features_and_bad_arguments_send_nothing, ALL)
{
	struct chip *chip = quiet_chip("security=0x80");
	struct mxnor_unit unit = { .offset = part->size };
	union arg arg;

	EACH(change, changes) {
		arg = valid(change);
		if (!is(change->parts)) {
			EQ(try(chip, change, arg), -EOPNOTSUPP);
		} else if (_IOC_SIZE(change->command)) {
			EQ(request(chip, change->command + (4 << _IOC_SIZESHIFT), &arg), -EINVAL);
			EQ(request(chip, change->command, NULL), -EFAULT);
			if (change->command == MXNOR_PROGRAM)
				arg.range.reserved[1] = 1;
			else
				arg.words[_IOC_SIZE(change->command) / 4 - 1] = 1;
			EQ(try(chip, change, arg), -EINVAL);
		} else {
			EQ(request(chip, change->command, &arg), -EINVAL);
		}
	}
	EQ(request(chip, MEMERASE, &arg), -ENOTTY);
	EQ(request(chip, MXNOR_GET_UNIT, &unit), -EINVAL);
	EQ(request(chip, MXNOR_GET_UNIT, &(struct mxnor_unit){ .reserved = 1 }), -EINVAL);
	EQ(set_value(chip, MXNOR_SET_SRWD, 2), -EINVAL);
	if (is(HAS_SPB)) {
		EQ(set_spb(chip, 0, 0), -EINVAL);
		EQ(set_spb(chip, M, 4 * K), -EINVAL);
		EQ(set_spb(chip, M + 4 * K, 60 * K), -EINVAL);
		EQ(set_spb(chip, part->size, 4 * K), -EINVAL);
		EQ(set_spb(chip, 64 * K, -64 * K), -EINVAL);
	}
	if (is(HAS_PASSWORD))
		EQ(seal(chip, "\xff\xff\xff\xff\xff\xff\xff\xff"), -EINVAL);
	if (is(HAS_FAST_BOOT)) {
		EQ(set_value(chip, MXNOR_SET_FAST_BOOT, 0x100), -EINVAL);
		EQ(set_value(chip, MXNOR_SET_FAST_BOOT, part->size | 8), -EINVAL);
	}
	EQ(state(chip, "transfers"), 0);
	EQ(request(chip, MXNOR_GET_INFO, NULL), -EFAULT);
}

TEST(spb_commands_need_wpsel, HAS_FREEZE | HAS_PASSWORD)
{
	struct chip *chip = quiet_chip("");

	EQ(set_spb(chip, 0, 4 * K), -EPROTO);
	EQ(request(chip, MXNOR_FREEZE, NULL), -EPROTO);
	EQ(seal(chip, PASSWORD), -EPROTO);
	EQ(state(chip, "transfers"), 0);
}

TEST(no_srwd_without_a_wp_pin, HAS_FIXED_QE)
{
	struct chip *chip = quiet_chip("");

	EQ(set_value(chip, MXNOR_SET_SRWD, 1), -EOPNOTSUPP);
	OK(set_value(chip, MXNOR_SET_SRWD, 0));
	EQ(sent(chip, 0x01), 0);
}

TEST(srwd_sets_and_clears_unless_no_wp, WITHOUT(HAS_FIXED_QE))
{
	struct chip *chip = quiet_chip("tx_wires=1 rx_wires=1");

	OK(set_value(chip, MXNOR_SET_SRWD, 1));
	EQ(state(chip, "status"), 0x80);
	knob(chip, "wp_low", 1);
	EQ(set_value(chip, MXNOR_SET_SRWD, 0), -EROFS);

	chip = quiet_chip("+no-wp status=0x80");
	OK(set_value(chip, MXNOR_SET_SRWD, 0));
	EQ(set_value(chip, MXNOR_SET_SRWD, 1), -EOPNOTSUPP);
	EQ(state(chip, "status") & 0x80, 0);
}

TEST(the_password_reaches_the_chip_and_not_the_log, ONCE)
{
	struct chip *chip = quiet_chip("security=0x80");

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	STREQ(state_text(chip, "password"), "0123456789abcdef");
	EQ(present(chip, WRONG), -EKEYREJECTED);
	OK(present(chip, PASSWORD));
	CHECK(!strcasestr(kernel_log(), "89abcd") && !strcasestr(kernel_log(), "89 ab cd"));
}

TEST(descriptor_held_across_unbind, ONCE)
{
	struct chip *chip = quiet_chip("");
	struct chip old = { .control = dup(chip->control) };
	struct mxnor_info info;

	OK(rebind(chip));
	EQ(request(&old, MXNOR_GET_INFO, &info), -ENODEV);
	CHECK(read(old.control, &info, 1) < 0 && errno == ENODEV);
	OK(request(chip, MXNOR_GET_INFO, &info));
	chips_remove();
	EACH(change, changes)
		EQ(try(&old, change, valid(change)), -ENODEV);
	close(old.control);
}

TEST(random_arguments_write_nothing_one_time, ALL)
{
	/* Some parts start with WPSEL set, and some without. */
	struct chip *chip = chip_new("security=%d factory_mode=1",
				     is(HAS_SPB | ONE_PER_VARIANT) || !is(HAS_WPSEL) ? 0x80 : 0);
	uint32_t seed = part_seed();
	unsigned int taken = 0;

	knob(chip, "time_percent", 1);
	for (unsigned int i = 0; i < scaled(1000); i++) {
		const struct change *change = &changes[next(&seed, ARRAY_SIZE(changes))];
		unsigned long command = change->command;
		union arg arg = valid(change);
		int ret;

		/* This one reads every SPB, and would take most of the time. */
		if (command == MXNOR_CLEAR_SPBS && next(&seed, 16))
			continue;
		while (next(&seed, 2))
			arg.words[next(&seed, 12)] ^= next(&seed, 2) ? 1U << next(&seed, 18) :
								       next(&seed, UINT32_MAX);
		if (!next(&seed, 8))
			command ^= 1UL << next(&seed, 32);
		if (!next(&seed, 8))
			command = next(&seed, 2) ? MXNOR_GET_UNIT : MXNOR_GET_FAST_BOOT;
		ret = request(chip, command, _IOC_SIZE(command) || !next(&seed, 4) ? &arg : NULL);
		CHECK(ret != -EIO && ret != -ETIMEDOUT);
		taken += !ret;
	}
	CHECK(taken);
	exercise(chip, part->size - 4 * K);
}
