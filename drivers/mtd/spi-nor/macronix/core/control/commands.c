// SPDX-License-Identifier: GPL-2.0
/* The table of control commands, and what each one does once its guards have passed. */

#include "control.h"

/* The MXNOR_FEATURE_* bits of a part of @family, if the controller allows the features @usable. */
u32 mx_uapi_features(const struct mx_family *family, u32 usable)
{
	static const struct {
		u32 ours;
		u32 uapi;
	} features[] = {
		{ MX_HAS_OTP, MXNOR_FEATURE_OTP },
		{ MX_HAS_WPSEL, MXNOR_FEATURE_WPSEL },
		{ MX_HAS_CONFIG, MXNOR_FEATURE_TB },
		{ MX_HAS_SPB, MXNOR_FEATURE_SPB },
		{ MX_HAS_FREEZE, MXNOR_FEATURE_FREEZE },
		{ MX_HAS_PASSWORD, MXNOR_FEATURE_PASSWORD },
		{ MX_HAS_LOCKDOWN, MXNOR_FEATURE_FREEZE_FOREVER },
		{ MX_HAS_FAST_BOOT, MXNOR_FEATURE_FAST_BOOT },
		{ MX_HAS_FACTORY_MODE, MXNOR_FEATURE_FACTORY_MODE },
	};
	u32 uapi = family->fields.srwd ? MXNOR_FEATURE_SRWD : 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(features); i++)
		if (family->features & usable & features[i].ours)
			uapi |= features[i].uapi;
	if (uapi & MXNOR_FEATURE_FACTORY_MODE && family->factory_by_grade)
		uapi |= MXNOR_FEATURE_FACTORY_GRADE;

	return uapi;
}

static int mx_run_get_info(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	struct mxnor_info *info = &arg->info;
	int ret;

	strscpy(info->part, chip->part->name, sizeof(info->part));
	strscpy(info->read_mode, mx_mode_name(chip->modes.reads.main.mode), sizeof(info->read_mode));
	info->size = chip->part->size;
	info->clock_hz = chip->modes.reads.hz;
	info->features = mx_uapi_features(mx_family(chip), chip->bus.features);
	if (!mx_has_wp_pin(chip) || (chip->protect.wpsel && mx_family(chip)->wpsel_ends_srwd))
		info->features &= ~MXNOR_FEATURE_SRWD;
	if (chip->board.read_back)
		info->features |= MXNOR_FEATURE_READ_BACK;

	ret = mx_get_state(chip, &info->state);
	if (chip->array.phase != MX_NO_ERASE)
		info->state |= MXNOR_STATE_ERASING;

	return ret;
}

static int mx_run_get_unit(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	struct mx_range unit = mx_unit_at(chip->part, arg->unit.offset);

	arg->unit.offset = unit.start;
	arg->unit.length = unit.len;

	return mx_unit_locks(chip, unit, &arg->unit.flags);
}

static int mx_run_get_fast_boot(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_fast_boot_get(chip, &arg->value.value);
}

static int mx_run_set_spb(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_set_spbs(chip, mx_range_of(&arg->range));
}

static int mx_run_set_spb_on_close(struct mx_chip *chip, struct mx_session *session,
				   union mx_arg *arg)
{
	mx_session_join(chip, session);
	if (arg->range.length)
		mx_sectors_assign(session->spbs, mx_range_of(&arg->range), true);
	else
		mx_sectors_assign(session->spbs, mx_whole(chip->part), false);
	mx_wipe_passwords(chip);

	return 0;
}

static int mx_run_clear_spbs(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_spb_clear_all(chip);
}

static int mx_run_freeze(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_freeze(chip);
}

static int mx_run_unlock(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	int ret = mx_thaw(chip, arg->password.bytes);

	if (ret)
		return ret;

	mx_session_join(chip, session);
	memcpy(session->password, arg->password.bytes, sizeof(session->password));
	session->has_password = true;

	return 0;
}

static int mx_run_lock_range(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_set_locked(chip, mx_range_of(&arg->range), true);
}

static int mx_run_unlock_range(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	struct mx_range range = mx_range_of(&arg->range);
	int ret = mx_set_locked(chip, range, false);

	if (ret)
		return ret;

	/* The caller wants the range to stay open, so closing the session must not lock it. */
	mx_sectors_assign(session->unlocker.taken, range, false);
	mx_report_passing_unlock(chip, range);

	return 0;
}

static int mx_run_unlock_until_close(struct mx_chip *chip, struct mx_session *session,
				     union mx_arg *arg)
{
	mx_session_join(chip, session);

	return mx_lift_locks(chip, mx_range_of(&arg->range), &session->unlocker);
}

static int mx_run_erase(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	u64 fail_addr;

	return mx_erase(chip, mx_range_of(&arg->range), true, &fail_addr);
}

static int mx_run_program(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	u32 done;

	return mx_write(chip, mx_range_of(&arg->data.range), arg->data.bytes, 0, &done);
}

static int mx_run_set_srwd(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_set_srwd(chip, arg->value.value);
}

static int mx_run_set_fast_boot(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_fast_boot_set(chip, arg->value.value);
}

static int mx_run_erase_fast_boot(struct mx_chip *chip, struct mx_session *session,
				  union mx_arg *arg)
{
	return mx_fast_boot_set(chip, U32_MAX);
}

static int mx_run_factory_mode(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	mx_set_factory_mode(chip, true);

	return 0;
}

static int mx_run_end_factory_mode(struct mx_chip *chip, struct mx_session *session,
				   union mx_arg *arg)
{
	mx_set_factory_mode(chip, false);

	return 0;
}

