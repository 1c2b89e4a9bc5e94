// SPDX-License-Identifier: GPL-2.0
/*
 * MEMUNLOCK and MEMLOCK, for tools that unlock a range and lock it again.
 *
 * fw_setenv unlocks a range, changes it and locks it, whether or not the range was locked
 * before. On most parts the stock driver has no locks, so the last step does no harm. A real
 * lock would outlast Linux, and the boot loader would then lose its writes. So a lock that
 * ends such a sequence only puts back the locks that the same process has lifted.
 *
 * flashrom unlocks the whole chip before it locks a range. If the chip cannot lock that
 * range, the chip would be left open. So a refused lock also puts those locks back.
 */

#include "../chip.h"

static struct mx_range mx_sector_at(u32 addr)
{
	return (struct mx_range){ addr, MX_SECTOR_SIZE };
}

/* Does one of the @unlocker's unlocks cover both the sector at @addr and the one below? */
static bool mx_unlock_crosses(const struct mx_chip *chip, const struct mx_unlocker *unlocker,
			      u32 addr)
{
	return addr < chip->part->size && mx_sectors_any(unlocker->unlocked, mx_sector_at(addr)) &&
	       !mx_sectors_any(unlocker->starts, mx_sector_at(addr));
}

/* @range, widened to the whole of each of the @unlocker's unlocks that touches it. */
static struct mx_range mx_whole_unlocks(const struct mx_chip *chip,
					const struct mx_unlocker *unlocker, struct mx_range range)
{
	struct mx_range sectors = mx_touched_sectors(range);
	u32 start = sectors.start, end = mx_end(sectors);

	while (mx_unlock_crosses(chip, unlocker, start))
		start -= MX_SECTOR_SIZE;
	while (mx_unlock_crosses(chip, unlocker, end))
		end += MX_SECTOR_SIZE;

	return mx_between(start, end);
}

/* Note that @range is being unlocked. It replaces what the record held for those sectors. */
static void mx_record_unlock(struct mx_chip *chip, struct mx_range range,
			     struct mx_unlocker *unlocker)
{
	struct mx_protect *protect = &chip->protect;
	struct mx_range run, sectors = mx_touched_sectors(range);

	mx_list_unlocker(chip, unlocker);
	if (!mx_sectors_any(unlocker->taken, mx_whole(chip->part)))
		unlocker->srwd = protect->bp.srwd;

	mx_for_each_run(run, protect->wanted, mx_whole_sectors(range))
		mx_sectors_assign(unlocker->taken, run, true);

	/* A sector that another process had opened already was opened on purpose. */
	mx_sectors_assign(protect->opened, sectors, false);
	mx_for_each_run(run, unlocker->taken, sectors)
		mx_sectors_assign(protect->opened, run, true);

	/* What is left of an earlier unlock above @range becomes an unlock of its own. */
	if (mx_unlock_crosses(chip, unlocker, mx_end(sectors)))
		mx_sectors_assign(unlocker->starts, mx_sector_at(mx_end(sectors)), true);
	mx_sectors_assign(unlocker->unlocked, sectors, true);
	mx_sectors_assign(unlocker->changed, sectors, false);
	mx_sectors_assign(unlocker->starts, sectors, false);
	mx_sectors_assign(unlocker->starts, mx_sector_at(sectors.start), true);
}

/* Unlock @range, and note in @unlocker which locks that has lifted. The SPBs stay as they are. */
int mx_lift_locks(struct mx_chip *chip, struct mx_range range, struct mx_unlocker *unlocker)
{
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret)
		return ret;

	mx_record_unlock(chip, range, unlocker);
	ret = mx_set_locked(chip, range, false);
	/* A refused unlock has left the locks in place, so there is nothing to put back. */
	if (ret)
		mx_note_locked(chip, range);

	return ret;
}

/* MEMUNLOCK. An SPB in @range is an error, but the other sectors are unlocked all the same. */
int mx_unlock(struct mx_chip *chip, struct mx_range range, struct mx_unlocker *unlocker)
{
	struct mx_range unit;
	int ret;

	ret = mx_lift_locks(chip, range, unlocker);
	if (ret)
		return ret;
	if (!chip->protect.wpsel) {
		mx_report_passing_unlock(chip, range);
		return 0;
	}

	ret = mx_spb_find(chip, range, &unit);
	if (ret)
		return ret;
	if (unit.len)
		return mx_refuse(chip, -EROFS, "%#x stays protected by its SPB\n", unit.start);

	return 0;
}

