// SPDX-License-Identifier: GPL-2.0
/* Provisioning: the changes that cannot be undone. Only the OTP area is elsewhere. */

#include "provision.h"

/* After a failure the change may have happened all the same. */
static int mx_reread_on_error(struct mx_nor *mx, int ret)
{
	if (ret)
		mx_need(mx, MX_REPAIR_TIDY);

	return ret;
}

static int mx_write_wpsel(struct mx_nor *mx)
{
	int scur = mx_modify(mx, &(struct mx_cmd){ .opcode = MX_OP_WPSEL }) ?:
		   mx_read_reg(mx, MX_OP_RDSCUR);

	if (scur < 0 || scur & MX_SCUR_WPSEL)
		return min(scur, 0);

	return mx_fail(mx, -EIO, "WPSEL does not set\n");
}

/* Until the next reset, the DPBs then protect just what the BP bits did. */
int mx_set_wpsel(struct mx_nor *mx, union mx_arg *arg)
{
	struct mx_range locked, open, all = { 0, mx->part->size };
	int ret;

	if (mx->wpsel)
		return 0;

	ret = mx_bp_range(mx, &locked) ?: mx_reread_on_error(mx, mx_write_wpsel(mx));
	if (ret)
		return ret;
	mx->wpsel = true;

	open = (struct mx_range){ mx->bottom ? locked.len : 0, all.len - locked.len };
	if (locked.len)
		ret = mx_units_set(mx, all, true);

	return ret || !open.len ? ret : mx_units_set(mx, open, false);
}

int mx_set_tb(struct mx_nor *mx, union mx_arg *arg)
{
	struct mx_range locked;
	int ret;

	if (mx->bottom)
		return 0;

	ret = mx_bp_range(mx, &locked);
	if (ret)
		return ret;
	if (!mx->wpsel && locked.len && locked.len != mx->part->size)
		return mx_fail(mx, -EBUSY, "TB would move the lock on %#x+%#x\n",
			       locked.start, locked.len);

	ret = mx_reread_on_error(mx, mx_update_regs(mx, 0, 0, MX_CR_TB, MX_CR_TB));
	mx->bottom = !ret;

	return ret;
}

/* Returns 1 if @bit of the lock register is still to be cleared, and can be. */
static int mx_lock_bit_pending(struct mx_nor *mx, u16 bit, u16 rival)
{
	int lr = mx_read_lock_reg(mx);

	if (lr < 0 || !(lr & bit))
		return min(lr, 0);
	if ((lr & rival) != rival)
		return mx_fail(mx, -EEXIST, "the other SPB mode is already selected\n");

	return 1;
}

/* The reserved bits are one-time too, so nothing that was read is written back. */
static int mx_clear_lock_bit(struct mx_nor *mx, u16 bit)
{
	__le16 value = cpu_to_le16(~bit);
	int lr;

	lr = mx_modify(mx, &(struct mx_cmd){ .opcode = MX_OP_WRLR, .out = &value, .len = 2 }) ?:
	     mx_read_lock_reg(mx);
	if (lr < 0 || !(lr & bit))
		return min(lr, 0);

	return mx_fail(mx, -EIO, "the lock register reads %04Xh\n", lr);
}

int mx_enter_solid_mode(struct mx_nor *mx, union mx_arg *arg)
{
	int ret = mx_lock_bit_pending(mx, MX_LR_SOLID, MX_LR_PASSWORD);

	return ret <= 0 ? ret : mx_clear_lock_bit(mx, MX_LR_SOLID);
}

int mx_freeze_forever(struct mx_nor *mx, union mx_arg *arg)
{
	int ret = mx_lock_bit_pending(mx, MX_LR_SPBLKDN, 0);

	return ret <= 0 ? ret : mx_clear_lock_bit(mx, MX_LR_SPBLKDN);
}

/* A write that a power cut tore, or one that was not sealed, can be completed. */
static int mx_write_password(struct mx_nor *mx, const u8 *password)
{
	u8 stored[MXNOR_PASSWORD_LEN];
	struct mx_cmd read = { .opcode = MX_OP_RDPASS, .in = stored, .len = sizeof(stored) };
	struct mx_cmd write = { .opcode = MX_OP_WRPASS, .out = password, .len = sizeof(stored) };
	int i, ret;

	ret = mx_fetch(mx, &read);
	for (i = 0; !ret && i < sizeof(stored); i++)
		if (password[i] & ~stored[i])
			ret = mx_fail(mx, -EEXIST, "another password is already stored\n");

	if (!ret && memcmp(stored, password, sizeof(stored)))
		ret = mx_modify(mx, &write) ?: mx_fetch(mx, &read);
	if (!ret && memcmp(stored, password, sizeof(stored)))
		ret = mx_fail(mx, -EIO, "the password does not read back; not sealed\n");
	memzero_explicit(stored, sizeof(stored));

	return ret;
}

/*
 * On a chip that is sealed already, success must still mean that this password
 * opens it. Either way the SPBs end up frozen, as after every reset from now on.
 */
int mx_enter_password_mode(struct mx_nor *mx, union mx_arg *arg)
{
	const u8 *password = arg->seal.password.bytes;
	int ret, pending = mx_lock_bit_pending(mx, MX_LR_PASSWORD, MX_LR_SOLID);

	ret = pending > 0 ? mx_write_password(mx, password) : pending;
	if (ret)
		return ret;

	mx_need(mx, MX_REPAIR_FREEZE);
	ret = pending ? mx_clear_lock_bit(mx, MX_LR_PASSWORD) : mx_present_password(mx, password);

	return ret ?: mx_repair(mx);
}
