/* SPDX-License-Identifier: GPL-2.0 */
/* The model's side of the flash in QEMU. See flash.h. */
#ifndef MXSIM_MODEL_H
#define MXSIM_MODEL_H

/* First, since the model defines macros that would upset GLib's headers. */
#include "flash.h"
#include "chip/chip.h"

/* One chip select cycle, while it lasts. */
struct flash_cycle {
	struct sim_xfer x;
	u32 count;			/* bytes since the chip select fell */
	u32 header;			/* bytes that come before the data */
	bool reads;
	bool boot_stream;
	u8 sent[4 * SIM_PAGE];
	u32 sent_len;
	u8 answer[SIM_PAGE];
	u32 answer_len, answer_at;
};

struct flash {
	struct sim_chip chip;
	struct flash_cycle cycle;
	struct board *board;
	char *state_file;
	char *saved_state;		/* what the state file holds */

	/* The cells that may differ from the drive's; none if the end is 0. */
	u32 dirty_start, dirty_end;
	/* How far the chip's counts had come at the last look. */
	u32 array_writes, violations;
	bool working, dead;
	bool own_supply;		/* the board runs on after the chip has lost its power */

	/* A power cut or watchdog reset, due after @countdown more commands with @opcode */
	struct {
		u32 countdown;
		u8 opcode;
		bool cuts;		/* the power goes; otherwise the watchdog bites */
	} trap;
};

/* flash.c */
char *flash_start(struct flash *flash, const char *part, const char *settings);

/* follow.c */
void flash_mark_dirty(struct flash *flash, u32 addr, u32 len);
void flash_follow(struct flash *flash);

/* state-file.c */
char *flash_load_state(struct flash *flash);
char *flash_save_state(struct flash *flash);

#endif
