/* SPDX-License-Identifier: GPL-2.0 */
/*
 * State and interfaces of the Macronix SPI NOR driver.
 *
 * Two mutexes, taken in this order:
 *   nor->lock  for the whole of any request that may change the chip;
 *   mx->bus    for every transfer, and for the mutable fields of struct mx_nor.
 * A read takes only the second, so it gets in wherever a change drops that.
 * Unless they say otherwise, the functions below expect mx->bus to be held.
 */
#ifndef __MACRONIX_NOR_INTERNAL_H
#define __MACRONIX_NOR_INTERNAL_H

#include <linux/bitfield.h>
#include <linux/ktime.h>
#include <linux/mtd/spi-nor.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>
#include <linux/wait.h>

#include "../core.h"
#include "commands.h"
#include "compat.h"
#include "hooks.h"
#include "parts.h"

struct mx_range {
	u32 start;
	u32 len;
};

/* What must be put right before the next access, in this order. */
enum mx_repair {
	MX_REPAIR_WAKE,		/* may be in deep power-down */
	MX_REPAIR_TIDY,		/* may have lost power, or had another master */
	MX_REPAIR_SETTLE,	/* may be busy, suspended or in OTP mode */
	MX_REPAIR_FREEZE,	/* the SPBs must be frozen again */
	MX_REPAIR_MODES,	/* QE, DC and drive strength must be written */
	MX_REPAIR_LOCKS,	/* the volatile locks must be written */
	MX_REPAIRS
};

/**
 * struct mx_board - what the firmware description says
 * @hz: highest clock of the board
 * @ohms: drive strength, or 0 to leave it
 * @idle_ms: idle time before deep power-down, or 0 for never
 * @from_3v: the supply is known to be 3.0 V or more
 * @set_dc: the dummy cycles may be changed
 * @dtr: DTR reads may be tried
 * @keep_clock: the controller would not follow a lower clock
 * @no_memlock: MEMLOCK is refused
 * @no_wp: WP# is not usable, so SRWD must not be set
 * @page_writesize: report the page as writesize
 * @sleep_power_down: use deep power-down in system sleep
 */
struct mx_board {
	u32 hz;
	u32 ohms;
	u32 idle_ms;
	bool from_3v;
	bool set_dc;
	bool dtr;
	bool keep_clock;
	bool no_memlock;
	bool no_wp;
	bool page_writesize;
	bool sleep_power_down;
};

/**
 * struct mx_reads - the read commands in use, all legal at @dc and @hz
 * @main: for the array
 * @low: single rate with three address bytes: for the OTP area, and for the
 *	first 16 MiB during erase suspend
 * @high: for the rest during erase suspend; its opcode is 0 if there is none
 * @mode: the mode of @main
 * @dc: dummy cycle setting
 * @hz: clock
 */
struct mx_reads {
	struct spi_mem_op main;
	struct spi_mem_op low;
	struct spi_mem_op high;
	enum mx_mode mode;
	u8 dc;
	u32 hz;
};

/**
 * struct mx_erase - the erase command that the chip is working on
 * @block: what it erases; empty if there is no such command
 * @may_suspend: a reader may suspend it
 * @started: when it began, moved on by the time that it spent suspended
 * @resumed: when it last began to run
 * @done: counts finished commands
 * @parked: readers that wait for it to finish
 * @wait: wakes the readers, and then the eraser
 */
struct mx_erase {
	struct mx_range block;
	bool may_suspend;
	ktime_t started;
	ktime_t resumed;
	unsigned int done;
	unsigned int parked;
	wait_queue_head_t wait;
};

/**
 * struct mx_nor - one chip
 * @info: what nor->info points to, and so the way from there to here
 * @nor: the core's view
 * @part: which part it is
 * @board: how it is wired, and what the board allows
 * @log_limit: rate limit of all error messages
 * @bus: see the top of this file
 * @offline: error for every access while asleep or after unbind, else 0
 * @repairs: bits of &enum mx_repair
 * @busy_max_us: how much longer the last command may keep the chip busy
 * @wpsel: the chip uses individual locks instead of BP
 * @bottom: TB is set
 * @factory_mode: programs and erases run in factory mode
 * @runtime_pm: runtime PM is on
 * @sr: the bits that the status register needs: QE or none
 * @cr: DC and drive strength in use
 * @cr_found: drive strength at probe
 * @early_us: how long before its typical time a page is first polled
 * @reads: read commands
 * @erase: erase in flight
 * @saved_locks: volatile locks by unit, across system sleep
 */
