// SPDX-License-Identifier: GPL-2.0
/*
 * Telling our parts from the others that share their JEDEC IDs.
 *
 * A chip hides its SFDP in OTP mode and in 4-byte mode. Left to the stock entry in
 * the first, it would take the next write into its OTP area. So a chip that shows
 * none is brought out of both and asked again, whichever driver then gets it.
 */

#include "chip.h"

/* One bad transfer must not hand our part to the stock entry, which may send 34h or 35h. */
#define MX_SFDP_TRIES		3
/* The same with each remedy tried twice. */
#define MX_HIDDEN_SFDP_TRIES	5

/* A chip with a suspended program or erase does not change its address mode. */
static void mx_blind_finish_suspended(struct spi_nor *nor)
{
	u8 security;

	if (mx_blind_receive(nor, MX_CMD_READ_SECURITY, &security))
		return;
	if (security & MX_SCUR_RESERVED || !(security & (MX_SCUR_ESB | MX_SCUR_PSB)))
		return;

	dev_info(nor->dev, "finishing a suspended program or erase\n");
	mx_blind_send(nor, MX_CMD_RESUME);
	mx_blind_wait(nor, false);
}

/* Leave the two modes in turn. Returns the name of the one that was tried, or NULL. */
static const char *mx_uncover_sfdp(struct spi_nor *nor, u32 features, unsigned int turn)
{
	if (turn % 2 && features & MX_HAS_4BYTE) {
		if (features & MX_HAS_SUSPEND)
			mx_blind_finish_suspended(nor);
		mx_blind_send(nor, MX_CMD_EXIT_4BYTE);
		return "4-byte";
	}
	if (features & MX_HAS_OTP) {
		mx_blind_send(nor, MX_CMD_EXIT_OTP);
		return "OTP";
	}

	return NULL;
}

static bool mx_still_shows(struct spi_nor *nor, const u8 *id)
{
	u8 now[MX_ID_LEN];
	int i;

	for (i = 0; i < MX_SFDP_TRIES; i++)
		if (!mx_blind_receive(nor, MX_CMD_READ_ID, now) && !memcmp(id, now, MX_ID_LEN))
			return true;

	return false;
}

static void mx_log_stranger(struct spi_nor *nor, const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *nearest = mx_nearest(id, sfdp);
	struct mx_difference first = {};

	mx_compare_sfdp(nearest, sfdp, 0, &first);
	dev_info(nor->dev,
		 "its SFDP is that of no known part (%02Xh is %08x, on %s %08x), using the generic entry\n",
		 first.offset, first.found, nearest->name, first.wanted);
}

/**
 * mx_identify() - find out which part a chip is
 * @nor: the chip
 * @id: its JEDEC ID
 * @part: the result; NULL if it is none of ours
 *
 * Return: 0, or -EIO if the chip has stopped answering.
 */
int mx_identify(struct spi_nor *nor, const u8 *id, const struct mx_part **part)
{
	const __le32 *sfdp = (const __le32 *)nor->bouncebuf;
	u32 features = mx_wanted_features(nor, id);
	unsigned int len = mx_fingerprint_len(id);
	unsigned int failed = 0, hidden = 0;
	const char *left = NULL;
	int ret = 0;

	*part = NULL;
	if (!len)
		return 0;

	while (failed < MX_SFDP_TRIES && hidden < MX_HIDDEN_SFDP_TRIES) {
		ret = mx_blind_read_sfdp(nor, len);
		if (!ret && le32_to_cpu(sfdp[0]) != MX_SFDP_SIGNATURE) {
			if (++hidden < MX_HIDDEN_SFDP_TRIES)
				left = mx_uncover_sfdp(nor, features, hidden - 1);
			continue;
		}

		if (!ret)
			*part = mx_match(id, sfdp);
		if (*part)
			break;
		failed++;
	}

	if (hidden == MX_HIDDEN_SFDP_TRIES) {
		if (!mx_still_shows(nor, id)) {
			dev_err(nor->dev, "the chip does not answer with its ID\n");
			return -EIO;
		}
		dev_info(nor->dev, "the chip has no SFDP, using the generic entry\n");
		return 0;
	}
	if (ret) {
		dev_info(nor->dev, "cannot read SFDP (%d), using the generic entry\n", ret);
		return 0;
	}

	if (left)
		dev_info(nor->dev, "found in %s mode\n", left);
	if (!*part)
		mx_log_stranger(nor, id, sfdp);

	return 0;
}
