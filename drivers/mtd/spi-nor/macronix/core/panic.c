// SPDX-License-Identifier: GPL-2.0
/* Taking the chip over from a caller that a kernel panic has stopped at any point. */

#include "core.h"

/*
 * How long to wait for a command that is in flight. No block erase of a listed part takes
 * longer, by its datasheet. A chip erase does, and then the log is lost.
 */
#define MX_PANIC_WAIT_US	3500000
/* The chip takes no command for up to this long after a reset, a power-down or a wake-up. */
#define MX_PANIC_SETTLE_US	400

/**
 * mx_take_over_in_panic() - make the chip idle and readable, whatever its last caller was doing
 * @chip: the chip. No other caller may be running, nor ever return into the core.
 *
 * This is the usual recovery, so it finishes a suspended erase, leaves OTP mode, and never
 * resets a busy chip. After a success the caller makes ordinary changes, and then calls
 * mx_hand_back().
 *
 * Return: 0, or an error after which nothing may be written.
 */
int mx_take_over_in_panic(struct mx_chip *chip)
{
	if (!mx_end_proofs(chip))
		return mx_refuse(chip, -EBUSY, "no panic write: a read mode was on trial\n");

	mx_forget_erase(chip);
	mx_need_recovery(chip);
	/* The panic may have come after a command was sent, but before that was noted. */
	if (!chip->bus.asleep)
		mx_assume_short_job(chip, MX_PANIC_WAIT_US);
	mx_port_sleep(chip->port, MX_PANIC_SETTLE_US);

	return mx_make_readable(chip);
}
