// SPDX-License-Identifier: GPL-2.0
/* What a reset or a power cycle does to a chip. */

#include "chip.h"

void sim_set_power_mode(struct sim_chip *chip, bool high_performance)
{
	const struct sim_model *figures = chip->model;

	if (high_performance && figures->high_performance)
		figures = figures->high_performance;
	if (figures != chip->figures && sim_has(chip, F_SUSPEND))
		chip->knobs.suspend_us = figures->suspend_us ?: chip->family->suspend.latency_us;
	chip->figures = figures;
}

void sim_default_modes(struct sim_chip *chip)
{
	sim_set_power_mode(chip, chip->cfg.high_performance);
	chip->status &= ~SIM_WEL;
	chip->config = (chip->config & SIM_TB) | chip->family->config_default;
	chip->security &= SIM_FACTORY | SIM_LDSO | SIM_WPSEL;
	bitmap_fill(chip->dpb, chip->units);
	chip->mode = (struct sim_modes){
		.spbs_frozen = sim_lock_bit_burnt(chip, SIM_LR_PASSWORD),
		.boot_read = !(chip->fast_boot & 1),
	};
}

/* Where RESET# shares a pin with SIO3, there is no RESET# while QE is set or QPI is on. */
static bool sim_has_reset_pin(const struct sim_chip *chip)
{
	if (!chip->model || chip->family->reset_pin == PIN_NONE)
		return false;
	if (chip->family->reset_pin == PIN_OWN && chip->cfg.pins > 8)
		return true;

	return !(chip->status & SIM_QE) && !chip->mode.qpi;
}

/* One RESET# serves all the dies of a part. */
static void sim_each_die(struct sim_chip *chip, ktime_t now,
			 void (*reset)(struct sim_chip *die, ktime_t now))
{
	unsigned int cs;

	if (!chip->neighbours || !chip->model->extra_dies) {
		reset(chip, now);
		return;
	}

	for (cs = 0; cs < SIM_CHIP_SELECTS; cs++)
		if (chip->neighbours[cs] && chip->neighbours[cs]->model == chip->model)
			reset(chip->neighbours[cs], now);
}

static void sim_restart(struct sim_chip *chip, ktime_t now)
{
	/* If a program runs within a suspended erase, the erase's longer recovery time counts. */
	enum sim_work work = chip->held.work ? chip->held.work : chip->job.work;
	u32 recovery_us = chip->model->reset_us[work];
	bool otp = chip->mode.otp;

	/* A part that has no reset can only have lost its supply. */
	if (!recovery_us)
		recovery_us = chip->model->power_up_us;

	chip->deaf_until = max(chip->deaf_until, ktime_add_us(now, recovery_us));
	chip->counts.resets++;
	sim_abort_job(chip);
	sim_default_modes(chip);
	chip->mode.otp = otp && chip->cfg.reset_keeps_otp;
}

/* By command or by pin. */
void sim_reset(struct sim_chip *chip, ktime_t now)
{
	sim_advance(chip, now);
	sim_restart(chip, now);
}

/* A reset that the host did not ask for, as from a glitch or a supervisor. */
void sim_stray_reset(struct sim_chip *chip, ktime_t now)
{
	sim_reset(chip, now);
	if (!chip->knobs.reset_deaf)
		chip->deaf_until = 0;
}

/* The host drives RESET# low and lets it go. */
void sim_pulse_reset(struct sim_chip *chip, ktime_t now)
{
	sim_advance(chip, now);
	if (sim_has_reset_pin(chip))
		sim_each_die(chip, now, sim_reset);
}

void sim_reset_package(struct sim_chip *chip, ktime_t now)
{
	sim_each_die(chip, now, sim_stray_reset);
}

/* Apply the stray reset that a knob has planned for the running job, if it is due. */
void sim_reset_if_due(struct sim_chip *chip, ktime_t now)
{
	const struct sim_job *job = &chip->job;
	ktime_t due = job->end - job->reset_left_ns;

	if (now < due || (job->stop && job->stop < due))
		return;

	sim_restart(chip, due);
	if (!chip->knobs.reset_deaf)
		chip->deaf_until = 0;
}

/* If a cut was remembered, the array goes back to its state at that cut. */
void sim_power_cycle(struct sim_chip *chip, ktime_t now)
{
	sim_advance(chip, now);
	sim_abort_job(chip);
	sim_default_modes(chip);
	chip->deaf_until = 0;
	if (chip->dead) {
		chip->dead = false;
		chip->knobs.silent = 0;
	}
	if (chip->cut) {
		sim_array_copy(&chip->array, &chip->at_cut);
		sim_array_free(&chip->at_cut);
		chip->cut = false;
	}
}
