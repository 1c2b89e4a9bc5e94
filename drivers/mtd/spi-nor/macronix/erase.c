// SPDX-License-Identifier: GPL-2.0
/*
 * Covering an erase request with the quickest commands. A block that reads
 * blank is erased all the same: an interrupted erase can look like that.
 */

#include "internal.h"

static const struct {
	u8 opcode;
	u8 opcode_4b;
	u32 size;
} mx_erase_cmds[MX_ERASE_KINDS] = {
	[MX_ERASE_4K] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B, SZ_4K },
	[MX_ERASE_32K] = { SPINOR_OP_BE_32K, SPINOR_OP_BE_32K_4B, SZ_32K },
	[MX_ERASE_64K] = { SPINOR_OP_SE, SPINOR_OP_SE_4B, SZ_64K },
	[MX_ERASE_CHIP] = { SPINOR_OP_CHIP_ERASE, SPINOR_OP_CHIP_ERASE },
};

static u32 mx_erase_size(const struct mx_nor *mx, enum mx_erase_kind kind)
{
	return mx_erase_cmds[kind].size ?: mx->part->size;
}

static u32 mx_erase_typ_us(const struct mx_nor *mx, enum mx_erase_kind kind)
{
	return mx->factory_mode ? mx->part->factory_erase_us[kind] : mx->part->erase[kind].typ_us;
}

/*
 * The command to start @rest with. The sizes nest, so it is the largest one
 * that fits and is no slower than the best way to do its block in pieces.
 */
static enum mx_erase_kind mx_plan_erase(const struct mx_nor *mx, struct mx_range rest,
					enum mx_erase_kind largest)
{
	enum mx_erase_kind kind, best = MX_ERASE_4K;

	for (kind = MX_ERASE_32K; kind <= largest; kind++) {
		u32 size = mx_erase_size(mx, kind), us = mx_erase_typ_us(mx, kind);
		u32 pieces = size / mx_erase_size(mx, best);

		if (us && IS_ALIGNED(rest.start, size) && size <= rest.len && pieces > 1 &&
		    us <= (u64)pieces * mx_erase_typ_us(mx, best))
			best = kind;
	}

	return best;
}

static int mx_erase_one(struct mx_nor *mx, enum mx_erase_kind kind, struct mx_range block)
{
	struct mx_time time = { mx_erase_typ_us(mx, kind), mx->part->erase[kind].max_us };
	bool chip = kind == MX_ERASE_CHIP;
	struct mx_cmd cmd = {
		.opcode = mx_addr_nbytes(mx) == 4 ? mx_erase_cmds[kind].opcode_4b :
						    mx_erase_cmds[kind].opcode,
		.addr_nbytes = chip ? 0 : mx_addr_nbytes(mx),
		.addr = block.start,
	};
	bool may_suspend = mx_has(mx, MX_HAS_SUSPEND) && !chip && !mx->factory_mode;
	int sr;

	sr = mx_start_change(mx, time.max_us) ?: mx_send(mx, &cmd) ?:
	     mx_await_erase(mx, block, &time, may_suspend);

	return sr < 0 ? sr : mx_check_change(mx, sr, MX_SCUR_E_FAIL, block, NULL);
}

static int mx_erase_range(struct mx_nor *mx, struct mx_range rest, u64 *fail_addr)
{
	enum mx_erase_kind kind, largest;
	int ret;

	ret = mx_check_writable(mx, rest) ?: mx_read_status(mx);
	if (ret < 0)
		return ret;
	/*
	 * Under WPSEL the BP bits protect nothing, but may still stop a chip
	 * erase; and one that a low WP# makes skip every block may flag nothing.
	 */
	largest = ret & MX_SR_BP || (mx->wpsel && !(ret & MX_SR_QE)) ? MX_ERASE_64K : MX_ERASE_CHIP;

	while (rest.len) {
		struct mx_range block = { rest.start };

		ret = mx_yield(mx);
		if (ret)
			return ret;

		kind = mx_plan_erase(mx, rest, largest);
		block.len = mx_erase_size(mx, kind);
		ret = mx_erase_one(mx, kind, block);
		if (ret) {
			*fail_addr = block.start;
			return ret;
		}

		rest.start += block.len;
		rest.len -= block.len;
	}

	return 0;
}

int mx_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct mx_nor *mx = to_mx(mtd_to_spi_nor(mtd));
	struct mx_range range = { instr->addr, instr->len };
	int ret;

	if (!IS_ALIGNED(range.start | range.len, mtd->erasesize))
		return mx_fail(mx, -EINVAL, "erase of %#x+%#x is not aligned to %#x\n",
			       range.start, range.len, mtd->erasesize);

	ret = mx_lock(mx);
	if (ret)
		return ret;
	ret = mx_erase_range(mx, range, &instr->fail_addr);
	mx_unlock(mx);

	return ret;
}
