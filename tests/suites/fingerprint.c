// SPDX-License-Identifier: GPL-2.0
/* SFDP matching: no changed or shortened table passes for one of ours. */

#include "test.h"

#define SFDP_MAX	0x120
#define GOOD_SFDP	"/sys/module/spi_nor/parameters/good_sfdp"

static uint8_t original[SFDP_MAX];

/* Also gives them to the core's parser, so that it never sees the changed ones. */
static unsigned int read_original(void)
{
	const char *list = "";
	struct chip *chip;
	ssize_t len;
	int fd;

	use_driver("ours");
	chip = chip_new(" ");
	fd = open(text("/sys/bus/spi/devices/%s/spi-nor/sfdp", chip->spi), O_RDONLY);
	len = read(fd, original, sizeof(original));
	close(fd);
	chips_remove();
	EQ(len, part->sfdp_len);

	use_driver("ours-good-sfdp");
	for (int at = 0; at < len; at++)
		list = text("%s,%u", list, original[at]);
	OK(put(GOOD_SFDP, list + 1));

	return len;
}

/* The probe must succeed either way: with our entry, or with the stock one. */
static bool taken_for_ours(const uint8_t *sfdp, unsigned int len)
{
	char hex[2 * SFDP_MAX + 1] = "ff";
	struct chip *chip;
	unsigned int i;
	bool ours;

	for (i = 0; i < len; i++) {
		hex[2 * i] = "0123456789abcdef"[sfdp[i] >> 4];
		hex[2 * i + 1] = "0123456789abcdef"[sfdp[i] & 15];
	}
	chip = chip_new("status=0x40 tx_wires=1 rx_wires=1 sfdp=%s", hex);
	CHECK(*chip->dev);
	ours = *sysfs(chip, "macronix/read_mode");
	EQ(chip->control >= 0, ours);
	if (ours) {
		STREQ(sysfs(chip, "spi-nor/partname"), part->name);
		CHECK(reads_true(chip, 0, 64));
	}
	chip->may_violate = !ours;
	chips_remove();

	return ours;
}

/* By the parameter headers, which is how a reader finds the tables. */
static bool in_a_table(unsigned int at)
{
	unsigned int header, end = 16 + 8 * original[6];

	for (header = 8; header < end; header += 8)
		if (at - (original[header + 4] | original[header + 5] << 8) <
		    4U * original[header + 3])
			return true;

	return at < end;
}

TEST(one_changed_bit_in_any_byte, ALL)
{
	unsigned int at, bit, len = read_original();
	uint32_t seed = setting("SEED", 1);
	uint8_t sfdp[SFDP_MAX];
	bool free_bit;

	for (at = 0; at < len; at++) {
		if (next(&seed, 100) >= scaled(in_a_table(at) ? 100 : 10))
			continue;
		bit = 1 << next(&seed, 8);
		context("byte %#x, bit %#x", at, bit);
		memcpy(sfdp, original, len);
		sfdp[at] ^= bit;
		free_bit = is(P25835E) && (at == 0x66 || (at == 0x37 && bit == 8));
		EQ(taken_for_ours(sfdp, len), !in_a_table(at) || free_bit);
	}
}

TEST(truncated_anywhere, ALL)
{
	unsigned int len, whole = read_original();
	unsigned int step = 4 * 100 / scaled(100);

	/* What is cut off reads FFh, and the last table ends in those. */
	while (original[whole - 1] == 0xff)
		whole--;
	for (len = 0; len < whole; len += step) {
		context("%#x bytes", len);
		CHECK(!taken_for_ours(original, len));
	}
	CHECK(!taken_for_ours(original, whole - 1));
	CHECK(taken_for_ours(original, whole));
}

TEST(either_density_and_any_byte_66h, P25835E)
{
	unsigned int len = read_original();

	original[0x37] = 0x07;
	original[0x66] = 0xff;
	CHECK(taken_for_ours(original, len));
	original[0x37] = 0x1f;
	CHECK(!taken_for_ours(original, len));
}

TEST(our_table_under_another_of_our_ids, ONCE)
{
	struct chip *chip = chip_new("id=c2201b");

	chip->may_violate = true;
	CHECK(*chip->dev);
	STREQ(sysfs(chip, "macronix/read_mode"), "");
}
