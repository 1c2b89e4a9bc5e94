// SPDX-License-Identifier: GPL-2.0
/* The register bits that reads depend on: QE, dummy cycles and drive strength. */

#include "../chip.h"

/*
 * Note whether @mode gives true data at @dc. A pass also counts for every other setting of DC
 * that gives the mode the same number of dummy cycles.
 */
void mx_record_proof(struct mx_chip *chip, enum mx_mode mode, u8 dc, bool works)
{
	const struct mx_latency *latency = chip->part->latency[mode];
	unsigned int other;

	if (!works) {
		chip->modes.rejected |= BIT(mode);
		return;
	}

	for (other = 0; other < mx_field_values(mx_fields(chip)->dc); other++)
		if (latency[other].dummy == latency[dc].dummy)
			chip->modes.proven[mode] |= BIT(other);
}

/* Why the driver must not set QE on a chip with @status; NULL if QE is set, or may be. */
const char *mx_why_no_quad(const struct mx_chip *chip, u8 status)
{
	if (status & mx_fields(chip)->qe && !chip->modes.qe_on_trial)
		return NULL;
	if (mx_family(chip)->qe_is_fixed)
		return "QE is clear, so this may be a part that needs WP# and HOLD#";
	/* Fast boot would send its data on four wires (MX25L51245G rev. 1.6, 9-26). */
	if (chip->modes.fast_boot)
		return "setting QE would change the fast boot";
	if (status & mx_fields(chip)->srwd)
		return "SRWD is set, and setting QE would disarm WP#";

	return NULL;
}

/* Work out which modes and dummy cycles may be used, given the chip's @status. */
void mx_allow_modes(struct mx_chip *chip, u8 status)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_modes *modes = &chip->modes;
	bool may_get_srwd = mx_family(chip)->stock_locks && mx_has_wp_pin(chip);

	modes->allowed = chip->board.dtr ? MX_ALL_MODES : MX_SDR_MODES;
	if (mx_why_no_quad(chip, status))
		modes->allowed &= ~MX_QUAD_MODES;

	modes->dc_settings = chip->board.set_dc ? (u8)~mx_family(chip)->dc_never_set : BIT(0);
	modes->dc_needs_quad = (status & fields->srwd || may_get_srwd) &&
			       (!(status & fields->qe) || modes->qe_on_trial);
}

/* Switch to @reads. They must not be used before mx_write_modes() has succeeded. */
void mx_select_reads(struct mx_chip *chip, const struct mx_reads *reads)
{
	const struct mx_command *program = chip->bus.commands[MX_CMD_QUAD_PROGRAM];
	struct mx_modes *modes = &chip->modes;
	u8 dc = mx_fields(chip)->dc;

	modes->reads = *reads;
	modes->config = (modes->config & ~dc) | mx_field_prep(dc, reads->dc);
	mx_mark_stale(chip, MX_MODES);
	mx_use_read_clock(chip);

	if (!program || !mx_is_quad(reads))
		program = chip->bus.commands[MX_CMD_PROGRAM];
	mx_build_op(chip, program, 0, &modes->program);
	modes->program.mapped = true;
}

/* Write @config, and set QE if @quad. QE is cleared only if the driver has set it for a proof. */
static int mx_write_config(struct mx_chip *chip, bool quad, u8 config)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_regs mask = { 0, fields->dc | fields->preamble | fields->ods };
	struct mx_regs bits = { quad ? fields->qe : 0, config };

	if (quad || chip->modes.qe_on_trial)
		mask.status = fields->qe;

	return mx_update_regs(chip, mask, bits);
}

/* Make the registers fit the reads in use. */
int mx_write_modes(struct mx_chip *chip)
{
	struct mx_modes *modes = &chip->modes;
	int ret;

	ret = mx_write_config(chip, mx_is_quad(&modes->reads), modes->config);
	if (ret)
		return ret;
	mx_mark_in_place(chip, MX_MODES);

	return 0;
}

/* For the boot ROM: write the default dummy cycles, and the drive strength as it was found. */
int mx_write_boot_modes(struct mx_chip *chip)
{
	struct mx_modes *modes = &chip->modes;

	/* The set-up has failed before it read those values, and before it changed any. */
	if (!modes->reads.main.usable)
		return 0;

	mx_mark_stale(chip, MX_MODES);

	return mx_write_config(chip, false, modes->boot_config);
}

static int mx_use_proven_reads(struct mx_chip *chip, struct mx_regs found)
{
	struct mx_reads reads;
	int ret;

	ret = mx_settle_clocking(chip, mx_field_get(mx_fields(chip)->dc, found.config));
	if (ret)
		return ret;
	if (mx_plan_reads(chip, MX_ONLY_PROVEN, &reads))
		return mx_fail(chip, -EOPNOTSUPP, "no read mode suits chip and controller\n");

	mx_select_reads(chip, &reads);

	return mx_write_modes(chip);
}

