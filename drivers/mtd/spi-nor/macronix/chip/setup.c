// SPDX-License-Identifier: GPL-2.0
/* Setting a known chip up, so that it can be read with modes that need no proof. */

#include "chip.h"

/* A board may be fitted with another part than planned, and should still boot. */
static u8 mx_drive_strength(struct mx_chip *chip)
{
	const struct mx_family *family = mx_family(chip);
	unsigned int code, codes = family->ods_ohms ? mx_field_values(family->fields.ods) : 0;
	u32 wanted = chip->plan.board.ohms;
	char valid[64] = " none";
	int len = 0;

	if (!wanted)
		return chip->modes.boot_config;

	for (code = 0; code < codes; code++) {
		u8 ohms = family->ods_ohms[code];

		if (ohms == wanted)
			return mx_field_prep(family->fields.ods, code);
		if (ohms)
			len += scnprintf(valid + len, sizeof(valid) - len, " %u", ohms);
	}
	dev_err(mx_dev(chip), "drive strength of %u ohms refused; valid:%s\n", wanted, valid);

	return chip->modes.boot_config;
}

static int mx_check_wel_follows(struct mx_chip *chip, enum mx_cmd cmd, u8 wel)
{
	u8 status;
	int ret;

	ret = mx_send(chip, cmd);
	if (ret)
		return ret;
	ret = mx_read_status(chip, &status);
	if (ret)
		return ret;
	if ((status & SR_WEL) != wel)
		return mx_fail(chip, -EIO, "write enable had no effect\n");

	return 0;
}

/*
 * Some controllers report these two as sent, and send their own before any command
 * with data. So this comes before the first of those: nothing could clear WEL after
 * it, and the stock driver cannot set QE while WEL is set.
 */
static int mx_check_write_enable(struct mx_chip *chip)
{
	int ret;

	ret = mx_check_wel_follows(chip, MX_CMD_WRITE_ENABLE, SR_WEL);
	if (ret)
		return ret;

	return mx_check_wel_follows(chip, MX_CMD_WRITE_DISABLE, 0);
}

/* Learn the settings that a reset would undo, or that would outlast one. */
static int mx_learn_settings(struct mx_chip *chip)
{
	u32 unit_locks = mx_family(chip)->features & (MX_HAS_WPSEL | MX_HAS_SPB | MX_HAS_LOCK_REG);
	u32 fast_boot;
	int ret;

	if (mx_has(chip, MX_HAS_FAST_BOOT)) {
		ret = mx_fast_boot_get(chip, &fast_boot);
		if (ret)
			return ret;
	}
	if (!chip->wpsel)
		return 0;
	if (!mx_has(chip, unit_locks))
		return mx_fail(chip, -EOPNOTSUPP, "the controller cannot reach the unit locks\n");

	ret = mx_learn_unit_address(chip);
	if (ret)
		return ret;

	return mx_reset_would_thaw(chip, &chip->keep_frozen);
}

/* Which modes and dummy cycles may be used, given the registers as they were @found? */
static void mx_allow_modes(struct mx_chip *chip, struct mx_regs found)
{
	struct mx_plan *plan = &chip->plan;

	plan->dc_settings = plan->board.set_dc ? U32_MAX : BIT(0);
	plan->modes = plan->board.dtr ? MX_ALL_MODES : MX_SDR_MODES;

	/* spi-mem then falls back to plain transfers, and drops the DTR flags. */
	if (plan->board.dtr && mx_has_gpio_cs(plan->nor->spimem->spi)) {
		dev_warn(mx_dev(chip), "no DTR: the chip select is a GPIO\n");
		plan->modes = MX_SDR_MODES;
	}

	/* With QE set, fast boot data would come on four wires instead of one. */
	if (chip->fast_boot && !(found.status & mx_fields(chip)->qe)) {
		dev_info(mx_dev(chip), "no quad reads: setting QE would change the fast boot\n");
		plan->modes &= ~MX_QUAD_MODES;
	}
}

/* Plan the @best reads, and those that are @safe until the best are proven. */
static int mx_plan_both(struct mx_chip *chip, struct mx_reads *best, struct mx_reads *safe)
{
	if (mx_plan_reads(&chip->plan, MX_UNPROVEN_TOO, best) ||
	    mx_plan_reads(&chip->plan, MX_ONLY_PROVEN, safe))
		return mx_fail(chip, -EOPNOTSUPP, "no read mode suits chip and controller\n");

	return 0;
}

/* The same, having made sure of any lower clock that they count on. */
static int mx_plan_with_clock(struct mx_chip *chip, u8 config, struct mx_reads *best,
			      struct mx_reads *safe)
{
	struct mx_plan *plan = &chip->plan;
	int ret;

	ret = mx_plan_both(chip, best, safe);
	if (ret)
		return ret;
	/* A board that says that it keeps its clock is warned, and not second-guessed. */
	if (plan->clocking != MX_CLOCK_UNTESTED || plan->board.keep_clock)
		return 0;

