// SPDX-License-Identifier: GPL-2.0
/*
 * Is the observed board the wanted one? "mxnor verify" is this comparison alone, and every
 * command that changes a chip succeeds only if a fresh observation passes it.
 */

#include "plan.h"

struct comparison {
	const struct wanted *wanted;
	const struct observed *seen;
	struct checks checks;
};

static void report(struct comparison *c, const char *name, const char *problem)
{
	*APPEND(c->checks.check, c->checks.count) = (struct check){ name, problem };
}

static void report_on(struct comparison *c, const struct entry *entry, const char *name,
		      const char *problem)
{
	report(c, entry->where ? format_text("%s %s", name, entry->name) : name, problem);
}

static const char *compare_protection(const struct comparison *c, const struct entry *entry)
{
	const struct observed *seen = c->seen;
	struct mx_range range = entry->range;
	bool wpsel = has_state(seen, MXNOR_STATE_WPSEL), spb = entry->protection == PROTECT_SPB;
	/* A command that changes the chip leaves volatile locks as it found them. */
	u8 bits = wpsel && c->wanted->purpose != TO_VERIFY ? MAP_SPB : MAP_PROTECTION;
	u32 bytes;

	if (entry->protection == PROTECT_NONE) {
		bytes = map_bytes_with(seen->board.map, range, bits);
		if (bytes)
			return format_text("0x%x bytes are protected; see 'mxnor map'", bytes);
		return mx_overlaps(range, bp_level_of(seen, seen->board.map)) ?
		       "it lies within the BP level, so it is open only until the next boot" : NULL;
	}
	if (spb && !(seen->hw->features & MXNOR_FEATURE_SPB))
		return format_text("%s has no SPBs; add --seal=none to check the rest",
				   seen->hw->name);

	bytes = spb || !wpsel ? map_bytes_with(seen->board.map, range, spb ? MAP_SPB : MAP_LOCKED) :
				0;
	if (bytes == range.len)
		return NULL;

	return format_text("0x%x of 0x%x bytes have no %s", range.len - bytes, range.len,
			   spb ? "SPB" : "BP lock");
}

static const char *compare_seal(const struct observed *seen, enum seal seal)
{
	bool frozen = has_state(seen, MXNOR_STATE_FROZEN);

	if (has_state(seen, MXNOR_STATE_FROZEN_FOREVER))
		return seal == SEAL_PASSWORD ? "for good, and not by a password" : NULL;
	if (!has_state(seen, MXNOR_STATE_PASSWORD_MODE))
		return frozen ? "only until a reset, which root can cause" :
				"the chip is not sealed; if it need not be, add --seal=none";
	if (seal == SEAL_FOREVER)
		return "by a password, and not for good";

	return frozen ? NULL : "the password has been given; run 'mxnor freeze'";
}

/* Returns what is wrong, or NULL. */
const char *compare_contents(const struct hardware *hw, const struct entry *entry,
			     const struct survey *survey)
{
	struct mx_range span = entry_span(entry);
	struct mx_range first = mx_intersection(span, RANGE(survey->first_difference, SECTOR));

	if (!survey->n_differing)
		return NULL;
	if (!survey->contents_differ)
		return format_text("there is data after it, in " RANGE_FORMAT "; %s", first.start,
				   first.len, "if that is meant, add --keep-rest");
	if (entry->contents == CONTENTS_DIGEST)
		return survey->blank ? "the flash is blank" : "the flash has another SHA-256";

	return format_text("%u of %u erase blocks differ, the first in " RANGE_FORMAT,
			   survey->n_differing, count_blocks(hw, span), first.start, first.len);
}

static void compare_entries(struct comparison *c)
{
	const struct wanted *wanted = c->wanted;

	for_each(entry, wanted->entries, wanted->n_entries)
		if (entry->protection != PROTECT_AS_IS && wanted->purpose != TO_SET)
			report_on(c, entry,
				  entry->protection == PROTECT_NONE ? "open" : "protected",
				  compare_protection(c, entry));
	if (wanted->seal != SEAL_NONE)
		report(c, "frozen", compare_seal(c->seen, wanted->seal));

	for_each(entry, wanted->entries, wanted->n_entries)
		if (entry->contents != CONTENTS_ANY && !holds_own_data(wanted, c->seen, entry))
			report_on(c, entry, "image",
				  compare_contents(c->seen->hw, entry,
						   survey_of(wanted, c->seen, entry)));
}

static void compare_otp(struct comparison *c)
{
	for_each(field, c->wanted->fields, c->wanted->n_fields)
		report(c, field->name, field_compare(field, c->seen->otp) == FIELD_SAME ? NULL :
		       format_text("the chip holds '%s'", field_text(field, c->seen->otp)));

	if (c->wanted->named_state & MXNOR_STATE_OTP_LOCKED)
		report(c, "otp-lock", has_state(c->seen, MXNOR_STATE_OTP_LOCKED) ? NULL :
		       "the OTP area is not locked");
}

/* Every SPB counts. Other programs may lock and unlock meanwhile, so only named locks do. */
static const char *compare_maps(const struct comparison *c)
{
	const u8 *wanted = c->wanted->board.map, *seen = c->seen->board.map;

	for (u32 i = 0; i < c->seen->hw->size / SECTOR; i++)
		if ((wanted[i] ^ seen[i]) & (wanted[i] & MAP_NAMED_LOCK ? MAP_PROTECTION : MAP_SPB))
			return format_text("it differs from %s on; see 'mxnor map'",
					   describe_range(c->seen->hw, RANGE(i * SECTOR, SECTOR)));

	return NULL;
}

static void compare_settings(struct comparison *c)
{
	const struct board *wanted = &c->wanted->board, *seen = &c->seen->board;

	report(c, "protection", compare_maps(c));
	report(c, "settings", (wanted->state ^ seen->state) & c->wanted->named_state ||
			      wanted->fast_boot != seen->fast_boot ?
			      "the chip has not taken one; see 'mxnor info'" : NULL);
}

/* What "mxnor verify" asks of every board. */
static void check_health(struct comparison *c)
{
	const struct observed *seen = c->seen;
	const struct unfinished *cut = &seen->cut;
	struct mx_range owed = cut->n_torn ? cut->torn[0] : RANGE(0, 0);

	for (u32 i = 0; cut->exists && !owed.len && i < seen->hw->size / SECTOR; i++)
		if (cut->map[i] & ~seen->board.map[i])
			owed = RANGE(i * SECTOR, SECTOR);
	if (owed.len)
		report(c, "update",
		       format_text("one was cut short, and %s %s; run it again",
				   describe_range(seen->hw, owed),
				   cut->n_torn ? "may be torn" : "lacks its protection"));

	if (seen->hw->features & MXNOR_FEATURE_FAST_BOOT &&
	    !(c->wanted->permits & PERMIT_FAST_BOOT))
		report(c, "fast-boot", seen->board.fast_boot & MXNOR_FAST_BOOT_OFF ? NULL :
		       "it is on; run 'mxnor fast-boot-erase', or add --allow-fast-boot");
}

struct checks compare_boards(const struct wanted *wanted, const struct observed *seen)
{
	struct comparison c = { wanted, seen };

	compare_entries(&c);
	if (wanted->purpose == TO_VERIFY || wanted->purpose == TO_PROVISION)
		compare_otp(&c);
	if (wanted->purpose == TO_VERIFY)
		check_health(&c);
	else
		compare_settings(&c);

	return c.checks;
}
