// SPDX-License-Identifier: GPL-2.0
/*
 * Locks from the probe on: macronix,locked-range, the partitions that have the property
 * "lock", and those that have "lk" in the command line's mtdparts.
 *
 * The device tree is read directly. The command line cannot be: all that its parser does
 * for "lk" is to keep the partition from inheriting MTD_POWERUP_LOCK. So the chip has that
 * flag while its partitions are registered, and a partition that then lacks it is locked.
 *
 * A chip that is joined with another never gets the flag. The joined device would inherit
 * it and be unlocked at every boot, and the join fails if its members' flags differ.
 */

#include <linux/of.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "front.h"

#define MX_LOCKED_RANGE	"macronix,locked-range"
#define MX_JOIN_NEXT	"part-concat-next"

static void mx_add_locked_range(struct mx_nor *mx, unsigned long *keep)
{
	u32 cells[2] = {}, size = mx->chip.part->size;
	struct device *dev = mx_dev(mx);
	struct mx_range range;

	if (!device_property_present(dev, MX_LOCKED_RANGE))
		return;

	if (device_property_count_u32(dev, MX_LOCKED_RANGE) == ARRAY_SIZE(cells))
		device_property_read_u32_array(dev, MX_LOCKED_RANGE, cells, ARRAY_SIZE(cells));
	range = (struct mx_range){ cells[0], cells[1] };

	if (range.len && range.start < size && range.len <= size - range.start &&
	    mx_is_whole_sectors(range))
		mx_sectors_assign(keep, range, true);
	else
		dev_err(dev, "macronix,locked-range must be one range of whole 4 KiB sectors in the chip\n");
}

static bool mx_is_below(struct device_node *node, struct device_node *ancestor)
{
	struct device_node *parent = of_get_parent(node);
	bool below = parent && (parent == ancestor || mx_is_below(parent, ancestor));

	of_node_put(parent);

	return below;
}

/* The place in the chip of the partition @node, which may lie within other partitions. */
static struct mx_range mx_partition_range(struct device_node *node, struct device_node *flash)
{
	struct device_node *parent = of_get_parent(node);
	struct mx_range range = {};
	int cells = of_property_count_u32_elems(node, "reg");

	/* A node that only lists partitions has no "reg". Each number fits into its last cell. */
	if (cells > 0 && cells == of_n_addr_cells(node) + of_n_size_cells(node)) {
		of_property_read_u32_index(node, "reg", of_n_addr_cells(node) - 1, &range.start);
		of_property_read_u32_index(node, "reg", cells - 1, &range.len);
	}
	if (parent != flash)
		range.start += mx_partition_range(parent, flash).start;
	of_node_put(parent);

	return range;
}

/* Is the member of a join, @node, in our chip? Then add it to @keep if it has "lock". */
static bool mx_add_member(struct mx_nor *mx, struct device_node *node, unsigned long *keep)
{
	struct device_node *flash = mx_dev(mx)->of_node;
	struct mx_range range;

	if (!mx_is_below(node, flash))
		return false;

	range = mx_intersection(mx_partition_range(node, flash), mx_whole(mx->chip.part));
	if (of_property_read_bool(node, "lock"))
		mx_sectors_assign(keep, mx_whole_sectors(range), true);

	return true;
}

/*
 * The members of a join are not listed among the chip's partitions, so they are found through
 * the device tree. Returns true if the chip has any.
 */
static bool mx_add_joined_partitions(struct mx_nor *mx, unsigned long *keep)
{
	struct device_node *first, *next;
	bool joined = false;
	int i;

	if (!IS_ENABLED(CONFIG_MTD_VIRT_CONCAT))
		return false;

	for_each_node_with_property(first, MX_JOIN_NEXT) {
		joined |= mx_add_member(mx, first, keep);
		for (i = 0; (next = of_parse_phandle(first, MX_JOIN_NEXT, i)); i++) {
			joined |= mx_add_member(mx, next, keep);
			of_node_put(next);
		}
	}

	return joined;
}

/* Add the locked partitions of @mtd to @keep, and take the flags @lent back from all of them. */
static void mx_add_partitions(struct mtd_info *mtd, u32 lent, unsigned long *keep)
{
	struct mtd_info *child;

	list_for_each_entry(child, &mtd->partitions, part.node) {
		struct mx_range range = { mtd_get_master_ofs(child, 0), child->size };

		if (lent & ~child->flags || of_property_read_bool(mtd_get_of_node(child), "lock"))
			mx_sectors_assign(keep, mx_whole_sectors(range), true);
		mx_add_partitions(child, lent, keep);
	}
	mtd->flags &= ~lent;
}

/* mx_mtd_register(), and then the locks. */
int mx_register_with_locks(struct mx_nor *mx, const struct mtd_partition *parts, int nr_parts)
{
	unsigned long *keep = kzalloc(mx_sector_set_size(mx->chip.part), GFP_KERNEL);
	struct mtd_info *mtd = &mx->port.nor->mtd;
	u32 lent;
	int ret;

	if (!keep)
		return -ENOMEM;

	lent = mx_add_joined_partitions(mx, keep) ? 0 : MTD_POWERUP_LOCK;
	mtd->flags |= lent;
	WRITE_ONCE(mx->registrar, current);
	ret = mx_mtd_register(mx, parts, nr_parts);
	WRITE_ONCE(mx->registrar, NULL);

	if (!ret) {
		mutex_lock(&mtd->master.partitions_lock);
		mx_add_partitions(mtd, lent, keep);
		mutex_unlock(&mtd->master.partitions_lock);
		mx_add_locked_range(mx, keep);

		mx_hold_chip(mx);
		mx_apply_boot_locks(&mx->chip, keep);
		mx_release_chip(mx);
	}
	kfree(keep);

	return ret;
}
