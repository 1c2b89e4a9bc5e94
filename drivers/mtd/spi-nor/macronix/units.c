// SPDX-License-Identifier: GPL-2.0
/*
 * Individual protection, once WPSEL is set. Each unit has a volatile lock,
 * called DPB here on every part, and on some parts a non-volatile SPB as well.
 */

#include "internal.h"

/* Units are 4 KiB in the first and the last 64 KiB, and 64 KiB between. */
struct mx_range mx_unit_at(const struct mx_nor *mx, u32 addr)
{
	u32 len = addr < SZ_64K || addr >= mx->part->size - SZ_64K ? SZ_4K : SZ_64K;

	return (struct mx_range){ round_down(addr, len), len };
}

static int mx_unit_bit(struct mx_nor *mx, u8 opcode, u32 addr)
{
	u8 value;

	return mx_fetch(mx, &(struct mx_cmd){
		.opcode = opcode, .addr_nbytes = mx->part->unit_ops.addr_nbytes, .addr = addr,
		.in = &value, .len = 1,
	}) ?: !!value;
}

int mx_dpb_get(struct mx_nor *mx, u32 addr)
{
	return mx_unit_bit(mx, mx->part->unit_ops.query, addr);
}

int mx_spb_get(struct mx_nor *mx, u32 addr)
{
	return mx_has(mx, MX_HAS_SPB) ? mx_unit_bit(mx, MX_OP_RDSPB, addr) : 0;
}

int mx_unit_protected(struct mx_nor *mx, u32 addr)
{
	return mx_dpb_get(mx, addr) ?: mx_spb_get(mx, addr);
}

static int mx_dpb_set(struct mx_nor *mx, u32 addr, bool lock)
{
	const struct mx_unit_ops *ops = &mx->part->unit_ops;
	u8 value = lock ? 0xff : 0x00;
	int ret;

	ret = mx_dpb_get(mx, addr);
	if (ret == !lock)
		ret = mx_modify(mx, &(struct mx_cmd){
			.opcode = lock ? ops->lock : ops->unlock, .addr_nbytes = ops->addr_nbytes,
			.addr = addr, .out = &value, .len = ops->data_nbytes,
		}) ?: mx_dpb_get(mx, addr);
	if (ret == !lock)
		return mx_fail(mx, -EIO, "the lock at %#x does not change\n", addr);

	return min(ret, 0);
}

/* A unit that @range covers only in part must already be as wanted. */
static int mx_check_edge(struct mx_nor *mx, struct mx_range range, u32 addr, bool lock)
{
	struct mx_range unit = mx_unit_at(mx, addr);
	struct mx_range first = mx_unit_at(mx, range.start);
	struct mx_range last = mx_unit_at(mx, mx_end(range) - 1);
	struct mx_range outer = { first.start, mx_end(last) - first.start };
	u32 from = mx_within(first, range) ? first.start : mx_end(first);
	u32 to = mx_within(last, range) ? mx_end(last) : last.start;
	struct mx_range inner = from < to ? (struct mx_range){ from, to - from } : unit;
	int ret;

	if (mx_within(unit, range))
		return 0;

	ret = lock ? mx_unit_protected(mx, unit.start) : mx_dpb_get(mx, unit.start);
	if (ret != !lock)
		return min(ret, 0);

	return mx_fail(mx, -EINVAL, "cannot %s exactly %#x+%#x; nearest: %#x+%#x, %#x+%#x\n",
		       lock ? "lock" : "unlock", range.start, range.len,
		       inner.start, inner.len, outer.start, outer.len);
}

static int mx_check_no_spb(struct mx_nor *mx, struct mx_range range)
{
	struct mx_range unit;
	int ret;

	mx_for_each_unit(mx, unit, range) {
		ret = mx_spb_get(mx, unit.start);
		if (ret < 0)
			return ret;
		if (!ret)
			continue;
		/* Before the MTD exists, this is the kernel's unlock at boot. */
		if (!mx->nor->mtd.size)
			return -EROFS;

		return mx_fail(mx, -EROFS, "%#x stays protected by its SPB\n", unit.start);
	}

	return 0;
}

/*
 * Lock or unlock @range. An unlock clears every DPB before it complains of an
 * SPB, so the unlock at boot leaves the rest of a provisioned chip writable.
 */
int mx_units_set(struct mx_nor *mx, struct mx_range range, bool lock)
{
	struct mx_range unit;
	int ret;

	ret = mx_check_edge(mx, range, range.start, lock) ?:
	      mx_check_edge(mx, range, mx_end(range) - 1, lock);
	if (!ret && range.len == mx->part->size)
		ret = mx_modify(mx, &(struct mx_cmd){ .opcode = lock ? MX_OP_GBLK : MX_OP_GBULK });
	if (ret)
		return ret;

	/* After a gang command this only reads back. */
	mx_for_each_unit(mx, unit, range) {
		ret = mx_within(unit, range) ? mx_dpb_set(mx, unit.start, lock) : 0;
		if (ret)
			return ret;
	}

	return lock ? 0 : mx_check_no_spb(mx, range);
}

int mx_units_save(struct mx_nor *mx)
{
	struct mx_range unit, all = { 0, mx->part->size };
	unsigned int i = 0;
	int ret;

	mx_for_each_unit(mx, unit, all) {
		ret = mx_dpb_get(mx, unit.start);
		if (ret < 0)
			return ret;
		__assign_bit(i++, mx->saved_locks, ret);
	}

	return 0;
}

/* Unit by unit, so that nothing that should be locked is ever open. */
int mx_units_restore(struct mx_nor *mx)
{
	struct mx_range unit, all = { 0, mx->part->size };
	unsigned int i = 0;
	int ret;

	mx_for_each_unit(mx, unit, all) {
		ret = mx_dpb_set(mx, unit.start, test_bit(i++, mx->saved_locks));
		if (ret)
			return ret;
	}

	return 0;
}
