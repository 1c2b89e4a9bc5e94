/* SPDX-License-Identifier: GPL-2.0 */
/* What the guest's suites are written with. Each case runs in a process of its own. */
#ifndef TEST_H
#define TEST_H

#include <pthread.h>
#include <stdatomic.h>

#include "common.h"

#define PARTS_PARAMETER		"/sys/module/spi_nor/parameters/macronix_parts"
/* What the SPI NOR core has chosen for a device, but for its flags and its own view of locks */
#define CORE_PARAMETERS \
	"sed '/^flags/d; /^$/d; /^locked sectors/,$d' /sys/kernel/debug/spi-nor/%s/params"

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

/* main.c */
void add_test(const struct test *test);

/* parts.c */
bool suite_runs_on(const char *suite, const struct part *p);

/* util.c */
extern char output[];
int put(const char *path, const char *value);
void save(const char *path, const void *data, size_t len);
bool exists(const char *path);
int sh(const char *format, ...) PRINTF(1);
bool kernel_from(int major, int minor);
bool kernel_has(const char *feature);
void use_driver(const char *name);
void allow_one_time(bool allow);
void live_lives(void (*life)(uint32_t seed), unsigned int lives, unsigned int cuts_in_each);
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

void need_stock_sized_c22018(void);
void buses_remove(void);
void attach(struct chip *chip);
void detach(struct chip *chip);
const char *sysfs(struct chip *chip, const char *file);
char *describe(struct chip *chip);

/* board-chip.c */
bool chip_is_in_qemu(void);
char *ask_qemu(const char *format, ...) PRINTF(1);
const uint8_t *bytes_from_qemu(const char *request, size_t len);
void put_chip_in_qemu(struct chip *chip, char *spec);

/* mtd.c */
struct eraser {
	struct chip *chip;
	uint32_t addr, len;
	int result;
	atomic_bool done;
	pthread_t thread;
};

const char *mtd_named(const char *name);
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
