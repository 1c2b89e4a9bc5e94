// SPDX-License-Identifier: GPL-2.0
/*
 * The steps from an observed board to a wanted one.
 *
 * The plan holds only what is still to be done, so the same command finishes a job that was cut
 * short. It does not ask whether a step is allowed or possible: judge.c does that.
 */

#include "plan.h"

struct planner {
	const struct wanted *wanted;
	const struct observed *seen;
	const struct hardware *hw;
	struct plan plan;
	u8 *now;			/* the chip's map after the steps so far */
	bool journaled;
};

static struct step *add_step(struct planner *p, enum step_kind kind, struct mx_range range)
{
	struct step *step = APPEND(p->plan.steps, p->plan.n_steps);

	*step = (struct step){ kind, range };
	p->plan.kinds |= BIT(kind);
	p->plan.traits |= step_types[kind].traits;

	return step;
}

static void add_if(struct planner *p, enum step_kind kind, bool needed)
{
	if (needed)
		add_step(p, kind, RANGE(0, 0));
}

/* Is one of the bits @state to be set that is clear now? */
static bool gains(const struct planner *p, u32 state)
{
	return p->wanted->board.state & p->wanted->named_state & ~p->seen->board.state & state;
}

static bool changes(const struct planner *p, u32 state)
{
	return (p->wanted->board.state ^ p->seen->board.state) & p->wanted->named_state & state;
}

/* Is there a sector that has @bit now, and is to lose it or to be written? */
static bool must_lift(const struct planner *p, u8 bit)
{
	for (u32 i = 0; i < p->hw->size / SECTOR; i++)
		if (p->now[i] & bit && (p->plan.map[i] & (bit | MAP_WRITTEN)) != bit)
			return true;

	return false;
}

/* Is there a sector that lacks @bit now, and is to have it? */
static bool must_add(const struct planner *p, u8 bit)
{
	for (u32 i = 0; i < p->hw->size / SECTOR; i++)
		if (p->plan.map[i] & ~p->now[i] & bit)
			return true;

	return false;
}

/* Add a step for each stretch of @range in which @bit is not yet @set. */
static void make_so(struct planner *p, enum step_kind kind, struct mx_range range, u8 bit, bool set)
{
	for_each_run(run, p->now, range, bit, set ? 0 : bit)
		add_step(p, kind, run);
	map_assign(p->now, range, bit, set);
}

/* Will @torn hold known contents once the plan is done? */
static bool is_mended(const struct planner *p, struct mx_range torn)
{
	for_each(entry, p->wanted->entries, p->wanted->n_entries)
		if (entry->contents != CONTENTS_ANY && mx_within(torn, entry->range) &&
		    !rewrite_of(p->wanted, &p->plan, entry)->keeps_own_data)
			return true;

	return false;
}

/* The journal keeps what is torn and not mended, and protection that nobody gives or revokes. */
static void find_what_is_left(struct planner *p)
{
	const struct unfinished *cut = &p->seen->cut;
	struct unfinished *left = &p->plan.left;

	left->map = map_copy(p->hw, NULL);
	left->opened = map_copy(p->hw, NULL);
	for (u32 i = 0; cut->exists && i < p->hw->size / SECTOR; i++) {
		u8 named = (p->plan.map[i] & MAP_NAMED_SPB ? MAP_SPB : 0) |
			   (p->plan.map[i] & MAP_NAMED_LOCK ? MAP_LOCKED : 0);

		left->map[i] = cut->map[i] & ~p->plan.map[i] & ~named;
		left->exists |= left->map[i];
	}
	for_each(torn, cut->torn, cut->n_torn)
		if (!is_mended(p, *torn))
			*APPEND(left->torn, left->n_torn) = *torn;
	left->exists |= left->n_torn;
}

