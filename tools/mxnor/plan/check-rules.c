// SPDX-License-Identifier: GPL-2.0
/* The checks behind rules 1 to 6 of Documentation/rules.md. */

#include "checks.h"

/* Rule 1: only known contents are sealed. */

static void kind_is_an_image(const struct trial *t, const struct kind *kind, const char *what)
{
	bool boots = map_bytes_with(t->wanted->board.map, t->entry->range, MAP_SPB) ||
		     t->entry->protection == PROTECT_LOCK;
	const char *way_out = "to take it just as it is, use --raw, or 'raw' in a board file";

	if (t->entry->raw || is_for(t, TO_VERIFY))
		return;
	if (kind->name && (boots || !kind->only_for_boot))
		REFUSE(EXIT_USAGE, "%s is %s; %s", what, kind->name, way_out);
	if (kind->ubi_erase_size && kind->ubi_erase_size != t->hw->erase_size &&
	    !t->hw->erase_size_unknown)
		REFUSE(EXIT_USAGE,
		       "%s is a UBI image for erase blocks of %u KiB, and %s has %u KiB; make it for that size, or see macronix,block-erasesize; %s",
		       what, kind->ubi_erase_size / 1024, t->entry->name, t->hw->erase_size / 1024,
		       way_out);
}

void file_is_an_image(const struct trial *t)
{
	if (t->entry->contents == CONTENTS_IMAGE)
		kind_is_an_image(t, &t->entry->kind, format_text("the image %s", t->entry->path));
}

void contents_can_be_had(const struct trial *t)
{
	const char *problem = compare_contents(t->hw, t->entry, t->survey);

	if (t->entry->contents != CONTENTS_ANY && problem && !t->rewrite->actions &&
	    !t->rewrite->keeps_own_data)
		REFUSE(EXIT_STATE, "%s does not hold its image: %s; %s", WHERE(t->entry->range),
		       problem, is_for(t, TO_SET) ? "write the image first" :
		       "program the chip again, or supply the image file");
}

void sealed_contents_are_known(const struct trial *t)
{
	const struct entry *entry = t->entry;
	bool unknown = entry->contents == CONTENTS_ANY || t->rewrite->keeps_own_data;

	if (!seals(t) || !map_bytes_with(t->plan->map, entry->range, MAP_SPB) ||
	    (entry->contents == CONTENTS_IMAGE && !unknown))
		return;

	if (t->survey->blank && !entry->raw)
		REFUSE(EXIT_STATE,
		       "%s is blank, and would be sealed so; write it first, or if that is meant, use --raw, or 'raw' in a board file",
		       WHERE(entry->range));
	kind_is_an_image(t, &t->survey->kind, format_text("what %s holds", WHERE(entry->range)));
	if (unknown && !permits(t, PERMIT_UNCHECKED))
		REFUSE(EXIT_STATE,
		       "nothing says what %s must hold; give its image, or its sha256 and length, in a board file, or add --seal-unchecked",
		       WHERE(entry->range));
}

void sealed_ranges_are_named(const struct trial *t)
{
	u8 *unnamed = map_copy(t->hw, t->plan->map);
	struct mx_range stray;

	if (!seals(t))
		return;

	for_each(entry, t->wanted->entries, t->wanted->n_entries)
		if (entry->protection == PROTECT_SPB)
			map_assign(unnamed, entry->range, MAP_SPB, false);
	stray = first_run(t, unnamed, MAP_SPB, MAP_SPB);
	if (stray.len)
		REFUSE(EXIT_STATE,
		       "%s has SPBs and would be sealed too, but the job does not name it; run 'mxnor unprotect' on it, or give it protection = \"spb\" in a board file",
		       WHERE(stray));
	if (plan_has(t->plan, STEP_FREEZE_FOREVER) && !permits(t, PERMIT_NO_SPBS) &&
	    !first_run(t, t->plan->map, MAP_SPB, MAP_SPB).len)
		REFUSE(EXIT_UNCONFIRMED,
		       "no SPB is set, and after this none ever could be; run 'mxnor protect' first, or add --no-spbs");
}

/* Rule 2: only what is named changes. */

