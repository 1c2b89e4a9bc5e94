// SPDX-License-Identifier: GPL-2.0
/* The MTD methods for locks. Each process that unlocks gets a record; relock.c says why. */

#include <linux/pid.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "front.h"

/**
 * struct mx_process - a process that has unlocked something
 * @node: in &mx_nor.processes
 * @pid: the process. The reference tells it from a later one with the same number.
 * @unlocker: what it has unlocked
 * @sets: the memory of @unlocker
 */
struct mx_process {
	struct list_head node;
	struct pid *pid;
	struct mx_unlocker unlocker;
	unsigned long sets[];
};

static bool mx_has_exited(const struct mx_process *process)
{
	bool exited;

	rcu_read_lock();
	exited = !pid_task(process->pid, PIDTYPE_TGID);
	rcu_read_unlock();

	return exited;
}

static void mx_free_process(struct mx_nor *mx, struct mx_process *process)
{
	mx_unlist_unlocker(&mx->chip, &process->unlocker);
	list_del(&process->node);
	put_pid(process->pid);
	kfree(process);
}

/* Returns the calling process's record, or NULL. Frees those of processes that have exited. */
static struct mx_unlocker *mx_find_caller(struct mx_nor *mx)
{
	struct mx_process *process, *next;
	struct mx_unlocker *found = NULL;

	list_for_each_entry_safe(process, next, &mx->processes, node) {
		if (process->pid == task_tgid(current))
			found = &process->unlocker;
		else if (mx_has_exited(process))
			mx_free_process(mx, process);
	}

	return found;
}

static struct mx_unlocker *mx_add_caller(struct mx_nor *mx)
{
	const struct mx_part *part = mx->chip.part;
	struct mx_process *process;

	/* The chip is held, so reclaim must not wait for a file system on it. */
	process = kzalloc(sizeof(*process) + mx_unlocker_memory(part), GFP_NOIO);
	if (!process)
		return NULL;

	process->pid = get_pid(task_tgid(current));
	mx_unlocker_init(&process->unlocker, part, process->sets);
	list_add(&process->node, &mx->processes);

	return &process->unlocker;
}

static int mx_lock_for_caller(struct mx_nor *mx, struct mx_range range)
{
	return mx_lock(&mx->chip, range, mx_find_caller(mx));
}

static int mx_unlock_for_caller(struct mx_nor *mx, struct mx_range range)
{
	struct mx_unlocker *unlocker = mx_find_caller(mx) ?: mx_add_caller(mx);

	return unlocker ? mx_unlock(&mx->chip, range, unlocker) : -ENOMEM;
}

static int mx_change_lock(struct mx_nor *mx, const char *what, struct mx_range range,
			  int (*change)(struct mx_nor *mx, struct mx_range range))
{
	int ret;

	mx_trace_request(mx, what, range);

	ret = mx_begin_request(mx);
	if (!ret)
		ret = mx_end_request(mx, change(mx, range));

	return mx_trace_done(mx, what, ret);
}

static int mx_nor_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return mx_change_lock(to_mx(nor), "lock", (struct mx_range){ ofs, len }, mx_lock_for_caller);
}

static int mx_nor_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_nor *mx = to_mx(nor);

	/* Before the start, this is the SPI NOR core's unlock of the whole chip at boot. */
	if (!mx->started) {
		mx->chip.board.unlock_at_boot = true;
		return 0;
	}
	/*
	 * During registration the MTD core unlocks each partition that has MTD_POWERUP_LOCK.
	 * boot-locks.c sets that flag for another purpose, so the call is ignored.
	 */
	if (READ_ONCE(mx->registrar) == current)
		return 0;

	return mx_change_lock(mx, "unlock", (struct mx_range){ ofs, len }, mx_unlock_for_caller);
}

/* Returns 1, 0 or an error, as MTD wants it. */
static int mx_nor_is_locked(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct mx_nor *mx = to_mx(nor);
	bool locked = false;
	int ret;

	ret = mx_begin_request(mx);
	if (ret)
		return ret;
	ret = mx_is_locked(&mx->chip, (struct mx_range){ ofs, len }, &locked);
	ret = mx_end_request(mx, ret);
	if (ret)
		return ret;

	return locked;
}

const struct spi_nor_locking_ops mx_locking_ops = {
	.lock = mx_nor_lock,
	.unlock = mx_nor_unlock,
	.is_locked = mx_nor_is_locked,
};

/*
 * The SPI NOR core's own MTD methods would call the operations above with nor->lock held,
 * and a long wait for that mutex is reported as a hung task. So these replace them.
 */
static int mx_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mx_nor_lock(mtd_to_spi_nor(mtd), ofs, len);
}

static int mx_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mx_nor_unlock(mtd_to_spi_nor(mtd), ofs, len);
}

static int mx_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return mx_nor_is_locked(mtd_to_spi_nor(mtd), ofs, len);
}

void mx_locks_init(struct mx_nor *mx)
{
	struct mtd_info *mtd = &mx->port.nor->mtd;

	mtd->_lock = mx_mtd_lock;
	mtd->_unlock = mx_mtd_unlock;
	mtd->_is_locked = mx_mtd_is_locked;
}

/* The chip has been handed back, so no request can be under way. */
void mx_locks_exit(struct mx_nor *mx)
{
	struct mx_process *process, *next;

	list_for_each_entry_safe(process, next, &mx->processes, node)
		mx_free_process(mx, process);
}
