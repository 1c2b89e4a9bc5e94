// SPDX-License-Identifier: GPL-2.0
/*
 * Where do the unit commands want their address? One datasheet says both: in all four
 * bytes, and in the first three. A wrong guess would lock another unit, read back as
 * right, and could be sealed like that. So the driver tries it out on a volatile lock.
 */

#include "../chip.h"

/* Sent as four bytes, these are two units. By their first three, both lie in the lowest. */
#define MX_WITNESS	0
#define MX_TRIAL	SZ_64K

/* Turn the trial's lock round, and look at the witness. The last check shows a reset. */
static int mx_look_while_turned(struct mx_chip *chip, bool was_set, bool *witness)
{
	bool set;
	int ret;

	ret = mx_dpb_write(chip, MX_TRIAL, !was_set);
	if (ret)
		return ret;

	ret = mx_dpb_read(chip, MX_WITNESS, witness);
	if (ret)
		return ret;

	ret = mx_dpb_read(chip, MX_TRIAL, &set);
	if (ret)
		return ret;
	if (set == was_set)
		return mx_fail(chip, -EIO, "the lock at %#x does not change\n", MX_TRIAL);

	return 0;
}

/* A trial that broke off may have left its lock turned round. Put that back. */
int mx_undo_address_trial(struct mx_chip *chip)
{
	enum mx_address_trial trial = chip->protect.trial;

	if (trial != MX_TRIAL_WAS_LOCKED && trial != MX_TRIAL_WAS_OPEN)
		return 0;

	return mx_dpb_write(chip, MX_TRIAL, trial == MX_TRIAL_WAS_LOCKED);
}

/* Settle the layout on a chip that has WPSEL. Its locks end up as they were. */
int mx_learn_unit_address(struct mx_chip *chip)
{
	bool was_set, before, during = false;
	int ret, restored;

	if (!mx_family(chip)->unit_address_unsure || chip->protect.trial == MX_TRIAL_DONE)
		return 0;

	ret = mx_undo_address_trial(chip);
	if (ret)
		return ret;

	ret = mx_dpb_read(chip, MX_TRIAL, &was_set);
	if (ret)
		return ret;
	chip->protect.trial = was_set ? MX_TRIAL_WAS_LOCKED : MX_TRIAL_WAS_OPEN;

	ret = mx_dpb_read(chip, MX_WITNESS, &before);
	if (ret)
		return ret;

	ret = mx_look_while_turned(chip, was_set, &during);
	restored = mx_undo_address_trial(chip);
	if (ret || restored)
		return ret ? ret : restored;

	chip->protect.trial = MX_TRIAL_DONE;
	if (during != before)
		mx_pad_unit_addresses(chip);

	return 0;
}
