// SPDX-License-Identifier: GPL-2.0
/*
 * The wanted set: locking and unlocking sectors, answering queries, and refusing writes.
 *
 * This is what happens when one sector inside a locked range is unlocked and then written:
 *
 * 1. mx_set_locked() takes the sector out of the wanted set. Under WPSEL, the DPB of its unit
 *    is cleared at once. Under block protection, the BP level normally stays as it is.
 * 2. The write calls mx_make_writable(), which lowers the BP level until the sector is open.
 * 3. In both schemes the chip now leaves some wanted sectors open. mx_make_writable() refuses
 *    writes to those, because it checks the wanted set first.
 * 4. The chip protects them again when the sector is locked, and at unbind and shutdown. bp.c
 *    also raises the BP level after a delay.
 */

#include "../chip.h"

/*
 * Make the chip's locks fit the wanted set. Under WPSEL, only the units within @range are
 * written.
 */
int mx_apply_locks(struct mx_chip *chip, struct mx_range range, enum mx_fit fit)
{
	int ret;

	if (!chip->protect.wpsel)
		return mx_bp_apply(chip, fit);

	ret = mx_dpb_apply(chip, range, fit);
	/* Stale locks are written again at the end of this request, and before each later one. */
	if (ret)
		mx_mark_stale(chip, MX_LOCKS);

	return ret;
}

/* The range that would become locked too if the BP level were raised to hold @range. */
struct mx_range mx_bp_would_add(const struct mx_chip *chip, struct mx_range range)
{
	struct mx_range around = chip->protect.bp.around;
	unsigned int level;

	if (mx_within(range, around))
		return (struct mx_range){};

	level = mx_bp_level_around(chip, mx_span(range, around), mx_whole(chip->part));

	return mx_without(mx_bp_range(chip, level), around);
}

/*
 * Refuse to lock or unlock @range, and log the nearest smaller and larger ranges that would
 * work, @less and @more. @less is left out if it is empty or equals @more. Returns -EINVAL.
 */
static int mx_refuse_inexact(struct mx_chip *chip, struct mx_range range, bool lock,
			     struct mx_range less, struct mx_range more)
{
	bool tb_helps = lock && !range.start && !chip->protect.wpsel && !chip->protect.bp.bottom &&
			mx_fields(chip)->tb;
	char first[32] = "";

	if (less.len && less.len != more.len)
		scnprintf(first, sizeof(first), "%#x+%#x, ", less.start, less.len);

	return mx_refuse(chip, -EINVAL, "cannot %s exactly %#x+%#x; nearest: %s%#x+%#x%s\n",
			 lock ? "lock" : "unlock", range.start, range.len,
			 first, more.start, more.len,
			 tb_helps ? "; to lock from offset 0, see 'mxnor tb'" : "");
}

/*
 * Can the request be met for the sector at @addr, at one end of @range? If @range includes only
 * a part of that sector, the sector must already be locked or open as asked, since changing it
 * would reach outside @range.
 */
static bool mx_edge_is_settled(const struct mx_chip *chip, struct mx_range range, u32 addr,
			       bool lock)
{
	struct mx_range sector = mx_touched_sectors((struct mx_range){ addr, 1 });

	return mx_within(sector, range) || mx_sectors_any(chip->protect.wanted, sector) == lock;
}

/* Can @range be locked or unlocked without any effect outside it? Nothing is sent. */
static int mx_check_exact(struct mx_chip *chip, struct mx_range range, bool lock)
{
	const struct mx_bp *bp = &chip->protect.bp;
	struct mx_range added, level;

	if (!chip->protect.wpsel && lock) {
		added = mx_bp_would_add(chip, range);
		level = mx_span(added, bp->around);
		if (added.len && !mx_within(added, range))
			return mx_refuse_inexact(chip, range, true, mx_bp_range_below(chip, level), level);
	}
	if (!chip->protect.wpsel && !lock && !mx_bp_level_is_sure(chip, bp->level) &&
	    range.len != chip->part->size)
		return mx_refuse(chip, -EINVAL,
				 "BP level %u depends on the part: name it, or unlock the whole chip\n",
				 bp->level);

	if (!mx_edge_is_settled(chip, range, range.start, lock) ||
	    !mx_edge_is_settled(chip, range, mx_end(range) - 1, lock))
		return mx_refuse_inexact(chip, range, lock, mx_whole_sectors(range),
					 mx_touched_sectors(range));

	return 0;
}

