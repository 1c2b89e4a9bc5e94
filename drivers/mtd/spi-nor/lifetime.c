// SPDX-License-Identifier: GPL-2.0
/*
 * Letting an MTD device outlive the binding of its chip.
 *
 * A user can hold the device open, or be inside one of its methods, while the
 * driver is unbound. Unbinding frees all that was allocated with devm. So struct
 * spi_nor, which holds the mtd_info, is counted and freed with its last user; and
 * unbinding waits for running methods, and makes later ones fail with ENODEV.
 */

#include <linux/completion.h>
#include <linux/llist.h>
#include <linux/module.h>
#include <linux/mtd/spi-nor.h>
#include <linux/refcount.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>
#include <linux/workqueue.h>

#include "lifetime.h"

/* The methods that the guard stands in front of. */
struct spi_nor_methods {
	typeof_member(struct mtd_info, _read) _read;
	typeof_member(struct mtd_info, _write) _write;
	typeof_member(struct mtd_info, _panic_write) _panic_write;
	typeof_member(struct mtd_info, _erase) _erase;
	typeof_member(struct mtd_info, _lock) _lock;
	typeof_member(struct mtd_info, _unlock) _unlock;
	typeof_member(struct mtd_info, _is_locked) _is_locked;
	typeof_member(struct mtd_info, _get_fact_prot_info) _get_fact_prot_info;
	typeof_member(struct mtd_info, _read_fact_prot_reg) _read_fact_prot_reg;
	typeof_member(struct mtd_info, _get_user_prot_info) _get_user_prot_info;
	typeof_member(struct mtd_info, _read_user_prot_reg) _read_user_prot_reg;
	typeof_member(struct mtd_info, _write_user_prot_reg) _write_user_prot_reg;
	typeof_member(struct mtd_info, _lock_user_prot_reg) _lock_user_prot_reg;
	typeof_member(struct mtd_info, _erase_user_prot_reg) _erase_user_prot_reg;
	typeof_member(struct mtd_info, _suspend) _suspend;
	typeof_member(struct mtd_info, _resume) _resume;
};

/**
 * struct spi_nor_life - a struct spi_nor, and what keeps it alive
 * @nor: the chip
 * @users: one for the binding, and one for each holder of the MTD device
 * @calls: one for the binding, and one for each running method
 * @drained: @calls has reached zero
 * @unbound: no method may start any more
 * @methods: the real methods
 * @controller_owner: the module that a holder pins
 * @name: copy of the MTD's name, which may have been allocated with devm
 * @orphan: entry in spi_nor_orphans
 */
struct spi_nor_life {
	struct spi_nor nor;
	refcount_t users;
	refcount_t calls;
	struct completion drained;
	bool unbound;
	struct spi_nor_methods methods;
	struct module *controller_owner;
	const char *name;
	struct llist_node orphan;
};

/* Some versions of the MTD core pass the partition to _get_device(), and not its master. */
static struct spi_nor_life *to_life(struct mtd_info *mtd)
{
	return container_of(mtd_get_master(mtd), struct spi_nor_life, nor.mtd);
}

static bool spi_nor_begin_call(struct spi_nor_life *life)
{
	return !READ_ONCE(life->unbound) && refcount_inc_not_zero(&life->calls);
}

static void spi_nor_end_call(struct spi_nor_life *life)
{
	if (refcount_dec_and_test(&life->calls))
		complete(&life->drained);
}

#define SPI_NOR_CALL(mtd, method, ...) ({				\
	struct spi_nor_life *life = to_life(mtd);			\
	int ret = -ENODEV;						\
									\
	if (spi_nor_begin_call(life)) {					\
		ret = life->methods.method(&life->nor.mtd, ##__VA_ARGS__); \
		spi_nor_end_call(life);					\
	}								\
	ret;								\
})

static int spi_nor_guarded_read(struct mtd_info *mtd, loff_t ofs, size_t len,
				size_t *retlen, u8 *buf)
{
	return SPI_NOR_CALL(mtd, _read, ofs, len, retlen, buf);
}

static int spi_nor_guarded_write(struct mtd_info *mtd, loff_t ofs, size_t len,
				 size_t *retlen, const u8 *buf)
{
	return SPI_NOR_CALL(mtd, _write, ofs, len, retlen, buf);
}

static int spi_nor_guarded_panic_write(struct mtd_info *mtd, loff_t ofs, size_t len,
				       size_t *retlen, const u8 *buf)
{
	return SPI_NOR_CALL(mtd, _panic_write, ofs, len, retlen, buf);
}

