/* SPDX-License-Identifier: GPL-2.0 */
/* The memory array: one read, program or erase, and the checks of its result. */
#ifndef __MACRONIX_NOR_ARRAY_H
#define __MACRONIX_NOR_ARRAY_H

#include "../modes/modes.h"

/**
 * enum mx_erase_phase - what a reader finds when the eraser lets it in
 * @MX_NO_ERASE: no erase command is in flight
 * @MX_ERASE_SHARED: an erase command is in flight, and the reader may suspend it
 * @MX_ERASE_EXCLUSIVE: an erase command is in flight, and the reader must wait for its end
 */
enum mx_erase_phase {
	MX_NO_ERASE,
	MX_ERASE_SHARED,
	MX_ERASE_EXCLUSIVE,
};

/**
 * struct mx_array - programs and erases
 * @phase: whether an erase command is in flight
 * @block: the range that the command erases
 * @resumed: when the command was started, or last resumed
 * @state: the MXNOR_STATE_* bits from before the command, since a busy chip cannot give them
 * @early_us: how long before its typical time a program is first polled
 * @data_ends: the end address of the last read; 0 if that read looked blank
 * @factory_mode: programs and erases run in factory mode
 */
struct mx_array {
	enum mx_erase_phase phase;
	struct mx_range block;
	u64 resumed;
	u32 state;
	u32 early_us;
	u32 data_ends;
	bool factory_mode;
};

/* change.c. The caller has called mx_begin_exclusive(). */
void mx_set_factory_mode(struct mx_chip *chip, bool on);

/* read.c */
int mx_read_array(struct mx_chip *chip, const struct mx_read *read, struct mx_range range, u8 *buf);
bool mx_could_be_idle_lines(const u8 *buf, u32 len);
int mx_reads_back_exactly(struct mx_chip *chip, struct mx_range range, const u8 *data, bool *exact);
const u8 *mx_find_wrong_byte(const u8 *back, const u8 *data, u32 len);
int mx_read_back(struct mx_chip *chip, struct mx_range range, const u8 *data);

/* change.c */
int mx_program_page(struct mx_chip *chip, struct mx_range *range, const u8 *data);
enum mx_erase_kind mx_best_erase(const struct mx_chip *chip, struct mx_range rest,
				 enum mx_erase_kind largest);
int mx_erase_block(struct mx_chip *chip, enum mx_erase_kind kind, u32 addr, u32 state,
		   bool *missed);
void mx_forget_erase(struct mx_chip *chip);

/* suspend.c */
int mx_poll_erase(struct mx_chip *chip, u8 *status);
int mx_read_during_erase(struct mx_chip *chip, struct mx_range *range, u8 *buf);
int mx_finish_suspended(struct mx_chip *chip);

#endif
