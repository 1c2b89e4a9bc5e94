/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chip model as QEMU needs it: a byte at a time, with its array in a drive.
 *
 * The model's headers and QEMU's use the same names for different things, so no file
 * includes both. board.c and device.c are QEMU's side, and only this header joins the two.
 */
#ifndef MXSIM_FLASH_H
#define MXSIM_FLASH_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct board;
struct flash;

/* board.c: what the flash asks of QEMU. Times are in nanoseconds. */
struct board *board_new(void *device, void (*wake)(void *device));
int64_t board_now(void);
void board_wake_at(struct board *board, int64_t when);
void board_store(struct board *board, uint32_t addr, const uint8_t *cells, uint32_t len);
void board_violation(uint8_t opcode, const char *what);
void board_lose_power(void);
void board_bite(void);

/*
 * Below, a function that returns a text returns NULL for success, or else the cause.
 * The caller frees the text with g_free().
 */

/* flash.c */
const char *flash_part_name(unsigned int n);
char *flash_new(struct flash **flash, struct board *board, const char *part, const char *settings,
		const char *state_file);
uint32_t flash_size(const struct flash *flash);
void flash_load(struct flash *flash, uint32_t addr, const uint8_t *cells, uint32_t len);

/* follow.c */
void flash_tick(struct flash *flash);

/* control.c */
void flash_board_reset(struct flash *flash);
void flash_set_wp(struct flash *flash, bool low);
char *flash_control(struct flash *flash, const char *commands);
char *flash_show(struct flash *flash, const char *what);

/* bytes.c */
uint8_t flash_exchange(struct flash *flash, uint8_t byte);
void flash_deselect(struct flash *flash);

/* hatch.c */
bool flash_serve(struct flash *flash, const char *request, GByteArray *answer);

#endif
