/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the host's suites are written with. The driver's core runs against the chip model
 * in virtual time, so every run with one seed is the same. All cases of a suite share a
 * process: a case sets any static variable that it uses.
 */
#ifndef TEST_H
#define TEST_H

#include <controller/controller.h>

#include "common.h"

struct test {
	const char *file;
	int line;
	const char *name;
	uint64_t parts;
	bool (*applies)(void);
	void (*run)(void);
};

/* A case for each part that meets the demands @parts, and of which @condition is true. */
#define TEST_IF(name, parts, condition)						\
	static void name(void);							\
	static bool name##_applies(void)					\
	{									\
		return condition;						\
	}									\
	static void __attribute__((constructor)) add_##name(void)		\
	{									\
		add_test(&(struct test){ __FILE__, __LINE__, #name, parts,	\
					 name##_applies, name });		\
	}									\
	static void name(void)

#define TEST(name, parts)	TEST_IF(name, parts, true)

/* main.c */
void add_test(const struct test *test);
const char *folder(const char *variable);
const char *read_out(const char *name);

/* parts.c. The last three are about the part of the running case. */
void derive_parts(void);
const struct sim_family *family(void);
bool has(uint32_t features);
bool lists(unsigned int opcode);

/* time.c. One task runs at a time, until it waits. */
struct task;

struct queue {
	struct task *first;
};

void start_time(void);
void set_time(ktime_t time);
void sleep_until(ktime_t time);
void wait_in(struct queue *queue);
bool wake_first(struct queue *queue);
struct task *spawn(void (*run)(void *arg), void *arg);
void join(struct task *task);
void leave_for_main_task(void);

/* chips.c */
struct chip {
	struct sim_chip sim;
	u32 hz;			/* of the SPI device */
	bool may_violate;
	long one_time;		/* how many such writes are expected; -1 for any */
};

void chips_forget(void);
void pause_us(uint64_t us);

/* spi.c */
bool spi_supports(struct chip *chip, const struct spi_mem_op *op);
bool spi_maps(struct chip *chip, const struct spi_mem_op *op);
void spi_adjust_size(struct chip *chip, struct spi_mem_op *op);
int spi_exec(struct chip *chip, const struct spi_mem_op *op, bool mapped);
int spi_set_clock(struct chip *chip, u32 hz);

#endif
