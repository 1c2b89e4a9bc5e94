// SPDX-License-Identifier: GPL-2.0
/*
 * The recovery: the one procedure that brings a known chip from any state to the one that the
 * driver works in. It runs at probe, after every failure, after an OTP access, after sleep, and
 * whenever another master may have used the chip.
 */

#include "bringup.h"

#define MX_WRAP_OFF		0x10

/*
 * The first half of a recovery: get the chip awake, idle and out of OTP mode. None of these
 * commands sends data, which mx_check_write_enable() in setup.c relies on.
 */
int mx_get_idle(struct mx_chip *chip, u8 *security)
{
	int ret;

	mx_forget_power_mode(chip);
	ret = mx_find_again(chip);
	if (ret)
		return ret;

	if (mx_has(chip, MX_HAS_OTP)) {
		ret = mx_otp_exit(chip);
		if (ret)
			return ret;
	}

	ret = mx_read_security(chip, security);
	if (ret)
		return ret;

	if (mx_has(chip, MX_HAS_SUSPEND) && *security & (MX_SCUR_ESB | MX_SCUR_PSB)) {
		ret = mx_finish_suspended(chip);
		if (ret)
			return ret;
	}
	if (mx_has(chip, MX_HAS_STICKY_FAIL)) {
		ret = mx_send(chip, MX_CMD_CLEAR_FAIL);
		if (ret)
			return ret;
	}

	return mx_send(chip, MX_CMD_WRITE_DISABLE);
}

/*
 * Turn wrapped reads off. No register shows the wrap length (MX25L51245G rev. 1.6, 9-25), so the
 * command is sent twice, in case the chip misses one.
 */
static int mx_end_wrap(struct mx_chip *chip)
{
	static const u8 wrap_off = MX_WRAP_OFF;
	int ret;

	if (!mx_has(chip, MX_HAS_WRAP))
		return 0;

	ret = mx_send_with(chip, MX_CMD_SET_WRAP, 0, &wrap_off);
	if (ret)
		return ret;

	return mx_send_with(chip, MX_CMD_SET_WRAP, 0, &wrap_off);
}

/* Should the chip miss the command, the next read of the configuration register fails. */
static int mx_leave_4_byte_mode(struct mx_chip *chip)
{
	bool found;
	int ret;

	if (!mx_fields(chip)->four_byte)
		return 0;

	ret = mx_fetch_if_set(chip, MX_CMD_READ_CONFIG, 0, mx_fields(chip)->four_byte, &found);
	if (ret || !found)
		return ret;

	mx_info(chip, "found in 4-byte mode\n");

	return mx_send(chip, MX_CMD_EXIT_4BYTE);
}

/*
 * Commands with three address bytes, the driver's and the boot ROM's, must reach the first 16
 * MiB.
 */
static int mx_clear_extended_address(struct mx_chip *chip)
{
	static const u8 zero;
	u8 ear;
	int ret;

	if (!mx_has(chip, MX_HAS_EAR))
		return 0;

	ret = mx_fetch(chip, MX_CMD_READ_EAR, 0, &ear);
	if (ret || !ear)
		return ret;

	mx_info(chip, "found with extended address %d\n", ear);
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

/*
 * The second half of a recovery: restore plain addressing, and learn what else has changed.
 * @regs is set to the status and configuration registers.
 */
int mx_undo_leftovers(struct mx_chip *chip, u8 security, struct mx_regs *regs)
{
	int ret;

	ret = mx_end_wrap(chip);
	if (ret)
		return ret;
	ret = mx_leave_4_byte_mode(chip);
	if (ret)
		return ret;
	ret = mx_clear_extended_address(chip);
	if (ret)
		return ret;

	ret = mx_read_regs(chip, regs);
	if (ret)
		return ret;
	mx_learn_scheme(chip, security, *regs);
	ret = mx_learn_power_mode(chip);
	if (ret)
		return ret;

	return mx_has(chip, MX_HAS_OTP) ? mx_otp_check_exit(chip) : 0;
}

/*
 * Both halves of a recovery. A boot ROM can then read the chip, unless @regs shows changed dummy
 * cycles.
 */
int mx_take_back(struct mx_chip *chip, struct mx_regs *regs)
{
	u8 security;
	int ret;

	ret = mx_get_idle(chip, &security);
	if (ret)
		return ret;

	return mx_undo_leftovers(chip, security, regs);
}

/* Make the chip fit to be read. Reads need no locks, so mx_restore_locks() is separate. */
int mx_recover(struct mx_chip *chip)
{
	struct mx_regs regs;
	int ret;

	mx_doubt(chip);
	ret = mx_take_back(chip, &regs);
	mx_port_trace(chip->port, MX_TRACE_REPAIR, "state", ret);
	if (ret)
		return ret;

	ret = mx_restore_modes(chip, regs);
	mx_port_trace(chip->port, MX_TRACE_REPAIR, "modes", ret);
	if (ret)
		return ret;
	mx_end_doubt(chip);

	return 0;
}
