// SPDX-License-Identifier: GPL-2.0
/* Setting an identified chip up. It is then read on one wire, which needs no proof. */

#include "bringup.h"

/* One bad transfer must not cost a known part its full level. */
#define MX_SETUP_TRIES		3

/* @chip is zeroed. @buf has MX_BUFFER_SIZE bytes that the port can transfer as they are. */
void mx_init(struct mx_chip *chip, struct mx_port *port, u8 *buf)
{
	chip->port = port;
	mx_bus_init(chip, buf);
}

/* Go back to the state after mx_init(), but keep what the chip has shown of itself. */
void mx_forget_setup(struct mx_chip *chip)
{
	size_t kept = offsetof(struct mx_chip, own);
	u8 *buf = chip->bus.buf;

	memset((u8 *)chip + kept, 0, sizeof(*chip) - kept);
	mx_bus_init(chip, buf);
}

static size_t mx_scratch_size(const struct mx_part *part)
{
	return 3 * max_t(size_t, mx_otp_size(part), MX_PAGE_SIZE);
}

/* How much memory mx_setup() needs. */
size_t mx_memory_size(const struct mx_part *part)
{
	return mx_scratch_size(part) + mx_protect_memory(part);
}

static int mx_check_wel_follows(struct mx_chip *chip, enum mx_cmd cmd, u8 wel)
{
	u8 status;
	int ret;

	ret = mx_send(chip, cmd);
	if (ret)
		return ret;
	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;
	if ((status & MX_SR_WEL) != wel)
		return mx_fail(chip, -EIO, "write enable had no effect\n");

	return 0;
}

/*
 * Check that write enable and write disable reach the chip. Intel's controllers only pretend to
 * send them, and send a write enable of their own before any command with data. On such a
 * controller nothing can clear WEL again, and the stock driver then fails to set QE. So this
 * check comes before the first command with data.
 */
static int mx_check_write_enable(struct mx_chip *chip)
{
	int ret;

	ret = mx_check_wel_follows(chip, MX_CMD_WRITE_ENABLE, MX_SR_WEL);
	if (ret)
		return ret;

	return mx_check_wel_follows(chip, MX_CMD_WRITE_DISABLE, 0);
}

/*
 * Learn whether fast boot is on. Under WPSEL, also learn how the unit commands take their
 * address, and whether the SPBs are frozen.
 */
static int mx_learn_settings(struct mx_chip *chip)
{
	u32 fast_boot;
	int ret;

	if (mx_has(chip, MX_HAS_FAST_BOOT)) {
		ret = mx_fast_boot_get(chip, &fast_boot);
		if (ret)
			return ret;
	}
	if (!chip->protect.wpsel)
		return 0;
	if (mx_has_dropped(chip, MX_HAS_WPSEL | MX_HAS_SPB | MX_HAS_LOCK_REG))
		return mx_fail(chip, -EOPNOTSUPP, "the controller cannot reach the unit locks\n");

	ret = mx_learn_unit_address(chip);
	if (ret)
		return ret;

	return mx_learn_freeze(chip);
}

static void mx_log_findings(struct mx_chip *chip, u8 security, struct mx_regs found)
{
	const struct mx_fields *fields = mx_fields(chip);
	const char *why = mx_why_no_quad(chip, found.status);

	if (mx_has(chip, MX_HAS_FAIL_FLAGS) && security & (MX_SCUR_P_FAIL | MX_SCUR_E_FAIL))
		mx_info(chip, "found with a fail flag set\n");
	if (found.config & (fields->dc | fields->preamble))
		mx_info(chip, "found with dummy cycles or preamble set (%02Xh)\n", found.config);
	if (why && fields->qe && chip->board.quad_wired)
		mx_info(chip, "no quad reads: %s\n", why);
}

static int mx_try_setup(struct mx_chip *chip)
{
	struct mx_regs found;
	u8 security;
	int ret;

	ret = mx_get_idle(chip, &security);
	if (ret)
		return ret;
	ret = mx_check_write_enable(chip);
	if (ret)
		return ret;
	ret = mx_undo_leftovers(chip, security, &found);
	if (ret)
		return ret;
	ret = mx_learn_settings(chip);
	if (ret)
		return ret;

	mx_log_findings(chip, security, found);
	ret = mx_init_modes(chip, found);
	if (ret)
		return ret;
	mx_mark_recovered(chip);

	return 0;
}

/**
 * mx_setup() - take an identified chip over
 * @chip: the chip
 * @part: what to drive it as
 * @board: how it is wired
 * @memory: mx_memory_size() zeroed bytes, which last as long as @chip
 *
 * Return: 0; -EOPNOTSUPP if the chip answers but cannot have the full level, in which case it
 * is left fit for the basic level; or another error if the chip has stopped answering.
 */
int mx_setup(struct mx_chip *chip, const struct mx_part *part, const struct mx_board *board,
	     void *memory)
{
	int tries, silent = 0, ret;

	chip->part = part;
	chip->board = *board;
	chip->scratch = memory;
	mx_protect_init(chip, memory + mx_scratch_size(part));

	ret = mx_plan_features(chip);
	if (ret)
		return ret;

	mx_use_command_clock(chip);

	for (tries = 0; tries < MX_SETUP_TRIES && ret != -EOPNOTSUPP; tries++) {
		ret = mx_try_setup(chip);
		chip->last_request = mx_now(chip);
		if (!ret)
			return 0;

		silent = mx_find_again(chip);
		if (silent)
			break;
	}

	/*
	 * On a controller that swallows write disable, nothing has been changed yet, and the
	 * hand-back would leave WEL set.
	 */
	if (silent || !mx_check_write_enable(chip))
		mx_hand_back(chip, false);
	if (silent)
		return silent;
	mx_leave_at_basic(chip, "cannot set the chip up (%d)", ret);

	return -EOPNOTSUPP;
}
