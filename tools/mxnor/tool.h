/* SPDX-License-Identifier: GPL-2.0 */
/* What all of mxnor shares. Offsets and ranges count from the start of the chip. */
#ifndef MXNOR_TOOL_H
#define MXNOR_TOOL_H

#include <json-c/json.h>
#include <mtd/mxnor.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

#include "range.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define PRINTF(at)		__attribute__((format(printf, at, at + 1)))

/* The "@" says that it counts from the start of the chip, so it can be pasted back. */
#define RANGE_FORMAT		"@0x%08x+0x%x"

/* The smallest erase, and the smallest lock. */
#define SECTOR			4096U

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
	NO_DEVICE,
	SYSFS_ONLY,
	LOOK,
	LOOK_AT_REST,			/* no other command may be changing it */
	CHANGE,
};

/* What MEMUNLOCK can lift. */
#define UNIT_LOCKS		(MXNOR_UNIT_BP | MXNOR_UNIT_DPB | MXNOR_UNIT_PARTIAL)
/* Flags of our own in the map, beside the driver's. */
#define UNIT_WANTED		0x10000		/* it is to have an SPB in the end */
#define UNIT_REWRITTEN		0x20000		/* it must have none meanwhile */

/* An MTD device. */
struct mtd {
	char name[128];
	unsigned int index;
	struct range range;
	bool is_partition;
	bool read_only;
	int fd;				/* -1 until it is first used */
};

struct chip {
	const char *device;		/* the one that was named */
	struct range window;		/* what that covers */
	char spi[64];
	char sysfs[96];			/* the directory of @spi */
	enum access access;
	bool basic;			/* the driver has it at the basic level */
	int fd;				/* /dev/mxnor-*; at the basic level only good for flock() */
	struct mxnor_info info;		/* at the basic level, only the part and the size */
	uint32_t erase_size;
	struct mtd *mtds;		/* all on this chip, by offset */
	size_t n_mtds;
	struct mxnor_unit *units;	/* after chip_read_map(); none at the basic level */
	size_t n_units;
};

enum option_id {
	OPT_HELP,
	OPT_VERSION,
	OPT_JSON,
	OPT_YES,
	OPT_IRREVERSIBLE,
	OPT_BOARD,
	OPT_IMAGE,
	OPT_SHA256,
	OPT_RAW,
	OPT_KEEP_REST,
	OPT_ERASE_REST,
	OPT_IGNORE_READ_ONLY,
	OPT_SERIAL,
	OPT_SET,
	OPT_SEAL,
	OPT_PASSWORD_FILE,
	OPT_PASSWORD_FD,
	OPT_MASTER_KEY_FILE,
	OPT_ALSO_PROTECT,
	OPT_ALLOW_FAST_BOOT,
	OPT_WP_IS_HIGH,
	OPT_NO_SPBS,
	OPT_GRADE,
	OPTIONS
};

#define OPT(name)		(1U << OPT_##name)
#define PASSWORD_OPTIONS	(OPT(PASSWORD_FILE) | OPT(PASSWORD_FD) | OPT(MASTER_KEY_FILE))

struct words {
	const char **word;
	size_t count;
};

struct options {
	uint32_t given;			/* OPT() of each */
	const char *value[OPTIONS];	/* NULL unless it was given */
	struct words also_protect;
	struct words set;
	const char *mistake;		/* the first that the parser has met */
	char **args;			/* after the device */
	int n_args;
};

static inline struct range unit_range(const struct mxnor_unit *unit)
{
	return (struct range){ unit->offset, unit->length };
}

static inline struct range whole(const struct chip *chip)
{
	return (struct range){ 0, chip->info.size };
}

static inline bool has_state(const struct chip *chip, uint32_t state)
{
	return chip->info.state & state;
}

static inline bool has_spbs(const struct chip *chip)
{
	return has_state(chip, MXNOR_STATE_WPSEL) && chip->info.features & MXNOR_FEATURE_SPB;
}

static inline bool is_all(const uint8_t *data, size_t length, uint8_t value)
{
	return !length || (data[0] == value && !memcmp(data, data + 1, length - 1));
}

/* options.c */
void options_parse(struct options *options, int argc, char **argv);
void options_check(const struct options *options, const char *command, uint32_t allowed);
void options_exclude(const struct options *options, enum option_id id, uint32_t others);
void options_help(void);

/* progress.c */
void progress(const char *job, uint32_t done, uint32_t total);
void progress_end(void);

/* fail.c */
_Noreturn void fail(enum exit_code code, const char *format, ...) PRINTF(2);
_Noreturn void fail_ioctl(const struct chip *chip, unsigned long request, int error);
void fail_context(const char *where);
void fail_share_cause(void);
void *need_memory(void *memory);
void *grow(void *array, size_t count, size_t size);
char *format_text(const char *format, ...) PRINTF(1);
void need_raw_io(const struct chip *chip);
void need_one_time(const struct chip *chip);
void need_full_level(const struct chip *chip);
void need_yes(const struct options *options);

/* device.c */
const char *device_path(const char *name);
dev_t mtd_number(const char *device);
void find_mtds(struct chip *chip);

