// SPDX-License-Identifier: GPL-2.0
/*
 * Taking the steps of a plan that the judge has passed, and then observing the chip again.
 *
 * While protection is open, three things stand ready to close it. After a failure, this file
 * has the driver restore what was announced or lifted. After a kill or an unbind, the driver
 * does the same by itself. After a power cut, the journal tells the next command.
 */

#include <signal.h>

#include "run.h"

/* SPBs are set in pieces of this size, to show progress. Each multiple is the start of a unit. */
#define SPB_PIECE	SZ_1M

static void request_with_password(struct run *run, unsigned int cmd, u32 key)
{
	struct mxnor_seal seal = { .consent.key = key };
	int error;

	strscpy(seal.consent.part, run->flash->hw.name, sizeof(seal.consent.part));
	if (run->password)
		memcpy(seal.password.bytes, run->password, MXNOR_PASSWORD_LEN);
	/* A consent is the first member of a seal, so this serves every one-time request. */
	error = run->flash->ops->request(run->flash, cmd, key ? (void *)&seal : &seal.password);
	explicit_bzero(&seal, sizeof(seal));
	if (error)
		flash_fail(run->flash, cmd, error);
}

/* @step has the range that is about to be written, if there is one. */
static void write_journal(struct run *run, const struct step *step)
{
	const struct unfinished *cut = &run->seen->cut, *left = &run->plan->left;
	bool follows_a_write = run->done && step[-1].kind == STEP_WRITE;
	const u8 *before = run->seen->board.map;
	struct unfinished now = {
		.exists = true, .map = map_copy(run->seen->hw, run->plan->map),
		.opened = map_copy(run->seen->hw, cut->opened),
	};

	/* A journal that comes before any write leaves the torn ranges as they are. */
	if (step->entry ? is_torn(run->seen, step->range) : !follows_a_write)
		left = cut;
	for_each(torn, left->torn, left->n_torn)
		*APPEND(now.torn, now.n_torn) = *torn;
	if (step->entry && !is_torn(run->seen, step->range))
		*APPEND(now.torn, now.n_torn) = step->range;

	for (u32 i = 0; i < run->seen->hw->size / SECTOR; i++) {
		now.map[i] |= run->plan->left.map[i];
		if (has_state(run->seen, MXNOR_STATE_WPSEL))
			now.map[i] &= ~MAP_LOCKED;
	}
	for_each_run(open, before, bp_level_of(run->seen, before), MAP_LOCKED, 0)
		map_assign(now.opened, open, MAP_LOCKED, true);
	observe_identity(run->flash, run->seen);
	journal_save(run->seen, &now);
}

/* After a kill, the chip is to have every SPB that it had, and every one that it was to get. */
static void announce_spbs(struct run *run)
{
	const u8 *maps[] = { run->seen->board.map, run->plan->map };

	for_each(map, maps, ARRAY_SIZE(maps))
		for_each_run(spbs, *map, whole_chip(run->seen->hw), MAP_SPB, MAP_SPB)
			flash_request_range(run->flash, MXNOR_SET_SPB_ON_CLOSE, spbs);
}

static void set_spbs(struct flash *flash, struct mx_range range)
{
	struct mx_range piece;

	for (u32 at = range.start; at < mx_end(range); at = mx_end(piece)) {
		progress("protecting", at - range.start, range.len);
		piece = mx_intersection(range, RANGE(round_down(at, SPB_PIECE), SPB_PIECE));
		flash_request_range(flash, MXNOR_SET_SPB, piece);
	}
	progress_end();
}

/* A partition that lies elsewhere than sysfs says must not get a blank range sealed. */
static void read_back(struct run *run, const struct entry *entry)
{
	struct survey survey = survey_entry(run->flash, entry, true);
	const char *problem = compare_contents(run->seen->hw, entry, &survey);

	if (problem)
		refuse(RULE_KNOWN_ADDRESS, EXIT_CHIP,
		       "read by its chip address, %s does not hold its image: %s; nothing more was made final, so check who else writes there, and run this again",
		       describe_range(run->seen->hw, entry->range), problem);
	run->seen->surveys[entry - run->wanted->entries] = survey;
}

/*
 * With WPSEL, a low WP# pin protects the whole array, unless QE has made the pin a data line.
 * Before WPSEL, a low pin shows in just one way: once SRWD is set, it cannot be cleared.
 */
