// SPDX-License-Identifier: GPL-2.0
/*
 * Repair: from any state back to MX_IDLE, with every setting in place.
 *
 * A failed transfer leaves the chip in an unknown state, and the clean-up may
 * fail as well. So error paths only note what is in doubt, and no request gets
 * to the chip until a repair has succeeded. It never resets the chip.
 *
 * A read needs the chip's state and modes. Only a change needs its locks too.
 */

#include <trace/events/mxnor.h>

#include "chip.h"

#define MX_WRAP_OFF		0x10

/* From wherever an aborted request can leave the chip, to idle on the array. */
static int mx_repair_state(struct mx_chip *chip)
{
	int ret;

	chip->state = MX_UNKNOWN;
	ret = mx_wait_until_ready(chip);
	if (ret)
		return ret;

	if (mx_has(chip, MX_HAS_OTP)) {
		ret = mx_otp_exit(chip);
		if (ret)
			return ret;
	}
	if (mx_has(chip, MX_HAS_SUSPEND)) {
		ret = mx_finish_suspended(chip);
		if (ret)
			return ret;
	}
	if (mx_has(chip, MX_HAS_STICKY_FAIL)) {
		ret = mx_send(chip, MX_CMD_CLEAR_FAIL);
		if (ret)
			return ret;
	}
	ret = mx_send(chip, MX_CMD_WRITE_DISABLE);
	if (ret)
		return ret;

	chip->state = MX_IDLE;

	return 0;
}

/* Our 3-byte commands, and a boot ROM's, must reach the first 16 MiB. */
static int mx_repair_ear(struct mx_chip *chip)
{
	static const u8 zero;
	u8 ear;
	int ret;

	ret = mx_fetch(chip, MX_CMD_READ_EAR, 0, &ear);
	if (ret)
		return ret;
	if (!ear)
		return 0;

	dev_info(mx_dev(chip), "found with extended address %d\n", ear);
	ret = mx_modify(chip, MX_CMD_WRITE_EAR, 0, &zero);
	if (ret)
		return ret;

	ret = mx_fetch(chip, MX_CMD_READ_EAR, 0, &ear);
	if (ret)
		return ret;
	if (ear)
		return mx_fail(chip, -EIO, "cannot clear the extended address\n");

	return 0;
}

static int mx_repair_config(struct mx_chip *chip)
{
	const struct mx_fields *fields = mx_fields(chip);
	u8 config;
	int ret;

	if (fields->four_byte)
		ret = mx_fetch(chip, MX_CMD_READ_CONFIG, 0, &config);
	else
		ret = mx_read_config(chip, &config);
	if (ret)
		return ret;

	/* The next write of the modes clears these. */
	if (config & (fields->dc | fields->preamble))
		dev_info(mx_dev(chip), "found with dummy cycles or preamble set (%02Xh)\n", config);
	chip->bottom = config & fields->tb;
	if (!(config & fields->four_byte))
		return 0;

	dev_info(mx_dev(chip), "found in 4-byte mode\n");
	if (!mx_has(chip, MX_HAS_4BYTE))
		return -EOPNOTSUPP;

	ret = mx_send(chip, MX_CMD_EXIT_4BYTE);
	if (ret)
		return ret;

	/* This fails if the chip has missed that. */
	return mx_read_config(chip, &config);
}

/* No register shows the wrap length, so this is sent twice in case the chip misses one. */
static int mx_repair_wrap(struct mx_chip *chip)
{
	static const u8 wrap_off = MX_WRAP_OFF;
	int ret;

	ret = mx_send_with(chip, MX_CMD_SET_WRAP, 0, &wrap_off);
	if (ret)
		return ret;

	return mx_send_with(chip, MX_CMD_SET_WRAP, 0, &wrap_off);
}

