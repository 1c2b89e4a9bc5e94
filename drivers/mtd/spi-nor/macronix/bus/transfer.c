// SPDX-License-Identifier: GPL-2.0
/*
 * Every transfer that the driver makes. The blind ones go to a chip that is not
 * known yet and may not be ours; they log nothing, and need no lock.
 */

#include <linux/mm.h>
#include <linux/sched/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/string.h>

#include "bus.h"

/* Send as much of @op as the controller takes at once; op->data.nbytes says how much. */
static int mx_transfer_some(struct spi_nor *nor, struct spi_mem_op *op)
{
	int ret;

	ret = spi_mem_adjust_op_size(nor->spimem, op);
	if (ret)
		return ret;
	if (!op->data.nbytes)
		return -EIO;

	return spi_mem_exec_op(nor->spimem, op);
}

/* Read the first @len bytes of SFDP into nor->bouncebuf. */
int mx_blind_read_sfdp(struct spi_nor *nor, unsigned int len)
{
	struct spi_mem_op op;
	unsigned int done;
	int ret;

	for (done = 0; done < len; done += op.data.nbytes) {
		mx_build_op(NULL, &mx_commands[MX_CMD_READ_SFDP], done, nor->bouncebuf + done, &op);
		op.data.nbytes = len - done;
		ret = mx_transfer_some(nor, &op);
		if (ret)
			return ret;
	}

	return 0;
}

/* One command with its fixed amount of data, which goes through nor->bouncebuf. */
static int mx_transfer(struct spi_nor *nor, const struct mx_part *part,
		       const struct mx_command *command, u32 addr, const void *out, void *in)
{
	struct spi_mem_op op;
	int ret;

	mx_build_op(part, command, addr, nor->bouncebuf, &op);
	if (out)
		memcpy(nor->bouncebuf, out, command->len);

	/* Some controllers cannot read even the signature of SFDP at once. */
	if (command == &mx_commands[MX_CMD_READ_SFDP])
		ret = mx_blind_read_sfdp(nor, command->len);
	else
		ret = spi_mem_exec_op(nor->spimem, &op);
	if (in)
		memcpy(in, nor->bouncebuf, command->len);
	/* It may have been the password. */
	if (command->len > 1)
		memzero_explicit(nor->bouncebuf, command->len);

	return ret;
}

/* The only data that is ever sent blind is ones. */
int mx_blind_send(struct spi_nor *nor, enum mx_cmd cmd)
{
	memset(nor->bouncebuf, 0xff, mx_commands[cmd].len);

	return mx_transfer(nor, NULL, &mx_commands[cmd], 0, NULL, NULL);
}

int mx_blind_receive(struct spi_nor *nor, enum mx_cmd cmd, void *in)
{
	return mx_transfer(nor, NULL, &mx_commands[cmd], 0, NULL, in);
}

/* The chip may have heard all, part or none of the command. */
static int mx_bus_error(struct mx_chip *chip, u8 opcode, int err)
{
	mx_doubt(chip);

	return mx_fail(chip, err, "the controller failed command %02Xh: %d\n", opcode, err);
}

static int mx_planned_transfer(struct mx_chip *chip, enum mx_cmd cmd, u32 addr,
			       const void *out, void *in)
{
	const struct mx_plan *plan = &chip->plan;
	const struct mx_command *command = plan->commands[cmd];
	struct spi_mem_op op;
	int ret;

	lockdep_assert_held(&chip->bus);

	/* On this part the opcode may mean something else altogether. */
	if (WARN_ON_ONCE(!command))
		return -EOPNOTSUPP;

	if (command->addr_nbytes == 4 && chip->unit_address == MX_ADDRESS_PADDED)
		addr <<= 8;

	ret = mx_transfer(plan->nor, plan->part, command, addr, out, in);
	if (!ret)
		return 0;

	mx_build_op(plan->part, command, addr, NULL, &op);

	return mx_bus_error(chip, op.cmd.opcode, ret);
}

/* Send @cmd, with @addr and @out if it takes them. */
int mx_send_with(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *out)
{
	return mx_planned_transfer(chip, cmd, addr, out, NULL);
}

int mx_send(struct mx_chip *chip, enum mx_cmd cmd)
{
	return mx_planned_transfer(chip, cmd, 0, NULL, NULL);
}

/* Read a register once. A value that is to be believed needs mx_fetch(). */
int mx_receive(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *in)
{
	return mx_planned_transfer(chip, cmd, addr, NULL, in);
}

