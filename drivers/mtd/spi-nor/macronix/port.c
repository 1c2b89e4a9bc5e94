// SPDX-License-Identifier: GPL-2.0
/*
 * The port of the driver's core on Linux: spi-mem, the kernel's timers and its log.
 * mx_port_share() and mx_port_yield() are in sharing/pauses.c.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/mm.h>
#include <linux/sched/mm.h>
#include <linux/sched/task_stack.h>

#include "device.h"

#define CREATE_TRACE_POINTS
#include <trace/events/mxnor.h>

/* For a shorter wait, a timer and two task switches would cost more than spinning does. */
#define MX_SPIN_MAX_US		10
/* A longer spin offers the processor to others this often. */
#define MX_SPIN_STEP_US		100U

void mx_port_init(struct mx_port *port, struct spi_nor *nor)
{
	unsigned int i;

	port->nor = nor;
	port->hz = nor->spimem->spi->max_speed_hz;
	for (i = 0; i < MX_SEVERITIES; i++)
		ratelimit_default_init(&port->limits[i]);
}

void mx_to_spi_mem(const struct mx_op *op, struct spi_mem_op *mem_op)
{
	memset(mem_op, 0, sizeof(*mem_op));
	mem_op->cmd.nbytes = 1;
	mem_op->cmd.buswidth = op->opcode_wires;
	mem_op->cmd.opcode = op->opcode;

	/* Some controllers take the width of the dummy phase from that of the address. */
	if (op->addr_bytes || op->dummy_bytes) {
		mem_op->addr.nbytes = op->addr_bytes;
		mem_op->addr.buswidth = op->addr_wires;
		mem_op->addr.dtr = op->dtr;
		mem_op->addr.val = op->addr;
	}
	if (op->dummy_bytes) {
		mem_op->dummy.nbytes = op->dummy_bytes;
		mem_op->dummy.buswidth = op->dummy_wires;
		mem_op->dummy.dtr = op->dtr;
	}
	if (op->len || op->divisible) {
		mem_op->data.dir = op->in ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
		mem_op->data.nbytes = op->len;
		mem_op->data.buswidth = op->data_wires;
		mem_op->data.dtr = op->dtr;
		mem_op->data.buf.in = op->buf;
	}
	if (op->own_clock)
		mx_set_op_clock(mem_op, op->hz);
}

bool mx_port_accepts(struct mx_port *port, struct mx_op *op)
{
	struct spi_mem_op mem_op;

	mx_to_spi_mem(op, &mem_op);
	if (op->len > 1 && spi_mem_adjust_op_size(port->nor->spimem, &mem_op))
		return false;
	op->len = mem_op.data.nbytes;

	return spi_mem_supports_op(port->nor->spimem, &mem_op);
}

/* Set the device's clock. If the controller refuses @hz, or rounds it up, the old clock stays. */
int mx_port_set_clock(struct mx_port *port, u32 hz)
{
	struct spi_device *spi = port->nor->spimem->spi;
	u32 before = spi->max_speed_hz;

	if (!hz || hz == port->hz)
		return 0;

	spi->max_speed_hz = hz;
	if (spi_setup(spi) || spi->max_speed_hz > hz) {
		/* Some controllers work out their divider in this call. */
		spi->max_speed_hz = before;
		spi_setup(spi);
		return -ERANGE;
	}
	port->hz = hz;

	return 0;
}

static void mx_set_map(struct mx_map *map, const struct mx_op *op,
		       struct spi_mem_dirmap_desc *desc, bool own)
{
	if (map->own)
		spi_mem_dirmap_destroy(map->desc);

	map->op = *op;
	map->desc = IS_ERR(desc) ? NULL : desc;
	map->own = own && map->desc;
}

