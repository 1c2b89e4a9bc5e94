/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * /dev/mxnor-spiB.C: what MTD ioctls cannot say about a Macronix SPI NOR chip.
 *
 * No structure holds a pointer, a long or padding, so 32- and 64-bit callers
 * agree. Reserved fields must be zero. Offsets count from the start of the chip.
 * A change that is already in place succeeds and writes nothing. A program whose
 * work takes several changes should hold flock(LOCK_EX) on the device, as mxnor does.
 *
 * Errors, in the order in which they are checked:
 *   ENOTTY        unknown ioctl
 *   EINVAL        wrong structure size
 *   EBADF         a change, on a descriptor not open for writing
 *   EPERM         a change, without CAP_SYS_RAWIO
 *   ENODEV        the driver has been unbound
 *   EOPNOTSUPP    the part or the controller lacks the feature, or "no-wp"; or
 *                 factory mode without the grade that the part needs for it
 *   EINVAL        bad range, value, reserved field, key or part name
 *   ERANGE        factory mode, with a supply known to be under 3.0 V
 *   EACCES        a one-time change, a change of the array, or turning on fast boot or
 *                 factory mode, with spi_nor.macronix_one_time off
 * Up to here, nothing has been sent to the chip. After that:
 *   EPROTO        needs WPSEL, or password mode, first
 *   EROFS         the SPBs are frozen, SRWD and WP# lock the status register, or the
 *                 range is protected
 *   EINVAL        no BP level would lock just that range
 *   EEXIST        the other mode, or another password, is already in place
 *   EBUSY         TB would move a BP lock, or SRWD lock changed dummy cycles
 *   EKEYREJECTED  wrong password
 *   EIO           the change did not read back, or the chip is silent or was reset
 */
#ifndef _UAPI_MTD_MXNOR_H
#define _UAPI_MTD_MXNOR_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define MXNOR_NAME_LEN			16
#define MXNOR_PASSWORD_LEN		8
#define MXNOR_DATA_LEN			256

#define MXNOR_FEATURE_OTP		0x0001
#define MXNOR_FEATURE_WPSEL		0x0002
#define MXNOR_FEATURE_TB		0x0004
#define MXNOR_FEATURE_SPB		0x0008
#define MXNOR_FEATURE_PASSWORD		0x0010
#define MXNOR_FEATURE_FREEZE_FOREVER	0x0020
#define MXNOR_FEATURE_FAST_BOOT		0x0040
#define MXNOR_FEATURE_FACTORY_MODE	0x0080
#define MXNOR_FEATURE_SRWD		0x0100
#define MXNOR_FEATURE_FREEZE		0x0200	/* and solid mode */
#define MXNOR_FEATURE_FACTORY_GRADE	0x0400	/* only its -08G grade has factory mode */
#define MXNOR_FEATURE_READ_BACK		0x0800	/* the driver reads each program and erase back */

#define MXNOR_STATE_WPSEL		0x0001
#define MXNOR_STATE_TB			0x0002
#define MXNOR_STATE_SRWD		0x0004
#define MXNOR_STATE_QE			0x0008
#define MXNOR_STATE_OTP_LOCKED		0x0010
#define MXNOR_STATE_OTP_FACTORY_LOCKED	0x0020
#define MXNOR_STATE_FROZEN		0x0040	/* the SPBs cannot change now */
#define MXNOR_STATE_FROZEN_FOREVER	0x0080
#define MXNOR_STATE_SOLID_MODE		0x0100
#define MXNOR_STATE_PASSWORD_MODE	0x0200
#define MXNOR_STATE_FACTORY_MODE	0x0400
#define MXNOR_STATE_ERASING		0x0800	/* so the other bits are from before the erase */

/**
 * struct mxnor_info - the part and its state
 * @part: its name, as in sysfs
 * @read_mode: such as "1S-4S-4S"
 * @size: in bytes
 * @clock_hz: the clock asked of the controller
 * @features: MXNOR_FEATURE_*
 * @state: MXNOR_STATE_*
 * @reserved: zero
 */
