/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chip layer: one mechanism of the chip per file. Nothing here takes or
 * drops a lock, or knows who else is waiting; the caller holds chip->bus.
 */
#ifndef __MACRONIX_NOR_CHIP_H
#define __MACRONIX_NOR_CHIP_H

#include <uapi/mtd/mxnor.h>

#include "../bus/bus.h"

/* search.c */
void mx_blind_wait(struct spi_nor *nor, bool qpi);
bool mx_is_foreign(struct spi_nor *nor, const u8 *id);
bool mx_ask_again(struct spi_nor *nor, u8 *id);
bool mx_search(struct spi_nor *nor, u8 *id);
bool mx_can_send_qpi(struct spi_nor *nor);

/* identify.c */
int mx_identify(struct spi_nor *nor, const u8 *id, const struct mx_part **part);

/* read.c */
int mx_read_once(struct mx_chip *chip, const struct mx_read *read, struct mx_range range, u8 *buf);
int mx_read_twice(struct mx_chip *chip, const struct mx_read *read, struct mx_range range);
int mx_read(struct mx_chip *chip, const struct mx_read *read, struct mx_range range, u8 *buf);
int mx_read_back(struct mx_chip *chip, const struct mx_read *read, struct mx_range range,
		 const u8 *data);

/* change.c */
int mx_program_page(struct mx_chip *chip, struct mx_range *range, const u8 *data);
enum mx_erase_kind mx_best_erase(const struct mx_chip *chip, struct mx_range rest,
				 enum mx_erase_kind largest);
int mx_largest_erase(struct mx_chip *chip, enum mx_erase_kind *largest);
int mx_start_erase(struct mx_chip *chip, enum mx_erase_kind kind, u32 addr);
int mx_check_erase(struct mx_chip *chip, u8 status, struct mx_range block, bool *read_back);

/* suspend.c */
int mx_poll_erase(struct mx_chip *chip, u8 *status);
int mx_suspend_erase(struct mx_chip *chip);
void mx_resume_erase(struct mx_chip *chip);
int mx_finish_suspended(struct mx_chip *chip);

/* otp-mode.c */
int mx_otp_enter(struct mx_chip *chip);
int mx_otp_confirm(struct mx_chip *chip);
int mx_otp_exit(struct mx_chip *chip);
int mx_otp_check_array(struct mx_chip *chip);

/* otp.c */
int mx_otp_read(struct mx_chip *chip, struct mx_range range, u8 *buf);
int mx_otp_write(struct mx_chip *chip, struct mx_range range, const u8 *data);
int mx_otp_lock(struct mx_chip *chip, const struct mx_otp_region *region);

/* sectors.c */
void mx_sectors_assign(unsigned long *set, struct mx_range range, bool member);
bool mx_sectors_any(const unsigned long *set, struct mx_range range);
bool mx_sectors_all(const unsigned long *set, struct mx_range range);
struct mx_range mx_sectors_first_run(const unsigned long *set, struct mx_range range);

/* hint.c */
int mx_refuse_inexact(struct mx_chip *chip, struct mx_range range, bool lock,
		      struct mx_range less, struct mx_range more);
int mx_refuse_unaligned(struct mx_chip *chip, struct mx_range range, bool lock);

/* levels.c */
struct mx_range mx_level(const struct mx_chip *chip, unsigned int level);
bool mx_level_is_sure(const struct mx_chip *chip, unsigned int level);
unsigned int mx_level_around(const struct mx_chip *chip, struct mx_range a, struct mx_range b);
unsigned int mx_level_short_of(const struct mx_chip *chip, struct mx_range outer,
			       struct mx_range open);
struct mx_range mx_level_below(const struct mx_chip *chip, struct mx_range range);
struct mx_range mx_level_above(const struct mx_chip *chip, struct mx_range range);

/* bp.c */
int mx_bp_get(struct mx_chip *chip, struct mx_range *locked);
int mx_bp_find(struct mx_chip *chip, struct mx_range range, bool wanted, bool *found);
int mx_bp_lower(struct mx_chip *chip, struct mx_range range);
int mx_bp_raise(struct mx_chip *chip);
int mx_bp_set(struct mx_chip *chip, struct mx_range range, bool lock);
int mx_set_tb(struct mx_chip *chip);
int mx_set_srwd(struct mx_chip *chip, bool on);

