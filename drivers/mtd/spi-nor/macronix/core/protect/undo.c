// SPDX-License-Identifier: GPL-2.0
/*
 * MEMUNLOCK and MEMLOCK, as tools use them.
 *
 * fw_setenv unlocks a range, changes it and locks it, whether or not it was locked before.
 * On most parts the stock driver has no locks, so that does no harm. A real lock would
 * outlast Linux, and make the boot loader lose its writes. So such a lock only puts back
 * what the unlock took away.
 *
 * flashrom unlocks everything before it locks a range. So a refused lock does that too.
 */

#include "../chip.h"

#define mx_for_each_unlock(chip, unlock)				\
	for (unlock = (chip)->protect.unlocks;				\
	     unlock < (chip)->protect.unlocks + MX_UNLOCKS; unlock++)

static bool mx_is_own(const struct mx_unlock *unlock, u64 owner, struct mx_range range)
{
	return owner && unlock->owner == owner && mx_overlap(unlock->range, range);
}

static bool mx_has_unlocked(struct mx_chip *chip, u64 owner, struct mx_range sector)
{
	struct mx_unlock *unlock;

	mx_for_each_unlock(chip, unlock)
		if (mx_is_own(unlock, owner, sector))
			return true;

	return false;
}

/* What somebody else has opened was opened on purpose, and is not for @owner to lock again. */
static void mx_note_unlock(struct mx_chip *chip, struct mx_range range, u64 owner)
{
	struct mx_protect *protect = &chip->protect;
	struct mx_range sector = { range.start, MX_SECTOR_SIZE };

	for (; sector.start < mx_end(range); sector.start += sector.len) {
		if (mx_sectors_any(protect->wanted, sector))
			mx_sectors_assign(protect->undo, sector, true);
		else if (mx_sectors_any(protect->undo, sector) && !mx_has_unlocked(chip, owner, sector))
			mx_sectors_assign(protect->undo, sector, false);
	}
}

/* Every DPB is cleared before an SPB is complained of, so the rest is writable. */
int mx_unlock(struct mx_chip *chip, struct mx_range range, u64 owner)
{
	struct mx_protect *protect = &chip->protect;
	struct mx_range unit;
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret)
		return ret;

	mx_note_unlock(chip, mx_whole_sectors(range), owner);
	protect->unlocks[protect->next_unlock++ % MX_UNLOCKS] = (struct mx_unlock){
		.owner = owner, .range = range, .srwd = protect->bp.srwd,
	};

	ret = mx_set_locked(chip, range, false);
	if (ret || !protect->wpsel)
		return ret;

	ret = mx_spb_find(chip, range, &unit);
	if (ret)
		return ret;
	if (unit.len)
		return mx_refuse(chip, -EROFS, "%#x stays protected by its SPB\n", unit.start);

	return 0;
}

/* Lock again what unlocks have taken away within @range, and bring back @srwd. */
static int mx_put_back(struct mx_chip *chip, struct mx_range range, bool srwd)
{
	struct mx_protect *protect = &chip->protect;
	struct mx_range span = mx_sectors_span(protect->undo, mx_whole_sectors(range));
	struct mx_range run;

	if (!span.len)
		return 0;

	mx_for_each_run(run, protect->undo, span)
		mx_sectors_assign(protect->wanted, run, true);
	mx_sectors_assign(protect->undo, span, false);

	return mx_cover_more(chip, span, srwd);
}

/* False if that takes a BP level which also locks sectors that no unlock has opened. */
static bool mx_can_put_back(const struct mx_chip *chip, struct mx_range range)
{
	const struct mx_protect *protect = &chip->protect;
	struct mx_range span = mx_sectors_span(protect->undo, mx_whole_sectors(range)), added;

	if (protect->wpsel || !span.len)
		return true;

	added = mx_bp_would_add(chip, span);

	return !added.len || (mx_within(added, range) && mx_sectors_all(protect->undo, added));
}

/* Undo the unlocks of @owner that touch @range, and those of others within it. */
static int mx_undo(struct mx_chip *chip, struct mx_range range, u64 owner)
{
	struct mx_unlock *unlock;
	int ret;

	mx_for_each_unlock(chip, unlock) {
		if (!mx_is_own(unlock, owner, range))
			continue;

		ret = mx_put_back(chip, unlock->range, unlock->srwd);
		if (ret)
			return ret;
	}

	if (!mx_can_put_back(chip, range))
		return 0;

	return mx_put_back(chip, range, mx_bp_lock_sets_srwd(chip));
}

/* The unlock of just this @range by @owner, if it has been changed since; or NULL. */
static const struct mx_unlock *mx_find_save(struct mx_chip *chip, struct mx_range range, u64 owner)
{
	struct mx_unlock *unlock;

	/* There the stock driver's lock works, and boards may count on it. */
	if (mx_family(chip)->stock_locks && !chip->protect.wpsel)
		return NULL;

	mx_for_each_unlock(chip, unlock)
		if (mx_is_own(unlock, owner, range) && unlock->changed &&
		    mx_same_range(unlock->range, range))
			return unlock;

	return NULL;
}

static int mx_lock_as_before(struct mx_chip *chip, struct mx_range range, u64 owner)
{
	const struct mx_unlock *save = mx_find_save(chip, range, owner);
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret)
		return ret;

	if (save)
		ret = mx_put_back(chip, range, save->srwd);
	else if (mx_can_put_back(chip, range))
		ret = mx_put_back(chip, range, mx_bp_lock_sets_srwd(chip));
	if (ret || mx_sectors_all(chip->protect.wanted, range))
		return ret;

	if (save)
		return mx_refuse(chip, -EOPNOTSUPP,
				 "%#x+%#x was not locked before this process unlocked it, and stays so\n",
				 range.start, range.len);

	ret = mx_undo(chip, range, owner);
	if (ret)
		return ret;

	return mx_refuse(chip, -EOPNOTSUPP, "locking is turned off by macronix,no-memlock\n");
}

static int mx_lock_anew(struct mx_chip *chip, struct mx_range range, u64 owner)
{
	int ret;

	ret = mx_set_locked(chip, range, true);
	if (!ret)
		mx_sectors_assign(chip->protect.undo, range, false);
	if (ret != -EINVAL)
		return ret;

	ret = mx_undo(chip, range, owner);

	return ret ? ret : -EINVAL;
}

int mx_lock(struct mx_chip *chip, struct mx_range range, u64 owner)
{
	struct mx_unlock *unlock;
	int ret;

	if (chip->board.no_memlock || mx_find_save(chip, range, owner))
		ret = mx_lock_as_before(chip, range, owner);
	else
		ret = mx_lock_anew(chip, range, owner);

	/* After a fault, the caller may try the same lock again. */
	if (ret == -EIO || ret == -ETIMEDOUT)
		return ret;

	mx_for_each_unlock(chip, unlock)
		if (mx_is_own(unlock, owner, range))
			unlock->owner = 0;

	return ret;
}
