// SPDX-License-Identifier: GPL-2.0
/* Making the chip, controlling it, and keeping the board's files up with it. */

#include "model.h"

/* A board takes this long over a reset, and QEMU's no time at all. */
#define RESET_NS	(5 * NSEC_PER_MSEC)

void *sim_alloc(size_t size)
{
	return g_malloc(size);
}

void sim_free(void *memory)
{
	g_free(memory);
}

const char *flash_part_name(unsigned int n)
{
	const struct sim_model *model = sim_nth_model(n);

	return model ? model->name : NULL;
}

uint32_t flash_size(const struct flash *flash)
{
	return flash->chip.model->size;
}

/* Applies those of the "NAME=VALUE" words that are knobs, or else all the others. */
static char *apply_settings(struct sim_chip *chip, const char *settings, bool knobs)
{
	g_auto(GStrv) words = g_strsplit_set(settings ?: "", " \t", -1);
	const struct sim_setting *setting, *knob;
	char **word, *value;

	for (word = words; *word; word++) {
		if (!**word)
			continue;
		value = strchr(*word, '=');
		if (!value)
			return g_strdup_printf("the setting '%s' has no value", *word);
		*value++ = '\0';

		knob = sim_find_setting(sim_knob_settings, *word);
		setting = knob ?: sim_find_setting(sim_chip_settings, *word);
		if (!setting || !strcmp(*word, "part"))
			return g_strdup_printf("there is no setting '%s'", *word);
		if (knobs == !!knob &&
		    sim_set(knob ? (void *)&chip->knobs : &chip->cfg, setting, value))
			return g_strdup_printf("%s cannot be '%s'", *word, value);
	}

	return NULL;
}

char *flash_start(struct flash *flash, const char *part, const char *settings)
{
	struct sim_chip *chip = &flash->chip;
	char *cause;

	chip->cfg = sim_default_config;
	g_strlcpy(chip->cfg.part, part, sizeof(chip->cfg.part));

	cause = apply_settings(chip, settings, false);
	if (cause)
		return cause;
	if (sim_chip_start(chip))
		return g_strdup_printf("no chip can have the settings '%s'", settings);
	chip->knobs.cut_kills = !flash->own_supply;

	return apply_settings(chip, settings, true);
}

char *flash_new(struct flash **made, void *board, const char *part, const char *settings,
		const char *state_file)
{
	struct flash *flash = g_new0(struct flash, 1);

	*made = flash;
	flash->board = board;
	flash->state_file = g_strdup(state_file);

	return flash_start(flash, part, settings) ?: flash_load_state(flash);
}

/* @addr and @len are multiples of 4 KiB. */
void flash_load(struct flash *flash, uint32_t addr, const uint8_t *cells, uint32_t len)
{
	u32 at;

	/* Blank cells take no memory. */
	for (at = 0; at < len; at += SZ_4K)
		if (flash->chip.cfg.fill || cells[at] != 0xff ||
		    memcmp(cells + at, cells + at + 1, SZ_4K - 1))
			memcpy(sim_array_at(&flash->chip.array, addr + at), cells + at, SZ_4K);
}

static void mark_dirty(struct flash *flash, u32 addr, u32 len)
{
	flash->dirty_start = flash->dirty_end ? min(flash->dirty_start, addr) : addr;
	flash->dirty_end = max(flash->dirty_end, addr + len);
}

static void store(struct flash *flash)
{
	g_autofree char *cause = flash_save_state(flash);
	u8 cells[SZ_64K];
	u32 at, len;

	if (cause)
		g_error("%s", cause);

	for (at = flash->dirty_start; at < flash->dirty_end; at += len) {
		len = min_t(u32, flash->dirty_end - at, sizeof(cells));
		sim_array_read(&flash->chip.array, at, cells, len);
		board_store(flash->board, at, cells, len);
	}
	flash->dirty_end = 0;
}

/* After every call into the model: pass on to the board what has happened in the chip. */
void flash_follow(struct flash *flash)
{
	struct sim_chip *chip = &flash->chip;
	const struct sim_job *job = &chip->job;
	bool dies = chip->dead && !flash->dead;

	if (chip->counts.violations > flash->violations) {
		const struct sim_event *event = &chip->trace[(chip->traced - 1) % SIM_TRACE];

		board_violation(event->opcode, event->violation);
	}
	flash->violations = chip->counts.violations;

	if (chip->counts.array_writes > flash->array_writes)
		mark_dirty(flash, job->addr, job->len);
	flash->array_writes = chip->counts.array_writes;

	/* All that lasts is changed by a job, and only when that ends. */
	if (!job->work && (flash->working || flash->dirty_end || dies))
		store(flash);
	flash->working = job->work;
	if (sim_busy(chip) && !chip->knobs.stuck)
		board_wake_at(flash->board, job->end);

	flash->dead = chip->dead;
	if (dies && !flash->own_supply)
		board_lose_power();
}

void flash_tick(struct flash *flash)
{
	sim_advance(&flash->chip, board_now());
	flash_follow(flash);
}

/* The chip notices only where the board has wired RESET#. */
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

void flash_spring_trap(struct flash *flash)
{
	if (flash->trap.cuts) {
		sim_kill(&flash->chip);
		flash_follow(flash);
	} else {
		board_bite();
	}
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
		mark_dirty(flash, 0, flash_size(flash));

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
