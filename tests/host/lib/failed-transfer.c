// SPDX-License-Identifier: GPL-2.0
/*
 * What the driver may do after the controller has failed a transfer. These checks run in every
 * case.
 *
 * The chip may have heard all, part or none of that transfer, and the data that came back means
 * nothing. So the driver must send nothing more until it starts a recovery, must not call the chip
 * recovered, and must end the request with -EIO and with that one cause in the log. The few
 * exceptions are named below.
 *
 * No command on the bus marks the start of a recovery. So the linker diverts some calls between
 * the core's files to the __wrap_ functions here; the Makefile lists them.
 */

#include "test.h"

#define READ_ID		0x9f
#define RESUME		0x30
#define END_CONTINUOUS	0xff
#define READ_FREEZE	0xa7

#define WRAPPED(name)	typeof(name) __real_##name, __wrap_##name

WRAPPED(mx_find_again);
WRAPPED(mx_mark_recovered);
WRAPPED(mx_clock_is_accepted);
WRAPPED(mx_leave_freeze);
WRAPPED(mx_read_array);
WRAPPED(mx_end_exclusive);

static struct chip *chip_of(struct mx_chip *core)
{
	return container_of(core->port, struct chip, port);
}

/* A reader's failure does not stop the task that waits for an erase. */
static bool is_pending(const struct failed_transfer *failure)
{
	return failure->pending && pthread_equal(failure->task, pthread_self());
}

void note_failed_transfer(struct chip *chip, const struct mx_op *op)
{
	struct failed_transfer *failure = &chip->failure;

	/* Until the part is known, and at the basic level's probe, the driver simply asks again. */
	if (!chip->core.part || (chip->binding == UNBOUND && !*chip->core.part->name))
		return;
	/* The search for a chip ignores the errors of its steps, and judges each by the ID. */
	if (failure->testing_clock || (failure->searching && op->opcode != READ_ID))
		return;

	failure->pending = true;
	failure->cleaning_up = false;
	failure->opcode = op->opcode;
	failure->task = pthread_self();
	failure->complaints = chip->port.complaints;
}

/* Does @op begin to undo something that must not wait for the recovery? */
static bool starts_clean_up(struct chip *chip, const struct mx_op *op)
{
	const struct mx_protect *protect = &chip->core.protect;

	/* The trial of the unit address puts back the lock that it has inverted. */
	if (protect->trial == MX_TRIAL_WAS_LOCKED || protect->trial == MX_TRIAL_WAS_OPEN)
		return op->opcode == chip->core.bus.commands[MX_CMD_READ_DPB]->opcode &&
		       op->addr == SZ_64K;

	/* A closing session freezes the SPBs that it has opened with its password. */
	return op->opcode == READ_FREEZE && chip->session.has_password && chip->closing;
}

void check_transfer_is_allowed(struct chip *chip, const struct mx_op *op)
{
	struct failed_transfer *failure = &chip->failure;

	if (!chip->core.part)
		failure->pending = false;
	if (!is_pending(failure) || failure->cleaning_up || failure->testing_clock)
		return;

	/* A reader resumes the erase that it has suspended. */
	if (op->opcode == RESUME && chip->core.array.phase != MX_NO_ERASE)
		return;
	/* A read mode on trial may have started a continuous read. */
	if (op->opcode == END_CONTINUOUS && chip->core.modes.proofs_left)
		return;

	failure->cleaning_up = starts_clean_up(chip, op);
	if (!failure->cleaning_up)
		FAIL("%02Xh was sent after %02Xh had failed, with no recovery", op->opcode,
		     failure->opcode);
}

/* @result is that of a request, or of a part of one, which has just ended. */
void check_failure_is_reported(struct chip *chip, int result)
{
	struct failed_transfer *failure = &chip->failure;

	if (!is_pending(failure))
		return;

	if (result != -EIO)
		FAIL("%02Xh has failed, and the result is %d", failure->opcode, result);
	if (!failure->cleaning_up && chip->port.complaints != failure->complaints + 1)
		FAIL("%02Xh has failed, and the log does not give just that cause", failure->opcode);
}

/* Every recovery starts here. */
int __wrap_mx_find_again(struct mx_chip *core)
{
	struct failed_transfer *failure = &chip_of(core)->failure;
	int ret;

	failure->pending = false;
	failure->searching = true;
	ret = __real_mx_find_again(core);
	failure->searching = false;
	check_failure_is_reported(chip_of(core), ret);

	return ret;
}

void __wrap_mx_mark_recovered(struct mx_chip *core)
{
	CHECK(!is_pending(&chip_of(core)->failure));
	__real_mx_mark_recovered(core);
}

/* This transfer only asks whether the controller takes a clock. */
bool __wrap_mx_clock_is_accepted(struct mx_chip *core, u32 hz)
{
	bool accepted;

	chip_of(core)->failure.testing_clock = true;
	accepted = __real_mx_clock_is_accepted(core, hz);
	chip_of(core)->failure.testing_clock = false;

	return accepted;
}

/* The hand-back keeps a freeze in place even if it has failed to write the other locks. */
int __wrap_mx_leave_freeze(struct mx_chip *core, bool *may_reset)
{
	struct failed_transfer *failure = &chip_of(core)->failure;
	int ret;

	failure->pending = false;
	ret = __real_mx_leave_freeze(core, may_reset);
	check_failure_is_reported(chip_of(core), ret);

	return ret;
}

int __wrap_mx_read_array(struct mx_chip *core, const struct mx_read *read, struct mx_range range,
			 u8 *buf)
{
	int ret = __real_mx_read_array(core, read, range, buf);

	check_failure_is_reported(chip_of(core), ret);

	return ret;
}

int __wrap_mx_end_exclusive(struct mx_chip *core, int result)
{
	struct chip *chip = chip_of(core);

	/* A write does not fail with the proof of a read mode that it has made possible. */
	if (result || !core->modes.proofs_left)
		check_failure_is_reported(chip, result);
	result = __real_mx_end_exclusive(core, result);
	CHECK(result || !is_pending(&chip->failure));

	return result;
}
