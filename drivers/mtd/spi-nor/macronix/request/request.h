/* SPDX-License-Identifier: GPL-2.0 */
/* Requests: who gets the chip, and when. */
#ifndef __MACRONIX_NOR_REQUEST_H
#define __MACRONIX_NOR_REQUEST_H

#include "../device.h"

/* share.c */
void mx_share_init(struct mx_nor *mx);
void mx_queue_take(struct mx_queue *queue);
void mx_queue_release(struct mx_queue *queue);
void mx_take_turn(struct mx_nor *mx);
void mx_pass_bus(struct mx_nor *mx);
void mx_park(struct mx_nor *mx);
void mx_unpark(struct mx_nor *mx);

/* access.c */
void mx_request_init(struct mx_nor *mx);
int mx_request_read(struct mx_nor *mx, struct mx_range range, u8 *buf, size_t *done);
int mx_request_state(struct mx_nor *mx, u32 *state);
int mx_begin_request(struct mx_nor *mx);
int mx_end_request(struct mx_nor *mx, int result);
void mx_run_alone(struct mx_nor *mx, enum mx_life life, void (*run)(struct mx_chip *chip));
void mx_run_between(struct mx_nor *mx, void (*run)(struct mx_chip *chip));

#endif
