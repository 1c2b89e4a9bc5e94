// SPDX-License-Identifier: GPL-2.0
/*
 * Reads at the basic level.
 *
 * The SPI NOR core picks the widest mode that chip, board and controller name, at any clock.
 * Here, modes that the clock is too fast for are taken away first. The chosen mode must then
 * give the same data as one wire does, as in core/modes/proof.c. Until it has, the chip is
 * read and programmed on one wire.
 */

#include <linux/units.h>

#include "basic.h"

/* Every Macronix chip can do the read without dummy cycles, 03h, at this clock. */
#define MX_SLOW_READ_HZ		(33 * HZ_PER_MHZ)
/* How much of a read that looks like idle lines is read again. */
#define MX_RECHECK_LEN		32U

/* From late_init. */
void mx_basic_limit_modes(struct spi_nor *nor)
{
	static const u32 hwcaps[] = {
		[MX_READ_1_1_2] = SNOR_HWCAPS_READ_1_1_2,
		[MX_READ_1_2_2] = SNOR_HWCAPS_READ_1_2_2,
		[MX_READ_1_1_4] = SNOR_HWCAPS_READ_1_1_4,
		[MX_READ_1_4_4] = SNOR_HWCAPS_READ_1_4_4,
	};
	u32 illegal = mx_basic_illegal_modes(to_basic(nor)->chip, nor->spimem->spi->max_speed_hz);
	struct spi_nor_flash_parameter *params = nor->params;
	unsigned int mode;

	for (mode = 0; mode < ARRAY_SIZE(hwcaps); mode++)
		if (illegal & BIT(mode))
			params->hwcaps.mask &= ~hwcaps[mode];
	/* No read could prove that four wires work. */
	if (illegal & BIT(MX_READ_1_1_4))
		params->hwcaps.mask &= ~SNOR_HWCAPS_PP_QUAD;

	/* Without m25p,fast-read the SPI NOR core knows only 03h for one wire. */
	if (illegal & BIT(MX_READ_SLOW) && !(params->hwcaps.mask & SNOR_HWCAPS_READ_FAST)) {
		params->hwcaps.mask |= SNOR_HWCAPS_READ_FAST;
		spi_nor_set_read_settings(&params->reads[SNOR_CMD_READ_FAST], 0, 8,
					  mx_nor_flags(nor) & SNOR_F_HAS_4BAIT ?
					  SPINOR_OP_READ_FAST_4B : SPINOR_OP_READ_FAST,
					  SNOR_PROTO_1_1_1);
	}
}

/* The caller holds nor->lock, or is the probe. */
static void mx_use_transport(struct spi_nor *nor, const struct mx_transport *transport)
{
	nor->read_opcode = transport->read_opcode;
	nor->read_dummy = transport->read_dummy;
	nor->read_proto = transport->read_proto;
	nor->dirmap.rdesc = transport->read_map;
	nor->program_opcode = transport->program_opcode;
	nor->write_proto = transport->write_proto;
	nor->dirmap.wdesc = transport->write_map;
}

/* Fill in basic->wide and basic->narrow. Returns false if there is nothing to prove, or no way to. */
static bool mx_plan_transports(struct spi_nor *nor)
{
	bool slow = nor->spimem->spi->max_speed_hz - 1 < MX_SLOW_READ_HZ;
	bool opcodes_4b = nor->addr_nbytes == 4 && mx_nor_flags(nor) & SNOR_F_4B_OPCODES;
	struct mx_basic *basic = to_basic(nor);
	struct mx_transport *narrow = &basic->narrow;
	struct mx_op op;

	basic->wide = (struct mx_transport){
		nor->read_opcode, nor->read_dummy, nor->read_proto, nor->dirmap.rdesc,
		nor->program_opcode, nor->write_proto, nor->dirmap.wdesc,
	};
	if (nor->read_proto == SNOR_PROTO_1_1_1)
		return false;

	*narrow = basic->wide;
	narrow->read_map = NULL;
	narrow->read_proto = SNOR_PROTO_1_1_1;
	narrow->read_dummy = slow ? 0 : 8;
	if (opcodes_4b)
		narrow->read_opcode = slow ? SPINOR_OP_READ_4B : SPINOR_OP_READ_FAST_4B;
	else
		narrow->read_opcode = slow ? SPINOR_OP_READ : SPINOR_OP_READ_FAST;
	if (nor->write_proto != SNOR_PROTO_1_1_1) {
		narrow->write_map = NULL;
		narrow->write_proto = SNOR_PROTO_1_1_1;
		narrow->program_opcode = opcodes_4b ? SPINOR_OP_PP_4B : SPINOR_OP_PP;
	}

	op = (struct mx_op){
		.opcode = narrow->read_opcode, .addr_bytes = nor->addr_nbytes,
		.dummy_bytes = narrow->read_dummy / 8, .opcode_wires = 1, .addr_wires = 1,
		.dummy_wires = 1, .data_wires = 1, .in = true, .divisible = true,
		.len = MX_SAMPLE_LEN, .buf = nor->bouncebuf,
	};

	return mx_port_accepts(basic->chip->port, &op);
}

