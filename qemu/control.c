// SPDX-License-Identifier: GPL-2.0
/* The chip's pins, and the commands and views that QMP and the guest's tests use. */

#include "model.h"

/* A real board takes this long over a reset. QEMU's takes no time at all. */
#define RESET_NS	(5 * NSEC_PER_MSEC)

/* The chip notices a reset of the board only where the board has wired RESET#. */
void flash_board_reset(struct flash *flash)
{
	struct sim_chip *chip = &flash->chip;

	flash_deselect(flash);
	if (chip->cfg.reset_gpio) {
		sim_pulse_reset(chip, board_now());
		/* Such a board holds its processor for the chip's recovery time. */
		chip->deaf_until = 0;
	} else if (sim_busy(chip) && !chip->knobs.stuck && chip->job.end - board_now() < RESET_NS) {
		sim_finish_job(chip);
	}
	flash_follow(flash);
}

void flash_set_wp(struct flash *flash, bool low)
{
	flash->chip.knobs.wp_low = low;
}

/* "OPCODE COUNT cut" or "OPCODE COUNT watchdog" */
static int set_trap(struct flash *flash, char **words)
{
	flash->trap.cuts = !strcmp(words[2], "cut");
	if (!flash->trap.cuts && strcmp(words[2], "watchdog"))
		return -EINVAL;

	return kstrtou8(words[0], 16, &flash->trap.opcode) ?:
	       kstrtou32(words[1], 10, &flash->trap.countdown);
}

static int run_command(struct sim_chip *chip, char **words, ktime_t *now)
{
	struct flash *flash = container_of(chip, struct flash, chip);
	const struct sim_setting *knob = sim_find_setting(sim_knob_settings, words[0]);
	unsigned int count = g_strv_length(words);
	int ret = 0;

	/* A job may have ended just now, and this command may start the next. */
	flash_follow(flash);
	if (chip->cut)
		flash_mark_dirty(flash, 0, flash_size(flash));

	if (knob && count == 2)
		ret = sim_set(&chip->knobs, knob, words[1]);
	else if (!strcmp(words[0], "cut") && count == 1)
		sim_kill(chip);
	else if (!strcmp(words[0], "after") && count == 4)
		ret = set_trap(flash, words + 1);
	else
		ret = sim_chip_command(chip, words, now);
	flash_follow(flash);

	return ret;
}

char *flash_control(struct flash *flash, const char *commands)
{
	g_autofree char *text = g_strdup(commands);

	if (sim_control(&flash->chip, text, board_now(), run_command))
		return g_strdup_printf("the chip does not understand '%s'", commands);

	return NULL;
}

/* @what is "status", "locks" or "trace". */
char *flash_show(struct flash *flash, const char *what)
{
	struct sim_chip *chip = &flash->chip;
	GString *text = g_string_new(NULL);
	char buf[SIM_STATE_TEXT];
	unsigned int n;

	flash_tick(flash);
	if (!strcmp(what, "trace")) {
		for (n = 0; sim_show_event(chip, n, buf, sizeof(buf)); n++)
			g_string_append_printf(text, "%s\n", buf);
	} else {
		if (!strcmp(what, "locks"))
			sim_show_locks(chip, board_now(), buf);
		else
			sim_show_state(chip, board_now(), buf, sizeof(buf));
		g_string_append(text, buf);
	}

	return g_string_free(text, false);
}
