// SPDX-License-Identifier: GPL-2.0
/* How a part is divided: protection units, BP levels, erase blocks, the OTP area. */

#include "parts.h"

/* The sectors that lie within @range; there may be none. */
struct mx_range mx_whole_sectors(struct mx_range range)
{
	return mx_between(round_up(range.start, MX_SECTOR_SIZE),
			  round_down(mx_end(range), MX_SECTOR_SIZE));
}

struct mx_range mx_touched_sectors(struct mx_range range)
{
	return mx_between(round_down(range.start, MX_SECTOR_SIZE),
			  round_up(mx_end(range), MX_SECTOR_SIZE));
}

/* The unit at @addr. The first and the last 64 KiB of the chip are split into smaller units. */
struct mx_range mx_unit_at(const struct mx_part *part, u32 addr)
{
	const struct mx_family *family = part->family;
	bool at_edge = addr < family->unit || addr >= part->size - family->unit;
	u32 len = at_edge ? family->edge_unit : family->unit;

	return (struct mx_range){ round_down(addr, len), len };
}

/*
 * What BP level @level protects. On most parts that is nothing at 0, bp_min bytes at
 * the top or the bottom at 1, and twice as much at each level after that.
 */
struct mx_range mx_part_bp_range(const struct mx_part *part, bool bottom, unsigned int level)
{
	const struct mx_family *family = part->family;
	u32 len = 0;

	if (family->bp_blocks) {
		len = abs(family->bp_blocks[level]) * SZ_64K;
		bottom ^= family->bp_blocks[level] < 0;
	} else if (level) {
		len = min_t(u64, (u64)family->bp_min << (level - 1), part->size);
	}
	return (struct mx_range){ bottom ? 0 : part->size - len, len };
}

u32 mx_erase_size(const struct mx_part *part, enum mx_erase_kind kind)
{
	switch (kind) {
	case MX_ERASE_4K:
		return SZ_4K;
	case MX_ERASE_32K:
		return SZ_32K;
	case MX_ERASE_64K:
		return SZ_64K;
	default:
		return part->size;
	}
}

u32 mx_otp_size(const struct mx_part *part)
{
	const struct mx_otp_layout *otp = &part->family->otp;

	return otp->n_regions ? mx_end(otp->regions[otp->n_regions - 1].range) : 0;
}
