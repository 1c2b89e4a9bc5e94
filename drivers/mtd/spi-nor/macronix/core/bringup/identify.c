// SPDX-License-Identifier: GPL-2.0
/* Telling the known parts from the other chips that share their JEDEC IDs, and saying why. */

#include "bringup.h"

/* Note in chip->identity why the chip gets the level that it gets. */
static __printf(2, 3) void mx_set_reason(struct mx_chip *chip, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vscnprintf(chip->identity.reason, sizeof(chip->identity.reason), fmt, args);
	va_end(args);
}

/* List in chip->identity the parts that the chip could be. */
static void mx_list_likely(struct mx_chip *chip)
{
	struct mx_identity *identity = &chip->identity;
	const struct mx_part *part;
	size_t len = 0;

	*identity->likely = '\0';
	mx_for_each_candidate(part, identity->id)
		if (mx_could_be(part, identity->sfdp))
			len += scnprintf(identity->likely + len, sizeof(identity->likely) - len,
					 "%s%s", len ? " " : "", part->name);
}

/* The list of likely parts, joined by "or". The text lasts until the next command. */
static const char *mx_likely_in_words(struct mx_chip *chip)
{
	char *text = (char *)chip->bus.buf;
	const char *name;
	size_t len = 0;

	*text = '\0';
	for (name = chip->identity.likely; *name; name++)
		len += scnprintf(text + len, MX_BUFFER_SIZE - len, *name == ' ' ? " or " : "%c", *name);

	return text;
}

static void mx_explain_no_part(struct mx_chip *chip)
{
	const struct mx_identity *identity = &chip->identity;
	const struct mx_part *match = mx_match(identity->id, identity->sfdp);
	const struct mx_part *nearest = mx_nearest(identity->id, identity->sfdp);
	struct mx_difference first = {};

	if (match && !match->opt_in) {
		mx_leave_at_basic(chip, "spi_nor.macronix_parts does not name this part");
	} else if (match) {
		mx_leave_at_basic(chip,
				  "looks like %s; for locks and OTP, name the part in compatible or spi_nor.macronix_parts",
				  mx_likely_in_words(chip));
	} else if (!mx_next_candidate(identity->id, NULL)) {
		mx_leave_at_basic(chip, "no known part has this JEDEC ID");
	} else if (!mx_has_tables(identity->sfdp)) {
		mx_leave_at_basic(chip, "the chip has no SFDP");
	} else if (nearest) {
		mx_compare_sfdp(nearest, identity->sfdp, MX_EVERY_BIT, &first);
		mx_leave_at_basic(chip, "its SFDP is that of no known part (%02Xh is %08x, on %s %08x)",
				  first.offset, first.found, nearest->name, first.wanted);
	} else {
		mx_leave_at_basic(chip, "no datasheet prints the SFDP of a part with this JEDEC ID");
	}

	if (!match && *identity->likely)
		mx_info(chip, "if its marking says %s, name that part to get locks and OTP\n",
			mx_likely_in_words(chip));
}

/* The stock driver cannot write to a chip that has WPSEL set, so that counts as an opt-in. */
static const struct mx_part *mx_choose_for_wpsel(struct mx_chip *chip)
{
	static const struct mx_wishes all = { .list = "all" };
	const struct mx_identity *identity = &chip->identity;
	const struct mx_part *part = mx_choose_part(&all, identity->id, identity->sfdp);

	if (part && part->opt_in && part->family->features & MX_HAS_WPSEL && mx_shows_wpsel(chip))
		return part;

	return NULL;
}

/* The board names @named, and the chip is of a lot that differs from that part's datasheet. */
static const struct mx_part *mx_adapt_to_lot(struct mx_chip *chip, const struct mx_part *named)
{
	const __le32 *sfdp = chip->identity.sfdp;

	mx_copy_part(&chip->own, named);
	chip->own.part.no_sfdp = !mx_has_tables(sfdp);
	mx_take_slower_times(&chip->own.part, &chip->own.family, sfdp);

	return &chip->own.part;
}

static const struct mx_part *mx_decide(struct mx_chip *chip, const struct mx_wishes *wishes)
{
	struct mx_identity *identity = &chip->identity;
	const struct mx_part *part;

	part = mx_choose_part(wishes, identity->id, identity->sfdp);
	if (part && part->ambiguous) {
		mx_set_reason(chip, "it could be %s; until one is named, only what suits all is used",
			      mx_likely_in_words(chip));
		mx_info(chip, "%s\n", identity->reason);
		return part;
	}
	if (part) {
		mx_set_reason(chip, part->sfdp ? "its SFDP is that of this part" :
						 "the board names this part");
		return part;
	}

	part = mx_choose_named_lot(wishes, identity->id, identity->sfdp);
	if (part) {
		mx_set_reason(chip, "the board names this part, whose datasheet prints other SFDP");
		mx_info(chip, "%s\n", identity->reason);
		return mx_adapt_to_lot(chip, part);
	}

	part = mx_choose_for_wpsel(chip);
	if (part)
		mx_set_reason(chip, "WPSEL is set, so the stock driver could not write the chip");
	else
		mx_explain_no_part(chip);

	return part;
}

/**
 * mx_identify() - find out which part to drive a chip as
 * @chip: the chip
 * @id: its JEDEC ID, which is one of Macronix's
 * @wishes: what the board asks for
 * @part: the result, or NULL for the basic level. chip->identity says why.
 *
 * Return: 0, or -EIO if the chip has stopped answering.
 */
int mx_identify(struct mx_chip *chip, const u8 *id, const struct mx_wishes *wishes,
		const struct mx_part **part)
{
	struct mx_identity *identity = &chip->identity;
	int ret;

	*part = NULL;
	memcpy(identity->id, id, MX_ID_LEN);
	mx_report_unknown_names(chip, wishes);

	ret = mx_get_sfdp(chip, mx_wanted_features(wishes, id));
	if (ret) {
		mx_leave_at_basic(chip, "cannot read SFDP (%d)", ret);
		return 0;
	}
	if (!identity->sfdp_len && !mx_still_gives_id(chip))
		return mx_fail(chip, -EIO, "the chip does not answer with its ID\n");

	mx_list_likely(chip);
	*part = mx_decide(chip, wishes);
	if (*part && !(*part)->ambiguous)
		strscpy(identity->likely, (*part)->name, sizeof(identity->likely));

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
	if (!mx_is_macronix(id))
		return -ENODEV;

	return mx_wants_stock(wishes) ? 0 : mx_identify(chip, id, wishes, part);
}