/* Use the direct mappings that the SPI NOR core has made for @read and @program. */
void mx_port_adopt_maps(struct mx_port *port, const struct mx_op *read, const struct mx_op *program)
{
	if (read->mapped)
		mx_set_map(&port->read_map, read, port->nor->dirmap.rdesc, false);
	mx_set_map(&port->write_map, program, port->nor->dirmap.wdesc, false);
	port->may_map = true;
}

void mx_port_drop_maps(struct mx_port *port)
{
	static const struct mx_op none;

	port->may_map = false;
	mx_set_map(&port->read_map, &none, NULL, false);
	mx_set_map(&port->write_map, &none, NULL, false);
}

/*
 * Make sure that the read or write mapping is one for @op, and replace it if not. If the
 * controller cannot map @op, the transfer goes through spi_mem_exec_op() instead.
 */
void mx_port_map(struct mx_port *port, const struct mx_op *op)
{
	struct mx_map *map = op->in ? &port->read_map : &port->write_map;
	struct spi_mem_dirmap_desc *desc;
	struct spi_mem_op template;
	unsigned int noio;

	if (map->op.opcode == op->opcode && map->op.dummy_bytes == op->dummy_bytes &&
	    map->op.hz == op->hz)
		return;

	mx_to_spi_mem(op, &template);
	template.addr.val = 0;
	template.data.nbytes = 0;
	template.data.buf.in = NULL;
	mx_set_map(map, op, NULL, false);

	/* This can run inside a request, so reclaim must not write back to this flash. */
	noio = memalloc_noio_save();
	WRITE_ONCE(port->mapping, true);
	desc = mx_dirmap_create(port->nor->spimem, &template, port->nor->params->size);
	WRITE_ONCE(port->mapping, false);
	memalloc_noio_restore(noio);
	mx_set_map(map, op, desc, true);
}

/* Send as much of the divisible @op as one transfer takes. Returns that length, or an error. */
static ssize_t mx_send_some(struct mx_port *port, const struct mx_op *op)
{
	struct spi_mem_dirmap_desc *desc = NULL;
	struct spi_mem_op mem_op;
	int ret;

	if (op->mapped && port->may_map) {
		mx_port_map(port, op);
		desc = op->in ? port->read_map.desc : port->write_map.desc;
	}
	/*
	 * Where the controller has no mapping, spi-mem emulates one, at the clock that the
	 * device had when the mapping was made. That clock may be too high by now.
	 */
	if (desc && !desc->nodirmap)
		return op->in ? spi_mem_dirmap_read(desc, op->addr, op->len, op->buf) :
				spi_mem_dirmap_write(desc, op->addr, op->len, op->buf);

	mx_to_spi_mem(op, &mem_op);
	ret = spi_mem_adjust_op_size(port->nor->spimem, &mem_op);
	if (!ret && mem_op.data.nbytes)
		ret = spi_mem_exec_op(port->nor->spimem, &mem_op);

	return ret ? ret : (ssize_t)mem_op.data.nbytes;
}

/* Controllers may use DMA, which cannot reach the stack, or the vmalloc buffers that UBI has. */
static int mx_transfer_divisible(struct mx_port *port, struct mx_op *op)
{
	bool bounce = object_is_on_stack(op->buf) || !virt_addr_valid(op->buf);
	struct spi_nor *nor = port->nor;
	void *buf = op->buf;
	ssize_t done;

	if (bounce) {
		op->len = min_t(size_t, op->len, nor->bouncebuf_size);
		op->buf = nor->bouncebuf;
		if (!op->in)
			memcpy(op->buf, buf, op->len);
	}

	done = mx_send_some(port, op);
	op->buf = buf;
	if (done <= 0)
		return done ? done : -EIO;

	op->len = done;
	if (bounce && op->in)
		memcpy(buf, nor->bouncebuf, done);

	return 0;
}

