/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Write protection.
 *
 * The driver keeps the set of 4 KiB sectors that the user wants locked, the "wanted set", and
 * itself refuses to change those sectors. The chip's own locks are coarser: a BP level, or under
 * WPSEL one volatile lock, a DPB, for each unit. mx_apply_locks() makes them fit the wanted set as
 * closely as they can.
 *
 * The SPBs are non-volatile locks on top of that. They are not in the wanted set, and only the
 * control commands change them.
 */
#ifndef __MACRONIX_NOR_PROTECT_H
#define __MACRONIX_NOR_PROTECT_H

#include "../modes/modes.h"

/**
 * enum mx_fit - which way to round, where the chip's locks are coarser than the set
 * @MX_FIT_INSIDE: the chip locks only wanted sectors, so every other sector can be changed
 * @MX_FIT_AROUND: the chip locks every wanted sector, so they are safe without the driver
 */
enum mx_fit {
	MX_FIT_INSIDE,
	MX_FIT_AROUND,
};

/**
 * struct mx_bp - block protection
 * @bottom: TB is set, so the BP levels count from offset 0
 * @srwd: SRWD, as it is or as it is to be written
 * @level: the BP level that the chip has now
 * @writing: the driver's write of the BP level has not been seen to end, so a changed level
 *	is not another master's doing
 * @around: the range of the smallest BP level that holds all wanted sectors. The chip has a
 *	lower level only while open sectors within this range are being changed.
 * @raise_at: when the chip is to go back to @around
 * @backoff: the exponent of the delay before @raise_at, which limits wear of the status
 *	register. It grows by one with each raise, and shrinks by one each hour.
 * @backoff_at: when the present hour began
 */
struct mx_bp {
	bool bottom;
	bool srwd;
	u8 level;
	bool writing;
	struct mx_range around;
	u64 raise_at;
	u8 backoff;
	u64 backoff_at;
};

/**
 * struct mx_unlocker - what one process has unlocked, which its next lock may have to undo
 * @next: in &mx_protect.unlockers
 * @srwd: SRWD as it was before the process lifted its first lock
 * @taken: the sectors whose locks the process has lifted
 * @unlocked: the sectors that the process has asked to unlock, locked or not
 * @starts: the first sector of each of those requests, which marks where one ends
 * @changed: the sectors that have been written or erased since the request
 */
struct mx_unlocker {
	struct mx_unlocker *next;
	bool srwd;
	unsigned long *taken;
	unsigned long *unlocked;
	unsigned long *starts;
	unsigned long *changed;
};

/**
 * struct mx_session - one user of the control commands, and what to undo when that user goes
 * @next: in &mx_protect.sessions
 * @listed: the session is in that list
 * @unlocker: the locks that are lifted until the session closes
 * @spbs: the sectors that are to get SPBs when it closes
 * @has_password: the chip has accepted @password in this session
 * @password: for opening the SPBs at the close
 */
struct mx_session {
	struct mx_session *next;
	bool listed;
	struct mx_unlocker unlocker;
	unsigned long *spbs;
	bool has_password;
	u8 password[MXNOR_PASSWORD_LEN];
};

/**
 * enum mx_address_trial - the progress of the trial in unit-address.c
 * @MX_TRIAL_NOT_BEGUN: the layout of a unit's address is not known yet
 * @MX_TRIAL_WAS_LOCKED: the trial has inverted the DPB of a unit that was locked
 * @MX_TRIAL_WAS_OPEN: the trial has inverted the DPB of a unit that was open
 * @MX_TRIAL_DONE: the layout is known
 */
enum mx_address_trial {
	MX_TRIAL_NOT_BEGUN,
	MX_TRIAL_WAS_LOCKED,
	MX_TRIAL_WAS_OPEN,
	MX_TRIAL_DONE,
};

/**
 * struct mx_protect - write protection
 * @wanted: the sectors that the user wants locked
 * @known: @wanted is valid: it has been read from the chip's locks, or set at boot
 * @wpsel: the chip has a DPB for each unit instead of BP levels
 * @bp: the state of the BP levels
 * @trial: see &enum mx_address_trial
 * @keep_frozen: the SPBs are frozen until the next reset, so the driver must freeze them
 *	again after one
 * @freeze_at: when to freeze the SPBs that a password has opened; 0 if none has
 * @opened: the sectors that any unlock has taken out of @wanted; for macronix,no-memlock
 * @unlockers: the processes that have unlocked something
 * @sessions: the users of control commands that have something to undo or to wipe
 */
struct mx_protect {
	unsigned long *wanted;
	bool known;
	bool wpsel;
	struct mx_bp bp;
	enum mx_address_trial trial;
	bool keep_frozen;
	u64 freeze_at;
	unsigned long *opened;
	struct mx_unlocker *unlockers;
	struct mx_session *sessions;
};

/* For users, within an exclusive request. The first four are in relock.c. */
int mx_lock(struct mx_chip *chip, struct mx_range range, struct mx_unlocker *unlocker);
int mx_unlock(struct mx_chip *chip, struct mx_range range, struct mx_unlocker *unlocker);
int mx_lift_locks(struct mx_chip *chip, struct mx_range range, struct mx_unlocker *unlocker);
int mx_put_back_locks(struct mx_chip *chip, struct mx_range range,
		      const struct mx_unlocker *unlocker);
