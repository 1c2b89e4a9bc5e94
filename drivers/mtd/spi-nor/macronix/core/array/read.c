// SPDX-License-Identifier: GPL-2.0
/*
 * Reads of the array, and checks that the data really came from the chip. SPI has no
 * acknowledge, so a chip that missed the command reads like blank flash. If a check fails, the
 * result is -EAGAIN, and the caller repeats the read after a recovery.
 */

#include "../chip.h"

/* How many bytes of a transfer are read a second time, to see whether the chip has heard it. */
#define MX_RECHECK_LEN		32U
/*
 * Broadcom's controller samples a dual or quad read on only one wire, unless the address, the
 * length and the buffer all have this alignment.
 */
#define MX_WIDE_ALIGN		4U
/* MediaTek's controller makes one transfer for each byte of a read that lacks this alignment. */
#define MX_BURST_ALIGN		16U

static struct mx_range mx_aligned(struct mx_range range, u32 align)
{
	return mx_between(round_down(range.start, align), round_up(mx_end(range), align));
}

/* Read the start of an unaligned @range through chip->bus.buf, and cut @range down to that. */
static int mx_read_bounced(struct mx_chip *chip, const struct mx_read *read,
			   struct mx_range *range, u8 *buf)
{
	struct mx_range aligned = mx_aligned(*range, MX_WIDE_ALIGN);
	int ret;

	aligned.len = min(aligned.len, MX_BUFFER_SIZE);
	*range = mx_intersection(*range, aligned);
	ret = mx_transfer_all(chip, &read->op, aligned, chip->bus.buf);
	memcpy(buf, chip->bus.buf + (range->start - aligned.start), range->len);

	return ret;
}

/* Read as much of @range as one transfer takes, and cut @range down to that. */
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
 * Do both ends of @buf look as if no chip had driven the data lines? Each of the four lines may
 * rest high or low, so an undriven bus repeats one byte whose nibbles are equal.
 */
bool mx_could_be_idle_lines(const u8 *buf, u32 len)
{
	u32 n = min(len, MX_RECHECK_LEN);

	return buf[0] >> 4 == (buf[0] & 0xf) && !memchr_inv(buf, buf[0], n) &&
	       !memchr_inv(buf + len - n, buf[0], n);
}

/* Read the start of @piece again, beginning @lead bytes before it, and compare it with @buf. */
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

/* @piece has read as an undriven bus would. Make sure that the chip really holds those bytes. */
static int mx_confirm_blank(struct mx_chip *chip, const struct mx_read *read, struct mx_range piece,
			    const u8 *buf)
{
	bool answers;
	int ret;

	/*
	 * If the bytes just before @piece hold data, one read across both shows that the chip
	 * answers. This saves a transfer for each erase block when UBI scans its headers.
	 */
	if (piece.start == chip->array.data_ends && piece.start >= MX_BURST_ALIGN &&
	    chip->array.phase == MX_NO_ERASE) {
		ret = mx_recheck(chip, read, piece, MX_BURST_ALIGN, buf);
		if (ret || memchr_inv(chip->scratch, buf[0], MX_BURST_ALIGN))
			return ret;
	}

	/* Ask for the ID between the two reads, so that one silent spell cannot cover both. */
	ret = mx_shows_id(chip, &answers);
	if (ret)
		return ret;
	if (!answers) {
		mx_need_recovery(chip);
		return -EAGAIN;
	}

	return mx_recheck(chip, read, piece, 0, buf);
}

/*
 * Read @range for a user. The start of a transfer is read a second time if the data looks like
 * an undriven bus. So it is if fast boot is on, because after an unnoticed reset the chip
 * answers its first command with boot data (MX25L51245G rev. 1.6, 9-26).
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
 * Compare @back, as read back, with what a program of @data should have left, or an erase if
 * @data is NULL. Returns the first wrong byte, or NULL if there is none. A program only clears
 * bits, so a bit that was clear before may be clear although @data has it set.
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

/*
 * Read @range back into chip->bus.buf, which it must fit, with the alignment that this
 * controller is quickest with. *@back is set to where the first byte of @range has landed.
 */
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

/* Check a program of @data, or an erase if @data is NULL. @range must fit chip->bus.buf. */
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

	mx_need_recovery(chip);
	mx_count(chip, data ? MX_PROGRAM_FAILURE : MX_ERASE_FAILURE);

	return mx_fail(chip, -EIO, "%s failed: %#x reads back as %02Xh\n",
		       data ? "program" : "erase", range.start + (u32)(wrong - back), *wrong);
}
