/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the suites of both the host and the guest are written with. A case ends at its
 * first failed check. When it ends, every simulated chip must show no violation, and no
 * one-time write beyond those that the case declared.
 */
#ifndef COMMON_H
#define COMMON_H

#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <mtd/mxnor.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "parts.h"

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif
#define EACH(item, array)	\
	for (typeof(&(array)[0]) item = (array); item < (array) + ARRAY_SIZE(array); item++)
#define PRINTF(at)		__attribute__((format(printf, at, at + 1)))
#define K			1024U
#define M			(1024U * 1024)

#define DEFAULT_PARTS		"mx25l512e,mx25l25835e,kh25l25645g,mx25l51245g,mx66l1g45g"

#define FAIL(...)		fail(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition)	((condition) ? (void)0 : FAIL("%s", #condition))
#define EQ(got, want)		check_eq(__FILE__, __LINE__, #got, got, want)
#define OK(call)		EQ(call, 0)
#define STREQ(got, want)	check_text(__FILE__, __LINE__, got, want, true)
#define HAS(text, piece)	check_text(__FILE__, __LINE__, text, piece, false)
#define LOGGED(piece)		HAS(kernel_log(), piece)

#define FORMAT(format) ({					\
	va_list args;						\
	char *string;						\
								\
	va_start(args, format);					\
	if (vasprintf(&string, format, args) < 0)		\
		abort();					\
	va_end(args);						\
	keep(string);						\
})

struct chip;
struct eraser;

/* util.c. Returned texts last for a few hundred further calls in the same thread. */
char *keep(char *string);
const char *text(const char *format, ...) PRINTF(1);
unsigned int count_of(const char *all, const char *piece);
void be_late(void);
const char *get(const char *format, ...) PRINTF(1);
unsigned int setting(const char *name, unsigned int fallback);
unsigned int scaled(unsigned int count);
uint32_t next(uint32_t *seed, uint32_t limit);
uint8_t *scratch(size_t len);
void free_buffers(void);
uint8_t *pattern(uint32_t seed, size_t len);
void check_eq(const char *file, int line, const char *what, long long got, long long want);
void check_text(const char *file, int line, const char *got, const char *want, bool whole);

/* chip.c */
void check_conduct(struct chip *chip);
const char *state_text(struct chip *chip, const char *key);
const char *trace(struct chip *chip);
const char *locks(struct chip *chip);
void clear(struct chip *chip);
void control(struct chip *chip, const char *line);
const char *send_raw(struct chip *chip, const char *format, ...) PRINTF(2);
void send_write(struct chip *chip, const char *format, ...) PRINTF(2);
bool holds(struct chip *chip, uint32_t addr, const uint8_t *data, size_t len);
bool blank(struct chip *chip, uint32_t addr, size_t len);
int set_spb(struct chip *chip, uint32_t addr, uint32_t len);
struct mxnor_consent consent(uint32_t key);
int one_time(struct chip *chip, unsigned long command, uint32_t key);
int seal(struct chip *chip, const char *password);
int present(struct chip *chip, const char *password);
bool reads_true(struct chip *chip, uint32_t addr, size_t len);
void exercise(struct chip *chip, uint32_t addr);

/* The host and the guest each supply the rest. */
_Noreturn void fail(const char *file, int line, const char *format, ...) PRINTF(3);
_Noreturn void skip(const char *why);
void context(const char *format, ...) PRINTF(1);
double now(void);
const char *kernel_log(void);
void forget_log(void);
void take_parts(const char *list);
int system_sleep(void);

/* The hardware side */
struct chip *chip_new(const char *format, ...) PRINTF(1);
void chips_remove(void);
const char *view(struct chip *chip, const char *file);
int try_control(struct chip *chip, const char *line);
long state(struct chip *chip, const char *key);
long sent(struct chip *chip, unsigned int opcode);
char lock_at(struct chip *chip, uint32_t addr);
void knob(struct chip *chip, const char *name, unsigned int value);
unsigned int knob_left(struct chip *chip, const char *name);
const uint8_t *cells(struct chip *chip, uint32_t addr, size_t len);
const uint8_t *otp_cells(struct chip *chip);

/* The user's side. These return 0, or for is_locked() 1, or a negative errno. */
void unbind(struct chip *chip);
int rebind(struct chip *chip);
void power_cycle(struct chip *chip);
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
void erase_launch(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len);
void erase_start(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len);
int erase_finish(struct eraser *eraser);

#endif
