// SPDX-License-Identifier: GPL-2.0
/*
 * Telling our parts from the others that share their JEDEC IDs.
 *
 * A chip hides its SFDP in OTP mode and in 4-byte mode. Left to the stock entry in
 * the first, it would take the next write into its OTP area. So a chip that shows
 * none is brought out of both and asked again, whichever driver then gets it.
 */

#include "bringup.h"

/* One bad transfer must not hand our part to the stock entry, which may send 34h or 35h. */
#define MX_SFDP_TRIES		3
/* The same with each remedy tried twice. */
#define MX_HIDDEN_SFDP_TRIES	5

/* A chip with a suspended or running program or erase does not change its address mode. */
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
static const char *mx_uncover_sfdp(struct mx_chip *chip, u32 features, unsigned int turn)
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

static bool mx_still_shows(struct mx_chip *chip, const u8 *id)
{
	u8 now[MX_ID_LEN];
	int i;

	for (i = 0; i < MX_SFDP_TRIES; i++)
		if (!mx_receive(chip, MX_CMD_READ_ID, 0, now) && !memcmp(id, now, MX_ID_LEN))
			return true;

	return false;
}

/*
 * Get the chip's SFDP into @sfdp, with the remedies that a part with @features knows.
 * Returns 0, whether or not it has any, or an error if the controller cannot read it.
 */
static int mx_get_sfdp(struct mx_chip *chip, const u8 *id, u32 features, __le32 *sfdp)
{
	unsigned int len = mx_fingerprint_len(id), failed = 0, unknown = 0, hidden = 0;
	const char *left = NULL;
	int ret = 0;

	while (max(failed, unknown) < MX_SFDP_TRIES && hidden < MX_HIDDEN_SFDP_TRIES) {
		ret = mx_read_sfdp(chip, len);
		memcpy(sfdp, chip->bus.buf, len);
		if (ret)
			failed++;
		else if (mx_match(id, sfdp))
			break;
		else if (mx_has_signature(sfdp))
			unknown++;
		else if (++hidden < MX_HIDDEN_SFDP_TRIES)
			left = mx_uncover_sfdp(chip, features, hidden - 1);
	}

	if (!ret && left && mx_has_signature(sfdp))
		mx_info(chip, "found in %s mode\n", left);

	return ret;
}

/* Does the chip have WPSEL set? That is only asked if some part with @id has the bit. */
static bool mx_shows_wpsel(struct mx_chip *chip, const u8 *id)
{
	const struct mx_part *part;
	u32 features = 0;
	u8 security;
	int i;

	mx_for_each_candidate(part, id)
		features |= part->family->features;

	/* One glitch must not hide it. An undriven line would set the reserved bit too. */
	for (i = 0; features & MX_HAS_WPSEL && i < 2; i++)
		if (!mx_receive(chip, MX_CMD_READ_SECURITY, 0, &security) &&
		    (security & (MX_SCUR_WPSEL | MX_SCUR_RESERVED)) == MX_SCUR_WPSEL)
			return true;

	return false;
}

/* The names of all parts that the chip could be, joined by "or". Returns their length. */
static size_t mx_list_fitting(const u8 *id, const __le32 *sfdp, char *text, size_t size)
{
	const struct mx_part *part;
	size_t len = 0;

	mx_for_each_candidate(part, id)
		if (!part->stand_in && mx_fits(part, sfdp))
			len += scnprintf(text + len, size - len, "%s%s", len ? " or " : "",
					 part->name);

	return len;
}

static void mx_log_not_taken(struct mx_chip *chip, const u8 *id, const __le32 *sfdp)
{
	const struct mx_part *part = mx_match(id, sfdp), *nearest = mx_nearest(id, sfdp);
	char *names = (char *)chip->bus.buf;
	struct mx_difference first = {};

	if (part && !part->opt_in) {
		mx_info(chip,
			"spi_nor.macronix_parts does not name this part, using the generic entry\n");
		return;
	}

	if (!mx_has_signature(sfdp)) {
		mx_info(chip, "the chip has no SFDP, using the generic entry\n");
	} else if (!part && nearest) {
		mx_compare_sfdp(nearest, sfdp, 0, &first);
		mx_info(chip,
			"its SFDP is that of no known part (%02Xh is %08x, on %s %08x), using the generic entry\n",
			first.offset, first.found, nearest->name, first.wanted);
	}

	if (!mx_list_fitting(id, sfdp, names, MX_BUFFER_SIZE))
		return;
	if (part)
		mx_info(chip,
			"looks like %s; for locks and OTP, name the part in compatible or spi_nor.macronix_parts, using the generic entry\n",
			names);
	else
		mx_info(chip, "if its marking says %s, name that part to get locks and OTP\n", names);
}