static void find_rewrites(struct planner *p)
{
	struct rewrite *rewrite = allocate(p->wanted->n_entries * sizeof(*rewrite));

	p->plan.rewrites = rewrite;
	for_each(entry, p->wanted->entries, p->wanted->n_entries) {
		*rewrite = plan_rewrite(p->wanted, p->seen, entry);
		for (u32 at = round_down(rewrite->changed.start, SECTOR);
		     rewrite->changed.len && at < mx_end(rewrite->changed); at += SECTOR)
			if (rewrite->actions[sector_index(entry, at)] != KEEP)
				p->plan.map[at / SECTOR] |= MAP_WRITTEN;
		p->journaled |= rewrite->erases_chip || rewrite->erases_tail;
		rewrite++;
	}
}

/* Before anything is opened, the journal and the driver learn how to close the chip again. */
static void open_protection(struct planner *p, bool thaws)
{
	bool clears = must_lift(p, MAP_SPB);

	p->plan.lowers_bp = map_bytes_with(p->plan.map, bp_level_of(p->seen, p->now), MAP_WRITTEN);
	add_if(p, STEP_THAW, thaws);
	add_if(p, STEP_JOURNAL, clears || p->plan.lowers_bp);
	add_if(p, STEP_ANNOUNCE, clears);

	/* The chip can only clear all SPBs at once. Those that are not in the way return at once. */
	if (clears) {
		add_step(p, STEP_CLEAR_SPBS, RANGE(0, 0));
		map_assign(p->now, whole_chip(p->hw), MAP_SPB, false);
		for_each_run(run, p->plan.map, whole_chip(p->hw), MAP_SPB, MAP_SPB) {
			struct mx_range unit, kept = { 0 };

			mx_for_each_unit(p->hw->part, unit, run) {
				if (!map_bytes_with(p->plan.map, unit, MAP_WRITTEN)) {
					kept = mx_span(kept, unit);
					continue;
				}
				make_so(p, STEP_KEEP_SPBS, kept, MAP_SPB, true);
				kept.len = 0;
			}
			make_so(p, STEP_KEEP_SPBS, kept, MAP_SPB, true);
		}
	}
	add_if(p, STEP_FREEZE,
	       thaws && map_bytes_with(p->plan.map, whole_chip(p->hw), MAP_WRITTEN));

	for_each_run(run, p->plan.map, whole_chip(p->hw), MAP_WRITTEN, MAP_WRITTEN)
		make_so(p, STEP_LIFT, run, MAP_LOCKED, false);
}

/* Cut @piece short at an edge of @range, unless that edge would split an erase block. */
static void end_at_edge(const struct planner *p, struct mx_range *piece, struct mx_range range)
{
	u32 edge = range.start > piece->start ? range.start : mx_end(range);

	if (edge > piece->start && edge < mx_end(*piece) && !(edge % p->hw->erase_size))
		piece->len = edge - piece->start;
}

/*
 * An entry such as a backup spans partitions. It is written one partition at a time, so that
 * the journal can name the one that a cut has torn.
 */
static struct mx_range first_piece(const struct planner *p, struct mx_range range)
{
	for_each(partition, p->hw->partitions, p->hw->n_partitions)
		end_at_edge(p, &range, partition->range);
	for_each(torn, p->seen->cut.torn, p->seen->cut.n_torn)
		end_at_edge(p, &range, *torn);

	return range;
}

/* Of two copies, the one that cannot boot must be written first. */
enum urgency { URGENCY_TORN, URGENCY_BLANK_COPY, URGENCY_WHOLE, URGENCIES };

static enum urgency urgency_of(const struct planner *p, const struct entry *entry,
			       struct mx_range piece)
{
	if (is_torn(p->seen, piece))
		return URGENCY_TORN;

	return entry->copies && survey_of(p->wanted, p->seen, entry)->blank ? URGENCY_BLANK_COPY :
									       URGENCY_WHOLE;
}

static void write_pieces(struct planner *p, const struct entry *entry, enum urgency urgency)
{
	const struct rewrite *rewrite = rewrite_of(p->wanted, &p->plan, entry);
	struct mx_range piece, rest = rewrite->changed;

	for (; rest.len; rest = mx_between(mx_end(piece), mx_end(rest))) {
		piece = rewrite->erases_chip ? rest : first_piece(p, rest);
		if (urgency_of(p, entry, piece) != urgency ||
		    !map_bytes_with(p->plan.map, piece, MAP_WRITTEN))
			continue;
		if (p->journaled)
			add_step(p, STEP_JOURNAL, piece)->entry = entry;
		add_step(p, STEP_WRITE, piece)->entry = entry;
	}
}