void erases_stay_inside(const struct trial *t)
{
	if (!t->rewrite->impossible)
		return;

	if (t->survey->tail_has_data && !t->entry->may_lose_tail)
		REFUSE(EXIT_USAGE,
		       "%s holds data that is to be kept, in the image's last erase block; append that data to the image, or do without --keep-rest",
		       WHERE(entry_tail(t->hw, t->entry)));
	REFUSE(EXIT_USAGE, "%s is not whole erase blocks, of 0x%x bytes", WHERE(t->entry->range),
	       t->hw->erase_size);
}

static const char *tb_hint(const struct trial *t, struct mx_range range)
{
	if (range.start || has_state(t->seen, MXNOR_STATE_TB) ||
	    !(t->hw->features & MXNOR_FEATURE_TB))
		return "";

	return ". See 'mxnor tb' for the bottom of the chip";
}

/* The BP bits lock one of a few ranges. What a higher level adds must all have been asked for. */
void lock_fits_a_level(const struct trial *t)
{
	struct mx_range named, level, before;
	u32 state = t->seen->board.state;

	if (!plan_has(t->plan, STEP_LOCK) || state & MXNOR_STATE_WPSEL)
		return;

	named = map_span(t->hw, t->plan->map, MAP_LOCKED | MAP_NAMED_LOCK);
	level = bp_level_of(t->seen, t->plan->map);
	before = mx_span(map_span(t->hw, t->seen->board.map, MAP_LOCKED),
			 map_span(t->hw, t->seen->cut.map, MAP_LOCKED));
	before = bp_level_around(t->hw, state, before);
	for_each(entry, t->wanted->entries, t->wanted->n_entries)
		if (entry->protection == PROTECT_LOCK)
			stop_context(entry->where);
	for_each_run(open, t->plan->map, level, MAP_LOCKED, 0)
		if (named.len && !mx_within(open, before))
			REFUSE(is_for(t, TO_SET) ? EXIT_USAGE : EXIT_STATE,
			       "no BP level is just what is to be locked, %s; the nearest is %s%s",
			       WHERE(named), WHERE(level), tb_hint(t, named));
}

/* The whole BP level counts, since a reboot would lock what is open in it. */
void wpsel_ends_no_lock(const struct trial *t)
{
	struct mx_range level = bp_level_of(t->seen, t->plan->map);
	struct mx_range lost = map_first_run(t->plan->map, level, MAP_SPB, 0);

	if (plan_has(t->plan, STEP_WPSEL) && lost.len && is_for(t, TO_PROVISION))
		REFUSE(EXIT_STATE,
		       "WPSEL would end the BP lock of %s; give it SPBs in a board file, or first run 'mxnor open' on all of the BP level, %s",
		       WHERE(lost), WHERE(level));
}

/* Would @map protect any of the entry after a reboot? */
static bool protection_lasts(const struct trial *t, const u8 *map)
{
	u8 lasting = has_state(t->seen, MXNOR_STATE_WPSEL) ? MAP_SPB : MAP_PROTECTION;

	return map_bytes_with(map, t->entry->range, lasting) ||
	       mx_overlaps(t->entry->range, bp_level_of(t->seen, map));
}

void open_range_stays_open(const struct trial *t)
{
	if (t->entry->protection == PROTECT_NONE && !is_for(t, TO_SET) &&
	    (protection_lasts(t, t->seen->board.map) || protection_lasts(t, t->seen->cut.map)))
		REFUSE(EXIT_STATE,
		       "%s is to have no protection, but has some now or after a reboot; see 'mxnor map', or leave its 'protection' out",
		       t->entry->name);
}

/*
 * Only an update opens what protects an image. A BP lock is lifted where the job names it, and
 * where the user had opened it for a command whose power cut has locked it again.
 */
void protection_may_be_opened(const struct trial *t)
{
	const struct entry *entry = t->entry;
	bool is_volatile = has_state(t->seen, MXNOR_STATE_WPSEL);
	const u8 *map = t->seen->board.map;

	for_each_run(run, t->plan->map, entry->range, MAP_WRITTEN, MAP_WRITTEN) {
		bool for_rest = !t->survey->contents_differ;
		bool named = map_bytes_with(t->plan->map, run, MAP_NAMED_LOCK | MAP_NAMED_SPB);

		if (map_bytes_with(map, run, MAP_SPB) && !is_for(t, TO_UPDATE))
			REFUSE(EXIT_STATE, "SPBs protect %s in %s; use 'mxnor update'%s",
			       for_rest ? "data after the image" : "another image",
			       WHERE(entry->range), for_rest ? ", or add --keep-rest" : "");
		if (named || (is_volatile && !is_for(t, TO_WRITE)))
			continue;
		for_each_run(closed, t->seen->cut.opened, run, MAP_LOCKED, 0)
			if (map_bytes_with(map, closed, MAP_LOCKED))
				REFUSE(EXIT_STATE, "%s is locked; run %s first", WHERE(closed),
				       t->hw->basic ? "flash_unlock" : "'mxnor open'");
	}
}

