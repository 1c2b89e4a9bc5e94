/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_TOOL_H
#define MXNOR_TOOL_H

#include <mtd/mxnor.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

#include "range.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define RANGE_FORMAT		"0x%08x+0x%x"

/* Scripts depend on these; the man page lists them. */
enum exit_code {
	EXIT_DONE,
	EXIT_CHIP,
	EXIT_USAGE,
	EXIT_UNCONFIRMED,
	EXIT_NO_DEVICE,
	EXIT_UNSUPPORTED,
	EXIT_PERMISSION,
	EXIT_STATE,
	EXIT_PASSWORD,
	EXIT_MISMATCH,
};

/* What a command needs of the chip. */
enum access {
	SYSFS_ONLY,
	LOOK,
	LOOK_AT_REST,			/* no other command may be changing it */
	CHANGE,
};

struct partition {
	char name[128];
	unsigned int index;
	struct range range;
};

struct chip {
	int fd;
	char spi[64];
	const char *device;
	struct range window;		/* what @device covers */
	struct mxnor_info info;
	char dropped[512];		/* what the controller rules out; mostly empty */
	struct partition *partitions;
	size_t n_partitions;
	struct mxnor_unit *units;	/* after chip_read_map() */
	size_t n_units;
};

struct options {
	const char *irreversible;
	const char *password_file;
	int password_fd;
	const char *image;
	const char *serial;
	const char *seal;
	const char *also_protect[16];
	int n_also_protect;
	bool json;
	bool yes;
	bool no_spbs;
	char **args;			/* after the device */
	int n_args;
};

static inline bool has_password_option(const struct options *options)
{
	return options->password_file || options->password_fd >= 0;
}

static inline struct range unit_range(const struct mxnor_unit *unit)
{
	return (struct range){ unit->offset, unit->length };
}

static inline bool is_all(const uint8_t *data, size_t length, uint8_t value)
{
	return !length || (data[0] == value && !memcmp(data, data + 1, length - 1));
}

/* progress.c */
void progress(const char *job, uint32_t done, uint32_t total);
void progress_end(void);

/* fail.c */
void fail(enum exit_code code, const char *format, ...)
	__attribute__((format(printf, 2, 3), noreturn));
_Noreturn void fail_ioctl(const struct chip *chip, unsigned long request, int error);
void need_raw_io(const struct chip *chip);
void need_one_time(const struct chip *chip);

/* chip.c */
dev_t mtd_number(const char *device);
void chip_open(struct chip *chip, enum access access);
void chip_ioctl(const struct chip *chip, unsigned long request, void *arg);
void chip_read_map(struct chip *chip);
bool chip_next_run(const struct chip *chip, size_t *at, uint32_t mask, struct mxnor_unit *run);
uint32_t chip_bytes_with(const struct chip *chip, struct range range, uint32_t flags);
struct range chip_any_range(const struct chip *chip, const char *text);
struct range chip_range(const struct chip *chip, const char *text);

/* spbs.c */
int spbs_try_set(const struct chip *chip, struct range range);
void spbs_set(const struct chip *chip, struct range range);
bool spbs_mark(struct chip *chip, struct range range, bool set);
int spbs_try_set_marked(const struct chip *chip);
void spbs_clear_unmarked(const struct chip *chip);

/* password.c */
uint8_t *secret(void);
void read_password(const struct options *options, bool twice, uint8_t *password);

/* print.c */
void print_word(FILE *out, const char *word, bool json);
void print_item(FILE *out, const char *word, unsigned int count, bool json);
unsigned int print_partitions(FILE *out, const struct chip *chip, struct range range, bool json);
void print_spbs(FILE *out, const struct chip *chip, const char *prefix);

/* show.c */
void cmd_info(struct chip *chip, const struct options *options);
void cmd_map(struct chip *chip, const struct options *options);
uint32_t shortest_fast_boot(const struct chip *chip);
void cmd_fast_boot(struct chip *chip, const struct options *options);

/* diagnose.c */
void cmd_identify(struct chip *chip, const struct options *options);
void cmd_health(struct chip *chip, const struct options *options);

/* provision.c, update.c and verify.c */
void cmd_provision(struct chip *chip, const struct options *options);
void cmd_update(struct chip *chip, const struct options *options);
void cmd_verify(struct chip *chip, const struct options *options);

/* change.c */
void cmd_protect(struct chip *chip, const struct options *options);
void cmd_unprotect(struct chip *chip, const struct options *options);
void cmd_unprotect_all(struct chip *chip, const struct options *options);
void cmd_freeze(struct chip *chip, const struct options *options);
void cmd_unlock(struct chip *chip, const struct options *options);
void cmd_srwd(struct chip *chip, const struct options *options);
void cmd_fast_boot_set(struct chip *chip, const struct options *options);
void cmd_fast_boot_erase(struct chip *chip, const struct options *options);
void cmd_factory_mode(struct chip *chip, const struct options *options);

/* onetime.c */
extern const char wpsel_cost[], password_cost[], forever_cost[];

void check_part_name(const struct chip *chip, const char *name);
struct mxnor_consent make_consent(const struct chip *chip, uint32_t key);
void read_new_password(const struct options *options, uint8_t *password);
void seal_with_password(const struct chip *chip, const uint8_t *password);
void cmd_wpsel(struct chip *chip, const struct options *options);
void cmd_tb(struct chip *chip, const struct options *options);
void cmd_solid_mode(struct chip *chip, const struct options *options);
void cmd_password_mode(struct chip *chip, const struct options *options);
void cmd_freeze_forever(struct chip *chip, const struct options *options);

#endif
