/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bus layer: single commands, waiting for the chip, and register access.
 * It keeps track of the state that these leave the chip in.
 *
 * Every function that takes a struct mx_chip needs chip->bus to be held, here
 * and in the chip layer. Those that log or count are the exception.
 */
#ifndef __MACRONIX_NOR_BUS_H
#define __MACRONIX_NOR_BUS_H

#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/spinlock.h>

#include "../plan/plan.h"

/* A wait that has lasted this long ends at a fatal signal. */
#define MX_KILLABLE_MS		1000
/* The same where a file system may be asking: no sound chip takes this long for a block. */
#define MX_SPARED_MS		5000
/* A chip that is silent for this long is gone: a reset deafens it for a second at most. */
#define MX_SILENCE_US		1250000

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
 * @seen_busy_us: how long it had run when it was last seen running
 * @overdue: it is past its datasheet maximum, and the log has said so
 */
struct mx_job {
	struct mx_time time;
	ktime_t started;
	ktime_t deadline;
	ktime_t resumed;
	ktime_t suspended;
	u32 seen_busy_us;
	bool overdue;
};

enum mx_event {
	MX_PROGRAM_FAILURE,
	MX_ERASE_FAILURE,
	MX_TIMEOUT,
	MX_OVERDUE,
	MX_RESET,
	MX_SUSPEND,
	MX_EVENTS
};

/**
 * struct mx_slowest - the slowest job of one kind; all zero until there has been one
 * @us: what it took
 * @typ_us: what such a job typically takes
 * @addr: where it was
 */
struct mx_slowest {
	u32 us;
	u32 typ_us;
	u32 addr;
};

/**
 * struct mx_health - the chip's record since the probe
 * @counts: for each &enum mx_event, how often it has happened
 * @lock: held to change the two below, and to read them without the bus
 * @program: the slowest program
 * @erase: the slowest erase
 */
struct mx_health {
	atomic_t counts[MX_EVENTS];
	spinlock_t lock; /* see above */
	struct mx_slowest program;
	struct mx_slowest erase;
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
 * enum mx_otp_sign - how to tell whether the chip is in OTP mode; no bit shows it
 * @MX_OTP_NOT_ENTERED: the driver has not sent it there
 * @MX_OTP_BY_SFDP: it shows no SFDP in that mode
 * @MX_OTP_BY_CONTENTS: it reads other data in that mode
 * @MX_OTP_NO_SIGN: it shows SFDP, and reads blank either way
 */
enum mx_otp_sign {
	MX_OTP_NOT_ENTERED,
	MX_OTP_BY_SFDP,
	MX_OTP_BY_CONTENTS,
	MX_OTP_NO_SIGN,
};

/**
 * struct mx_view - hashes of what the chip shows at its lowest addresses
 * @near: where the OTP area is
 * @far: just above, where that area repeats and no OTP write can stray to
 */
struct mx_view {
	u32 near;
	u32 far;
};

/**
 * struct mx_otp_mode - what is known about OTP mode
 * @sign: what shows it this time
 * @hides_sfdp: this chip has been seen to hide SFDP in it
 * @array: the view before entering, if SFDP gave no sign
 */
struct mx_otp_mode {
	enum mx_otp_sign sign;
	bool hides_sfdp;
	struct mx_view array;
};

/**
 * enum mx_unit_address - how the commands with four address bytes for a unit take them
 * @MX_ADDRESS_FOUR_BYTES: as one number
 * @MX_ADDRESS_PADDED: as three, and a dummy byte
 * @MX_ADDRESS_UNTESTED: the datasheet allows both, and the chip has not shown it yet
 * @MX_ADDRESS_TRIAL_LOCKED: the same, but a trial has begun on a unit that was locked
 * @MX_ADDRESS_TRIAL_OPEN: or on one that was open
 */
enum mx_unit_address {
	MX_ADDRESS_FOUR_BYTES,
	MX_ADDRESS_PADDED,
	MX_ADDRESS_UNTESTED,
	MX_ADDRESS_TRIAL_LOCKED,
	MX_ADDRESS_TRIAL_OPEN,
};

/**
 * struct mx_chip - one chip
 * @plan: how it is driven
 * @log_limit: rate limit of the messages about faults
 * @refusal_limit: rate limit of those about refused requests
 * @warn_limit: rate limit of all warnings
 * @health: its record
 * @bus: held for every transfer, and for the fields below
 * @state: what it is doing
 * @job: what it is, or last was, busy with
 * @killable_ms: how long the job must have lasted before a fatal signal ends the wait
 * @lost: &enum mx_lost
 * @modes: what MX_LOST_MODES brings back
 * @open: what MX_LOST_DPBS brings back: a bit for each unit whose DPB should be clear
 * @sentinel: one of those units, which a reset would lock; empty if there is none
 * @guarded: under WPSEL, the sectors that are locked although their unit is open
 * @opened: under BP, the sectors that are open although the level covers them
 * @was_locked: the sectors that an unlock has opened, for the lock that follows
 * @bp_owed: the BP level to go back to; 0 unless the bits are lowered for @opened
 * @bp_needed_low: the running change concerns such a sector
 * @keep_frozen: the SPBs are frozen in a way that a reset undoes
 * @otp: OTP mode
 * @scratch: room for two copies of the OTP area, or of a page if that is larger
 * @busy_is_ones: all lasting status bits may be set, so that busy reads as FFh
 * @fast_boot: the first command after a reset would return boot data
 * @wpsel: it uses individual locks instead of BP
 * @unit_address: how it wants those addressed
 * @bottom: TB is set
 * @factory_mode: programs and erases run in factory mode
 * @map: a direct mapping that has replaced the core's, or NULL
 * @mapped: the direct mapping is that of the main read
 * @proofs_left: tries left at proving better reads; 0 if there is nothing to prove
 * @early_us: how long before its typical time a program is first polled
 */
struct mx_chip {
	struct mx_plan plan;
	struct ratelimit_state log_limit;
	struct ratelimit_state refusal_limit;
	struct ratelimit_state warn_limit;
	struct mx_health health;