/* Lock the sectors of @set that lie within @range. With @srwd, also set SRWD. */
static int mx_lock_set(struct mx_chip *chip, const unsigned long *set, struct mx_range range,
		       bool srwd)
{
	struct mx_range run, span = mx_sectors_span(set, mx_whole_sectors(range));

	if (!span.len)
		return 0;

	mx_for_each_run(run, set, span)
		mx_sectors_assign(chip->protect.wanted, run, true);

	return mx_apply_added(chip, span, srwd);
}

/* Put back, within @range, the locks that @unlocker has lifted, and SRWD as it was. */
int mx_put_back_locks(struct mx_chip *chip, struct mx_range range,
		      const struct mx_unlocker *unlocker)
{
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret)
		return ret;

	return mx_lock_set(chip, unlocker->taken, range, unlocker->srwd);
}

/* Has the caller unlocked exactly @range, and has @range been changed since? */
static bool mx_ends_a_save(const struct mx_chip *chip, struct mx_range range,
			   const struct mx_unlocker *unlocker)
{
	struct mx_range sectors = mx_touched_sectors(range);

	/* On these parts the stock driver grants such a lock, and boards may count on it. */
	if (mx_family(chip)->stock_locks && !chip->protect.wpsel)
		return false;

	return unlocker && mx_sectors_all(unlocker->unlocked, sectors) &&
	       mx_same_range(mx_whole_unlocks(chip, unlocker, mx_sector_at(sectors.start)), range) &&
	       mx_sectors_any(unlocker->changed, sectors);
}

static int mx_lock_after_save(struct mx_chip *chip, struct mx_range range,
			      const struct mx_unlocker *unlocker)
{
	int ret = mx_put_back_locks(chip, range, unlocker);

	if (ret || mx_sectors_all(chip->protect.wanted, range))
		return ret;

	return mx_refuse(chip, -EOPNOTSUPP,
			 "%#x+%#x was not locked before this process unlocked it, and stays so\n",
			 range.start, range.len);
}

/* False if the BP level that it takes would also lock sectors that no unlock has opened. */
static bool mx_can_lock_opened(const struct mx_chip *chip, struct mx_range range)
{
	const struct mx_protect *protect = &chip->protect;
	struct mx_range span = mx_sectors_span(protect->opened, mx_whole_sectors(range)), added;

	if (protect->wpsel || !span.len)
		return true;

	added = mx_bp_would_add(chip, span);

	return !added.len || (mx_within(added, range) && mx_sectors_all(protect->opened, added));
}

/* Under macronix,no-memlock, a lock may only put back what some unlock has lifted. */
static int mx_lock_opened(struct mx_chip *chip, struct mx_range range)
{
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (!ret && mx_can_lock_opened(chip, range))
		ret = mx_lock_set(chip, chip->protect.opened, range, mx_bp_lock_sets_srwd(chip));
	if (ret || mx_sectors_all(chip->protect.wanted, range))
		return ret;

	return mx_refuse(chip, -EOPNOTSUPP, "locking is turned off by macronix,no-memlock\n");
}

/* MEMLOCK. @unlocker is the record of the calling process, or NULL if it has unlocked nothing. */
int mx_lock(struct mx_chip *chip, struct mx_range range, struct mx_unlocker *unlocker)
{
	struct mx_range unlocks;
	int ret, undo_ret;

	if (mx_ends_a_save(chip, range, unlocker))
		ret = mx_lock_after_save(chip, range, unlocker);
	else if (chip->board.no_memlock)
		ret = mx_lock_opened(chip, range);
	else
		ret = mx_set_locked(chip, range, true);
	if (!unlocker)
		return ret;

	unlocks = mx_whole_unlocks(chip, unlocker, range);
	if (ret == -EINVAL || ret == -EOPNOTSUPP) {
		undo_ret = mx_put_back_locks(chip, unlocks, unlocker);
		ret = undo_ret ? undo_ret : ret;
	}

	/* After a fault the caller may try the same lock again. Otherwise its sequence is over. */
	if (ret != -EIO && ret != -ETIMEDOUT) {
		mx_sectors_assign(unlocker->unlocked, unlocks, false);
		mx_sectors_assign(unlocker->taken, unlocks, false);
	}

	return ret;
}
