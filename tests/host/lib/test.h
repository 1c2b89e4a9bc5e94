/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the host's suites are written with. The driver's core runs against the chip model
 * in virtual time, so every run with one seed is the same. All cases of a suite share a
 * process: a case sets any static variable that it uses.
 */
#ifndef TEST_H
#define TEST_H

#include <pthread.h>

#include <controller/controller.h>
#include <core/control/control.h>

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

/* Two blocks away from the first ones, yet within a part of 1 MiB */
#define FAR		(512 * K)
#define FURTHER		(768 * K)

/* MX66U1G45G has a password of another kind, which the driver does not use. */
#define SEALABLE	(HAS_PASSWORD | HAS_FREEZE)

/* main.c */
/* If set, it calls context() once a check has failed; for loops that are too hot for that. */
extern void (*late_context)(void);

void add_test(const struct test *test);
const char *folder(const char *variable);
const char *read_out(const char *name);

/* parts.c. The last four are about the part of the running case. */
unsigned int top_mhz(const struct sim_model *model);
const struct sim_family *family(void);
const char *odd_modes(void);
bool has(uint32_t features);
bool lists(unsigned int opcode);

/* time.c. One task runs at a time, until it waits. */
struct task;

struct queue {
	struct task *first;
};

struct mutex {
	bool taken;
	struct queue waiters;
};

void start_time(void);
void set_time(ktime_t time);
void sleep_until(ktime_t time);
void wait_in(struct queue *queue);
bool wake_first(struct queue *queue);
void take(struct mutex *mutex);
void give(struct mutex *mutex);
struct task *spawn(void (*run)(void *arg), void *arg);
void join(struct task *task);
void leave_for_main_task(void);

struct mx_port {
	struct mutex change;
	struct mutex bus;
	bool killed;		/* the caller of an erase wants it to stop */
	unsigned int complaints;
};

/* The last transfer that the controller has failed; see failed-transfer.c */
struct failed_transfer {
	bool pending;		/* no recovery has begun since */
	bool cleaning_up;	/* the driver has begun one of its few clean-ups */
	bool searching;		/* the driver is in mx_find_again() */
	bool testing_clock;	/* or in mx_clock_is_accepted() */
	u8 opcode;
	pthread_t task;
	unsigned int complaints;	/* in the log before the failure */
};

#define PROCESSES	3

struct chip {
	struct sim_chip sim;
	u32 hz;			/* of the SPI device */
	void (*before_transfer)(struct chip *chip);
	struct mx_op op;	/* of the latest transfer, or in that hook of the coming one */
	u8 failing_opcode;	/* the controller fails each transfer of this command */

	/* The driver */
	enum { UNBOUND, LEFT_TO_STOCK, OURS } binding;
	struct mx_port port;
	struct mx_chip core;
	u8 *buf;
	void *memory;
	size_t memory_size;
	struct mx_basic_locks basic;
	struct mx_unlocker unlockers[PROCESSES];
	struct mx_session session;	/* as of one open file of the character device */
	unsigned int idle_ms;
	ktime_t idle_at, tick_at;
	bool closing;		/* the session is being closed */
	struct failed_transfer failure;

	/* What a case may set, and what it may learn of the last program or erase */
	const char *compatible;
	const unsigned long *boot_locks;	/* the sectors that the board wants locked */
	unsigned int process;	/* that calls lock() and unlock(), below PROCESSES */
	const struct mx_permission *permission;	/* of request(); NULL allows all */
	uint32_t seam;
	bool may_violate;
	long one_time;		/* how many such writes are expected; -1 for any */
	uint32_t written;
	u64 fail_addr;

	/* With "shrunk=1", driver and model take the part for one of 512 KiB. */
	bool shrunk;
	struct mx_part small_part;
	struct sim_model small_model;
};

/* A chip and its driver at one moment */
struct snapshot {
	struct chip chip;
	struct sim_array array;
	ktime_t time;
	u8 otp[K], *memory;
	DECLARE_BITMAP(spb, 4 * K);
	DECLARE_BITMAP(dpb, 4 * K);
};

/* chips.c */
void chips_forget(void);
void pause_us(uint64_t us);
void save(struct chip *chip, struct snapshot *snapshot);
void restore(struct chip *chip, const struct snapshot *snapshot);

/* port.c */
unsigned int times_logged(const char *piece);
const char *events(void);

/* binding.c */
void enter(struct chip *chip);
void leave(struct chip *chip);
void note_use(struct chip *chip);
ktime_t next_timer(struct chip *chip);
void run_timers(struct chip *chip);
void crash(struct chip *chip);
void sleep_and_wake(struct chip *chip);
const char *driven_as(struct chip *chip);
const char *read_mode(struct chip *chip);
const char *dropped(struct chip *chip);
long health(struct chip *chip, const char *name);

/* failed-transfer.c */
void note_failed_transfer(struct chip *chip, const struct mx_op *op);
void check_transfer_is_allowed(struct chip *chip, const struct mx_op *op);
void check_failure_is_reported(struct chip *chip, int result);

/* requests.c */
struct eraser {
	struct chip *chip;
	uint32_t addr, len;
	int result;
	bool done;
	struct task *task;
};

int on_range(struct chip *chip, unsigned long command, uint32_t addr, uint32_t len);
uint32_t state_bits(struct chip *chip);
uint32_t unit_flags(struct chip *chip, uint32_t addr);
void new_process(struct chip *chip);
void close_file(struct chip *chip);
int factory_mode(struct chip *chip, bool on);

/* spi.c */
bool spi_supports(struct chip *chip, const struct spi_mem_op *op);
bool spi_maps(struct chip *chip, const struct spi_mem_op *op);
void spi_adjust_size(struct chip *chip, struct spi_mem_op *op);
int spi_exec(struct chip *chip, const struct spi_mem_op *op, bool mapped);
int spi_set_clock(struct chip *chip, u32 hz);

#endif
