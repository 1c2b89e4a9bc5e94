// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing back a chip that someone left in another state.
 *
 * Nothing here resets it: a reset would ruin a program or erase in progress,
 * and undo a boot loader's freeze of the SPBs.
 */

#include <linux/gpio/consumer.h>

#include "internal.h"

/* The worst of all five parts, as these apply before the part is known. */
#define MX_ANY_WAKE_US		100
#define MX_ANY_BUSY_MS		675000
#define MX_ANY_RESET_MS		1125
#define MX_BLIND_POLL_US	10000

static const struct mx_part *mx_read_id(struct spi_nor *nor)
{
	u8 id[3];
	struct mx_cmd cmd = { .opcode = SPINOR_OP_RDID, .in = id, .len = sizeof(id) };

	return mx_transfer(nor, &cmd) ? NULL : mx_part_by_id(id);
}

static void mx_blind_wake(struct spi_nor *nor, bool quad)
{
	mx_transfer(nor, &(struct mx_cmd){ .opcode = MX_OP_RDP, .quad = quad });
	mx_sleep(MX_ANY_WAKE_US);
}

/* Ones for at least ten clocks, which reach the mode bits after any address. */
static void mx_blind_end_continuous(struct spi_nor *nor, bool quad)
{
	static const u8 ones[] = { 0xff, 0xff, 0xff, 0xff };

	mx_transfer(nor, &(struct mx_cmd){
		.opcode = MX_OP_END_CONTINUOUS, .quad = quad, .out = ones, .len = quad ? 4 : 1,
	});
}

static bool mx_blind_busy(struct spi_nor *nor, bool quad)
{
	u8 value;
	struct mx_cmd cmd = { .opcode = SPINOR_OP_RDSR, .quad = quad, .in = &value, .len = 1 };

	if (mx_transfer(nor, &cmd) || !(value & SR_WIP))
		return false;
	if (value != 0xff && !quad)
		return true;

	/*
	 * Undriven lines can read like that too: FFh on one wire, and any two
	 * equal nibbles on four. They would also set this reserved bit.
	 */
	cmd.opcode = MX_OP_RDSCUR;

	return !mx_transfer(nor, &cmd) && !(value & MX_SCUR_RESERVED);
}

static void mx_blind_wait(struct spi_nor *nor, bool quad)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), MX_ANY_BUSY_MS);

	if (!mx_blind_busy(nor, quad))
		return;

	dev_info(nor->dev, "waiting for a running program or erase\n");
	do {
		mx_sleep(MX_BLIND_POLL_US);
	} while (mx_blind_busy(nor, quad) && ktime_before(ktime_get(), deadline));
}

static void mx_blind_write_disable(struct spi_nor *nor, bool quad)
{
	mx_transfer(nor, &(struct mx_cmd){ .opcode = SPINOR_OP_WRDI });
}

static void mx_blind_leave_qpi(struct spi_nor *nor, bool quad)
{
	mx_blind_wake(nor, quad);
	mx_blind_wait(nor, quad);
	mx_transfer(nor, &(struct mx_cmd){ .opcode = MX_OP_RSTQIO, .quad = quad });
}

/* The core pulses RESET#, then waits 1 ms; an aborted chip erase needs a second. */
static void mx_blind_wait_reset(struct spi_nor *nor, bool quad)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), MX_ANY_RESET_MS);

	if (gpiod_count(nor->dev, "reset") <= 0)
		return;

	while (!mx_read_id(nor) && ktime_before(ktime_get(), deadline))
		mx_sleep(MX_BLIND_POLL_US);
}

static bool mx_can_send_qpi(struct spi_nor *nor)
{
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(MX_OP_RSTQIO, 4), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);

	return spi_mem_supports_op(nor->spimem, &op);
}

/*
 * Try the harmless steps until one of our IDs shows. The first two are known to
 * every part, so a sleeping MX25L512E never hears a command that it lacks.
 */
static const struct mx_part *mx_search(struct spi_nor *nor, unsigned int max_steps)
{
	static const struct {
		void (*run)(struct spi_nor *nor, bool quad);
		bool quad;
		const char *state;
	} steps[] = {
		{ NULL, false, "with a read pending (fast boot or continuous read)" },
		{ mx_blind_wake, false, "in deep power-down" },
		{ mx_blind_end_continuous, false, "in continuous read mode" },
		/* Or array data could pass for a busy status. */
		{ mx_blind_end_continuous, true, "in continuous read mode" },
		{ mx_blind_wait, false, "busy" },
		{ mx_blind_write_disable, false, "in continuous program mode" },
		{ mx_blind_leave_qpi, true, "in QPI mode" },
		{ mx_blind_wait_reset, false, "recovering from a reset" },
	};
	const struct mx_part *part;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(steps) && i < max_steps; i++) {
		if (steps[i].quad && !mx_can_send_qpi(nor))
			continue;
		if (steps[i].run)
			steps[i].run(nor, steps[i].quad);

		part = mx_read_id(nor);
		if (part) {
			dev_info(nor->dev, "found %s\n", steps[i].state);
			return part;
		}
	}

	return NULL;
}

