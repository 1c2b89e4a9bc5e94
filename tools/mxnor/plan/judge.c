// SPDX-License-Identifier: GPL-2.0
/*
 * The judge holds every plan against one table of checks, whichever command made the plan, so a
 * new row guards all commands. Documentation/rules.md explains the rules to users.
 */

#include "checks.h"

enum subject { THE_JOB, EACH_ENTRY, EACH_FIELD };

static const struct {
	enum hearing hearing;
	enum rule rule;
	enum subject subject;
	check_fn *check;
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
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, EACH_ENTRY, open_range_stays_open },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, EACH_ENTRY, protection_may_be_opened },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, THE_JOB, opened_range_has_no_spbs },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, THE_JOB, lock_fits_a_level },
	{ ON_PLAN, RULE_ONLY_WHAT_IS_NAMED, THE_JOB, wpsel_ends_no_lock },
	{ ON_PLAN, RULE_NONE, THE_JOB, spbs_can_change },
	{ ON_PLAN, RULE_ONE_COPY_WHOLE, THE_JOB, torn_range_goes_first },
	{ ON_PLAN, RULE_ONE_COPY_WHOLE, EACH_ENTRY, other_copy_is_whole },
	{ ON_PLAN, RULE_SURVIVE_A_CUT, THE_JOB, protection_is_on_record },
	{ ON_PLAN, RULE_SURVIVE_A_CUT, EACH_ENTRY, erased_tail_is_on_record },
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

		for_each(entry, wanted->entries,
			 row->subject == EACH_ENTRY ? wanted->n_entries : 0) {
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
