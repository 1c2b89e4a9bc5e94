/* SPDX-License-Identifier: GPL-2.0 */
/* What every part of mxnor is written with: failures, memory, numbers, files and progress. */
#ifndef MXNOR_BASE_H
#define MXNOR_BASE_H

#include <core/parts/parts.h>
#include <mtd/mxnor.h>

/* The "@" says that the range counts from the start of the chip, so it can be pasted back. */
#define RANGE_FORMAT	"@0x%08x+0x%x"
#define RANGE(start, len)	((struct mx_range){ start, len })

#define PAGE		256U
/* The smallest erase, and the smallest lock. */
#define SECTOR		MX_SECTOR_SIZE
/* Files and flash are read in pieces of this size, which is also the largest block erase. */
#define CHUNK		(64U * 1024)

#define PARAMETERS	"/sys/module/spi_nor/parameters"

/* Scripts depend on these numbers; the man page lists them. */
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

struct words {
	const char **word;
	size_t count;
};

/* Add a zeroed element to the end of @array, and give its address. */
#define APPEND(array, count) \
	((array) = grow_array(array, count, sizeof(*(array))), &(array)[(count)++])

#define for_each(item, array, count) \
	for (__auto_type item = (array) + 0; item && item < (array) + (count); item++)

static inline bool is_all(const u8 *data, size_t length, u8 value)
{
	return !length || (data[0] == value && !memcmp(data, data + 1, length - 1));
}

/* command.c */
_Noreturn __printf(2, 3) void stop(enum exit_code code, const char *format, ...);
void stop_context(const char *where);
enum exit_code attempt(void (*work)(void *arg), void *arg);
const char *first_failure(void);
__printf(1, 2) void warn_user(const char *format, ...);
const struct words *warnings_given(void);
void at_end(void (*release)(void *thing), void *thing);
int close_at_end(int fd);
void *allocate(size_t size);
void *grow_array(void *array, size_t count, size_t size);
__printf(1, 2) char *format_text(const char *format, ...);
void end_command(void);

/* numbers.c */
bool parse_number(const char *text, u32 *value);
bool parse_range(const char *text, struct mx_range *range);
const char *parse_hex(const char *text, u8 *bytes, size_t least, size_t *length);
char *to_hex(const u8 *bytes, size_t length);

/* io.c */
void reserve_standard_descriptors(void);
ssize_t read_fully(int fd, void *buffer, size_t size);
bool write_fully(int fd, const void *data, size_t length);
bool sync_directory(const char *dir);
ssize_t read_file(const char *dir, const char *name, void *buffer, size_t size);
const char *read_line(const char *dir, const char *name);
bool read_number(const char *dir, const char *name, u32 *value);
struct words find_paths(const char *pattern);
const char *last_component(const char *path);

/* progress.c */
void progress(const char *job, u32 done, u32 total);
void progress_end(void);

#endif
