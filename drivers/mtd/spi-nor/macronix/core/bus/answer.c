// SPDX-License-Identifier: GPL-2.0
/*
 * Finding out whether the chip is answering.
 *
 * SPI has no acknowledgement. A data line that nobody drives reads as all ones or all zeros, and
 * a register can hold those values too. The JEDEC ID is neither, so reading the ID shows that
 * the chip is there. It also shows that the chip is idle, since a busy chip does not give its
 * ID.
 */

#include "../chip.h"

#define MX_QPI_UNDRIVEN_BITS	GENMASK(7, 6)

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
	mx_need_recovery(chip);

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

/**
 * mx_confirm_busy() - tell a busy chip from one in QPI mode
 * @chip: the chip
 * @status: what a status read on one wire has given, with WIP set
 * @busy: cleared if that was no status
 *
 * A chip in QPI mode samples all four lines. With the other three high it takes 05h for EEh,
 * which is a read, and answers with at least two undriven ones and then with array data. A real
 * status register repeats for as long as it is clocked, and array data does not. FFh is left
 * to the caller, as blank cells repeat it too.
 *
 * Return: 0 or an error.
 */
int mx_confirm_busy(struct mx_chip *chip, u8 status, bool *busy)
{
	u8 repeats[MX_ID_LEN];
	int ret;

	*busy = true;
	if ((status & MX_QPI_UNDRIVEN_BITS) != MX_QPI_UNDRIVEN_BITS || status == 0xff)
		return 0;

	/* The job may end meanwhile, which clears WIP and WEL. */
	ret = mx_receive(chip, MX_CMD_REPEAT_STATUS, 0, repeats);
	*busy = !((repeats[0] ^ status) & ~(MX_SR_WIP | MX_SR_WEL)) &&
		!memchr_inv(repeats, repeats[0], sizeof(repeats));

	return ret;
}

/*
 * A busy chip gives its security register too, which so tells a status of FFh from undriven
 * lines: its reserved bit is clear. WPSEL together with a failed erase is not believed
 * either, since that is how the answer of a chip in QPI mode begins.
 */
bool mx_is_true_security(u8 security)
{
	return !(security & MX_SCUR_RESERVED) &&
	       (security & MX_QPI_UNDRIVEN_BITS) != MX_QPI_UNDRIVEN_BITS;
}

static int mx_status_is_driven(struct mx_chip *chip, u8 status, bool *driven)
{
	u8 security;
	int ret;

	/* The ID shows both that the chip is there and that it is idle. */
	if (status == 0x00)
		return mx_shows_id(chip, driven);

	*driven = status != 0xff;
	if (*driven)
		return status & MX_SR_WIP ? mx_confirm_busy(chip, status, driven) : 0;
	if (!chip->bus.busy_is_ones || !mx_has(chip, MX_HAS_SECURITY))
		return 0;

	ret = mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security);
	*driven = mx_is_true_security(security);

	return ret;
}

/* Read the status of a chip that may be busy. @status is valid only if @heard is set. */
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

/* Two reads of @addr have differed. Returns -EAGAIN, since a recovery may cure that. */
int mx_reads_differ(struct mx_chip *chip, u32 addr)
{
	mx_need_recovery(chip);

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
