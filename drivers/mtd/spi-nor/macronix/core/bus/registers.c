// SPDX-License-Identifier: GPL-2.0
/* Reading registers in a way that a glitch cannot falsify, and writing them. */

#include "../chip.h"

/* Enough to get two equal reads in a row, even if a glitch or a reset spoils one. */
#define MX_READ_TRIES		5
#define MX_REG_MAX		8

static int mx_read_checked_into(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *value,
				u8 *previous)
{
	const struct mx_command *command = chip->bus.commands[cmd];
	int i, ret;

	for (i = 0; i < MX_READ_TRIES; i++) {
		ret = mx_receive(chip, cmd, addr, value);
		if (ret)
			return ret;
		if (i && !memcmp(previous, value, command->len))
			return 0;

		memcpy(previous, value, command->len);
		if (!mx_looks_undriven(value, command->len))
			continue;

		ret = mx_check_answers(chip);
		if (ret)
			return ret;
	}
	mx_need_recovery(chip);

	return mx_fail(chip, -EIO, "register %02Xh does not read the same twice\n",
		       command->opcode);
}

/*
 * Read a register until it gives the same value twice in a row. A wrong value that is acted on,
 * or written back, can do lasting harm. An absent chip also gives all ones or all zeros twice,
 * so for those values the chip must give its ID between the two reads.
 */
int mx_read_checked(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *value)
{
	u8 previous[MX_REG_MAX];
	int ret;

	ret = mx_read_checked_into(chip, cmd, addr, value, previous);
	/* It may have been the password. */
	memzero_explicit(previous, sizeof(previous));

	return ret;
}

/* The same for a register that the chip's entry does not list, at the basic level. */
int mx_read_unlisted(struct mx_chip *chip, enum mx_cmd cmd, void *value)
{
	int ret;

	chip->bus.commands[cmd] = &mx_commands[cmd];
	ret = mx_read_checked(chip, cmd, 0, value);
	chip->bus.commands[cmd] = NULL;

	return ret;
}

/*
 * Is a bit of @mask set in a one-byte register? To save time, "no" is believed after one read,
 * and only "yes" is confirmed. So the caller must have a later check that catches a wrong "no",
 * such as a read-back.
 */
int mx_read_checked_bit(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, u8 mask, bool *set)
{
	u8 value = 0;
	int ret;

	ret = mx_receive(chip, cmd, addr, &value);
	if (!ret && value & mask)
		ret = mx_read_checked(chip, cmd, addr, &value);
	*set = value & mask;

	return ret;
}

static bool mx_busy_would_be_ones(u8 status)
{
	return (status | MX_SR_WEL | MX_SR_WIP) == 0xff;
}

/* The status register of a chip that should be idle. */
int mx_read_status(struct mx_chip *chip, u8 *status)
{
	int ret;

	ret = mx_read_checked(chip, MX_CMD_READ_STATUS, 0, status);
	if (ret)
		return ret;
	if (*status & MX_SR_WIP) {
		mx_need_recovery(chip);
		return mx_fail(chip, -EIO, "unexpectedly busy or absent (status %02Xh)\n", *status);
	}
	chip->bus.busy_is_ones = mx_busy_would_be_ones(*status);

	return 0;
}

/* The configuration register; 0 on a part that has none. */
int mx_read_config(struct mx_chip *chip, u8 *config)
{
	int ret;

	*config = 0;
	if (!mx_has(chip, MX_HAS_CONFIG))
		return 0;

	ret = mx_read_checked(chip, MX_CMD_READ_CONFIG, 0, config);
	if (ret)
		return ret;
	/*
	 * The driver never leaves the chip in 4-byte mode. Parts that have no such mode have a
	 * reserved bit there, so FFh is wrong for them too.
	 */
	if (*config & mx_fields(chip)->four_byte || *config == 0xff) {
		mx_need_recovery(chip);
		return mx_fail(chip, -EIO, "implausible configuration register %02Xh\n", *config);
	}

	return 0;
}

/* The security register; 0 on a part that has none. */
int mx_read_security(struct mx_chip *chip, u8 *security)
{
	*security = 0;
	if (!mx_has(chip, MX_HAS_SECURITY))
		return 0;

	return mx_read_checked(chip, MX_CMD_READ_SECURITY, 0, security);
}

/*
 * Set the write enable latch, WEL, and check it. Without WEL the chip would ignore the next
 * command, and set no fail flag.
 */
