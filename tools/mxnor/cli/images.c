// SPDX-License-Identifier: GPL-2.0
/* The commands that are about images: write, update, provision and verify. */

#include "cli.h"

static enum seal parse_seal(const char *name)
{
	for (enum seal seal = SEAL_NONE; name && seal_names[seal]; seal++)
		if (!strcmp(name, seal_names[seal]))
			return seal;

	stop(EXIT_USAGE, "say --seal=password, --seal=forever or --seal=none");
}

/* What is rewritten must be counted beforehand, since the surveys are renewed by the run. */
static const char *describe_rewrite(const struct job *job, const struct entry *entry)
{
	struct mx_range span = entry_span(entry);

	return format_text(RANGE_FORMAT " holds %s; %u of %u erase blocks were rewritten\n",
			   span.start, span.len,
			   entry->where && entry->path ? entry->path : "the image",
			   survey_of(&job->wanted, &job->seen, entry)->n_differing,
			   count_blocks(job->seen.hw, span));
}

void cmd_write(struct job *job)
{
	struct entry entry = entry_from_options(job, PROTECT_AS_IS);
	const struct entry *added;
	const char *result;

	entry.keep_rest = !option(job, OPT_ERASE_REST);
	entry.may_lose_tail = true;
	job->wanted.purpose = TO_WRITE;
	added = want_entry(job, entry);
	want_as_it_is(job, TO_WRITE,
		      mx_span(entry_span(added), entry_tail(&job->flash->hw, added)));
	/* A cut in a write within the BP level leaves that level lowered. */
	if (mx_overlaps(added->range, bp_level_of(&job->seen, job->seen.cut.map)))
		want_what_is_owed(job);

	plan_job(job);
	result = describe_rewrite(job, added);
	carry_out(job);
	fputs(result, job->out);
}

static const char *describe_protection(const struct job *job, const struct entry *entry)
{
	u32 protected = map_bytes_with(job->plan.map, entry->range, MAP_SPB);

	if (protected != entry->range.len)
		return protected ? "only some of it has SPBs, as before" :
				   "none of it has SPBs, as before";

	return has_state(&job->seen, STATE_SEALED) ? "it is protected, and the chip is sealed" :
						     "it is protected, but the chip is not sealed";
}

void cmd_update(struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	const char *result = "";

	want_as_it_is(job, TO_UPDATE, whole_chip(hw));
	want_what_is_owed(job);
	if (job->file)
		want_board_file(job);
	else
		want_entry(job, entry_from_options(job, PROTECT_AS_IS));
	want_also_protected(job);
	want_fields(job);

	plan_job(job);
	for_each(entry, job->wanted.entries, job->wanted.n_entries)
		if (entry->contents != CONTENTS_ANY)
			result = format_text("%s%s%s\n", result, describe_rewrite(job, entry),
					     describe_protection(job, entry));
	carry_out(job);
	fputs(result, job->out);
	if (has_state(&job->seen, STATE_SEALED) && !map_span(hw, job->plan.map, MAP_SPB).len)
		warn_user("the chip is sealed, but no SPB protects anything; see --also-protect");
}

void cmd_provision(struct job *job)
{
	struct wanted *wanted = &job->wanted;

	wanted->seal = job->file ? job->file->seal : parse_seal(option(job, OPT_SEAL));
	if (wanted->seal != SEAL_PASSWORD && job->options.given & PASSWORD_OPTIONS)
		stop(EXIT_USAGE, "a password is only for the seal 'password'");

	want_as_it_is(job, TO_PROVISION, whole_chip(&job->flash->hw));
	want_what_is_owed(job);
	if (job->file)
		want_board_file(job);
	else
		want_entry(job, entry_from_options(job, wanted->seal == SEAL_NONE ? PROTECT_AS_IS :
										      PROTECT_SPB));
	want_also_protected(job);
	want_fields(job);

	plan_job(job);
	carry_out(job);
	fputs(wanted->seal == SEAL_NONE ? "provisioned, without a seal\n" :
					  "provisioned and sealed\n",
	      job->out);
}

static void want_to_verify(struct job *job)
{
	const char *seal = option(job, OPT_SEAL);
	struct wanted *wanted = &job->wanted;

	want_as_it_is(job, TO_VERIFY, whole_chip(&job->flash->hw));
	wanted->seal = job->file ? job->file->seal : seal ? parse_seal(seal) : SEAL_EITHER;
	if (job->file)
		want_board_file(job);
	else if (wanted->seal != SEAL_NONE)
		want_entry(job, entry_from_options(job, PROTECT_SPB));
	else if (job->options.given & (OPT(IMAGE) | OPT(SHA256) | OPT(SERIAL)))
		want_entry(job, entry_from_options(job, PROTECT_AS_IS));
	else
		stop(EXIT_USAGE,
		     "with --seal=none there is nothing to verify but --image, --sha256 or --serial");
	want_fields(job);
}

void cmd_verify(struct job *job)
{
	struct checks *checks = &job->run.checks;
	bool failed = false;

	want_to_verify(job);
	judge(ON_REQUEST, &job->wanted, &job->seen, NULL);
	survey_entries(job->flash, &job->wanted, &job->seen);
	*checks = compare_boards(&job->wanted, &job->seen);

	for_each(check, checks->check, checks->count) {
		if (check->problem)
			fprintf(job->out, "FAIL  %-11s %s\n", check->name, check->problem);
		else
			fprintf(job->out, "ok    %s\n", check->name);
		failed |= !!check->problem;
	}
	if (failed)
		stop(EXIT_MISMATCH, "the board is not as it should be");
}
