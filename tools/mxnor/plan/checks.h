/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The checks of the judge's table. Each is named after what must be true. It returns if that is
 * so, and otherwise refuses: it names the range, and says what the user can do.
 */
#ifndef MXNOR_CHECKS_H
#define MXNOR_CHECKS_H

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

static inline bool permits(const struct trial *t, enum permit permit)
{
	return t->wanted->permits & permit;
}

static inline bool is_for(const struct trial *t, enum purpose purpose)
{
	return t->wanted->purpose == purpose;
}

static inline bool seals(const struct trial *t)
{
	return plan_has(t->plan, STEP_PASSWORD_MODE) || plan_has(t->plan, STEP_FREEZE_FOREVER);
}

static inline struct mx_range first_run(const struct trial *t, const u8 *map, u8 mask, u8 value)
{
	return map_first_run(map, whole_chip(t->hw), mask, value);
}

/* The first stretch of @range that the plan writes. */
static inline struct mx_range written_in(const struct trial *t, struct mx_range range)
{
	return map_first_run(t->plan->map, range, MAP_WRITTEN, MAP_WRITTEN);
}

typedef void check_fn(const struct trial *t);

/* check-request.c */
check_fn part_is_right;
check_fn seal_can_be_checked;
check_fn entry_stands_alone;
check_fn entry_is_whole_units;
check_fn named_spbs_are_whole_units;
check_fn field_fits;

/* check-rules.c */
check_fn file_is_an_image;
check_fn contents_can_be_had;
check_fn sealed_contents_are_known;
check_fn sealed_ranges_are_named;
check_fn erases_stay_inside;
check_fn lock_fits_a_level;
check_fn wpsel_ends_no_lock;
check_fn open_range_stays_open;
check_fn protection_may_be_opened;
check_fn opened_range_has_no_spbs;
check_fn nothing_in_use_is_written;
check_fn field_agrees;
check_fn value_is_unused;
check_fn backup_is_of_this_board;
check_fn torn_range_goes_first;
check_fn other_copy_is_whole;
check_fn protection_is_on_record;
check_fn erased_tail_is_on_record;
check_fn nothing_unfinished_is_made_final;

/* check-chip.c */
check_fn part_has_the_features;
check_fn spbs_can_change;
check_fn seal_is_possible;
check_fn backup_has_this_scheme;
check_fn lock_will_last;
check_fn wp_pin_can_be_tested;
check_fn otp_mode_can_be_told;
check_fn tb_is_of_use;
check_fn settings_have_an_effect;
check_fn partitions_are_writable;
check_fn kernel_allows_it;

#endif