/**
 * macronix_nor_recover() - wake a chip whose ID the core did not recognise
 * @nor: the chip
 * @info: result of the core's look-up
 *
 * Return: true if the core should look again.
 */
bool macronix_nor_recover(struct spi_nor *nor, const struct flash_info *info)
{
	if (!nor->spimem || !info)
		return false;
	/* Fast boot swallows only the ID command, so the core has found SFDP. */
	if (!IS_ERR(info))
		return info->name && !strcmp(info->name, "spi-nor-generic") && mx_search(nor, 1);
	if (PTR_ERR(info) != -ENODEV && PTR_ERR(info) != -ENOENT)
		return false;
	if (mx_search(nor, UINT_MAX))
		return true;
	if (!mx_can_send_qpi(nor))
		dev_info(nor->dev,
			 "a chip left in QPI mode needs a reset: no four-wire commands here\n");

	return false;
}

/* Make sure that a known chip is there and listening. */
int mx_find(struct mx_nor *mx)
{
	if (mx_read_id(mx->nor) == mx->part || mx_search(mx->nor, UINT_MAX) == mx->part)
		return 0;

	return mx_fail(mx, -EIO, "the chip does not answer with its ID\n");
}

static int mx_is_suspended(struct mx_nor *mx)
{
	int scur = mx_read_reg(mx, MX_OP_RDSCUR);

	return scur < 0 ? scur : scur & (MX_SCUR_ESB | MX_SCUR_PSB);
}

static int mx_finish_suspended(struct mx_nor *mx)
{
	int ret = mx_is_suspended(mx);

	if (ret <= 0)
		return ret;

	dev_info(mx->nor->dev, "finishing a suspended program or erase\n");
	mx->busy_max_us = mx->part->erase[MX_ERASE_CHIP].max_us;
	ret = mx_command(mx, MX_OP_RESUME) ?: mx_wait_up_to(mx, mx->busy_max_us);
	if (ret >= 0)
		ret = mx_is_suspended(mx);

	return ret <= 0 ? ret : mx_fail(mx, -EIO, "a suspended operation does not resume\n");
}

/* From wherever an aborted request can leave the chip, to idle on the array. */
int mx_settle(struct mx_nor *mx)
{
	int ret = mx_wait_up_to(mx, mx->busy_max_us);

	if (ret < 0)
		return ret;

	/* No bit shows OTP mode. */
	ret = mx_has(mx, MX_HAS_SCUR) ? mx_command(mx, MX_OP_EXSO) : 0;
	if (!ret && mx_has(mx, MX_HAS_SUSPEND))
		ret = mx_finish_suspended(mx);
	if (!ret && mx_has(mx, MX_HAS_STICKY_FAIL))
		ret = mx_command(mx, MX_OP_CLSR);

	return ret ?: mx_command(mx, SPINOR_OP_WRDI);
}

/* Our 3-byte commands, and a boot ROM's, must reach the first 16 MiB. */
static int mx_tidy_addressing(struct mx_nor *mx, u8 cr)
{
	static const u8 zero;
	int ret;

	if (cr & MX_CR_4BYTE) {
		dev_info(mx->nor->dev, "found in 4-byte mode\n");
		ret = mx_command(mx, SPINOR_OP_EX4B);
		if (ret)
			return ret;
	}

	ret = mx_read_reg(mx, MX_OP_RDEAR);
	if (ret <= 0)
		return ret;

	dev_info(mx->nor->dev, "found with extended address %d\n", ret);
	ret = mx_modify(mx, &(struct mx_cmd){ .opcode = MX_OP_WREAR, .out = &zero, .len = 1 }) ?:
	      mx_read_reg(mx, MX_OP_RDEAR);

	return ret <= 0 ? ret : mx_fail(mx, -EIO, "cannot clear the extended address\n");
}

/* Undo what another master may have left, and learn the one-time settings. */
int mx_tidy(struct mx_nor *mx)
{
	static const u8 wrap_off = MX_WRAP_OFF;
	int ret, scur, cr;

	if (!mx_has(mx, MX_HAS_SCUR))
		return mx_settle(mx);

	scur = mx_read_reg(mx, MX_OP_RDSCUR);
	if (scur < 0)
		return scur;
	/* Parts without CLSR drop a flag at the next success, before we look. */
	if (scur & (MX_SCUR_P_FAIL | MX_SCUR_E_FAIL))
		dev_info(mx->nor->dev, "found with a fail flag set\n");
	mx->wpsel = scur & MX_SCUR_WPSEL;

	ret = mx_settle(mx) ?:
	      mx_send(mx, &(struct mx_cmd){
			.opcode = mx->part->wrap_opcode, .out = &wrap_off, .len = 1 });
	if (ret || !mx_has(mx, MX_HAS_CR))
		return ret;

	cr = mx_read_reg(mx, MX_OP_RDCR);
	if (cr < 0)
		return cr;
	/* The next write of the modes clears these. */
	if (cr & (MX_CR_DC | MX_CR_PBE))
		dev_info(mx->nor->dev, "found with dummy cycles or preamble set (%02Xh)\n", cr);
	mx->bottom = cr & MX_CR_TB;

	return mx_tidy_addressing(mx, cr);
}
