// SPDX-License-Identifier: GPL-2.0
/*
 * Sealing the SPBs: the one-time bits of the lock register, and the password (MX25L51245G rev.
 * 1.6, 9-39-1 and 9-39-8). Each write is read back, and is left out if the chip already has the
 * value.
 */

#include "../chip.h"

/* The least time between two passwords. */
#define MX_PASSWORD_SPACING_US	120

/*
 * Is @bit of the lock register still to be cleared? Fails if @rival has been cleared, since the
 * two modes exclude each other.
 */
static int mx_lock_bit_pending(struct mx_chip *chip, u16 bit, u16 rival, bool *pending)
{
	u16 lock_reg;
	int ret;

	ret = mx_read_lock_reg(chip, &lock_reg);
	if (ret)
		return ret;

	*pending = lock_reg & bit;
	if (~lock_reg & rival)
		return mx_refuse(chip, -EEXIST, "the chip is in %s mode, for good\n",
				 rival == mx_fields(chip)->password ? "password" : "solid");

	return 0;
}

/*
 * Clear @bit for good. The reserved bits are one-time too, so all other bits are sent as 1, and
 * nothing that was read is written back.
 */
static int mx_clear_lock_bit(struct mx_chip *chip, u16 bit)
{
	__le16 value = cpu_to_le16(~bit);
	u16 lock_reg;
	int ret;

	ret = mx_modify(chip, MX_CMD_WRITE_LOCK_REG, 0, &value);
	if (ret)
		return ret;

	ret = mx_read_lock_reg(chip, &lock_reg);
	if (ret)
		return ret;
	if (lock_reg & bit)
		return mx_fail(chip, -EIO, "the lock register reads %04Xh\n", lock_reg);

	return 0;
}

static int mx_burn_lock_bit(struct mx_chip *chip, u16 bit, u16 rival)
{
	bool pending;
	int ret;

	ret = mx_lock_bit_pending(chip, bit, rival, &pending);
	if (ret)
		return ret;
	if (!pending)
		return 0;

	return mx_clear_lock_bit(chip, bit);
}

int mx_enter_solid_mode(struct mx_chip *chip)
{
	return mx_burn_lock_bit(chip, mx_fields(chip)->solid, mx_fields(chip)->password);
}

int mx_freeze_forever(struct mx_chip *chip)
{
	return mx_burn_lock_bit(chip, mx_fields(chip)->lockdown, mx_fields(chip)->password);
}

/*
 * Store @password. Its bits can only be cleared, so a write that a power cut has torn can be
 * completed. @stored is a buffer for what the chip holds.
 */
static int mx_write_password(struct mx_chip *chip, const u8 *password, u8 *stored)
{
	int i, ret;

	ret = mx_read_checked(chip, MX_CMD_READ_PASSWORD, 0, stored);
	if (ret)
		return ret;
	if (!memcmp(stored, password, MXNOR_PASSWORD_LEN))
		return 0;
	for (i = 0; i < MXNOR_PASSWORD_LEN; i++)
		if (password[i] & ~stored[i])
			return mx_refuse(chip, -EEXIST, "another password is already stored\n");

	ret = mx_modify(chip, MX_CMD_WRITE_PASSWORD, 0, password);
	if (ret)
		return ret;

	ret = mx_read_checked(chip, MX_CMD_READ_PASSWORD, 0, stored);
	if (ret)
		return ret;
	if (memcmp(stored, password, MXNOR_PASSWORD_LEN))
		return mx_fail(chip, -EIO, "the password does not read back; not sealed\n");

	return 0;
}

static int mx_read_verdict(struct mx_chip *chip, bool *frozen, bool *p_fail)
{
	u8 security;
	u32 state;
	int ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	*p_fail = security & MX_SCUR_P_FAIL;

	ret = mx_read_spb_state(chip, &state);
	*frozen = state & MXNOR_STATE_FROZEN;

	return ret;
}

/*
 * Give the password to a chip in password mode. The right password opens the SPBs, and a wrong
 * one sets the fail flag P_FAIL. Not every datasheet says that the right one clears that flag,
 * so success is judged by whether the SPBs are open.
 */
static int mx_give_password(struct mx_chip *chip, const u8 *password)
{
	bool was_frozen, frozen, p_fail, taken;
	int ret;

	ret = mx_read_verdict(chip, &was_frozen, &p_fail);
	if (ret)
		return ret;
	/*
	 * If the SPBs are open and the flag is set already, neither could show the result. So
	 * freeze first.
	 */
	if (!was_frozen && p_fail) {
		ret = mx_freeze(chip);
		if (ret)
			return ret;
		was_frozen = true;
	}

	/* The chip may take a password that the controller reports as failed. */
	if (!chip->protect.freeze_at)
		mx_put_off_freeze(chip);
	ret = mx_try_modify(chip, MX_CMD_GIVE_PASSWORD, 0, password, &taken);
	mx_port_sleep(chip->port, MX_PASSWORD_SPACING_US);
	if (ret)
		return ret;
	if (!taken)
		return mx_fail(chip, -EIO, "the chip missed the password\n");

	ret = mx_read_verdict(chip, &frozen, &p_fail);
	if (ret)
		return ret;
	if (p_fail && (frozen || !was_frozen))
		return mx_refuse(chip, -EKEYREJECTED, "wrong password\n");
	if (frozen)
		return mx_fail(chip, -EIO, "the password was taken, but the SPBs stay frozen\n");

	mx_put_off_freeze(chip);

	return 0;
}

/*
 * Put the chip into password mode, for good. If it is in that mode already, success must still
 * mean that @password opens it, so the password is tried. Either way the SPBs end up frozen, as
 * they will be after every reset.
 */
int mx_enter_password_mode(struct mx_chip *chip, const u8 *password)
{
	const struct mx_fields *fields = mx_fields(chip);
	u8 stored[MXNOR_PASSWORD_LEN];
	bool pending;
	int ret;

	ret = mx_lock_bit_pending(chip, fields->password, fields->solid, &pending);
	if (ret)
		return ret;

	if (pending) {
		ret = mx_write_password(chip, password, stored);
		memzero_explicit(stored, sizeof(stored));
		if (ret)
			return ret;
	}

	if (pending)
		ret = mx_clear_lock_bit(chip, fields->password);
	else
		ret = mx_give_password(chip, password);

	/* This has mx_end_exclusive() freeze the SPBs, after a failure too. */
	chip->protect.freeze_at = mx_now(chip);

	return ret;
}

int mx_thaw(struct mx_chip *chip, const u8 *password)
{
	u16 lock_reg;
	int ret;

	ret = mx_read_lock_reg(chip, &lock_reg);
	if (ret)
		return ret;
	if (lock_reg & mx_fields(chip)->password)
		return mx_refuse(chip, -EPROTO, "not in password mode\n");

	return mx_give_password(chip, password);
}
