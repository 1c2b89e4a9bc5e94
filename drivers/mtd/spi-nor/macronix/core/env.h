/* SPDX-License-Identifier: GPL-2.0 */
/* The types and small helpers that the core is written with. They are the kernel's. */
#ifndef __MACRONIX_NOR_ENV_H
#define __MACRONIX_NOR_ENV_H

#ifdef __KERNEL__
#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sizes.h>
#include <linux/stdarg.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>
#include <asm/byteorder.h>
#else
#include <portable/kernel.h>
#endif

#endif
