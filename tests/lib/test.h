/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the suites are written with. Each case runs in a process of its own and
 * ends at its first failed check. When it ends, every simulated chip must show
 * no violation, and no one-time write beyond those that the case declared.
 */
#ifndef TEST_H
#define TEST_H

#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <mtd/mxnor.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "parts.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define EACH(item, array)	\
	for (typeof(&(array)[0]) item = (array); item < (array) + ARRAY_SIZE(array); item++)
#define PRINTF(at)		__attribute__((format(printf, at, at + 1)))
#define K			1024U
#define M			(1024U * 1024)

#define PARTS_PARAMETER		"/sys/module/spi_nor/parameters/macronix_parts"
#define DEFAULT_PARTS		"mx25l512e,mx25l25835e,kh25l25645g,mx25l51245g,mx66l1g45g"

struct test {
	const char *file;
	int line;
	const char *name;
	uint64_t parts;
	void (*run)(void);
	const char *driver;
};

/* The build of spi-nor that each case starts with. A suite may define another. */
#ifndef SUITE_DRIVER
#define SUITE_DRIVER	"ours"
#endif

#define TEST(name, parts)							\
	static void name(void);							\
	static void __attribute__((constructor)) add_##name(void)		\
	{									\
		add_test(&(struct test){ __FILE__, __LINE__, #name, parts, name,	\
					 SUITE_DRIVER });			\
	}									\
	static void name(void)

#define FAIL(...)		fail(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition)	((condition) ? (void)0 : FAIL("%s", #condition))
#define EQ(got, want)		check_eq(__FILE__, __LINE__, #got, got, want)
#define OK(call)		EQ(call, 0)
#define STREQ(got, want)	check_text(__FILE__, __LINE__, got, want, true)
#define HAS(text, piece)	check_text(__FILE__, __LINE__, text, piece, false)
#define LOGGED(piece)		HAS(kernel_log(), piece)

/* main.c */
void add_test(const struct test *test);
_Noreturn void fail(const char *file, int line, const char *format, ...) PRINTF(3);
_Noreturn void skip(const char *why);
void context(const char *format, ...) PRINTF(1);
void check_eq(const char *file, int line, const char *what, long long got, long long want);
void check_text(const char *file, int line, const char *got, const char *want, bool whole);

/* util.c. Returned texts last for a few hundred further calls in the same thread. */
extern char output[];
const char *text(const char *format, ...) PRINTF(1);
void be_late(void);
const char *get(const char *format, ...) PRINTF(1);
int put(const char *path, const char *value);
void save(const char *path, const void *data, size_t len);
bool exists(const char *path);
int sh(const char *format, ...) PRINTF(1);
const char *kernel_log(void);
void forget_log(void);
bool kernel_from(int major, int minor);
bool kernel_has(const char *feature);
unsigned int setting(const char *name, unsigned int fallback);
unsigned int scaled(unsigned int count);
uint32_t next(uint32_t *seed, uint32_t limit);
uint8_t *scratch(size_t len);
void free_buffers(void);
uint8_t *pattern(uint32_t seed, size_t len);
double now(void);
void use_driver(const char *name);
void take_parts(const char *list);
void allow_one_time(bool allow);
void live_lives(void (*life)(uint32_t seed), unsigned int lives, unsigned int cuts_in_each);
int system_sleep(void);
void need_dtr(void);

/* sim.c */
struct chip {
	char bus[16];
	char dir[64];		/* in debugfs */
	char spi[24];
	char dev[24];		/* the first MTD device; empty if unbound */
	int fd;			/* of dev */
	int control;		/* of /dev/mxnor-* */
	int array;
	bool may_violate;
	long one_time;		/* how many such writes are expected; -1 for any */
};

struct chip *chip_new(const char *format, ...) PRINTF(1);
void chips_remove(void);
void need_stock_sized_c22018(void);
void buses_remove(void);
void attach(struct chip *chip);
void detach(struct chip *chip);
void unbind(struct chip *chip);
int rebind(struct chip *chip);
void power_cycle(struct chip *chip);
const char *state_text(struct chip *chip, const char *key);
long state(struct chip *chip, const char *key);
long sent(struct chip *chip, unsigned int opcode);
const char *trace(struct chip *chip);
const char *locks(struct chip *chip);
char lock_at(struct chip *chip, uint32_t addr);
void clear(struct chip *chip);
void control(struct chip *chip, const char *line);
const char *send_raw(struct chip *chip, const char *format, ...) PRINTF(2);
void send_write(struct chip *chip, const char *format, ...) PRINTF(2);
void knob(struct chip *chip, const char *name, unsigned int value);
unsigned int knob_left(struct chip *chip, const char *name);
const char *sysfs(struct chip *chip, const char *file);
const uint8_t *cells(struct chip *chip, uint32_t addr, size_t len);
const uint8_t *otp_cells(struct chip *chip);
bool holds(struct chip *chip, uint32_t addr, const uint8_t *data, size_t len);
bool blank(struct chip *chip, uint32_t addr, size_t len);
char *describe(struct chip *chip);

/* mtd.c. These return 0, or for is_locked() 1, or a negative errno. */
struct eraser {
	struct chip *chip;
	uint32_t addr, len;
	int result;
	atomic_bool done;
	pthread_t thread;
};

const char *mtd_named(const char *name);
int erase(struct chip *chip, uint32_t addr, uint32_t len);
int program(struct chip *chip, uint32_t addr, const void *data, size_t len);
int fetch(struct chip *chip, uint32_t addr, void *buf, size_t len);
int lock(struct chip *chip, uint32_t addr, uint32_t len);
int unlock(struct chip *chip, uint32_t addr, uint32_t len);
int is_locked(struct chip *chip, uint32_t addr, uint32_t len);
int otp_read(struct chip *chip, int area, uint32_t addr, void *buf, size_t len);
int otp_write(struct chip *chip, uint32_t addr, const void *data, size_t len);
int otp_lock(struct chip *chip, uint32_t addr, uint32_t len);
int request(struct chip *chip, unsigned long command, void *arg);
int set_spb(struct chip *chip, uint32_t addr, uint32_t len);
struct mxnor_consent consent(uint32_t key);
int one_time(struct chip *chip, unsigned long command, uint32_t key);
int seal(struct chip *chip, const char *password);
int present(struct chip *chip, const char *password);
bool reads_true(struct chip *chip, uint32_t addr, size_t len);
void exercise(struct chip *chip, uint32_t addr);
void erase_launch(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len);
void erase_start(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len);
int erase_finish(struct eraser *eraser);
void kernel_mtd_tests(unsigned int operations);

/* fs.c. The file system lives on the partition "fs", and is mounted on /mnt. */
enum fs { UBIFS, JFFS2 };

extern size_t file_max;
extern bool ubi_on_pages;

void fs_format(enum fs fs);
int fs_try_mount(enum fs fs);
void fs_mount(enum fs fs);
void fs_unmount(void);
int file_try_write(unsigned int number);
void file_write(unsigned int number);
bool file_is_whole(unsigned int number);

#endif
