/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The basic level: what any Macronix chip can have without a datasheet. The chip keeps the
 * stock driver's entry, and so its name and geometry, and the SPI NOR core reads and writes
 * it. This folder stands in front of those methods, and checks their results.
 */
#ifndef __MACRONIX_NOR_BASIC_H
#define __MACRONIX_NOR_BASIC_H

#include <linux/mutex.h>

#include "../core/basic/basic.h"
#include "../device.h"

/* What the chip is busy with, which decides how it is polled. */
enum mx_work {
	MX_OTHER_WORK,
	MX_WRITING_BYTES,
	MX_WRITING_PAGES,
	MX_ERASING,
};

/**
 * struct mx_transport - the members of &struct spi_nor that say how the array is reached
 * @read_opcode: as there
 * @read_dummy: as there
 * @read_proto: as there
 * @read_map: the direct mapping for reads, or NULL
 * @program_opcode: as there
 * @write_proto: as there
 * @write_map: the direct mapping for programs, or NULL
 */
struct mx_transport {
	u8 read_opcode;
	u8 read_dummy;
	enum spi_nor_protocol read_proto;
	struct spi_mem_dirmap_desc *read_map;
	u8 program_opcode;
	enum spi_nor_protocol write_proto;
	struct spi_mem_dirmap_desc *write_map;
};

/**
 * struct mx_basic - one chip at the basic level
 * @info: a copy of the stock entry, which nor->info points to
 * @fixups: a copy of its fixups, with our late_init
 * @stock: the stock entry itself
 * @chip: the driver's core's view of the chip. Calls into the core hold nor->lock.
 * @locks: the chip's locks
 * @read_back: changes are read back, and reads that look like an idle bus are checked
 * @active: the chip has been taken; false for one that runs in an octal mode
 * @read: the SPI NOR core's MTD method
 * @write: likewise
 * @erase: likewise
 * @wide: the transport on several wires that the SPI NOR core has chosen
 * @narrow: the one on a single wire, which is used until @wide is proven
 * @unproven: @wide has neither passed nor failed its proof yet
 * @block_opcode: erases 64 KiB, where the SPI NOR core would erase 4 KiB at a time; or 0
 * @lock: held from a change to the end of its read-back
 * @work: what kind of change that is
 * @addr: where it starts
 * @busy_since: when the chip was first seen busy with the present command; 0 if it was not
 * @page_us: how long the last page took
 * @buf: for reading back, under @lock
 * @health: the chip's record. The typical times are not known.
 */
struct mx_basic {
	struct flash_info info;
	struct spi_nor_fixups fixups;
	const struct flash_info *stock;
	struct mx_chip *chip;
	struct mx_basic_locks locks;
	bool read_back;
	bool active;
	int (*read)(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
	int (*write)(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);
	int (*erase)(struct mtd_info *mtd, struct erase_info *instr);
	struct mx_transport wide;
	struct mx_transport narrow;
	bool unproven;
	u8 block_opcode;
	struct mutex lock; /* see above */
	enum mx_work work;
	u32 addr;
	ktime_t busy_since;
	u32 page_us;
	u8 *buf;
	struct mx_health health;
};

static inline struct mx_basic *to_basic(const struct spi_nor *nor)
{
	return container_of(nor->info, struct mx_basic, info);
}

/* entry.c */
const struct flash_info *mx_basic_entry(struct mx_nor *mx, const struct mx_basic_locks *locks);
struct mx_basic *mx_basic_of(struct spi_nor *nor);
void mx_basic_attach(struct spi_nor *nor);

/* changes.c */
int mx_basic_ready(struct spi_nor *nor);
void mx_basic_attach_changes(struct spi_nor *nor);

/* reads.c */
void mx_basic_limit_modes(struct spi_nor *nor);
int mx_basic_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
void mx_basic_attach_reads(struct spi_nor *nor);

/* locks.c */
void mx_basic_init_locks(struct spi_nor *nor);
void mx_basic_attach_locks(struct spi_nor *nor);
int mx_basic_read_bp_level(struct spi_nor *nor, unsigned int *level);

#endif
