/* SPDX-License-Identifier: GPL-2.0 */
/* Where plans meet the chip: observing it, and taking the steps. */
#ifndef MXNOR_RUN_H
#define MXNOR_RUN_H

#include "../backend/flash.h"
#include "../files/files.h"

struct run {
	struct flash *flash;
	const struct wanted *wanted;
	struct observed *seen;
	const struct plan *plan;
	const u8 *password;		/* NULL unless a step needs it */
	FILE *out;			/* where each step is announced, or NULL */
	size_t done;			/* how many steps are finished */
	struct checks checks;		/* of the observation at the end */
};

/* observe.c */
void observe_state(struct flash *flash, struct observed *seen);
void observe_otp(struct flash *flash, struct observed *seen);
void observe_identity(struct flash *flash, struct observed *seen);
void observe_otp_mode(struct flash *flash, struct observed *seen);
void observe_board(struct flash *flash, struct observed *seen, struct mx_range scope);
void observe_journal(struct flash *flash, struct observed *seen);

/* survey.c */
struct survey survey_entry(struct flash *flash, const struct entry *entry, bool by_chip);
void survey_entries(struct flash *flash, const struct wanted *wanted, struct observed *seen);

/* rewrite.c */
void rewrite_piece(struct flash *flash, const struct entry *entry, const struct rewrite *rewrite,
		   struct mx_range piece);

/* run.c */
void run_plan(struct run *run);

#endif
