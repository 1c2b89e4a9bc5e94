// SPDX-License-Identifier: GPL-2.0
/* What happens between requests: timers, idling and system sleep. */

#include "core.h"

/* A timer whose work has failed comes again after this long at the soonest. */
#define MX_RETRY_NS	((u64)NSEC_PER_SEC)

/* Is there a lowered BP level to raise, or a password unlock to end? If so, set @delay_ms. */
bool mx_tick_is_pending(const struct mx_chip *chip, u32 *delay_ms)
{
	u64 now, due = chip->protect.freeze_at;

	/* Only one can be pending: a password needs WPSEL, and under WPSEL there is no BP level. */
	if (mx_bp_is_lowered(chip))
		due = chip->protect.bp.raise_at;
	if (!due)
		return false;

	now = mx_now(chip);
	due = max(max(due, now), chip->last_tick + MX_RETRY_NS);
	*delay_ms = div_u64(due - now, NSEC_PER_MSEC) + 1;

	return true;
}

/* Raise the BP level if that is due. mx_begin_exclusive() freezes the SPBs if that is due. */
void mx_tick(struct mx_chip *chip)
{
	if (!mx_begin_exclusive(chip))
		mx_end_exclusive(chip, mx_bp_raise(chip, false));
	chip->last_tick = mx_now(chip);
}

/* Enter deep power-down, unless an erase is in flight. A failure only costs power. */
void mx_idle(struct mx_chip *chip)
{
	if (chip->array.phase == MX_NO_ERASE && !mx_make_readable(chip))
		mx_power_down(chip);
}

/*
 * Leave deep power-down. This writes no register, since reading a sysfs file leads here too.
 * The next request recovers the chip in any case, and so repeats a failed wake-up.
 */
void mx_unidle(struct mx_chip *chip)
{
	if (chip->bus.asleep)
		mx_find_again(chip);
}

/* Prepare the chip for a boot ROM, with its protection in place, in case Linux never resumes. */
static int mx_try_sleep(struct mx_chip *chip)
{
	int ret;

	ret = mx_make_readable(chip);
	if (ret)
		return ret;

	ret = chip->protect.freeze_at ? mx_freeze(chip) : mx_bp_raise(chip, true);
	if (ret && ret != -EROFS)
		return ret;

	ret = mx_write_boot_modes(chip);
	if (ret && ret != -EROFS)
		return ret;

	return chip->board.sleep_power_down ? mx_power_down(chip) : 0;
}

/*
 * Prepare for system sleep. A failure is only logged, so that a dead controller or a missing
 * chip cannot keep the system awake. Other drivers may still make requests afterwards; the
 * caller then calls this function again.
 */
void mx_go_to_sleep(struct mx_chip *chip)
{
	u64 start = mx_now(chip);
	unsigned int tries = 0;
	int ret;

	do {
		ret = mx_try_sleep(chip);
	} while (ret && mx_may_try_again(chip, ++tries, start));

	if (ret)
		mx_fail(chip, ret, "cannot prepare the chip for sleep (%d)\n", ret);
	mx_assume_power_loss(chip);
}

/* After a failure, the next request tries again. */
void mx_come_from_sleep(struct mx_chip *chip)
{
	mx_port_sleep(chip->port, mx_family(chip)->power_up_us);
	mx_make_ready(chip);
}
