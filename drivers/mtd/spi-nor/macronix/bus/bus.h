/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bus layer: single commands, waiting for the chip, and register access.
 * It keeps track of the state that these leave the chip in.
 *
 * Every function that takes a struct mx_chip needs chip->bus to be held, here
 * and in the chip layer. mx_fail() is the exception.
 */
#ifndef __MACRONIX_NOR_BUS_H
#define __MACRONIX_NOR_BUS_H

#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>

#include "../plan/plan.h"

/**
 * enum mx_chip_state - what the chip is doing, as far as the driver knows
 * @MX_UNKNOWN: it may be busy, suspended or in OTP mode. Any failure leads
 *	here, and only a repair leads out.
 * @MX_IDLE: it is ready, and shows the array
 * @MX_BUSY: it works on chip->job
 * @MX_SUSPENDED: chip->job is an erase, and stands still
 * @MX_IN_OTP: it is ready, and shows the OTP area
 * @MX_ASLEEP: it may be in deep power-down
 */
enum mx_chip_state {
	MX_UNKNOWN,
	MX_IDLE,
	MX_BUSY,
	MX_SUSPENDED,
	MX_IN_OTP,
	MX_ASLEEP,
};

/* Volatile settings that the chip may have lost, and that a repair brings back. */
enum mx_lost {
	MX_LOST_DEFAULTS	= BIT(0),	/* addressing and wrap, to another master */
	MX_LOST_FREEZE		= BIT(1),	/* the freeze of the SPBs */
	MX_LOST_MODES		= BIT(2),	/* QE, dummy cycles and drive strength */
	MX_LOST_DPBS		= BIT(3),	/* the volatile locks */
};

/**
 * struct mx_job - the program, erase or register write that was sent last
 * @time: how long it should take
 * @started: when it began, moved on by the time that it spent suspended
 * @deadline: when the driver gives up on it, moved on likewise
 * @resumed: when it last began to run
 * @suspended: when it was last told to stop
 */
struct mx_job {
	struct mx_time time;
	ktime_t started;
	ktime_t deadline;
	ktime_t resumed;
	ktime_t suspended;
};

/**
 * struct mx_modes - the register bits that the reads depend on
 * @status: what the status register needs: QE, or nothing
 * @config: dummy cycles and drive strength in use
 * @boot_config: what to hand back: default dummy cycles, drive strength as found
 */
struct mx_modes {
	u8 status;
	u8 config;
	u8 boot_config;
};

/**
 * struct mx_chip - one chip
 * @plan: how it is driven
 * @log_limit: rate limit of all error messages
 * @bus: held for every transfer, and for the fields below
 * @state: what it is doing
 * @job: what it is, or last was, busy with
 * @lost: &enum mx_lost
 * @modes: what MX_LOST_MODES brings back
 * @dpbs: what MX_LOST_DPBS brings back, one bit per unit
 * @wpsel: it uses individual locks instead of BP
 * @bottom: TB is set
 * @factory_mode: programs and erases run in factory mode
 * @early_us: how long before its typical time a page is first polled
 */
struct mx_chip {
	struct mx_plan plan;
	struct ratelimit_state log_limit;

	struct mutex bus; /* see above */
	enum mx_chip_state state;
	struct mx_job job;
	unsigned int lost;
	struct mx_modes modes;
	unsigned long *dpbs;
	bool wpsel;
	bool bottom;
	bool factory_mode;
	u32 early_us;
};

/* The status and configuration registers, which are written together. */
struct mx_regs {
	u8 status;
	u8 config;
};

static inline bool mx_has(const struct mx_chip *chip, u32 features)
{
	return (chip->plan.features & features) == features;
}

static inline const struct mx_family *mx_family(const struct mx_chip *chip)
{
	return chip->plan.part->family;
}

static inline const struct mx_fields *mx_fields(const struct mx_chip *chip)
{
	return &mx_family(chip)->fields;
}

static inline struct device *mx_dev(const struct mx_chip *chip)
{
	return chip->plan.nor->dev;
}

/* Note a change of state. That does not end a doubt; only a repair does. */
static inline void mx_set_state(struct mx_chip *chip, enum mx_chip_state state)
{
	lockdep_assert_held(&chip->bus);

	if (chip->state != MX_UNKNOWN)
		chip->state = state;
}

/* Have the chip repaired before the next access. One that may sleep is woken first. */
static inline void mx_doubt(struct mx_chip *chip)
{
	if (chip->state != MX_ASLEEP)
		mx_set_state(chip, MX_UNKNOWN);
}

/* log.c */
__printf(3, 4) int mx_fail(struct mx_chip *chip, int err, const char *fmt, ...);

/* transfer.c */
int mx_blind_send(struct spi_nor *nor, enum mx_cmd cmd);
int mx_blind_receive(struct spi_nor *nor, enum mx_cmd cmd, void *in);
int mx_blind_read_sfdp(struct spi_nor *nor, unsigned int len);
int mx_send_with(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *out);
int mx_send(struct mx_chip *chip, enum mx_cmd cmd);
int mx_receive(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *in);
int mx_send_page(struct mx_chip *chip, enum mx_cmd cmd, struct mx_range *range, const u8 *data);
int mx_read_piece(struct mx_chip *chip, const struct mx_read *read, struct mx_range *range,
		  u8 *buf);

/* wait.c */
void mx_sleep(u32 us);
void mx_start_job(struct mx_chip *chip, struct mx_time time);
void mx_assume_job(struct mx_chip *chip);
u32 mx_poll_delay(const struct mx_chip *chip);
int mx_poll(struct mx_chip *chip, u8 *status);
int mx_wait(struct mx_chip *chip, u8 *status);

/* registers.c */
int mx_fetch(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *value);
int mx_read_status(struct mx_chip *chip, u8 *status);
int mx_read_config(struct mx_chip *chip, u8 *config);
int mx_read_security(struct mx_chip *chip, u8 *security);
int mx_write_enable(struct mx_chip *chip);
int mx_modify(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *value);
int mx_update_regs(struct mx_chip *chip, struct mx_regs mask, struct mx_regs bits);

#endif