/* With @sealed, only the entries that SPBs are to hold. */
static void read_back(struct planner *p, bool sealed)
{
	for_each(entry, p->wanted->entries, p->wanted->n_entries)
		if (entry->contents != CONTENTS_ANY &&
		    !rewrite_of(p->wanted, &p->plan, entry)->keeps_own_data &&
		    (!sealed || map_bytes_with(p->plan.map, entry->range, MAP_SPB)))
			add_step(p, STEP_READ_BACK, entry_span(entry))->entry = entry;
}

static bool must_burn(const struct planner *p, const struct field *field)
{
	return p->wanted->purpose == TO_PROVISION &&
	       field_compare(field, p->seen->otp) != FIELD_SAME;
}

/*
 * Raw bytes come first and the serial last. Raw bytes have no mark of being finished, so a
 * finished address or serial is the proof that they are.
 */
static void burn_otp(struct planner *p)
{
	for (enum field_type type = 0; type < FIELD_TYPES; type++)
		for_each(field, p->wanted->fields, p->wanted->n_fields)
			if (field->type == type && must_burn(p, field))
				add_step(p, type == FIELD_SERIAL ? STEP_SERIAL : STEP_FIELD,
					 RANGE(0, 0))->field = field;
	add_if(p, STEP_OTP_LOCK, gains(p, MXNOR_STATE_OTP_LOCKED));
}

/*
 * The driver raises the BP bits only for a request that covers all that the new level adds. So
 * a higher level is locked whole, and sectors in it that are to stay open are then opened again.
 */
static void set_locks(struct planner *p)
{
	struct mx_range all = whole_chip(p->hw), level;

	if (p->hw->basic)
		return;

	/* A lock that was only lifted would come back when this process ends. */
	for_each_run(open, p->plan.map, all, MAP_LOCKED | MAP_WRITTEN, MAP_WRITTEN)
		for_each_run(lifted, p->seen->board.map, open, MAP_LOCKED, MAP_LOCKED)
			add_step(p, STEP_UNLOCK, lifted);

	level = bp_level_of(p->seen, p->plan.map);
	if (level.len && must_add(p, MAP_LOCKED) && !mx_within(level, bp_level_of(p->seen, p->now))) {
		make_so(p, STEP_UNLOCK, mx_without(all, level), MAP_LOCKED, false);
		add_step(p, STEP_LOCK, level);
		map_assign(p->now, level, MAP_LOCKED, true);
	}
	for_each_run(run, p->plan.map, all, MAP_LOCKED, MAP_LOCKED)
		make_so(p, STEP_LOCK, run, MAP_LOCKED, true);
	for_each_run(run, p->plan.map, all, MAP_LOCKED, 0)
		make_so(p, STEP_UNLOCK, run, MAP_LOCKED, false);

	/*
	 * With open sectors in it, the BP level may now be lowered, and the driver would raise it
	 * only after the journal is gone. Locking what is locked already raises the level at once.
	 */
	if ((p->plan.lowers_bp || plan_has(&p->plan, STEP_UNLOCK)) &&
	    map_first_run(p->plan.map, level, MAP_LOCKED, 0).len)
		add_step(p, STEP_RAISE_BP, map_first_run(p->plan.map, level, MAP_LOCKED, MAP_LOCKED));
}

static bool seals(const struct planner *p, enum seal seal)
{
	return p->wanted->seal == seal && !has_state(p->seen, STATE_SEALED);
}

static bool has_one_time_steps(const struct planner *p)
{
	for_each(field, p->wanted->fields, p->wanted->n_fields)
		if (must_burn(p, field))
			return true;

	return gains(p, MXNOR_STATE_OTP_LOCKED | MXNOR_STATE_WPSEL);
}

/* A journal is found by the chip's OTP data, so it must be settled before that data changes. */
static void prepare_one_time_steps(struct planner *p)
{
	if (p->seen->cut.exists || plan_has(&p->plan, STEP_JOURNAL)) {
		set_locks(p);
		add_step(p, STEP_FINISH, RANGE(0, 0));
	}
	read_back(p, false);
}

