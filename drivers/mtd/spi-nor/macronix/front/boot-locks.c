// SPDX-License-Identifier: GPL-2.0
/*
 * Locks from the probe on: macronix,locked-range, and the partitions that have the property
 * "lock" or the command line's "lk".
 *
 * All that a partition parser does for those two is to keep MTD_POWERUP_LOCK from being
 * inherited. So the chip has that flag while its partitions are registered, and whichever
 * then lacks it is to be locked. The MTD core unlocks the others, which mtd.c ignores.
 */

#include <linux/bitmap.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "front.h"

#define MX_LOCKED_RANGE	"macronix,locked-range"

/* The SPI NOR core's unlock of the whole chip. BP bits wait until the board's locks are known. */
int mx_boot_unlock(struct mx_nor *mx)
{
	if (mx->chip.protect.wpsel)
		return mx_unlock_at_boot(&mx->chip);

	mx->unlocks_at_boot = true;

	return 0;
}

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

/* Take the flag from @mtd and from all below it, and add those that lack it to @keep. */
static void mx_add_partitions(struct mtd_info *mtd, unsigned long *keep)
{
	struct mx_range range = { mtd_get_master_ofs(mtd, 0), mtd->size };
	struct mtd_info *child;

	if (!(mtd->flags & MTD_POWERUP_LOCK))
		mx_sectors_assign(keep, mx_whole_sectors(range), true);
	mtd->flags &= ~MTD_POWERUP_LOCK;

	list_for_each_entry(child, &mtd->partitions, part.node)
		mx_add_partitions(child, keep);
}

/* The board still boots without its locks. The core has logged the cause of a failure. */
static void mx_apply_locks(struct mx_nor *mx, const unsigned long *keep)
{
	int ret;

	if (!mx->unlocks_at_boot && !mx_sectors_any(keep, mx_whole(mx->chip.part)))
		return;

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, mx_keep_locked(&mx->chip, keep, mx->unlocks_at_boot));
	if (ret)
		dev_err(mx_dev(mx), "the locks are not as the board asks at boot (%d)\n", ret);
}

/* mx_mtd_register(), and then the locks. */
int mx_register_with_locks(struct mx_nor *mx, const struct mtd_partition *parts, int nr_parts)
{
	unsigned long *keep = bitmap_zalloc(mx->chip.part->size / MX_SECTOR_SIZE, GFP_KERNEL);
	struct mtd_info *mtd = &mx->port.nor->mtd;
	int ret;

	if (!keep)
		return -ENOMEM;

	/* UBI may attach to a partition, and write to it, as soon as that is registered. */
	if (mx->unlocks_at_boot)
		mx_run_alone(mx, MX_LIVE, mx_stop_guarding);

	mtd->flags |= MTD_POWERUP_LOCK;
	WRITE_ONCE(mx->registrar, current);
	ret = mx_mtd_register(mx, parts, nr_parts);
	WRITE_ONCE(mx->registrar, NULL);

	if (!ret) {
		mutex_lock(&mtd->master.partitions_lock);
		mx_add_partitions(mtd, keep);
		mutex_unlock(&mtd->master.partitions_lock);
		mx_add_locked_range(mx, keep);
		mx_apply_locks(mx, keep);
	}
	bitmap_free(keep);

	return ret;
}
