// SPDX-License-Identifier: GPL-2.0
/*
 * Protection as a whole: which scheme the chip has, the one-time bits that choose the scheme,
 * and keeping the chip's locks in place after a reset and when the driver leaves.
 */

#include "../chip.h"

size_t mx_protect_memory(const struct mx_part *part)
{
	return 2 * mx_sector_set_size(part);
}

/* @memory is zeroed, and as large as mx_protect_memory() says. */
void mx_protect_init(struct mx_chip *chip, void *memory)
{
	chip->protect.wanted = memory;
	chip->protect.opened = memory + mx_sector_set_size(chip->part);
}

/* WPSEL is set. The wanted set stays as it is, so the DPBs must now be made to fit it. */
static void mx_note_wpsel(struct mx_chip *chip)
{
	if (!chip->protect.wpsel && chip->protect.known)
		mx_mark_stale(chip, MX_LOCKS);
	chip->protect.wpsel = true;
}

/*
 * In a recovery: note these registers, which a failed request or another master may have
 * changed.
 */
void mx_learn_scheme(struct mx_chip *chip, u8 security, struct mx_regs regs)
{
	/* On a part without WPSEL, that bit is reserved and may read as anything. */
	if (mx_family(chip)->features & MX_HAS_WPSEL && security & MX_SCUR_WPSEL)
		mx_note_wpsel(chip);

	mx_bp_learn(chip, regs.status, regs.config & mx_fields(chip)->tb);
}

/*
 * The chip is to be unlocked at boot, so the locks that the boot loader has left need not be
 * read.
 */
void mx_want_nothing_locked(struct mx_chip *chip)
{
	if (chip->protect.known)
		return;

	chip->protect.known = true;
	mx_mark_stale(chip, MX_LOCKS);
}

static int mx_watch_locks(struct mx_chip *chip, bool after_others)
{
	int ret;

	ret = mx_watch_freeze(chip);
	if (ret || mx_is_stale(chip, MX_LOCKS))
		return ret;

	return mx_watch_dpbs(chip, after_others);
}

static bool mx_freeze_is_due(const struct mx_chip *chip)
{
	const struct mx_protect *protect = &chip->protect;

	return (protect->keep_frozen && mx_is_stale(chip, MX_LOCKS)) ||
	       (protect->freeze_at && mx_now(chip) >= protect->freeze_at);
}

/*
 * Look for a reset, and bring back the freeze and the DPBs if they may have been lost.
 * @after_others says that another master may have had the chip.
 */
int mx_restore_locks(struct mx_chip *chip, bool after_others)
{
	struct mx_protect *protect = &chip->protect;
	int ret;

	if (!protect->wpsel)
		return 0;

	ret = mx_learn_unit_address(chip);
	if (ret)
		return ret;

	ret = protect->known ? mx_watch_locks(chip, after_others) : mx_dpb_learn(chip);
	if (ret)
		return ret;
	protect->known = true;

	if (mx_freeze_is_due(chip)) {
		ret = mx_freeze(chip);
		mx_port_trace(chip->port, MX_TRACE_REPAIR, "freeze", ret);
		if (ret)
			return ret;
	}
	if (!mx_is_stale(chip, MX_LOCKS))
		return 0;

	ret = mx_apply_locks(chip, mx_whole(chip->part), MX_FIT_INSIDE);
	mx_port_trace(chip->port, MX_TRACE_REPAIR, "locks", ret);
	if (ret)
		return ret;
	mx_mark_in_place(chip, MX_LOCKS);

	return 0;
}

/*
 * The driver is leaving, and can no longer guard single sectors. So round the chip's locks
 * outwards, until they hold every wanted sector.
 */
int mx_leave_locks(struct mx_chip *chip)
{
	int ret;

	ret = mx_undo_address_trial(chip);
	if (ret)
		return ret;
	if (!chip->protect.known || !(chip->protect.wpsel || mx_bp_is_lowered(chip)))
		return 0;

	return mx_apply_locks(chip, mx_whole(chip->part), MX_FIT_AROUND);
}

/*
 * The driver is leaving. Keep a freeze of the SPBs in place, and end a password unlock.
 * @may_reset is set unless a reset would undo the freeze.
 */
