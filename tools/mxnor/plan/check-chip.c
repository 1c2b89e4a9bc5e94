// SPDX-License-Identifier: GPL-2.0
/* What the chip, the driver or the kernel would refuse halfway is refused before the first step. */

#include "checks.h"

static const char *how_to_thaw(const struct trial *t)
{
	if (has_state(t->seen, MXNOR_STATE_FROZEN_FOREVER))
		return "for good; nothing can change them";
	if (has_state(t->seen, MXNOR_STATE_PASSWORD_MODE))
		return "by the password; give --password-file or --master-key-file, or run 'mxnor unlock' first";

	return "until reset; power-cycle the board first";
}

void part_has_the_features(const struct trial *t)
{
	for_each(step, t->plan->steps, t->plan->n_steps)
		if (step_types[step->kind].features & ~t->hw->features)
			REFUSE(EXIT_UNSUPPORTED,
			       "%s on this board cannot %s; 'mxnor info' lists its features%s",
			       t->hw->name, step_types[step->kind].what,
			       t->wanted->backup_otp ? ", or add --data-only" : "");
}

void spbs_can_change(const struct trial *t)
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

void seal_is_possible(const struct trial *t)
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
void backup_has_this_scheme(const struct trial *t)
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
		problem = has_state(t->seen, MXNOR_STATE_TB) ?
				  "are at the top, and this chip has TB" :
				  "need TB, which is one-time; see 'mxnor tb'";
	if (problem)
		REFUSE(EXIT_STATE, "the backup's locks on %s %s; or add --data-only", WHERE(locked),
		       problem);
}

void lock_will_last(const struct trial *t)
{
	if (t->entry->protection == PROTECT_LOCK && has_state(t->seen, MXNOR_STATE_WPSEL) &&
	    (!is_for(t, TO_SET) || t->hw->external))
		REFUSE(EXIT_STATE, "the chip has WPSEL, so a lock would not outlast %s; use SPBs",
		       is_for(t, TO_SET) ? "this command" : "a reset");
}

void wp_pin_can_be_tested(const struct trial *t)
{
	if (plan_has(t->plan, STEP_WP_TEST) && !(t->hw->features & MXNOR_FEATURE_SRWD))
		REFUSE(EXIT_STATE,
		       "cannot test the WP# pin, since the device tree says no-wp. If the pin is low, WPSEL makes the whole flash unwritable; check the board, and add --wp-is-high");
}

/* The driver tells the array from the OTP area by the data in the array's first sector. */
void otp_mode_can_be_told(const struct trial *t)
{
	if ((plan_has(t->plan, STEP_FIELD) || plan_has(t->plan, STEP_SERIAL)) &&
	    t->seen->otp_mode_unsure && !(t->plan->map[0] & MAP_WRITTEN))
		REFUSE(EXIT_STATE,
		       "the chip gives no sign of OTP mode, so the data might land in the array; write data at its very start, and run this again");
}

void tb_is_of_use(const struct trial *t)
{
	struct mx_range range = t->wanted->tb_for, level;

	if (!plan_has(t->plan, STEP_TB))
		return;

	if (has_state(t->seen, MXNOR_STATE_WPSEL))
		REFUSE(EXIT_STATE, "the chip has WPSEL, so TB would change nothing");
	level = bp_level_around(t->hw, MXNOR_STATE_TB, range);
	if (level.len != range.len)
		REFUSE(EXIT_STATE,
		       "even with TB, no BP level is just " RANGE_FORMAT
		       ". The nearest is " RANGE_FORMAT
		       "; if that will do, name it after the device",
		       range.start, range.len, level.start, level.len);
}

void settings_have_an_effect(const struct trial *t)
{
	u32 set = t->wanted->board.state & t->wanted->named_state;

	if (set & MXNOR_STATE_SRWD && t->hw->features & MXNOR_FEATURE_SRWD &&
	    has_state(t->seen, MXNOR_STATE_QE))
		REFUSE(EXIT_STATE, "QE is set, so WP# is a data line and SRWD would lock nothing");
	if (!plan_has(t->plan, STEP_FACTORY_MODE) || !(set & MXNOR_STATE_FACTORY_MODE))
		return;

	if (t->hw->external)
		REFUSE(EXIT_UNSUPPORTED,
		       "through spidev, factory mode would end with this command");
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
		if (mx_overlaps(partition->range, RANGE(address, 1)) &&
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

void partitions_are_writable(const struct trial *t)
{
	writes_by_character_device(t);
}

void kernel_allows_it(const struct trial *t)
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
		       "changes that are one-time or can stop a boot are off; write 1 to " PARAMETERS
		       "/macronix_one_time");
}
