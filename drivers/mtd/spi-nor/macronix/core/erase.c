// SPDX-License-Identifier: GPL-2.0
/*
 * An erase, in the quickest commands that cover it. A block that reads blank is
 * erased all the same: an interrupted erase can look like that.
 */

#include "core.h"

#define MX_ERASE_TRIES	2

/* Piece by piece, with room for readers in between. */
static int mx_check_blank(struct mx_chip *chip, struct mx_range block)
{
	struct mx_range piece;
	int ret;

	for (piece.start = block.start; piece.start < mx_end(block); piece.start += piece.len) {
		piece.len = min(mx_end(block) - piece.start, MX_BUFFER_SIZE);
		ret = mx_yield(chip, NULL);
		if (ret)
			return ret;
		ret = mx_read_back(chip, piece, NULL);
		if (ret)
			return ret;
	}

	return 0;
}

/* Under WPSEL a low WP# protects everything, and the driver cannot see that beforehand. */
static bool mx_wp_may_refuse(u32 state)
{
	return state & MXNOR_STATE_WPSEL && !(state & MXNOR_STATE_QE);
}

static int mx_erase_one(struct mx_chip *chip, enum mx_erase_kind kind, struct mx_range block,
			u32 state)
{
	bool missed = true;
	int tries, ret;

	/* A command that was missed may leave a block that only looks blank, so it is repeated. */
	for (tries = 0; missed && tries < MX_ERASE_TRIES; tries++) {
		ret = mx_erase_block(chip, kind, block.start, state, &missed);
		if (!ret && missed)
			ret = mx_yield(chip, NULL);
		if (ret)
			return ret;
	}

	if (chip->board.read_back || missed ||
	    (mx_family(chip)->quiet_erase_refusal && mx_wp_may_refuse(state)))
		return mx_check_blank(chip, block);

	return 0;
}

/**
 * mx_erase() - erase whole sectors, within a change
 * @chip: the chip
 * @rest: which
 * @may_stop: it may end between two commands, if mx_port_share() says so
 * @fail_addr: set if one command fails
 *
 * Return: 0, -EROFS if any of @rest is locked and nothing was erased, -EINTR if it has
 * stopped, or another error.
 */
int mx_erase(struct mx_chip *chip, struct mx_range rest, bool may_stop, u64 *fail_addr)
{
	enum mx_erase_kind kind, largest = MX_ERASE_CHIP;
	struct mx_range block = {};
	bool stop;
	u32 state;
	int ret;

	ret = mx_make_writable(chip, rest);
	if (ret)
		return ret;
	ret = mx_read_state(chip, &state);
	if (ret)
		return ret;

	/*
	 * Under WPSEL the BP bits protect nothing, but may still stop a chip erase; and
	 * one that a low WP# makes skip every block may flag nothing.
	 */
	if (chip->protect.bp.level || mx_wp_may_refuse(state))
		largest = MX_ERASE_64K;

	for (; rest.len; rest = mx_between(mx_end(block), mx_end(rest))) {
		ret = mx_yield(chip, &stop);
		if (!ret && stop && may_stop && block.len)
			return -EINTR;

		kind = mx_best_erase(chip, rest, largest);
		block = (struct mx_range){ rest.start, mx_erase_size(chip->part, kind) };
		if (!ret)
			ret = mx_erase_one(chip, kind, block, state);
		if (ret) {
			*fail_addr = block.start;
			return ret;
		}
	}

	return 0;
}
