// SPDX-License-Identifier: GPL-2.0
/*
 * Makes up for a gap in QEMU: its Cadence controller sends no dummy clocks, so
 * its flash takes the first bytes of a read for them. This sits between spi-mem
 * and the real controller driver of spi0.0, asks that for so many bytes more,
 * and drops them. Everything else passes unchanged.
 */

#include <linux/module.h>
#include <linux/mtd/spi-nor.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

/* QEMU starts a new command, and loses bytes again, whenever its 1 KiB FIFO fills. */
#define OSPI_READ_MAX	960U

static const struct spi_controller_mem_ops *real_ops;
static struct spi_controller_mem_ops mended_ops;
static struct device *flash;

static int ospi_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	if (op->dummy.nbytes)
		op->data.nbytes = min(op->data.nbytes, OSPI_READ_MAX);

	return 0;
}

static int ospi_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op longer = *op;
	unsigned int lost;
	int ret;

	if (!op->dummy.nbytes || op->data.dir != SPI_MEM_DATA_IN)
		return real_ops->exec_op(mem, op);

	/* QEMU's flash counts a byte for each dummy clock, except in an SFDP read. */
	lost = op->cmd.opcode == SPINOR_OP_RDSFDP ? 1 : op->dummy.nbytes * 8 / op->dummy.buswidth;
	longer.data.nbytes += lost;
	longer.data.buf.in = kmalloc(longer.data.nbytes, GFP_KERNEL);
	if (!longer.data.buf.in)
		return -ENOMEM;

	ret = real_ops->exec_op(mem, &longer);
	if (!ret)
		memcpy(op->data.buf.in, longer.data.buf.in + lost, op->data.nbytes);
	kfree(longer.data.buf.in);

	return ret;
}

static int __init ospi_dummy_init(void)
{
	flash = bus_find_device_by_name(&spi_bus_type, NULL, "spi0.0");
	if (!flash)
		return -ENODEV;

	real_ops = to_spi_device(flash)->controller->mem_ops;
	mended_ops = *real_ops;
	mended_ops.adjust_op_size = ospi_adjust_op_size;
	mended_ops.exec_op = ospi_exec_op;
	to_spi_device(flash)->controller->mem_ops = &mended_ops;

	return 0;
}
module_init(ospi_dummy_init);

static void __exit ospi_dummy_exit(void)
{
	to_spi_device(flash)->controller->mem_ops = real_ops;
	put_device(flash);
}
module_exit(ospi_dummy_exit);

MODULE_DESCRIPTION("Dummy clocks for QEMU's Cadence controller");
MODULE_LICENSE("GPL");
