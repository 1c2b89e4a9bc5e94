/* SPDX-License-Identifier: GPL-2.0 */
/* All that the chip model takes from its surroundings. The time comes with each call. */
#ifndef __MXSIM_CHIP_PORT_H
#define __MXSIM_CHIP_PORT_H

#ifdef __KERNEL__
#include <linux/bitmap.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/string.h>
/* hex2bin() moved out of <linux/kernel.h>. Debian's sparse does not know __has_include. */
#ifndef __CHECKER__
#if __has_include("linux/hex.h")
#include <linux/hex.h>
#endif
#endif
#else
#include <portable/kernel.h>
#endif

/* The memory is not cleared. This cannot fail, as a chip has no ENOMEM. */
void *sim_alloc(size_t size);
/* Takes NULL too. */
void sim_free(void *memory);

#endif
