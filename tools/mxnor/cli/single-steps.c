// SPDX-License-Identifier: GPL-2.0
/* The commands that each change one setting, or the protection of one range. */

#include "cli.h"

static void begin(struct job *job)
{
	want_as_it_is(job, TO_SET, whole_chip(&job->flash->hw));
}

static void finish(struct job *job, const char *result)
{
	want_fields(job);
	plan_job(job);
	carry_out(job);
	if (result)
		puts(result);
}

static void finish_on(struct job *job, struct mx_range range, const char *result)
{
	finish(job, format_text(RANGE_FORMAT " %s", range.start, range.len, result));
}

static struct mx_range want_lock(struct job *job, bool locked)
{
	struct mx_range range = named_range(job, job->args[0]);

	begin(job);
	want_entry(job, (struct entry){ .name = "the range", .range = range,
					.protection = locked ? PROTECT_LOCK : PROTECT_NONE });
	want_protection(job, range, MAP_LOCKED, locked);

	return range;
}

void cmd_lock(struct job *job)
{
	struct mx_range range = want_lock(job, true);

	finish_on(job, range, has_state(&job->seen, MXNOR_STATE_WPSEL) ?
			      "is locked, until the next boot" : "is locked");
}

void cmd_open(struct job *job)
{
	finish_on(job, want_lock(job, false), "is open");
}

void cmd_protect(struct job *job)
{
	struct mx_range range = named_range(job, job->args[0]);

	begin(job);
	want_entry(job, (struct entry){ .name = job->args[0] ?: job->device ?: "the chip",
					.range = range, .protection = PROTECT_SPB });
	finish_on(job, range, "is protected by SPBs");
}

void cmd_unprotect(struct job *job)
{
	struct mx_range range = named_range(job, job->args[0]);
	const struct hardware *hw = &job->flash->hw;

	begin(job);
	want_what_is_owed(job);
	want_protection(job, range, MAP_SPB, false);
	want_also_protected(job);
	if (!mx_same_range(touched_units(hw, range), range) ||
	    map_bytes_with(job->wanted.board.map, range, MAP_SPB))
		refuse(RULE_ONLY_WHAT_IS_NAMED, EXIT_USAGE,
		       "%s must be whole protection units, such as %s, and apart from --also-protect",
		       describe_range(hw, range), describe_range(hw, touched_units(hw, range)));
	finish_on(job, range, "has no SPBs");
}

void cmd_unprotect_all(struct job *job)
{
	begin(job);
	want_protection(job, whole_chip(&job->flash->hw), MAP_SPB, false);
	finish(job, "the chip has no SPBs");
}

/* For the commands whose table entry names a bit of the chip's state. */
void cmd_set_state(struct job *job)
{
	begin(job);
	want_state(job, job->command->state, true);
	finish(job, job->command->done);
}

void cmd_freeze(struct job *job)
{
	begin(job);
	want_state(job, MXNOR_STATE_FROZEN, true);
	finish(job, has_state(&job->seen, MXNOR_STATE_PASSWORD_MODE) ?
		    "the SPBs are frozen until the password is given" :
		    "the SPBs are frozen until reset");
}

void cmd_unlock(struct job *job)
{
	begin(job);
	want_state(job, MXNOR_STATE_FROZEN, false);
	finish(job, job->flash->hw.external ?
		    "the SPBs can be changed by the next command" :
		    "the SPBs can be changed until 'mxnor freeze', or 55 s after their last change");
}

static bool parse_on_off(const char *word)
{
	if (strcmp(word, "on") && strcmp(word, "off"))
		stop(EXIT_USAGE, "say 'on' or 'off', not '%s'", word);

	return !strcmp(word, "on");
}

void cmd_srwd(struct job *job)
{
	begin(job);
	want_state(job, MXNOR_STATE_SRWD, parse_on_off(job->args[0]));
	finish(job, format_text("SRWD is %s", job->args[0]));
}

void cmd_fast_boot_set(struct job *job)
{
	const struct flash *flash = job->flash;
	u32 address, least = flash->hw.part->family->fast_boot_clocks;
	u32 clocks = least + MXNOR_FAST_BOOT_DELAY;
	bool absolute = *job->args[0] == '@';
	struct mx_range within = absolute ? whole_chip(&flash->hw) : flash->window;

	if (!parse_number(job->args[0] + absolute, &address) || (within.start + address) % 16 ||
	    address >= within.len)
		stop(EXIT_USAGE, "the address must be a multiple of 16 within the %s",
		     absolute ? "chip" : "device");
	if (job->args[1] &&
	    (!parse_number(job->args[1], &clocks) || (clocks - least) & ~MXNOR_FAST_BOOT_DELAY))
		stop(EXIT_USAGE, "the delay must be %u, %u, %u or %u clocks", least, least + 2,
		     least + 4, least + 6);

	begin(job);
	job->wanted.board.fast_boot = (within.start + address) | MXNOR_FAST_BOOT_RESERVED |
				      (clocks - least);
	finish(job, NULL);
	cmd_fast_boot(job);
}

void cmd_fast_boot_erase(struct job *job)
{
	begin(job);
	job->wanted.board.fast_boot = U32_MAX;
	finish(job, NULL);
	cmd_fast_boot(job);
}

void cmd_factory_mode(struct job *job)
{
	bool on = parse_on_off(job->args[0] ?: "on");

	begin(job);
	job->wanted.grade = option(job, OPT_GRADE);
	want_state(job, MXNOR_STATE_FACTORY_MODE, on);
	finish(job, on ? "factory mode is on, until it is turned off or the driver is unbound" :
			 "factory mode is off");
}

/* TB is set for the sake of a range: the one that was named, or else the lowest partition. */
void cmd_tb(struct job *job)
{
	const struct flash *flash = job->flash;
	struct mx_range range = find_range(&flash->hw, flash->window, job->args[0]);

	if (!job->args[0] && (range.start || range.len == flash->hw.size)) {
		range = whole_chip(&flash->hw);
		for_each(partition, flash->hw.partitions, flash->hw.n_partitions)
			if (!partition->range.start && partition->range.len < range.len)
				range = partition->range;
	}
	job->wanted.tb_for = range;
	cmd_set_state(job);
}

/* Without a board file, the command names what has SPBs now, one partition at a time. */
static void want_present_spbs(struct job *job)
{
	const struct hardware *hw = &job->flash->hw;
	struct mx_range piece;

	for_each_run(run, job->seen.board.map, whole_chip(hw), MAP_SPB, MAP_SPB) {
		for (u32 at = run.start; at < mx_end(run); at = mx_end(piece)) {
			piece = mx_between(at, mx_end(run));
			for_each(partition, hw->partitions, hw->n_partitions)
				if (partition->range.start > at &&
				    partition->range.start < mx_end(piece) &&
				    mx_unit_at(hw->part, partition->range.start).start ==
					    partition->range.start)
					piece.len = partition->range.start - at;
			want_entry(job, (struct entry){ .name = describe_range(hw, piece),
							.range = piece,
							.protection = PROTECT_SPB,
							.raw = option(job, OPT_RAW) });
		}
	}
}

/* "password-mode" and "freeze-forever". On a sealed chip, the first only proves the password. */
void cmd_seal(struct job *job)
{
	begin(job);
	job->wanted.seal = job->command->state == MXNOR_STATE_PASSWORD_MODE ? SEAL_PASSWORD :
									      SEAL_FOREVER;
	if (job->file)
		want_board_file(job);
	else
		want_present_spbs(job);
	finish(job, job->command->done);
}
