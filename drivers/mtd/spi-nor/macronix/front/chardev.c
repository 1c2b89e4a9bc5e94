// SPDX-License-Identifier: GPL-2.0
/* The character device: its life, and who may use it. <mtd/mxnor.h> is its manual. */

#include <linux/capability.h>
#include <linux/compat.h>
#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/uaccess.h>

#include "front.h"

static bool macronix_one_time;
module_param(macronix_one_time, bool, 0644);
MODULE_PARM_DESC(macronix_one_time, "Allow changes through /dev/mxnor-* that are for good, or can stop a boot");

/* The most that one read() gives. */
#define MX_READ_MAX	SZ_16K

/**
 * struct mx_chardev - outlives the chip for as long as it is open
 * @misc: the device
 * @name: its name
 * @ref: one for the driver, one per open file
 * @lock: guards @calls and @unbinding
 * @calls: how many calls are using @mx
 * @unbinding: no new call may use @mx
 * @mx: the chip; NULL once the unbind has closed every session
 * @wait: for changes of @calls and @mx
 *
 * A call can wait for minutes behind a chip erase. So the unbind waits for it as an idle
 * task, and not on a lock, where it would be reported as hung.
 */
struct mx_chardev {
	struct miscdevice misc;
	char name[48];
	struct kref ref;
	spinlock_t lock; /* see above */
	unsigned int calls;
	bool unbinding;
	struct mx_nor *mx;
	wait_queue_head_t wait;
};

/**
 * struct mx_file - one open file
 * @cdev: its device
 * @session: what to undo when it is closed
 * @sets: the memory of @session
 */
struct mx_file {
	struct mx_chardev *cdev;
	struct mx_session session;
	unsigned long sets[];
};

/* Returns the chip, which then stays bound until mx_chardev_put(); or NULL after unbind. */
static struct mx_nor *mx_chardev_get(struct mx_chardev *cdev)
{
	struct mx_nor *mx = NULL;

	spin_lock(&cdev->lock);
	if (!cdev->unbinding) {
		cdev->calls++;
		mx = cdev->mx;
	}
	spin_unlock(&cdev->lock);

	return mx;
}

static void mx_chardev_put(struct mx_chardev *cdev)
{
	spin_lock(&cdev->lock);
	cdev->calls--;
	spin_unlock(&cdev->lock);
	wake_up_all(&cdev->wait);
}

/* Refuse new calls, and say whether the running ones have ended. */
static bool mx_chardev_drained(struct mx_chardev *cdev)
{
	bool drained;

	spin_lock(&cdev->lock);
	cdev->unbinding = true;
	drained = !cdev->calls;
	spin_unlock(&cdev->lock);

	return drained;
}

static int mx_run_control(struct mx_nor *mx, struct mx_session *session,
			  const struct mx_control *control, union mx_arg *arg)
{
	struct mx_permission permission = { .one_time = READ_ONCE(macronix_one_time) };
	int ret;

	if (control->cmd == MXNOR_FACTORY_MODE)
		mx_read_supply(mx_dev(mx), &permission.microvolts);
	ret = mx_control_guard(&mx->chip, &permission, control, arg);
	if (ret)
		return ret;
	mx_trace_request(mx, "ioctl", (struct mx_range){ control->cmd });

	if (control->as_reader)
		mx_hold_bus(mx);
	else
		mx_hold_chip(mx);

	ret = mx_check_stage(mx);
	if (!ret)
		ret = mx_control_run(&mx->chip, session, control, arg);

	if (control->as_reader)
		mx_release_bus(mx);
	else
		mx_release_chip(mx);

	return mx_trace_done(mx, "ioctl", ret);
}

static int mx_chardev_run(struct mx_file *own, const struct mx_control *control, union mx_arg *arg)
{
	struct mx_nor *mx = mx_chardev_get(own->cdev);
	int ret;

	if (!mx)
		return -ENODEV;

	ret = mx_run_control(mx, &own->session, control, arg);
	mx_chardev_put(own->cdev);

	return ret;
}

