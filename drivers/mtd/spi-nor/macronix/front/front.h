/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The front layer: what users and the rest of the kernel call. It checks their
 * arguments, and runs each call as one request.
 */
#ifndef __MACRONIX_NOR_FRONT_H
#define __MACRONIX_NOR_FRONT_H

#include <trace/events/mxnor.h>

#include "../sharing/sharing.h"

/* The argument of any ioctl of the character device. */
union mx_arg {
	struct mxnor_info info;
	struct mxnor_unit unit;
	struct mxnor_range range;
	struct mxnor_data data;
	struct mxnor_value value;
	struct mxnor_password password;
	struct mxnor_consent consent;
	struct mxnor_seal seal;
	unsigned long number;
};

/**
 * struct mx_closing - what is to be done when a file of the character device is closed
 * @lock: guards the rest
 * @spbs: the sectors that are to get SPBs; NULL if there is nothing to do
 * @has_password: the chip has taken @password through this file
 * @password: for thawing the SPBs
 */
struct mx_closing {
	struct mutex lock; /* see above */
	unsigned long *spbs;
	bool has_password;
	u8 password[MXNOR_PASSWORD_LEN];
};

struct mx_ioctl;

static inline struct mx_nor *mtd_to_mx(struct mtd_info *mtd)
{
	return to_mx(mtd_to_spi_nor(mtd));
}

static inline struct mx_range mx_range_of(const struct mxnor_range *range)
{
	return (struct mx_range){ range->offset, range->length };
}

static inline void mx_trace_request(struct mx_nor *mx, const char *what, struct mx_range range)
{
	trace_mxnor_request(mx_dev(mx), what, range.start, range.len);
}

/* Returns @result. */
static inline int mx_trace_done(struct mx_nor *mx, const char *what, int result)
{
	trace_mxnor_done(mx_dev(mx), what, result);

	return result;
}

/* mtd.c */
extern const struct spi_nor_locking_ops mx_locking_ops;
struct spi_nor *mx_nor_of_device(struct device *dev);
struct mx_nor *mx_of_device(struct device *dev);
void mx_mtd_init(struct mx_nor *mx);

/* boot-locks.c */
int mx_boot_unlock(struct mx_nor *mx);
int mx_register_with_locks(struct mx_nor *mx, const struct mtd_partition *parts, int nr_parts);

/* ubi.c */
int mx_ubi_seam(struct mx_nor *mx, struct mx_range range, u32 *seam);

/* mtd-otp.c */
int mx_mtd_register(struct mx_nor *mx, const struct mtd_partition *parts, int nr_parts);
void mx_mtd_otp_init(struct mx_nor *mx);

/* pm.c */
void mx_pm_init(struct mx_nor *mx);
void mx_pm_exit(struct mx_nor *mx);

/* sysfs.c */
int mx_sysfs_add(struct spi_nor *nor);

/* ioctls.c */
const struct mx_ioctl *mx_find_ioctl(unsigned int cmd);
int mx_run_ioctl(struct mx_nor *mx, const struct mx_ioctl *ioctl, union mx_arg *arg);

/* closing.c */
int mx_closing_note(struct mx_nor *mx, struct mx_closing *closing, unsigned int cmd,
		    const union mx_arg *arg);
void mx_closing_run(struct mx_nor *mx, const struct mx_closing *closing);

/* chardev.c */
#ifdef CONFIG_MTD_SPI_NOR_MACRONIX_CHARDEV
int mx_chardev_add(struct mx_nor *mx);
#else
static inline int mx_chardev_add(struct mx_nor *mx)
{
	return 0;
}
#endif

#endif
