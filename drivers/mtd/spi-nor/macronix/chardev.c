// SPDX-License-Identifier: GPL-2.0
/* The character device: who may ask for what. <mtd/mxnor.h> is its manual. */

#include <linux/capability.h>
#include <linux/compat.h>
#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "provision.h"

static bool macronix_one_time;
module_param(macronix_one_time, bool, 0644);
MODULE_PARM_DESC(macronix_one_time, "Allow irreversible changes through /dev/mxnor-*");

/**
 * struct mx_chardev - outlives the chip for as long as it is open
 * @misc: the device
 * @name: its name
 * @ref: one for the driver, one per open file
 * @lock: held across each ioctl, and to clear @mx
 * @mx: the chip; NULL after unbind
 */
struct mx_chardev {
	struct miscdevice misc;
	char name[48];
	struct kref ref;
	struct mutex lock; /* see above */
	struct mx_nor *mx;
};

#define MX_CLEAR(field)		(!memchr_inv(&(field), 0, sizeof(field)))

static int mx_check_unit(const struct mx_nor *mx, const union mx_arg *arg)
{
	return arg->unit.offset < mx->part->size && !arg->unit.reserved ? 0 : -EINVAL;
}

static int mx_check_range(const struct mx_nor *mx, const union mx_arg *arg)
{
	u32 start = arg->range.offset, len = arg->range.length, size = mx->part->size;

	return len && start < size && len <= size - start && MX_CLEAR(arg->range.reserved) &&
	       mx_unit_at(mx, start).start == start &&
	       mx_unit_at(mx, start + len).start == start + len ? 0 : -EINVAL;
}

static int mx_check_srwd(const struct mx_nor *mx, const union mx_arg *arg)
{
	if (arg->value.value == 1 && mx->board.no_wp)
		return -EOPNOTSUPP;

	return arg->value.value <= 1 && MX_CLEAR(arg->value.reserved) ? 0 : -EINVAL;
}

static int mx_check_fast_boot(const struct mx_nor *mx, const union mx_arg *arg)
{
	u32 value = arg->value.value;

	return value & MXNOR_FAST_BOOT_RESERVED && MX_CLEAR(arg->value.reserved) &&
	       (value & MXNOR_FAST_BOOT_OFF ||
		(value & MXNOR_FAST_BOOT_ADDRESS) < mx->part->size) ? 0 : -EINVAL;
}

static int mx_check_password(const struct mx_nor *mx, const union mx_arg *arg)
{
	return MX_CLEAR(arg->password.reserved) ? 0 : -EINVAL;
}

/* All ones counts as no password, and would freeze the SPBs for good. */
static int mx_check_seal(const struct mx_nor *mx, const union mx_arg *arg)
{
	const struct mxnor_password *password = &arg->seal.password;

	return MX_CLEAR(password->reserved) &&
	       memchr_inv(password->bytes, 0xff, sizeof(password->bytes)) ? 0 : -EINVAL;
}

/**
 * struct mx_ioctl - one request and its guards
 * @cmd: its number; any without _IOC_READ is a change
 * @run: does it
 * @features: what the part must have
 * @check: judges the argument without touching the chip
 * @needs_wpsel: the chip knows the commands only with WPSEL set
 * @key: non-zero for a one-time change, whose argument starts with a consent
 */
struct mx_ioctl {
	unsigned int cmd;
	int (*run)(struct mx_nor *mx, union mx_arg *arg);
	u32 features;
	int (*check)(const struct mx_nor *mx, const union mx_arg *arg);
	bool needs_wpsel;
	u32 key;
};

static const struct mx_ioctl mx_ioctls[] = {
	{ MXNOR_GET_INFO, mx_get_info },
	{ MXNOR_GET_UNIT, mx_get_unit, 0, mx_check_unit },
	{ MXNOR_GET_FAST_BOOT, mx_get_fast_boot, MX_HAS_FAST_BOOT },
	{ MXNOR_SET_SPB, mx_set_spb, MX_HAS_SPB, mx_check_range, .needs_wpsel = true },
	{ MXNOR_CLEAR_SPBS, mx_clear_spbs, MX_HAS_SPB, .needs_wpsel = true },
	{ MXNOR_FREEZE, mx_freeze_spbs, MX_HAS_PASSWORD, .needs_wpsel = true },
	{ MXNOR_UNLOCK, mx_unlock_spbs, MX_HAS_PASSWORD, mx_check_password, .needs_wpsel = true },
	{ MXNOR_SET_SRWD, mx_set_srwd, 0, mx_check_srwd },
	{ MXNOR_SET_FAST_BOOT, mx_set_fast_boot, MX_HAS_FAST_BOOT, mx_check_fast_boot },
	{ MXNOR_ERASE_FAST_BOOT, mx_erase_fast_boot, MX_HAS_FAST_BOOT },
	{ MXNOR_FACTORY_MODE, mx_enter_factory_mode, MX_HAS_FACTORY_MODE },
	{ MXNOR_SET_WPSEL, mx_set_wpsel, MX_HAS_SCUR, .key = MXNOR_KEY_WPSEL },
	{ MXNOR_SET_TB, mx_set_tb, MX_HAS_CR, .key = MXNOR_KEY_TB },
	{ MXNOR_SOLID_MODE, mx_enter_solid_mode, MX_HAS_PASSWORD,
	  .needs_wpsel = true, .key = MXNOR_KEY_SOLID_MODE },
	{ MXNOR_PASSWORD_MODE, mx_enter_password_mode, MX_HAS_PASSWORD, mx_check_seal,
	  .needs_wpsel = true, .key = MXNOR_KEY_PASSWORD_MODE },
	{ MXNOR_FREEZE_FOREVER, mx_freeze_forever, MX_HAS_LOCKDOWN,
	  .needs_wpsel = true, .key = MXNOR_KEY_FREEZE_FOREVER },
};

