// SPDX-License-Identifier: GPL-2.0
/* The kinds of step: what each needs of the chip, and how each is explained to the user. */

#include "plan.h"

static const char wpsel_cost[] =
	"WPSEL replaces the BP bits with a lock per sector or block. From then on\n"
	"the chip powers up fully locked: a boot loader that writes to it, even to\n"
	"save its environment, must unlock first. Linux unlocks it all at probe, so\n"
	"a present BP lock lasts only until then. Only SPBs, on the parts that have\n"
	"them, protect across a reboot.\n"
	"A kernel without this driver, such as a rescue or rollback image, does not\n"
	"unlock: it will silently lose every write.";

static const char wp_test_cost[] =
	"With WPSEL, a low WP# pin would make the whole flash unwritable. So the pin\n"
	"is tested first, by setting SRWD and clearing it. If the pin is low, SRWD stays\n"
	"set and holds the BP bits as they are, until the pin is raised.";

static const char password_cost[] =
	"The SPBs will be frozen now and after every reset, until the password is\n"
	"given. The password cannot be changed or read back: lose it, and what the\n"
	"SPBs protect can never be updated.";

static const char forever_cost[] =
	"No SPB can ever be set or cleared again, so what the SPBs protect can never\n"
	"be updated. There is no password and no reset for this.";

static const char tb_cost[] =
	"TB makes the BP bits protect from the bottom of the chip. They can then\n"
	"never protect the top alone.";

static const char solid_cost[] =
	"Solid mode rules out password mode. Nobody can lock you out with a\n"
	"password, but root can change the SPBs after any reset.";

static const char fast_boot_cost[] =
	"With fast boot, the chip answers the first command after every reset with\n"
	"array data. A boot ROM that does not expect this will not boot.";

static const char factory_cost[] =
	"Factory mode programs and erases faster, within these limits:\n"
	"  - 20 to 45 degrees C, and a supply of 3.0 to 3.6 V.\n"
	"  - At most 50 program and erase cycles.\n"
	"  - No suspend: reads wait for each erase command.";

#define SPB_CHANGE	MXNOR_FEATURE_SPB, NEEDS_WPSEL | NEEDS_THAW
#define OTP_CHANGE	MXNOR_FEATURE_OTP, ONE_TIME

const struct step_type step_types[STEP_KINDS] = {
	[STEP_THAW] = { "give the password", NULL, MXNOR_FEATURE_PASSWORD, NEEDS_WPSEL },
	[STEP_JOURNAL] = { .traits = NO_RAW_IO },
	[STEP_CLEAR_SPBS] = { "clear all SPBs", NULL, SPB_CHANGE },
	[STEP_KEEP_SPBS] = { "protect again", NULL, SPB_CHANGE },
	[STEP_LIFT] = { "unlock for the write" },
	[STEP_WRITE] = { "write and verify", "image", 0, NO_RAW_IO },
	[STEP_READ_BACK] = { "read back by chip address" },
	[STEP_WP_TEST] = { "test that the WP# pin is high", "wp-test", .cost = wp_test_cost },
	[STEP_FIELD] = { "write to the OTP area", "otp", OTP_CHANGE },
	[STEP_SERIAL] = { "write to the OTP area", "serial", OTP_CHANGE },
	[STEP_OTP_LOCK] = { "lock the OTP area", "otp-lock", OTP_CHANGE },
	[STEP_LOCK] = { "lock", "lock" },
	[STEP_UNLOCK] = { "unlock" },
	[STEP_TB] = { "make the BP bits count from the bottom (TB)", "tb", MXNOR_FEATURE_TB,
		      ONE_TIME, tb_cost },
	[STEP_WPSEL] = { "switch to individual protection (WPSEL)", "wpsel", MXNOR_FEATURE_WPSEL,
			 ONE_TIME, wpsel_cost },
	[STEP_SET_SPBS] = { "protect with SPBs", "protect", SPB_CHANGE },
	[STEP_SOLID_MODE] = { "select solid mode", "solid-mode", MXNOR_FEATURE_FREEZE,
			      ONE_TIME | NEEDS_WPSEL, solid_cost },
	[STEP_PASSWORD_MODE] = { "seal the SPBs", "seal", MXNOR_FEATURE_PASSWORD,
				 ONE_TIME | NEEDS_WPSEL, password_cost },
	[STEP_FREEZE_FOREVER] = { "seal the SPBs", "seal", MXNOR_FEATURE_FREEZE_FOREVER,
				  ONE_TIME | NEEDS_WPSEL, forever_cost },
	[STEP_FREEZE] = { "freeze the SPBs", NULL, MXNOR_FEATURE_FREEZE, NEEDS_WPSEL },
	[STEP_SRWD] = { "change SRWD", "srwd" },
	[STEP_FAST_BOOT] = { "change the fast boot register", "fast-boot", MXNOR_FEATURE_FAST_BOOT,
			     0, fast_boot_cost },
	[STEP_FACTORY_MODE] = { "change factory mode", "factory-mode", MXNOR_FEATURE_FACTORY_MODE,
				0, factory_cost },
	[STEP_FINISH] = { .traits = NO_RAW_IO },
};

/* NULL for a step that is only bookkeeping. */
const char *describe_step(const struct hardware *hw, const struct step *step)
{
	const char *what = step_types[step->kind].what;

	if (what && step->field)
		return format_text("%s: %s '%s'", what, step->field->name, step->field->value);
	if (what && step->range.len)
		return format_text("%s: %s", what, describe_range(hw, step->range));

	return what;
}

/* Fast boot can stop a board from booting, and factory mode can wear the chip out. */
bool needs_yes(const struct wanted *wanted, const struct plan *plan)
{
	return (plan_has(plan, STEP_FAST_BOOT) &&
		!(wanted->board.fast_boot & MXNOR_FAST_BOOT_OFF)) ||
	       (plan_has(plan, STEP_FACTORY_MODE) &&
		wanted->board.state & MXNOR_STATE_FACTORY_MODE);
}