/* spb.c */
int mx_read_lock_reg(struct mx_chip *chip, u16 *value);
int mx_read_spb_state(struct mx_chip *chip, u32 *state);
int mx_reset_would_thaw(struct mx_chip *chip, bool *thaws);
int mx_spb_get(struct mx_chip *chip, u32 addr, bool *set);
int mx_spb_find(struct mx_chip *chip, struct mx_range range, struct mx_range *found);
int mx_spb_set(struct mx_chip *chip, u32 addr);
int mx_spb_clear_all(struct mx_chip *chip);
int mx_freeze(struct mx_chip *chip);
int mx_watch_freeze(struct mx_chip *chip);

/* seal.c */
int mx_enter_solid_mode(struct mx_chip *chip);
int mx_freeze_forever(struct mx_chip *chip);
int mx_enter_password_mode(struct mx_chip *chip, const u8 *password);
int mx_thaw(struct mx_chip *chip, const u8 *password);

/* unit-address.c */
int mx_undo_address_trial(struct mx_chip *chip);
int mx_learn_unit_address(struct mx_chip *chip);

/* dpb.c */
bool mx_should_be_open(const struct mx_chip *chip, u32 addr);
int mx_dpb_read(struct mx_chip *chip, u32 addr, bool *set);
int mx_dpb_get(struct mx_chip *chip, u32 addr, bool *set);
int mx_unit_protected(struct mx_chip *chip, u32 addr, bool *protected);
int mx_dpb_write(struct mx_chip *chip, u32 addr, bool lock);
int mx_dpb_write_all(struct mx_chip *chip, bool lock);
int mx_dpb_learn(struct mx_chip *chip);
int mx_dpb_save(struct mx_chip *chip);
int mx_watch_dpbs(struct mx_chip *chip);
int mx_dpb_restore(struct mx_chip *chip);

/* guard.c */
int mx_guard_find(struct mx_chip *chip, struct mx_range range, bool wanted, bool *found);
int mx_guard_set(struct mx_chip *chip, struct mx_range range, bool lock);
int mx_guard_hand_over(struct mx_chip *chip);

/* protect.c */
int mx_is_locked(struct mx_chip *chip, struct mx_range range, bool *locked);
int mx_make_writable(struct mx_chip *chip, struct mx_range range);
int mx_set_locked(struct mx_chip *chip, struct mx_range range, bool lock);
int mx_hand_over_locks(struct mx_chip *chip);
int mx_unit_locks(struct mx_chip *chip, struct mx_range unit, u32 *flags);
int mx_read_state(struct mx_chip *chip, u32 *state);
int mx_set_wpsel(struct mx_chip *chip);

/* relock.c */
int mx_unlock(struct mx_chip *chip, struct mx_range range);
int mx_lock(struct mx_chip *chip, struct mx_range range);

/* fast-boot.c */
int mx_fast_boot_get(struct mx_chip *chip, u32 *value);
int mx_fast_boot_set(struct mx_chip *chip, u32 value);

/* modes.c */
int mx_use_reads(struct mx_chip *chip, const struct mx_reads *reads);
void mx_tell_core(struct mx_chip *chip);
void mx_log_reads(struct mx_chip *chip);
int mx_watch_modes(struct mx_chip *chip);
int mx_check_modes(struct mx_chip *chip);
int mx_restore_modes(struct mx_chip *chip);
int mx_write_boot_modes(struct mx_chip *chip);

/* power.c */
int mx_power_down(struct mx_chip *chip);
int mx_wake(struct mx_chip *chip);

/* repair.c */
int mx_take_back(struct mx_chip *chip);
int mx_reset_addressing(struct mx_chip *chip);
int mx_repair_for_reads(struct mx_chip *chip);
int mx_repair(struct mx_chip *chip);

/* clocking.c */
int mx_test_clock(struct mx_chip *chip, u8 dc);

/* proof.c */
bool mx_is_varied(const u8 *data, u32 len);
void mx_prove_reads(struct mx_chip *chip, u32 addr);
void mx_prove_reads_at_probe(struct mx_chip *chip);

/* setup.c */
int mx_setup(struct mx_chip *chip);
void mx_finish_setup(struct mx_chip *chip);

/* A chip that has only lost locks can be read. */
static inline bool mx_may_misread(const struct mx_chip *chip)
{
	return chip->state == MX_UNKNOWN || chip->state == MX_ASLEEP ||
	       chip->lost & (MX_LOST_DEFAULTS | MX_LOST_MODES);
}

#endif
