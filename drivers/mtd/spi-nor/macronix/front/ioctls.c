// SPDX-License-Identifier: GPL-2.0
/* The ioctls of the character device: their guards, and what each one does. */

#include <linux/module.h>

#include "front.h"

static bool macronix_one_time;
module_param(macronix_one_time, bool, 0644);
MODULE_PARM_DESC(macronix_one_time, "Allow changes through /dev/mxnor-* that are for good, or can stop a boot");

#define MX_CLEAR(field)		(!memchr_inv(&(field), 0, sizeof(field)))

/* For what cannot be undone, and for what can stop the board from booting. */
static int mx_check_one_time(const struct mx_nor *mx)
{
	if (READ_ONCE(macronix_one_time))
		return 0;

	return mx_refuse(&mx->chip, -EACCES, "change refused: macronix_one_time is off\n");
}

static int mx_check_unit(const struct mx_nor *mx, const union mx_arg *arg)
{
	if (arg->unit.offset >= mx->chip.part->size || arg->unit.reserved)
		return -EINVAL;

	return 0;
}

static bool mx_is_in_chip(const struct mx_nor *mx, const struct mxnor_range *range)
{
	u32 size = mx->chip.part->size;

	return range->length && range->offset < size && range->length <= size - range->offset &&
	       MX_CLEAR(range->reserved);
}

static int mx_check_units(const struct mx_nor *mx, const union mx_arg *arg)
{
	struct mx_range range = mx_range_of(&arg->range);

	if (!mx_is_in_chip(mx, &arg->range) ||
	    mx_unit_at(mx->chip.part, range.start).start != range.start ||
	    mx_unit_at(mx->chip.part, mx_end(range)).start != mx_end(range))
		return -EINVAL;

	return 0;
}

static int mx_check_units_or_none(const struct mx_nor *mx, const union mx_arg *arg)
{
	return MX_CLEAR(arg->range) ? 0 : mx_check_units(mx, arg);
}

static int mx_check_sectors(const struct mx_nor *mx, const union mx_arg *arg)
{
	if (!mx_is_in_chip(mx, &arg->range) || !mx_is_whole_sectors(mx_range_of(&arg->range)))
		return -EINVAL;

	return 0;
}

/* This and the next can change a boot loader that the board has declared read-only. */
static int mx_check_erase(const struct mx_nor *mx, const union mx_arg *arg)
{
	int ret = mx_check_sectors(mx, arg);

	return ret ? ret : mx_check_one_time(mx);
}

static int mx_check_program(const struct mx_nor *mx, const union mx_arg *arg)
{
	if (!mx_is_in_chip(mx, &arg->data.range) ||
	    arg->data.range.length > sizeof(arg->data.bytes))
		return -EINVAL;

	return mx_check_one_time(mx);
}

static int mx_check_srwd(const struct mx_nor *mx, const union mx_arg *arg)
{
	if (arg->value.value == 1 && !mx_has_wp_pin(&mx->chip))
		return -EOPNOTSUPP;
	if (arg->value.value > 1 || !MX_CLEAR(arg->value.reserved))
		return -EINVAL;

	return 0;
}

static int mx_check_fast_boot(const struct mx_nor *mx, const union mx_arg *arg)
{
	u32 value = arg->value.value;

	if (!(value & MXNOR_FAST_BOOT_RESERVED) || !MX_CLEAR(arg->value.reserved))
		return -EINVAL;
	if (!(value & MXNOR_FAST_BOOT_OFF) &&
	    (value & MXNOR_FAST_BOOT_ADDRESS) >= mx->chip.part->size)
		return -EINVAL;

	return value & MXNOR_FAST_BOOT_OFF ? 0 : mx_check_one_time(mx);
}

static int mx_check_password(const struct mx_nor *mx, const union mx_arg *arg)
{
	return MX_CLEAR(arg->password.reserved) ? 0 : -EINVAL;
}

static int mx_check_seal(const struct mx_nor *mx, const union mx_arg *arg)
{
	const struct mxnor_password *password = &arg->seal.password;

	if (!MX_CLEAR(password->reserved))
		return -EINVAL;
	/* All ones counts as no password, and would freeze the SPBs for good. */
	if (!memchr_inv(password->bytes, 0xff, sizeof(password->bytes)))
		return -EINVAL;

	return 0;
}

