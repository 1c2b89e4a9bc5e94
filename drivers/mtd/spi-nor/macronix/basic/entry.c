// SPDX-License-Identifier: GPL-2.0
/* The basic level's copy of the stock entry, and its corrections to the stock parameters. */

#include "basic.h"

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
	int ret = mx_call_late_init(basic->stock, nor);

	basic->active = !ret && !mx_runs_octal(nor);
	if (!basic->active)
		return MX_LATE_INIT_RESULT(ret);

	mx_keep_off_config(nor);

	/*
	 * Some kernels force the 1-1-4 program, 34h, on whole JEDEC IDs. No datasheet lists it,
	 * and a chip that lacks it ignores the write.
	 */
	params->hwcaps.mask &= ~SNOR_HWCAPS_PP_1_1_4;

	if (!params->ready)
		params->ready = mx_basic_ready;
	mx_basic_limit_modes(nor);
	mx_basic_init_locks(nor);

	return MX_LATE_INIT_RESULT(0);
}

/* Returns the entry for a chip that mx_basic_init() has taken, or an error pointer. */
const struct flash_info *mx_basic_entry(struct mx_nor *mx, const struct mx_basic_locks *locks)
{
	struct mx_basic *basic = devm_kzalloc(mx_dev(mx), sizeof(*basic), GFP_KERNEL);
	const struct flash_info *stock = mx->stock;

	if (!basic)
		return ERR_PTR(-ENOMEM);
	basic->buf = devm_kmalloc(mx_dev(mx), MX_BUFFER_SIZE, GFP_KERNEL);
	if (!basic->buf)
		return ERR_PTR(-ENOMEM);

	/* Some kernels have constant members in these. */
	memcpy(&basic->info, stock, sizeof(*stock));
	mx_copy_fixups(&basic->info, &basic->fixups);
	basic->fixups.late_init = mx_basic_late_init;
	basic->stock = stock;
	basic->chip = &mx->chip;
	basic->locks = *locks;
	/* Under WPSEL a reset locks the chip again, and only a read-back shows that. */
	basic->read_back = locks->wpsel ||
			   !device_property_read_bool(mx_dev(mx), "macronix,no-read-back");
	mutex_init(&basic->lock);

	return &basic->info;
}

/* For a chip that has been scanned. Returns NULL unless it is at the basic level. */
struct mx_basic *mx_basic_of(struct spi_nor *nor)
{
	const struct spi_nor_fixups *fixups = mx_own_fixups(nor->info);

	if (!fixups || fixups->late_init != mx_basic_late_init || !to_basic(nor)->active)
		return NULL;

	return to_basic(nor);
}

/* Stand in front of the MTD methods, if the chip is at the basic level. */
void mx_basic_attach(struct spi_nor *nor)
{
	if (!mx_basic_of(nor))
		return;

	mx_basic_attach_reads(nor);
	mx_basic_attach_changes(nor);
	mx_basic_attach_locks(nor);
}
