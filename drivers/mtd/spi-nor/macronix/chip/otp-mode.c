// SPDX-License-Identifier: GPL-2.0
/*
 * Entering and leaving OTP mode, with proof.
 *
 * In that mode the ordinary commands reach the OTP area instead of the array. A
 * missed entry would put OTP data into the boot sector, and a missed exit would
 * burn the next write into the OTP area. No register shows the mode, so the driver
 * goes by what the chip shows: Macronix's models hide SFDP in it, and a chip that
 * does not is told by its contents. Each command is sent twice, which is all that
 * can be done for a blank chip of the second kind.
 */

#include <linux/jhash.h>

#include "chip.h"

static int mx_send_twice(struct mx_chip *chip, enum mx_cmd cmd)
{
	int ret;

	ret = mx_send(chip, cmd);
	if (ret)
		return ret;

	return mx_send(chip, cmd);
}

static int mx_read_signature(struct mx_chip *chip, bool *found)
{
	__le32 signature = 0;
	int ret = mx_receive(chip, MX_CMD_READ_SFDP, 0, &signature);

	*found = le32_to_cpu(signature) == MX_SFDP_SIGNATURE;

	return ret;
}

/*
 * Hidden SFDP reads as whatever the undriven line does, and not always the same.
 * It counts as hidden if it is missing both before and after an answer of the chip.
 */
static int mx_shows_sfdp(struct mx_chip *chip, bool *shows)
{
	int ret;

	ret = mx_read_signature(chip, shows);
	if (ret)
		return ret;
	if (*shows)
		return 0;

	ret = mx_check_answers(chip);
	if (ret)
		return ret;

	return mx_read_signature(chip, shows);
}

/* Hash the @nth stretch that is as long as the OTP area. Clears @blank unless it is. */
static int mx_hash_window(struct mx_chip *chip, unsigned int nth, u32 *hash, bool *blank)
{
	u32 len = mx_otp_size(chip->plan.part);
	int ret;

	ret = mx_read_twice(chip, &chip->plan.reads.one_wire, (struct mx_range){ nth * len, len });
	if (ret)
		return ret;

	*hash = jhash(chip->scratch, len, 0);
	if (memchr_inv(chip->scratch, 0xff, len))
		*blank = false;

	/* Silence reads the same twice as well. */
	return mx_check_answers(chip);
}

static int mx_take_view(struct mx_chip *chip, struct mx_view *view, bool *blank)
{
	int ret;

	*blank = true;
	ret = mx_hash_window(chip, 0, &view->near, blank);
	if (ret)
		return ret;

	return mx_hash_window(chip, 1, &view->far, blank);
}

static bool mx_is_the_array(const struct mx_chip *chip, struct mx_view view)
{
	return view.near == chip->otp.array.near && view.far == chip->otp.array.far;
}

static int mx_fail_not_in_otp(struct mx_chip *chip)
{
	return mx_fail(chip, -EIO, "the chip is not in OTP mode: it missed B1h, or was reset\n");
}

/* For a chip that has not been seen to hide SFDP: find out what shows the mode. */
static int mx_enter_and_find_sign(struct mx_chip *chip)
{
	struct mx_otp_mode *otp = &chip->otp;
	bool blank, shows_sfdp;
	struct mx_view view;
	int ret;

	ret = mx_take_view(chip, &otp->array, &blank);
	if (ret)
		return ret;

	otp->sign = MX_OTP_BY_CONTENTS;
	ret = mx_send_twice(chip, MX_CMD_ENTER_OTP);
	if (ret)
		return ret;

	ret = mx_shows_sfdp(chip, &shows_sfdp);
	if (ret)
		return ret;
	if (!shows_sfdp) {
		otp->sign = MX_OTP_BY_SFDP;
		otp->hides_sfdp = true;
		return 0;
	}

	ret = mx_take_view(chip, &view, &blank);
	if (ret)
		return ret;
	if (!mx_is_the_array(chip, view))
		return 0;
	if (!blank)
		return mx_fail_not_in_otp(chip);

	otp->sign = MX_OTP_NO_SIGN;

	return 0;
}

/* Whatever the result, a repair must follow, which calls mx_otp_exit(). */
int mx_otp_enter(struct mx_chip *chip)
{
	int ret;

	mx_set_state(chip, MX_IN_OTP);
	if (!chip->otp.hides_sfdp)
		return mx_enter_and_find_sign(chip);

	chip->otp.sign = MX_OTP_BY_SFDP;
	ret = mx_send_twice(chip, MX_CMD_ENTER_OTP);
	if (ret)
		return ret;

	return mx_otp_confirm(chip);
}

/* Make sure that the chip is still in OTP mode, which a reset ends. */
int mx_otp_confirm(struct mx_chip *chip)
{
	struct mx_view view;
	bool shows, blank;
	int ret;

	switch (chip->otp.sign) {
	case MX_OTP_BY_SFDP:
		ret = mx_shows_sfdp(chip, &shows);
		if (ret)
			return ret;
		return shows ? mx_fail_not_in_otp(chip) : 0;
	case MX_OTP_BY_CONTENTS:
		ret = mx_take_view(chip, &view, &blank);
		if (ret)
			return ret;
		if (mx_is_the_array(chip, view))
			return mx_fail_not_in_otp(chip);
		/* With the wrong dummy cycles, the array would look different too. */
		return mx_check_modes(chip);
	default:
		return mx_send_twice(chip, MX_CMD_ENTER_OTP);
	}
}

static int mx_shows_array(struct mx_chip *chip, bool *shows)
{
	bool blank;
	u32 far;
	int ret;

	ret = mx_shows_sfdp(chip, shows);
	if (ret)
		return ret;
	if (!*shows || chip->otp.sign == MX_OTP_BY_SFDP)
		return 0;

	/* After a reset, the contents cannot be compared until the modes are back. */
	ret = mx_watch_modes(chip);
	if (ret)
		return ret;
	if (chip->lost & MX_LOST_MODES)
		return 0;

	ret = mx_hash_window(chip, 1, &far, &blank);
	if (ret)
		return ret;
	*shows = far == chip->otp.array.far;

	return 0;
}

/* For any chip that is not busy, whether or not it is in OTP mode. */
int mx_otp_exit(struct mx_chip *chip)
{
	bool left;
	int ret;

	ret = mx_send_twice(chip, MX_CMD_EXIT_OTP);
	if (ret)
		return ret;
	if (chip->otp.sign == MX_OTP_NOT_ENTERED)
		return 0;

	ret = mx_shows_array(chip, &left);
	if (ret)
		return ret;
	if (!left)
		return mx_fail(chip, -EIO, "the chip does not leave OTP mode\n");

	chip->otp.sign = MX_OTP_NOT_ENTERED;

	return 0;
}

/* After a write for which there was no sign of the mode: is the array as it was? */
int mx_otp_check_array(struct mx_chip *chip)
{
	struct mx_view view;
	bool blank;
	int ret;

	ret = mx_take_view(chip, &view, &blank);
	if (ret)
		return ret;
	if (!mx_is_the_array(chip, view))
		return mx_fail(chip, -EIO, "an OTP write went to the array, which was blank\n");

	return 0;
}
