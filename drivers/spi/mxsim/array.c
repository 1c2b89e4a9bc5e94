// SPDX-License-Identifier: GPL-2.0
/*
 * The memory array. Only sectors that were programmed take memory, so a 128 MiB
 * chip costs nothing to make. Allocations cannot fail: a chip has no ENOMEM.
 */

#include <linux/slab.h>

#include "mxsim.h"

#define SIM_SECTOR	SZ_4K
#define SIM_GFP		(GFP_KERNEL | __GFP_NOFAIL)
#define SIM_ERASED	xa_mk_value(0)

void sim_array_init(struct sim_array *array, u32 seed)
{
	xa_init(&array->sectors);
	array->seed = seed;
}

static void sim_set_sector(struct sim_array *array, unsigned long index, void *entry)
{
	void *old = xa_store(&array->sectors, index, entry, SIM_GFP);

	if (!xa_is_value(old))
		kfree(old);
}

/* Leaves a blank array. */
void sim_array_free(struct sim_array *array)
{
	unsigned long index;
	void *entry;

	xa_for_each(&array->sectors, index, entry)
		sim_set_sector(array, index, NULL);
	array->seed = 0;
}

void sim_array_copy(struct sim_array *to, struct sim_array *from)
{
	unsigned long index;
	void *entry;

	sim_array_free(to);
	to->seed = from->seed;
	xa_for_each(&from->sectors, index, entry)
		sim_set_sector(to, index,
			       xa_is_value(entry) ? entry : kmemdup(entry, SIM_SECTOR, SIM_GFP));
}

static u32 sim_pattern(u32 seed, u32 addr)
{
	u32 x = (addr / 4 + seed * 0x632be5ab) * 0x9e3779b1;

	x = (x ^ x >> 15) * 0x85ebca6b;

	return x ^ x >> 13;
}

static void sim_fill(u32 seed, u32 addr, u8 *buf, u32 len)
{
	u32 i = 0;

	if (IS_ALIGNED(addr | (unsigned long)buf, 4))
		for (; i + 4 <= len; i += 4)
			*(__le32 *)(buf + i) = cpu_to_le32(sim_pattern(seed, addr + i));
	for (; i < len; i++)
		buf[i] = sim_pattern(seed, addr + i) >> (addr + i) % 4 * 8;
}

void sim_array_read(struct sim_array *array, u32 addr, u8 *buf, u32 len)
{
	while (len) {
		u8 *sector = xa_load(&array->sectors, addr / SIM_SECTOR);
		u32 n = min(len, SIM_SECTOR - addr % SIM_SECTOR);

		if (!sector && array->seed)
			sim_fill(array->seed, addr, buf, n);
		else if (!sector || xa_is_value(sector))
			memset(buf, 0xff, n);
		else
			memcpy(buf, sector + addr % SIM_SECTOR, n);
		addr += n;
		buf += n;
		len -= n;
	}
}

/* The cells from @addr to the end of its 4 KiB sector, for changing. */
u8 *sim_array_at(struct sim_array *array, u32 addr)
{
	u8 *sector = xa_load(&array->sectors, addr / SIM_SECTOR);

	if (!sector || xa_is_value(sector)) {
		sector = kmalloc(SIM_SECTOR, SIM_GFP);
		sim_array_read(array, round_down(addr, SIM_SECTOR), sector, SIM_SECTOR);
		sim_set_sector(array, addr / SIM_SECTOR, sector);
	}

	return sector + addr % SIM_SECTOR;
}

void sim_array_erase(struct sim_array *array, u32 addr, u32 len)
{
	unsigned long index;

	for (index = addr / SIM_SECTOR; index < (addr + len) / SIM_SECTOR; index++)
		sim_set_sector(array, index, array->seed ? SIM_ERASED : NULL);
}
