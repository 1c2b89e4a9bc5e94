/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver's parts layer takes from the kernel, so that the tools can link it. */
#ifndef TOOLS_LINUX_BITOPS_H
#define TOOLS_LINUX_BITOPS_H

#include <endian.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>

typedef __u8 u8;
typedef __s16 s16;
typedef __u16 u16;
typedef __u32 u32;

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define BIT(n)			(1U << (n))
#define GENMASK(high, low)	((~0U >> (31 - (high))) & (~0U << (low)))
#define __ffs(word)		__builtin_ctz(word)
#define le32_to_cpu(value)	le32toh(value)
#define MODULE_ALIAS(name)	_Static_assert(1, name)

#endif
