// SPDX-License-Identifier: GPL-2.0
/*
 * The basic level: what any Macronix chip can have without a datasheet. The chip keeps the
 * stock entry, with its name, geometry, read mode and locks, and the SPI NOR core sends all
 * commands. We read its changes back, make its waits sleep, and keep it from sending 35h.
 */

#include <linux/mutex.h>

#include "basic.h"

/* Bounds on the time between polls of an erase, and of anything else that takes long. */
#define MX_ERASE_POLL_MIN_US	2000
#define MX_POLL_MAX_US		50000
/* Some controllers are slow, or wrong, with reads that are not aligned to this. */
#define MX_READ_ALIGN		16

enum mx_work {
	MX_OTHER_WORK,
	MX_WHOLE_PAGES,
	MX_ERASING,
};

/**
 * struct mx_basic - one chip at the basic level
 * @info: a copy of the stock entry, which nor->info points to
 * @fixups: a copy of its fixups, with our late_init
 * @stock: the stock entry itself
 * @read_back: changes are read back
 * @active: the chip has been taken; false for one that runs in an octal mode
 * @read: the SPI NOR core's MTD method
 * @write: likewise
 * @erase: likewise
 * @lock: held from a change to the end of its read-back
 * @work: what kind of change that is
 * @addr: where it starts
 * @busy_since: when the chip was first seen busy with the present command; 0 if it was not
 * @page_us: how long the last page took
 * @buf: for reading back
 * @health: its record. The typical times are not known.
 */
struct mx_basic {
	struct flash_info info;
	struct spi_nor_fixups fixups;
	const struct flash_info *stock;
	bool read_back;
	bool active;
	int (*read)(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
	int (*write)(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);
	int (*erase)(struct mtd_info *mtd, struct erase_info *instr);
	struct mutex lock; /* see above */
	enum mx_work work;
	u32 addr;
	ktime_t busy_since;
	u32 page_us;
	u8 *buf;
	struct mx_health health;
};

static struct mx_basic *to_basic(const struct spi_nor *nor)
{
	return container_of(nor->info, struct mx_basic, info);
}

static void mx_basic_note_time(struct mx_basic *basic, u32 us)
{
	struct mx_health *health = &basic->health;
	struct mx_slowest *slowest = basic->work == MX_ERASING ? &health->erase : &health->program;

	if (basic->work == MX_WHOLE_PAGES)
		basic->page_us = us;
	if (basic->work != MX_OTHER_WORK && us > slowest->us)
		*slowest = (struct mx_slowest){ .us = us, .addr = basic->addr };
}

/* No times are known, so each pause is a share of the time so far, or of the last page's. */
static u32 mx_basic_pause_us(const struct mx_basic *basic, u32 busy_us)
{
	if (basic->work == MX_ERASING)
		return clamp_t(u32, busy_us / 16, MX_ERASE_POLL_MIN_US, MX_POLL_MAX_US);
	if (basic->work == MX_WHOLE_PAGES && !busy_us)
		return min_t(u32, basic->page_us / 4 * 3, MX_POLL_MAX_US);

	return min_t(u32, busy_us / 32, MX_POLL_MAX_US);
}

/* The SPI NOR core calls this in a tight loop until the chip is ready. */
static int mx_basic_ready(struct spi_nor *nor)
{
	struct mx_basic *basic = to_basic(nor);
	int ready = spi_nor_sr_ready(nor);
	ktime_t now = ktime_get();
	u32 busy_us = basic->busy_since ? ktime_us_delta(now, basic->busy_since) : 0;

	if (ready) {
		basic->busy_since = 0;
		mx_basic_note_time(basic, busy_us);
		return ready;
	}

	if (!basic->busy_since)
		basic->busy_since = now;
	mx_sleep_us(mx_basic_pause_us(basic, busy_us));

	return 0;
}

/* All zeros pass for any program, but are also what a missing chip may read as. */
static int mx_basic_check_answers(struct spi_nor *nor)
{
	u8 *id = to_basic(nor)->buf;
	int ret;

	ret = mx_take_nor_lock(nor);
	if (ret)
		return ret;
	ret = spi_nor_read_id(nor, 0, 0, id, nor->reg_proto);
	spi_nor_unlock_and_unprep(nor);
	if (ret || id[0] == MX_MAKER_ID)
		return ret;

	dev_err_ratelimited(nor->dev, "the chip does not answer with its ID\n");

	return -EIO;
}

/* Check a program of @data, or an erase if that is NULL. @good is set to how much is right. */
static int mx_basic_read_back(struct spi_nor *nor, struct mx_range range, const u8 *data, u32 *good)
{
	struct mx_basic *basic = to_basic(nor);
	struct mx_range aligned, piece;
	const u8 *back, *wrong;
	size_t got;
	int ret;

	for (*good = 0; *good < range.len; *good += piece.len) {
		aligned = mx_between(round_down(range.start + *good, MX_READ_ALIGN),
				     round_up(mx_end(range), MX_READ_ALIGN));
		aligned.len = min(aligned.len, MX_BUFFER_SIZE);
		piece = mx_common(aligned, range);
		back = basic->buf + (piece.start - aligned.start);

		got = 0;
		ret = basic->read(&nor->mtd, aligned.start, aligned.len, &got, basic->buf);
		if (ret)
			return ret;

		wrong = mx_find_wrong_byte(back, data ? data + *good : NULL, piece.len);
		if (wrong) {
			*good += wrong - back;
			basic->health.counts[data ? MX_PROGRAM_FAILURE : MX_ERASE_FAILURE]++;
			dev_err_ratelimited(nor->dev, "%s failed: %#x reads back as %02Xh\n",
					    data ? "program" : "erase", range.start + *good, *wrong);
			return -EIO;
		}

		ret = memchr_inv(basic->buf, 0, aligned.len) ? 0 : mx_basic_check_answers(nor);
		if (ret)
			return ret;
	}

	return 0;
}

static void mx_basic_begin(struct mx_basic *basic, enum mx_work work, u32 addr)
{
	mutex_lock(&basic->lock);
	basic->work = work;
	basic->addr = addr;
	basic->busy_since = 0;
}

static int mx_basic_end(struct mx_basic *basic, int result)
{
	if (result == -ETIMEDOUT)
		basic->health.counts[MX_TIMEOUT]++;
	basic->work = MX_OTHER_WORK;
	mutex_unlock(&basic->lock);

	return result;
}

static int mx_basic_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			  const u8 *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	struct mx_basic *basic = to_basic(nor);
	u32 good;
	int ret;

