// SPDX-License-Identifier: GPL-2.0
/* The commands of a chip's "control" file that take time or go through the controller. */

#include "controller.h"

static int sim_make_op(const struct sim_xfer *x, struct spi_mem_op *op)
{
	u8 dummy_wires = x->addr_bytes ? x->addr_wires : x->cmd_wires;
	u32 dummy_bits = x->dummy_clocks * dummy_wires << x->dtr;

	if (dummy_bits % 8 || x->addr_bytes > 4)
		return -EINVAL;

	op->cmd.nbytes = 1;
	op->cmd.buswidth = x->cmd_wires;
	op->cmd.opcode = x->opcode;
	if (x->addr_bytes) {
		op->addr.nbytes = x->addr_bytes;
		op->addr.buswidth = x->addr_wires;
		op->addr.dtr = x->dtr;
		op->addr.val = x->addr;
	}
	if (dummy_bits) {
		op->dummy.nbytes = dummy_bits / 8;
		op->dummy.buswidth = dummy_wires;
		op->dummy.dtr = x->dtr;
	}
	if (x->len) {
		op->data.nbytes = x->len;
		op->data.buswidth = x->data_wires;
		op->data.dtr = x->dtr;
		op->data.dir = x->in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
		if (x->in)
			op->data.buf.in = x->in;
		else
			op->data.buf.out = x->out;
	}

	return 0;
}

/* Send a command through the controller, as a driver would. The controller takes the lock. */
static int sim_exec(struct sim_chip *chip, char **words, bool mapped, ktime_t *now)
{
	struct spi_mem_op op = { };
	struct sim_xfer x = { };
	u8 *buf = NULL;
	int ret;

	ret = sim_parse_xfer(chip, words, &x, &buf);
	if (!ret)
		ret = mapped && !x.in ? -EINVAL : sim_make_op(&x, &op);
	if (!ret) {
		sim_unlock(chip->bus);
		ret = sim_host_exec(chip, &op, &x, mapped);
		sim_lock(chip->bus);
		*now = sim_now();
	}
	if (!ret) {
		sim_keep_reply(chip, &x);
		chip->exec_len = x.len;
		chip->exec_ns = x.end - x.start;
	}
	sim_free(buf);

	return ret;
}

static int sim_set_clock(struct sim_chip *chip, u32 hz, ktime_t *now)
{
	int ret;

	sim_unlock(chip->bus);
	ret = sim_host_set_clock(chip, hz);
	sim_lock(chip->bus);
	*now = sim_now();

	return ret;
}

static int sim_bus_command(struct sim_chip *chip, char **words, ktime_t *now)
{
	const char *name = words[0];
	u32 number;

	if (!strcmp(name, "exec") || !strcmp(name, "map"))
		return sim_exec(chip, words + 1, !strcmp(name, "map"), now);
	if (strcmp(name, "clock") && strcmp(name, "wait"))
		return sim_chip_command(chip, words, now);

	if (!words[1] || words[2] || kstrtou32(words[1], 0, &number))
		return -EINVAL;
	if (!strcmp(name, "clock"))
		return sim_set_clock(chip, number, now);
	if (number > USEC_PER_SEC)
		return -EINVAL;
	*now = ktime_add_us(*now, number);
	sim_wait(sim_now(), *now);

	return 0;
}

/* Runs the commands in @text, which it cuts up, on a chip that is on a bus. */
int sim_bus_control(struct sim_chip *chip, char *text)
{
	int ret;

	sim_lock(chip->bus);
	ret = sim_control(chip, text, sim_now(), sim_bus_command);
	sim_unlock(chip->bus);

	return ret;
}
