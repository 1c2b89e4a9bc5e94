// SPDX-License-Identifier: GPL-2.0
/* The chip-wide protection state, and the freeze that lasts until reset. */

#include <uapi/mtd/mxnor.h>

#include "internal.h"

/* The chip has this and the SPB lock bit only once WPSEL is set. */
int mx_read_lock_reg(struct mx_nor *mx)
{
	__le16 value;

	return mx_fetch(mx, &(struct mx_cmd){ .opcode = MX_OP_RDLR, .in = &value, .len = 2 }) ?:
	       le16_to_cpu(value);
}

static int mx_read_spb_state(struct mx_nor *mx)
{
	int lr, spblk;

	if (!mx->wpsel || !mx_has(mx, MX_HAS_SPB))
		return 0;

	lr = mx_read_lock_reg(mx);
	if (lr < 0)
		return lr;
	if (mx_has(mx, MX_HAS_LOCKDOWN))
		return lr & MX_LR_SPBLKDN ? 0 : MXNOR_STATE_FROZEN | MXNOR_STATE_FROZEN_FOREVER;

	spblk = mx_read_reg(mx, MX_OP_RDSPBLK);
	if (spblk < 0)
		return spblk;

	return (spblk & MX_SPBLK_OPEN ? 0 : MXNOR_STATE_FROZEN) |
	       (lr & MX_LR_SOLID ? 0 : MXNOR_STATE_SOLID_MODE) |
	       (lr & MX_LR_PASSWORD ? 0 : MXNOR_STATE_PASSWORD_MODE);
}

/* Returns the MXNOR_STATE_* bits. */
int mx_read_state(struct mx_nor *mx)
{
	int sr, scur, spb;

	sr = mx_read_status(mx);
	if (sr < 0)
		return sr;
	scur = mx_has(mx, MX_HAS_SCUR) ? mx_read_reg(mx, MX_OP_RDSCUR) : 0;
	if (scur < 0)
		return scur;
	spb = mx_read_spb_state(mx);
	if (spb < 0)
		return spb;

	return spb | (mx->wpsel ? MXNOR_STATE_WPSEL : 0) | (mx->bottom ? MXNOR_STATE_TB : 0) |
	       (sr & SR_SRWD ? MXNOR_STATE_SRWD : 0) | (sr & MX_SR_QE ? MXNOR_STATE_QE : 0) |
	       (scur & MX_SCUR_LDSO ? MXNOR_STATE_OTP_LOCKED : 0) |
	       (scur & MX_SCUR_FACTORY_LOCK ? MXNOR_STATE_OTP_FACTORY_LOCKED : 0) |
	       (mx->factory_mode ? MXNOR_STATE_FACTORY_MODE : 0);
}

/* Returns 1 if the SPBs are frozen in a way that a reset or power loss undoes. */
int mx_reset_would_thaw(struct mx_nor *mx)
{
	int state = mx_read_spb_state(mx);

	if (state < 0)
		return state;

	return state & MXNOR_STATE_FROZEN &&
	       !(state & (MXNOR_STATE_FROZEN_FOREVER | MXNOR_STATE_PASSWORD_MODE));
}

int mx_freeze(struct mx_nor *mx)
{
	int spblk = mx_read_reg(mx, MX_OP_RDSPBLK);

	if (spblk > 0 && spblk & MX_SPBLK_OPEN)
		spblk = mx_modify(mx, &(struct mx_cmd){ .opcode = MX_OP_SPBLK }) ?:
			mx_read_reg(mx, MX_OP_RDSPBLK);
	if (spblk < 0)
		return spblk;

	return spblk & MX_SPBLK_OPEN ? mx_fail(mx, -EIO, "the SPBs do not freeze\n") : 0;
}
