// SPDX-License-Identifier: GPL-2.0
/* SFDP matching: no changed or shortened table passes for the part. */

#include "test.h"

#define PRINTED		(lists(0x5a) && !part->model->sfdp_derived)

/* With no name from the board, only the tables can show the part. */
static struct chip *unnamed_chip(const char **known_as)
{
	struct chip *chip;

	take_parts("all");
	chip = chip_new("status=0x40 tx_wires=1 rx_wires=1");
	chip->may_violate = true;
	*known_as = driven_as(chip);
	CHECK(chip->binding == OURS);

	return chip;
}

/* The probe must succeed either way. */
static bool passes_for(struct chip *chip, const char *name)
{
	unbind(chip);
	control(chip, "finish");
	OK(rebind(chip));

	return !strcmp(driven_as(chip), name);
}

/* By the parameter headers, which is how a reader finds the tables. */
static bool in_a_table(const uint8_t *sfdp, unsigned int at)
{
	unsigned int header, end = 16 + 8 * sfdp[6];

	for (header = 8; header < end; header += 8)
		if (at - (sfdp[header + 4] | sfdp[header + 5] << 8) < 4U * sfdp[header + 3])
			return true;

	return at < end;
}

/* Real chips of the 16 MiB E parts may differ in the first two, and MX25L512E has in the last. */
static bool is_free(unsigned int at, unsigned int bit)
{
	return (has(F_WORD_READ) && (at == 0x66 || (at == 0x37 && bit == 8))) ||
	       (is(P512E) && at == 0x69 && bit == 8);
}

TEST_IF(one_changed_bit_in_any_byte, ALL, PRINTED)
{
	const char *name;
	struct chip *chip = unnamed_chip(&name);
	uint8_t *sfdp = chip->sim.sfdp;
	uint32_t seed = part_seed();

	for (unsigned int at = 0; at < part->sfdp_len; at++) {
		unsigned int bit = 1 << next(&seed, 8);
		bool matters = in_a_table(sfdp, at);

		if (is_free(at, bit))
			continue;
		context("byte %#x, bit %#x", at, bit);
		sfdp[at] ^= bit;
		EQ(passes_for(chip, name), !matters);
		sfdp[at] ^= bit;
	}
}

TEST_IF(truncated_anywhere, ALL, PRINTED)
{
	const char *name;
	struct chip *chip = unnamed_chip(&name);
	unsigned int len = part->sfdp_len;

	/* What is cut off reads FFh, and the last table ends in those. */
	while (chip->sim.sfdp[len - 1] == 0xff)
		len--;
	while (len--) {
		context("%#x bytes", len);
		chip->sim.sfdp[len] = 0xff;
		if (len % 4 == 0)
			CHECK(!passes_for(chip, name));
	}
}

TEST(our_table_under_another_of_our_ids, ONCE)
{
	struct chip *chip = chip_new("id=c2201b");

	CHECK(chip->binding != OURS);
	LOGGED("that of no known part");
}

TEST_IF(all_never_guesses_a_part_without_printed_tables, ALL, !PRINTED)
{
	struct chip *chip;

	take_parts("all");
	chip = chip_new(" ");
	chip->may_violate = true;
	CHECK(chip->binding != OURS);

	chip->compatible = text("macronix,%s", part->name);
	OK(rebind(chip));
	STREQ(driven_as(chip), part->name);
}

TEST(the_list_and_the_compatible_choose_the_parts, ALL)
{
	const char *name = strdup(part->name);
	const struct {
		const char *list, *compatible;
		bool ours;
	} boards[] = {
		{ "none", name, false }, { "mx25l5,mx25l51245gx", "jedec,spi-nor", false },
		{ text("other, %s\n", name), NULL, true }, { "default", name, true },
		{ "mx66l1g45g,mx25l512e", name, part->opt_in || is(P1G45G) || is(P512E) },
	};

	EACH(board, boards) {
		struct chip *chip = chip_new("bind=0 clock_hz=25000000");

		context("%s; %s", board->list, board->compatible ?: "");
		take_parts(board->list);
		chip->compatible = board->compatible;
		chip->may_violate = !board->ours;
		OK(rebind(chip));
		EQ(!strcmp(driven_as(chip), name), board->ours);
		chips_remove();
	}
}

TEST(a_part_can_be_named_by_its_alias, P25645G)
{
	struct chip *chip;

	take_parts("mx25l25645g");
	chip = chip_new(" ");
	STREQ(driven_as(chip), part->name);
	chip->compatible = "mxicy,MX25L25645G";
	OK(rebind(chip));
	STREQ(driven_as(chip), part->name);
}
