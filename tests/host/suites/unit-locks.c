// SPDX-License-Identifier: GPL-2.0
/* Individual protection: WPSEL is set. */

#include "test.h"

static unsigned int count(struct chip *chip, char kind)
{
	unsigned int n = 0;

	for (const char *at = locks(chip); *at; at++)
		n += *at == kind;

	return n;
}

TEST(units_are_sectors_at_the_ends_and_blocks_between, HAS_WPSEL)
{
	const struct {
		uint32_t addr, len, units;
	} ranges[] = {
		{ 4 * K, 4 * K, 1 }, { 0, 64 * K, 16 }, { 60 * K, 68 * K, 2 },
		{ part->size / 2 - M, 192 * K, 3 },
		{ part->size - 128 * K, 68 * K, 2 }, { part->size - 4 * K, 4 * K, 1 },
	};
	struct chip *chip = chip_new("security=0x80");

	EACH(r, ranges) {
		context("%#x+%#x", r->addr, r->len);
		OK(lock(chip, r->addr, r->len));
		EQ(count(chip, 'd'), r->units);
		CHECK(lock_at(chip, r->addr) == 'd' && lock_at(chip, r->addr + r->len - 1) == 'd');
		EQ(is_locked(chip, r->addr, r->len), 1);
		EQ(is_locked(chip, r->addr ? r->addr - 1 : 0, r->len + 1), 0);
		EQ(program(chip, r->addr + r->len - 1, "x", 1), -EROFS);
		OK(unlock(chip, r->addr, r->len));
		EQ(count(chip, 'd'), 0);
		exercise(chip, r->addr);
	}
}

TEST(whole_chip_uses_the_gang_commands, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80");

	clear(chip);
	OK(lock(chip, 0, part->size));
	EQ(count(chip, '.'), 0);
	OK(unlock(chip, 0, part->size));
	EQ(count(chip, 'd'), 0);
	CHECK(sent(chip, 0x7e) == 1 && sent(chip, 0x98) == 1 && sent(chip, 0x06) == 2);
}

TEST(part_of_a_sector_must_already_be_as_wanted, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80");

	EQ(lock(chip, M, 66 * K), -EINVAL);
	LOGGED("nearest: 0x100000+0x10000, 0x100000+0x11000\n");
	EQ(lock(chip, M + 4 * K, K), -EINVAL);
	LOGGED("nearest: 0x101000+0x1000\n");
	EQ(is_locked(chip, M, 4 * K) + is_locked(chip, M + 4 * K, K) + count(chip, 'd'), 0);
	OK(unlock(chip, M + 4 * K, K));

	OK(lock(chip, M + 64 * K, 64 * K));
	OK(lock(chip, M, 66 * K));
	EQ(unlock(chip, M, 66 * K), -EINVAL);
	EQ(count(chip, 'd'), 2);
}

TEST(the_driver_guards_the_rest_of_an_opened_unit, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80");

	OK(lock(chip, M, 128 * K));
	OK(unlock(chip, M + 8 * K, 4 * K));
	EQ(count(chip, 'd'), 1);
	exercise(chip, M + 8 * K);

	/* Neither a reset nor sleep makes it forget. */
	control(chip, "reset; finish");
	OK(system_sleep());
	EQ(is_locked(chip, M, 8 * K) + is_locked(chip, M + 12 * K, 116 * K), 2);
	EQ(is_locked(chip, M + 8 * K, 4 * K), 0);
	EQ(erase(chip, M, 64 * K), -EROFS);
	EQ(program(chip, M + 12 * K - 1, "xx", 2), -EROFS);
	EQ(unit_flags(chip, M), MXNOR_UNIT_PARTIAL);

	OK(lock(chip, M + 8 * K, 4 * K));
	EQ(count(chip, 'd'), 2);
}

TEST(a_guarded_unit_is_locked_when_the_driver_leaves, HAS_WPSEL | WITHOUT(HAS_SPB))
{
	struct chip *chip = chip_new("security=0x80");

	OK(lock(chip, M, 4 * K));
	EQ(count(chip, 'd'), 0);
	unbind(chip);
	CHECK(count(chip, 'd') == 1 && lock_at(chip, M) == 'd');
}