static void test_wp_pin(struct run *run)
{
	struct observed now = { 0 };
	struct mxnor_value srwd;
	int error = 0;

	/* The driver may have set QE by now, once there was data to prove quad reads by. */
	observe_state(run->flash, &now);
	srwd = (struct mxnor_value){ has_state(&now, MXNOR_STATE_SRWD) };
	for (int i = 0; i < 2 && !error && !has_state(&now, MXNOR_STATE_QE); i++) {
		srwd.value = !srwd.value;
		error = run->flash->ops->request(run->flash, MXNOR_SET_SRWD, &srwd);
	}

	if (error == EROFS)
		stop(EXIT_STATE,
		     "the WP# pin is low, so WPSEL would make the whole flash unwritable. Nothing one-time was done; SRWD stays set until the pin is raised");
	if (error == EBUSY)
		stop(EXIT_STATE,
		     "cannot test the WP# pin, since the driver has changed the dummy cycles; check the board, and add --wp-is-high");
	if (error)
		flash_fail(run->flash, MXNOR_SET_SRWD, error);
}

static void check_otp(struct run *run, int error)
{
	if (error == EPROTO)
		stop(EXIT_STATE,
		     "the chip gives no sign of OTP mode, so nothing was burnt; write data at its very start, and run this again");
	if (error)
		flash_fail(run->flash, 0, error == EEXIST || error == EROFS ? EIO : error);
}

/* The bit that marks the value as finished is burnt last, by itself. */
static void burn_field(struct run *run, const struct field *field)
{
	u8 *unfinished = memcpy(allocate(field->range.len), field->bytes, field->range.len);
	struct flash *flash = run->flash;

	run->seen->otp_read = false;
	unfinished[0] |= field_unfinished_bit(field);
	check_otp(run, flash->ops->otp_write(flash, field->range, unfinished));
	if (field_unfinished_bit(field))
		check_otp(run,
			  flash->ops->otp_write(flash, RANGE(field->range.start, 1), field->bytes));

	observe_otp(flash, run->seen);
	if (field_compare(field, run->seen->otp) != FIELD_SAME)
		stop(EXIT_CHIP, "%s reads back as '%s'", field->name,
		     field_text(field, run->seen->otp));
}

static void change_setting(struct run *run, enum step_kind kind)
{
	const struct board *wanted = &run->wanted->board;
	struct flash *flash = run->flash;

	if (kind == STEP_SRWD)
		flash_request(flash, MXNOR_SET_SRWD,
			      &(struct mxnor_value){ !!(wanted->state & MXNOR_STATE_SRWD) });
	else if (kind == STEP_FAST_BOOT && wanted->fast_boot == U32_MAX)
		flash_request(flash, MXNOR_ERASE_FAST_BOOT, NULL);
	else if (kind == STEP_FAST_BOOT)
		flash_request(flash, MXNOR_SET_FAST_BOOT,
			      &(struct mxnor_value){ wanted->fast_boot });
	else if (wanted->state & MXNOR_STATE_FACTORY_MODE)
		flash_request(flash, MXNOR_FACTORY_MODE,
			      run->wanted->grade ? (void *)MXNOR_GRADE_08G : NULL);
	else
		flash_request(flash, MXNOR_END_FACTORY_MODE, NULL);
}

static void finish(struct run *run)
{
	if (plan_has(run->plan, STEP_ANNOUNCE))
		flash_request_range(run->flash, MXNOR_SET_SPB_ON_CLOSE, RANGE(0, 0));
	journal_save(run->seen, &run->plan->left);
}

/* The steps that are one request to the driver. */
static const struct {
	unsigned int cmd;
	u32 key;
} requests[STEP_KINDS] = {
	[STEP_THAW] = { MXNOR_UNLOCK },
	[STEP_CLEAR_SPBS] = { MXNOR_CLEAR_SPBS },
	[STEP_LIFT] = { MXNOR_UNLOCK_UNTIL_CLOSE },
	[STEP_LOCK] = { MXNOR_LOCK_RANGE },
	[STEP_UNLOCK] = { MXNOR_UNLOCK_RANGE },
	[STEP_RAISE_BP] = { MXNOR_LOCK_RANGE },
	[STEP_TB] = { MXNOR_SET_TB, MXNOR_KEY_TB },
	[STEP_WPSEL] = { MXNOR_SET_WPSEL, MXNOR_KEY_WPSEL },
	[STEP_SOLID_MODE] = { MXNOR_SOLID_MODE, MXNOR_KEY_SOLID_MODE },
	[STEP_PASSWORD_MODE] = { MXNOR_PASSWORD_MODE, MXNOR_KEY_PASSWORD_MODE },
	[STEP_FREEZE_FOREVER] = { MXNOR_FREEZE_FOREVER, MXNOR_KEY_FREEZE_FOREVER },
	[STEP_FREEZE] = { MXNOR_FREEZE },
};