/**
 * mx_send_page() - send a program command
 * @chip: the chip
 * @cmd: MX_CMD_PROGRAM_OTP, or MX_CMD_PROGRAM for the array's direct mapping
 * @range: within one page; cut down to what the controller took
 * @data: what to program
 *
 * Return: 0 or an error.
 */
int mx_send_page(struct mx_chip *chip, enum mx_cmd cmd, struct mx_range *range, const u8 *data)
{
	struct spi_nor *nor = chip->plan.nor;
	struct spi_mem_op op;
	ssize_t sent;
	int ret;

	lockdep_assert_held(&chip->bus);

	if (cmd == MX_CMD_PROGRAM) {
		sent = spi_nor_write_data(nor, range->start, range->len, data);
		if (sent <= 0)
			return mx_bus_error(chip, nor->program_opcode, sent ? sent : -EIO);
		range->len = sent;
		return 0;
	}

	mx_build_op(chip->plan.part, chip->plan.commands[cmd], range->start, nor->bouncebuf, &op);
	op.data.nbytes = range->len;
	memcpy(nor->bouncebuf, data, range->len);
	ret = mx_transfer_some(nor, &op);
	if (ret)
		return mx_bus_error(chip, op.cmd.opcode, ret);
	range->len = op.data.nbytes;

	return 0;
}

static int mx_read_mapped(struct spi_nor *nor, struct mx_range *range, u8 *buf)
{
	ssize_t got = spi_nor_read_data(nor, range->start, range->len, buf);

	if (got <= 0)
		return got ? got : -EIO;
	range->len = got;

	return 0;
}

static int mx_read_unmapped(struct spi_nor *nor, const struct mx_read *read,
			    struct mx_range *range, u8 *buf)
{
	bool bounce = object_is_on_stack(buf) || !virt_addr_valid(buf);
	struct spi_mem_op op = read->op;
	int ret;

	op.addr.val = range->start;
	op.data.nbytes = bounce ? min_t(size_t, range->len, nor->bouncebuf_size) : range->len;
	op.data.buf.in = bounce ? nor->bouncebuf : buf;
	ret = mx_transfer_some(nor, &op);
	if (ret)
		return ret;

	if (bounce)
		memcpy(buf, nor->bouncebuf, op.data.nbytes);
	range->len = op.data.nbytes;

	return 0;
}

/**
 * mx_read_piece() - read as much as one transfer takes
 * @chip: the chip
 * @read: how. Only the main read goes through the direct mapping, which has one
 *	fixed opcode and may be cached.
 * @range: what to read; cut down to what was read
 * @buf: where to
 *
 * Return: 0 or an error.
 */
int mx_read_piece(struct mx_chip *chip, const struct mx_read *read, struct mx_range *range,
		  u8 *buf)
{
	struct spi_nor *nor = chip->plan.nor;
	int ret;

	lockdep_assert_held(&chip->bus);

	if (read == &chip->plan.reads.main && chip->mapped)
		ret = mx_read_mapped(nor, range, buf);
	else
		ret = mx_read_unmapped(nor, read, range, buf);
	if (ret)
		return mx_bus_error(chip, read->op.cmd.opcode, ret);

	return 0;
}

/* Give up a mapping of our own. The core frees its own by itself. */
void mx_unmap(struct mx_chip *chip)
{
	chip->mapped = false;
	if (!chip->map)
		return;

	chip->plan.nor->dirmap.rdesc = NULL;
	spi_mem_dirmap_destroy(chip->map);
	chip->map = NULL;
}

/* Map a main read that has changed since the core mapped it. It works unmapped too. */
void mx_map_main_read(struct mx_chip *chip)
{
	const struct mx_plan *plan = &chip->plan;
	struct spi_mem_dirmap_desc *map;
	unsigned int noio;

	mx_unmap(chip);
	if (!mx_may_map(plan))
		return;

	/* This can run inside a request, so reclaim must not write back to this flash. */
	noio = memalloc_noio_save();
	map = mx_dirmap_create(plan->nor->spimem, &plan->reads.main.op, plan->part->size);
	memalloc_noio_restore(noio);
	if (IS_ERR(map))
		return;

	mx_dirmap_follow_clock(map);
	chip->map = map;
	chip->mapped = true;
	plan->nor->dirmap.rdesc = map;
}
