// SPDX-License-Identifier: GPL-2.0
/* Sends operations as a flash driver would, so that a controller can be tested without one. */

#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "compat.h"
#include "mxsim.h"

static int sim_host_map(struct spi_mem *mem, struct spi_mem_op *op, struct sim_xfer *x)
{
	struct spi_mem_dirmap_info info = { .length = SZ_1G };
	struct spi_mem_dirmap_desc *desc;
	ssize_t len;

	*sim_dirmap_template(&info) = *op;
	desc = spi_mem_dirmap_create(mem, &info);
	if (IS_ERR(desc))
		return PTR_ERR(desc);

	x->start = ktime_get();
	len = spi_mem_dirmap_read(desc, x->addr, x->len, x->in);
	x->end = ktime_get();
	spi_mem_dirmap_destroy(desc);
	if (len < 0)
		return len;
	x->len = len;

	return 0;
}

static struct spi_device *sim_spi_of(struct sim_chip *chip)
{
	return READ_ONCE(container_of(chip, struct mxsim_socket, chip)->spi);
}

int sim_host_exec(struct sim_chip *chip, struct spi_mem_op *op, struct sim_xfer *x, bool mapped)
{
	struct spi_mem mem = { .spi = sim_spi_of(chip) };
	int ret;

	if (!mem.spi)
		return -ENODEV;

	ret = sim_op_set_hz(op, x->hz);
	if (ret)
		return ret;
	if (!spi_mem_supports_op(&mem, op))
		return -EOPNOTSUPP;
	if (mapped)
		return sim_host_map(&mem, op, x);

	if (x->len) {
		ret = spi_mem_adjust_op_size(&mem, op);
		if (ret)
			return ret;
		x->len = op->data.nbytes;
	}

	x->start = ktime_get();
	ret = spi_mem_exec_op(&mem, op);
	x->end = ktime_get();

	return ret;
}

int sim_host_set_clock(struct sim_chip *chip, u32 hz)
{
	struct spi_device *spi = sim_spi_of(chip);
	u32 before;
	int ret;

	if (!spi)
		return -ENODEV;

	before = spi->max_speed_hz;
	spi->max_speed_hz = hz;
	ret = spi_setup(spi);
	if (ret)
		spi->max_speed_hz = before;

	return ret;
}
