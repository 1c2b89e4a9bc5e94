// SPDX-License-Identifier: GPL-2.0
/*
 * The judge holds every plan against one table of checks, whichever command made the plan.
 * Documentation/rules.md explains the rules to users. A check returns if it is satisfied, and
 * otherwise refuses: it names the range and says what the user can do.
 */

#include "plan.h"

/* What a check looks at. @plan is NULL at the hearing ON_REQUEST. */
struct trial {
	enum rule rule;
	const struct wanted *wanted;
	const struct observed *seen;
	const struct hardware *hw;
	const struct plan *plan;
	const struct entry *entry;	/* for a check that is made of each entry */
	const struct survey *survey;
	const struct rewrite *rewrite;
	const struct field *field;	/* for a check that is made of each field */
};

#define REFUSE(code, ...)	refuse(t->rule, code, __VA_ARGS__)
#define WHERE(range)		describe_range(t->hw, range)

static bool permits(const struct trial *t, enum permit permit)
{
	return t->wanted->permits & permit;
}

static bool is_for(const struct trial *t, enum purpose purpose)
{
	return t->wanted->purpose == purpose;
}

static bool seals(const struct trial *t)
{
	return plan_has(t->plan, STEP_PASSWORD_MODE) || plan_has(t->plan, STEP_FREEZE_FOREVER);
}

static struct mx_range first_run(const struct trial *t, const u8 *map, u8 mask, u8 value)
{
	return map_first_run(map, whole_chip(t->hw), mask, value);
}

/* The first stretch of @range that the plan writes. */
static struct mx_range written_in(const struct trial *t, struct mx_range range)
{
	return map_first_run(t->plan->map, range, MAP_WRITTEN, MAP_WRITTEN);
}

/* The request: does it make sense on this chip? */

static void part_is_right(const struct trial *t)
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

static void seal_can_be_checked(const struct trial *t)
{
	if (t->hw->basic && t->wanted->seal != SEAL_NONE)
		REFUSE(EXIT_UNSUPPORTED,
		       "%s is at the basic level, where a seal cannot be checked; add --seal=none to check the image alone, or see 'mxnor identify' for the full level",
		       t->hw->device);
}

static void entry_stands_alone(const struct trial *t)
{
	for (const struct entry *other = t->wanted->entries; other < t->entry; other++)
		if (mx_overlap(t->entry->range, other->range))
			REFUSE(EXIT_USAGE, "%s overlaps %s, of %s", t->entry->name, other->name,
			       other->where ?: "the command line");
}

static void entry_is_whole_units(const struct trial *t)
{
	struct mx_range range = t->entry->range;

	if (t->entry->protection == PROTECT_SPB && !is_for(t, TO_VERIFY) &&
	    !mx_same_range(touched_units(t->hw, range), range))
		REFUSE(EXIT_USAGE, "%s is not whole protection units; those are %s",
		       t->entry->name, WHERE(touched_units(t->hw, range)));
	if ((t->entry->protection == PROTECT_LOCK || is_for(t, TO_SET)) && !mx_is_whole_sectors(range))
		REFUSE(EXIT_USAGE, "%s is not whole sectors, of 4 KiB", WHERE(range));
}

static void named_spbs_are_whole_units(const struct trial *t)
{
	for_each_run(run, t->wanted->board.map, whole_chip(t->hw), MAP_NAMED_SPB, MAP_NAMED_SPB)
		if (!mx_same_range(touched_units(t->hw, run), run))
			REFUSE(EXIT_USAGE, "%s is not whole protection units; those are %s",
			       WHERE(run), WHERE(touched_units(t->hw, run)));
}

static void field_fits(const struct trial *t)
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
		if (mx_overlap(field->range, other->range))
			REFUSE(EXIT_USAGE, "%s overlaps %s, of %s", field->name, other->name,
			       other->where);
		if (field->type == FIELD_MAC && other->type == FIELD_MAC && field->value &&
		    other->value && !memcmp(field->bytes, other->bytes, MAC_LENGTH))
			REFUSE(EXIT_USAGE, "%s is the same address as %s", field->name, other->name);
	}
}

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

