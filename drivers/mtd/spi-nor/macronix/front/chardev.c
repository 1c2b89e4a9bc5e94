// SPDX-License-Identifier: GPL-2.0
/* The character device: its life, and who may use it. <mtd/mxnor.h> is its manual. */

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

/**
 * struct mx_chardev - outlives the chip for as long as it is open
 * @misc: the device
 * @name: its name
 * @ref: one for the driver, one per open file
 * @lock: held for reading across each ioctl, and for writing to clear @mx
 * @mx: the chip; NULL after unbind
 */
struct mx_chardev {
	struct miscdevice misc;
	char name[48];
	struct kref ref;
	struct rw_semaphore lock;
	struct mx_nor *mx;
};

static int mx_chardev_run(struct mx_chardev *cdev, const struct mx_ioctl *ioctl,
			  union mx_arg *arg)
{
	int ret = -ENODEV;

	down_read(&cdev->lock);
	if (cdev->mx)
		ret = mx_run_ioctl(cdev->mx, ioctl, arg);
	up_read(&cdev->lock);

	return ret;
}

static long mx_chardev_ioctl(struct file *file, unsigned int cmd, unsigned long data)
{
	struct mx_chardev *cdev = container_of(file->private_data, struct mx_chardev, misc);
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
		ret = mx_chardev_run(cdev, ioctl, &arg);
	if (!ret && query && copy_to_user(user, &arg, size))
		ret = -EFAULT;
	memzero_explicit(&arg, sizeof(arg));

	return ret;
}

static void mx_chardev_free(struct kref *ref)
{
	kfree(container_of(ref, struct mx_chardev, ref));
}

/* misc_deregister() waits for this, so the driver's reference is still there. */
static int mx_chardev_open(struct inode *inode, struct file *file)
{
	kref_get(&container_of(file->private_data, struct mx_chardev, misc)->ref);

	return nonseekable_open(inode, file);
}

static int mx_chardev_release(struct inode *inode, struct file *file)
{
	kref_put(&container_of(file->private_data, struct mx_chardev, misc)->ref, mx_chardev_free);

	return 0;
}

static const struct file_operations mx_chardev_fops = {
	.owner = THIS_MODULE,
	.open = mx_chardev_open,
	.release = mx_chardev_release,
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
