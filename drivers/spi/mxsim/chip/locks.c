// SPDX-License-Identifier: GPL-2.0
/* Which cells are protected now. */

#include "chip.h"

/*
 * The number of the lock unit at @addr. The first and the last block have a unit for each
 * sector.
 */
unsigned int sim_unit(const struct sim_chip *chip, u32 addr)
{
	u32 block = addr / SZ_64K, sector = addr % SZ_64K / SZ_4K;

	if (!block)
		return sector;

	return 15 + block + (block == chip->model->size / SZ_64K - 1 ? sector : 0);
}

/* QE and QPI each turn WP# into a data line. */
bool sim_wp_low(const struct sim_chip *chip)
{
	return chip->knobs.wp_low && !(chip->status & SIM_QE) && !chip->mode.qpi;
}

/* Is any of the range protected? */
bool sim_protected(const struct sim_chip *chip, u32 addr, u32 len)
{
	unsigned int first = sim_unit(chip, addr), end = sim_unit(chip, addr + len - 1) + 1;
	unsigned int level = (chip->status & SIM_BP) >> 2;
	u32 bytes = chip->model->bp_blocks[level] * SZ_64K;
	bool bottom = chip->config & SIM_TB;

	if (chip->security & SIM_WPSEL)
		return sim_wp_low(chip) || find_next_bit(chip->dpb, end, first) < end ||
		       find_next_bit(chip->spb, end, first) < end;

	if (chip->model->bp_far_levels & BIT(level))
		bottom = !bottom;

	return bottom ? addr < bytes : addr + len > chip->model->size - bytes;
}

static bool sim_otp_locked(const struct sim_chip *chip, u32 addr)
{
	const struct sim_otp_region *region = chip->family->otp;

	if (chip->cfg.otp_locks_whole)
		return chip->security & (SIM_LDSO | SIM_FACTORY);

	for (addr %= chip->otp_size; addr >= region->size; region++)
		addr -= region->size;

	return chip->security & region->locked_by;
}

/* Is the page protected? In OTP mode, @addr is in the OTP area. */
bool sim_page_protected(const struct sim_chip *chip, u32 addr)
{
	if (chip->mode.otp) {
		if (sim_otp_locked(chip, addr))
			return true;
		if (!chip->cfg.locks_cover_otp)
			return false;
	}

	return sim_protected(chip, addr, 1);
}
