// SPDX-License-Identifier: GPL-2.0
/* Turning a command of the part's table into an operation, and sending that through the port. */

#include "../chip.h"

/* Fill in @op for @command. The data, if there is any, is in chip->bus.buf. */
void mx_build_op(const struct mx_chip *chip, const struct mx_command *command, u32 addr,
		 struct mx_op *op)
{
	bool four_bytes = command->opcode_4b && chip->part && mx_addr_nbytes(chip->part) == 4;
	u8 wires = command->flags & MX_QUAD_IO ? 4 : 1;

	if (command->addr_nbytes == 4 && chip->bus.unit_address_padded)
		addr <<= 8;

	*op = (struct mx_op){
		.opcode = four_bytes ? command->opcode_4b : command->opcode,
		.opcode_wires = command->flags & MX_QUAD_OPCODE ? 4 : 1,
		.addr_bytes = four_bytes ? 4 : command->addr_nbytes,
		.addr_wires = wires,
		.dummy_bytes = command->dummy_nbytes,
		.dummy_wires = wires,
		.data_wires = wires,
		.in = command->flags & MX_DATA_IN,
		.divisible = command->flags & MX_DIVISIBLE,
		.hz = command->mhz ? min(chip->bus.hz, command->mhz * 1000000U) : chip->bus.hz,
		.addr = addr,
		.len = command->len,
		.buf = chip->bus.buf,
	};
}

bool mx_can_send(const struct mx_chip *chip, const struct mx_command *command)
{
	struct mx_op op;

	mx_build_op(chip, command, 0, &op);

	return mx_port_accepts(chip->port, &op) && (op.divisible || op.len == command->len);
}

/*
 * Send @op. Every failure becomes -EIO, because a file system could take the controller's own
 * errno for a signal or for an ECC error. Nothing is logged until the part is known: the chip
 * may be another maker's, whose probe must look as it does on stock.
 */
int mx_transfer(struct mx_chip *chip, struct mx_op *op)
{
	int ret = mx_port_transfer(chip->port, op);

	if (!ret)
		return 0;

	mx_need_recovery(chip);
	if (!chip->part)
		return -EIO;
	if (ret == -ERANGE)
		return mx_fail(chip, -EIO, "cannot set the clock to %u Hz\n", op->hz);

	return mx_fail(chip, -EIO, "the controller failed command %02Xh: %d\n", op->opcode, ret);
}

/* Read @range into @buf with the read operation @shape, in as many transfers as it takes. */
int mx_transfer_all(struct mx_chip *chip, const struct mx_op *shape, struct mx_range range,
		    u8 *buf)
{
	struct mx_op op = *shape;
	u32 done;
	int ret;

	for (done = 0; done < range.len; done += op.len) {
		op.addr = range.start + done;
		op.len = range.len - done;
		op.buf = buf + done;
		ret = mx_transfer(chip, &op);
		if (ret)
			return ret;
	}

	return 0;
}

static int mx_run_command(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *out,
			  void *in)
{
	const struct mx_command *command = chip->bus.commands[cmd];
	struct mx_op op;
	int ret;

	/* The part lacks the command, and may take its opcode for another. */
	if (!command)
		return -EOPNOTSUPP;

	mx_build_op(chip, command, addr, &op);
	if (out)
		memcpy(op.buf, out, op.len);
	else if (!op.in)
		memset(op.buf, 0xff, op.len);

	ret = mx_transfer(chip, &op);
	if (in)
		memcpy(in, op.buf, op.len);
	/* The data may have been the password. */
	if (op.len > 1)
		memzero_explicit(op.buf, op.len);

	return ret;
}

/* Send @cmd, with the address @addr and the data @out if the command has those. */
int mx_send_with(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *out)
{
	return mx_run_command(chip, cmd, addr, out, NULL);
}

/* Send a command that has no address, and either no data or data that is all ones. */
int mx_send(struct mx_chip *chip, enum mx_cmd cmd)
{
	return mx_run_command(chip, cmd, 0, NULL, NULL);
}

/* Read a register once. Use mx_read_checked() instead where a wrong value would do harm. */
int mx_receive(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *in)
{
	return mx_run_command(chip, cmd, addr, NULL, in);
}

/* Read the first @len bytes of SFDP into chip->bus.buf. */
int mx_read_sfdp(struct mx_chip *chip, u32 len)
{
	struct mx_op op;

	mx_build_op(chip, &mx_commands[MX_CMD_READ_SFDP], 0, &op);

	return mx_transfer_all(chip, &op, (struct mx_range){ 0, len }, chip->bus.buf);
}

/* Does the controller take the clock @hz? Only a transfer shows that, so read the status. */
bool mx_clock_is_accepted(struct mx_chip *chip, u32 hz)
{
	struct mx_op op;

	mx_build_op(chip, &mx_commands[MX_CMD_READ_STATUS], 0, &op);
	op.hz = hz;

	return mx_port_transfer(chip->port, &op) != -ERANGE;
}

void mx_set_clock(struct mx_chip *chip, u32 hz)
{
	chip->bus.hz = hz;
}

void mx_pad_unit_addresses(struct mx_chip *chip)
{
	chip->bus.unit_address_padded = true;
}
