// SPDX-License-Identifier: GPL-2.0
/*
 * U-Boot's requests, on every part. The chip model's own locks and cells are the judge, and
 * each lock is compared with what the Linux side makes of the same request.
 */

#include <u-boot/requests.h>

#include "test.h"

#define RANGE(addr, len)	((struct mx_range){ addr, len })
#define WPSEL			"security=0x80"

/* The levels of the four data lines while nobody drives them: all low, then all high. */
#define EACH_IDLE_LEVEL(lines)	for (unsigned int lines = 0; lines <= 15; lines += 15)
#define EACH_END(bottom)	for (int bottom = 0; bottom <= is(HAS_CONFIG); bottom++)

/* The host's port checks that the caller holds the chip. */
#define HOLDING(chip, call) ({		\
	int result;			\
					\
	enter(chip);			\
	result = call;			\
	leave(chip);			\
	result;				\
})

static struct mx_loader loader;

/* As "sf probe". With @named, the device tree's compatible property names the part. */
static void probe(struct chip *chip, bool named)
{
	const char *name = text("macronix,%.*s", (int)strcspn(part->name, "-"), part->name);
	struct mx_loader_board board = { &chip->port, chip->buf, chip->hz, &name, named };
	struct sim_counts *counts = &chip->sim.counts;
	u32 asked = counts->opcodes[0x5a];
	u8 id[MX_ID_LEN];

	OK(HOLDING(chip, mx_loader_probe(&loader, &board, id)));
	CHECK(loader.part || !named);

	/* A part without SFDP can be told from its twins only by asking for SFDP. */
	asked = lists(0x5a) ? 0 : counts->opcodes[0x5a] - asked;
	counts->violations -= min(asked, counts->unlisted);
	counts->unlisted -= min(asked, counts->unlisted);
}

static struct chip *unbound_chip(unsigned int lines, const char *words)
{
	loader.has_user_locks = false;

	return chip_new("bind=0 clock_hz=20000000 bus.per_op_clock=1 bus.idle_lines=%u %s", lines,
			words);
}

static struct chip *probed_chip(unsigned int lines, const char *words)
{
	struct chip *chip = unbound_chip(lines, words);

	probe(chip, true);

	return chip;
}

static int sf_protect(struct chip *chip, struct mx_range range, bool lock)
{
	return HOLDING(chip, mx_loader_protect(&loader, range, lock));
}

static int sf_erase(struct chip *chip, u32 addr)
{
	return HOLDING(chip, mx_loader_erase(&loader, RANGE(addr, 4 * K), &chip->fail_addr));
}

static int sf_write(struct chip *chip, u32 addr, const u8 *data, u32 len)
{
	return HOLDING(chip, mx_loader_write(&loader, RANGE(addr, len), data, &chip->written));
}

static bool sf_is_unlocked(struct chip *chip, struct mx_range range)
{
	bool writable;

	OK(HOLDING(chip, mx_loader_is_writable(&loader, range, &writable)));

	return writable;
}

static void check_update_lands(struct chip *chip, u32 addr)
{
	const u8 *data = pattern(addr, 600);

	CHECK(sf_is_unlocked(chip, RANGE(addr, 4 * K)));
	OK(sf_erase(chip, addr));
	OK(sf_write(chip, addr + 3, data, 600));
	CHECK(blank(chip, addr, 3) && holds(chip, addr + 3, data, 600));
}

static void check_update_is_refused(struct chip *chip, u32 addr)
{
	const u8 *before = cells(chip, addr, 4 * K);

	CHECK(!sf_is_unlocked(chip, RANGE(addr, 4 * K)));
	EQ(sf_erase(chip, addr), -EROFS);
	EQ(sf_write(chip, addr, (const u8 *)"\0", 1), -EROFS);
	CHECK(holds(chip, addr, before, 4 * K));
}

/* The chip protects all of @range that is not in @except, and nothing else. */
static void check_chip_locks(struct chip *chip, struct mx_range range, struct mx_range except)
{
	for (u32 addr = 0; addr < part->size; addr += 4 * K) {
		bool wanted = addr - range.start < range.len && addr - except.start >= except.len;

		if ((lock_at(chip, addr) != '.') != wanted)
			FAIL("%#x is %s", addr, wanted ? "open" : "locked");
	}
}

/* Each power of two at either end, the rest of the chip beside it, and some that fit no level. */
static unsigned int list_ranges(struct mx_range *ranges)
{
	unsigned int n = 0;

	for (u32 len = 32 * K; len < part->size; len *= 2) {
		ranges[n++] = RANGE(0, len);
		ranges[n++] = RANGE(part->size - len, len);
		ranges[n++] = RANGE(0, part->size - len);
		ranges[n++] = RANGE(len, part->size - len);
	}
	ranges[n++] = RANGE(part->size / 4, part->size / 4);
	ranges[n++] = RANGE(4 * K, 100);
	ranges[n++] = RANGE(0, part->size);

	return n;
}

