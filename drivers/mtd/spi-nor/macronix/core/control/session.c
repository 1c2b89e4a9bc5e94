// SPDX-License-Identifier: GPL-2.0
/*
 * Putting protection back when a user of the control commands goes away.
 *
 * An updater must lift locks to rewrite a protected range, and must clear every SPB to
 * rewrite a single unit. If the updater is killed then, or the driver is unbound, the chip
 * would stay open. So the updater's session records what to lock again, and closing the
 * session does it.
 */

#include "control.h"

size_t mx_session_memory(const struct mx_part *part)
{
	return mx_sector_set_size(part) + mx_unlocker_memory(part);
}

/* @memory has mx_session_memory() zeroed bytes. The caller need not hold the chip. */
void mx_session_init(struct mx_session *session, const struct mx_part *part, void *memory)
{
	*session = (struct mx_session){ .spbs = memory };
	mx_unlocker_init(&session->unlocker, part, memory + mx_sector_set_size(part));
}

/* From now on the session has something to undo or to wipe, so the chip keeps track of it. */
void mx_session_join(struct mx_chip *chip, struct mx_session *session)
{
	if (!session->listed)
		mx_list_session(chip, session);
}

static int mx_set_announced_spbs(struct mx_chip *chip, const struct mx_session *session)
{
	struct mx_range run;
	int ret;

	mx_for_each_run(run, session->spbs, mx_whole(chip->part)) {
		ret = mx_set_spbs_at_once(chip, run);
		if (ret)
			return ret;
	}

	return 0;
}

static int mx_restore_spbs(struct mx_chip *chip, const struct mx_session *session)
{
	int ret, freeze_ret;

	if (!session->has_password)
		return mx_set_announced_spbs(chip, session);

	ret = mx_thaw(chip, session->password);
	if (!ret)
		ret = mx_set_announced_spbs(chip, session);
	freeze_ret = mx_freeze(chip);

	return ret ? ret : freeze_ret;
}

static int mx_restore_lifted_locks(struct mx_chip *chip, const struct mx_session *session)
{
	return mx_put_back_locks(chip, mx_whole(chip->part), &session->unlocker);
}

/* Nobody is left to repeat a step that a glitch has spoilt, so it is repeated here. */
static void mx_restore(struct mx_chip *chip, const struct mx_session *session, const char *what,
		       int (*restore)(struct mx_chip *chip, const struct mx_session *session))
{
	u64 start = mx_now(chip);
	unsigned int tries = 0;
	int ret;

	do {
		ret = mx_begin_exclusive(chip);
		if (!ret)
			ret = mx_end_exclusive(chip, restore(chip, session));
	} while (ret == -EIO && mx_may_try_again(chip, ++tries, start));

	if (ret)
		mx_fail(chip, ret, "an update has ended early, and its %s cannot be set again (%d)\n",
			what, ret);
	else
		mx_warn(chip, "an update has ended early; its %s are set again\n", what);
}

/*
 * Put back the protection that @session has lifted, and forget the session. This is a whole
 * request, for which the caller holds the chip exclusively. Without session->listed
 * there is nothing to do, and the caller may skip the call.
 */
void mx_session_close(struct mx_chip *chip, struct mx_session *session)
{
	struct mx_range whole = mx_whole(chip->part);

	if (!session->listed)
		return;

	if (mx_sectors_any(session->spbs, whole))
		mx_restore(chip, session, "SPBs", mx_restore_spbs);
	if (mx_sectors_any(session->unlocker.taken, whole))
		mx_restore(chip, session, "locks", mx_restore_lifted_locks);

	mx_unlist_session(chip, session);
}

/* The driver is about to leave the chip, while some of its users may still be there. */
void mx_close_sessions(struct mx_chip *chip)
{
	while (chip->protect.sessions)
		mx_session_close(chip, chip->protect.sessions);
}
