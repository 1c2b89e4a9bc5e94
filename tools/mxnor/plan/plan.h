/* SPDX-License-Identifier: GPL-2.0 */
/* From a wanted and an observed board: the steps between them, the verdict, and the differences. */
#ifndef MXNOR_PLAN_H
#define MXNOR_PLAN_H

#include "board.h"

enum step_kind {
	STEP_THAW,
	STEP_JOURNAL,			/* note what is to be protected, and what may be torn */
	STEP_ANNOUNCE,			/* have the driver set SPBs again if this process dies */
	STEP_CLEAR_SPBS,
	STEP_KEEP_SPBS,			/* set those again that need not stay open */
	STEP_LIFT,			/* unlock, until this process ends or locks again */
	STEP_WRITE,
	STEP_READ_BACK,
	STEP_WP_TEST,
	STEP_FIELD,
	STEP_SERIAL,
	STEP_OTP_LOCK,
	STEP_LOCK,
	STEP_UNLOCK,
	STEP_RAISE_BP,			/* now, and not after the driver's delay */
	STEP_TB,
	STEP_WPSEL,
	STEP_SET_SPBS,
	STEP_SOLID_MODE,
	STEP_PASSWORD_MODE,
	STEP_FREEZE_FOREVER,
	STEP_FREEZE,
	STEP_SRWD,
	STEP_FAST_BOOT,
	STEP_FACTORY_MODE,
	STEP_FINISH,			/* withdraw the journal and the announcement */
	STEP_KINDS
};

enum step_trait {
	ONE_TIME	= BIT(0),	/* it cannot be undone */
	NEEDS_WPSEL	= BIT(1),
	NEEDS_THAW	= BIT(2),	/* the SPBs must not be frozen */
	NO_RAW_IO	= BIT(3),	/* it works without CAP_SYS_RAWIO */
};

struct step_type {
	const char *what;		/* for people; NULL for bookkeeping */
	const char *name;		/* in the record's "steps", or NULL */
	u32 features;			/* MXNOR_FEATURE_* that the part needs for it */
	u32 traits;
	const char *cost;		/* what to know before agreeing to it, or NULL */
};

extern const struct step_type step_types[STEP_KINDS];

struct step {
	enum step_kind kind;
	struct mx_range range;		/* in the array; empty if the step has none */
	const struct entry *entry;
	const struct field *field;
};

enum action { KEEP, PROGRAM_ONLY, ERASE_FIRST };

/* How the contents of one entry get into the flash. */
struct rewrite {
	u8 *actions;			/* by sector_index(); NULL if nothing is written */
	struct mx_range changed;	/* from the first to the last sector that is written */
	bool impossible;		/* an erase would have to reach beyond the entry */
	bool erases_chip;
	bool erases_tail;		/* entry_tail() is to be kept, but goes with its erase block */
	bool puts_tail_back;		/* and is programmed again as it was read */
	bool keeps_own_data;		/* the entry is initial, and the board has made it its own */
};

struct plan {
	struct step *steps;
	size_t n_steps;
	struct rewrite *rewrites;	/* one for each entry */
	u8 *map;			/* the wanted map, with MAP_WRITTEN */
	struct unfinished left;		/* what the journal must still say afterwards */
	bool lowers_bp;			/* for a write within the BP level, even to an open sector */
	u32 kinds;			/* BIT() of each kind of step in the plan */
	u32 traits;			/* of all steps together */
};

static inline bool plan_has(const struct plan *plan, enum step_kind kind)
{
	return plan->kinds & BIT(kind);
}

static inline const struct rewrite *rewrite_of(const struct wanted *wanted, const struct plan *plan,
					       const struct entry *entry)
{
	return &plan->rewrites[entry - wanted->entries];
}

/* The rules, as Documentation/rules.md numbers them. */
enum rule {
	RULE_NONE,			/* the chip or the kernel would refuse */
	RULE_KNOWN_CONTENTS,
	RULE_ONLY_WHAT_IS_NAMED,
	RULE_NOT_IN_USE,
	RULE_ONE_BOARD,
	RULE_ONE_COPY_WHOLE,
	RULE_SURVIVE_A_CUT,
	RULE_CHECK_ALL,
	RULE_KNOWN_ADDRESS,
};

enum hearing {
	ON_REQUEST,			/* before the flash is compared with the entries */
	ON_PLAN,
	ON_ACCESS,			/* after the user's consent, so that a dry run passes */
};

struct check {
	const char *name;
	const char *problem;		/* NULL if the check has passed */
};

struct checks {
	struct check *check;
	size_t count;
};

/* erase.c */
bool is_torn(const struct observed *seen, struct mx_range range);
bool holds_own_data(const struct wanted *wanted, const struct observed *seen,
		    const struct entry *entry);
struct rewrite plan_rewrite(const struct wanted *wanted, const struct observed *seen,
			    const struct entry *entry);

/* plan.c */
struct plan make_plan(const struct wanted *wanted, const struct observed *seen);

/* steps.c */
const char *describe_step(const struct hardware *hw, const struct step *step);
bool needs_yes(const struct wanted *wanted, const struct plan *plan);

/* rules.c */
_Noreturn __printf(3, 4) void refuse(enum rule rule, enum exit_code code, const char *format, ...);

/* judge.c */
void judge(enum hearing hearing, const struct wanted *wanted, const struct observed *seen,
	   const struct plan *plan);

/* compare.c */
const char *compare_contents(const struct hardware *hw, const struct entry *entry,
			     const struct survey *survey);
struct checks compare_boards(const struct wanted *wanted, const struct observed *seen);

#endif
