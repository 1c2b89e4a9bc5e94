// SPDX-License-Identifier: GPL-2.0
/* The locking operations of the basic level. core/basic/locks.c does the work. */

#include "basic.h"

/* The SPI NOR core calls these three with nor->lock held. */
static int mx_basic_nor_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_basic *basic = to_basic(nor);

	return mx_basic_lock(basic->chip, &basic->locks, (struct mx_range){ ofs, len });
}

static int mx_basic_nor_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_basic *basic = to_basic(nor);

	return mx_basic_unlock(basic->chip, &basic->locks, (struct mx_range){ ofs, len });
}

static int mx_basic_nor_is_locked(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_basic *basic = to_basic(nor);
	bool locked = false;
	int ret;

	ret = mx_basic_is_locked(basic->chip, &basic->locks, (struct mx_range){ ofs, len }, &locked);

	return ret ? ret : locked;
}

static const struct spi_nor_locking_ops mx_basic_locking_ops = {
	.lock = mx_basic_nor_lock,
	.unlock = mx_basic_nor_unlock,
	.is_locked = mx_basic_nor_is_locked,
};

/*
 * From late_init. With locking operations, the SPI NOR core unlocks the chip at probe and at
 * resume if the kernel is configured to. So a chip gets them only if stock has some for it, or
 * if it has WPSEL set, where the locks are volatile and the kernel's default is to open them.
 */
void mx_basic_init_locks(struct spi_nor *nor)
{
	struct mx_basic *basic = to_basic(nor);
	unsigned int stock_bp_bits = 0;

	/* On Linux 6.1, nor->flags has not been filled in from the entry yet. */
	if (basic->info.flags & SPI_NOR_HAS_LOCK || mx_nor_flags(nor) & SNOR_F_HAS_LOCK)
		stock_bp_bits = 3;
	if (stock_bp_bits && (basic->info.flags & SPI_NOR_4BIT_BP ||
			      mx_nor_flags(nor) & SNOR_F_HAS_4BIT_BP))
		stock_bp_bits = 4;

	basic->locks.no_wp = device_property_read_bool(nor->dev, "no-wp");
	mx_basic_set_size(basic->chip, &basic->locks, nor->params->size, stock_bp_bits);

	if (basic->locks.wpsel)
		mx_nor_flags(nor) |= SNOR_F_HAS_LOCK | SNOR_F_SWP_IS_VOLATILE;
	if (basic->locks.wpsel || stock_bp_bits)
		nor->params->locking_ops = &mx_basic_locking_ops;
}

static int mx_basic_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	int ret;

	ret = mx_take_nor_lock(nor);
	if (ret)
		return ret;
	ret = mx_basic_nor_unlock(nor, ofs, len);
	spi_nor_unlock_and_unprep(nor);

	return ret;
}

/* A chip without locking operations can still be unlocked when the user asks. */
void mx_basic_attach_locks(struct spi_nor *nor)
{
	struct mx_basic *basic = to_basic(nor);

	if (!nor->mtd._unlock)
		nor->mtd._unlock = mx_basic_mtd_unlock;
	mx_basic_report_locks(basic->chip, &basic->locks);
}

/* For sysfs. */
int mx_basic_read_bp_level(struct spi_nor *nor, unsigned int *level)
{
	int ret;

	ret = mx_take_nor_lock(nor);
	if (ret)
		return ret;
	ret = mx_basic_bp_level(to_basic(nor)->chip, level);
	spi_nor_unlock_and_unprep(nor);

	return ret;
}
