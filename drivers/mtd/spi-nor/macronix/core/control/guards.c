// SPDX-License-Identifier: GPL-2.0
/* Judging a control command and its argument. Nothing here sends anything to the chip. */

#include "control.h"

#define MX_IS_ZERO(field)	(!memchr_inv(&(field), 0, sizeof(field)))

/* For what cannot be undone, and for what can stop the board from booting. */
static int mx_check_one_time(const struct mx_chip *chip, const struct mx_permission *permission)
{
	if (permission->one_time)
		return 0;

	return mx_refuse(chip, -EACCES, "change refused: macronix_one_time is off\n");
}

int mx_check_unit(const struct mx_chip *chip, const struct mx_permission *permission,
		  const union mx_arg *arg)
{
	if (arg->unit.offset >= chip->part->size || arg->unit.reserved)
		return -EINVAL;

	return 0;
}

static bool mx_is_in_chip(const struct mx_chip *chip, const struct mxnor_range *range)
{
	u32 size = chip->part->size;

	return range->length && range->offset < size && range->length <= size - range->offset &&
	       MX_IS_ZERO(range->reserved);
}

int mx_check_units(const struct mx_chip *chip, const struct mx_permission *permission,
		   const union mx_arg *arg)
{
	struct mx_range range = mx_range_of(&arg->range);

	if (!mx_is_in_chip(chip, &arg->range) ||
	    mx_unit_at(chip->part, range.start).start != range.start ||
	    mx_unit_at(chip->part, mx_end(range)).start != mx_end(range))
		return -EINVAL;

	return 0;
}

int mx_check_units_or_none(const struct mx_chip *chip, const struct mx_permission *permission,
			   const union mx_arg *arg)
{
	return MX_IS_ZERO(arg->range) ? 0 : mx_check_units(chip, permission, arg);
}

int mx_check_sectors(const struct mx_chip *chip, const struct mx_permission *permission,
		     const union mx_arg *arg)
{
	if (!mx_is_in_chip(chip, &arg->range) || !mx_is_whole_sectors(mx_range_of(&arg->range)))
		return -EINVAL;

	return 0;
}

/* An erase or program by chip address can change a boot loader that the board calls read-only. */
int mx_check_raw_erase(const struct mx_chip *chip, const struct mx_permission *permission,
		       const union mx_arg *arg)
{
	int ret = mx_check_sectors(chip, permission, arg);

	return ret ? ret : mx_check_one_time(chip, permission);
}

int mx_check_raw_program(const struct mx_chip *chip, const struct mx_permission *permission,
			 const union mx_arg *arg)
{
	if (!mx_is_in_chip(chip, &arg->data.range) ||
	    arg->data.range.length > sizeof(arg->data.bytes))
		return -EINVAL;

	return mx_check_one_time(chip, permission);
}

int mx_check_srwd(const struct mx_chip *chip, const struct mx_permission *permission,
		  const union mx_arg *arg)
{
	if (arg->value.value == 1 && !mx_has_wp_pin(chip))
		return -EOPNOTSUPP;
	if (arg->value.value > 1 || !MX_IS_ZERO(arg->value.reserved))
		return -EINVAL;

	return 0;
}

int mx_check_fast_boot(const struct mx_chip *chip, const struct mx_permission *permission,
		       const union mx_arg *arg)
{
	u32 value = arg->value.value;

	if (!(value & MXNOR_FAST_BOOT_RESERVED) || !MX_IS_ZERO(arg->value.reserved))
		return -EINVAL;
	if (value & MXNOR_FAST_BOOT_OFF)
		return 0;
	if ((value & MXNOR_FAST_BOOT_ADDRESS) >= chip->part->size)
		return -EINVAL;

	return mx_check_one_time(chip, permission);
}

int mx_check_password(const struct mx_chip *chip, const struct mx_permission *permission,
		      const union mx_arg *arg)
{
	return MX_IS_ZERO(arg->password.reserved) ? 0 : -EINVAL;
}

int mx_check_seal(const struct mx_chip *chip, const struct mx_permission *permission,
		  const union mx_arg *arg)
{
	const struct mxnor_password *password = &arg->seal.password;

	if (!MX_IS_ZERO(password->reserved))
		return -EINVAL;
	/*
	 * The chip ships with a password of all ones, and cannot be opened with a password that
	 * was never set (MX25L51245G rev. 1.6, 9-39-8). The SPBs would be frozen for good.
	 */
	if (!memchr_inv(password->bytes, 0xff, sizeof(password->bytes)))
		return -EINVAL;

	return 0;
}

/* If the board does not describe its supply, the caller is responsible for the voltage. */
int mx_check_factory_mode(const struct mx_chip *chip, const struct mx_permission *permission,
			  const union mx_arg *arg)
{
	if (arg->number && arg->number != MXNOR_GRADE_08G)
		return -EINVAL;
	if (!arg->number && mx_family(chip)->factory_by_grade)
		return mx_refuse(chip, -EOPNOTSUPP,
				 "only the -08G grade of this part has factory mode\n");
	if (permission->microvolts && permission->microvolts < MX_3V_IN_UV)
		return mx_refuse(chip, -ERANGE, "factory mode needs 3.0 V, and the supply is %d mV\n",
				 permission->microvolts / 1000);

	return mx_check_one_time(chip, permission);
}

static bool mx_consent_names(const struct mxnor_consent *given, u32 key, const char *name)
{
	struct mxnor_consent wanted = { .key = key };

	if (!name)
		return false;

	memcpy(wanted.part, name, strnlen(name, sizeof(wanted.part)));

	return !memcmp(given, &wanted, sizeof(wanted));
}

/* Returns 0 if mx_control_run() may be called with @control and @arg. */
int mx_control_guard(const struct mx_chip *chip, const struct mx_permission *permission,
		     const struct mx_control *control, const union mx_arg *arg)
{
	int ret;

	if (!mx_has(chip, control->features))
		return -EOPNOTSUPP;
	if (!_IOC_SIZE(control->cmd) && !control->check && arg->number)
		return -EINVAL;

	ret = control->check ? control->check(chip, permission, arg) : 0;
	if (ret || !control->key)
		return ret;

	if (!mx_consent_names(&arg->consent, control->key, chip->part->name) &&
	    !mx_consent_names(&arg->consent, control->key, chip->part->alias))
		return mx_refuse(chip, -EINVAL, "one-time change refused: wrong key or part name\n");

	return mx_check_one_time(chip, permission);
}
