// SPDX-License-Identifier: GPL-2.0
/* Single commands and register access. */

#include <linux/string.h>

#include "internal.h"

/* One glitch among them still leaves two equal reads in a row. */
#define MX_FETCH_TRIES		4
#define MX_REG_MAX		8

/* Send @cmd to a chip that may not be ours. Logs nothing. */
int mx_transfer(struct spi_nor *nor, const struct mx_cmd *cmd)
{
	u8 width = cmd->quad ? 4 : 1;
	struct spi_mem_op op = {
		.cmd = { .nbytes = 1, .buswidth = width, .opcode = cmd->opcode },
	};
	int ret;

	if (cmd->addr_nbytes) {
		op.addr.nbytes = cmd->addr_nbytes;
		op.addr.buswidth = width;
		op.addr.val = cmd->addr;
	}
	if (!cmd->len)
		return spi_mem_exec_op(nor->spimem, &op);

	op.data.dir = cmd->in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
	op.data.nbytes = cmd->len;
	op.data.buswidth = width;
	op.data.buf.in = nor->bouncebuf;
	if (cmd->out)
		memcpy(nor->bouncebuf, cmd->out, cmd->len);

	ret = spi_mem_exec_op(nor->spimem, &op);
	if (cmd->in)
		memcpy(cmd->in, nor->bouncebuf, cmd->len);
	/* It may have been the password. */
	if (cmd->len > 1)
		memzero_explicit(nor->bouncebuf, cmd->len);

	return ret;
}

/* The chip may have heard all, part or none of the command. */
int mx_bus_error(struct mx_nor *mx, u8 opcode, int err)
{
	mx_need(mx, MX_REPAIR_SETTLE);

	return mx_fail(mx, err, "the controller failed command %02Xh: %d\n", opcode, err);
}

int mx_send(struct mx_nor *mx, const struct mx_cmd *cmd)
{
	int ret = mx_transfer(mx->nor, cmd);

	return ret ? mx_bus_error(mx, cmd->opcode, ret) : 0;
}

int mx_command(struct mx_nor *mx, u8 opcode)
{
	return mx_send(mx, &(struct mx_cmd){ .opcode = opcode });
}

/* Read a one-byte register once, for callers to whom a false FFh is harmless. */
int mx_peek(struct mx_nor *mx, u8 opcode)
{
	u8 value;

	return mx_send(mx, &(struct mx_cmd){ .opcode = opcode, .in = &value, .len = 1 }) ?: value;
}

/*
 * Read a register until it gives the same value twice. SPI has no check of its
 * own, and a floating line that is believed or written back does lasting harm.
 */
int mx_fetch(struct mx_nor *mx, const struct mx_cmd *cmd)
{
	u8 previous[MX_REG_MAX];
	int i, ret;

	for (i = 0; i < MX_FETCH_TRIES; i++) {
		ret = mx_send(mx, cmd);
		if (ret || (i && !memcmp(previous, cmd->in, cmd->len)))
			goto wipe;
		memcpy(previous, cmd->in, cmd->len);
	}
	ret = mx_fail(mx, -EIO, "register %02Xh does not read the same twice\n", cmd->opcode);
wipe:
	memzero_explicit(previous, sizeof(previous));

	return ret;
}

int mx_read_reg(struct mx_nor *mx, u8 opcode)
{
	u8 value;

	return mx_fetch(mx, &(struct mx_cmd){ .opcode = opcode, .in = &value, .len = 1 }) ?: value;
}

/* The status register of a chip that should be idle. */
int mx_read_status(struct mx_nor *mx)
{
	int sr = mx_read_reg(mx, SPINOR_OP_RDSR);

	if (sr < 0 || !(sr & SR_WIP))
		return sr;

	mx_need(mx, MX_REPAIR_SETTLE);

	return mx_fail(mx, -EIO, "unexpectedly busy or absent (status %02Xh)\n", sr);
}

