// SPDX-License-Identifier: GPL-2.0
/* The hardware side of a chip, in debugfs: mxsim/BUS/CHIP/. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "mxsim.h"

static void sim_show_registers(struct seq_file *s, struct sim_chip *chip)
{
	const struct sim_modes *mode = &chip->mode;
	const char *view = sim_boot_rom_view(chip);

	seq_printf(s, "part=%s\nboot_rom=%s\nin_sleep=%s\n", chip->model->name, view,
		   chip->in_sleep);
	seq_printf(s, "status=0x%02x\nconfig=0x%02x\nsecurity=0x%02x\n",
		   chip->status | (sim_busy(chip) ? SIM_WIP : 0), chip->config, chip->security);
	seq_printf(s, "lock_register=0x%04x\nfast_boot=0x%08x\npassword=%8phN\n",
		   chip->lock_register, chip->fast_boot, chip->password);
	seq_printf(s, "frozen=%d\near=%u\nwrap=%u\nbusy_on_so=%d\ncut=%d\nclock_hz=%u\n",
		   mode->spbs_frozen, mode->ear, mode->wrap, mode->busy_on_so,
		   chip->cut || chip->dead, chip->hz);
}

static int state_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;
	const struct sim_counts *n = &chip->counts;
	unsigned int i;

	mutex_lock(&chip->bus->lock);
	if (chip->model)
		sim_show_registers(s, chip);
	seq_printf(s, "transfers=%u\nregister_reads=%u\nviolations=%u\none_time_writes=%u\n",
		   n->transfers, n->register_reads, n->violations, n->one_time_writes);
	seq_printf(s, "register_writes=%u\narray_writes=%u\n", n->register_writes, n->array_writes);
	seq_printf(s, "suspends=%u\nearly_suspends=%u\naborted=%u\n",
		   n->suspends, n->early_suspends, n->aborted);
	seq_printf(s, "unlisted=%u\notp_programs=%u\nresets=%u\n",
		   n->unlisted, n->otp_programs, n->resets);
	if (n->violations)
		seq_printf(s, "first_violation=%02x: %s\n", n->violation_opcode, n->violation);
	seq_printf(s, "reply=%*phN\n", chip->reply_len, chip->reply);
	seq_printf(s, "exec_len=%u\nexec_ns=%lld\n", chip->exec_len, chip->exec_ns);
	for (i = 0; i < ARRAY_SIZE(n->opcodes); i++)
		if (n->opcodes[i])
			seq_printf(s, "op_%02x=%u\n", i, n->opcodes[i]);
	mutex_unlock(&chip->bus->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

static int trace_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;
	unsigned int i;

	mutex_lock(&chip->bus->lock);
	i = chip->traced - min_t(u32, chip->traced, SIM_TRACE);
	for (; i < chip->traced && !seq_has_overflowed(s); i++) {
		const struct sim_event *e = &chip->trace[i % SIM_TRACE];

		seq_printf(s, "%02x wires=%u%u%u%s", e->opcode, e->wires[0], e->wires[1],
			   e->wires[2], e->dtr ? " dtr=1" : "");
		if (e->addr_bytes)
			seq_printf(s, " addr=%0*x", 2 * e->addr_bytes, e->addr);
		if (e->dummy_clocks)
			seq_printf(s, " dummy=%u", e->dummy_clocks);
		if (e->len)
			seq_printf(s, " len=%u data=%*phN", e->len, e->shown, e->data);
		if (e->unheard)
			seq_puts(s, " unheard");
		if (e->violation)
			seq_printf(s, " ! %s", e->violation);
		seq_putc(s, '\n');
	}
	mutex_unlock(&chip->bus->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(trace);

/* One character per unit, from the bottom up. */
static int locks_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;
	u32 addr, last = chip->model->size - SZ_64K;

	mutex_lock(&chip->bus->lock);
	sim_advance(chip, ktime_get());
	for (addr = 0; addr < last + SZ_64K;
	     addr += addr < SZ_64K || addr >= last ? SZ_4K : SZ_64K) {
		unsigned int unit = sim_unit(chip, addr);

		if (chip->security & SIM_WPSEL)
			seq_putc(s,
				 ".dsb"[test_bit(unit, chip->dpb) + 2 * test_bit(unit, chip->spb)]);
		else
			seq_putc(s, sim_protected(chip, addr, 1) ? 'p' : '.');
	}
	mutex_unlock(&chip->bus->lock);
	seq_putc(s, '\n');

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(locks);

/* Up to the end of a sector, past all protection and without NOR's rules. */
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

	mutex_lock(&chip->bus->lock);
	sim_advance(chip, ktime_get());
	if (!from)
		sim_array_read(&chip->array, addr, buf, len);
	else if (!fault)
		memcpy(sim_array_at(&chip->array, addr), buf, len);
	mutex_unlock(&chip->bus->lock);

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

	ret = sim_control(file->private_data, text);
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

#define KNOB(name)	{ #name, offsetof(struct sim_knobs, name) }

void sim_view_add(struct sim_chip *chip)
{
	static const struct {
		const char *name;
		size_t offset;
	} knobs[] = {
		KNOB(wp_low), KNOB(time_percent), KNOB(suspend_us), KNOB(finish_on_suspend),
		KNOB(stuck), KNOB(fail_transfer), KNOB(fail_repeat), KNOB(fail_late),
		KNOB(float_read), KNOB(float_value), KNOB(ignore_opcode), KNOB(fail_program),
		KNOB(fail_erase), KNOB(cut_program), KNOB(cut_erase), KNOB(sleep_power_loss),
		KNOB(miss_transfer), KNOB(reset_transfer), KNOB(silent_transfer), KNOB(silent),
		KNOB(cut_transfer), KNOB(cut_kills), KNOB(cut_write),
		KNOB(reset_program), KNOB(reset_erase),
		KNOB(reset_deaf),
	};
	struct dentry *dir;
	unsigned int i;

	dir = debugfs_create_dir(config_item_name(&chip->group.cg_item), chip->bus->dir);
	debugfs_create_file("state", 0400, dir, chip, &state_fops);
	debugfs_create_file("trace", 0400, dir, chip, &trace_fops);
	debugfs_create_u32("idle_lines", 0600, dir, &chip->knobs.idle_lines);
	if (!chip->model)
		return;

	debugfs_create_file("control", 0200, dir, chip, &control_fops);
	debugfs_create_file("locks", 0400, dir, chip, &locks_fops);
	debugfs_create_file("otp", 0400, dir, chip, &otp_fops);
	debugfs_create_file_size("array", 0600, dir, chip, &array_fops, chip->model->size);
	for (i = 0; i < ARRAY_SIZE(knobs); i++)
		debugfs_create_u32(knobs[i].name, 0600, dir,
				   (void *)&chip->knobs + knobs[i].offset);
}
