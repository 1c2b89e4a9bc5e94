// SPDX-License-Identifier: GPL-2.0
/*
 * Entering and leaving OTP mode, and checking that the chip has obeyed.
 *
 * In OTP mode the ordinary read and program commands reach the OTP area instead of the array
 * (MX25L51245G rev. 1.6, 9-34). If the chip misses the entry, OTP data lands in the boot sector.
 * If it misses the exit, the next write is burnt into the OTP area.
 *
 * No register shows the mode, so the driver looks for other signs. Macronix's models hide SFDP
 * in OTP mode. On a chip that does not, the contents of the lowest addresses change. If such a
 * chip is blank there is no sign, and the driver refuses to write. Each command is also sent
 * twice, so that one miss does no harm.
 */

#include "../chip.h"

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
	int ret = mx_read_sfdp(chip, sizeof(__le32));

	*found = mx_has_signature((const __le32 *)chip->bus.buf);

	return ret;
}

/*
 * Does the chip show its SFDP signature? A missing signature counts only if it is missing both
 * before and after the chip has given its ID. A part without SFDP is not asked, and counts as
 * always showing it.
 */
static int mx_shows_sfdp(struct mx_chip *chip, bool *shows)
{
	int ret;

	*shows = true;
	if (chip->part->no_sfdp)
		return 0;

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

/* FNV-1a. Two stretches that differ in one byte never have the same hash. */
static u32 mx_hash(const u8 *data, u32 len)
{
	u32 i, hash = 0x811c9dc5;

	for (i = 0; i < len; i++)
		hash = (hash ^ data[i]) * 0x01000193;

	return hash;
}

/*
 * Hash the @nth stretch of addresses that is as long as the OTP area. Clears @blank if the
 * stretch holds any data.
 */
static int mx_hash_window(struct mx_chip *chip, unsigned int nth, u32 *hash, bool *blank)
{
	u32 len = mx_otp_size(chip->part);
	int ret;

	ret = mx_read_twice(chip, &chip->modes.reads.one_wire.op,
			    (struct mx_range){ nth * len, len });
	if (ret)
		return ret;

	*hash = mx_hash(chip->scratch, len);
	if (memchr_inv(chip->scratch, 0xff, len))
		*blank = false;

	/* A silent chip would have passed that comparison too. */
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
	struct mx_otp *otp = &chip->otp;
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

/*
 * Enter OTP mode. Whatever the result, the chip is marked for a recovery, which is what leaves
 * the mode again at the end of the request.
 */
int mx_otp_enter(struct mx_chip *chip)
{
	int ret;

	mx_need_recovery(chip);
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
	if (!*shows || chip->otp.sign != MX_OTP_BY_CONTENTS)
		return 0;

	/* After a reset, the contents cannot be compared until the modes are back. */
	ret = mx_check_modes(chip);
	if (ret)
		return ret == -EAGAIN ? 0 : ret;

	ret = mx_hash_window(chip, 1, &far, &blank);
	if (ret)
		return ret;
	*shows = far == chip->otp.array.far;

	return 0;
}

/* For any chip that is not busy, whether or not it is in OTP mode. */
int mx_otp_exit(struct mx_chip *chip)
{
	return mx_send_twice(chip, MX_CMD_EXIT_OTP);
}

/*
 * Check that the chip has left OTP mode. It must have left 4-byte mode first, which hides SFDP
 * as well.
 */
int mx_otp_check_exit(struct mx_chip *chip)
{
	bool left;
	int ret;

	ret = mx_shows_array(chip, &left);
	if (ret)
		return ret;
	if (!left)
		return mx_fail(chip, -EIO, "the chip does not leave OTP mode\n");

	chip->otp.sign = MX_OTP_NOT_ENTERED;

	return 0;
}