static void take_step(struct run *run, const struct step *step)
{
	unsigned int cmd = requests[step->kind].cmd;

	switch (step->kind) {
	case STEP_JOURNAL:
		return write_journal(run, step);
	case STEP_ANNOUNCE:
		return announce_spbs(run);
	case STEP_KEEP_SPBS:
	case STEP_SET_SPBS:
		return set_spbs(run->flash, step->range);
	case STEP_WRITE:
		return rewrite_piece(run->flash, step->entry,
				     rewrite_of(run->wanted, run->plan, step->entry), step->range);
	case STEP_READ_BACK:
		return read_back(run, step->entry);
	case STEP_WP_TEST:
		return test_wp_pin(run);
	case STEP_FIELD:
	case STEP_SERIAL:
		return burn_field(run, step->field);
	case STEP_OTP_LOCK:
		return check_otp(run, run->flash->ops->otp_lock(run->flash));
	case STEP_SRWD:
	case STEP_FAST_BOOT:
	case STEP_FACTORY_MODE:
		return change_setting(run, step->kind);
	case STEP_FINISH:
		return finish(run);
	case STEP_LIFT:
	case STEP_LOCK:
	case STEP_UNLOCK:
	case STEP_RAISE_BP:
		return flash_request_range(run->flash, cmd, step->range);
	case STEP_CLEAR_SPBS:
	case STEP_FREEZE:
		return flash_request(run->flash, cmd, NULL);
	default:
		return request_with_password(run, cmd, requests[step->kind].key);
	}
}

/*
 * A signal may stop the first writes to flash that nothing protects. From any other step on,
 * stopping could leave the chip open or half sealed, so signals wait until the command exits.
 */
static void take_steps(void *arg)
{
	struct run *run = arg;
	sigset_t all;

	sigfillset(&all);
	for_each(step, run->plan->steps, run->plan->n_steps) {
		const char *what = describe_step(run->seen->hw, step);

		if (step->kind != STEP_WRITE)
			sigprocmask(SIG_BLOCK, &all, NULL);
		if (what && run->out) {
			fprintf(run->out, "  %s\n", what);
			fflush(run->out);
		}
		take_step(run, step);
		run->done++;
	}
}

static void close_after_failure(void *arg)
{
	struct run *run = arg;
	const struct hardware *hw = run->seen->hw;
	struct observed now = { 0 };

	run->flash->ops->release(run->flash);
	if (plan_has(run->plan, STEP_THAW))
		flash_request(run->flash, MXNOR_FREEZE, NULL);

	observe_board(run->flash, &now, whole_chip(hw));
	for (u32 i = 0; i < hw->size / SECTOR; i++)
		if (run->seen->board.map[i] & run->plan->map[i] & ~now.board.map[i] &
		    MAP_PROTECTION)
			stop(EXIT_CHIP, "%s lacks its protection",
			     describe_range(hw, RANGE(i * SECTOR, SECTOR)));
}

static _Noreturn void give_up(struct run *run, enum exit_code code)
{
	u32 begun = 0;

	for_each(step, run->plan->steps, run->done + 1)
		begun |= BIT(step->kind);

	if (code == EXIT_PASSWORD && !run->done)
		stop(code, "nothing was changed");
	if (begun & (BIT(STEP_THAW) | BIT(STEP_CLEAR_SPBS) | BIT(STEP_LIFT))) {
		if (attempt(close_after_failure, run))
			warn_user("cannot protect and freeze again; the range may be OPEN");
		else
			fputs("mxnor: the range is protected again\n", stderr);
	}
	if (run->plan->steps[run->done].kind == STEP_WRITE)
		stop(code,
		     "this failed, and the image may be incomplete; run it again before any reboot");

	stop(code, "the job is not finished");
}

/*
 * Contents count as freshly observed if they were read after the last write. A plain write takes
 * the read-back of each piece for that, and so reads nothing twice.
 */
static void observe_contents_again(struct run *run)
{
	const struct wanted *wanted = run->wanted;

	for_each(entry, wanted->entries, wanted->n_entries) {
		struct survey *survey = &run->seen->surveys[entry - wanted->entries];
		bool stale = false;

		for_each(step, run->plan->steps, run->plan->n_steps)
			stale = step->kind == STEP_WRITE ||
				(stale && !(step->kind == STEP_READ_BACK && step->entry == entry));
		if (stale && wanted->purpose == TO_WRITE)
			survey->n_differing = 0;
		else if (stale && entry->contents != CONTENTS_ANY)
			*survey = survey_entry(run->flash, entry, false);
	}
}

/* Returns only if the chip is then as wanted. */
void run_plan(struct run *run)
{
	enum exit_code code = attempt(take_steps, run);

	if (code)
		give_up(run, code);

	if (run->plan->n_steps) {
		observe_board(run->flash, run->seen, run->seen->scope);
		observe_contents_again(run);
	}
	run->checks = compare_boards(run->wanted, run->seen);
	for_each(check, run->checks.check, run->checks.count)
		if (check->problem)
			stop(run->plan->n_steps ? EXIT_CHIP : EXIT_STATE,
			     "the board is not as it should be: %s: %s", check->name,
			     check->problem);
}
