/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The types and small helpers that the driver's core is written with, as U-Boot has them.
 * In a U-Boot tree this file takes the place of the core's own env.h.
 */
#ifndef __MACRONIX_NOR_ENV_H
#define __MACRONIX_NOR_ENV_H

#include <stdarg.h>
#include <vsprintf.h>
#include <asm/byteorder.h>
#include <linux/bitops.h>
#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/time.h>
#include <linux/types.h>
/* Last, because it uses helpers of the headers above without including them. */
#include <linux/bitmap.h>

/* U-Boot 2023.01 lacks these. */
#ifndef MSEC_PER_SEC
#define MSEC_PER_SEC	1000L
#endif
#ifndef NSEC_PER_SEC
#define USEC_PER_MSEC	1000L
#define USEC_PER_SEC	1000000L
#define NSEC_PER_USEC	1000L
#define NSEC_PER_MSEC	1000000L
#define NSEC_PER_SEC	1000000000L
#endif

/* The core wipes its buffer for the sake of the password, which U-Boot never sends. */
#undef memzero_explicit
#define memzero_explicit(bytes, len)	memset(bytes, 0, len)

#undef strscpy
#define strscpy(to, from, size)	scnprintf(to, size, "%s", from)

/* Only some of U-Boot's architectures have these two. */
#undef hweight32
#define hweight32(word)		generic_hweight32(word)
#undef find_next_zero_bit
#define find_next_zero_bit	mx_find_next_zero_bit

static inline unsigned long mx_find_next_zero_bit(const unsigned long *map, unsigned long bits,
						  unsigned long bit)
{
	while (bit < bits && map[BIT_WORD(bit)] & BIT_MASK(bit))
		bit++;

	return min(bit, bits);
}

#endif