struct mxnor_info {
	char part[MXNOR_NAME_LEN];
	char read_mode[MXNOR_NAME_LEN];
	__u32 size;
	__u32 clock_hz;
	__u32 features;
	__u32 state;
	__u32 reserved[4];
};

#define MXNOR_UNIT_BP			0x1
#define MXNOR_UNIT_DPB			0x2
#define MXNOR_UNIT_SPB			0x4
#define MXNOR_UNIT_PARTIAL		0x8	/* only some of its sectors are locked */

/**
 * struct mxnor_unit - one protection unit
 * @offset: in, any byte of the unit; out, its start
 * @length: out, its size
 * @flags: out, the MXNOR_UNIT_* that protect it
 * @reserved: zero
 */
struct mxnor_unit {
	__u32 offset;
	__u32 length;
	__u32 flags;
	__u32 reserved;
};

/* For the SPBs, whole units only. */
struct mxnor_range {
	__u32 offset;
	__u32 length;
	__u32 reserved[2];
};

#define MXNOR_MAP_RUNS			31
#define MXNOR_SECTOR_LOCKED		0x10	/* by MEMLOCK, or as if by it; an SPB does not count */

/**
 * struct mxnor_map - the protection of a range, as runs of 4 KiB sectors that have equal flags
 * @range: in, whole sectors; out, the part of them that the runs cover. That is less only if
 *	there are too many runs, and the caller then asks again for the rest.
 * @count: out, the number of runs
 * @reserved: out, zero
 * @runs: out, in the order of their addresses
 * @runs.length: in bytes
 * @runs.flags: the MXNOR_UNIT_* of each sector's unit, and MXNOR_SECTOR_LOCKED
 */
struct mxnor_map {
	struct mxnor_range range;
	__u32 count;
	__u32 reserved;
	struct {
		__u32 length;
		__u32 flags;
	} runs[MXNOR_MAP_RUNS];
};

struct mxnor_data {
	struct mxnor_range range;	/* of at most MXNOR_DATA_LEN bytes */
	__u8 bytes[MXNOR_DATA_LEN];
};

struct mxnor_value {
	__u32 value;
	__u32 reserved[3];
};

/* Bytes in the order in which they go to the chip. */
struct mxnor_password {
	__u8 bytes[MXNOR_PASSWORD_LEN];
	__u32 reserved[2];
};

#define MXNOR_KEY_WPSEL			0x57505345
#define MXNOR_KEY_TB			0x424f5454
#define MXNOR_KEY_SOLID_MODE		0x534f4c49
#define MXNOR_KEY_PASSWORD_MODE		0x50415353
#define MXNOR_KEY_FREEZE_FOREVER	0x45564552

/**
 * struct mxnor_consent - the caller means this one-time change, on this part
 * @part: the part's name, or another that it is sold under, padded with zeros
 * @key: the MXNOR_KEY_* of the ioctl
 * @reserved: zero
 */
struct mxnor_consent {
	char part[MXNOR_NAME_LEN];
	__u32 key;
	__u32 reserved[3];
};

struct mxnor_seal {
	struct mxnor_consent consent;
	struct mxnor_password password;
};

/* The fast boot register. Bit 3 must be written as 1. */
#define MXNOR_FAST_BOOT_OFF		0x00000001
#define MXNOR_FAST_BOOT_DELAY		0x00000006	/* clocks beyond 7; MX25L12835F: 6 */
#define MXNOR_FAST_BOOT_RESERVED	0x00000008
#define MXNOR_FAST_BOOT_ADDRESS		0xfffffff0

/* For MXNOR_FACTORY_MODE: the caller has read this grade on the chip's package. */
#define MXNOR_GRADE_08G			8

/* MTD's letter; MTD itself uses the numbers below 0x20. */
#define MXNOR_IOC			'M'

#define MXNOR_GET_INFO		_IOR(MXNOR_IOC, 0xa0, struct mxnor_info)
#define MXNOR_GET_UNIT		_IOWR(MXNOR_IOC, 0xa1, struct mxnor_unit)
#define MXNOR_GET_MAP		_IOWR(MXNOR_IOC, 0xb7, struct mxnor_map)
#define MXNOR_GET_FAST_BOOT	_IOR(MXNOR_IOC, 0xa2, struct mxnor_value)

