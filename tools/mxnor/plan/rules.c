// SPDX-License-Identifier: GPL-2.0
/* The names of the rules, and the one form that every refusal takes. */

#include "plan.h"

static const char *const rule_names[] = {
	[RULE_KNOWN_CONTENTS] = "only known contents are sealed",
	[RULE_ONLY_WHAT_IS_NAMED] = "only what is named changes",
	[RULE_NOT_IN_USE] = "nothing in use is written",
	[RULE_ONE_BOARD] = "what belongs to a board stays with it",
	[RULE_ONE_COPY_WHOLE] = "one copy stays whole",
	[RULE_SURVIVE_A_CUT] = "a cut loses no protection",
	[RULE_CHECK_ALL] = "verify checks all that is asked",
	[RULE_KNOWN_ADDRESS] = "no address is guessed",
};

/* The message says what is wrong and where, and after a semicolon what the user can do. */
void refuse(enum rule rule, enum exit_code code, const char *format, ...)
{
	char message[768];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	if (rule == RULE_NONE)
		stop(code, "%s", message);
	stop(code, "%s (rule %d: %s)", message, rule, rule_names[rule]);
}
