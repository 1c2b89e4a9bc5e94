// SPDX-License-Identifier: GPL-2.0
/*
 * The non-volatile lock of each unit, called an SPB, and the freeze that keeps all SPBs from
 * changing (MX25L51245G rev. 1.6, 9-39-2 and 9-39-3). The chip knows these commands only once
 * WPSEL is set.
 */

#include "../chip.h"

/* In the answer to MX_CMD_READ_FREEZE. */
#define MX_SPBS_THAWED	BIT(0)
/* How long a password unlock lasts after its last use. */
#define MX_THAWED_S	55

int mx_read_lock_reg(struct mx_chip *chip, u16 *value)
{
	__le16 bytes = 0;
	int ret = mx_read_checked(chip, MX_CMD_READ_LOCK_REG, 0, &bytes);

	*value = le16_to_cpu(bytes);

	return ret;
}

static int mx_read_freeze(struct mx_chip *chip, bool *frozen)
{
	u8 value = 0;
	int ret = mx_read_checked(chip, MX_CMD_READ_FREEZE, 0, &value);

	*frozen = !(value & MX_SPBS_THAWED);

	return ret;
}

/* The MXNOR_STATE_* bits that concern the SPBs. */
int mx_read_spb_state(struct mx_chip *chip, u32 *state)
{
	const struct mx_fields *fields = mx_fields(chip);
	u16 lock_reg;
	bool frozen;
	int ret;

	*state = 0;
	if (!chip->protect.wpsel || !mx_has(chip, MX_HAS_LOCK_REG))
		return 0;

	ret = mx_read_lock_reg(chip, &lock_reg);
	if (ret)
		return ret;
	/* Each of these bits takes effect when it is cleared. */
	if (~lock_reg & fields->lockdown)
		*state |= MXNOR_STATE_FROZEN;
	/* In password mode the lock-down is volatile, and the password ends it. */
	if (~lock_reg & fields->lockdown && !(~lock_reg & fields->password))
		*state |= MXNOR_STATE_FROZEN_FOREVER;
	if (~lock_reg & fields->solid)
		*state |= MXNOR_STATE_SOLID_MODE;
	if (~lock_reg & fields->password)
		*state |= MXNOR_STATE_PASSWORD_MODE;
	if (!mx_has(chip, MX_HAS_FREEZE))
		return 0;

	ret = mx_read_freeze(chip, &frozen);
	if (ret)
		return ret;
	if (frozen)
		*state |= MXNOR_STATE_FROZEN;

	return 0;
}

/*
 * Restart the time for which a password keeps the SPBs open. The time is limited because the
 * program that gave the password may have crashed since.
 */
void mx_put_off_freeze(struct mx_chip *chip)
{
	chip->protect.freeze_at = mx_now(chip) + (u64)MX_THAWED_S * NSEC_PER_SEC;
}

/*
 * Learn the state that the boot loader has left. The driver keeps a freeze in place from now on,
 * and ends a password unlock after the usual time.
 */
int mx_learn_freeze(struct mx_chip *chip)
{
	u32 state;
	int ret;

	ret = mx_read_spb_state(chip, &state);
	if (ret)
		return ret;

	if (state & MXNOR_STATE_PASSWORD_MODE && !(state & MXNOR_STATE_FROZEN) &&
	    mx_has(chip, MX_HAS_FREEZE))
		mx_put_off_freeze(chip);
	chip->protect.keep_frozen = state & MXNOR_STATE_FROZEN &&
		!(state & (MXNOR_STATE_FROZEN_FOREVER | MXNOR_STATE_PASSWORD_MODE));

	return 0;
}

int mx_spb_get(struct mx_chip *chip, u32 addr, bool *set)
{
	u8 value = 0;
	int ret = 0;

	if (mx_has(chip, MX_HAS_SPB))
		ret = mx_read_checked(chip, MX_CMD_READ_SPB, addr, &value);
	*set = value;

	return ret;
}

/* @found is the first unit of @range whose SPB is set; empty if there is none. */
int mx_spb_find(struct mx_chip *chip, struct mx_range range, struct mx_range *found)
{
	bool set;
	int ret;

	mx_for_each_unit(chip->part, (*found), range) {
		ret = mx_spb_get(chip, found->start, &set);
		if (ret)
			return ret;
		if (set)
			return 0;
	}
	found->len = 0;

	return 0;
}

/*
 * Send @cmd, which changes SPBs. The chip would ignore it while the SPBs are frozen, so that is
 * checked first, to give the true cause.
 */
static int mx_spb_write(struct mx_chip *chip, enum mx_cmd cmd, u32 addr)
{
	u32 state;
	int ret;

	ret = mx_read_spb_state(chip, &state);
	if (ret)
		return ret;
	if (state & MXNOR_STATE_FROZEN)
		return mx_refuse(chip, -EROFS, "the SPBs are frozen\n");
	if (chip->protect.freeze_at)
		mx_put_off_freeze(chip);

	return mx_modify(chip, cmd, addr, NULL);
}

int mx_spb_set(struct mx_chip *chip, u32 addr)
{
	bool set;
	int ret;

	ret = mx_spb_get(chip, addr, &set);
	if (ret)
		return ret;
	if (set)
		return 0;

	ret = mx_spb_write(chip, MX_CMD_SET_SPB, addr);
	if (ret)
		return ret;

	ret = mx_spb_get(chip, addr, &set);
	if (ret)
		return ret;
	if (!set)
		return mx_fail(chip, -EIO, "the SPB at %#x does not set\n", addr);

	return 0;
}

int mx_spb_clear_all(struct mx_chip *chip)
{
	struct mx_range found, all = mx_whole(chip->part);
	int ret;

	ret = mx_spb_find(chip, all, &found);
	if (ret)
		return ret;
	if (!found.len)
		return 0;

	ret = mx_spb_write(chip, MX_CMD_CLEAR_ALL_SPBS, 0);
	if (ret)
		return ret;

	ret = mx_spb_find(chip, all, &found);
	if (ret)
		return ret;
	if (found.len)
		return mx_fail(chip, -EIO, "the SPBs do not clear\n");

	return 0;
}

/* Freeze the SPBs until a reset or, in password mode, until the password is given. */
int mx_freeze(struct mx_chip *chip)
{
	bool frozen;
	u32 state;
	int ret;

	ret = mx_read_freeze(chip, &frozen);
	if (ret)
		return ret;
	if (!frozen) {
		ret = mx_modify(chip, MX_CMD_FREEZE, 0, NULL);
		if (ret)
			return ret;
	}

	ret = mx_read_spb_state(chip, &state);
	if (ret)
		return ret;
	if (!(state & MXNOR_STATE_FROZEN))
		return mx_fail(chip, -EIO, "the SPBs do not freeze\n");

	chip->protect.keep_frozen = !(state & MXNOR_STATE_PASSWORD_MODE);
	chip->protect.freeze_at = 0;
	mx_wipe_passwords(chip);

	return 0;
}

/* Look for a reset of the chip, which is the only thing that ends a freeze without a password. */
int mx_watch_freeze(struct mx_chip *chip)
{
	bool frozen;
	int ret;

	if (!chip->protect.keep_frozen || mx_is_stale(chip, MX_LOCKS))
		return 0;

	ret = mx_read_freeze(chip, &frozen);
	if (ret)
		return ret;
	if (!frozen)
		mx_note_reset(chip);

	return 0;
}