int mx_write_enable(struct mx_chip *chip)
{
	u8 status;
	int ret;

	ret = mx_send(chip, MX_CMD_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = mx_receive(chip, MX_CMD_READ_STATUS, 0, &status);
	if (ret)
		return ret;
	if ((status & (MX_SR_WEL | MX_SR_WIP)) == MX_SR_WEL)
		return 0;

	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;
	if (!(status & MX_SR_WEL))
		return mx_fail(chip, -EIO, "write enable had no effect\n");

	return 0;
}

/*
 * The datasheets give a time only for the status write. Any other register write is allowed as
 * long as a block erase.
 */
static struct mx_time mx_modify_time(const struct mx_chip *chip, enum mx_cmd cmd)
{
	if (cmd == MX_CMD_WRITE_STATUS)
		return mx_family(chip)->write_status;

	return (struct mx_time){ 0, chip->part->erase[MX_ERASE_64K].max_us };
}

/*
 * Send a register write, and wait for it to end. The chip clears WEL when it has carried a write
 * out, so @taken is false if WEL is still set.
 */
int mx_try_modify(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *value, bool *taken)
{
	const struct mx_command *command = chip->bus.commands[cmd];
	u8 status;
	int ret;

	if (!command)
		return -EOPNOTSUPP;

	/* Intel's controllers hold write enable back, and send it with the next command. */
	if (command->flags & MX_UNCHECKED_WREN)
		ret = mx_send(chip, MX_CMD_WRITE_ENABLE);
	else
		ret = command->flags & MX_NO_WREN ? 0 : mx_write_enable(chip);
	if (ret)
		return ret;

	/* The chip may have heard a command that the controller reports as failed. */
	ret = mx_send_with(chip, cmd, addr, value);
	mx_start_job(chip, mx_modify_time(chip, cmd));
	if (ret)
		return ret;

	ret = mx_wait(chip, &status);
	if (ret)
		return ret;
	*taken = !(status & MX_SR_WEL);
	if (!*taken)
		return mx_send(chip, MX_CMD_WRITE_DISABLE);

	return 0;
}

/* mx_try_modify(), for a caller who reads the register back and so needs no @taken. */
int mx_modify(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *value)
{
	bool taken;

	return mx_try_modify(chip, cmd, addr, value, &taken);
}

/* Read the status and configuration registers of an idle chip. WEL is masked out. */
int mx_read_regs(struct mx_chip *chip, struct mx_regs *regs)
{
	int ret;

	ret = mx_read_status(chip, &regs->status);
	if (ret)
		return ret;
	regs->status &= ~MX_SR_WEL;

	return mx_read_config(chip, &regs->config);
}

static bool mx_regs_equal(struct mx_regs a, struct mx_regs b)
{
	return a.status == b.status && a.config == b.config;
}

/**
 * mx_update_regs() - the only writer of the status and configuration registers
 * @chip: the chip
 * @mask: the bits to change
 * @bits: their new values
 *
 * The configuration register holds TB, a one-time bit (MX25L51245G rev. 1.6, 9-9). A misread
 * value that is written back could burn it. So TB is sent as 1 only if @bits asks for that.
 * Sending 0 does not clear it.
 *
 * Return: 0, -EROFS if SRWD and WP# forbid the write, or another error.
 */
int mx_update_regs(struct mx_chip *chip, struct mx_regs mask, struct mx_regs bits)
{
	u8 tb = mx_fields(chip)->tb;
	struct mx_regs old, new, now;
	u8 bytes[2];
	int ret;

	ret = mx_read_regs(chip, &old);
	if (ret)
		return ret;

	new.status = (old.status & ~mask.status) | bits.status;
	new.config = (old.config & ~mask.config) | bits.config;
	if (mx_regs_equal(new, old))
		return 0;

	chip->bus.busy_is_ones |= mx_busy_would_be_ones(new.status);
	bytes[0] = new.status;
	bytes[1] = (new.config & ~tb) | (bits.config & tb);
	ret = mx_modify(chip, MX_CMD_WRITE_STATUS, 0, bytes);
	if (ret)
		return ret;

	ret = mx_read_regs(chip, &now);
	if (ret)
		return ret;
	if (mx_regs_equal(now, new))
		return 0;
	if (mx_regs_equal(now, old) && old.status & mx_fields(chip)->srwd)
		return mx_refuse(chip, -EROFS, "status register is locked by SRWD and WP#\n");

	return mx_fail(chip, -EIO, "status and configuration read %04Xh, not %04Xh\n",
		       now.config << 8 | now.status, new.config << 8 | new.status);
}
