/* SPDX-License-Identifier: GPL-2.0 */
/* The files that mxnor reads and writes. Nothing in this folder touches a chip. */
#ifndef MXNOR_FILES_H
#define MXNOR_FILES_H

#include <json-c/json.h>
#include <nettle/sha2.h>
#include <nettle/version.h>
#include <sys/stat.h>

#include "../plan/plan.h"

/* Nettle 4 has dropped the length from its digest functions. */
#if NETTLE_VERSION_MAJOR < 4
#define NETTLE_DIGEST(function, context, digest)	function(context, sizeof(digest), digest)
#else
#define NETTLE_DIGEST(function, context, digest)	function(context, digest)
#endif

#define SHA256_DIGITS	(2 * SHA256_DIGEST_SIZE)
/* How many of an image's first bytes show what kind of file it is. */
#define SNIFFED		512

/* A file that is read when it is needed, so that its size costs no memory. */
struct image {
	const char *path;
	int fd;
	off_t start;			/* within @fd */
	u32 length;
	bool piped;			/* @fd is a copy of what came through a pipe */
	struct stat status;		/* when it was opened */
};

/* A file that gets its name only once it is complete. */
struct output {
	const char *path;
	const char *draft;		/* NULL for standard output, and after the rename */
	int fd;
	struct sha256_ctx sha256;	/* of all that has been written */
};

struct board_file {
	const char *path;
	const char *part;
	const char *part_where;
	struct entry *entries;		/* a range is known here only if the file gives one */
	size_t n_entries;
	struct field *fields;
	size_t n_fields;
	bool lock_otp;
	enum seal seal;
};

struct backup {
	const char *part;
	u32 state;			/* MXNOR_STATE_WPSEL and MXNOR_STATE_TB */
	u8 *map;			/* MAP_SPB and MAP_LOCKED */
	u8 otp[OTP_MAX];
	struct image *image;		/* the array */
};

struct ledger {
	const char *path;
	int fd;
};

/* text.c */
int open_input(const char *path, const char *what);
const char *decode_text(const void *bytes, size_t length, char **text);
bool is_utf8(const char *text);
const char *hint(const char *word, const char *const *known);
char *finish_sha256(struct sha256_ctx *sha256);
char *parse_sha256(const char *digits);

/* json.c */
json_object *json_keep(json_object *object);
json_object *json_text(const char *text);
void json_put_text(json_object *object, const char *key, const char *text);
void json_put_number(json_object *object, const char *key, s64 number);
void json_put_bool(json_object *object, const char *key, bool value);
void json_put_origin(json_object *object);
json_object *json_range(const struct hardware *hw, struct mx_range range);
json_object *json_runs(const struct hardware *hw, const u8 *map, u8 bit);
const char *json_line(json_object *object);
void json_print(json_object *object);
json_object *json_parse(const char *text);
json_object *json_member(json_object *object, const char *key, json_type type);
struct mx_range json_to_range(const struct hardware *hw, json_object *object);
void json_to_map(const struct hardware *hw, json_object *object, const char *key, u8 *map, u8 bit);

#define json_put	json_object_object_add

/* kind.c */
struct kind sniff_kind(const u8 *start, size_t length);

/* image.c */
struct image *image_adopt(int fd, const char *path, const char *what, u32 limit);
void image_read(const struct image *image, u32 at, u8 *data, u32 length);
void image_hash(const struct image *image, struct sha256_ctx *sha256);
const char *image_digest(const struct image *image);
struct kind image_kind(const struct image *image);
void image_check_unchanged(const struct image *image);
void entry_read(const struct entry *entry, struct mx_range piece, u8 *data);

/* output.c */
off_t output_would_replace(const char *path);
struct output *output_open(const char *path);
void output_write(struct output *output, const void *data, size_t length);
void output_close(struct output *output);

/* board-file.c. The lists of names end with NULL. */
extern const char *const protection_names[], *const seal_names[];

struct board_file *board_file_parse(const char *path, const char *text);
struct board_file *board_file_read(const char *path);

/* dtb.c */
void dtb_parse(const void *blob, size_t size, const char *partition, struct hardware *layout);
void dtb_read(const char *path, const char *partition, struct hardware *layout);

/* backup.c */
const char *backup_header(const struct observed *seen);
void backup_parse_header(const struct hardware *hw, const char *text, struct backup *backup);
struct backup *backup_open(const struct hardware *hw, const char *path);
bool is_backup(const char *path);
bool backup_is_of_another_board(const char *path, const struct observed *seen);

/* lasting.c */
const char *why_directory_does_not_last(const char *dir);

/* journal.c */
const char *journal_obstacle(void);
bool journal_may_exist(const struct hardware *hw);
bool journal_may_bear_a_serial(const struct hardware *hw);
void journal_parse(struct observed *seen, const char *text);
void journal_load(struct observed *seen);
void journal_save(struct observed *seen, const struct unfinished *unfinished);

/* ledger.c */
struct ledger *ledger_open(const char *path);
const char *ledger_claim(struct ledger *ledger, const struct field *field, const char *value);
void ledger_append(struct ledger *ledger, json_object *record);

/* password.c. A password is MXNOR_PASSWORD_LEN bytes, and is wiped when the command ends. */
const u8 *password_read(int fd);
const u8 *password_ask(bool twice);
const u8 *password_derive(const char *key_file, const char *serial);

#endif
