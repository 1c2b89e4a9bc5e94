// SPDX-License-Identifier: GPL-2.0
/* mxnor backup and mxnor restore. Nothing that they do is one-time. */

#include "cli.h"

void cmd_backup(struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	const char *path = job->args[0], *line;
	u8 *data = allocate(CHUNK);
	struct output *output;

	want_as_it_is(job, TO_VERIFY, whole_chip(hw));
	judge(ON_REQUEST, &job->wanted, &job->seen, NULL);
	observe_otp(job->flash, &job->seen);
	if (output_would_replace(path) && !is_backup(path))
		stop(EXIT_USAGE,
		     "the backup would replace %s, which is no backup that can be read; choose another name, or remove that file",
		     path);
	if (output_would_replace(path) && !option(job, OPT_OTHER_BOARD) &&
	    backup_is_of_another_board(path, &job->seen))
		refuse(RULE_ONE_BOARD, EXIT_STATE,
		       "%s is the backup of another board; choose another name, or add --other-board",
		       path);
	for_each(torn, job->seen.cut.torn, job->seen.cut.n_torn)
		warn_user("an update was cut short, so %s may be torn", describe_range(hw, *torn));

	output = output_open(path);
	line = backup_header(&job->seen);
	output_write(output, line, strlen(line));
	for (u32 at = 0; at < hw->size; at += CHUNK) {
		progress("reading", at, hw->size);
		flash_read(job->flash, RANGE(at, CHUNK), data, false);
		output_write(output, data, CHUNK);
	}
	progress_end();

	line = format_text("%s\n", finish_sha256(&output->sha256));
	output_write(output, line, strlen(line));
	output_close(output);
}

/* Under BP, sectors that were open for a moment do not count: the lock is a whole level. */
static void want_backups_protection(struct job *job, struct backup *backup, struct mx_range range)
{
	const struct hardware *hw = &job->flash->hw;
	struct mx_range locked = map_span(hw, backup->map, MAP_LOCKED);

	if (!(backup->state & MXNOR_STATE_WPSEL) && is_same_part(backup->part, hw->name))
		map_assign(backup->map, bp_level_around(hw, backup->state, locked), MAP_LOCKED,
			   true);

	/* SPBs are for whole units, so a partition that shares one leaves it as it is. */
	for (u32 at = range.start; at < mx_end(range); at += SECTOR) {
		u8 saved = backup->map[at / SECTOR];

		want_protection(job, RANGE(at, SECTOR), MAP_LOCKED, saved & MAP_LOCKED);
		if (mx_within(mx_unit_at(hw->part, at), range))
			want_protection(job, RANGE(at, SECTOR), MAP_SPB, saved & MAP_SPB);
	}
}

void cmd_restore(struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	struct mx_range range = job->args[1] ? find_range(hw, job->flash->window, job->args[1]) :
					       whole_chip(hw);
	struct backup *backup = backup_open(hw, job->args[0]);
	struct wanted *wanted = &job->wanted;

	if (!mx_is_whole_sectors(range))
		stop(EXIT_USAGE, "%s is not whole sectors, of 4 KiB", describe_range(hw, range));
	backup->image->start += range.start;
	backup->image->length = range.len;

	want_as_it_is(job, TO_UPDATE, whole_chip(hw));
	want_what_is_owed(job);
	want_entry(job, (struct entry){
		.name = job->args[1] ?: "the chip", .range = range, .protection = PROTECT_AS_IS,
		.contents = CONTENTS_IMAGE, .path = job->args[0], .image = backup->image,
		.length = range.len, .raw = true,
	});
	if (!option(job, OPT_DATA_ONLY))
		want_backups_protection(job, backup, range);
	want_also_protected(job);
	want_fields(job);
	wanted->backup_otp = backup->otp;
	wanted->backup_state = backup->state;
	observe_otp(job->flash, &job->seen);

	plan_job(job);
	if (!is_same_part(backup->part, hw->name))
		warn_user("the backup is of %s, and the chip is %s", backup->part, hw->name);
	if (memcmp(backup->otp, job->seen.otp, OTP_MAX))
		warn_user(
			"the backup has other OTP data than this chip; the OTP area is left as it is");
	fprintf(job->out, "%u of %u erase blocks differ from the backup\n",
		job->seen.surveys->n_differing, count_blocks(hw, range));
	carry_out(job);
	fputs(option(job, OPT_DATA_ONLY) ? "the array is restored\n" :
					   "the array and its protection are restored\n", job->out);
}