/* Raise the BP level until it includes @added. With @srwd, also set SRWD. */
static int mx_raise_level_around(struct mx_chip *chip, struct mx_range added, bool srwd)
{
	struct mx_protect *protect = &chip->protect;
	struct mx_range before = protect->bp.around, more = mx_bp_would_add(chip, added);
	int ret;

	protect->bp.around = mx_span(before, more);
	protect->bp.srwd |= srwd;
	ret = mx_apply_locks(chip, added, MX_FIT_AROUND);
	/* SRWD and WP# have refused the new level, so the lock is taken back. */
	if (ret == -EROFS) {
		mx_sectors_assign(protect->wanted, more, false);
		protect->bp.around = before;
	}

	return ret;
}

/* The wanted set has grown by sectors within @added. Make the chip lock them. */
int mx_apply_added(struct mx_chip *chip, struct mx_range added, bool srwd)
{
	int ret;

	if (chip->protect.wpsel)
		ret = mx_apply_locks(chip, added, MX_FIT_INSIDE);
	else
		ret = mx_raise_level_around(chip, added, srwd);
	if (!ret)
		mx_note_locked(chip, added);

	return ret;
}

/*
 * The wanted set has lost @removed. Make the chip open those sectors, now or when they are first
 * changed. @status is the status register.
 */
static int mx_apply_removed(struct mx_chip *chip, struct mx_range removed, u8 status)
{
	struct mx_protect *protect = &chip->protect;
	struct mx_range before = protect->bp.around, left, covered;
	struct mx_bp *bp = &protect->bp;
	bool must_write, wp_armed = bp->srwd && !(status & mx_fields(chip)->qe);
	int ret;

	if (protect->wpsel)
		return mx_apply_locks(chip, removed, MX_FIT_INSIDE);

	/* @covered is what the chip locks now, and @left spans the sectors that stay locked. */
	covered = mx_bp_range(chip, bp->level);
	left = mx_sectors_span(protect->wanted, before);
	bp->around = mx_bp_range(chip, mx_bp_level_around(chip, left, before));

	/*
	 * If the remaining locks still need the present BP level, the status write is put off
	 * until an open sector is changed; see mx_make_level_writable(). The write is made now
	 * if a smaller level will do, or if SRWD and WP# could refuse it. A refusal then fails
	 * the unlock, and not a write in the middle of an update.
	 */
	must_write = mx_overlaps(removed, covered) && (wp_armed || !mx_within(covered, bp->around));
	/* The stock driver clears SRWD when the last lock is lifted, so do the same. */
	if (before.len && !left.len && mx_family(chip)->stock_locks) {
		bp->srwd = false;
		must_write = true;
	}
	if (!must_write)
		return 0;

	ret = mx_apply_locks(chip, removed, MX_FIT_INSIDE);
	/* SRWD and WP# have refused the new level, so the sectors are still locked. */
	if (ret == -EROFS) {
		mx_sectors_assign(protect->wanted, mx_intersection(removed, covered), true);
		bp->around = before;
	}

	return ret;
}

/* Add @range to the wanted set, or take it out. The SPBs stay as they are. */
int mx_set_locked(struct mx_chip *chip, struct mx_range range, bool lock)
{
	struct mx_range sectors = mx_whole_sectors(range);
	bool srwd;
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret)
		return ret;
	ret = mx_check_exact(chip, range, lock);
	if (ret || !sectors.len)
		return ret;

	/* As on stock, a lock of what is locked already leaves SRWD as it is. */
	srwd = mx_bp_lock_sets_srwd(chip) && !mx_sectors_all(chip->protect.wanted, sectors);
	mx_sectors_assign(chip->protect.wanted, sectors, lock);
	if (lock)
		return mx_apply_added(chip, sectors, srwd);

	return mx_apply_removed(chip, sectors, status);
}

/*
 * @range has been unlocked. If the BP level that holds the remaining locks still covers some
 * of it, only the running driver knows that those sectors are open. Tell the user.
 */
