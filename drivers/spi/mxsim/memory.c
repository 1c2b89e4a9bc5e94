// SPDX-License-Identifier: GPL-2.0
/* The chip model's memory. */

#include <linux/slab.h>

#include "chip/port.h"

void *sim_alloc(size_t size)
{
	/* A write from a panic may be the first to a sector, which only then gets its memory. */
	void *memory = irqs_disabled() ? kmalloc(size, GFP_ATOMIC) : NULL;

	return memory ?: kvmalloc(size, GFP_KERNEL | __GFP_NOFAIL);
}

void sim_free(void *memory)
{
	kvfree(memory);
}
