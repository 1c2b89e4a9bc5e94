// SPDX-License-Identifier: GPL-2.0
/* The two functions of the port in which a long write or erase lets other tasks in. */

#include <linux/sched/signal.h>

#include "sharing.h"

/* After an erase command that has held others up, the eraser gives way for up to this long. */
#define MX_AFTER_ERASE_US	10000
#define MX_AFTER_ERASE_PAUSE_US	1000

bool mx_port_share(struct mx_port *port, u32 us)
{
	struct mx_nor *mx = container_of(port, struct mx_nor, port);
	struct mx_sharing *sharing = &mx->sharing;

	if (mx_in_panic(port)) {
		mx_port_sleep(port, us);
		return false;
	}

	if (mx->chip.array.phase == MX_NO_ERASE) {
		mx_offer_bus(sharing);
	} else {
		mx_fair_unlock(&sharing->bus);
		mx_port_sleep(port, us);
		/* Not mx_take_bus(): a poll is no reason for readers to give way. */
		mx_fair_lock(&sharing->bus);
		sharing->slow_eraser = mx_is_contended(&sharing->chip) ? current : NULL;
	}

	return fatal_signal_pending(current);
}

bool mx_port_yield(struct mx_port *port)
{
	struct mx_nor *mx = container_of(port, struct mx_nor, port);
	struct mx_sharing *sharing = &mx->sharing;
	bool has_held_others_up = sharing->slow_eraser == current;

	if (mx_in_panic(port) || (!has_held_others_up && !mx_must_end_turn(sharing)))
		return false;

	sharing->slow_eraser = NULL;
	sharing->paused++;
	mx_end_turn(sharing);
	if (has_held_others_up)
		mx_give_way(sharing, MX_AFTER_ERASE_PAUSE_US, MX_AFTER_ERASE_US);
	mx_take_turn(sharing);
	sharing->paused--;

	return true;
}
