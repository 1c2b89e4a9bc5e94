// SPDX-License-Identifier: GPL-2.0
/* Reading the array. */

#include <linux/mm.h>
#include <linux/sched/task_stack.h>

#include "internal.h"

/* One transfer of @tmpl. Returns how much it read. */
static ssize_t mx_read_once(struct spi_nor *nor, const struct spi_mem_op *tmpl, u32 addr,
			    size_t len, u8 *buf)
{
	bool bounce = object_is_on_stack(buf) || !virt_addr_valid(buf);
	struct spi_mem_op op = *tmpl;
	int ret;

	op.addr.val = addr;
	op.data.nbytes = bounce ? min(len, nor->bouncebuf_size) : len;
	op.data.buf.in = bounce ? nor->bouncebuf : buf;
	ret = spi_mem_adjust_op_size(nor->spimem, &op) ?: spi_mem_exec_op(nor->spimem, &op);
	if (ret)
		return ret;
	if (bounce)
		memcpy(buf, nor->bouncebuf, op.data.nbytes);

	return op.data.nbytes;
}

/*
 * Read all of @len with the command @tmpl or, if that is NULL, through the
 * direct mapping. A mapping has one fixed opcode and may be cached, so it serves
 * neither the OTP area nor erase suspend.
 */
int mx_read_with(struct mx_nor *mx, const struct spi_mem_op *tmpl, u32 addr, size_t len,
		 u8 *buf)
{
	while (len) {
		ssize_t done = tmpl ? mx_read_once(mx->nor, tmpl, addr, len, buf) :
				      spi_nor_read_data(mx->nor, addr, len, buf);

		if (done <= 0)
			return mx_bus_error(mx, (tmpl ?: &mx->reads.main)->cmd.opcode,
					    done ?: -EIO);
		addr += done;
		buf += done;
		len -= done;
	}

	return 0;
}

/*
 * Check a program of @data, or an erase if that is NULL, by reading back.
 * Programming only clears bits, so those that were already clear may stay so.
 */
int mx_verify(struct mx_nor *mx, const struct spi_mem_op *tmpl, u32 addr, u32 len,
	      const u8 *data)
{
	u8 *back = mx->nor->bouncebuf;
	u32 done, i, n;
	int ret;

	for (done = 0; done < len; done += n) {
		n = min_t(u32, len - done, mx->nor->bouncebuf_size);
		ret = mx_read_with(mx, tmpl, addr + done, n, back);
		if (ret)
			return ret;

		for (i = 0; i < n; i++)
			if (data ? back[i] & ~data[done + i] : back[i] != 0xff)
				return mx_fail(mx, -EIO, "%s failed: %#x reads back as %02Xh\n",
					       data ? "program" : "erase", addr + done + i,
					       back[i]);
	}

	return 0;
}

int mx_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct mx_nor *mx = to_mx(mtd_to_spi_nor(mtd));
	size_t done = 0;
	int ret;

	ret = mx_enter(mx);
	if (ret)
		return ret;

	while (ret >= 0 && done < len) {
		if (mx->erase.block.len)
			ret = mx_read_during_erase(mx, from + done, len - done, buf + done);
		else
			ret = mx_read_with(mx, NULL, from + done, len - done, buf + done) ?:
			      len - done;
		done += max(ret, 0);
	}
	mx_leave(mx);
	*retlen += done;

	return min(ret, 0);
}
