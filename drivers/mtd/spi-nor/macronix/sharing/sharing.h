/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Sharing one chip among tasks. The rule is that nobody waits for more than one short piece
 * of another task's read, or for more than one command of another task's write or erase.
 */
#ifndef __MACRONIX_NOR_SHARING_H
#define __MACRONIX_NOR_SHARING_H

#include "../device.h"

/* fair-lock.c */
void mx_lock_patiently(struct mutex *mutex);
u32 mx_fair_lock(struct mx_fair_lock *lock);

static inline void mx_fair_unlock(struct mx_fair_lock *lock)
{
	mutex_unlock(&lock->held);
}

static inline bool mx_is_contended(struct mx_fair_lock *lock)
{
	return mutex_is_locked(&lock->next);
}

/* turns.c */
void mx_sharing_init(struct mx_sharing *sharing);
u32 mx_take_bus(struct mx_sharing *sharing);
void mx_take_turn(struct mx_sharing *sharing);
void mx_end_turn(struct mx_sharing *sharing);
bool mx_must_end_turn(struct mx_sharing *sharing);
void mx_offer_bus(struct mx_sharing *sharing);
void mx_give_way(struct mx_sharing *sharing, u32 pause_us, u32 limit_us);

/* requests.c */
void mx_request_init(struct mx_nor *mx);
void mx_keep_awake(struct mx_nor *mx);
void mx_allow_idle(struct mx_nor *mx);
int mx_check_stage(struct mx_nor *mx);
void mx_restore_stage(struct mx_nor *mx);
void mx_hold_bus(struct mx_nor *mx);
void mx_release_bus(struct mx_nor *mx);
void mx_hold_chip(struct mx_nor *mx);
void mx_release_chip(struct mx_nor *mx);
int mx_begin_panic(struct mx_nor *mx);
int mx_begin_request(struct mx_nor *mx);
int mx_end_request(struct mx_nor *mx, int result);
void mx_run_alone(struct mx_nor *mx, enum mx_stage stage, void (*run)(struct mx_chip *chip));
void mx_run_between(struct mx_nor *mx, void (*run)(struct mx_chip *chip));

/* reads.c */
int mx_request_read(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done);

#endif