TEST(writes_land_and_the_chip_stays_fit_for_a_boot_rom, ALL)
{
	EACH_IDLE_LEVEL(lines) {
		struct chip *chip = probed_chip(lines, "");

		check_update_lands(chip, 0);
		check_update_lands(chip, part->size - 4 * K);
		STREQ(state_text(chip, "boot_rom"), "ok");
		EQ(state(chip, "register_writes"), 0);
	}
}

TEST(a_command_that_the_chip_misses_is_an_error, ALL)
{
	EACH_IDLE_LEVEL(lines) {
		struct chip *chip = probed_chip(lines, "");

		knob(chip, "ignore_opcode", is(HAS_4BYTE) ? 0x21 : 0x20);
		EQ(sf_erase(chip, 0), -EIO);
		knob(chip, "ignore_opcode", is(HAS_4BYTE) ? 0x12 : 0x02);
		EQ(sf_write(chip, 0, memset(scratch(64), 0, 64), 64), -EIO);
	}
}

static void compare_bp_locks(unsigned int lines, bool bottom, bool named)
{
	const char *words = text("config=%u", bottom << 3 | part->config);
	struct chip *linux_chip = chip_new("+no-wp %s", words), *chip = unbound_chip(lines, words);
	struct mx_range ranges[64], all = RANGE(0, part->size), none = {};
	unsigned int n = list_ranges(ranges);

	probe(chip, named);
	for (struct mx_range *range = ranges; loader.part && range < ranges + n; range++) {
		int ret = sf_protect(chip, *range, true);

		context("lines %u, TB %d, named %d, %#x+%#x", lines, bottom, named, range->start,
			range->len);
		check_chip_locks(chip, ret ? none : *range, none);
		/* Unless it is named, a part is driven only as far as its twins allow. */
		if (named) {
			EQ(ret, lock(linux_chip, range->start, range->len));
			STREQ(locks(chip), locks(linux_chip));
			OK(unlock(linux_chip, 0, part->size));
			/* A lock by the same process would be taken to undo that unlock. */
			new_process(linux_chip);
		}

		OK(sf_protect(chip, all, true));
		ret = sf_protect(chip, *range, false);
		check_chip_locks(chip, all, ret ? none : *range);
		OK(sf_protect(chip, all, false));
		check_chip_locks(chip, none, none);
	}
	chips_remove();
}

/* MX25L3206E has no TB, and on some parts the higher levels start at the other end. */
TEST(bp_locks_are_exact_and_the_same_as_in_linux, ALL)
{
	EACH_IDLE_LEVEL(lines) {
		EACH_END(bottom)
			compare_bp_locks(lines, bottom, true);
		compare_bp_locks(lines, false, false);
	}
}

TEST(an_unlock_may_leave_a_smaller_level_and_linux_finds_it, HAS_BP_LEVELS)
{
	u32 step = part->bp_kib[1] * K, top = part->size;
	struct chip *chip = probed_chip(15, "");

	OK(sf_protect(chip, RANGE(top - 2 * step, 2 * step), true));
	OK(sf_protect(chip, RANGE(top - 2 * step, step), false));
	check_update_lands(chip, top - 2 * step);
	check_update_is_refused(chip, top - step);
	EQ(state(chip, "status") & 0x80, 0);

	OK(rebind(chip));
	EQ(is_locked(chip, top - step, step), 1);
	EQ(is_locked(chip, top - step - 4 * K, 4 * K), 0);
}

/* Also for MX25L12845E without SFDP, which U-Boot's own code then programs. */
TEST(the_probe_opens_a_chip_that_has_wpsel, HAS_WPSEL)
{
	EACH_IDLE_LEVEL(lines) {
		struct chip *chip = unbound_chip(lines, WPSEL);

		EQ(lock_at(chip, FAR), 'd');
		probe(chip, false);
		check_chip_locks(chip, RANGE(0, 0), RANGE(0, 0));
	}
}

static void compare_unit_locks(unsigned int lines, const char *words)
{
	const struct mx_range ranges[] = {
		{ 60 * K, 68 * K }, { FAR, 64 * K }, { part->size - 4 * K, 4 * K },
	};
	struct chip *linux_chip = chip_new("%s", words), *chip = probed_chip(lines, words);
	struct mx_range none = {};

	EQ(sf_protect(chip, RANGE(FAR, 4 * K), true), -EINVAL);
	EACH(range, ranges) {
		context("lines %u, %s, %#x+%#x", lines, words, range->start, range->len);
		OK(sf_protect(chip, *range, true));
		OK(lock(linux_chip, range->start, range->len));
		probe(chip, true);
		check_chip_locks(chip, *range, none);
		STREQ(locks(chip), locks(linux_chip));
		check_update_is_refused(chip, range->start);

		OK(sf_protect(chip, *range, false));
		OK(unlock(linux_chip, range->start, range->len));
		new_process(linux_chip);
		check_chip_locks(chip, none, none);
		check_update_lands(chip, range->start);
	}
	chips_remove();
}

