/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The parts: what their datasheets say, as constant data, and the functions that need only that
 * data. Code tests these fields, and never the name of a part.
 */
#ifndef __MACRONIX_NOR_PARTS_H
#define __MACRONIX_NOR_PARTS_H

#include "../env.h"

#define MX_MAKER_ID		0xc2
#define MX_ID_LEN		3
#define MX_PAGE_SIZE		256
#define MX_SECTOR_SIZE		4096U
#define MX_SFDP_SIGNATURE	0x50444653
/* The driver reads no SFDP beyond this address, and no parameter headers beyond the next. */
#define MX_SFDP_MAX		0x200
#define MX_SFDP_HEADERS_LEN	0x30

/* Every status register has these. */
#define MX_SR_WIP		BIT(0)	/* busy */
#define MX_SR_WEL		BIT(1)	/* write enabled */

/* Every configuration register has TB here. */
#define MX_CONFIG_TB		BIT(3)
/* The second configuration register, on a part with MX_HAS_POWER_MODES. */
#define MX_CONFIG_2_HIGH_PERFORMANCE	BIT(1)

/* The security register. Where a part lacks one of these, the bit may read as anything. */
#define MX_SCUR_FACTORY_LOCK	BIT(0)
#define MX_SCUR_USER_LOCK	BIT(1)	/* LDSO; one-time */
#define MX_SCUR_PSB		BIT(2)	/* a program is suspended */
#define MX_SCUR_ESB		BIT(3)	/* an erase is suspended */
#define MX_SCUR_RESERVED	BIT(4)
#define MX_SCUR_P_FAIL		BIT(5)
#define MX_SCUR_E_FAIL		BIT(6)
#define MX_SCUR_WPSEL		BIT(7)	/* one-time */

#define MX_FEATURES		27

/* What a family can do. Most features bring commands of their own. */
enum mx_feature {
	MX_HAS_CONFIG		= BIT(0),	/* a configuration register */
	MX_HAS_SECURITY		= BIT(1),	/* a security register */
	MX_HAS_STICKY_FAIL	= BIT(2),	/* fail flags stay until they are cleared */
	MX_HAS_4BYTE		= BIT(3),	/* a 4-byte address mode */
	MX_HAS_EAR		= BIT(4),	/* an extended address register */
	MX_HAS_WRAP		= BIT(5),	/* reads can be made to wrap */
	MX_HAS_QUAD_PROGRAM	= BIT(6),
	MX_HAS_ERASE_32K	= BIT(7),
	MX_HAS_ERASE_CHIP	= BIT(8),
	MX_HAS_SUSPEND		= BIT(9),
	MX_HAS_POWER_DOWN	= BIT(10),
	MX_HAS_OTP		= BIT(11),
	MX_HAS_WPSEL		= BIT(12),	/* and a volatile lock, a DPB, for each unit */
	MX_HAS_SPB		= BIT(13),	/* a non-volatile lock per unit */
	MX_HAS_PASSWORD		= BIT(14),	/* it needs MX_HAS_FREEZE */
	MX_HAS_LOCKDOWN		= BIT(15),	/* a freeze for good */
	MX_HAS_FAST_BOOT	= BIT(16),
	MX_HAS_FACTORY_MODE	= BIT(17),
	MX_HAS_RESET		= BIT(18),	/* the driver resets it at unbind, as stock does */
	MX_HAS_LONG_WAKE	= BIT(19),	/* a wake-up that outlasts a fast boot read */
	MX_HAS_CONTINUOUS	= BIT(20),	/* a read mode that skips the opcode */
	MX_HAS_FREEZE		= BIT(21),	/* a freeze until reset, and solid mode */
	MX_HAS_LEGACY_ID	= BIT(22),	/* an ID by the older command, 90h */
	MX_HAS_LOCK_REG		= BIT(23),	/* the lock register, with the seal's bits */
	MX_HAS_QPI		= BIT(24),	/* a mode with opcodes on four wires */
	MX_HAS_FAIL_FLAGS	= BIT(25),	/* in the security register */
	MX_HAS_POWER_MODES	= BIT(26),	/* low power, or high performance */
};