/* A supply that the board does not describe is the caller's responsibility. */
static int mx_check_factory_mode(const struct mx_nor *mx, const union mx_arg *arg)
{
	int microvolts;

	if (arg->number && arg->number != MXNOR_GRADE_08G)
		return -EINVAL;
	if (!arg->number && mx_family(&mx->chip)->factory_by_grade)
		return mx_refuse(&mx->chip, -EOPNOTSUPP,
				 "only the -08G grade of this part has factory mode\n");

	mx_read_supply(mx_dev(mx), &microvolts);
	if (microvolts && microvolts < MX_3V_IN_UV)
		return mx_refuse(&mx->chip, -ERANGE,
				 "factory mode needs 3.0 V, and the supply is %d mV\n",
				 microvolts / 1000);

	return mx_check_one_time(mx);
}

static u32 mx_uapi_features(const struct mx_chip *chip)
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
	u32 uapi = mx_has_wp_pin(chip) ? MXNOR_FEATURE_SRWD : 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(features); i++)
		if (mx_has(chip, features[i].ours))
			uapi |= features[i].uapi;
	if (mx_has(chip, MX_HAS_FACTORY_MODE) && mx_family(chip)->factory_by_grade)
		uapi |= MXNOR_FEATURE_FACTORY_GRADE;
	if (chip->board.read_back)
		uapi |= MXNOR_FEATURE_READ_BACK;

	return uapi;
}

static int mx_ioctl_get_info(struct mx_nor *mx, union mx_arg *arg)
{
	struct mxnor_info *info = &arg->info;

	strscpy(info->part, mx->chip.part->name, sizeof(info->part));
	strscpy(info->read_mode, mx_mode_name(mx->chip.modes.reads.main.mode),
		sizeof(info->read_mode));
	info->size = mx->chip.part->size;
	info->clock_hz = mx->chip.modes.reads.hz;
	info->features = mx_uapi_features(&mx->chip);

	return mx_request_state(mx, &info->state);
}

static int mx_ioctl_get_unit(struct mx_nor *mx, union mx_arg *arg)
{
	struct mx_range unit = mx_unit_at(mx->chip.part, arg->unit.offset);

	arg->unit.offset = unit.start;
	arg->unit.length = unit.len;

	return mx_unit_locks(&mx->chip, unit, &arg->unit.flags);
}

static int mx_ioctl_get_fast_boot(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_fast_boot_get(&mx->chip, &arg->value.value);
}

static int mx_ioctl_set_spb(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_set_spbs(&mx->chip, mx_range_of(&arg->range));
}

/* Only the guards are here. The range is kept with the file, by closing.c. */
static int mx_ioctl_set_spb_on_close(struct mx_nor *mx, union mx_arg *arg)
{
	return 0;
}

static int mx_ioctl_lock_range(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_set_locked(&mx->chip, mx_range_of(&arg->range), true);
}

static int mx_ioctl_unlock_range(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_set_locked(&mx->chip, mx_range_of(&arg->range), false);
}

static int mx_ioctl_erase(struct mx_nor *mx, union mx_arg *arg)
{
	struct erase_info erase = { .addr = arg->range.offset, .len = arg->range.length };

	return mtd_erase(&mx->port.nor->mtd, &erase);
}

static int mx_ioctl_program(struct mx_nor *mx, union mx_arg *arg)
{
	const struct mxnor_data *data = &arg->data;
	size_t done;

	return mtd_write(&mx->port.nor->mtd, data->range.offset, data->range.length, &done,
			 data->bytes);
}

static int mx_ioctl_clear_spbs(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_spb_clear_all(&mx->chip);
}

static int mx_ioctl_freeze(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_freeze(&mx->chip);
}

static int mx_ioctl_unlock(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_thaw(&mx->chip, arg->password.bytes);
}

static int mx_ioctl_set_srwd(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_set_srwd(&mx->chip, arg->value.value);
}

static int mx_ioctl_set_fast_boot(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_fast_boot_set(&mx->chip, arg->value.value);
}