/* Without WEL the chip would ignore what follows, and flag nothing. */
int mx_write_enable(struct mx_nor *mx)
{
	int sr;

	sr = mx_command(mx, SPINOR_OP_WREN) ?: mx_peek(mx, SPINOR_OP_RDSR);
	if (sr >= 0 && (sr & (SR_WEL | SR_WIP)) != SR_WEL)
		sr = mx_read_status(mx);
	if (sr < 0)
		return sr;

	return sr & SR_WEL ? 0 : mx_fail(mx, -EIO, "write enable had no effect\n");
}

static int mx_modify_timed(struct mx_nor *mx, const struct mx_cmd *cmd,
			   const struct mx_time *time)
{
	int sr;

	mx->busy_max_us = time->max_us;
	sr = mx_write_enable(mx) ?: mx_send(mx, cmd) ?: mx_wait(mx, time);
	if (sr < 0)
		return sr;

	/* Some parts keep WEL when they refuse a write. */
	return sr & SR_WEL ? mx_command(mx, SPINOR_OP_WRDI) : 0;
}

/*
 * Run a register write and wait for it; the caller reads the result back. The
 * datasheets give no times for these, so each may take as long as a block erase.
 */
int mx_modify(struct mx_nor *mx, const struct mx_cmd *cmd)
{
	struct mx_time time = { .max_us = mx->part->erase[MX_ERASE_64K].max_us };

	return mx_modify_timed(mx, cmd, &time);
}

/* The configuration register; 0 on a part that has none. */
int mx_read_cr(struct mx_nor *mx)
{
	int cr = mx_has(mx, MX_HAS_CR) ? mx_read_reg(mx, MX_OP_RDCR) : 0;

	/* The chip is never in 4-byte mode under us, so this is no true reading. */
	if (cr > 0 && cr & MX_CR_4BYTE)
		return mx_fail(mx, -EIO, "implausible configuration register %02Xh\n", cr);

	return cr;
}

/* Returns the configuration register in bits 15:8 and the status in 7:0. */
static int mx_read_regs(struct mx_nor *mx)
{
	int sr = mx_read_status(mx);
	int cr = sr < 0 ? sr : mx_read_cr(mx);

	return cr < 0 ? cr : cr << 8 | (sr & ~SR_WEL);
}

/**
 * mx_update_regs() - the only writer of the status and configuration registers
 * @mx: the chip
 * @sr_mask: status bits to change
 * @sr_bits: their new values
 * @cr_mask: configuration bits to change
 * @cr_bits: their new values
 *
 * TB is written as 1 only if @cr_bits asks for it, whatever was read. Writing 0
 * does not clear it.
 *
 * Return: 0, -EROFS if SRWD and WP# forbid the write, or another error.
 */
int mx_update_regs(struct mx_nor *mx, u8 sr_mask, u8 sr_bits, u8 cr_mask, u8 cr_bits)
{
	u8 bytes[2];
	struct mx_cmd cmd = {
		.opcode = SPINOR_OP_WRSR,
		.out = bytes,
		.len = mx_has(mx, MX_HAS_CR) ? 2 : 1,
	};
	int old, new, now;

	old = mx_read_regs(mx);
	if (old < 0)
		return old;

	new = (old & ~(cr_mask << 8 | sr_mask)) | cr_bits << 8 | sr_bits;
	if (new == old)
		return 0;

	bytes[0] = new;
	bytes[1] = (new >> 8 & ~MX_CR_TB) | (cr_bits & MX_CR_TB);
	now = mx_modify_timed(mx, &cmd, &mx->part->write_status) ?: mx_read_regs(mx);
	if (now < 0)
		return now;
	if (now == new)
		return 0;
	if (now == old && (old & SR_SRWD))
		return mx_fail(mx, -EROFS, "status register is locked by SRWD and WP#\n");

	return mx_fail(mx, -EIO, "status and configuration read %04Xh, not %04Xh\n", now, new);
}
