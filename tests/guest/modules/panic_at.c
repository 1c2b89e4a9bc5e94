// SPDX-License-Identifier: GPL-2.0
/*
 * Makes the kernel panic at a chosen transfer to the flash spi0.0, with all the driver's locks
 * held. To stop in mid-transfer, it hands the controller a buffer that ends too soon. The
 * kernel must panic on that oops.
 */

#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>
#include <linux/vmalloc.h>

static ushort opcode;
module_param(opcode, ushort, 0);
static uint later;
module_param(later, uint, 0);
MODULE_PARM_DESC(later, "how many transfers after the first with that opcode");
static uint bytes;
module_param(bytes, uint, 0);
MODULE_PARM_DESC(bytes, "after how many bytes of its data; before it if it has no more");

static const struct spi_controller_mem_ops *real_ops;
static struct spi_controller_mem_ops watching_ops;
static struct device *flash;
/* vmalloc() leaves an unmapped page after this one. */
static u8 *page;

static int watch_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	static bool armed, fired;
	struct spi_mem_op cut = *op;

	armed |= op->cmd.opcode == opcode && &mem->spi->dev == flash;
	if (fired || !armed || later--)
		return real_ops->exec_op(mem, op);

	fired = true;
	if (!bytes || op->data.nbytes <= bytes)
		panic("before opcode %02Xh", op->cmd.opcode);

	cut.data.buf.in = memcpy(page + PAGE_SIZE - bytes, op->data.buf.in, bytes);

	return real_ops->exec_op(mem, &cut);
}

static int __init panic_at_init(void)
{
	if (bytes > PAGE_SIZE)
		return -EINVAL;
	flash = bus_find_device_by_name(&spi_bus_type, NULL, "spi0.0");
	if (!flash)
		return -ENODEV;
	page = vmalloc(PAGE_SIZE);
	if (!page)
		return -ENOMEM;

	real_ops = to_spi_device(flash)->controller->mem_ops;
	watching_ops = *real_ops;
	watching_ops.exec_op = watch_exec_op;
	to_spi_device(flash)->controller->mem_ops = &watching_ops;

	return 0;
}
module_init(panic_at_init);

MODULE_DESCRIPTION("A panic at a chosen flash transfer, for the tests");
MODULE_LICENSE("GPL");
