/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The front layer: the interfaces that users and the rest of the kernel call. Each checks its
 * arguments, holds the chip through sharing/, and calls the driver's core.
 */
#ifndef __MACRONIX_NOR_FRONT_H
#define __MACRONIX_NOR_FRONT_H

#include <trace/events/mxnor.h>

#include "../core/control/control.h"
#include "../sharing/sharing.h"

static inline struct mx_nor *mtd_to_mx(struct mtd_info *mtd)
{
	return to_mx(mtd_to_spi_nor(mtd));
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
struct spi_nor *mx_nor_of_device(struct device *dev);
struct mx_nor *mx_of_device(struct device *dev);
void mx_mtd_init(struct mx_nor *mx);

/* locks.c */
extern const struct spi_nor_locking_ops mx_locking_ops;
void mx_locks_init(struct mx_nor *mx);
void mx_locks_exit(struct mx_nor *mx);

/* boot-locks.c */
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
