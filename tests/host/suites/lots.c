// SPDX-License-Identifier: GPL-2.0
/* Real chips whose SFDP differs from their datasheet's, and what the board's name does for them. */

#include "test.h"

#define PRINTED		(lists(0x5a) && !part->model->sfdp_derived)
#define BASIC_TABLE	0x30
#define LONG_TABLE	(part->sfdp_len > 0x100)
#define VENDOR_TABLE	(LONG_TABLE ? 0x110 : 0x60)

static struct chip *unbound_chip(const char *spec)
{
	struct chip *chip = chip_new("bind=0 clock_hz=25000000 %s", spec);

	take_parts("all");

	return chip;
}

/* Unnamed, the chip gets the basic level and is offered as the part. Named, it is that part. */
static void needs_its_name(struct chip *chip)
{
	chip->may_violate = true;
	OK(rebind(chip));
	STREQ(driven_as(chip), "stock");
	HAS(chip->core.identity.likely, part->name);

	chip->compatible = text("macronix,%s", part->name);
	OK(rebind(chip));
	STREQ(driven_as(chip), part->name);
	STREQ(chip->core.identity.likely, part->name);
	control(chip, "clear");
	chip->may_violate = false;
	exercise(chip, 0);
}

TEST_IF(field_38_other_times_and_supply_are_taken_by_name, ALL, PRINTED)
{
	struct chip *chip = unbound_chip("");
	uint8_t *sfdp = chip->sim.sfdp;

	sfdp[VENDOR_TABLE + 3] ^= 0x01;
	if (LONG_TABLE) {
		sfdp[0x54] ^= 0x12;
		sfdp[0x59] ^= 0x01;
		sfdp[0x5f] ^= 0x01;
	}
	needs_its_name(chip);
}

static void put_dword(struct chip *chip, unsigned int at, uint32_t value)
{
	__le32 bytes = cpu_to_le32(value);

	memcpy(chip->sim.sfdp + at, &bytes, sizeof(bytes));
}

TEST(the_slower_of_each_time_counts, P51245G)
{
	struct chip *chip = unbound_chip("");
	const struct mx_part *taken;

	/* Erases of 10 ms, 512 ms and 1 s, each 32 times as long at most. */
	put_dword(chip, 0x54, 0xf | 9 << 4 | (3 | 2 << 5) << 11 | (0 | 3 << 5) << 18);
	/* A page of 256 bytes in 640 us, 4 times as long at most; a byte in 8 us; the chip in 64 s. */
	put_dword(chip, 0x58, 1 | 8 << 4 | (9 | 1 << 5) << 8 | 7 << 14 | (0 | 3 << 5) << 24);
	/* 1024 us between suspends, and 64 us for one. */
	put_dword(chip, 0x5c, 0x144 | 15 << 20 | (7 | 2 << 5) << 24);
	/* 128 us to wake up. */
	chip->sim.sfdp[0x65] = (chip->sim.sfdp[0x65] & 0x80) | 1 | 3 << 5;
	needs_its_name(chip);

	taken = chip->core.part;
	EQ(taken->erase[MX_ERASE_4K].typ_us, 30000);
	EQ(taken->erase[MX_ERASE_4K].max_us, 400000);
	EQ(taken->erase[MX_ERASE_32K].typ_us, 512000);
	EQ(taken->erase[MX_ERASE_64K].max_us, 32000000);
	EQ(taken->erase[MX_ERASE_CHIP].typ_us, 140000000);
	EQ(taken->erase[MX_ERASE_CHIP].max_us, 2048000000);
	EQ(taken->page.typ_us, 640);
	EQ(taken->page.max_us, 2560);
	EQ(taken->byte_us, 32);
	EQ(taken->family->erase_run_us, 1024);
	EQ(taken->family->suspend_us, 64);
	EQ(taken->family->wake_us, 128);
}