void opened_range_has_no_spbs(const struct trial *t)
{
	struct mx_range held = first_run(t, t->plan->map, MAP_NAMED_LOCK | MAP_PROTECTION,
					 MAP_NAMED_LOCK | MAP_SPB);

	if (held.len && is_for(t, TO_SET))
		REFUSE(EXIT_STATE, "SPBs protect %s; see 'mxnor unprotect'", WHERE(held));
}

/* Rule 3: nothing in use is written. */

void nothing_in_use_is_written(const struct trial *t)
{
	for_each(user, t->hw->users, t->hw->n_users)
		if (written_in(t, user->range).len && !permits(t, PERMIT_IN_USE))
			REFUSE(EXIT_STATE,
			       "%s is in use: %s; unmount or detach it first, or add --ignore-in-use",
			       WHERE(user->range), user->by);
}

/* Rule 4: what belongs to a board stays with it. */

/*
 * Raw bytes are burnt first, so they look finished if anything later is; see burn_otp(). But they
 * may also have been added to a finished board, and cut short. Only the user can tell.
 */
static bool raw_bytes_look_finished(const struct trial *t)
{
	for_each(field, t->wanted->fields, t->wanted->n_fields)
		if (field->type != FIELD_BYTES && field_compare(field, t->seen->otp) == FIELD_SAME)
			return true;

	return has_state(t->seen, STATE_SEALED);
}

void field_agrees(const struct trial *t)
{
	const struct field *field = t->field;
	enum field_state state = field_compare(field, t->seen->otp);
	bool burns = is_for(t, TO_PROVISION);
	bool may_be_other = state == FIELD_BEGUN && field->type == FIELD_BYTES;

	if (may_be_other && (!burns || has_state(t->seen, MXNOR_STATE_OTP_LOCKED)))
		state = FIELD_OTHER;
	else if (may_be_other && raw_bytes_look_finished(t) && !permits(t, PERMIT_FINISH_OTP))
		REFUSE(EXIT_STATE,
		       "this board holds another %s, '%s'; check the board and the file, or if a power cut has left the value half burnt, add --finish-otp",
		       field->name, field_text(field, t->seen->otp));
	if (state == FIELD_OTHER && (burns || !permits(t, PERMIT_OTHER_BOARD)))
		REFUSE(EXIT_STATE,
		       "this board holds another %s, '%s'; check the board and the file%s",
		       field->name, field_text(field, t->seen->otp),
		       burns ? "" : ", or add --other-board");
	if (!burns || state == FIELD_SAME)
		return;

	if (has_state(t->seen, MXNOR_STATE_OTP_LOCKED))
		REFUSE(EXIT_STATE, "the OTP area is locked, and holds no such %s", field->name);
	for_each(cell, t->hw->otp_cells, t->hw->n_otp_cells)
		if (field->type == FIELD_SERIAL && mx_overlaps(field->range, cell->range))
			REFUSE(EXIT_STATE,
			       "the serial would land in the OTP cell %s of the device tree; move that cell",
			       cell->by);
}

void value_is_unused(const struct trial *t)
{
	const char **holders = t->seen->holders;

	if (holders && holders[t->field - t->wanted->fields] && !permits(t, PERMIT_OTHER_BOARD))
		REFUSE(EXIT_STATE,
		       "%s '%s' belongs to %s; take another, or if this chip replaces that board's, add --other-board",
		       t->field->name, t->field->value, holders[t->field - t->wanted->fields]);
}

void backup_is_of_this_board(const struct trial *t)
{
	const u8 *other = t->wanted->backup_otp;

	if (other && otp_is_of_another_board(t->seen->otp, other) &&
	    !permits(t, PERMIT_OTHER_BOARD))
		REFUSE(EXIT_STATE,
		       "the backup is of another board: its OTP data differs, with the serial '%s' against '%s' here; if that is meant, add --other-board",
		       otp_serial(other) ?: "", otp_serial(t->seen->otp) ?: "");
}