static int mx_ioctl_erase_fast_boot(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_fast_boot_set(&mx->chip, U32_MAX);
}

static int mx_ioctl_factory_mode(struct mx_nor *mx, union mx_arg *arg)
{
	mx_set_factory_mode(&mx->chip, true);

	return 0;
}

static int mx_ioctl_end_factory_mode(struct mx_nor *mx, union mx_arg *arg)
{
	mx_set_factory_mode(&mx->chip, false);

	return 0;
}

static int mx_ioctl_set_wpsel(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_set_wpsel(&mx->chip);
}

static int mx_ioctl_set_tb(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_set_tb(&mx->chip);
}

static int mx_ioctl_solid_mode(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_enter_solid_mode(&mx->chip);
}

static int mx_ioctl_password_mode(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_enter_password_mode(&mx->chip, arg->seal.password.bytes);
}

static int mx_ioctl_freeze_forever(struct mx_nor *mx, union mx_arg *arg)
{
	return mx_freeze_forever(&mx->chip);
}

/**
 * struct mx_ioctl - one request and its guards
 * @cmd: its number; any without _IOC_READ is a change
 * @run: does it, within a change unless @own_request
 * @features: what the part must have
 * @check: judges the argument without touching the chip
 * @needs_wpsel: the chip knows the commands only with WPSEL set
 * @own_request: @run makes its own request
 * @key: non-zero for a one-time change, whose argument starts with a consent
 */
struct mx_ioctl {
	unsigned int cmd;
	int (*run)(struct mx_nor *mx, union mx_arg *arg);
	u32 features;
	int (*check)(const struct mx_nor *mx, const union mx_arg *arg);
	bool needs_wpsel;
	bool own_request;
	u32 key;
};

static const struct mx_ioctl mx_ioctls[] = {
	{ MXNOR_GET_INFO, mx_ioctl_get_info, .own_request = true },
	{ MXNOR_GET_UNIT, mx_ioctl_get_unit, 0, mx_check_unit },
	{ MXNOR_GET_FAST_BOOT, mx_ioctl_get_fast_boot, MX_HAS_FAST_BOOT },
	{ MXNOR_SET_SPB, mx_ioctl_set_spb, MX_HAS_SPB, mx_check_units, .needs_wpsel = true },
	{ MXNOR_SET_SPB_ON_CLOSE, mx_ioctl_set_spb_on_close, MX_HAS_SPB, mx_check_units_or_none,
	  .needs_wpsel = true },
	{ MXNOR_CLEAR_SPBS, mx_ioctl_clear_spbs, MX_HAS_SPB, .needs_wpsel = true },
	{ MXNOR_FREEZE, mx_ioctl_freeze, MX_HAS_FREEZE, .needs_wpsel = true },
	{ MXNOR_UNLOCK, mx_ioctl_unlock, MX_HAS_PASSWORD, mx_check_password, .needs_wpsel = true },
	{ MXNOR_LOCK_RANGE, mx_ioctl_lock_range, 0, mx_check_sectors },
	{ MXNOR_UNLOCK_RANGE, mx_ioctl_unlock_range, 0, mx_check_sectors },
	{ MXNOR_ERASE, mx_ioctl_erase, 0, mx_check_erase, .own_request = true },
	{ MXNOR_PROGRAM, mx_ioctl_program, 0, mx_check_program, .own_request = true },
	{ MXNOR_SET_SRWD, mx_ioctl_set_srwd, 0, mx_check_srwd },
	{ MXNOR_SET_FAST_BOOT, mx_ioctl_set_fast_boot, MX_HAS_FAST_BOOT, mx_check_fast_boot },
	{ MXNOR_ERASE_FAST_BOOT, mx_ioctl_erase_fast_boot, MX_HAS_FAST_BOOT },
	{ MXNOR_FACTORY_MODE, mx_ioctl_factory_mode, MX_HAS_FACTORY_MODE, mx_check_factory_mode },
	{ MXNOR_END_FACTORY_MODE, mx_ioctl_end_factory_mode, MX_HAS_FACTORY_MODE },
	{ MXNOR_SET_WPSEL, mx_ioctl_set_wpsel, MX_HAS_WPSEL, .key = MXNOR_KEY_WPSEL },
	{ MXNOR_SET_TB, mx_ioctl_set_tb, MX_HAS_CONFIG, .key = MXNOR_KEY_TB },
	{ MXNOR_SOLID_MODE, mx_ioctl_solid_mode, MX_HAS_FREEZE,
	  .needs_wpsel = true, .key = MXNOR_KEY_SOLID_MODE },
	{ MXNOR_PASSWORD_MODE, mx_ioctl_password_mode, MX_HAS_PASSWORD, mx_check_seal,
	  .needs_wpsel = true, .key = MXNOR_KEY_PASSWORD_MODE },
	{ MXNOR_FREEZE_FOREVER, mx_ioctl_freeze_forever, MX_HAS_LOCKDOWN,
	  .needs_wpsel = true, .key = MXNOR_KEY_FREEZE_FOREVER },
};