static int mx_run_set_wpsel(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_set_wpsel(chip);
}

static int mx_run_set_tb(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_set_tb(chip);
}

static int mx_run_solid_mode(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_enter_solid_mode(chip);
}

static int mx_run_password_mode(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg)
{
	return mx_enter_password_mode(chip, arg->seal.password.bytes);
}

static int mx_run_freeze_forever(struct mx_chip *chip, struct mx_session *session,
				 union mx_arg *arg)
{
	return mx_freeze_forever(chip);
}

static const struct mx_control mx_controls[] = {
	{ MXNOR_GET_INFO, mx_run_get_info, .as_reader = true },
	{ MXNOR_GET_UNIT, mx_run_get_unit, 0, mx_check_unit },
	{ MXNOR_GET_MAP, mx_run_get_map, 0, mx_check_sectors },
	{ MXNOR_GET_FAST_BOOT, mx_run_get_fast_boot, MX_HAS_FAST_BOOT },
	{ MXNOR_SET_SPB, mx_run_set_spb, MX_HAS_SPB, mx_check_units, .needs_wpsel = true },
	{ MXNOR_SET_SPB_ON_CLOSE, mx_run_set_spb_on_close, MX_HAS_SPB, mx_check_units_or_none,
	  .needs_wpsel = true },
	{ MXNOR_CLEAR_SPBS, mx_run_clear_spbs, MX_HAS_SPB, .needs_wpsel = true },
	{ MXNOR_FREEZE, mx_run_freeze, MX_HAS_FREEZE, .needs_wpsel = true },
	{ MXNOR_UNLOCK, mx_run_unlock, MX_HAS_PASSWORD, mx_check_password, .needs_wpsel = true },
	{ MXNOR_LOCK_RANGE, mx_run_lock_range, 0, mx_check_sectors },
	{ MXNOR_UNLOCK_RANGE, mx_run_unlock_range, 0, mx_check_sectors },
	{ MXNOR_UNLOCK_UNTIL_CLOSE, mx_run_unlock_until_close, 0, mx_check_sectors },
	{ MXNOR_ERASE, mx_run_erase, 0, mx_check_raw_erase },
	{ MXNOR_PROGRAM, mx_run_program, 0, mx_check_raw_program },
	{ MXNOR_SET_SRWD, mx_run_set_srwd, 0, mx_check_srwd },
	{ MXNOR_SET_FAST_BOOT, mx_run_set_fast_boot, MX_HAS_FAST_BOOT, mx_check_fast_boot },
	{ MXNOR_ERASE_FAST_BOOT, mx_run_erase_fast_boot, MX_HAS_FAST_BOOT },
	{ MXNOR_FACTORY_MODE, mx_run_factory_mode, MX_HAS_FACTORY_MODE, mx_check_factory_mode },
	{ MXNOR_END_FACTORY_MODE, mx_run_end_factory_mode, MX_HAS_FACTORY_MODE },
	{ MXNOR_SET_WPSEL, mx_run_set_wpsel, MX_HAS_WPSEL, .key = MXNOR_KEY_WPSEL },
	{ MXNOR_SET_TB, mx_run_set_tb, MX_HAS_CONFIG, .key = MXNOR_KEY_TB },
	{ MXNOR_SOLID_MODE, mx_run_solid_mode, MX_HAS_FREEZE,
	  .needs_wpsel = true, .key = MXNOR_KEY_SOLID_MODE },
	{ MXNOR_PASSWORD_MODE, mx_run_password_mode, MX_HAS_PASSWORD, mx_check_seal,
	  .needs_wpsel = true, .key = MXNOR_KEY_PASSWORD_MODE },
	{ MXNOR_FREEZE_FOREVER, mx_run_freeze_forever, MX_HAS_LOCKDOWN,
	  .needs_wpsel = true, .key = MXNOR_KEY_FREEZE_FOREVER },
};

/* Look up the command with the number @cmd. Returns 0, -ENOTTY or -EINVAL. */
int mx_control_find(unsigned int cmd, const struct mx_control **control)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mx_controls); i++) {
		*control = &mx_controls[i];
		if (mx_controls[i].cmd == cmd)
			return 0;
		/* A known command, but with a structure of another size. */
		if (!((mx_controls[i].cmd ^ cmd) & ~(_IOC_SIZEMASK << _IOC_SIZESHIFT)))
			return -EINVAL;
	}

	return -ENOTTY;
}

static int mx_run_exclusive(struct mx_chip *chip, struct mx_session *session,
			    const struct mx_control *control, union mx_arg *arg)
{
	int ret;

	if (control->needs_wpsel && !chip->protect.wpsel)
		return mx_refuse(chip, -EPROTO, "this needs WPSEL, which is not set\n");

	/*
	 * Some commands send nothing if the driver believes their change to be in place. They
	 * must not succeed on a chip that has gone. A program checks that by itself.
	 */
	if (!mx_control_is_query(control->cmd) && control->cmd != MXNOR_PROGRAM) {
		ret = mx_check_answers(chip);
		if (ret)
			return ret;
	}

	return control->run(chip, session, arg);
}

/*
 * Carry out a command that mx_control_guard() has passed, as one whole request. The caller holds
 * the chip exclusively, or only as for a read if @control->as_reader.
 */
int mx_control_run(struct mx_chip *chip, struct mx_session *session,
		   const struct mx_control *control, union mx_arg *arg)
{
	int ret;

	if (control->as_reader)
		return control->run(chip, session, arg);

	ret = mx_begin_exclusive(chip);
	if (ret)
		return ret;

	return mx_end_exclusive(chip, mx_run_exclusive(chip, session, control, arg));
}