void mx_report_passing_unlock(struct mx_chip *chip, struct mx_range range)
{
	struct mx_range covered = mx_intersection(range, chip->protect.bp.around);

	if (!chip->protect.wpsel && covered.len)
		mx_info(chip, "%#x+%#x is unlocked only until the next boot: no BP level leaves it out\n",
			covered.start, covered.len);
}

/* The MXNOR_UNIT_* that protect @unit. */
int mx_unit_locks(struct mx_chip *chip, struct mx_range unit, u32 *flags)
{
	const unsigned long *wanted = chip->protect.wanted;
	bool dpb, spb;
	u8 status;
	int ret;

	if (chip->protect.wpsel) {
		ret = mx_dpb_read(chip, unit.start, &dpb);
		if (ret)
			return ret;
		ret = mx_spb_get(chip, unit.start, &spb);
		*flags = (dpb ? MXNOR_UNIT_DPB : 0) | (spb ? MXNOR_UNIT_SPB : 0);
	} else {
		ret = mx_bp_refresh(chip, &status);
		*flags = mx_sectors_all(wanted, unit) ? MXNOR_UNIT_BP : 0;
	}

	if (!(*flags & (MXNOR_UNIT_BP | MXNOR_UNIT_DPB)) && mx_sectors_any(wanted, unit))
		*flags |= MXNOR_UNIT_PARTIAL;

	return ret;
}

/* Is all of @range protected? */
int mx_is_locked(struct mx_chip *chip, struct mx_range range, bool *locked)
{
	const unsigned long *wanted = chip->protect.wanted;
	struct mx_range unit;
	u8 status;
	int ret;

	/* Under WPSEL the BP bits do not count, but the read shows that the chip is there. */
	ret = mx_bp_refresh(chip, &status);
	*locked = mx_sectors_all(wanted, range);
	if (ret || *locked || !chip->protect.wpsel)
		return ret;

	mx_for_each_unit(chip->part, unit, range) {
		if (mx_sectors_all(wanted, mx_intersection(unit, range)))
			continue;

		ret = mx_spb_get(chip, unit.start, locked);
		if (ret || !*locked)
			return ret;
	}

	return 0;
}

static int mx_refuse_locked(struct mx_chip *chip, struct mx_range range)
{
	return mx_refuse(chip, -EROFS, "%#x+%#x is write-protected\n", range.start, range.len);
}

/*
 * Under WPSEL: refuse @range if it has an SPB, and open any DPB that another master has set. One
 * read of each lock is enough. If that read wrongly says "open", the chip refuses the program or
 * erase, which then fails.
 */
static int mx_make_units_writable(struct mx_chip *chip, struct mx_range range)
{
	bool spb = false, dpb;
	struct mx_range unit;
	int ret = 0;

	mx_for_each_unit(chip->part, unit, range) {
		if (mx_has(chip, MX_HAS_SPB))
			ret = mx_read_checked_bit(chip, MX_CMD_READ_SPB, unit.start, 0xff, &spb);
		if (ret)
			return ret;
		if (spb)
			return mx_refuse_locked(chip, range);

		ret = mx_read_checked_bit(chip, MX_CMD_READ_DPB, unit.start, 0xff, &dpb);
		if (!ret && dpb)
			ret = mx_apply_locks(chip, unit, MX_FIT_INSIDE);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Under block protection: @range is open in the wanted set, so lower the BP level if the chip
 * still locks any of it. If the level is lowered already, restart the delay before it is raised.
 */
static int mx_make_level_writable(struct mx_chip *chip, struct mx_range range)
{
	const struct mx_bp *bp = &chip->protect.bp;

	if (mx_overlaps(range, mx_bp_range(chip, bp->level)))
		return mx_apply_locks(chip, range, MX_FIT_INSIDE);
	if (mx_overlaps(range, bp->around))
		mx_bp_put_off_raise(chip);

	return 0;
}

/*
 * Get @range ready for a program or erase. If any of it is locked, all of it is refused: the
 * chip by itself would skip the protected part, and change the remainder.
 */
int mx_make_writable(struct mx_chip *chip, struct mx_range range)
{
	int ret;

	if (mx_sectors_any(chip->protect.wanted, range))
		return mx_refuse_locked(chip, range);

	if (chip->protect.wpsel)
		ret = mx_make_units_writable(chip, range);
	else
		ret = mx_make_level_writable(chip, range);
	if (!ret)
		mx_note_changed(chip, range);

	return ret;
}
