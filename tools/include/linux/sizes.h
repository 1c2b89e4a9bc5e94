/* SPDX-License-Identifier: GPL-2.0 */
/* See bitops.h. */
#ifndef TOOLS_LINUX_SIZES_H
#define TOOLS_LINUX_SIZES_H

#define SZ_4K		(4U << 10)
#define SZ_64K		(64U << 10)
#define SZ_128K		(128U << 10)
#define SZ_4M		(4U << 20)
#define SZ_8M		(8U << 20)
#define SZ_16M		(16U << 20)
#define SZ_32M		(32U << 20)
#define SZ_64M		(64U << 20)
#define SZ_128M		(128U << 20)

#endif
