// SPDX-License-Identifier: GPL-2.0
/* The character device: its operations, and each guard by itself. */

#include <linux/capability.h>
#include <sys/syscall.h>

#include "test.h"

#define PASSWORD	"\x01\x23\x45\x67\x89\xab\xcd\xef"
#define WRONG		"\x01\x23\x45\x67\x89\xab\xcd\xee"

static const struct change {
	unsigned long command;
	uint64_t parts;
	uint32_t key;
} changes[] = {
	{ MXNOR_SET_SPB, HAS_SPB },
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
};

union arg {
	struct mxnor_range range;
	struct mxnor_value value;
	struct mxnor_seal seal;
	uint32_t words[16];
};

static union arg valid(const struct change *change)
{
	union arg arg;

	memset(&arg, 0, sizeof(arg));
	if (change->key)
		arg.seal.consent = consent(change->key);
	else if (change->command == MXNOR_SET_SPB)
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

TEST(structures_are_fixed, ONCE)
{
	EQ(MXNOR_GET_INFO, 0x80404da0);
	EQ(MXNOR_GET_UNIT, 0xc0104da1);
	EQ(MXNOR_SET_SPB, 0x40104da3);
	EQ(MXNOR_UNLOCK, 0x40104da6);
	EQ(MXNOR_SET_WPSEL, 0x40204dab);
	EQ(MXNOR_PASSWORD_MODE, 0x40304dae);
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

TEST(wpsel_carries_the_bp_lock_over, HAS_WPSEL)
{
	static const char *const specs[] = { "", "status=0x08", "status=0x3c",
					     "status=8 config=11" };

	EACH(spec, specs) {
		struct chip *chip = quiet_chip(*spec);
		char *before = strdup(locks(chip));

		for (char *at = before; *at; at++)
			*at = *at == 'p' ? 'd' : *at;
		OK(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
		OK(one_time(chip, MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL));
		chip->one_time = 1;
		STREQ(locks(chip), before);
		STREQ(sysfs(chip, "macronix/protection"), "individual");
	}
}

TEST(tb_never_moves_a_lock, HAS_CONFIG)
{
	struct chip *chip = quiet_chip("status=0x04");

	EQ(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB), -EBUSY);
	OK(unlock(chip, 0, part->size));
	OK(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB));
	OK(one_time(chip, MXNOR_SET_TB, MXNOR_KEY_TB));
	chip->one_time = 1;
	EQ(state(chip, "config"), part->config | 0x08);
	OK(lock(chip, 0, part->bp_kib[1] * K));
	EQ(lock_at(chip, 0), 'p');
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

TEST(freeze_outlasts_unbind_but_not_power, HAS_FREEZE | HAS_166_MHZ)
{
	struct chip *chip = chip_new("security=0x80 +set-dummy-cycles +drive-strength-ohms=60 %s",
				     "bus.wide_dummy=1 clock_hz=166000000");

	OK(set_spb(chip, 0, 4 * K));
	OK(request(chip, MXNOR_FREEZE, NULL));
	OK(set_spb(chip, 0, 4 * K));
	EQ(set_spb(chip, 4 * K, 4 * K), -EROFS);
	EQ(request(chip, MXNOR_CLEAR_SPBS, NULL), -EROFS);
	EQ(present(chip, PASSWORD), -EPROTO);

	unbind(chip);
	CHECK(!sent(chip, 0x99) && state(chip, "frozen"));
	EQ(state(chip, "config"), 0x07);
	power_cycle(chip);
	OK(request(chip, MXNOR_CLEAR_SPBS, NULL));
	EQ(lock_at(chip, 0), '.');
	unbind(chip);
	EQ(sent(chip, 0x99), 1);
}

TEST(password_mode, HAS_PASSWORD)
{
	struct chip *chip = quiet_chip("security=0x80");

	OK(seal(chip, PASSWORD));
	chip->one_time = 2;
	STREQ(state_text(chip, "password"), "0123456789abcdef");
	CHECK(state(chip, "frozen"));
	EQ(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE), -EEXIST);
	EQ(seal(chip, WRONG), -EKEYREJECTED);
	OK(seal(chip, PASSWORD));
	CHECK(state(chip, "frozen"));

	EQ(present(chip, WRONG), -EKEYREJECTED);
	OK(present(chip, PASSWORD));
	EQ(present(chip, WRONG), -EKEYREJECTED);
	OK(set_spb(chip, 0, 4 * K));
	exercise(chip, M);
	OK(rebind(chip));
	CHECK(state(chip, "frozen"));
	CHECK(!strcasestr(kernel_log(), "89abcd") && !strcasestr(kernel_log(), "89 ab cd"));
}

TEST(password_is_compared_before_sealing, HAS_PASSWORD)
{
	struct chip *chip = quiet_chip("security=0x80");

	knob(chip, "ignore_opcode", 0x28);
	EQ(seal(chip, PASSWORD), -EIO);
	knob(chip, "ignore_opcode", 0);

	/* Half of it, as after a power cut. */
	send_write(chip, "28 data=01234567ffffffff");
	EQ(seal(chip, "password"), -EEXIST);
	EQ(state(chip, "lock_register"), 0xffff);
	OK(seal(chip, PASSWORD));
	chip->one_time = 3;
}

TEST(solid_mode_rules_out_the_password, HAS_PASSWORD)
{
	struct chip *chip = quiet_chip("security=0x80");

	OK(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE));
	OK(one_time(chip, MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE));
	EQ(seal(chip, PASSWORD), -EEXIST);
	EQ(state(chip, "lock_register"), 0xfffd);
	STREQ(sysfs(chip, "macronix/spb_mode"), "solid");
	chip->one_time = 1;
}