/**
 * mx_identify() - find out which part to drive a chip as
 * @chip: the chip
 * @id: its JEDEC ID
 * @wishes: what the board asks for
 * @part: the result; NULL for none, and the log then says why if the ID is one of ours
 *
 * Return: 0, or -EIO if the chip has stopped answering.
 */
int mx_identify(struct mx_chip *chip, const u8 *id, const struct mx_wishes *wishes,
		const struct mx_part **part)
{
	static const struct mx_wishes any = { .list = "all" };
	__le32 sfdp[MX_FINGERPRINT_MAX / sizeof(__le32)];
	char *names = (char *)chip->bus.buf;
	const struct mx_part *found;
	int ret;

	*part = NULL;
	if (!mx_next_candidate(id, NULL))
		return 0;

	ret = mx_get_sfdp(chip, id, mx_wanted_features(wishes, id), sfdp);
	if (ret) {
		mx_info(chip, "cannot read SFDP (%d), using the generic entry\n", ret);
		return 0;
	}
	if (!mx_has_signature(sfdp) && !mx_still_shows(chip, id))
		return mx_fail(chip, -EIO, "the chip does not answer with its ID\n");

	*part = mx_choose_part(wishes, id, sfdp);
	if (!*part) {
		/* The stock entry cannot write to such a chip, so that counts as an opt-in. */
		found = mx_choose_part(&any, id, sfdp);
		if (found && found->opt_in && found->family->features & MX_HAS_WPSEL &&
		    mx_shows_wpsel(chip, id))
			*part = found;
	}

	if (!*part)
		mx_log_not_taken(chip, id, sfdp);
	else if ((*part)->stand_in && mx_list_fitting(id, sfdp, names, MX_BUFFER_SIZE))
		mx_info(chip, "it could be %s; until one is named, only what suits all is used\n",
			names);

	return 0;
}

/**
 * mx_find_part() - read the chip's ID, waking the chip if need be, and identify it
 * @chip: the chip, fresh from mx_init()
 * @wishes: what the board asks for
 * @reset_pulsed: the chip has just been reset, and may need a second to answer
 * @id: set to its JEDEC ID
 * @part: as for mx_identify()
 *
 * These are the steps that Linux takes through the SPI NOR core's hooks.
 *
 * Return: 0, -ENODEV if no Macronix chip answers, or -EIO.
 */
int mx_find_part(struct mx_chip *chip, const struct mx_wishes *wishes, bool reset_pulsed, u8 *id,
		 const struct mx_part **part)
{
	int ret = mx_receive(chip, MX_CMD_READ_ID, 0, id);

	*part = NULL;
	if (!ret && !mx_next_candidate(id, NULL) && mx_find(chip, reset_pulsed))
		ret = mx_receive(chip, MX_CMD_READ_ID, 0, id);
	if (ret)
		return ret;
	/* A stuck bus gives one byte over and over. */
	if (id[0] != MX_MAKER_ID || !memchr_inv(id, id[0], MX_ID_LEN))
		return -ENODEV;

	return mx_wants_any_part(wishes) ? mx_identify(chip, id, wishes, part) : 0;
}

/* Is it sure that a chip with @id and WPSEL set knows the command that opens all units? */
static bool mx_knows_gang_unlock(struct mx_chip *chip, const u8 *id)
{
	const struct mx_part *part;
	bool all = true;

	mx_for_each_candidate(part, id)
		all &= !!(part->family->features & MX_HAS_WPSEL);
	if (all)
		return true;

	if (mx_read_sfdp(chip, mx_fingerprint_len(id)))
		return false;
	part = mx_match(id, (const __le32 *)chip->bus.buf);

	return part && part->family->features & MX_HAS_WPSEL;
}

/*
 * For a chip that the stock entry gets, fresh from mx_init(). With WPSEL set it starts up
 * locked, and the stock driver would lose every write without noticing. So open its volatile
 * locks. Returns true if WPSEL is set: SPBs or a reset can then still make it refuse a write.
 */
bool mx_open_for_stock(struct mx_chip *chip, const u8 *id)
{
	if (!mx_shows_wpsel(chip, id))
		return false;

	mx_info(chip, "WPSEL is set: writes are read back, as the chip may refuse them\n");
	if (mx_knows_gang_unlock(chip, id) && mx_can_send(chip, &mx_commands[MX_CMD_CLEAR_ALL_DPBS])) {
		mx_send(chip, MX_CMD_WRITE_ENABLE);
		mx_send(chip, MX_CMD_CLEAR_ALL_DPBS);
		mx_wait_while_busy(chip, false, 0xff);
		mx_send(chip, MX_CMD_WRITE_DISABLE);
	}

	return true;
}
