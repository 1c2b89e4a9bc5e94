/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The control commands of <mtd/mxnor.h>: their guards, and what each one does. Linux serves
 * them as the ioctls of /dev/mxnor-*, and mxnor calls them directly when it drives a chip
 * through spidev. A caller takes these steps:
 *
 *   mx_session_init()    once for each user, such as an open file
 *   mx_control_find()    for each command; it does not touch the chip
 *   mx_control_guard()   nor does this
 *   mx_control_run()
 *   mx_session_close()   when the user goes away
 */
#ifndef __MACRONIX_NOR_CONTROL_H
#define __MACRONIX_NOR_CONTROL_H

#include "../core.h"

/* The argument of any command. A command without a structure has @number. */
union mx_arg {
	struct mxnor_info info;
	struct mxnor_unit unit;
	struct mxnor_map map;
	struct mxnor_range range;
	struct mxnor_data data;
	struct mxnor_value value;
	struct mxnor_password password;
	struct mxnor_consent consent;
	struct mxnor_seal seal;
	unsigned long number;
};

/**
 * struct mx_permission - what the guards must know of the system around the chip
 * @one_time: changes that cannot be undone, or that can stop a boot, are allowed
 * @microvolts: the chip's supply, or 0 if that is unknown. Only factory mode depends on it.
 */
struct mx_permission {
	bool one_time;
	int microvolts;
};

/**
 * struct mx_control - one command and its guards
 * @cmd: its ioctl number. A command without _IOC_READ changes the chip.
 * @run: carries the command out, between mx_begin_exclusive() and mx_end_exclusive()
 * @features: the &enum mx_feature that the part must have
 * @check: judges the argument without touching the chip
 * @needs_wpsel: the chip knows the opcodes only once WPSEL is set
 * @as_reader: @run needs only a reader's hold on the chip, so it answers during an erase
 * @key: non-zero for a one-time change, whose argument starts with a consent
 */
struct mx_control {
	unsigned int cmd;
	int (*run)(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg);
	u32 features;
	int (*check)(const struct mx_chip *chip, const struct mx_permission *permission,
		     const union mx_arg *arg);
	bool needs_wpsel;
	bool as_reader;
	u32 key;
};

static inline bool mx_control_is_query(unsigned int cmd)
{
	return _IOC_DIR(cmd) & _IOC_READ;
}

static inline struct mx_range mx_range_of(const struct mxnor_range *range)
{
	return (struct mx_range){ range->offset, range->length };
}

/* commands.c */
u32 mx_uapi_features(const struct mx_family *family, u32 usable);
int mx_control_find(unsigned int cmd, const struct mx_control **control);
int mx_control_run(struct mx_chip *chip, struct mx_session *session,
		   const struct mx_control *control, union mx_arg *arg);

/* guards.c. The mx_check_*() are for the table of commands. */
int mx_control_guard(const struct mx_chip *chip, const struct mx_permission *permission,
		     const struct mx_control *control, const union mx_arg *arg);

typedef int mx_check_fn(const struct mx_chip *chip, const struct mx_permission *permission,
			const union mx_arg *arg);
mx_check_fn mx_check_unit, mx_check_units, mx_check_units_or_none, mx_check_sectors;
mx_check_fn mx_check_raw_erase, mx_check_raw_program, mx_check_srwd, mx_check_fast_boot;
mx_check_fn mx_check_password, mx_check_seal, mx_check_factory_mode;

/* map.c */
int mx_run_get_map(struct mx_chip *chip, struct mx_session *session, union mx_arg *arg);

/* session.c */
size_t mx_session_memory(const struct mx_part *part);
void mx_session_init(struct mx_session *session, const struct mx_part *part, void *memory);
void mx_session_join(struct mx_chip *chip, struct mx_session *session);
void mx_session_close(struct mx_chip *chip, struct mx_session *session);
void mx_close_sessions(struct mx_chip *chip);

#endif
