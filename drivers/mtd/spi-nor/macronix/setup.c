// SPDX-License-Identifier: GPL-2.0
/* Putting chip and controller into the chosen modes. */

#include <linux/slab.h>

#include "internal.h"

#define MX_SAMPLE_LEN		256
/* The array is sampled at this many evenly spaced places. */
#define MX_SAMPLES		64
/* Bytes with two different nibbles that make a sample fit to judge DTR by. */
#define MX_SAMPLE_VARIETY	16

int mx_set_clock(struct mx_nor *mx, u32 hz)
{
	struct spi_device *spi = mx->nor->spimem->spi;
	int ret;

	if (spi->max_speed_hz == hz)
		return 0;

	spi->max_speed_hz = hz;
	ret = spi_setup(spi);

	return ret ? mx_fail(mx, ret, "cannot set the clock to %u Hz\n", hz) : 0;
}

static u8 mx_cr_mask(const struct mx_nor *mx)
{
	return MX_CR_DC | MX_CR_PBE | mx->part->ods_mask;
}

static int mx_write_modes(struct mx_nor *mx)
{
	return mx_update_regs(mx, mx->sr, mx->sr, mx_cr_mask(mx), mx->cr);
}

/* If SRWD has been set since the probe, the right dummy cycles are enough. */
int mx_restore_modes(struct mx_nor *mx)
{
	int ret = mx_write_modes(mx);

	if (ret != -EROFS)
		return ret;
	ret = mx_read_cr(mx);
	if (ret < 0)
		return ret;

	return (ret ^ mx->cr) & MX_CR_DC ? -EIO : 0;
}

/* The default dummy cycles and the drive strength that we found. QE stays. */
int mx_write_boot_modes(struct mx_nor *mx)
{
	return mx->cr == mx->cr_found ? 0 : mx_update_regs(mx, 0, 0, mx_cr_mask(mx), mx->cr_found);
}

/* A board may be fitted with another part than planned, and should still boot. */
static u8 mx_drive_strength(struct mx_nor *mx)
{
	const u8 *ohms = mx->part->ods_ohms;
	char valid[MX_ODS_SETTINGS * 4] = " none";
	int code, len = 0;

	if (!mx->board.ohms)
		return mx->cr_found;

	for (code = 0; code < MX_ODS_SETTINGS; code++) {
		if (ohms[code] == mx->board.ohms)
			return code;
		if (ohms[code])
			len += scnprintf(valid + len, sizeof(valid) - len, " %u", ohms[code]);
	}
	dev_err(mx->nor->dev, "drive strength of %u ohms refused; valid:%s\n",
		mx->board.ohms, valid);

	return mx->cr_found;
}

/* Make do with the registers as they are. */
static int mx_fall_back(struct mx_nor *mx, u32 modes)
{
	int sr, cr;

	sr = mx_repair(mx) ?: mx_read_status(mx);
	if (sr < 0)
		return sr;
	cr = mx_read_cr(mx);
	if (cr < 0)
		return cr;

	dev_warn(mx->nor->dev, "register write refused, keeping QE, DC and drive strength\n");
	mx->sr = sr & MX_SR_QE;
	mx->cr = cr & mx_cr_mask(mx);

	return mx_choose_reads(mx, mx->sr ? modes : modes & ~MX_QUAD_MODES,
			       BIT(FIELD_GET(MX_CR_DC, cr)));
}

static int mx_apply(struct mx_nor *mx, u32 modes, u8 ods)
{
	bool any_dc = mx->board.set_dc && mx_has(mx, MX_HAS_CR);
	int ret, sr = mx_read_status(mx);

	if (sr < 0)
		return sr;

	ret = mx_choose_reads(mx, modes, any_dc ? GENMASK(MX_DC_SETTINGS - 1, 0) : BIT(0));
	/* Unless QE disarms WP#, SRWD could keep us from restoring the dummy cycles. */
	if (!ret && (sr & (SR_SRWD | MX_SR_QE)) == SR_SRWD &&
	    !(BIT(mx->reads.mode) & MX_QUAD_MODES))
		ret = mx_choose_reads(mx, modes & ~MX_QUAD_MODES, BIT(0));
	if (ret)
		return ret;

	mx->sr = BIT(mx->reads.mode) & MX_QUAD_MODES ? MX_SR_QE : 0;
	mx->cr = FIELD_PREP(MX_CR_DC, mx->reads.dc) | ods;
	if (mx_write_modes(mx))
		ret = mx_fall_back(mx, modes);

	return ret ?: mx_set_clock(mx, mx->reads.hz);
}

static bool mx_is_varied(const u8 *sample)
{
	unsigned int i, count = 0;

	for (i = 1; i < MX_SAMPLE_LEN; i++)
		count += sample[i] != sample[i - 1] && sample[i] >> 4 != (sample[i] & 0xf);

	return count >= MX_SAMPLE_VARIETY;
}

