/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between kernels for the simulator; the compiler can tell by type. */
#ifndef __MXSIM_COMPAT_H
#define __MXSIM_COMPAT_H

#include <linux/spi/spi-mem.h>

/* The template of a direct mapping became a pointer. */
#define sim_dirmap_op(desc)							\
	__builtin_choose_expr(__same_type((desc)->info.op_tmpl, struct spi_mem_op), \
			      &(desc)->info.op_tmpl, (desc)->info.op_tmpl)

/* On those kernels, the mapping's creator fills in the operation that follows the pointer. */
static inline struct spi_mem_op *sim_dirmap_template(struct spi_mem_dirmap_info *info)
{
	void *field = &info->op_tmpl;

	if (__same_type(info->op_tmpl, struct spi_mem_op))
		return field;

	return PTR_ALIGN(field + sizeof(info->op_tmpl), __alignof__(struct spi_mem_op));
}

/* An operation came to have a clock limit of its own. */
#ifdef SPI_MEM_OP_MAX_FREQ
static inline int sim_op_set_hz(struct spi_mem_op *op, u32 hz)
{
	op->max_freq = hz;

	return 0;
}

static inline u32 sim_op_hz(const struct spi_mem_op *op)
{
	return op->max_freq;
}

static inline void sim_set_per_op_clock(struct spi_controller_mem_caps *caps, bool on)
{
	caps->per_op_freq = on;
}
#else
static inline int sim_op_set_hz(struct spi_mem_op *op, u32 hz)
{
	return hz ? -EOPNOTSUPP : 0;
}

static inline u32 sim_op_hz(const struct spi_mem_op *op)
{
	return 0;
}

static inline void sim_set_per_op_clock(struct spi_controller_mem_caps *caps, bool on)
{
}
#endif

/* gpio_chip.set came to return an error code. */
#define sim_gpio_setter(gc, returns_int, returns_void)				\
	__builtin_choose_expr(__same_type((gc)->set, &returns_int), returns_int, returns_void)

#endif
