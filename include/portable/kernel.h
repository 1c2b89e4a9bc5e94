/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's types and small helpers, for kernel-style code that is also built
 * as part of a program. Each helper means what its namesake in the kernel means.
 */
#ifndef __PORTABLE_KERNEL_H
#define __PORTABLE_KERNEL_H

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/types.h>

/* Types. These agree with <linux/types.h>, which a program may include too. */
typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;
typedef signed char s8;
typedef short s16;
typedef int s32;
typedef long long s64;
typedef u16 __le16;
typedef u32 __le32;
typedef u64 __le64;
typedef u32 __be32;
typedef s64 ktime_t;

#define U8_MAX		((u8)0xff)
#define U16_MAX		((u16)0xffff)
#define U32_MAX		0xffffffffU
#define U64_MAX		0xffffffffffffffffULL
#define S64_MAX		0x7fffffffffffffffLL

#define cpu_to_le16(x)	htole16(x)
#define cpu_to_le32(x)	htole32(x)
#define cpu_to_le64(x)	htole64(x)
#define le16_to_cpu(x)	le16toh(x)
#define le32_to_cpu(x)	le32toh(x)
#define le64_to_cpu(x)	le64toh(x)

/* The compiler */
#define __printf(text, first)	__attribute__((__format__(printf, text, first)))
#define __aligned(n)		__attribute__((__aligned__(n)))
#define __maybe_unused		__attribute__((__unused__))
#define __must_check		__attribute__((__warn_unused_result__))
#define fallthrough		__attribute__((__fallthrough__))
#define likely(x)		__builtin_expect(!!(x), 1)
#define unlikely(x)		__builtin_expect(!!(x), 0)
#define READ_ONCE(x)		(*(const volatile __typeof__(x) *)&(x))
#define WRITE_ONCE(x, value)	(*(volatile __typeof__(x) *)&(x) = (value))
#define sizeof_field(type, member)	sizeof(((type *)0)->member)
#define container_of(ptr, type, member)	((type *)((char *)(ptr) - offsetof(type, member)))
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif

/* Units */
#define SZ_16		0x00000010
#define SZ_32		0x00000020
#define SZ_64		0x00000040
#define SZ_128		0x00000080
#define SZ_256		0x00000100
#define SZ_512		0x00000200
#define SZ_1K		0x00000400
#define SZ_2K		0x00000800
#define SZ_4K		0x00001000
#define SZ_8K		0x00002000
#define SZ_16K		0x00004000
#define SZ_32K		0x00008000
#define SZ_64K		0x00010000
#define SZ_128K		0x00020000
#define SZ_256K		0x00040000
#define SZ_512K		0x00080000
#define SZ_1M		0x00100000
#define SZ_2M		0x00200000
#define SZ_4M		0x00400000
#define SZ_8M		0x00800000
#define SZ_16M		0x01000000
#define SZ_32M		0x02000000
#define SZ_64M		0x04000000
#define SZ_128M		0x08000000
#define SZ_256M		0x10000000
#define SZ_512M		0x20000000
#define SZ_1G		0x40000000

#define MSEC_PER_SEC	1000L
#define USEC_PER_MSEC	1000L
#define USEC_PER_SEC	1000000L
#define NSEC_PER_USEC	1000L
#define NSEC_PER_MSEC	1000000L
#define NSEC_PER_SEC	1000000000L
#define HZ_PER_MHZ	1000000UL

#define ktime_add_ns(time, ns)		((ktime_t)((time) + (ns)))
#define ktime_add_us(time, us)		((time) + (s64)(us) * NSEC_PER_USEC)
#define ktime_add_ms(time, ms)		((time) + (s64)(ms) * NSEC_PER_MSEC)
#define ktime_us_delta(later, earlier)	(((later) - (earlier)) / NSEC_PER_USEC)

/* Arithmetic. The counter keeps the variables of nested uses apart. */
#define __pick_as(a, b, less, n) ({				\
	__auto_type __a##n = (a);				\
	__auto_type __b##n = (b);				\
	(__a##n < __b##n) == (less) ? __a##n : __b##n;		\
})
#define __pick(a, b, less, n)	__pick_as(a, b, less, n)
#define min(a, b)		__pick(a, b, true, __COUNTER__)
#define max(a, b)		__pick(a, b, false, __COUNTER__)
#define min3(a, b, c)		min(min(a, b), c)
#define max3(a, b, c)		max(max(a, b), c)
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(x, low, high)	min(max(x, low), high)
#define clamp_t(type, x, low, high)	min_t(type, max_t(type, x, low), high)
#define min_not_zero(a, b) \
	({ __auto_type __x = (a); __auto_type __y = (b); !__x ? __y : !__y ? __x : min(__x, __y); })
#define swap(a, b) \
	do { __auto_type __kept = (a); (a) = (b); (b) = __kept; } while (0)

/* The first four are for powers of two. */
#define round_down(x, step)	((x) & ~((__typeof__(x))(step) - 1))
#define round_up(x, step)	round_down((x) + (__typeof__(x))(step) - 1, step)
#define ALIGN(x, step)		round_up(x, step)
#define IS_ALIGNED(x, step)	(!((x) & ((__typeof__(x))(step) - 1)))
#define rounddown(x, step)	((x) / (step) * (step))
#define roundup(x, step)	(DIV_ROUND_UP(x, step) * (step))
#define DIV_ROUND_UP(x, step)	(((x) + (step) - 1) / (step))

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline s64 div_s64(s64 dividend, s32 divisor)
{
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

/* Bits */
#define BITS_PER_BYTE		8
#define BITS_PER_LONG		(__SIZEOF_LONG__ * BITS_PER_BYTE)
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	((2UL << (high)) - (1UL << (low)))
#define FIELD_GET(mask, reg)	(((reg) & (mask)) >> __builtin_ctzl(mask))
#define FIELD_PREP(mask, value)	((unsigned long)(value) << __builtin_ctzl(mask) & (mask))
#define __ffs(word)		((unsigned long)__builtin_ctzl(word))
#define __fls(word)		((unsigned long)(BITS_PER_LONG - 1 - __builtin_clzl(word)))
#define ilog2(n)		(63 - __builtin_clzll(n))
#define hweight8(word)		__builtin_popcount((u8)(word))
#define hweight32(word)		__builtin_popcount(word)
#define is_power_of_2(n)	(__builtin_popcountl(n) == 1)

static inline int fls(unsigned int word)
{
	return word ? ilog2(word) + 1 : 0;
}

#include "bitmap.h"
#include "text.h"

#endif