/* Rule 5: one copy stays whole. */

/* Without a board file, any range may be the other copy of the torn one. */
void torn_range_goes_first(const struct trial *t)
{
	for_each(step, t->plan->steps, t->plan->n_steps)
		if (step->kind == STEP_WRITE && t->plan->left.n_torn &&
		    !is_torn(t->seen, step->range) && !permits(t, PERMIT_TORN))
			REFUSE(EXIT_STATE,
			       "an update of %s was cut short, and %s may be the only whole copy; finish that update first, or add --ignore-torn",
			       WHERE(t->plan->left.torn[0]), WHERE(step->range));
}

void other_copy_is_whole(const struct trial *t)
{
	const struct entry *blank = NULL;
	bool has_whole_copy = false;

	if (!is_for(t, TO_UPDATE) || !t->entry->copies || !t->rewrite->changed.len ||
	    permits(t, PERMIT_TORN))
		return;

	for_each(other, t->wanted->entries, t->wanted->n_entries) {
		bool written = rewrite_of(t->wanted, t->plan, other)->changed.len;
		bool has_data = !survey_of(t->wanted, t->seen, other)->blank;

		if (other == t->entry || other->copies != t->entry->copies)
			continue;
		if (written && t->seen->no_journal)
			REFUSE(EXIT_STATE,
			       "after a power cut, nothing could tell whether %s or %s is torn, since %s; set MXNOR_STATE_DIR to a directory that outlasts a cut, or update each copy by its name",
			       t->entry->name, other->name, t->seen->no_journal);
		has_whole_copy |= has_data || written;
		blank = other;
	}

	/* After a cut, this copy's data may be just the start of what the same command wrote. */
	if (blank && !has_whole_copy && !t->survey->blank && !t->seen->cut.n_torn &&
	    !t->seen->no_journal)
		REFUSE(EXIT_STATE,
		       "%s is the only copy, since %s is blank; update that one first, or add --ignore-torn",
		       t->entry->name, blank->name);
}

/* Rule 6: a cut loses no protection. */

/* Without a journal, a rerun knows only the protection that its command line names. */
void protection_is_on_record(const struct trial *t)
{
	struct mx_range at_risk = { 0 };

	if (plan_has(t->plan, STEP_CLEAR_SPBS))
		at_risk = first_run(t, t->plan->map, MAP_SPB | MAP_NAMED_SPB, MAP_SPB);
	else if (t->plan->lowers_bp && !plan_has(t->plan, STEP_WPSEL))
		at_risk = first_run(t, t->plan->map, MAP_LOCKED | MAP_NAMED_LOCK, MAP_LOCKED);

	if (at_risk.len && t->seen->no_journal)
		REFUSE(EXIT_STATE,
		       "a power cut could cost %s its protection, since %s; set MXNOR_STATE_DIR to a directory that outlasts a cut, or name every protected range in a board file or with --also-protect",
		       WHERE(at_risk), t->seen->no_journal);
}

/* A cut in an erase leaves stray bits. Without the journal, a rerun would refuse to erase them. */
void erased_tail_is_on_record(const struct trial *t)
{
	if (t->rewrite->erases_tail && t->seen->no_journal)
		REFUSE(EXIT_STATE,
		       "after a power cut, nothing could tell whether %s holds data that is to be kept, since %s; set MXNOR_STATE_DIR to a directory that outlasts a cut, or pad the image with FFh to whole erase blocks",
		       WHERE(entry_tail(t->hw, t->entry)), t->seen->no_journal);
}

void nothing_unfinished_is_made_final(const struct trial *t)
{
	bool unfinished = t->plan->left.exists;

	/* SPBs that the job names need no journal: the same command sets them after another cut. */
	for_each_run(owed, t->seen->cut.map, whole_chip(t->hw), MAP_SPB, MAP_SPB)
		for_each_run(unset, t->seen->board.map, owed, MAP_SPB, 0)
			unfinished |= map_bytes_with(t->plan->map, unset, MAP_NAMED_SPB) != unset.len;
	if (t->plan->traits & ONE_TIME && unfinished)
		REFUSE(EXIT_STATE,
		       "an update was cut short, and ranges are torn or lack their protection; finish it first");
}
