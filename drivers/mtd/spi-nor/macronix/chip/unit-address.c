// SPDX-License-Identifier: GPL-2.0
/*
 * Where do the unit commands want their address? One datasheet says both: in all four
 * bytes, and in the first three. A wrong guess would lock another unit, read back as
 * right, and could be sealed like that. So the driver tries it out on a volatile lock.
 */

#include "chip.h"

/* Sent as four bytes, these are two units. By their first three, both lie in the lowest. */
#define MX_WITNESS	0
#define MX_TRIAL	SZ_64K

static int mx_check_trial(struct mx_chip *chip, bool wanted)
{
	bool set;
	int ret;

	ret = mx_dpb_read(chip, MX_TRIAL, &set);
	if (ret)
		return ret;
	if (set != wanted)
		return mx_fail(chip, -EIO, "the lock at %#x does not change\n", MX_TRIAL);

	return 0;
}

static int mx_set_trial(struct mx_chip *chip, bool set)
{
	u8 value = set ? 0xff : 0x00;
	int ret;

	ret = mx_modify(chip, set ? MX_CMD_SET_DPB : MX_CMD_CLEAR_DPB, MX_TRIAL, &value);
	if (ret)
		return ret;

	return mx_check_trial(chip, set);
}

/* Turn the trial's lock round, and look at the witness. The last check shows a reset. */
static int mx_look_while_turned(struct mx_chip *chip, bool was_set, bool *witness)
{
	int ret;

	ret = mx_set_trial(chip, !was_set);
	if (ret)
		return ret;

	ret = mx_dpb_read(chip, MX_WITNESS, witness);
	if (ret)
		return ret;

	return mx_check_trial(chip, !was_set);
}

/* A trial that broke off may have left its lock turned round. Put that back. */
int mx_undo_address_trial(struct mx_chip *chip)
{
	bool was_set = chip->unit_address == MX_ADDRESS_TRIAL_LOCKED;

	if (!was_set && chip->unit_address != MX_ADDRESS_TRIAL_OPEN)
		return 0;

	return mx_set_trial(chip, was_set);
}

/* Settle chip->unit_address on a chip that has WPSEL. Its locks end up as they were. */
int mx_learn_unit_address(struct mx_chip *chip)
{
	bool was_set, before, during = false;
	int ret, restored;

	if (chip->unit_address == MX_ADDRESS_FOUR_BYTES || chip->unit_address == MX_ADDRESS_PADDED)
		return 0;

	ret = mx_undo_address_trial(chip);
	if (ret)
		return ret;

	ret = mx_dpb_read(chip, MX_TRIAL, &was_set);
	if (ret)
		return ret;
	chip->unit_address = was_set ? MX_ADDRESS_TRIAL_LOCKED : MX_ADDRESS_TRIAL_OPEN;

	ret = mx_dpb_read(chip, MX_WITNESS, &before);
	if (ret)
		return ret;

	ret = mx_look_while_turned(chip, was_set, &during);
	restored = mx_set_trial(chip, was_set);
	if (ret || restored)
		return ret ? ret : restored;

	chip->unit_address = during == before ? MX_ADDRESS_FOUR_BYTES : MX_ADDRESS_PADDED;

	return 0;
}
