// SPDX-License-Identifier: GPL-2.0
/*
 * Block protection: the BP bits of the status register, whose value, the BP level, chooses one
 * locked range (MX25L51245G rev. 1.6, table 2).
 *
 * The wanted sectors need not match any level, because an updater unlocks one erase block at a
 * time, and some updaters go on erasing after a refusal. So the chip normally has the smallest
 * level that holds all wanted sectors. To change an open sector within that level, the driver
 * lowers the level, and meanwhile guards the other sectors by itself.
 *
 * The driver raises the level again one second after the last such change. Each status write
 * wears the register, so that delay doubles with each raise, and halves again each hour.
 * Whatever the pattern of writes, there are at most 11 raises in ten minutes, and 38 in a day.
 */

#include "../chip.h"

#define MX_BACKOFF_MAX		12
/* System sleep raises the level at once, but only while the back-off is below this. */
#define MX_BACKOFF_AT_SLEEP	8
#define MX_HOUR_NS		(3600ULL * NSEC_PER_SEC)

/*
 * Note the chip's @status and TB. If the BP level is not the one that the driver has written,
 * another master has set it, and its range becomes the wanted set.
 */
void mx_bp_learn(struct mx_chip *chip, u8 status, bool bottom)
{
	u8 level = mx_field_get(mx_fields(chip)->bp, status);
	struct mx_protect *protect = &chip->protect;
	struct mx_bp *bp = &protect->bp;
	bool changed_by_others = bottom != bp->bottom || (level != bp->level && !bp->writing);

	bp->bottom = bottom;
	bp->srwd = status & mx_fields(chip)->srwd;
	bp->level = level;
	bp->writing = false;
	if (protect->wpsel || (protect->known && !changed_by_others))
		return;

	bp->around = mx_bp_range(chip, level);
	mx_sectors_assign(protect->wanted, mx_whole(chip->part), false);
	mx_sectors_assign(protect->wanted, bp->around, true);
	protect->known = true;
}

/* Read the status register into @status, and pass it to mx_bp_learn(). */
int mx_bp_refresh(struct mx_chip *chip, u8 *status)
{
	int ret;

	ret = mx_read_status(chip, status);
	if (ret)
		return ret;
	mx_bp_learn(chip, *status, chip->protect.bp.bottom);

	return 0;
}

/* Does the chip have a lower BP level than the wanted sectors need, or might it have? */
bool mx_bp_is_lowered(const struct mx_chip *chip)
{
	const struct mx_bp *bp = &chip->protect.bp;

	return !chip->protect.wpsel &&
	       (bp->writing || !mx_same_range(mx_bp_range(chip, bp->level), bp->around));
}

/* Boards on which the stock driver's lock sets SRWD rely on WP# to hold that lock. */
bool mx_bp_lock_sets_srwd(const struct mx_chip *chip)
{
	return mx_family(chip)->stock_locks && mx_has_wp_pin(chip);
}

/*
 * The BP level that @fit asks for. If several levels have that range, the present one is
 * preferred, since it needs no write.
 */
static unsigned int mx_fitting_level(const struct mx_chip *chip, enum mx_fit fit)
{
	const struct mx_bp *bp = &chip->protect.bp;
	struct mx_range range = bp->around;

	if (chip->protect.wpsel)
		return bp->level;
	if (fit == MX_FIT_INSIDE)
		range = mx_bp_range(chip, mx_bp_level_inside(chip, chip->protect.wanted));
	if (mx_same_range(range, mx_bp_range(chip, bp->level)))
		return bp->level;

	return mx_bp_level_around(chip, range, range);
}

/* Write the level and SRWD, unless the chip has them already. */
int mx_bp_apply(struct mx_chip *chip, enum mx_fit fit)
{
	const struct mx_fields *fields = mx_fields(chip);
	unsigned int level = mx_fitting_level(chip, fit);
	struct mx_regs mask = { .status = fields->bp | fields->srwd };
	struct mx_regs bits = { .status = mx_field_prep(fields->bp, level) };
	struct mx_bp *bp = &chip->protect.bp;
	int ret;

	if (bp->srwd)
		bits.status |= fields->srwd;

	bp->writing = true;
	mx_bp_put_off_raise(chip);
	ret = mx_update_regs(chip, mask, bits);
	if (ret && ret != -EROFS) {
		/* The recovery reads what the chip has now. */
		mx_need_recovery(chip);
		return ret;
	}

	bp->writing = false;
	if (!ret)
		bp->level = level;

	return ret;
}

/*
 * Restart the delay before the BP level is raised. An open sector is being changed, and more
 * changes may follow.
 */
void mx_bp_put_off_raise(struct mx_chip *chip)
{
	struct mx_bp *bp = &chip->protect.bp;
	u64 now = mx_now(chip);

	for (; bp->backoff && now - bp->backoff_at >= MX_HOUR_NS; bp->backoff--)
		bp->backoff_at += MX_HOUR_NS;

	bp->raise_at = now + ((u64)NSEC_PER_SEC << bp->backoff);
}

/*
 * Raise a lowered BP level if the delay is over. With @early, do so now unless the status
 * register has been written often of late.
 */
int mx_bp_raise(struct mx_chip *chip, bool early)
{
	struct mx_bp *bp = &chip->protect.bp;
	u64 now = mx_now(chip);

	if (!mx_bp_is_lowered(chip))
		return 0;
	if (now < bp->raise_at && !(early && bp->backoff < MX_BACKOFF_AT_SLEEP))
		return 0;

	if (!bp->backoff)
		bp->backoff_at = now;
	bp->backoff = min(bp->backoff + 1, MX_BACKOFF_MAX);

	return mx_bp_apply(chip, MX_FIT_AROUND);
}