/* An update asks for the password if it needs one. Other commands use one only if given it. */
static bool needs_thaw(const struct planner *p)
{
	const struct wanted *wanted = p->wanted;

	/* "mxnor unlock" asks for the thaw itself. The judge refuses it where it cannot work. */
	if (wanted->named_state & ~wanted->board.state & MXNOR_STATE_FROZEN)
		return true;

	return has_state(p->seen, MXNOR_STATE_PASSWORD_MODE) &&
	       (wanted->has_password || wanted->seal == SEAL_PASSWORD ||
		(wanted->purpose == TO_UPDATE && (must_lift(p, MAP_SPB) || must_add(p, MAP_SPB))));
}

static void close_protection(struct planner *p, bool thawed)
{
	bool frozen_meanwhile = plan_has(&p->plan, STEP_FREEZE);
	bool thaws_again = frozen_meanwhile && must_add(p, MAP_SPB);
	bool stays_thawed = p->wanted->named_state & ~p->wanted->board.state & MXNOR_STATE_FROZEN;

	add_if(p, STEP_THAW, thaws_again);
	for_each_run(run, p->plan.map, whole_chip(p->hw), MAP_SPB, MAP_SPB)
		make_so(p, STEP_SET_SPBS, run, MAP_SPB, true);

	/* Other programs could write until the SPBs were set, so the contents are read once more. */
	if (seals(p, SEAL_PASSWORD) || seals(p, SEAL_FOREVER))
		read_back(p, true);
	add_if(p, STEP_SOLID_MODE, gains(p, MXNOR_STATE_SOLID_MODE));
	add_if(p, STEP_PASSWORD_MODE, seals(p, SEAL_PASSWORD));
	add_if(p, STEP_FREEZE_FOREVER, seals(p, SEAL_FOREVER));
	add_if(p, STEP_FREEZE, thaws_again || gains(p, MXNOR_STATE_FROZEN) ||
			       (thawed && !frozen_meanwhile && !stays_thawed));
}

struct plan make_plan(const struct wanted *wanted, const struct observed *seen)
{
	struct planner planner = {
		wanted, seen, seen->hw, .now = map_copy(seen->hw, seen->board.map),
		.plan.map = map_copy(seen->hw, wanted->board.map),
		.journaled = wanted->purpose == TO_UPDATE || seen->cut.n_torn,
	}, *p = &planner;
	bool thaws;

	find_rewrites(p);
	find_what_is_left(p);
	thaws = needs_thaw(p);

	open_protection(p, thaws);
	for (enum urgency urgency = 0; urgency < URGENCIES; urgency++)
		for_each(entry, wanted->entries, wanted->n_entries)
			write_pieces(p, entry, urgency);
	/* A rerun erases a torn range again, and might not be allowed to clear its new SPBs. */
	add_if(p, STEP_JOURNAL, p->journaled && plan_has(&p->plan, STEP_WRITE) && must_add(p, MAP_SPB));

	if (has_one_time_steps(p))
		prepare_one_time_steps(p);
	add_if(p, STEP_WP_TEST, gains(p, MXNOR_STATE_WPSEL) && !has_state(seen, MXNOR_STATE_QE) &&
				!(wanted->permits & PERMIT_UNTESTED_WP));
	burn_otp(p);
	set_locks(p);
	add_if(p, STEP_TB, gains(p, MXNOR_STATE_TB));
	add_if(p, STEP_WPSEL, gains(p, MXNOR_STATE_WPSEL));
	close_protection(p, thaws);

	add_if(p, STEP_SRWD, changes(p, MXNOR_STATE_SRWD));
	add_if(p, STEP_FAST_BOOT, wanted->board.fast_boot != seen->board.fast_boot);
	add_if(p, STEP_FACTORY_MODE, changes(p, MXNOR_STATE_FACTORY_MODE));
	add_if(p, STEP_FINISH, seen->cut.exists || plan_has(&p->plan, STEP_JOURNAL));

	return p->plan;
}
