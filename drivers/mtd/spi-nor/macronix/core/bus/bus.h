/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bus layer: sending single commands, waiting for a busy chip, and reading and writing
 * registers.
 */
#ifndef __MACRONIX_NOR_BUS_H
#define __MACRONIX_NOR_BUS_H

#include "../parts/parts.h"
#include "../port.h"
#include "health.h"

#define MX_BUFFER_SIZE		4096U

struct mx_chip;

/* The volatile settings, which a reset undoes. */
enum mx_settings {
	MX_MODES	= BIT(0),	/* the register bits that reads depend on */
	MX_LOCKS	= BIT(1),	/* the DPBs and the freeze */
};

/**
 * struct mx_job - the program, erase or register write that was sent last
 * @running: the driver has not yet seen the chip finish the job
 * @overdue: the job has run past the datasheet's maximum, and a warning has been logged
 * @time: how long the job should take
 * @started: when the job began, plus the time that it has spent suspended
 * @deadline: when the driver gives up, plus the same time
 * @seen_busy_us: how long the job had run when the driver last saw the chip busy
 */
struct mx_job {
	bool running;
	bool overdue;
	struct mx_time time;
	u64 started;
	u64 deadline;
	u32 seen_busy_us;
};

/**
 * struct mx_bus - which commands may be sent, and what the chip is known to be doing
 * @buf: MX_BUFFER_SIZE bytes that the controller can transfer; every command overwrites them
 * @hz: the clock of all commands but reads
 * @features: the part's &enum mx_feature, less those whose commands the controller refuses
 * @refused: for each feature that is left out, the opcode that the controller refuses
 * @commands: the shape of each command; NULL for one that must not be sent
 * @unit_address_padded: the unit commands take three address bytes and a dummy, not four
 * @needs_recovery: the chip may be in any state, so mx_recover() must run before the next request
 * @asleep: the chip may be in deep power-down, sent there by the driver or by firmware
 * @stale: the &enum mx_settings that the chip may not have as the driver wants them
 * @busy_is_ones: all non-volatile status bits may be set, so a busy chip may give a status of
 *	FFh
 * @job: the operation that the chip is busy with, or last was
 * @health: counts of failures, and the slowest operations
 */
struct mx_bus {
	u8 *buf;
	u32 hz;
	u32 features;
	u8 refused[MX_FEATURES];
	const struct mx_command *commands[MX_CMDS];
	bool unit_address_padded;
	bool needs_recovery;
	bool asleep;
	unsigned int stale;
	bool busy_is_ones;
	struct mx_job job;
	struct mx_health health;
};

/* The status and configuration registers, which are written together. */
struct mx_regs {
	u8 status;
	u8 config;
};

/* log.c */
__printf(3, 4) int mx_fail(const struct mx_chip *chip, int err, const char *fmt, ...);
__printf(3, 4) int mx_refuse(const struct mx_chip *chip, int err, const char *fmt, ...);
__printf(2, 3) void mx_warn(const struct mx_chip *chip, const char *fmt, ...);
__printf(2, 3) void mx_info(const struct mx_chip *chip, const char *fmt, ...);
__printf(2, 3) void mx_leave_at_basic(struct mx_chip *chip, const char *fmt, ...);

/* health.c */
void mx_count(struct mx_chip *chip, enum mx_event event);
void mx_note_time(struct mx_chip *chip, bool program, u32 addr, u32 typ_us);

/* features.c */
void mx_bus_init(struct mx_chip *chip, u8 *buf);
void mx_allow_commands(struct mx_chip *chip);
int mx_plan_features(struct mx_chip *chip);
size_t mx_describe_dropped_features(const struct mx_chip *chip, char *text, size_t size);

/* state.c */
void mx_need_recovery(struct mx_chip *chip);
void mx_mark_recovered(struct mx_chip *chip);
void mx_mark_stale(struct mx_chip *chip, unsigned int settings);
void mx_mark_in_place(struct mx_chip *chip, unsigned int settings);
void mx_note_reset(struct mx_chip *chip);
void mx_assume_power_loss(struct mx_chip *chip);

/* transfer.c */
void mx_build_op(const struct mx_chip *chip, const struct mx_command *command, u32 addr,
		 struct mx_op *op);
bool mx_can_send(const struct mx_chip *chip, const struct mx_command *command);
int mx_transfer(struct mx_chip *chip, struct mx_op *op);
int mx_transfer_all(struct mx_chip *chip, const struct mx_op *shape, struct mx_range range,
		    u8 *buf);
int mx_send_with(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *out);
int mx_send(struct mx_chip *chip, enum mx_cmd cmd);
int mx_receive(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *in);
int mx_read_sfdp(struct mx_chip *chip, u32 len);
bool mx_clock_is_accepted(struct mx_chip *chip, u32 hz);
void mx_set_clock(struct mx_chip *chip, u32 hz);
void mx_pad_unit_addresses(struct mx_chip *chip);

/* power.c */
int mx_power_down(struct mx_chip *chip);
int mx_wake(struct mx_chip *chip, bool fast_boot);

/* answer.c */
bool mx_looks_undriven(const void *value, size_t len);
int mx_shows_id(struct mx_chip *chip, bool *shows);
int mx_fail_silent(struct mx_chip *chip);
int mx_check_answers(struct mx_chip *chip);
int mx_confirm_busy(struct mx_chip *chip, u8 status, bool *busy);
bool mx_is_true_security(u8 security);
int mx_hear_status(struct mx_chip *chip, u8 *status, bool *heard);
int mx_reads_differ(struct mx_chip *chip, u32 addr);
int mx_read_twice(struct mx_chip *chip, const struct mx_op *read, struct mx_range range);

/* wait.c */
void mx_start_job(struct mx_chip *chip, struct mx_time time);
void mx_assume_job(struct mx_chip *chip);
void mx_assume_short_job(struct mx_chip *chip, u32 patience_us);
void mx_extend_job(struct mx_chip *chip, u64 paused_ns);
void mx_end_job(struct mx_chip *chip);
u32 mx_poll_delay(const struct mx_chip *chip);
int mx_check_patience(struct mx_chip *chip, u64 now, u8 status);
int mx_poll(struct mx_chip *chip, u8 *status);
int mx_wait(struct mx_chip *chip, u8 *status);
int mx_wait_for_own_job(struct mx_chip *chip);

/* registers.c */
int mx_read_checked(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, void *value);
int mx_read_unlisted(struct mx_chip *chip, enum mx_cmd cmd, void *value);
int mx_read_checked_bit(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, u8 mask, bool *set);
int mx_read_status(struct mx_chip *chip, u8 *status);
int mx_read_config(struct mx_chip *chip, u8 *config);
int mx_read_security(struct mx_chip *chip, u8 *security);
int mx_read_regs(struct mx_chip *chip, struct mx_regs *regs);
int mx_write_enable(struct mx_chip *chip);
int mx_try_modify(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *value, bool *taken);
int mx_modify(struct mx_chip *chip, enum mx_cmd cmd, u32 addr, const void *value);
int mx_update_regs(struct mx_chip *chip, struct mx_regs mask, struct mx_regs bits);

#endif
