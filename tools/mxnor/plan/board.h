/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A board as a value: what a command wants, and what was observed on the chip.
 * Nothing in this folder does I/O. Ranges count from the start of the chip.
 */
#ifndef MXNOR_BOARD_H
#define MXNOR_BOARD_H

#include "../base/base.h"

#define OTP_MAX		1024
#define SERIAL_MAX	64
/* A factory-locked chip has a number of its own in the bytes below this one. */
#define SERIAL_OFFSET	16
#define MAC_LENGTH	6

#define STATE_SEALED	(MXNOR_STATE_PASSWORD_MODE | MXNOR_STATE_FROZEN_FOREVER)

/* A map has one byte for each sector: the MXNOR_UNIT_* bits of its unit, and these. */
#define MAP_SPB		MXNOR_UNIT_SPB
#define MAP_LOCKED	MXNOR_SECTOR_LOCKED	/* by the BP bits or, after WPSEL, a volatile lock */
#define MAP_PROTECTION	(MAP_SPB | MAP_LOCKED)
#define MAP_NAMED_SPB	0x20	/* the command says whether the sector is to have an SPB */
#define MAP_NAMED_LOCK	0x40	/* the command says whether the sector is to be locked */
#define MAP_WRITTEN	0x80	/* the plan erases or programs the sector */

/* Step @run through the stretches of @within whose bits @mask have @value in @map. */
#define for_each_run(run, map, within, mask, value)					\
	for (struct mx_range run = map_first_run(map, within, mask, value); run.len;	\
	     run = map_first_run(map, mx_between(mx_end(run), mx_end(within)), mask, value))

struct partition {
	const char *name;
	struct mx_range range;
	bool is_chip;			/* the MTD device of the whole chip */
	bool read_only;
};

/* A range that the kernel is using, or an OTP cell that the device tree describes. */
struct claim {
	struct mx_range range;
	const char *by;
};

/* What no command changes: the part, its layout, and how far this process can reach it. */
struct hardware {
	const char *device;		/* such as "spi0.0" */
	const char *name;		/* of the part */
	const struct mx_part *part;	/* NULL at the basic level */
	const char *jedec_id;
	u32 size;
	u32 erase_size;
	u32 otp_size;			/* of the region that the user can write and lock */
	u32 features;			/* MXNOR_FEATURE_* */
	struct partition *partitions;	/* sorted by offset */
	size_t n_partitions;
	struct claim *users;
	size_t n_users;
	struct claim *otp_cells;
	size_t n_otp_cells;
	bool basic;			/* the driver has the chip at its basic level */
	bool external;			/* it is not this kernel's flash: spidev, or a file */
	bool layout_is_from_file;	/* the kernel has no partitions on it */
	bool erase_size_unknown;	/* the board's kernel may use another one */
	bool raw_io;			/* the process has CAP_SYS_RAWIO */
	bool one_time_on;		/* spi_nor.macronix_one_time is set */
};

/* The settings and protection of a chip, be they wanted or observed. */
struct board {
	u32 state;			/* MXNOR_STATE_* */
	u32 fast_boot;			/* the register */
	u8 *map;
};

enum protection { PROTECT_NONE, PROTECT_LOCK, PROTECT_SPB, PROTECT_AS_IS };
enum seal { SEAL_NONE, SEAL_PASSWORD, SEAL_FOREVER, SEAL_EITHER };

enum contents {
	CONTENTS_ANY,
	CONTENTS_IMAGE,
	CONTENTS_DIGEST,		/* they can be checked, but not written */
};

/* What the first bytes of an image, or of the flash, look like. */
struct kind {
	const char *name;		/* such as "a gzip file"; NULL if it may be an image */
	bool only_for_boot;		/* such a file is wrong only where a boot ROM reads */
	u32 ubi_erase_size;		/* of a UBI image; otherwise 0 */
};

/* A range that the command names, with what it is to hold. */
struct entry {
	const char *where;		/* its line in the board file, or NULL */
	const char *name;		/* of a partition, or the range as text */
	struct mx_range range;
	enum protection protection;
	enum contents contents;
	const char *path;
	const char *sha256;
	u32 length;			/* of the contents */
	struct image *image;		/* for CONTENTS_IMAGE; this folder never looks inside */
	struct kind kind;
	unsigned int copies;		/* entries that share this number are copies; or 0 */
	const char *updated_by;		/* another updater owns the contents */
	bool raw;			/* take the contents, whatever they look like */
	bool keep_rest;			/* the range need not be blank after the contents */
	bool may_lose_tail;		/* but the rest of their last erase block may be erased */
	bool initial;			/* once written, the contents belong to the board */
};

enum field_type { FIELD_BYTES, FIELD_MAC, FIELD_SERIAL, FIELD_TYPES };

enum field_state {
	FIELD_BLANK,
	FIELD_BEGUN,			/* a write was cut short, and can be completed */
	FIELD_SAME,
	FIELD_OTHER,
};

/* A value in the OTP area. */
struct field {
	const char *where;		/* its line in the board file, or NULL */
	const char *name;
	enum field_type type;
	struct mx_range range;		/* within the OTP area */
	const char *value;		/* as it was typed; NULL if any value will do */
	u8 *bytes;
};

