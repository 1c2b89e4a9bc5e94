// SPDX-License-Identifier: GPL-2.0
/* The hardware side of a chip, in debugfs: mxsim/BUS/CHIP/. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "mxsim.h"

static int state_show(struct seq_file *s, void *unused)
{
	char *text = sim_alloc(SIM_STATE_TEXT);
	struct sim_chip *chip = s->private;

	sim_lock(chip->bus);
	sim_show_state(chip, ktime_get(), text, SIM_STATE_TEXT);
	sim_unlock(chip->bus);
	seq_puts(s, text);
	sim_free(text);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

static int trace_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;
	char line[SIM_EVENT_TEXT];
	unsigned int i;

	sim_lock(chip->bus);
	for (i = 0; !seq_has_overflowed(s) && sim_show_event(chip, i, line, sizeof(line)); i++)
		seq_printf(s, "%s\n", line);
	sim_unlock(chip->bus);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(trace);

static int locks_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;
	char *text = sim_alloc(chip->units + 1);

	sim_lock(chip->bus);
	sim_show_locks(chip, ktime_get(), text);
	sim_unlock(chip->bus);
	seq_printf(s, "%s\n", text);
	sim_free(text);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(locks);

/* Read or write cells, up to the end of a sector. A write ignores protection, and can set bits. */
static ssize_t array_access(struct sim_chip *chip, char __user *to, const char __user *from,
			    size_t len, loff_t *pos)
{
	u32 addr = *pos;
	bool fault;
	u8 *buf;

	if (*pos < 0 || *pos >= chip->model->size)
		return to ? 0 : -ENOSPC;

	len = min_t(size_t, len, SZ_4K - addr % SZ_4K);
	buf = kmalloc(SZ_4K, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;
	fault = from && copy_from_user(buf, from, len);

	sim_lock(chip->bus);
	sim_advance(chip, ktime_get());
	if (!from)
		sim_array_read(&chip->array, addr, buf, len);
	else if (!fault)
		memcpy(sim_array_at(&chip->array, addr), buf, len);
	sim_unlock(chip->bus);

	fault |= !from && copy_to_user(to, buf, len);
	kfree(buf);
	if (fault)
		return -EFAULT;
	*pos += len;

	return len;
}

static ssize_t array_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return array_access(file->private_data, buf, NULL, len, pos);
}

static ssize_t array_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	return array_access(file->private_data, NULL, buf, len, pos);
}

static const struct file_operations array_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = array_read,
	.write = array_write,
	.llseek = default_llseek,
};

static ssize_t control_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char *text;
	int ret;

	if (len >= PAGE_SIZE)
		return -EINVAL;
	text = memdup_user_nul(buf, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = sim_bus_control(file->private_data, text);
	kfree(text);

	return ret ? ret : len;
}

static const struct file_operations control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = control_write,
};

static ssize_t otp_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	struct sim_chip *chip = file->private_data;

	return simple_read_from_buffer(buf, len, pos, chip->otp, chip->otp_size);
}

static const struct file_operations otp_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = otp_read,
	.llseek = default_llseek,
};

void sim_view_add(struct mxsim_socket *socket)
{
	struct sim_chip *chip = &socket->chip;
	const struct sim_setting *knob;
	struct dentry *dir;

	dir = debugfs_create_dir(config_item_name(&socket->group.cg_item), socket->owner->dir);
	debugfs_create_file("state", 0400, dir, chip, &state_fops);
	debugfs_create_file("trace", 0400, dir, chip, &trace_fops);
	/* An empty socket has only the knobs that say what its undriven lines read as. */
	for (knob = sim_knob_settings; knob->name; knob++)
		if (chip->model || sim_find_setting(sim_line_settings, knob->name))
			debugfs_create_u32(knob->name, 0600, dir,
					   (void *)&chip->knobs + knob->offset);
	if (!chip->model)
		return;

	debugfs_create_file("control", 0200, dir, chip, &control_fops);
	debugfs_create_file("locks", 0400, dir, chip, &locks_fops);
	debugfs_create_file("otp", 0400, dir, chip, &otp_fops);
	debugfs_create_file_size("array", 0600, dir, chip, &array_fops, chip->model->size);
}
