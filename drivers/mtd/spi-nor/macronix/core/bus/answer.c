// SPDX-License-Identifier: GPL-2.0
/*
 * Is the chip answering? SPI cannot tell: a line that nobody drives reads as all
 * ones or all zeros, and so can a register. The JEDEC ID is neither, so it is the
 * proof. A busy chip does not give it.
 */

#include "../chip.h"

bool mx_looks_undriven(const void *value, size_t len)
{
	return !memchr_inv(value, 0x00, len) || !memchr_inv(value, 0xff, len);
}

int mx_shows_id(struct mx_chip *chip, bool *shows)
{
	u8 id[MX_ID_LEN];
	int ret = mx_receive(chip, MX_CMD_READ_ID, 0, id);

	*shows = !ret && !memcmp(id, chip->part->id, MX_ID_LEN);

	return ret;
}

int mx_fail_silent(struct mx_chip *chip)
{
	mx_doubt(chip);

	return mx_fail(chip, -EIO, "the chip does not answer with its ID\n");
}

int mx_check_answers(struct mx_chip *chip)
{
	bool shows;
	int ret;

	ret = mx_shows_id(chip, &shows);
	if (ret)
		return ret;
	if (!shows)
		return mx_fail_silent(chip);

	return 0;
}

static int mx_status_is_driven(struct mx_chip *chip, u8 status, bool *driven)
{
	u8 security;
	int ret;

	/* The ID shows both that the chip is there and that it is idle. */
	if (status == 0x00)
		return mx_shows_id(chip, driven);

	*driven = status != 0xff;
	if (*driven || !chip->bus.busy_is_ones || !mx_has(chip, MX_HAS_SECURITY))
		return 0;

	/* A busy chip gives this register too, with a reserved bit clear. */
	ret = mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security);
	*driven = !(security & MX_SCUR_RESERVED);

	return ret;
}

/* The status of a chip that may be busy. It means nothing unless @heard. */
int mx_hear_status(struct mx_chip *chip, u8 *status, bool *heard)
{
	int tries, ret;

	/* The second try is for a single glitch. */
	for (tries = 0; tries < 2; tries++) {
		ret = mx_receive(chip, MX_CMD_READ_STATUS, 0, status);
		if (ret)
			return ret;
		ret = mx_status_is_driven(chip, *status, heard);
		if (ret)
			return ret;
		if (*heard)
			break;
	}

	return 0;
}

/* Returns -EAGAIN: after a recovery, the read can be tried again. */
int mx_reads_differ(struct mx_chip *chip, u32 addr)
{
	mx_doubt(chip);

	return mx_fail(chip, -EAGAIN, "two reads of %#x differ: the chip missed one, or was reset\n",
		       addr);
}

/* Read @range into the start of chip->scratch, and compare that with a second read. */
int mx_read_twice(struct mx_chip *chip, const struct mx_op *read, struct mx_range range)
{
	u8 *first = chip->scratch, *second = first + range.len;
	int ret;

	ret = mx_transfer_all(chip, read, range, first);
	if (ret)
		return ret;
	ret = mx_transfer_all(chip, read, range, second);
	if (ret)
		return ret;
	if (memcmp(first, second, range.len))
		return mx_reads_differ(chip, range.start);

	return 0;
}