/* What the user has allowed beyond the defaults. Most of these lift one rule. */
enum permit {
	PERMIT_UNCHECKED	= BIT(0),
	PERMIT_NO_SPBS		= BIT(1),
	PERMIT_IN_USE		= BIT(2),
	PERMIT_READ_ONLY	= BIT(3),
	PERMIT_OTHER_BOARD	= BIT(4),
	PERMIT_INITIAL		= BIT(5),
	PERMIT_TORN		= BIT(6),
	PERMIT_UNTESTED_WP	= BIT(7),
	PERMIT_FAST_BOOT	= BIT(8),
	PERMIT_FINISH_OTP	= BIT(9),
};

enum purpose {
	TO_SET,				/* change settings or protection, and no data */
	TO_WRITE,			/* change data that nothing protects */
	TO_PROVISION,			/* the same, and take one-time steps */
	TO_UPDATE,			/* change data, and open its protection meanwhile */
	TO_VERIFY,			/* change nothing */
};

struct wanted {
	enum purpose purpose;
	struct board board;		/* as observed, but for what the command names */
	u32 named_state;		/* the bits of @board.state that the command names */
	enum seal seal;
	struct entry *entries;
	size_t n_entries;
	struct field *fields;
	size_t n_fields;
	const char *part;		/* that the board file names, or NULL */
	const char *part_where;
	const char *confirmed_part;	/* of --irreversible, or NULL */
	const u8 *backup_otp;		/* of the board that a backup was made of, or NULL */
	u32 backup_state;		/* and that board's WPSEL and TB */
	struct mx_range tb_for;		/* the range that TB is to make lockable */
	const char *grade;		/* on the package, as the user has read it; or NULL */
	bool has_password;		/* the command line says where to find one */
	u32 permits;
};

/* How one sector of the flash compares with an image. */
struct sector {
	u8 differing_pages;
	u8 used_pages;			/* that are not to be blank */
	bool needs_erase;
	bool blank;			/* as it reads now */
};

/* How the flash compares with the contents of one entry. */
struct survey {
	struct sector *sectors;		/* from the start of the entry's first chunk */
	u32 n_differing;		/* erase blocks */
	u32 first_difference;
	bool contents_differ;		/* and not just the bytes after them */
	bool needs_erase;
	bool blank;			/* the flash holds no data there */
	bool tail_has_data;		/* in the last erase block, after entry_span() */
	struct kind kind;		/* of what the flash holds, if the entry has no image */
};

/* What a command that was cut short has left to do. The chip remembers none of it. */
struct unfinished {
	bool exists;
	const char *path;		/* of the journal that says so */
	u8 *map;			/* the SPBs and BP locks that the chip is to have */
	u8 *opened;			/* MAP_LOCKED where the user had opened a part of the BP level */
	struct mx_range *torn;		/* ranges that were being rewritten */
	size_t n_torn;
};

struct observed {
	const struct hardware *hw;
	struct board board;
	struct mx_range scope;		/* the map may be empty outside this range */
	struct survey *surveys;		/* one for each entry */
	u8 otp[OTP_MAX];
	bool otp_read;
	bool otp_unreadable;		/* so @otp is blank, and the chip could be any */
	bool otp_mode_unsure;		/* the chip gives no sign of being in OTP mode */
	const char **holders;		/* for each field, who has its value by the ledger; or NULL */
	struct unfinished cut;
	const char *no_journal;		/* why no record would outlast a power cut, or NULL */
};

static inline struct mx_range whole_chip(const struct hardware *hw)
{
	return RANGE(0, hw->size);
}

static inline bool has_state(const struct observed *seen, u32 state)
{
	return seen->board.state & state;
}

static inline const struct survey *survey_of(const struct wanted *wanted,
					     const struct observed *seen, const struct entry *entry)
{
	return &seen->surveys[entry - wanted->entries];
}

/* The index, in &struct survey.sectors, of the sector at @address. */
static inline u32 sector_index(const struct entry *entry, u32 address)
{
	return (address - round_down(entry->range.start, CHUNK)) / SECTOR;
}

/* map.c */
u8 *map_copy(const struct hardware *hw, const u8 *map);
void map_assign(u8 *map, struct mx_range range, u8 bits, bool set);
struct mx_range map_first_run(const u8 *map, struct mx_range within, u8 mask, u8 value);
u32 map_bytes_with(const u8 *map, struct mx_range range, u8 bits);
struct mx_range map_span(const struct hardware *hw, const u8 *map, u8 bits);

/* layout.c */
const struct mx_part *part_named(const char *name);
bool is_same_part(const char *a, const char *b);
void add_partition(struct hardware *hw, struct partition partition);
struct mx_range find_partitions(const struct hardware *hw, const char *list);
struct mx_range find_range(const struct hardware *hw, struct mx_range window, const char *text);
const char *partition_names(const struct hardware *hw, struct mx_range range);
const char *describe_range(const struct hardware *hw, struct mx_range range);
struct mx_range touched_units(const struct hardware *hw, struct mx_range range);
struct mx_range bp_level_around(const struct hardware *hw, u32 state, struct mx_range range);
struct mx_range bp_level_of(const struct observed *seen, const u8 *map);
u32 count_blocks(const struct hardware *hw, struct mx_range range);
struct mx_range entry_span(const struct entry *entry);
struct mx_range entry_tail(const struct hardware *hw, const struct entry *entry);

/* field.c */
struct field serial_field(void);
void field_set(struct field *field, const char *value);
u8 field_unfinished_bit(const struct field *field);
enum field_state field_compare(const struct field *field, const u8 *otp);
const char *field_text(const struct field *field, const u8 *otp);
const char *otp_serial(const u8 *otp);
bool otp_is_of_another_board(const u8 *otp, const u8 *other);

#endif