/* SRWD and WP# hold the registers as they were @found. Choose reads that work with them. */
static int mx_keep_modes(struct mx_chip *chip, struct mx_regs found)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_modes *modes = &chip->modes;
	u8 dc = mx_field_get(fields->dc, found.config);

	mx_warn(chip, "register write refused, keeping QE, DC and drive strength\n");
	modes->config = found.config & (fields->preamble | fields->ods);
	modes->dc_settings = BIT(dc);
	modes->dc_needs_quad = false;
	modes->dc_is_held = true;
	/* 0Bh is trusted, since at these dummy cycles there may be no read to prove it by. */
	mx_record_proof(chip, MX_READ_1_1_1, dc, true);

	return mx_use_proven_reads(chip, found);
}

/* Choose the best proven reads that the registers allow, and make the registers fit them. */
static int mx_choose_modes(struct mx_chip *chip, struct mx_regs found)
{
	int ret;

	chip->modes.dc_is_held = false;
	mx_allow_modes(chip, found.status);
	ret = mx_use_proven_reads(chip, found);
	if (ret == -EROFS)
		ret = mx_keep_modes(chip, found);
	if (ret)
		return ret;
	chip->modes.qe_on_trial = false;

	return 0;
}

/*
 * The configuration bits for the board's drive strength. A value that the part lacks is only
 * logged, since the board may be fitted with another part than planned and should still boot.
 */
static u8 mx_drive_strength(struct mx_chip *chip)
{
	const struct mx_family *family = mx_family(chip);
	unsigned int code, codes = family->ods_ohms ? mx_field_values(family->fields.ods) : 0;
	u32 wanted = chip->board.ohms;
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
	mx_warn(chip, "drive strength of %u ohms refused; valid:%s\n", wanted, valid);

	return chip->modes.boot_config;
}

/*
 * Choose the first reads at probe, given the registers as @found. This may run again after a
 * failure.
 */
int mx_init_modes(struct mx_chip *chip, struct mx_regs found)
{
	struct mx_modes *modes = &chip->modes;

	/* An earlier try may have changed the drive strength already. */
	if (!modes->reads.main.usable)
		modes->boot_config = found.config & mx_fields(chip)->ods;
	modes->config = mx_drive_strength(chip);

	/* One wire needs no proof: the ID and SFDP have been read that way. */
	mx_record_proof(chip, MX_READ_SLOW, 0, true);
	mx_record_proof(chip, MX_READ_1_1_1, 0, true);

	return mx_choose_modes(chip, found);
}

/* In a recovery: make the registers, which were @found so, fit the reads again. */
int mx_restore_modes(struct mx_chip *chip, struct mx_regs found)
{
	const struct mx_fields *fields = mx_fields(chip);
	struct mx_modes *modes = &chip->modes;
	u8 mask = fields->dc | fields->preamble | fields->ods;
	bool fits = (found.config & mask) == modes->config && mx_read_clock_is_legal(chip) &&
		    (!mx_is_quad(&modes->reads) || found.status & fields->qe);

	if (fits && !modes->qe_on_trial) {
		mx_mark_in_place(chip, MX_MODES);
		return 0;
	}
	if (!mx_is_stale(chip, MX_MODES) && !fits)
		mx_note_reset(chip);

	return mx_choose_modes(chip, found);
}

/*
 * Look for a reset of the chip. The configuration register shows one only if the driver's value
 * differs from the value after a reset.
 */
int mx_watch_modes(struct mx_chip *chip)
{
	const struct mx_fields *fields = mx_fields(chip);
	const struct mx_modes *modes = &chip->modes;
	u8 config, mask = fields->dc | fields->ods;
	int ret;

	if (mx_is_stale(chip, MX_MODES))
		return 0;
	if (modes->config == mx_family(chip)->reset_config)
		return mx_watch_power_mode(chip);

	/* This runs after every read, so one transfer must do if it gives the expected value. */
	ret = mx_receive(chip, MX_CMD_READ_CONFIG, 0, &config);
	if (ret)
		return ret;
	if (!((config ^ modes->config) & (mask | fields->four_byte)) &&
	    !mx_looks_undriven(&config, sizeof(config)))
		return 0;

	ret = mx_read_config(chip, &config);
	if (ret)
		return ret;
	if ((config ^ modes->config) & mask)
		mx_note_reset(chip);

	return 0;
}

/* Returns -EAGAIN if what was just read may have had the wrong dummy cycles. */
int mx_check_modes(struct mx_chip *chip)
{
	int ret;

	ret = mx_watch_modes(chip);
	if (ret)
		return ret;

	return mx_is_stale(chip, MX_MODES) ? -EAGAIN : 0;
}
