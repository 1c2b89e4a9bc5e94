/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The way to one chip. A back end is the kernel's driver (kernel.c), the driver's core inside
 * this program (core.c, on spidev.c), or a new chip that exists only on paper (desk.c).
 */
#ifndef MXNOR_FLASH_H
#define MXNOR_FLASH_H

#include "../plan/board.h"

/* What a command needs of the chip. */
enum access {
	ACCESS_NONE,
	ACCESS_ATTRIBUTES,		/* works on any SPI NOR chip, whatever it is doing */
	ACCESS_LOOK,
	ACCESS_AT_REST,			/* no other command may be changing the chip */
	ACCESS_CHANGE,
};

struct flash;

/* The functions that return an int give 0 or an errno. */
struct flash_ops {
	/* One of the ioctls of <mtd/mxnor.h>. */
	int (*request)(struct flash *flash, unsigned int cmd, void *arg);
	/* With @by_chip, the address goes to the driver as it is, and through no partition. */
	int (*read)(struct flash *flash, struct mx_range range, u8 *data, bool by_chip);
	int (*program)(struct flash *flash, struct mx_range range, const u8 *data);
	int (*erase)(struct flash *flash, struct mx_range range);
	int (*otp_read)(struct flash *flash, u8 *data);
	int (*otp_write)(struct flash *flash, struct mx_range range, const u8 *data);
	int (*otp_lock)(struct flash *flash);
	/* Have the driver put protection back now, as it would if this process died. */
	void (*release)(struct flash *flash);
	/* The text of a sysfs file of the SPI device, such as "macronix/level"; or NULL. */
	const char *(*attribute)(struct flash *flash, const char *name);
};

struct flash {
	const struct flash_ops *ops;
	struct hardware hw;
	struct mx_range window;		/* what the device that the user has named covers */
	bool named_by_partition;
};

struct mx_chip;

/* flash.c. These stop the command if they fail. */
void flash_describe(struct flash *flash, const struct mx_part *part);
_Noreturn void flash_fail(const struct flash *flash, unsigned int cmd, int error);
void flash_request(struct flash *flash, unsigned int cmd, void *arg);
void flash_request_range(struct flash *flash, unsigned int cmd, struct mx_range range);
void flash_check(const struct flash *flash, const char *verb, struct mx_range range, int error);
void flash_read(struct flash *flash, struct mx_range range, u8 *data, bool by_chip);
void flash_need_full_level(const struct flash *flash);

/* kernel.c */
struct flash *kernel_open(const char *device, enum access access);

/* core.c */
struct flash *core_open(struct mx_chip *chip, const char *device, bool one_time);
void core_hand_back(void *flash);

/* spidev.c */
struct spidev_settings {
	const char *path;
	const char *clock;		/* in MHz, as it was typed; NULL for a cautious one */
	const char *part;		/* decides between parts that look alike; or NULL */
	bool one_time;			/* the user has agreed to such changes */
};

struct flash *spidev_open(const struct spidev_settings *settings, enum access access);

/* desk.c */
struct flash *desk_open(const char *part);

/* identity.c */
const char *likely_parts(struct flash *flash);
const char *line_to_paste(struct flash *flash);
void print_identity(struct flash *flash);

#endif