static long mx_chardev_ioctl(struct file *file, unsigned int cmd, unsigned long data)
{
	void __user *user = (void __user *)data;
	bool query = mx_control_is_query(cmd);
	const struct mx_control *control;
	size_t size = _IOC_SIZE(cmd);
	union mx_arg arg;
	int ret;

	ret = mx_control_find(cmd, &control);
	if (ret)
		return ret;
	if (size > sizeof(arg))
		return -EINVAL;
	if (!query && !(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (!query && !capable(CAP_SYS_RAWIO))
		return -EPERM;

	memset(&arg, 0, sizeof(arg));
	if (!size)
		arg.number = data;
	if (_IOC_DIR(cmd) & _IOC_WRITE && copy_from_user(&arg, user, size))
		ret = -EFAULT;
	else
		ret = mx_chardev_run(file->private_data, control, &arg);
	if (!ret && query && copy_to_user(user, &arg, size))
		ret = -EFAULT;
	memzero_explicit(&arg, sizeof(arg));

	return ret;
}

/* Returns how many bytes were read: at most @len, and none beyond the chip. */
static ssize_t mx_read_within_chip(struct mx_nor *mx, loff_t from, size_t len, u8 *buf)
{
	u32 size = mx->chip.part->size;
	size_t got;
	int ret;

	if (from >= size)
		return 0;

	ret = mtd_read(&mx->port.nor->mtd, from, min_t(size_t, len, size - from), &got, buf);

	return ret ? ret : got;
}

static ssize_t mx_chardev_read(struct file *file, char __user *user, size_t len, loff_t *pos)
{
	struct mx_file *own = file->private_data;
	ssize_t ret = -ENODEV;
	struct mx_nor *mx;
	u8 *buf;

	if (!capable(CAP_SYS_RAWIO))
		return -EPERM;

	len = min_t(size_t, len, MX_READ_MAX);
	buf = kmalloc(len, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;

	mx = mx_chardev_get(own->cdev);
	if (mx) {
		ret = mx_read_within_chip(mx, *pos, len, buf);
		mx_chardev_put(own->cdev);
	}

	if (ret > 0 && copy_to_user(user, buf, ret))
		ret = -EFAULT;
	if (ret > 0)
		*pos += ret;
	kfree(buf);

	return ret;
}

static void mx_chardev_free(struct kref *ref)
{
	kfree(container_of(ref, struct mx_chardev, ref));
}

/* misc_deregister() waits for this, so the chip is still bound. */
static int mx_chardev_open(struct inode *inode, struct file *file)
{
	struct mx_chardev *cdev = container_of(file->private_data, struct mx_chardev, misc);
	const struct mx_part *part = cdev->mx->chip.part;
	struct mx_file *own = kvzalloc(sizeof(*own) + mx_session_memory(part), GFP_KERNEL);

	if (!own)
		return -ENOMEM;

	own->cdev = cdev;
	mx_session_init(&own->session, part, own->sets);
	kref_get(&cdev->ref);
	file->private_data = own;

	return 0;
}

static int mx_chardev_release(struct inode *inode, struct file *file)
{
	struct mx_file *own = file->private_data;
	struct mx_chardev *cdev = own->cdev;
	struct mx_nor *mx = mx_chardev_get(cdev);

	/* A file that has only looked at the chip does not wait for a running change. */
	if (mx && READ_ONCE(own->session.listed)) {
		mx_hold_chip(mx);
		mx_session_close(&mx->chip, &own->session);
		mx_release_chip(mx);
	}
	if (mx)
		mx_chardev_put(cdev);
	else	/* The unbind may still be closing this session. Pairs with mx_chardev_remove(). */
		wait_event_idle(cdev->wait, !smp_load_acquire(&cdev->mx));

	kref_put(&cdev->ref, mx_chardev_free);
	kvfree(own);

	return 0;
}

static const struct file_operations mx_chardev_fops = {
	.owner = THIS_MODULE,
	.open = mx_chardev_open,
	.release = mx_chardev_release,
	.llseek = no_seek_end_llseek,
	.read = mx_chardev_read,
	.unlocked_ioctl = mx_chardev_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static void mx_chardev_remove(void *data)
{
	struct mx_chardev *cdev = data;
	struct mx_nor *mx = cdev->mx;

	misc_deregister(&cdev->misc);
	wait_event_idle(cdev->wait, mx_chardev_drained(cdev));

	mx_hold_chip(mx);
	mx_close_sessions(&mx->chip);
	mx_release_chip(mx);

	/* Pairs with mx_chardev_release(). */
	smp_store_release(&cdev->mx, NULL);
	wake_up_all(&cdev->wait);
	kref_put(&cdev->ref, mx_chardev_free);
}

int mx_chardev_add(struct mx_nor *mx)
{
	struct mx_chardev *cdev = kzalloc(sizeof(*cdev), GFP_KERNEL);
	struct device *dev = mx_dev(mx);
	int ret;

	if (!cdev)
		return -ENOMEM;

	snprintf(cdev->name, sizeof(cdev->name), "mxnor-%s", dev_name(dev));
	cdev->misc.minor = MISC_DYNAMIC_MINOR;
	cdev->misc.name = cdev->name;
	cdev->misc.fops = &mx_chardev_fops;
	cdev->misc.parent = dev;
	kref_init(&cdev->ref);
	spin_lock_init(&cdev->lock);
	init_waitqueue_head(&cdev->wait);
	cdev->mx = mx;

	ret = misc_register(&cdev->misc);
	if (ret) {
		kfree(cdev);
		return ret;
	}

	return devm_add_action_or_reset(dev, mx_chardev_remove, cdev);
}
