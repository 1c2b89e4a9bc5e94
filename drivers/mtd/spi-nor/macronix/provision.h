/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The operations behind the character device. The caller has checked features,
 * arguments and consent, and holds mx_lock(). Each reads its change back, and
 * writes nothing if the change is already in place.
 */
#ifndef __MACRONIX_NOR_PROVISION_H
#define __MACRONIX_NOR_PROVISION_H

#include <uapi/mtd/mxnor.h>

#include "internal.h"

union mx_arg {
	struct mxnor_info info;
	struct mxnor_unit unit;
	struct mxnor_range range;
	struct mxnor_value value;
	struct mxnor_password password;
	struct mxnor_consent consent;
	struct mxnor_seal seal;
};

/* provision.c */
int mx_get_info(struct mx_nor *mx, union mx_arg *arg);
int mx_get_unit(struct mx_nor *mx, union mx_arg *arg);
int mx_set_spb(struct mx_nor *mx, union mx_arg *arg);
int mx_clear_spbs(struct mx_nor *mx, union mx_arg *arg);
int mx_freeze_spbs(struct mx_nor *mx, union mx_arg *arg);
int mx_unlock_spbs(struct mx_nor *mx, union mx_arg *arg);
int mx_set_srwd(struct mx_nor *mx, union mx_arg *arg);
int mx_get_fast_boot(struct mx_nor *mx, union mx_arg *arg);
int mx_set_fast_boot(struct mx_nor *mx, union mx_arg *arg);
int mx_erase_fast_boot(struct mx_nor *mx, union mx_arg *arg);
int mx_enter_factory_mode(struct mx_nor *mx, union mx_arg *arg);
int mx_present_password(struct mx_nor *mx, const u8 *password);

/* onetime.c */
int mx_set_wpsel(struct mx_nor *mx, union mx_arg *arg);
int mx_set_tb(struct mx_nor *mx, union mx_arg *arg);
int mx_enter_solid_mode(struct mx_nor *mx, union mx_arg *arg);
int mx_enter_password_mode(struct mx_nor *mx, union mx_arg *arg);
int mx_freeze_forever(struct mx_nor *mx, union mx_arg *arg);

#endif