/* Returns 1 if DTR reads what single rate does, 0 if that is not shown. */
static int mx_dtr_agrees(struct mx_nor *mx, u8 *sample)
{
	static const u8 ones = 0xff;
	u8 *again = sample + MX_SAMPLE_LEN;
	struct spi_mem_op reference;
	u32 addr;
	int ret;

	ret = mx_best_read(mx, mx->reads.dc, mx->reads.hz,
			   mx->sr ? MX_SDR_MODES : MX_SDR_MODES & ~MX_QUAD_MODES, 4, &reference);
	if (ret < 0)
		return ret;

	for (addr = 0; addr < mx->part->size; addr += mx->part->size / MX_SAMPLES) {
		ret = mx_read_with(mx, &reference, addr, MX_SAMPLE_LEN, sample);
		if (ret)
			return ret;
		if (!mx_is_varied(sample))
			continue;

		if (!mx_read_with(mx, &mx->reads.main, addr, MX_SAMPLE_LEN, again) &&
		    !memcmp(sample, again, MX_SAMPLE_LEN))
			return 1;

		dev_warn(mx->nor->dev, "no DTR: it reads other data than single rate\n");
		/* The chip may have taken the garble for mode bits. */
		return mx_send(mx, &(struct mx_cmd){
			.opcode = MX_OP_END_CONTINUOUS, .out = &ones, .len = 1 });
	}
	dev_warn(mx->nor->dev, "no DTR: the chip is too blank to check it\n");

	return 0;
}

/* Returns 1 if the chip now runs a DTR mode that has been seen to work. */
static int mx_try_dtr(struct mx_nor *mx, u8 ods)
{
	struct spi_device *spi = mx->nor->spimem->spi;
	u8 *sample;
	int ret;

	/* spi-mem then falls back to plain transfers, and drops the DTR flags. */
	if (mx_has_gpio_cs(spi)) {
		dev_warn(mx->nor->dev, "no DTR: the chip select is a GPIO\n");
		return 0;
	}

	ret = mx_apply(mx, MX_ALL_MODES, ods);
	if (ret)
		return ret;
	if (!mx->reads.main.data.dtr) {
		dev_info(mx->nor->dev, "no DTR: not available, or no faster\n");
		return 0;
	}

	sample = kmalloc(2 * MX_SAMPLE_LEN, GFP_KERNEL);
	if (!sample)
		return -ENOMEM;
	ret = mx_dtr_agrees(mx, sample);
	kfree(sample);

	return ret;
}

/* 3Eh or the plain program. No datasheet lists 34h. */
static void mx_choose_program(struct mx_nor *mx)
{
	struct spi_nor *nor = mx->nor;
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(SPINOR_OP_PP_1_4_4_4B, 1),
					  SPI_MEM_OP_ADDR(4, 0, 4), SPI_MEM_OP_NO_DUMMY,
					  SPI_MEM_OP_DATA_OUT(2, nor->bouncebuf, 4));

	if (mx_has(mx, MX_HAS_QUAD_PROGRAM) && mx->sr && spi_mem_supports_op(nor->spimem, &op)) {
		nor->program_opcode = op.cmd.opcode;
		nor->write_proto = SNOR_PROTO_1_4_4;
	} else {
		nor->program_opcode = mx_addr_nbytes(mx) == 4 ? SPINOR_OP_PP_4B : SPINOR_OP_PP;
		nor->write_proto = SNOR_PROTO_1_1_1;
	}
}

/* Replace the core's choice of modes, which takes no account of the clock. */
int mx_setup(struct mx_nor *mx)
{
	const struct mx_reads *reads = &mx->reads;
	struct spi_nor *nor = mx->nor;
	int ret;
	u8 ods;

	ret = mx_read_cr(mx);
	if (ret < 0)
		return ret;
	mx->cr_found = ret & mx->part->ods_mask;
	ods = mx_drive_strength(mx);

	ret = mx->board.dtr ? mx_try_dtr(mx, ods) : 0;
	if (!ret)
		ret = mx_repair(mx) ?: mx_apply(mx, MX_SDR_MODES, ods);
	if (ret < 0)
		return ret;

	mx_choose_program(mx);
	/* For debugfs. The core's DTR protocols have a DTR opcode too, so none fits. */
	nor->read_opcode = reads->main.cmd.opcode;
	nor->read_dummy = mx->part->latency[reads->mode][reads->dc].dummy;
	nor->read_proto = SNOR_PROTO_STR(1, reads->main.addr.buswidth, reads->main.data.buswidth);

	if (reads->hz < mx->board.hz && mx->board.keep_clock)
		dev_warn(nor->dev, "spi-max-frequency must not exceed %u Hz\n", reads->hz);
	else if (reads->hz < mx->board.hz)
		dev_info(nor->dev, "clock lowered from %u to %u Hz\n", mx->board.hz, reads->hz);
	dev_info(nor->dev, "%s: %s read at %u Hz\n", mx->info.name, mx_mode_name(reads->mode),
		 reads->hz);

	return 0;
}
