// SPDX-License-Identifier: GPL-2.0
/* Does the request make sense on this chip? These checks need no look at the array. */

#include "checks.h"

void part_is_right(const struct trial *t)
{
	const char *named = t->wanted->part;

	if (named && !is_same_part(t->hw->name, named))
		stop_context(t->wanted->part_where);
	else
		named = t->wanted->confirmed_part;
	if (named && !is_same_part(t->hw->name, named))
		REFUSE(EXIT_USAGE, "the chip is %s, not %s; check the board and the device",
		       t->hw->name, named);
}

void seal_can_be_checked(const struct trial *t)
{
	if (t->hw->basic && t->wanted->seal != SEAL_NONE)
		REFUSE(EXIT_UNSUPPORTED,
		       "%s is at the basic level, where a seal cannot be checked; add --seal=none to check the image alone, or see 'mxnor identify' for the full level",
		       t->hw->device);
}

void entry_stands_alone(const struct trial *t)
{
	for (const struct entry *other = t->wanted->entries; other < t->entry; other++)
		if (mx_overlaps(t->entry->range, other->range))
			REFUSE(EXIT_USAGE, "%s overlaps %s, of %s", t->entry->name, other->name,
			       other->where ?: "the command line");
}

void entry_is_whole_units(const struct trial *t)
{
	struct mx_range range = t->entry->range;

	if (t->entry->protection == PROTECT_SPB && !is_for(t, TO_VERIFY) &&
	    !mx_same_range(touched_units(t->hw, range), range))
		REFUSE(EXIT_USAGE, "%s is not whole protection units; those are %s",
		       t->entry->name, WHERE(touched_units(t->hw, range)));
	if ((t->entry->protection == PROTECT_LOCK || is_for(t, TO_SET)) &&
	    !mx_is_whole_sectors(range))
		REFUSE(EXIT_USAGE, "%s is not whole sectors, of 4 KiB", WHERE(range));
}

void named_spbs_are_whole_units(const struct trial *t)
{
	for_each_run(run, t->wanted->board.map, whole_chip(t->hw), MAP_NAMED_SPB, MAP_NAMED_SPB)
		if (!mx_same_range(touched_units(t->hw, run), run))
			REFUSE(EXIT_USAGE, "%s is not whole protection units; those are %s",
			       WHERE(run), WHERE(touched_units(t->hw, run)));
}

void field_fits(const struct trial *t)
{
	const struct field *field = t->field;

	if (!t->hw->otp_size)
		REFUSE(EXIT_UNSUPPORTED, "%s on this board has no OTP area", t->hw->name);
	if (!field->value && is_for(t, TO_PROVISION))
		REFUSE(EXIT_USAGE, "%s has no value; give --%s%s=", field->name,
		       field->type == FIELD_SERIAL ? "" : "set ", field->name);
	if (mx_end(field->range) > t->hw->otp_size)
		REFUSE(EXIT_USAGE, "%s goes beyond the OTP area, which has %u bytes", field->name,
		       t->hw->otp_size);

	for (const struct field *other = t->wanted->fields; other < field; other++) {
		if (mx_overlaps(field->range, other->range))
			REFUSE(EXIT_USAGE, "%s overlaps %s, of %s", field->name, other->name,
			       other->where);
		if (field->type == FIELD_MAC && other->type == FIELD_MAC && field->value &&
		    other->value && !memcmp(field->bytes, other->bytes, MAC_LENGTH))
			REFUSE(EXIT_USAGE, "%s is the same address as %s", field->name,
			       other->name);
	}
}
