// SPDX-License-Identifier: GPL-2.0
/* The commands that set write protection, and those that write non-volatile registers. */

#include "chip.h"

#define SIM_RIGHT_PASSWORD_US	2
#define SIM_WRONG_PASSWORD_US	100
#define SIM_MODE_SWITCH_US	20
#define SIM_MODE_SWITCH_HZ	33000000

static const char *sim_start_write(struct sim_chip *chip, struct sim_xfer *x,
				   enum sim_work work, void (*commit)(struct sim_chip *chip))
{
	chip->job.addr = x->addr;
	chip->job.len = x->len;
	if (x->len)
		memcpy(chip->job.data, x->out, x->len);
	chip->counts.register_writes++;
	sim_start_job(chip, x, work, sim_work_us(chip, work), commit);

	return NULL;
}

/* Which of the fail @flags does a register write set or clear on this part? */
static u8 sim_register_flags(const struct sim_chip *chip, u8 flags)
{
	return chip->cfg.register_flags && !sim_has(chip, F_STICKY_FLAGS) ? flags : 0;
}

/* TB never clears, 4BYTE has its own commands, and a DC code that the part lacks is not taken. */
void sim_set_config(struct sim_chip *chip, u8 value)
{
	u8 dc = GENMASK(7, SIM_DC_SHIFT);

	value &= chip->family->config_bits;
	if (chip->model->refused_dc & BIT(value >> SIM_DC_SHIFT))
		value = (value & ~dc) | (chip->config & dc);
	chip->config = (chip->config & (SIM_TB | SIM_4BYTE)) | value;
}

static bool sim_wpsel_has_ended_bp(const struct sim_chip *chip)
{
	return chip->security & SIM_WPSEL && chip->family->wpsel_may_end_bp && chip->cfg.wpsel_ends_bp;
}

static void sim_commit_status(struct sim_chip *chip)
{
	const struct sim_family *family = chip->family;
	const u8 *data = chip->job.data;

	/* The chip programs the register, and erases it first if a bit is to clear. */
	chip->security &= ~sim_register_flags(chip, SIM_P_FAIL);
	if (chip->status & ~data[0] & family->status_bits)
		chip->security &= ~sim_register_flags(chip, SIM_E_FAIL);

	chip->status = (data[0] & family->status_bits) | family->status_fixed;
	if (sim_wpsel_has_ended_bp(chip))
		chip->status &= ~(SIM_BP | SIM_SRWD);
	if (chip->job.len >= 2)
		sim_set_config(chip, data[1]);
	if (chip->job.len == 3)
		sim_set_power_mode(chip, data[2] & SIM_HIGH_PERFORMANCE);
}

static bool sim_strength_is_reserved(const struct sim_family *family, u8 config)
{
	return memchr_inv(family->ohms, 0, sizeof(family->ohms)) &&
	       !family->ohms[config & family->strength_mask];
}

const char *sim_write_status(struct sim_chip *chip, struct sim_xfer *x)
{
	bool switches = x->len == 3 && (x->out[2] & SIM_HIGH_PERFORMANCE) != sim_config_2(chip);

	if (chip->status & SIM_SRWD && sim_wp_low(chip))
		return sim_refuse(chip, 0);
	if (x->len >= 2 && sim_strength_is_reserved(chip->family, x->out[1]))
		return "reserved drive strength";
	if (switches && x->hz > SIM_MODE_SWITCH_HZ)
		return "clock too fast for a change of power mode";
	if (x->len >= 2 && x->out[1] & ~chip->config & SIM_TB)
		chip->counts.one_time_writes++;

	sim_start_write(chip, x, W_STATUS, sim_commit_status);
	if (switches && !((x->out[0] ^ chip->status) & chip->family->status_bits))
		chip->job.end = min(chip->job.end, ktime_add_us(x->end, SIM_MODE_SWITCH_US));

	return NULL;
}

static void sim_commit_security(struct sim_chip *chip)
{
	if (chip->job.opcode == 0x2f) {
		chip->security |= SIM_LDSO;
		return;
	}

	chip->security |= SIM_WPSEL;
	if (chip->cfg.wpsel_clears_srwd)
		chip->status &= ~SIM_SRWD;
	if (sim_wpsel_has_ended_bp(chip))
		chip->status &= ~(SIM_BP | SIM_SRWD);
}

/* 68h and 2Fh */
const char *sim_set_security(struct sim_chip *chip, struct sim_xfer *x)
{
	chip->counts.one_time_writes++;

	return sim_start_write(chip, x, W_REGISTER, sim_commit_security);
}

/* 3Ch, E0h and E2h */
const char *sim_read_lock(struct sim_chip *chip, struct sim_xfer *x)
{
	bool set = test_bit(sim_unit(chip, x->addr), x->opcode == 0xe2 ? chip->spb : chip->dpb);

	if (x->len)
		memset(x->in, set ? 0xff : 0, x->len);

	return NULL;
}

static void sim_commit_open_all(struct sim_chip *chip)
{
	bitmap_zero(chip->dpb, chip->units);
}

