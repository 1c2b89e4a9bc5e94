// SPDX-License-Identifier: GPL-2.0
/* The memory array. Only what was changed takes memory, so a 128 MiB chip costs nothing to make. */

#include "chip.h"

#define SIM_SECTOR		SZ_4K
#define SIM_BANK_SECTORS	(SIM_BANK / SIM_SECTOR)

/* A sector that has no memory yet reads as blank if it was erased, or else as seeded data. */
struct sim_bank {
	u8 *cells[SIM_BANK_SECTORS];
	DECLARE_BITMAP(erased, SIM_BANK_SECTORS);
};

static unsigned int sim_sector_in_bank(u32 addr)
{
	return addr % SIM_BANK / SIM_SECTOR;
}

static struct sim_bank *sim_bank_for_change(struct sim_array *array, u32 addr)
{
	struct sim_bank **bank = &array->banks[addr / SIM_BANK];

	if (!*bank)
		*bank = sim_zalloc(sizeof(**bank));

	return *bank;
}

/* Leaves a blank array. */
void sim_array_free(struct sim_array *array)
{
	unsigned int i, sector;

	for (i = 0; i < ARRAY_SIZE(array->banks); i++) {
		if (!array->banks[i])
			continue;
		for (sector = 0; sector < SIM_BANK_SECTORS; sector++)
			sim_free(array->banks[i]->cells[sector]);
		sim_free(array->banks[i]);
	}
	memset(array, 0, sizeof(*array));
}

static void *sim_duplicate(const void *from, size_t size)
{
	return from ? memcpy(sim_alloc(size), from, size) : NULL;
}

void sim_array_copy(struct sim_array *to, const struct sim_array *from)
{
	unsigned int i, sector;
	struct sim_bank *bank;

	sim_array_free(to);
	to->seed = from->seed;
	for (i = 0; i < ARRAY_SIZE(from->banks); i++) {
		bank = sim_duplicate(from->banks[i], sizeof(*bank));
		for (sector = 0; bank && sector < SIM_BANK_SECTORS; sector++)
			bank->cells[sector] = sim_duplicate(bank->cells[sector], SIM_SECTOR);
		to->banks[i] = bank;
	}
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

void sim_array_read(const struct sim_array *array, u32 addr, u8 *buf, u32 len)
{
	while (len) {
		const struct sim_bank *bank = array->banks[addr / SIM_BANK];
		u32 n = min(len, SIM_SECTOR - addr % SIM_SECTOR);
		unsigned int sector = sim_sector_in_bank(addr);

		if (bank && bank->cells[sector])
			memcpy(buf, bank->cells[sector] + addr % SIM_SECTOR, n);
		else if (!array->seed || (bank && test_bit(sector, bank->erased)))
			memset(buf, 0xff, n);
		else
			sim_fill(array->seed, addr, buf, n);
		addr += n;
		buf += n;
		len -= n;
	}
}

/* The cells from @addr to the end of its 4 KiB sector, for changing. */
u8 *sim_array_at(struct sim_array *array, u32 addr)
{
	u8 **cells = &sim_bank_for_change(array, addr)->cells[sim_sector_in_bank(addr)];

	if (!*cells) {
		u8 *sector = sim_alloc(SIM_SECTOR);

		sim_array_read(array, round_down(addr, SIM_SECTOR), sector, SIM_SECTOR);
		*cells = sector;
	}

	return *cells + addr % SIM_SECTOR;
}

void sim_array_erase(struct sim_array *array, u32 addr, u32 len)
{
	u32 end = addr + len;

	for (; addr < end; addr += SIM_SECTOR) {
		struct sim_bank *bank = sim_bank_for_change(array, addr);
		unsigned int sector = sim_sector_in_bank(addr);

		sim_free(bank->cells[sector]);
		bank->cells[sector] = NULL;
		__set_bit(sector, bank->erased);
	}
}
