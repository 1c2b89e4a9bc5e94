// SPDX-License-Identifier: GPL-2.0
/*
 * The recovery: the one procedure that brings a known chip from any state to the one that the
 * driver works in. It runs at probe, after every failure, after an OTP access, after sleep, and
 * whenever another master may have used the chip.
 *
 * The order follows from what the chip accepts in each state:
 *
 * 1. Get the chip to give its ID. A chip that is asleep or busy would ignore the next commands.
 * 2. Leave OTP mode. No register shows that mode, so the command is always sent.
 * 3. If the security register shows a suspended program or erase, resume it and wait for its
 *    end. A reset would be quicker, but would leave the cells half changed.
 * 4. Send write disable. This follows the resume, which may set the write enable latch again.
 * 5. Turn off wrap, 4-byte mode and the extended address. This too follows the resume, because
 *    a suspended chip does not change its address mode.
 * 6. Read the registers, and check that OTP mode has ended. That check looks for SFDP, which
 *    4-byte mode hides as well, so it comes last.
 *
 * mx_get_idle() takes steps 1 to 4, and mx_undo_leftovers() steps 5 and 6.
 */

#include "bringup.h"

#define MX_WRAP_OFF		0x10

/*
 * The first half of a recovery: get the chip awake, idle and out of OTP mode. @security is set to
 * the security register as it was found. None of these commands may send data, because at probe
 * mx_check_write_enable() in setup.c runs after them, and must precede any command with data.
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

	/* ESB and PSB are the flags of a suspended erase and of a suspended program. */
	if (mx_has(chip, MX_HAS_SUSPEND) && *security & (MX_SCUR_ESB | MX_SCUR_PSB)) {
		ret = mx_finish_suspended(chip);
		if (ret)
			return ret;
	}
	/* These parts keep a fail flag until it is cleared, so it would fail the next write. */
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

/*
 * Leave 4-byte mode. The result is not checked here: if the chip misses the command,
 * mx_read_regs() finds the mode's bit still set, and fails.
 */
static int mx_leave_4_byte_mode(struct mx_chip *chip)
{
	bool found;
	int ret;

	if (!mx_fields(chip)->four_byte)
		return 0;

	ret = mx_read_checked_bit(chip, MX_CMD_READ_CONFIG, 0, mx_fields(chip)->four_byte, &found);
	if (ret || !found)
		return ret;

	mx_info(chip, "found in 4-byte mode\n");

	return mx_send(chip, MX_CMD_EXIT_4BYTE);
}

/*
 * The extended address register (EAR) chooses which 16 MiB a 3-byte address refers to. Both the
 * driver and the boot ROM expect the first 16 MiB.
 */
static int mx_clear_extended_address(struct mx_chip *chip)
{
	static const u8 zero;
	u8 ear;
	int ret;

	if (!mx_has(chip, MX_HAS_EAR))
		return 0;

	ret = mx_read_checked(chip, MX_CMD_READ_EAR, 0, &ear);
	if (ret || !ear)
		return ret;

	mx_info(chip, "found with extended address %d\n", ear);
	ret = mx_modify(chip, MX_CMD_WRITE_EAR, 0, &zero);
	if (ret)
		return ret;

	ret = mx_read_checked(chip, MX_CMD_READ_EAR, 0, &ear);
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

	mx_need_recovery(chip);
	ret = mx_take_back(chip, &regs);
	mx_port_trace(chip->port, MX_TRACE_REPAIR, "state", ret);
	if (ret)
		return ret;

	ret = mx_restore_modes(chip, regs);
	mx_port_trace(chip->port, MX_TRACE_REPAIR, "modes", ret);
	if (ret)
		return ret;
	mx_mark_recovered(chip);

	return 0;
}
