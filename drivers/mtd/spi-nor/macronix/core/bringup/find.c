// SPDX-License-Identifier: GPL-2.0
/*
 * Getting the ID from a chip that a boot loader or another master has left in a state where it
 * does not answer. The same steps serve the probe, when the part is not yet known, and every
 * later recovery.
 *
 * Nothing here resets the chip. A reset would ruin a running program or erase, and would undo a
 * boot loader's freeze of the SPBs (MX25L51245G rev. 1.6, 9-45). Errors of single steps are
 * ignored, because the ID that is read after a step shows whether the step has helped.
 */

#include "bringup.h"

/* The longest that any part takes to wake up. */
#define MX_ANY_WAKE_US		100
/* After a reset that aborts a chip erase, the chip ignores commands for up to a second. */
#define MX_SILENCE_US		1125000
/* The first pause before a silent chip is asked again; the later ones grow. */
#define MX_SILENT_POLL_US	5000

/* Read the ID. @shows is set if it is that of chip->part, or at probe of any known part. */
static int mx_shows_our_id(struct mx_chip *chip, u8 *id, bool *shows)
{
	int ret = mx_receive(chip, MX_CMD_READ_ID, 0, id);

	if (chip->part)
		*shows = !ret && !memcmp(id, chip->part->id, MX_ID_LEN);
	else
		*shows = !ret && mx_next_candidate(id, NULL);

	return ret;
}

/*
 * Is the chip busy, or does the bus only read as if WIP were set? A stuck bus gives the same
 * byte for every command, and @idle is the byte that it gave for the ID. Undriven lines give FFh
 * on one wire, and any two equal nibbles on four.
 */
static bool mx_looks_busy(struct mx_chip *chip, bool qpi, u8 idle, u8 *status)
{
	u8 security;
	bool busy;

	if (mx_receive(chip, qpi ? MX_CMD_QPI_READ_STATUS : MX_CMD_READ_STATUS, 0, status) ||
	    !(*status & MX_SR_WIP))
		return false;
	if (!qpi && (mx_confirm_busy(chip, *status, &busy) || !busy))
		return false;
	if (!qpi && *status != 0xff && *status != idle)
		return true;

	if (mx_receive(chip, qpi ? MX_CMD_QPI_READ_SECURITY : MX_CMD_READ_SECURITY, 0, &security))
		return false;

	return mx_is_true_security(security) && (security != *status || *status != idle);
}

/* Returns 0 once the chip does not look busy, or -ETIMEDOUT. */
int mx_wait_while_busy(struct mx_chip *chip, bool qpi, u8 idle)
{
	u8 status;
	u64 now;
	int ret;

	if (!mx_looks_busy(chip, qpi, idle, &status))
		return 0;

	mx_info(chip, "waiting for a running program or erase\n");
	if (!chip->bus.job.running)
		mx_assume_job(chip);

	for (;;) {
		mx_port_sleep(chip->port, mx_poll_delay(chip));
		now = mx_now(chip);
		if (!mx_looks_busy(chip, qpi, idle, &status))
			return 0;

		ret = mx_check_patience(chip, now, status);
		if (ret)
			return ret;
	}
}

/**
 * struct mx_step - one command that may bring a chip back
 * @state: for the log, the state that the command ends; NULL if the step only prepares the
 *	next
 * @cmd: what to send
 * @pause_us: how long the chip needs after that
 */
struct mx_step {
	const char *state;
	enum mx_cmd cmd;
	u16 pause_us;
};

static const struct mx_step mx_steps[] = {
	/*
	 * Every part knows this command. It comes first, so that a sleeping MX25L512E is found
	 * before it is sent a command that it lacks.
	 */
	{ "in deep power-down", MX_CMD_WAKE, MX_ANY_WAKE_US },
	/* These come before any status read, whose answer would otherwise be array data. */
	{ "in continuous read mode", MX_CMD_END_CONTINUOUS },
	{ "in continuous read mode", MX_CMD_QPI_END_CONTINUOUS },
	{ "busy", MX_CMD_READ_STATUS },
	{ "in continuous program mode", MX_CMD_WRITE_DISABLE },
	{ NULL, MX_CMD_QPI_WAKE, MX_ANY_WAKE_US },
	{ NULL, MX_CMD_QPI_READ_STATUS },
	{ "in QPI mode", MX_CMD_QPI_EXIT },
};

/*
 * Take each step whose command the part has. If the ID shows after a step, stop there, and set
 * @state to the state that the step has ended.
 */