TEST_IF(no_name_makes_up_for_other_commands_geometry_or_protection, ALL, PRINTED)
{
	const struct {
		const char *what;
		unsigned int at, bit;
	} changes[] = {
		{ "the read modes", BASIC_TABLE + 2, 0x01 },
		{ "the size", BASIC_TABLE + 6, 0x01 },
		{ "the dummy cycles", BASIC_TABLE + 12, 0x01 },
		{ "an erase opcode", BASIC_TABLE + 29, 0x01 },
		{ "the unit locks", VENDOR_TABLE + 8, 0x01 },
		{ "the length of a table", 11, 0x02 },
	};

	EACH(change, changes) {
		struct chip *chip = unbound_chip("");

		context("%s", change->what);
		chip->compatible = part->name;
		chip->may_violate = true;
		chip->sim.sfdp[change->at] ^= change->bit;
		OK(rebind(chip));
		STREQ(driven_as(chip), "stock");
		chips_remove();
	}
}

/* Each model and each read-out of a real chip, under the name of each other part with its ID. */
static void check_no_wrong_name_is_taken(const struct sim_model *model, const char *spec)
{
	struct chip *chip = unbound_chip(text("part=%s %s", model->name, spec));

	chip->may_violate = true;
	EACH_PART(named) {
		if (memcmp(named->model->id, model->id, 3) || str_has_prefix(model->name, named->name))
			continue;

		context("%s named %s", model->name, named->name);
		take_parts(named->name);
		OK(rebind(chip));
		CHECK(!strstr(chip->core.identity.reason, "prints other SFDP"));
	}
	chips_remove();
}

TEST_IF(field_5_a_twin_is_not_taken_for_another_lot, ALL, lists(0x5a))
{
	check_no_wrong_name_is_taken(part->model, "");
}

TEST(field_5_nor_is_a_real_twin_whose_tables_no_datasheet_prints, ONCE)
{
	char *digits = strdup(get("%s/mx25l12833f.hex", folder("TWIN_SFDP")));

	if (!*digits)
		skip("no read-outs of real chips; see TWIN_SFDP");
	for (char *end; (end = strchr(digits, '\n'));)
		*end = ',';
	check_no_wrong_name_is_taken(sim_find_model("mx25l12833f"), text("sfdp=%s", digits));
}

TEST(field_38_lots_from_before_sfdp_are_taken_by_name, ONCE)
{
	static const char *const early[] = {
		"mx25l512e", "mx25l8006e", "mx25l1606e", "mx25l3206e", "mx25l12845e",
	};

	EACH(name, early) {
		context("%s", *name);
		part = find_part(*name);
		needs_its_name(unbound_chip("sfdp=ff"));
		chips_remove();
	}

	context("with the tables of 2009");
	needs_its_name(unbound_chip("part=mx25l12845e-2009"));
}

TEST(field_38_the_tables_of_macronix_s_model_of_2009, ONCE)
{
	char *digits = strdup(get("%s/more/mx25l12845e-2009.hex", folder("MACRONIX_MODEL")));

	if (!*digits)
		skip("needs what Macronix's models answered; see Documentation/testing.md");
	for (char *end; (end = strchr(digits, '\n'));)
		*end = ',';
	part = find_part("mx25l12845e");
	needs_its_name(unbound_chip(text("sfdp=%s", digits)));
}

TEST(field_38_the_smallest_part_is_taken_with_either_otp_bit, P512E)
{
	struct chip *chip = chip_new("bind=0");

	take_parts("default");
	chip->sim.sfdp[0x69] ^= 0x08;
	OK(rebind(chip));
	STREQ(driven_as(chip), part->name);
}

TEST(field_37_a_word_that_is_no_part_is_logged, ONCE)
{
	struct chip *chip;

	take_parts("MX25L51245GZ2I-10G,mx25l5,%n");
	chip = chip_new(" ");
	LOGGED("\"MX25L51245GZ2I-10G\" is no known part, and is ignored; write just mx25l51245g\n");
	LOGGED("\"mx25l5\" is no known part, and is ignored\n");
	LOGGED("\"%n\" is no known part");
	HAS(chip->core.identity.reason, "does not name this part");

	forget_log();
	take_parts("default, all mx25l25645g,MX25L12835F\n");
	OK(rebind(chip));
	CHECK(!strstr(kernel_log(), "no known part"));
}
