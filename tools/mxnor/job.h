/* SPDX-License-Identifier: GPL-2.0 */
/* What a board is to hold, as a board file or the command line says it. */
#ifndef MXNOR_JOB_H
#define MXNOR_JOB_H

#include "image.h"
#include "otp.h"

#define TARGETS_MAX	64

enum protection {
	PROTECT_NONE,
	PROTECT_LOCK,			/* by the BP bits */
	PROTECT_SPB,
	PROTECT_AS_IS,			/* nobody has said */
};

enum seal { SEAL_NONE, SEAL_PASSWORD, SEAL_FOREVER };

/* These end with NULL. */
extern const char *const protection_names[], *const seal_names[];

/* A partition or a range. */
struct target {
	const char *where;		/* in the board file; else NULL */
	const char *place;		/* as chip_any_range() takes it */
	const char *path;		/* of its image; NULL if it has none */
	const char *sha256;
	enum protection protection;
	bool raw;
	bool keep_rest;
	bool initial;			/* only provision looks at the image */

	struct range range;		/* these three after job_open() */
	struct image image;
	struct plan plan;
};

struct job {
	const struct options *options;
	struct chip *chip;		/* NULL until it is open */
	FILE *out;			/* for people; stdout is for the record if there is one */

	const char *part;		/* that the board file names; NULL without a file */
	const char *part_where;
	struct target targets[TARGETS_MAX];
	size_t n_targets;
	struct field fields[FIELDS_MAX];
	size_t n_fields;
	bool lock_otp;
	enum seal seal;

	struct otp otp;
};

/* A command has one job, which its record describes however the command ends. */
extern struct job job;

#define for_each_target(target) \
	for (target = job.targets; target < job.targets + job.n_targets; target++)
#define for_each_field(field) \
	for (field = job.fields; field < job.fields + job.n_fields; field++)

/* What the job is opened for. */
enum purpose { TO_PROVISION, TO_UPDATE, TO_VERIFY };

/* board.c */
void board_parse(struct job *into, const char *path, const char *text);
void board_read(struct job *into, const char *path);
const char *board_device(const struct job *from);

/* job.c */
enum seal parse_seal(const char *name);
struct target *job_from_options(enum protection protection);
void job_open(enum purpose purpose);
void job_open_otp(enum purpose purpose);
uint32_t job_compare(void);
void job_check_protection(void);
void job_check_locks(void);
bool job_lacks_protection(const struct target *target);
void job_write(void);
void job_lock(void);

/* record.c */
void record_begin(const char *command);
void record_step(const char *name);
void record_check(const char *name, const char *problem);
void record_drop(void);

/* worker.c */
void worker_prepare(void);
void worker_run(void (*finish)(void));

/* backup.c */
struct saved {
	uint32_t header_length;
	bool wpsel;
	bool tb;
	json_object *locked;
	const char *otp;		/* in hex; empty if the part has none */
};

void backup_parse_header(struct chip *chip, const char *text, struct saved *saved);
void backup_open(struct chip *chip, struct image *image, const char *path, struct saved *saved);

#endif
