// SPDX-License-Identifier: GPL-2.0
/* Provisioning: the queries, and the changes that can be undone. */

#include "provision.h"

int mx_get_info(struct mx_nor *mx, union mx_arg *arg)
{
	static const struct {
		u32 part;
		u32 uapi;
	} features[] = {
		{ MX_HAS_SCUR, MXNOR_FEATURE_OTP | MXNOR_FEATURE_WPSEL },
		{ MX_HAS_CR, MXNOR_FEATURE_TB },
		{ MX_HAS_SPB, MXNOR_FEATURE_SPB },
		{ MX_HAS_PASSWORD, MXNOR_FEATURE_PASSWORD },
		{ MX_HAS_LOCKDOWN, MXNOR_FEATURE_FREEZE_FOREVER },
		{ MX_HAS_FAST_BOOT, MXNOR_FEATURE_FAST_BOOT },
		{ MX_HAS_FACTORY_MODE, MXNOR_FEATURE_FACTORY_MODE },
	};
	struct mxnor_info *info = &arg->info;
	int i, state = mx_read_state(mx);

	if (state < 0)
		return state;

	strscpy(info->part, mx->info.name, sizeof(info->part));
	strscpy(info->read_mode, mx_mode_name(mx->reads.mode), sizeof(info->read_mode));
	info->size = mx->part->size;
	info->clock_hz = mx->reads.hz;
	info->state = state;
	info->features = mx->board.no_wp ? 0 : MXNOR_FEATURE_SRWD;
	for (i = 0; i < ARRAY_SIZE(features); i++)
		if (mx_has(mx, features[i].part))
			info->features |= features[i].uapi;

	return 0;
}

static int mx_unit_flags(struct mx_nor *mx, struct mx_range unit)
{
	struct mx_range locked;
	int dpb, spb;

	if (!mx->wpsel)
		return mx_bp_range(mx, &locked) ?: mx_overlap(unit, locked) ? MXNOR_UNIT_BP : 0;

	dpb = mx_dpb_get(mx, unit.start);
	spb = dpb < 0 ? dpb : mx_spb_get(mx, unit.start);

	return spb < 0 ? spb : (dpb ? MXNOR_UNIT_DPB : 0) | (spb ? MXNOR_UNIT_SPB : 0);
}

int mx_get_unit(struct mx_nor *mx, union mx_arg *arg)
{
	struct mx_range unit = mx_unit_at(mx, arg->unit.offset);
	int flags = mx_unit_flags(mx, unit);

	arg->unit = (struct mxnor_unit){ unit.start, unit.len, flags };

	return min(flags, 0);
}

/* The chip ignores a write to frozen SPBs. */
static int mx_check_thawed(struct mx_nor *mx)
{
	int state = mx_read_state(mx);

	if (state < 0 || !(state & MXNOR_STATE_FROZEN))
		return min(state, 0);

	return mx_fail(mx, -EROFS, "the SPBs are frozen\n");
}

static int mx_spb_write(struct mx_nor *mx, u32 addr)
{
	return mx_check_thawed(mx) ?:
	       mx_modify(mx, &(struct mx_cmd){
			.opcode = MX_OP_WRSPB, .addr_nbytes = 4, .addr = addr }) ?:
	       mx_spb_get(mx, addr) ?: mx_fail(mx, -EIO, "the SPB at %#x does not set\n", addr);
}

int mx_set_spb(struct mx_nor *mx, union mx_arg *arg)
{
	struct mx_range unit, range = { arg->range.offset, arg->range.length };
	int ret;

	mx_for_each_unit(mx, unit, range) {
		ret = mx_spb_get(mx, unit.start) ?: mx_spb_write(mx, unit.start);
		if (ret < 0)
			return ret;
	}

	return 0;
}

static int mx_any_spb(struct mx_nor *mx)
{
	struct mx_range unit, all = { 0, mx->part->size };
	int ret;

	mx_for_each_unit(mx, unit, all) {
		ret = mx_spb_get(mx, unit.start);
		if (ret)
			return ret;
	}

	return 0;
}

