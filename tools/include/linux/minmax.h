/* SPDX-License-Identifier: GPL-2.0 */
/* See bitops.h. */
#ifndef TOOLS_LINUX_MINMAX_H
#define TOOLS_LINUX_MINMAX_H

#include <sys/param.h>

#define min(a, b)	MIN(a, b)
#define max(a, b)	MAX(a, b)

#endif