/* Get a chip that another master has had idle on the array. No command here carries data. */
int mx_take_back(struct mx_chip *chip)
{
	u8 security;
	int ret;

	ret = mx_wait_until_ready(chip);
	if (ret)
		return ret;

	ret = mx_read_security(chip, &security);
	if (ret)
		return ret;
	/* Most parts drop a flag at the next success, before we look. */
	if (security & (MX_SCUR_P_FAIL | MX_SCUR_E_FAIL))
		dev_info(mx_dev(chip), "found with a fail flag set\n");
	/* On a part without WPSEL, that bit is reserved and may read as anything. */
	chip->wpsel = mx_family(chip)->features & MX_HAS_WPSEL && security & MX_SCUR_WPSEL;

	return mx_repair_state(chip);
}

/* After that, undo what it may have done to wrap and addressing. */
int mx_reset_addressing(struct mx_chip *chip)
{
	int ret;

	if (mx_has(chip, MX_HAS_WRAP)) {
		ret = mx_repair_wrap(chip);
		if (ret)
			return ret;
	}
	if (mx_has(chip, MX_HAS_CONFIG)) {
		ret = mx_repair_config(chip);
		if (ret)
			return ret;
	}
	if (mx_has(chip, MX_HAS_EAR))
		return mx_repair_ear(chip);

	return 0;
}

/* This also learns WPSEL and TB. */
static int mx_repair_defaults(struct mx_chip *chip)
{
	int ret;

	ret = mx_take_back(chip);
	if (ret)
		return ret;

	return mx_reset_addressing(chip);
}

/* Run @restore if the chip may have lost @what. */
static int mx_repair_lost(struct mx_chip *chip, enum mx_lost what, const char *name,
			  int (*restore)(struct mx_chip *chip))
{
	int ret;

	if (!(chip->lost & what))
		return 0;

	ret = restore(chip);
	trace_mxnor_repair(mx_dev(chip), name, ret);
	if (ret)
		return ret;
	chip->lost &= ~what;

	return 0;
}

/* No repair may run while somebody waits for a job of their own. */
int mx_repair_for_reads(struct mx_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->bus);

	if (chip->state == MX_ASLEEP) {
		ret = mx_wake(chip);
		trace_mxnor_repair(mx_dev(chip), "wake", ret);
		if (ret)
			return ret;
	}

	ret = mx_repair_lost(chip, MX_LOST_DEFAULTS, "defaults", mx_repair_defaults);
	if (ret)
		return ret;

	if (chip->state != MX_IDLE) {
		ret = mx_repair_state(chip);
		trace_mxnor_repair(mx_dev(chip), "state", ret);
		if (ret)
			return ret;
	}

	return mx_repair_lost(chip, MX_LOST_MODES, "modes", mx_restore_modes);
}

/* Look at each setting that a reset would have changed. That costs nothing if none would. */
static int mx_watch_for_reset(struct mx_chip *chip)
{
	int ret;

	ret = mx_watch_modes(chip);
	if (ret)
		return ret;
	ret = mx_watch_freeze(chip);
	if (ret)
		return ret;

	return mx_watch_dpbs(chip);
}

/* The same for a change. It also finds out by itself whether the chip has been reset. */
int mx_repair(struct mx_chip *chip)
{
	int ret;

	ret = mx_repair_for_reads(chip);
	if (ret)
		return ret;
	/* WPSEL may have been set by a request that then failed, or by another master. */
	if (chip->wpsel) {
		ret = mx_learn_unit_address(chip);
		if (ret)
			return ret;
	}

	ret = mx_watch_for_reset(chip);
	if (ret)
		return ret;

	ret = mx_repair_lost(chip, MX_LOST_FREEZE, "freeze", mx_freeze);
	if (ret)
		return ret;
	ret = mx_repair_lost(chip, MX_LOST_MODES, "modes", mx_restore_modes);
	if (ret)
		return ret;

	return mx_repair_lost(chip, MX_LOST_DPBS, "locks", mx_dpb_restore);
}