/* 36h, 39h, E1h, 7Eh and 98h. These volatile bits change at once, on most parts. */
const char *sim_write_dpb(struct sim_chip *chip, struct sim_xfer *x)
{
	if (x->len && x->out[0] && x->out[0] != 0xff)
		return "a DPB takes 00h or FFh";

	if (x->opcode == 0x98 && chip->family->open_all_us) {
		sim_start_job(chip, x, W_REGISTER, chip->family->open_all_us, sim_commit_open_all);
		return NULL;
	}

	if (x->opcode == 0x7e)
		bitmap_fill(chip->dpb, chip->units);
	else if (x->opcode == 0x98)
		bitmap_zero(chip->dpb, chip->units);
	else
		__assign_bit(sim_unit(chip, x->addr), chip->dpb,
			     x->len ? x->out[0] : x->opcode == 0x36);
	chip->status &= ~SIM_WEL;

	return NULL;
}

static void sim_commit_spb(struct sim_chip *chip)
{
	if (chip->job.opcode == 0xe4) {
		bitmap_zero(chip->spb, chip->units);
		chip->security &= ~sim_register_flags(chip, SIM_E_FAIL);
	} else {
		__set_bit(sim_unit(chip, chip->job.addr), chip->spb);
		chip->security &= ~sim_register_flags(chip, SIM_P_FAIL);
	}
}

/* E3h and E4h */
const char *sim_write_spb(struct sim_chip *chip, struct sim_xfer *x)
{
	u8 flag = x->opcode == 0xe4 ? SIM_E_FAIL : SIM_P_FAIL;

	if (chip->mode.spbs_frozen || sim_lock_bit_burnt(chip, SIM_LR_LOCKDOWN))
		return sim_refuse(chip, sim_register_flags(chip, flag));

	return sim_start_write(chip, x, W_REGISTER, sim_commit_spb);
}

static void sim_commit_lock_register(struct sim_chip *chip)
{
	u16 value = chip->job.data[1] << 8 | chip->job.data[0];

	if (chip->lock_register & ~value & SIM_LR_PASSWORD && chip->cfg.password_freezes)
		chip->mode.spbs_frozen = true;
	chip->lock_register &= value;
}

const char *sim_write_lock_register(struct sim_chip *chip, struct sim_xfer *x)
{
	u16 modes = SIM_LR_SOLID | SIM_LR_PASSWORD;
	u16 value = x->out[1] << 8 | x->out[0];

	chip->counts.one_time_writes++;
	if ((value | chip->family->lock_register_bits) != 0xffff)
		return "reserved lock register bit";
	if (sim_has(chip, F_PASSWORD) && !(chip->lock_register & value & modes))
		return sim_refuse(chip, SIM_P_FAIL);
	if (chip->family->lock_register_seals && sim_lock_bit_burnt(chip, modes | SIM_LR_LOCKDOWN))
		return sim_refuse(chip, SIM_P_FAIL);

	return sim_start_write(chip, x, W_REGISTER, sim_commit_lock_register);
}

const char *sim_freeze(struct sim_chip *chip, struct sim_xfer *x)
{
	chip->mode.spbs_frozen = true;
	chip->status &= ~SIM_WEL;

	return NULL;
}

static void sim_commit_password(struct sim_chip *chip)
{
	unsigned int i;

	for (i = 0; i < sizeof(chip->password); i++)
		chip->password[i] &= chip->job.data[i];
}

const char *sim_write_password(struct sim_chip *chip, struct sim_xfer *x)
{
	chip->counts.one_time_writes++;
	if (!(chip->lock_register & SIM_LR_PASSWORD))
		return sim_refuse(chip, SIM_P_FAIL);

	return sim_start_write(chip, x, W_REGISTER, sim_commit_password);
}

static void sim_commit_verdict(struct sim_chip *chip)
{
	if (chip->job.fails) {
		chip->security |= SIM_P_FAIL;
	} else {
		if (!chip->cfg.password_keeps_fail)
			chip->security &= ~SIM_P_FAIL;
		chip->mode.spbs_frozen = false;
	}
}

const char *sim_present_password(struct sim_chip *chip, struct sim_xfer *x)
{
	if (chip->lock_register & SIM_LR_PASSWORD)
		return "not in password mode";
	if (x->start < chip->mode.next_password)
		return "password too soon after the last";
	chip->mode.next_password = ktime_add_us(x->end, chip->family->password_gap_us);

	/* A password that was never set opens nothing. */
	chip->job.fails = memcmp(x->out, chip->password, x->len) ||
			  !memchr_inv(chip->password, 0xff, x->len);
	sim_start_job(chip, x, W_REGISTER,
		      chip->job.fails ? SIM_WRONG_PASSWORD_US : SIM_RIGHT_PASSWORD_US,
		      sim_commit_verdict);

	return NULL;
}

static void sim_commit_fast_boot(struct sim_chip *chip)
{
	if (chip->job.len)
		chip->fast_boot &= le32_to_cpu(*(__le32 *)chip->job.data);
	else
		chip->fast_boot = U32_MAX;
}

/* 17h and 18h */
const char *sim_write_fast_boot(struct sim_chip *chip, struct sim_xfer *x)
{
	return sim_start_write(chip, x, W_REGISTER, sim_commit_fast_boot);
}