struct mx_nor {
	struct flash_info info;
	struct spi_nor *nor;
	const struct mx_part *part;
	struct mx_board board;
	struct ratelimit_state log_limit;

	struct mutex bus; /* see the top of this file */
	int offline;
	unsigned long repairs;
	u32 busy_max_us;
	bool wpsel;
	bool bottom;
	bool factory_mode;
	bool runtime_pm;
	u8 sr;
	u8 cr;
	u8 cr_found;
	u32 early_us;
	struct mx_reads reads;
	struct mx_erase erase;
	DECLARE_BITMAP(saved_locks, MX_UNITS_MAX);
};

/* One transfer at single rate. Data goes through nor->bouncebuf. */
struct mx_cmd {
	u8 opcode;
	u8 addr_nbytes;
	u8 len;
	bool quad;
	u32 addr;
	const void *out;
	void *in;
};

static inline struct mx_nor *to_mx(const struct spi_nor *nor)
{
	return container_of(nor->info, struct mx_nor, info);
}

static inline bool mx_has(const struct mx_nor *mx, u32 features)
{
	return (mx->part->features & features) == features;
}

static inline u8 mx_addr_nbytes(const struct mx_nor *mx)
{
	return mx->part->size > SZ_16M ? 4 : 3;
}

static inline void mx_need(struct mx_nor *mx, enum mx_repair repair)
{
	mx->repairs |= BIT(repair);
}

static inline u32 mx_end(struct mx_range range)
{
	return range.start + range.len;
}

static inline bool mx_overlap(struct mx_range a, struct mx_range b)
{
	return max(a.start, b.start) < min(mx_end(a), mx_end(b));
}

static inline bool mx_within(struct mx_range inner, struct mx_range outer)
{
	return inner.start >= outer.start && mx_end(inner) <= mx_end(outer);
}

/* access.c */
__printf(3, 4) int mx_fail(struct mx_nor *mx, int err, const char *fmt, ...);
int mx_repair(struct mx_nor *mx);
int mx_enter(struct mx_nor *mx);
void mx_leave(struct mx_nor *mx);
int mx_yield(struct mx_nor *mx);
int mx_lock(struct mx_nor *mx);
void mx_unlock(struct mx_nor *mx);

/* bus.c */
int mx_transfer(struct spi_nor *nor, const struct mx_cmd *cmd);
int mx_bus_error(struct mx_nor *mx, u8 opcode, int err);
int mx_send(struct mx_nor *mx, const struct mx_cmd *cmd);
int mx_command(struct mx_nor *mx, u8 opcode);
int mx_peek(struct mx_nor *mx, u8 opcode);
int mx_fetch(struct mx_nor *mx, const struct mx_cmd *cmd);
int mx_read_reg(struct mx_nor *mx, u8 opcode);
int mx_read_status(struct mx_nor *mx);
int mx_read_cr(struct mx_nor *mx);
int mx_write_enable(struct mx_nor *mx);
int mx_modify(struct mx_nor *mx, const struct mx_cmd *cmd);
int mx_update_regs(struct mx_nor *mx, u8 sr_mask, u8 sr_bits, u8 cr_mask, u8 cr_bits);

/* wait.c */
void mx_sleep(u32 us);
u32 mx_poll_delay(const struct mx_time *time, s64 elapsed_us);
int mx_poll(struct mx_nor *mx, const struct mx_time *time, s64 elapsed_us);
int mx_wait_since(struct mx_nor *mx, const struct mx_time *time, ktime_t start);
int mx_wait(struct mx_nor *mx, const struct mx_time *time);
int mx_wait_up_to(struct mx_nor *mx, u32 max_us);

