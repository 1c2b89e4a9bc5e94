// SPDX-License-Identifier: GPL-2.0
/* Telling our parts from the others that share their JEDEC IDs. */

#include "chip.h"

#define MX_SFDP_SIGNATURE	0x50444653
/*
 * One bad transfer must not hand our part to the stock entry, which may send it
 * 34h or 35h. The third try covers a fault in the second after OTP mode ended.
 */
#define MX_SFDP_TRIES		3

static bool mx_otp_may_hide_sfdp(const u8 *id)
{
	const struct mx_part *part;

	mx_for_each_candidate(part, id)
		if (part->family->otp.hides_sfdp)
			return true;

	return false;
}

/*
 * The part that the chip with @id is, or NULL. Another chip hears nothing but
 * 5Ah and, if it has the ID of a part that hides SFDP in OTP mode and shows
 * none, C1h.
 */
const struct mx_part *mx_identify(struct spi_nor *nor, const u8 *id)
{
	const __le32 *sfdp = (const __le32 *)nor->bouncebuf;
	unsigned int len = mx_fingerprint_len(id);
	const struct mx_part *part;
	bool left_otp = false;
	int i, ret = 0;

	if (!len)
		return NULL;

	for (i = 0; i < MX_SFDP_TRIES; i++) {
		ret = mx_blind_read_sfdp(nor, len);
		if (ret)
			continue;

		part = mx_match(id, sfdp);
		if (part) {
			if (left_otp)
				dev_info(nor->dev, "found in OTP mode\n");
			return part;
		}
		if (!left_otp && le32_to_cpu(sfdp[0]) != MX_SFDP_SIGNATURE &&
		    mx_otp_may_hide_sfdp(id))
			left_otp = !mx_blind_send(nor, MX_CMD_EXIT_OTP);
	}
	if (ret)
		dev_info(nor->dev, "cannot read SFDP (%d), using the generic entry\n", ret);

	return NULL;
}