static int spi_nor_guarded_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	return SPI_NOR_CALL(mtd, _erase, instr);
}

static int spi_nor_guarded_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return SPI_NOR_CALL(mtd, _lock, ofs, len);
}

static int spi_nor_guarded_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return SPI_NOR_CALL(mtd, _unlock, ofs, len);
}

static int spi_nor_guarded_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return SPI_NOR_CALL(mtd, _is_locked, ofs, len);
}

static int spi_nor_guarded_get_fact_prot_info(struct mtd_info *mtd, size_t len,
					      size_t *retlen, struct otp_info *buf)
{
	return SPI_NOR_CALL(mtd, _get_fact_prot_info, len, retlen, buf);
}

static int spi_nor_guarded_read_fact_prot_reg(struct mtd_info *mtd, loff_t ofs, size_t len,
					      size_t *retlen, u8 *buf)
{
	return SPI_NOR_CALL(mtd, _read_fact_prot_reg, ofs, len, retlen, buf);
}

static int spi_nor_guarded_get_user_prot_info(struct mtd_info *mtd, size_t len,
					      size_t *retlen, struct otp_info *buf)
{
	return SPI_NOR_CALL(mtd, _get_user_prot_info, len, retlen, buf);
}

static int spi_nor_guarded_read_user_prot_reg(struct mtd_info *mtd, loff_t ofs, size_t len,
					      size_t *retlen, u8 *buf)
{
	return SPI_NOR_CALL(mtd, _read_user_prot_reg, ofs, len, retlen, buf);
}

static int spi_nor_guarded_write_user_prot_reg(struct mtd_info *mtd, loff_t ofs, size_t len,
					       size_t *retlen, const u8 *buf)
{
	return SPI_NOR_CALL(mtd, _write_user_prot_reg, ofs, len, retlen, buf);
}

static int spi_nor_guarded_lock_user_prot_reg(struct mtd_info *mtd, loff_t ofs, size_t len)
{
	return SPI_NOR_CALL(mtd, _lock_user_prot_reg, ofs, len);
}

static int spi_nor_guarded_erase_user_prot_reg(struct mtd_info *mtd, loff_t ofs, size_t len)
{
	return SPI_NOR_CALL(mtd, _erase_user_prot_reg, ofs, len);
}

/* A device that is only waiting to be closed must not stop system sleep. */
static int spi_nor_guarded_suspend(struct mtd_info *mtd)
{
	if (READ_ONCE(to_life(mtd)->unbound))
		return 0;

	return SPI_NOR_CALL(mtd, _suspend);
}

static void spi_nor_guarded_resume(struct mtd_info *mtd)
{
	struct spi_nor_life *life = to_life(mtd);

	if (spi_nor_begin_call(life)) {
		life->methods._resume(mtd);
		spi_nor_end_call(life);
	}
}

static void spi_nor_free(struct spi_nor_life *life)
{
	kfree(life->name);
	kfree(life);
}

static void spi_nor_free_late(struct spi_nor_life *life)
{
	struct mtd_info *mtd = &life->nor.mtd;

	/* Older kernels refuse to unregister a device in use, but have let go of its OTP. */
	if (mtd_has_partitions(mtd) || device_is_registered(&mtd->dev)) {
		mtd->otp_user_nvmem = NULL;
		mtd->otp_factory_nvmem = NULL;
		WARN_ON(mtd_device_unregister(mtd));
	}

	spi_nor_free(life);
	module_put(THIS_MODULE);
}

/* Devices that outlived their binding, and whose last holder has gone. */
static LLIST_HEAD(spi_nor_orphans);

static void spi_nor_free_orphans(struct work_struct *work)
{
	struct spi_nor_life *life, *next;

	llist_for_each_entry_safe(life, next, llist_del_all(&spi_nor_orphans), orphan)
		spi_nor_free_late(life);
}

static DECLARE_WORK(spi_nor_orphan_work, spi_nor_free_orphans);

static void spi_nor_drop_user(struct spi_nor_life *life)
{
	if (!refcount_dec_and_test(&life->users))
		return;

	llist_add(&life->orphan, &spi_nor_orphans);
	schedule_work(&spi_nor_orphan_work);
}

/**
 * spi_nor_lifetime_exit() - wait until no code of this file is running
 *
 * Freeing an orphan can drop the module's last reference, and the module must
 * stay in memory until that work has returned.
 */
void spi_nor_lifetime_exit(void)
{
	flush_work(&spi_nor_orphan_work);
}