TEST(without_memlock_a_lock_only_undoes_an_unlock, HAS_WPSEL | ONE_PER_FAMILY)
{
	struct chip *chip = chip_new("security=0x80 +no-memlock");

	EQ(lock(chip, M, 64 * K), -EOPNOTSUPP);
	OK(unlock(chip, M, 64 * K));
	EQ(lock(chip, M, 64 * K), -EOPNOTSUPP);
	EQ(count(chip, 'd'), 0);
	chips_remove();

	chip = chip_new("security=0x80 +no-memlock +keep-locks");
	OK(unlock(chip, M, 4 * K));
	new_process(chip);
	OK(unlock(chip, M, 64 * K));
	EQ(lock(chip, M, 64 * K), -EOPNOTSUPP);
	EQ(is_locked(chip, M, 4 * K), 0);
	EQ(is_locked(chip, M + 4 * K, 60 * K), 1);
}

TEST(bp_bits_do_not_count, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80 status=0x3c");

	EQ(is_locked(chip, 0, part->size), 0);
	exercise(chip, part->size - 4 * K);
}

TEST(spb_keeps_protecting_and_unlock_says_so, HAS_SPB)
{
	struct chip *chip = chip_new("security=0x80");

	OK(set_spb(chip, M, 64 * K));
	OK(lock(chip, M + 64 * K, 64 * K));
	EQ(is_locked(chip, M, 128 * K), 1);
	EQ(erase(chip, M, 4 * K), -EROFS);
	EQ(unlock(chip, M, 128 * K), -EROFS);
	LOGGED("0x100000 stays protected by its SPB");
	CHECK(count(chip, 'd') == 0 && count(chip, 's') == 1);

	forget_log();
	power_cycle(chip);
	CHECK(count(chip, 'd') == 0 && count(chip, 's') == 1);
	CHECK(!strstr(kernel_log(), "stays protected"));
	exercise(chip, M + 64 * K);
}

TEST(a_lock_that_does_not_take_is_an_error, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80");

	knob(chip, "ignore_opcode", is(HAS_SPB) ? 0xe1 : 0x36);
	EQ(lock(chip, M, 64 * K), -EIO);
	EQ(state(chip, "status") & 2, 0);
}

TEST(wp_low_protects_everything_and_writes_fail, HAS_WPSEL)
{
	struct chip *chip = chip_new("security=0x80 tx_wires=1 rx_wires=1");

	knob(chip, "wp_low", 1);
	EQ(erase(chip, 0, 4 * K), -EIO);
	EQ(erase(chip, 0, part->size), -EIO);
	EQ(program(chip, 0, "x", 1), -EIO);
	knob(chip, "wp_low", 0);
	exercise(chip, 0);
}

TEST(field_11_mtd_ioctls_leave_wpsel_and_spbs, HAS_WPSEL)
{
	for (int wpsel = 0; wpsel <= 1; wpsel++) {
		struct chip *chip = chip_new("security=%d", wpsel << 7);
		bool spbs = wpsel && is(HAS_SPB);

		if (spbs)
			send_write(chip, "e3 addr=20000");
		clear(chip);
		EQ(is_locked(chip, 0, part->size), 0);
		OK(lock(chip, 0, part->size));
		EQ(unlock(chip, 0, part->size), spbs ? -EROFS : 0);
		EQ(sent(chip, 0x68) + sent(chip, 0xe3) + sent(chip, 0xe4), 0);
		EQ(count(chip, 's'), spbs);
	}
}

TEST(units_begin_where_the_chip_s_do, HAS_WPSEL)
{
	struct chip *chip = chip_new(" ");

	for (uint32_t addr = 4 * K; addr < part->size; addr += 4 * K)
		EQ(mx_unit_at(chip->core.part, addr).start == addr,
		   sim_unit(&chip->sim, addr) != sim_unit(&chip->sim, addr - 1));
}