static int mx_take_steps(struct mx_chip *chip, u8 *id, const char **state)
{
	const struct mx_step *step;
	bool shows = false;
	int ret = 0;

	for (step = mx_steps; step < mx_steps + ARRAY_SIZE(mx_steps); step++) {
		if (!chip->bus.commands[step->cmd])
			continue;

		if (step->cmd == MX_CMD_READ_STATUS || step->cmd == MX_CMD_QPI_READ_STATUS)
			ret = mx_wait_while_busy(chip, step->cmd != MX_CMD_READ_STATUS, id[0]);
		else
			mx_send(chip, step->cmd);
		if (step->pause_us)
			mx_port_sleep(chip->port, step->pause_us);

		if (!ret && step->state)
			ret = mx_shows_our_id(chip, id, &shows);
		if (shows)
			*state = step->state;
		if (ret || shows)
			return ret;
	}

	return 0;
}

/* Repeat the steps for up to @patience_us. @state stays NULL if the ID does not show. */
static int mx_search(struct mx_chip *chip, u8 *id, u32 patience_us, const char **state)
{
	u64 silent_us, start = mx_now(chip);
	bool shows;
	int ret;

	*state = NULL;
	for (;;) {
		ret = mx_take_steps(chip, id, state);
		silent_us = mx_us_since(chip, start);
		if (ret || *state || silent_us >= patience_us)
			return ret;

		mx_port_sleep(chip->port, min_t(u64, MX_SILENT_POLL_US + 3 * silent_us,
						patience_us - silent_us));
		ret = mx_shows_our_id(chip, id, &shows);
		if (shows)
			*state = "recovering from a reset";
		if (ret || shows)
			return ret;
	}
}

static bool mx_ask_again_for(struct mx_chip *chip, u8 *id)
{
	bool shows;

	mx_shows_our_id(chip, id, &shows);
	if (shows)
		mx_info(chip, "found with a read pending (fast boot or continuous read)\n");

	return shows;
}

/* At probe: fast boot swallows the first command after a reset, so ask for the ID again. */
bool mx_ask_again(struct mx_chip *chip)
{
	u8 id[MX_ID_LEN];

	return mx_ask_again_for(chip, id);
}

/*
 * Is @id, which has just been read, the true ID of a chip that the driver does not know? A known
 * chip in continuous read mode also gives the same bytes each time, since they are array data.
 * But it answers a read of SFDP with array data too, while another chip gives the signature or
 * nothing.
 */
static bool mx_is_foreign(struct mx_chip *chip, const u8 *id)
{
	const __le32 *sfdp = (const __le32 *)chip->bus.buf;
	u8 again[MX_ID_LEN];

	if (mx_looks_undriven(id, MX_ID_LEN))
		return false;
	if (mx_receive(chip, MX_CMD_READ_ID, 0, again) || memcmp(id, again, MX_ID_LEN))
		return false;
	if (mx_read_sfdp(chip, sizeof(*sfdp)))
		return true;

	return mx_has_signature(sfdp) || mx_looks_undriven(sfdp, sizeof(*sfdp));
}

/* At probe, for a chip that has given no known ID. Returns true if it now gives one. */
bool mx_find(struct mx_chip *chip, bool reset_pulsed)
{
	u8 *id = chip->identity.id;
	const char *state;

	if (mx_ask_again_for(chip, id))
		return true;
	if (mx_is_foreign(chip, id))
		return false;

	mx_search(chip, id, reset_pulsed ? MX_SILENCE_US : 0, &state);
	if (state)
		mx_info(chip, "found %s\n", state);
	else if (!mx_has(chip, MX_HAS_QPI))
		mx_info(chip, "a chip left in QPI mode needs a reset: no four-wire commands here\n");

	return state;
}

/* Get a known part to give its ID, from any state. It is then awake and not busy. */
int mx_find_again(struct mx_chip *chip)
{
	const char *state = NULL;
	u8 id[MX_ID_LEN];
	bool shows;
	int ret;

	ret = mx_wait_for_own_job(chip);
	if (!ret && chip->bus.asleep) {
		ret = mx_wake(chip, chip->modes.fast_boot);
		mx_port_trace(chip->port, MX_TRACE_REPAIR, "wake", ret);
	}
	if (!ret)
		ret = mx_shows_our_id(chip, id, &shows);
	if (!ret && !shows)
		ret = mx_search(chip, id, MX_SILENCE_US, &state);
	if (ret)
		return ret;
	if (!shows && !state)
		return mx_fail_silent(chip);

	/*
	 * The state is a guess: a chip that was only recovering from a reset answers after
	 * whichever step comes next.
	 */
	if (state)
		mx_warn(chip, "the chip did not answer at first; it seems to have been %s\n", state);
	mx_end_job(chip);

	return 0;
}
