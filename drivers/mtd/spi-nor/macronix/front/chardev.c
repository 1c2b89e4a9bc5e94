// SPDX-License-Identifier: GPL-2.0
/* The character device: its life, and who may use it. <mtd/mxnor.h> is its manual. */

#include <linux/bitmap.h>
#include <linux/capability.h>
#include <linux/compat.h>
#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/rwsem.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "front.h"

/* The most that one read() gives. */
#define MX_READ_MAX	SZ_16K

/**
 * struct mx_chardev - outlives the chip for as long as it is open
 * @misc: the device
 * @name: its name
 * @ref: one for the driver, one per open file
 * @lock: held for reading across each call, and for writing to clear @mx
 * @mx: the chip; NULL after unbind
 */
struct mx_chardev {
	struct miscdevice misc;
	char name[48];
	struct kref ref;
	struct rw_semaphore lock;
	struct mx_nor *mx;
};

/* One open file. */
struct mx_file {
	struct mx_chardev *cdev;
	struct mx_closing closing;
};

static int mx_chardev_run(struct mx_file *own, const struct mx_ioctl *ioctl, unsigned int cmd,
			  union mx_arg *arg)
{
	struct mx_chardev *cdev = own->cdev;
	int ret;

	down_read(&cdev->lock);
	ret = cdev->mx ? mx_run_ioctl(cdev->mx, ioctl, arg) : -ENODEV;
	if (!ret)
		ret = mx_closing_note(cdev->mx, &own->closing, cmd, arg);
	up_read(&cdev->lock);

	return ret;
}

static long mx_chardev_ioctl(struct file *file, unsigned int cmd, unsigned long data)
{
	const struct mx_ioctl *ioctl = mx_find_ioctl(cmd);
	bool query = _IOC_DIR(cmd) & _IOC_READ;
	void __user *user = (void __user *)data;
	size_t size = _IOC_SIZE(cmd);
	union mx_arg arg;
	int ret;

	if (IS_ERR(ioctl))
		return PTR_ERR(ioctl);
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
		ret = mx_chardev_run(file->private_data, ioctl, cmd, &arg);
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
	struct mx_chardev *cdev = own->cdev;
	ssize_t ret;
	u8 *buf;

	if (!capable(CAP_SYS_RAWIO))
		return -EPERM;

	len = min_t(size_t, len, MX_READ_MAX);
	buf = kmalloc(len, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;

	down_read(&cdev->lock);
	ret = cdev->mx ? mx_read_within_chip(cdev->mx, *pos, len, buf) : -ENODEV;
	up_read(&cdev->lock);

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

/* misc_deregister() waits for this, so the driver's reference is still there. */
static int mx_chardev_open(struct inode *inode, struct file *file)
{
	struct mx_file *own = kzalloc(sizeof(*own), GFP_KERNEL);

	if (!own)
		return -ENOMEM;

	own->cdev = container_of(file->private_data, struct mx_chardev, misc);
	mutex_init(&own->closing.lock);
	kref_get(&own->cdev->ref);
	file->private_data = own;

	return 0;
}

static int mx_chardev_release(struct inode *inode, struct file *file)
{
	struct mx_file *own = file->private_data;
	struct mx_chardev *cdev = own->cdev;

	down_read(&cdev->lock);
	if (cdev->mx)
		mx_closing_run(cdev->mx, &own->closing);
	up_read(&cdev->lock);

	kref_put(&cdev->ref, mx_chardev_free);
	bitmap_free(own->closing.spbs);
	kfree_sensitive(own);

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

	misc_deregister(&cdev->misc);
	down_write(&cdev->lock);
	cdev->mx = NULL;
	up_write(&cdev->lock);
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
	init_rwsem(&cdev->lock);
	cdev->mx = mx;

	ret = misc_register(&cdev->misc);
	if (ret) {
		kfree(cdev);
		return ret;
	}

	return devm_add_action_or_reset(dev, mx_chardev_remove, cdev);
}
