// SPDX-License-Identifier: GPL-2.0
/* Write protection as a whole: whichever scheme WPSEL selects, and the switch between them. */

#include "chip.h"

/* Is some byte of @range protected (@wanted), or is some byte open (!@wanted)? */
static int mx_find_protection(struct mx_chip *chip, struct mx_range range, bool wanted,
			      bool *found)
{
	if (chip->wpsel)
		return mx_guard_find(chip, range, wanted, found);

	return mx_bp_find(chip, range, wanted, found);
}

/* Is all of @range protected? */
int mx_is_locked(struct mx_chip *chip, struct mx_range range, bool *locked)
{
	bool partly_open;
	int ret;

	ret = mx_find_protection(chip, range, false, &partly_open);
	if (ret)
		return ret;
	*locked = !partly_open;

	return 0;
}

/* Get @range ready for a change. The chip would just skip what is protected, and do the rest. */
int mx_make_writable(struct mx_chip *chip, struct mx_range range)
{
	bool protected;
	int ret;

	ret = mx_find_protection(chip, range, true, &protected);
	if (ret)
		return ret;
	if (protected)
		return mx_refuse(chip, -EROFS, "%#x+%#x is write-protected\n",
				 range.start, range.len);

	if (!chip->wpsel && mx_sectors_any(chip->opened, range))
		return mx_bp_lower(chip, range);

	return 0;
}

/* Change the BP bits or the DPBs. The SPBs stay as they are. */
int mx_set_locked(struct mx_chip *chip, struct mx_range range, bool lock)
{
	if (chip->wpsel)
		return mx_guard_set(chip, range, lock);

	return mx_bp_set(chip, range, lock);
}

/* The driver is leaving. Have the chip protect all that the driver has been guarding. */
int mx_hand_over_locks(struct mx_chip *chip)
{
	int ret;

	ret = mx_undo_address_trial(chip);
	if (ret)
		return ret;

	if (chip->wpsel)
		return mx_guard_hand_over(chip);

	return mx_bp_raise(chip);
}

/* The MXNOR_UNIT_* that protect @unit. */
int mx_unit_locks(struct mx_chip *chip, struct mx_range unit, u32 *flags)
{
	struct mx_range locked;
	bool dpb, spb;
	int ret;

	if (!chip->wpsel) {
		ret = mx_bp_get(chip, &locked);
		if (ret)
			return ret;
		if (!mx_overlap(unit, locked) || mx_sectors_all(chip->opened, unit))
			*flags = 0;
		else if (mx_sectors_any(chip->opened, unit))
			*flags = MXNOR_UNIT_PARTIAL;
		else
			*flags = MXNOR_UNIT_BP;
		return 0;
	}

	ret = mx_dpb_get(chip, unit.start, &dpb);
	if (ret)
		return ret;
	ret = mx_spb_get(chip, unit.start, &spb);
	if (ret)
		return ret;
	*flags = (dpb ? MXNOR_UNIT_DPB : 0) | (spb ? MXNOR_UNIT_SPB : 0);
	if (!dpb && mx_sectors_any(chip->guarded, unit))
		*flags |= MXNOR_UNIT_PARTIAL;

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

	if (chip->wpsel)
		*state |= MXNOR_STATE_WPSEL;
	if (chip->bottom)
		*state |= MXNOR_STATE_TB;
	if (chip->factory_mode)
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

static int mx_write_wpsel(struct mx_chip *chip)
{
	u8 security;
	int ret;

	ret = mx_modify(chip, MX_CMD_SET_WPSEL, 0, NULL);
	if (ret)
		return ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	if (!(security & MX_SCUR_WPSEL))
		return mx_fail(chip, -EIO, "WPSEL does not set\n");

	return 0;
}

/* One-time. Until the next reset, the DPBs then protect just what the BP bits did. */
int mx_set_wpsel(struct mx_chip *chip)
{
	struct mx_range locked, open, all = mx_whole(chip->plan.part);
	int ret;

	if (chip->wpsel)
		return 0;

	ret = mx_bp_get(chip, &locked);
	if (ret)
		return ret;

	ret = mx_write_wpsel(chip);
	if (ret) {
		/* It may have been set all the same; that repair reads it again. */
		chip->lost |= MX_LOST_DEFAULTS;
		return ret;
	}
	chip->wpsel = true;

	ret = mx_learn_unit_address(chip);
	if (ret)
		return ret;

	if (locked.len) {
		ret = mx_guard_set(chip, all, true);
		if (ret)
			return ret;
	}

	open = mx_without(all, locked);
	if (!open.len)
		return 0;

	return mx_guard_set(chip, open, false);
}
