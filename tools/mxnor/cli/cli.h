/* SPDX-License-Identifier: GPL-2.0 */
/* The commands: from the command line to a wanted board, and from the result to the output. */
#ifndef MXNOR_CLI_H
#define MXNOR_CLI_H

#include "../mxnor.h"
#include "../run/run.h"

enum option_id {
	OPT_HELP,
	OPT_VERSION,
	OPT_JSON,
	OPT_LEDGER,
	OPT_YES,
	OPT_IRREVERSIBLE,
	OPT_BOARD,
	OPT_DTB,
	OPT_OUTPUT,
	OPT_SPIDEV,
	OPT_CLOCK,
	OPT_PART,
	OPT_IMAGE,
	OPT_SHA256,
	OPT_LENGTH,
	OPT_RAW,
	OPT_KEEP_REST,
	OPT_ERASE_REST,
	OPT_SERIAL,
	OPT_SET,
	OPT_SEAL,
	OPT_PASSWORD_FILE,
	OPT_PASSWORD_FD,
	OPT_MASTER_KEY_FILE,
	OPT_ALSO_PROTECT,
	OPT_DATA_ONLY,
	OPT_CHECK,
	OPT_GRADE,
	OPT_ALLOW_FAST_BOOT,
	OPT_WP_IS_HIGH,
	OPT_NO_SPBS,
	OPT_SEAL_UNCHECKED,
	OPT_IGNORE_READ_ONLY,
	OPT_IGNORE_IN_USE,
	OPT_IGNORE_TORN,
	OPT_OTHER_BOARD,
	OPT_OVERWRITE_INITIAL,
	OPT_FINISH_OTP,
	OPTIONS
};

#define OPT(name)		BIT_ULL(OPT_##name)
#define PASSWORD_OPTIONS	(OPT(PASSWORD_FILE) | OPT(PASSWORD_FD) | OPT(MASTER_KEY_FILE))

struct options {
	u64 given;			/* OPT() of each */
	const char *value[OPTIONS];	/* NULL unless the option was given */
	struct words also_protect;
	struct words set;
	u32 permits;
	const char *mistake;		/* the first that the parser has met */
	struct words words;		/* all that is not an option */
};

struct job;

struct command {
	const char *name;
	const char *args;		/* what follows the device */
	const char *help;
	void (*run)(struct job *job);
	enum access access;
	u64 options;
	unsigned int min_args;
	unsigned int max_args;
	u32 feature;			/* that the part must have */
	u32 state;			/* for the commands that set one MXNOR_STATE_* bit */
	const char *done;		/* what those print at the end */
	bool names_entries;		/* with a board file, its arguments choose entries */
	bool basic;			/* it works at the basic level too */
};

/* One run of one command. */
struct job {
	const struct command *command;
	struct options options;
	open_flash_fn *open_flash;
	FILE *out;			/* for people; stdout is for the record if there is one */
	const char *device;		/* as it was typed, or NULL */
	const char *args[3];		/* those after the device; NULL if absent */
	struct words chosen;		/* the entries of the board file that were named */
	struct board_file *file;
	struct ledger *ledger;
	struct flash *flash;
	struct wanted wanted;
	struct observed seen;
	struct plan plan;
	struct run run;
	bool dry_run;
	enum exit_code code;
};

static inline const char *option(const struct job *job, enum option_id id)
{
	return job->options.value[id];
}

/* Is the board file the job? To the other commands it only brings the layout. */
static inline bool follows_board_file(const struct job *job)
{
	return job->file && job->command->options & OPT(BOARD);
}

/* options.c */
void options_parse(struct options *options, int argc, char **argv);
void options_check(const struct options *options, const char *command, u64 allowed);
void options_exclude_beside_board(const struct options *options);
void options_help(u64 shown);
u32 option_number(const struct options *options, enum option_id id);

/* commands.c */
const struct command *find_command(const char *name);
u64 options_of(const struct command *command);
const char *usage_of(const struct command *command);
void print_help(const struct command *command);

/* arguments.c */
void take_arguments(struct job *job);

/* target.c */
void open_target(struct job *job);
void take_layout(struct job *job);
struct mx_range named_range(const struct job *job, const char *text);

/* want.c */
void want_as_it_is(struct job *job, enum purpose purpose, struct mx_range scope);
void want_state(struct job *job, u32 state, bool set);
void want_protection(struct job *job, struct mx_range range, u8 bit, bool set);
void want_what_is_owed(struct job *job);
void want_also_protected(struct job *job);
struct entry *want_entry(struct job *job, struct entry entry);
struct entry entry_from_options(struct job *job, enum protection protection);
void want_board_file(struct job *job);
void want_fields(struct job *job);

/* carry-out.c */
const u8 *get_password(struct job *job, bool is_new);
void print_job(const struct job *job);
void print_plan(const struct job *job);
void plan_job(struct job *job);
void carry_out(struct job *job);

/* record.c */
void keep_record(void *job);

/* show.c */
json_object *json_map(const struct observed *seen);
void cmd_info(struct job *job);
void cmd_map(struct job *job);
void cmd_identify(struct job *job);
void cmd_health(struct job *job);
void cmd_fast_boot(struct job *job);
void cmd_derive_password(struct job *job);

/* images.c */
void cmd_write(struct job *job);
void cmd_update(struct job *job);
void cmd_provision(struct job *job);
void cmd_verify(struct job *job);

/* backups.c */
void cmd_backup(struct job *job);
void cmd_restore(struct job *job);

/* desk.c */
void cmd_check(struct job *job);
void cmd_image(struct job *job);

/* single-steps.c */
void cmd_lock(struct job *job);
void cmd_open(struct job *job);
void cmd_protect(struct job *job);
void cmd_unprotect(struct job *job);
void cmd_unprotect_all(struct job *job);
void cmd_set_state(struct job *job);
void cmd_freeze(struct job *job);
void cmd_unlock(struct job *job);
void cmd_srwd(struct job *job);
void cmd_fast_boot_set(struct job *job);
void cmd_fast_boot_erase(struct job *job);
void cmd_factory_mode(struct job *job);
void cmd_tb(struct job *job);
void cmd_seal(struct job *job);

#endif
