// SPDX-License-Identifier: GPL-2.0
/* The one way from a wanted board to a changed chip: plan, judge, ask, run. */

#include "cli.h"

static const char *serial_for_password(struct job *job)
{
	if (option(job, OPT_SERIAL))
		return option(job, OPT_SERIAL);

	observe_otp(job->flash, &job->seen);
	if (!otp_serial(job->seen.otp))
		stop(EXIT_STATE,
		     "the OTP area holds no serial to derive the password from; give --serial");

	return otp_serial(job->seen.otp);
}

/* @is_new says that the chip is to be sealed with the password. */
const u8 *get_password(struct job *job, bool is_new)
{
	const u8 *password;

	if (option(job, OPT_MASTER_KEY_FILE))
		password =
			password_derive(option(job, OPT_MASTER_KEY_FILE), serial_for_password(job));
	else if (option(job, OPT_PASSWORD_FILE))
		password = password_read(
			open_input(option(job, OPT_PASSWORD_FILE), "the password file"));
	else if (option(job, OPT_PASSWORD_FD))
		password = password_read(option_number(&job->options, OPT_PASSWORD_FD));
	else
		password = password_ask(is_new);

	if (is_new && is_all(password, MXNOR_PASSWORD_LEN, 0xff))
		stop(EXIT_USAGE, "the chip takes all ones for no password; choose another");
	if (is_new && is_all(password, MXNOR_PASSWORD_LEN, 0x00))
		stop(EXIT_USAGE, "a password of all zeros is the first guess; choose another");

	return password;
}

void print_job(const struct job *job)
{
	const struct wanted *wanted = &job->wanted;
	const struct hardware *hw = job->seen.hw;

	fprintf(job->out, "%s (%s), seal %s\n", hw->device, hw->name, seal_names[wanted->seal]);
	for_each(entry, wanted->entries, wanted->n_entries) {
		const char *names = partition_names(hw, entry->range);

		fprintf(job->out, RANGE_FORMAT ", partition %s", entry->range.start,
			entry->range.len, *names ? names : "none");
		if (entry->contents != CONTENTS_ANY)
			fprintf(job->out, ": %s %s, %u bytes", entry->path ? "image" : "SHA-256",
				entry->path ?: entry->sha256, entry->length);
		fputc('\n', job->out);
	}
	for_each(field, wanted->fields, wanted->n_fields)
		fprintf(job->out, "OTP 0x%03x+%u: %s '%s'\n", field->range.start, field->range.len,
			field->name, field->value);
}

void print_plan(const struct job *job)
{
	const struct plan *plan = &job->plan;
	const struct hardware *hw = job->seen.hw;
	unsigned int count = 0;

	for_each(step, plan->steps, plan->n_steps)
		if (describe_step(hw, step))
			fprintf(job->out, "  %u. %s%s\n", ++count, describe_step(hw, step),
				step_types[step->kind].traits & ONE_TIME ?
					"; this cannot be undone" :
					"");
	if (!count)
		fputs("  nothing is left to do\n", job->out);

	for (enum step_kind kind = 0; kind < STEP_KINDS; kind++)
		if (plan_has(plan, kind) && step_types[kind].cost)
			fprintf(job->out, "\n%s\n", step_types[kind].cost);
	if (!plan_has(plan, STEP_PASSWORD_MODE) && !plan_has(plan, STEP_FREEZE_FOREVER))
		return;

	fputs("SPBs will protect these ranges, and no others:\n", job->out);
	for_each_run(run, plan->map, whole_chip(hw), MAP_SPB, MAP_SPB)
		fprintf(job->out, "  %s\n", describe_range(hw, run));
}

/* The ledger is one more thing to observe: who else has the values that would be burnt? */
static void observe_ledger(struct job *job)
{
	const struct wanted *wanted = &job->wanted;
	u8 otp[OTP_MAX + 1];

	job->seen.holders = allocate(wanted->n_fields * sizeof(*job->seen.holders));
	for_each(field, wanted->fields, wanted->n_fields) {
		if (!job->ledger || field->type == FIELD_BYTES ||
		    field_compare(field, job->seen.otp) == FIELD_SAME)
			continue;
		/* The ledger has each value as the chip shows it, however it was typed. */
		memcpy(otp + field->range.start, field->bytes, field->range.len);
		job->seen.holders[field - wanted->fields] =
			ledger_claim(job->ledger, field, field_text(field, otp));
	}
}

void plan_job(struct job *job)
{
	struct wanted *wanted = &job->wanted;
	struct observed *seen = &job->seen;

	judge(ON_REQUEST, wanted, seen, NULL);
	survey_entries(job->flash, wanted, seen);
	if (wanted->purpose == TO_PROVISION && wanted->n_fields) {
		observe_otp_mode(job->flash, seen);
		observe_ledger(job);
	}
	/* On the desk, an entry that has only a digest stands for what a programmer will write. */
	for_each(entry, wanted->entries, wanted->n_entries)
		if (job->command->access == ACCESS_NONE && entry->contents == CONTENTS_DIGEST)
			seen->surveys[entry - wanted->entries] = (struct survey){ 0 };

	job->plan = make_plan(wanted, seen);
	judge(ON_PLAN, wanted, seen, &job->plan);

	for_each(entry, wanted->entries, wanted->n_entries)
		if (rewrite_of(wanted, &job->plan, entry)->keeps_own_data)
			warn_user(
				"%s is initial and holds other data, which is kept; --overwrite-initial would replace it",
				entry->name);
}

/* What the user must still add to the command line; NULL if the plan may run. */
static const char *missing_consent(const struct job *job)
{
	const struct wanted *wanted = &job->wanted;

	if ((job->plan.traits & ONE_TIME || wanted->purpose == TO_PROVISION) &&
	    !wanted->confirmed_part)
		return format_text("--irreversible=%s", job->seen.hw->name);
	if (needs_yes(wanted, &job->plan) && plan_has(&job->plan, STEP_FACTORY_MODE) &&
	    job->seen.hw->features & MXNOR_FEATURE_FACTORY_GRADE && !wanted->grade)
		return "--yes and, if the package says -08G, --grade=08G";
	if ((needs_yes(wanted, &job->plan) || wanted->backup_otp) && !option(job, OPT_YES))
		return "--yes";

	return NULL;
}

/* Call this after plan_job(). It returns only if the chip is then as wanted. */
void carry_out(struct job *job)
{
	bool is_new = plan_has(&job->plan, STEP_PASSWORD_MODE);
	const char *missing = missing_consent(job);

	job->run = (struct run){
		job->flash, &job->wanted, &job->seen, &job->plan,
		.out = job->wanted.purpose == TO_PROVISION ? job->out : NULL,
	};
	/* A dry run checks a password file too, but asks for none. */
	if ((is_new || plan_has(&job->plan, STEP_THAW)) && (!missing || job->wanted.has_password))
		job->run.password = get_password(job, is_new);

	if (job->wanted.purpose == TO_PROVISION)
		print_job(job);
	if (missing) {
		job->dry_run = true;
		print_plan(job);
		stop(EXIT_UNCONFIRMED, "nothing was changed; add %s to go ahead", missing);
	}

	judge(ON_ACCESS, &job->wanted, &job->seen, &job->plan);
	run_plan(&job->run);
}