	mx_basic_begin(basic, len >= MX_PAGE_SIZE ? MX_WHOLE_PAGES : MX_OTHER_WORK, to);
	ret = basic->write(mtd, to, len, retlen, buf);
	if (!ret && basic->read_back) {
		ret = mx_basic_read_back(nor, (struct mx_range){ to, len }, buf, &good);
		*retlen = good;
	}

	return mx_basic_end(basic, ret);
}

static int mx_basic_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	struct mx_basic *basic = to_basic(nor);
	u32 good;
	int ret;

	mx_basic_begin(basic, MX_ERASING, instr->addr);
	ret = basic->erase(mtd, instr);
	if (!ret && basic->read_back) {
		ret = mx_basic_read_back(nor, (struct mx_range){ instr->addr, instr->len }, NULL,
					 &good);
		if (ret)
			instr->fail_addr = instr->addr + good;
	}

	return mx_basic_end(basic, ret);
}

/* The SPI NOR core picks an octal mode wherever chip and wiring have one. */
static bool mx_runs_octal(struct spi_nor *nor)
{
	return nor->spimem->spi->mode & SPI_RX_OCTAL &&
	       nor->params->hwcaps.mask & (SNOR_HWCAPS_READ_OCTAL | SNOR_HWCAPS_READ_8_8_8_DTR);
}

static MX_LATE_INIT_TYPE mx_basic_late_init(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;
	struct mx_basic *basic = to_basic(nor);
	int ret = mx_call_late_init(basic->stock->fixups, nor);

	basic->active = !ret && !mx_runs_octal(nor);
	if (!basic->active)
		return MX_LATE_INIT_RESULT(ret);

	/*
	 * Other makers' chips give a second register for 35h. Macronix's give nothing, or enter
	 * QPI mode, and the FFh that the SPI NOR core would write back burns TB.
	 */
	nor->flags |= SNOR_F_NO_READ_CR;
	nor->flags &= ~SNOR_F_HAS_16BIT_SR;
	if (params->quad_enable == spi_nor_sr2_bit1_quad_enable)
		params->quad_enable = spi_nor_sr1_bit6_quad_enable;

	if (!params->ready)
		params->ready = mx_basic_ready;

	return MX_LATE_INIT_RESULT(0);
}

/* The entry for a chip whose own is @stock, or an error pointer. */
const struct flash_info *mx_basic_entry(struct spi_nor *nor, const struct flash_info *stock,
					bool must_read_back)
{
	struct mx_basic *basic = devm_kzalloc(nor->dev, sizeof(*basic), GFP_KERNEL);

	if (!basic)
		return ERR_PTR(-ENOMEM);
	basic->buf = devm_kmalloc(nor->dev, MX_BUFFER_SIZE, GFP_KERNEL);
	if (!basic->buf)
		return ERR_PTR(-ENOMEM);

	/* Some kernels have constant members in these. */
	memcpy(&basic->info, stock, sizeof(*stock));
	if (stock->fixups)
		basic->fixups = *stock->fixups;
	basic->fixups.late_init = mx_basic_late_init;
	basic->info.fixups = &basic->fixups;
	basic->stock = stock;
	basic->read_back = must_read_back ||
			   !device_property_read_bool(nor->dev, "macronix,no-read-back");
	mutex_init(&basic->lock);

	return &basic->info;
}

/* For a chip that has been scanned. Returns NULL unless it is at the basic level. */
const struct mx_health *mx_basic_health(struct spi_nor *nor)
{
	const struct spi_nor_fixups *fixups = nor->info->fixups;

	if (!fixups || fixups->late_init != mx_basic_late_init || !to_basic(nor)->active)
		return NULL;

	return &to_basic(nor)->health;
}

/* Stand in front of the MTD methods that change the array, if the chip is at the basic level. */
void mx_basic_attach(struct spi_nor *nor)
{
	struct mtd_info *mtd = &nor->mtd;
	struct mx_basic *basic;

	if (!mx_basic_health(nor))
		return;

	basic = to_basic(nor);
	basic->read = mtd->_read;
	basic->write = mtd->_write;
	basic->erase = mtd->_erase;
	mtd->_write = mx_basic_write;
	if (basic->erase)
		mtd->_erase = mx_basic_erase;
}