int mx_leave_freeze(struct mx_chip *chip, bool *may_reset)
{
	bool wanted = chip->protect.keep_frozen;
	int ret;

	if (wanted || chip->protect.freeze_at) {
		ret = mx_freeze(chip);
		if (ret)
			return ret;
	}

	ret = mx_learn_freeze(chip);
	if (ret)
		return ret;
	if (wanted && !chip->protect.keep_frozen) {
		chip->protect.keep_frozen = true;
		return mx_fail(chip, -EIO, "the SPBs do not freeze\n");
	}
	*may_reset = !chip->protect.keep_frozen;

	return 0;
}

/* All MXNOR_STATE_* bits. */
int mx_read_state(struct mx_chip *chip, u32 *state)
{
	u8 status, security;
	int ret;

	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;
	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	ret = mx_read_spb_state(chip, state);
	if (ret)
		return ret;

	if (chip->protect.wpsel)
		*state |= MXNOR_STATE_WPSEL;
	if (chip->protect.bp.bottom)
		*state |= MXNOR_STATE_TB;
	if (chip->array.factory_mode)
		*state |= MXNOR_STATE_FACTORY_MODE;
	if (status & mx_fields(chip)->srwd)
		*state |= MXNOR_STATE_SRWD;
	if (status & mx_fields(chip)->qe)
		*state |= MXNOR_STATE_QE;
	if (security & MX_SCUR_USER_LOCK)
		*state |= MXNOR_STATE_OTP_LOCKED;
	if (security & MX_SCUR_FACTORY_LOCK)
		*state |= MXNOR_STATE_OTP_FACTORY_LOCKED;

	return 0;
}

/*
 * Set WPSEL, for good (MX25L51245G rev. 1.6, 9-38). Until the next reset, the DPBs then protect
 * what the BP bits have protected.
 */
int mx_set_wpsel(struct mx_chip *chip)
{
	u8 status, security;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret || chip->protect.wpsel)
		return ret;

	/* WPSEL may end up set even if this fails. The recovery reads it again. */
	mx_need_recovery(chip);
	ret = mx_modify(chip, MX_CMD_SET_WPSEL, 0, NULL);
	if (ret)
		return ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	if (!(security & MX_SCUR_WPSEL))
		return mx_fail(chip, -EIO, "WPSEL does not set\n");
	mx_note_wpsel(chip);

	return 0;
}

/* Set TB, for good. */
int mx_set_tb(struct mx_chip *chip)
{
	struct mx_regs tb = { .config = mx_fields(chip)->tb };
	struct mx_bp *bp = &chip->protect.bp;
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret || bp->bottom)
		return ret;
	if (!chip->protect.wpsel && bp->around.len &&
	    !mx_sectors_all(chip->protect.wanted, mx_whole(chip->part)))
		return mx_refuse(chip, -EBUSY, "TB would move the lock on %#x+%#x\n",
				 bp->around.start, bp->around.len);

	/* The recovery reads TB again, whether or not the write succeeds. */
	mx_need_recovery(chip);

	return mx_update_regs(chip, tb, tb);
}

/*
 * Set or clear SRWD. A lowered BP level is raised in the same write, since SRWD and a low WP#
 * would keep it low.
 */
int mx_set_srwd(struct mx_chip *chip, bool on)
{
	u8 status;
	int ret;

	if (on && chip->protect.wpsel && mx_family(chip)->wpsel_ends_srwd)
		return mx_refuse(chip, -EOPNOTSUPP, "this part has no SRWD once WPSEL is set\n");
	/*
	 * With WP# low, the driver could not restore the dummy cycles for the boot ROM, or after
	 * sleep.
	 */
	if (on && chip->modes.reads.dc && !mx_is_quad(&chip->modes.reads))
		return mx_refuse(chip, -EBUSY, "SRWD would lock the changed dummy cycles\n");

	ret = mx_bp_refresh(chip, &status);
	if (ret)
		return ret;
	chip->protect.bp.srwd = on;

	return mx_bp_apply(chip, MX_FIT_AROUND);
}
