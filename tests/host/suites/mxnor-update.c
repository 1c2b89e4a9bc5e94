// SPDX-License-Identifier: GPL-2.0
/* mxnor update, write, backup and restore. */

#include "station.h"

#define UPDATE	"update spare --image=v2 " PASSWORD

static struct chip *chip;

/* The partitions "boot" and "spare" hold v1, and are sealed. */
static void sealed_station(const char *spec)
{
	chip = new_station(spec);
	OK(mxnor("write boot --image=v1"));
	OK(mxnor(
		"provision spare --image=v1 --also-protect=boot --seal-unchecked --seal=password %s %s",
		PASSWORD, for_good()));
	station.one_time_off = true;
	clear(chip);
}

static void check_closed(void)
{
	CHECK(has_spb(BOOT) && has_spb(SPARE - 1) && has_spb(SPARE) && !has_spb(KERNEL));
	CHECK(state(chip, "frozen"));
}

TEST(rewrites_only_what_differs, SEALABLE | ONE_PER_FAMILY)
{
	sealed_station("");
	OK(mxnor(UPDATE));
	HAS(said, "2 of 16 erase blocks were rewritten\nit is protected, and the chip is sealed\n");
	CHECK(has_image(SPARE, 2) && has_image(BOOT, 1) && !has_journal());
	check_closed();
	/* Two erases, and two pages after each. */
	EQ(state(chip, "array_writes"), 6);

	clear(chip);
	OK(mxnor(UPDATE));
	OK(mxnor("update spare --image=v2"));
	EQ(writes(), 0);
	check_closed();
}

TEST(checks_before_it_opens_anything, ONCE)
{
	sealed_station("");
	EQ(mxnor("update spare --image=/dev/null " PASSWORD), 2);
	EQ(mxnor("update spare " PASSWORD), 2);
	EQ(mxnor(UPDATE " --also-protect=nowhere"), 2);
	EQ(mxnor(UPDATE " --also-protect=@128K+4K"), 2);
	HAS(said, "not whole protection units");
	EQ(mxnor(UPDATE " --serial=SN-1 --password-fd=x"), 2);
	EQ(sent(chip, 0x29), 0);

	EQ(mxnor("update spare --image=v2 --password-file=wrong"), 8);
	HAS(said, "nothing was changed");
	EQ(mxnor("update spare --image=v1 --password-file=wrong"), 8);
	EQ(writes(), 0);
	CHECK(!has_journal());
	check_closed();
}

TEST(volatile_locks_end_up_as_they_were, ONCE)
{
	sealed_station("");
	station.erase_size = 64 * K;
	OK(lock(chip, SPARE, 8 * K));
	OK(mxnor(UPDATE));
	CHECK(has_image(SPARE, 2));
	OK(mxnor("unprotect-all boot " PASSWORD));
	CHECK(is_locked(chip, SPARE, 8 * K) && !is_locked(chip, SPARE + 8 * K, 4 * K));
}

TEST(closes_again_after_a_fault, ONCE)
{
	static const char *const faults[] = { "fail_erase", "fail_program", "reset_program" };

	sealed_station("");
	chip->may_violate = true;
	EACH(fault, faults) {
		context("%s", *fault);
		knob(chip, *fault, 1);
		EQ(mxnor(UPDATE), 1);
		HAS(said, "protected again");
		HAS(said, "run it again before any reboot");
		check_closed();
		EQ(mxnor("verify spare"), 9);
		HAS(said, "one was cut short, and @0x00010000+0x3000 (spare) may be torn");
	}
	OK(mxnor(UPDATE));
	OK(mxnor("verify spare --image=v2"));
}

TEST(an_open_slot_stays_open_and_needs_no_password, ONCE)
{
	sealed_station("");
	OK(mxnor("update env --image=v1"));
	HAS(said, "none of it has SPBs");
	OK(mxnor("update spare,kernel --image=v2 " PASSWORD));
	HAS(said, "only some of it has SPBs");
	CHECK(has_image(ENV, 1) && !has_spb(ENV));
	check_closed();

	OK(mxnor("update env --image=v1 --also-protect=env " PASSWORD));
	CHECK(has_spb(ENV));
	OK(mxnor("unprotect-all env " PASSWORD));
	OK(mxnor("update boot --image=v1"));
	HAS(said, "warning: the chip is sealed, but no SPB protects anything");
}