/* Every command but the reads of the array, which are &enum mx_mode. */
enum mx_cmd {
	MX_CMD_READ_ID,
	MX_CMD_READ_LEGACY_ID,
	MX_CMD_READ_SFDP,
	MX_CMD_READ_STATUS,
	MX_CMD_REPEAT_STATUS,
	MX_CMD_WRITE_STATUS,
	MX_CMD_WRITE_ENABLE,
	MX_CMD_WRITE_DISABLE,
	MX_CMD_READ_CONFIG,
	MX_CMD_READ_POWER_MODE,
	MX_CMD_READ_SECURITY,
	MX_CMD_CLEAR_FAIL,
	MX_CMD_PROGRAM,
	MX_CMD_QUAD_PROGRAM,
	MX_CMD_ERASE_4K,
	MX_CMD_ERASE_32K,
	MX_CMD_ERASE_64K,
	MX_CMD_ERASE_CHIP,
	MX_CMD_SUSPEND,
	MX_CMD_RESUME,
	MX_CMD_FACTORY_MODE,
	MX_CMD_POWER_DOWN,
	MX_CMD_WAKE,
	MX_CMD_LONG_WAKE,
	MX_CMD_END_CONTINUOUS,
	MX_CMD_EXIT_4BYTE,
	MX_CMD_READ_EAR,
	MX_CMD_WRITE_EAR,
	MX_CMD_SET_WRAP,
	MX_CMD_ENTER_OTP,
	MX_CMD_EXIT_OTP,
	MX_CMD_PROGRAM_OTP,
	MX_CMD_LOCK_OTP,
	MX_CMD_SET_WPSEL,
	MX_CMD_READ_DPB,
	MX_CMD_SET_DPB,
	MX_CMD_CLEAR_DPB,
	MX_CMD_SET_ALL_DPBS,
	MX_CMD_CLEAR_ALL_DPBS,
	MX_CMD_READ_SPB,
	MX_CMD_SET_SPB,
	MX_CMD_CLEAR_ALL_SPBS,
	MX_CMD_READ_LOCK_REG,
	MX_CMD_WRITE_LOCK_REG,
	MX_CMD_READ_FREEZE,
	MX_CMD_FREEZE,
	MX_CMD_READ_PASSWORD,
	MX_CMD_WRITE_PASSWORD,
	MX_CMD_GIVE_PASSWORD,
	MX_CMD_READ_FAST_BOOT,
	MX_CMD_WRITE_FAST_BOOT,
	MX_CMD_ERASE_FAST_BOOT,
	MX_CMD_ENABLE_RESET,
	MX_CMD_RESET,
	MX_CMD_QPI_WAKE,
	MX_CMD_QPI_END_CONTINUOUS,
	MX_CMD_QPI_READ_STATUS,
	MX_CMD_QPI_READ_SECURITY,
	MX_CMD_QPI_EXIT,
	MX_CMDS
};

enum mx_command_flag {
	MX_DATA_IN	= BIT(0),	/* the data comes from the chip */
	MX_QUAD_IO	= BIT(1),	/* address and data are on four wires */
	MX_QUAD_OPCODE	= BIT(2),	/* and so is the opcode */
	MX_NO_WREN	= BIT(3),	/* it changes the chip without write enable */
	MX_DIVISIBLE	= BIT(4),	/* its data can go in pieces */
	MX_UNCHECKED_WREN = BIT(5),	/* write enable need not show, as the result is read back */
};

/**
 * struct mx_command - the shape of one command on the bus
 * @feature: the &enum mx_feature that the command belongs to; 0 if every part has the command
 * @opcode: its opcode
 * @opcode_4b: its opcode on a part that needs four address bytes, if that differs
 * @addr_nbytes: address bytes, with @opcode
 * @dummy_nbytes: dummy bytes
 * @len: data bytes; for a command with MX_DIVISIBLE, the most that it takes
 * @flags: &enum mx_command_flag
 * @mhz: its highest clock, where that is below the other commands'; otherwise 0
 */
struct mx_command {
	u32 feature;
	u8 opcode;
	u8 opcode_4b;
	u8 addr_nbytes;
	u8 dummy_nbytes;
	u16 len;
	u16 flags;
	u8 mhz;
};

