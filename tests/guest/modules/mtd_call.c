// SPDX-License-Identifier: GPL-2.0
/*
 * Makes one in-kernel MTD call from a vmalloc buffer, as UBI does, and logs what
 * mtdchar keeps to itself: retlen and fail_addr.
 */

#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

static int dev;
module_param(dev, int, 0);
static char *op = "";
module_param(op, charp, 0);
MODULE_PARM_DESC(op, "erase, write or panic-write a pattern, or check for that pattern");
static uint addr;
module_param(addr, uint, 0);
static uint len;
module_param(len, uint, 0);

/* In a real panic no other task would ever run, so a call that has slept counts as failed. */
static int write_as_in_a_panic(struct mtd_info *mtd, const u8 *pattern, size_t *retlen)
{
	unsigned long sleeps = current->nvcsw;
	int ret;

	local_irq_disable();
	ret = mtd_panic_write(mtd, addr, len, retlen, pattern);
	local_irq_enable();

	return current->nvcsw == sleeps ? ret : -EDEADLK;
}

static void call(struct mtd_info *mtd, u8 *pattern, u8 *buf)
{
	struct erase_info erase = { .addr = addr, .len = len };
	size_t retlen;
	int ret;

	if (!strcmp(op, "erase")) {
		ret = mtd_erase(mtd, &erase);
		pr_info("%s: result=%d fail_addr=%#llx\n", op, ret, erase.fail_addr);
		return;
	}

	if (!strcmp(op, "panic-write"))
		ret = write_as_in_a_panic(mtd, pattern, &retlen);
	else if (!strcmp(op, "write"))
		ret = mtd_write(mtd, addr, len, &retlen, pattern);
	else
		ret = mtd_read(mtd, addr, len, &retlen, buf) ?: memcmp(buf, pattern, len);
	pr_info("%s: result=%d retlen=%zu\n", op, ret, retlen);
}

static int __init mtd_call_init(void)
{
	struct mtd_info *mtd = get_mtd_device(NULL, dev);
	u8 *buf;
	uint i;

	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	buf = vmalloc_array(2, len);
	if (buf) {
		for (i = 0; i < len; i++)
			buf[i] = i % 251;
		call(mtd, buf, buf + len);
		vfree(buf);
	}
	put_mtd_device(mtd);

	return buf ? 0 : -ENOMEM;
}
module_init(mtd_call_init);

static void __exit mtd_call_exit(void)
{
}
module_exit(mtd_call_exit);

MODULE_DESCRIPTION("One in-kernel MTD call, for the tests");
MODULE_LICENSE("GPL");
