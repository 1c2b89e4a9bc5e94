// SPDX-License-Identifier: GPL-2.0
/*
 * The lists of users who have lifted protection, and the records that are kept for each.
 * The users own the records' memory, so any number of them can be remembered.
 */

#include "../chip.h"

#define MX_UNLOCKER_SETS	4

size_t mx_unlocker_memory(const struct mx_part *part)
{
	return MX_UNLOCKER_SETS * mx_sector_set_size(part);
}

/* @memory has mx_unlocker_memory() zeroed bytes. */
void mx_unlocker_init(struct mx_unlocker *unlocker, const struct mx_part *part, void *memory)
{
	size_t size = mx_sector_set_size(part);

	*unlocker = (struct mx_unlocker){
		.taken = memory,
		.unlocked = memory + size,
		.starts = memory + 2 * size,
		.changed = memory + 3 * size,
	};
}

/* Returns the link that points to @unlocker, or else the NULL that ends the list. */
static struct mx_unlocker **mx_find_unlocker(struct mx_chip *chip,
					     const struct mx_unlocker *unlocker)
{
	struct mx_unlocker **link = &chip->protect.unlockers;

	while (*link && *link != unlocker)
		link = &(*link)->next;

	return link;
}

void mx_list_unlocker(struct mx_chip *chip, struct mx_unlocker *unlocker)
{
	*mx_find_unlocker(chip, unlocker) = unlocker;
}

/* After this the owner may free @unlocker. Its unlocks stay in force. */
void mx_unlist_unlocker(struct mx_chip *chip, struct mx_unlocker *unlocker)
{
	struct mx_unlocker **link = mx_find_unlocker(chip, unlocker);

	if (*link)
		*link = unlocker->next;
	unlocker->next = NULL;
}

/* Sectors within @range have been locked again, so no earlier unlock of them is left to undo. */
void mx_note_locked(struct mx_chip *chip, struct mx_range range)
{
	struct mx_protect *protect = &chip->protect;
	struct mx_unlocker *unlocker;
	struct mx_range run;

	mx_for_each_run(run, protect->wanted, range) {
		mx_sectors_assign(protect->opened, run, false);
		for (unlocker = protect->unlockers; unlocker; unlocker = unlocker->next)
			mx_sectors_assign(unlocker->taken, run, false);
	}
}

/* @range is about to be programmed or erased. */
void mx_note_changed(struct mx_chip *chip, struct mx_range range)
{
	struct mx_unlocker *unlocker;

	for (unlocker = chip->protect.unlockers; unlocker; unlocker = unlocker->next)
		mx_sectors_assign(unlocker->changed, range, true);
}

static void mx_wipe_password(struct mx_session *session)
{
	memzero_explicit(session->password, sizeof(session->password));
	session->has_password = false;
}

void mx_list_session(struct mx_chip *chip, struct mx_session *session)
{
	session->next = chip->protect.sessions;
	session->listed = true;
	chip->protect.sessions = session;
}

void mx_unlist_session(struct mx_chip *chip, struct mx_session *session)
{
	struct mx_session **link = &chip->protect.sessions;

	while (*link && *link != session)
		link = &(*link)->next;
	if (*link)
		*link = session->next;

	session->listed = false;
	mx_wipe_password(session);
	mx_unlist_unlocker(chip, &session->unlocker);
}

/*
 * Once the SPBs are frozen, no password stays in memory. The exception is a session that has
 * announced SPBs to be set when it closes, since setting them will take the password.
 */
void mx_wipe_passwords(struct mx_chip *chip)
{
	struct mx_session *session;

	if (chip->protect.freeze_at)
		return;

	for (session = chip->protect.sessions; session; session = session->next)
		if (!mx_sectors_any(session->spbs, mx_whole(chip->part)))
			mx_wipe_password(session);
}