/* Where a family departs from mx_commands[]. */
struct mx_own_command {
	enum mx_cmd cmd;
	struct mx_command command;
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

struct mx_range {
	u32 start;
	u32 len;
};

struct mx_time {
	u32 typ_us;
	u32 max_us;
};

/* Typical times: to program one byte and a page, and for each erase. */
struct mx_typical {
	u32 byte_us;
	u32 page_us;
	u32 erase_us[MX_ERASE_KINDS];
};

/**
 * struct mx_latency - one read mode at one setting of the dummy cycles
 * @dummy: clocks between address and data, mode bits included
 * @mhz: highest clock; 0 if the part lacks the mode
 * @mhz_high: a higher limit that holds from 3.0 V or, on a part with power modes, in high
 *	performance mode; 0 if there is none
 */
struct mx_latency {
	u8 dummy;
	u8 mhz;
	u8 mhz_high;
};

/**
 * struct mx_fields - masks of the register fields; 0 for one that is absent
 * @bp: status: the level of block protection
 * @qe: status: quad enable
 * @srwd: status: WP# locks the status register
 * @dc: configuration: dummy cycles
 * @four_byte: configuration: the chip is in 4-byte mode
 * @preamble: configuration: a pattern is driven during the dummy cycles
 * @tb: configuration, one-time: BP counts from the bottom
 * @ods: configuration: drive strength
 * @solid: lock register, one-time: cleared for solid mode
 * @password: lock register, one-time: cleared for password mode
 * @lockdown: lock register, one-time: cleared to freeze the SPBs for good
 */
struct mx_fields {
	u8 bp;
	u8 qe;
	u8 srwd;
	u8 dc;
	u8 four_byte;
	u8 preamble;
	u8 tb;
	u8 ods;
	u16 solid;
	u16 password;
	u16 lockdown;
};

/**
 * struct mx_otp_region - a stretch of the OTP area that is locked as one
 * @range: its place
 * @locked_by: the bits of the security register of which any one locks it
 */
struct mx_otp_region {
	struct mx_range range;
	u8 locked_by;
};

/**
 * struct mx_otp_layout - the OTP area
 * @regions: all of it, from address 0 and without gaps; the user's come first
 * @n_regions: how many those are
 * @serial: what the factory has written on a factory-locked chip
 */
struct mx_otp_layout {
	const struct mx_otp_region *regions;
	unsigned int n_regions;
	struct mx_range serial;
};

/**
 * struct mx_family - what the parts of one generation share
 * @features: &enum mx_feature
 * @own_commands: commands that differ from mx_commands[]
 * @n_own_commands: how many those are
 * @fields: register layout
 * @ods_ohms: for each code of @fields.ods, the impedance, or 0 if it is reserved;
 *	NULL if the datasheet gives none
 * @reset_config: the volatile bits of the configuration register after a reset
 * @otp: OTP layout
 * @bp_min: bytes protected by BP level 1; each level doubles that
 * @bp_blocks: for a part whose levels do not double, the 64 KiB blocks of each level. A
 *	positive number counts from the end that TB selects, and a negative one from the other end.
 * @bp_unsure: for an entry that two parts share, the levels on which they differ. The driver
 *	never sets those.
 * @unit: size of a protection unit
 * @edge_unit: size of the units into which the first and the last are split
 * @unit_address_unsure: the datasheet gives the unit commands two address layouts
 * @quiet_erase_refusal: an erase that protection refuses may set no fail flag
 * @wpsel_ends_srwd: SRWD cannot be set once WPSEL is
 * @fast_boot_clocks: the shortest delay of fast boot
 * @qe_is_fixed: QE is set for good, so a chip that has it clear is another part
 * @stock_locks: the stock driver has BP locks for this JEDEC ID, and sets SRWD when it locks
 * @factory_by_grade: only the -08G order codes have factory mode, and the bus cannot tell
 * @dc_never_set: settings of the dummy cycles that only some order codes take
 * @suspend_reads_4b: modes whose 4-byte opcode is listed for erase suspend
 * @suspend_us: the longest that a suspend takes (tESL)
 * @erase_run_us: how long an erase must run after a resume to make any progress
 * @write_status: time to write the status register
 * @wake_us: from leaving deep power-down to the next command
 * @power_up_us: from a valid supply to the first command
 */
struct mx_family {
	u32 features;
	const struct mx_own_command *own_commands;
	unsigned int n_own_commands;
	struct mx_fields fields;
	const u8 *ods_ohms;
	u8 reset_config;
	struct mx_otp_layout otp;
	u32 bp_min;
	const s16 *bp_blocks;
	u16 bp_unsure;
	u32 unit;
	u32 edge_unit;
	bool unit_address_unsure;
	bool quiet_erase_refusal;
	bool wpsel_ends_srwd;
	u8 fast_boot_clocks;
	bool qe_is_fixed;
	bool stock_locks;
	bool factory_by_grade;
	u8 dc_never_set;
	u16 suspend_reads_4b;
	u16 suspend_us;
	u16 erase_run_us;
	struct mx_time write_status;
	u16 wake_us;
	u16 power_up_us;
};

/**
 * struct mx_sfdp_table - a stretch of SFDP that identifies the part
 * @offset: its SFDP address
 * @n_dwords: its length; 0 ends a list of these
 * @dwords: what it must hold
 * @ignore: for each dword, the bits that may differ; NULL for none
 */
struct mx_sfdp_table {
	u16 offset;
	u16 n_dwords;
	const u32 *dwords;
	const u32 *ignore;
};

/**
 * struct mx_part - one part
 * @name: in lower case
 * @alias: another name under which the same tables are sold, or NULL
 * @opt_in: it is taken only if the board asks for that
 * @ambiguous: this entry is no real part. Several parts have its @sfdp, and it has what is
 *	safe on all of them, for a board that names none.
 * @no_sfdp: the part has no SFDP, and does not know the command
 * @early_lots: chips that were made before 2012 have no SFDP
 * @id: JEDEC ID, which other parts may have too
 * @family: all that it shares with its relatives
 * @sfdp: fingerprint, which tells the part from most others with that ID. NULL if its
 *	datasheet prints no tables: it is then taken only by name.
 * @size: bytes behind one chip select
 * @mhz: highest clock for commands other than reads
 * @mhz_high: as in &struct mx_latency
 * @latency: for each &enum mx_mode that it has, one entry per value of DC
 * @byte_us: typical time to program one byte
 * @page: time to program a page
 * @erase: time of each erase
 * @factory_page_us: typical page time in factory mode
 * @factory_erase_us: typical erase times in factory mode
 * @low_power: on a part with power modes, the typical times in low power mode. Those above are
 *	then for high performance mode.
 */
struct mx_part {
	const char *name;
	const char *alias;
	bool opt_in;
	bool ambiguous;
	bool no_sfdp;
	bool early_lots;
	u8 id[MX_ID_LEN];
	const struct mx_family *family;
	const struct mx_sfdp_table *sfdp;
	u32 size;
	u8 mhz;
	u8 mhz_high;
	const struct mx_latency *latency[MX_READ_MODES];
	u32 byte_us;
	struct mx_time page;
	struct mx_time erase[MX_ERASE_KINDS];
	u32 factory_page_us;
	u32 factory_erase_us[MX_ERASE_KINDS];
	const struct mx_typical *low_power;
};

/* A copy of a part and its family, whose figures can be adapted to one chip. */
struct mx_own_part {
	const struct mx_part *original;
	struct mx_part part;
	struct mx_family family;
};

static inline void mx_copy_part(struct mx_own_part *own, const struct mx_part *part)
{
	own->original = part;
	own->family = *part->family;
	own->part = *part;
	own->part.family = &own->family;
}

/* Which bits of SFDP a comparison with a fingerprint looks at. */
enum mx_strictness {
	MX_EVERY_BIT,
	MX_DECISIVE_BITS,	/* those that decide commands, geometry and protection */
};

/**
 * struct mx_difference - a dword in which a chip's SFDP departs from a fingerprint
 * @offset: its SFDP address
 * @found: what the chip has
 * @wanted: what the part has
 */
struct mx_difference {
	unsigned int offset;
	u32 found;
	u32 wanted;
};

static inline u32 mx_end(struct mx_range range)
{
	return range.start + range.len;
}

static inline bool mx_overlaps(struct mx_range a, struct mx_range b)
{
	return max(a.start, b.start) < min(mx_end(a), mx_end(b));
}

static inline bool mx_within(struct mx_range inner, struct mx_range outer)
{
	return inner.start >= outer.start && mx_end(inner) <= mx_end(outer);
}

/* Empty unless @end is above @start. */
static inline struct mx_range mx_between(u32 start, u32 end)
{
	return (struct mx_range){ start, end > start ? end - start : 0 };
}

static inline struct mx_range mx_intersection(struct mx_range a, struct mx_range b)
{
	return mx_between(max(a.start, b.start), min(mx_end(a), mx_end(b)));
}

/* What is left of @outer without @inner, which is empty or lies at one end of it. */
static inline struct mx_range mx_without(struct mx_range outer, struct mx_range inner)
{
	if (inner.len && inner.start == outer.start)
		return mx_between(mx_end(inner), mx_end(outer));

	return (struct mx_range){ outer.start, outer.len - inner.len };
}

static inline bool mx_is_whole_sectors(struct mx_range range)
{
	return !((range.start | range.len) % MX_SECTOR_SIZE);
}

/* A stuck bus gives one byte over and over, which is no ID. */
static inline bool mx_is_macronix(const u8 *id)
{
	return id[0] == MX_MAKER_ID && memchr_inv(id, id[0], MX_ID_LEN);
}

/* The low five bits of the ID's last byte are the logarithm of the size, from 1 MiB up. */
static inline bool mx_is_above_16_mib(const u8 *id)
{
	return (id[2] & 0x1f) > 24;
}

static inline bool mx_has_signature(const __le32 *sfdp)
{
	return le32_to_cpu(sfdp[0]) == MX_SFDP_SIGNATURE;
}

static inline bool mx_same_range(struct mx_range a, struct mx_range b)
{
	return a.len == b.len && (!a.len || a.start == b.start);
}

/* The least range that holds both. Either may be empty. */
static inline struct mx_range mx_span(struct mx_range a, struct mx_range b)
{
	if (!a.len || !b.len)
		return a.len ? a : b;

	return mx_between(min(a.start, b.start), max(mx_end(a), mx_end(b)));
}

static inline struct mx_range mx_whole(const struct mx_part *part)
{
	return (struct mx_range){ 0, part->size };
}

static inline u8 mx_addr_nbytes(const struct mx_part *part)
{
	return part->size > SZ_16M ? 4 : 3;
}

/* The value of the field @mask in @reg; 0 if the part lacks the field. */
static inline u8 mx_field_get(u8 mask, u8 reg)
{
	return mask ? (reg & mask) >> __ffs(mask) : 0;
}

static inline u8 mx_field_prep(u8 mask, u8 value)
{
	return mask ? (value << __ffs(mask)) & mask : 0;
}

/* How many values the field @mask can take; one if the part lacks it. */
static inline unsigned int mx_field_values(u8 mask)
{
	return mx_field_get(mask, mask) + 1;
}

/* commands.c */
extern const struct mx_command mx_commands[MX_CMDS];

/* families.c */
extern const struct mx_family mx25l512e_family;
extern const struct mx_family mx25l12835e_family;
extern const struct mx_family mx25l12845g_family;
extern const struct mx_family kh25l25645g_family;
extern const struct mx_family mx25l51245g_family;
extern const struct mx_family mx25l12835f_family;
extern const struct mx_family mx25u25635f_family;
extern const struct mx_family mx25l3273f_family;
extern const struct mx_family mx25l6433f_family;
extern const struct mx_family mx25l6436f_08q_family;
extern const struct mx_family mx25l6436f_08g_family;
extern const struct mx_family mx25l643xf_family;
extern const struct mx_family mx25l12845e_family;
extern const struct mx_family mx25l8006e_family;
extern const struct mx_family mx25l1606e_family;
extern const struct mx_family mx25l3206e_family;
extern const struct mx_family mx25l6405d_family;
extern const struct mx_family mx25l25635f_family;
extern const struct mx_family mx25l12833f_family;
extern const struct mx_family mx25l3233f_family;
extern const struct mx_family mx66u1g45g_family;
extern const struct mx_family mx25r_family;
extern const struct mx_family mx25u8035f_family;

/* table.c */
extern const struct mx_part mx_parts[];
extern const unsigned int mx_n_parts;

/* match.c */
#define mx_for_each_candidate(part, id) \
	for (part = mx_next_candidate(id, NULL); part; part = mx_next_candidate(id, part))

const struct mx_part *mx_next_candidate(const u8 *id, const struct mx_part *after);
unsigned int mx_fingerprint_len(const u8 *id);
unsigned int mx_compare_sfdp(const struct mx_part *part, const __le32 *sfdp,
			     enum mx_strictness strictness, struct mx_difference *first);
const struct mx_part *mx_nearest(const u8 *id, const __le32 *sfdp);
bool mx_fits(const struct mx_part *part, const __le32 *sfdp);
bool mx_fits_as_other_lot(const struct mx_part *part, const __le32 *sfdp);
bool mx_could_be(const struct mx_part *part, const __le32 *sfdp);
const struct mx_part *mx_match(const u8 *id, const __le32 *sfdp);

/* sfdp.c */
unsigned int mx_sfdp_len(const __le32 *sfdp);
bool mx_has_tables(const __le32 *sfdp);
bool mx_declares_unit_locks(const __le32 *sfdp);
void mx_take_slower_times(struct mx_part *part, struct mx_family *family, const __le32 *sfdp);

/* layout.c */
#define mx_for_each_unit(part, unit, range)					\
	for (unit = mx_unit_at(part, (range).start); unit.start < mx_end(range); \
	     unit = mx_unit_at(part, mx_end(unit)))

struct mx_range mx_whole_sectors(struct mx_range range);
struct mx_range mx_touched_sectors(struct mx_range range);
struct mx_range mx_unit_at(const struct mx_part *part, u32 addr);
struct mx_range mx_part_bp_range(const struct mx_part *part, bool bottom, unsigned int level);
u32 mx_erase_size(const struct mx_part *part, enum mx_erase_kind kind);
u32 mx_otp_size(const struct mx_part *part);

#endif
