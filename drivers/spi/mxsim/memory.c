// SPDX-License-Identifier: GPL-2.0
/* The chip model's memory. */

#include <linux/slab.h>

#include "chip/port.h"

void *sim_alloc(size_t size)
{
	return kvmalloc(size, GFP_KERNEL | __GFP_NOFAIL);
}

void sim_free(void *memory)
{
	kvfree(memory);
}