/* Returns the ioctl with the number @cmd, or an error pointer. */
const struct mx_ioctl *mx_find_ioctl(unsigned int cmd)
{
	const struct mx_ioctl *ioctl;

	for (ioctl = mx_ioctls; ioctl < mx_ioctls + ARRAY_SIZE(mx_ioctls); ioctl++) {
		if (ioctl->cmd == cmd)
			return ioctl;
		/* The same but for the size of its structure. */
		if (!((ioctl->cmd ^ cmd) & ~(_IOC_SIZEMASK << _IOC_SIZESHIFT)))
			return ERR_PTR(-EINVAL);
	}

	return ERR_PTR(-ENOTTY);
}

static bool mx_consent_names(const struct mxnor_consent *given, u32 key, const char *name)
{
	struct mxnor_consent wanted = { .key = key };

	if (!name)
		return false;

	strscpy_pad(wanted.part, name, sizeof(wanted.part));

	return !memcmp(given, &wanted, sizeof(wanted));
}

static int mx_check_consent(struct mx_nor *mx, u32 key, const struct mxnor_consent *given)
{
	const struct mx_part *part = mx->chip.part;

	if (!mx_consent_names(given, key, part->name) && !mx_consent_names(given, key, part->alias))
		return mx_refuse(&mx->chip, -EINVAL,
				 "one-time change refused: wrong key or part name\n");

	return mx_check_one_time(mx);
}

/* All that can be judged without the chip. */
static int mx_check_guards(struct mx_nor *mx, const struct mx_ioctl *ioctl,
			   const union mx_arg *arg)
{
	int ret;

	if (!mx_has(&mx->chip, ioctl->features))
		return -EOPNOTSUPP;
	if (!_IOC_SIZE(ioctl->cmd) && !ioctl->check && arg->number)
		return -EINVAL;

	if (ioctl->check) {
		ret = ioctl->check(mx, arg);
		if (ret)
			return ret;
	}
	if (ioctl->key)
		return mx_check_consent(mx, ioctl->key, &arg->consent);

	return 0;
}

static int mx_run_as_change(struct mx_nor *mx, const struct mx_ioctl *ioctl, union mx_arg *arg)
{
	int ret;

	if (ioctl->needs_wpsel && !mx->chip.protect.wpsel)
		return mx_refuse(&mx->chip, -EPROTO, "this needs WPSEL, which is not set\n");

	/* Some of them find their change in place without asking the chip. */
	if (!(_IOC_DIR(ioctl->cmd) & _IOC_READ)) {
		ret = mx_check_answers(&mx->chip);
		if (ret)
			return ret;
	}

	return ioctl->run(mx, arg);
}

int mx_run_ioctl(struct mx_nor *mx, const struct mx_ioctl *ioctl, union mx_arg *arg)
{
	int ret;

	ret = mx_check_guards(mx, ioctl, arg);
	if (ret)
		return ret;
	mx_trace_request(mx, "ioctl", (struct mx_range){ ioctl->cmd });

	if (ioctl->own_request) {
		ret = ioctl->run(mx, arg);
	} else {
		ret = mx_begin_request(mx);
		if (!ret)
			ret = mx_end_request(mx, mx_run_as_change(mx, ioctl, arg));
	}

	return mx_trace_done(mx, "ioctl", ret);
}