static void file_is_an_image(const struct trial *t)
{
	if (t->entry->contents == CONTENTS_IMAGE)
		kind_is_an_image(t, &t->entry->kind, format_text("the image %s", t->entry->path));
}

static void contents_can_be_had(const struct trial *t)
{
	const char *problem = compare_contents(t->hw, t->entry, t->survey);

	if (t->entry->contents != CONTENTS_ANY && problem && !t->rewrite->actions &&
	    !t->rewrite->keeps_own_data)
		REFUSE(EXIT_STATE, "%s does not hold its image: %s; %s", WHERE(t->entry->range),
		       problem, is_for(t, TO_SET) ? "write the image first" :
		       "program the chip again, or supply the image file");
}

static void sealed_contents_are_known(const struct trial *t)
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

static void sealed_ranges_are_named(const struct trial *t)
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

static void erases_stay_inside(const struct trial *t)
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
static void lock_fits_a_level(const struct trial *t)
{
	struct mx_range named, level, before;
	u32 state = t->seen->board.state;

	if (!plan_has(t->plan, STEP_LOCK) || state & MXNOR_STATE_WPSEL)
		return;

	named = map_span(t->hw, t->plan->map, MAP_LOCKED | MAP_NAMED_LOCK);
	level = bp_level_around(t->hw, state, map_span(t->hw, t->plan->map, MAP_LOCKED));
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

static void wpsel_ends_no_lock(const struct trial *t)
{
	struct mx_range lost = first_run(t, t->plan->map, MAP_PROTECTION, MAP_LOCKED);

	if (plan_has(t->plan, STEP_WPSEL) && lost.len && is_for(t, TO_PROVISION))
		REFUSE(EXIT_STATE,
		       "WPSEL would end the BP lock of %s; give it SPBs in a board file, or run 'mxnor open' first",
		       WHERE(lost));
}

/* Only an update opens what protects an image. A BP lock is lifted where the job names it. */
static void protection_may_be_opened(const struct trial *t)
{
	const struct entry *entry = t->entry;
	u8 lasting = has_state(t->seen, MXNOR_STATE_WPSEL) ? MAP_SPB : MAP_PROTECTION;
	const u8 *map = t->seen->board.map;

	if (entry->protection == PROTECT_NONE && !is_for(t, TO_SET) &&
	    map_bytes_with(map, entry->range, lasting))
		REFUSE(EXIT_STATE, "%s is to have no protection, but has some; see 'mxnor map'",
		       entry->name);

	for_each_run(run, t->plan->map, entry->range, MAP_WRITTEN, MAP_WRITTEN) {
		bool for_rest = !t->survey->contents_differ;
		bool named = map_bytes_with(t->plan->map, run, MAP_NAMED_LOCK | MAP_NAMED_SPB);

		if (map_bytes_with(map, run, MAP_SPB) && !is_for(t, TO_UPDATE))
			REFUSE(EXIT_STATE, "SPBs protect %s in %s; use 'mxnor update'%s",
			       for_rest ? "data after the image" : "another image",
			       WHERE(entry->range), for_rest ? ", or add --keep-rest" : "");
		if (map_bytes_with(map, run, MAP_LOCKED) &&
		    (is_for(t, TO_WRITE) || (lasting & MAP_LOCKED && !named)))
			REFUSE(EXIT_STATE, "%s is locked; run %s first", WHERE(run),
			       t->hw->basic ? "flash_unlock" : "'mxnor open'");
	}
}

static void opened_range_has_no_spbs(const struct trial *t)
{
	struct mx_range held = first_run(t, t->plan->map, MAP_NAMED_LOCK | MAP_PROTECTION,
					 MAP_NAMED_LOCK | MAP_SPB);

	if (held.len && is_for(t, TO_SET))
		REFUSE(EXIT_STATE, "SPBs protect %s; see 'mxnor unprotect'", WHERE(held));
}

/* Rule 3: nothing in use is written. */

static void nothing_in_use_is_written(const struct trial *t)
{
	for_each(user, t->hw->users, t->hw->n_users)
		if (written_in(t, user->range).len && !permits(t, PERMIT_IN_USE))
			REFUSE(EXIT_STATE,
			       "%s is in use: %s; unmount or detach it first, or add --ignore-in-use",
			       WHERE(user->range), user->by);
}

/* Rule 4: what belongs to a board stays with it. */

/* Raw bytes are burnt first, so they are finished if anything later is. See burn_otp(). */
static bool raw_bytes_are_finished(const struct trial *t)
{
	for_each(field, t->wanted->fields, t->wanted->n_fields)
		if (field->type != FIELD_BYTES && field_compare(field, t->seen->otp) == FIELD_SAME)
			return true;

	return !is_for(t, TO_PROVISION) || has_state(t->seen, STATE_SEALED);
}

static void field_agrees(const struct trial *t)
{
	const struct field *field = t->field;
	enum field_state state = field_compare(field, t->seen->otp);
	bool burns = is_for(t, TO_PROVISION);

	if (state == FIELD_BEGUN && field->type == FIELD_BYTES && raw_bytes_are_finished(t))
		state = FIELD_OTHER;
	if (state == FIELD_OTHER && (burns || !permits(t, PERMIT_OTHER_BOARD)))
		REFUSE(EXIT_STATE, "this board holds another %s, '%s'; check the board and the file%s",
		       field->name, field_text(field, t->seen->otp),
		       burns ? "" : ", or add --other-board");
	if (!burns || state == FIELD_SAME)
		return;

	if (has_state(t->seen, MXNOR_STATE_OTP_LOCKED))
		REFUSE(EXIT_STATE, "the OTP area is locked, and holds no such %s", field->name);
	for_each(cell, t->hw->otp_cells, t->hw->n_otp_cells)
		if (field->type == FIELD_SERIAL && mx_overlap(field->range, cell->range))
			REFUSE(EXIT_STATE,
			       "the serial would land in the OTP cell %s of the device tree; move that cell",
			       cell->by);
}

static void value_is_unused(const struct trial *t)
{
	const char **holders = t->seen->holders;

	if (holders && holders[t->field - t->wanted->fields] && !permits(t, PERMIT_OTHER_BOARD))
		REFUSE(EXIT_STATE,
		       "%s '%s' belongs to %s; take another, or if this chip replaces that board's, add --other-board",
		       t->field->name, t->field->value, holders[t->field - t->wanted->fields]);
}

static void backup_is_of_this_board(const struct trial *t)
{
	const u8 *other = t->wanted->backup_otp;

	if (other && otp_is_of_another_board(t->seen->otp, other) && !permits(t, PERMIT_OTHER_BOARD))
		REFUSE(EXIT_STATE,
		       "the backup is of another board: its OTP data differs, with the serial '%s' against '%s' here; if that is meant, add --other-board",
		       otp_serial(other) ?: "", otp_serial(t->seen->otp) ?: "");
}

/* Rule 5: one copy stays whole. */

/* Without a board file, any range may be the other copy of the torn one. */
static void torn_range_goes_first(const struct trial *t)
{
	for_each(step, t->plan->steps, t->plan->n_steps)
		if (step->kind == STEP_WRITE && t->plan->left.n_torn &&
		    !is_torn(t->seen, step->range) && !permits(t, PERMIT_TORN))
			REFUSE(EXIT_STATE,
			       "an update of %s was cut short, and %s may be the only whole copy; finish that update first, or add --ignore-torn",
			       WHERE(t->plan->left.torn[0]), WHERE(step->range));
}

static void other_copy_is_whole(const struct trial *t)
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
static void protection_is_on_record(const struct trial *t)
{
	bool lifts_bp = plan_has(t->plan, STEP_LIFT) && !has_state(t->seen, MXNOR_STATE_WPSEL) &&
			!plan_has(t->plan, STEP_WPSEL);
	struct mx_range at_risk = { 0 };

	if (plan_has(t->plan, STEP_CLEAR_SPBS))
		at_risk = first_run(t, t->plan->map, MAP_SPB | MAP_NAMED_SPB, MAP_SPB);
	else if (lifts_bp)
		at_risk = first_run(t, t->plan->map, MAP_LOCKED | MAP_NAMED_LOCK, MAP_LOCKED);

	if (at_risk.len && t->seen->no_journal)
		REFUSE(EXIT_STATE,
		       "a power cut could cost %s its protection, since %s; set MXNOR_STATE_DIR to a directory that outlasts a cut, or name every protected range in a board file or with --also-protect",
		       WHERE(at_risk), t->seen->no_journal);
}

static void nothing_unfinished_is_made_final(const struct trial *t)
{
	bool unfinished = t->plan->left.exists;

	for_each_run(owed, t->seen->cut.map, whole_chip(t->hw), MAP_SPB, MAP_SPB)
		unfinished |= map_bytes_with(t->seen->board.map, owed, MAP_SPB) != owed.len;
	if (t->plan->traits & ONE_TIME && unfinished)
		REFUSE(EXIT_STATE,
		       "an update was cut short, and ranges are torn or lack their protection; finish it first");
}

/* What the chip or the driver would refuse halfway through is refused before the first step. */

static const char *how_to_thaw(const struct trial *t)
{
	if (has_state(t->seen, MXNOR_STATE_FROZEN_FOREVER))
		return "for good; nothing can change them";
	if (has_state(t->seen, MXNOR_STATE_PASSWORD_MODE))
		return "by the password; give --password-file or --master-key-file, or run 'mxnor unlock' first";

	return "until reset; power-cycle the board first";
}

static void part_has_the_features(const struct trial *t)
{
	for_each(step, t->plan->steps, t->plan->n_steps)
		if (step_types[step->kind].features & ~t->hw->features)
			REFUSE(EXIT_UNSUPPORTED,
			       "%s on this board cannot %s; 'mxnor info' lists its features%s",
			       t->hw->name, step_types[step->kind].what,
			       t->wanted->backup_otp ? ", or add --data-only" : "");
}

static void spbs_can_change(const struct trial *t)
{
	const struct observed *seen = t->seen;
	u32 traits = t->plan->traits;

	if (traits & NEEDS_WPSEL && !has_state(seen, MXNOR_STATE_WPSEL) &&
	    !plan_has(t->plan, STEP_WPSEL))
		REFUSE(EXIT_STATE, "this needs WPSEL, which is one-time; see 'mxnor wpsel'%s",
		       t->wanted->backup_otp ? ", or add --data-only" : "");
	if (plan_has(t->plan, STEP_THAW) && !has_state(seen, MXNOR_STATE_PASSWORD_MODE))
		REFUSE(EXIT_STATE, "the chip is not in password mode, so it needs no unlock");
	if ((plan_has(t->plan, STEP_PASSWORD_MODE) && has_state(seen, MXNOR_STATE_SOLID_MODE)) ||
	    (plan_has(t->plan, STEP_SOLID_MODE) && has_state(seen, MXNOR_STATE_PASSWORD_MODE)))
		REFUSE(EXIT_STATE, "the other SPB mode was selected, and that is final");
	if (!(traits & NEEDS_THAW))
		return;

	if (is_for(t, TO_PROVISION) && has_state(seen, MXNOR_STATE_PASSWORD_MODE))
		REFUSE(EXIT_STATE,
		       "this board is sealed, with another image or range; see 'mxnor update'");
	if (has_state(seen, MXNOR_STATE_FROZEN) && !plan_has(t->plan, STEP_THAW))
		REFUSE(EXIT_STATE, "the SPBs are frozen %s", how_to_thaw(t));
}

static void seal_is_possible(const struct trial *t)
{
	static const u32 features[] = {
		[SEAL_PASSWORD] = MXNOR_FEATURE_PASSWORD,
		[SEAL_FOREVER] = MXNOR_FEATURE_FREEZE_FOREVER,
		[SEAL_EITHER] = 0,
	};

	if (features[t->wanted->seal] & ~t->hw->features)
		REFUSE(EXIT_UNSUPPORTED,
		       "%s on this board has no seal '%s'; 'mxnor info' lists its features",
		       t->hw->name, t->wanted->seal == SEAL_PASSWORD ? "password" : "forever");
}

/* A backup's locks mean nothing under the other scheme, and nothing one-time is restored. */
static void backup_has_this_scheme(const struct trial *t)
{
	u32 differs = t->wanted->backup_state ^ t->seen->board.state;
	struct mx_range locked = map_span(t->hw, t->plan->map, MAP_LOCKED | MAP_NAMED_LOCK);
	const char *problem = NULL;

	if (!t->wanted->backup_otp || !locked.len)
		return;

	if (differs & MXNOR_STATE_WPSEL)
		problem = has_state(t->seen, MXNOR_STATE_WPSEL) ?
			  "are BP bits, which a chip with WPSEL does not use" :
			  "need WPSEL, which is one-time; see 'mxnor wpsel'";
	else if (differs & MXNOR_STATE_TB && locked.len != t->hw->size &&
		 !has_state(t->seen, MXNOR_STATE_WPSEL))
		problem = has_state(t->seen, MXNOR_STATE_TB) ? "are at the top, and this chip has TB" :
							       "need TB, which is one-time; see 'mxnor tb'";
	if (problem)
		REFUSE(EXIT_STATE, "the backup's locks on %s %s; or add --data-only", WHERE(locked),
		       problem);
}

static void lock_will_last(const struct trial *t)
{
	if (t->entry->protection == PROTECT_LOCK && has_state(t->seen, MXNOR_STATE_WPSEL) &&
	    (!is_for(t, TO_SET) || t->hw->external))
		REFUSE(EXIT_STATE, "the chip has WPSEL, so a lock would not outlast %s; use SPBs",
		       is_for(t, TO_SET) ? "this command" : "a reset");
}

static void wp_pin_can_be_tested(const struct trial *t)
{
	if (plan_has(t->plan, STEP_WP_TEST) && !(t->hw->features & MXNOR_FEATURE_SRWD))
		REFUSE(EXIT_STATE,
		       "cannot test the WP# pin, since the device tree says no-wp. If the pin is low, WPSEL makes the whole flash unwritable; check the board, and add --wp-is-high");
}

/* The driver tells the array from the OTP area by the data in the array's first sector. */
static void otp_mode_can_be_told(const struct trial *t)
{
	if ((plan_has(t->plan, STEP_FIELD) || plan_has(t->plan, STEP_SERIAL)) &&
	    t->seen->otp_mode_unsure && !(t->plan->map[0] & MAP_WRITTEN))
		REFUSE(EXIT_STATE,
		       "the chip gives no sign of OTP mode, so the data might land in the array; write data at its very start, and run this again");
}

static void tb_is_of_use(const struct trial *t)
{
	struct mx_range range = t->wanted->tb_for, level;

	if (!plan_has(t->plan, STEP_TB))
		return;

	if (has_state(t->seen, MXNOR_STATE_WPSEL))
		REFUSE(EXIT_STATE, "the chip has WPSEL, so TB would change nothing");
	level = bp_level_around(t->hw, MXNOR_STATE_TB, range);
	if (level.len != range.len)
		REFUSE(EXIT_STATE,
		       "even with TB, no BP level is just " RANGE_FORMAT ". The nearest is " RANGE_FORMAT "; if that will do, name it after the device",
		       range.start, range.len, level.start, level.len);
}

static void settings_have_an_effect(const struct trial *t)
{
	u32 set = t->wanted->board.state & t->wanted->named_state;

	if (set & MXNOR_STATE_SRWD && t->hw->features & MXNOR_FEATURE_SRWD &&
	    has_state(t->seen, MXNOR_STATE_QE))
		REFUSE(EXIT_STATE, "QE is set, so WP# is a data line and SRWD would lock nothing");
	if (!plan_has(t->plan, STEP_FACTORY_MODE) || !(set & MXNOR_STATE_FACTORY_MODE))
		return;

	if (t->hw->external)
		REFUSE(EXIT_UNSUPPORTED, "through spidev, factory mode would end with this command");
	if (t->hw->features & MXNOR_FEATURE_FACTORY_GRADE && t->wanted->grade &&
	    strcasecmp(t->wanted->grade + (*t->wanted->grade == '-'), "08G"))
		REFUSE(EXIT_UNSUPPORTED, "only the -08G grade of %s has factory mode", t->hw->name);
}

/* Access: would the kernel let this process take every step? */

static bool needs_character_device(const struct trial *t, u32 address)
{
	const struct partition *smallest = NULL;

	/* Where partitions overlap, the smallest decides, so that every kernel behaves alike. */
	for_each(partition, t->hw->partitions, t->hw->n_partitions)
		if (mx_overlap(partition->range, RANGE(address, 1)) &&
		    (!smallest || partition->range.len < smallest->range.len))
			smallest = partition;

	if (t->hw->basic && (!smallest || smallest->read_only))
		REFUSE(EXIT_UNSUPPORTED,
		       "no writable partition holds %s, and the basic level has no other way to it; see 'mxnor identify' for the full level",
		       WHERE(RANGE(address, 1)));
	if (smallest && smallest->read_only && !permits(t, PERMIT_READ_ONLY))
		REFUSE(EXIT_PERMISSION, "the partition '%s' is read-only; add --ignore-read-only",
		       smallest->name);

	return !smallest || smallest->read_only;
}

static bool writes_by_character_device(const struct trial *t)
{
	bool needed = false;

	for_each_run(run, t->plan->map, whole_chip(t->hw), MAP_WRITTEN, MAP_WRITTEN)
		for (u32 at = run.start; at < mx_end(run) && !t->hw->external; at += SECTOR)
			needed |= needs_character_device(t, at);

	return needed;
}

static void partitions_are_writable(const struct trial *t)
{
	writes_by_character_device(t);
}

static void kernel_allows_it(const struct trial *t)
{
	bool one_time = t->plan->traits & ONE_TIME || needs_yes(t->wanted, t->plan) ||
			writes_by_character_device(t);
	bool raw_io = one_time;

	for_each(step, t->plan->steps, t->plan->n_steps)
		raw_io |= !(step_types[step->kind].traits & NO_RAW_IO);

	if (raw_io && !t->hw->raw_io)
		REFUSE(EXIT_PERMISSION, "this needs CAP_SYS_RAWIO; run it as root");
	if (one_time && !t->hw->one_time_on)
		REFUSE(EXIT_PERMISSION,
		       "changes that are one-time or can stop a boot are off; write 1 to " PARAMETERS "/macronix_one_time");
}

enum subject { THE_JOB, EACH_ENTRY, EACH_FIELD };

static const struct {
	enum hearing hearing;
	enum rule rule;
	enum subject subject;
	void (*check)(const struct trial *t);
} checks[] = {
	{ ON_REQUEST, RULE_CHECK_ALL, THE_JOB, seal_can_be_checked },
	{ ON_REQUEST, RULE_ONE_BOARD, THE_JOB, part_is_right },
	{ ON_REQUEST, RULE_ONLY_WHAT_IS_NAMED, EACH_ENTRY, entry_stands_alone },
	{ ON_REQUEST, RULE_ONLY_WHAT_IS_NAMED, EACH_ENTRY, entry_is_whole_units },
	{ ON_REQUEST, RULE_KNOWN_CONTENTS, EACH_ENTRY, file_is_an_image },
	{ ON_REQUEST, RULE_NONE, EACH_FIELD, field_fits },

	{ ON_PLAN, RULE_NONE, THE_JOB, seal_is_possible },
	{ ON_PLAN, RULE_NONE, THE_JOB, part_has_the_features },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, THE_JOB, named_spbs_are_whole_units },
	{ ON_PLAN, RULE_ONE_BOARD, EACH_FIELD, field_agrees },
	{ ON_PLAN, RULE_ONE_BOARD, EACH_FIELD, value_is_unused },
	{ ON_PLAN, RULE_ONE_BOARD, THE_JOB, backup_is_of_this_board },
	{ ON_PLAN, RULE_NOT_IN_USE, THE_JOB, nothing_in_use_is_written },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, EACH_ENTRY, erases_stay_inside },
	{ ON_PLAN, RULE_NONE, THE_JOB, partitions_are_writable },
	{ ON_PLAN, RULE_NONE, THE_JOB, backup_has_this_scheme },
	{ ON_PLAN, RULE_NONE, EACH_ENTRY, lock_will_last },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, EACH_ENTRY, protection_may_be_opened },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, THE_JOB, opened_range_has_no_spbs },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, THE_JOB, lock_fits_a_level },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, THE_JOB, wpsel_ends_no_lock },
	{ ON_PLAN, RULE_NONE, THE_JOB, spbs_can_change },
	{ ON_PLAN, RULE_ONE_COPY_WHOLE, THE_JOB, torn_range_goes_first },
	{ ON_PLAN, RULE_ONE_COPY_WHOLE, EACH_ENTRY, other_copy_is_whole },
	{ ON_PLAN, RULE_SURVIVE_A_CUT, THE_JOB, protection_is_on_record },
	{ ON_PLAN, RULE_SURVIVE_A_CUT, THE_JOB, nothing_unfinished_is_made_final },
	{ ON_PLAN, RULE_KNOWN_CONTENTS, EACH_ENTRY, contents_can_be_had },
	{ ON_PLAN, RULE_KNOWN_CONTENTS, THE_JOB, sealed_ranges_are_named },
	{ ON_PLAN, RULE_KNOWN_CONTENTS, EACH_ENTRY, sealed_contents_are_known },
	{ ON_PLAN, RULE_KNOWN_ADDRESS, THE_JOB, otp_mode_can_be_told },
	{ ON_PLAN, RULE_NONE, THE_JOB, wp_pin_can_be_tested },
	{ ON_PLAN, RULE_NONE, THE_JOB, tb_is_of_use },
	{ ON_PLAN, RULE_NONE, THE_JOB, settings_have_an_effect },

	{ ON_ACCESS, RULE_NONE, THE_JOB, kernel_allows_it },
};

/* Returns only if no check of @hearing objects. */
void judge(enum hearing hearing, const struct wanted *wanted, const struct observed *seen,
	   const struct plan *plan)
{
	for_each(row, checks, ARRAY_SIZE(checks)) {
		struct trial trial = { row->rule, wanted, seen, seen->hw, plan };

		if (row->hearing != hearing)
			continue;
		if (row->subject == THE_JOB)
			row->check(&trial);

		for_each(entry, wanted->entries, row->subject == EACH_ENTRY ? wanted->n_entries : 0) {
			trial.entry = entry;
			trial.survey = plan ? survey_of(wanted, seen, entry) : NULL;
			trial.rewrite = plan ? rewrite_of(wanted, plan, entry) : NULL;
			stop_context(entry->where);
			row->check(&trial);
		}
		for_each(field, wanted->fields, row->subject == EACH_FIELD ? wanted->n_fields : 0) {
			trial.field = field;
			stop_context(field->where);
			row->check(&trial);
		}
		stop_context(NULL);
	}
}