static long erases(unsigned int opcode, unsigned int opcode_4b)
{
	return sent(chip, opcode) + sent(chip, opcode_4b);
}

/* Write @data to "kernel", and check which erases that took. */
static void write_with(const uint8_t *data, int sectors, int halves, int blocks)
{
	put_file("new", data, 128 * K);
	clear(chip);
	OK(mxnor("write kernel --image=new"));
	CHECK(holds(chip, KERNEL, data, 128 * K));
	EQ(erases(0x20, 0x21), sectors);
	EQ(erases(0x52, 0x5c), halves);
	EQ(erases(0xd8, 0xdc), blocks);
}

/* Each of these sectors then needs an erase. */
static void invert_sectors(uint8_t *data, unsigned int first, unsigned int count, unsigned int step)
{
	for (; count--; first += step)
		for (unsigned int i = 0; i < 8; i++)
			data[first * 4 * K + i] ^= 0xff;
}

/* On MX25L51245G, erasing and refilling 4, 32 and 64 KiB typically takes 34, 182 and 344 ms. */
TEST(write_does_no_more_than_it_must_in_the_quickest_commands, ONCE)
{
	uint8_t *data = memcpy(malloc(128 * K), pattern(1, 128 * K), 128 * K);

	chip = new_station("");
	context("onto blank flash, of which only the first block can be a torn one");
	write_with(data, 0, 0, 1);
	context("the same again");
	write_with(data, 0, 0, 0);
	EQ(state(chip, "array_writes"), 0);

	context("bits that only clear");
	memset(data + 5000, 0, 10);
	write_with(data, 0, 0, 0);
	EQ(state(chip, "array_writes"), 1);

	context("a few sectors");
	invert_sectors(data, 0, 5, 3);
	write_with(data, 5, 0, 0);
	context("most of a half block");
	invert_sectors(data, 1, 6, 1);
	write_with(data, 0, 1, 0);
	context("most of a block");
	invert_sectors(data, 18, 12, 1);
	write_with(data, 0, 0, 1);

	context("two blocks that are all new");
	invert_sectors(data, 0, 32, 1);
	write_with(data, 0, 0, 2);
	context("a new block, and one in which that shows only at first");
	invert_sectors(data, 0, 18, 1);
	memset(data + 120 * K + 1000, 0, 10);
	write_with(data, 2, 0, 1);

	context("padding is not programmed");
	memset(data + 256, 0xff, 128 * K - 256);
	write_with(data, 0, 0, 2);
	EQ(state(chip, "array_writes"), 3);
}

TEST(random_writes_at_any_offset_land_and_touch_nothing_else, ONCE)
{
	uint32_t seed = part_seed(), size = 256 * K;
	uint8_t *wanted = malloc(size);

	chip = new_station("fill=1");
	for (unsigned int round = 0; round < 40; round++) {
		uint32_t at = next(&seed, size / (4 * K)) * 4 * K, len = 1 + next(&seed, size - at);
		uint32_t end = roundup(at + len, 4 * K);

		context("round %u: %#x+%#x", round, at, len);
		memcpy(wanted, cells(chip, 0, size), size);
		for (unsigned int changes = next(&seed, 80); changes--;)
			wanted[at + next(&seed, len)] &= next(&seed, 256);
		for (unsigned int changes = next(&seed, 30); changes--;)
			wanted[at + next(&seed, len)] = next(&seed, 256);
		memset(wanted + at + len, 0xff, end - at - len);

		put_file("new", wanted + at, len);
		OK(mxnor("write spi0.0 %u+%u --image=new --raw", at, size - at));
		CHECK(holds(chip, 0, wanted, size));
	}
}

TEST(write_refuses_protection_and_broken_blocks_before_any_change, ONCE)
{
	chip = new_station("security=0x80 fill=1");
	OK(mxnor("lock spare 4K+4K"));
	clear(chip);
	EQ(mxnor("write spare --image=v1"), 7);
	HAS(said, "@0x00010000+0x3000 (spare) is locked; run 'mxnor open' first");
	OK(mxnor("open spare"));
	OK(mxnor("protect spare"));
	EQ(mxnor("write spare --image=v1"), 7);
	HAS(said, "use 'mxnor update'");
	EQ(mxnor("write kernel @0x20100+80K --image=v2"), 2);
	HAS(said, "not whole erase blocks");

	station.read_only = "env";
	EQ(mxnor("write env --image=v1"), 6);
	HAS(said, "the partition 'env' is read-only; add --ignore-read-only");
	station.one_time_off = true;
	EQ(mxnor("write env --image=v1 --ignore-read-only"), 6);
	EQ(state(chip, "array_writes"), 0);

	station.not_root = true;
	OK(mxnor("write kernel --image=v1"));
	CHECK(!blank(chip, KERNEL + 12 * K, 4 * K));
	OK(mxnor("write kernel --image=v1 --erase-rest"));
	CHECK(has_image(KERNEL, 1) && blank(chip, KERNEL + 64 * K, 64 * K));
}