/* identify.c */
const struct mx_part *mx_identify(struct spi_nor *nor, const struct flash_info *stock);

/* recover.c */
int mx_find(struct mx_nor *mx);
int mx_settle(struct mx_nor *mx);
int mx_tidy(struct mx_nor *mx);

/* probe.c */
extern const struct spi_nor_fixups mx_fixups;
struct mx_nor *mx_of_device(struct device *dev);

/* board.c */
int mx_read_board(struct mx_nor *mx);

/* modes.c */
#define MX_QUAD_MODES	(BIT(MX_READ_1_1_4) | BIT(MX_READ_1_4_4) | BIT(MX_READ_1_4_4_DTR))
#define MX_SDR_MODES	GENMASK(MX_READ_1_4_4, MX_READ_SLOW)
#define MX_ALL_MODES	GENMASK(MX_READ_MODES - 1, 0)

const char *mx_mode_name(enum mx_mode mode);
u32 mx_command_hz(const struct mx_nor *mx);
int mx_best_read(const struct mx_nor *mx, u8 dc, u32 hz, u32 modes, u8 addr_nbytes,
		 struct spi_mem_op *op);
int mx_choose_reads(struct mx_nor *mx, u32 modes, u32 dc_settings);

/* setup.c */
int mx_set_clock(struct mx_nor *mx, u32 hz);
int mx_restore_modes(struct mx_nor *mx);
int mx_write_boot_modes(struct mx_nor *mx);
int mx_setup(struct mx_nor *mx);

/* read.c */
int mx_read_with(struct mx_nor *mx, const struct spi_mem_op *tmpl, u32 addr, size_t len,
		 u8 *buf);
int mx_verify(struct mx_nor *mx, const struct spi_mem_op *tmpl, u32 addr, u32 len,
	      const u8 *data);
int mx_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);

/* program.c */
int mx_start_change(struct mx_nor *mx, u32 max_us);
int mx_check_change(struct mx_nor *mx, u8 sr, u8 fail_flag, struct mx_range range,
		    const u8 *data);
int mx_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		 const u8 *buf);

/* erase.c */
int mx_mtd_erase(struct mtd_info *mtd, struct erase_info *instr);

/* suspend.c */
int mx_read_during_erase(struct mx_nor *mx, u32 addr, size_t len, u8 *buf);
int mx_await_erase(struct mx_nor *mx, struct mx_range block, const struct mx_time *time,
		   bool may_suspend);

/* protect.c */
extern const struct spi_nor_locking_ops mx_locking_ops;
int mx_check_writable(struct mx_nor *mx, struct mx_range range);

/* bp.c */
int mx_bp_range(struct mx_nor *mx, struct mx_range *range);
int mx_bp_set(struct mx_nor *mx, struct mx_range range, bool lock);

/* units.c */
#define mx_for_each_unit(mx, unit, range)				\
	for (unit = mx_unit_at(mx, (range).start); unit.start < mx_end(range); \
	     unit = mx_unit_at(mx, mx_end(unit)))

struct mx_range mx_unit_at(const struct mx_nor *mx, u32 addr);
int mx_dpb_get(struct mx_nor *mx, u32 addr);
int mx_spb_get(struct mx_nor *mx, u32 addr);
int mx_unit_protected(struct mx_nor *mx, u32 addr);
int mx_units_set(struct mx_nor *mx, struct mx_range range, bool lock);
int mx_units_save(struct mx_nor *mx);
int mx_units_restore(struct mx_nor *mx);

/* state.c */
int mx_read_lock_reg(struct mx_nor *mx);
int mx_read_state(struct mx_nor *mx);
int mx_reset_would_thaw(struct mx_nor *mx);
int mx_freeze(struct mx_nor *mx);

/* otp.c */
void mx_otp_init(struct mx_nor *mx);

/* power.c */
int mx_wake(struct mx_nor *mx);
void mx_power_init(struct mx_nor *mx);
void mx_hand_back(struct mx_nor *mx);

/* sysfs.c */
int mx_sysfs_add(struct mx_nor *mx);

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
