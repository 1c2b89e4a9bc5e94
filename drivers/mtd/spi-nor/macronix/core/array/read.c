// SPDX-License-Identifier: GPL-2.0
/*
 * Reading, and judging whether the data came from the addresses asked for. Where
 * it may not have, the result is -EAGAIN: after a recovery, the read can be retried.
 */

#include "../chip.h"

/* How much of a transfer is read again to see whether the chip heard it. */
#define MX_RECHECK_LEN		32U
/* Some controllers sample a wide read on one wire unless address, length and buffer have this. */
#define MX_WIDE_ALIGN		4U
/* Some take a transfer for each byte of a read that does not have this. */
#define MX_BURST_ALIGN		16U

static struct mx_range mx_aligned(struct mx_range range, u32 align)
{
	return mx_between(round_down(range.start, align), round_up(mx_end(range), align));
}

/* Read the start of @range through the bus's buffer, and cut @range down to that. */
static int mx_read_bounced(struct mx_chip *chip, const struct mx_read *read,
			   struct mx_range *range, u8 *buf)
{
	struct mx_range aligned = mx_aligned(*range, MX_WIDE_ALIGN);
	int ret;

	aligned.len = min(aligned.len, MX_BUFFER_SIZE);
	*range = mx_common(*range, aligned);
	ret = mx_transfer_all(chip, &read->op, aligned, chip->bus.buf);
	memcpy(buf, chip->bus.buf + (range->start - aligned.start), range->len);

	return ret;
}

/* Read as much of @range as goes at once, and cut @range down to that. */
static int mx_read_piece(struct mx_chip *chip, const struct mx_read *read, struct mx_range *range,
			 u8 *buf)
{
	struct mx_op op = read->op;
	int ret;

	op.addr = range->start;
	op.len = range->len;
	op.buf = buf;
	if (op.data_wires > 1) {
		if (!IS_ALIGNED(op.addr | (unsigned long)buf, MX_WIDE_ALIGN) ||
		    (!IS_ALIGNED(op.len, MX_WIDE_ALIGN) && op.len < MX_BUFFER_SIZE))
			return mx_read_bounced(chip, read, range, buf);
		op.len = round_down(op.len, MX_WIDE_ALIGN);
	}

	ret = mx_transfer(chip, &op);
	range->len = op.len;

	return ret;
}

/*
 * Could both ends of @buf be what idle lines read as? Each of four lines may rest
 * high or low, so that is any one byte with equal nibbles, over and over.
 */
bool mx_could_be_idle_lines(const u8 *buf, u32 len)
{
	u32 n = min(len, MX_RECHECK_LEN);

	return buf[0] >> 4 == (buf[0] & 0xf) && !memchr_inv(buf, buf[0], n) &&
	       !memchr_inv(buf + len - n, buf[0], n);
}

/* Read the start of @piece again, from @lead bytes before it, and compare. */
static int mx_recheck(struct mx_chip *chip, const struct mx_read *read, struct mx_range piece,
		      u32 lead, const u8 *buf)
{
	struct mx_range again = { piece.start - lead, lead + min(piece.len, MX_RECHECK_LEN) };
	int ret;

	ret = mx_read_bounced(chip, read, &again, chip->scratch);
	if (ret)
		return ret;
	if (memcmp(buf, chip->scratch + lead, again.len - lead))
		return mx_reads_differ(chip, piece.start);

	return 0;
}

/* @piece has read as idle lines would. Make sure that the chip holds just that. */
static int mx_confirm_blank(struct mx_chip *chip, const struct mx_read *read, struct mx_range piece,
			    const u8 *buf)
{
	bool answers;
	int ret;

	/* As when UBI scans its headers: the data just before can show that the chip answers. */
	if (piece.start == chip->array.data_ends && piece.start >= MX_BURST_ALIGN &&
	    chip->array.phase == MX_NO_ERASE) {
		ret = mx_recheck(chip, read, piece, MX_BURST_ALIGN, buf);
		if (ret || memchr_inv(chip->scratch, buf[0], MX_BURST_ALIGN))
			return ret;
	}

	/* Between the two reads, so that no spell of silence can cover both. */
	ret = mx_shows_id(chip, &answers);
	if (ret)
		return ret;
	if (!answers) {
		mx_doubt(chip);
		return -EAGAIN;
	}

	return mx_recheck(chip, read, piece, 0, buf);
}

/*
 * Read for a user. The start of a transfer is read again if the chip may have missed
 * it, or if a reset would have put boot data in its place.
 */
int mx_read_array(struct mx_chip *chip, const struct mx_read *read, struct mx_range range, u8 *buf)
{
	struct mx_range piece;
	bool idle;
	u32 done;
	int ret;

	for (done = 0; done < range.len; done += piece.len) {
		piece = (struct mx_range){ range.start + done, range.len - done };
		ret = mx_read_piece(chip, read, &piece, buf + done);
		if (ret)
			return ret;

		idle = chip->board.read_back && mx_could_be_idle_lines(buf + done, piece.len);
		if (idle)
			ret = mx_confirm_blank(chip, read, piece, buf + done);
		else if (chip->modes.fast_boot)
			ret = mx_recheck(chip, read, piece, 0, buf + done);
		if (ret)
			return ret;
		chip->array.data_ends = idle ? 0 : mx_end(piece);
	}

	return mx_check_modes(chip);
}

/*
 * The first of @len bytes in @back that a program of @data, or an erase if that
 * is NULL, should have left otherwise; NULL if there is none. Programming only
 * clears bits, so those that were already clear may stay so.
 */
const u8 *mx_find_wrong_byte(const u8 *back, const u8 *data, u32 len)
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

/* Read @range, which fits the bus's buffer, in as little time as may be. It lands at @back. */
static int mx_read_again(struct mx_chip *chip, struct mx_range range, const u8 **back)
{
	const struct mx_op *shape = &chip->modes.reads.main.op;
	struct mx_range aligned = mx_aligned(range, shape->data_wires > 1 ? MX_WIDE_ALIGN : 1);
	struct mx_op op = *shape;

	if (!IS_ALIGNED(aligned.start | aligned.len, MX_BURST_ALIGN)) {
		op.addr = aligned.start;
		op.len = aligned.len;
		op.buf = chip->bus.buf;
		if (op.len > 1 && (!mx_port_accepts(chip->port, &op) || op.len < aligned.len))
			aligned = mx_aligned(range, MX_BURST_ALIGN);
	}
	*back = chip->bus.buf + (range.start - aligned.start);

	return mx_transfer_all(chip, shape, aligned, chip->bus.buf);
}

int mx_reads_back_exactly(struct mx_chip *chip, struct mx_range range, const u8 *data, bool *exact)
{
	const u8 *back;
	int ret = mx_read_again(chip, range, &back);

	*exact = !ret && !memcmp(back, data, range.len);

	return ret;
}

/* Check a program of @data, or an erase if that is NULL. @range fits the bus's buffer. */
int mx_read_back(struct mx_chip *chip, struct mx_range range, const u8 *data)
{
	const u8 *wrong, *back;
	int ret;

	ret = mx_read_again(chip, range, &back);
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
