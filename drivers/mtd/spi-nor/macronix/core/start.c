// SPDX-License-Identifier: GPL-2.0
/* The last steps of the probe, which leave the chip ready for requests. */

#include "core.h"

/*
 * Learn the locks, and settle on the reads. What fails here is tried again by later requests.
 *
 * If the board asks for an unlock at boot, unit locks are opened at once. BP bits are
 * non-volatile, so they are left for mx_apply_boot_locks(), which knows the level that the
 * board wants and so writes the status register once at most. Changes are let through
 * meanwhile: UBI may attach to a partition, and write to it, as soon as that is registered.
 */
void mx_start(struct mx_chip *chip)
{
	if (chip->board.unlock_at_boot && chip->protect.wpsel)
		mx_want_nothing_locked(chip);

	mx_make_ready(chip);
	mx_make_readable(chip);
	mx_prove_reads_at_probe(chip);
	chip->last_request = mx_now(chip);
	mx_make_readable(chip);
	mx_log_reads(chip);

	if (chip->board.unlock_at_boot)
		mx_stop_guarding(chip);
}

/*
 * Lock the set of sectors @keep, which the board wants locked from the probe on, and finish
 * an unlock at boot. This is a whole request. The board still boots after a failure.
 */
void mx_apply_boot_locks(struct mx_chip *chip, const unsigned long *keep)
{
	bool open_rest = chip->board.unlock_at_boot && !chip->protect.wpsel;
	int ret;

	if (!open_rest && !mx_sectors_any(keep, mx_whole(chip->part)))
		return;

	ret = mx_begin_exclusive(chip);
	if (!ret)
		ret = mx_end_exclusive(chip, mx_keep_locked(chip, keep, open_rest));
	if (ret)
		mx_fail(chip, ret, "the locks are not as the board asks at boot (%d)\n", ret);
}
