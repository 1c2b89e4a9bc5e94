// SPDX-License-Identifier: GPL-2.0
/*
 * Reading what a chip says of itself, while it is not yet known which part it is.
 *
 * A chip hides its SFDP in OTP mode and in 4-byte mode. The datasheets mostly leave that
 * open, but Macronix's models do it. Left in OTP mode, the chip would take the next write into
 * its OTP area. Left in 4-byte mode, it would get another geometry from the stock driver, or
 * no device at all. So a chip that shows no SFDP is told to leave both, and is asked again.
 */

#include "bringup.h"

/* One bad transfer must not cost a known part its full level. */
#define MX_SFDP_TRIES		3
/* Enough to try each of the two remedies twice. */
#define MX_HIDDEN_SFDP_TRIES	5

/* What every Macronix chip above 16 MiB has, whether or not the driver knows the part. */
#define MX_LARGE_CHIP_FEATURES	(MX_HAS_4BYTE | MX_HAS_OTP | MX_HAS_SUSPEND)

/* A chip does not change its address mode while a program or erase runs or is suspended. */
static void mx_resume_blindly(struct mx_chip *chip)
{
	u8 security;

	if (!mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security) &&
	    !(security & MX_SCUR_RESERVED) && security & (MX_SCUR_ESB | MX_SCUR_PSB)) {
		mx_info(chip, "finishing a suspended program or erase\n");
		mx_send(chip, MX_CMD_RESUME);
	}
	mx_wait_while_busy(chip, false, 0xff);
	mx_end_job(chip);
}

/* Leave the two modes in turn. Returns the name of the one that was tried, or NULL. */
static const char *mx_leave_hiding_mode(struct mx_chip *chip, u32 features, unsigned int turn)
{
	if (turn % 2 && features & MX_HAS_4BYTE) {
		if (features & MX_HAS_SUSPEND)
			mx_resume_blindly(chip);
		mx_send(chip, MX_CMD_EXIT_4BYTE);
		return "4-byte";
	}
	if (features & MX_HAS_OTP) {
		mx_send(chip, MX_CMD_EXIT_OTP);
		return "OTP";
	}

	return NULL;
}

/* Read all SFDP tables into chip->identity, and at least as much as a fingerprint needs. */
int mx_read_tables(struct mx_chip *chip)
{
	struct mx_identity *identity = &chip->identity;
	unsigned int len = 0, needed = mx_fingerprint_len(identity->id);
	int ret;

	/* Only the headers tell where the tables of an unknown chip end. */
	while (len < needed) {
		len = needed;
		ret = mx_read_sfdp(chip, len);
		if (ret) {
			memset(identity->sfdp, 0, sizeof(identity->sfdp));
			identity->sfdp_len = 0;
			return ret;
		}
		memcpy(identity->sfdp, chip->bus.buf, len);
		needed = mx_sfdp_len(identity->sfdp);
	}
	identity->sfdp_len = needed;

	return 0;
}

/*
 * mx_read_tables(), with the remedies that a part with @features knows. Returns 0, whether or
 * not the chip has SFDP, or an error if the controller cannot read it.
 */
int mx_get_sfdp(struct mx_chip *chip, u32 features)
{
	const struct mx_identity *identity = &chip->identity;
	unsigned int failed = 0, unmatched = 0, hidden = 0;
	const char *left = NULL;
	int ret = 0;

	if (mx_is_above_16_mib(identity->id))
		features |= MX_LARGE_CHIP_FEATURES;

	while (max(failed, unmatched) < MX_SFDP_TRIES && hidden < MX_HIDDEN_SFDP_TRIES) {
		ret = mx_read_tables(chip);
		if (ret)
			failed++;
		else if (mx_match(identity->id, identity->sfdp))
			break;
		else if (identity->sfdp_len)
			unmatched++;
		else if (++hidden < MX_HIDDEN_SFDP_TRIES)
			left = mx_leave_hiding_mode(chip, features, hidden - 1);
	}

	if (left && identity->sfdp_len)
		mx_info(chip, "found in %s mode\n", left);

	return ret;
}

/*
 * After mx_find() has failed: the stock driver knows some Macronix chips only by their SFDP,
 * and has rejected this one. Returns true if it is such a chip, and now shows its SFDP.
 */
bool mx_uncover_unlisted(struct mx_chip *chip)
{
	return mx_is_macronix(chip->identity.id) && !mx_get_sfdp(chip, 0) && chip->identity.sfdp_len;
}

/* A chip that gives no SFDP may have gone altogether. */
bool mx_still_gives_id(struct mx_chip *chip)
{
	u8 id[MX_ID_LEN];
	int i;

	for (i = 0; i < MX_SFDP_TRIES; i++)
		if (!mx_receive(chip, MX_CMD_READ_ID, 0, id) &&
		    !memcmp(id, chip->identity.id, MX_ID_LEN))
			return true;

	return false;
}

/* Is WPSEL set? The chip is only asked if its tables, or some part with its ID, have the bit. */
bool mx_shows_wpsel(struct mx_chip *chip)
{
	bool may_have = mx_declares_unit_locks(chip->identity.sfdp);
	const struct mx_part *part;
	u8 security;
	int i;

	mx_for_each_candidate(part, chip->identity.id)
		may_have |= !!(part->family->features & MX_HAS_WPSEL);

	/* One glitch must not hide it. An undriven line would set the reserved bit too. */
	for (i = 0; may_have && i < 2; i++)
		if (!mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security) &&
		    (security & (MX_SCUR_WPSEL | MX_SCUR_RESERVED)) == MX_SCUR_WPSEL)
			return true;

	return false;
}
