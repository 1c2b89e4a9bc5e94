// SPDX-License-Identifier: GPL-2.0
/* What the chip needs from QEMU: the clock, a timer, the drive, and the board's power. */

#include "qemu/osdep.h"
#include "hw/block/flash.h"
#include "qemu/error-report.h"
#include "qemu/main-loop.h"
#include "qemu/timer.h"
#include "system/block-backend.h"
#include "system/runstate.h"
#include "system/watchdog.h"

#include "flash.h"

/* Each boot from a chip in the wrong state makes thousands of violations. */
#define VIOLATIONS_SHOWN	20

struct board {
	DeviceState *device;
	QEMUTimer *timer;
};

/* @wake is called with @device at the time that board_wake_at() has set. */
struct board *board_new(void *device, void (*wake)(void *device))
{
	struct board *board = g_new(struct board, 1);

	board->device = device;
	board->timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, wake, device);

	return board;
}

int64_t board_now(void)
{
	return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

void board_wake_at(struct board *board, int64_t when)
{
	if (!timer_pending(board->timer) || timer_expire_time_ns(board->timer) != when)
		timer_mod_ns(board->timer, when);
}

void board_store(struct board *board, uint32_t addr, const uint8_t *cells, uint32_t len)
{
	BlockBackend *drive = m25p80_get_blk(board->device);
	int ret = drive ? blk_pwrite(drive, addr, len, cells, 0) : 0;

	if (ret < 0) {
		error_report("mxsim: cannot write the flash image: %s", strerror(-ret));
		exit(EXIT_FAILURE);
	}

	/*
	 * In a processor's thread, the wait for the drive can swallow the event that tells the main
	 * loop of a new timer. The loop would then sleep on, and no timer would ever fire again.
	 */
	qemu_notify_event();
}

void board_violation(uint8_t opcode, const char *what)
{
	static unsigned int shown;

	if (shown++ < VIOLATIONS_SHOWN)
		warn_report("mxsim: violation: %02x: %s", opcode, what);
}

void board_lose_power(void)
{
	qemu_system_shutdown_request(SHUTDOWN_CAUSE_GUEST_SHUTDOWN);
}

void board_bite(void)
{
	watchdog_perform_action();
}