static int mx_check_consent(struct mx_nor *mx, u32 key, const struct mxnor_consent *given)
{
	struct mxnor_consent wanted = { .key = key };

	strscpy_pad(wanted.part, mx->info.name, sizeof(wanted.part));
	if (memcmp(given, &wanted, sizeof(wanted)))
		return mx_fail(mx, -EINVAL, "one-time change refused: wrong key or part name\n");
	if (!READ_ONCE(macronix_one_time))
		return mx_fail(mx, -EACCES, "one-time change refused: macronix_one_time is off\n");

	return 0;
}

static int mx_run_ioctl(struct mx_nor *mx, const struct mx_ioctl *ioctl, union mx_arg *arg)
{
	int ret;

	if (!mx)
		return -ENODEV;
	if (!mx_has(mx, ioctl->features))
		return -EOPNOTSUPP;

	ret = ioctl->check ? ioctl->check(mx, arg) : 0;
	if (!ret && ioctl->key)
		ret = mx_check_consent(mx, ioctl->key, &arg->consent);
	ret = ret ?: mx_lock(mx);
	if (ret)
		return ret;

	if (ioctl->needs_wpsel && !mx->wpsel)
		ret = mx_fail(mx, -EPROTO, "this needs WPSEL, which is not set\n");
	else
		ret = ioctl->run(mx, arg);
	mx_unlock(mx);

	return ret;
}

static const struct mx_ioctl *mx_find_ioctl(unsigned int cmd)
{
	const struct mx_ioctl *ioctl;

	for (ioctl = mx_ioctls; ioctl < mx_ioctls + ARRAY_SIZE(mx_ioctls); ioctl++)
		if (!((ioctl->cmd ^ cmd) & ~(_IOC_SIZEMASK << _IOC_SIZESHIFT)))
			return ioctl->cmd == cmd ? ioctl : ERR_PTR(-EINVAL);

	return ERR_PTR(-ENOTTY);
}

static long mx_chardev_ioctl(struct file *file, unsigned int cmd, unsigned long data)
{
	struct mx_chardev *cdev = container_of(file->private_data, struct mx_chardev, misc);
	const struct mx_ioctl *ioctl = mx_find_ioctl(cmd);
	bool query = _IOC_DIR(cmd) & _IOC_READ;
	void __user *user = (void __user *)data;
	size_t size = _IOC_SIZE(cmd);
	union mx_arg arg;
	int ret = -EFAULT;

	if (IS_ERR(ioctl))
		return PTR_ERR(ioctl);
	if (size > sizeof(arg) || (!size && data))
		return -EINVAL;
	if (!query && !(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (!query && !capable(CAP_SYS_RAWIO))
		return -EPERM;

	memset(&arg, 0, sizeof(arg));
	if (!(_IOC_DIR(cmd) & _IOC_WRITE) || !copy_from_user(&arg, user, size)) {
		mutex_lock(&cdev->lock);
		ret = mx_run_ioctl(cdev->mx, ioctl, &arg);
		mutex_unlock(&cdev->lock);
	}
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
	mutex_lock(&cdev->lock);
	cdev->mx = NULL;
	mutex_unlock(&cdev->lock);
	kref_put(&cdev->ref, mx_chardev_free);
}

int mx_chardev_add(struct mx_nor *mx)
{
	struct mx_chardev *cdev = kzalloc(sizeof(*cdev), GFP_KERNEL);
	struct device *dev = mx->nor->dev;
	int ret;

	if (!cdev)
		return -ENOMEM;

	snprintf(cdev->name, sizeof(cdev->name), "mxnor-%s", dev_name(dev));
	cdev->misc.minor = MISC_DYNAMIC_MINOR;
	cdev->misc.name = cdev->name;
	cdev->misc.fops = &mx_chardev_fops;
	cdev->misc.parent = dev;
	kref_init(&cdev->ref);
	mutex_init(&cdev->lock);
	cdev->mx = mx;

	ret = misc_register(&cdev->misc);
	if (ret) {
		kfree(cdev);
		return ret;
	}

	return devm_add_action_or_reset(dev, mx_chardev_remove, cdev);
}