/* Whole, not shrunk: the time of a chip erase is that of the real size. */
static void small_whole_chip(void)
{
	part = find_part("mx25l3273f");
	new_station("");
	chips_remove();
	part = find_part("mx25l3273f");
	chip = chip_new("fill=1");
	station.chip = chip;
	station.no_partitions = true;
	knob(chip, "time_percent", 0);
	put_file("new", pattern(1, 128 * K), 128 * K);
}

TEST(a_chip_is_erased_at_once_only_if_nothing_speaks_against_it, ONCE)
{
	const char *command = "write spi0.0 --image=new --erase-rest";

	for (int obstacle = 0; obstacle < 8; obstacle++) {
		context("obstacle %d", obstacle);
		small_whole_chip();
		if (obstacle == 1)
			put_file("new", cells(chip, 0, 128 * K), 128 * K);
		station.state_in_ram = obstacle == 2;
		station.no_partitions = obstacle != 3;
		station.read_only = obstacle == 4 ? "spi0.0" : NULL;
		if (obstacle == 5) {
			OK(erase(chip, TOP, 64 * K));
			OK(mxnor("lock spi0.0 @4032K+64K"));
		}
		OK(mxnor("%s --image=new --ignore-read-only",
			 obstacle == 6 ? "update spi0.0" :
			 obstacle == 7 ? "write spi0.0 0+4032K --erase-rest" :
					 "write spi0.0 --erase-rest"));
		EQ(erases(0x60, 0xc7), !obstacle);
		CHECK(blank(chip, 128 * K, 3904 * K) && !has_journal());
	}

	context("after a cut in a chip erase, no blank block is trusted");
	small_whole_chip();
	knob(chip, "cut_write", 1);
	EQ(mxnor("%s", command), DIED);
	reboot_station();
	sim_array_erase(&chip->sim.array, 0, part->size);
	clear(chip);
	OK(mxnor("%s", command));
	EQ(erases(0x60, 0xc7), 1);
	CHECK(holds(chip, 0, pattern(1, 128 * K), 128 * K));
}

TEST(a_backup_brings_the_array_and_its_protection_back, ONCE)
{
	char *map;

	chip = new_station("security=0x80");
	OK(mxnor("write spare --image=v1"));
	OK(mxnor("protect spare"));
	OK(mxnor("lock env"));
	OK(otp_write(chip, 16, "AB", 2));
	OK(mxnor("backup saved"));
	map = strdup(locks(chip));
	HAS(get("saved"), "{\"format\":\"mxnor-backup\",\"version\":1,");
	HAS(get("saved"), "\"spbs\":[{\"offset\":65536,\"length\":65536,");
	HAS(get("saved"), "\"otp\":\"ffffffffffffffffffffffffffffffff4142ff");

	OK(mxnor("update spare --image=v2"));
	OK(mxnor("unprotect spare"));
	OK(mxnor("open env"));
	OK(mxnor("write data --image=v2"));
	OK(mxnor("write kernel --image=v2"));
	OK(mxnor("protect data 0+64K"));
	OK(mxnor("lock kernel"));
	clear(chip);
	EQ(mxnor("restore boot saved"), 3);
	EQ(mxnor("restore boot saved @100+4K --yes"), 2);
	EQ(writes(), 0);

	context("one partition");
	OK(mxnor("restore boot saved data --yes"));
	CHECK(blank(chip, DATA, 64 * K) && !has_spb(DATA) && has_image(SPARE, 2) &&
	      !has_spb(SPARE));
	context("only the data");
	OK(mxnor("restore boot saved spare --yes --data-only"));
	CHECK(has_image(SPARE, 1) && !has_spb(SPARE));

	OK(mxnor("restore boot saved --yes"));
	HAS(said, "are restored");
	CHECK(blank(chip, KERNEL, 64 * K));
	STREQ(locks(chip), map);
}

