// SPDX-License-Identifier: GPL-2.0
/*
 * Finding out how the unit lock commands take their address.
 *
 * The datasheet of MX25L12835F (rev. 1.1) says both: its figures show four address bytes, and
 * the notes under them say three and a dummy byte. With a wrong guess the driver would lock
 * another unit, read that back as right, and might seal it for good. So the driver tries the
 * layout out on a volatile lock.
 */

#include "../chip.h"

/*
 * If the chip takes all four bytes, these addresses are two different units. If it takes only
 * the first three, both fall in the lowest unit.
 */
#define MX_WITNESS	0
#define MX_TRIAL	SZ_64K

/*
 * Invert the trial unit's DPB, and read the witness unit's. The final read would show a reset in
 * between.
 */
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

/* A trial that has failed half-way may have left its DPB inverted. Put the DPB back. */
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