	if (!mx_lowers_clock(plan, best)) {
		/* Then no other reads need count on a lower one either, if any can do without. */
		plan->clocking = MX_CLOCK_UNNEEDED;
		if (!mx_plan_reads(plan, MX_ONLY_PROVEN, safe))
			return 0;
	}

	ret = mx_test_clock(chip, mx_field_get(mx_fields(chip)->dc, config));
	if (ret)
		return ret;

	return mx_plan_both(chip, best, safe);
}

/* Set the modes of the safe reads, and QE if the best reads will need it. */
static int mx_set_modes(struct mx_chip *chip, struct mx_regs found)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_plan *plan = &chip->plan;
	struct mx_reads best, safe;
	bool quad;
	int ret;

	ret = mx_plan_with_clock(chip, found.config, &best, &safe);
	if (ret)
		return ret;

	quad = BIT(best.main.mode) & MX_QUAD_MODES;
	if (!quad) {
		plan->modes &= ~MX_QUAD_MODES;
		/* Unless QE disarms WP#, SRWD could keep us from restoring the dummy cycles. */
		if (found.status & fields->srwd && !(found.status & fields->qe) &&
		    plan->dc_settings & BIT(0))
			plan->dc_settings = BIT(0);

		ret = mx_plan_with_clock(chip, found.config, &best, &safe);
		if (ret)
			return ret;
	}

	chip->modes.status = quad ? fields->qe : 0;

	return mx_use_reads(chip, &safe);
}

/* The chip has refused new modes. Make do with the registers as they are. */
static int mx_keep_modes(struct mx_chip *chip, struct mx_regs found)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_plan *plan = &chip->plan;

	dev_warn(mx_dev(chip), "register write refused, keeping QE, DC and drive strength\n");
	chip->modes.config = found.config & (fields->preamble | fields->ods);
	if (plan->clocking == MX_CLOCK_UNNEEDED)
		plan->clocking = MX_CLOCK_UNTESTED;
	plan->dc_settings = BIT(mx_field_get(fields->dc, found.config));
	if (!(found.status & fields->qe))
		plan->modes &= ~MX_QUAD_MODES;

	return mx_set_modes(chip, found);
}

/*
 * From a chip in any state to one that can be read. This replaces the core's choice
 * of modes, which takes no account of the clock. It can be run again after a failure.
 */
int mx_setup(struct mx_chip *chip)
{
	struct mx_plan *plan = &chip->plan;
	struct mx_regs found;
	int ret;

	/* A controller that refuses this is found out below. */
	mx_try_clock(chip, mx_command_hz(plan));

	chip->lost = 0;
	ret = mx_take_back(chip);
	if (ret)
		return ret;

	ret = mx_check_write_enable(chip);
	if (ret)
		return ret;

	ret = mx_reset_addressing(chip);
	if (ret) {
		/* The hand-back tries again, for whoever gets the chip. */
		chip->lost |= MX_LOST_DEFAULTS;
		return ret;
	}
	ret = mx_learn_settings(chip);
	if (ret)
		return ret;

	ret = mx_read_status(chip, &found.status);
	if (ret)
		return ret;
	ret = mx_read_config(chip, &found.config);
	if (ret)
		return ret;

	/* An earlier try may have changed the drive strength already. */
	if (!plan->reads.main.usable)
		chip->modes.boot_config = found.config & mx_fields(chip)->ods;
	chip->modes.config = mx_drive_strength(chip);

	if (mx_has_op_clock(plan->nor->spimem->spi) && !plan->board.keep_clock)
		plan->clocking = MX_CLOCK_BY_OP;
	mx_plan_trust(plan);
	mx_allow_modes(chip, found);

	ret = mx_set_modes(chip, found);
	if (ret == -EROFS)
		return mx_keep_modes(chip, found);

	return ret;
}

static void mx_log_no_dtr(struct mx_chip *chip)
{
	if (chip->plan.part->latency[MX_READ_1_4_4_DTR] && !mx_kernel_allows_quad_dtr())
		dev_info(mx_dev(chip), "no DTR: this kernel's spi-mem wants a two-byte opcode\n");
	else
		dev_info(mx_dev(chip), "no DTR: not available, or no faster\n");
}

/* Once the core has unlocked the chip, or not, and mapped it. Nothing here need succeed. */
void mx_finish_setup(struct mx_chip *chip)
{
	const struct mx_plan *plan = &chip->plan;
	struct mx_reads best;

	chip->mapped = mx_may_map(plan);
	if (chip->mapped)
		mx_dirmap_follow_clock(plan->nor->dirmap.rdesc);
	mx_dirmap_follow_clock(plan->nor->dirmap.wdesc);

	if (chip->wpsel)
		mx_dpb_learn(chip);

	if (plan->modes & ~MX_SDR_MODES && !mx_plan_reads(plan, MX_UNPROVEN_TOO, &best) &&
	    !best.main.op.data.dtr)
		mx_log_no_dtr(chip);

	if (!mx_may_misread(chip))
		mx_prove_reads_at_probe(chip);
	mx_log_reads(chip);
}