/* The controllers that work in a panic use no DMA, so any buffer will do. */
static int mx_transfer_in_panic(struct mx_port *port, struct mx_op *op)
{
	struct spi_mem_op mem_op;

	if (op->divisible && (!mx_port_accepts(port, op) || !op->len))
		return -EOPNOTSUPP;

	if (op->hz && !op->own_clock) {
		port->hz = op->hz;
		port->nor->spimem->spi->max_speed_hz = op->hz;
	}
	mx_to_spi_mem(op, &mem_op);
	mx_set_op_clock(&mem_op, op->hz ?: port->hz);

	return mx_panic_exec_op(port, &mem_op);
}

int mx_port_transfer(struct mx_port *port, struct mx_op *op)
{
	struct spi_mem_op mem_op;
	int ret;

	if (mx_in_panic(port))
		return mx_transfer_in_panic(port, op);
	if (!op->own_clock && mx_port_set_clock(port, op->hz))
		return -ERANGE;

	WRITE_ONCE(port->transferring, current);
	if (op->divisible) {
		ret = mx_transfer_divisible(port, op);
	} else {
		mx_to_spi_mem(op, &mem_op);
		ret = spi_mem_exec_op(port->nor->spimem, &mem_op);
	}
	WRITE_ONCE(port->transferring, NULL);

	return ret == -ERANGE ? -EIO : ret;
}

u64 mx_port_now(struct mx_port *port)
{
	return mx_in_panic(port) ? mx_panic_now(port) : ktime_get_boottime_ns() + 1;
}

/* How late a timer may fire: 0 with high-resolution timers, and otherwise one tick. */
u32 mx_timer_slack_us(void)
{
	return hrtimer_resolution / NSEC_PER_USEC;
}

/*
 * Without high-resolution timers, a sleep can be late by a tick, in which dozens of pages could
 * have been programmed. So spin for the last tick of the wait. Stock spins for all of it.
 */
static void mx_sleep_with_ticks(u32 us)
{
	u32 step, slack_us = mx_timer_slack_us();
	ktime_t start;

	if (us > slack_us) {
		start = ktime_get();
		usleep_range(us - slack_us, us - slack_us + 1);
		us -= min_t(s64, us, ktime_us_delta(ktime_get(), start));
	}
	for (; us; us -= step) {
		step = min(us, MX_SPIN_STEP_US);
		udelay(step);
		cond_resched();
	}
}

static void mx_spin(u32 us)
{
	mdelay(us / 1000);
	udelay(us % 1000);
}

/* pstore writes the log of an oops or a reboot with interrupts off, so that caller cannot sleep. */
void mx_sleep_us(u32 us)
{
	if (us <= MX_SPIN_MAX_US)
		udelay(us);
	else if (irqs_disabled())
		mx_spin(us);
	else if (mx_timer_slack_us())
		mx_sleep_with_ticks(us);
	else
		usleep_range(us, us);
}

void mx_port_sleep(struct mx_port *port, u32 us)
{
	if (!mx_in_panic(port) || mx_panic_may_wait(port, us))
		mx_sleep_us(us);
}

void mx_port_log(struct mx_port *port, enum mx_severity severity, const char *fmt, va_list args)
{
	static const char *const levels[MX_SEVERITIES] = {
		[MX_LOG_FAULT] = KERN_ERR,
		[MX_LOG_REFUSAL] = KERN_ERR,
		[MX_LOG_WARNING] = KERN_WARNING,
		[MX_LOG_INFO] = KERN_INFO,
	};
	struct va_format vaf = { .fmt = fmt };
	va_list copy;

	/* The rate limit starts after the probe, whose messages are all wanted. */
	if (port->nor->mtd.size && !__ratelimit(&port->limits[severity]))
		return;

	va_copy(copy, args);
	vaf.va = &copy;
	dev_printk(levels[severity], port->nor->dev, "%pV", &vaf);
	va_end(copy);
}

void mx_port_trace(struct mx_port *port, enum mx_trace event, const char *what, int result)
{
	if (event == MX_TRACE_SUSPEND)
		trace_mxnor_suspend(port->nor->dev, what, result);
	else
		trace_mxnor_repair(port->nor->dev, what, result);
}