static int spi_nor_hold(struct mtd_info *mtd)
{
	struct spi_nor_life *life = to_life(mtd);

	if (READ_ONCE(life->unbound) || !try_module_get(life->controller_owner))
		return -ENODEV;
	if (refcount_inc_not_zero(&life->users))
		return 0;

	module_put(life->controller_owner);

	return -ENODEV;
}

/* The MTD core holds its table's mutex, and may touch @mtd once more. */
static void spi_nor_let_go(struct mtd_info *mtd)
{
	struct spi_nor_life *life = to_life(mtd);

	module_put(life->controller_owner);
	spi_nor_drop_user(life);
}

/**
 * spi_nor_holders() - count the open files, file systems and drivers that hold the MTD device
 * @nor: from spi_nor_alloc(), and still bound
 *
 * Return: their number, which may change at once.
 */
unsigned int spi_nor_holders(struct spi_nor *nor)
{
	return refcount_read(&to_life(&nor->mtd)->users) - 1;
}

/* The last step of unbinding. If a holder remains, it needs this module's code. */
static void spi_nor_drop_binding(void *data)
{
	struct spi_nor_life *life = data;

	if (refcount_dec_if_one(&life->users)) {
		spi_nor_free(life);
		return;
	}

	__module_get(THIS_MODULE);
	spi_nor_drop_user(life);
}

/**
 * spi_nor_alloc() - allocate a zeroed struct spi_nor
 * @dev: the device that is being probed
 *
 * Return: the structure, which needs no freeing, or NULL.
 */
struct spi_nor *spi_nor_alloc(struct device *dev)
{
	struct spi_nor_life *life = kzalloc(sizeof(*life), GFP_KERNEL);

	if (!life)
		return NULL;

	refcount_set(&life->users, 1);
	refcount_set(&life->calls, 1);
	init_completion(&life->drained);
	if (devm_add_action_or_reset(dev, spi_nor_drop_binding, life))
		return NULL;

	return &life->nor;
}

/* Runs before anything that the methods use is freed. */
static void spi_nor_drain(void *data)
{
	struct spi_nor_life *life = data;

	WRITE_ONCE(life->unbound, true);
	life->nor.mtd.numeraseregions = 0;
	spi_nor_end_call(life);

	/* An erase can take minutes, and is no hung task. */
	while (!wait_for_completion_timeout(&life->drained, HZ))
		;
}

#define SPI_NOR_GUARD(life, method) do {				\
	struct spi_nor_life *l = life;					\
									\
	l->methods.method = l->nor.mtd.method;				\
	if (l->methods.method)						\
		l->nor.mtd.method = spi_nor_guarded##method;		\
} while (0)

/**
 * spi_nor_guard() - make the MTD methods safe against unbinding
 * @nor: from spi_nor_alloc(), with all set up but the MTD not yet registered
 *
 * Return: 0 or -ENOMEM.
 */
int spi_nor_guard(struct spi_nor *nor)
{
	struct device *controller = nor->spimem->spi->controller->dev.parent;
	struct spi_nor_life *life = to_life(&nor->mtd);

	life->name = kstrdup(nor->mtd.name, GFP_KERNEL);
	if (!life->name)
		return -ENOMEM;
	nor->mtd.name = life->name;

	if (controller->driver)
		life->controller_owner = controller->driver->owner;
	nor->mtd._get_device = spi_nor_hold;
	nor->mtd._put_device = spi_nor_let_go;

	SPI_NOR_GUARD(life, _read);
	SPI_NOR_GUARD(life, _write);
	SPI_NOR_GUARD(life, _panic_write);
	SPI_NOR_GUARD(life, _erase);
	SPI_NOR_GUARD(life, _lock);
	SPI_NOR_GUARD(life, _unlock);
	SPI_NOR_GUARD(life, _is_locked);
	SPI_NOR_GUARD(life, _get_fact_prot_info);
	SPI_NOR_GUARD(life, _read_fact_prot_reg);
	SPI_NOR_GUARD(life, _get_user_prot_info);
	SPI_NOR_GUARD(life, _read_user_prot_reg);
	SPI_NOR_GUARD(life, _write_user_prot_reg);
	SPI_NOR_GUARD(life, _lock_user_prot_reg);
	SPI_NOR_GUARD(life, _erase_user_prot_reg);
	SPI_NOR_GUARD(life, _suspend);
	SPI_NOR_GUARD(life, _resume);

	return devm_add_action(nor->dev, spi_nor_drain, life);
}
