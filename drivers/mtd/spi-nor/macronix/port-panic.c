// SPDX-License-Identifier: GPL-2.0
/*
 * The port during a kernel panic. Interrupts are off, the other processors have been stopped
 * wherever they were, and any lock may be held for good. So this port calls the controller's
 * own operation, without spi-mem's locks, and spins instead of sleeping.
 */

#include <linux/cpumask.h>
#include <linux/ktime.h>

#include "device.h"

/* After this much waiting in all, every transfer fails, so that the system gets to reboot. */
#define MX_PANIC_LIMIT_NS	(5ULL * NSEC_PER_SEC)

/*
 * The controller drivers whose exec_op() is known from its source to neither sleep, lock,
 * allocate nor need an interrupt; to raise the chip select before it starts, which ends an
 * interrupted transfer; and to need no setup() for a new clock.
 */
static const char *const mx_panic_controllers[] = {
	"spi-aspeed-smc",
	"mxsim",
};

bool mx_port_works_in_panic(const struct mx_port *port)
{
	struct spi_device *spi = port->nor->spimem->spi;
	struct spi_controller *controller = spi->controller;

	/* With a GPIO for the chip select, spi-mem does not use exec_op(). */
	if (!controller->mem_ops || !controller->mem_ops->exec_op || mx_has_gpio_cs(spi) ||
	    controller->auto_runtime_pm)
		return false;

	return match_string(mx_panic_controllers, ARRAY_SIZE(mx_panic_controllers),
			    dev_driver_string(controller->dev.parent)) >= 0;
}

static struct task_struct *mx_mutex_owner(struct mutex *mutex)
{
	/* The low bits of either field are flags. */
#ifdef CONFIG_PREEMPT_RT
	return PTR_ALIGN_DOWN(READ_ONCE(mutex->rtmutex.owner), 8);
#else
	return (struct task_struct *)ALIGN_DOWN(atomic_long_read(&mutex->owner), 8);
#endif
}

/* Switch to this port. Returns NULL, or else the reason why the bus must be left alone. */
const char *mx_port_begin_panic(struct mx_port *port)
{
	struct task_struct *user = mx_mutex_owner(&port->nor->spimem->spi->controller->io_mutex);

	if (!port->panic_began)
		port->panic_began = ktime_get_boot_fast_ns() + 1;

	if (num_online_cpus() > 1)
		return "another processor is still running";
	/* That device's chip select may be low, and it would take our commands for its data. */
	if (user && user != port->transferring)
		return "another device was using the bus";
	if (port->mapping)
		return "the controller was being calibrated";

	return NULL;
}

/* Time is counted in delays, since the kernel's clock may need the tick or a held lock. */
u64 mx_panic_now(const struct mx_port *port)
{
	return port->panic_began + port->panic_waited;
}

/* Count a wait of @us. Returns false if the time is up, and the wait is to be skipped. */
bool mx_panic_may_wait(struct mx_port *port, u32 us)
{
	bool in_time = port->panic_waited < MX_PANIC_LIMIT_NS;

	port->panic_waited += (u64)us * NSEC_PER_USEC;

	return in_time;
}

int mx_panic_exec_op(struct mx_port *port, const struct spi_mem_op *op)
{
	struct spi_mem *mem = port->nor->spimem;

	if (port->panic_waited >= MX_PANIC_LIMIT_NS)
		return -ETIMEDOUT;

	return mem->spi->controller->mem_ops->exec_op(mem, op) ? -EIO : 0;
}