	struct mutex bus; /* see above */
	enum mx_chip_state state;
	struct mx_job job;
	u32 killable_ms;
	unsigned int lost;
	struct mx_modes modes;
	unsigned long *open;
	struct mx_range sentinel;
	unsigned long *guarded;
	unsigned long *opened;
	unsigned long *was_locked;
	u8 bp_owed;
	bool bp_needed_low;
	bool keep_frozen;
	struct mx_otp_mode otp;
	u8 *scratch;
	bool busy_is_ones;
	bool fast_boot;
	bool wpsel;
	enum mx_unit_address unit_address;
	bool bottom;
	bool factory_mode;
	struct spi_mem_dirmap_desc *map;
	bool mapped;
	u8 proofs_left;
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

/* How many resets have been noticed. */
static inline unsigned int mx_resets(const struct mx_chip *chip)
{
	return atomic_read(&chip->health.counts[MX_RESET]);
}

/* A direct mapping may ignore the clock of its operation. */
static inline bool mx_may_map(const struct mx_plan *plan)
{
	return plan->reads.main.hz == mx_device_hz(plan);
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
__printf(3, 4) int mx_refuse(struct mx_chip *chip, int err, const char *fmt, ...);
__printf(2, 3) void mx_warn(struct mx_chip *chip, const char *fmt, ...);

/* health.c */
void mx_count(struct mx_chip *chip, enum mx_event event);
void mx_note_time(struct mx_chip *chip, struct mx_slowest *slowest, u32 addr, u32 typ_us);
int mx_show_health(struct mx_chip *chip, char *page);

/* clock.c */
int mx_try_clock(struct mx_chip *chip, u32 hz);
int mx_set_clock(struct mx_chip *chip, u32 hz);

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
void mx_map_main_read(struct mx_chip *chip);
void mx_unmap(struct mx_chip *chip);

/* answer.c */
bool mx_looks_undriven(const void *value, size_t len);
int mx_shows_id(struct mx_chip *chip, bool *shows);
int mx_fail_silent(struct mx_chip *chip);
int mx_check_answers(struct mx_chip *chip);
int mx_hear_status(struct mx_chip *chip, u8 *status, bool *heard);
void mx_note_reset(struct mx_chip *chip);

/* wait.c */
void mx_sleep(u32 us);
bool mx_killed_since(ktime_t start);
bool mx_job_killed(const struct mx_chip *chip);
void mx_start_job(struct mx_chip *chip, struct mx_time time);
void mx_assume_job(struct mx_chip *chip);
u32 mx_poll_delay(const struct mx_chip *chip);
int mx_poll(struct mx_chip *chip, u8 *status);
int mx_wait(struct mx_chip *chip, u8 *status);
int mx_wait_until_ready(struct mx_chip *chip);

/* registers.c */
int mx_fetch(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *value);
int mx_read_status(struct mx_chip *chip, u8 *status);
int mx_read_config(struct mx_chip *chip, u8 *config);
int mx_read_security(struct mx_chip *chip, u8 *security);
int mx_write_enable(struct mx_chip *chip);
int mx_try_modify(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *value, bool *taken);
int mx_modify(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *value);
int mx_update_regs(struct mx_chip *chip, struct mx_regs mask, struct mx_regs bits);

#endif