/* Read with the present transport. The caller holds nor->lock, or is the probe. */
static int mx_read_locked(struct spi_nor *nor, u32 addr, u32 len, u8 *buf)
{
	ssize_t got;
	u32 done;

	for (done = 0; done < len; done += got) {
		got = spi_nor_read_data(nor, addr + done, len - done, buf + done);
		if (got <= 0)
			return got ? got : -EIO;
	}

	return 0;
}

/* Does @transport give the bytes @sample at @addr? A controller's error counts as no. */
static bool mx_gives_sample(struct spi_nor *nor, const struct mx_transport *transport, u32 addr,
			    u8 *sample)
{
	u8 *again = sample + MX_SAMPLE_LEN;

	mx_use_transport(nor, transport);

	return !mx_read_locked(nor, addr, MX_SAMPLE_LEN, again) &&
	       !memcmp(sample, again, MX_SAMPLE_LEN);
}

/* Settle the proof if the array has varied data at @addr. The caller holds nor->lock. */
static void mx_prove_at(struct spi_nor *nor, u32 addr)
{
	struct mx_basic *basic = to_basic(nor);
	/* The commands of the driver's core use the start of the same buffer. */
	u8 *sample = nor->bouncebuf + MX_SAMPLE_LEN;

	if (mx_read_locked(nor, addr, MX_SAMPLE_LEN, sample) || !mx_is_varied(sample, MX_SAMPLE_LEN))
		return;

	if (mx_gives_sample(nor, &basic->wide, addr, sample)) {
		WRITE_ONCE(basic->unproven, false);
		return;
	}

	/* The chip may have taken a garbled address for the bits that start a continuous read. */
	if (spi_nor_get_protocol_addr_nbits(basic->wide.read_proto) == 4)
		mx_send(basic->chip, MX_CMD_END_CONTINUOUS);

	/* If one wire disagrees with itself, a glitch has spoilt the proof, and it stays open. */
	if (mx_gives_sample(nor, &basic->narrow, addr, sample)) {
		WRITE_ONCE(basic->unproven, false);
		dev_warn(nor->dev, "reads on %u wires give wrong data, using one wire\n",
			 spi_nor_get_protocol_data_nbits(basic->wide.read_proto));
	}
}

/* A request has found @data at @addr. Nothing depends on the outcome but speed. */
static void mx_basic_prove(struct spi_nor *nor, u32 addr, const u8 *data, size_t len)
{
	struct mx_basic *basic = to_basic(nor);

	if (!READ_ONCE(basic->unproven) || !mx_is_varied(data, len) || mx_take_nor_lock(nor))
		return;

	if (basic->unproven)
		mx_prove_at(nor, min_t(u32, round_down(addr, 16), nor->params->size - MX_SAMPLE_LEN));
	spi_nor_unlock_and_unprep(nor);
}

/*
 * @buf has read from @addr as idle lines would. @same says whether it does so again. A chip
 * that is absent, busy or being reset gives no ID, so that is read between the two reads.
 */
static int mx_confirm_blank(struct spi_nor *nor, u32 addr, const u8 *buf, size_t len, bool *same)
{
	u32 start = round_down(addr, 16), lead = addr - start;
	u32 count = min_t(size_t, len, MX_RECHECK_LEN);
	int ret;

	ret = mx_take_nor_lock(nor);
	if (ret)
		return ret;

	ret = mx_check_answers(to_basic(nor)->chip);
	if (!ret)
		ret = mx_read_locked(nor, start, round_up(lead + count, 16), nor->bouncebuf);
	*same = !memcmp(nor->bouncebuf + lead, buf, count);
	spi_nor_unlock_and_unprep(nor);

	return ret;
}

int mx_basic_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	struct mx_basic *basic = to_basic(nor);
	bool same;
	int ret;

	ret = basic->read(mtd, from, len, retlen, buf);
	if (ret)
		return ret;
	if (!basic->read_back || !mx_could_be_idle_lines(buf, len)) {
		mx_basic_prove(nor, from, buf, len);
		return 0;
	}

	ret = mx_confirm_blank(nor, from, buf, len, &same);
	if (ret || same)
		return ret;

	/* The chip has missed the first read, or another task has written in between. */
	*retlen = 0;

	return basic->read(mtd, from, len, retlen, buf);
}

void mx_basic_attach_reads(struct spi_nor *nor)
{
	struct mx_basic *basic = to_basic(nor);
	u32 addr, size = nor->params->size;

	basic->read = nor->mtd._read;
	nor->mtd._read = mx_basic_read;

	basic->unproven = mx_plan_transports(nor);
	if (!basic->unproven)
		return;

	mx_use_transport(nor, &basic->narrow);
	for (addr = 0; basic->unproven && addr < size; addr += size / MX_SAMPLES)
		mx_prove_at(nor, addr);
}