/* chip.c */
void chip_open(struct chip *chip, enum access access);
void chip_ioctl(const struct chip *chip, unsigned long request, void *arg);
int chip_try_range(const struct chip *chip, unsigned long request, struct range range);
int chip_try_read_map(struct chip *chip, struct range range);
void chip_read_map_of(struct chip *chip, struct range range);
void chip_read_map(struct chip *chip);
bool chip_next_run(const struct chip *chip, size_t *at, uint32_t mask, struct mxnor_unit *run);
uint32_t chip_bytes_with(const struct chip *chip, struct range range, uint32_t flags);
void chip_mark(struct chip *chip, struct range range, uint32_t flag, bool set);
struct range chip_any_range(const struct chip *chip, const char *text);
struct range chip_range(const struct chip *chip, const char *text);

/* flash.c */
void flash_read(struct chip *chip, struct range range, uint8_t *data);
void flash_program(struct chip *chip, struct range range, const uint8_t *data);
void flash_erase(struct chip *chip, struct range range);
bool flash_is_locked(struct chip *chip, uint32_t sector);
bool flash_is_one_device(struct chip *chip);
void flash_need_writable(struct chip *chip, uint32_t offset, bool ignore_read_only);

/* locks.c */
struct range bp_cover(const struct chip *chip, bool bottom, struct range range);
struct range bp_locked(const struct chip *chip);
const char *tb_hint(const struct chip *chip, struct range range);
void set_lock(const struct chip *chip, struct range range, bool lock);

/* spbs.c */
void spbs_begin(struct chip *chip);
bool spbs_missing(const struct chip *chip);
bool spbs_must_clear(const struct chip *chip);
void spbs_need_none_missing(struct chip *chip);
void spbs_set(const struct chip *chip, struct range range);
int spbs_try_set_wanted(const struct chip *chip, bool rewritten_too);
void spbs_open(const struct chip *chip);

/* intent.c */
const char *intent_obstacle(void);
void intent_save(const struct chip *chip);
void intent_load(struct chip *chip);
void intent_parse(struct chip *chip, const char *text);
void intent_forget(const struct chip *chip);

/* password.c */
void password_read(struct chip *chip, const struct options *options, bool is_new);
int password_try_unlock(const struct chip *chip);
void password_seal(const struct chip *chip);

/* json.c */
json_object *json_text(const char *text);
json_object *json_range(const struct chip *chip, struct range range);
json_object *json_runs(const struct chip *chip, uint32_t flags);
json_object *json_member(json_object *object, const char *key, json_type type);
void json_put(json_object *object, const char *key, json_object *value);
void json_put_text(json_object *object, const char *key, const char *text);
void json_put_number(json_object *object, const char *key, int64_t number);
void json_put_bool(json_object *object, const char *key, bool value);
void json_put_origin(json_object *object);
void json_print(json_object *object);
struct range json_to_range(const struct chip *chip, json_object *object);
void json_mark_wanted(struct chip *chip, json_object *object);

/* record.c */
void record_end(enum exit_code code, const char *cause);

/* show.c */
json_object *json_map(const struct chip *chip);
unsigned int print_partitions(FILE *out, const struct chip *chip, struct range range);
void print_runs(FILE *out, const struct chip *chip, uint32_t flag, const char *prefix);
uint32_t shortest_fast_boot(const struct chip *chip);

/* onetime.c */
extern const char wpsel_cost[], password_cost[], forever_cost[];

bool is_part(const struct chip *chip, const char *name);
void check_part_name(const struct chip *chip, const char *name);
struct mxnor_consent make_consent(const struct chip *chip, uint32_t key);

/* wp.c */
extern const char wp_test_cost[];

bool wp_needs_test(const struct chip *chip, const struct options *options);
void wp_test(struct chip *chip, const struct options *options);

/* The commands */
void cmd_info(struct chip *chip, const struct options *options);
void cmd_map(struct chip *chip, const struct options *options);
void cmd_fast_boot(struct chip *chip, const struct options *options);
void cmd_identify(struct chip *chip, const struct options *options);
void cmd_health(struct chip *chip, const struct options *options);
void cmd_write(struct chip *chip, const struct options *options);
void cmd_provision(struct chip *chip, const struct options *options);
void cmd_update(struct chip *chip, const struct options *options);
void cmd_verify(struct chip *chip, const struct options *options);
void cmd_backup(struct chip *chip, const struct options *options);
void cmd_restore(struct chip *chip, const struct options *options);
void cmd_lock(struct chip *chip, const struct options *options);
void cmd_open(struct chip *chip, const struct options *options);
void cmd_protect(struct chip *chip, const struct options *options);
void cmd_unprotect(struct chip *chip, const struct options *options);
void cmd_unprotect_all(struct chip *chip, const struct options *options);
void cmd_freeze(struct chip *chip, const struct options *options);
void cmd_unlock(struct chip *chip, const struct options *options);
void cmd_derive_password(struct chip *chip, const struct options *options);
void cmd_srwd(struct chip *chip, const struct options *options);
void cmd_fast_boot_set(struct chip *chip, const struct options *options);
void cmd_fast_boot_erase(struct chip *chip, const struct options *options);
void cmd_factory_mode(struct chip *chip, const struct options *options);
void cmd_wpsel(struct chip *chip, const struct options *options);
void cmd_tb(struct chip *chip, const struct options *options);
void cmd_solid_mode(struct chip *chip, const struct options *options);
void cmd_password_mode(struct chip *chip, const struct options *options);
void cmd_freeze_forever(struct chip *chip, const struct options *options);

#endif