TEST(every_change_is_read_back, ONCE)
{
	static const struct {
		unsigned int change, opcode;
		const char *spec;
	} missed[] = {
		{ 0, 0xe3, "security=0x80" }, { 1, 0xe4, "security=0x80" },
		{ 2, 0xa6, "security=0x80" }, { 3, 0x29, "security=0x80 lock_register=0xfffb" },
		{ 5, 0x17, "" }, { 8, 0x68, "" }, { 9, 0x01, "" }, { 10, 0x2c, "security=0x80" },
		{ 11, 0x2c, "security=0x80" },
	};

	EACH(m, missed) {
		struct chip *chip = quiet_chip(m->spec);

		if (m->opcode == 0xe4)
			OK(set_spb(chip, M, 64 * K));
		knob(chip, "ignore_opcode", m->opcode);
		EQ(try(chip, &changes[m->change], valid(&changes[m->change])), -EIO);
		chip->one_time = changes[m->change].command == MXNOR_PASSWORD_MODE;
		chips_remove();
	}
}

TEST(fast_boot_register_and_probe, HAS_FAST_BOOT)
{
	struct chip *chip = quiet_chip("");
	struct mxnor_value value;

	OK(set_value(chip, MXNOR_SET_FAST_BOOT, 0x1230e));
	OK(set_value(chip, MXNOR_SET_FAST_BOOT, 0x4560a));
	EQ(state(chip, "fast_boot"), 0x4560a);
	power_cycle(chip);
	LOGGED("found with a read pending");
	STREQ(sysfs(chip, "spi-nor/partname"), part->name);
	exercise(chip, 0);

	OK(request(chip, MXNOR_GET_FAST_BOOT, &value));
	EQ(value.value, 0x4560a);
	OK(request(chip, MXNOR_ERASE_FAST_BOOT, NULL));
	STREQ(state_text(chip, "fast_boot"), "0xffffffff");
}

TEST(descriptor_held_across_unbind, ONCE)
{
	struct chip *chip = quiet_chip("");
	struct chip old = { .control = dup(chip->control) };
	struct mxnor_info info;

	OK(rebind(chip));
	EQ(request(&old, MXNOR_GET_INFO, &info), -ENODEV);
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
