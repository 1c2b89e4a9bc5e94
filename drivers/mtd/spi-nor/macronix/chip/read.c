// SPDX-License-Identifier: GPL-2.0
/*
 * Reading, and judging whether the data came from the addresses asked for. Where
 * it may not have, the result is -EAGAIN: after a repair, the read can be retried.
 */

#include "chip.h"

/* How much of a transfer is read again to see whether the chip heard it. */
#define MX_RECHECK_LEN		32U
/* Some controllers are slow, or wrong, with reads that are not aligned to this. */
#define MX_READ_ALIGN		16

static int mx_read_pieces(struct mx_chip *chip, const struct mx_read *read, struct mx_range range,
			  u8 *buf)
{
	struct mx_range piece;
	u32 done;
	int ret;

	for (done = 0; done < range.len; done += piece.len) {
		piece = (struct mx_range){ range.start + done, range.len - done };
		ret = mx_read_piece(chip, read, &piece, buf + done);
		if (ret)
			return ret;
	}

	return 0;
}

/* Read without judging, at the clock that @read needs. */
int mx_read_once(struct mx_chip *chip, const struct mx_read *read, struct mx_range range, u8 *buf)
{
	int ret, restored;

	if (read->hz == chip->plan.reads.hz || chip->plan.clocking == MX_CLOCK_BY_OP)
		return mx_read_pieces(chip, read, range, buf);

	ret = mx_set_clock(chip, read->hz);
	if (ret)
		return ret;
	ret = mx_read_pieces(chip, read, range, buf);
	restored = mx_set_clock(chip, chip->plan.reads.hz);

	return ret ? ret : restored;
}

static int mx_reads_differ(struct mx_chip *chip, u32 addr)
{
	mx_doubt(chip);
	mx_warn(chip, "two reads of %#x differ: the chip missed one, or was reset\n", addr);

	return -EAGAIN;
}

/* Read into the first half of chip->scratch, and again into the second. */
int mx_read_twice(struct mx_chip *chip, const struct mx_read *read, struct mx_range range)
{
	u8 *first = chip->scratch, *second = first + range.len;
	int ret;

	ret = mx_read_once(chip, read, range, first);
	if (ret)
		return ret;
	ret = mx_read_once(chip, read, range, second);
	if (ret)
		return ret;
	if (memcmp(first, second, range.len))
		return mx_reads_differ(chip, range.start);

	return 0;
}

/*
 * Could both ends of @buf be what idle lines read as? Each of four lines may rest
 * high or low, so that is any one byte with equal nibbles, over and over.
 */
static bool mx_could_be_idle_lines(const u8 *buf, u32 len)
{
	u32 n = min(len, MX_RECHECK_LEN);

	return buf[0] >> 4 == (buf[0] & 0xf) && !memchr_inv(buf, buf[0], n) &&
	       !memchr_inv(buf + len - n, buf[0], n);
}

static int mx_recheck(struct mx_chip *chip, const struct mx_read *read, struct mx_range piece,
		      const u8 *buf)
{
	int ret;

	piece.len = min(piece.len, MX_RECHECK_LEN);
	ret = mx_read_pieces(chip, read, piece, chip->scratch);
	if (ret)
		return ret;
	if (memcmp(buf, chip->scratch, piece.len))
		return mx_reads_differ(chip, piece.start);

	return 0;
}

/*
 * Read the array for a user. The start of a transfer is read again if the chip
 * may have missed it, or if a reset would have put boot data in its place.
 */
int mx_read(struct mx_chip *chip, const struct mx_read *read, struct mx_range range, u8 *buf)
{
	struct mx_range piece;
	bool idle, answers;
	u32 done;
	int ret;

	for (done = 0; done < range.len; done += piece.len) {
		piece = (struct mx_range){ range.start + done, range.len - done };
		ret = mx_read_piece(chip, read, &piece, buf + done);
		if (ret)
			return ret;

		idle = chip->plan.board.read_back && mx_could_be_idle_lines(buf + done, piece.len);
		if (idle) {
			/* Between the two reads, as in mx_fetch(). */
			ret = mx_shows_id(chip, &answers);
			if (ret)
				return ret;
			if (!answers) {
				mx_doubt(chip);
				return -EAGAIN;
			}
		}
		if (idle || chip->fast_boot) {
			ret = mx_recheck(chip, read, piece, buf + done);
			if (ret)
				return ret;
		}
	}

	return mx_check_modes(chip);
}

/*
 * The first of @len bytes in @back that a program of @data, or an erase if that
 * is NULL, should have left otherwise; NULL if there is none. Programming only
 * clears bits, so those that were already clear may stay so.
 */
static const u8 *mx_find_wrong_byte(const u8 *back, const u8 *data, u32 len)
{
	u32 i;

	if (!data)
		return memchr_inv(back, 0xff, len);
	if (!memcmp(back, data, len))
		return NULL;

	for (i = 0; i < len; i++)
		if (back[i] & ~data[i])
			return back + i;

	return NULL;
}

/* Check a program of @data, or an erase if that is NULL. @range fits the bounce buffer. */
int mx_read_back(struct mx_chip *chip, const struct mx_read *read, struct mx_range range,
		 const u8 *data)
{
	u32 start = round_down(range.start, MX_READ_ALIGN);
	struct mx_range aligned = { start, round_up(mx_end(range), MX_READ_ALIGN) - start };
	u8 *buf = chip->plan.nor->bouncebuf;
	const u8 *wrong, *back = buf + (range.start - start);
	int ret;

	ret = mx_read_once(chip, read, aligned, buf);
	if (ret)
		return ret;

	wrong = mx_find_wrong_byte(back, data, range.len);
	if (!wrong)
		return 0;

	mx_doubt(chip);
	mx_count(chip, data ? MX_PROGRAM_FAILURE : MX_ERASE_FAILURE);

	return mx_fail(chip, -EIO, "%s failed: %#x reads back as %02Xh\n",
		       data ? "program" : "erase", range.start + (u32)(wrong - back), *wrong);
}