/*
 * Changes that can be undone. Those without a structure take the argument 0, and
 * MXNOR_FACTORY_MODE also MXNOR_GRADE_08G. MXNOR_UNLOCK lasts for 55 s from the last
 * change of an SPB; then the SPBs are frozen again.
 */
#define MXNOR_SET_SPB		_IOW(MXNOR_IOC, 0xa3, struct mxnor_range)
#define MXNOR_CLEAR_SPBS	_IO(MXNOR_IOC, 0xa4)
#define MXNOR_FREEZE		_IO(MXNOR_IOC, 0xa5)
#define MXNOR_UNLOCK		_IOW(MXNOR_IOC, 0xa6, struct mxnor_password)
#define MXNOR_SET_SRWD		_IOW(MXNOR_IOC, 0xa7, struct mxnor_value)
#define MXNOR_SET_FAST_BOOT	_IOW(MXNOR_IOC, 0xa8, struct mxnor_value)
#define MXNOR_ERASE_FAST_BOOT	_IO(MXNOR_IOC, 0xa9)
#define MXNOR_FACTORY_MODE	_IO(MXNOR_IOC, 0xaa)
#define MXNOR_END_FACTORY_MODE	_IO(MXNOR_IOC, 0xb0)

/*
 * As MEMLOCK and MEMUNLOCK, on whole 4 KiB sectors of any partition, read-only or not.
 * Each does just what it says, whatever the process has done before.
 */
#define MXNOR_LOCK_RANGE	_IOW(MXNOR_IOC, 0xb1, struct mxnor_range)
#define MXNOR_UNLOCK_RANGE	_IOW(MXNOR_IOC, 0xb2, struct mxnor_range)

/*
 * As MXNOR_UNLOCK_RANGE, but only for as long as the file is open. When it is closed for the
 * last time, as when its processes are killed, or when the driver is unbound, the locks that
 * this has lifted come back, and SRWD with them. Sectors that were open before stay open.
 * Locking a sector, or MXNOR_UNLOCK_RANGE through the same file, ends that for the sector.
 */
#define MXNOR_UNLOCK_UNTIL_CLOSE _IOW(MXNOR_IOC, 0xb6, struct mxnor_range)

/*
 * These and read() reach all of the array, also in a read-only partition or in none. So read()
 * needs CAP_SYS_RAWIO too, and these need spi_nor.macronix_one_time. Locks and SPBs hold.
 * There is no write(), so that stray output cannot land in the boot loader.
 */
#define MXNOR_ERASE		_IOW(MXNOR_IOC, 0xb3, struct mxnor_range)
#define MXNOR_PROGRAM		_IOW(MXNOR_IOC, 0xb5, struct mxnor_data)

/*
 * Set the SPBs of these units when the file is closed for the last time, or when the driver is
 * unbound. Calls add up, and a range of all zeros withdraws them. In password mode the driver
 * uses the password of the file's last MXNOR_UNLOCK, and then freezes the SPBs. It wipes that
 * password when the SPBs freeze, unless the file has announced some; so announce them first.
 */
#define MXNOR_SET_SPB_ON_CLOSE	_IOW(MXNOR_IOC, 0xb4, struct mxnor_range)

/* One-time changes. */
#define MXNOR_SET_WPSEL		_IOW(MXNOR_IOC, 0xab, struct mxnor_consent)
#define MXNOR_SET_TB		_IOW(MXNOR_IOC, 0xac, struct mxnor_consent)
#define MXNOR_SOLID_MODE	_IOW(MXNOR_IOC, 0xad, struct mxnor_consent)
#define MXNOR_PASSWORD_MODE	_IOW(MXNOR_IOC, 0xae, struct mxnor_seal)
#define MXNOR_FREEZE_FOREVER	_IOW(MXNOR_IOC, 0xaf, struct mxnor_consent)

#endif
