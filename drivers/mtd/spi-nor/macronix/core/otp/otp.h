/* SPDX-License-Identifier: GPL-2.0 */
/* The OTP area, and the mode in which it takes the place of the array. */
#ifndef __MACRONIX_NOR_OTP_H
#define __MACRONIX_NOR_OTP_H

#include "../modes/modes.h"

/**
 * enum mx_otp_sign - how to tell whether the chip is in OTP mode; no bit shows it
 * @MX_OTP_NOT_ENTERED: the driver has not sent the chip into OTP mode
 * @MX_OTP_BY_SFDP: the chip shows no SFDP in OTP mode
 * @MX_OTP_BY_CONTENTS: the lowest addresses hold other data in OTP mode
 * @MX_OTP_NO_SIGN: the chip shows SFDP in both modes, and reads blank in both
 */
enum mx_otp_sign {
	MX_OTP_NOT_ENTERED,
	MX_OTP_BY_SFDP,
	MX_OTP_BY_CONTENTS,
	MX_OTP_NO_SIGN,
};

/**
 * struct mx_view - hashes of what the chip shows at its lowest addresses
 * @near: of the addresses that the OTP area takes over
 * @far: of as many addresses just above. In OTP mode the area repeats there. An OTP write
 *	that lands in the array by mistake cannot change them.
 */
struct mx_view {
	u32 near;
	u32 far;
};

/**
 * struct mx_otp - what is known about OTP mode
 * @sign: what shows OTP mode during the present access
 * @hides_sfdp: this chip has been seen to hide SFDP in OTP mode
 * @array: what the chip showed before it entered OTP mode; for MX_OTP_BY_CONTENTS
 */
struct mx_otp {
	enum mx_otp_sign sign;
	bool hides_sfdp;
	struct mx_view array;
};

/* For users, within an exclusive request, whose end leaves OTP mode again: area.c */
int mx_otp_read(struct mx_chip *chip, struct mx_range range, u8 *buf);
int mx_otp_write(struct mx_chip *chip, struct mx_range range, const u8 *data);
int mx_otp_lock(struct mx_chip *chip, struct mx_range range);

/* mode.c */
int mx_otp_enter(struct mx_chip *chip);
int mx_otp_confirm(struct mx_chip *chip);
int mx_otp_exit(struct mx_chip *chip);
int mx_otp_check_exit(struct mx_chip *chip);

#endif