int mx_set_locked(struct mx_chip *chip, struct mx_range range, bool lock);	/* locks.c */
int mx_is_locked(struct mx_chip *chip, struct mx_range range, bool *locked);
int mx_unit_locks(struct mx_chip *chip, struct mx_range unit, u32 *flags);
int mx_set_wpsel(struct mx_chip *chip);						/* scheme.c */
int mx_set_tb(struct mx_chip *chip);
int mx_set_srwd(struct mx_chip *chip, bool on);
void mx_stop_guarding(struct mx_chip *chip);					/* boot.c */
int mx_keep_locked(struct mx_chip *chip, const unsigned long *keep, bool open_rest);

/* The same, on a chip that has WPSEL set and the feature. */
int mx_spb_clear_all(struct mx_chip *chip);					/* spb.c */
int mx_freeze(struct mx_chip *chip);
int mx_enter_solid_mode(struct mx_chip *chip);					/* seal.c */
int mx_freeze_forever(struct mx_chip *chip);
int mx_enter_password_mode(struct mx_chip *chip, const u8 *password);
int mx_thaw(struct mx_chip *chip, const u8 *password);

/* sectors.c */
#define mx_for_each_run(run, set, range)				\
	for (run = mx_sectors_first_run(set, range); run.len;		\
	     run = mx_sectors_first_run(set, mx_between(mx_end(run), mx_end(range))))

size_t mx_sector_set_size(const struct mx_part *part);
void mx_sectors_assign(unsigned long *set, struct mx_range range, bool member);
bool mx_sectors_any(const unsigned long *set, struct mx_range range);
bool mx_sectors_all(const unsigned long *set, struct mx_range range);
struct mx_range mx_sectors_first_run(const unsigned long *set, struct mx_range range);
struct mx_range mx_sectors_first_gap(const unsigned long *set, struct mx_range range);
struct mx_range mx_sectors_span(const unsigned long *set, struct mx_range range);

/* users.c */
size_t mx_unlocker_memory(const struct mx_part *part);
void mx_unlocker_init(struct mx_unlocker *unlocker, const struct mx_part *part, void *memory);
void mx_list_unlocker(struct mx_chip *chip, struct mx_unlocker *unlocker);
void mx_unlist_unlocker(struct mx_chip *chip, struct mx_unlocker *unlocker);
void mx_note_locked(struct mx_chip *chip, struct mx_range range);
void mx_note_changed(struct mx_chip *chip, struct mx_range range);
void mx_list_session(struct mx_chip *chip, struct mx_session *session);
void mx_unlist_session(struct mx_chip *chip, struct mx_session *session);
void mx_wipe_passwords(struct mx_chip *chip);

/* levels.c */
struct mx_range mx_bp_range(const struct mx_chip *chip, unsigned int level);
bool mx_bp_level_is_sure(const struct mx_chip *chip, unsigned int level);
unsigned int mx_bp_level_around(const struct mx_chip *chip, struct mx_range inner,
				struct mx_range outer);
unsigned int mx_bp_level_inside(const struct mx_chip *chip, const unsigned long *set);
struct mx_range mx_bp_range_below(const struct mx_chip *chip, struct mx_range range);

/* bp.c */
void mx_bp_learn(struct mx_chip *chip, u8 status, bool bottom);
int mx_bp_refresh(struct mx_chip *chip, u8 *status);
bool mx_bp_is_lowered(const struct mx_chip *chip);
bool mx_bp_lock_sets_srwd(const struct mx_chip *chip);
int mx_bp_apply(struct mx_chip *chip, enum mx_fit fit);
void mx_bp_put_off_raise(struct mx_chip *chip);
int mx_bp_raise(struct mx_chip *chip, bool early);

/* unit-address.c */
int mx_undo_address_trial(struct mx_chip *chip);
int mx_learn_unit_address(struct mx_chip *chip);

/* dpb.c */
int mx_dpb_read(struct mx_chip *chip, u32 addr, bool *set);
int mx_dpb_write(struct mx_chip *chip, u32 addr, bool lock);
int mx_dpb_apply(struct mx_chip *chip, struct mx_range range, enum mx_fit fit);
int mx_dpb_learn(struct mx_chip *chip);
int mx_watch_dpbs(struct mx_chip *chip, bool both_ways);

/* spb.c */
int mx_read_lock_reg(struct mx_chip *chip, u16 *value);
int mx_read_spb_state(struct mx_chip *chip, u32 *state);
int mx_learn_freeze(struct mx_chip *chip);
int mx_spb_get(struct mx_chip *chip, u32 addr, bool *set);
int mx_spb_find(struct mx_chip *chip, struct mx_range range, struct mx_range *found);
int mx_spb_set(struct mx_chip *chip, u32 addr);
void mx_put_off_freeze(struct mx_chip *chip);
int mx_watch_freeze(struct mx_chip *chip);

/* locks.c */
int mx_apply_locks(struct mx_chip *chip, struct mx_range range, enum mx_fit fit);
int mx_make_writable(struct mx_chip *chip, struct mx_range range);
struct mx_range mx_bp_would_add(const struct mx_chip *chip, struct mx_range range);
int mx_apply_added(struct mx_chip *chip, struct mx_range added, bool srwd);
void mx_report_passing_unlock(struct mx_chip *chip, struct mx_range range);

/* scheme.c */
size_t mx_protect_memory(const struct mx_part *part);
void mx_protect_init(struct mx_chip *chip, void *memory);
void mx_learn_scheme(struct mx_chip *chip, u8 security, struct mx_regs regs);
void mx_want_nothing_locked(struct mx_chip *chip);
int mx_restore_locks(struct mx_chip *chip, bool after_others);
int mx_leave_locks(struct mx_chip *chip);
int mx_leave_freeze(struct mx_chip *chip, bool *may_reset);
int mx_read_state(struct mx_chip *chip, u32 *state);

#endif
