/* SPDX-License-Identifier: GPL-2.0 */
/* The description of a part. Code tests these fields and never a name. */
#ifndef __MACRONIX_NOR_PARTS_H
#define __MACRONIX_NOR_PARTS_H

#define MX_PAGE_SIZE		256
#define MX_DC_SETTINGS		4
#define MX_ODS_SETTINGS		8
/* 4 KiB units in the first and last 64 KiB of 128 MiB, 64 KiB units between. */
#define MX_UNITS_MAX		(2 * 16 + 2046)

enum mx_feature {
	MX_HAS_CR		= BIT(0),	/* DC, TB, drive strength */
	MX_HAS_SCUR		= BIT(1),	/* OTP, fail flags, WPSEL */
	MX_HAS_STICKY_FAIL	= BIT(2),	/* fail flags stay until CLSR */
	MX_HAS_QUAD_PROGRAM	= BIT(3),
	MX_HAS_SUSPEND		= BIT(4),
	MX_HAS_SPB		= BIT(5),	/* and the lock register */
	MX_HAS_PASSWORD		= BIT(6),	/* solid mode, freeze until reset */
	MX_HAS_LOCKDOWN		= BIT(7),	/* freeze for good */
	MX_HAS_FAST_BOOT	= BIT(8),
	MX_HAS_FACTORY_MODE	= BIT(9),
	MX_HAS_CORE_RESET	= BIT(10),	/* may be reset at unbind */
	MX_OTP_HIDES_SFDP	= BIT(11),
	MX_OTP_LOCK_NO_WREN	= BIT(12),
};

enum mx_mode {
	MX_READ_SLOW,
	MX_READ_1_1_1,
	MX_READ_1_1_2,
	MX_READ_1_2_2,
	MX_READ_1_1_4,
	MX_READ_1_4_4,
	MX_READ_1_1_1_DTR,
	MX_READ_1_2_2_DTR,
	MX_READ_1_4_4_DTR,
	MX_READ_MODES
};

enum mx_erase_kind {
	MX_ERASE_4K,
	MX_ERASE_32K,
	MX_ERASE_64K,
	MX_ERASE_CHIP,
	MX_ERASE_KINDS
};

struct mx_time {
	u32 typ_us;
	u32 max_us;
};

/**
 * struct mx_latency - one read mode at one DC setting
 * @dummy: clocks between address and data, mode bits included
 * @mhz: highest clock; 0 if the part lacks the mode
 * @mhz_3v: highest clock from 3.0 V, where that is higher
 */
struct mx_latency {
	u8 dummy;
	u8 mhz;
	u8 mhz_3v;
};

/**
 * struct mx_sfdp_table - a stretch of SFDP that identifies the part
 * @dwords: what it must hold
 * @ignore: for each dword, the bits that may differ; NULL for none
 * @offset: its SFDP address
 * @n_dwords: its length
 */
struct mx_sfdp_table {
	const u32 *dwords;
	const u32 *ignore;
	u16 offset;
	u16 n_dwords;
};

/**
 * struct mx_unit_ops - the commands for one unit's volatile lock
 * @query: returns non-zero if the unit is locked
 * @lock: locks it
 * @unlock: unlocks it
 * @addr_nbytes: address bytes of all three
 * @data_nbytes: 1 if @lock and @unlock carry the new value, FFh or 00h
 */
struct mx_unit_ops {
	u8 query;
	u8 lock;
	u8 unlock;
	u8 addr_nbytes;
	u8 data_nbytes;
};

/**
 * struct mx_part - one part
 * @info: template of the entry that replaces the stock one
 * @id: JEDEC ID
 * @sfdp: fingerprint, which tells the part from others with that ID
 * @size: bytes behind one chip select
 * @features: &enum mx_feature
 * @mhz: highest clock for commands other than reads
 * @mhz_3v: the same from 3.0 V, where that is higher
 * @latency: indexed by &enum mx_mode and DC setting
 * @suspend_reads_4b: modes whose 4-byte opcode is listed for erase suspend
 * @ods_mask: the drive strength field of the configuration register
 * @ods_ohms: its codes; 0 is reserved
 * @wrap_opcode: sets the wrap length
 * @bp_min: bytes protected by BP level 1; each level doubles that
 * @unit_ops: volatile locks under WPSEL
 * @write_status: time to write the status register
 * @byte_us: typical time to program one byte
 * @page: time to program a page
 * @erase: time of each erase; zero if it must not be used
 * @factory_page_us: typical page time in factory mode
 * @factory_erase_us: typical erase times in factory mode
 * @wake_us: from leaving deep power-down to the next command
 * @power_up_us: from a valid supply to the first command
 */
struct mx_part {
	struct flash_info info;
	u8 id[3];
	struct mx_sfdp_table sfdp[4];
	u32 size;
	u32 features;
	u8 mhz;
	u8 mhz_3v;
	struct mx_latency latency[MX_READ_MODES][MX_DC_SETTINGS];
	u16 suspend_reads_4b;
	u8 ods_mask;
	u8 ods_ohms[MX_ODS_SETTINGS];
	u8 wrap_opcode;
	u32 bp_min;
	struct mx_unit_ops unit_ops;
	struct mx_time write_status;
	u32 byte_us;
	struct mx_time page;
	struct mx_time erase[MX_ERASE_KINDS];
	u32 factory_page_us;
	u32 factory_erase_us[MX_ERASE_KINDS];
	u16 wake_us;
	u16 power_up_us;
};

const struct mx_part *mx_part_by_id(const u8 *id);

#endif
