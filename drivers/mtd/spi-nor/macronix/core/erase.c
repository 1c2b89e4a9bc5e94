// SPDX-License-Identifier: GPL-2.0
/*
 * An erase of a range, with the quickest commands that cover it. A block that reads as blank is
 * erased all the same, because an interrupted erase can leave weak cells that read as FFh.
 */

#include "core.h"

#define MX_ERASE_TRIES	2

/* Read @block back. Readers get in between the pieces; a writer would make the check fail. */
static int mx_check_blank(struct mx_chip *chip, struct mx_range block)
{
	struct mx_range piece;
	int ret;

	for (piece.start = block.start; piece.start < mx_end(block); piece.start += piece.len) {
		piece.len = min(mx_end(block) - piece.start, MX_BUFFER_SIZE);
		ret = mx_let_readers_in(chip);
		if (ret)
			return ret;
		ret = mx_read_back(chip, piece, NULL);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Could the WP# pin make the chip refuse an erase? Under WPSEL a low WP# protects the whole
 * array, unless QE has made the pin a data line. The driver cannot read the pin.
 */
static bool mx_wp_may_refuse(u32 state)
{
	return state & MXNOR_STATE_WPSEL && !(state & MXNOR_STATE_QE);
}

static int mx_erase_one(struct mx_chip *chip, enum mx_erase_kind kind, struct mx_range block,
			u32 state)
{
	bool missed = true;
	int tries, ret;

	/* If the chip has missed the command, the block may merely look blank, so send it again. */
	for (tries = 0; missed && tries < MX_ERASE_TRIES; tries++) {
		ret = mx_erase_block(chip, kind, block.start, state, &missed);
		if (!ret && missed)
			ret = mx_let_readers_in(chip);
		if (ret)
			return ret;
	}

	/* Even with read-back off, check where a refusal might have set no fail flag. */
	if (chip->board.read_back || missed ||
	    (mx_family(chip)->quiet_erase_refusal && mx_wp_may_refuse(state)))
		return mx_check_blank(chip, block);

	return 0;
}

static enum mx_erase_kind mx_largest_erase(const struct mx_chip *chip, u32 state)
{
	/*
	 * A chip erase runs only while the BP bits are clear (MX25L51245G rev. 1.6, 9-30),
	 * which may hold under WPSEL too. There it skips protected blocks, and the datasheet
	 * promises no fail flag for that.
	 */
	if (chip->protect.bp.level || mx_wp_may_refuse(state))
		return MX_ERASE_64K;
	/* A chip erase takes minutes, in which thawed SPBs could not be frozen again. */
	if (chip->protect.freeze_at)
		return MX_ERASE_64K;

	return MX_ERASE_CHIP;
}

/* Erase the first @block of @rest. If @others_ran, the block may have been locked since. */
static int mx_erase_next(struct mx_chip *chip, struct mx_range rest, bool others_ran,
			 struct mx_range *block)
{
	enum mx_erase_kind kind;
	u32 state;
	int ret;

	ret = mx_read_state(chip, &state);
	if (ret)
		return ret;

	kind = mx_best_erase(chip, rest, mx_largest_erase(chip, state));
	*block = (struct mx_range){ rest.start, mx_erase_size(chip->part, kind) };
	ret = others_ran ? mx_make_writable(chip, *block) : 0;

	return ret ? ret : mx_erase_one(chip, kind, *block, state);
}

/**
 * mx_erase() - erase whole sectors, within an exclusive request
 * @chip: the chip
 * @rest: the sectors
 * @may_stop: the erase may end between two commands, if mx_port_share() says so
 * @fail_addr: set to the address of the command that has failed, if one has
 *
 * Other requests can run between two commands. If one of them locks a block that is still to
 * be erased, the erase ends at that block.
 *
 * Return: 0, -EINTR if the erase has stopped, -EROFS if a part of @rest is locked, or
 * another error. If the lock was there at the start, nothing has been erased.
 */
int mx_erase(struct mx_chip *chip, struct mx_range rest, bool may_stop, u64 *fail_addr)
{
	struct mx_pause pause = {};
	struct mx_range block = {};
	int ret;

	ret = mx_make_writable(chip, rest);
	if (ret)
		return ret;

	for (; rest.len; rest = mx_between(mx_end(block), mx_end(rest))) {
		ret = mx_yield(chip, rest, &pause);
		if (!ret && pause.stop && may_stop && block.len)
			return -EINTR;
		if (!ret)
			ret = mx_erase_next(chip, rest, pause.others_ran, &block);
		if (ret) {
			*fail_addr = rest.start;
			return ret;
		}
	}

	return 0;
}