TEST(unit_locks_are_exact_outlast_a_probe_and_are_the_same_as_in_linux, HAS_WPSEL)
{
	EACH_IDLE_LEVEL(lines)
		compare_unit_locks(lines, WPSEL);
}

/* The datasheet of MX25L12835F allows two layouts of a unit's address, and so does the model. */
TEST_IF(unit_locks_follow_the_other_address_layout, HAS_SPB, !strcmp(part->name, "mx25l12835f"))
{
	EACH_IDLE_LEVEL(lines)
		compare_unit_locks(lines, WPSEL " lock_address_padded=1");
}

TEST(a_range_with_an_spb_stays_locked, HAS_SPB)
{
	EACH_IDLE_LEVEL(lines) {
		struct chip *chip = chip_new("bus.per_op_clock=1 bus.idle_lines=%u " WPSEL, lines);

		OK(set_spb(chip, FAR, 64 * K));
		unbind(chip);
		control(chip, "power-cycle");
		loader.has_user_locks = false;
		probe(chip, true);

		EQ(sf_protect(chip, RANGE(FAR - 64 * K, 128 * K), false), -EROFS);
		check_update_is_refused(chip, FAR);
		check_update_lands(chip, FAR - 4 * K);
	}
}

/* A reset of the board in the middle of "sf otpread" leaves the chip in OTP mode. */
TEST(the_probe_leaves_otp_mode, HAS_OTP)
{
	EACH_IDLE_LEVEL(lines) {
		for (int named = 0; named <= 1; named++) {
			struct chip *chip = unbound_chip(lines, "");

			context("lines %u, named %d", lines, named);
			send_raw(chip, "b1");
			probe(chip, named);
			STREQ(state_text(chip, "boot_rom"), "ok");
		}
	}
}

TEST(otp_reads_end_with_the_area, HAS_OTP)
{
	EACH_IDLE_LEVEL(lines) {
		struct chip *chip = probed_chip(lines, "");
		u8 *got = scratch(part->otp_size + 1);

		memcpy(chip->sim.otp, pattern(1, part->otp_size), part->otp_size);
		OK(HOLDING(chip, mx_loader_read_otp(&loader, 0, part->otp_size, got)));
		CHECK(!memcmp(got, otp_cells(chip), part->otp_size));
		EQ(HOLDING(chip, mx_loader_read_otp(&loader, 1, part->otp_size, got)), -EINVAL);
		EQ(HOLDING(chip, mx_loader_read_otp(&loader, 1ULL << 32, 1, got)), -EINVAL);
		STREQ(state_text(chip, "boot_rom"), "ok");
	}
}

TEST(sfdp_tells_whether_an_unknown_part_has_4_byte_opcodes, P25645G)
{
	struct chip *chip = unbound_chip(15, ""), *small = unbound_chip(15, "part=mx25l12835f");
	struct mx_loader_board board = { &chip->port, chip->buf, chip->hz, .generic = true };
	u8 id[MX_ID_LEN];

	OK(HOLDING(chip, mx_loader_probe(&loader, &board, id)));
	CHECK(!loader.part && HOLDING(chip, mx_loader_has_4_byte_opcodes(&loader)));

	board.port = &small->port;
	OK(HOLDING(small, mx_loader_probe(&loader, &board, id)));
	CHECK(!HOLDING(small, mx_loader_has_4_byte_opcodes(&loader)));
}

static const char *serial_in(const char *bytes, size_t len)
{
	char *cell = memcpy(scratch(len + 1), bytes, len);

	return mx_cell_to_serial(cell, len) ? cell : "none";
}

TEST(blank_and_torn_cells_give_no_serial_and_no_address, ONCE)
{
	STREQ(serial_in("SN 1\xff\xff", 6), "SN 1");
	STREQ(serial_in("SN-1", 4), "SN-1");
	STREQ(serial_in("\xd3N-1\xff", 5), "none");
	STREQ(serial_in("SN\n1\xff", 5), "none");
	STREQ(serial_in("\xff\xff", 2), "none");

	CHECK(mx_cell_is_mac((const u8 *)"\2\0\0\0\1\2", 6));
	CHECK(!mx_cell_is_mac((const u8 *)"\3\0\0\0\1\2", 6));
	CHECK(!mx_cell_is_mac((const u8 *)"\0\0\0\0\0\0", 6));
	CHECK(!mx_cell_is_mac((const u8 *)"\2\0\0\0\1\2\3", 7));
}
