/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between kernels for the simulator; the compiler can tell by type. */
#ifndef __MXSIM_COMPAT_H
#define __MXSIM_COMPAT_H

/* hex2bin() moved out of <linux/kernel.h>. */
#ifdef __has_include
#if __has_include("linux/hex.h")
#include <linux/hex.h>
#endif
#endif

/* The template of a direct mapping became a pointer. */
#define sim_dirmap_op(desc)							\
	__builtin_choose_expr(__same_type((desc)->info.op_tmpl, struct spi_mem_op), \
			      &(desc)->info.op_tmpl, (desc)->info.op_tmpl)

/* gpio_chip.set came to return an error code. */
#define sim_gpio_setter(gc, returns_int, returns_void)				\
	__builtin_choose_expr(__same_type((gc)->set, &returns_int), returns_int, returns_void)

#endif