TEST(a_backup_brings_a_bp_lock_back, ONCE)
{
	chip = new_station("status=0x04");
	OK(mxnor("backup saved"));
	OK(mxnor("open top"));
	OK(mxnor("write top --image=v1"));
	OK(mxnor("write data 64K+64K --image=v1"));
	OK(mxnor("lock spi0.0 @384K+128K"));
	EQ(mxnor("restore boot saved --yes --data-only"), 7);
	OK(mxnor("restore boot saved --yes"));
	CHECK(blank(chip, 384 * K, 128 * K));
	EQ(state(chip, "status") & 0x3c, 0x04);
}

TEST(a_backup_needs_its_own_scheme_of_protection, ONCE)
{
	static const char *const pairs[][3] = {
		{ "status=0x04", "security=0x80", "are BP bits, which a chip with WPSEL does not use" },
		{ "status=0x04", "config=0x0f", "are at the top, and this chip has TB" },
		{ "status=0x04 config=0x0f", "", "need TB" },
		{ "security=0x80 +keep-locks", "", "need WPSEL" },
	};
	/* TB makes no difference to a lock of the whole chip, nor to volatile locks. */
	static const char *const harmless[] = { "status=0x3c", "security=0x80 +keep-locks" };

	EACH(spec, harmless) {
		chip = new_station(text("%s config=0x0f", *spec));
		OK(mxnor("backup saved"));
		replace_chip(strstr(*spec, "security") ? "security=0x80" : "");
		OK(mxnor("restore boot saved --yes"));
		EQ(is_locked(station.chip, 0, part->size), 1);
	}

	EACH(pair, pairs) {
		context("%s", (*pair)[0]);
		chip = new_station((*pair)[0]);
		OK(mxnor("backup saved"));
		replace_chip(text("%s fill=1", (*pair)[1]));
		chip = station.chip;
		clear(chip);
		EQ(mxnor("restore boot saved --yes"), 7);
		HAS(said, (*pair)[2]);
		EQ(writes(), 0);
		OK(mxnor("restore boot saved --yes --data-only"));
		CHECK(blank(chip, 0, part->size));
	}
}

TEST(a_backup_fits_another_part_of_its_size, ONCE)
{
	chip = new_station("security=0x80");
	OK(mxnor("write spare --image=v1"));
	OK(mxnor("protect spare"));
	OK(mxnor("backup saved"));

	part = find_part("mx25l25835e");
	replace_chip("security=0x80");
	EQ(mxnor("restore boot saved --yes"), 5);
	HAS(said, "--data-only");

	part = find_part("mx25l12835f");
	replace_chip("");
	EQ(mxnor("restore boot saved --yes"), 7);
	HAS(said, "needs WPSEL");
	OK(mxnor("wpsel boot %s", for_good()));
	OK(mxnor("restore boot saved --yes --json"));
	has_json("'warnings':['thebackupisofmx25l51245g,andthechipismx25l12835f']");
	CHECK(has_image(SPARE, 1) && has_spb(SPARE));
}

TEST(a_damaged_backup_changes_nothing, ONCE)
{
	static const char *const damages[][2] = {
		{ "head -c 100000 saved", "cut short" },
		{ "cat saved v1", "too long" },
		{ "head -c 100000 saved; printf x; tail -c +100002 saved", "its SHA-256 is not" },
		{ "head -n 1 saved | sed 's/\"version\":1/\"version\":2/'", "only version 1" },
		{ "head -n 1 saved | sed 's/524288/65536/'", "which has another size" },
		{ "cat v1", "no backup of mxnor" },
	};

	chip = new_station("");
	OK(mxnor("backup saved"));
	OK(mxnor("write boot --image=v1"));
	clear(chip);
	EACH(damage, damages) {
		context("%s", (*damage)[0]);
		OK(system(text("(%s) >bad", (*damage)[0])));
		EQ(mxnor("restore boot bad --yes"), 2);
		HAS(said, (*damage)[1]);
	}
	context("field case 58: an endless stream is refused at its first byte");
	EQ(mxnor("restore boot /dev/zero --yes"), 2);
	HAS(said, "no backup of mxnor");
	EQ(writes(), 0);
}