int mx_clear_spbs(struct mx_nor *mx, union mx_arg *arg)
{
	int ret = mx_any_spb(mx);

	if (ret > 0)
		ret = mx_check_thawed(mx) ?:
		      mx_modify(mx, &(struct mx_cmd){ .opcode = MX_OP_ESSPB }) ?: mx_any_spb(mx);

	return ret > 0 ? mx_fail(mx, -EIO, "the SPBs do not clear\n") : ret;
}

int mx_freeze_spbs(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_freeze(mx);
}

/* In password mode only. The right password thaws the SPBs. */
int mx_present_password(struct mx_nor *mx, const u8 *password)
{
	int ret;

	ret = mx_modify(mx, &(struct mx_cmd){
		.opcode = MX_OP_PASSULK, .out = password, .len = MXNOR_PASSWORD_LEN,
	}) ?: mx_read_reg(mx, MX_OP_RDSCUR);
	if (ret < 0)
		return ret;
	if (ret & MX_SCUR_P_FAIL)
		return mx_fail(mx, -EKEYREJECTED, "wrong password\n");

	ret = mx_read_reg(mx, MX_OP_RDSPBLK);
	if (ret < 0 || ret & MX_SPBLK_OPEN)
		return min(ret, 0);

	return mx_fail(mx, -EIO, "the password was taken, but the SPBs stay frozen\n");
}

int mx_unlock_spbs(struct mx_nor *mx, union mx_arg *arg)
{
	int lr = mx_read_lock_reg(mx);

	if (lr < 0)
		return lr;
	if (lr & MX_LR_PASSWORD)
		return mx_fail(mx, -EPROTO, "not in password mode\n");

	return mx_present_password(mx, arg->password.bytes);
}

int mx_set_srwd(struct mx_nor *mx, union mx_arg *arg)
{
	/* A low WP# would keep us from restoring them, for a boot ROM or after sleep. */
	if (arg->value.value && mx->reads.dc && !mx->sr)
		return mx_fail(mx, -EBUSY, "SRWD would lock the changed dummy cycles\n");

	return mx_update_regs(mx, SR_SRWD, arg->value.value ? SR_SRWD : 0, 0, 0);
}

static int mx_read_fast_boot(struct mx_nor *mx, __le32 *value)
{
	return mx_fetch(mx, &(struct mx_cmd){ .opcode = MX_OP_RDFBR, .in = value, .len = 4 });
}

int mx_get_fast_boot(struct mx_nor *mx, union mx_arg *arg)
{
	__le32 value = 0;
	int ret = mx_read_fast_boot(mx, &value);

	arg->value.value = le32_to_cpu(value);

	return ret;
}

/* Like the array, the register needs an erase to set a bit. */
static int mx_write_fast_boot(struct mx_nor *mx, u32 value)
{
	__le32 now, wanted = cpu_to_le32(value);
	int ret;

	ret = mx_read_fast_boot(mx, &now);
	if (ret || now == wanted)
		return ret;

	if (wanted & ~now)
		ret = mx_modify(mx, &(struct mx_cmd){ .opcode = MX_OP_ESFBR });
	if (!ret && value != U32_MAX)
		ret = mx_modify(mx, &(struct mx_cmd){
			.opcode = MX_OP_WRFBR, .out = &wanted, .len = 4 });
	ret = ret ?: mx_read_fast_boot(mx, &now);
	if (ret || now == wanted)
		return ret;

	return mx_fail(mx, -EIO, "the fast boot register reads %#x\n", le32_to_cpu(now));
}

int mx_set_fast_boot(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_write_fast_boot(mx, arg->value.value);
}

int mx_erase_fast_boot(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_write_fast_boot(mx, U32_MAX);
}

/* The chip leaves the mode after each operation, so this is the driver's state. */
int mx_enter_factory_mode(struct mx_nor *mx, union mx_arg *arg)
{
	if (!mx->factory_mode)
		dev_warn(mx->nor->dev, "factory mode is on until unbind\n");
	mx->factory_mode = true;

	return 0;
}
