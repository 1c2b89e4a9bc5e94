// SPDX-License-Identifier: GPL-2.0
/* Observing a chip's settings, protection and OTP area. survey.c observes the array. */

#include "run.h"

void observe_state(struct flash *flash, struct observed *seen)
{
	const struct hardware *hw = &flash->hw;
	struct mxnor_info info;

	flash_request(flash, MXNOR_GET_INFO, &info);
	seen->hw = hw;
	seen->board.state = info.state;
	/* On some parts, the factory's lock covers the user's region too. */
	if (hw->otp_size && info.state & MXNOR_STATE_OTP_FACTORY_LOCKED &&
	    hw->part->family->otp.regions[0].locked_by & MX_SCUR_FACTORY_LOCK)
		seen->board.state |= MXNOR_STATE_OTP_LOCKED;
}

/*
 * Once for each command, and only on demand: a reset while the chip is in OTP mode can keep
 * the board from booting. A chip without the area reads as blank.
 */
static int read_otp(struct flash *flash, struct observed *seen)
{
	int error = 0;
	u32 valid;

	if (seen->otp_read)
		return 0;

	if (flash->hw.otp_size)
		error = flash->ops->otp_read(flash, seen->otp);
	valid = error ? 0 : flash->hw.otp_size;
	memset(seen->otp + valid, 0xff, OTP_MAX - valid);
	seen->otp_read = !error;
	seen->otp_unreadable = error;

	return error;
}

void observe_otp(struct flash *flash, struct observed *seen)
{
	int error = read_otp(flash, seen);

	if (error)
		flash_fail(flash, 0, error);
}

/* The OTP area, if it is wanted only to tell boards apart. QEMU's m25p80, for one, has none. */
void observe_identity(struct flash *flash, struct observed *seen)
{
	int error = seen->otp_unreadable ? 0 : read_otp(flash, seen);

	if (error == EIO)
		warn_user("the OTP area of %s cannot be read, so its serial is unknown",
			  flash->hw.device);
	else if (error)
		flash_fail(flash, 0, error);
}

/* Writing FFh burns nothing, but the driver refuses it if it cannot be sure of OTP mode. */
void observe_otp_mode(struct flash *flash, struct observed *seen)
{
	if (flash->hw.otp_size && flash->ops->otp_write && !has_state(seen, MXNOR_STATE_OTP_LOCKED))
		seen->otp_mode_unsure = flash->ops->otp_write(flash, RANGE(SERIAL_OFFSET, 1),
							      (u8[]){ 0xff }) == EPROTO;
}

static u8 *read_map(struct flash *flash, struct mx_range rest)
{
	u8 *map = map_copy(&flash->hw, NULL);

	while (rest.len) {
		struct mxnor_map runs = { { rest.start, rest.len } };

		flash_request(flash, MXNOR_GET_MAP, &runs);
		for_each(run, runs.runs, runs.count) {
			memset(map + rest.start / SECTOR, run->flags, run->length / SECTOR);
			rest = mx_between(rest.start + run->length, mx_end(rest));
		}
	}

	return map;
}

/*
 * After WPSEL the map costs two commands for each unit, and at the basic level a request for each
 * block. A plain write therefore observes only its own range, @scope. The BP bits cost one read.
 */
void observe_board(struct flash *flash, struct observed *seen, struct mx_range scope)
{
	struct mxnor_value fast_boot = { U32_MAX };

	observe_state(flash, seen);
	seen->scope = scope;
	seen->board.map = read_map(flash, flash->hw.basic || has_state(seen, MXNOR_STATE_WPSEL) ?
					  mx_touched_sectors(scope) : whole_chip(&flash->hw));
	if (flash->hw.features & MXNOR_FEATURE_FAST_BOOT && scope.len == flash->hw.size)
		flash_request(flash, MXNOR_GET_FAST_BOOT, &fast_boot);
	seen->board.fast_boot = fast_boot.value;
	if (!seen->cut.map) {
		seen->cut.map = map_copy(&flash->hw, NULL);
		seen->cut.opened = map_copy(&flash->hw, NULL);
	}
}

void observe_journal(struct flash *flash, struct observed *seen)
{
	if (!journal_may_exist(&flash->hw))
		return;

	/* Without the serial, a journal that bears it would be overlooked. */
	if (journal_may_bear_a_serial(&flash->hw))
		observe_otp(flash, seen);
	observe_identity(flash, seen);
	journal_load(seen);
}
